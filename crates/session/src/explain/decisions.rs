//! Finds the decisions that are to blame.

use std::rc::Rc;

use coomkit_ground::Extent;

use super::effort::Effort;
use super::hypothesis::Hypothesis;
use super::minimal::minimal;
use crate::decision::{Decisions, ResolvedDecision};
use crate::halt::Halt;
use crate::solve::{Reasoner, Refutation};

impl Reasoner<'_> {
    /// Some of the decisions that rule the hypothesis out, and an extent at which that shows. `None` if it is not shown.
    pub(super) fn refute(
        self,
        decisions: &[Rc<ResolvedDecision>],
        hypothesis: &Hypothesis,
        extent: &Extent,
        conflicts: u64,
    ) -> Result<Option<(Decisions, Extent)>, Halt> {
        let (mut is_blamed, mut extent) = (vec![false; decisions.len()], extent.clone());
        for case in hypothesis.cases(decisions) {
            let space = self.model.space(&self.setting(&case, &extent), self.clock)?;
            let Refutation { space, core } = match self.solve_in(space, &case, self.budget().at_most(conflicts)) {
                Ok(Err(refutation)) => refutation,
                Err(halt) if conflicts == u64::MAX || self.clock.is_expired() => return Err(halt),
                Ok(Ok(_)) | Err(_) => return Ok(None),
            };
            for (decision, is_blamed) in decisions.iter().zip(&mut is_blamed) {
                let is_in_core = || {
                    space
                        .assumption_group(self.typed(), decision)
                        .assumptions
                        .iter()
                        .any(|assumption| core.contains(assumption))
                };
                *is_blamed |= decision.input(self.typed()).is_some() || is_in_core();
            }
            extent = space.setting.extent.clone();
        }
        let blamed =
            decisions.iter().zip(is_blamed).filter(|(_, is_blamed)| *is_blamed).map(|(decision, _)| decision.clone());
        Ok(Some((blamed.collect(), extent)))
    }

    /// A minimal set of the decisions that rules the hypothesis out. `None` if it is possible.
    pub(super) fn blame_decisions(
        self,
        decisions: &[Rc<ResolvedDecision>],
        hypothesis: &Hypothesis,
        extent: &Extent,
        effort: Effort,
    ) -> Result<Option<(Decisions, Extent)>, Halt> {
        let Some((core, mut extent)) = self.refute(decisions, hypothesis, extent, u64::MAX)? else { return Ok(None) };
        let allowance = effort.allowance(self.model.meter());
        let blamed = minimal(core, 1, |fewer| {
            if allowance.is_late() {
                return Ok(None);
            }
            Ok(self.refute(fewer, hypothesis, &extent, effort.conflicts)?.map(|(core, shown_at)| {
                extent = shown_at;
                core
            }))
        })?;
        Ok(Some((blamed, extent)))
    }
}
