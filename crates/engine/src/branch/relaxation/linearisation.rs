//! Bounds a node from below by a sum that has one term for each input, within the present domains.
//!
//! Sums and attributes carry over exactly. A product gets one of McCormick's planes, a mapping its least result for each
//! value of one source, and any other gate its bound.

use std::collections::{BTreeMap, BinaryHeap};

use num_integer::Integer as _;

use crate::branch::circuit::{Circuit, Gate, Node, Sense, Test};
use crate::branch::domains::Domains;

/// No coefficient, constant or bound of a relaxation is larger.
pub(super) const MAX_MAGNITUDE: i64 = 1 << 40;

/// A choice with more values has coefficients only for those that it has left.
const MOST_GROUPED_VALUES: usize = 128;

/// `sum(weight * number) + sum(table[choice]) + constant`
#[derive(Clone, Default)]
pub(super) struct Form {
    /// Interval inputs that are not fixed.
    pub(super) numbers: Vec<(Node, i64)>,
    /// Choices that are not fixed, each with a coefficient for every value.
    pub(super) choices: Vec<(Node, Vec<i64>)>,
    pub(super) constant: i64,
    /// It bounds this multiple of what was asked for, which makes the weights whole.
    pub(super) scale: i64,
}

impl Form {
    pub(super) fn is_constant(&self) -> bool {
        self.numbers.is_empty() && self.choices.is_empty()
    }

    /// `None` if the numbers grow too large.
    pub(super) fn sum(forms: impl Iterator<Item = Self>) -> Option<Self> {
        let (mut constant, mut numbers, mut choices) =
            (0_i64, BTreeMap::<Node, i64>::new(), BTreeMap::<Node, Vec<i64>>::new());
        let add = |sum: &mut i64, number: i64| fitting(Some(*sum + number)).map(|total| *sum = total);
        for form in forms {
            add(&mut constant, form.constant)?;
            form.numbers
                .into_iter()
                .try_for_each(|(number, weight)| add(numbers.entry(number).or_default(), weight))?;
            for (choice, table) in form.choices {
                let sums = choices.entry(choice).or_insert_with(|| vec![0; table.len()]);
                sums.iter_mut().zip(table).try_for_each(|(sum, number)| add(sum, number))?;
            }
        }
        Some(Self {
            numbers: numbers.into_iter().collect(),
            choices: choices.into_iter().collect(),
            constant,
            scale: 1,
        })
    }
}

pub(super) struct Lineariser<'l> {
    circuit: &'l Circuit,
    domains: &'l Domains,
    /// For a presence flag, the choice whose being defined stands for it.
    delegates: &'l [Node],
    weights: Vec<i64>,
    pending: BinaryHeap<Node>,
    /// For each choice, one more than its place in the form.
    places: Vec<u32>,
    form: Form,
    /// The narrowest node whose being open has cost precision.
    pub(super) nonlinear: Option<Node>,
    pub(super) work: u64,
}

fn fitting(number: Option<i64>) -> Option<i64> {
    number.filter(|number| number.unsigned_abs() < MAX_MAGNITUDE as u64)
}

impl<'l> Lineariser<'l> {
    pub(super) fn new(circuit: &'l Circuit, domains: &'l Domains, delegates: &'l [Node]) -> Self {
        let count = circuit.gates.len();
        let (pending, form) = (BinaryHeap::new(), Form::default());
        Self {
            circuit,
            domains,
            delegates,
            weights: vec![0; count],
            pending,
            places: vec![0; count],
            form,
            nonlinear: None,
            work: count as u64 / 8,
        }
    }

    /// A lower bound of a gate, or with the sign -1 of its negation. `None` if the numbers grow too large.
    pub(super) fn bound_gate(&mut self, gate: Node, sign: i64) -> Option<Form> {
        self.build(&|this| this.expand(gate, sign))
    }

    /// How many of some linear tests hold.
    pub(super) fn count(&mut self, tests: &[Test]) -> Option<Form> {
        self.build(&|this| tests.iter().try_for_each(|&test| this.add_test(test, 1)))
    }

    fn build(&mut self, start: &dyn Fn(&mut Self) -> Option<()>) -> Option<Form> {
        self.form = Form { scale: 1, ..Form::default() };
        let outcome = start(self).and_then(|()| self.expand_pending());
        self.pending.drain().for_each(|node| self.weights[node.index()] = 0);
        self.form.choices.iter().for_each(|choice| self.places[choice.0.index()] = 0);
        outcome.map(|()| std::mem::take(&mut self.form))
    }

