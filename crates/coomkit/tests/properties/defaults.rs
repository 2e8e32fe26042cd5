//! Defaults fill in values by priority, and never change what is possible.

use std::cmp::Reverse;

use coomkit::{Field, Kind, Origin};
use coomkit_checker::Evaluation;
use coomkit_model::{Index, InstanceId, Position, Rule, Statement, Value};
use coomkit_testing::{Defaults, Held, Recipe, Verdict, for_all};

use crate::completion::completed;
use crate::expectation::{fixed_in, values_in, view_is_exact};
use crate::trial::{Candidate, Decision, Trial, complaint};

/// A default that gives a constant to a mandatory slot of the product.
struct Proposal<'a> {
    rule: &'a Rule,
    slot: usize,
    value: Value,
}

impl Proposal<'_> {
    fn is_active_in_all(&self, trial: &Trial, candidates: &[Candidate]) -> bool {
        let mut evaluations =
            candidates.iter().map(|(configuration, _)| Evaluation::new(&trial.oracle.model, configuration));
        evaluations.all(|evaluation| evaluation.is_active(InstanceId::ROOT, self.rule))
    }
}

/// The strongest first: written priorities before implicit ones, then in source order.
fn proposals(trial: &Trial) -> Vec<Proposal<'_>> {
    let mut ranked = Vec::new();
    for rule in &trial.oracle.model.rules {
        let Statement::Default { target, value, priority } = &rule.statement else { continue };
        let step = target.steps[0];
        let index = if let Index::At(Position::FromFirst(index)) = step.index { index } else { 0 };
        let mut firsts = trial.oracle.slots.iter().map(|slot| slot.address.0[0]);
        let slot = firsts.position(|first| (first.feature, first.index) == (step.feature, index)).unwrap();
        let Some(any) = trial.oracle.valid.first() else { continue };
        let value = Evaluation::new(&trial.oracle.model, any).value(InstanceId::ROOT, value).value().unwrap().clone();
        let rank = priority.map_or((false, rule.conditions.len() as i32), |priority| (true, priority));
        ranked.push((Reverse(rank), Proposal { rule, slot, value }));
    }
    ranked.sort_by_key(|(rank, _)| *rank);
    ranked.into_iter().map(|(_, proposal)| proposal).collect()
}

fn having<'a>(candidates: &[Candidate<'a>], slot: usize, value: &Value) -> Vec<Candidate<'a>> {
    let wanted = Held::Value(value.clone());
    candidates.iter().copied().filter(|(_, held)| held[slot] == wanted).collect()
}

/// What remains once each unconditional default that still fits is taken, and the slots that they were taken for.
pub(crate) fn after_plain_defaults(trial: &Trial) -> (Vec<Candidate<'_>>, Vec<usize>) {
    let (mut remaining, mut defaulted) = (trial.remaining(), Vec::new());
    for Proposal { slot, value, .. } in proposals(trial) {
        let narrowed = having(&remaining, slot, &value);
        if !narrowed.is_empty() {
            remaining = narrowed;
            defaulted.push(slot);
        }
    }
    (remaining, defaulted)
}

fn fields(trial: &mut Trial) -> Result<Vec<Field>, String> {
    trial.oracle.slots.iter().map(|slot| trial.configurator.field(&slot.path).map_err(complaint)).collect()
}

fn plain_defaults_are_greedy(trial: &mut Trial) -> Verdict {
    let Some((solution, _)) = completed(trial)? else { return Ok(()) };
    let (fields, contents) = (fields(trial)?, trial.oracle.contents(&solution));
    let (before, (after, defaulted)) = (trial.remaining(), after_plain_defaults(trial));
    for (slot, field) in fields.iter().enumerate().filter(|(_, field)| field.kind != Kind::Part) {
        let origin = match trial.decisions[slot] {
            Some(Decision::Set(_)) => Origin::User,
            _ if fixed_in(&before, slot).is_some() => Origin::Forced,
            _ if defaulted.contains(&slot) => Origin::Default,
            _ => Origin::Completed,
        };
        let expected = fixed_in(&after, slot).map(|value| (trial.scalar(slot, value), origin));
        agree!(field.value.clone().zip(field.origin), expected, "value of {}", field.path);
    }
    agree!(
        after.iter().any(|(_, held)| *held == contents),
        true,
        "whether {} honours the defaults",
        trial.spell(&contents)
    );
    Ok(())
}

fn conditional_defaults_are_justified_and_complete(trial: &mut Trial) -> Verdict {
    let Some((solution, _)) = completed(trial)? else { return Ok(()) };
    let (fields, contents) = (fields(trial)?, trial.oracle.contents(&solution));
    let proposals = proposals(trial);
    let is_shown = |proposal: &&Proposal| {
        let field = &fields[proposal.slot];
        field.origin == Some(Origin::Default) && field.value == Some(trial.scalar(proposal.slot, &proposal.value))
    };

    // Each one must find its conditions true before it is taken, so none is its own reason.
    let (mut remaining, mut taken) = (trial.remaining(), Vec::new());
    while let Some(next) =
        proposals.iter().filter(is_shown).find(|it| !taken.contains(&it.slot) && it.is_active_in_all(trial, &remaining))
    {
        remaining = having(&remaining, next.slot, &next.value);
        taken.push(next.slot);
    }
    agree!(remaining.is_empty(), false, "whether the defaults shown contradict each other");
    for (slot, field) in fields.iter().enumerate() {
        agree!(field.origin == Some(Origin::Default), taken.contains(&slot), "whether {} shows a default", field.path);
    }
    for Proposal { slot, value, .. } in proposals.iter().filter(|it| it.is_active_in_all(trial, &remaining)) {
        let values = values_in(&remaining, *slot);
        agree!(
            values.len() > 1 && values.contains(value),
            false,
            "whether a default of {} is left out",
            fields[*slot].path
        );
    }
    let honours = remaining.iter().any(|(_, held)| *held == contents);
    agree!(honours, true, "whether {} honours the defaults shown", trial.spell(&contents));
    Ok(())
}

#[test]
fn defaults_never_change_what_is_available() {
    let recipe = Recipe { defaults: Defaults::Any, has_objectives: true, ..Recipe::default() };
    for_all(&recipe, 150, |sample, random| Trial::run(sample, |trial| trial.walk(6, random, view_is_exact)));
}

#[test]
fn plain_defaults_equal_the_greedy_reference() {
    for_all(&Recipe { defaults: Defaults::Plain, ..Recipe::default() }, 150, |sample, random| {
        Trial::run(sample, |trial| trial.walk(4, random, plain_defaults_are_greedy))
    });
}

#[test]
fn conditional_defaults_show_exactly_where_they_apply() {
    for_all(&Recipe { defaults: Defaults::Conditional, ..Recipe::default() }, 150, |sample, random| {
        Trial::run(sample, |trial| trial.walk(4, random, conditional_defaults_are_justified_and_complete))
    });
}
