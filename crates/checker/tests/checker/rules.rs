//! Rules, with the verdict of each dialect.

use coomkit_checker::{Cause, check};
use coomkit_model::Dialect;
use coomkit_testing::read;

use crate::notation::configuration;

const DECLARATIONS: &str = "
    product {
        0..2 Bag bags; 0..* num 0-9 list; 0..1 num 0-9 x; 0..1 num.## 0-9 y; 0..1 num free
        0..1 bool flag; 0..1 Size size; 0..1 string note
    }
    structure Bag { 0..1 Size size; 0..2 num 0-9 items }
    enumeration Size { attribute num volume; attribute tag; S = (1, L); M = (3, M); L = (5, other) }";

const BOTH: [bool; 2] = [true, true];
const NEITHER: [bool; 2] = [false, false];
const STANDARD: [bool; 2] = [true, false];
const SUITE: [bool; 2] = [false, true];

/// Each case is a behavior, a configuration, and the dialects in which that is valid.
fn assert_verdicts(cases: &[(&str, &str, [bool; 2])]) {
    for (rules, slots, expected) in cases {
        let found = [Dialect::Standard, Dialect::Suite].map(|dialect| {
            let model = read(&format!("{DECLARATIONS}\nbehavior {{\n{rules}\n}}"), dialect);
            let violations = check(&model, &configuration(&model, slots));
            assert!(violations.iter().all(|violation| matches!(violation.cause, Cause::Rule(_))), "{violations:?}");
            violations.is_empty()
        });
        assert_eq!(found, *expected, "`{rules}` on `{slots}`");
    }
}

#[test]
fn absent_and_open_values() {
    assert_verdicts(&[
        ("require x > 3", "", BOTH),
        ("require free > 3", "free=?", BOTH),
        ("require x > 3 && y > 3", "x=1", SUITE),
        ("require x > 3 || y > 3", "x=1", BOTH),
        ("condition x > 3 || y > 3\nrequire flag", "x=4", SUITE),
        ("require x + y > 3", "x=1", STANDARD),
        ("require y - x > 0", "x=1", STANDARD),
        ("require x + y > 3", "", BOTH),
        ("require x + free > 3", "x=1 free=?", BOTH),
        ("require x * y > 3", "x=1", BOTH),
    ]);
}

#[test]
fn faults() {
    assert_verdicts(&[
        ("require 1 / x != 7", "x=0", NEITHER),
        ("require !(1 / x = 7)", "x=0", NEITHER),
        ("require x = 0 || 1 / x > 0", "x=0", BOTH),
        ("require free / x > 0", "x=0 free=?", NEITHER),
        ("require y / x > 0", "x=0", BOTH),
        ("require y < sqrt(x - 1)", "x=0", NEITHER),
        ("require y > 0 && 1 / x > 0", "x=0", SUITE),
        ("condition 1 / x > 0\nrequire flag", "x=0", BOTH),
        ("imply y = mod(1, x)", "x=0", NEITHER),
    ]);
}

#[test]
fn precision() {
    assert_verdicts(&[
        ("require x = y", "x=3 y=2.5", BOTH),
        ("require x = y", "x=2 y=2.5", NEITHER),
        ("require x + 0 = y", "x=3 y=2.5", NEITHER),
        ("require round(y, 1) = 0.26", "y=0.25", BOTH),
        ("imply y = 2 / 3", "y=0.67", BOTH),
        ("imply y = 2 / 3", "y=0.66", NEITHER),
    ]);
}

#[test]
fn plural_paths() {
    let two = "bags[0].size=S bags[1].size=L";
    assert_verdicts(&[
        ("require bags.size = S", two, NEITHER),
        ("require bags.size = S", "bags[0].size=S", BOTH),
        ("condition bags.size = L\nrequire flag", two, STANDARD),
        ("condition bags.size = L\nrequire flag", "", SUITE),
        ("require !(bags.size = L)", two, STANDARD),
        ("require bags.size = S || bags.size = L", two, NEITHER),
        ("require bags[0].items + 1 > 1", "bags[0].items[0]=5 bags[0].items[1]=5", BOTH),
        ("require list + 1 > 1", "list[0]=5 list[1]=5", STANDARD),
        ("require list[0..last] + 1 > 1", "list[0]=5 list[1]=5", BOTH),
        ("require list[0..last-1] < list[last]", "list[0]=1 list[1]=2 list[2]=3", BOTH),
        ("require list[1..2] < 3", "list[0]=1 list[1]=2 list[2]=3", NEITHER),
        ("require list[last-1] = 0", "list[0]=1", BOTH),
        ("require list[last-3..last] = 0", "list[0]=1", NEITHER),
    ]);
}

