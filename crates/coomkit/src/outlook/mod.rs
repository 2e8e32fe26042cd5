//! Works out the state of every slot under a list of decisions.

mod appraisal;
mod display;
mod field;
mod listing;
mod states;
mod surveys;
mod symmetry;

use std::cell::LazyCell;
use std::rc::Rc;

use coomkit_engine::{Answer, Assumption, Premise, Subject, limits};
use coomkit_ground::{Atom, Extent, Group, SlotId};
use coomkit_model::{Type, Value};
use smallvec::smallvec;

pub(crate) use appraisal::Prospect;
pub(crate) use field::State;
pub(crate) use listing::Listing;
pub(crate) use states::States;
pub(crate) use surveys::Surveys;
pub(crate) use symmetry::Symmetries;

use self::appraisal::Appraiser;
use self::surveys::Lane;
use crate::decision::{Demand, Want, without};
use crate::error::Halt;
use crate::solve::{Found, Inquiry};
use crate::space::Space;
use crate::{Message, Origin, Presence, Status};

/// Unbounded collections grow to make a view exact only while the model has fewer slots.
const MOST_SLOTS_FOR_EXACTNESS: usize = 400;

/// They grow to show the slot after the last one that must exist while it has fewer than this.
const MOST_SLOTS_FOR_LISTING: usize = 100_000;

pub(crate) struct Outlook {
    pub(crate) status: Status,
    pub(crate) limit: Option<String>,
    pub(crate) space: Rc<Space>,
    pub(crate) states: States,
    pub(crate) listed: Rc<Listing>,
    pub(crate) messages: Vec<Message>,
}

fn premise(assumption: Assumption) -> Premise {
    Premise { assumptions: smallvec![assumption], decides: None }
}

