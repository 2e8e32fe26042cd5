//! Chooses the next decision by following a violated constraint back through the gates to an input, as PODEM does for
//! test patterns (Goel, 1981). At each gate it takes the operand that has most room to help.
//!
//! So the search decides only inputs that matter to what is wrong, and all others keep their candidate's values.

use super::CircuitSolver;
use super::circuit::{Gate, Node, Sense, Test};

/// One of two branches.
#[derive(Clone, Debug)]
pub(super) enum Branch {
    Test(Test),
    /// That a choice has one of these values, which are ascending.
    Among(Node, Vec<u32>),
}

pub(super) enum Step {
    /// With the value that the input should try first.
    Branch(Branch, Option<i64>),
    /// The candidate has left this input's domain.
    Stray(Node),
    /// The operands of this gate are settled, so it must have the candidate's value.
    Settled(Node),
}

/// What is asked of a node.
enum Aim {
    /// To move by about so much, or to move at all if that is 0.
    Shift(f64),
    /// To take a value with a higher score.
    Score(Vec<i64>),
}

impl CircuitSolver {
    /// Whether the candidate's value is not the only one that is left.
    pub(super) fn is_open(&self, node: Node) -> bool {
        let domains = &self.store.domains;
        !domains.is_fixed(node) || !domains.contains(node, self.candidate.value(node))
    }

    /// How far an interval's candidate can move in one direction.
    fn room(&self, node: Node, is_up: bool) -> f64 {
        let ((low, high), value) = (self.store.domains.bounds(node), self.candidate.value(node) as f64);
        if is_up { high as f64 - value } else { value - low as f64 }
    }

    fn aim_at(&self, test: Test) -> (Node, Aim) {
        let aim = match test.sense {
            Sense::AtLeast | Sense::AtMost => Aim::Shift(test.value as f64 - self.candidate.value(test.node) as f64),
            _ => Aim::Score((0..self.circuit.size_of(test.node) as i64).map(|at| test.accepts(at).into()).collect()),
        };
        (test.node, aim)
    }

    /// The opposite of what the candidate makes of a test.
    pub(super) fn flipped(&self, test: Test) -> Test {
        if self.candidate.satisfies(test) { !test } else { test }
    }

    /// Of some tests that the candidate fails, one that it could pass. One that reads an input directly comes first.
    pub(super) fn easiest(&self, tests: impl Iterator<Item = Test>) -> Option<Test> {
        tests.filter(|test| self.is_open(test.node)).min_by_key(|&test| {
            let remoteness = match self.circuit.gate(test.node) {
                Gate::Attribute { .. } => 0,
                Gate::Choice { .. } => 1 - i32::from(self.circuit.is_set[test.node.index()]),
                Gate::All(_) => 2,
                _ => 3,
            };
            (self.store.domains.truth(test) == Some(false), remoteness)
        })
    }

    /// `is_greedy` asks for the value that helps most, and not for the cheapest that helps.
    pub(super) fn backtrace(&mut self, wanted: Test, is_greedy: bool) -> Step {
        let (mut node, mut aim) = self.aim_at(wanted);
        let circuit = self.circuit.clone();
        loop {
            self.store.work += 10;
            let gate = circuit.gate(node);
            let next = match (gate, gate.presence()) {
                (_, Some(presence)) => {
                    let is_listed = circuit.is_set[node.index()] && circuit.is_input(presence.node);
                    let is_stray = self.store.domains.truth(presence) == Some(!self.candidate.satisfies(presence));
                    if !self.is_open(presence.node)
                        || self.store.domains.truth(presence) == Some(true) && !is_stray
                        || (is_listed && !is_stray)
                    {
                        return self.split(node, &aim, is_greedy);
                    }
                    Some(self.aim_at(self.flipped(presence)))
                }
                _ => self.operand(node, gate, &aim),
            };
            let Some(next) = next else { return Step::Settled(node) };
            (node, aim) = next;
        }
    }

