//! Readers for feature models, in UVL and in the XML of pure::variants. `docs/feature-models.md` has their meaning.
//!
//! Both build a [`FeatureTree`](coomkit_model::FeatureTree) and the typed model beside it. pvSCL stays text here.
//!
//! This crate is private to coomkit. Depend on the crate `coomkit`, which is its stable face.

mod consul;
mod draft;
mod logic;
mod problem;
mod uvl;
mod value;

use coomkit_model::{Diagnostic, FileId, Model, Sources, Span};

pub use self::consul::read_variant;
use self::draft::Draft;
use self::problem::problem;

/// What the ending of a file's name says that it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Uvl,
    /// A pure::variants feature model.
    Xfm,
    /// A pure::variants variant, which is user input.
    Vdm,
}

impl Format {
    pub fn of(name: &str) -> Option<Self> {
        let (_, ending) = name.rsplit_once('.')?;
        let known = [("uvl", Self::Uvl), ("xfm", Self::Xfm), ("vdm", Self::Vdm)];
        known.into_iter().find(|(known, _)| ending.eq_ignore_ascii_case(known)).map(|(_, format)| format)
    }
}

/// Reads the files that have a [`Format`] as one model, and leaves the others to the caller.
pub fn read(sources: Sources) -> Result<Model, Vec<Diagnostic>> {
    let files: Vec<_> = sources.iter().filter_map(|(file, source)| Some((file, Format::of(&source.name)?))).collect();
    let format = files.first().map_or(Format::Uvl, |&(_, format)| format);
    if let Some(&(file, odd)) = files.iter().find(|&&(_, other)| other != format || other == Format::Vdm) {
        let span = Span { file, start: 0, end: 0 };
        let refusal = if odd == Format::Vdm {
            problem(span, "a variant is no model", "load its `.xfm` files, and give the variant as user input")
        } else {
            problem(span, "UVL cannot be read together with pure::variants models", "give files of one format")
        };
        return Err(vec![refusal.error(&sources)]);
    }
    let files: Vec<FileId> = files.into_iter().map(|(file, _)| file).collect();
    let mut draft = Draft::default();
    let reader = if format == Format::Uvl { uvl::read } else { consul::read_models };
    let outcome = reader(&sources, &files, &mut draft).and_then(|()| draft.name_features());
    draft.errors.extend(outcome.err());
    if !draft.errors.is_empty() {
        return Err(draft.errors.into_iter().map(|problem| problem.error(&sources)).collect());
    }
    Ok(draft.into_model(sources))
}
