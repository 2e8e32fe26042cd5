//! When a rule is violated.

use coomkit_model::{Formula, Index, Path, Position, Rule, Statement};

use crate::evaluation::Scope;
use crate::{Evaluation, Valuation};

impl Evaluation<'_> {
    pub(crate) fn activates(&self, scope: Scope, rule: &Rule) -> bool {
        rule.conditions.iter().all(|condition| self.condition(scope, condition).activates())
    }

    pub(crate) fn breaks(&self, scope: Scope, rule: &Rule) -> bool {
        let is_active = || self.activates(scope, rule);
        match &rule.statement {
            Statement::Require(condition) => is_active() && self.condition(scope, condition).fails(),
            Statement::Imply { target, value } => is_active() && !self.is_implied(scope, target, value),
            Statement::Table(table) => is_active() && self.breaks_table(scope, table),
            Statement::Exists { path, rules } => is_active() && !self.has_witness(scope, path, rules),
            Statement::Use(usage) => is_active() && self.valuation(scope, &usage.amount) == Valuation::Fault,
            Statement::Level(resource) => !self.keeps_level(scope.this, resource),
            // Its own evaluator judges it.
            Statement::Script(_) => false,
            Statement::Default { .. }
            | Statement::Prefer { .. }
            | Statement::Optimize { .. }
            | Statement::Present { .. }
            | Statement::Item(_)
            | Statement::Message { .. } => false,
        }
    }

    fn is_implied(&self, scope: Scope, target: &Path, value: &Formula) -> bool {
        match self.valuation(scope, value).on_grid(target.digits(self.model)) {
            Valuation::Fault => false,
            Valuation::Absent | Valuation::Open => true,
            stored @ Valuation::Value(_) => match &*self.read(scope, target).distinct {
                [] => !self.would_create(scope, target),
                held => held == [stored],
            },
        }
    }

    /// Whether an `imply` demands that its target exists.
    fn would_create(&self, scope: Scope, target: &Path) -> bool {
        let Some((last, above)) = target.steps.split_last() else { return false };
        let counts_from_last = matches!(
            last.index,
            Index::At(Position::FromLast(_))
                | Index::Range(Position::FromLast(_), _)
                | Index::Range(_, Position::FromLast(_))
        );
        !target.is_plural(self.model)
            && !counts_from_last
            && !self.reach(scope, &target.start, above).entries.is_empty()
    }

    fn has_witness(&self, scope: Scope, path: &Path, rules: &[Rule]) -> bool {
        self.any_binding(scope, path, &mut |scope| !rules.iter().any(|rule| self.breaks(scope, rule)))
    }
}
