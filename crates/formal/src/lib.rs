//! The formal model: a tree of parts and attributes under explicit tables.
//!
//! It follows "Formalizing ASP-based Product Configuration" (Rühling, Schaub and Wanko).

mod definition;

pub use coomkit_facts::Term;
pub use definition::{Definition, GroupCardinality, Instantiation, Object, ObjectId, TableConstraint};
