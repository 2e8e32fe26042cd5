//! The tree of a file, as it is written.
//!
//! Names and numbers are spans; [`unquote`](crate::unquote) gives what the text of a name stands for. Chains of one
//! precedence are lists, so no tree is deeper than a small multiple of the nesting limit.

use crate::{Relation, Span};

/// A word or a quotation, with its quotes.
pub type Name = Span;

#[derive(Clone, Debug)]
pub enum Declaration {
    Product {
        keyword: Span,
        features: Vec<Feature>,
    },
    Structure {
        name: Name,
        is_activity: bool,
        features: Vec<Feature>,
    },
    /// `members` is `None` where a file is read without a block.
    Enumeration {
        name: Name,
        file: Option<DataFile>,
        members: Option<Vec<Member>>,
    },
    Behavior {
        name: Option<Name>,
        block: Vec<Statement>,
    },
    Test {
        name: Option<Name>,
        lines: Vec<TestLine>,
        span: Span,
    },
}

/// `"parts.xlsx" sheet "Boards"`
#[derive(Clone, Copy, Debug)]
pub struct DataFile {
    pub name: Name,
    pub sheet: Option<Name>,
}

impl DataFile {
    pub fn span(self) -> Span {
        self.name.to(self.sheet.unwrap_or(self.name))
    }
}

#[derive(Clone, Debug)]
pub struct Feature {
    pub is_static: bool,
    pub reference: Option<Span>,
    pub cardinality: Option<Cardinality>,
    pub field: Field,
    pub priority: Option<Literal>,
    pub resource: Option<Box<Resource>>,
    pub span: Span,
}

/// What a `resource` has beyond its number.
#[derive(Clone, Debug)]
pub struct Resource {
    pub initial_level: Option<Expression>,
}

#[derive(Clone, Copy, Debug)]
pub struct Cardinality {
    pub min: Literal,
    pub max: Option<Literal>,
}

/// A type and a name. Where only one word is written, it is both.
#[derive(Clone, Debug)]
pub struct Field {
    pub kind: Type,
    pub name: Name,
}

#[derive(Clone, Debug)]
pub enum Type {
    Named(Name),
    Number(Box<NumberType>),
    /// `flag` is the `n` of `string/n`.
    Text {
        flag: Option<Name>,
        length: Option<Span>,
    },
}

#[derive(Clone, Debug)]
pub struct NumberType {
    pub grid: Option<Grid>,
    pub unit: Option<Span>,
    pub range: Option<(Literal, Literal)>,
    pub step: Option<Span>,
}

#[derive(Clone, Copy, Debug)]
pub enum Grid {
    /// The hashes of `.##`.
    Digits(Span),
    /// `.*`
    Exact,
    /// The hashes of `^##`.
    Caret(Span),
}

#[derive(Clone, Debug)]
pub enum Member {
    Attribute(Field),
    Option { name: Name, values: Vec<Literal> },
}

/// One token, perhaps after a minus sign.
#[derive(Clone, Copy, Debug)]
pub struct Literal {
    pub kind: LiteralKind,
    pub is_negative: bool,
    /// Without the sign, and without the `x` of `2x`.
    pub token: Span,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LiteralKind {
    Number,
    Name,
    Star,
    Infinity,
    /// The several tokens of what a reference is set to.
    Path,
}

/// A line of a behavior. Conditions and explanations stand beside the statement that they bind to.
#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: StatementKind,
    /// Of a table or an `exists`, the header alone.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum StatementKind {
    Define(Define),
    Explanation(Name),
    Condition(Expression),
    Else,
    Block(Vec<Statement>),
    Require(Expression),
    Prefer {
        penalty: Option<Literal>,
        condition: Expression,
    },
    Imply {
        target: Expression,
        value: Expression,
    },
    Default {
        priority: Option<Literal>,
        target: Expression,
        value: Expression,
    },
    Optimize {
        maximizes: bool,
        priority: Option<Literal>,
        value: Expression,
    },
    Present {
        directive: Directive,
        priority: Option<Literal>,
        path: Expression,
        options: Vec<Name>,
    },
    Message {
        level: Option<Name>,
        text: Name,
    },
    Combinations {
        columns: Vec<Expression>,
        rows: Vec<Row>,
        file: Option<Box<DataFile>>,
    },
    Derivation(Box<Derivation>),
    Exists {
        bindings: Vec<(Name, Expression)>,
        block: Vec<Statement>,
    },
    Forall {
        bindings: Vec<(Name, Expression)>,
        block: Vec<Statement>,
    },
    Item(Box<Item>),
    Use(Box<Use>),
    Horizon(Expression),
    /// `require pvscl "…"`
    Script(Name),
}

/// `item number times quantity at price`
#[derive(Clone, Debug)]
pub struct Item {
    pub number: Expression,
    pub quantity: Option<Expression>,
    pub price: Option<Expression>,
}

