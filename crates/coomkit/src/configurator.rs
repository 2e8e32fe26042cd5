//! One user's configuration of a product.

use std::rc::Rc;
use std::time::Duration;

use coomkit_ground::{Clock, Extent, SlotId};
use coomkit_model::{Address, Diagnostic, MergeSort};
use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::decision::{Demand, Demands, Want, with, without};
use crate::error::Halt;
use crate::explain::{Effort, Goal};
use crate::history::History;
use crate::outlook::{Outlook, Surveys};
use crate::reader::read_input;
use crate::solve::{Completed, Inquiry};
use crate::{
    Changes, Conflict, Decision, Error, ErrorKind, ExactBounds, Field, File, Kind, Model, Origin, Repair, Scalar,
    Solution, Statistics, Status, View,
};

/// Whether a decision was taken. If not, nothing has changed.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields))]
pub struct Outcome {
    pub ok: bool,
    /// Of a refusal: whether the decision is impossible, or a limit was reached.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub status: Option<Status>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<String>,
    /// Why it is impossible. Missing if a limit was reached before that was worked out.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub conflict: Option<Conflict>,
    /// Up to five ways to make it possible: the fewest withdrawals first, then those of older decisions.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub repairs: Option<Vec<Repair>>,
}

pub struct Completion {
    pub status: Status,
    /// The limit that was reached, where the status is unknown.
    pub limit: Option<String>,
    /// Whether the solution is proven best, where the model has objectives.
    pub optimal: Option<bool>,
    pub solution: Option<Solution>,
    /// The open numbers for which no values were found. Setting them makes an answer possible.
    pub needs: Vec<String>,
}

/// How a listing of configurations ended.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields))]
pub struct Search {
    pub status: Status,
    /// The limit that ended it, if one did.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<String>,
    /// Whether every configuration was listed.
    pub exhausted: bool,
    pub needs: Vec<String>,
}

pub struct Configurator {
    model: Model,
    history: History,
    /// How far unbounded collections have had to grow.
    extent: Extent,
    surveys: Surveys,
    /// Of the present decisions, once worked out.
    outlook: Option<Rc<Outlook>>,
    /// What `changes` reported last.
    reported: Option<Rc<Outlook>>,
    time_limit: Option<Duration>,
    progress: Option<Rc<dyn Fn()>>,
}

