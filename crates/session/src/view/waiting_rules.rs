//! Marks the fields as inexact that a rule which waits for an open value may have a say in.

use std::rc::Rc;

use coomkit_engine::{Answer, Assumption, ValidDomains, limits};
use coomkit_ground::{SlotId, Wait};
use rustc_hash::FxHashSet;

use crate::data::Presence;
use crate::decision::ResolvedDecision;
use crate::halt::Halt;
use crate::solve::{Reasoner, SpaceSolution};
use crate::state::FieldStates;

/// Of so many rules it is asked whether they can wait under the decisions. The others are taken to.
const MOST_QUESTIONS: usize = 50;

fn read_by(waits: &[&Wait]) -> Vec<SlotId> {
    waits.iter().flat_map(|wait| wait.slots.iter().copied()).collect()
}

impl Reasoner<'_> {
    /// A waiting rule may yet rule out what is offered, in any slot that it is connected with.
    pub(super) fn doubt_waiting(
        self,
        decisions: &[Rc<ResolvedDecision>],
        (SpaceSolution { space, solution }, domains): (&SpaceSolution, &ValidDomains),
        states: &mut FieldStates,
    ) -> Result<(), Halt> {
        let may_be_open = |slot: &SlotId| domains.valid_domain(space.slots[slot.index()].is_open).values.contains(&1);
        let near_open = Vec::from_iter(space.ground.waits.iter().filter(|wait| wait.slots.iter().any(may_be_open)));
        if near_open.is_empty() {
            return Ok(());
        }
        let (assumptions, mut engine) = (space.assumptions(self.typed(), decisions), space.engine(self.clock)?);
        let (mut waits, mut questions) = (near_open.clone(), 0..MOST_QUESTIONS);
        waits.retain(|wait| {
            let Some(flag) = wait.flag.filter(|_| wait.derives.is_empty()) else { return true };
            engine.value(solution, flag) == 1 || questions.next().is_none() || {
                let waiting = [&assumptions[..], &[Assumption::Is(flag, 1)]].concat();
                !matches!(
                    engine.extend(solution, &waiting, 1, self.budget().at_most(limits::WITNESS)),
                    Answer::Refuted(_)
                )
            }
        });
        let (clusters, waiting) = (|slot| space.clusters(&engine, slot), read_by(&waits));
        let doubted: FxHashSet<u32> = waiting.iter().flat_map(|&slot| clusters(slot)).collect();
        // A rule that does not wait now may do so once a decision is switched.
        let doubted_on_switch: FxHashSet<u32> = read_by(&near_open).into_iter().flat_map(clusters).collect();
        for (slot, state) in states.iter_mut() {
            let domain = &mut state.domain;
            let can_switch = domain.options.len() > 1 || domain.bounds.low != domain.bounds.high;
            let doubts = match domain.fixed {
                Some(_) if can_switch => &doubted_on_switch,
                None if domain.presence != Presence::Excluded => &doubted,
                _ => continue,
            };
            domain.is_exact &= !clusters(slot).any(|cluster| doubts.contains(&cluster));
        }
        waiting.iter().filter(|slot| may_be_open(slot)).for_each(|&slot| states[slot].domain.is_exact = false);
        Ok(())
    }
}