    fn shift(&self, node: Node, aim: &Aim) -> f64 {
        match aim {
            Aim::Shift(shift) => *shift,
            Aim::Score(_) => 1.0 - 2.0 * self.candidate.value(node) as f64,
        }
    }

    /// The open operand with the highest merit, and the shift that is asked of it.
    fn best(&self, options: impl Iterator<Item = (Node, f64, f64)>) -> Option<(Node, Aim)> {
        let best = options.filter(|option| self.is_open(option.0)).reduce(|a, b| if b.1 > a.1 { b } else { a });
        best.map(|(operand, _, shift)| (operand, Aim::Shift(shift)))
    }

    fn operand(&mut self, node: Node, gate: &Gate, aim: &Aim) -> Option<(Node, Aim)> {
        let shift = self.shift(node, aim);
        let value = |operand: Node| self.candidate.value(operand) as f64;
        // An operand by which the gate has this slope.
        let linear = |operand: Node, slope: f64| {
            let own = if slope == 0.0 { 1.0 } else { shift / slope };
            let gain = self.room(operand, own > 0.0) * slope.abs();
            let absorbs = gain >= shift.abs() && matches!(self.circuit.gate(operand), Gate::Number { .. });
            (operand, if absorbs { f64::MAX } else { gain }, own)
        };
        let (next, work) = match gate {
            Gate::Choice { .. } | Gate::Number { .. } => (None, 0),
            Gate::Sum { terms, divisor, .. } => (
                self.best(terms.iter().map(|term| linear(term.1, term.0 as f64 / *divisor as f64))),
                2 * terms.len() as u64,
            ),
            Gate::Product(a, b) => (self.best([linear(*a, value(*b)), linear(*b, value(*a))].into_iter()), 0),
            Gate::Quotient(a, b) => {
                let divisor = value(*b).max(1.0);
                (self.best([linear(*a, 1.0 / divisor), linear(*b, -value(node) / divisor)].into_iter()), 0)
            }
            Gate::Max(a, b) => {
                let merit = |operand: Node| value(operand) + if shift > 0.0 { self.room(operand, true) } else { 0.0 };
                (self.best([*a, *b].into_iter().map(|at| (at, merit(at), shift + value(node) - value(at)))), 0)
            }
            Gate::Select { condition, then, otherwise } => {
                let holds = self.candidate.satisfies(*condition);
                let case = if holds { *then } else { *otherwise };
                let is_decided = self.store.domains.truth(*condition) == Some(holds);
                let next = if is_decided {
                    self.best([linear(case, 1.0)].into_iter())
                } else {
                    Some(self.aim_at(self.flipped(*condition)))
                };
                (next, 0)
            }
            Gate::All(tests) => {
                let holds = self.candidate.value(node) == 1;
                let culprits = tests.iter().filter(|&&test| self.candidate.satisfies(test) == holds);
                (
                    self.easiest(culprits.map(|&test| self.flipped(test))).map(|test| self.aim_at(test)),
                    tests.len() as u64,
                )
            }
            Gate::Attribute { source, table } => {
                let scores = || table.iter().map(|&number| if shift > 0.0 { number } else { -number }).collect();
                (self.is_open(*source).then(|| (*source, Aim::Score(scores()))), table.len() as u64 / 8)
            }
            Gate::Mapping { sources, table } => (self.source(node, (sources, table), aim), 40),
            Gate::Bucket { source, cuts } => {
                let (own, score) = (self.candidate.value(node), |at: i64| self.score(node, aim, at));
                let others = self.store.domains.values(node).iter().map(|&at| i64::from(at)).filter(|&at| at != own);
                let edge = others.max_by_key(|&at| (score(at), -(at - own).abs())).map_or(0.0, |at| {
                    (if at > own { cuts[at as usize - 1] } else { cuts[at as usize] - 1 }) as f64 - value(*source)
                });
                (self.is_open(*source).then_some((*source, Aim::Shift(edge))), cuts.len() as u64)
            }
            Gate::Formula(formula) => {
                let leaves = formula.leaves.iter().map(|leaf| leaf.1).filter(|&leaf| self.is_open(leaf));
                let ends =
                    leaves.flat_map(|leaf| <[i64; 2]>::from(self.store.domains.bounds(leaf)).map(|end| (leaf, end)));
                let options = ends.filter(|&(leaf, end)| end != self.candidate.value(leaf)).map(|(leaf, end)| {
                    let result = formula.image(&|at| if at == leaf { (end, end) } else { self.candidate.point(at) }).0;
                    let gain = (result as f64 - value(node)) * shift.signum();
                    (leaf, gain, (end as f64 - value(leaf)) * if gain > 0.0 { shift.abs() / gain } else { 2.0 })
                });
                (self.best(options), formula.take_work() * formula.leaves.len() as u64)
            }
        };
        self.store.work += work;
        next
    }

