//! Solves ground models: single solutions, optima, and the exact set of values that remain possible.
//!
//! A network is split into independent components. Each is encoded as clauses, with integer propagators for the
//! computed relations, and keeps its solver between calls, so that what one call learns serves the next.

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
mod survey;

pub use assumption::Assumption;
pub use count::{Counter, Interruption};
pub use engine::{Answer, Budget, Engine, Solution};
pub use inspection::Inspector;
pub use random::Random;
pub use search::check_explanations;
pub use stack::Stack;
pub use statistics::{Meter, Statistics};
pub use survey::{FindSymmetries, Interchangeable, Premise, Question, Subject, SubjectId, Survey, ValidDomain};
