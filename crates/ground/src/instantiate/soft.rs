//! The statements that restrict nothing: defaults, objectives and directions for the display.

use std::cmp::Reverse;

use coomkit_model::{Comparison, Formula, Goal, MergeSort, Number, Path, RuleId, Statement};

use super::{Grounder, Result, Scope};
use crate::build::{Bit, MAX_MAGNITUDE, Shape};
use crate::{DefaultValue, Form, Notice, Objective, Presentation, Role};

/// A cost without a grid is optimised to so many decimals.
const COST_DIGITS: i32 = 9;

/// One term of an objective.
pub(super) struct Cost {
    /// Preferences rank above every priority.
    rank: i64,
    shape: Shape,
}

impl Grounder<'_> {
    pub(super) fn note_soft_rule(&mut self, rule: RuleId, scope: &Scope, conditions: Bit) -> Result<()> {
        let active = self.builder.and(self.presence(scope.this), conditions);
        match &self.rule(rule).statement {
            Statement::Default { target, value, .. } => self.default(rule, (target, value), scope, active)?,
            Statement::Prefer { condition, penalty } if self.setting.objectives => {
                let violated = self.violated(condition, scope)?;
                let is_due = self.builder.and(active, violated);
                let shape = self.builder.count(&[is_due]).times(&i64::from(*penalty).into()).into();
                self.costs.push(Cost { rank: i64::MAX, shape });
            }
            Statement::Optimize { goal, value, priority } if self.setting.objectives => {
                let term = self.term(value, scope)?;
                let counts = self.builder.all(term.needs().into_iter().chain([active]));
                let shape = self.builder.or_else(&term.shape, counts, &Number::ZERO);
                let shape = if *goal == Goal::Maximize { self.builder.negate(&shape) } else { shape };
                self.costs.push(Cost { rank: (*priority).into(), shape });
            }
            Statement::Present { path, .. } => {
                for (target, taken) in self.reach(path, scope).slots {
                    // A slot is hidden before it is added, unless its place from the end decides.
                    let taken = if taken == self.presence(target) { Bit::TRUE } else { taken };
                    let given = if self.is_implied(self.presence(scope.this), target) { conditions } else { active };
                    let active = self.builder.and(given, taken);
                    self.ground.presentations.push(Presentation { rule, target, active: self.builder.atom(active) });
                }
            }
            Statement::Message { .. } | Statement::Script(_) => {
                self.ground.notices.push(Notice { rule, instance: scope.this, active: self.builder.atom(active) });
            }
            _ => {}
        }
        Ok(())
    }

    fn default(&mut self, rule: RuleId, (path, value): (&Path, &Formula), scope: &Scope, active: Bit) -> Result<()> {
        let value = self.stored(path, value, scope)?;
        let created = self.created(path, scope);
        let targets = if created.is_empty() {
            self.reach(path, scope).slots.into_vec()
        } else {
            created.into_iter().filter_map(|(owned, slot, _)| Some((slot?, owned))).collect()
        };
        for (target, taken) in targets {
            let held = self.read(target)?;
            let (is_equal, _) = self.compare_shapes(Comparison::Equal, &held.shape, &value.shape);
            let holds = self.builder.all([self.presence(target), !held.open, is_equal]);
            let active = self.builder.all(value.needs().into_iter().chain([active, taken]));
            let is_searched = self.ground.reading(target).is_some_and(|reading| reading.role == Role::Searched);
            let input = (!is_searched).then(|| self.builder.form(&value.shape));
            let honoured =
                (active == Bit::TRUE || self.setting.honours_defaults).then(|| self.builder.or(!active, holds));
            let honoured = honoured.map(|bit| self.builder.atom(bit));
            let [active, holds] = [active, holds].map(|bit| self.builder.atom(bit));
            self.ground.defaults.push(DefaultValue {
                rule,
                instance: scope.this,
                target,
                active,
                holds,
                honoured,
                input,
            });
        }
        Ok(())
    }

    pub(super) fn finish_soft_rules(&mut self) {
        let model = self.model;
        self.ground.defaults.merge_sort_by_key(|default| {
            let rule = &model[default.rule];
            Reverse(match rule.statement {
                Statement::Default { priority: Some(priority), .. } => (true, i64::from(priority)),
                _ => (false, rule.conditions.len() as i64),
            })
        });
        let mut costs = std::mem::take(&mut self.costs);
        costs.merge_sort_by_key(|cost| Reverse(cost.rank));
        for level in costs.chunk_by(|a, b| a.rank == b.rank) {
            let total = self.builder.sum(level.iter().map(|cost| cost.shape.clone()).collect());
            let cost = self.builder.form(&total);
            let variable = match &cost {
                Form::Scaled { variable, .. } => *variable,
                Form::Constant(_) | Form::Listed(_) => crate::VariableId::UNIT,
                Form::Expression(_) => {
                    let fine = self.builder.scale(&total, &Number::power_of_ten(COST_DIGITS));
                    let fine = self.builder.expression(&fine);
                    self.builder.clamped(fine, (-MAX_MAGNITUDE, MAX_MAGNITUDE))
                }
            };
            self.ground.objectives.push(Objective { cost, variable });
        }
    }
}
