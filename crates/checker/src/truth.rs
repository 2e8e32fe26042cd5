//! The four truth values, and sets of them.

use std::ops::Not;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Truth {
    True,
    False,
    Undefined,
    Fault,
}

impl Truth {
    const ALL: [Self; 4] = [Self::True, Self::False, Self::Undefined, Self::Fault];

    /// Whether a `require` with this truth is violated.
    pub fn fails(self) -> bool {
        matches!(self, Self::False | Self::Fault)
    }

    /// As in the standard dialect.
    pub(crate) fn and(self, other: Self) -> Self {
        let decisive = [Self::False, Self::Fault, Self::Undefined];
        decisive.into_iter().find(|&truth| self == truth || other == truth).unwrap_or(Self::True)
    }

    /// As in the standard dialect.
    pub(crate) fn or(self, other: Self) -> Self {
        !(!self).and(!other)
    }
}

impl Not for Truth {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::True => Self::False,
            Self::False => Self::True,
            other => other,
        }
    }
}

impl From<bool> for Truth {
    fn from(holds: bool) -> Self {
        if holds { Self::True } else { Self::False }
    }
}

/// The truths that a condition takes over all combinations of slots. In the standard dialect there is just one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Truths(u8);

impl Truths {
    pub fn contains(self, truth: Truth) -> bool {
        self.0 & Self::from(truth).0 != 0
    }

    /// Whether a statement under this condition is active.
    pub fn activates(self) -> bool {
        self.contains(Truth::True)
    }

    /// Whether a `require` or a `prefer` of this condition is violated.
    pub fn fails(self) -> bool {
        self.iter().any(Truth::fails)
    }

    pub fn iter(self) -> impl Iterator<Item = Truth> {
        Truth::ALL.into_iter().filter(move |&truth| self.contains(truth))
    }

    /// The `&&` of its members.
    pub(crate) fn all(self) -> Truth {
        self.iter().fold(Truth::True, Truth::and)
    }

    pub(crate) fn combine(self, other: Self, operation: impl Fn(Truth, Truth) -> Truth) -> Self {
        self.iter()
            .flat_map(|left| other.iter().map(move |right| (left, right)))
            .map(|(a, b)| operation(a, b))
            .collect()
    }
}

impl From<Truth> for Truths {
    fn from(truth: Truth) -> Self {
        Self(1 << truth as u8)
    }
}

impl FromIterator<Truth> for Truths {
    fn from_iter<I: IntoIterator<Item = Truth>>(truths: I) -> Self {
        Self(truths.into_iter().fold(0, |bits, truth| bits | Self::from(truth).0))
    }
}
