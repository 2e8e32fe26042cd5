//! Rules whose bounds would raise each other through a wide range, one value at a time.

use coomkit::{Configurator, Status};

use crate::{bounds, try_load};

/// Runs some steps in the standard dialect, and sees that they take far less work than the ranges are wide.
fn quickly(text: &str, steps: impl FnOnce(&mut Configurator)) {
    let mut product = try_load("model.model", text).unwrap().configure();
    steps(&mut product);
    assert!(product.statistics().propagations < 500_000, "{:?}", product.statistics());
}

/// How many rules a refusal blames, where it blames no decision.
fn blamed_rules(product: &mut Configurator, path: &str, value: &str) -> usize {
    let outcome = product.set(path, value).unwrap();
    assert_eq!((outcome.status, outcome.limit), (Some(Status::Impossible), None));
    let conflict = outcome.conflict.unwrap();
    assert!(conflict.decisions.is_empty());
    conflict.rules.len()
}

#[test]
fn a_remainder_is_less_than_its_divisor() {
    for (range, formula, expected) in [
        ("1-1000000", "mod(qty, 12)", "0..11"),
        ("-1000000-1000000", "mod(qty, 12)", "-11..11"),
        ("-1000000--1", "mod(qty, -12)", "-11..0"),
        ("1-1000000", "mod(4 * qty + 1, 12)", "1..9"),
        ("1-1000000", "qty - 12 * floor(qty / 12)", "0..11"),
    ] {
        quickly(&format!("product {{ num {range} qty; num rest }} behavior {{ imply rest = {formula} }}"), |product| {
            assert_eq!(bounds(product, "rest"), expected, "{formula} over {range}");
        });
    }
}

#[test]
fn the_least_remainder_is_proven() {
    quickly("product { num 1-3000000 x } behavior { minimize mod(x, 119) }", |product| {
        let completion = product.complete().unwrap();
        let x: i64 = completion.solution.unwrap().values()[0].value.to_string().parse().unwrap();
        assert_eq!((completion.optimal, x % 119), (Some(true), 0));
    });
}

#[test]
fn an_offset_does_not_make_room_for_a_fourth_level() {
    let text = "product { 1..4 Shelf shelves; num 0-20 offset }
        structure Shelf { Level level; num height }
        enumeration Level { attribute num cm; Low = (40); Mid = (80); High = (120) }
        behavior Shelf { imply height = level.cm + root.offset }
        behavior { require alldifferent(shelves.height) }";
    quickly(text, |product| assert_eq!(blamed_rules(product, "shelves[3].level", "Low"), 2));
}

#[test]
fn nor_for_a_fourth_item_of_an_unbounded_collection() {
    let text = "product { 1..* Item items; num -5-15 x }
        structure Item { K k; num c }
        enumeration K { attribute num u; A = (-3); B = (-3); C = (12) }
        behavior Item { imply c = k.u - root.x }
        behavior { require alldifferent(items.c); require count(items) <= 4 }";
    quickly(text, |product| assert_eq!(blamed_rules(product, "items[3].k", "B"), 2));
}
