//! What one configuration keeps from click to click: its surveys, and the states that were read from them.

use std::rc::Rc;

use coomkit_engine::{Premise, Survey, limits};
use coomkit_ground::SlotId;

use super::appraisal::Appraiser;
use super::{State, States};
use crate::error::Halt;
use crate::solve::{Found, Inquiry};
use crate::space::Space;

/// The question that a survey answers, again and again as decisions change.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Lane {
    /// Overflows allowed: whatever is possible at any size is found possible.
    Open,
    /// No overflows: whatever is found possible is.
    Closed,
    Defaulted,
}

struct Entry {
    space: Rc<Space>,
    lane: Lane,
    survey: Survey,
    /// As they were read last, if that was from this survey alone.
    states: Option<States>,
}

/// The most recently used comes last.
#[derive(Default)]
pub(crate) struct Surveys(Vec<Entry>);

impl Surveys {
    const KEPT: usize = 6;

    pub(super) fn update(
        &mut self,
        inquiry: Inquiry<'_>,
        found: &Found,
        lane: Lane,
        premises: &[Premise],
    ) -> Result<(), Halt> {
        let mut entry = match self.0.iter().position(|old| Rc::ptr_eq(&old.space, &found.space) && old.lane == lane) {
            Some(at) => self.0.remove(at),
            None => Entry { space: found.space.clone(), lane, survey: Survey::default(), states: None },
        };
        let budget =
            inquiry.budget().at_most(if found.space.closure.is_empty() { u64::MAX } else { limits::DOMAIN_UNBOUNDED });
        entry.survey.update(&mut *found.space.engine(inquiry.clock)?, premises, &found.solution, budget);
        self.0.drain(..self.0.len().saturating_sub(Self::KEPT));
        self.0.push(entry);
        Ok(())
    }

    /// Of one that has just been updated.
    fn place(&self, space: &Space, lane: Lane) -> usize {
        let place = self.0.iter().rposition(|entry| std::ptr::eq(&*entry.space, space) && entry.lane == lane);
        place.unwrap_or_else(|| unreachable!("a survey is updated before it is read"))
    }

    pub(super) fn get(&self, space: &Space, lane: Lane) -> &Survey {
        &self.0[self.place(space, lane)].survey
    }

    /// The states by the open survey and, where collections may overflow, the closed one.
    pub(super) fn states(&mut self, model: &coomkit_model::Model, space: &Space, may_overflow: bool) -> States {
        let open = self.place(space, Lane::Open);
        let (revised, known) = (self.0[open].survey.take_revised(), self.0[open].states.take());
        let closed = may_overflow.then(|| self.get(space, Lane::Closed));
        let appraiser = Appraiser { model, space, survey: &self.0[open].survey, closed };
        let read = |slot: SlotId| State::of(appraiser.prospect(slot));
        let states = match known.filter(|_| !may_overflow) {
            Some(mut states) => {
                space.slots_reading(&revised).for_each(|slot| states[slot] = read(slot));
                states
            }
            None => States::new(space.slots.len(), &read),
        };
        self.0[open].states = (!may_overflow).then(|| states.clone());
        states
    }
}
