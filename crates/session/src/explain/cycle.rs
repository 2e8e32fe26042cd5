//! The cycle that a refused link would close.

use std::rc::Rc;

use coomkit_checker::Evaluation;
use coomkit_ground::Extent;
use coomkit_model::{Address, Condition, Entry, Graph, InstanceId, Path, Rule, Statement, Value, extension};

use super::blame::Blame;
use crate::decision::{ResolvedAction, ResolvedDecision};
use crate::halt::Halt;
use crate::solution::Solution;
use crate::solve::Reasoner;

/// The links that a rule keeps free of cycles.
fn links(rule: &Rule) -> Option<(Graph, &[Path])> {
    fn within(condition: &Condition) -> Option<(Graph, &[Path])> {
        match condition {
            Condition::Graph(graph, links) => Some((*graph, links)),
            Condition::And(operands) | Condition::Or(operands) => operands.iter().find_map(within),
            _ => None,
        }
    }
    if let Statement::Require(condition) = &rule.statement { within(condition) } else { None }
}

impl Reasoner<'_> {
    /// A conflict is minimal, so its decisions and its other rules have a configuration. That one breaks this rule.
    pub(super) fn cycle(
        self,
        blames: &[Blame],
        decisions: &[Rc<ResolvedDecision>],
        extent: &Extent,
    ) -> Result<Option<Vec<String>>, Halt> {
        let model = self.typed();
        let Some((blame, (graph, links))) = blames.iter().find_map(|blame| Some((blame, links(&model[blame.rule])?)))
        else {
            return Ok(None);
        };
        extension();
        let others: Vec<_> = Blame::rules(blames).into_iter().filter(|&other| other != blame.rule).collect();
        let variant = self.variant(&others, &[]);
        let Ok(Some(found)) = (Reasoner { model: &variant, ..self }).find(decisions, extent) else { return Ok(None) };
        let engine = found.space.engine(self.clock)?;
        let solution = Solution::new((&variant, self.clock), (&found.space, &engine), &found.solution, decisions)?;
        let whole = solution.configuration();
        let owner = |decision: &Rc<ResolvedDecision>| {
            Address(decision.address.0.split_last().map_or(&[][..], |steps| steps.1).into())
        };
        let mut decided = whole.clone();
        for (at, instance) in decided.instances.iter_mut().enumerate() {
            for (&feature, entries) in model[instance.structure].features.iter().zip(&mut instance.entries) {
                let is_decided = |target: &Value| {
                    let alike = decisions.iter().filter(|decision| {
                        decision.address.feature() == Some(feature)
                            && decision.action == ResolvedAction::Set(target.clone())
                    });
                    alike.into_iter().any(|decision| whole.find(model, &owner(decision)) == Some(InstanceId::new(at)))
                };
                entries
                    .retain(|entry| !matches!(entry, Entry::Value(target @ Value::Instance(_)) if !is_decided(target)));
            }
        }
        // It reads best from the part whose link was refused.
        let starts = decisions.last().map(owner).into_iter().chain(blame.instances.iter().cloned());
        let is_member = |start: &InstanceId| whole.instances[start.index()].structure == model[blame.rule].context;
        let starts: Vec<_> = starts.filter_map(|address| whole.find(model, &address)).filter(is_member).collect();
        let cycle_in = |links_of| starts.iter().find_map(|&start| Evaluation::new(model, links_of).cycle(start, links));
        // A tree can be broken without a cycle, so one that the solver's own links close would be an accident.
        let cycle = cycle_in(&decided).or_else(|| cycle_in(whole).filter(|_| graph == Graph::Acyclic));
        Ok(cycle.map(|cycle| cycle.into_iter().map(|part| whole.address(model, part).spell(model)).collect()))
    }
}
