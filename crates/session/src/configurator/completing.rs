//! Whole configurations: the best one, all of them, their number, and random ones.

use coomkit_ground::{Clock, SlotId};
use num_bigint::BigUint;

use super::state::Configurator;
use crate::data::{Error, Origin, Search, Status};
use crate::halt::Halt;
use crate::solution::Solution;
use crate::solve::{Completed, Reasoner, SpaceSolution, needs_limit};

/// How a completion ended.
pub struct Completion {
    pub status: Status,
    /// The limit that was reached, where the status is unknown or the solution is not proven best.
    pub limit: Option<String>,
    /// Whether the solution is proven best, where the model has objectives.
    pub optimal: Option<bool>,
    pub solution: Option<Solution>,
    /// The open numbers and texts for which no values were found. Setting them makes an answer possible.
    pub needs: Vec<String>,
}

impl Configurator {
    /// A whole valid configuration that honours decisions, then defaults, then objectives. The decisions stay as they are.
    pub fn complete(&mut self) -> Result<Completion, Error> {
        // A schedule takes all the time that it is given, so there the forced values come first.
        let (clock, share) = (self.clock(), Clock::new(self.time_limit.map(|limit| limit / 4), self.progress.clone()));
        let early =
            self.model.typed().has_process().then(|| self.view_state_by(&share, &self.extent.clone())).transpose()?;
        let mut completion = self.complete_by(&clock, &mut |_| {})?;
        if let Some(solution) = &mut completion.solution {
            let view_state = early.map_or_else(|| self.view_state_by(&clock, &self.extent.clone()), Ok)?;
            let is_forced = |slot: &SlotId| matches!(view_state.states[*slot].value, Some((_, Origin::Forced)));
            solution.mark_forced(
                view_state
                    .listed
                    .slots
                    .iter()
                    .copied()
                    .filter(is_forced)
                    .map(|slot| view_state.space.ground.address(slot)),
            );
        }
        Ok(completion)
    }

    /// As [`Self::complete`], reporting each better solution. It does not work out which values are forced.
    pub fn complete_reporting(&mut self, report: &mut dyn FnMut(&Solution)) -> Result<Completion, Error> {
        self.complete_by(&self.clock(), report)
    }

    fn complete_by(&self, clock: &Clock, report: &mut dyn FnMut(&Solution)) -> Result<Completion, Error> {
        let reasoner = Reasoner { model: &self.model, clock };
        let has_objective = self.model.has_objective();
        let (completion, _) =
            completion(reasoner.complete(self.resolved_decisions(), &self.extent, has_objective, report))?;
        let is_ranked = has_objective && completion.solution.is_some();
        Ok(Completion { optimal: is_ranked.then_some(completion.limit.is_none()), ..completion })
    }

    /// Lists the valid configurations, each once, while `visit` returns true. The first one honours the defaults.
    pub fn solutions(&mut self, visit: &mut dyn FnMut(Solution) -> bool) -> Result<Search, Error> {
        let reasoner = Reasoner { model: &self.model, clock: &self.clock() };
        let (first, found) =
            completion(reasoner.complete(self.resolved_decisions(), &self.extent, false, &mut |_| {}))?;
        let Completion { status, limit, solution, needs, .. } = first;
        let mut search = Search { status, limit, exhausted: status == Status::Impossible, needs };
        if let (Some(solution), Some(found)) = (solution, found)
            && visit(solution)
        {
            // Where a default has filled an open slot, the configurations with other values there are not listed.
            let is_whole =
                found.space.setting.inputs == reasoner.setting(self.resolved_decisions(), &self.extent).inputs;
            match reasoner.enumerate(self.resolved_decisions(), found, visit) {
                Ok(is_exhausted) => search.exhausted = is_exhausted && is_whole,
                Err(halt) => search.limit = Some(halt.into_limit()?),
            }
        }
        Ok(search)
    }

    /// The number of valid configurations that extend the decisions.
    pub fn count(&self) -> Result<BigUint, Error> {
        self.reason(|reasoner, _| reasoner.count(self.resolved_decisions()))
    }

    /// Independent draws from those configurations, each as likely as any other.
    pub fn sample(&self, seed: u64, count: usize) -> Result<Vec<Solution>, Error> {
        self.reason(|reasoner, _| reasoner.sample(self.resolved_decisions(), seed, count))
    }
}

fn completion(completed: Result<Completed, Halt>) -> Result<(Completion, Option<SpaceSolution>), Error> {
    let unknown = Completion { status: Status::Unknown, limit: None, optimal: None, solution: None, needs: Vec::new() };
    Ok(match completed {
        Ok(Completed::Solved { solution, found, limit }) => {
            (Completion { status: Status::Possible, limit, solution: Some(solution), ..unknown }, Some(found))
        }
        Ok(Completed::Impossible) => (Completion { status: Status::Impossible, ..unknown }, None),
        Ok(Completed::Needs(needs)) => (Completion { limit: Some(needs_limit(&needs)), needs, ..unknown }, None),
        Err(halt) => (Completion { limit: Some(halt.into_limit()?), ..unknown }, None),
    })
}
