//! A whole configuration, which has passed the checker.

mod checked;
mod items;
mod schedule;

pub use checked::Solution;
pub use items::items_of;
