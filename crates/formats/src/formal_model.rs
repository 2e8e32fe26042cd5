//! A formal model that can be solved.

use std::time::Duration;

use coomkit_formal::{Definition, Instantiation, Spans, Translation, Violation, translate};
use coomkit_ground::Clock;
use coomkit_model::{Source, Sources};
use coomkit_session::configurator::Configurator;
use coomkit_session::data::{Error, ErrorKind, Search};
use coomkit_session::decision::ResolvedDecision;
use coomkit_session::model::{Model, Read};

use crate::translation::{translated, translation_of};

/// A definition together with the ordinary model that stands for it. Cheap to clone.
#[derive(Clone)]
pub struct FormalModel(Model);

impl FormalModel {
    /// Takes a definition that [`Draft::build`](coomkit_formal::Draft::build) has made.
    pub fn new(definition: Definition) -> Result<Self, Error> {
        let mut sources = Sources::default();
        sources.add(Source::new("formal model".into(), String::new()));
        let (typed, translation) = translate(definition, Instantiation::default(), sources, &Spans::default());
        Model::new(translated(Read::plain((typed, Vec::new())), translation), &Clock::default()).map(Self)
    }

    /// The formal model that a model was read from, if it was.
    pub fn of(model: &Model) -> Option<Self> {
        translation_of(model).map(|_| Self(model.clone()))
    }

    fn translation(&self) -> &Translation {
        translation_of(&self.0).expect("it is only made of a model that has a translation")
    }

    /// Its objects and constraints.
    pub fn definition(&self) -> &Definition {
        &self.translation().definition
    }

    /// For choices, decisions and all else that a model offers.
    pub fn model(&self) -> &Model {
        &self.0
    }

    /// Lists the valid instantiations that extend a partial one, each once, while `visit` returns true. The partial
    /// one need not be well-formed, but its values must lie in their domains.
    pub fn solutions(
        &self,
        partial: &Instantiation,
        time_limit: Option<Duration>,
        visit: &mut dyn FnMut(Instantiation) -> bool,
    ) -> Result<Search, Error> {
        let (typed, translation) = (self.0.typed(), self.translation());
        let requests = (translation.requests(typed, partial))
            .map_err(|id| Error::new(ErrorKind::Value, Violation::OutsideDomain(id).message(self.definition())))?;
        let mut configurator = Configurator::new(self.0.clone());
        configurator.set_time_limit(time_limit);
        configurator.advance(
            requests
                .into_iter()
                .map(|(address, value)| ResolvedDecision::of(self.0.typed(), address, value).into())
                .collect(),
        );
        configurator.solutions(&mut |solution| visit(translation.instantiation(typed, solution.configuration())))
    }
}
