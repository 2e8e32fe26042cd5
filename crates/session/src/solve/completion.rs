//! The whole configuration that honours decisions, then defaults, then objectives.

use std::rc::Rc;

use coomkit_engine::{Answer, Assumption, Engine, limits};
use coomkit_ground::{Extent, Setting, SlotId};
use coomkit_model::Statement;

use super::plain::Candidate;
use super::reasoner::{Reasoner, SpaceSolution};
use super::windows::is_windowed;
use crate::decision::ResolvedDecision;
use crate::halt::Halt;
use crate::solution::Solution;
use crate::space::Space;

/// Unbounded collections grow for a better optimum up to this many slots, and so many times without a gain.
const MOST_OPTIMISED_SLOTS: usize = 5_000;
const MOST_IDLE_GROWTHS: usize = 4;

pub enum Completed {
    Solved {
        solution: Solution,
        found: SpaceSolution,
        /// Whether it is proven best, where there are objectives.
        optimal: Option<bool>,
    },
    Impossible,
    /// No values were found for these open numbers.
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
        let mut idle_growths = 0;
        let optimal = loop {
            let attempt = self.candidate(space, decisions);
            let mut candidate = match (attempt, &best) {
                (Ok(Ok(candidate)), _) => candidate,
                (Ok(Err(failure)), None) => return Ok(failure),
                (Err(halt), None) | (Err(halt @ Halt::Error(_)), _) => return Err(halt),
                (_, Some(_)) => break false,
            };
            let current = candidate.found.space.clone();
            let mut fault = None;
            idle_growths += 1;
            let mut offer = |engine: &Engine, solution: &coomkit_engine::Solution| match Solution::new(
                self.model,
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
            let outcome = self.optimise(&mut candidate, &mut offer)?;
            if let Some(error) = fault {
                return Err(error.into());
            }
            let may_grow = idle_growths < MOST_IDLE_GROWTHS && current.ground.slots.len() < MOST_OPTIMISED_SLOTS;
            match outcome {
                Ok(is_proven) => break is_proven,
                Err(extent) if may_grow => match self.model.space(&Setting { extent, ..setting.clone() }, self.clock) {
                    Ok(larger) => space = larger,
                    Err(_) => break false,
                },
                Err(_) => break false,
            }
        };
        let Some((solution, found)) = best else { unreachable!("each candidate is offered") };
        Ok(Completed::Solved { solution, found, optimal: objectives.then_some(optimal) })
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

    /// Offers the candidate and each improvement. Gives whether the last is proven best, or an extent that may hold
    /// a better one.
    fn optimise(
        self,
        candidate: &mut Candidate,
        offer: &mut dyn FnMut(&Engine, &coomkit_engine::Solution),
    ) -> Result<Result<bool, Extent>, Halt> {
        let Candidate { found: SpaceSolution { space, solution }, assumptions } = candidate;
        let mut engine = space.engine(self.clock)?;
        let costs = |of: &coomkit_engine::Solution| {
            Vec::from_iter(space.ground.objectives.iter().map(|at| engine.value(of, at.variable)))
        };
        if let Some(earlier) = space.unproven.take()
            && space.restricted(assumptions).into_iter().all(|assumption| engine.satisfies(&earlier, assumption))
            && costs(&earlier) <= costs(solution)
        {
            *solution = earlier;
        }
        offer(&engine, solution);
        let mut is_proven = true;
        for objective in &space.ground.objectives {
            let variable = objective.variable;
            if variable == coomkit_ground::VariableId::UNIT {
                continue;
            }
            is_proven &= engine.minimize(variable, &space.restricted(assumptions), solution, self.budget(), offer);
            is_proven &= !self.reads_window(space, &engine, variable);
            let value = engine.value(solution, variable);
            is_proven &= objective.is_exact_at(value);
            // What is best only past a derived horizon may get better for ever.
            is_proven &= !space.lateness().is_some_and(|is_late| engine.satisfies(solution, is_late));
            if is_proven && !space.no_overflow.is_empty() {
                let better = [&assumptions[..], &[Assumption::AtMost(variable, value - 1)]].concat();
                let extent = match engine.solve_plainly(
                    &better,
                    &space.no_overflow,
                    self.budget().at_most(limits::OPTIMUM_GROWTH),
                ) {
                    Answer::Refuted(_) => None,
                    Answer::Solved(beyond) => {
                        space.grown(self.typed(), |at| engine.satisfies(&beyond, Assumption::Holds(at)))
                    }
                    Answer::Unknown => space.grown(self.typed(), |_| true),
                };
                if let Some(extent) = extent {
                    return Ok(Err(extent));
                }
            }
            assumptions.push(Assumption::AtMost(variable, value));
        }
        space.unproven.set((!is_proven).then(|| solution.clone()));
        Ok(Ok(is_proven))
    }

    /// Whether a variable depends on a number that was searched in a window only.
    fn reads_window(self, space: &Space, engine: &Engine, variable: coomkit_ground::VariableId) -> bool {
        let windowed = (0..space.ground.slots.len()).map(SlotId::new).filter(|&slot| is_windowed(space, slot));
        let mut variables =
            windowed.filter_map(|slot| space.ground.reading(slot)).flat_map(|reading| reading.form.variables());
        variables.any(|other| engine.cluster(other) == engine.cluster(variable))
    }
}
