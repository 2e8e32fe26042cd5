//! Judges a whole configuration against the typed model, as `docs/semantics.md` defines it.
//!
//! It shares nothing with grounding or encoding but the model and its arithmetic, so a fault there does not repeat
//! itself here.
//!
//! This crate is private to coomkit. Depend on the crate `coomkit`, which is its stable face.

mod condition;
mod evaluation;
mod formula;
mod graph;
mod path;
mod schedule;
mod selection;
mod statement;
mod table;
mod tree;
mod truth;
mod valuation;
mod violation;

use coomkit_model::{Configuration, InstanceId, Model, RuleId};
pub use evaluation::Evaluation;
pub use truth::{Truth, Truths};
pub use valuation::Valuation;
pub use violation::{Cause, Violation};

use crate::tree::Tree;

/// Everything that is wrong with a configuration. Rules are read only if its tree and its types are sound.
pub fn check(model: &Model, configuration: &Configuration) -> Vec<Violation> {
    check_while(model, configuration, &|| true)
}

/// As [`check`], but it passes over the remaining rules once `goes_on` returns false.
pub fn check_while(model: &Model, configuration: &Configuration, goes_on: &dyn Fn() -> bool) -> Vec<Violation> {
    let (tree, mut causes) = Tree::check(model, configuration);
    if causes.iter().all(|(_, cause)| cause.leaves_rules_readable()) {
        let evaluation = Evaluation::new(model, configuration);
        let rules = rules_by_context(model);
        causes.extend(evaluation.mistimed().map(|activity| (activity, Cause::Times)));
        causes.extend(broken_rules(&evaluation, &rules, goes_on).map(|(instance, rule)| (instance, Cause::Rule(rule))));
    }
    causes.into_iter().map(|(instance, cause)| Violation { instance, address: tree.address(instance), cause }).collect()
}

/// Whether [`check`] would find nothing. It stops at the first broken rule.
pub fn is_valid(model: &Model, configuration: &Configuration) -> bool {
    let evaluation = Evaluation::new(model, configuration);
    Tree::check(model, configuration).1.is_empty()
        && evaluation.mistimed().next().is_none()
        && broken_rules(&evaluation, &rules_by_context(model), &|| true).next().is_none()
}

fn rules_by_context(model: &Model) -> Vec<Vec<RuleId>> {
    let mut rules = vec![Vec::new(); model.structures.len()];
    for (index, rule) in model.rules.iter().enumerate() {
        rules[rule.context.index()].push(RuleId::new(index));
    }
    rules
}

fn broken_rules(
    evaluation: &Evaluation,
    rules: &[Vec<RuleId>],
    goes_on: &dyn Fn() -> bool,
) -> impl Iterator<Item = (InstanceId, RuleId)> {
    let instances = evaluation.configuration.instances.iter().enumerate();
    instances
        .flat_map(|(at, instance)| {
            rules[instance.structure.index()].iter().map(move |&rule| (InstanceId::new(at), rule))
        })
        .take_while(|_| goes_on())
        .filter(|&(instance, rule)| evaluation.violates(instance, rule))
}
