//! Recognises a rule on numbers that holds by itself where its part is absent, since all its terms are then 0.
//! Stated without the part, it binds from the start, which tells the solver the steps that a total can take.

use super::{Bit, Builder};
use crate::{Atom, Computation, Domain, VariableId};

/// How far back along a collection one presence is traced to another.
const MOST_PREDECESSORS: usize = 64;

impl Builder {
    /// Records that a bit can hold only with an earlier one.
    pub(crate) fn follow(&mut self, bit: Bit, predecessor: Bit) {
        self.forbid(&[bit, !predecessor]);
        let (atom, earlier) = (self.atom(bit), self.atom(predecessor));
        self.predecessors.insert(atom, earlier);
    }

    pub(crate) fn follows(&mut self, bit: Bit, predecessor: Bit) -> bool {
        let (atom, earlier) = (self.atom(bit), self.atom(predecessor));
        self.predecessors.get(&atom) == Some(&earlier)
    }

    fn needs(&self, atom: Atom, presence: Atom) -> bool {
        let chain = std::iter::successors(Some(atom), |atom| self.predecessors.get(atom).copied());
        chain.take(MOST_PREDECESSORS).any(|atom| atom == presence)
    }

    /// Whether an atom is about a range, and cannot hold without a presence.
    pub(super) fn vanishes_without(&self, atom: Atom, presence: Atom) -> bool {
        matches!(self.network.variable(atom.variable).domain, Domain::Range(..))
            && self.predecessors.contains_key(&presence)
            && !self.network.set(atom.values).contains(0)
            && self.is_zero_without(atom.variable, presence, 2)
    }

    fn is_zero_without(&self, id: VariableId, presence: Atom, depth: usize) -> bool {
        let variable = self.network.variable(id);
        match &variable.definition {
            None => self.needs(variable.presence, presence),
            Some(Computation::Lookup { source, values }) => {
                values.last() == Some(&0) && self.needs(self.network.variable(*source).presence, presence)
            }
            Some(Computation::Count(atoms)) => self.needs(atoms[0], presence),
            Some(Computation::Sum { terms, constant: 0, .. }) if depth > 0 => {
                terms.iter().all(|&(_, term)| self.is_zero_without(term, presence, depth - 1))
            }
            Some(_) => false,
        }
    }
}
