//! Narrows the domains through the gates, forwards and backwards, and through the constraints.
//!
//! Once the operands of a gate are fixed, so is the gate. The search relies on that to end.

use std::collections::VecDeque;
use std::rc::Rc;

use coomkit_ground::{Clock, ValueSet, bounds};
use num_integer::Integer as _;

use super::circuit::{Circuit, Gate, Node, Table, Test};
use super::domains::{Domains, Narrowed, Wipeout};

/// A propagator that reads more than so many values waits until the cheaper ones are done.
const CHEAP: usize = 12;

/// Probing at the start may take so many times the work of reading the circuit.
const PROBING_EFFORT: u64 = 200;

/// Why propagation did not reach a fixed point.
pub(super) enum Stop {
    Wipeout,
    /// The work or the time ran out.
    Exhausted,
}

impl From<Wipeout> for Stop {
    fn from(_: Wipeout) -> Self {
        Self::Wipeout
    }
}

/// The domains, and what remains to be propagated. Each gate and each table is a propagator, under its node.
pub(super) struct Store {
    circuit: Rc<Circuit>,
    pub(super) domains: Domains,
    /// How much of the trail has been passed on to its readers.
    head: usize,
    queues: [VecDeque<Node>; 2],
    is_queued: Vec<bool>,
    /// For each attribute, whether its bounds may exclude a value of its source.
    is_narrowed: Vec<bool>,
    supports: Vec<bool>,
    /// Elementary steps so far, of about five nanoseconds each. Limits count these, so that no answer depends on the
    /// speed of the machine.
    pub(super) work: u64,
}

impl Store {
    pub(super) fn new(circuit: Rc<Circuit>) -> Self {
        let count = circuit.gates.len() + circuit.tables.len();
        Self {
            domains: Domains::new(&circuit),
            head: 0,
            queues: [VecDeque::new(), (0..count).map(Node::new).collect()],
            is_queued: vec![true; count],
            is_narrowed: vec![true; count],
            supports: Vec::new(),
            work: 0,
            circuit,
        }
    }

    /// The first propagation, which also reads the nogoods that no change has woken.
    pub(super) fn start(&mut self, limit: u64, clock: &Clock) -> Result<(), Stop> {
        let circuit = self.circuit.clone();
        circuit.nogoods.iter().try_for_each(|nogood| self.forbid(nogood))?;
        self.propagate(limit, clock)?;
        self.probe_conjunctions(limit.min(self.work + PROBING_EFFORT * circuit.size), clock)
    }

    /// Failed-literal probing: a conjunction that propagation refutes is false for good. Such are the cases in which a
    /// price table has no row, which would else stand between a budget and the total.
    fn probe_conjunctions(&mut self, limit: u64, clock: &Clock) -> Result<(), Stop> {
        let circuit = self.circuit.clone();
        for node in circuit.nodes().filter(|&node| matches!(circuit.gate(node), Gate::All(_))) {
            if self.work > limit || self.domains.is_fixed(node) {
                continue;
            }
            let mark = self.mark();
            self.domains.confine(node, (1, 1))?;
            let outcome = self.propagate(limit, clock);
            self.backtrack(mark);
            if matches!(outcome, Err(Stop::Wipeout)) {
                self.domains.confine(node, (0, 0))?;
                self.propagate(limit.saturating_mul(2), clock)?;
            }
        }
        Ok(())
    }

    /// A point to return to. All before it must have been propagated.
    pub(super) fn mark(&self) -> usize {
        self.domains.trail.len()
    }

    pub(super) fn backtrack(&mut self, mark: usize) {
        self.domains.backtrack(mark);
        self.head = self.head.min(mark);
        self.queues.iter_mut().flat_map(|queue| queue.drain(..)).for_each(|node| self.is_queued[node.index()] = false);
    }

    fn enqueue(&mut self, circuit: &Circuit, node: Node) {
        if !std::mem::replace(&mut self.is_queued[node.index()], true) {
            let is_costly = match circuit.gates.get(node.index()) {
                Some(Gate::Sum { terms, .. }) => terms.len() > CHEAP,
                Some(Gate::Choice { .. }) => self.domains.values(node).len() > 4 * CHEAP,
                Some(Gate::Formula(_) | Gate::Mapping { .. }) | None => true,
                Some(_) => false,
            };
            self.queues[usize::from(is_costly)].push_back(node);
        }
    }

