//! Claims that stay while thousands of questions are asked under them, translated only once.

use crate::search::Fact;
use crate::{Answer, Budget, Claim, Engine, Solution};

/// Claims, and what they are in each component's solver.
#[derive(Default)]
pub struct Stack {
    components: Vec<usize>,
    claims: Vec<Vec<Claim>>,
    facts: Vec<Vec<Fact>>,
}

impl Stack {
    pub fn height(&self) -> usize {
        self.components.len()
    }

    pub fn push(&mut self, engine: &Engine, claim: Claim) {
        let at = engine.component_of(claim.variable());
        self.claims.resize(engine.components.len(), Vec::new());
        self.facts.resize(engine.components.len(), Vec::new());
        self.components.push(at);
        self.claims[at].push(claim);
        self.facts[at].push(engine.fact(claim));
    }

    pub fn truncate(&mut self, height: usize) {
        for at in self.components.drain(height..) {
            self.claims[at].pop();
            self.facts[at].pop();
        }
    }
}

impl Engine {
    /// A solution of the stack and some more claims, near one that satisfies the stack.
    pub fn extend_stack(
        &mut self,
        solution: &Solution,
        stack: &mut Stack,
        added: &[Claim],
        budget: Budget<'_>,
    ) -> Answer {
        let (mut solution, height) = (solution.clone(), stack.height());
        added.iter().for_each(|&claim| stack.push(self, claim));
        let outcome = added.iter().try_for_each(|&claim| {
            if !self.satisfies(&solution, claim) {
                let at = self.component_of(claim.variable());
                let hint = Some(solution.0[at].clone());
                solution.0[at] = self.solve_facts(at, (&stack.claims[at], &stack.facts[at]), &[], hint, budget)?;
            }
            Ok(())
        });
        stack.truncate(height);
        outcome.err().unwrap_or(Answer::Solved(solution))
    }
}
