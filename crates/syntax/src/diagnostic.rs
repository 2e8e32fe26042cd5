//! What is wrong with an input, as data.

use serde::Serialize;

use crate::{Sources, Span};

/// Whether an input was refused for a diagnostic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// The input was refused.
    Error,
    /// The input was read, but may not mean what its author thinks.
    Warning,
}

/// A message about a place in a file. Lines and columns count from 1; a column counts characters.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Diagnostic {
    /// Whether it is an error or a warning.
    pub severity: Severity,
    /// The name of the file.
    pub file: String,
    /// The line on which the place starts.
    pub line: u32,
    /// The column at which it starts.
    pub column: u32,
    /// The line on which it ends.
    pub end_line: u32,
    /// The column just after its end.
    pub end_column: u32,
    /// What is wrong.
    pub message: String,
    /// What to write instead.
    pub hints: Vec<String>,
}

impl Diagnostic {
    /// A diagnostic about a span of one of the sources.
    pub fn new(severity: Severity, sources: &Sources, span: Span, message: impl Into<String>) -> Self {
        let source = sources.get(span.file);
        let (start, end) = (source.place(span.start), source.place(span.end));
        Self {
            severity,
            file: source.name.clone(),
            line: start.line,
            column: start.column,
            end_line: end.line,
            end_column: end.column,
            message: message.into(),
            hints: Vec::new(),
        }
    }

    /// An error about a span.
    pub fn error(sources: &Sources, span: Span, message: impl Into<String>) -> Self {
        Self::new(Severity::Error, sources, span, message)
    }

    /// A warning about a span.
    pub fn warning(sources: &Sources, span: Span, message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, sources, span, message)
    }

    /// Adds a hint.
    #[must_use]
    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hints.push(hint.into());
        self
    }
}