    pub(super) fn propagate(&mut self, limit: u64, clock: &Clock) -> Result<(), Stop> {
        let circuit = self.circuit.clone();
        // The propagator that has just run, and the length of the trail after it.
        let mut last = (Node::ZERO, 0);
        for round in 1_u32.. {
            while let Some(&(node, ..)) = self.domains.trail.get(self.head) {
                self.head += 1;
                self.wake(&circuit, node, if self.head <= last.1 { last.0 } else { Node::ZERO })?;
            }
            let Some(node) = self.queues[0].pop_front().or_else(|| self.queues[1].pop_front()) else { break };
            self.is_queued[node.index()] = false;
            self.run(&circuit, node)?;
            last = (node, self.mark());
            if round.is_multiple_of(64) && (self.work > limit || clock.is_expired()) {
                return Err(Stop::Exhausted);
            }
        }
        Ok(())
    }

    /// Wakes all that read a node which `cause` has narrowed.
    fn wake(&mut self, circuit: &Circuit, node: Node, cause: Node) -> Narrowed {
        let Some(readers) = circuit.readers.get(node.index()) else { return Ok(()) };
        self.work += (2 + readers.gates.len() + 2 * readers.nogoods.len()) as u64;
        match circuit.gate(node) {
            Gate::Attribute { source, .. } if *source != cause => {
                self.is_narrowed[node.index()] = true;
                self.enqueue(circuit, *source);
            }
            Gate::Attribute { .. } => {}
            _ if node == cause => {}
            _ => self.enqueue(circuit, node),
        }
        for &(reader, _) in &readers.gates {
            if !matches!(circuit.gate(reader), Gate::Attribute { .. }) {
                self.enqueue(circuit, reader);
            }
        }
        for table in readers.tables.iter().map(|&at| Node::new(circuit.gates.len() + at as usize)) {
            if table != cause {
                self.enqueue(circuit, table);
            }
        }
        for &(nogood, test) in &readers.nogoods {
            if self.domains.truth(test) == Some(true) {
                self.forbid(&circuit.nogoods[nogood as usize])?;
            }
        }
        Ok(())
    }

    /// Keeps some tests from all holding.
    fn forbid(&mut self, tests: &[Test]) -> Narrowed {
        let mut open = None;
        for &test in tests {
            match self.domains.truth(test) {
                Some(true) => {}
                None if open.is_none() => open = Some(test),
                _ => return Ok(()),
            }
        }
        self.domains.assume(!open.ok_or(Wipeout)?)
    }

    fn run(&mut self, circuit: &Circuit, node: Node) -> Narrowed {
        let Some(gate) = circuit.gates.get(node.index()) else {
            return self.table(node, &circuit.tables[node.index() - circuit.gates.len()]);
        };
        self.work += 6;
        if circuit.is_set[node.index()] {
            self.filter_by_attributes(circuit, node)?;
        }
        match gate {
            Gate::Choice { presence: Test::TRUE } | Gate::Attribute { .. } => {}
            Gate::Choice { presence } => self.equate(*presence, !circuit.is(node, circuit.bounds[node.index()].1))?,
            Gate::Number { range, presence } => self.number(node, *range, *presence)?,
            Gate::Mapping { sources, table } => self.mapping(circuit, node, sources, table)?,
            Gate::Bucket { source, cuts } => self.bucket(node, *source, cuts)?,
            Gate::All(tests) => self.all(node, tests)?,
            Gate::Sum { terms, constant, divisor } => self.sum(node, terms, *constant, *divisor)?,
            Gate::Select { condition, then, otherwise } => self.select(node, *condition, [*then, *otherwise])?,
            Gate::Product(..) | Gate::Quotient(..) | Gate::Max(..) | Gate::Formula(_) => self.function(node, gate)?,
        }
        if circuit.is_set[node.index()] {
            self.bound_attributes(circuit, node)?;
        }
        Ok(())
    }

