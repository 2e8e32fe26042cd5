//! The statements that restrict nothing: defaults, objectives and directions for the display.

use std::cmp::Reverse;

use coomkit_model::{
    Aggregate, Comparison, Formula, Function, Goal, Index, MergeSort, Number, Path, RuleId, Statement,
};

use super::reach::Reach;
use super::{Grounder, Result, Scope};
use crate::build::{Bit, MAX_MAGNITUDE, Shape};
use crate::{DefaultValue, Form, Notice, Objective, Presentation, Role, SlotId};

/// A cost without a grid is optimised to so many decimals.
const COST_DIGITS: i32 = 9;

/// One term of an objective.
pub(super) struct Cost {
    /// Preferences rank above every priority.
    rank: i64,
    shape: Shape,
    /// Where parts past the instantiated slots may decide whether it is due.
    is_unknown: Bit,
    /// Where it lacks a value and so counts as 0. Parts past the instantiated slots may give it one.
    is_open: Bit,
    /// Whether it is a weighted sum of values, counts and sums, under conditions that no further part can change.
    is_linear: bool,
}

impl Cost {
    fn known(rank: i64, shape: Shape) -> Self {
        Self { rank, shape, is_unknown: Bit::FALSE, is_open: Bit::FALSE, is_linear: true }
    }
}

fn is_linear(formula: &Formula) -> bool {
    let is_constant = |formula: &Formula| matches!(formula, Formula::Constant(_));
    match formula {
        Formula::Constant(_) => true,
        Formula::Path(path) => path.steps.iter().all(|step| step.index == Index::All),
        Formula::Sum(_) | Formula::Aggregate(Aggregate::Count | Aggregate::Sum, _) => formula.operands().all(is_linear),
        Formula::Product(_, rest) => {
            formula.operands().all(is_linear)
                && formula.operands().filter(|factor| !is_constant(factor)).count() <= 1
                && rest.iter().all(|(function, factor)| *function == Function::Multiply || is_constant(factor))
        }
        _ => false,
    }
}

impl Grounder<'_> {
    pub(super) fn note_soft_rule(&mut self, rule: RuleId, scope: &Scope, conditions: Bit) -> Result<()> {
        let active = self.builder.and(self.existence(scope), conditions);
        match &self.rule(rule).statement {
            Statement::Default { target, value, .. } => self.default(rule, (target, value), scope, active)?,
            Statement::Prefer { condition, penalty } if self.setting.objectives => {
                let violated = self.violated(condition, scope)?;
                let is_due = self.builder.and(active, violated);
                let shape = self.builder.count(&[is_due]).times(&i64::from(*penalty).into()).into();
                // A penalty that is not yet known to be due can only add to the cost.
                let is_linear = self.trace.overflows.is_empty();
                self.costs.push(Cost { is_linear, ..Cost::known(i64::MAX, shape) });
            }
            Statement::Optimize { goal, value, priority } if self.setting.objectives => {
                let doubts = self.trace.overflows.clone();
                let mut opens = self.trace.opens.clone();
                let term = self.term(value, scope)?;
                let is_linear = is_linear(value)
                    && (self.trace.overflows.is_empty()
                        || (doubts.is_empty() && scope.this == SlotId::ROOT && term.open == Bit::FALSE));
                opens.push(self.builder.and(active, term.open));
                let is_open = self.builder.any(opens);
                let counts = self.builder.all(term.needs().into_iter().chain([active]));
                let shape = self.builder.or_else(&term.shape, counts, &Number::ZERO);
                let shape = if *goal == Goal::Maximize { self.builder.negate(&shape) } else { shape };
                // The rule has an instance in each further part, which is harmless only if no instance can be a gain.
                let (context, least) = (self.rule(rule).context, self.builder.interval(&shape).low);
                let is_first = self.ground.instances[context.index()].first() == Some(&scope.this);
                let is_alike = self.trace.overflows.is_empty() && !self.rule(rule).touches_open_type(self.model);
                let may_gain = least.is_none_or(|least| least.is_negative());
                if scope.this != SlotId::ROOT && (may_gain || (is_first && !is_alike)) {
                    self.gainful_structures.insert((i64::from(*priority), context));
                }
                let is_unknown = self.builder.any(doubts);
                self.costs.push(Cost { rank: (*priority).into(), shape, is_unknown, is_open, is_linear });
            }
            Statement::Present { path, .. } => {
                for (target, taken) in self.reach(path, scope).slots {
                    // A slot is hidden before it is added, unless its place from the end decides.
                    let taken = if taken == self.presence(target) { Bit::TRUE } else { taken };
                    let given = if self.is_implied(self.existence(scope), target) { conditions } else { active };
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

    /// Notes that a rule under `forall` has further instances where a path goes on past the instantiated slots.
    pub(super) fn note_unbound_instances(&mut self, rule: RuleId, reach: &Reach) {
        self.is_growth_limited = true;
        if let (true, Statement::Optimize { priority, .. }) = (self.setting.objectives, &self.rule(rule).statement) {
            let is_unknown = self.builder.any(reach.overflows.iter().map(|&(overflow, _)| overflow));
            self.costs.push(Cost { is_unknown, ..Cost::known((*priority).into(), Shape::ZERO) });
        }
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
        // A structure deep in a recursion may have no instance yet, and still gain from one.
        for rule in model.rules.iter().filter(|rule| self.ground.instances[rule.context.index()].is_empty()) {
            if let (true, Statement::Optimize { priority, .. }) = (self.setting.objectives, &rule.statement)
                && !self.overflows_with(&|structure| structure == rule.context).is_empty()
            {
                self.gainful_structures.insert((i64::from(*priority), rule.context));
                costs.push(Cost { is_linear: false, ..Cost::known((*priority).into(), Shape::ZERO) });
            }
        }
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
            let is_gainful = |structure| self.gainful_structures.contains(&(level[0].rank, structure));
            let further = self.overflows_with(&is_gainful).into_iter().map(|(_, overflow)| overflow);
            let is_open = self.builder.any(level.iter().map(|cost| cost.is_open));
            let overflows = self.builder.any(self.overflows.iter().copied());
            let may_be_filled = self.builder.and(is_open, overflows);
            let is_unknown =
                self.builder.any(level.iter().map(|cost| cost.is_unknown).chain(further).chain([may_be_filled]));
            let scales_freely =
                !model.is_extended && !self.is_growth_limited && costs.iter().all(|cost| cost.is_linear);
            let [is_unknown, is_open] = [is_unknown, is_open].map(|bit| self.builder.atom(bit));
            self.ground.objectives.push(Objective { cost, variable, is_unknown, is_open, scales_freely });
        }
    }
}
