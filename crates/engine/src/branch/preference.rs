//! Which value of an input the search tries first: the one that adds least to a total.
//!
//! A cheap solution leaves the most room under a budget, so it is also the one that most other values fit into.

use super::circuit::{Circuit, Gate, Node, View};

#[derive(Default)]
pub(super) struct Preference {
    /// For each node, roughly what one step of it adds to the total.
    slopes: Vec<f64>,
    /// For each set, roughly what each of its values adds. Empty where it adds nothing.
    costs: Vec<Vec<f64>>,
    /// For each choice, its cheapest defined value.
    firsts: Vec<u32>,
}

impl Preference {
    /// Differentiates the total backwards through the gates, at the middle of the bounds.
    pub(super) fn new(circuit: &Circuit, total: View) -> Self {
        let count = circuit.gates.len();
        let mut this = Self { slopes: vec![0.0; count], costs: vec![Vec::new(); count], firsts: vec![0; count] };
        this.slopes[total.node.index()] = total.scale as f64;
        let middle = |node: Node| (circuit.bounds[node.index()].0 as f64 + circuit.bounds[node.index()].1 as f64) / 2.0;
        for node in circuit.nodes().rev() {
            let slope = this.slopes[node.index()];
            if slope == 0.0 && this.costs[node.index()].is_empty() {
                continue;
            }
            let mut add = |operand: Node, factor: f64| this.slopes[operand.index()] += slope * factor;
            match circuit.gate(node) {
                Gate::Sum { terms, divisor, .. } => {
                    terms.iter().for_each(|term| add(term.1, term.0 as f64 / *divisor as f64))
                }
                Gate::Product(a, b) => {
                    [(*a, *b), (*b, *a)].into_iter().for_each(|(own, other)| add(own, middle(other)))
                }
                Gate::Quotient(a, b) => {
                    add(*a, 1.0 / middle(*b));
                    add(*b, -middle(node) / middle(*b));
                }
                Gate::Max(a, b) | Gate::Select { then: a, otherwise: b, .. } => {
                    [*a, *b].into_iter().for_each(|at| add(at, 1.0))
                }
                Gate::Attribute { source, table } => {
                    this.add_costs(circuit, *source, &|value| slope * table[value] as f64)
                }
                Gate::Mapping { sources, table } => this.pass_through(circuit, node, sources, table),
                _ => {}
            }
        }
        for &(choice, _) in circuit.inputs.iter().filter(|input| circuit.is_set[input.0.index()]) {
            let defined =
                circuit.undefined(choice).map_or(circuit.size_of(choice) as u32, |undefined| undefined as u32);
            this.firsts[choice.index()] = this.cheapest(choice, 0..defined).unwrap_or(0);
        }
        this
    }

    pub(super) fn first(&self, choice: Node) -> i64 {
        self.firsts[choice.index()].into()
    }

    fn add_costs(&mut self, circuit: &Circuit, node: Node, cost: &dyn Fn(usize) -> f64) {
        let costs = &mut self.costs[node.index()];
        costs.resize(circuit.size_of(node), 0.0);
        costs.iter_mut().enumerate().for_each(|(value, sum)| *sum += cost(value));
    }

    /// A source's value costs the least that it can be mapped to.
    fn pass_through(&mut self, circuit: &Circuit, node: Node, sources: &[Node], table: &[u32]) {
        let mut stride = table.len();
        for &source in sources {
            let size = circuit.size_of(source);
            stride /= size;
            let mut least = vec![f64::MAX; size];
            for (entries, value) in table.chunks(stride.max(1)).zip((0..size).cycle()) {
                least[value] =
                    entries.iter().map(|&result| self.cost(node, result.into())).fold(least[value], f64::min);
            }
            self.add_costs(circuit, source, &|value| least[value]);
        }
    }

    pub(super) fn cost(&self, node: Node, value: i64) -> f64 {
        let listed = usize::try_from(value).ok().and_then(|value| self.costs[node.index()].get(value));
        listed.unwrap_or(&0.0) + self.slopes[node.index()] * value as f64
    }

    /// Of equally cheap values, the first.
    pub(super) fn cheapest(&self, node: Node, values: impl Iterator<Item = u32>) -> Option<u32> {
        values.min_by(|&a, &b| self.cost(node, a.into()).total_cmp(&self.cost(node, b.into())).then(a.cmp(&b)))
    }
}
