//! COOM text to a tree with spans.

mod diagnostic;
mod source;

pub use diagnostic::{Diagnostic, Severity};
pub use source::{FileId, Place, Source, Sources, Span};
