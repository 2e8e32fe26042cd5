//! The diagnostics of one run, up to the limit.

use coomkit_syntax::{Diagnostic, Severity, Sources, Span, limits};

pub(crate) struct Findings<'s> {
    pub(crate) sources: &'s Sources,
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
}

impl<'s> Findings<'s> {
    pub(crate) fn new(sources: &'s Sources) -> Self {
        Self { sources, errors: Vec::new(), warnings: Vec::new() }
    }

    pub(crate) fn error(&mut self, span: Span, message: String, hint: &str) {
        if self.errors.len() < limits::DIAGNOSTICS {
            self.errors.push(Diagnostic::new(Severity::Error, self.sources, span, message).hint(hint));
        }
    }

    pub(crate) fn warn(&mut self, span: Span, message: String, hint: &str) {
        if self.warnings.len() < limits::DIAGNOSTICS {
            self.warnings.push(Diagnostic::new(Severity::Warning, self.sources, span, message).hint(hint));
        }
    }

    /// The warnings, or else the errors and the warnings.
    pub(crate) fn finish(self) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
        if self.errors.is_empty() { Ok(self.warnings) } else { Err([self.errors, self.warnings].concat()) }
    }
}
