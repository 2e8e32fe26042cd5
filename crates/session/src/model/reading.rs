//! What a reader hands to the session, and the reader of plain COOM.

use std::rc::Rc;

use coomkit_model::sheet::{Reference, WorkbookReader, is_data_file, references};
use coomkit_model::{Diagnostic, FileId, ReadError, ReadOptions, Sources};
use serde::Serialize;

use crate::data::File;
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

/// The readers of one edition.
#[derive(Clone, Copy)]
pub struct Readers {
    pub model: Reader,
    /// The lean edition has none, since a published site has CSV files in place of its workbooks.
    pub workbook: Option<WorkbookReader>,
}

impl Readers {
    pub const LEAN: Self = Self { model: read_coom, workbook: None };
}

/// A data file that a model refers to.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
#[deny(missing_docs)]
pub struct DataFile {
    /// Its name in the model. That is relative to the folder of the model file, and stays at or below it.
    pub name: String,
    /// Its name with that folder, by which `load` finds it among its files.
    pub path: String,
    /// The name of the model file that refers to it.
    pub model: String,
}

/// The data files that some model files refer to, and that are not among them. Each comes once.
pub fn missing_data_files(files: &[File<'_>]) -> Vec<DataFile> {
    let mut missing: Vec<DataFile> = Vec::new();
    let sources =
        files.iter().filter(|file| !is_data_file(file.name)).filter_map(|file| file.decode(&mut Vec::new()).ok());
    for source in sources {
        for Reference { name, path, .. } in references(FileId::default(), &source) {
            if !files.iter().any(|file| file.name == path || file.name == name)
                && missing.iter().all(|known| known.path != path)
            {
                missing.push(DataFile { name, path, model: source.name.clone() });
            }
        }
    }
    missing
}

/// The reader of the lean edition, for which every file is COOM text.
pub fn read_coom(sources: Sources, options: &ReadOptions) -> Result<Read, ReadError> {
    coomkit_model::read(sources, options).map(Read::plain)
}
