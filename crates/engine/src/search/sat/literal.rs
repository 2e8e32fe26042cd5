//! A Boolean variable or its negation.

/// It is numbered `2 * variable + is_positive`, and variables start at 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Literal(u32);

impl Literal {
    pub(crate) const fn new(variable: usize, is_positive: bool) -> Self {
        Self::from_index(2 * variable + is_positive as usize)
    }

    pub(crate) const fn from_index(index: usize) -> Self {
        debug_assert!(index >= 2, "there is no variable 0");
        Self(index as u32)
    }

    /// Its place in a table with a cell for each literal.
    pub(crate) const fn index(self) -> usize {
        self.0 as usize
    }

    pub(crate) const fn variable(self) -> usize {
        self.index() / 2
    }
}

impl std::ops::Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}
