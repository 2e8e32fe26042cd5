//! Frees what learning has left behind, so that a click is no slower for the clicks before it.
//!
//! Learned clauses need literals for bounds. Each time a bound moves, it assigns all such literals that it passes, so
//! they tax every later search. The clause database can drop neither variables nor the slots of deleted clauses, so it
//! is copied without them. What has been learned about the problem's own literals, and the bounds at the root, stay.

use super::trail::{Cause, Trail};
use super::{Predicate, Solver};

/// Copying so many clauses takes about as long as the conflict that has made one literal.
const CLAUSES_PER_LITERAL: usize = 32;

/// A deleted clause costs about so many times less than a literal.
const DELETED_PER_LITERAL: usize = 16;

impl Solver {
    /// Compacts the solver, unless that would cost more than the learning did. To be called between two sets of
    /// questions that have little to do with each other.
    pub(crate) fn compact(&mut self) {
        self.compact_beyond(self.thresholds.idle_literals);
    }

    /// The same for when the next question is like the last, and so profits from what was learned.
    pub(super) fn compact_if_overgrown(&mut self) {
        self.compact_beyond(self.thresholds.busy_literals);
    }

    fn compact_beyond(&mut self, allowance: usize) {
        let waste = self.trail.learned_variables(self.variables()) + self.deleted / DELETED_PER_LITERAL;
        if waste <= allowance + self.clauses.ends.len() / CLAUSES_PER_LITERAL {
            return;
        }
        self.backtrack(0);
        self.meter.record(|counts| counts.compactions += 1);
        let variables = self.variables();
        let units: Vec<_> = self.sat.trail(0).filter(|unit| unit.variable() < variables).collect();
        (self.sat, self.learned) = self.sat.restricted(variables - 1);
        (self.trail, self.deleted) = (Trail::new(variables), 0);
        self.channels.restrict(variables);
        for unit in units {
            debug_assert_eq!(self.truth(Predicate::Literal(unit)), None);
            self.assert(unit, Cause::Given, 0);
        }
    }
}
