//! A value for every input, the values that the gates compute from them, and the constraints that those violate.
//!
//! It is brought up to date by differences, so trying another value for one input costs only what that changes. A
//! candidate that violates nothing is a solution, however it was arrived at.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use super::circuit::{Circuit, Gate, Node, Table, Test};

const NOWHERE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) enum Change {
    /// The value that a node had before.
    Value(Node, i64),
    /// The value that an input was given before.
    Given(Node, i64),
}

pub(super) struct Candidate {
    circuit: Rc<Circuit>,
    pub(super) values: Vec<i64>,
    /// For an input, the value that it has where it is present. For a sum, its terms added up.
    state: Vec<i64>,
    /// For each nogood, how many of its tests fail.
    failing: Vec<u32>,
    /// The violated constraints. The nogoods are numbered first, and then the tables.
    pub(super) violated: Vec<u32>,
    places: Vec<u32>,
    stale: BinaryHeap<Reverse<Node>>,
    stale_tables: Vec<u32>,
    /// For each node, and then for each table.
    is_stale: Vec<bool>,
    /// The changes since the last commit.
    pub(super) journal: Vec<Change>,
    pub(super) work: u64,
}

impl Candidate {
    /// With the least value of each input.
    pub(super) fn new(circuit: Rc<Circuit>) -> Self {
        let state = circuit.gates.iter().map(|gate| match gate {
            Gate::Sum { constant, .. } => *constant,
            Gate::Number { range, .. } => 0.clamp(range.0, range.1),
            _ => 0,
        });
        let failing = circuit.nogoods.iter().map(|nogood| nogood.iter().filter(|test| !test.accepts(0)).count() as u32);
        let mut candidate = Self {
            values: vec![0; circuit.gates.len()],
            state: state.collect(),
            failing: failing.collect(),
            violated: Vec::new(),
            places: vec![NOWHERE; circuit.nogoods.len() + circuit.tables.len()],
            stale: circuit.nodes().map(Reverse).collect(),
            stale_tables: (0..circuit.tables.len() as u32).collect(),
            is_stale: vec![true; circuit.gates.len() + circuit.tables.len()],
            journal: Vec::new(),
            work: 0,
            circuit,
        };
        (0..candidate.failing.len()).for_each(|at| candidate.judge(at as u32, candidate.failing[at] == 0));
        candidate.evaluate();
        candidate.commit();
        candidate
    }

    #[inline]
    pub(super) fn value(&self, node: Node) -> i64 {
        self.values[node.index()]
    }

    #[inline]
    pub(super) fn satisfies(&self, test: Test) -> bool {
        test.accepts(self.value(test.node))
    }

    /// Whether a test is the only one of its nogood that fails.
    pub(super) fn hinges_on(&self, nogood: u32, test: Test) -> bool {
        self.failing[nogood as usize] == 1 && !self.satisfies(test)
    }

    /// The value that an input has where it is present.
    pub(super) fn given(&self, input: Node) -> i64 {
        self.state[input.index()]
    }

    /// It takes effect with the next evaluation.
    pub(super) fn give(&mut self, input: Node, value: i64) {
        let old = std::mem::replace(&mut self.state[input.index()], value);
        if old != value {
            self.journal.push(Change::Given(input, old));
            self.outdate(input);
        }
    }

    #[inline]
    fn outdate(&mut self, node: Node) {
        if !std::mem::replace(&mut self.is_stale[node.index()], true) {
            self.stale.push(Reverse(node));
        }
    }

    pub(super) fn evaluate(&mut self) {
        let circuit = self.circuit.clone();
        while let Some(Reverse(node)) = self.stale.pop() {
            self.is_stale[node.index()] = false;
            let value = self.compute(&circuit, node);
            self.update(&circuit, node, value);
        }
        self.check_tables(&circuit);
    }

    fn update(&mut self, circuit: &Circuit, node: Node, value: i64) {
        if value == self.value(node) {
            return;
        }
        self.journal.push(Change::Value(node, self.value(node)));
        self.write(circuit, node, value);
        for &(reader, _) in &circuit.readers[node.index()].gates {
            match circuit.gate(reader) {
                Gate::Attribute { table, .. } => self.update(circuit, reader, table[value as usize]),
                _ => self.outdate(reader),
            }
        }
    }

