//! pvSCL, the expression language of pure::variants, over feature trees and over COOM products.
//!
//! One evaluator serves three purposes. It evaluates in full, or in part with *open* values, against a [`World`]. And
//! it is *probed*: run again for each answer to the questions that it asks, which [compiles](lower) a rule.
//!
//! This crate is private to coomkit. Depend on the crate `coomkit`, which is its stable face.

mod ast;
mod compile;
mod evaluate;
mod failure;
mod library;
mod object;
mod parser;
mod scripts;
mod token;
mod value;
mod world;

pub use compile::lower;
pub use evaluate::MAX_STEPS;
pub use scripts::{Evaluation, Judgement, Marker, Refusal, Scripts};
pub use world::{Held, World};
