//! Atoms, in the form that is quickest to test against a domain.

use coomkit_ground::{Atom, Domain, Network, ValueSet, VariableId};
use smallvec::{SmallVec, smallvec};

use crate::Assumption;

/// A set of listed values, a bit for each.
pub(super) type Mask = SmallVec<[u64; 1]>;

/// That a variable has one of some values.
pub(super) struct Literal {
    pub(super) variable: VariableId,
    pub(super) values: Values,
}

pub(super) enum Values {
    Listed(Mask),
    Range(ValueSet),
}

pub(super) fn mask(values: &ValueSet, size: usize) -> Mask {
    let mut mask: Mask = smallvec![0; size.div_ceil(64)];
    values.values((0, size as i64 - 1)).for_each(|value| mask[value as usize / 64] |= 1 << (value % 64));
    mask
}

impl Literal {
    /// That the value is among some, or that it is not.
    pub(super) fn new(network: &Network, id: VariableId, values: &ValueSet, is_among: bool) -> Self {
        let variable = network.variable(id);
        let values = if is_among { values.clone() } else { values.complement(variable.bounds()) };
        let values = match variable.domain {
            Domain::Listed(_) => Values::Listed(mask(&values, variable.bounds().1 as usize + 1)),
            Domain::Range(..) => Values::Range(values),
        };
        Self { variable: id, values }
    }

    pub(super) fn of(network: &Network, atom: Atom, holds: bool) -> Self {
        Self::new(network, atom.variable, network.set(atom.values), holds)
    }

    pub(super) fn assumed(network: &Network, assumption: Assumption) -> Self {
        let within =
            |low, high, is_among| Self::new(network, assumption.variable(), &ValueSet::range(low, high), is_among);
        match assumption {
            Assumption::Holds(atom) => Self::of(network, atom, true),
            Assumption::Fails(atom) => Self::of(network, atom, false),
            Assumption::Is(_, value) => within(value, value, true),
            Assumption::IsNot(_, value) => within(value, value, false),
            Assumption::AtLeast(_, low) => within(low, i64::MAX, true),
            Assumption::AtMost(_, high) => within(i64::MIN, high, true),
        }
    }
}
