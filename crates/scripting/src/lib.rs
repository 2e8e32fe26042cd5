//! pvSCL in a session: rules that are compiled or only checked, their messages, and the expressions that a user asks.
//!
//! This crate is private to coomkit. Depend on the crate `coomkit`, which is its stable face.

#![deny(missing_docs)]

mod checking;
mod evaluation;
mod lowering;
mod worlds;

pub use evaluation::{Evaluation, evaluate, evaluate_in};
pub use lowering::lower;
