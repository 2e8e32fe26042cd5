//! ASP facts, and COOM models as facts.

mod format;
mod parse;
mod scanner;
mod term;

pub use format::{Format, detect};
pub use parse::{Fact, parse};
pub use term::Term;
