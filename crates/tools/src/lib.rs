//! The modeller's tools: the model check, the search for traps, `test` blocks, and the viewer of ground tables.
//!
//! This crate is private to coomkit. Depend on the crate `coomkit`, which is its stable face.

#![deny(missing_docs)]

mod ground_tables;
mod review;
mod test_blocks;
mod traps;

pub use ground_tables::{GroundTable, GroundTables, ground_tables};
pub use review::{Finding, FindingKind, Review, check};
pub use test_blocks::{TestFailure, TestReport, run_tests};
pub use traps::{Trap, TrapKind, TrapReport, find_traps};
