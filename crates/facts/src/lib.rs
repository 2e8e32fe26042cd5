//! ASP facts, and COOM models as facts.

mod term;

pub use term::Term;
