//! Finds the best solution of one space, and whether anything outside that space could be better.

use std::rc::Rc;

use coomkit_engine::{Answer, Assumption, Engine, limits};
use coomkit_ground::{Atom, Computation, Extent, Form, Objective, Setting, SlotId, VariableId};
use rustc_hash::FxHashSet;

use super::needs::needs_limit;
use super::plain::Candidate;
use super::reasoner::{Reasoner, SpaceSolution};
use super::windows::is_windowed;
use crate::decision::ResolvedDecision;
use crate::halt::Halt;
use crate::space::Space;

/// How the search for the best solution of one space ended.
pub(super) enum Optimum {
    /// There is no better one at any size.
    Proven,
    /// It is the best of its space, and this extent may hold a better one.
    Local(Extent),
    Unproven(Halt),
}

impl Reasoner<'_> {
    /// Offers the candidate and each improvement.
    pub(super) fn optimise(
        self,
        decisions: &[Rc<ResolvedDecision>],
        candidate: &mut Candidate,
        offer: &mut dyn FnMut(&Engine, &coomkit_engine::Solution),
    ) -> Result<Optimum, Halt> {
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
        let mut doubt = None;
        for objective in &space.ground.objectives {
            let variable = objective.variable;
            if variable != VariableId::UNIT
                && !engine.minimize(variable, &space.restricted(assumptions), solution, self.budget(), offer)
            {
                doubt.get_or_insert_with(|| self.gave_up());
            }
            doubt = doubt.or_else(|| self.inexact_optimum((space, &engine), objective, solution));
            let value = engine.value(solution, variable);
            let better = (variable != VariableId::UNIT).then_some(Assumption::AtMost(variable, value - 1));
            let unknown = (objective.is_unknown != Atom::FALSE).then_some(Assumption::Holds(objective.is_unknown));
            for gain in better.into_iter().chain(unknown) {
                match doubt.is_none().then(|| self.gain_elsewhere((space, &mut engine), assumptions, gain)) {
                    Some(Optimum::Local(extent)) => return Ok(Optimum::Local(extent)),
                    Some(Optimum::Unproven(halt)) => doubt = Some(halt),
                    Some(Optimum::Proven) | None => {}
                }
            }
            assumptions.extend(better.map(|_| Assumption::AtMost(variable, value)));
        }
        if doubt.is_some()
            && space.setting.window.is_some()
            && self.is_best_without_windows(decisions, (space, &engine), solution).unwrap_or(false)
        {
            doubt = None;
        }
        space.unproven.set(doubt.is_some().then(|| solution.clone()));
        Ok(doubt.map_or(Optimum::Proven, Optimum::Unproven))
    }

    /// Why the least value of an objective's variable may not be that of the objective.
    fn inexact_optimum(
        self,
        (space, engine): (&Space, &Engine),
        objective: &Objective,
        solution: &coomkit_engine::Solution,
    ) -> Option<Halt> {
        if objective.variable == VariableId::UNIT {
            return None;
        }
        let is_connected = |slot: &SlotId| {
            let mut variables = space.ground.reading(*slot).into_iter().flat_map(|reading| reading.form.variables());
            variables.any(|other| engine.cluster(other) == engine.cluster(objective.variable))
        };
        let mut windowed = (0..space.ground.slots.len()).map(SlotId::new).filter(|&slot| is_windowed(space, slot));
        let reason = if let Some(slot) = windowed.find(is_connected) {
            let path = space.ground.address(slot).spell(self.typed());
            format!("the objective may be unbounded: it depends on `{path}`, which has no range")
        } else if !objective.is_exact_at(engine.value(solution, objective.variable)) {
            "the objective is too large to be compared exactly".into()
        } else if space.lateness().is_some_and(|is_late| engine.satisfies(solution, is_late)) {
            "the objective may be unbounded: it gets better past the derived horizon, so state a `horizon`".into()
        } else {
            return None;
        };
        Some(Halt::Limit(reason))
    }

    /// Whether a gain that no finished product of a space has may be had with more parts, or with an input.
    fn gain_elsewhere(
        self,
        (space, engine): (&Space, &mut Engine),
        assumptions: &[Assumption],
        gain: Assumption,
    ) -> Optimum {
        let finishing = FxHashSet::from_iter(space.finishing());
        if space.no_overflow.is_empty() && finishing.is_empty() {
            return Optimum::Proven;
        }
        let relaxed = assumptions.iter().copied().filter(|assumption| !finishing.contains(assumption)).chain([gain]);
        let budget = self.budget().at_most(limits::OPTIMUM_GROWTH);
        let (extent, halt) = match engine.solve_plainly(&Vec::from_iter(relaxed), &space.no_overflow, budget) {
            Answer::Refuted(_) => return Optimum::Proven,
            Answer::Solved(beyond) => (
                space.grown(self.typed(), |at| engine.satisfies(&beyond, Assumption::Holds(at))),
                Halt::Limit(needs_limit(&self.unfinished_paths(space, engine, &beyond))),
            ),
            Answer::Unknown if self.clock.is_expired() => (None, Halt::time()),
            Answer::Unknown => (space.grown(self.typed(), |_| true), self.gave_up()),
        };
        extent.map_or(Optimum::Unproven(halt), Optimum::Local)
    }

    /// Whether a solution that was found in windows is the best for all values of the open numbers. That is so if the
    /// objectives can do without those numbers, and nothing is better even while the rules on them wait.
    fn is_best_without_windows(
        self,
        decisions: &[Rc<ResolvedDecision>],
        (windowed, engine): (&Space, &Engine),
        solution: &coomkit_engine::Solution,
    ) -> Result<bool, Halt> {
        let space = self.model.space(&Setting { window: None, ..windowed.setting.clone() }, self.clock)?;
        let (mut assumptions, mut relaxed) = (space.decided(self.typed(), decisions), space.engine(self.clock)?);
        for (ours, theirs) in space.ground.objectives.iter().zip(&windowed.ground.objectives) {
            let cost = theirs.cost.evaluate(&|variable| engine.value(solution, variable));
            let (better, as_good) = match &ours.cost {
                Form::Constant(least) if *least >= cost => (Assumption::FALSE, None),
                Form::Scaled { variable, step, offset } => {
                    let Some(steps) = (&cost - offset).divide(step) else { return Ok(false) };
                    let [below, at] =
                        [steps.ceil(), steps].map(|end| Computation::clamp(&end, (i64::MIN / 2, i64::MAX / 2)));
                    (Assumption::AtMost(*variable, below - 1), Some(Assumption::AtMost(*variable, at)))
                }
                _ => return Ok(false),
            };
            for gain in [better, Assumption::Holds(ours.is_open), Assumption::Holds(ours.is_unknown)] {
                let budget = self.budget().at_most(limits::OPTIMUM_GROWTH);
                if !matches!(relaxed.solve(&[&assumptions[..], &[gain]].concat(), budget), Answer::Refuted(_)) {
                    return Ok(false);
                }
            }
            assumptions.extend(as_good);
        }
        Ok(true)
    }
}