/// `consume` or `produce`.
#[derive(Clone, Debug)]
pub struct Use {
    pub produces: bool,
    pub amount: Expression,
    pub resource: Expression,
    pub extent: Option<Name>,
}

#[derive(Clone, Debug)]
pub struct Define {
    pub name: Name,
    pub body: Expression,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Directive {
    Hide,
    ReadOnly,
    ReadWrite,
}

#[derive(Clone, Debug)]
pub struct Row {
    pub allows: bool,
    pub cells: Vec<Cell>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Cell {
    Any,
    /// A name alone: the short form of the entry that most cells consist of.
    Name(Name),
    Entries(Box<[Entry]>),
}

#[derive(Clone, Debug)]
pub struct Entry {
    /// `Equal` where none is written.
    pub operator: Operator,
    pub value: Expression,
    /// The upper end, where it is a range such as `5..9`.
    pub to: Option<Box<Expression>>,
}

/// `require (targets) condition (columns)` or `default (targets) condition (columns)`, and its rows.
#[derive(Clone, Debug)]
pub struct Derivation {
    pub is_default: bool,
    /// Whether only the first row that matches applies.
    pub is_first: bool,
    pub priority: Option<Literal>,
    pub targets: Vec<Expression>,
    pub columns: Vec<Expression>,
    pub rows: Vec<DerivationRow>,
}

#[derive(Clone, Debug)]
pub struct DerivationRow {
    pub values: Vec<Cell>,
    pub cells: Vec<Cell>,
    pub span: Span,
}

/// A formula or a condition; only their types tell them apart.
#[derive(Clone, Debug)]
pub struct Expression {
    pub kind: ExpressionKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExpressionKind {
    Number,
    Infinity,
    /// A path of one step with no index.
    Name,
    Path(Box<[Step]>),
    Selection(Box<Selection>),
    Call(Box<Call>),
    Group(Box<Expression>),
    /// `!`, a sign, or the word after an activity.
    Prefix(Operator, Box<Expression>),
    Power(Box<[Expression; 2]>),
    /// Two or more operands, joined by operators of one precedence. The first repeats the operator of the second.
    Chain(Vec<(Operator, Expression)>),
    Pair(Pair),
    /// `x in (A, B)` or `x in 5..9`.
    Member(Box<Expression>, Box<[Entry]>),
    Comprehension(Box<Comprehension>),
    Grid(Box<(DataFile, [Expression; 2])>),
}

/// `function(value for name in path if filter)`
#[derive(Clone, Debug)]
pub struct Comprehension {
    pub function: Name,
    pub value: Expression,
    pub name: Name,
    pub path: Expression,
    pub filter: Option<Expression>,
}

/// A comparison of two names: a short form of the chain that generated models consist of.
#[derive(Clone, Copy, Debug)]
pub struct Pair {
    pub operator: Operator,
    pub left_end: u32,
    pub right_start: u32,
}

impl Pair {
    /// The two names, given the span of the whole comparison.
    #[inline]
    pub fn names(self, span: Span) -> [Name; 2] {
        [Span { end: self.left_end, ..span }, Span { start: self.right_start, ..span }]
    }

    /// The long form, given the span of the whole comparison.
    pub fn chain(self, span: Span) -> [(Operator, Expression); 2] {
        self.names(span).map(|span| (self.operator, Expression { kind: ExpressionKind::Name, span }))
    }
}

/// `ancestor(Story via upper.*).floor`, `all(Story)` or `reachable(children).weight`.
#[derive(Clone, Debug)]
pub struct Selection {
    pub selector: Name,
    pub arguments: Vec<Vec<Step>>,
    /// Names, `_` and `*`.
    pub via: Vec<Span>,
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug)]
pub struct Call {
    pub function: Name,
    pub arguments: Vec<Expression>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Or,
    And,
    Not,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Contains,
    Relation(Relation),
    Runs(bool),
    Plus,
    Minus,
    Multiply,
    Divide,
    Power,
}

#[derive(Clone, Debug)]
pub struct Step {
    pub name: Name,
    pub index: Option<Index>,
}

#[derive(Clone, Copy, Debug)]
pub struct Index {
    pub from: Position,
    pub to: Option<Position>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum Position {
    FromFirst(Span),
    /// `last`, or `last - n`.
    FromLast(Option<Span>),
}

#[derive(Clone, Debug)]
pub enum TestLine {
    Define(Define),
    Step { verb: Verb, path: Expression, value: Option<Expression>, span: Span },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verb {
    Set,
    /// `remove` and `reset`.
    Withdraw,
    IsAvailable,
    IsBlocked,
    IsFixed,
    IsShown,
    IsEmpty,
    IsHidden,
    IsReadonly,
}

/// A line of a user input file.
#[derive(Clone, Debug)]
pub enum Request {
    /// `set path = value`, or `add path` where there is no value.
    Decide {
        path: Vec<Step>,
        value: Option<Literal>,
        span: Span,
    },
    Block {
        path: Vec<Step>,
        requests: Vec<Request>,
        span: Span,
    },
}