    fn filter_by_attributes(&mut self, circuit: &Circuit, source: Node) -> Narrowed {
        for &(reader, _) in &circuit.readers[source.index()].gates {
            if let Gate::Attribute { table, .. } = circuit.gate(reader)
                && std::mem::take(&mut self.is_narrowed[reader.index()])
            {
                let (low, high) = self.domains.bounds(reader);
                self.work += self.domains.values(source).len() as u64 / 2;
                self.domains.retain(source, |_, value| (low..=high).contains(&table[value as usize]))?;
            }
        }
        Ok(())
    }

    fn bound_attributes(&mut self, circuit: &Circuit, source: Node) -> Narrowed {
        for &(reader, _) in &circuit.readers[source.index()].gates {
            let (Gate::Attribute { table, .. }, old) = (circuit.gate(reader), self.domains.bounds(reader)) else {
                continue;
            };
            if old.0 == old.1 {
                continue;
            }
            let (mut low, mut high, mut read) = (i64::MAX, i64::MIN, 0);
            for &value in self.domains.values(source) {
                (low, high, read) = (low.min(table[value as usize]), high.max(table[value as usize]), read + 1);
                if (low, high) == old {
                    break;
                }
            }
            self.work += 1 + read / 3;
            self.domains.confine(reader, (low, high))?;
        }
        Ok(())
    }

    fn equate(&mut self, a: Test, b: Test) -> Narrowed {
        match (self.domains.truth(a), self.domains.truth(b)) {
            (Some(holds), _) => self.domains.assume(if holds { b } else { !b }),
            (_, Some(holds)) => self.domains.assume(if holds { a } else { !a }),
            _ => Ok(()),
        }
    }

    fn number(&mut self, node: Node, range: (i64, i64), presence: Test) -> Narrowed {
        let (low, high) = self.domains.bounds(node);
        if 0 < low || high < 0 {
            self.domains.assume(presence)?;
        } else if high < range.0 || range.1 < low {
            self.domains.assume(!presence)?;
        }
        self.domains.truth(presence).map_or(Ok(()), |is| self.domains.confine(node, if is { range } else { (0, 0) }))
    }

    fn all(&mut self, node: Node, tests: &[Test]) -> Narrowed {
        self.work += tests.len() as u64;
        if tests.iter().any(|&test| self.domains.truth(test) == Some(false)) {
            return self.domains.confine(node, (0, 0));
        }
        match self.domains.bounds(node) {
            (1, _) => tests.iter().try_for_each(|&test| self.domains.assume(test)),
            (_, 0) => self.forbid(tests),
            _ if tests.iter().all(|&test| self.domains.truth(test).is_some()) => self.domains.confine(node, (1, 1)),
            _ => Ok(()),
        }
    }

    fn sum(&mut self, node: Node, terms: &[(i64, Node)], constant: i64, divisor: i64) -> Narrowed {
        self.work += terms.len() as u64;
        let (mut least, mut greatest, mut widest) = (constant, constant, 0);
        for &(weight, term) in terms {
            let (a, b) = bounds::scaled(self.domains.bounds(term), weight);
            (least, greatest, widest) = (least + a, greatest + b, widest.max(b - a));
        }
        let image = bounds::divided((least, greatest), divisor);
        self.domains.confine(node, image)?;
        let (low, high) = self.domains.bounds(node);
        let (may_rise, may_fall) = (high * divisor + divisor - 1 - least, greatest - low * divisor);
        if widest <= may_rise.min(may_fall) {
            return Ok(());
        }
        self.work += terms.len() as u64;
        for &(weight, term) in terms {
            let (low, high) = self.domains.bounds(term);
            if weight.abs() * (high - low) > may_rise.min(may_fall) {
                let (up, down) = if weight > 0 { (may_rise, may_fall) } else { (may_fall, may_rise) };
                self.domains.confine(term, (high - down / weight.abs(), low + up / weight.abs()))?;
            }
        }
        Ok(())
    }

