//! The rules that are only checked, and so are not part of the ground model.

use coomkit_model::{Diagnostic, Rule, Statement};

use super::loaded::Model;
use crate::data::{Error, ErrorKind};

/// Whether a rule is a script that could not be compiled.
pub fn is_checked(rule: &Rule) -> bool {
    matches!(&rule.statement, Statement::Script(script) if !script.is_compiled)
}

impl Model {
    fn first_checked(&self) -> Option<&Rule> {
        self.scripts().and_then(|_| self.typed().rules.iter().find(|rule| is_checked(rule)))
    }

    /// Why a search may have given up.
    pub fn unchecked_reason(&self) -> Option<String> {
        let (file, line, _) = self.typed().sources.locate(self.first_checked()?.span);
        Some(format!(
            "nothing was found that passes the pvSCL rules that are only checked, such as that at {file}:{line}; decide more of what they read"
        ))
    }

    /// Fails if there is a rule that the ground model lacks. `treated` is what cannot be done then.
    pub fn require_compiled(&self, treated: &str) -> Result<(), Error> {
        let Some(rule) = self.first_checked() else { return Ok(()) };
        let message = format!("this pvSCL rule is only checked, so the configurations cannot be {treated}");
        let error = Diagnostic::error(&self.typed().sources, rule.span, message);
        Err(Error::diagnosed(
            ErrorKind::Limit,
            vec![error.hint("a rule is compiled where it reads few enough values, and only tests texts for equality")],
        ))
    }
}
