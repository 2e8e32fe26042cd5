//! A product family.

use std::rc::Rc;
use std::time::Duration;

use coomkit_model::{ReadError, ReadOptions, Sources};
use coomkit_session::model::{Read, Readers, read_coom};

use crate::{DataFile, Diagnostic, Error, File, GroundTables, LoadOptions, Outline, Review, TestReport, TrapReport};

/// A product family: its parts, their options, and the rules between them.
///
/// It never changes, and is cheap to clone. Any number of [`Configurator`](crate::Configurator)s share one.
#[derive(Clone)]
pub struct Model(pub(crate) coomkit_session::model::Model);

fn read(sources: Sources, options: &ReadOptions) -> Result<Read, ReadError> {
    let read = if cfg!(feature = "formats") { coomkit_formats::read_model } else { read_coom }(sources, options)?;
    if coomkit_model::HAS_EXTENSIONS { coomkit_scripting::lower(read) } else { Ok(read) }
}

impl Model {
    /// Reads files together as one model. The diagnostics of an error say what is wrong, and where.
    pub fn load(files: &[File<'_>], options: &LoadOptions) -> Result<Self, Error> {
        let workbook = cfg!(feature = "formats").then_some(coomkit_formats::read_workbook as _);
        coomkit_session::model::Model::load(files, options, Readers { model: read, workbook }).map(Self)
    }

    /// The data files that some model files refer to, and that are not among them. `load` needs these too.
    ///
    /// Their names stay at or below the model's folder as they are written. Symbolic links are the caller's to check.
    pub fn missing_data_files(files: &[File<'_>]) -> Vec<DataFile> {
        coomkit_session::model::missing_data_files(files)
    }

    /// What was doubtful in the files, but did not keep them from being read.
    pub fn warnings(&self) -> &[Diagnostic] {
        self.0.warnings()
    }

    /// The model with its names resolved, as coomkit's inner crates hold it.
    pub fn typed(&self) -> &coomkit_model::Model {
        self.0.typed()
    }

    /// Whether `minimize`, `maximize` or `prefer` ranks its configurations.
    pub fn has_objective(&self) -> bool {
        self.0.has_objective()
    }

    /// Its structures and enumerations, with the attributes of each option, and a feature model's tree.
    pub fn outline(&self) -> Outline {
        self.0.outline()
    }

    /// Looks for dead options, redundant rules and other mistakes. `progress` is called about ten times a second.
    pub fn check(&self, time_limit: Option<Duration>, progress: Option<Rc<dyn Fn()>>) -> Result<Review, Error> {
        coomkit_tools::check(&self.0, time_limit, progress)
    }

    /// Looks for natural spellings that mean something other than they seem to, such as a gap in a price table.
    pub fn traps(&self, time_limit: Option<Duration>) -> Result<TrapReport, Error> {
        coomkit_tools::find_traps(&self.0, time_limit, None)
    }

    /// Runs each `test` block on a configuration of its own. The time limit is for all of them.
    pub fn test(&self, time_limit: Option<Duration>) -> Result<Vec<TestReport>, Error> {
        coomkit_tools::run_tests(&self.0, time_limit)
    }

    /// The table constraints that it is ground to: up to `limit` tables from `offset` on, each with up to `row_limit`
    /// rows from `row_offset` on.
    pub fn ground_tables(
        &self,
        offset: usize,
        limit: usize,
        row_offset: usize,
        row_limit: usize,
    ) -> Result<GroundTables, Error> {
        coomkit_tools::ground_tables(&self.0, offset, limit, row_offset, row_limit)
    }
}
