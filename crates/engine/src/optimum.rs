//! Minimises one variable.

use coomkit_ground::VariableId;

use crate::component::Assignment;
use crate::search::{Query, Verdict};
use crate::{Answer, Assumption, Budget, Engine, Solution, limits};

/// A schedule is improved by turns: by trying so many plans in a row without a gain, and by a complete search,
/// which alone can prove it best.
const IDLE_PLANS: usize = 300;

/// With more jobs than this, the plans have the first turn.
const MANY_JOBS: usize = 20;

/// Without a time limit, a schedule is left unproven after so many turns without a gain.
const IDLE_TURNS: usize = 200;

impl Engine {
    /// Improves on a solution of the assumptions, reporting each better one. Returns whether the last is proven best.
    pub fn minimize(
        &mut self,
        variable: VariableId,
        assumptions: &[Assumption],
        best: &mut Solution,
        budget: Budget<'_>,
        report: &mut dyn FnMut(&Self, &Solution),
    ) -> bool {
        let mut low = self.ground.network.variable(variable).bounds().0;
        let mut assumptions = assumptions.to_vec();
        // Steps double while they succeed, and start again at 1 where one proves hard.
        let mut step = 1_i64;
        let (scope, component) = self.component(self.component_of(variable));
        component.prefer_low(scope, variable);
        let jobs = component.clauses.as_ref().map_or(0, |clauses| clauses.solver.jobs());
        let is_schedule = jobs > 0;
        let budget = if is_schedule { budget.at_most(limits::SCHEDULE_TURN) } else { budget };
        let mut idle_turns = 0;
        if jobs > MANY_JOBS {
            self.replan(variable, &assumptions, best, budget, report);
        }
        loop {
            let value = self.value(best, variable);
            if value <= low {
                return true;
            }
            step = step.min((value - low + 1) / 2);
            assumptions.push(Assumption::AtMost(variable, value - step));
            let answer = self.extend(
                best,
                &assumptions,
                1,
                if step > 1 { budget.at_most(limits::OPTIMUM_LEAP) } else { budget },
            );
            assumptions.pop();
            match answer {
                Answer::Solved(better) => {
                    *best = better;
                    report(self, best);
                    (step, idle_turns) = (step.saturating_mul(2), 0);
                }
                Answer::Refuted(_) => low = value - step + 1,
                Answer::Unknown if step > 1 => step = 1,
                Answer::Unknown if !is_schedule || budget.clock.is_expired() => return false,
                Answer::Unknown if idle_turns >= IDLE_TURNS && budget.clock.remaining().is_none() => return false,
                Answer::Unknown => {
                    self.replan(variable, &assumptions, best, budget, report);
                    idle_turns = if self.value(best, variable) < value { 0 } else { idle_turns + 1 };
                }
            }
        }
    }

    /// Local search: schedules again by slightly different plans, and keeps each result that is no worse.
    fn replan(
        &mut self,
        variable: VariableId,
        assumptions: &[Assumption],
        best: &mut Solution,
        budget: Budget<'_>,
        report: &mut dyn FnMut(&Self, &Solution),
    ) {
        let at = self.component_of(variable);
        let local = assumptions.iter().filter(|assumption| self.component_of(assumption.variable()) == at);
        let (local, mut idle_plans): (Vec<_>, _) = (local.copied().collect(), 0);
        while idle_plans < IDLE_PLANS && !budget.clock.is_expired() {
            idle_plans += 1;
            let value = self.value(best, variable);
            let (Some(clauses), Assignment::Literals(schedule)) = (&self.components[at].clauses, &best.0[at]) else {
                return;
            };
            let assumptions = local.iter().copied().chain([Assumption::AtMost(variable, value)]);
            let predicates: Vec<_> =
                assumptions.map(|assumption| clauses.predicate(self.scope(at), assumption)).collect();
            let plan = clauses.solver.vary(schedule, &mut self.random);
            let query =
                Query { plan: Some(&plan), ..budget.at_most(limits::SCHEDULE_PLAN).query(&predicates, Some(schedule)) };
            if let Some(Verdict::Solved(witness)) =
                self.components[at].clauses.as_mut().map(|clauses| clauses.solver.solve(query))
            {
                let earlier = std::mem::replace(&mut best.0[at], Assignment::Literals(witness.into()));
                if !self.passes(best) {
                    best.0[at] = earlier;
                } else if self.value(best, variable) < value {
                    report(self, best);
                    idle_plans = 0;
                }
            }
        }
    }
}
