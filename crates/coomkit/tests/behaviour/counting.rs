//! Counts that are known by reasoning, and samples.

use std::time::Duration;

use coomkit::{BigUint, Configurator, ErrorKind};

use crate::{configure, count_listed};

fn count(product: &mut Configurator) -> String {
    product.count().unwrap().to_string()
}

fn drawn(product: &mut Configurator, seed: u64, count: usize) -> Vec<String> {
    let spell = |solution: &coomkit::Solution| solution.values().iter().map(|at| format!("{} ", at.value)).collect();
    product.sample(seed, count).unwrap().iter().map(spell).collect()
}

const SHOP: &str = "product { 40..40 Item item; num 0-100000 price; num 0-100000 weight }
    enumeration Item { attribute num price  attribute num weight  Light = (17, 100)  Heavy = (5, 200) }
    behavior { imply price = sum(item.price); imply weight = sum(item.weight); require weight <= 6000 }";

#[test]
fn counts_outgrow_machine_integers() {
    let mut product = configure("product { 300..300 Bool flag; num 1-1000000000 serial }");
    assert_eq!(product.count().unwrap(), BigUint::from(1_000_000_000_u32) << 300);
}

#[test]
fn totals_are_counted_without_listing() {
    // At most 20 of 40 items are heavy: (2^40 + C(40, 20)) / 2.
    let mut product = configure(SHOP);
    assert_eq!(count(&mut product), "618679078298");
    assert!(product.set("price", 40.0 * 17.0 - 2.0 * 12.0).unwrap().ok);
    assert_eq!(count(&mut product), "780");
    assert!(product.set("item[0]", "Heavy").unwrap().ok);
    assert_eq!(count(&mut product), "39");
    assert!(product.undo() && product.undo());
    assert_eq!(count(&mut product), "618679078298");
}

#[test]
fn totals_of_optional_parts_and_circular_equations_equal_the_listing() {
    for text in [
        "product { 0..2 Box box; num 3-14 total }  structure Box { num 1-4 a; num 0-3 b; num 2-6 size }
         behavior Box { imply size = a + b }  behavior { imply total = sum(box.size) }",
        "product { num 0-9 a; num 0-9 b; num 0-9 c; num 0-40 d }
         behavior { require a = b + c; require b = a - c; require d = a * b - c; require c + d = a * b }",
    ] {
        let mut product = configure(text);
        assert_eq!(product.count().unwrap(), count_listed(&mut product).into());
        assert_eq!(product.sample(3, 50).unwrap().len(), 50);
    }
}

#[test]
fn tables_may_have_more_values_than_a_word_has_bits() {
    let options: String = (0..150).map(|at| format!("V{at} ")).collect();
    let rows: String = (0..150).map(|at| format!("allow (V{at} (V{}, V149))\n", at * 7 % 149)).collect();
    let text = format!("product {{ E a; E b }} enumeration E {{ {options} }} behavior {{ combinations (a b) {rows} }}");
    let mut product = configure(&text);
    assert_eq!(count(&mut product), "300");
    assert!(product.set("b", "V149").unwrap().ok);
    assert_eq!(count(&mut product), "150");
}

#[test]
fn an_impossible_model_has_no_configurations() {
    let mut product = configure("product { num 0-5 a; num 0-5 b } behavior { require a + b > 10 }");
    assert_eq!(count(&mut product), "0");
    assert!(product.sample(1, 5).unwrap().is_empty());
}

#[test]
fn an_open_number_counts_as_one_value() {
    let mut product = configure("product { num length; Bool lid }");
    assert_eq!(count(&mut product), "2");
    assert_eq!(product.sample(1, 5).unwrap().len(), 5);
}

#[test]
fn an_unbounded_collection_needs_a_rule_that_ends_it() {
    assert_eq!(count(&mut configure("product { 0..* Bool flag } behavior { require count(flag) <= 9 }")), "1023");
    let error = configure("product { 0..* Bool flag }").count().unwrap_err();
    assert_eq!(error.kind, ErrorKind::Limit);
    assert!(error.message.contains("no end"), "{error}");
}

#[test]
fn a_deep_search_needs_no_deep_stack() {
    let mut product = configure("product { 0..1500 Bool flag }");
    assert_eq!(product.count().unwrap(), (BigUint::from(1_u8) << 1501) - 1_u8);
}

#[test]
fn a_count_is_right_after_one_that_ran_out_of_time() {
    let mut product = configure("product { num 1-1000000000 a; num 1-1000000000 b } behavior { require a < b }");
    product.set_time_limit(Some(Duration::from_millis(50)));
    assert_eq!(product.count().unwrap_err().kind, ErrorKind::Limit);
    product.set_time_limit(None);
    assert!(product.set("b", 1000.0).unwrap().ok);
    assert_eq!(count(&mut product), "999");
}

#[test]
fn samples_depend_on_the_seed_and_the_decisions_alone() {
    let (mut fresh, mut used) = (configure(SHOP), configure(SHOP));
    assert!(used.set("item[3]", "Heavy").unwrap().ok);
    drawn(&mut used, 9, 2);
    assert!(used.undo());
    assert_eq!(drawn(&mut fresh, 7, 4), drawn(&mut used, 7, 4));
    assert_ne!(drawn(&mut fresh, 7, 4), drawn(&mut fresh, 8, 4));
}
