//! A long list of conditional defaults gives the values of the rows that apply, for little more than those cost.

use crate::{completed, configure, value};

const OPTIONS: usize = 8;

/// Each field has a default for each option of `series`.
fn model(fields: usize) -> String {
    let declarations: String = (0..fields).map(|at| format!("Option f{at}\n")).collect();
    let options: String = (0..OPTIONS).map(|at| format!("O{at} ")).collect();
    let defaults = (0..fields * OPTIONS).map(|at| {
        let (field, series) = (at / OPTIONS, at % OPTIONS);
        format!("condition series = O{series}\ndefault f{field} = O{}\n", (field + series) % OPTIONS)
    });
    let defaults: String = defaults.collect();
    format!("product {{ Option series\n{declarations}}}\nenumeration Option {{ {options}}}\nbehavior {{\n{defaults}}}")
}

#[test]
fn defaults_that_share_a_condition_are_asked_about_once() {
    let searches = [10, 100].map(|fields| {
        let mut product = configure(&model(fields));
        product.view().unwrap();
        let before = product.statistics().searches;
        assert!(product.set("f0", "O7").unwrap().ok);
        assert_eq!(value(&mut product, "f1"), "");
        product.statistics().searches - before
    });
    assert!(searches.iter().all(|&count| count <= 4 * OPTIONS as u64), "{searches:?}");
}

#[test]
fn the_rows_of_the_chosen_series_apply() {
    let mut product = configure(&model(20));
    assert!(product.set("f2", "O0").unwrap().ok && product.set("series", "O3").unwrap().ok);
    assert_eq!(["f1", "f2", "f19"].map(|path| value(&mut product, path)), ["O4", "O0", "O6"]);
    assert!(product.unset("series").unwrap());
    // Only this series has the value that `f2` was given as its default.
    assert!(completed(&mut product).starts_with("series=O6 f0=O6 f1=O7 f2=O0 f3=O1"));
}
