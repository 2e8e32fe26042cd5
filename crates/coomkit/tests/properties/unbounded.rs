//! A declaration with no bound behaves like one whose bound is never reached.

use coomkit_testing::{Random, Recipe, Special, UNRANGED, Verdict, for_all, values_of};

use crate::completion::completed;
use crate::expectation::{view_is_exact, view_leaves_nothing_out};
use crate::optima::completion_is_optimal;
use crate::trial::{Decision, Trial, complaint};

fn behaves_like_its_bounded_twin(trial: &mut Trial, random: &mut Random) -> Verdict {
    trial.walk(6, random, view_is_exact)?;
    completed(trial).map(drop)
}

/// Interval arithmetic misses some bounds, as that of `1 / x`. The view must then say so and err on the wide side,
/// and it must be rare.
fn number_behaves_like_its_ranged_twin(special: Special) {
    let (mut all, mut inexact) = (0, 0);
    for_all(&Recipe { special, budget: 150, wide: 0, ..Recipe::default() }, 100, |sample, random| {
        Trial::run(sample, |trial| {
            all += 1;
            if trial.configurator.view().map_err(complaint)?.fields.iter().all(|field| field.exact) {
                return behaves_like_its_bounded_twin(trial, random);
            }
            inexact += 1;
            view_leaves_nothing_out(trial)
        })
    });
    assert!(inexact <= 1 + all / 8, "{inexact} of {all} views are not exact");
}

#[test]
fn derived_numbers_need_no_range() {
    number_behaves_like_its_ranged_twin(Special::Derived);
}

#[test]
fn numbers_take_the_bounds_that_rules_imply() {
    number_behaves_like_its_ranged_twin(Special::Bounded);
}

#[test]
fn collections_grow_as_far_as_their_rule_allows() {
    for_all(
        &Recipe { special: Special::Growing, budget: 1_000, wide: 0, ..Recipe::default() },
        100,
        |sample, random| Trial::run(sample, |trial| behaves_like_its_bounded_twin(trial, random)),
    );
}

#[test]
fn optima_over_growing_collections_equal_brute_force() {
    let recipe = Recipe { special: Special::Growing, budget: 600, wide: 0, has_objectives: true, ..Recipe::default() };
    for_all(&recipe, 100, |sample, random| Trial::run(sample, |trial| trial.walk(2, random, completion_is_optimal)));
}

#[test]
fn an_open_number_that_is_set_acts_as_a_constant() {
    for_all(&Recipe { special: Special::Open, budget: 300, ..Recipe::default() }, 150, |sample, random| {
        Trial::run(sample, |trial| {
            let slot = trial.oracle.slots.iter().position(|slot| slot.path == UNRANGED).unwrap();
            let only = values_of(&trial.oracle.model, &trial.oracle.slots[slot].kind).remove(0);
            trial.decide(slot, Decision::Set(only))?;
            if trial.oracle.valid.is_empty() {
                return Ok(());
            }
            trial.premise = Some(slot);
            behaves_like_its_bounded_twin(trial, random)
        })
    });
}