impl Inquiry<'_> {
    pub(crate) fn outlook(
        self,
        demands: &[Rc<Demand>],
        extent: &Extent,
        surveys: &mut Surveys,
    ) -> Result<Outlook, crate::Error> {
        let (status, limit) = match self.possible_outlook(demands, extent, surveys) {
            Ok(Some(outlook)) => return Ok(outlook),
            Ok(None) => (Status::Impossible, None),
            Err(halt) => (Status::Unknown, Some(halt.into_limit()?)),
        };
        let space = self
            .model
            .space(&self.setting(demands, extent), &coomkit_ground::Clock::default())
            .map_err(Halt::into_error)?;
        let mut states =
            States::new(space.slots.len(), &|slot| State::of(Prospect::blind(self.typed(), &space, slot, status)));
        self.mark_decisions(&space, demands, &mut states);
        Ok(Outlook { status, limit, listed: self.listed(&space, &states), space, states, messages: Vec::new() })
    }

    fn possible_outlook(
        self,
        demands: &[Rc<Demand>],
        extent: &Extent,
        surveys: &mut Surveys,
    ) -> Result<Option<Outlook>, Halt> {
        let Some(mut found) = self.find_for_view(demands, extent)? else { return Ok(None) };
        // Surveying a process is costly, so a recursion that ends is followed to its end first.
        while self.typed().has_process()
            && found.space.sharper_extent(self.typed()).is_some()
            && let Some(deeper) = self.deeper_extent(&found, demands)?
        {
            found = self.find_for_view(demands, &deeper)?.ok_or_else(|| self.gave_up())?;
        }
        if let Some(longer) = self.longer_extent(&found, demands)? {
            found = self.find_for_view(demands, &longer)?.ok_or_else(|| self.gave_up())?;
        }
        let (defaulted, mut states, listed) = loop {
            let defaulted = self.apply_defaults(demands, found.clone())?;
            let mut extent = defaulted.found.space.setting.extent.clone();
            if extent == found.space.setting.extent {
                let mut states = self.survey(demands, &found, surveys)?;
                self.mark_decisions(&found.space, demands, &mut states);
                let listed = self.listed(&found.space, &states);
                match self.wanted_extent(&found.space, &states, &listed.slots) {
                    Some(wanted) => extent = wanted,
                    None => break (defaulted, states, listed),
                }
            }
            found = self.find_for_view(demands, &extent)?.ok_or_else(|| self.gave_up())?;
        };
        self.add_alternatives(demands, &found.space, surveys, &mut states)?;
        self.doubt_checked(&found.space, &mut states)?;
        let messages = self.add_defaults_and_display(demands, (&found, &defaulted), surveys, &mut states)?;
        let limit = self.clock.is_expired().then(Halt::time).map(Halt::into_limit).transpose()?;
        let status = if limit.is_some() { Status::Unknown } else { Status::Possible };
        Ok(Some(Outlook { status, limit, space: found.space, states, listed, messages }))
    }

    /// With a further level wherever a recursive structure can go on.
    fn deeper_extent(self, Found { space, solution }: &Found, demands: &[Rc<Demand>]) -> Result<Option<Extent>, Halt> {
        let (assumptions, mut engine) = (space.assumptions(self.typed(), demands), space.engine(self.clock)?);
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

    /// With more slots in each unbounded collection whose last one must exist, since a view lists one more. To find
    /// that out first spares a survey of collections that are nearly full, which is the hardest kind.
    fn longer_extent(self, Found { space, solution }: &Found, demands: &[Rc<Demand>]) -> Result<Option<Extent>, Halt> {
        if space.closure.is_empty() || space.slots.len() > MOST_SLOTS_FOR_LISTING {
            return Ok(None);
        }
        let (assumptions, mut engine) = (space.assumptions(self.typed(), demands), space.engine(self.clock)?);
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

    fn premises(self, space: &Space, demands: &[Rc<Demand>]) -> Vec<Premise> {
        demands.iter().map(|demand| space.premise(self.typed(), demand)).collect()
    }

    /// What the demands leave possible for each slot.
    fn survey(self, demands: &[Rc<Demand>], found: &Found, surveys: &mut Surveys) -> Result<States, Halt> {
        let space = &found.space;
        let premises = self.premises(space, demands);
        let left = LazyCell::new(|| {
            space.symmetries.get_or_init(|| Symmetries::new(self.typed(), space)).under(self.typed(), space, demands)
        });
        let symmetries = || &left[..];
        surveys.update_with(self, found, Lane::Open, (&premises, &symmetries))?;
        let open = surveys.get(space, Lane::Open);
        let may_overflow = space.closure.iter().any(|&assumption| {
            matches!(assumption, Assumption::Fails(overflow) if open.valid_domain(space.subject(Subject::Truth(overflow))).values.contains(&1))
        });
        if may_overflow {
            let closed: Vec<_> = space.closure.iter().copied().map(premise).chain(premises.iter().cloned()).collect();
            surveys.update_with(self, found, Lane::Closed, (&closed, &symmetries))?;
        }
        let mut states = surveys.states(self.typed(), space, may_overflow);
        let appraiser = Appraiser { model: self.typed(), space, survey: surveys.get(space, Lane::Open), closed: None };
        appraiser.doubt_waiting(&*space.engine(self.clock)?, &mut states);
        Ok(states)
    }

    fn mark_decisions(self, space: &Space, demands: &[Rc<Demand>], states: &mut States) {
        for demand in demands {
            let Some(slot) = space.ground.find(self.typed(), &demand.address).filter(|&slot| slot != SlotId::ROOT)
            else {
                continue;
            };
            let state = &mut states[slot];
            state.decided = true;
            // The space may lack an input, or hold another that stands for it.
            if let Some(input) = demand.input(self.typed()).filter(|_| state.prospect.presence == Presence::Required) {
                state.prospect.fixed = Some(input.clone());
            }
            match (&demand.want, demand.kind(self.typed())) {
                (Want::Value(value), _) => state.value = Some((value.clone(), Origin::User)),
                (want, Type::Part(_)) => state.value = Some((Value::Boolean(*want == Want::Present), Origin::User)),
                _ => {}
            }
        }
    }

    /// An input is a constant of its space, so what it can be switched to is found in the space without it.
    fn add_alternatives(
        self,
        demands: &[Rc<Demand>],
        space: &Space,
        surveys: &mut Surveys,
        states: &mut States,
    ) -> Result<(), Halt> {
        for demand in demands.iter().filter(|demand| matches!(demand.input(self.typed()), Some(Value::Number(_)))) {
            if !space.setting.inputs.contains_key(&demand.address)
                && !space.setting.parameters.contains_key(&demand.address)
            {
                continue;
            }
            let others = without(demands, &demand.address);
            let Some(found) = self.find_for_view(&others, &space.setting.extent)? else { continue };
            let slots = [space, &found.space].map(|space| space.ground.find(self.typed(), &demand.address));
            if let [Some(ours), Some(theirs)] = slots {
                let other = self.survey(&others, &found, surveys)?[theirs].prospect.clone();
                let prospect = &mut states[ours].prospect;
                (prospect.bounds, prospect.is_exact, prospect.is_proven) =
                    (other.bounds, other.is_exact, other.is_proven);
            }
        }
        Ok(())
    }

    /// A larger extent, if the view lacks a slot that it should show, or may become exact.
    fn wanted_extent(self, space: &Space, states: &States, listed: &[SlotId]) -> Option<Extent> {
        if space.closure.is_empty() || space.slots.len() > MOST_SLOTS_FOR_LISTING || self.clock.is_expired() {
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
        let may_gain = listed.iter().any(|&slot| states[slot].prospect.awaits_growth);
        if may_gain { space.sharper_extent(self.typed()) } else { None }
    }
}

impl Space {
    /// A larger extent that may make a field exact, while the model is small.
    pub(crate) fn sharper_extent(&self, model: &coomkit_model::Model) -> Option<Extent> {
        let is_activity =
            |group: &&Group| model.times(model[group.feature].owner).is_some() && group.overflow == Atom::FALSE;
        let in_process: usize = self.ground.groups.iter().filter(is_activity).map(|group| group.slots.len()).sum();
        let references = self.ground.groups.iter().filter_map(|group| match model[group.feature].kind {
            Type::Reference(target) => Some(group.slots.len() * self.ground.instances[target.index()].len()),
            _ => None,
        });
        // A process does not keep the product from growing, while a reference weighs as much as its targets.
        let size = self.slots.len() - in_process.min(MOST_SLOTS_FOR_EXACTNESS) + 4 * references.sum::<usize>();
        (size < MOST_SLOTS_FOR_EXACTNESS).then(|| self.grown(model, |_| true)).flatten()
    }
}
