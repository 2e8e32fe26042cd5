//! All that the full edition has and the lean one lacks. The lean edition does not depend on the crates used here.

mod calls;
mod editor;
mod formal;

pub use calls::{decode, evaluate, preview};
use coomkit_model::{ReadError, ReadOptions, Sources};
use coomkit_session::model::{Read, Readers};
pub use editor::{definition, highlight, suggest};
pub use formal::FormalModel;

pub(crate) const READERS: Readers = Readers { model: read, workbook: Some(coomkit_formats::read_workbook) };

/// Reads a model in any format, with its pvSCL.
fn read(sources: Sources, options: &ReadOptions) -> Result<Read, ReadError> {
    coomkit_scripting::lower(coomkit_formats::read_model(sources, options)?)
}
