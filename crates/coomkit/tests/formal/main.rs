//! The formal model: its definitions, its facts, and the solver against both.

mod facts;
mod kids_bike;
mod properties;

use std::collections::BTreeSet;

use coomkit::formal::Instantiation;
use coomkit::{Error, File, FormalModel, LoadOptions, Model};

fn load(name: &str, text: &str) -> Result<Model, Error> {
    Model::load(&[File { name, bytes: text.as_bytes() }], &LoadOptions::default())
}

fn solutions(model: &FormalModel, partial: &Instantiation) -> BTreeSet<Instantiation> {
    let mut found = BTreeSet::new();
    let search = model.solutions(partial, None, &mut |solution| found.insert(solution)).unwrap();
    assert!(search.exhausted, "a solution came twice, or a limit was reached");
    found
}
