//! The formulas that hold a condition: `if`, and aggregates with `for`.

use coomkit_model::{Aggregate, Comprehension, Condition, Dialect, Formula, Number, Start};

use super::formula::Term;
use super::{Grounder, Result, Scope};
use crate::build::{Bit, Shape};

/// Where the condition of an `if` is true, where it is a fault, and where an open value may yet make it true.
/// Elsewhere it is false, or undefined for want of a slot, and both mean the other branch.
struct Branch {
    yes: Bit,
    fault: Bit,
    open: Bit,
}

impl Grounder<'_> {
    fn branch(&mut self, condition: &Condition, scope: &Scope) -> Result<Branch> {
        let (opens, overflows) = (self.trace.opens.len(), self.trace.overflows.len());
        let truth = self.whole_truth(condition, scope, true)?;
        let unknowns = [&self.trace.opens[opens..], &self.trace.overflows[overflows..]].concat();
        let (is_unknown, fault) = (self.builder.any(unknowns), self.builder.and(truth.fault, !truth.yes));
        let is_false = if self.model.dialect == Dialect::Standard { truth.no } else { Bit::FALSE };
        Ok(Branch { yes: truth.yes, fault, open: self.builder.all([is_unknown, !truth.yes, !is_false]) })
    }

    pub(super) fn choice(
        &mut self,
        condition: &Condition,
        [then, otherwise]: &[Formula; 2],
        scope: &Scope,
    ) -> Result<Term> {
        let before = self.trace.opens.len();
        let Branch { yes, fault, open } = self.branch(condition, scope)?;
        let (then, otherwise, no) =
            (self.term(then, scope)?, self.term(otherwise, scope)?, self.builder.all([!yes, !fault, !open]));
        let mut taken = |own: Bit, bit: fn(&Term) -> Bit| {
            let branches = [self.builder.and(yes, bit(&then)), self.builder.and(no, bit(&otherwise))];
            self.builder.any(branches.into_iter().chain([own]))
        };
        let (fault, absent, open) =
            (taken(fault, |at| at.fault), taken(Bit::FALSE, |at| at.absent), taken(open, |at| at.open));
        self.wait_for_only(before, open);
        Ok(Term { shape: self.builder.select(yes, &then.shape, &otherwise.shape), fault, absent, open })
    }

    pub(super) fn comprehension(&mut self, each: &Comprehension, scope: &Scope) -> Result<Term> {
        let (before, is_count) = (self.trace.opens.len(), each.aggregate == Aggregate::Count);
        let (scopes, reach) = self.bind(&each.path, scope);
        let (mut values, mut faults, mut open, mut slacks) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (inner, &(_, exists)) in scopes.iter().zip(&reach.slots) {
            let (branch, term) = (self.branch(&each.filter, inner)?, self.term(&each.value, inner)?);
            let passes = self.builder.and(exists, branch.yes);
            let counts = self.builder.and(passes, !term.absent);
            faults.extend([self.builder.and(exists, branch.fault), self.builder.and(passes, term.fault)]);
            open.extend([
                self.builder.and(exists, branch.open),
                self.builder.all([counts, term.open, (!is_count).into()]),
            ]);
            values.push((counts, if is_count { Shape::Constant(Number::ONE) } else { term.shape }));
            self.check_limits()?;
        }
        let addends = (!reach.overflows.is_empty()).then(|| self.further_addends(each, &values)).flatten();
        for &(overflow, _) in &reach.overflows {
            match addends.clone().and_then(|addends| self.slack_for(addends, overflow, &Number::ZERO)) {
                Some(slack) => slacks.push(slack),
                None => open.push(overflow),
            }
        }
        let (fault, open) = (self.builder.any(faults), self.builder.any(open));
        self.wait_for_only(before, open);
        Ok(self.aggregated(each.aggregate, (values, slacks), fault, open))
    }

    /// The grid, the least and the greatest of what a slot past the instantiated ones can add. The instantiated ones tell,
    /// if the formula reads nothing but declared ranges, and so has the same shape in each slot.
    fn further_addends(&mut self, each: &Comprehension, values: &[(Bit, Shape)]) -> Option<(Number, Number, Number)> {
        let mut is_alike = self.nonlinear_depth == 0;
        if each.aggregate == Aggregate::Count {
            return is_alike.then_some((Number::ONE, Number::ONE, Number::ONE));
        }
        each.value.for_each_path(&mut |path| {
            is_alike &= matches!(path.start, Start::This | Start::Root | Start::Bound { offset: 0, .. })
                && path.steps.iter().all(|step| !self.ground.recursive[step.feature.index()])
                && (path.attribute.is_some() || !path.kind(self.model).is_some_and(|kind| kind.may_be_open()));
        });
        let (_, shape) = values.last().filter(|_| is_alike && each.aggregate == Aggregate::Sum)?;
        let (form, interval) = (self.builder.linear(shape)?, self.builder.interval(shape));
        let step = form.terms.iter().fold(form.constant.abs(), |step, (_, weight)| step.gcd(weight));
        Some((step, interval.low?, interval.high?))
    }
}
