//! Brings the formats other than COOM text into a session, and writes a model out in them.
//!
//! This crate is private to coomkit. Depend on the crate `coomkit`, which is its stable face.

#![deny(missing_docs)]

mod conversion;
mod formal_model;
mod preview;
mod reader;
mod translation;
mod workbook;

pub use conversion::{Conversion, ConversionFormat, convert};
pub use formal_model::FormalModel;
pub use preview::{Preview, preview};
pub use reader::{read_input, read_model};
pub use workbook::read_workbook;
