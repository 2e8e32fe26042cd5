//! Why no check took place.

use std::fmt;

use coomkit_syntax::{Diagnostic, Problem, Sources, Span};
use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum ErrorKind {
    /// A file is malformed, or the rule asked for is not in the schema.
    Input,
    /// A file passes a stated limit.
    Limit,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Error {
    pub kind: ErrorKind,
    pub message: String,
    pub diagnostics: Vec<Diagnostic>,
}

impl Error {
    pub(crate) fn of(problem: Problem, sources: &Sources) -> Self {
        Self::diagnosed(if problem.is_limit { ErrorKind::Limit } else { ErrorKind::Input }, problem.error(sources))
    }

    pub(crate) fn diagnosed(kind: ErrorKind, diagnostic: Diagnostic) -> Self {
        let Diagnostic { file, line, column, message, .. } = &diagnostic;
        Self { kind, message: format!("{file}:{line}:{column}: {message}"), diagnostics: vec![diagnostic] }
    }
}

/// Where some tokens stand in the text, given where each token does.
pub(crate) fn span_over(places: &[Span], tokens: chumsky::span::SimpleSpan) -> Span {
    Span::over(places, tokens.into_range())
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
