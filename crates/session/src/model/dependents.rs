//! Which rules depend on each text and each number without a range.

use coomkit_model::{Aggregate, FeatureId, Formula, Function, Model, Path, Rule, RuleId, Statement, Type, Value};
use rustc_hash::FxHashMap;

/// A feature has few readers if no more rules than this depend on it.
const FEW: usize = 64;

/// The rules that read each text and each number without a range.
#[derive(Default)]
pub struct Dependents {
    /// For each such feature, the rules that read or write it.
    rules: FxHashMap<FeatureId, Vec<RuleId>>,
    /// A script may read anything.
    has_scripts: bool,
}

/// Some such features, and all the rules that read or write any of them. Those rules read no other such feature.
pub struct Family {
    pub features: Vec<FeatureId>,
    pub rules: Vec<RuleId>,
}

/// The paths to texts and to numbers without a range whose values matter to a rule.
fn open_paths<'m>(model: &Model, rule: &'m Rule) -> Vec<&'m Path> {
    let mut paths = Vec::new();
    rule.for_each_path(&mut |path| {
        let is_shown = matches!(&rule.statement, Statement::Present { path: shown, .. } if std::ptr::eq(path, shown));
        if !is_shown
            && !matches!(rule.statement, Statement::Item(_))
            && path.attribute.is_none()
            && path.kind(model).is_some_and(Type::may_be_open)
        {
            paths.push(path);
        }
    });
    paths
}

impl Dependents {
    pub fn new(model: &Model) -> Self {
        let mut dependents = Self::default();
        for (id, rule) in (0..).map(RuleId).zip(&model.rules) {
            dependents.has_scripts |= matches!(rule.statement, Statement::Script(_));
            for feature in open_paths(model, rule).into_iter().filter_map(Path::feature) {
                let rules = dependents.rules.entry(feature).or_default();
                rules.extend((rules.last() != Some(&id)).then_some(id));
            }
        }
        dependents
    }

    /// Whether one of the rules applies a function other than rounding, or multiplies or divides by what is no constant.
    pub fn are_nonlinear(&self, model: &Model) -> bool {
        let varies = |formula: &Formula| !matches!(formula, Formula::Constant(_));
        let is_nonlinear = |formula: &Formula| match formula {
            Formula::Call(function, _) => !matches!(function, Function::Round(_) | Function::Floor | Function::Ceil),
            Formula::Product(_, rest) => {
                formula.operands().filter(|factor| varies(factor)).count() > 1
                    || rest.iter().any(|(function, factor)| *function == Function::Divide && varies(factor))
            }
            _ => false,
        };
        self.rules.values().flatten().any(|&rule| has_formula(&model[rule], &is_nonlinear))
    }

    /// The family of a feature, if it has few rules.
    pub fn family(&self, model: &Model, feature: FeatureId) -> Option<Family> {
        let (mut family, mut next) = (Family { features: vec![feature], rules: Vec::new() }, 0);
        while let Some(&member) = family.features.get(next) {
            next += 1;
            for &rule in self.rules.get(&member).into_iter().flatten() {
                if family.rules.contains(&rule) {
                    continue;
                }
                family.rules.push(rule);
                for other in open_paths(model, &model[rule]).into_iter().filter_map(Path::feature) {
                    family.features.extend((!family.features.contains(&other)).then_some(other));
                }
                if family.rules.len() > FEW {
                    return None;
                }
            }
        }
        // The slots of a static feature read each other.
        let is_plain = !self.has_scripts && family.features.iter().all(|&member| !model[member].is_static);
        is_plain.then_some(family)
    }
}

impl Family {
    /// Whether its rules can tell a text from another that is no constant of the model either, other than by comparing
    /// the two. That is so if the text is blank, if the model has it, or if a rule may copy or measure it.
    pub fn recognises(&self, model: &Model, text: &str) -> bool {
        let is_it = |value: &Value| matches!(value, Value::Text(known) if **known == *text);
        let is_in_catalogue = model.enumerations.iter().any(|enumeration| {
            let texts = enumeration.attributes.iter().filter(|attribute| attribute.kind == Type::Text);
            enumeration.options.iter().any(|option| **option == *text)
                || texts.flat_map(|attribute| &attribute.values).any(is_it)
        });
        let is_in_rule = |&rule: &RuleId| {
            let mut texts = open_paths(model, &model[rule]);
            texts.retain(|path| path.kind(model) == Some(&Type::Text));
            texts.iter().any(|&path| path != texts[0])
                || has_formula(&model[rule], &|formula| match formula {
                    Formula::Constant(value) => is_it(value),
                    _ => matches!(
                        formula,
                        Formula::Aggregate(Aggregate::Length, _) | Formula::Text(_) | Formula::Grid(..)
                    ),
                })
        };
        text.trim().is_empty() || is_in_catalogue || self.rules.iter().any(is_in_rule)
    }
}

/// Whether a formula in a rule, at any depth, passes a test.
fn has_formula(rule: &Rule, passes: &dyn Fn(&Formula) -> bool) -> bool {
    let mut has = false;
    rule.for_each_formula(&mut |formula| has |= passes(formula));
    has
}
