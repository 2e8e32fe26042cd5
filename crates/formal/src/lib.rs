//! The formal model: a tree of parts and attributes under explicit tables.
//!
//! It follows "Formalizing ASP-based Product Configuration" (Rühling, Schaub and Wanko).
//!
//! This crate is private to coomkit. Depend on the crate `coomkit`, which is its stable face.

mod definition;
mod draft;
mod export;
pub mod facts;
mod instantiation;
mod typed;

pub use coomkit_facts::Term;
pub use definition::{Definition, GroupCardinality, Instantiation, Object, ObjectId, TableConstraint};
pub use draft::{Defect, Draft, ROOT, Spans};
pub use export::{MAX_CELLS, dimacs, export, require_bounds};
pub use instantiation::Violation;
pub use typed::{Translation, translate};
