//! Counts of the work that has been done, which unlike times are the same on every machine.

use std::cell::RefCell;
use std::rc::Rc;

use serde::Serialize;

/// How much work a model has taken so far. Every count only grows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
#[deny(missing_docs)]
pub struct Statistics {
    /// How often the model, or a variant of it, was instantiated.
    pub groundings: u64,
    /// Independent components that were encoded as clauses.
    pub encodings: u64,
    /// Searches for one solution under assumptions.
    pub searches: u64,
    /// Branching decisions of those searches, assumptions included.
    pub decisions: u64,
    /// Dead ends of those searches, from each of which a clause is learned.
    pub conflicts: u64,
    /// Literals and bounds that were put on the trail.
    pub propagations: u64,
    /// How often a search started again from its assumptions.
    pub restarts: u64,
    /// Clauses that were learned.
    pub learned_clauses: u64,
    /// Learned clauses that were dropped again.
    pub deleted_clauses: u64,
    /// Literals that were made for bounds in learned clauses.
    pub bound_literals: u64,
    /// How often a solver was copied without those.
    pub compactions: u64,
    /// Permutations of the literals that were found to map solutions to solutions.
    pub symmetries: u64,
    /// Sums of inequalities that stopped bounds from creeping.
    pub cuts: u64,
    /// Searches that were handed to the SAT solver's own search, whose work is not counted here.
    pub handovers: u64,
    /// Independent components that were compiled into circuits, for branch and bound.
    pub circuits: u64,
    /// Questions that were put to branch and bound.
    pub probes: u64,
    /// Its branching decisions.
    pub branches: u64,
    /// How often it dropped dominated values from a domain.
    pub dominated: u64,
    /// Integer programs that it built as relaxations.
    pub relaxations: u64,
    /// Pivots of the simplex method on those.
    pub pivots: u64,
    /// Solutions that were found by changing one value of another.
    pub rotations: u64,
    /// Values and bounds that were taken over from an interchangeable part.
    pub transfers: u64,
    /// Questions that branch and bound passed on to the clause-learning search.
    pub fallbacks: u64,
    /// How often the counter started, or went on with a count.
    pub counting_runs: u64,
    /// The work of branch and bound, and an estimate of that of grounding, in steps of about five nanoseconds.
    pub steps: u64,
}

/// The statistics that several engines add to. A clone adds to the same ones.
#[derive(Clone, Default)]
pub struct Meter(Rc<RefCell<Statistics>>);

impl Meter {
    /// Adds to some counts, as in `meter.record(|counts| counts.restarts += 1)`.
    pub fn record(&self, add: impl FnOnce(&mut Statistics)) {
        add(&mut self.0.borrow_mut());
    }

    pub fn read(&self) -> Statistics {
        *self.0.borrow()
    }
}
