//! Keeps a suite rule with several plural paths from being instantiated for every combination of their slots.
//!
//! Each occurrence ranges on its own, so only the set of values that its slots hold matters.

use std::collections::BTreeSet;

use coomkit_model::{Comparison, Condition, Formula, Function, Number};

use super::Grounder;
use super::formula::{Cases, Term};
use crate::build::{Bit, Shape};

/// How the slots of a plural path may be summed up.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Factoring {
    None,
    /// A case for each value that some slot holds, if those are fewer than the slots.
    ByValue,
    /// Or else the least and the greatest value. That suffices to find a combination in a given order, or an unequal
    /// one, where the formulas are linear in each occurrence.
    ByExtremes,
}

/// Whether it applies nothing but `+`, `-`, `*` and aggregates, and so never faults.
pub(super) fn is_multilinear(formula: &Formula) -> bool {
    match formula {
        Formula::Call(..) | Formula::If(_) | Formula::Comprehension(_) | Formula::Grid(..) | Formula::Text(_) => false,
        Formula::Product(_, rest) if rest.iter().any(|(function, _)| *function == Function::Divide) => false,
        _ => formula.operands().all(is_multilinear),
    }
}

pub(super) fn is_multilinear_throughout(condition: &Condition) -> bool {
    let mut is_so = true;
    condition.for_each_formula(&mut |formula| is_so &= is_multilinear(formula));
    is_so
}

impl Grounder<'_> {
    pub(super) fn factor(&mut self, cases: Cases, factoring: Factoring) -> Cases {
        if factoring == Factoring::None || cases.iter().any(|(_, term)| term.open != Bit::FALSE) {
            return cases;
        }
        let enough = if factoring == Factoring::ByExtremes { 8 } else { usize::MAX };
        if let Some(values) = self.distinct_values(&cases, cases.len().min(enough)) {
            let by_value = values.into_iter().map(|value| {
                let value = Shape::Constant(value);
                let holders: Vec<_> = cases
                    .iter()
                    .map(|(exists, term)| {
                        let is = self.builder.test(Comparison::Equal, &term.shape, &value);
                        self.builder.and(*exists, is)
                    })
                    .collect();
                (self.builder.any(holders), Term::of(value))
            });
            return by_value.collect();
        }
        if factoring != Factoring::ByExtremes || cases.len() <= 2 {
            return cases;
        }
        let values: Vec<_> = cases.into_iter().map(|(exists, term)| (exists, term.shape)).collect();
        let exists = self.builder.any(values.iter().map(|&(exists, _)| exists));
        [false, true].into_iter().map(|greatest| (exists, Term::of(self.extreme(&values, greatest)))).collect()
    }

    /// All values that the cases can have, and perhaps more, if they are at most so many.
    fn distinct_values(&mut self, cases: &Cases, most: usize) -> Option<Vec<Number>> {
        let mut values = BTreeSet::new();
        for (_, term) in cases {
            match &term.shape {
                Shape::Constant(number) => values.extend([number.clone()]),
                Shape::Mapped(variable, numbers) => {
                    values.extend(self.builder.reached(*variable, numbers).iter().cloned())
                }
                Shape::Linear(form) => {
                    let (interval, step) = (self.builder.interval(&term.shape), form.step());
                    let points = std::iter::successors(interval.low.clone(), |point| Some(point + &step));
                    values.extend(points.take_while(|point| interval.contains(point)).take(most + 1));
                }
                Shape::Expression(_) => return None,
            }
            if values.len() > most {
                return None;
            }
        }
        Some(values.into_iter().collect())
    }
}
