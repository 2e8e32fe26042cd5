//! The assignment that the search would return if it stopped now: the trail, completed by the hint.

use super::{Bound, Bounds, Integer, Literal, Predicate, Solver, View, Watch, Witness};

/// It reads the bounds through `Deref`.
pub(crate) struct Candidate<'s> {
    pub(super) solver: &'s Solver,
    pub(super) hint: Option<&'s Witness>,
}

impl std::ops::Deref for Candidate<'_> {
    type Target = Bounds;

    fn deref(&self) -> &Bounds {
        &self.solver.bounds
    }
}

impl Candidate<'_> {
    pub(crate) fn hint(&self) -> Option<&Witness> {
        self.hint
    }

    /// The hint's value, or else 0, moved into the bounds.
    pub(crate) fn value(&self, view: View) -> i64 {
        self.hint.map_or(0, |hint| hint.value(view)).clamp(self.low(view), self.high(view))
    }

    pub(crate) fn number(&self, integer: Integer) -> i64 {
        self.value(integer.view(true))
    }

    pub(crate) fn is_open(&self, literal: Literal) -> bool {
        self.solver.sat.value(literal).is_none()
    }

    pub(crate) fn holds(&self, literal: Literal) -> bool {
        self.solver.sat.value(literal).unwrap_or_else(|| self.hint.is_some_and(|hint| hint.literals.contains(literal)))
    }

    /// The half of a variable's domain that has the candidate's value, unless the variable is fixed.
    pub(crate) fn split(&self, watch: Watch) -> Option<Predicate> {
        let (half, is_taken) = match watch {
            Watch::Value(literal) => (Predicate::from(literal), self.holds(literal)),
            Watch::Bound(view) => {
                let integer = view.integer();
                let middle = self.range(integer).0 + self.width(integer) / 2;
                (Bound::at_most(integer, middle).into(), self.number(integer) <= middle)
            }
        };
        self.solver.truth(half).is_none().then(|| if is_taken { half } else { !half })
    }
}
