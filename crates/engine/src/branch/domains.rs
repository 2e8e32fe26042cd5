//! The values that are left for each node, with a trail to restore them.
//!
//! A set is a sparse set (Briggs and Torczon): its live values come first in an array. Reading it costs only what is
//! left of it, and restoring it only its length. The live rows of a table are such a set too.

use super::circuit::{Circuit, Node, Sense, Test};

/// A domain has become empty.
#[derive(Debug)]
pub(super) struct Wipeout;

pub(super) type Narrowed = Result<(), Wipeout>;

const INTERVAL: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Domain {
    /// Of a set, these are the first and the last place of its live values.
    low: i64,
    high: i64,
    /// Where a set starts in the arrays of values and places.
    start: u32,
}

pub(super) struct Domains {
    /// For each node, and then for each table.
    domains: Vec<Domain>,
    values: Vec<u32>,
    places: Vec<u32>,
    /// Each change, with the bounds before it.
    pub(super) trail: Vec<(Node, i64, i64)>,
}

impl Domains {
    pub(super) fn new(circuit: &Circuit) -> Self {
        let rows = circuit.tables.iter().map(|table| ((0, (table.cells.len() / table.columns.len()) as i64 - 1), true));
        let mut values = Vec::new();
        let domains = circuit.bounds.iter().copied().zip(circuit.is_set.iter().copied()).chain(rows);
        let domains = domains.map(|((low, high), is_set)| {
            let start = if is_set { values.len() as u32 } else { INTERVAL };
            values.extend(0..if is_set { (high + 1) as u32 } else { 0 });
            Domain { low, high, start }
        });
        Self { domains: domains.collect(), places: values.clone(), values, trail: Vec::new() }
    }

    /// Of an interval.
    #[inline]
    pub(super) fn bounds(&self, node: Node) -> (i64, i64) {
        let Domain { low, high, .. } = self.domains[node.index()];
        (low, high)
    }

    #[inline]
    pub(super) fn is_fixed(&self, node: Node) -> bool {
        let (low, high) = self.bounds(node);
        low == high
    }

    /// Of a listed node, in no particular order.
    #[inline]
    pub(super) fn values(&self, node: Node) -> &[u32] {
        match self.domains[node.index()] {
            Domain { low, high, start: INTERVAL } => &[0, 1][low as usize..=high as usize],
            Domain { high, start, .. } => &self.values[start as usize..][..(high + 1) as usize],
        }
    }

    #[inline]
    pub(super) fn contains(&self, node: Node, value: i64) -> bool {
        match self.domains[node.index()] {
            Domain { low, high, start: INTERVAL } => low <= value && value <= high,
            Domain { high, start, .. } => i64::from(self.places[start as usize + value as usize]) <= high,
        }
    }

    #[inline]
    pub(super) fn truth(&self, test: Test) -> Option<bool> {
        match test.sense {
            Sense::AtLeast | Sense::AtMost => test.truth_within(self.bounds(test.node)),
            _ if !self.contains(test.node, test.value) => Some(test.sense == Sense::IsNot),
            _ => self.is_fixed(test.node).then_some(test.sense == Sense::Is),
        }
    }

    /// Intersects an interval with another.
    #[inline]
    pub(super) fn confine(&mut self, node: Node, (low, high): (i64, i64)) -> Narrowed {
        let domain = &mut self.domains[node.index()];
        let (low, high) = (low.max(domain.low), high.min(domain.high));
        if low > high {
            return Err(Wipeout);
        }
        if (low, high) != (domain.low, domain.high) {
            self.trail.push((node, domain.low, domain.high));
            (domain.low, domain.high) = (low, high);
        }
        Ok(())
    }

    pub(super) fn assume(&mut self, test: Test) -> Narrowed {
        match (self.truth(test), test.sense) {
            (Some(holds), _) => holds.then_some(()).ok_or(Wipeout),
            (_, Sense::AtLeast) => self.confine(test.node, (test.value, i64::MAX)),
            (_, Sense::AtMost) => self.confine(test.node, (i64::MIN, test.value)),
            (_, sense) => {
                let Domain { high, start, .. } = self.domains[test.node.index()];
                let (to, last) = if sense == Sense::Is { (0, 0) } else { (high, high - 1) };
                self.swap(start as usize, self.places[start as usize + test.value as usize] as usize, to as usize);
                self.confine(test.node, (0, last))
            }
        }
    }

    #[inline]
    fn swap(&mut self, start: usize, a: usize, b: usize) {
        self.values.swap(start + a, start + b);
        self.places[start + self.values[start + a] as usize] = a as u32;
        self.places[start + self.values[start + b] as usize] = b as u32;
    }

    /// Keeps those values of a listed node that pass a test.
    #[inline]
    pub(super) fn retain(&mut self, node: Node, mut keeps: impl FnMut(&Self, u32) -> bool) -> Narrowed {
        let Domain { low, mut high, start } = self.domains[node.index()];
        if start == INTERVAL {
            let [keeps_low, keeps_high] = [low, high].map(|end| keeps(self, end as u32));
            return self.confine(node, (low + i64::from(!keeps_low), high - i64::from(!keeps_high)));
        }
        for place in (0..(high + 1) as usize).rev() {
            if !keeps(self, self.values[start as usize + place]) {
                self.swap(start as usize, place, high as usize);
                high -= 1;
            }
        }
        self.confine(node, (0, high))
    }

    pub(super) fn backtrack(&mut self, length: usize) {
        for (node, low, high) in self.trail.drain(length..).rev() {
            let domain = &mut self.domains[node.index()];
            (domain.low, domain.high) = (low, high);
        }
    }
}
