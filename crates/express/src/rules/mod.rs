//! All that a schema demands of the data, one check after another.

mod attributes;
mod selection;
mod subtypes;
mod tally;
mod uniqueness;

use coomkit_syntax::Span;
use rustc_hash::FxHashMap;
pub(crate) use selection::Selection;
use tally::{Judgement, Tally};

use crate::evaluation::{Machine, Scope};
use crate::language::ast::{Clause, GlobalRule};
use crate::language::{AttributeId, Name, Schema};
use crate::limits;
use crate::report::Report;
use crate::value::{Logical, Value};

/// What declares a rule, and its label.
type RuleName = (Name, Name);

/// The longest text of a rule that a reason quotes.
const CHARACTERS_QUOTED: usize = 300;

struct Checker<'m, 'a> {
    machine: &'m mut Machine<'a>,
    schema: &'a Schema,
    schema_text: &'m str,
    selection: Selection,
    tally: Tally,
    /// Whether an attribute can hold a value of the selected type.
    relevant: FxHashMap<AttributeId, bool>,
    seen: uniqueness::Seen,
}

pub(crate) fn check(machine: &mut Machine, selection: Selection, schema_text: &str, data_text: &str) -> Report {
    let (schema, population) = (machine.schema, machine.population);
    let (tally, relevant, seen) = Default::default();
    let mut checker = Checker { machine, schema, schema_text, selection, tally, relevant, seen };
    let (mut line, mut counted) = (1, 0);
    for (position, instance) in (0..).zip(&population.instances) {
        line +=
            Span { start: counted, end: instance.at.start, ..instance.at }.text(data_text).matches('\n').count() as u32;
        counted = instance.at.start;
        checker.instance(position);
        checker.tally.close(schema, Some((instance.id, line)));
    }
    for rule in &schema.rules {
        checker.global_rule(rule);
        checker.tally.close(schema, None);
    }
    let is_late = checker.machine.is_late();
    let report = checker.tally.report(schema, is_late);
    Report { schema: schema.text(schema.name.name).to_owned(), instances: population.instances.len() as u32, ..report }
}

fn rule_name<T>(owner: Name, clause: &Clause<T>) -> RuleName {
    (owner, clause.label.unwrap_or(Name::SUPERTYPE))
}

impl<'a> Checker<'_, 'a> {
    fn instance(&mut self, position: u32) {
        let (schema, this) = (self.schema, Value::Instance(position));
        let shape = &self.machine.population.instances[position as usize].shape;
        self.combination(shape);
        for &id in &shape.entities {
            let entity = &schema.entities[id];
            self.subtypes(shape, id);
            schema.own_attributes(id).for_each(|(attribute, _)| self.attribute(position, attribute));
            (0..entity.unique.len()).for_each(|clause| self.unique(position, id, clause));
            for clause in &entity.clauses {
                let rule = rule_name(entity.name.name, clause);
                if self.selection.includes(rule) {
                    let allowed = self.machine.allow(limits::INSTANCE_STEPS);
                    let judgement = allowed.and_then(|()| self.clause(Scope::of(this.clone(), Some(id)), clause));
                    self.tally.note(rule, judgement);
                }
            }
        }
    }

    fn clause(&mut self, scope: Scope<'a>, clause: &'a Clause) -> Judgement {
        let text = self.schema_text;
        self.machine.within(scope, |machine| judge(machine, text, clause))
    }

    fn global_rule(&mut self, rule: &'a GlobalRule) {
        let name = |clause| rule_name(rule.algorithm.name.name, clause);
        let clauses: Vec<_> = rule.clauses.iter().filter(|&clause| self.selection.includes(name(clause))).collect();
        if clauses.is_empty() {
            return;
        }
        let text = self.schema_text;
        let judgements: Vec<_> =
            self.machine.within(Scope { algorithm: Some(&rule.algorithm), ..Scope::default() }, |machine| {
                rule.entities.iter().for_each(|entity| machine.declare_extent(entity.name));
                let prepared = machine.allow(limits::GLOBAL_STEPS).and_then(|()| machine.prepare_rule(&rule.algorithm));
                let judgement = |clause: &&'a Clause| {
                    prepared.clone()?;
                    machine.allow(limits::GLOBAL_STEPS)?;
                    judge(machine, text, clause)
                };
                clauses.iter().map(judgement).collect()
            });
        for (clause, judgement) in clauses.into_iter().zip(judgements) {
            self.tally.note(name(clause), judgement);
        }
    }
}

/// Most rules say that a query finds nothing. The reason then names what it found.
fn judge<'a>(machine: &mut Machine<'a>, schema_text: &str, clause: &'a Clause) -> Judgement {
    if machine.truth(&clause.body)? != Logical::False {
        return Ok(None);
    }
    let reason = format!("{} is FALSE", quoted(schema_text, clause.at));
    let found = clause.body.must_be_empty().and_then(|all| machine.evaluate(all).ok());
    Ok(Some(match found.as_ref().map(Value::plain) {
        Some(Value::Aggregate(all)) => {
            format!("{reason} ({} found: {})", all.members.len(), machine.show_all(&all.members))
        }
        _ => reason,
    }))
}

fn quoted(text: &str, at: Span) -> String {
    let words: Vec<_> = at.text(text).split_whitespace().take(CHARACTERS_QUOTED).collect();
    let text = words.join(" ");
    match text.char_indices().nth(CHARACTERS_QUOTED) {
        Some((end, _)) => format!("`{}…`", &text[..end]),
        None => format!("`{text}`"),
    }
}
