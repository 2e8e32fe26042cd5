//! Inputs that once got a wrong answer, each with the right one. The files are in `tests/faults`.

use coomkit::{Configurator, File, Presence, Status};

use crate::{available, bounds, completed, count_listed, try_load, value};

fn read(name: &str) -> String {
    std::fs::read_to_string(format!("{}/../../tests/faults/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn open(name: &str) -> Configurator {
    try_load(name, &read(name)).unwrap().configure()
}

fn open_with(name: &str, input: &str) -> Configurator {
    let mut product = open(name);
    assert_eq!(product.input(File { name: input, bytes: read(input).as_bytes() }).unwrap(), []);
    product
}

fn of(text: &str) -> Configurator {
    try_load("product.model", text).unwrap().configure()
}

/// The cost of the best solution, and the limit that keeps it from being proven.
fn optimum(product: &mut Configurator) -> (String, Option<String>) {
    let completion = product.complete().unwrap();
    assert_eq!(completion.optimal, Some(completion.limit.is_none()));
    (completion.solution.unwrap().costs()[0].to_string(), completion.limit)
}

fn count(product: &mut Configurator) -> String {
    product.count().map_or_else(|error| error.message, |count| count.to_string())
}

#[test]
fn an_optimum_with_terms_of_both_signs_holds_at_every_size() {
    assert_eq!(optimum(&mut open("optimum.model")), ("-250".into(), None));
}

#[test]
fn an_objective_on_a_slot_past_the_first_ones_counts() {
    let mut product = of("product { 0..* num 1-7 n }\nbehavior { maximize n[3] }");
    assert_eq!(optimum(&mut product), ("-7".into(), None));
}

#[test]
fn an_optimum_through_references_is_proven() {
    assert_eq!(optimum(&mut open("unnamed-limit.coom")), ("225".into(), None));
}

#[test]
fn an_objective_without_a_best_is_called_unbounded() {
    for objective in ["behavior { maximize sum(items.gain) - 2 * count(items) }", "behavior Item { maximize gain }"] {
        let text = format!("product {{ 0..* Item items }}\nstructure Item {{ num 1-3 gain }}\n{objective}");
        assert!(optimum(&mut of(&text)).1.unwrap().starts_with("the objective is unbounded"), "{objective}");
    }
}

#[test]
fn an_objective_with_a_distant_best_is_not_called_unbounded() {
    let text = "product { 0..* bool items }\nbehavior { require count(items) <= 1000000; maximize count(items) }";
    assert!(optimum(&mut of(text)).1.unwrap().starts_with("the objective may be unbounded"));
    let text = "product { 0..* num 1-2 items }\nbehavior { maximize sum(items[0..20]) }";
    assert_eq!(optimum(&mut of(text)), ("-42".into(), None));
}

#[test]
fn rules_on_a_text_are_decided_by_its_cases() {
    let mut product = open("text.uvl");
    assert_eq!((product.view().unwrap().status, count(&mut product)), (Status::Impossible, "0".into()));
    assert_eq!(product.complete().unwrap().status, Status::Impossible);

    let mut product = open("two-texts.uvl");
    assert_eq!((count(&mut product), count_listed(&mut product)), ("2".into(), 2));
    assert!(completed(&mut product).ends_with("Name.value=Ida"));
    assert!(!product.set("Name.value", "Bo").unwrap().ok);
}

#[test]
fn a_text_with_one_case_left_is_forced_and_explained() {
    let rules = "require name = \"Ida\" || name = \"Mo\"\ncondition short\nrequire name != \"Ida\"";
    let mut product = of(&format!("product {{ bool short; string name }}\nbehavior {{\n{rules}\n}}"));
    assert!(product.set("short", true).unwrap().ok);
    assert_eq!(value(&mut product, "name"), "Mo");
    assert_eq!(product.explain("name", None).unwrap().unwrap().rules.len(), 2);
}

#[test]
fn a_text_that_must_be_typed_is_asked_for() {
    let mut product = of("product { bool engraved; string name }\nbehavior { condition engraved\nrequire name }");
    assert_eq!(completed(&mut product), "engraved=false");
    assert!(product.set("engraved", true).unwrap().ok);
    assert_eq!(product.view().unwrap().status, Status::Possible);
    let completion = product.complete().unwrap();
    assert_eq!((completion.status, completion.needs), (Status::Unknown, vec!["name".to_string()]));
    assert!(product.set("name", "Ida").unwrap().ok);
    assert_eq!(completed(&mut product), "engraved=true name=Ida");
}

#[test]
fn a_number_that_is_bounded_under_a_condition_is_searched_there() {
    let mut product = open("dead-integer.uvl");
    assert_eq!((available(&mut product, "Oars"), count(&mut product)), ("false".into(), "1".into()));
    assert!(product.field("Oars").unwrap().exact);
    assert_eq!(product.set("Oars", true).unwrap().conflict.unwrap().rules.len(), 1);

    let mut product = open("guarded-range.uvl");
    assert_eq!((count(&mut product), count_listed(&mut product)), ("4".into(), 4));
    assert!(product.set("Oars", true).unwrap().ok);
    assert_eq!(bounds(&mut product, "Oars.value"), "2..4");
}

#[test]
fn a_product_is_not_finished_without_its_total() {
    assert!(completed(&mut open("no-total.model")).contains("total=1890"));
    let mut product = open_with("no-total.model", "no-total.input");
    let completion = product.complete().unwrap();
    assert_eq!((completion.status, completion.needs), (Status::Unknown, vec!["roofPrice".to_string()]));
    assert_eq!((product.view().unwrap().status, product.needs()), (Status::Unknown, &["roofPrice".to_string()][..]));
    assert_eq!(count(&mut product), "these fields need a value: roofPrice");
    assert!(!product.set("roofPrice", 0).unwrap().ok);
}

#[test]
fn a_count_stands_where_one_value_of_an_open_number_suits_every_product() {
    assert_eq!(count(&mut of("product { bool lid; num litres }\nbehavior { require litres > 5 }")), "2");
    let text = "product { bool lid; num a; num b }\nbehavior { condition lid\nrequire a > b && b > a }";
    assert_eq!(count(&mut of(text)), "these fields need a value: a, b");
}

#[test]
fn the_needs_are_those_of_the_fewest_parts() {
    let completion = open("needs.coom").complete().unwrap();
    match completion.solution {
        Some(solution) => assert!(solution.values().iter().all(|at| at.path.starts_with("ramps[0]"))),
        None => assert_eq!(completion.needs, ["ramps[0].low", "ramps[0].high", "ramps[0].run"]),
    }
}

#[test]
fn recursion_ends_where_a_count_ends_it() {
    let (mut product, mut path) = (open("chain.model"), String::from("first"));
    assert_eq!(count(&mut product), "31");
    for _ in 0..4 {
        assert!(product.add(&path).unwrap().ok);
        product.view().unwrap();
        path += ".next";
    }
    assert_eq!(product.field(&path).unwrap().presence, Presence::Excluded);

    let mut house = open_with("stories.model", "stories.input");
    let fourth = house.field("first.upper.upper.upper").unwrap();
    assert_eq!((fourth.presence, fourth.exact), (Presence::Excluded, true));
    assert_eq!(house.add("first.upper.upper.upper").unwrap().status, Some(Status::Impossible));
}

#[test]
fn a_view_is_given_for_the_deepest_recursion_that_is_accepted() {
    let mut product = of("product { 0..1 Item first }\nstructure Item { 0..1 Item next }");
    let path = |depth: usize| format!("first{}", ".next".repeat(depth));
    let deepest = (190..205).take_while(|&depth| product.add(&path(depth)).is_ok_and(|outcome| outcome.ok)).count();
    assert!((1..15).contains(&deepest));
    assert_eq!(product.view().unwrap().status, Status::Possible);
}

#[test]
fn statements_may_share_a_line() {
    assert_eq!(count(&mut open("one-line.coom")), "3");
    let rules = "require a || b require !c combinations (a b) allow (true false) allow (false true) require a";
    assert_eq!(count(&mut of(&format!("product {{ bool a bool b bool c }} behavior {{ {rules} }}"))), "1");
}

#[test]
fn a_slot_that_is_always_there_says_so_when_it_is_excluded() {
    let mut product = of("product { bool lid; 0..1 Box box }\nstructure Box { bool hinge }");
    assert!(product.add("box").unwrap().ok);
    for (path, reason) in [("lid", "Lid is always there."), ("box.hinge", "Hinge is always there.")] {
        assert_eq!(product.exclude(path).unwrap().conflict.unwrap().declarations[0].explanation, reason);
    }
}
