//! After any decisions, a value is offered exactly if some valid configuration has it.

use coomkit_testing::{Recipe, for_all};

use crate::expectation::view_is_exact;
use crate::trial::Trial;

#[test]
fn views_equal_brute_force() {
    for_all(&Recipe::default(), 400, |sample, random| {
        Trial::run(sample, |trial| trial.walk(10, random, view_is_exact))
    });
}

#[test]
fn views_of_wide_numbers_equal_brute_force() {
    let recipe = Recipe { wide: 100, budget: 2_500, ..Recipe::default() };
    for_all(&recipe, 60, |sample, random| Trial::run(sample, |trial| trial.walk(6, random, view_is_exact)));
}

/// A view after every step would hide state that only a view brings up to date.
#[test]
fn decisions_need_no_view_between_them() {
    for_all(&Recipe::default(), 150, |sample, random| {
        Trial::run(sample, |trial| {
            trial.walk(12, random, |_| Ok(()))?;
            view_is_exact(trial)
        })
    });
}
