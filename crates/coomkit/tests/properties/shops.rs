//! Priced products under a budget, by each method of branch and bound: small ones against brute force, and larger ones
//! against clause learning alone.

use coomkit::{Configurator, Field, File, Kind, LoadOptions, Model, Scalar, Statistics};
use coomkit_engine::limits::{Method, Thresholds};
use coomkit_testing::{Random, Sample, Verdict, seeds, shop};

use crate::expectation::view_is_exact;
use crate::explanations::decide_at_random;
use crate::optima::completion_is_optimal;
use crate::trial::{Trial, complaint};

/// Each method alone, and then all by turns. Three options are enough for a catalogue.
pub(crate) fn branching(turn: usize) -> Thresholds {
    let method = [Some(Method::Plain), Some(Method::Relaxed), Some(Method::Learning), None][turn % 4];
    Thresholds { branching: Some(true), method, catalogue: 2, ..Thresholds::default() }
}

/// Puts a property to seeded products, and gives the work that each took.
fn for_all_shops(
    cases: u64,
    scale: i64,
    property: impl Fn(&Sample, Thresholds, &mut Random) -> Result<Statistics, String>,
) -> Vec<Statistics> {
    let work = seeds(cases).map(|seed| {
        let mut random = Random::new(seed);
        let sample = shop(&mut random, scale);
        let outcome = property(&sample, branching(seed as usize), &mut random);
        outcome.unwrap_or_else(|complaint| panic!("COOMKIT_SEED={seed} COOMKIT_CASES=1:\n{}{complaint}", sample.text()))
    });
    work.collect()
}

fn against_brute_force(
    sample: &Sample,
    thresholds: Thresholds,
    property: impl FnOnce(&mut Trial) -> Verdict,
) -> Result<Statistics, String> {
    let mut work = Statistics::default();
    Trial::run_with(sample, thresholds, |trial| property(trial).map(|()| work = trial.configurator.statistics()))?;
    Ok(work)
}

#[test]
fn views_equal_brute_force() {
    let work = for_all_shops(80, 1, |sample, thresholds, random| {
        against_brute_force(sample, thresholds, |trial| trial.walk(10, random, view_is_exact))
    });
    type Count = fn(&Statistics) -> u64;
    let mechanisms: [(&str, Count); 6] = [
        ("branching", |work| work.branches),
        ("dominance", |work| work.dominated),
        ("the simplex method", |work| work.pivots),
        ("rotation", |work| work.rotations),
        ("interchangeable parts", |work| work.transfers),
        ("the fall-back", |work| work.fallbacks),
    ];
    for (name, count) in mechanisms {
        let reached = work.iter().filter(|work| count(work) > 0).count();
        assert!(reached >= work.len() / 10, "only {reached} products reach {name}");
    }
}

#[test]
fn the_cheapest_product_is_found_and_proven() {
    for_all_shops(24, 1, |sample, thresholds, random| {
        let mut sample = sample.clone();
        sample.behaviors.push(format!("behavior {{ {} total }}\n", random.pick(&["minimize", "minimize", "maximize"])));
        against_brute_force(&sample, thresholds, |trial| trial.walk(4, random, completion_is_optimal))
    });
}

#[test]
fn conflicts_and_repairs_are_minimal() {
    for_all_shops(16, 1, |sample, thresholds, random| {
        against_brute_force(sample, thresholds, |trial| {
            (0..6).try_for_each(|_| decide_at_random(trial, random, &mut 0))
        })
    });
}

/// A value of a field that a buyer could ask for, whether or not it is offered.
fn any_value(field: &Field, random: &mut Random) -> Scalar {
    match (field.kind, &field.min, &field.max) {
        (Kind::Number, Some(Scalar::Number(min)), Some(Scalar::Number(max))) => {
            // The least value makes a budget tight.
            let highest = if random.percent(50) { *min + (*max - *min) / 4.0 } else { *max };
            Scalar::Number(random.between(*min as i64, highest as i64) as f64)
        }
        (Kind::Number, ..) => Scalar::Number(1.0),
        (Kind::Part, ..) => random.percent(70).into(),
        _ => random.pick(&field.options),
    }
}

/// The fields as each is when it is asked for alone. The thresholds hold for the engines that this builds.
fn fields(configurator: &mut Configurator, thresholds: Thresholds) -> Result<Vec<Field>, String> {
    thresholds.install();
    let view = configurator.view().map_err(complaint)?;
    view.fields.iter().map(|field| configurator.field(&field.path).map_err(complaint)).collect()
}

#[test]
fn larger_views_equal_those_of_clause_learning() {
    for_all_shops(40, 3, |sample, thresholds, random| {
        let text = sample.text();
        let load =
            || Model::load(&[File { name: sample.file_name(), bytes: text.as_bytes() }], &LoadOptions::default());
        let [mut ours, mut theirs] = [load().map_err(complaint)?.configure(), load().map_err(complaint)?.configure()];
        let learning = Thresholds { branching: Some(false), ..Thresholds::default() };
        for _ in 0..6 {
            let (found, expected) = (fields(&mut ours, thresholds)?, fields(&mut theirs, learning)?);
            for (found, expected) in found.iter().zip(&expected).filter(|(_, expected)| expected.exact) {
                agree!(found, expected, "after {:?}", ours.decisions());
            }
            let budget = expected.iter().find(|field| field.name == "budget" && random.percent(30));
            let field = budget.cloned().unwrap_or_else(|| random.pick(&expected));
            let value = any_value(&field, random);
            let outcomes = [&mut ours, &mut theirs]
                .map(|side| side.set(&field.path, value.clone()).map(|outcome| outcome.ok).ok());
            agree!(
                outcomes[0],
                outcomes[1],
                "whether {} = {value} is taken after {:?}",
                field.path,
                theirs.decisions()
            );
        }
        Ok(ours.statistics())
    });
}
