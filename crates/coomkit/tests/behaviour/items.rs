//! The parts list, in a solution, in the bill and in the STEP file.

use coomkit::{Edit, Item, Layout};

use crate::configure;

const WINDOWS: &str = r#"
    product { 1..3 Window windows }
    structure Window { num 500-900 step 100 width; num 1-5 quantity; bool shutter }
    behavior Window {
        item text("W-", width) times quantity at width / 8
        condition shutter
        item "SH-200" times 2 * quantity at 54.50
    }
    behavior { item "MANUAL" }"#;

fn lines(items: &[Item]) -> Vec<String> {
    let shown = |number: &Option<coomkit::Scalar>| number.as_ref().map_or("-".into(), ToString::to_string);
    items
        .iter()
        .map(|at| format!("{} {} {} {}", at.number, at.quantity, shown(&at.price), at.paths.join("+")))
        .collect()
}

#[test]
fn equal_items_are_merged_in_the_order_of_the_model() {
    let mut order = configure(WINDOWS);
    assert_eq!(order.bill(&Layout::default(), None).unwrap().items, []);
    for (at, (width, quantity, shutter)) in [(500, 2, true), (900, 1, false), (500, 3, true)].into_iter().enumerate() {
        let path = |name| format!("windows[{at}].{name}");
        let edits = [
            Edit::set(path("width"), width),
            Edit::set(path("quantity"), quantity),
            Edit::set(path("shutter"), shutter),
        ];
        assert!(order.apply(&edits).unwrap().ok);
    }
    let expected = [
        "W-500 5 62.5 windows[0]+windows[2]",
        "W-900 1 112.5 windows[1]",
        "SH-200 10 54.5 windows[0]+windows[2]",
        "MANUAL 1 - ",
    ];
    let solution = order.complete().unwrap().solution.unwrap();
    assert_eq!(lines(&solution.items()), expected);
    assert_eq!(lines(&order.bill(&Layout::default(), None).unwrap().items), expected);
    assert!(solution.to_step().contains("'SH-200'") && solution.to_step().contains("'quantity','10'"));
}

#[test]
fn an_item_restricts_nothing() {
    let mut product = configure("product { num 0-2 parts } behavior { item \"A\" times 6 / parts }");
    assert_eq!(product.count().unwrap(), 3u32.into());
}

#[test]
fn what_has_no_value_stays_in_sight() {
    let mut product = configure("product { num 0-0 n } behavior { item \"A\" times 6 / n at 5; item \"B\" at 6 / n }");
    assert_eq!(lines(&product.complete().unwrap().solution.unwrap().items()), ["A ? 5 ", "B 1 ? "]);
    assert!(crate::try_load("a.model", "product {} behavior { item 0042 }").is_err());
}
