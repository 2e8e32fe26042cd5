//! What an editor asks about COOM text: colours, completions and definitions.
//!
//! Text under a cursor is mostly broken, so all answers come from tokens and none from the parser. Offsets count
//! UTF-16 code units, as JavaScript and the Language Server Protocol do. One past the end stands for the end.
//!
//! This crate is private to coomkit. Depend on the crate `coomkit`, which is its stable face.

mod completion;
mod document;
mod highlight;
mod offset;
mod reading;
mod scope;

pub use completion::{Suggestion, Suggestions, suggest};
pub use highlight::{Highlight, highlight};
pub use scope::{Definition, definition};

/// What a piece of text is. The bindings rely on the order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Category {
    Keyword,
    Type,
    Feature,
    Option,
    Attribute,
    /// A macro, or a name bound by `exists`, `forall` or `for`.
    Variable,
    Function,
    Number,
    Unit,
    Text,
    Comment,
    Operator,
}

/// A place in one of several texts that are read together.
#[derive(Clone, Copy, Debug)]
pub struct Cursor {
    pub file: usize,
    pub offset: usize,
}
