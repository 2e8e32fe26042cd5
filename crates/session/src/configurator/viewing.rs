//! The views of a configuration.

use std::rc::Rc;

use coomkit_ground::{Clock, Extent, SlotId};
use coomkit_model::{Address, MergeSort};

use super::state::Configurator;
use crate::data::{Changes, Error, ErrorKind, ExactBounds, Field, Kind, Scalar, Status, View};
use crate::decision::Decisions;
use crate::solve::Reasoner;
use crate::view::ViewState;

impl Configurator {
    fn view_state(&mut self, extent: &Extent) -> Result<Rc<ViewState>, Error> {
        self.view_state_by(&self.clock(), extent)
    }

    pub(super) fn view_state_by(&mut self, clock: &Clock, extent: &Extent) -> Result<Rc<ViewState>, Error> {
        let is_current = |view_state: &&Rc<ViewState>| view_state.space.setting.extent == *extent;
        if let Some(view_state) = self.view_state.as_ref().filter(is_current) {
            return Ok(view_state.clone());
        }
        let view_state = Rc::new(Reasoner { model: &self.model, clock }.view_state(
            self.history.present(),
            extent,
            &mut self.cache,
        )?);
        self.extent = view_state.space.setting.extent.clone();
        // More time may give an answer where there was none.
        self.view_state = Some(view_state.clone()).filter(|_| !clock.is_expired());
        Ok(view_state)
    }

    pub fn present_view_state(&mut self) -> Result<Rc<ViewState>, Error> {
        self.view_state(&self.extent.clone())
    }

    pub fn view(&mut self) -> Result<View, Error> {
        Ok(self.present_view_state()?.view(self.model.typed()))
    }

    /// The fields that need an input before the view that was last worked out can be called possible.
    pub fn needs(&self) -> &[String] {
        self.view_state.as_ref().map_or(&[], |view_state| &view_state.needs)
    }

    /// The present view state, or an error where a limit has left it unknown.
    pub fn known_view_state(&mut self) -> Result<Rc<ViewState>, Error> {
        let view_state = self.present_view_state()?;
        view_state.limit.clone().map_or(Ok(view_state), |limit| Err(Error::new(ErrorKind::Limit, limit)))
    }

    /// As [`Self::known_view_state`], for other decisions than those that stand.
    pub fn known_view_state_of(&self, decisions: &Decisions) -> Result<Rc<ViewState>, Error> {
        let mut other = Self::new(self.model.clone());
        other.set_time_limit(self.time_limit);
        other.advance(decisions.clone());
        other.known_view_state()
    }

    /// The view state that [`Self::changes`] has led to, and so the one that a screen has.
    pub fn reported_view_state(&mut self) -> Result<Rc<ViewState>, Error> {
        self.reported.clone().map_or_else(|| self.present_view_state(), Ok)
    }

    /// The view, as its difference from the one that the last call gave.
    pub fn changes(&mut self) -> Result<Changes, Error> {
        let view_state = self.present_view_state()?;
        let before = self.reported.replace(view_state.clone());
        let listed = &view_state.listed;
        let is_listed_alike = |before: &ViewState| Rc::ptr_eq(&before.listed, listed) || before.listed == *listed;
        let before = before.filter(|before| before.space.setting.extent == self.extent && is_listed_alike(before));
        let mut places: Vec<u32> = match &before {
            Some(old) => {
                view_state.states.differences(&old.states).filter_map(|slot| listed.places[slot.index()]).collect()
            }
            None => (0..listed.slots.len() as u32).collect(),
        };
        places.merge_sort();
        let fields =
            places.iter().map(|&place| view_state.field(self.model.typed(), listed.slots[place as usize])).collect();
        let ((status, limit), messages) = (view_state.verdict(), view_state.messages.clone());
        Ok(Changes { status, limit, places: before.is_some().then_some(places), fields, messages })
    }

    /// One field. It tries harder than a view to prove the bounds of a number, and later views keep what it proves.
    pub fn field(&mut self, path: &str) -> Result<Field, Error> {
        let address = self.model.slot(path)?;
        let (mut view_state, mut slot) = self.look_at(&address)?;
        if view_state.status == Status::Possible && view_state.states[slot].domain.is_proven != [true; 2] {
            (self.view_state, self.cache.focus) = (None, Some(address.clone()));
            let closer = self.look_at(&address);
            self.cache.focus = None;
            // Where the time runs out, the bounds of the view are all that is known.
            (view_state, slot) =
                Some(closer?).filter(|closer| closer.0.status == Status::Possible).unwrap_or((view_state, slot));
        }
        Ok(view_state.field(self.model.typed(), slot))
    }

    /// Which bounds are exact, of a field that was read since the last decision. `None` if it is no number, or if it is
    /// exact as a whole. This asks the solver nothing.
    pub fn exact_bounds(&self, field: &Field) -> Option<ExactBounds> {
        if field.exact || field.kind != Kind::Number {
            return None;
        }
        let proven = || {
            let view_state = self.view_state.as_ref()?;
            let slot = view_state.space.ground.find(self.model.typed(), &self.model.slot(&field.path).ok()?)?;
            let domain = &view_state.states[slot].domain;
            let [min_exact, max_exact] = domain.exactness();
            // A later call of `field` may have proven a narrower bound than the one that this field shows.
            Some(ExactBounds {
                min_exact: min_exact && field.min == domain.bounds.low.as_ref().map(Scalar::from),
                max_exact: max_exact && field.max == domain.bounds.high.as_ref().map(Scalar::from),
            })
        };
        Some(proven().unwrap_or(ExactBounds { min_exact: false, max_exact: false }))
    }

    /// A view state that extends to an address, and the slot there.
    pub fn look_at(&mut self, address: &Address) -> Result<(Rc<ViewState>, SlotId), Error> {
        let mut extent = self.extent.clone();
        let is_there = self
            .view_state
            .as_ref()
            .is_some_and(|known| known.space.ground.find(self.model.typed(), address).is_some());
        if !is_there {
            extent.cover(self.model.typed(), address);
        }
        loop {
            let view_state = self.view_state(&extent)?;
            let model = self.model.typed();
            let missing = || match &view_state.limit {
                Some(limit) => Error::new(ErrorKind::Limit, limit.clone()),
                None => Error::new(ErrorKind::Path, format!("the product has no slot `{}`", address.spell(model))),
            };
            let slot = view_state.space.ground.find(model, address).ok_or_else(missing)?;
            match view_state.states[slot].domain.awaits_growth.then(|| view_state.space.sharper_extent(model)).flatten()
            {
                Some(sharper) => extent = sharper,
                None => return Ok((view_state, slot)),
            }
        }
    }
}
