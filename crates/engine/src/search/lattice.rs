//! Finds the integers that only take every `n`-th value, such as a total of prices that all end in 0.
//!
//! Bounds alone would need exponential search to refute a total in between. Rounding each bound to its integer's
//! lattice refutes it at once.

use num_integer::Integer as _;

use super::Solver;
use super::integer::{Bound, Integer, Reason, View};

/// A step travels up or down one level of a sum with each pass, or more.
const MOST_PASSES: usize = 12;

/// The values that leave `residue` when divided by `step`.
#[derive(Clone, Copy)]
pub(super) struct Lattice {
    pub(super) step: i64,
    pub(super) residue: i64,
}

impl Lattice {
    pub(super) const EVERY: Self = Self { step: 1, residue: 0 };
}

impl Solver {
    /// The strongest bound that is equivalent to one.
    pub(super) fn rounded(&self, Bound { view, value }: Bound) -> Bound {
        match self.lattices[view.integer().index()] {
            Lattice { step: 1, .. } => view.at_least(value),
            Lattice { step, residue } => view.at_least(value + (view.signed(residue) - value).rem_euclid(step)),
        }
    }

    /// The weakest one.
    pub(super) fn loosened(&self, bound: Bound) -> Bound {
        bound.view.at_least(self.rounded(bound).value - self.lattices[bound.view.integer().index()].step + 1)
    }

    /// At the root, after propagation.
    pub(super) fn find_lattices(&mut self) {
        let propagators = self.propagators.clone();
        let inequalities = propagators.iter().filter_map(|propagator| propagator.inequality());
        let mut equations: Vec<_> = inequalities.filter(|at| at.is_equation).map(|at| (&at.terms, at.limit)).collect();
        for _ in 0..MOST_PASSES {
            if !equations.iter().fold(false, |has_found, (terms, limit)| self.refine(terms, *limit) | has_found) {
                break;
            }
            equations.reverse();
        }
        for view in (0..self.lattices.len()).flat_map(|at| Integer::new(at).views()) {
            self.is_unsatisfiable |=
                self.tighten(self.rounded(self.bounds.current(view)), Reason::Decision(0)).is_err();
        }
    }

    /// Solves `sum(weight * view) = total` for each term of weight 1. Returns whether one got a wider step.
    fn refine(&mut self, terms: &[(i64, View)], total: i64) -> bool {
        let mut has_found = false;
        for &(_, view) in terms.iter().filter(|(weight, _)| *weight == 1) {
            let (mut step, mut residue) = (0, total);
            for &(weight, other) in terms.iter().filter(|(_, other)| *other != view) {
                let (lattice, low) = (self.lattices[other.integer().index()], self.bounds.low(other));
                let point = self.rounded(other.at_least(low)).value.min(self.bounds.high(other));
                let is_fixed = self.bounds.high(other) - point < lattice.step;
                step = if is_fixed { step } else { step.gcd(&(weight * lattice.step)) };
                residue -= weight * point;
            }
            let own = &mut self.lattices[view.integer().index()];
            if step > own.step && step % own.step == 0 {
                *own = Lattice { step, residue: view.signed(residue).rem_euclid(step) };
                has_found = true;
            }
        }
        has_found
    }
}
