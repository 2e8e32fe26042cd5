//! The properties mean something only if the generator reaches what they are about.

use coomkit_model::{Dialect, Type};
use coomkit_testing::{BruteForce, Defaults, Random, Recipe, Sample, Special, UNRANGED, generate, read, values_of};

const SAMPLES: u64 = 300;

fn samples(recipe: &Recipe, count: u64) -> Vec<Sample> {
    (0..count).map(|seed| generate(recipe, &mut Random::new(seed))).collect()
}

#[test]
fn each_construct_occurs_in_both_dialects() {
    let recipe = Recipe { defaults: Defaults::Any, has_objectives: true, ..Recipe::default() };
    let declared = "0..1 S|0..2 S|0..1 E|0..2 E|0..1 bool|0..2 bool|0..1 num|0..2 num|num -|num.# |num.## |static ";
    let stated = "require |condition |imply |combinations|allow |forbid |-*-|, (|(<|, >|require (|) condition (|define \
                  |exists | contains |default |default/|default (|prefer|minimize|maximize|&&|!(|root.|[last]|last-1\
                  |..last]|[0..1]|.weight|.price|.tag| + | - | * | / | ^ |mod(|round(|floor(|ceil(|abs(|sqrt(|sin(|cos(\
                  |tan(|count(|sum(|min(|max(|behavior S";
    let samples = samples(&recipe, SAMPLES);
    for dialect in [Dialect::Standard, Dialect::Suite] {
        let samples: Vec<_> = samples.iter().filter(|sample| sample.dialect == dialect).collect();
        let declarations: String = samples.iter().map(|sample| sample.declarations.as_str()).collect();
        let behaviors: String = samples.iter().map(|sample| sample.behaviors.concat()).collect();
        for (text, constructs) in [(declarations, declared), (behaviors, stated)] {
            let missing: Vec<_> = constructs.split('|').filter(|construct| !text.contains(construct)).collect();
            assert!(missing.is_empty(), "{dialect:?} never has {missing:?}");
        }
    }
}

#[test]
fn most_models_are_restricted_and_some_are_impossible() {
    let (mut impossible, mut restricted, mut nested, mut wide) = (0, 0, 0, 0);
    for sample in samples(&Recipe::default(), SAMPLES) {
        let BruteForce { model, slots, valid, candidates } = BruteForce::new(sample.ranged_model(), 0);
        impossible += u64::from(valid.is_empty());
        restricted += u64::from((1..candidates).contains(&valid.len()));
        nested += u64::from(slots.iter().any(|slot| slot.path.matches('[').count() > 1));
        wide += u64::from(slots.iter().any(|slot| values_of(&model, &slot.kind).len() > 100));
    }
    assert!((SAMPLES / 20..SAMPLES / 3).contains(&impossible), "{impossible} are impossible");
    assert!(restricted > SAMPLES / 2, "{restricted} are restricted");
    assert!(nested > SAMPLES / 20 && wide > SAMPLES / 50, "{nested} have nested collections, {wide} wide numbers");
}

#[test]
fn special_recipes_leave_a_bound_out() {
    for special in [Special::Derived, Special::Bounded, Special::Open, Special::Growing] {
        for sample in samples(&Recipe { special, budget: 150, wide: 0, ..Recipe::default() }, 20) {
            let is_unbounded = read(&sample.text(), sample.dialect).features.iter().any(|feature| match special {
                Special::Growing => feature.cardinality.max.is_none(),
                _ => &*feature.name == UNRANGED && matches!(&feature.kind, Type::Number(number) if !number.is_ranged()),
            });
            assert!(is_unbounded, "{}", sample.text());
        }
    }
}

#[test]
fn brute_force_tries_each_configuration_once() {
    let text = "product { 0..2 Bag bags; 1..* num.# -0.1-0.1 x } structure Bag { 0..1 bool lined }";
    let all = BruteForce::new(read(text, Dialect::Standard), 2);
    let distinct: std::collections::BTreeSet<_> = all.valid.iter().map(|valid| all.contents(valid)).collect();
    let expected = (1 + 3 + 9) * (3 + 9);
    assert_eq!((all.candidates, distinct.len()), (expected, expected));
}
