//! What a node can be where a part is present, or where it is absent, judged from the inputs alone.
//!
//! It shows that a part's price is 0 without the part, and that a bound on it restricts nothing.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Compiler;
use crate::branch::circuit::{Gate, Node, Test};

/// Past so many gates, a node is judged by its bounds.
const MOST_DEPTH: usize = 16;

/// A mapping with more entries left is taken to reach all its values.
const MOST_ENTRIES: usize = 2_048;

pub(super) struct Given<'g> {
    compiler: &'g Compiler<'g>,
    antecedent: Test,
    bounds: FxHashMap<Node, (i64, i64)>,
    values: FxHashMap<Node, Rc<[u32]>>,
}

impl<'g> Given<'g> {
    pub(super) fn new(compiler: &'g Compiler<'g>, antecedent: Test) -> Self {
        Self { compiler, antecedent, bounds: FxHashMap::default(), values: FxHashMap::default() }
    }

    fn truth(&self, test: Test) -> Option<bool> {
        [true, false]
            .into_iter()
            .find(|&truth| self.compiler.implies(self.antecedent, if truth { test } else { !test }))
    }

    fn entries(&mut self, sources: &[Node], depth: usize) -> usize {
        sources.iter().map(|&source| self.values(source, depth + 1).len()).product()
    }

    /// The values that a listed node can have.
    fn values(&mut self, node: Node, depth: usize) -> Rc<[u32]> {
        if let Some(known) = self.values.get(&node) {
            return known.clone();
        }
        let circuit = &self.compiler.circuit;
        let size = circuit.size_of(node) as u32;
        let values: Rc<[u32]> = match circuit.gate(node) {
            Gate::Choice { presence } if *presence != Test::TRUE => match self.truth(*presence) {
                Some(true) => 0..size - 1,
                Some(false) => size - 1..size,
                None => 0..size,
            }
            .collect(),
            Gate::Mapping { sources, table } if depth < MOST_DEPTH && self.entries(sources, depth) <= MOST_ENTRIES => {
                let mut entries = vec![0];
                for &source in sources {
                    let (values, width) = (self.values(source, depth + 1), circuit.size_of(source));
                    let extended =
                        entries.iter().flat_map(|entry| values.iter().map(move |&at| entry * width + at as usize));
                    entries = extended.collect();
                }
                let mut is_reached = vec![false; size as usize];
                entries.into_iter().for_each(|entry| is_reached[table[entry] as usize] = true);
                (0..size).filter(|&value| is_reached[value as usize]).collect()
            }
            _ => (0..size).collect(),
        };
        self.values.insert(node, values.clone());
        values
    }

    pub(super) fn image(&mut self, node: Node) -> (i64, i64) {
        self.image_at(node, 0)
    }

    fn image_at(&mut self, node: Node, depth: usize) -> (i64, i64) {
        let circuit = &self.compiler.circuit;
        let own = circuit.bounds[node.index()];
        if let Some(&known) = self.bounds.get(&node).or((depth >= MOST_DEPTH).then_some(&own)) {
            return known;
        }
        let image = match circuit.gate(node) {
            Gate::Number { range, presence } => {
                self.truth(*presence).map_or(own, |is| if is { *range } else { (0, 0) })
            }
            Gate::Attribute { source, table } => {
                let values = self.values(*source, depth + 1);
                let numbers = values.iter().map(|&value| table[value as usize]);
                (numbers.clone().min().unwrap_or(own.0), numbers.max().unwrap_or(own.1))
            }
            Gate::Select { condition, then, otherwise } => match self.truth(*condition) {
                Some(holds) => self.image_at(if holds { *then } else { *otherwise }, depth + 1),
                None => {
                    let (a, b) = (self.image_at(*then, depth + 1), self.image_at(*otherwise, depth + 1));
                    (a.0.min(b.0), a.1.max(b.1))
                }
            },
            Gate::Choice { .. } | Gate::Mapping { .. } | Gate::Bucket { .. } | Gate::All(_) => {
                let truth = self.truth(Test::at_least(node, 1)).filter(|_| own == (0, 1));
                truth.map_or(own, |truth| (truth.into(), truth.into()))
            }
            gate => {
                gate.for_each_operand(&mut |operand| _ = self.image_at(operand, depth + 1));
                let known = |operand| self.bounds.get(&operand).copied().unwrap_or(circuit.bounds[operand.index()]);
                gate.image(&known).unwrap_or(own)
            }
        };
        // Where the two do not meet, the antecedent has no solution, and any bounds will do.
        let image = (image.0.clamp(own.0, own.1), image.1.clamp(own.0, own.1));
        self.bounds.insert(node, image);
        image
    }
}
