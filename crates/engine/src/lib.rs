//! Solves ground models: single solutions, optima, valid domains and counts.
//!
//! A network is split into independent components, each of which keeps its solvers between calls, so that what one call
//! learns serves the next. `search` is clause learning with propagators for the computed relations, and `branch` is branch
//! and bound for components with prices. Every question is asked under [`Assumption`]s.
//!
//! This crate is private to coomkit. Depend on the crate `coomkit`, which is its stable face.

mod assumption;
mod branch;
mod component;
mod count;
mod encode;
mod engine;
mod inspection;
pub mod limits;
mod optimum;
mod partition;
mod propagators;
mod random;
mod schedule;
mod search;
mod stack;
mod statistics;
mod valid_domains;

pub use assumption::Assumption;
pub use count::{Counter, Interruption};
pub use engine::{Answer, Budget, Engine, Solution};
pub use inspection::Inspector;
pub use random::Random;
pub use search::check_explanations;
pub use stack::Stack;
pub use statistics::{Meter, Statistics};
pub use valid_domains::{
    AssumptionGroup, FindSymmetries, Interchangeable, Question, Subject, SubjectId, ValidDomain, ValidDomains,
};
