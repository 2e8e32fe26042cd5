//! Finds a modeller's mistakes: what can never be chosen, and rules that do nothing.

mod audit;
mod check;
mod finding;
mod redundancy;
mod reviewer;
mod rules;
mod slots;

pub use check::check;
pub use finding::{Finding, FindingKind, Review};
