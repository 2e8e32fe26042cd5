//! Takes a slot out of a collection.
//!
//! Slots fill without gaps. So the decisions in the later slots move up by one, and it is the last slot that is excluded.

use std::rc::Rc;

use coomkit_model::{Address, Value};

use super::state::Configurator;
use crate::data::{Edit, Error, Outcome};
use crate::decision::{Decisions, ResolvedAction, ResolvedDecision};

/// The slots of one collection, from the one that is removed to the last that is filled.
struct Shift {
    removed: Address,
    last: u32,
}

impl Shift {
    /// Where an address leads afterwards. `None` if it goes with the removed slot, or lies past the last.
    fn moved(&self, address: &Address) -> Option<Address> {
        let (removed, owner) = self.removed.0.split_last()?;
        let mut moved = address.clone();
        let is_inside = address.0.starts_with(owner);
        match moved.0.get_mut(owner.len()).filter(|step| is_inside && step.feature == removed.feature) {
            Some(step) if step.index == removed.index || step.index > self.last => return None,
            Some(step) if step.index > removed.index => step.index -= 1,
            _ => {}
        }
        Some(moved)
    }

    /// A reference follows its target, and its decision is withdrawn if the target goes.
    fn moved_decision(&self, decision: &ResolvedDecision) -> Option<ResolvedDecision> {
        let action = match &decision.action {
            ResolvedAction::Set(Value::Instance(target)) => {
                ResolvedAction::Set(Value::Instance(self.moved(target)?.into()))
            }
            other => other.clone(),
        };
        Some(ResolvedDecision { address: self.moved(&decision.address)?, action })
    }
}

impl Configurator {
    /// Empties a slot, as one step. `filled` is how many slots its collection has on the user's screen, where that is
    /// other than in the view, as it can be with suggestions.
    pub fn remove(&mut self, path: &str, filled: Option<u32>) -> Result<Outcome, Error> {
        let (moved, exclusion) = self.without_slot(path, filled)?;
        self.decide(moved, vec![exclusion])
    }

    /// The edits that [`Self::remove`] would make. A repair of its refusal is accepted with these.
    pub fn removal(&mut self, path: &str, filled: Option<u32>) -> Result<Vec<Edit>, Error> {
        let (mut after, exclusion) = self.without_slot(path, filled)?;
        after.push(exclusion);
        let (model, before) = (self.model.typed(), self.resolved_decisions());
        let withdrawn = before.iter().filter(|old| !after.contains(old)).map(|old| Edit::unset(old.path(model)));
        let made = after.iter().filter(|new| !before.contains(new)).map(|new| new.describe(model).into());
        Ok(withdrawn.chain(made).collect())
    }

    /// The standing decisions at their new addresses, and the exclusion of the last slot.
    fn without_slot(&mut self, path: &str, filled: Option<u32>) -> Result<(Decisions, Rc<ResolvedDecision>), Error> {
        let removed = self.model.slot(path)?;
        let filled = filled.map_or_else(|| self.filled_slots(&removed), Ok)?;
        let mut last = removed.clone();
        let Some(step) = last.0.last_mut() else { unreachable!("the root is no slot") };
        let most = self.model.typed()[step.feature].cardinality.max.unwrap_or(u32::MAX);
        step.index = step.index.max(filled.min(most).saturating_sub(1));
        let shift = Shift { removed, last: step.index };
        let moved = self.resolved_decisions().iter().filter_map(|decision| shift.moved_decision(decision));
        Ok((moved.map(Rc::new).collect(), Rc::new(ResolvedDecision::presence(self.model.typed(), last, false))))
    }

    /// How many slots of the collection that an address is in are filled in the view.
    fn filled_slots(&mut self, address: &Address) -> Result<u32, Error> {
        self.known_view_state()?;
        let (view, slot) = self.look_at(address)?;
        let is_filled = |&member: &_| view.states[member].is_filled();
        let members = view.space.ground.place(slot).into_iter().flat_map(|(group, _)| group.members());
        Ok(members.zip(1..).filter(|(member, _)| is_filled(member)).last().map_or(0, |(_, count)| count))
    }
}
