//! Each limit of grounding, just past its value, and large input that is within them.

use std::time::Duration;

use coomkit::{ErrorKind, Status};

use crate::{bounds, configure, try_load};

fn refusal(text: &str) -> (String, u32) {
    let Err(error) = try_load("model.coom", text) else { panic!("the model was accepted") };
    assert_eq!(error.kind, ErrorKind::Limit, "{error}");
    (error.diagnostics[0].message.clone(), error.diagnostics[0].line)
}

#[test]
fn too_many_objects_are_refused_at_the_feature() {
    let (message, line) = refusal("product {\n Bool a\n 1000 Row rows }\n structure Row { 1999 Bool cells }");
    assert!(message.contains("2000000") && line == 3, "{message} at {line}");
    assert!(refusal("product { 0..2000000000 Bool a }").0.contains("2000000"));
}

#[test]
fn a_path_far_into_an_unbounded_collection_is_refused_and_changes_nothing() {
    let mut product = configure("product { 0..* Bool a }");
    assert_eq!(product.add("a[2000000]").unwrap_err().kind, ErrorKind::Limit);
    assert_eq!((product.decisions(), product.view().unwrap().fields.len()), (vec![], 1));
}

#[test]
fn parts_nest_200_deep_and_no_deeper() {
    let nested = |depth: usize| {
        let structures: String = (1..depth).map(|at| format!("structure S{at} {{ S{} s }}\n", at + 1)).collect();
        format!("product {{ S1 s }}\n{structures}structure S{depth} {{ Bool a }}")
    };
    assert_eq!(configure(&nested(200)).view().unwrap().fields.len(), 201);
    assert!(refusal(&nested(201)).0.contains("nested"));
}

#[test]
fn a_range_past_the_solvers_integers_is_refused() {
    assert_eq!(bounds(&mut configure("product { num 0-576460752303423488 x }"), "x"), "0..576460752303423488");
    assert!(refusal("product { num 0-576460752303423489 x }").0.contains("2^59"));
}

#[test]
fn a_rule_over_too_many_combinations_is_refused() {
    let text = "product { 101 num 1-999 a }\n behavior { require a / a / a != 5 }";
    assert_eq!(refusal(text).1, 2);
}

#[test]
fn two_long_collections_in_one_rule_do_not_multiply() {
    let text = "product { 0..2000 Seat left; 0..2000 Seat right } structure Seat { Tone tone; num 0-900 cm }
        enumeration Tone { Red Green Blue } behavior { require left.tone = right.tone; require left.cm <= right.cm }";
    let mut product = configure(text);
    assert!(product.set("left[1].tone", "Red").unwrap().ok && product.set("left[0].cm", 70).unwrap().ok);
    assert!(!product.set("right[5].tone", "Blue").unwrap().ok && !product.set("right[1].cm", 69).unwrap().ok);
}

#[test]
fn a_rule_of_5000_terms_is_ordinary() {
    let join = |term: &dyn Fn(usize) -> String, between| (0..5000).map(term).collect::<Vec<_>>().join(between);
    let (sum, any) = (join(&|at| format!("x[{at}]"), " + "), join(&|at| format!("x[{at}] = 1"), " || "));
    let mut product = configure(&format!(
        "product {{ 5000 num 0-1 x; num total }} behavior {{ imply total = {sum}; require {any} }}"
    ));
    assert!(product.set("total", 4999).unwrap().ok && !product.set("total", 0).unwrap().ok);
}

#[test]
fn a_time_limit_gives_unknown_and_leaves_the_decisions() {
    let mut product = configure(&crate::search::pigeons(14, 13));
    product.set_time_limit(Some(Duration::from_millis(20)));
    assert_eq!(product.set("p0", "H0").unwrap().status, Some(Status::Unknown));
    assert_eq!((product.view().unwrap().status, product.decisions()), (Status::Unknown, vec![]));
}
