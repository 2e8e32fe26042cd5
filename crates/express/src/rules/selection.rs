//! Which rules to check.

use coomkit_syntax::{Problem, excerpt};

use super::{RuleName, rule_name};
use crate::language::{Name, Schema};

#[derive(Clone, Copy, Default)]
pub(crate) struct Selection {
    pub(super) owner: Option<Name>,
    label: Option<Name>,
}

impl Selection {
    pub(crate) fn new(schema: &Schema, wanted: Option<&str>) -> Result<Self, Problem> {
        let Some(wanted) = wanted.map(|wanted| wanted.trim().to_ascii_lowercase()) else { return Ok(Self::default()) };
        let (owner, label) = wanted.split_once('.').map_or((&*wanted, None), |(owner, label)| (owner, Some(label)));
        let rules = all_rules(schema);
        let own: Vec<_> = rules.iter().filter(|rule| schema.text(rule.0) == owner).collect();
        if let Some(rule) = own.iter().find(|rule| label.is_none_or(|label| schema.text(rule.1) == label)) {
            return Ok(Self { owner: Some(rule.0), label: label.map(|_| rule.1) });
        }
        let spelt = |rule: &RuleName| match label {
            Some(_) => format!("{}.{}", schema.text(rule.0), schema.text(rule.1)),
            None => schema.text(rule.0).to_owned(),
        };
        let known: Vec<_> = rules.iter().map(spelt).collect();
        let problem = Problem::new(schema.name.at, format!("the schema has no rule {}", excerpt(&wanted)));
        let problem = problem.suggest(&wanted, known.iter().map(String::as_str));
        let labels: Vec<_> = own.iter().map(|rule| schema.text(rule.1)).collect();
        Err(match labels[..] {
            [] => problem.hint("name the entity, type or global rule that declares it"),
            _ => problem.hint(format!("`{owner}` has {}", labels.join(", "))),
        })
    }

    pub(super) fn includes(self, (owner, label): RuleName) -> bool {
        self.owner.is_none_or(|wanted| wanted == owner) && self.label.is_none_or(|wanted| wanted == label)
    }
}

fn all_rules(schema: &Schema) -> Vec<RuleName> {
    let mut rules = Vec::new();
    for entity in &schema.entities {
        let owner = entity.name.name;
        rules.extend(entity.clauses.iter().map(|clause| rule_name(owner, clause)));
        rules.extend(entity.unique.iter().map(|clause| rule_name(owner, clause)));
        rules.extend(entity.attributes.iter().map(|attribute| (owner, attribute.name.name)));
        rules.extend(entity.is_abstract.then_some((owner, Name::ABSTRACT)));
        rules.push((owner, Name::SUPERTYPE));
    }
    let types = schema.types.iter().map(|defined| (defined.name.name, &defined.clauses));
    for (owner, clauses) in types.chain(schema.rules.iter().map(|rule| (rule.algorithm.name.name, &rule.clauses))) {
        rules.extend(clauses.iter().map(|clause| rule_name(owner, clause)));
    }
    rules
}
