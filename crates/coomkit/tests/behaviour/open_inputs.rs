//! Texts and numbers without a range: typing into them, and finding values for those that stay open.

use coomkit::{Configurator, Scalar, Status};

use crate::{available, bounds, completed, count_listed, try_load, value};

/// A large model with some more fields and rules.
fn large(fields: &str, rules: &str) -> Configurator {
    let flags: String = (0..400).map(|at| format!("bool f{at}; ")).collect();
    let chain: String = (1..400).map(|at| format!("require f{} || !f{at}\n", at - 1)).collect();
    let text = format!("product {{ {flags}{fields} }}\nbehavior {{\n{chain}{rules}\n}}");
    let mut product = try_load("large.model", &text).unwrap().configure();
    product.view().unwrap();
    product
}

/// Types a value that is accepted, looks at the product, and gives how often that ground the model.
fn enter(product: &mut Configurator, path: &str, text: &str) -> u64 {
    let before = product.statistics().groundings;
    assert!(product.set(path, Scalar::Text(text.into())).unwrap().ok, "{path} = {text}");
    assert_eq!(value(product, path), text);
    product.statistics().groundings - before
}

#[test]
fn an_input_that_no_rule_reads_is_never_ground() {
    let mut product = large("string note; 0..1 num amount", "readonly note");
    for (path, text) in [("note", "H"), ("amount", "4"), ("note", "Hi"), ("amount", "42")] {
        assert_eq!(enter(&mut product, path, text), 0);
    }
    assert_eq!(bounds(&mut product, "amount"), "..");
    assert!(completed(&mut product).ends_with("note=Hi amount=42"));
}

#[test]
fn texts_that_the_rules_cannot_tell_apart_are_ground_once() {
    let mut product = large("string note", "condition f9\nrequire note\ncondition note = \"rush\"\nrequire f5");
    assert_eq!(["r", "ru", "rus"].map(|text| enter(&mut product, "note", text)), [1, 0, 0]);
    assert_eq!([available(&mut product, "f5"), available(&mut product, "f9")], ["false true", "false true"]);
    enter(&mut product, "note", "rush");
    assert_eq!(available(&mut product, "f5"), "true");
    enter(&mut product, "note", " ");
    assert_eq!(available(&mut product, "f9"), "false");
    assert_eq!(enter(&mut product, "note", "rushed"), 0);
    assert!(completed(&mut product).ends_with("note=rushed"));
}

#[test]
fn typed_texts_are_still_compared_and_copied() {
    let rules = "condition f9\nrequire alldifferent(names)\nimply label = note";
    let mut product = large("2 string names; string note; string label", rules);
    enter(&mut product, "names[0]", "Ann");
    enter(&mut product, "names[1]", "An");
    assert_eq!(available(&mut product, "f9"), "false true");
    enter(&mut product, "names[1]", "Ann");
    assert_eq!(available(&mut product, "f9"), "false");
    enter(&mut product, "note", "Fragile");
    assert_eq!(value(&mut product, "label"), "Fragile");
}

#[test]
fn a_number_that_few_rules_read_is_ground_once() {
    let rules = "condition amount > 100\nrequire f5\nimply total = 3 * amount + spare\nrequire total <= 3000";
    let mut product = large("num amount; num 0-9 spare; num total", rules);
    assert_eq!(["9", "99", "999"].map(|text| enter(&mut product, "amount", text)), [1, 0, 0]);
    assert_eq!([available(&mut product, "f5"), bounds(&mut product, "total")], ["true", "2997..3000"]);
    assert_eq!(bounds(&mut product, "spare"), "0..3");
    let refusal = product.set("amount", Scalar::Text("1001".into())).unwrap();
    assert_eq!(refusal.conflict.unwrap().rules.len(), 2);
    assert_eq!(enter(&mut product, "amount", "-5"), 0);
    assert_eq!([available(&mut product, "f5"), bounds(&mut product, "total")], ["false true", "-15..-6"]);
}

#[test]
fn a_typed_number_bounds_an_open_one() {
    let mut product = large("num least; num amount", "require amount >= least");
    for least in ["7", "70"] {
        enter(&mut product, "least", least);
        assert_eq!(bounds(&mut product, "amount"), format!("{least}.."));
    }
}

#[test]
fn open_numbers_are_looked_for_in_the_fewest_parts_first() {
    let text = include_str!("roofs.coom");
    let mut product = try_load("roofs.coom", text).unwrap().configure();
    let values = completed(&mut product);
    assert!(values.contains("roofs[0].left.offset=2500") && !values.contains("roofs[1]"), "{values}");
}

#[test]
fn a_part_comes_back_where_the_open_numbers_need_it() {
    let text = "product { 0..2 Tank tanks; num need }\nstructure Tank { num litres }\n\
                behavior { require need >= 5; require sum(tanks.litres) >= need * need }";
    let completion = try_load("tanks.model", text).unwrap().configure().complete().unwrap();
    assert_eq!(completion.status, Status::Possible);
}

#[test]
fn a_part_comes_back_where_a_default_needs_it() {
    let text = "product { 0..2 Tank tanks; num need }\nstructure Tank { num litres }\n\
                behavior { default need = 5; require sum(tanks.litres) >= need * need }";
    let values = completed(&mut try_load("tanks.model", text).unwrap().configure());
    assert!(values.contains("tanks[0]") && values.ends_with("need=5"), "{values}");
}

#[test]
fn a_listing_goes_on_past_the_fewest_parts() {
    let text = "product { bool lid; 0..2 Tank tanks }\nstructure Tank { bool valve; num litres }\n\
                behavior Tank { require litres * litres >= 4 }";
    assert_eq!(count_listed(&mut try_load("tanks.model", text).unwrap().configure()), 2 * (1 + 2 + 4));
}
