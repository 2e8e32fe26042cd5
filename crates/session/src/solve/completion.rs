//! The whole configuration that honours decisions, then defaults, then objectives.

use std::rc::Rc;

use coomkit_engine::Engine;
use coomkit_ground::{Extent, Setting};
use coomkit_model::Statement;

use super::optimum::Optimum;
use super::plain::Candidate;
use super::reasoner::{Reasoner, SpaceSolution};
use crate::data::ErrorKind;
use crate::decision::ResolvedDecision;
use crate::halt::Halt;
use crate::solution::Solution;
use crate::space::Space;

/// Unbounded collections grow for a better optimum up to this many slots, and so many times without a gain.
const MOST_OPTIMISED_SLOTS: usize = 5_000;
const MOST_IDLE_GROWTHS: usize = 6;

pub enum Completed {
    Solved {
        solution: Solution,
        found: SpaceSolution,
        /// The limit that keeps it from being proven best, if there are objectives and one does.
        limit: Option<String>,
    },
    Impossible,
    /// No product can be finished without inputs for these fields.
    Needs(Vec<String>),
}

impl Reasoner<'_> {
    /// Reports each solution that is better than those before.
    pub fn complete(
        self,
        decisions: &[Rc<ResolvedDecision>],
        extent: &Extent,
        objectives: bool,
        report: &mut dyn FnMut(&Solution),
    ) -> Result<Completed, Halt> {
        let honours_defaults =
            self.typed().rules.iter().any(|rule| matches!(rule.statement, Statement::Default { .. }));
        let setting = Setting { objectives, honours_defaults, ..self.setting(decisions, extent) };
        let mut space = self.model.space(&setting, self.clock)?;
        let mut best: Option<(Solution, SpaceSolution)> = None;
        let (mut idle_growths, mut gainful_growths) = (0, 0);
        let halt = loop {
            let attempt = self.candidate(space, decisions);
            let mut candidate = match (attempt, &best) {
                (Ok(Ok(candidate)), _) => candidate,
                (Ok(Err(failure)), None) => return Ok(failure),
                (Err(halt), None) => return Err(halt),
                (Err(halt), Some(_)) => break Some(halt),
                (Ok(Err(_)), Some(_)) => break Some(self.gave_up()),
            };
            let current = candidate.found.space.clone();
            let (mut fault, has_grown) = (None, best.is_some());
            idle_growths += 1;
            let mut offer = |engine: &Engine, solution: &coomkit_engine::Solution| match Solution::new(
                (self.model, self.clock),
                (&current, engine),
                solution,
                decisions,
            ) {
                Ok(whole) if best.as_ref().is_none_or(|(best, _)| whole.cost() < best.cost()) => {
                    report(&whole);
                    best = Some((whole, SpaceSolution { space: current.clone(), solution: solution.clone() }));
                    idle_growths = 0;
                }
                Ok(_) => {}
                Err(error) => fault = Some(error),
            };
            let optimum = self.optimise(decisions, &mut candidate, &mut offer)?;
            match fault.map(Halt::from) {
                Some(halt @ Halt::Limit(_)) if best.is_some() => break Some(halt),
                Some(halt) => return Err(halt),
                None => {}
            }
            gainful_growths = if has_grown && idle_growths == 0 { gainful_growths + 1 } else { 0 };
            let extent = match optimum {
                Optimum::Proven => break None,
                Optimum::Unproven(halt) => break Some(halt),
                Optimum::Local(extent) => extent,
            };
            if gainful_growths > 1 && self.grows_freely(&current) {
                break Some(Halt::Limit("the objective is unbounded: each further part makes it better".into()));
            }
            let may_grow = idle_growths < MOST_IDLE_GROWTHS && current.ground.slots.len() < MOST_OPTIMISED_SLOTS;
            match may_grow.then(|| self.model.space(&Setting { extent, ..setting.clone() }, self.clock)) {
                Some(Ok(larger)) => space = larger,
                Some(Err(halt @ Halt::Limit(_))) => break Some(halt),
                Some(Err(Halt::Error(_))) | None => break Some(self.outgrown_optimum(&current, gainful_growths > 0)),
            }
        };
        let Some((solution, found)) = best else { unreachable!("each candidate is offered") };
        let limit = match halt {
            Some(Halt::Error(error)) if error.kind == ErrorKind::Limit => Some(error.message),
            halt => halt.map(Halt::into_limit).transpose()?,
        };
        Ok(Completed::Solved { solution, found, limit })
    }

    /// Whether a part that improves the single objective can be copied for ever, each time with the same gain.
    fn grows_freely(self, space: &Space) -> bool {
        let is_recursive = space.ground.recursive.contains(&true);
        let is_plain = !is_recursive && space.ground.defaults.is_empty() && space.ground.waits.is_empty();
        is_plain && matches!(&space.ground.objectives[..], [only] if only.scales_freely)
    }

    fn outgrown_optimum(self, space: &Space, is_improving: bool) -> Halt {
        let instances = self.optional_instances(space);
        Halt::Limit(if is_improving {
            format!("the objective may be unbounded: it still got better with up to {instances} optional instances")
        } else {
            format!("nothing better was found with up to {instances} optional instances, but there may be with more")
        })
    }

    fn candidate(
        self,
        space: Rc<Space>,
        decisions: &[Rc<ResolvedDecision>],
    ) -> Result<Result<Candidate, Completed>, Halt> {
        let Some(plain) = self.find_in(space, decisions, self.budget())? else { return Ok(Err(Completed::Impossible)) };
        let defaulted = self.apply_defaults(decisions, plain.clone())?;
        match self.fill_open_numbers(decisions, plain, defaulted)? {
            Ok(filled) => self.plainest(filled, decisions).map(Ok),
            Err(needs) => Ok(Err(Completed::Needs(needs))),
        }
    }
}
