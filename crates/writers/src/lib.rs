//! Writes a configuration as text: as coomsuite prints it, as COOM's JSON, as a parts list, and as a STEP file.
//!
//! This crate is private to coomkit. Depend on the crate `coomkit`, which is its stable face.

#![deny(missing_docs)]

mod items;
mod step;
mod text;

pub use items::to_items_csv;
pub use step::to_step;
pub use text::{to_asp, to_coom, to_json};