#[test]
fn aggregates_and_searches() {
    let items = "bags[0].items[0]=2 bags[0].items[1]=2 bags[1].items[0]=5";
    assert_verdicts(&[
        ("require count(bags.items, x, 7) = 4 && sum(bags.items, x, 1) = 10", items, BOTH),
        ("require min(bags.items) = 2 && max(bags.items, 1) = 5", items, BOTH),
        ("require sum(list) > 0", "", NEITHER),
        ("require max(list) > 0", "", BOTH),
        ("require count(free) = 0", "free=?", NEITHER),
        ("require sum(free, 1) = 0", "free=?", BOTH),
        ("require max(bags.size) = M", "bags[0].size=L bags[1].size=M", NEITHER),
        ("require bags.items contains 5", items, BOTH),
        ("require bags.items contains 3", items, NEITHER),
        ("require bags.items contains x", items, BOTH),
        ("require bags", "", NEITHER),
        ("require x", "x=0", BOTH),
        ("require flag", "flag=false", NEITHER),
        ("require note", "note=", NEITHER),
        ("require note", "note=?", BOTH),
        ("require size.tag = size", "size=M", BOTH),
        ("require size.tag = size", "size=S", NEITHER),
    ]);
}

#[test]
fn implications() {
    assert_verdicts(&[
        ("imply x = 2", "", NEITHER),
        ("imply x = y", "x=1", BOTH),
        ("imply free = 2", "free=?", NEITHER),
        ("imply bags[0].size = S", "", BOTH),
        ("imply bags[0].size = S", "bags[0]", NEITHER),
        ("imply bags.size = S", "bags[0]", BOTH),
        ("imply bags.size = S", "bags[0].size=S bags[1].size=L", NEITHER),
        ("imply list[last] = 1", "", BOTH),
        ("default x = 2\nprefer x = 3", "x=1", BOTH),
    ]);
}

#[test]
fn tables() {
    let table = "combinations (size, x)\nallow ((S, M), < 5)\nallow (L, -*-)\nforbid (M, 2)";
    let plural = "combinations (bags.size, x)\nallow (S, 1)\nallow (L, 1)\nallow (L, 2)";
    assert_verdicts(&[
        (table, "size=M x=3", BOTH),
        (table, "size=M x=2", NEITHER),
        (table, "size=S x=5", NEITHER),
        (table, "size=L x=9", BOTH),
        (table, "size=S", BOTH),
        ("combinations (size, x)\nallow (S, 1)", "size=L", SUITE),
        ("combinations (size, x)\nforbid (S, -*-)", "size=S", SUITE),
        ("combinations (size, x)\nallow (S, y)", "size=L x=1", SUITE),
        ("combinations (size, 1 / x)\nallow (S, -*-)", "size=S x=0", BOTH),
        ("combinations (size, 1 / x)\nforbid (S, 7)", "size=S x=0", NEITHER),
        (plural, "bags[0].size=S bags[1].size=L x=1", SUITE),
        (plural, "bags[0].size=S bags[1].size=L x=2", NEITHER),
    ]);
}

#[test]
fn witnesses() {
    let nested = "exists bag in bags {\nrequire bag.size = L\nexists item in bag.items { require item > x }\n}";
    assert_verdicts(&[
        (nested, "", NEITHER),
        (nested, "x=3 bags[0].size=S bags[1].size=L bags[1].items[0]=1 bags[1].items[1]=4", BOTH),
        (nested, "x=3 bags[0].size=S bags[0].items[0]=4 bags[1].size=L bags[1].items[0]=1", NEITHER),
    ]);
}
