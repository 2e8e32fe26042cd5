//! Each trap is found with a case, and its remedy makes it go away.

use coomkit::TrapKind::{self, *};

use crate::try_load;

fn traps(text: &str) -> Vec<(TrapKind, String)> {
    let report = try_load("model.model", text).unwrap().traps(None).unwrap();
    assert_eq!((report.limit, report.unchecked), (None, Vec::new()));
    report.traps.into_iter().map(|trap| (trap.kind, trap.message)).collect()
}

/// The model has one trap, whose message has some words. With one piece of its text replaced, it has none.
#[track_caller]
fn is_mended(text: &str, (kind, words): (TrapKind, &str), [wrong, right]: [&str; 2]) {
    let found = traps(text);
    assert!(matches!(&found[..], [(own, message)] if *own == kind && message.contains(words)), "{found:?}");
    assert_eq!(traps(&text.replace(wrong, right)), []);
}

#[test]
fn a_rounded_comparison() {
    let remedy = ["cards >= inputs / 16", "cards - inputs / 16 >= 0"];
    for inputs in ["num 1-99 inputs", "num inputs"] {
        let text = format!("product {{ {inputs}; num 1-9 cards }} behavior {{ require cards >= inputs / 16 }}");
        is_mended(&text, (RoundedComparison, remedy[1]), remedy);
    }
    let guarded = "product { num 1-9 a; num.# 0-9 b; bool c } behavior { condition a < b; require c }";
    is_mended(guarded, (RoundedComparison, "fails, although it is true"), ["a < b", "a - b < 0"]);
    assert_eq!(traps("product { num 2-8 step 2 a; num 1-9 b } behavior { require b >= a / 2 }"), []);
}

#[test]
fn a_gap_in_a_price_table() {
    for (width, price) in [("num 400-1000", "num"), ("num 400-1000", "num 0-900"), ("num", "num")] {
        let text = format!(
            "product {{ {width} width; {price} price; num total }}
             behavior {{ imply total = 2 * price\n require (price) condition (width)\n (100) (<= 600)\n (150) (> 601) }}"
        );
        is_mended(&text, (UndeterminedNumber, "`width = 601`"), ["> 601", "> 600"]);
    }
}

#[test]
fn the_price_of_an_absent_part() {
    let text = "product { 0..1 Gpu gpu; num 0-5000 total } enumeration Gpu { attribute num price; A = (300) }
                behavior { imply total = 1000 + gpu.price }";
    is_mended(text, (UndeterminedNumber, "no `gpu`"), ["gpu.price", "if(gpu, gpu.price, 0)"]);
}

#[test]
fn a_choice_that_one_rule_fixes_is_no_trap() {
    assert_eq!(traps("product { bool sport; num 0-9 gears } behavior { condition sport; imply gears = 6 }"), []);
    assert_eq!(traps("product { num width; num area } behavior { imply area = 2 * width }"), []);
}

#[test]
fn overlapping_rows() {
    let text = "product { num 400-800 width; num price }
                behavior { require (price) condition (width)\n (100) (<= 400)\n (150) (<= 800) }";
    is_mended(text, (OverlappingRows, "`width = 400`"), ["require", "require first"]);
}

#[test]
fn a_counted_boolean() {
    let text = "product { bool roof; num total } behavior { imply total = 890 * count(roof) }";
    is_mended(text, (CountedBoolean, "if(roof, 1, 0)"), ["count(roof)", "if(roof, 1, 0)"]);
    let each = "product { 3 P ps; num q } structure P { bool lit } behavior { imply q = count(p.lit for p in ps) }";
    is_mended(each, (CountedBoolean, "`lit`"), ["p.lit for p in ps", "p for p in ps if p.lit"]);
}

#[test]
fn a_subtracted_range() {
    let text = "product { num 1-9 pieces; bool bulk } behavior { combinations (bulk, pieces) allow (true, 5-9) allow (false, < 5) }";
    is_mended(text, (SubtractedRange, "-4"), ["5-9", "5..9"]);
    is_mended("product { num 1-9 n } behavior { require n in (1, 5-9) }", (SubtractedRange, "-4"), ["5-9", "5..9"]);
}

#[test]
fn no_part_of_a_first_table_is_called_redundant() {
    for price in ["num", "num 0-200"] {
        let text = format!(
            "product {{ num 1-900 w; {price} p }} behavior {{ require first (p) condition (w)\n (100) (<= 600)\n (150) (<= 900) }}"
        );
        assert_eq!(try_load("model.model", &text).unwrap().check(None, None).unwrap().findings, []);
    }
}

#[test]
#[cfg(feature = "extensions")]
fn one_way_references() {
    let text = "product { 4 Lamp lamps; Driver driver }
                structure Lamp { reference Driver driver } structure Driver { reference 1..4 Lamp lamps } // tie";
    let tie = "behavior Lamp { forall x in driver { require x.lamps contains this } }";
    is_mended(text, (OneWayReferences, tie), ["// tie", tie]);
}
