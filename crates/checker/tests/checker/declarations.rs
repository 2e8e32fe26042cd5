//! Configurations that break the declarations.

use coomkit_checker::{check, is_valid};
use coomkit_model::{Configuration, Dialect, Entry, InstanceId, Model, StructureId, Value};
use coomkit_testing::read;

use crate::notation::configuration;

fn model() -> Model {
    let text = "product { 1..2 Bag bags; 0..1 num.# 0-5 price; 0..1 num free }
        structure Bag { static 0..1 Size size }
        enumeration Size { attribute num volume; S = (1); L = (5) }
        behavior Bag { require size.volume < 5 || root.price > 1 }";
    read(text, Dialect::Standard)
}

fn complaints(model: &Model, configuration: &Configuration) -> Vec<String> {
    let violations = check(model, configuration);
    assert_eq!(is_valid(model, configuration), violations.is_empty());
    violations.iter().map(|violation| violation.display(model).to_string()).collect()
}

#[test]
fn each_cause_is_named_with_its_place() {
    let model = model();
    let cases = [
        ("bags[0].size=S bags[1] price=4.5 free=?", ""),
        ("", "the product has 0 of bags, but takes 1..2"),
        ("bags[0] bags[1] bags[2]", "the product has 3 of bags, but takes 1..2"),
        ("bags[0] price=5.1", "price is outside its range"),
        ("bags[0] price=0.25", "price has more digits than its type allows"),
        ("bags[0] free=0.5", "free has more digits than its type allows"),
        ("bags[0] price=?", "price has no value"),
        ("bags[0].size=?", "bags[0].size has no value"),
        ("bags[0].size=S bags[1].size=L", "bags[1].size is static, but has another value elsewhere"),
        ("bags[0] bags[1].size=L price=1", "bags[1] violates `require size.volume < 5 || root.price > 1` (sample:4)"),
    ];
    for (slots, expected) in cases {
        assert_eq!(complaints(&model, &configuration(&model, slots)).join("\n"), expected, "{slots}");
    }
}

#[test]
fn damaged_trees_are_reported_without_a_panic() {
    type Damage = fn(&mut Configuration);
    let model = model();
    let cases: [(Damage, &str); 12] = [
        (|it| it.instances.clear(), "is not the product"),
        (|it| it.instances[0].parent = Some(InstanceId(1)), "is not the product"),
        (|it| it.instances.truncate(2), "not a later instance"),
        (|it| it.instances[0].entries[0][1] = Entry::Part(InstanceId::ROOT), "not a later instance"),
        (|it| it.instances[0].entries[0][1] = Entry::Part(InstanceId(1)), "another slot holds too"),
        (|it| it.instances[0].entries[0].truncate(1), "in no slot"),
        (|it| it.instances[2].parent = Some(InstanceId(1)), "names another parent"),
        (|it| it.instances[1].entries.clear(), "does not have the features"),
        (|it| it.instances[1].structure = StructureId(9), "does not have the features"),
        (|it| it.instances[0].entries[0][1] = Entry::Open, "bags[1] holds something that is not of its type"),
        (|it| it.instances[1].entries[0][0] = Entry::Value(Value::Option(2)), "not of its type"),
        (|it| it.instances[1].entries[0][0] = Entry::Value(Value::Boolean(true)), "not of its type"),
    ];
    for (damage, expected) in cases {
        let mut damaged = configuration(&model, "bags[0].size=S bags[1]");
        damage(&mut damaged);
        let found = complaints(&model, &damaged).join("\n");
        assert!(found.contains(expected), "expected `{expected}` in `{found}`");
    }
}
