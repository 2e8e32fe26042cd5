//! `if`, `else`, `in`, ranges, `for`, `forall`, `first`, `step`, `length` and `text` agree with brute force in both dialects.

use coomkit_model::Dialect;
use coomkit_testing::{Random, Recipe, Special, for_all, generate};

use crate::counts::count_is_exact;
use crate::expectation::view_is_exact;
use crate::explanations::decide_at_random;
use crate::solutions::solutions_are_exact;
use crate::trial::Trial;

fn recipe(special: Special) -> Recipe {
    Recipe { special, ..Recipe::default() }
}

fn agrees_with_brute_force(special: Special, cases: u64) {
    for_all(&recipe(special), cases, |sample, random| {
        Trial::run(sample, |trial| {
            solutions_are_exact(trial)?;
            trial.walk(3, random, |trial| view_is_exact(trial).and_then(|()| count_is_exact(trial)))
        })
    });
}

#[test]
fn conditions_and_bindings_equal_brute_force() {
    agrees_with_brute_force(Special::Forms, 400);
}

#[test]
fn steps_and_texts_equal_brute_force() {
    agrees_with_brute_force(Special::Articles, 100);
}

#[test]
fn a_refusal_blames_the_forms_that_it_needs() {
    for_all(&recipe(Special::Forms), 80, |sample, random| {
        Trial::run(sample, |trial| (0..6).try_for_each(|_| decide_at_random(trial, random, &mut 0)))
    });
}

#[test]
fn the_samples_have_each_form_in_each_dialect() {
    let samples = |special| (0..400).map(move |seed| generate(&recipe(special), &mut Random::new(seed)));
    let samples = Vec::from_iter(samples(Special::Forms).chain(samples(Special::Articles)));
    for form in [
        "if(",
        "else",
        " in (",
        " for ",
        "forall",
        "next(each",
        "previous(each",
        "require first",
        "step",
        "length(",
        "text(",
    ] {
        for dialect in [Dialect::Standard, Dialect::Suite] {
            assert!(samples.iter().any(|sample| sample.dialect == dialect && sample.text().contains(form)), "{form}");
        }
    }
}
