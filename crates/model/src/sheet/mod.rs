//! Data files: catalogues, tables and price grids, as spreadsheets save them.
//!
//! Each file that a model refers to becomes a [`Source`](crate::Source) beside the model's own, so that a diagnostic or a
//! rule can point at a row. A workbook's sheet is first turned into tab-separated text, by a reader that the caller has.

mod cells;
mod extract;
mod header;
mod numbers;
mod references;

pub use cells::{Sheet, SheetCell};
pub use extract::{Extract, published};
pub(crate) use header::{Heading, header_of, key};
pub(crate) use numbers::{NumberFault, is_number, read_numbers};
pub(crate) use references::path_of;
pub use references::{MAX_DATA_BYTES, Reference, WorkbookReader, attach, is_data_file, references};
