//! One independent part of a network, with its solver.

use std::rc::Rc;

use coomkit_ground::{Network, VariableId};

use crate::Claim;
use crate::encode::{Code, Dictionary};
use crate::partition::Place;
use crate::search::{Bound, Fact, Problem, Solver, Witness};

pub(crate) struct Component {
    pub(crate) solver: Solver,
    pub(crate) dictionary: Dictionary,
    /// The solution found last, which is the hint for the next search.
    pub(crate) latest: Option<Rc<Witness>>,
}

impl Dictionary {
    pub(crate) fn code(&self, places: &[Place], variable: VariableId) -> &Code {
        &self.codes[places[variable.index()].index as usize]
    }

    pub(crate) fn fact(&self, network: &Network, places: &[Place], claim: Claim) -> Fact {
        match (claim, self.code(places, claim.variable())) {
            (Claim::Holds(atom), _) if atom.variable == VariableId::UNIT => {
                Fact::Literal(Problem::constant(network.set(atom.values).contains(0)))
            }
            (Claim::Holds(atom), _) => Fact::Literal(self.atoms[&atom]),
            (Claim::Is(_, value), Code::Listed(values)) => {
                let literal = usize::try_from(value).ok().and_then(|value| values.get(value));
                Fact::Literal(literal.copied().unwrap_or(Problem::constant(false)))
            }
            (Claim::AtLeast(_, value), Code::Range(integer)) => Fact::Bound(Bound::at_least(*integer, value)),
            (Claim::AtMost(_, value), Code::Range(integer)) => Fact::Bound(Bound::at_most(*integer, value)),
            (Claim::Fails(_) | Claim::IsNot(..), _) => match self.fact(network, places, !claim) {
                Fact::Literal(literal) => Fact::Literal(!literal),
                Fact::Bound(_) => unreachable!("atoms and values are literals"),
            },
            _ => unreachable!("a claim fits the domain of its variable"),
        }
    }

    pub(crate) fn value(&self, places: &[Place], variable: VariableId, witness: &Witness) -> i64 {
        match self.code(places, variable) {
            Code::Listed(values) => {
                values.iter().position(|&value| witness.literals.contains(value)).unwrap_or(0) as i64
            }
            Code::Range(integer) => witness.value(integer.view(true)),
        }
    }
}
