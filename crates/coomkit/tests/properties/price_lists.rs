//! Long tables of constants, which are ground as one relation or one function, mean what their rows say.

use coomkit_ground::{Cause, Clock, Computation, Setting, ground, rule_tables};
use coomkit_testing::{Random, Recipe, Special, for_all, generate, read};

use crate::counts::count_is_exact;
use crate::expectation::view_is_exact;
use crate::explanations::decide_at_random;
use crate::solutions::solutions_are_exact;
use crate::trial::Trial;

fn recipe(special: Special) -> Recipe {
    Recipe { special, ..Recipe::default() }
}

#[test]
fn views_and_counts_of_price_lists_equal_brute_force() {
    for special in [Special::PriceList, Special::DerivedPrice] {
        for_all(&recipe(special), 100, |sample, random| {
            Trial::run(sample, |trial| {
                solutions_are_exact(trial)?;
                trial.walk(4, random, |trial| view_is_exact(trial).and_then(|()| count_is_exact(trial)))
            })
        });
    }
}

#[test]
fn a_refusal_blames_the_rows_that_it_needs() {
    for_all(&recipe(Special::PriceList), 40, |sample, random| {
        Trial::run(sample, |trial| (0..8).try_for_each(|_| decide_at_random(trial, random, &mut 0)))
    });
}

#[test]
fn the_samples_reach_each_form_of_a_table() {
    let mut reached = [0; 6];
    for seed in 0..100 {
        let sample = generate(&recipe(Special::PriceList), &mut Random::new(seed));
        let model = read(&sample.text(), sample.dialect);
        let network = ground(&model, &Setting::default(), &Clock::new(None, None)).unwrap().network;
        let defines = |is_sought: &dyn Fn(&Computation) -> bool| {
            network.variables.iter().filter_map(|variable| variable.definition.as_ref()).any(is_sought)
        };
        let is_sparse = |constraint: &coomkit_ground::Constraint| {
            constraint.origin.cause == Cause::Tree && network.relation(constraint.relation).allows
        };
        let has_rows = network.relations.iter().any(|relation| relation.allows);
        let later_rows: Vec<_> = rule_tables(&model).iter().flat_map(|table| table.rules[1..].to_vec()).collect();
        let is_alone = |cause| matches!(cause, Cause::Rule(rule) if later_rows.contains(&rule));
        let has_single_rows = network.constraints.iter().any(|constraint| is_alone(constraint.origin.cause));
        let is_combinations = sample.declarations.contains("combinations");
        let forms = [
            is_combinations && has_rows && defines(&|computation| matches!(computation, Computation::Bucket { .. })),
            is_combinations && !has_rows && defines(&|computation| matches!(computation, Computation::Mapping { .. })),
            defines(&|computation| matches!(computation, Computation::Mapping { values, .. } if values.len() == 33)),
            network.constraints.iter().any(is_sparse),
            !later_rows.is_empty() && !has_single_rows,
            has_single_rows,
        ];
        reached.iter_mut().zip(forms).for_each(|(count, is_reached)| *count += usize::from(is_reached));
    }
    assert!(reached.iter().all(|&count| count >= 2), "{reached:?}");
}
