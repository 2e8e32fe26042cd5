//! Truth values as a graph of conjunctions and negations over atoms.
//!
//! A forbidden conjunction becomes one table row. Only a formula nested deeper gets auxiliary variables.

use std::ops::Not;
use std::rc::Rc;

use coomkit_model::MergeSort;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::Builder;
use crate::{Atom, Computation, Domain, ValueSet, VariableId};

/// A forbidden conjunction is multiplied out over one of its disjunctions if it has no more other members than this.
const MAX_COPIED: usize = 6;

/// A node of the graph, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Bit(u32);

impl Bit {
    pub(crate) const TRUE: Self = Self(0);
    pub(crate) const FALSE: Self = Self(1);

    fn node(self) -> usize {
        self.0 as usize >> 1
    }

    fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }
}

impl From<bool> for Bit {
    fn from(truth: bool) -> Self {
        if truth { Self::TRUE } else { Self::FALSE }
    }
}

impl Not for Bit {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

type Bits = SmallVec<[Bit; 8]>;

struct Node {
    /// What it is the conjunction of; `None` for an atom.
    members: Option<Rc<[Bit]>>,
    /// The atoms for it and for its negation, once it has a variable.
    atoms: Option<[Atom; 2]>,
}

pub(super) struct Logic {
    nodes: Vec<Node>,
    atoms: FxHashMap<Atom, Bit>,
    values: FxHashMap<(VariableId, i64), Bit>,
    conjunctions: FxHashMap<Rc<[Bit]>, Bit>,
    /// For each variable, where it is defined.
    pub(super) presences: Vec<Bit>,
}

impl Logic {
    pub(super) fn new() -> Self {
        Self {
            nodes: vec![Node { members: None, atoms: Some([Atom::TRUE, Atom::FALSE]) }],
            atoms: FxHashMap::default(),
            values: FxHashMap::default(),
            conjunctions: FxHashMap::default(),
            presences: Vec::new(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    fn push(&mut self, node: Node) -> Bit {
        self.nodes.push(node);
        Bit((self.nodes.len() as u32 - 1) << 1)
    }
}

impl Builder {
    /// That a variable has one of some values.
    pub(crate) fn among(&mut self, variable: VariableId, values: &ValueSet) -> Bit {
        let (low, high) = self.bounds(variable);
        let inside = values.intersect(&ValueSet::range(low, high));
        let outside = inside.complement((low, high));
        if inside.is_empty() || outside.is_empty() {
            return outside.is_empty().into();
        }
        if let Domain::Listed(size) = self.network.variable(variable).domain {
            let undefined = ValueSet::range(size.into(), size.into());
            if inside == undefined || outside == undefined {
                return if outside == undefined { self.presence(variable) } else { !self.presence(variable) };
            }
        }
        let atoms = [inside, outside].map(|values| Atom { variable, values: self.set(values) });
        if let Some(&bit) = self.logic.atoms.get(&atoms[0]) {
            return bit;
        }
        let bit = self.logic.push(Node { members: None, atoms: Some(atoms) });
        self.logic.atoms.extend([(atoms[0], bit), (atoms[1], !bit)]);
        bit
    }

    pub(crate) fn is(&mut self, variable: VariableId, value: i64) -> Bit {
        if let Some(&bit) = self.logic.values.get(&(variable, value)) {
            return bit;
        }
        let bit = self.among(variable, &ValueSet::range(value, value));
        self.logic.values.insert((variable, value), bit);
        bit
    }

    /// A new truth value that nothing restricts yet.
    pub(crate) fn free_bit(&mut self) -> Bit {
        let variable = self.variable(Domain::Listed(2), Bit::TRUE);
        self.is(variable, 1)
    }

    pub(crate) fn all(&mut self, bits: impl IntoIterator<Item = Bit>) -> Bit {
        let mut bits: Bits = bits.into_iter().filter(|&bit| bit != Bit::TRUE).collect();
        bits.merge_sort();
        bits.dedup();
        match bits[..] {
            [] => Bit::TRUE,
            [only] | [only @ Bit::FALSE, ..] => only,
            _ if bits.windows(2).any(|pair| pair[0] == !pair[1]) => Bit::FALSE,
            _ => self.logic.conjunctions.get(&bits[..]).copied().unwrap_or_else(|| {
                let members: Rc<[Bit]> = bits[..].into();
                let bit = self.logic.push(Node { members: Some(members.clone()), atoms: None });
                self.logic.conjunctions.insert(members, bit);
                bit
            }),
        }
    }

    pub(crate) fn any(&mut self, bits: impl IntoIterator<Item = Bit>) -> Bit {
        !self.all(bits.into_iter().map(Bit::not))
    }

    pub(crate) fn and(&mut self, a: Bit, b: Bit) -> Bit {
        match (a, b) {
            (Bit::TRUE, other) | (other, Bit::TRUE) => other,
            _ => self.all([a, b]),
        }
    }

    pub(crate) fn or(&mut self, a: Bit, b: Bit) -> Bit {
        !self.and(!a, !b)
    }

    /// The atom that holds where the bit does, on an auxiliary variable if need be.
    pub(crate) fn atom(&mut self, bit: Bit) -> Atom {
        let mut pending: SmallVec<[usize; 4]> = smallvec![bit.node()];
        while let Some(&node) = pending.last() {
            let Node { members: Some(members), atoms: None } = &self.logic.nodes[node] else {
                pending.pop();
                continue;
            };
            let before = pending.len();
            pending.extend(members.iter().map(|bit| bit.node()).filter(|&at| self.logic.nodes[at].atoms.is_none()));
            if pending.len() == before {
                let atoms = members.iter().map(|&member| self.known_atom(member)).collect();
                let variable = self.define(Domain::Listed(2), Computation::All(atoms));
                let atoms = [1, 0].map(|value| Atom { variable, values: self.set(ValueSet::range(value, value)) });
                self.logic.nodes[node].atoms = Some(atoms);
            }
        }
        self.known_atom(bit)
    }

    pub(super) fn known_atom(&self, bit: Bit) -> Atom {
        self.logic.nodes[bit.node()].atoms.map_or(Atom::FALSE, |atoms| atoms[usize::from(bit.is_negated())])
    }

    /// A listed variable that is 1 where the bit holds, and 0 elsewhere.
    pub(crate) fn flag(&mut self, bit: Bit) -> VariableId {
        let atom = self.atom(bit);
        let variable = self.network.variable(atom.variable);
        let is_flag = variable.domain == Domain::Listed(2) && variable.presence == Atom::TRUE;
        if is_flag && self.network.set(atom.values).runs() == [(1, 1)] {
            return atom.variable;
        }
        self.define(Domain::Listed(2), Computation::All(Box::new([atom])))
    }

    /// Adds constraints that keep the bits from all holding.
    pub(crate) fn forbid(&mut self, bits: &[Bit]) {
        let mut nogoods: SmallVec<[Bits; 1]> = smallvec![bits.into()];
        while let Some(nogood) = nogoods.pop() {
            let mut members = self.flatten(nogood);
            if members.contains(&Bit::FALSE) {
                continue;
            }
            let mut disjunctions = (0..members.len())
                .filter(|&at| members[at].is_negated())
                .filter_map(|at| Some((at, self.open_members(members[at])?)));
            match (disjunctions.next(), disjunctions.next()) {
                (Some((at, alternatives)), None) if members.len() <= MAX_COPIED + 1 => {
                    members.swap_remove(at);
                    nogoods.extend(alternatives.iter().map(|&bit| members.iter().copied().chain([!bit]).collect()));
                }
                _ => self.forbid_row(&members),
            }
        }
    }

    /// The members of a conjunction that has no variable yet.
    pub(super) fn open_members(&self, bit: Bit) -> Option<Rc<[Bit]>> {
        let node = &self.logic.nodes[bit.node()];
        node.members.clone().filter(|_| node.atoms.is_none())
    }

    /// Replaces conjunctions by their members, down to a depth that keeps shared ones from multiplying.
    fn flatten(&self, mut bits: Bits) -> Bits {
        for _ in 0..4 {
            let mut flat = Bits::new();
            let mut is_done = true;
            for &bit in &bits {
                match self.open_members(bit).filter(|_| !bit.is_negated()) {
                    Some(members) => {
                        flat.extend_from_slice(&members);
                        is_done = false;
                    }
                    None if bit == Bit::TRUE => {}
                    None => flat.push(bit),
                }
            }
            bits = flat;
            if is_done {
                return bits;
            }
        }
        bits
    }

    fn forbid_row(&mut self, bits: &[Bit]) {
        let mut atoms: SmallVec<[Atom; 8]> = bits.iter().map(|&bit| self.atom(bit)).collect();
        if atoms.is_empty() {
            atoms.push(Atom::TRUE);
        }
        atoms.merge_sort();
        if let [presence, number] = atoms[..]
            && self.vanishes_without(number, presence)
        {
            atoms.remove(0);
        }
        let (mut scope, mut cells) = (SmallVec::new(), Vec::with_capacity(atoms.len()));
        for same in atoms.chunk_by(|a, b| a.variable == b.variable) {
            let mut cell = same[0].values;
            for atom in &same[1..] {
                let values = self.network.set(cell).intersect(self.network.set(atom.values));
                if values.is_empty() {
                    return;
                }
                cell = self.set(values);
            }
            scope.push(same[0].variable);
            cells.push(cell);
        }
        self.constrain(scope, false, cells);
    }
}
