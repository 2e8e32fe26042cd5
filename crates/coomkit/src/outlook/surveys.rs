//! What one configuration keeps from click to click: its surveys, and the states that were read from them.

use std::rc::Rc;

use coomkit_engine::{FindSymmetries, Premise, Question, Survey, limits};
use coomkit_ground::SlotId;
use coomkit_model::Address;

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

#[derive(Default)]
pub(crate) struct Surveys {
    /// The most recently used comes last.
    entries: Vec<Entry>,
    /// A number whose bounds are worth more work than a view gives them.
    pub(crate) focus: Option<Address>,
}

impl Surveys {
    const KEPT: usize = 6;

    pub(super) fn update(
        &mut self,
        inquiry: Inquiry<'_>,
        found: &Found,
        lane: Lane,
        premises: &[Premise],
    ) -> Result<(), Halt> {
        self.update_with(inquiry, found, lane, (premises, &|| &[]))
    }

    /// As [`Self::update`], with the parts that the premises leave interchangeable.
    pub(super) fn update_with<'q>(
        &mut self,
        inquiry: Inquiry<'q>,
        found: &Found,
        lane: Lane,
        (premises, symmetries): (&[Premise], FindSymmetries<'q>),
    ) -> Result<(), Halt> {
        let mut entry =
            match self.entries.iter().position(|old| Rc::ptr_eq(&old.space, &found.space) && old.lane == lane) {
                Some(at) => self.entries.remove(at),
                None => Entry { space: found.space.clone(), lane, survey: Survey::default(), states: None },
            };
        let budget =
            inquiry.budget().at_most(if found.space.closure.is_empty() { u64::MAX } else { limits::DOMAIN_UNBOUNDED });
        let focused = self
            .focus
            .as_ref()
            .filter(|_| lane != Lane::Defaulted)
            .and_then(|at| found.space.ground.find(inquiry.typed(), at));
        let focus = focused.and_then(|slot| found.space.slots[slot.index()].value);
        entry.survey.update(
            &mut *found.space.engine(inquiry.clock)?,
            premises,
            &found.solution,
            // A count without a witness would make the view grow the collections in vain.
            Question { budget, symmetries, focus, insists_on_counts: lane == Lane::Closed },
        );
        self.entries.drain(..self.entries.len().saturating_sub(Self::KEPT));
        self.entries.push(entry);
        Ok(())
    }

    /// Of one that has just been updated.
    fn place(&self, space: &Space, lane: Lane) -> usize {
        let place = self.entries.iter().rposition(|entry| std::ptr::eq(&*entry.space, space) && entry.lane == lane);
        place.unwrap_or_else(|| unreachable!("a survey is updated before it is read"))
    }

    pub(super) fn get(&self, space: &Space, lane: Lane) -> &Survey {
        &self.entries[self.place(space, lane)].survey
    }

    /// The states by the open survey and, where collections may overflow, the closed one.
    pub(super) fn states(&mut self, model: &coomkit_model::Model, space: &Space, may_overflow: bool) -> States {
        let open = self.place(space, Lane::Open);
        let (revised, known) = (self.entries[open].survey.take_revised(), self.entries[open].states.take());
        let closed = may_overflow.then(|| self.get(space, Lane::Closed));
        let appraiser = Appraiser { model, space, survey: &self.entries[open].survey, closed };
        let read = |slot: SlotId| State::of(appraiser.prospect(slot));
        let states = match known.filter(|_| !may_overflow) {
            Some(mut states) => {
                space.slots_reading(&revised).for_each(|slot| states[slot] = read(slot));
                states
            }
            None => States::new(space.slots.len(), &read),
        };
        self.entries[open].states = (!may_overflow).then(|| states.clone());
        states
    }
}
