//! One user's configuration of a product.

use std::rc::Rc;
use std::time::Duration;

use coomkit_engine::Statistics;
use coomkit_ground::{Clock, Extent};

use super::history::History;
use crate::data::Decision;
use crate::decision::Decisions;
use crate::halt::Halt;
use crate::model::Model;
use crate::solve::Reasoner;
use crate::view::{DomainCache, ViewState};

/// One user's decisions about one model, and what is kept from click to click to answer quickly.
pub struct Configurator {
    pub(super) model: Model,
    pub(super) history: History,
    /// How far unbounded collections have had to grow.
    pub(super) extent: Extent,
    pub(super) cache: DomainCache,
    /// The view of the present decisions, once it is worked out.
    pub(super) view_state: Option<Rc<ViewState>>,
    /// What `changes` reported last.
    pub(super) reported: Option<Rc<ViewState>>,
    pub(super) time_limit: Option<Duration>,
    pub(super) progress: Option<Rc<dyn Fn()>>,
}

impl Configurator {
    /// Starts with no decisions.
    pub fn new(model: Model) -> Self {
        Self {
            model,
            history: History::default(),
            extent: Extent::default(),
            cache: DomainCache::default(),
            view_state: None,
            reported: None,
            time_limit: None,
            progress: None,
        }
    }

    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The work done since the model was loaded. The configurations of one model share its solvers, and these counts.
    pub fn statistics(&self) -> Statistics {
        self.model.meter().read()
    }

    /// The time that each later call may take.
    pub fn set_time_limit(&mut self, limit: Option<Duration>) {
        self.time_limit = limit;
    }

    /// A function that is called about ten times a second during long work. It must not use the model.
    pub fn set_progress(&mut self, progress: Option<Rc<dyn Fn()>>) {
        self.progress = progress;
    }

    pub fn clock(&self) -> Clock {
        Clock::new(self.time_limit, self.progress.clone())
    }

    pub fn resolved_decisions(&self) -> &Decisions {
        self.history.present()
    }

    /// Oldest first.
    pub fn decisions(&self) -> Vec<Decision> {
        self.resolved_decisions().iter().map(|decision| decision.describe(self.model.typed())).collect()
    }

    pub fn reason<T>(&self, work: impl FnOnce(Reasoner<'_>, &Extent) -> T) -> T {
        work(Reasoner { model: &self.model, clock: &self.clock() }, &self.extent)
    }

    /// The extent of a configuration with some decisions; `None` if there is none.
    pub fn admits(&self, decisions: &Decisions) -> Result<Option<Extent>, Halt> {
        Ok(self
            .reason(|reasoner, extent| reasoner.find_in_shared_space(decisions, extent))?
            .map(|found| found.space.setting.extent.clone()))
    }

    /// Makes some decisions the standing ones, as a step that can be undone. Returns whether that is a change.
    pub fn advance(&mut self, decisions: Decisions) -> bool {
        let is_change = self.history.advance(decisions);
        self.view_state.take_if(|_| is_change);
        is_change
    }

    /// A number for the present step of the history, which undo and redo return to. A screen can keep its own notes by it.
    pub fn step(&self) -> u32 {
        self.history.step()
    }

    /// Starts a further step with the same decisions, for something that the screen does and the user may undo.
    pub fn checkpoint(&mut self) {
        self.history.push(self.resolved_decisions().clone());
    }

    pub fn can_undo(&self) -> bool {
        self.history.can_undo()
    }

    pub fn can_redo(&self) -> bool {
        self.history.can_redo()
    }

    pub fn undo(&mut self) -> bool {
        self.view_state = None;
        self.history.undo()
    }

    pub fn redo(&mut self) -> bool {
        self.view_state = None;
        self.history.redo()
    }
}
