//! What is wrong with an input, as data.

use serde::Serialize;

use crate::{Sources, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Error,
    Warning,
}

/// A message about a place in a file. Lines and columns count from 1; a column counts characters.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Diagnostic {
    pub severity: Severity,
    pub file: String,
    pub line: u32,
    pub column: u32,
    pub end_line: u32,
    pub end_column: u32,
    pub message: String,
    pub hints: Vec<String>,
}

impl Diagnostic {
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

    pub fn error(sources: &Sources, span: Span, message: impl Into<String>) -> Self {
        Self::new(Severity::Error, sources, span, message)
    }

    pub fn warning(sources: &Sources, span: Span, message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, sources, span, message)
    }

    #[must_use]
    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hints.push(hint.into());
        self
    }
}
