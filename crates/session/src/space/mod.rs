//! Ground models with their engines, and the assumptions that decisions stand for in them.

mod assumptions;
mod ground_space;
mod growth;
mod symmetry;

pub use ground_space::{Guarded, SlotSubjects, Space};
pub use symmetry::features_read_by_index;
