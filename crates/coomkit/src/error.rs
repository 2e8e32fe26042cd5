//! Why a call could not be carried out. After an error, everything is as it was.

use std::fmt;

use coomkit_model::{Diagnostic, Severity};
use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum ErrorKind {
    /// A file is malformed; the diagnostics say where.
    Input,
    /// A path names no field, or one of the wrong kind.
    Path,
    /// A value is not one of the field's type.
    Value,
    /// A stated limit of size or time was reached.
    Limit,
    /// The checker rejected what the solver found. That is a bug in coomkit.
    Internal,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(rename = "ErrorData"))]
pub struct Error {
    pub kind: ErrorKind,
    pub message: String,
    pub diagnostics: Vec<Diagnostic>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), diagnostics: Vec::new() }
    }

    /// Takes its message from the first error among the diagnostics.
    pub(crate) fn diagnosed(kind: ErrorKind, diagnostics: Vec<Diagnostic>) -> Self {
        let mut errors = diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error);
        let mut message = errors.next().map_or_else(String::new, |first| {
            format!("{}:{}:{}: {}", first.file, first.line, first.column, first.message)
        });
        match errors.count() {
            0 => {}
            1 => message.push_str(" (and 1 more error)"),
            more => message.push_str(&format!(" (and {more} more errors)")),
        }
        Self { kind, message, diagnostics }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
