//! Wide, decimal, non-linear and open numbers.

use coomkit::Status;

use crate::{available, bounds, completed, configure, value};

#[test]
fn a_range_past_32_bits_has_exact_bounds() {
    let mut product =
        configure("product { num 0-1000000000000 a; num 0-1000000000000 b } behavior { require 3 * a + 7 = b }");
    assert_eq!([bounds(&mut product, "a"), bounds(&mut product, "b")], ["0..333333333331", "7..1000000000000"]);
    assert!(!product.set("b", 999_999_999_999.0).unwrap().ok);
}

#[test]
fn a_derived_value_is_exact_past_64_bits() {
    let mut product = configure("product { num 0-1000000000000 a; num cube } behavior { imply cube = a * a * a }");
    assert!(product.set("a", 999_999_999_999.0).unwrap().ok);
    assert_eq!(value(&mut product, "cube"), "999999999997000000000002999999999999");
}

#[test]
fn storing_rounds_half_away_from_zero() {
    let mut product = configure("product { num.## -100-100 net; num.## gross } behavior { imply gross = net * 1.19 }");
    for (net, gross) in [(0.5, "0.6"), (-0.5, "-0.6"), (42.42, "50.48")] {
        assert!(product.set("net", net).unwrap().ok);
        assert_eq!(value(&mut product, "gross"), gross);
    }
}

#[test]
fn a_non_linear_rule_over_wide_ranges_is_checked_exactly() {
    let mut product = configure(
        "product { num 1-10000 a; num 1-10000 b; num 0-20000 c } behavior { require c = sqrt(a ^ 2 + b ^ 2) }",
    );
    assert_eq!(bounds(&mut product, "c"), "1..14142");
    assert!(product.set("a", 3000).unwrap().ok && product.set("c", 5000).unwrap().ok);
    assert_eq!(bounds(&mut product, "b"), "4000..4000");
}

#[test]
fn bounds_that_cannot_be_proven_are_marked_inexact() {
    let mut product = configure("product { num 1-1000000000 a; num.* side } behavior { imply side = sqrt(a) }");
    assert!(!product.field("side").unwrap().exact);
    assert!(product.set("a", 2).unwrap().ok);
    assert_eq!((value(&mut product, "side"), product.field("side").unwrap().exact), ("1.4142135623731".into(), true));
}

#[test]
fn an_open_number_waits_and_is_then_given_a_value() {
    let mut product = configure(
        "product { num load; Axle axle } enumeration Axle { attribute num limit; Light = (10); Heavy = (50) }
         behavior { require load <= axle.limit; condition axle = Light; require load >= 3 }",
    );
    let load = product.field("load").unwrap();
    assert_eq!((load.value, load.exact), (None, false));
    assert_eq!(completed(&mut product), "load=3 axle=Light");
    assert!(product.set("load", 11).unwrap().ok);
    assert_eq!(available(&mut product, "axle"), "Heavy");
}

#[test]
fn open_numbers_that_nothing_satisfies_are_asked_for() {
    let mut product = configure("product { num a; num b } behavior { require a - b > 1; require b - a > 1 }");
    let completion = product.complete().unwrap();
    assert_eq!((completion.status, completion.needs), (Status::Unknown, vec!["a".to_string(), "b".into()]));
}

#[test]
fn a_text_is_set_or_derived() {
    let mut product = configure(
        "product { string engraving; string code; Metal metal }
         enumeration Metal { attribute string symbol; Gold = (\"Au\"); Silver = (\"Ag\") }
         behavior { imply code = metal.symbol; condition engraving; require metal = Gold }",
    );
    assert_eq!(value(&mut product, "code"), "");
    assert!(product.set("engraving", "<b>\"A\"</b>").unwrap().ok);
    assert_eq!([value(&mut product, "engraving"), value(&mut product, "code")], ["<b>\"A\"</b>", "Au"]);
}

#[test]
fn a_ratio_is_optimised() {
    let mut product = configure(
        "product { num 1-50 seats; num 10-40 length } behavior { require seats <= 2 * length - 15; maximize seats / length }",
    );
    assert_eq!(completed(&mut product), "seats=49 length=32");
}
