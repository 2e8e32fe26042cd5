//! COOM text to a tree with spans.
//!
//! Bytes are [decoded](decode), cut into [tokens], and [parsed](parse_model) into an [`ast`] that holds no text of its
//! own, only spans. One grammar covers both dialects.
//!
//! This crate is private to coomkit. Depend on the crate `coomkit`, which is its stable face.

pub mod ast;
mod decode;
#[deny(missing_docs)]
mod diagnostic;
pub mod interruption;
mod lexer;
pub mod limits;
mod nesting;
mod parser;
mod problem;
mod quoting;
mod source;
mod spelling;
mod token;

pub use decode::decode;
pub use diagnostic::{Diagnostic, Severity};
pub use lexer::tokens;
pub use parser::{Parsed, parse_input, parse_model};
pub use problem::Problem;
pub use quoting::{excerpt, quote, split_quoted, unquote};
pub use source::{FileId, Place, SheetName, Source, Sources, Span};
pub use spelling::nearest;
pub use token::{Gap, Keyword, Relation, Token, TokenKind, Word};
