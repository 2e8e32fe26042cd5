//! The network's constraints as nogoods and tables of the circuit.

use coomkit_ground::{Atom, Cause, Constraint, Domain, SetId, ValueSet};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Compiler;
use super::given::Given;
use crate::branch::circuit::{Gate, Node, Sense, Table, Test, View};
use crate::partition::Share;

/// A table of two columns becomes nogoods if one of its columns has at most so many classes of equal values.
const MOST_CLASSES: usize = 32;

/// A forbidden row is split into a nogood for each run of one range, if there are at most so many.
const MOST_RUNS: usize = 3;

impl Compiler<'_> {
    /// Reads from the constraints of the tree which slot needs which.
    pub(super) fn note_predecessors(&mut self, share: &Share) {
        for constraint in share.constraints.iter().map(|&at| &self.network.constraints[at as usize]) {
            let relation = self.network.relation(constraint.relation);
            let has_view = |&id: &coomkit_ground::VariableId| {
                id != coomkit_ground::VariableId::UNIT
                    && self.circuit.views[self.places[id.index()].index as usize].is_some()
            };
            if let (Cause::Tree, false, &[first, second]) =
                (constraint.origin.cause, relation.allows, &relation.cells[..])
                && constraint.scope.len() == 2
                && constraint.scope.iter().all(has_view)
            {
                let earlier = !self.test(Atom { variable: constraint.scope[0], values: first });
                let later = self.test(Atom { variable: constraint.scope[1], values: second });
                if earlier.node < later.node && earlier.accepts(1) && later.accepts(1) {
                    self.circuit.predecessors.insert(later, earlier);
                }
            }
        }
    }

    pub(super) fn nogood(&mut self, tests: Vec<Test>) {
        let tests = self.simplified(tests).filter(|tests| !self.is_tautology(tests)).map(|tests| self.folded(tests));
        self.circuit.causes.extend(tests.as_ref().map(|_| self.cause));
        self.circuit.nogoods.extend(tests.map(Vec::into_boxed_slice));
    }

    /// Folds the presence of a part into a bound on a sum that is constant without the part. The bound then holds
    /// whether or not the part exists, and so is a row of the relaxation from the start.
    fn folded(&mut self, mut tests: Vec<Test>) -> Vec<Test> {
        let mut sums =
            (0..tests.len()).filter(|&at| matches!(self.circuit.gate(tests[at].node), Gate::Sum { divisor: 1, .. }));
        let mut presences = (0..tests.len()).filter(|&at| self.presences.contains(&tests[at]));
        let (Some(bound), None, Some(presence), None) = (sums.next(), sums.next(), presences.next(), presences.next())
        else {
            return tests;
        };
        let (Test { node, sense, value }, flag) = (tests[bound], tests[presence].node);
        let (absent, other) = Given::new(self, !tests[presence]).image(node);
        let Gate::Sum { terms, constant, .. } = self.circuit.gate(node) else { return tests };
        if absent != other || absent.abs().max(value.abs()) > 1 << 40 {
            return tests;
        }
        if tests[bound].accepts(absent) {
            // The sum is shifted where the part exists, so that the value which it has without the part just passes.
            let threshold = absent + if sense == Sense::AtLeast { 1 } else { -1 };
            let terms: Vec<_> = terms
                .iter()
                .map(|term| (term.0, View::of(term.1)))
                .chain([(threshold - value, View::of(flag))])
                .collect();
            let shifted = self.sum(&terms, *constant, 1);
            tests[bound] = match sense {
                Sense::AtLeast => self.circuit.at_least(shifted, threshold),
                _ => self.circuit.at_least(shifted.negated(), -threshold),
            };
        }
        tests.remove(presence);
        tests
    }

    pub(super) fn constraint(&mut self, constraint: &Constraint) {
        self.cause = constraint.origin.cause;
        let relation = self.network.relation(constraint.relation);
        if relation.allows {
            return self.allow(constraint, relation.rows().collect());
        }
        for row in relation.rows() {
            self.forbid(
                constraint.scope.iter().zip(row).map(|(&variable, &values)| Atom { variable, values }).collect(),
            );
        }
    }

    /// Keeps bounds as tests of their own, so that an equation is two inequalities.
    fn forbid(&mut self, atoms: SmallVec<[Atom; 4]>) {
        let (mut shared, mut alternatives) = (Vec::new(), vec![[Test::TRUE; 2]]);
        for atom in atoms {
            let runs = self.network.set(atom.values).runs();
            let is_range = matches!(self.network.variable(atom.variable).domain, Domain::Range(..));
            let mut ends = |&run: &(i64, i64)| {
                let [reaches, passes] = self.ends(atom.variable, run);
                [reaches, !passes]
            };
            match runs {
                [only] if is_range => shared.extend(ends(only)),
                [_, _, ..] if is_range && runs.len() <= MOST_RUNS && alternatives.len() == 1 => {
                    alternatives = runs.iter().map(ends).collect();
                }
                _ => shared.push(self.test(atom)),
            }
        }
        alternatives.iter().for_each(|ends| self.nogood([&shared[..], ends].concat()));
    }

    fn allow(&mut self, constraint: &Constraint, mut rows: Vec<&[SetId]>) {
        let (network, mut scope) = (self.network, &constraint.scope[..]);
        let mut conditions = Vec::new();
        // A row that allows everything for one value of a leading flag makes the flag a condition of the others.
        while scope.len() > 1
            && network.variable(scope[0]).bounds() == (0, 1)
            && let Some(at) = rows.iter().rposition(|row| row[1..].iter().all(|&cell| cell == SetId::ANY))
            && let Some(off) = (0..2).find(|&value| network.set(rows[at][0]).contains(value))
        {
            let flag = self.node(scope[0]);
            conditions.push(self.circuit.is(flag, 1 - off));
            rows = rows.into_iter().filter(|row| network.set(row[0]).contains(1 - off)).map(|row| &row[1..]).collect();
            scope = &scope[1..];
        }
        let condition = self.conjunction(conditions);
        let columns: Box<[Node]> = scope.iter().map(|&variable| self.node(variable)).collect();
        if let [only] = columns[..] {
            let allowed = self.union(only, rows.iter().map(|row| row[0]));
            let is_allowed = self.among(only, &allowed);
            return self.nogood(vec![condition, !is_allowed]);
        }
        if columns.len() == 2 && (0..2).any(|by| self.allow_by_classes(condition, &columns, &rows, by)) {
            return;
        }
        let key = (0..columns.len()).max_by_key(|&at| self.circuit.size_of(columns[at])).unwrap_or(0);
        let mut rows_by_key = vec![SmallVec::new(); self.circuit.size_of(columns[key])];
        let mut cells = Vec::with_capacity(rows.len() * columns.len());
        for (at, row) in (0..).zip(&rows) {
            for (&cell, column) in row.iter().zip(&columns) {
                cells.push(network.set(cell).intersect(&ValueSet::range(0, self.circuit.bounds[column.index()].1)));
            }
            let keys = network.set(row[key]).values(self.circuit.bounds[columns[key].index()]);
            keys.for_each(|value| rows_by_key[value as usize].push(at));
        }
        self.circuit.tables.push(Table { condition, columns, cells: cells.into(), key, rows_by_key });
    }

    fn union(&self, node: Node, cells: impl Iterator<Item = SetId>) -> ValueSet {
        let bounds = self.circuit.bounds[node.index()];
        let mut is_in = vec![false; self.circuit.size_of(node)];
        cells.flat_map(|cell| self.network.set(cell).values(bounds)).for_each(|value| is_in[value as usize] = true);
        ValueSet::of((0..=bounds.1).filter(|&value| is_in[value as usize]))
    }

    /// States for each class of one column's values what the other column may be. A cooler that fits more sockets
    /// then visibly dominates one that fits fewer. Returns whether the classes were few enough.
    fn allow_by_classes(&mut self, condition: Test, columns: &[Node], rows: &[&[SetId]], by: usize) -> bool {
        let (node, other) = (columns[by], columns[1 - by]);
        let bounds = self.circuit.bounds[node.index()];
        let (mut classes, mut count) = (vec![0_usize; self.circuit.size_of(node)], 1);
        let mut seen = rustc_hash::FxHashSet::default();
        for cell in rows.iter().map(|row| row[by]).filter(|&cell| seen.insert(cell)) {
            let mut renamed = FxHashMap::default();
            let mut is_in = vec![false; classes.len()];
            self.network.set(cell).values(bounds).for_each(|value| is_in[value as usize] = true);
            for (class, is_in) in classes.iter_mut().zip(is_in) {
                let next = renamed.len();
                *class = *renamed.entry((*class, is_in)).or_insert(next);
            }
            count = renamed.len();
            if count > MOST_CLASSES {
                return false;
            }
        }
        for class in 0..count {
            let members = ValueSet::of((0..=bounds.1).filter(|&value| classes[value as usize] == class));
            let own = rows.iter().filter(|row| self.network.set(row[by]).contains(members.runs()[0].0));
            let partners = self.union(other, own.map(|row| row[1 - by]));
            let tests = vec![condition, self.among(node, &members), !self.among(other, &partners)];
            self.nogood(tests);
        }
        true
    }
}
