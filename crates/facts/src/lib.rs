//! ASP facts, and COOM models as facts.
//!
//! This crate is private to coomkit. Depend on the crate `coomkit`, which is its stable face.

mod findings;
mod format;
mod parse;
mod read;
mod scanner;
mod spelling;
mod term;
mod write;

pub use format::{Format, detect};
pub use parse::{Fact, parse};
pub use read::{read, read_requests};
pub use term::Term;
pub use write::write;