impl Configurator {
    pub(crate) fn new(model: Model) -> Self {
        Self {
            model,
            history: History::default(),
            extent: Extent::default(),
            surveys: Surveys::default(),
            outlook: None,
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

    pub(crate) fn clock(&self) -> Clock {
        Clock::new(self.time_limit, self.progress.clone())
    }

    pub(crate) fn demands(&self) -> &Demands {
        self.history.present()
    }

    /// Oldest first.
    pub fn decisions(&self) -> Vec<Decision> {
        self.demands().iter().map(|demand| demand.describe(self.model.typed())).collect()
    }

    /// Gives a slot a value, in place of any decision on it. That includes the slot, and the parts above it.
    pub fn set(&mut self, path: &str, value: impl Into<Scalar>) -> Result<Outcome, Error> {
        self.decide(Demand::set(&self.model, path, &value.into())?)
    }

    pub fn add(&mut self, path: &str) -> Result<Outcome, Error> {
        self.decide(Demand::presence(&self.model, self.model.slot(path)?, true))
    }

    pub fn exclude(&mut self, path: &str) -> Result<Outcome, Error> {
        self.decide(Demand::presence(&self.model, self.model.slot(path)?, false))
    }

    pub(crate) fn inquire<T>(&self, work: impl FnOnce(Inquiry<'_>, &Extent) -> T) -> T {
        work(Inquiry { model: &self.model, clock: &self.clock() }, &self.extent)
    }

    /// The extent of a configuration with some demands; `None` if there is none.
    pub(crate) fn admits(&self, demands: &Demands) -> Result<Option<Extent>, Halt> {
        Ok(self
            .inquire(|inquiry, extent| inquiry.find_for_view(demands, extent))?
            .map(|found| found.space.setting.extent.clone()))
    }

    fn decide(&mut self, demand: Demand) -> Result<Outcome, Error> {
        self.decide_after(self.demands().clone(), demand)
    }

    /// Goes over to some earlier demands and a new one, if that is possible.
    pub(crate) fn decide_after(&mut self, earlier: Demands, demand: Demand) -> Result<Outcome, Error> {
        let mut outcome = Outcome { ok: false, status: None, limit: None, conflict: None, repairs: None };
        let (clock, model) = (self.clock(), self.model.clone());
        let inquiry = Inquiry { model: &model, clock: &clock };
        let is_known = earlier.iter().any(|known| **known == demand);
        let demands = if is_known { earlier } else { with(&earlier, demand.clone()) };
        let ended = match inquiry.find_for_view(&demands, &self.extent) {
            Ok(Some(found)) => {
                self.extent = found.space.setting.extent.clone();
                self.advance(demands);
                return Ok(Outcome { ok: true, ..outcome });
            }
            Ok(None) => self.justify(inquiry, &without(&demands, &demand.address), &demand, &mut outcome),
            Err(halt) => Err(halt),
        };
        outcome.status.get_or_insert(Status::Unknown);
        Ok(Outcome { limit: ended.err().map(Halt::into_limit).transpose()?, ..outcome })
    }

    /// Fills in a refusal, as far as the time allows.
    fn justify(
        &mut self,
        inquiry: Inquiry<'_>,
        others: &Demands,
        demand: &Demand,
        outcome: &mut Outcome,
    ) -> Result<(), Halt> {
        (outcome.status, outcome.repairs) = (Some(Status::Impossible), Some(Vec::new()));
        outcome.conflict = inquiry.conflict(others, &Goal::of(demand.clone()), &self.extent, Effort::REFUSAL)?;
        if outcome.conflict.as_ref().is_some_and(|conflict| !conflict.decisions.is_empty()) {
            let before = self.outlook_by(inquiry.clock, &self.extent.clone())?;
            outcome.repairs = Some(inquiry.repairs(others, demand, &before)?);
        }
        Ok(())
    }

    pub(crate) fn advance(&mut self, demands: Demands) -> bool {
        let is_change = self.history.advance(demands);
        self.outlook.take_if(|_| is_change);
        is_change
    }

    /// Withdraws the decision on a path. Returns whether there was one.
    pub fn unset(&mut self, path: &str) -> Result<bool, Error> {
        Ok(self.advance(without(self.demands(), &self.model.address(path)?)))
    }

    pub fn can_undo(&self) -> bool {
        self.history.can_undo()
    }

    pub fn can_redo(&self) -> bool {
        self.history.can_redo()
    }

    pub fn undo(&mut self) -> bool {
        self.outlook = None;
        self.history.undo()
    }

    pub fn redo(&mut self) -> bool {
        self.outlook = None;
        self.history.redo()
    }

    /// Takes all lines of a user input file as one step, whether or not they can be met. Gives the warnings.
    pub fn input(&mut self, file: File<'_>) -> Result<Vec<Diagnostic>, Error> {
        let mut warnings = Vec::new();
        let input = read_input(&self.model, file.decode(&mut warnings)?)
            .map_err(|diagnostics| Error::diagnosed(ErrorKind::Input, diagnostics))?;
        warnings.extend(input.warnings);
        let mut demands = self.demands().clone();
        let mut places: FxHashMap<Address, usize> =
            demands.iter().map(|demand| demand.address.clone()).zip(0..).collect();
        let earlier = demands.len();
        for request in input.requests {
            let demand = Rc::new(Demand::of(&self.model, request.address, request.value));
            let place = *places.entry(demand.address.clone()).or_insert(demands.len());
            match (demands.get(place).map(|known| &known.want), &demand.want) {
                (None, _) => demands.push(demand),
                (Some(Want::Value(_)), Want::Present) => {}
                (Some(known), want) => {
                    if matches!(known, Want::Value(_)) && known != want && place >= earlier {
                        let message = format!("`{}` is set twice; this line counts", demand.path(self.model.typed()));
                        warnings.push(Diagnostic::warning(&input.sources, request.span, message));
                    }
                    demands[place] = demand;
                }
            }
        }
        let clock = self.clock();
        let setting = Inquiry { model: &self.model, clock: &clock }.setting(&demands, &self.extent);
        if let Err(Halt::Error(error)) = self.model.space(&setting, &clock) {
            return Err(error);
        }
        self.advance(demands);
        Ok(warnings)
    }

    fn outlook(&mut self, extent: &Extent) -> Result<Rc<Outlook>, Error> {
        self.outlook_by(&self.clock(), extent)
    }

    fn outlook_by(&mut self, clock: &Clock, extent: &Extent) -> Result<Rc<Outlook>, Error> {
        let is_current = |outlook: &&Rc<Outlook>| outlook.space.setting.extent == *extent;
        if let Some(outlook) = self.outlook.as_ref().filter(is_current) {
            return Ok(outlook.clone());
        }
        let outlook = Rc::new(Inquiry { model: &self.model, clock }.outlook(
            self.history.present(),
            extent,
            &mut self.surveys,
        )?);
        self.extent = outlook.space.setting.extent.clone();
        // More time may give an answer where there was none.
        self.outlook = Some(outlook.clone()).filter(|_| !clock.is_expired());
        Ok(outlook)
    }

    pub(crate) fn present_outlook(&mut self) -> Result<Rc<Outlook>, Error> {
        self.outlook(&self.extent.clone())
    }

    pub fn view(&mut self) -> Result<View, Error> {
        let outlook = self.present_outlook()?;
        let fields = outlook.listed.slots.iter().map(|&slot| outlook.field(self.model.typed(), slot)).collect();
        Ok(View { status: outlook.status, limit: outlook.limit.clone(), fields, messages: outlook.messages.clone() })
    }

    /// The view, as its difference from the one that the last call gave.
    pub fn changes(&mut self) -> Result<Changes, Error> {
        let outlook = self.present_outlook()?;
        let before = self.reported.replace(outlook.clone());
        let listed = &outlook.listed;
        let is_listed_alike = |before: &Outlook| Rc::ptr_eq(&before.listed, listed) || before.listed == *listed;
        let before = before.filter(|before| before.space.setting.extent == self.extent && is_listed_alike(before));
        let mut places: Vec<u32> = match &before {
            Some(old) => {
                outlook.states.differences(&old.states).filter_map(|slot| listed.places[slot.index()]).collect()
            }
            None => (0..listed.slots.len() as u32).collect(),
        };
        places.merge_sort();
        let fields =
            places.iter().map(|&place| outlook.field(self.model.typed(), listed.slots[place as usize])).collect();
        let (status, limit, messages) = (outlook.status, outlook.limit.clone(), outlook.messages.clone());
        Ok(Changes { status, limit, places: before.is_some().then_some(places), fields, messages })
    }

    /// One field. It tries harder than a view to prove the bounds of a number, and later views keep what it proves.
    pub fn field(&mut self, path: &str) -> Result<Field, Error> {
        let address = self.model.slot(path)?;
        let (mut outlook, mut slot) = self.look_at(&address)?;
        if outlook.status == Status::Possible && outlook.states[slot].prospect.is_proven != [true; 2] {
            (self.outlook, self.surveys.focus) = (None, Some(address.clone()));
            let closer = self.look_at(&address);
            self.surveys.focus = None;
            // Where the time runs out, the bounds of the view are all that is known.
            (outlook, slot) =
                Some(closer?).filter(|closer| closer.0.status == Status::Possible).unwrap_or((outlook, slot));
        }
        Ok(outlook.field(self.model.typed(), slot))
    }

    /// Which bounds are exact, of a field that was read since the last decision. `None` if it is no number, or if it is
    /// exact as a whole. This asks the solver nothing.
    pub fn exact_bounds(&self, field: &Field) -> Option<ExactBounds> {
        if field.exact || field.kind != Kind::Number {
            return None;
        }
        let proven = || {
            let outlook = self.outlook.as_ref()?;
            let slot = outlook.space.ground.find(self.model.typed(), &self.model.slot(&field.path).ok()?)?;
            let prospect = &outlook.states[slot].prospect;
            let [min_exact, max_exact] = prospect.exactness();
            // A later call of `field` may have proven a narrower bound than the one that this field shows.
            Some(ExactBounds {
                min_exact: min_exact && field.min == prospect.bounds.low.as_ref().map(Scalar::from),
                max_exact: max_exact && field.max == prospect.bounds.high.as_ref().map(Scalar::from),
            })
        };
        Some(proven().unwrap_or(ExactBounds { min_exact: false, max_exact: false }))
    }

    /// An outlook that extends to an address, and the slot there.
    pub(crate) fn look_at(&mut self, address: &Address) -> Result<(Rc<Outlook>, SlotId), Error> {
        let mut extent = self.extent.clone();
        let is_there =
            self.outlook.as_ref().is_some_and(|known| known.space.ground.find(self.model.typed(), address).is_some());
        if !is_there {
            extent.cover(self.model.typed(), address);
        }
        loop {
            let outlook = self.outlook(&extent)?;
            let model = self.model.typed();
            let missing = || Error::new(ErrorKind::Path, format!("the product has no slot `{}`", address.spell(model)));
            let slot = outlook.space.ground.find(model, address).ok_or_else(missing)?;
            match outlook.states[slot].prospect.awaits_growth.then(|| outlook.space.sharper_extent(model)).flatten() {
                Some(sharper) => extent = sharper,
                None => return Ok((outlook, slot)),
            }
        }
    }

    /// A whole valid configuration that honours decisions, then defaults, then objectives. The decisions stay as they are.
    pub fn complete(&mut self) -> Result<Completion, Error> {
        // A schedule takes all the time that it is given, so there the forced values come first.
        let (clock, share) = (self.clock(), Clock::new(self.time_limit.map(|limit| limit / 4), self.progress.clone()));
        let early =
            self.model.typed().has_process().then(|| self.outlook_by(&share, &self.extent.clone())).transpose()?;
        let mut completion = self.complete_by(&clock, &mut |_| {})?;
        if let Some(solution) = &mut completion.solution {
            let outlook = early.map_or_else(|| self.present_outlook(), Ok)?;
            let is_forced = |slot: &SlotId| matches!(outlook.states[*slot].value, Some((_, Origin::Forced)));
            solution.mark_forced(
                outlook.listed.slots.iter().copied().filter(is_forced).map(|slot| outlook.space.ground.address(slot)),
            );
        }
        Ok(completion)
    }

    /// As [`Self::complete`], reporting each better solution. It does not work out which values are forced.
    pub fn complete_reporting(&mut self, report: &mut dyn FnMut(&Solution)) -> Result<Completion, Error> {
        self.complete_by(&self.clock(), report)
    }

    fn complete_by(&self, clock: &Clock, report: &mut dyn FnMut(&Solution)) -> Result<Completion, Error> {
        let inquiry = Inquiry { model: &self.model, clock };
        let (completion, _) =
            completion(inquiry.complete(self.demands(), &self.extent, self.model.has_objective(), report))?;
        Ok(completion)
    }

    /// Lists the valid configurations, each once, while `visit` returns true. The first one honours the defaults.
    pub fn solutions(&mut self, visit: &mut dyn FnMut(Solution) -> bool) -> Result<Search, Error> {
        let inquiry = Inquiry { model: &self.model, clock: &self.clock() };
        let (first, found) = completion(inquiry.complete(self.demands(), &self.extent, false, &mut |_| {}))?;
        let Completion { status, limit, solution, needs, .. } = first;
        let mut search = Search { status, limit, exhausted: status == Status::Impossible, needs };
        if let (Some(solution), Some(found)) = (solution, found)
            && visit(solution)
        {
            // Where a default has filled an open slot, the configurations with other values there are not listed.
            let is_whole = found.space.setting.inputs == inquiry.setting(self.demands(), &self.extent).inputs;
            match inquiry.enumerate(self.demands(), found, visit) {
                Ok(is_exhausted) => search.exhausted = is_exhausted && is_whole,
                Err(halt) => search.limit = Some(halt.into_limit()?),
            }
        }
        Ok(search)
    }
}

fn completion(completed: Result<Completed, Halt>) -> Result<(Completion, Option<crate::solve::Found>), Error> {
    let unknown = Completion { status: Status::Unknown, limit: None, optimal: None, solution: None, needs: Vec::new() };
    Ok(match completed {
        Ok(Completed::Solved { solution, found, optimal }) => {
            (Completion { status: Status::Possible, optimal, solution: Some(solution), ..unknown }, Some(found))
        }
        Ok(Completed::Impossible) => (Completion { status: Status::Impossible, ..unknown }, None),
        Ok(Completed::Needs(needs)) => (
            Completion { limit: Some(format!("these numbers need a value: {}", needs.join(", "))), needs, ..unknown },
            None,
        ),
        Err(halt) => (Completion { limit: Some(halt.into_limit()?), ..unknown }, None),
    })
}
