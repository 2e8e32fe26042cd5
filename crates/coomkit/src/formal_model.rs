//! A formal model that can be solved.

use std::time::Duration;

use crate::formal::{Definition, Instantiation};
use crate::{Error, Model, Search};

/// A [`Definition`] together with the ordinary model that stands for it. It is cheap to clone.
#[derive(Clone)]
pub struct FormalModel {
    inner: coomkit_formats::FormalModel,
    model: Model,
}

impl FormalModel {
    /// Takes a definition that [`Draft::build`](crate::formal::Draft::build) has made.
    pub fn new(definition: Definition) -> Result<Self, Error> {
        coomkit_formats::FormalModel::new(definition).map(Self::of)
    }

    fn of(inner: coomkit_formats::FormalModel) -> Self {
        Self { model: Model(inner.model().clone()), inner }
    }

    /// Its objects and constraints.
    pub fn definition(&self) -> &Definition {
        self.inner.definition()
    }

    /// The ordinary model, for choices, decisions and all else that a model offers.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// Lists the valid instantiations that extend a partial one, each once, while `visit` returns true. The partial one need
    /// not be well-formed, but its values must lie in their domains.
    pub fn solutions(
        &self,
        partial: &Instantiation,
        time_limit: Option<Duration>,
        visit: &mut dyn FnMut(Instantiation) -> bool,
    ) -> Result<Search, Error> {
        self.inner.solutions(partial, time_limit, visit)
    }
}

impl Model {
    /// The formal model, if this one was read from formal facts. Its solutions extend the instantiation in the file.
    pub fn formal(&self) -> Option<FormalModel> {
        coomkit_formats::FormalModel::of(&self.0).map(FormalModel::of)
    }
}
