//! Chooses larger extents for unbounded collections and recursive structures.

use coomkit_ground::{Atom, Extent, Group};
use coomkit_model::{AddressStep, Model, Type};

use super::ground_space::Space;

/// Unbounded collections grow to make a view exact only while the model has fewer slots.
const MOST_SLOTS_FOR_EXACTNESS: usize = 400;

impl Space {
    /// The extent with twice the slots in the collections whose overflow passes a test. `None` if there are none.
    pub fn grown(&self, model: &Model, mut is_chosen: impl FnMut(Atom) -> bool) -> Option<Extent> {
        let mut extent = self.setting.extent.clone();
        for group in
            self.ground.groups.iter().filter(|group| group.overflow != Atom::FALSE && is_chosen(group.overflow))
        {
            self.cover(model, &mut extent, group, (2 * group.slots.len() as u32).saturating_sub(2));
        }
        (extent != self.setting.extent).then_some(extent)
    }

    /// Makes the slots of a group firm up to an index.
    pub fn cover(&self, model: &Model, extent: &mut Extent, group: &Group, index: u32) {
        let cardinality = model[group.feature].cardinality;
        let mut address = self.ground.address(group.owner);
        let index = index.max(cardinality.min).min(cardinality.max.map_or(u32::MAX, |max| max - 1));
        address.0.push(AddressStep { feature: group.feature, index });
        extent.cover(model, &address);
    }

    /// A larger extent that may make a field exact, while the model is small.
    pub fn sharper_extent(&self, model: &Model) -> Option<Extent> {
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
