//! Numbers that the rules bound only under a condition, as in `condition rowing require oars >= 2 && oars <= 4`.
//!
//! Such a number is searched wherever it is bounded on both sides, and is open elsewhere.

use coomkit_model::{Condition, Formula, Number, RuleId, Statement, Type};

use super::bounds::{Confined, Needs};
use super::{Grounder, Result, Scope};
use crate::build::{Bit, Shape};
use crate::{Interval, SlotId};

/// An interval that one instance of a rule confines a number to, where the rule is active.
#[derive(Clone)]
pub(super) struct ConditionalBound<'m> {
    rule: RuleId,
    scope: Scope,
    /// The other sides of the `||` that it stands in. It holds where all of them are false.
    alternatives: Vec<&'m Condition>,
    interval: Interval,
}

impl<'m> Grounder<'m> {
    /// Notes what a rule confines the numbers to that still lack a bound.
    pub(super) fn find_conditional_bounds(&mut self, rule: RuleId) -> Result<()> {
        let statement = &self.rule(rule).statement;
        if matches!(statement, Statement::Imply { .. }) || !self.may_confine(rule) {
            return Ok(());
        }
        self.for_each_instance(rule, |grounder, scope| {
            let mut found = Vec::new();
            if let Statement::Require(condition) = statement {
                let needs = grounder.needs_of(condition, scope, Needs::default());
                grounder.split(condition, (scope, &needs), &[], &mut found);
            } else {
                found.push((Vec::new(), grounder.confined_by(statement, scope, Needs::default())));
            }
            for (alternatives, confined) in found {
                for (slot, interval) in confined {
                    let bound =
                        ConditionalBound { rule, scope: scope.clone(), alternatives: alternatives.clone(), interval };
                    grounder.derivations.conditional_bounds.entry(slot).or_default().push(bound);
                }
            }
            Ok(())
        })
    }

    /// Finds the parts of a condition that confine numbers, each with the alternatives to it.
    fn split(
        &mut self,
        condition: &'m Condition,
        (scope, needs): (&Scope, &Needs<'m>),
        alternatives: &[&'m Condition],
        found: &mut Vec<(Vec<&'m Condition>, Confined)>,
    ) {
        match condition {
            Condition::And(operands) => {
                operands.iter().for_each(|operand| self.split(operand, (scope, needs), alternatives, found));
            }
            Condition::Or(operands) => {
                let (confining, others): (Vec<_>, Vec<_>) =
                    operands.iter().partition(|operand| self.compares_unranged_number(operand));
                let alternatives = [alternatives, &others].concat();
                match confining[..] {
                    [only] => self.split(only, (scope, needs), &alternatives, found),
                    _ => found.push((alternatives, self.confined_in_each(confining, scope, needs))),
                }
            }
            _ => found.push((alternatives.to_vec(), self.confined_in(condition, scope, needs))),
        }
    }

    fn compares_unranged_number(&self, condition: &Condition) -> bool {
        let mut does = false;
        condition.for_each_formula(&mut |formula| {
            let is_text = matches!(formula, Formula::Path(path) if path.kind(self.model) == Some(&Type::Text));
            does |= !is_text && self.reads_unranged(formula);
        });
        does
    }

    /// Where an open number is bounded on both sides, and a variable for it there. `writes` tells the rules that give
    /// it a value, and so leave nothing to search.
    pub(super) fn search_where_bounded(
        &mut self,
        slot: SlotId,
        open: Bit,
        writes: &dyn Fn(RuleId) -> bool,
    ) -> Result<Option<(Bit, Shape)>> {
        let (Some(always), Some((_, digits))) =
            (self.derivations.bounds.get(&slot).cloned(), self.declared_range(slot))
        else {
            return Ok(None);
        };
        let mut bounds = self.derivations.conditional_bounds.get(&slot).cloned().unwrap_or_default();
        bounds.retain(|bound| !writes(bound.rule));
        let lows = bounds.iter().filter_map(|bound| bound.interval.low.clone());
        let highs = bounds.iter().filter_map(|bound| bound.interval.high.clone());
        let (Some(low), Some(high)) = (always.low.clone().or(lows.min()), always.high.clone().or(highs.max())) else {
            return Ok(None);
        };
        if digits.is_none() && low < high {
            return Ok(None);
        }
        let mut sides = [always.low.is_some(), always.high.is_some()].map(|is_bounded| vec![Bit::from(is_bounded)]);
        for bound in &bounds {
            let mut demands = vec![self.existence(&bound.scope)];
            demands.push(self.conjunction(&self.rule(bound.rule).conditions, &bound.scope)?);
            for alternative in &bound.alternatives {
                demands.push(self.falsified(alternative, &bound.scope)?);
            }
            let holds = self.builder.all(demands);
            sides[0].extend(bound.interval.low.is_some().then_some(holds));
            sides[1].extend(bound.interval.high.is_some().then_some(holds));
        }
        let [has_low, has_high] = sides.map(|side| self.builder.any(side));
        let is_searched = self.builder.all([open, has_low, has_high]);
        let presence = self.builder.and(self.presence(slot), is_searched);
        let shape = match digits {
            _ if presence == Bit::FALSE => None,
            // Where the bounds contradict each other, any value lets the rules show that.
            _ if low > high => Some(Shape::Constant(Number::ZERO)),
            None => Some(Shape::Constant(low)),
            Some(digits) => self.ranged(&Interval { low: Some(low), high: Some(high) }, digits, presence),
        };
        if let Some(Shape::Linear(form)) = &shape {
            self.ground.conditional_variables.extend(form.terms.iter().map(|term| term.0));
        }
        Ok(shape.map(|shape| (is_searched, shape)))
    }
}
