//! Turns the rules, decisions and declarations that are to blame into a [`Conflict`].

use std::rc::Rc;

use coomkit_model::{FeatureId, Model};

use super::blame::Blame;
use super::wording::{declaration_sentence, rule_sentence};
use crate::data::{Action, BlamedDecision, BlamedDeclaration, BlamedRule, Conflict};
use crate::decision::ResolvedDecision;

/// Words what is to blame.
pub fn describe_conflict(
    model: &Model,
    blames: &[Blame],
    decisions: &[Rc<ResolvedDecision>],
    features: &[FeatureId],
) -> Conflict {
    let rules = blames.iter().map(|blame| {
        let rule = &model[blame.rule];
        let (file, line, column) = model.sources.locate(rule.span);
        let worded = || rule_sentence(model, rule, blame.further_rows.len());
        let explanation = rule.explanation.as_deref().map_or_else(worded, String::from);
        let instances = blame.instances.iter().filter(|address| address.feature().is_some());
        let instances = instances.map(|address| address.spell(model)).collect();
        BlamedRule { file, line, column, text: model.sources.text(rule.span).into(), explanation, instances }
    });
    let decisions = decisions.iter().map(|decision| decision.describe(model)).map(|decision| BlamedDecision {
        path: decision.path,
        value: decision.value,
        action: Some(decision.action).filter(|&action| action != Action::Set),
    });
    let declarations = features.iter().map(|&id| {
        let (file, line, column) = model.sources.locate(model[id].span);
        let (name, explanation) = (model[id].name.to_string(), declaration_sentence(&model[id]));
        BlamedDeclaration { file, line, column, name, explanation }
    });
    Conflict {
        rules: rules.collect(),
        decisions: decisions.collect(),
        declarations: declarations.collect(),
        cycle: None,
    }
}
