//! The fact format of definitions and instantiations. `docs/formal.md` describes it.

mod read;
mod write;

pub use read::{Reading, read, read_instantiation};
pub use write::write;

use crate::Term;

/// In a tuple, each stands for *undefined* unless it is in the domain of the column. The string is the paper's.
pub(crate) fn undefined_spellings() -> [Term; 2] {
    [Term::string("undefined"), Term::Function("undefined".into(), [].into())]
}
