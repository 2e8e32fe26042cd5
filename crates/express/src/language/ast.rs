//! A schema as it is written. Chains of operators and qualifiers are flat, so only brackets make a tree deep.

use coomkit_syntax::Span;

use super::Name;
use crate::value::{Kind, Logical, Value};

/// A name, and where it stands.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mention {
    pub name: Name,
    pub at: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Plus,
    Minus,
    Times,
    Over,
    Div,
    Mod,
    Power,
    And,
    Or,
    Xor,
    Not,
    Join,
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Same,
    NotSame,
    In,
    Like,
}

#[derive(Clone, Debug)]
pub(crate) enum Expression {
    Literal(Value),
    This,
    Name(Name),
    Call(Mention, Vec<Expression>),
    Unary(Operator, Box<Expression>),
    Chain(Box<Expression>, Vec<(Operator, Expression)>),
    /// `AND`s or `OR`s, with the value that one operand decides them by. Operands that call no function come first.
    Junction(Logical, Vec<Expression>),
    Qualified(Box<Expression>, Vec<Qualifier>),
    /// Each member, and how often it is repeated.
    Initialiser(Vec<(Expression, Option<Expression>)>),
    Interval(Box<[Expression; 3]>, [Operator; 2]),
    Query(Name, Box<[Expression; 2]>),
    /// Depends on nothing but the data and one name, so its value can be remembered.
    OfOneName(Name, Box<Expression>),
}

#[derive(Clone, Debug)]
pub(crate) enum Qualifier {
    Attribute(Name),
    Group(Name),
    Index(Expression, Option<Expression>),
}

#[derive(Clone, Debug)]
pub(crate) enum Statement {
    Alias(Name, Expression, Vec<Statement>),
    Assign(Expression, Expression),
    Block(Vec<Statement>),
    Call(Name, Vec<Expression>),
    Case(Expression, Vec<(Vec<Expression>, Statement)>, Option<Box<Statement>>),
    Escape,
    If(Expression, Vec<Statement>, Vec<Statement>),
    Repeat(Box<Repeat>),
    Return(Option<Expression>),
    Skip,
}

#[derive(Clone, Debug)]
pub(crate) struct Repeat {
    /// The variable, its first and last value, and its increment.
    pub counter: Option<(Name, [Expression; 3])>,
    pub before: Option<Expression>,
    pub until: Option<Expression>,
    pub body: Vec<Statement>,
}

#[derive(Clone, Debug)]
pub(crate) enum Type {
    Number,
    Integer,
    Real,
    Boolean,
    Logical,
    /// With its width, and whether that is fixed.
    String(Option<Box<(Expression, bool)>>),
    Binary(Option<Box<(Expression, bool)>>),
    Generic,
    GenericEntity,
    Named(Mention),
    Aggregate(Box<AggregateType>),
    Enumeration(Choice),
    Select(Choice),
}

#[derive(Clone, Debug)]
pub(crate) struct AggregateType {
    pub kind: Kind,
    pub bounds: Option<[Expression; 2]>,
    pub optional: bool,
    pub unique: bool,
    pub member: Type,
}

#[derive(Clone, Debug)]
pub(crate) struct Choice {
    pub based_on: Option<Mention>,
    pub options: Vec<Mention>,
}

/// A `WHERE` or `UNIQUE` clause. Linking gives a label to each that has none.
#[derive(Clone, Debug)]
pub(crate) struct Clause<T = Expression> {
    pub label: Option<Name>,
    pub body: T,
    pub at: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct DefinedType {
    pub name: Mention,
    pub underlying: Type,
    pub clauses: Vec<Clause>,
}

#[derive(Clone, Debug)]
pub(crate) struct Entity {
    pub name: Mention,
    pub is_abstract: bool,
    pub subtypes: Vec<Clause<Subtypes>>,
    pub supertypes: Vec<Mention>,
    pub attributes: Vec<Attribute>,
    pub unique: Vec<Clause<Vec<Expression>>>,
    pub clauses: Vec<Clause>,
}

/// Which subtypes one instance may be of.
#[derive(Clone, Debug)]
pub(crate) enum Subtypes {
    Entity(Mention),
    OneOf(Vec<Subtypes>),
    And(Vec<Subtypes>),
    AndOr(Vec<Subtypes>),
    TotalOver(Vec<Mention>),
}

#[derive(Clone, Debug)]
pub(crate) struct Attribute {
    pub name: Mention,
    /// The supertype, and its name for the attribute.
    pub redeclares: Option<[Mention; 2]>,
    pub declared: Type,
    pub source: Source,
}

#[derive(Clone, Debug)]
pub(crate) enum Source {
    Explicit { optional: bool },
    Derived(Expression),
    Inverse { entity: Option<Mention>, attribute: Mention },
}

/// A parameter, a local variable or a constant.
#[derive(Clone, Debug)]
pub(crate) struct Variable {
    pub name: Mention,
    pub declared: Type,
    pub initial: Option<Expression>,
    pub by_reference: bool,
}

/// A function, a procedure or a global rule.
#[derive(Clone, Debug)]
pub(crate) struct Algorithm {
    pub name: Mention,
    pub parameters: Vec<Variable>,
    /// Only a function has one.
    pub result: Option<Type>,
    pub nested: Vec<Algorithm>,
    pub locals: Vec<Variable>,
    pub body: Vec<Statement>,
}

#[derive(Clone, Debug)]
pub(crate) struct GlobalRule {
    pub entities: Vec<Mention>,
    pub algorithm: Algorithm,
    pub clauses: Vec<Clause>,
}

#[derive(Clone, Debug)]
pub(crate) enum Declaration {
    Constants(Vec<Variable>),
    Type(DefinedType),
    Entity(Entity),
    Algorithm(Algorithm),
    Rule(GlobalRule),
    SubtypeConstraint { entity: Mention, is_abstract: bool, subtypes: Vec<Clause<Subtypes>> },
}
