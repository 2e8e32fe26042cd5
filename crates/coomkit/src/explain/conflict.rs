//! An explanation, as data.

use std::rc::Rc;

use coomkit_model::{FeatureId, Model, Span};
use serde::Serialize;

use super::{Blame, wording};
use crate::decision::Demand;
use crate::{Action, Scalar};

/// Together these rule something out, and without any one of them the rest would not.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Conflict {
    /// In source order.
    pub rules: Vec<BlamedRule>,
    /// Oldest first. The decision that was refused, or asked about, is not among them.
    pub decisions: Vec<BlamedDecision>,
    /// Ranges, cardinalities and `static` marks.
    pub declarations: Vec<BlamedDeclaration>,
    /// Where `acyclic` or `tree` is to blame: the parts round a cycle that would be closed, the first at both ends.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub cycle: Option<Vec<String>>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct BlamedRule {
    pub file: String,
    /// Where the statement's keyword stands.
    pub line: u32,
    pub column: u32,
    /// The statement as it is written; of a table, its header.
    pub text: String,
    /// The rule's `explanation`, or else a sentence made from the rule.
    pub explanation: String,
    /// The paths of the parts that it is applied to here. Empty for a rule of the product.
    pub instances: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields))]
pub struct BlamedDecision {
    pub path: String,
    /// What was set; true for `add`, and false for `exclude`.
    pub value: Scalar,
    /// Missing for `set`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub action: Option<Action>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct BlamedDeclaration {
    pub file: String,
    pub line: u32,
    pub column: u32,
    /// The name of the feature.
    pub name: String,
    pub explanation: String,
}

/// The file, line and column at which a span starts.
pub(crate) fn place(model: &Model, span: Span) -> (String, u32, u32) {
    let source = model.sources.get(span.file);
    let place = source.place(span.start);
    (source.name.clone(), place.line, place.column)
}

impl Conflict {
    pub(crate) fn new(model: &Model, blames: &[Blame], demands: &[Rc<Demand>], features: &[FeatureId]) -> Self {
        let rules = blames.iter().map(|blame| {
            let rule = &model[blame.rule];
            let (file, line, column) = place(model, rule.span);
            let worded = || wording::rule(model, rule, blame.further_rows.len());
            let explanation = rule.explanation.as_deref().map_or_else(worded, String::from);
            let instances = blame.instances.iter().filter(|address| address.feature().is_some());
            let instances = instances.map(|address| address.spell(model)).collect();
            BlamedRule { file, line, column, text: model.sources.text(rule.span).into(), explanation, instances }
        });
        let decisions = demands.iter().map(|demand| demand.describe(model)).map(|decision| BlamedDecision {
            path: decision.path,
            value: decision.value,
            action: Some(decision.action).filter(|&action| action != Action::Set),
        });
        let declarations = features.iter().map(|&id| {
            let (file, line, column) = place(model, model[id].span);
            let (name, explanation) = (model[id].name.to_string(), wording::declaration(&model[id]));
            BlamedDeclaration { file, line, column, name, explanation }
        });
        Self {
            rules: rules.collect(),
            decisions: decisions.collect(),
            declarations: declarations.collect(),
            cycle: None,
        }
    }
}
