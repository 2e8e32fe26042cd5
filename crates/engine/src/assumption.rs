//! What can be assumed of a solution.

use coomkit_ground::{Atom, Network, VariableId};

/// A condition on one variable that a solution must meet, for one search only. `Is(colour, 2)` asks for the third colour.
///
/// An atom in an assumption must be one of the engine's subjects, or a variable's presence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Assumption {
    Holds(Atom),
    Fails(Atom),
    /// Of a listed variable.
    Is(VariableId, i64),
    IsNot(VariableId, i64),
    /// Of a range.
    AtLeast(VariableId, i64),
    AtMost(VariableId, i64),
}

impl Assumption {
    pub const FALSE: Self = Self::Holds(Atom::FALSE);

    /// Whether it holds where its variable has a value.
    pub(crate) fn accepts(self, network: &Network, value: i64) -> bool {
        match self {
            Self::Holds(atom) => network.set(atom.values).contains(value),
            Self::Is(_, own) => value == own,
            Self::AtLeast(_, least) => value >= least,
            Self::AtMost(_, greatest) => value <= greatest,
            Self::Fails(_) | Self::IsNot(..) => !(!self).accepts(network, value),
        }
    }

    pub fn variable(self) -> VariableId {
        match self {
            Self::Holds(atom) | Self::Fails(atom) => atom.variable,
            Self::Is(variable, _)
            | Self::IsNot(variable, _)
            | Self::AtLeast(variable, _)
            | Self::AtMost(variable, _) => variable,
        }
    }
}

impl std::ops::Not for Assumption {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Holds(atom) => Self::Fails(atom),
            Self::Fails(atom) => Self::Holds(atom),
            Self::Is(variable, value) => Self::IsNot(variable, value),
            Self::IsNot(variable, value) => Self::Is(variable, value),
            Self::AtLeast(variable, value) => Self::AtMost(variable, value.saturating_sub(1)),
            Self::AtMost(variable, value) => Self::AtLeast(variable, value.saturating_add(1)),
        }
    }
}
