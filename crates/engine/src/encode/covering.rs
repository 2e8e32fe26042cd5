//! Adds the counting arguments that clause learning cannot find, for rules of the form "one of these has that value".
//!
//! Two slots hold at most two values, and if each of 28 values must be held by one of 28 slots, no slot can be empty.
//! Both are the pigeonhole principle, for which resolution needs exponential time (Haken, "The intractability of
//! resolution"). So "the slots hold the value" gets a literal, by which learning can speak of the set whatever its
//! order, and those literals are counted. No solution is lost.

use coomkit_ground::{Atom, Constraint, Domain, Network, Origin, ValueSet, VariableId};
use coomkit_model::MergeSort;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Encoder;
use crate::search::{Literal, Problem, Purpose};

/// Search settles fewer values quickly.
const LEAST_VALUES: usize = 4;

/// No counter has more literals.
const MOST_COUNTER_LITERALS: usize = 10_000;

/// Listed variables, ascending.
type Holders = SmallVec<[VariableId; 4]>;

/// A forbidden row that says: where the conditions hold, one of the holders has the value.
struct Cover {
    holders: Holders,
    value: i64,
    conditions: SmallVec<[Atom; 2]>,
    origin: Origin,
    constraint: u32,
}

/// The value that an atom's variable lacks where the atom holds, if there is just one.
fn only_excluded(network: &Network, atom: Atom) -> Option<i64> {
    let variable = network.variable(atom.variable);
    let Domain::Listed(size) = variable.domain else { return None };
    if (size as usize) < LEAST_VALUES {
        return None;
    }
    match *network.set(atom.values).complement(variable.bounds()).runs() {
        [(low, high)] if low == high && low < size.into() => Some(low),
        _ => None,
    }
}

impl Cover {
    fn of(network: &Network, constraint: u32) -> Option<Self> {
        let Constraint { scope, relation, origin } = &network.constraints[constraint as usize];
        let relation = network.relation(*relation);
        if relation.allows || relation.cells.len() != scope.len() {
            return None;
        }
        let atoms = || scope.iter().zip(&relation.cells).map(|(&variable, &values)| Atom { variable, values });
        let value = atoms().rev().find_map(|atom| only_excluded(network, atom))?;
        let (holders, conditions): (SmallVec<[Atom; 2]>, _) =
            atoms().partition(|&atom| only_excluded(network, atom) == Some(value));
        let mut holders: Holders = holders.iter().map(|atom| atom.variable).collect();
        holders.merge_sort();
        Some(Self { holders, value, conditions, origin: *origin, constraint })
    }
}

/// Values that some holder has in every solution: by a cover without a condition, or by the covers of one rule for all
/// values of one variable. Ascending.
fn always_held(network: &Network, covers: &[Cover]) -> Vec<(Holders, i64)> {
    let mut merged = FxHashMap::<(Origin, VariableId, i64), (Holders, Vec<i64>)>::default();
    for cover in covers.iter().filter(|cover| cover.conditions.len() <= 1) {
        let condition = cover.conditions.first().copied().unwrap_or(Atom::TRUE);
        let variable = network.variable(condition.variable);
        if let Domain::Listed(_) = variable.domain {
            let (holders, cases) = merged.entry((cover.origin, condition.variable, cover.value)).or_default();
            holders.extend_from_slice(&cover.holders);
            cases.extend(network.set(condition.values).values(variable.bounds()));
        }
    }
    let mut held = Vec::new();
    for ((_, variable, value), (mut holders, mut cases)) in merged {
        cases.merge_sort();
        if ValueSet::of(cases).complement(network.variable(variable).bounds()).is_empty() {
            holders.merge_sort();
            holders.dedup();
            held.push((holders, value));
        }
    }
    held.merge_sort();
    held.dedup();
    held
}

impl Encoder<'_> {
    /// Adds the counters for some constraints. Gives those of the constraints that it has encoded on the way.
    pub(super) fn covers(&mut self, constraints: &[u32]) -> FxHashSet<u32> {
        let mut covers: Vec<_> = constraints.iter().filter_map(|&at| Cover::of(self.network, at)).collect();
        for same in always_held(self.network, &covers).chunk_by(|a, b| a.0 == b.0) {
            self.count_spare_holders(&same[0].0, &ValueSet::of(same.iter().map(|&(_, value)| value)), same.len());
        }
        covers.retain(|cover| cover.holders.len() > 1);
        covers.merge_sort_by_key(|cover| (cover.holders.clone(), cover.value));
        let mut encoded = FxHashSet::default();
        for same in covers.chunk_by(|a, b| a.holders == b.holders) {
            let (holders, by_value) = (&same[0].holders, Vec::from_iter(same.chunk_by(|a, b| a.value == b.value)));
            if by_value.len() > holders.len() && by_value.len() * holders.len() <= MOST_COUNTER_LITERALS {
                let members: Vec<_> = by_value.into_iter().map(|covers| self.membership(covers)).collect();
                self.at_most(holders.len(), &members);
                encoded.extend(same.iter().map(|cover| cover.constraint));
            }
        }
        encoded
    }

    /// Encodes the covers of one value by the same holders. Gives the literal for that one of them has it.
    fn membership(&mut self, covers: &[Cover]) -> Literal {
        let Cover { holders, value, .. } = &covers[0];
        let lacks: Vec<_> = holders.iter().map(|&holder| !self.values(holder)[*value as usize]).collect();
        let is_held = !self.problem.conjunction(&lacks);
        for cover in covers {
            let unmet: SmallVec<[_; 4]> = cover.conditions.iter().map(|&atom| !self.literal(atom)).collect();
            self.problem.clause(unmet.into_iter().chain([is_held]));
        }
        is_held
    }

    /// Some values take up one holder each, and only the other holders can be without any of them.
    fn count_spare_holders(&mut self, holders: &[VariableId], values: &ValueSet, count: usize) {
        let Some(spare) = holders.len().checked_sub(count) else { return self.problem.clause([]) };
        if count >= LEAST_VALUES.max(spare) && holders.len() * spare <= MOST_COUNTER_LITERALS {
            let idle: Vec<_> = holders.iter().map(|&holder| !self.subset(&self.values(holder), values)).collect();
            self.at_most(spare, &idle);
        }
    }

    /// Adds a limit that the other clauses imply, as a sequential counter
    /// (Sinz, "Towards an optimal CNF encoding of Boolean cardinality constraints").
    fn at_most(&mut self, most: usize, literals: &[Literal]) {
        let start = self.problem.clause_count();
        // For each number from 0: that at least so many of the literals so far hold.
        let mut reached = vec![Problem::truth()];
        for &literal in literals {
            let mut next = vec![Problem::truth()];
            for (count, &before) in reached.iter().enumerate() {
                let more = if count < most { self.problem.literal(false) } else { Problem::constant(false) };
                self.problem.clause([!before, !literal, more]);
                self.problem.clause([!before, next[count]]);
                next.push(more);
            }
            next.truncate(most + 1);
            reached = next;
        }
        self.problem.describe(start, Purpose::Redundant);
    }
}