    /// A gate may leave its bounds, where a constraint is violated. What is computed from it then only must not fail.
    fn compute(&mut self, circuit: &Circuit, node: Node) -> i64 {
        self.work += 5;
        let state = self.state[node.index()];
        match circuit.gate(node) {
            Gate::Choice { presence } if !self.satisfies(*presence) => circuit.bounds[node.index()].1,
            Gate::Number { presence, .. } if !self.satisfies(*presence) => 0,
            Gate::Choice { .. } | Gate::Number { .. } | Gate::Sum { divisor: 1, .. } => state,
            Gate::Sum { divisor, .. } => state.div_euclid(*divisor),
            Gate::Attribute { source, table } => table[self.value(*source) as usize],
            Gate::Mapping { sources, table } => table[circuit.entry(sources, |source| self.value(source))].into(),
            Gate::Bucket { source, cuts } => cuts.partition_point(|&cut| cut <= self.value(*source)) as i64,
            Gate::All(tests) => tests.iter().all(|&test| self.satisfies(test)).into(),
            Gate::Select { condition, then, otherwise } => {
                self.value(if self.satisfies(*condition) { *then } else { *otherwise })
            }
            Gate::Product(a, b) => self.value(*a).wrapping_mul(self.value(*b)),
            Gate::Quotient(a, b) => self.value(*a) / self.value(*b).max(1),
            Gate::Max(a, b) => self.value(*a).max(self.value(*b)),
            Gate::Formula(formula) => {
                self.work += formula.take_work();
                formula.image(&|leaf| self.point(leaf)).0
            }
        }
    }

    /// A node's value as an interval, moved into the node's bounds.
    pub(super) fn point(&self, node: Node) -> (i64, i64) {
        let (low, high) = self.circuit.bounds[node.index()];
        let value = self.value(node).clamp(low, high);
        (value, value)
    }

    #[inline]
    fn write(&mut self, circuit: &Circuit, node: Node, value: i64) {
        let (old, readers) = (std::mem::replace(&mut self.values[node.index()], value), &circuit.readers[node.index()]);
        self.work += (1 + readers.gates.len() + readers.nogoods.len()) as u64;
        for &(reader, weight) in &readers.gates {
            let sum = &mut self.state[reader.index()];
            *sum = sum.wrapping_add(weight.wrapping_mul(value.wrapping_sub(old)));
        }
        for &(nogood, test) in &readers.nogoods {
            let holds = test.accepts(value);
            if holds != test.accepts(old) {
                let failing = &mut self.failing[nogood as usize];
                *failing = if holds { *failing - 1 } else { *failing + 1 };
                let is_violated = *failing == 0;
                self.judge(nogood, is_violated);
            }
        }
        for &table in &readers.tables {
            if !std::mem::replace(&mut self.is_stale[circuit.gates.len() + table as usize], true) {
                self.stale_tables.push(table);
            }
        }
    }

    fn check_tables(&mut self, circuit: &Circuit) {
        while let Some(at) = self.stale_tables.pop() {
            self.is_stale[circuit.gates.len() + at as usize] = false;
            let table = &circuit.tables[at as usize];
            let is_violated = self.satisfies(table.condition) && !self.has_row(table);
            self.judge(circuit.nogoods.len() as u32 + at, is_violated);
        }
    }

    fn has_row(&mut self, table: &Table) -> bool {
        table.rows_by_key[self.value(table.columns[table.key]) as usize].iter().any(|&row| {
            self.work += 4;
            table.row(row).iter().zip(&table.columns).all(|(cell, &column)| cell.contains(self.value(column)))
        })
    }

    #[inline]
    fn judge(&mut self, constraint: u32, is_violated: bool) {
        let place = self.places[constraint as usize];
        if is_violated && place == NOWHERE {
            self.places[constraint as usize] = self.violated.len() as u32;
            self.violated.push(constraint);
        } else if !is_violated && place != NOWHERE {
            self.violated.swap_remove(place as usize);
            self.violated.get(place as usize).into_iter().for_each(|&moved| self.places[moved as usize] = place);
            self.places[constraint as usize] = NOWHERE;
        }
    }

    /// Takes back the changes after a length of the journal, at which the candidate had been evaluated.
    pub(super) fn roll_back(&mut self, length: usize) {
        let circuit = self.circuit.clone();
        while self.journal.len() > length {
            match self.journal.pop() {
                Some(Change::Value(node, old)) => self.write(&circuit, node, old),
                Some(Change::Given(input, old)) => self.state[input.index()] = old,
                None => {}
            }
        }
        self.check_tables(&circuit);
    }

    pub(super) fn commit(&mut self) {
        self.journal.clear();
    }
}
