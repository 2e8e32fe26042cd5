//! Atoms that tell where a rule applies and where it would be violated, for finding a modeller's mistakes.

use coomkit_model::{RuleId, Statement};

use super::{Grounder, Result, Scope};
use crate::build::Bit;
use crate::{Audit, TableReading};

/// A longer table is not looked into.
pub const MAX_AUDITED_ROWS: usize = 5_000;

impl Grounder<'_> {
    pub(super) fn audit(&mut self, rule: RuleId, scope: &Scope, active: Bit) -> Result<()> {
        let statement = &self.rule(rule).statement;
        self.trace.readings = Some(Vec::new());
        let violated = match statement {
            Statement::Table(table) if table.rows.len() > MAX_AUDITED_ROWS => None,
            Statement::Imply { target, value } => {
                let nogoods = self.implication(target, value, scope, active)?;
                let nogoods: Vec<_> = nogoods.into_iter().map(|nogood| self.builder.all(nogood)).collect();
                Some(self.builder.any(nogoods))
            }
            Statement::Script(_) | Statement::Use(_) | Statement::Level(_) => None,
            _ if statement.restricts() => Some(self.statement_violated(statement, scope)?),
            _ => None,
        };
        let mut readings = self.trace.readings.take().unwrap_or_default();
        readings.truncate(if matches!(statement, Statement::Table(_)) { usize::MAX } else { 0 });
        let builder = &mut self.builder;
        let mut atom = |bit| {
            let both = builder.and(active, bit);
            builder.atom(both)
        };
        let (active, violated) = (atom(Bit::TRUE), violated.map(&mut atom));
        let applies: Vec<_> = readings.iter().map(|&(applies, _)| atom(applies)).collect();
        let readings = readings.into_iter().zip(applies).map(|((_, rows), applies)| TableReading {
            applies,
            rows: rows.into_iter().map(|row| builder.atom(row)).collect(),
        });
        let (readings, overflows) =
            (readings.collect(), self.trace.overflows.iter().map(|&at| builder.atom(at)).collect());
        self.ground.audits.push(Audit { rule, instance: scope.this, active, violated, readings, overflows });
        Ok(())
    }
}
