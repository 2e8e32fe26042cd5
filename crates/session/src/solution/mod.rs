//! A whole configuration, which has passed the checker.

mod checked;
mod schedule;

pub use checked::Solution;
