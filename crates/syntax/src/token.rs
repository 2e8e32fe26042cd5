//! The words and signs of the language.

use logos::Logos;

use crate::Span;
use crate::lexer::{Lexing, block_comment, line_comment, quotation};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub gap: Gap,
    pub span: Span,
}

/// What stands between a token and the last one before it that is no comment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    None,
    Space,
    /// A line break, or the start of the file.
    Line,
}

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(extras = Lexing)]
#[logos(skip r"[ \t\r\n\x0b\x0c\u{a0}\u{2000}-\u{200b}\u{202f}\u{205f}\u{2060}\u{3000}\u{feff}]+")]
pub enum TokenKind {
    /// Beyond ASCII, everything is a letter but the blocks of punctuation, arrows and mathematical signs.
    #[regex(
        r"(?x)
        [_a-zA-Z$\u{a2}-\u{a5}ªµºÀ-ÖØ-öø-\u{1fff}\u{2070}-\u{218f}\u{2c00}-\u{2fff}\u{3001}-\u{fefe}\u{ff00}-\u{10ffff}]
        [_a-zA-Z$\u{a2}-\u{a5}ªµºÀ-ÖØ-öø-\u{1fff}\u{2070}-\u{218f}\u{2c00}-\u{2fff}\u{3001}-\u{fefe}\u{ff00}-\u{10ffff}
            0-9²³¹\u{200c}\u{200d}]*"
    )]
    Name,
    /// No word is reserved: a keyword is a name wherever the grammar asks for one.
    Keyword(Keyword),
    #[regex(r#"["'“”„‘’‚]"#, quotation)]
    Quoted,
    #[regex(r"[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number,
    /// A cardinality such as `2x`.
    #[regex("[0-9]+x")]
    Times,
    #[regex("#+")]
    Hashes,
    #[token("//", line_comment)]
    #[token("/*", block_comment)]
    Comment,
    #[token("∞")]
    Infinity,
    #[token("-*-")]
    Wildcard,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token(".")]
    Dot,
    #[token("..")]
    DotDot,
    #[token("+")]
    Plus,
    #[token("-")]
    #[token("−")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("^")]
    Caret,
    #[token("!")]
    Not,
    #[token("&&")]
    And,
    #[token("||")]
    Or,
    #[token("=")]
    #[token("==")]
    Equal,
    #[token("!=")]
    #[token("≠")]
    NotEqual,
    #[token("<")]
    Less,
    #[token("<=")]
    #[token("≤")]
    LessOrEqual,
    #[token(">")]
    Greater,
    #[token(">=")]
    #[token("≥")]
    GreaterOrEqual,
    #[token("⊇")]
    Superset,
    /// A quotation that does not end on its line.
    UnclosedQuote,
    UnclosedComment,
    /// A character with no meaning outside a unit.
    Unknown,
}

impl TokenKind {
    pub const fn word(word: Word) -> Self {
        Self::Keyword(Keyword::Soft(word))
    }

    /// Whether it is a name that no older form of the language gives a meaning to.
    pub fn is_plain_name(self) -> bool {
        matches!(self, Self::Name | Self::Keyword(Keyword::Soft(_)))
    }

    pub fn is_name(self) -> bool {
        matches!(self, Self::Name | Self::Keyword(_) | Self::Quoted)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Product,
    Structure,
    Activity,
    Enumeration,
    Behavior,
    Test,
    Attribute,
    Static,
    Reference,
    Resource,
    Num,
    String,
    Define,
    Explanation,
    Condition,
    Require,
    Imply,
    Default,
    Prefer,
    Minimize,
    Maximize,
    Combinations,
    Allow,
    Forbid,
    Hide,
    Readonly,
    Readwrite,
    Message,
    Exists,
    Consume,
    Produce,
    Of,
    Horizon,
    Via,
    Pvscl,
    In,
    Contains,
    Last,
    Set,
    Add,
    Blockinput,
    Remove,
    Reset,
    IsAvailable,
    IsBlocked,
    IsFixed,
    IsShown,
    IsEmpty,
    IsHidden,
    IsReadonly,
    /// The name of any built-in function.
    Function,
    /// `ancestor`, `all` or `reachable`, which start a path.
    Selector,
    /// Stands between two activities.
    Relation(Relation),
    /// `must_be_executed` or `is_absent`: whether the activity before it runs.
    Runs(bool),
    /// A word that is read as a plain name wherever its own form does not stand.
    Soft(Word),
}

/// The words of data files, of formulas with conditions, and of items.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word {
    From,
    Sheet,
    Grid,
    If,
    Else,
    For,
    Forall,
    /// `previous` or `next`.
    Neighbour,
    First,
    Step,
    /// `length` or `text`.
    TextFunction,
    Item,
    Times,
    At,
}

