//! A horizon that loses no schedule but by delay, for a model that states none.
//!
//! Once all choices are made, and an order of the activities, the rules on times are differences with constant bounds.
//! The earliest solution of such a system ends within the sum of those constants. So does every time that it bounds.

use coomkit_model::{
    Aggregate, Cell, Condition, Diagnostic, Formula, Function, Number, NumberType, Path, Rule, RuleId, Sign, Statement,
    Type, Value,
};

use super::{Grounder, Result, Scope};
use crate::{Computation, Horizon};

/// Allowed for in every model, so that a small decision on a time does not ground it again.
pub const LEAST_LEEWAY: i64 = 256;

/// The horizon is so many times longer where a rule is no such difference.
const CAUTION: i64 = 64;

const LATEST: i64 = 1 << 44;

/// How the times in a comparison enter the difference of its sides.
#[derive(Default)]
struct Occurrences {
    /// The added ones, then the subtracted ones. A duration, being a difference itself, and a multiple count twice.
    counts: [usize; 2],
    is_nonlinear: bool,
}

impl Occurrences {
    /// Whether it compares a total of times with a bound, or is the difference of two.
    fn is_tame(&self) -> bool {
        !self.is_nonlinear && (self.counts.contains(&0) || self.counts == [1, 1])
    }
}

/// The pairs of formulas that a rule compares.
fn compared(rule: &Rule, pairs: &mut Vec<[Formula; 2]>) {
    fn within(condition: &Condition, pairs: &mut Vec<[Formula; 2]>) {
        match condition {
            Condition::Compare(_, left, right) => pairs.push([left.clone(), right.clone()]),
            Condition::Contains(path, value) => pairs.push([Formula::Path(path.clone()), value.clone()]),
            Condition::AllDifferent(all) => pairs.extend(all.iter().map(|one| [one.clone(), one.clone()])),
            Condition::Not(inner) => within(inner, pairs),
            Condition::And(operands) | Condition::Or(operands) => operands.iter().for_each(|at| within(at, pairs)),
            Condition::Constant(_) | Condition::Holds(_) | Condition::Graph(..) | Condition::Temporal(..) => {}
        }
    }
    rule.conditions.iter().for_each(|condition| within(condition, pairs));
    rule.for_each_formula(&mut |formula| formula.condition().into_iter().for_each(|inner| within(inner, pairs)));
    match &rule.statement {
        Statement::Require(condition) | Statement::Prefer { condition, .. } => within(condition, pairs),
        Statement::Imply { target, value } | Statement::Default { target, value, .. } => {
            pairs.push([Formula::Path(target.clone()), value.clone()]);
        }
        Statement::Use(usage) => pairs.push([Formula::Path(usage.resource.clone()), usage.amount.clone()]),
        Statement::Table(table) => {
            for (cell, column) in table.cells.iter().zip(table.columns.iter().cycle()) {
                if let Cell::Entries(entries) = cell {
                    pairs.extend(entries.iter().map(|(_, entry)| [column.clone(), entry.clone()]));
                } else if let Cell::Range(ends) = cell {
                    let ends = ends.iter().map(|end| Formula::Constant(coomkit_model::Value::Number(end.clone())));
                    pairs.extend(ends.map(|end| [column.clone(), end]));
                }
            }
        }
        Statement::Exists { .. }
        | Statement::Item(_)
        | Statement::Script(_)
        | Statement::Level(_)
        | Statement::Optimize { .. }
        | Statement::Present { .. }
        | Statement::Message { .. } => {}
    }
}

impl<'m> Grounder<'m> {
    pub(super) fn derive_horizon(&mut self, activities: usize) -> Result<Horizon> {
        // A strict order costs one unit for each start and each end.
        let mut total = Number::from(2 * activities as i64 + self.setting.leeway.clamp(LEAST_LEEWAY, LATEST));
        let (mut doubted, mut outputs) = (None, Vec::new());
        self.derivations.times_read_as_zero = true;
        for id in (0..self.model.rules.len()).map(RuleId::new) {
            self.for_each_instance(id, |grounder, scope| {
                if let Some(output) = grounder.output_of(id) {
                    outputs.extend(grounder.reach(output, scope).slots.into_iter().map(|(slot, _)| slot));
                } else if !grounder.allow_for(grounder.rule(id), scope, &mut total) {
                    doubted.get_or_insert(id);
                }
                Ok(())
            })?;
        }
        self.derivations.times_read_as_zero = false;
        let horizon = Computation::clamp(&total, (0, LATEST)) * if doubted.is_some() { CAUTION } else { 1 };
        let span = doubted.map(|rule| self.model[rule].span);
        let doubt = span.or((horizon >= LATEST).then_some(self.model.structures[0].span)).map(|span| {
            let message = format!("no horizon follows from this, so no time after {} is considered", 2 * horizon);
            Diagnostic::warning(&self.model.sources, span, message).hint("state the latest time, as in `horizon 1000`")
        });
        Ok(Horizon { time: horizon, doubt, outputs })
    }

