//! A loaded model: its names, its outline, and the spaces that it has been ground to.

mod checked_rules;
mod dependents;
mod loaded;
mod outline;
mod reading;
mod resolution;
mod tree_outline;

pub use checked_rules::is_checked;
pub use dependents::{Dependents, Family};
pub use loaded::Model;
pub use outline::{kind_of, type_name, unit_of};
pub use reading::{DataFile, Read, Reader, Readers, missing_data_files, read_coom};
pub use tree_outline::tree_nodes;
