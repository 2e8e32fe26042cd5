//! Rules that are not part of the network: each solution is shown to an inspector, and the search goes on around what
//! that rejects.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::{Answer, Assumption, Budget, Engine, Solution};

/// The most effort that one search spends on inspections, and the most rejections that it goes round at once.
const MOST_EFFORT: usize = 2_000_000;
const MOST_DETOURS: usize = 300;

/// What finding a solution counts for, beside the steps of its inspection.
const EFFORT_PER_SOLUTION: usize = 400;

/// Gives the reasons against a solution, each as assumptions that hold in it and that no valid solution has all of. `None`
/// if it cannot tell. It adds its steps to the number.
pub type Inspector = Rc<dyn Fn(&Engine, &Solution, &mut usize) -> Option<Vec<Vec<Assumption>>>>;

impl Engine {
    /// From now on, solutions of assumptions are those that it passes. Valid domains go by the network alone.
    pub fn inspect_by(&mut self, inspector: Option<Inspector>) {
        self.inspector = inspector;
    }

    /// Whether the inspector has nothing against it.
    pub fn passes(&self, solution: &Solution) -> bool {
        self.inspector
            .as_ref()
            .is_none_or(|inspect| inspect(self, solution, &mut 0).is_some_and(|reasons| reasons.is_empty()))
    }

    /// Turns an answer of the network into one that the inspector agrees with.
    pub(crate) fn inspected(&mut self, answer: Answer, assumptions: &[Assumption], budget: Budget<'_>) -> Answer {
        match (answer, self.inspector.clone()) {
            (Answer::Solved(solution), Some(inspector)) => {
                let mut search =
                    Detours { engine: self, inspector, assumptions: assumptions.to_vec(), budget, effort: 0 };
                search.go_round(solution, 0)
            }
            (answer, _) => answer,
        }
    }
}

struct Detours<'d> {
    engine: &'d mut Engine,
    inspector: Inspector,
    assumptions: Vec<Assumption>,
    budget: Budget<'d>,
    effort: usize,
}

impl Detours<'_> {
    /// The other solutions are split by the first assumption of the reason that they break (Lawler, 1972).
    fn go_round(&mut self, solution: Solution, depth: usize) -> Answer {
        self.effort += EFFORT_PER_SOLUTION;
        let Some(reasons) = (self.inspector)(self.engine, &solution, &mut self.effort) else { return Answer::Unknown };
        let given = FxHashSet::from_iter(self.assumptions.iter().copied());
        let unassumed =
            |reason: &Vec<Assumption>| reason.iter().filter(|assumption| !given.contains(assumption)).count();
        let Some(reason) = reasons.into_iter().min_by_key(unassumed) else { return Answer::Solved(solution) };
        let (count, mut blamed) = (self.assumptions.len(), FxHashSet::from_iter(reason.iter().copied()));
        let (mut early, mut is_known) = (None, true);
        for assumption in reason.into_iter().filter(|assumption| !given.contains(assumption)) {
            if depth > MOST_DETOURS || self.effort > MOST_EFFORT || self.budget.clock.is_expired() {
                early = Some(Answer::Unknown);
                break;
            }
            self.effort += self.assumptions.len();
            self.assumptions.push(!assumption);
            let answer = match self.engine.extend_network(&solution, &self.assumptions, 1, self.budget) {
                Answer::Solved(other) => self.go_round(other, depth + 1),
                other => other,
            };
            self.assumptions.pop();
            match answer {
                Answer::Solved(_) => early = Some(answer),
                Answer::Refuted(core) if core.iter().all(|at| given.contains(at)) => {
                    early = Some(Answer::Refuted(core));
                }
                Answer::Refuted(core) => blamed.extend(core),
                Answer::Unknown => is_known = false,
            }
            if early.is_some() {
                break;
            }
            self.assumptions.push(assumption);
        }
        self.assumptions.truncate(count);
        let core = || self.assumptions.iter().copied().filter(|assumption| blamed.contains(assumption)).collect();
        early.unwrap_or_else(|| if is_known { Answer::Refuted(core()) } else { Answer::Unknown })
    }
}