    fn expand_pending(&mut self) -> Option<()> {
        while let Some(node) = self.pending.pop() {
            self.work += 6;
            let weight = std::mem::take(&mut self.weights[node.index()]);
            if weight != 0 {
                self.expand(node, weight)?;
            }
        }
        Some(())
    }

    fn add(&mut self, node: Node, weight: Option<i64>) -> Option<()> {
        let ((low, high), weight) = (self.domains.bounds(node), fitting(weight)?);
        // A gate may be fixed by a constraint while its operands are open. It is then still read through them.
        let is_transparent = match self.circuit.gate(node) {
            Gate::Select { condition, .. } => self.domains.truth(*condition).is_some(),
            gate => matches!(gate, Gate::Sum { .. } | Gate::Attribute { .. }),
        };
        if low == high && !is_transparent {
            return self.add_constant(weight.checked_mul(low));
        }
        if self.weights[node.index()] == 0 {
            self.pending.push(node);
        }
        self.weights[node.index()] = fitting(Some(self.weights[node.index()] + weight))?;
        Some(())
    }

    fn add_constant(&mut self, number: Option<i64>) -> Option<()> {
        self.form.constant = fitting(self.form.constant.checked_add(number?))?;
        Some(())
    }

    /// Whether a test is a linear function of the inputs.
    pub(super) fn is_linear(&self, test: Test) -> bool {
        let source =
            if let Gate::Attribute { source, .. } = self.circuit.gate(test.node) { *source } else { test.node };
        matches!(self.circuit.gate(source), Gate::Choice { .. })
    }

    /// Adds a weight where a test holds.
    fn add_test(&mut self, test: Test, weight: i64) -> Option<()> {
        match (self.domains.truth(test), self.circuit.gate(test.node)) {
            (Some(holds), _) => self.add_constant(Some(weight * i64::from(holds))),
            (_, Gate::Attribute { source, table }) => {
                self.add_table(*source, weight, &|at| test.accepts(table[at]).into())
            }
            _ if matches!(test.sense, Sense::Is | Sense::IsNot) => {
                self.add_table(test.node, weight, &|at| test.accepts(at as i64).into())
            }
            _ if self.domains.bounds(test.node) != (0, 1) => self.add_constant(Some(weight.min(0))),
            _ if test.accepts(1) => self.add(test.node, Some(weight)),
            _ => self.add_constant(Some(weight)).and_then(|()| self.add(test.node, Some(-weight))),
        }
    }

    /// Adds a weighted number for each value of a listed node.
    fn add_table(&mut self, node: Node, weight: i64, table: &dyn Fn(usize) -> i64) -> Option<()> {
        let (circuit, live) = (self.circuit, self.domains.values(node));
        match circuit.gate(node) {
            Gate::Choice { .. } if live.len() > 1 && circuit.is_set[node.index()] => {
                if self.places[node.index()] == 0 {
                    self.form.choices.push((node, vec![0; circuit.size_of(node)]));
                    self.places[node.index()] = self.form.choices.len() as u32;
                }
                let sums = &mut self.form.choices[self.places[node.index()] as usize - 1].1;
                let (size, mut add) = (sums.len(), |value: usize| {
                    sums[value] = fitting(weight.checked_mul(table(value))?.checked_add(sums[value]))?;
                    Some(())
                });
                // Slots are grouped by their whole tables, whatever values each has left.
                let is_whole = size <= MOST_GROUPED_VALUES;
                self.work += (size / 8 + if is_whole { size } else { live.len() }) as u64;
                if is_whole {
                    (0..size).try_for_each(add)
                } else {
                    live.iter().try_for_each(|&value| add(value as usize))
                }
            }
            _ if live.len() > 1 && !circuit.is_set[node.index()] => {
                self.add_constant(weight.checked_mul(table(0)))?;
                self.add(node, weight.checked_mul(table(1) - table(0)))
            }
            Gate::Mapping { sources, table: results } if live.len() > 1 => {
                let main = *sources.iter().max_by_key(|&&source| self.domains.values(source).len())?;
                let (mut entries, mut stride) = (vec![0], 1);
                for &source in sources {
                    let values = if source == main { &[0] } else { self.domains.values(source) };
                    let size = circuit.size_of(source);
                    entries = entries
                        .iter()
                        .flat_map(|entry| values.iter().map(move |&at| entry * size + at as usize))
                        .collect();
                    stride = if source == main { 1 } else { stride * size };
                    if source != main {
                        self.note_nonlinear(source);
                    }
                }
                self.work += (entries.len() * circuit.size_of(main)) as u64;
                let signed = |entry: usize| weight.signum() * table(results[entry] as usize);
                self.add_table(main, weight.abs(), &|value| {
                    entries.iter().map(|entry| signed(entry + value * stride)).min().unwrap_or(0)
                })
            }
            _ => {
                self.work += live.len() as u64;
                let least = live.iter().map(|&value| weight.signum() * table(value as usize)).min()?;
                self.add_constant(weight.abs().checked_mul(least))
            }
        }
    }

