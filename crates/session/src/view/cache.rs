//! What one configuration keeps from click to click: its valid domains, and the field states that were read from them.

use std::rc::Rc;

use coomkit_engine::{Assumption, AssumptionGroup, FindSymmetries, Question, ValidDomains, limits};
use coomkit_ground::SlotId;
use coomkit_model::Address;
use smallvec::smallvec;

use super::reading::DomainReader;
use crate::decision::ResolvedDecision;
use crate::halt::Halt;
use crate::solve::{Reasoner, SpaceSolution};
use crate::space::Space;
use crate::state::{FieldState, FieldStates};

/// The problem whose valid domains are meant. In a bounded model the first two are the same.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Approximation {
    /// Collections may overflow, so whatever is possible at any size is found possible.
    Relaxation,
    /// No collection overflows, so whatever is found possible is possible.
    Restriction,
    /// The defaults that apply are assumed too, which shows the values that follow from them.
    WithDefaults,
}

struct Entry {
    space: Rc<Space>,
    approximation: Approximation,
    domains: ValidDomains,
    /// The field states that were last read from `domains`. There are none if the restriction was needed too.
    states: Option<FieldStates>,
}

/// The valid domains of the last few spaces, with the witnesses that the next click starts from.
#[derive(Default)]
pub struct DomainCache {
    /// The most recently used comes last.
    entries: Vec<Entry>,
    /// A number whose bounds are worth more work than a view gives them.
    pub focus: Option<Address>,
}

impl DomainCache {
    const KEPT: usize = 6;

    pub(super) fn update(
        &mut self,
        reasoner: Reasoner<'_>,
        found: &SpaceSolution,
        approximation: Approximation,
        groups: &[AssumptionGroup],
    ) -> Result<(), Halt> {
        self.update_with(reasoner, found, approximation, (groups, &|| &[]))
    }

    /// As [`Self::update`], with the parts that the assumptions leave interchangeable.
    pub(super) fn update_with<'q>(
        &mut self,
        reasoner: Reasoner<'q>,
        found: &SpaceSolution,
        approximation: Approximation,
        (groups, symmetries): (&[AssumptionGroup], FindSymmetries<'q>),
    ) -> Result<(), Halt> {
        let mut entry = match self
            .entries
            .iter()
            .position(|old| Rc::ptr_eq(&old.space, &found.space) && old.approximation == approximation)
        {
            Some(at) => self.entries.remove(at),
            None => Entry { space: found.space.clone(), approximation, domains: ValidDomains::default(), states: None },
        };
        let budget = reasoner.budget().at_most(if found.space.no_overflow.is_empty() {
            u64::MAX
        } else {
            limits::DOMAIN_UNBOUNDED
        });
        let focused = self
            .focus
            .as_ref()
            .filter(|_| approximation != Approximation::WithDefaults)
            .and_then(|at| found.space.ground.find(reasoner.typed(), at));
        let focus = focused.and_then(|slot| found.space.slots[slot.index()].value);
        entry.domains.update(
            &mut *found.space.engine(reasoner.clock)?,
            groups,
            &found.solution,
            // In the restriction, the bounds of counts are proven fully. An unproven one would look like a lack of slots, and
            // make the collections grow.
            Question { budget, symmetries, focus, insists_on_counts: approximation == Approximation::Restriction },
        );
        self.entries.drain(..self.entries.len().saturating_sub(Self::KEPT));
        self.entries.push(entry);
        Ok(())
    }

    /// The place of an entry that has just been updated.
    fn place(&self, space: &Space, approximation: Approximation) -> usize {
        let place = self
            .entries
            .iter()
            .rposition(|entry| std::ptr::eq(&*entry.space, space) && entry.approximation == approximation);
        place.unwrap_or_else(|| unreachable!("valid domains are updated before they are read"))
    }

    pub(super) fn get(&self, space: &Space, approximation: Approximation) -> &ValidDomains {
        &self.entries[self.place(space, approximation)].domains
    }

    /// The states by the relaxation and, where collections may overflow, the restriction.
    pub(super) fn states(&mut self, model: &coomkit_model::Model, space: &Space, may_overflow: bool) -> FieldStates {
        let relaxed = self.place(space, Approximation::Relaxation);
        let (revised, known) = (self.entries[relaxed].domains.take_revised(), self.entries[relaxed].states.take());
        let restriction = may_overflow.then(|| self.get(space, Approximation::Restriction));
        let reader = DomainReader { model, space, domains: &self.entries[relaxed].domains, restriction };
        let read = |slot: SlotId| FieldState::of(reader.domain(slot));
        let states = match known.filter(|_| !may_overflow) {
            Some(mut states) => {
                space.slots_reading(&revised).for_each(|slot| states[slot] = read(slot));
                states
            }
            None => FieldStates::new(space.slots.len(), &read),
        };
        self.entries[relaxed].states = (!may_overflow).then(|| states.clone());
        states
    }
}

/// An assumption that is no decision on a subject, and so has no alternatives.
pub(super) fn group_without_subject(assumption: Assumption) -> AssumptionGroup {
    AssumptionGroup { assumptions: smallvec![assumption], decides: None }
}

impl Reasoner<'_> {
    pub(super) fn assumption_groups(self, space: &Space, decisions: &[Rc<ResolvedDecision>]) -> Vec<AssumptionGroup> {
        decisions.iter().map(|decision| space.assumption_group(self.typed(), decision)).collect()
    }
}
