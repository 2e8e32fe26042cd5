//! Why a call could not be carried out. After an error, everything is as it was.

use std::fmt;

use coomkit_model::{Diagnostic, Severity};
use serde::Serialize;

/// What kind of thing went wrong.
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
    /// The model needs what this build leaves out. A worker then goes over to the full edition by itself.
    Edition,
    /// The checker rejected what the solver found. That is a bug in coomkit.
    Internal,
}

/// Why a call could not be carried out. After an error, everything is as it was.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(rename = "ErrorData"))]
pub struct Error {
    /// What kind of thing went wrong.
    pub kind: ErrorKind,
    /// One line for a person to read.
    pub message: String,
    /// The places at fault, where a file is.
    pub diagnostics: Vec<Diagnostic>,
}

impl Error {
    #[doc(hidden)]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), diagnostics: Vec::new() }
    }

    /// Takes its message from the first error among the diagnostics.
    #[doc(hidden)]
    pub fn diagnosed(kind: ErrorKind, diagnostics: Vec<Diagnostic>) -> Self {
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

#[cfg(feature = "formal")]
impl From<coomkit_formal::Defect> for Error {
    fn from(defect: coomkit_formal::Defect) -> Self {
        Self::new(ErrorKind::Input, defect.message)
    }
}
