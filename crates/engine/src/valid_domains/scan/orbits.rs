//! Passes what is known of one target on to those that a symmetry maps it to.

use super::{Scan, Targets};
use crate::search::{Literal, Predicate, Solver};
use crate::{Budget, limits};

impl Scan {
    pub(super) fn is_unsettled(&self, target: Predicate) -> bool {
        matches!(target, Predicate::Literal(literal) if self.open.contains(literal) && !self.refuted.contains(literal))
    }

    pub(super) fn transfer(&mut self, orbits: &[Vec<Literal>]) {
        for orbit in orbits {
            if orbit.iter().any(|&literal| self.refuted.contains(literal)) {
                orbit.iter().for_each(|&literal| self.refuted.insert(literal));
            } else if orbit.iter().any(|&literal| !self.open.contains(literal)) {
                orbit.iter().for_each(|&literal| self.open.remove(literal));
            }
        }
    }

    /// Gives each target a few conflicts. Of an orbit, often one member is a small repair away from the latest witness,
    /// while each of the others would take a whole search.
    pub(super) fn search_nearby(
        &mut self,
        (targets, solver): (&Targets, &mut Solver),
        assumptions: &mut Vec<Predicate>,
        (pending, orbits): (&[Predicate], &[Vec<Literal>]),
        budget: Budget<'_>,
    ) {
        let budget = budget.at_most(limits::DOMAIN_NEARBY);
        for &target in pending {
            let is_due = self.is_unsettled(target) && !budget.clock.step();
            if is_due && self.probe((targets, solver), assumptions, (&[target], &[]), budget) == Some(true) {
                self.transfer(orbits);
            }
        }
    }
}
