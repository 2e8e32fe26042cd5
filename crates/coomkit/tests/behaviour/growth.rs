//! Unbounded collections and recursive structures.

use coomkit::{Presence, Status};

use crate::{bounds, configure, count_listed};

const CRATES: &str = "product { 0..* Crate crates; num 0-100000 litres }
    enumeration Crate { attribute num litres; Small = (3); Large = (5) }
    behavior { imply litres = sum(crates.litres); minimize count(crates) }";

#[test]
fn a_collection_grows_as_far_as_a_decision_needs() {
    let mut product = configure(CRATES);
    assert!(product.set("litres", 1001).unwrap().ok);
    let completion = product.complete().unwrap();
    assert_eq!((completion.optimal, completion.solution.unwrap().costs()), (Some(true), vec![201.into()]));
}

#[test]
fn what_no_size_allows_is_impossible() {
    assert_eq!(configure(CRATES).set("litres", 7).unwrap().status, Some(Status::Impossible));
}

#[test]
fn a_view_shows_the_slots_in_use_and_one_more() {
    let mut product = configure(CRATES);
    assert!(product.set("crates[2]", "Large").unwrap().ok);
    let fields = product.view().unwrap().fields;
    let slots: Vec<_> = fields.iter().filter(|field| field.name == "crates").map(|field| field.presence).collect();
    assert_eq!(slots, [Presence::Required, Presence::Required, Presence::Required, Presence::Optional]);
    assert_eq!(product.field("crates[700]").unwrap().presence, Presence::Optional);
}

#[test]
fn an_endless_total_has_no_upper_bound() {
    let mut product =
        configure("product { 0..* Peg pegs; num n } structure Peg { } behavior { imply n = count(pegs) }");
    assert_eq!(bounds(&mut product, "n"), "0..");
}

#[test]
fn recursion_goes_as_deep_as_the_rules_demand() {
    let mut product = configure(
        "product { Storey first; num 1-40 height } structure Storey { num 1-40 level; 0..1 Storey upper }
         behavior { require first.level = 1 }
         behavior Storey { require upper.level = level + 1; require level <= root.height
                           condition level < root.height; require count(upper) = 1 }",
    );
    assert!(product.set("height", 25).unwrap().ok);
    let values = product.complete().unwrap().solution.unwrap().values();
    assert_eq!(values.iter().filter(|at| at.path.ends_with("level")).count(), 25);
    assert_eq!(count_listed(&mut product), 1);
}

#[test]
fn a_search_without_end_is_unknown_and_never_impossible() {
    let mut product =
        configure("product { Link first } structure Link { 0..1 Link next } behavior Link { require count(next) = 1 }");
    let view = product.view().unwrap();
    assert_eq!(view.status, Status::Unknown);
    assert!(view.limit.unwrap().contains("up to"));
}

#[test]
fn an_optimum_without_end_is_not_called_proven() {
    let mut product = configure("product { 0..* Peg pegs } structure Peg { } behavior { maximize count(pegs) }");
    assert_eq!(product.complete().unwrap().optimal, Some(false));
}
