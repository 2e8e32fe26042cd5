//! Intervals for formulas, before the numbers without a range have variables.

use coomkit_model::{Aggregate, Dialect, Formula, Number, Path, Sign};

use super::formula::Term;
use super::{Grounder, Scope, State};
use crate::build::{Bit, Shape};
use crate::{Interval, SlotId};

impl Grounder<'_> {
    pub(super) fn slot_estimate(&mut self, path: &Path, slot: SlotId) -> Interval {
        if matches!(self.nodes[slot.index()].state, State::Pending) {
            if self.derivations.times_read_as_zero && self.is_time(slot) {
                return Interval::point(Number::ZERO);
            }
            return self.derivations.bounds.get(&slot).cloned().unwrap_or_default();
        }
        let interval = self.read_through(path, slot).map_or(Interval::ALL, |term| self.builder.interval(&term.shape));
        // A variable is 0 where its slot is absent, which is no value of the slot.
        self.declared_range(slot).and_then(|(range, _)| interval.intersect(&range)).unwrap_or(interval)
    }

    /// What an aggregate ranges over: where each is sure to exist, and its interval.
    pub(super) fn addends_of(&mut self, arguments: &[Formula], scope: &Scope) -> Vec<(Bit, Interval)> {
        let mut addends = Vec::new();
        for argument in arguments {
            let Formula::Path(path) = argument else {
                addends.push((matches!(argument, Formula::Constant(_)).into(), self.estimate(argument, scope)));
                continue;
            };
            let reach = self.reach(path, scope);
            addends.extend(reach.slots.iter().map(|&(slot, exists)| (exists, self.slot_estimate(path, slot))));
            addends.extend(reach.overflows.iter().map(|_| (Bit::FALSE, Interval::ALL)));
        }
        addends
    }

    /// Holds every value that a formula can have.
    pub(super) fn estimate(&mut self, formula: &Formula, scope: &Scope) -> Interval {
        let interval = self.enclosure(formula, scope);
        let is_finite = interval.low.is_some() && interval.high.is_some();
        let is_operation = matches!(formula, Formula::Product(..) | Formula::Call(..));
        if is_finite
            || !is_operation
            || self.reads_unranged(formula)
            || self.reads_time(formula)
            || formula.plural_paths(self.model) > 0
        {
            return interval;
        }
        // A divisor's interval may hold 0 although its few values do not; their table tells.
        match self.term(formula, scope) {
            Ok(Term { shape: shape @ (Shape::Constant(_) | Shape::Mapped(..)), open: Bit::FALSE, .. }) => {
                self.builder.interval(&shape)
            }
            _ => interval,
        }
    }

    fn enclosure(&mut self, formula: &Formula, scope: &Scope) -> Interval {
        let image = |function, arguments: &[Interval]| Interval::image(function, arguments).values.unwrap_or_default();
        let hull = |addends: Vec<(Bit, Interval)>| addends.into_iter().map(|(_, at)| at).reduce(|a, b| a.hull(&b));
        match formula {
            Formula::Constant(value) => Interval::point(self.encode(value)),
            Formula::Name(..) | Formula::Text(_) => Interval::ALL,
            Formula::If(choice) => self.estimate(&choice.1[0], scope).hull(&self.estimate(&choice.1[1], scope)),
            Formula::Grid(grid, _) => {
                let numbers = || grid.cells.iter().flatten().cloned();
                Interval { low: numbers().min(), high: numbers().max() }
            }
            Formula::Comprehension(each) => {
                let (scopes, reach) = self.bind(&each.path, scope);
                let is_count = each.aggregate == Aggregate::Count;
                let mut addend =
                    |inner| if is_count { Interval::point(Number::ONE) } else { self.estimate(&each.value, inner) };
                let further = Interval { low: is_count.then_some(Number::ZERO), high: None };
                let addends = scopes.iter().map(&mut addend).chain(reach.overflows.iter().map(|_| further.clone()));
                let addends = Vec::from_iter(addends.map(|interval| (Bit::FALSE, interval)));
                match each.aggregate {
                    Aggregate::Count | Aggregate::Sum => total(addends.into_iter().map(or_zero)),
                    _ => hull(addends).unwrap_or_default(),
                }
            }
            Formula::Path(_) => hull(self.addends_of(std::slice::from_ref(formula), scope)).unwrap_or_default(),
            Formula::Sum(terms) => total(terms.iter().map(|(sign, term)| self.signed_estimate(*sign, term, scope))),
            Formula::Product(first, rest) => {
                let first = self.estimate(first, scope);
                rest.iter()
                    .fold(first, |left, (function, right)| image(*function, &[left, self.estimate(right, scope)]))
            }
            Formula::Call(function, arguments) => {
                image(*function, &arguments.iter().map(|argument| self.estimate(argument, scope)).collect::<Vec<_>>())
            }
            Formula::Aggregate(Aggregate::Count | Aggregate::Selected, arguments) => {
                let addends = self.addends_of(arguments, scope);
                let overflows = arguments.iter().any(|argument| match argument {
                    Formula::Path(path) => !self.reach(path, scope).overflows.is_empty(),
                    _ => false,
                });
                Interval { low: Some(Number::ZERO), high: (!overflows).then(|| (addends.len() as i64).into()) }
            }
            Formula::Aggregate(Aggregate::Length, _) => Interval { low: Some(Number::ZERO), high: None },
            Formula::Aggregate(Aggregate::Sum, arguments) => {
                total(self.addends_of(arguments, scope).into_iter().map(or_zero))
            }
            Formula::Aggregate(_, arguments) => hull(self.addends_of(arguments, scope)).unwrap_or_default(),
        }
    }

    /// In the suite dialect a term may be absent and count as 0.
    pub(super) fn signed_estimate(&mut self, sign: Sign, term: &Formula, scope: &Scope) -> Interval {
        let mut interval = self.estimate(term, scope);
        if self.model.dialect == Dialect::Suite && self.may_be_absent(term, scope) {
            interval = interval.hull(&Interval::point(Number::ZERO));
        }
        if sign == Sign::Minus { interval.negated() } else { interval }
    }

    pub(super) fn may_be_absent(&mut self, formula: &Formula, scope: &Scope) -> bool {
        match formula {
            Formula::Path(path) => !matches!(self.reach(path, scope).slots[..], [(_, Bit::TRUE)]),
            Formula::Aggregate(aggregate, _) => {
                !matches!(aggregate, Aggregate::Count | Aggregate::Selected | Aggregate::Sum)
            }
            Formula::Comprehension(each) => !matches!(each.aggregate, Aggregate::Count | Aggregate::Sum),
            _ => formula.operands().any(|operand| self.may_be_absent(operand, scope)),
        }
    }
}

pub(super) fn or_zero((exists, interval): (Bit, Interval)) -> Interval {
    if exists == Bit::TRUE { interval } else { interval.hull(&Interval::point(Number::ZERO)) }
}

fn total(terms: impl Iterator<Item = Interval>) -> Interval {
    terms.fold(Interval::point(Number::ZERO), |sum, term| sum.plus(&term))
}
