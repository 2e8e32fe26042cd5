//! The bill of materials, and when a product is complete.

use coomkit::{Bill, Configurator, Edit, Heading, Layout};

use crate::try_load;

fn cabinet() -> Configurator {
    let text = "product { Finish finish; bool lock; 1..3 Door doors; num price }
        structure Door { Finish finish; 0..2 Finish knobs }
        enumeration Finish { attribute num price; Plain = (10); Gloss = (25) }
        behavior { imply price = finish.price + sum(doors.finish.price) + sum(doors.knobs.price) }";
    try_load("cabinet.model", text).unwrap().configure()
}

fn priced() -> Layout {
    let mut layout = Layout::default();
    layout.price = Some("price".into());
    layout
}

fn lines(bill: &Bill) -> Vec<String> {
    let value = |line: &coomkit::BillLine| line.value.as_ref().map_or("?".into(), ToString::to_string);
    bill.lines.iter().map(|line| format!("{} {} {}", line.quantity, line.path, value(line))).collect()
}

#[test]
fn an_open_product_has_a_least_price_and_its_open_slots_are_not_equal() {
    let mut cabinet = cabinet();
    cabinet.add("doors[1]").unwrap();
    let bill = cabinet.bill(&priced(), None).unwrap();
    let expected =
        ["1 finish ?", "1 lock ?", "1 doors[0] true", "1 doors[0].finish ?", "1 doors[1] true", "1 doors[1].finish ?"];
    assert_eq!(lines(&bill), expected);
    let price = bill.price.unwrap();
    assert_eq!((bill.complete, price.value, price.min), (false, None, Some(30.into())));
}

#[test]
fn equal_parts_share_their_lines_and_an_answered_product_is_completed() {
    let mut cabinet = cabinet();
    let glossy = ["finish", "doors[0].finish", "doors[2].finish"].map(|path| Edit::set(path, "Gloss"));
    let plain = ["doors[1].finish", "doors[0].knobs[0]", "doors[0].knobs[1]", "doors[2].knobs[0]", "doors[2].knobs[1]"];
    cabinet
        .apply(&[&glossy[..], &plain.map(|path| Edit::set(path, "Plain")), &[Edit::set("lock", false)]].concat())
        .unwrap();
    let bill = cabinet.bill(&priced(), None).unwrap();
    let doors = [
        "2 doors[0] true",
        "2 doors[0].finish Gloss",
        "4 doors[0].knobs[0] Plain",
        "1 doors[1] true",
        "1 doors[1].finish Plain",
    ];
    assert_eq!(lines(&bill), [&["1 finish Gloss", "1 lock false"][..], &doors].concat());
    assert_eq!((bill.complete, bill.price.unwrap().value, bill.values.len()), (true, Some(125.into()), 13));
}

#[test]
fn a_layout_orders_and_hides_but_the_values_stay_whole() {
    let (mut cabinet, mut layout) = (cabinet(), priced());
    layout.groups = vec![vec!["doors".into(), "gone".into()]];
    (layout.hidden_types, layout.shown_fields) = (vec!["Finish".into()], vec!["doors.finish".into()]);
    let solution = cabinet.complete().unwrap().solution.unwrap();
    let suggestions = Vec::from_iter(solution.values().into_iter().map(|at| (at.path, at.value)));
    let bill = cabinet.bill(&layout, Some(&suggestions)).unwrap();
    assert_eq!(lines(&bill), ["1 doors[0] true", "1 doors[0].finish Plain"]);
    assert!(bill.complete && bill.lines.iter().all(|line| line.section == Heading::Group(0)));
    assert_eq!(bill.values, suggestions);
}
