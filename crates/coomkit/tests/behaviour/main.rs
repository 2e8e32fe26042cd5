//! Small models whose right answers are known by reasoning.

mod bills;
mod counting;
mod creep;
mod data_files;
mod default_lists;
mod editing;
mod explanations;
mod faults;
mod growth;
mod interruptions;
mod items;
mod limits;
mod numbers;
mod open_inputs;
mod partners;
mod price_lists;
mod pvscl_language;
mod pvscl_rules;
mod reference;
mod search;
mod suite_faults;
mod traps;

use coomkit::{Configurator, Error, File, LoadOptions, Model, Scalar};

fn try_load(name: &str, text: &str) -> Result<Model, Error> {
    Model::load(&[File { name, bytes: text.as_bytes() }], &LoadOptions::default())
}

/// In the suite dialect.
fn configure(text: &str) -> Configurator {
    let model = try_load("model.coom", text).unwrap();
    assert_eq!(model.warnings(), []);
    model.configure()
}

fn available(product: &mut Configurator, path: &str) -> String {
    product.field(path).unwrap().available.iter().map(Scalar::to_string).collect::<Vec<_>>().join(" ")
}

/// `low..high`, with an end left out where there is none.
fn bounds(product: &mut Configurator, path: &str) -> String {
    let field = product.field(path).unwrap();
    let [low, high] = [field.min, field.max].map(|end| end.map(|end| end.to_string()).unwrap_or_default());
    format!("{low}..{high}")
}

fn value(product: &mut Configurator, path: &str) -> String {
    product.field(path).unwrap().value.map(|value| value.to_string()).unwrap_or_default()
}

/// The completed configuration, as `path=value` words.
fn completed(product: &mut Configurator) -> String {
    let values = product.complete().unwrap().solution.unwrap().values();
    values.iter().map(|at| format!("{}={}", at.path, at.value)).collect::<Vec<_>>().join(" ")
}

fn count_listed(product: &mut Configurator) -> usize {
    let mut count = 0;
    let search = product.solutions(&mut |_| {
        count += 1;
        true
    });
    assert!(search.unwrap().exhausted);
    count
}
