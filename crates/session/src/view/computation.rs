//! Works out the state of every slot under a list of decisions.

use std::cell::LazyCell;
use std::rc::Rc;

use coomkit_engine::{Answer, Assumption, Subject, limits};
use coomkit_ground::{Atom, Extent, SlotId};
use coomkit_model::{Type, Value};

use super::cache::{Approximation, DomainCache, group_without_subject};
use super::reading::blind_domain;
use super::view_state::ViewState;
use crate::data::{Error, ErrorKind, Origin, Presence, Status};
use crate::decision::{ResolvedAction, ResolvedDecision, without};
use crate::halt::Halt;
use crate::solve::{Reasoner, SpaceSolution};
use crate::space::Space;
use crate::state::{FieldState, FieldStates};

/// A view shows one slot past the last that must exist. Collections stop growing for that at this many slots.
const MOST_SLOTS_FOR_LISTING: usize = 100_000;

impl Reasoner<'_> {
    pub fn view_state(
        self,
        decisions: &[Rc<ResolvedDecision>],
        extent: &Extent,
        cache: &mut DomainCache,
    ) -> Result<ViewState, Error> {
        let (status, limit) = match self.possible_view_state(decisions, extent, cache) {
            Ok(Some(view_state)) => return Ok(view_state),
            Ok(None) => (Status::Impossible, None),
            Err(halt) => (Status::Unknown, Some(halt.into_limit()?)),
        };
        // With no time left to ground the model again, the fields of an earlier space are shown.
        let setting = self.setting(decisions, extent);
        let space = match self.model.space(&setting, self.clock) {
            Err(halt @ Halt::Limit(_)) => self.model.latest_space(&setting.extent).ok_or(halt),
            space => space,
        };
        let space = space.map_err(Halt::into_error)?;
        let mut states = FieldStates::new(space.slots.len(), &|slot| {
            FieldState::of(blind_domain(self.typed(), &space, slot, status))
        });
        self.mark_decisions(&space, decisions, &mut states);
        let listed = self.listed(&space, &states);
        Ok(ViewState { status, limit, needs: Vec::new(), doubt: None, listed, space, states, messages: Vec::new() })
    }

    fn possible_view_state(
        self,
        decisions: &[Rc<ResolvedDecision>],
        extent: &Extent,
        cache: &mut DomainCache,
    ) -> Result<Option<ViewState>, Halt> {
        let Some(mut found) = self.find_in_shared_space(decisions, extent)? else { return Ok(None) };
        // The valid domains of a process are costly, so a recursion that ends is followed to its end first.
        while self.typed().has_process()
            && found.space.sharper_extent(self.typed()).is_some()
            && let Some(deeper) = self.find_larger(decisions, self.deeper_extent(&found, decisions)?)?
        {
            found = deeper;
        }
        found = self.find_larger(decisions, self.longer_extent(&found, decisions)?)?.unwrap_or(found);
        let (defaulted, mut states, listed) = loop {
            let defaulted = self.apply_defaults(decisions, found.clone())?;
            let extent = &defaulted.found.space.setting.extent;
            if *extent != found.space.setting.extent {
                found = self.find_in_shared_space(decisions, extent)?.ok_or_else(|| self.gave_up())?;
                continue;
            }
            let mut states = self.field_states(decisions, &found, cache)?;
            self.mark_decisions(&found.space, decisions, &mut states);
            let listed = self.listed(&found.space, &states);
            match self.find_larger(decisions, self.wanted_extent(&found.space, &states, &listed.slots))? {
                Some(larger) => found = larger,
                None => break (defaulted, states, listed),
            }
        };
        self.add_alternatives(decisions, &found.space, cache, &mut states)?;
        self.doubt_checked(&found.space, &mut states)?;
        let messages = self.add_defaults_and_display(decisions, (&found, &defaulted), cache, &mut states)?;
        let needs = self.unmet_needs(decisions, (&found, &defaulted))?;
        let doubt = if self.is_vouched_for(&found)? { None } else { self.model.unchecked_reason() };
        let limit = self.clock.is_expired().then(Halt::time).map(Halt::into_limit).transpose()?;
        let status = if limit.is_some() { Status::Unknown } else { Status::Possible };
        Ok(Some(ViewState { status, limit, needs, doubt, space: found.space, states, listed, messages }))
    }

    /// A solution in a larger extent, if one is wanted. A view does without an extent that is past the limits on size.
    fn find_larger(
        self,
        decisions: &[Rc<ResolvedDecision>],
        extent: Option<Extent>,
    ) -> Result<Option<SpaceSolution>, Halt> {
        match extent.map(|extent| self.find_in_shared_space(decisions, &extent)) {
            Some(Ok(found)) => found.ok_or_else(|| self.gave_up()).map(Some),
            Some(Err(Halt::Error(error))) if error.kind == ErrorKind::Limit => Ok(None),
            Some(Err(halt)) => Err(halt),
            None => Ok(None),
        }
    }

    /// Returns an extent with one more level wherever a recursive structure can go deeper, or `None` if none can.
    fn deeper_extent(
        self,
        SpaceSolution { space, solution }: &SpaceSolution,
        decisions: &[Rc<ResolvedDecision>],
    ) -> Result<Option<Extent>, Halt> {
        let (assumptions, mut engine) = (space.assumptions(self.typed(), decisions), space.engine(self.clock)?);
        let recursive = space.ground.groups.iter().filter(|group| space.ground.recursive[group.feature.index()]);
        let overflows: Vec<_> = recursive.map(|group| group.overflow).collect();
        Ok(space.grown(self.typed(), |overflow| {
            let beyond = [&assumptions[..], &[Assumption::Holds(overflow)]].concat();
            overflows.contains(&overflow)
                && matches!(
                    engine.extend(solution, &beyond, 1, self.budget().at_most(limits::DEEPER_LEVEL)),
                    Answer::Solved(_)
                )
        }))
    }

    /// Returns a larger extent if the last slot of a collection must exist, since the view must show one more. Growing
    /// first avoids finding the valid domains of a nearly full collection, which is slow.
    fn longer_extent(
        self,
        SpaceSolution { space, solution }: &SpaceSolution,
        decisions: &[Rc<ResolvedDecision>],
    ) -> Result<Option<Extent>, Halt> {
        if space.no_overflow.is_empty() || space.slots.len() > MOST_SLOTS_FOR_LISTING {
            return Ok(None);
        }
        let (assumptions, mut engine) = (space.assumptions(self.typed(), decisions), space.engine(self.clock)?);
        let mut extent = space.setting.extent.clone();
        for group in space.ground.groups_of(SlotId::ROOT).iter().filter(|group| group.overflow != Atom::FALSE) {
            let Some(last) = group.members().last() else { continue };
            let without = [&assumptions[..], &[Assumption::Fails(space.ground.slot(last).presence)]].concat();
            let budget = self.budget().at_most(limits::LAST_SLOT);
            if matches!(engine.extend(solution, &without, 1, budget), Answer::Refuted(_)) {
                space.cover(self.typed(), &mut extent, group, (2 * group.slots.len() as u32).saturating_sub(2));
            }
        }
        Ok((extent != space.setting.extent).then_some(extent))
    }

    /// What the decisions leave possible for each slot.
    fn field_states(
        self,
        decisions: &[Rc<ResolvedDecision>],
        found: &SpaceSolution,
        cache: &mut DomainCache,
    ) -> Result<FieldStates, Halt> {
        let space = &found.space;
        let groups = self.assumption_groups(space, decisions);
        let left = LazyCell::new(|| space.interchangeable_parts(self.typed(), decisions));
        let symmetries = || &left[..];
        cache.update_with(self, found, Approximation::Relaxation, (&groups, &symmetries))?;
        let relaxed = cache.get(space, Approximation::Relaxation);
        let may_overflow = space.no_overflow.iter().any(|&assumption| {
            matches!(assumption, Assumption::Fails(overflow) if relaxed.valid_domain(space.subject(Subject::Truth(overflow))).values.contains(&1))
        });
        if may_overflow {
            let restriction: Vec<_> =
                space.no_overflow.iter().copied().map(group_without_subject).chain(groups.iter().cloned()).collect();
            cache.update_with(self, found, Approximation::Restriction, (&restriction, &symmetries))?;
        }
        let mut states = cache.states(self.typed(), space, may_overflow);
        self.doubt_waiting(decisions, (found, cache.get(space, Approximation::Relaxation)), &mut states)?;
        Ok(states)
    }

    fn mark_decisions(self, space: &Space, decisions: &[Rc<ResolvedDecision>], states: &mut FieldStates) {
        for decision in decisions {
            let Some(slot) = space.ground.find(self.typed(), &decision.address).filter(|&slot| slot != SlotId::ROOT)
            else {
                continue;
            };
            let state = &mut states[slot];
            state.decided = true;
            // A shared space may omit this input or hold a stand-in for it, so the user's own value is put back.
            if let Some(input) = decision.input(self.typed()).filter(|_| state.domain.presence == Presence::Required) {
                state.domain.fixed = Some(input.clone());
            }
            match (&decision.action, decision.kind(self.typed())) {
                (ResolvedAction::Set(value), _) => state.value = Some((value.clone(), Origin::User)),
                (action, Type::Part(_)) => {
                    state.value = Some((Value::Boolean(*action == ResolvedAction::Add), Origin::User))
                }
                _ => {}
            }
        }
    }

    /// An input is a constant of its space, so what it can be switched to is found in the space without it.
    fn add_alternatives(
        self,
        decisions: &[Rc<ResolvedDecision>],
        space: &Space,
        cache: &mut DomainCache,
        states: &mut FieldStates,
    ) -> Result<(), Halt> {
        for decision in
            decisions.iter().filter(|decision| matches!(decision.input(self.typed()), Some(Value::Number(_))))
        {
            if !space.setting.inputs.contains_key(&decision.address)
                && !space.setting.parameters.contains_key(&decision.address)
            {
                continue;
            }
            let others = without(decisions, &decision.address);
            let Some(found) = self.find_in_shared_space(&others, &space.setting.extent)? else { continue };
            let slots = [space, &found.space].map(|space| space.ground.find(self.typed(), &decision.address));
            if let [Some(ours), Some(theirs)] = slots {
                let other = self.field_states(&others, &found, cache)?[theirs].domain.clone();
                let domain = &mut states[ours].domain;
                (domain.bounds, domain.is_exact, domain.is_proven) = (other.bounds, other.is_exact, other.is_proven);
            }
        }
        Ok(())
    }

    /// A larger extent, if the view lacks a slot that it should show, or may become exact.
    fn wanted_extent(self, space: &Space, states: &FieldStates, listed: &[SlotId]) -> Option<Extent> {
        if space.no_overflow.is_empty() || space.slots.len() > MOST_SLOTS_FOR_LISTING || self.clock.is_expired() {
            return None;
        }
        let mut extent = space.setting.extent.clone();
        for group in listed.iter().chain([&SlotId::ROOT]).flat_map(|&part| space.ground.groups_of(part)) {
            if group.overflow != Atom::FALSE && self.shown(space, group, states) > group.slots.len() {
                space.cover(self.typed(), &mut extent, group, (2 * group.slots.len() as u32).saturating_sub(2));
            }
        }
        if extent != space.setting.extent {
            return Some(extent);
        }
        let may_gain = listed.iter().any(|&slot| states[slot].domain.awaits_growth);
        if may_gain { space.sharper_extent(self.typed()) } else { None }
    }
}
