//! Finds the free ranges that an unconditional equation determines, such as a total price. As computed ranges they
//! are never branched on, and cost nothing while no rule restricts them.

use coomkit_ground::{Computation, Constraint, Domain, Network, VariableId};
use rustc_hash::{FxHashMap, FxHashSet};

/// The search for circular definitions may take so many steps a variable, and so many more.
const WORK_PER_VARIABLE: usize = 20;
const BASE_WORK: usize = 1_000_000;

/// `variable = constant + terms`, in place of a constraint.
pub(super) struct Substitution {
    pub(super) variable: VariableId,
    pub(super) constraint: usize,
    pub(super) terms: Box<[(i64, VariableId)]>,
    pub(super) constant: i64,
}

/// No computed range depends on itself through these.
#[derive(Default)]
pub(super) struct Substitutions {
    /// In the order of the constraints.
    pub(super) list: Vec<Substitution>,
    places: FxHashMap<VariableId, usize>,
}

impl Substitutions {
    pub(super) fn of(network: &Network) -> Self {
        let mut found = Self::default();
        let mut work_left = BASE_WORK + WORK_PER_VARIABLE * network.variables.len();
        for (at, constraint) in network.constraints.iter().enumerate() {
            let Some((terms, total)) = equation(network, constraint) else { continue };
            let is_candidate = |&&(weight, id): &&(i64, VariableId)| {
                weight.abs() == 1 && network.variable(id).definition.is_none() && !found.replaces(id)
            };
            let width = |&&(_, id): &&(i64, VariableId)| {
                let (low, high) = network.variable(id).bounds();
                high - low
            };
            let Some(&(sign, variable)) = terms.iter().filter(is_candidate).max_by_key(width) else { continue };
            let others = terms.iter().filter(|term| term.1 != variable);
            let terms: Box<[_]> = others.map(|&(weight, id)| (-sign * weight, id)).collect();
            if !found.may_read(network, &terms, variable, &mut work_left) {
                found.places.insert(variable, found.list.len());
                found.list.push(Substitution { variable, constraint: at, terms, constant: sign * total });
            }
        }
        found
    }

    pub(super) fn replaces(&self, variable: VariableId) -> bool {
        self.places.contains_key(&variable)
    }

    fn may_read(&self, network: &Network, terms: &[(i64, VariableId)], target: VariableId, work: &mut usize) -> bool {
        let mut pending: Vec<_> = terms.iter().map(|term| term.1).collect();
        let mut seen = FxHashSet::default();
        while let Some(id) = pending.pop() {
            if id == target || *work == 0 {
                return true;
            }
            *work -= 1;
            let variable = network.variable(id);
            if matches!(variable.domain, Domain::Listed(_)) || !seen.insert(id) {
                continue;
            }
            if let Some(computation) = &variable.definition {
                computation.for_each_operand(|operand| pending.push(operand));
            } else if let Some(&place) = self.places.get(&id) {
                pending.extend(self.list[place].terms.iter().map(|term| term.1));
            }
        }
        false
    }
}

/// The terms of a sum, and the one total that a constraint leaves them.
fn equation<'n>(network: &'n Network, constraint: &Constraint) -> Option<(&'n [(i64, VariableId)], i64)> {
    let relation = network.relation(constraint.relation);
    let (&[sum], &[forbidden], false) = (&constraint.scope[..], &relation.cells[..], relation.allows) else {
        return None;
    };
    let sum = network.variable(sum);
    let Some(Computation::Sum { terms, constant, divisor: 1 }) = &sum.definition else { return None };
    match *network.set(forbidden).complement(sum.bounds()).runs() {
        [(low, high)] if low == high => Some((terms, low - constant)),
        _ => None,
    }
}