    fn score(&self, node: Node, aim: &Aim, value: i64) -> i64 {
        match aim {
            Aim::Score(scores) => scores[value as usize],
            Aim::Shift(_) => value * self.shift(node, aim).signum() as i64,
        }
    }

    /// The source of a mapping that alone can raise its score most.
    fn source(&self, node: Node, (sources, table): (&[Node], &[u32]), aim: &Aim) -> Option<(Node, Aim)> {
        let options = sources.iter().filter(|&&source| self.is_open(source)).map(|&source| {
            let result = |value| {
                table[self.circuit.entry(sources, |at| if at == source { value } else { self.candidate.value(at) })]
            };
            let scores =
                (0..self.circuit.size_of(source) as i64).map(|value| self.score(node, aim, result(value).into()));
            let scores: Vec<i64> = scores.collect();
            let values = self.store.domains.values(source);
            (
                (values.iter().map(|&value| scores[value as usize]).max(), std::cmp::Reverse(values.len())),
                source,
                scores,
            )
        });
        options.max_by_key(|option| option.0).map(|(_, source, scores)| (source, Aim::Score(scores)))
    }

    /// Splits the domain of an input. The first branch leaves the candidate's value out, if that can help.
    fn split(&self, input: Node, aim: &Aim, is_greedy: bool) -> Step {
        let (domains, value) = (&self.store.domains, self.candidate.value(input));
        if !domains.contains(input, value) {
            return Step::Stray(input);
        }
        if !self.circuit.is_set[input.index()] {
            let ((low, high), shift) = (domains.bounds(input), self.shift(input, aim));
            let is_up = value == low || (value < high && shift > 0.0);
            let room = if is_up { high - value } else { value - low };
            // A shift that does not fit is no guide, and halving then refutes the whole range in few steps.
            let fits = (shift > 0.0) == is_up && shift != 0.0 && shift.abs() <= room as f64;
            let steps = if fits { (shift.abs().ceil() as i64).clamp(1, room) } else { (room + 1) / 2 };
            let test = if is_up { Test::at_least(input, value + steps) } else { Test::at_most(input, value - steps) };
            let far_end = (is_greedy || !fits) && (shift > 0.0) == is_up;
            return Step::Branch(Branch::Test(test), far_end.then_some(if is_up { high } else { low }));
        }
        let score = |at: u32| self.score(input, aim, at.into());
        let mut better: Vec<u32> =
            domains.values(input).iter().copied().filter(|&at| score(at) > score(value as u32)).collect();
        if better.is_empty() {
            return Step::Branch(Branch::Test(self.circuit.is(input, value)), None);
        }
        coomkit_model::MergeSort::merge_sort(&mut better[..]);
        let best = better.iter().copied().filter(|_| is_greedy).max_by_key(|&at| score(at));
        Step::Branch(Branch::Among(input, better), best.map(i64::from))
    }
}
