//! One test binary, since linking takes longer than the tests.

mod examples;
mod parsing;
mod reading;
mod round_trip;
mod writing;

use coomkit_model::{Diagnostic, Model, ReadOptions, Source, Sources};

fn sources(text: &str) -> Sources {
    let mut sources = Sources::default();
    sources.add(Source::new("model.lp".into(), text.into()));
    sources
}

fn read(text: &str) -> Result<(Model, Vec<Diagnostic>), Vec<Diagnostic>> {
    coomkit_facts::read(sources(text), &ReadOptions::default())
}

/// Each as `line:column message`.
fn shown(diagnostics: &[Diagnostic]) -> Vec<String> {
    diagnostics.iter().map(|found| format!("{}:{} {}", found.line, found.column, found.message)).collect()
}
