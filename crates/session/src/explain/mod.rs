//! Why something is impossible or forced, and what would make it possible.

mod blame;
mod conflict;
mod cycle;
mod decisions;
mod description;
mod effort;
mod hitting_set;
mod hypothesis;
mod minimal;
mod repair;
mod rules;
mod switches;
mod variant;
mod wording;

pub use blame::Blame;
pub use description::describe_conflict;
pub use effort::Effort;
pub use hypothesis::Hypothesis;
