//! Assumptions that stay while thousands of questions are asked under them, translated only once.

use crate::component::Assignment;
use crate::search::Predicate;
use crate::{Answer, Assumption, Budget, Engine, Solution};

/// Assumptions, and what they are in the solver of each component that only clause learning solves.
#[derive(Default)]
pub struct Stack {
    components: Vec<usize>,
    assumptions: Vec<Vec<Assumption>>,
    predicates: Vec<Vec<Predicate>>,
}

impl Stack {
    pub fn height(&self) -> usize {
        self.components.len()
    }

    pub fn push(&mut self, engine: &Engine, assumption: Assumption) {
        let at = engine.component_of(assumption.variable());
        self.assumptions.resize(engine.components.len(), Vec::new());
        self.predicates.resize(engine.components.len(), Vec::new());
        self.components.push(at);
        self.assumptions[at].push(assumption);
        let component = &engine.components[at];
        let clauses = component.clauses.as_ref().filter(|_| !component.profile.is_arithmetic);
        self.predicates[at].extend(clauses.map(|clauses| clauses.predicate(engine.scope(at), assumption)));
    }

    pub fn truncate(&mut self, height: usize) {
        for at in self.components.drain(height..) {
            self.assumptions[at].pop();
            self.predicates[at].pop();
        }
    }
}

impl Engine {
    /// A solution of the stack and some more assumptions, near one that satisfies the stack.
    pub fn extend_stack(
        &mut self,
        solution: &Solution,
        stack: &mut Stack,
        added: &[Assumption],
        budget: Budget<'_>,
    ) -> Answer {
        let (mut solution, height) = (solution.clone(), stack.height());
        added.iter().for_each(|&assumption| stack.push(self, assumption));
        let outcome = added.iter().try_for_each(|&assumption| {
            if !self.satisfies(&solution, assumption) {
                let at = self.component_of(assumption.variable());
                let (assumptions, predicates) = (&stack.assumptions[at], &stack.predicates[at]);
                solution.0[at] = match (&mut self.components[at].clauses, &solution.0[at]) {
                    (Some(clauses), Assignment::Literals(hint)) if !predicates.is_empty() => {
                        Assignment::Literals(clauses.solve((assumptions, predicates), &[], Some(hint), budget)?)
                    }
                    (_, hint) => self.solve_component(at, assumptions, &[], Some(hint), budget)?,
                };
            }
            Ok(())
        });
        stack.truncate(height);
        outcome.err().unwrap_or(Answer::Solved(solution))
    }
}
