//! Picks the plainest of the solutions that honour the decisions and the defaults.

use std::rc::Rc;

use coomkit_engine::{Answer, Assumption, limits};
use coomkit_ground::Atom;

use super::defaults::Defaulted;
use super::reasoner::{Reasoner, SpaceSolution};
use crate::decision::ResolvedDecision;
use crate::halt::Halt;
use crate::space::Space;

/// A solution, and the assumptions that it was chosen under: the decisions' and the defaults', without those against overflows.
pub(super) struct Candidate {
    pub(super) found: SpaceSolution,
    pub(super) assumptions: Vec<Assumption>,
}

impl Reasoner<'_> {
    pub(super) fn assumptions_with(
        self,
        space: &Space,
        decisions: &[Rc<ResolvedDecision>],
        defaults: &[usize],
    ) -> Vec<Assumption> {
        let mut assumptions = space.assumptions(self.typed(), decisions);
        assumptions.extend(defaults.iter().map(|&at| Assumption::Holds(space.ground.defaults[at].holds)));
        assumptions
    }

    /// Adds the defaults whose conditions depend on what is still open, and takes the plainest solution.
    pub(super) fn plainest(
        self,
        Defaulted { found, taken }: Defaulted,
        decisions: &[Rc<ResolvedDecision>],
    ) -> Result<Candidate, Halt> {
        let SpaceSolution { space, mut solution } = found;
        let mut assumptions = space.restricted(&self.assumptions_with(&space, decisions, &taken));
        let budget = self.budget().at_most(limits::COMPLETION);
        let mut engine = space.engine(self.clock)?;
        for (at, default) in space.ground.defaults.iter().enumerate() {
            let stays_open = space.ground.reading(default.target).is_some_and(|reading| reading.is_open != Atom::FALSE);
            if let Some(honoured) = default.honoured.filter(|_| taken.binary_search(&at).is_err() && !stays_open) {
                assumptions.push(Assumption::Holds(honoured));
                match engine.extend(&solution, &assumptions, 1, budget) {
                    Answer::Solved(honouring) => solution = honouring,
                    _ => drop(assumptions.pop()),
                }
            }
        }
        if let Answer::Solved(plain) = engine.solve_plainly(&assumptions, &[], budget) {
            solution = plain;
        } else if !engine.passes(&solution) {
            return Err(self.gave_up());
        }
        drop(engine);
        Ok(Candidate {
            assumptions: assumptions.split_off(space.no_overflow.len()),
            found: SpaceSolution { space, solution },
        })
    }
}
