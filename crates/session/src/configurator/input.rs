//! Takes the lines of a user input file as decisions.

use std::rc::Rc;

use coomkit_model::{Address, Diagnostic, Input, Source};
use rustc_hash::FxHashMap;

use super::state::Configurator;
use crate::data::{Error, ErrorKind, File};
use crate::decision::{ResolvedAction, ResolvedDecision};
use crate::halt::Halt;
use crate::model::Model;
use crate::solve::Reasoner;

/// Turns a decoded file into requests. Each edition has its own, as it has a [`Reader`](crate::model::Reader).
pub type InputReader = fn(&Model, Source) -> Result<Input, Vec<Diagnostic>>;

/// The reader for an input in COOM.
pub fn read_coom_input(model: &Model, source: Source) -> Result<Input, Vec<Diagnostic>> {
    coomkit_model::read_requests(model.typed(), model.names(), source)
}

impl Configurator {
    /// Takes all lines of a user input file as one step, whether or not they can be met. Gives the warnings.
    pub fn input(&mut self, file: File<'_>, read: InputReader) -> Result<Vec<Diagnostic>, Error> {
        let mut warnings = Vec::new();
        let input = read(&self.model, file.decode(&mut warnings)?)
            .map_err(|diagnostics| Error::diagnosed(ErrorKind::Input, diagnostics))?;
        warnings.extend(input.warnings);
        let mut decisions = self.resolved_decisions().clone();
        let mut places: FxHashMap<Address, usize> =
            decisions.iter().map(|decision| decision.address.clone()).zip(0..).collect();
        let earlier = decisions.len();
        for request in input.requests {
            let decision = Rc::new(ResolvedDecision::of(self.model.typed(), request.address, request.value));
            let place = *places.entry(decision.address.clone()).or_insert(decisions.len());
            match (decisions.get(place).map(|known| &known.action), &decision.action) {
                (None, _) => decisions.push(decision),
                (Some(ResolvedAction::Set(_)), ResolvedAction::Add) => {}
                (Some(known), action) => {
                    if matches!(known, ResolvedAction::Set(_)) && known != action && place >= earlier {
                        let message = format!("`{}` is set twice; this line counts", decision.path(self.model.typed()));
                        warnings.push(Diagnostic::warning(&input.sources, request.span, message));
                    }
                    decisions[place] = decision;
                }
            }
        }
        let clock = self.clock();
        let setting = Reasoner { model: &self.model, clock: &clock }.setting(&decisions, &self.extent);
        if let Err(Halt::Error(error)) = self.model.space(&setting, &clock) {
            return Err(error);
        }
        self.advance(decisions);
        Ok(warnings)
    }
}
