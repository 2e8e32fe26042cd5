//! The reader, from text to the typed model or to diagnostics.

mod declarations;
mod diagnostics;
mod limits;
mod mutation;
mod notation;
mod requests;
mod rules;

use coomkit_model::{Diagnostic, Model, ReadOptions, Source, Sources, read};

/// A model that uses every construct.
const WORKSHOP: &str = include_str!("workshop.model");

fn try_read(name: &str, text: &str) -> Result<(Model, Vec<Diagnostic>), Vec<Diagnostic>> {
    let mut sources = Sources::default();
    sources.add(Source::new(name.into(), text.into()));
    read(sources, &ReadOptions::default()).map_err(|error| error.diagnostics)
}

/// A model in the standard dialect that must read without a word.
fn model(text: &str) -> Model {
    let (model, warnings) = try_read("test.model", text).unwrap_or_else(|errors| panic!("{errors:#?}"));
    assert_eq!(warnings, []);
    model
}
