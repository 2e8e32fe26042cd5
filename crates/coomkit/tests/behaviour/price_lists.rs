//! Price lists give the price of their row, and their ground model grows no faster than they do.

use coomkit::Configurator;
use coomkit_ground::{Clock, Setting, ground};

use crate::{available, bounds, try_load, value};

fn price(width: usize, height: usize) -> usize {
    100 + (width * 31 + height * 7_919) % 9_000
}

/// With a row for each pair of sizes that is listed.
fn list(sizes: usize, range: &str, is_listed: impl Fn(usize, usize) -> bool) -> String {
    let options: String = (0..sizes).map(|size| format!("S{size}; ")).collect();
    let pairs = (0..sizes * sizes).map(|at| (at / sizes, at % sizes)).filter(|&(w, h)| is_listed(w, h));
    let rows: String = pairs.map(|(w, h)| format!("({}) (S{w}, S{h})\n", price(w, h))).collect();
    format!(
        "product {{ Size width; Size height; num {range} price }}\nenumeration Size {{ {options}}}\n\
         behavior {{\nrequire (price) condition (width, height)\n{rows}}}"
    )
}

fn open(text: &str) -> Configurator {
    try_load("list.model", text).unwrap().configure()
}

fn set(product: &mut Configurator, path: &str, value: &str) -> bool {
    product.set(path, coomkit::Scalar::Text(value.into())).unwrap().ok
}

/// The variables and constraints of the ground model.
fn size(text: &str) -> usize {
    let model = try_load("list.model", text).unwrap();
    let network = ground(model.typed(), &Setting::default(), &Clock::new(None, None)).unwrap().network;
    network.variables.len() + network.constraints.len()
}

#[test]
fn a_full_list_is_one_function_with_a_range_or_without() {
    for range in ["", "0-10000"] {
        let text = list(30, range, |_, _| true);
        assert!(size(&text) < 12);
        let mut product = open(&text);
        assert!(set(&mut product, "width", "S7"));
        let prices = || (0..30).map(|height| price(7, height));
        assert_eq!(bounds(&mut product, "price"), format!("{}..{}", prices().min().unwrap(), prices().max().unwrap()));
        assert!(set(&mut product, "height", "S29"));
        assert_eq!(value(&mut product, "price"), price(7, 29).to_string());
    }
}

#[test]
fn a_sparse_list_leaves_the_price_open_where_no_row_matches() {
    let text = list(100, "", |width, height| width == height);
    assert!(size(&text) < 12);
    let mut product = open(&text);
    assert!(set(&mut product, "width", "S7") && set(&mut product, "height", "S7"));
    assert_eq!(value(&mut product, "price"), price(7, 7).to_string());
    assert!(set(&mut product, "height", "S8"));
    assert_eq!(value(&mut product, "price"), "");
    assert!(product.set("price", coomkit::Scalar::from(&coomkit_model::Number::from(5))).unwrap().ok);
    assert!(!available(&mut product, "height").split(' ').any(|size| size == "S7"));
}

#[test]
fn rows_that_contradict_each_other_rule_their_combination_out() {
    let mut product = open(&list(3, "", |_, _| true).replace("(S2, S2)\n", "(S2, S2)\n(5) (S1, (S0, S2))\n"));
    assert!(set(&mut product, "width", "S1"));
    assert_eq!(available(&mut product, "height"), "S1");
}

#[test]
fn a_list_over_ranges_costs_few_variables_in_each_part() {
    let rows: String =
        (0..400).map(|at| format!("({}) ({}, {})\n", price(at / 20, at % 20), at / 20 * 100, at % 20 * 100)).collect();
    let text = format!(
        "product {{ 1..5 Pane panes }}\nstructure Pane {{ num 0-1900 width; num 0-1900 height; num price }}\n\
         behavior Pane {{\nrequire (price) condition (ceil(width / 100) * 100, ceil(height / 100) * 100)\n{rows}}}"
    );
    assert!(size(&text) < 5 * 20);
    let mut product = open(&text);
    for (path, length) in [("panes[3].width", 701), ("panes[3].height", 1_900)] {
        assert!(product.set(path, coomkit::Scalar::from(&coomkit_model::Number::from(length))).unwrap().ok);
    }
    assert_eq!(value(&mut product, "panes[3].price"), price(8, 19).to_string());
}

#[test]
fn a_long_list_is_blamed_as_a_whole_unless_few_rows_matter() {
    let least = (0..400).map(|at| price(at / 20, at % 20)).min().unwrap();
    for range in ["", "0-10000"] {
        let text = list(20, range, |_, _| true).replace("price }", "price; num 0-10000 budget }");
        let mut product = open(&format!("{text}\nbehavior {{ require price <= budget }}"));
        let refusal = |product: &mut Configurator, budget: usize| {
            let conflict = product.set("budget", coomkit::Scalar::Number(budget as f64)).unwrap().conflict.unwrap();
            Vec::from_iter(conflict.rules.into_iter().map(|rule| (rule.text, rule.explanation)))
        };
        let rules = refusal(&mut product, least - 1);
        assert_eq!(rules.len(), 2, "{rules:?}");
        assert!(rules[0].1.ends_with("and so on in 399 more rows."), "{rules:?}");

        assert!(set(&mut product, "width", "S7") && set(&mut product, "height", "S0"));
        let rules = refusal(&mut product, price(7, 0) - 1);
        assert!(rules.iter().all(|rule| !rule.1.contains("more rows")), "{rules:?}");
        assert!(rules.iter().any(|rule| rule.0.ends_with("(S7, S0)")), "{rules:?}");
    }
}
