//! Minimises one variable.

use coomkit_ground::VariableId;

use crate::{Answer, Budget, Claim, Engine, Solution};

/// A leap towards the bound is given up after so many conflicts; a single step never is.
const LEAP_CONFLICTS: u64 = 1_000;

impl Engine {
    /// Improves on a solution of the claims, reporting each better one. Returns whether the last is proven best.
    pub fn minimize(
        &mut self,
        variable: VariableId,
        claims: &[Claim],
        best: &mut Solution,
        budget: Budget<'_>,
        report: &mut dyn FnMut(&Self, &Solution),
    ) -> bool {
        let mut low = self.ground.network.variable(variable).bounds().0;
        let mut claims = claims.to_vec();
        // Steps double while they succeed, and start again at 1 where one proves hard.
        let mut step = 1_i64;
        loop {
            let value = self.value(best, variable);
            if value <= low {
                return true;
            }
            step = step.min((value - low + 1) / 2);
            claims.push(Claim::AtMost(variable, value - step));
            let answer = self.extend(best, &claims, 1, if step > 1 { budget.at_most(LEAP_CONFLICTS) } else { budget });
            claims.pop();
            match answer {
                Answer::Solved(better) => {
                    *best = better;
                    report(self, best);
                    step = step.saturating_mul(2);
                }
                Answer::Refuted(_) => low = value - step + 1,
                Answer::Unknown if step > 1 => step = 1,
                Answer::Unknown => return false,
            }
        }
    }
}
