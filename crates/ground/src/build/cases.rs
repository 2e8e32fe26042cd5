//! Forbids a formula case by case, for each value of a variable that it reads throughout (Shannon expansion).
//!
//! A path through a reference is a disjunction over the instances, and `a.partners contains b` one over all pairs. As it
//! stands, each alternative needs an auxiliary variable, and nothing propagates until nearly all have failed. For given
//! targets of `a` and `b` only a short clause is left, which propagates in every direction.

use coomkit_model::MergeSort;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Bit, Builder};
use crate::{Domain, ValueSet, VariableId};

/// A formula is split by at most so many variables.
const MOST_SPLITS: usize = 3;

/// The cases together may be so many times as large as the formula.
const MOST_GROWTH: usize = 2;

/// A formula that is nested deeper is left as it is, since the expansion recurses.
const MOST_DEPTH: usize = 24;

/// What a formula comes to under each value of a variable.
#[derive(Clone)]
struct Cases {
    /// By ascending value.
    exceptions: Vec<(i64, Bit)>,
    usual: Bit,
}

/// One expansion by one variable.
struct Expansion {
    variable: VariableId,
    known: FxHashMap<Bit, Cases>,
    work_left: usize,
}

impl Builder {
    /// As [`Self::forbid`], split by those of the variables that pass a test where that makes the constraints simpler.
    pub(crate) fn forbid_by_cases(&mut self, bits: &[Bit], may_split: &dyn Fn(VariableId) -> bool) {
        let mut pending = vec![(Vec::new(), bits.to_vec())];
        while let Some((given, formula)) = pending.pop() {
            match (given.len() < MOST_SPLITS).then(|| self.split(&formula, may_split)).flatten() {
                Some(cases) => {
                    let cases = cases.into_iter().rev().filter(|&(_, rest)| rest != Bit::FALSE);
                    pending.extend(cases.map(|(case, rest)| ([&given[..], &[case]].concat(), vec![rest])));
                }
                None => self.forbid(&[given, formula].concat()),
            }
        }
    }

    /// The leaves of a formula, once for each use of one in a conjunction that has no variable, and its number of uses
    /// of anything.
    fn leaves(&self, formula: &[Bit]) -> (Vec<Bit>, usize) {
        let (mut pending, mut seen, mut leaves, mut size) = (formula.to_vec(), FxHashSet::default(), Vec::new(), 0);
        while let Some(bit) = pending.pop() {
            size += 1;
            match self.open_members(bit) {
                Some(members) => pending.extend(members.iter().filter(|_| !seen.contains(&bit.min(!bit)))),
                None => leaves.push(bit),
            }
            seen.insert(bit.min(!bit));
        }
        (leaves, size)
    }

    /// Each case, and what is left of a conjunction in it. `None` if no split is worth it.
    fn split(&mut self, formula: &[Bit], may_split: &dyn Fn(VariableId) -> bool) -> Option<Vec<(Bit, Bit)>> {
        let (leaves, size) = self.leaves(formula);
        let mut read: Vec<_> = leaves.iter().map(|&leaf| self.known_atom(leaf).variable).collect();
        read.retain(|&variable| may_split(variable));
        read.merge_sort();
        let uses = read.chunk_by(|a, b| a == b).max_by_key(|uses| uses.len())?;
        let (variable, all) = (uses[0], self.bounds(uses[0]));
        if (uses.len() as i64) < all.1.max(2) {
            return None;
        }
        let mut expansion = Expansion { variable, known: FxHashMap::default(), work_left: 8 * size };
        let Cases { exceptions, usual } = self.expand_all(formula, &mut expansion, 0)?;
        let others = ValueSet::of(exceptions.iter().map(|&(value, _)| value)).complement(all);
        let mut cases: Vec<_> = exceptions.into_iter().map(|(value, rest)| (self.is(variable, value), rest)).collect();
        cases.extend((!others.is_empty()).then(|| (self.among(variable, &others), usual)));
        cases.iter().try_fold(MOST_GROWTH * size, |left, &(_, rest)| left.checked_sub(self.leaves(&[rest]).1))?;
        Some(cases)
    }

    /// `None` if it is too deep, or too much work.
    fn expand(&mut self, bit: Bit, expansion: &mut Expansion, depth: usize) -> Option<Cases> {
        let Some(members) = self.open_members(bit) else { return Some(self.expand_leaf(bit, expansion.variable)) };
        let conjunction = bit.min(!bit);
        if !expansion.known.contains_key(&conjunction) {
            let cases = (depth < MOST_DEPTH).then(|| self.expand_all(&members, expansion, depth + 1))??;
            expansion.known.insert(conjunction, cases);
        }
        let mut cases = expansion.known[&conjunction].clone();
        if bit != conjunction {
            cases.usual = !cases.usual;
            cases.exceptions.iter_mut().for_each(|(_, rest)| *rest = !*rest);
        }
        Some(cases)
    }

    fn expand_leaf(&self, leaf: Bit, variable: VariableId) -> Cases {
        if self.known_atom(leaf).variable != variable {
            return Cases { exceptions: Vec::new(), usual: leaf };
        }
        let values = |bit: Bit| self.network.set(self.known_atom(bit).values);
        let count = |bit: Bit| values(bit).runs().iter().map(|(low, high)| high - low + 1).sum::<i64>();
        let is_rare = count(leaf) <= count(!leaf);
        let rare = values(if is_rare { leaf } else { !leaf }).values(self.bounds(variable));
        Cases { exceptions: rare.map(|value| (value, is_rare.into())).collect(), usual: (!is_rare).into() }
    }

    /// A member that usually holds costs nothing in the cases that it does not mention, so a disjunction with an
    /// alternative for each value takes linear time.
    fn expand_all(&mut self, members: &[Bit], expansion: &mut Expansion, depth: usize) -> Option<Cases> {
        let members =
            members.iter().map(|&member| self.expand(member, expansion, depth)).collect::<Option<Vec<_>>>()?;
        let lasting: Vec<_> = members.iter().filter(|member| member.usual != Bit::TRUE).collect();
        let mut mentions: Vec<_> = members.iter().flat_map(|member| member.exceptions.iter().copied()).collect();
        mentions.merge_sort();
        let mut exceptions = Vec::new();
        for same in mentions.chunk_by(|a, b| a.0 == b.0) {
            expansion.work_left = expansion.work_left.checked_sub(same.len() + lasting.len())?;
            let is_usual = |member: &&&Cases| member.exceptions.binary_search_by_key(&same[0].0, |at| at.0).is_err();
            let usual = lasting.iter().filter(is_usual).map(|member| member.usual);
            exceptions.push((same[0].0, self.all_but_implied(usual.chain(same.iter().map(|at| at.1)).collect())));
        }
        Some(Cases { exceptions, usual: self.all(lasting.iter().map(|member| member.usual)) })
    }

    /// A variable that has a value is present, so a conjunction of the two is just the first.
    fn all_but_implied(&mut self, mut bits: Vec<Bit>) -> Bit {
        bits.retain(|&bit| bit != Bit::TRUE);
        let implies = |value: Bit, presence: Bit| {
            let atom = self.known_atom(value);
            let Domain::Listed(size) = self.network.variable(atom.variable).domain else { return false };
            self.presence(atom.variable) == presence && !self.network.set(atom.values).contains(size.into())
        };
        match bits[..] {
            [a, b] if implies(a, b) => a,
            [a, b] if implies(b, a) => b,
            _ => self.all(bits),
        }
    }
}
