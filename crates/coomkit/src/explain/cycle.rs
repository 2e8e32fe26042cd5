//! The cycle that a refused link would close.

use std::rc::Rc;

use coomkit_checker::Evaluation;
use coomkit_ground::Extent;
use coomkit_model::{Address, Condition, Entry, Graph, InstanceId, Path, Rule, Statement, Value, extension};

use super::Blame;
use crate::Solution;
use crate::decision::{Demand, Want};
use crate::error::Halt;
use crate::solve::Inquiry;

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

impl Inquiry<'_> {
    /// A conflict is minimal, so its decisions and its other rules have a configuration. That one breaks this rule.
    pub(super) fn cycle(
        self,
        blames: &[Blame],
        demands: &[Rc<Demand>],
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
        let Ok(Some(found)) = (Inquiry { model: &variant, ..self }).find(demands, extent) else { return Ok(None) };
        let engine = found.space.engine(self.clock)?;
        let solution = Solution::new(&variant, (&found.space, &engine), &found.solution, demands)?;
        let whole = solution.configuration();
        let owner =
            |demand: &Rc<Demand>| Address(demand.address.0.split_last().map_or(&[][..], |steps| steps.1).into());
        let mut decided = whole.clone();
        for (at, instance) in decided.instances.iter_mut().enumerate() {
            for (&feature, entries) in model[instance.structure].features.iter().zip(&mut instance.entries) {
                let is_decided = |target: &Value| {
                    let alike = demands.iter().filter(|demand| {
                        demand.address.feature() == Some(feature) && demand.want == Want::Value(target.clone())
                    });
                    alike.into_iter().any(|demand| whole.find(model, &owner(demand)) == Some(InstanceId::new(at)))
                };
                entries
                    .retain(|entry| !matches!(entry, Entry::Value(target @ Value::Instance(_)) if !is_decided(target)));
            }
        }
        // It reads best from the part whose link was refused.
        let starts = demands.last().map(owner).into_iter().chain(blame.instances.iter().cloned());
        let is_member = |start: &InstanceId| whole.instances[start.index()].structure == model[blame.rule].context;
        let starts: Vec<_> = starts.filter_map(|address| whole.find(model, &address)).filter(is_member).collect();
        let cycle_in = |links_of| starts.iter().find_map(|&start| Evaluation::new(model, links_of).cycle(start, links));
        // A tree can be broken without a cycle, so one that the solver's own links close would be an accident.
        let cycle = cycle_in(&decided).or_else(|| cycle_in(whole).filter(|_| graph == Graph::Acyclic));
        Ok(cycle.map(|cycle| cycle.into_iter().map(|part| whole.address(model, part).spell(model)).collect()))
    }
}
