//! Conflicts, repairs, saved configurations and a modeller's mistakes.

use coomkit::{Conflict, ErrorKind, Saved};

use crate::{configure, try_load, value};

const DESK: &str = "product {
  Top top
  num /cm 80-200 width
  0..3 Drawer drawers
  num /kg load
}
structure Drawer { Bool withLock }
enumeration Top { attribute num weight; Glass = (30); Oak = (20) }
behavior {
  explanation \"Glass cannot be drilled.\"
  condition top = Glass
  require count(drawers) = 0
  require count(drawers) * 40 <= width - 20
  imply load = top.weight + 4 * count(drawers)
}
behavior Drawer { condition withLock = True; require root.width >= 150 }";

/// The lines of the rules, the paths of the decisions, and the names of the declarations.
fn summary(conflict: &Conflict) -> String {
    let rules = conflict.rules.iter().map(|rule| format!("{}{}", rule.line, rule.instances.concat()));
    let others = conflict
        .decisions
        .iter()
        .map(|at| at.path.clone())
        .chain(conflict.declarations.iter().map(|at| at.name.clone()));
    rules.chain(others).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_rule_is_named_with_its_instance_and_a_sentence() {
    let mut desk = configure(DESK);
    assert!(desk.set("drawers[1].withLock", true).unwrap().ok);
    let conflict = desk.set("width", 120).unwrap().conflict.unwrap();
    assert_eq!(summary(&conflict), "16drawers[1] drawers[1].withLock");
    assert_eq!(conflict.rules[0].explanation, "If with lock is selected, width must be at least 150.");
    assert_eq!(conflict.rules[0].text, "require root.width >= 150");
    assert_eq!(desk.explain("top", None).unwrap().unwrap().rules[0].explanation, "Glass cannot be drilled.");
    assert_eq!(desk.explain("width", Some(170.into())).unwrap(), None);
}

#[test]
fn a_range_or_a_cardinality_can_be_the_cause() {
    let mut desk = configure(DESK);
    let conflict = desk.set("width", 201).unwrap().conflict.unwrap();
    assert_eq!(
        (summary(&conflict).as_str(), conflict.declarations[0].explanation.as_str()),
        ("width", "Width is between 80 and 200 cm.")
    );
    let mut shelf = configure("product { 0..3 Bool hooks; num 0-9 n } behavior { require n = count(hooks) }");
    assert_eq!(summary(&shelf.set("n", 4).unwrap().conflict.unwrap()), "1 hooks");
}

#[test]
fn the_rule_that_derives_a_number_is_blamed_for_it() {
    let mut desk = configure(DESK);
    assert!(desk.set("top", "Glass").unwrap().ok);
    assert_eq!(summary(&desk.explain("load", None).unwrap().unwrap()), "12 14 top");
    assert_eq!(summary(&desk.set("load", 24).unwrap().conflict.unwrap()), "14 top");
}

#[test]
fn a_repair_says_what_changes_and_is_one_step() {
    let mut desk = configure(DESK);
    assert!(desk.set("top", "Glass").unwrap().ok && desk.set("width", 80).unwrap().ok);
    let repairs = desk.add("drawers[1]").unwrap().repairs.unwrap();
    let changes = repairs[0]
        .changes
        .iter()
        .map(|at| format!("{}: {} to {:?}", at.path, at.from, at.to.as_ref().map(ToString::to_string)));
    assert_eq!(
        Vec::from_iter(changes),
        ["top: Glass to Some(\"Oak\")", "width: 80 to None", "drawers[0]: false to Some(\"true\")"]
    );
    assert!(desk.apply_repair(&repairs[0]).unwrap().ok);
    assert_eq!(value(&mut desk, "top"), "Oak");
    assert!(desk.undo());
    assert_eq!([value(&mut desk, "top"), value(&mut desk, "width")], ["Glass", "80"]);
}

#[test]
fn restoring_reports_each_decision_that_a_changed_model_rules_out() {
    let mut desk = configure(DESK);
    assert!(desk.set("width", 105).unwrap().ok && desk.set("drawers[1].withLock", false).unwrap().ok);
    assert!(desk.set("top", "Oak").unwrap().ok && desk.exclude("drawers[2]").unwrap().ok);
    let mut same = configure(DESK);
    assert_eq!((same.restore(&desk.save()).unwrap(), same.decisions()), (vec![], desk.decisions()));

    let mut changed = configure(&DESK.replace("* 40", "* 50").replace("Oak", "Ash"));
    let dropped = changed.restore(&desk.save()).unwrap();
    let dropped = Vec::from_iter(dropped.iter().map(|at| (at.path.as_str(), at.conflict.as_ref().map(summary))));
    assert_eq!(dropped, [("drawers[1].withLock", Some("13 width".into())), ("top", None)]);
    assert_eq!(changed.decisions().len(), 2);
    assert_eq!(changed.restore(&Saved { version: 2, ..desk.save() }).unwrap_err().kind, ErrorKind::Input);
}

#[test]
fn each_kind_of_mistake_is_found_at_its_line() {
    let text = "product {
        Size size
        Bool stand
        0..1 Cover cover
        0..1 Cover spare
        Size box
      }
      structure Cover { } enumeration Size { S M L }
      behavior {
        require size != L
        require size < L || stand = False
        require count(cover) > count(spare)
        condition size = L
        require stand = True
        combinations (size stand)
        allow (S -*-)
        allow (S True)
        allow (M False)
        allow (L False)
        default size = L
        default box = S
        default box = M
      }";
    let findings = try_load("model.coom", text).unwrap().check(None, None).unwrap().findings;
    let found =
        Vec::from_iter(findings.iter().map(|at| format!("{} {:?} [{}]", at.line, at.kind, summary(&at.conflict))));
    let expected = [
        "2 DeadOption [10]",
        "4 AlwaysPresent [12]",
        "5 DeadPart [12]",
        "11 RedundantRule [10]",
        "13 DeadCondition [10]",
        "17 RedundantRow []",
        "19 RedundantRow [10]",
        "20 DeadDefault [10]",
        "22 DeadDefault []",
    ];
    assert_eq!(found, expected);
}
