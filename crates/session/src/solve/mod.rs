//! Finds configurations for some decisions: any one, the one that defaults and objectives favour, all, or their number.

mod completion;
mod counting;
mod defaults;
mod enumeration;
mod needs;
mod optimum;
mod plain;
mod reasoner;
mod typing;
mod windows;

pub use completion::Completed;
pub use defaults::Defaulted;
pub use needs::needs_limit;
pub use reasoner::{Reasoner, Refutation, SpaceSolution};
