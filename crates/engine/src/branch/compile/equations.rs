//! Finds the variables that an equation determines, such as a total price, and an order to compute all in.
//!
//! The grounder states `imply total = ...` as a free variable under a constraint. Solving the equation for that
//! variable makes it a gate, so that evaluation, monotonicity and the linear relaxation see through it.

use coomkit_ground::{Atom, Computation, Domain, Network, VariableId};
use rustc_hash::FxHashMap;

use crate::partition::{Place, Share};

/// Where the conditions hold, a variable is `sum(weight * term) + constant`.
pub(super) struct Equation {
    pub(super) constraint: u32,
    pub(super) conditions: Vec<Atom>,
    /// The sum that the constraint holds at one value, or the variable itself.
    pub(super) difference: VariableId,
    pub(super) terms: Terms,
    pub(super) constant: i64,
}

pub(super) type Equations = FxHashMap<VariableId, Vec<Equation>>;

/// The one value of a range that an atom leaves out.
fn excepted(network: &Network, atom: Atom) -> Option<i64> {
    let variable = network.variable(atom.variable);
    let Domain::Range(..) = variable.domain else { return None };
    let &[(low, high)] = network.set(atom.values).complement(variable.bounds()).runs() else { return None };
    (low == high).then_some(low)
}

/// Variables with their weights.
type Terms = Vec<(i64, VariableId)>;

/// Solves `difference = value` for its widest free term of weight 1 or -1, which is most likely the derived one.
fn solve(network: &Network, difference: VariableId, value: i64) -> Option<(VariableId, Terms, i64)> {
    let (terms, constant) = match &network.variable(difference).definition {
        None => return Some((difference, Vec::new(), value)),
        Some(Computation::Sum { terms, constant, divisor: 1 }) => (terms, constant),
        Some(_) => return None,
    };
    let free = terms.iter().filter(|(weight, id)| weight.abs() == 1 && network.variable(*id).definition.is_none());
    let &(sign, target) = free.max_by_key(|(_, id)| {
        let (low, high) = network.variable(*id).bounds();
        high - low
    })?;
    let others = terms.iter().filter(|term| term.1 != target).map(|&(weight, id)| (-sign * weight, id));
    Some((target, others.collect(), sign * (value - constant)))
}

pub(super) fn find_equations(network: &Network, share: &Share) -> Equations {
    let mut equations = Equations::default();
    for &at in &share.constraints {
        let constraint = &network.constraints[at as usize];
        let relation = network.relation(constraint.relation);
        if relation.allows || relation.rows().len() != 1 {
            continue;
        }
        let atoms =
            || constraint.scope.iter().zip(&relation.cells).map(|(&variable, &values)| Atom { variable, values });
        let solved = atoms()
            .rev()
            .find_map(|atom| Some((atom.variable, solve(network, atom.variable, excepted(network, atom)?)?)));
        if let Some((difference, (target, terms, constant))) = solved {
            let conditions = atoms().filter(|atom| atom.variable != difference).collect();
            let known = equations.entry(target).or_default();
            if known.iter().all(|earlier| !earlier.conditions.is_empty()) {
                known.push(Equation { constraint: at, conditions, difference, terms, constant });
            }
        }
    }
    equations
}

/// The variables, each after all that it is computed from. Equations that would close a cycle are left unsolved.
pub(super) fn ordered(
    network: &Network,
    (share, places): (&Share, &[Place]),
    equations: &mut Equations,
) -> Vec<VariableId> {
    let index = |variable: VariableId| places[variable.index()].index as usize;
    let count = share.variables.len();
    // For each variable: how many operands of its own it awaits, and how many of its equations.
    let mut awaited = vec![[0_u32; 2]; count];
    let mut dependants = vec![Vec::new(); count];
    for (at, &id) in share.variables.iter().enumerate() {
        let mut depend = |operand: VariableId, kind: usize| {
            if operand != VariableId::UNIT {
                awaited[at][kind] += 1;
                dependants[index(operand)].push((at, kind));
            }
        };
        let variable = network.variable(id);
        depend(variable.presence.variable, 0);
        variable.definition.iter().for_each(|definition| definition.for_each_operand(|operand| depend(operand, 0)));
        for equation in equations.get(&id).into_iter().flatten() {
            equation.terms.iter().for_each(|term| depend(term.1, 1));
            equation.conditions.iter().for_each(|atom| depend(atom.variable, 1));
        }
    }
    let mut is_placed: Vec<bool> = awaited.iter().map(|counts| *counts == [0; 2]).collect();
    let mut order: Vec<usize> = (0..count).filter(|&at| is_placed[at]).collect();
    let mut first_unplaced = 0;
    for next in 0..count {
        if next == order.len() {
            // The network's own definitions read only earlier variables, so the first one left waits for an equation.
            while is_placed[first_unplaced] {
                first_unplaced += 1;
            }
            equations.remove(&share.variables[first_unplaced]);
            is_placed[first_unplaced] = true;
            order.push(first_unplaced);
        }
        for &(dependant, kind) in &dependants[order[next]] {
            awaited[dependant][kind] -= 1;
            if awaited[dependant] == [0; 2] && !std::mem::replace(&mut is_placed[dependant], true) {
                order.push(dependant);
            }
        }
    }
    order.into_iter().map(|at| share.variables[at]).collect()
}
