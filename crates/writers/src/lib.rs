//! Writes a configuration as text: as coomsuite prints it, as COOM's JSON, and as a STEP file.
//!
//! This crate is private to coomkit. Depend on the crate `coomkit`, which is its stable face.

#![deny(missing_docs)]

mod step;
mod text;

pub use step::to_step;
pub use text::{to_asp, to_coom, to_json};