    /// The number that a rule derives from times, if no range and no other rule restricts that.
    fn output_of(&self, id: RuleId) -> Option<&'m Path> {
        let Statement::Imply { target, value } = &self.rule(id).statement else { return None };
        let Some(Type::Number(NumberType { max: None, .. })) = target.kind(self.model) else { return None };
        let mut mentions = 0;
        if self.reads_time(value) && target.kind(self.model).is_some_and(Type::may_be_open) {
            for rule in self.model.rules.iter().filter(|rule| rule.statement.restricts()) {
                rule.for_each_path(&mut |path| mentions += usize::from(path.feature() == target.feature()));
            }
        }
        (mentions == 1).then_some(target)
    }

    /// Adds the time that a rule can ask for. Returns whether that is sure to be enough.
    fn allow_for(&mut self, rule: &Rule, scope: &Scope, total: &mut Number) -> bool {
        let (mut pairs, mut is_sure) = (Vec::new(), true);
        compared(rule, &mut pairs);
        for [left, right] in &pairs {
            let mut occurrences = Occurrences::default();
            self.find_times(left, (false, 1), &mut occurrences);
            self.find_times(right, (true, 1), &mut occurrences);
            if occurrences.counts != [0, 0] || occurrences.is_nonlinear {
                let rest = self.estimate(left, scope).plus(&self.estimate(right, scope).negated());
                let size = rest.low.zip(rest.high).map(|(low, high)| low.abs().max(high.abs()).ceil());
                is_sure &= occurrences.is_tame() && size.is_some();
                *total = &(&*total + &size.unwrap_or(Number::ZERO)) + &Number::ONE;
            }
        }
        if let Statement::Exists { path, rules } = &rule.statement {
            for (slot, _) in self.reach(path, scope).slots {
                let mut scope = scope.clone();
                scope.bound.push(slot);
                rules.iter().for_each(|inner| is_sure &= self.allow_for(inner, &scope, total));
            }
        }
        is_sure
    }

    fn find_times(&self, formula: &Formula, (is_subtracted, weight): (bool, usize), found: &mut Occurrences) {
        match formula {
            _ if !self.reads_time(formula) => {}
            Formula::Path(path) => {
                let is_duration = path.feature().is_some_and(|feature| self.model[feature].position == 2);
                found.counts[usize::from(is_subtracted)] += weight + usize::from(is_duration);
            }
            Formula::Sum(terms) => {
                terms.iter().for_each(|(sign, term)| {
                    self.find_times(term, (is_subtracted != (*sign == Sign::Minus), weight), found)
                });
            }
            Formula::Aggregate(Aggregate::Count, _) => {}
            Formula::Aggregate(Aggregate::Sum, terms) => {
                terms.iter().for_each(|term| self.find_times(term, (is_subtracted, 2), found));
            }
            // The least or the greatest is one of them.
            Formula::Aggregate(Aggregate::Min | Aggregate::Max, candidates) => {
                let before = found.counts;
                for candidate in candidates {
                    let mut own = Occurrences { counts: before, is_nonlinear: found.is_nonlinear };
                    self.find_times(candidate, (is_subtracted, weight), &mut own);
                    let counts = [0, 1].map(|side| own.counts[side].max(found.counts[side]));
                    *found = Occurrences { counts, ..own };
                }
            }
            Formula::Product(first, rest) if rest.iter().all(|(function, _)| *function == Function::Multiply) => {
                let is_enlarging =
                    |factor: &&Formula| matches!(factor, Formula::Constant(Value::Number(at)) if *at >= Number::ONE);
                let mut others = formula.operands().filter(|factor| !is_enlarging(factor));
                self.find_times(others.next().unwrap_or(first), (is_subtracted, 2), found);
                found.is_nonlinear |= others.next().is_some();
            }
            _ => found.is_nonlinear = true,
        }
    }
}
