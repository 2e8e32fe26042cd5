//! The tree of a script. Chains and repeated prefixes are flat, so its depth is bounded by that of its brackets.

use std::rc::Rc;

use coomkit_syntax::Span;

use crate::value::Value;

#[derive(Debug)]
pub(crate) struct Program {
    pub(crate) definitions: Vec<Definition>,
    /// `TRUE` where only definitions are written.
    pub(crate) body: Expression,
}

#[derive(Debug)]
pub(crate) struct Definition {
    pub(crate) name: Rc<str>,
    pub(crate) parameters: Vec<Rc<str>>,
    pub(crate) body: Expression,
    pub(crate) at: Span,
}

#[derive(Debug)]
pub(crate) struct Expression {
    pub(crate) form: Form,
    pub(crate) at: Span,
}

#[derive(Debug)]
pub(crate) enum Form {
    Constant(Value),
    List(Vec<Expression>),
    This,
    Context,
    /// A variable, a function without brackets, an element or a model.
    Name(Rc<str>),
    Id(Rc<str>),
    Call(Call),
    /// Calls with `->`, each on the result of the one before.
    Calls(Box<Expression>, Vec<Call>),
    /// `NOT`, so many times.
    Not(usize, Box<Expression>),
    Negated(usize, Box<Expression>),
    /// Operators of one precedence, from the left.
    Chain(Box<Expression>, Vec<(Operator, Expression)>),
    If(Box<[Expression; 3]>),
    Let(Vec<(Rc<str>, Expression)>, Box<Expression>),
}

#[derive(Debug)]
pub(crate) struct Call {
    pub(crate) name: Rc<str>,
    pub(crate) arguments: Vec<Expression>,
    pub(crate) iteration: Option<Box<Iteration>>,
    pub(crate) at: Span,
}

/// `item | body`, or `item; accumulator = start | body`.
#[derive(Debug)]
pub(crate) struct Iteration {
    pub(crate) item: Rc<str>,
    pub(crate) accumulator: Option<(Rc<str>, Expression)>,
    pub(crate) body: Expression,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Requires,
    Conflicts,
    Recommends,
    Discourages,
    Equals,
    Or,
    Xor,
    And,
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Plus,
    Minus,
    Times,
    Over,
}

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Precedence {
    Relation,
    Or,
    Xor,
    And,
    Comparison,
    Sum,
    Product,
}

impl Operator {
    pub(crate) fn precedence(self) -> Precedence {
        match self {
            Self::Requires | Self::Conflicts | Self::Recommends | Self::Discourages | Self::Equals => {
                Precedence::Relation
            }
            Self::Or => Precedence::Or,
            Self::Xor => Precedence::Xor,
            Self::And => Precedence::And,
            Self::Equal | Self::NotEqual | Self::Less | Self::AtMost | Self::Greater | Self::AtLeast => {
                Precedence::Comparison
            }
            Self::Plus | Self::Minus => Precedence::Sum,
            Self::Times | Self::Over => Precedence::Product,
        }
    }

    pub(crate) fn is_logical(self) -> bool {
        self.precedence() < Precedence::Comparison
    }

    /// The value of the left operand with which the right one is not evaluated.
    pub(crate) fn shortcut(self) -> Option<bool> {
        match self {
            Self::Xor | Self::Equals => None,
            _ => Some(self == Self::Or),
        }
    }

    /// Of a logical or relational operator.
    pub(crate) fn connect(self, left: bool, right: bool) -> bool {
        match self {
            Self::And => left && right,
            Self::Or => left || right,
            Self::Xor => left != right,
            Self::Equals => left == right,
            Self::Requires => !left || right,
            Self::Conflicts => !(left && right),
            _ => true,
        }
    }
}

impl Program {
    pub(crate) fn definition(&self, name: &str, arity: usize) -> Option<&Definition> {
        self.definitions.iter().find(|definition| *definition.name == *name && definition.parameters.len() == arity)
    }
}