    fn select(&mut self, node: Node, condition: Test, cases: [Node; 2]) -> Narrowed {
        let (own, [a, b]) = (self.domains.bounds(node), cases.map(|case| self.domains.bounds(case)));
        for (case, is_taken) in [(a, condition), (b, !condition)] {
            if case.1 < own.0 || own.1 < case.0 {
                self.domains.assume(!is_taken)?;
            }
        }
        let Some(holds) = self.domains.truth(condition) else {
            return self.domains.confine(node, (a.0.min(b.0), a.1.max(b.1)));
        };
        self.domains.confine(node, if holds { a } else { b })?;
        self.domains.confine(cases[usize::from(!holds)], own)
    }

    fn function(&mut self, node: Node, gate: &Gate) -> Narrowed {
        let image = gate.image(&|operand| self.domains.bounds(operand)).unwrap_or((i64::MIN, i64::MAX));
        self.domains.confine(node, image)?;
        let (low, high) = self.domains.bounds(node);
        match *gate {
            Gate::Formula(ref formula) => self.work += formula.take_work(),
            _ if (low, high) == image => {}
            Gate::Product(a, b) => {
                self.divide(a, (low, high), b)?;
                self.divide(b, (low, high), a)?;
            }
            Gate::Quotient(a, b) => {
                let ((a_low, a_high), (b_low, b_high)) = (self.domains.bounds(a), self.domains.bounds(b));
                self.domains.confine(a, (low.saturating_mul(b_low), (high + 1).saturating_mul(b_high) - 1))?;
                self.domains.confine(b, (a_low / (high + 1) + 1, if low > 0 { a_high / low } else { b_high }))?;
            }
            Gate::Max(a, b) => {
                for (operand, other) in [(a, b), (b, a)] {
                    let is_greater = self.domains.bounds(other).1 < low;
                    self.domains.confine(operand, (if is_greater { low } else { i64::MIN }, high))?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Confines a factor, given the product and the other factor.
    fn divide(&mut self, factor: Node, (low, high): (i64, i64), other: Node) -> Narrowed {
        let is_never_zero = 0 < low || high < 0;
        let divisors = match self.domains.bounds(other) {
            (0, greatest) if is_never_zero && greatest > 0 => (1, greatest),
            (least, greatest) if 0 < least || greatest < 0 => (least, greatest),
            _ => return Ok(()),
        };
        let (mut least, mut greatest) = (i64::MAX, i64::MIN);
        for (product, divisor) in [(low, divisors.0), (low, divisors.1), (high, divisors.0), (high, divisors.1)] {
            let (floor, rest) = product.div_mod_floor(&divisor);
            (least, greatest) = (least.min(floor + i64::from(rest != 0)), greatest.max(floor));
        }
        self.work += 12;
        self.domains.confine(factor, (least, greatest))
    }

    /// A step and an offset that all values of a node keep to, by the cases that are selected.
    fn lattice(&self, node: Node) -> (i64, i64) {
        match self.circuit.gate(node) {
            Gate::Select { condition, then, otherwise } => self
                .domains
                .truth(*condition)
                .map_or((1, 0), |holds| self.lattice(if holds { *then } else { *otherwise })),
            Gate::Sum { terms, constant, divisor: 1 } => match terms[..] {
                [(1, only)] if *constant == 0 => self.lattice(only),
                [(weight, _)] => (weight.abs(), *constant),
                _ => (1, 0),
            },
            _ => (1, 0),
        }
    }

    fn bucket(&mut self, node: Node, source: Node, cuts: &[i64]) -> Narrowed {
        let (low, high) = self.domains.bounds(source);
        let [first, last] = [low, high].map(|end| cuts.partition_point(|&cut| cut <= end) as u32);
        self.work += self.domains.values(node).len() as u64;
        let (step, offset) = self.lattice(source);
        let is_empty = |bucket: u32| match (bucket.checked_sub(1), cuts.get(bucket as usize)) {
            (Some(before), Some(&next)) => {
                cuts[before as usize] + if step > 1 { (offset - cuts[before as usize]).rem_euclid(step) } else { 0 }
                    >= next
            }
            _ => false,
        };
        self.domains.retain(node, |_, bucket| (first..=last).contains(&bucket) && !is_empty(bucket))?;
        let (first, last) = self.domains.values(node).iter().fold((last, first), |(a, b), &at| (a.min(at), b.max(at)));
        let from = first.checked_sub(1).map_or(low, |cut| cuts[cut as usize]);
        self.domains.confine(source, (from, cuts.get(last as usize).map_or(high, |cut| cut - 1)))
    }

    /// Starts with no value of some listed nodes supported, and gives the place of each node's first value.
    fn clear_supports(&mut self, nodes: impl Iterator<Item = Node>) -> smallvec::SmallVec<[usize; 8]> {
        self.supports.clear();
        let starts = nodes.map(|node| {
            let start = self.supports.len();
            self.supports.resize(start + self.circuit.size_of(node), false);
            start
        });
        starts.collect()
    }

    fn keep_supported(&mut self, nodes: impl Iterator<Item = Node>, starts: &[usize]) -> Narrowed {
        nodes.zip(starts).try_for_each(|(node, start)| {
            self.work += self.domains.values(node).len() as u64 / 2;
            self.domains.retain(node, |_, value| self.supports[start + value as usize])
        })
    }

    fn mapping(&mut self, circuit: &Circuit, node: Node, sources: &[Node], table: &[u32]) -> Narrowed {
        let nodes = || sources.iter().copied().chain([node]);
        let starts = self.clear_supports(nodes());
        self.work += sources.iter().map(|&source| self.domains.values(source).len() as u64).product::<u64>() / 2;
        support(circuit, &self.domains, (sources, node), (table, 0), (&starts, &mut self.supports));
        self.keep_supported(nodes(), &starts)
    }

    /// Simple tabular reduction (Ullmann, 2007): drops the rows that are ruled out, then the values in no row.
    fn table(&mut self, rows: Node, table: &Table) -> Narrowed {
        if self.domains.truth(table.condition) == Some(false) {
            return Ok(());
        }
        self.work += (self.domains.values(rows).len() * table.columns.len()) as u64;
        let is_live = |domains: &Domains, row| {
            table.row(row).iter().zip(&table.columns).all(|(cell, &at)| meets(domains, at, cell))
        };
        if self.domains.retain(rows, is_live).is_err() {
            return self.domains.assume(!table.condition);
        }
        if self.domains.truth(table.condition).is_none() {
            return Ok(());
        }
        let starts = self.clear_supports(table.columns.iter().copied());
        for &row in self.domains.values(rows) {
            for (cell, start) in table.row(row).iter().zip(&starts) {
                cell.runs()
                    .iter()
                    .for_each(|&(low, high)| self.supports[start + low as usize..=start + high as usize].fill(true));
            }
        }
        self.keep_supported(table.columns.iter().copied(), &starts)
    }
}

/// Whether a cell holds a live value of its column.
fn meets(domains: &Domains, column: Node, cell: &ValueSet) -> bool {
    match *cell.runs() {
        [(low, high)] if low == high => domains.contains(column, low),
        _ => domains.values(column).iter().any(|&value| cell.contains(value.into())),
    }
}

/// Marks the values of the remaining sources, and of the result, that some live entry of a mapping has. `entry` is the
/// place that the earlier sources give. Returns whether there is such an entry.
fn support(
    circuit: &Circuit,
    domains: &Domains,
    (sources, result): (&[Node], Node),
    (table, entry): (&[u32], usize),
    (starts, supports): (&[usize], &mut [bool]),
) -> bool {
    let Some((&source, rest)) = sources.split_first() else { return false };
    let (first, mut is_any) = (entry * circuit.size_of(source), false);
    for &value in domains.values(source) {
        let entry = first + value as usize;
        let is_supported = if rest.is_empty() {
            supports[starts[1] + table[entry] as usize] = true;
            domains.contains(result, table[entry].into())
        } else {
            support(circuit, domains, (rest, result), (table, entry), (&starts[1..], supports))
        };
        supports[starts[0] + value as usize] |= is_supported;
        is_any |= is_supported;
    }
    is_any
}
