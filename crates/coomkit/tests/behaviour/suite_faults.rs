//! What coomsuite 1.1.2 gets wrong, each with the right answer.

use crate::{available, bounds, configure, count_listed, value};

#[test]
fn an_implied_constant_or_copy_is_kept() {
    let mut product = configure("product { num 0-9 x; num 0-9 y } behavior { imply x = 2; imply y = x }");
    assert_eq!([value(&mut product, "x"), value(&mut product, "y")], ["2", "2"]);
}

#[test]
fn subtraction_associates_to_the_left() {
    assert_eq!(value(&mut configure("product { num 0-20 x } behavior { require x = 10 - 3 - 2 }"), "x"), "5");
}

#[test]
fn options_compare_as_declared() {
    let mut product = configure("product { Size size } enumeration Size { S M L XL } behavior { require size > M }");
    assert_eq!(available(&mut product, "size"), "L XL");
}

#[test]
fn a_rule_on_a_lower_case_option_holds() {
    let mut product = configure("product { Fit fit } enumeration Fit { slim wide } behavior { require fit != slim }");
    assert_eq!(available(&mut product, "fit"), "wide");
}

#[test]
fn a_default_is_soft() {
    let mut product = configure(
        "product { Paint paint; Bool matt } enumeration Paint { Red Blue }
         behavior { default paint = Red; condition matt = True; require paint = Blue }",
    );
    assert_eq!(count_listed(&mut product), 3);
    assert!(product.set("matt", true).unwrap().ok);
    assert_eq!(value(&mut product, "paint"), "Blue");
}

#[test]
fn a_forbid_row_rules_out_its_tuple_alone() {
    let mut product = configure("product { Bool a; Bool b } behavior { combinations (a b); forbid (True True) }");
    assert_eq!(count_listed(&mut product), 3);
}

#[test]
fn a_table_cell_may_hold_a_number() {
    let mut product = configure(
        "product { Bool long; num 0-99 cm } behavior { combinations (long cm); allow (False 20); allow (True (40, 60)) }",
    );
    assert_eq!(count_listed(&mut product), 3);
    assert_eq!(bounds(&mut product, "cm"), "20..60");
}

#[test]
fn a_decimal_grid_is_honoured() {
    let mut product = configure("product { num.# 0-1 x } behavior { require x * 4 > 1 }");
    assert_eq!(bounds(&mut product, "x"), "0.3..1");
    assert_eq!(count_listed(&mut product), 8);
}

#[test]
fn a_conditional_rule_of_an_absent_part_asks_nothing() {
    let mut product = configure(
        "product { Bool a; Bool b; 0..1 Lid lid } structure Lid { }
         behavior Lid { condition root.a = True; require root.b = True }",
    );
    assert!(product.set("a", true).unwrap().ok);
    assert_eq!(available(&mut product, "b"), "false true");
    assert!(product.add("lid").unwrap().ok);
    assert_eq!(available(&mut product, "b"), "true");
}
