//! What property tests stand on: random small models as COOM text, and their configurations by brute force.
//!
//! `COOMKIT_CASES` sets how many models each property sees, and `COOMKIT_SEED` the seed of the first.

mod brute_force;
mod cases;
mod corpus;
mod generator;
mod random;
mod sample;
mod shop;
mod slot;

pub use brute_force::{BruteForce, for_each_candidate, values_of};
pub use cases::{Verdict, for_all, seeds};
pub use corpus::{corpus, files_below};
pub use generator::{Defaults, Recipe, Special, generate};
pub use random::Random;
pub use sample::{Sample, UNRANGED, read};
pub use shop::shop;
pub use slot::{Held, Slot};
