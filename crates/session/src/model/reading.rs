//! What a reader hands to the session, and the reader of plain COOM.

use std::rc::Rc;

use coomkit_model::{Diagnostic, ReadError, ReadOptions, Sources};

use crate::extension::{Scripts, Translation};

/// A typed model with what its reader adds to it.
pub struct Read {
    pub typed: coomkit_model::Model,
    pub warnings: Vec<Diagnostic>,
    pub scripts: Option<Rc<dyn Scripts>>,
    pub translation: Option<Rc<dyn Translation>>,
}

impl Read {
    pub fn plain((typed, warnings): (coomkit_model::Model, Vec<Diagnostic>)) -> Self {
        Self { typed, warnings, scripts: None, translation: None }
    }
}

/// Turns decoded files into a typed model. Each edition puts its own together from the crates that it has.
pub type Reader = fn(Sources, &ReadOptions) -> Result<Read, ReadError>;

/// The reader of the lean edition, for which every file is COOM text.
pub fn read_coom(sources: Sources, options: &ReadOptions) -> Result<Read, ReadError> {
    coomkit_model::read(sources, options).map(Read::plain)
}
