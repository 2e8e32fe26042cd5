//! Which slots a view shows, and in which order.

use std::rc::Rc;

use coomkit_ground::{Group, SlotId};

use crate::data::Presence;
use crate::solve::Reasoner;
use crate::space::Space;
use crate::state::{FieldStates, Listing};

impl Reasoner<'_> {
    /// All slots of a bounded collection. Of one that grows: those that must exist or bear a decision, and one more.
    pub(super) fn listed(self, space: &Space, states: &FieldStates) -> Rc<Listing> {
        if let Some(known) = space.listing.get() {
            return known.clone();
        }
        let mut listing = Listing { slots: Vec::new(), places: vec![None; space.slots.len()] };
        let mut pending = vec![SlotId::ROOT];
        while let Some(slot) = pending.pop() {
            if slot != SlotId::ROOT {
                listing.places[slot.index()] = Some(listing.slots.len() as u32);
                listing.slots.push(slot);
            }
            for group in
                space.ground.groups_of(slot).iter().rev().filter(|group| !self.model.is_auxiliary(group.feature))
            {
                pending.extend(group.members().take(self.shown(space, group, states)).rev());
            }
        }
        let listing = Rc::new(listing);
        if !space.ground.groups.iter().any(|group| self.grows(space, group)) {
            space.listing.get_or_init(|| listing.clone());
        }
        listing
    }

    fn grows(self, space: &Space, group: &Group) -> bool {
        space.ground.recursive[group.feature.index()] || self.typed()[group.feature].cardinality.max.is_none()
    }

    pub(super) fn shown(self, space: &Space, group: &Group, states: &FieldStates) -> usize {
        if !self.grows(space, group) {
            return group.slots.len();
        }
        let cardinality = self.typed()[group.feature].cardinality;
        let is_recursive = space.ground.recursive[group.feature.index()];
        let is_settled = |slot: SlotId| states[slot].domain.presence == Presence::Required;
        let used =
            group.members().rposition(|slot| is_settled(slot) || states[slot].decided).map_or(0, |last| last + 1);
        let spare = usize::from(!is_recursive || group.owner == SlotId::ROOT || is_settled(group.owner));
        (used.max(cardinality.min as usize) + spare).min(cardinality.max.map_or(usize::MAX, |max| max as usize))
    }
}