    fn note_nonlinear(&mut self, node: Node) {
        if self.domains.is_fixed(node) {
            return;
        }
        let node = if let Gate::Attribute { source, .. } = self.circuit.gate(node) { *source } else { node };
        let breadth = |node: Node| self.domains.bounds(node).1 - self.domains.bounds(node).0;
        if self.nonlinear.is_none_or(|known| breadth(node) < breadth(known)) {
            self.nonlinear = Some(node);
        }
    }

    fn expand(&mut self, node: Node, weight: i64) -> Option<()> {
        let (circuit, domains) = (self.circuit, self.domains);
        let worst = |node: Node| if weight > 0 { domains.bounds(node).0 } else { domains.bounds(node).1 };
        match circuit.gate(node) {
            Gate::Choice { .. } if self.delegates[node.index()] != Node::ZERO => {
                let delegate = self.delegates[node.index()];
                self.add_table(delegate, weight, &|value| (value + 1 < circuit.size_of(delegate)).into())
            }
            Gate::Choice { .. } | Gate::Number { .. } => {
                fitting(Some(domains.bounds(node).0)).and(fitting(Some(domains.bounds(node).1)))?;
                self.form.numbers.push((node, weight));
                Some(())
            }
            Gate::Attribute { source, table } => self.add_table(*source, weight, &|value| table[value]),
            Gate::Sum { terms, constant, divisor } => {
                let factor = divisor / weight.gcd(divisor);
                self.rescale(factor)?;
                let share = weight.checked_mul(factor)? / divisor;
                self.add_constant(share.checked_mul(constant - if weight > 0 { divisor - 1 } else { 0 }))?;
                terms.iter().try_for_each(|term| self.add(term.1, share.checked_mul(term.0)))
            }
            Gate::Product(a, b) | Gate::Product(b, a) if domains.is_fixed(*a) => {
                self.add(*b, weight.checked_mul(worst(*a)))
            }
            Gate::Product(a, b) => {
                [*a, *b].into_iter().for_each(|factor| self.note_nonlinear(factor));
                // The sign of `(a - x) * (b - y)` is known where `x` and `y` are bounds.
                let (x, y) = (domains.bounds(*a).0, worst(*b));
                self.add(*a, weight.checked_mul(y))?;
                self.add(*b, weight.checked_mul(x))?;
                self.add_constant(weight.checked_mul(x)?.checked_mul(-y))
            }
            Gate::Max(a, b) if weight > 0 => self.add(if worst(*a) >= worst(*b) { *a } else { *b }, Some(weight)),
            Gate::Select { condition, then, otherwise } => match domains.truth(*condition) {
                Some(holds) => self.add(if holds { *then } else { *otherwise }, Some(weight)),
                None => {
                    self.note_nonlinear(condition.node);
                    self.add_constant(weight.checked_mul(worst(*otherwise)))?;
                    self.add_test(*condition, fitting(weight.checked_mul(worst(*then) - worst(*otherwise)))?)
                }
            },
            _ => self.add_constant(weight.checked_mul(worst(node))),
        }
    }

    fn rescale(&mut self, factor: i64) -> Option<()> {
        if factor == 1 {
            return Some(());
        }
        let Form { numbers, choices, constant, scale } = &mut self.form;
        let tables = choices.iter_mut().flat_map(|choice| &mut choice.1);
        for number in numbers.iter_mut().map(|term| &mut term.1).chain(tables).chain([constant, scale]) {
            *number = fitting(number.checked_mul(factor))?;
        }
        // A node may wait twice, if its weight has passed through 0.
        let mut nodes = std::mem::take(&mut self.pending).into_sorted_vec();
        nodes.dedup();
        self.pending.extend(nodes);
        for node in &self.pending {
            self.weights[node.index()] = fitting(self.weights[node.index()].checked_mul(factor))?;
        }
        Some(())
    }
}
