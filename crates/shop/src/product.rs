//! The product on a buyer's screen: a view, and the suggestions that fill in what it leaves open.

use std::rc::Rc;

use coomkit_ground::{Group, SlotId};
use coomkit_model::{Feature, NumberRole, Type};
use coomkit_session::data::{Error, Origin, Presence, Scalar, Status};
use coomkit_session::model::Model;
use coomkit_session::state::FieldState;
use coomkit_session::view::ViewState;

/// The values of a whole product by their paths, with `true` for each part. They are shown and billed in place of what
/// the buyer has left open, but are no decisions, and so block nothing.
pub type Suggestions = [(String, Scalar)];

/// A slot as the form shows it.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub(crate) slot: SlotId,
    /// False for the first empty slot of a feature, which is shown so that it can be filled.
    pub(crate) is_present: bool,
    /// The part that it is shown in. That is the root at the top of a section.
    pub(crate) parent: SlotId,
    pub(crate) depth: u32,
    /// Whether it is shown only as a heading for its contents.
    pub(crate) is_heading: bool,
}

pub(crate) struct Product<'p> {
    pub(crate) model: &'p Model,
    pub(crate) view: Rc<ViewState>,
    /// The suggested value of each slot, if there are suggestions.
    suggested: Option<Vec<Option<Scalar>>>,
}

impl<'p> Product<'p> {
    pub(crate) fn new(model: &'p Model, view: Rc<ViewState>, suggestions: Option<&Suggestions>) -> Result<Self, Error> {
        let mut suggested = suggestions.map(|_| vec![None; view.space.slots.len()]);
        for (path, value) in suggestions.into_iter().flatten() {
            if let Some((values, slot)) =
                suggested.as_mut().zip(view.space.ground.find(model.typed(), &model.slot(path)?))
            {
                values[slot.index()] = Some(value.clone());
            }
        }
        Ok(Self { model, view, suggested })
    }

    pub(crate) fn has_suggestions(&self) -> bool {
        self.suggested.is_some()
    }

    /// The group that a slot is in, and its index there.
    pub(crate) fn place(&self, slot: SlotId) -> (&Group, u32) {
        self.view.space.ground.place(slot).unwrap_or_else(|| unreachable!("the root is no field"))
    }

    /// A slot and the parts above it, without the root.
    pub(crate) fn lineage(&self, slot: SlotId) -> impl Iterator<Item = SlotId> {
        std::iter::successors(Some(slot), |&slot| Some(self.place(slot).0.owner).filter(|&owner| owner != SlotId::ROOT))
    }

    pub(crate) fn feature(&self, slot: SlotId) -> &'p Feature {
        &self.model.typed()[self.place(slot).0.feature]
    }

    pub(crate) fn state(&self, slot: SlotId) -> &FieldState {
        &self.view.states[slot]
    }

    pub(crate) fn find(&self, path: &str) -> Option<SlotId> {
        self.view.space.ground.find(self.model.typed(), &self.model.slot(path).ok()?)
    }

    pub(crate) fn is_part(&self, slot: SlotId) -> bool {
        matches!(self.feature(slot).kind, Type::Part(_))
    }

    pub(crate) fn is_activity(&self, slot: SlotId) -> bool {
        let model = self.model.typed();
        matches!(self.feature(slot).kind, Type::Part(structure) if model.times(structure).is_some())
    }

    /// Whether it is an activity, a time or a resource.
    pub(crate) fn has_role(&self, slot: SlotId) -> bool {
        self.is_activity(slot) || self.feature(slot).kind.role() != NumberRole::Plain
    }

    pub(crate) fn is_removable(&self, slot: SlotId) -> bool {
        self.place(slot).1 >= self.feature(slot).cardinality.min
    }

    /// The value that is shown, and where it comes from.
    pub(crate) fn value(&self, slot: SlotId) -> Option<(Scalar, Origin)> {
        let own = self.state(slot).value.as_ref();
        let own = own.map(|(value, origin)| (Scalar::of(self.model.typed(), &self.feature(slot).kind, value), *origin));
        let Some(suggested) = &self.suggested else { return own };
        let value = suggested[slot.index()].as_ref()?;
        Some(own.filter(|(own, _)| own == value).unwrap_or_else(|| (value.clone(), Origin::Completed)))
    }

    pub(crate) fn is_present(&self, slot: SlotId) -> bool {
        let state = self.state(slot);
        !self.is_removable(slot)
            || match &self.suggested {
                Some(suggested) => suggested[slot.index()].is_some() || state.domain.presence == Presence::Required,
                None => state.is_filled(),
            }
    }

    /// How many slots are filled in the group of a slot.
    pub(crate) fn filled(&self, slot: SlotId) -> u32 {
        let is_shown = |member: SlotId| self.view.listed.places[member.index()].is_some() && self.is_present(member);
        self.place(slot).0.members().take_while(|&member| is_shown(member)).count() as u32
    }

    /// In the order of the model. Of a feature's empty slots only the first is there, and nothing inside it.
    pub(crate) fn entries(&self) -> Vec<Entry> {
        // For each slot that is present, and for the root: the depth of its contents.
        let mut depths = vec![None; self.view.space.slots.len()];
        depths[SlotId::ROOT.index()] = Some(0);
        let entry = |&slot: &SlotId| {
            let (group, index) = self.place(slot);
            let depth = depths[group.owner.index()].filter(|_| index == 0 || depths[slot.index() - 1].is_some())?;
            let is_present = self.is_present(slot);
            depths[slot.index()] = is_present.then_some(depth + 1);
            Some(Entry { slot, is_present, parent: group.owner, depth, is_heading: false })
        };
        self.view.listed.slots.iter().filter_map(entry).collect()
    }

    /// Whether the form has nothing left to ask, so that the product can be completed unasked and has exact totals.
    ///
    /// Where a price is shown, questions within extras do not count, since adding an extra must not make the price
    /// vague again. Nor do those within activities, which the schedule answers, nor the `figures`: the
    /// price and the totals.
    pub(crate) fn is_answered(&self, is_priced: bool, figures: &[String]) -> bool {
        let figures = Vec::from_iter(figures.iter().filter_map(|path| self.find(path)));
        let mut is_skipped = vec![false; self.view.space.slots.len()];
        for &slot in &self.view.listed.slots {
            let state = self.state(slot);
            let is_there = !self.is_removable(slot)
                || (!is_priced
                    && (state.domain.presence == Presence::Required
                        || matches!(state.value, Some((coomkit_model::Value::Boolean(true), _)))));
            let is_shown = !state.hidden && !state.readonly && !self.is_activity(slot) && !figures.contains(&slot);
            is_skipped[slot.index()] = !is_there || !is_shown || is_skipped[self.place(slot).0.owner.index()];
            if !is_skipped[slot.index()] && !self.is_part(slot) && state.value.is_none() {
                return false;
            }
        }
        self.view.status == Status::Possible
    }
}
