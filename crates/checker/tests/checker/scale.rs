//! Sizes at which anything quadratic would not finish.

use std::fmt::Write;

use coomkit_checker::{Cause, check};
use coomkit_model::{Dialect, RuleId};
use coomkit_testing::read;

use crate::notation::configuration;

const PARTS: usize = 20_000;

/// The paths of the parts that violate a rule, with the rule.
fn violated(text: &str, dialect: Dialect, slots: &str) -> Vec<(String, Cause)> {
    let model = read(text, dialect);
    let violations = check(&model, &configuration(&model, slots));
    violations.into_iter().map(|violation| (violation.address.spell(&model), violation.cause)).collect()
}

#[test]
fn every_part_may_read_all_parts() {
    let text = "product { 0..* Box boxes } structure Box { num id }
        behavior Box {
            require id <= sum(root.boxes.id) && id >= min(root.boxes.id) && id - 20000 < root.boxes.id
            require root.boxes.id contains id + 1
        }";
    let slots: String = (0..PARTS).map(|index| format!("boxes[{index}].id={index} ")).collect();
    for dialect in [Dialect::Standard, Dialect::Suite] {
        assert_eq!(violated(text, dialect, &slots), [("boxes[19999]".to_owned(), Cause::Rule(RuleId(1)))]);
    }
}

#[test]
fn every_part_may_meet_a_long_table() {
    let mut text =
        "product { 0..* Box boxes } structure Box { num a; num b }\nbehavior Box { combinations (a, b)\n".to_owned();
    (0..200_000).for_each(|row| writeln!(text, "allow ({}, {})", row / 10, row % 10).unwrap());
    text.push_str("allow (-*-, 11) }");
    let b = |index| if index == 77 { 10 } else { [index % 10, 11][index % 2] };
    let slots: String =
        (0..PARTS).map(|index| format!("boxes[{index}].a={index} boxes[{index}].b={} ", b(index))).collect();
    assert_eq!(violated(&text, Dialect::Suite, &slots), [("boxes[77]".to_owned(), Cause::Rule(RuleId(0)))]);
}

#[test]
fn combinations_of_slots_are_not_listed() {
    let (sum, columns, wildcards) = (["list"; 30].join(" + "), ["list"; 30].join(", "), ["-*-"; 29].join(", "));
    let text = format!(
        "product {{ 0..* num list }}
        behavior {{
            require {sum} <= 270
            require {sum} != 269
            combinations ({columns})
            allow ({wildcards}, < 10)
        }}"
    );
    let slots: String = (0..10).map(|index| format!("list[{index}]={index} ")).collect();
    assert_eq!(violated(&text, Dialect::Suite, &slots), [(String::new(), Cause::Rule(RuleId(1)))]);
}
