//! Why something is impossible or forced: a minimal set of decisions, then of rules, then of declarations.
//!
//! Fewer rules never rule out more, so the decisions, minimal under all rules, stay minimal under the few.

use std::rc::Rc;

use coomkit_ground::Extent;
use coomkit_model::{Model, RuleId, Statement};

use super::blame::Blame;
use super::description::describe_conflict;
use super::effort::Effort;
use super::hypothesis::Hypothesis;
use crate::data::Conflict;
use crate::decision::ResolvedDecision;
use crate::halt::Halt;
use crate::solve::Reasoner;

impl Reasoner<'_> {
    /// `None` if the hypothesis is possible.
    pub fn conflict(
        self,
        decisions: &[Rc<ResolvedDecision>],
        hypothesis: &Hypothesis,
        extent: &Extent,
        effort: Effort,
    ) -> Result<Option<Conflict>, Halt> {
        let Some((decisions, extent)) = self.blame_decisions(decisions, hypothesis, extent, effort)? else {
            return Ok(None);
        };
        log::debug!("{} decisions are to blame", decisions.len());
        let cases = hypothesis.cases(&decisions);
        let space = self.model.space(&self.setting(&cases.concat(), &extent), self.clock)?;
        let guarded = space.guarded(self.clock)?;
        let assumptions: Vec<_> = cases.iter().map(|case| space.assumptions(self.typed(), case)).collect();
        let blames = guarded.blame(self, &assumptions, guarded.guards.clone(), effort)?;
        log::debug!("the switches blame {:?} rules", blames.as_ref().map(Vec::len));
        let blames = self.confirm(blames, (&decisions, hypothesis, &extent), effort)?;
        log::debug!("{} rules are to blame", blames.len());
        let cycle = self.cycle(&blames, &cases[0], &extent)?;
        // Links that were all decided close their cycle whatever is declared.
        let is_whole = blames.len() == 1 && cycle.as_ref().is_some_and(|cycle| cycle.len() == cases[0].len() + 1);
        let declarations = if is_whole {
            Vec::new()
        } else {
            self.blame_declarations(&blames, (&decisions, hypothesis, &extent), effort)?
        };
        log::debug!("{} declarations are to blame", declarations.len());
        let blames = if self.typed().has_process() { with_counterparts(self.typed(), blames) } else { blames };
        Ok(Some(Conflict { cycle, ..describe_conflict(self.typed(), &blames, &decisions, &declarations) }))
    }
}

/// Adds what produces a resource where its consumption is to blame, and the other way round. Such a rule rules nothing
/// out, but says when the resource is there.
fn with_counterparts(model: &Model, mut blames: Vec<Blame>) -> Vec<Blame> {
    let usage = |rule: RuleId| match &model[rule].statement {
        Statement::Use(usage) => usage.resource.feature().map(|resource| (resource, usage.sign)),
        _ => None,
    };
    let blamed: Vec<_> = blames.iter().filter_map(|blame| usage(blame.rule)).collect();
    for rule in (0..model.rules.len()).map(RuleId::new) {
        if usage(rule).is_some_and(|(resource, sign)| blamed.iter().any(|other| other.0 == resource && other.1 != sign))
            && let Err(place) = blames.binary_search_by_key(&rule, |blame| blame.rule)
        {
            blames.insert(place, Blame::of(vec![rule]));
        }
    }
    blames
}
