//! A generated model.

use coomkit_model::{Dialect, Model, ReadOptions, Source, Sources};

/// The name of the number that a [`Special`](crate::Special) recipe declares with no range.
pub const UNRANGED: &str = "free";

#[derive(Clone, Debug)]
pub struct Sample {
    pub dialect: Dialect,
    /// With the rules that the recipe depends on.
    pub declarations: String,
    /// The same, but with a range for the number that has none, so that brute force can list its values.
    pub ranged_declarations: String,
    /// Any of them can be left out.
    pub behaviors: Vec<String>,
    /// The most slots that the rules allow a `0..*` feature.
    pub growth: u32,
}

impl Sample {
    /// A name that selects the dialect.
    pub fn file_name(&self) -> &'static str {
        match self.dialect {
            Dialect::Standard => "sample.model",
            Dialect::Suite => "sample.coom",
        }
    }

    pub fn text(&self) -> String {
        self.declarations.clone() + &self.behaviors.concat()
    }

    /// The typed model for brute force. Its features and rules are numbered like those of the text.
    pub fn ranged_model(&self) -> Model {
        read(&(self.ranged_declarations.clone() + &self.behaviors.concat()), self.dialect)
    }
}

/// Reads a model that is known to be correct, and panics with the diagnostics if it is not.
pub fn read(text: &str, dialect: Dialect) -> Model {
    let mut sources = Sources::default();
    sources.add(Source::new("sample".into(), text.into()));
    match coomkit_model::read(sources, &ReadOptions { dialect: Some(dialect), strict: true })
        .map_err(|error| error.diagnostics)
    {
        Ok((model, _)) => model,
        Err(diagnostics) => panic!("{text}\n{diagnostics:#?}"),
    }
}
