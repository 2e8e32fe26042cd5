//! The decisions of the search by activity, which takes over where a dive has stalled.
//!
//! Two refinements serve problems of clauses alone. With integers they cost more than they gain.

use super::{Literal, LiteralSet, Predicate, Solver};

/// Probing so many literals takes about as long as one conflict.
const PROBES_PER_CONFLICT: usize = 8;

/// What one search remembers between its decisions.
#[derive(Default)]
pub(super) struct Phases {
    /// The literals of the longest assignment without a conflict since the last restart. Deciding by those, rather than
    /// by the latest values, shortens the long tail of satisfiable problems (Biere and Fleury, "Chasing target phases").
    target: Option<LiteralSet>,
    longest: usize,
    /// The variables that are yet to be probed.
    unprobed: std::ops::Range<usize>,
}

impl Phases {
    pub(super) fn aim_at(&mut self, target: Option<LiteralSet>) {
        self.target = target;
    }

    pub(super) fn is_probing(&self) -> bool {
        !self.unprobed.is_empty()
    }

    pub(super) fn restart(&mut self) {
        self.longest = 0;
    }
}

impl Solver {
    /// Takes note of the conflict that has just been met, which is the search's `conflicts`-th.
    pub(super) fn note_conflict(&self, phases: &mut Phases, conflicts: u64) {
        if !self.is_clausal() {
            return;
        }
        let length = self.sat.assigned_below(self.level());
        if length > phases.longest {
            phases.longest = length;
            let target = phases.target.get_or_insert_with(|| LiteralSet::new(self.variables()));
            self.sat
                .trail(0)
                .take(length)
                .filter(|at| at.variable() < self.variables())
                .for_each(|at| target.assign(at));
        }
        if conflicts == self.thresholds.probing.saturating_add((self.variables() / PROBES_PER_CONFLICT) as u64) {
            phases.unprobed = 1..self.variables();
        }
    }

    /// Once in a long search, each variable is tried alone on top of the assumptions (failed literal probing). Activity
    /// can overlook for a long time that all values of some field fail at once.
    pub(super) fn next_probe(&self, phases: &mut Phases) -> Option<Predicate> {
        let mut literals = phases.unprobed.by_ref().map(|variable| Literal::new(variable, true));
        literals.find(|&literal| self.sat.value(literal).is_none()).map(Predicate::Literal)
    }

    pub(super) fn most_active(&mut self, phases: &Phases) -> Option<Predicate> {
        while self.has_open_literals() {
            let literal = self.sat.most_active();
            if !self.is_placeholder(literal) {
                let target = phases.target.as_ref().filter(|_| literal.variable() < self.variables());
                return Some(
                    if target.is_some_and(|target| target.contains(!literal)) { !literal } else { literal }.into(),
                );
            }
        }
        None
    }
}