/// How two activities lie in time, or depend on each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Before,
    After,
    Meets,
    MetBy,
    Overlaps,
    OverlappedBy,
    During,
    Includes,
    Starts,
    StartedBy,
    Finishes,
    FinishedBy,
    Equals,
    NotCoExistentWith,
    SucceededBy,
}

impl Keyword {
    #[inline]
    pub fn of(word: &str) -> Option<Self> {
        // Every keyword starts and ends with a small letter, which rules out most names of a large model at once.
        match word.as_bytes() {
            [b'a'..=b'z', .., b'a'..=b'z'] => Self::look_up(word),
            _ => None,
        }
    }

    fn look_up(word: &str) -> Option<Self> {
        Some(match word {
            "product" => Self::Product,
            "structure" => Self::Structure,
            "activity" => Self::Activity,
            "enumeration" => Self::Enumeration,
            "behavior" => Self::Behavior,
            "test" => Self::Test,
            "attribute" => Self::Attribute,
            "static" => Self::Static,
            "reference" => Self::Reference,
            "resource" => Self::Resource,
            "num" => Self::Num,
            "string" => Self::String,
            "define" => Self::Define,
            "explanation" => Self::Explanation,
            "condition" => Self::Condition,
            "require" => Self::Require,
            "imply" => Self::Imply,
            "default" => Self::Default,
            "prefer" => Self::Prefer,
            "minimize" => Self::Minimize,
            "maximize" => Self::Maximize,
            "combinations" => Self::Combinations,
            "allow" => Self::Allow,
            "forbid" => Self::Forbid,
            "hide" => Self::Hide,
            "readonly" => Self::Readonly,
            "readwrite" => Self::Readwrite,
            "message" => Self::Message,
            "exists" => Self::Exists,
            "consume" => Self::Consume,
            "produce" => Self::Produce,
            "of" => Self::Of,
            "horizon" => Self::Horizon,
            "pvscl" => Self::Pvscl,
            "via" => Self::Via,
            "ancestor" | "all" | "reachable" => Self::Selector,
            "must_be_executed" => Self::Runs(true),
            "is_absent" => Self::Runs(false),
            "before" => Self::Relation(Relation::Before),
            "after" => Self::Relation(Relation::After),
            "meets" => Self::Relation(Relation::Meets),
            "met_by" => Self::Relation(Relation::MetBy),
            "overlaps" => Self::Relation(Relation::Overlaps),
            "overlapped_by" => Self::Relation(Relation::OverlappedBy),
            "during" => Self::Relation(Relation::During),
            "includes" => Self::Relation(Relation::Includes),
            "starts" => Self::Relation(Relation::Starts),
            "started_by" => Self::Relation(Relation::StartedBy),
            "finishes" => Self::Relation(Relation::Finishes),
            "finished_by" => Self::Relation(Relation::FinishedBy),
            "equals" => Self::Relation(Relation::Equals),
            "not_co_existent_with" => Self::Relation(Relation::NotCoExistentWith),
            "succeeded_by" => Self::Relation(Relation::SucceededBy),
            "from" => Self::Soft(Word::From),
            "sheet" => Self::Soft(Word::Sheet),
            "grid" => Self::Soft(Word::Grid),
            "if" => Self::Soft(Word::If),
            "else" => Self::Soft(Word::Else),
            "for" => Self::Soft(Word::For),
            "forall" => Self::Soft(Word::Forall),
            "previous" | "next" => Self::Soft(Word::Neighbour),
            "first" => Self::Soft(Word::First),
            "step" => Self::Soft(Word::Step),
            "length" | "text" => Self::Soft(Word::TextFunction),
            "item" => Self::Soft(Word::Item),
            "times" => Self::Soft(Word::Times),
            "at" => Self::Soft(Word::At),
            "in" => Self::In,
            "contains" => Self::Contains,
            "last" => Self::Last,
            "set" => Self::Set,
            "add" => Self::Add,
            "blockinput" => Self::Blockinput,
            "remove" => Self::Remove,
            "reset" => Self::Reset,
            "isAvailable" => Self::IsAvailable,
            "isBlocked" => Self::IsBlocked,
            "isFixed" => Self::IsFixed,
            "isShown" => Self::IsShown,
            "isEmpty" => Self::IsEmpty,
            "isHidden" => Self::IsHidden,
            "isReadonly" => Self::IsReadonly,
            "count" | "sum" | "avg" | "min" | "max" | "pow" | "mod" | "log" | "ln" | "round" | "floor" | "ceil"
            | "abs" | "sqrt" | "sin" | "cos" | "tan" | "asin" | "acos" | "atan" | "sinh" | "cosh" | "tanh"
            | "delta" => Self::Function,
            _ => return None,
        })
    }
}
