//! Finds for each node the directions in which it can move without breaking a constraint.
//!
//! A price that only a budget reads may always fall. If every change that an input causes is harmless in that sense,
//! the change turns a solution into a solution. That is what makes one value of the input dominate another.

use std::collections::BinaryHeap;
use std::rc::Rc;

use coomkit_ground::{Double, Expression, VariableId};
use coomkit_model::Function;

use super::circuit::{Circuit, Gate, Node, Sense, Test};
use super::domains::Domains;
use super::formula::Formula;

/// The directions in which a change may break a constraint.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Harm(u8);

impl Harm {
    pub(super) const NONE: Self = Self(0);
    pub(super) const RISE: Self = Self(1);
    pub(super) const FALL: Self = Self(2);
    pub(super) const BOTH: Self = Self(3);

    /// For an operand that moves this node the same way, the opposite way, or either.
    fn through(self, is_rising: Option<bool>) -> Self {
        match (self, is_rising) {
            (Self::NONE, _) | (_, Some(true)) => self,
            (Self::RISE, Some(false)) => Self::FALL,
            (Self::FALL, Some(false)) => Self::RISE,
            _ => Self::BOTH,
        }
    }
}

/// Whether all of an interval is at least 0, or at most 0.
fn sign((low, high): (i64, i64)) -> Option<bool> {
    (low >= 0 || high <= 0).then_some(low >= 0)
}

/// Whether the operands are those of a root or a power of one scaled leaf, whose successive values give results that
/// differ far above the last of their digits.
fn is_root(operands: &[Rc<Expression>], bounds: &dyn Fn(VariableId) -> (i64, i64)) -> bool {
    let constant =
        |operand: &Expression| if let Expression::Constant(number) = operand { Some(number.to_f64()) } else { None };
    let is_moderate =
        operands.get(1).is_none_or(|exponent| constant(exponent).is_some_and(|at| (0.1..=8.0).contains(&at)));
    let Expression::Sum(terms) = &*operands[0] else { return false };
    let [term, offset] = &terms[..] else { return false };
    let Expression::Call(Function::Multiply, factors) = &**term else { return false };
    let (Some(scale), Expression::Variable(leaf)) = (constant(&factors[0]), &*factors[1]) else { return false };
    let (low, high) = bounds(*leaf);
    is_moderate && constant(offset) == Some(0.0) && (1e-12..1e12).contains(&scale) && low >= 0 && high < 1 << 32
}

#[derive(Default)]
pub(super) struct Monotonicity {
    harms: Vec<Harm>,
    pending: BinaryHeap<Node>,
    /// Each node's harm before a goal added to it.
    journal: Vec<(Node, Harm)>,
    pub(super) work: u64,
}

impl Monotonicity {
    pub(super) fn of(&self, node: Node) -> Harm {
        self.harms[node.index()]
    }

    /// Reads the constraints. It stays valid while the domains of the inputs only shrink.
    pub(super) fn analyse(&mut self, circuit: &Circuit, domains: &Domains, assumptions: &[Test]) {
        self.harms = vec![Harm::NONE; circuit.gates.len()];
        // A gate's domain may be narrow only because of the very constraint, so only inputs show one to be satisfied.
        let is_off = |test: &Test| circuit.is_input(test.node) && domains.truth(*test) == Some(false);
        for nogood in circuit.nogoods.iter().filter(|nogood| !nogood.iter().any(is_off)) {
            nogood.iter().for_each(|&test| self.add_test(test, Harm::RISE));
        }
        for table in circuit.tables.iter().filter(|table| !is_off(&table.condition)) {
            self.add_test(table.condition, Harm::RISE);
            table.columns.iter().for_each(|&column| self.add(column, Harm::BOTH));
        }
        for presence in circuit.inputs.iter().filter_map(|input| circuit.gate(input.0).presence()) {
            self.add_test(presence, Harm::BOTH);
        }
        self.require(circuit, domains, assumptions);
        self.journal.clear();
    }

    /// Adds some tests that must hold, until [`Self::retract`]. The domains alone keep those on inputs.
    pub(super) fn require(&mut self, circuit: &Circuit, domains: &Domains, tests: &[Test]) {
        tests.iter().filter(|test| !circuit.is_input(test.node)).for_each(|&test| self.add_test(test, Harm::FALL));
        while let Some(node) = self.pending.pop() {
            self.pass_down(circuit, domains, node);
        }
    }

    pub(super) fn mark(&self) -> usize {
        self.journal.len()
    }

    pub(super) fn retract(&mut self, mark: usize) {
        self.journal.drain(mark..).rev().for_each(|(node, harm)| self.harms[node.index()] = harm);
    }

    fn add(&mut self, node: Node, harm: Harm) {
        let old = self.of(node);
        self.work += 2;
        if old.0 | harm.0 != old.0 {
            self.journal.push((node, old));
            self.harms[node.index()].0 |= harm.0;
            self.pending.push(node);
        }
    }

    /// A test rises when it comes to hold.
    fn add_test(&mut self, test: Test, harm: Harm) {
        let is_rising = matches!(test.sense, Sense::AtLeast | Sense::AtMost).then_some(test.sense == Sense::AtLeast);
        self.add(test.node, harm.through(is_rising));
    }

    fn pass_down(&mut self, circuit: &Circuit, domains: &Domains, node: Node) {
        let (harm, bounds) = (self.of(node), |node: &Node| circuit.bounds[node.index()]);
        match circuit.gate(node) {
            Gate::Choice { .. } | Gate::Number { .. } => {}
            gate @ (Gate::Attribute { .. } | Gate::Mapping { .. } | Gate::Bucket { .. }) => {
                gate.for_each_operand(&mut |source| self.add(source, Harm::BOTH));
            }
            Gate::All(tests) => tests.iter().for_each(|&test| self.add_test(test, harm)),
            Gate::Sum { terms, .. } => terms.iter().for_each(|term| self.add(term.1, harm.through(Some(term.0 > 0)))),
            Gate::Product(a, b) => {
                [(a, b), (b, a)].into_iter().for_each(|(own, other)| self.add(*own, harm.through(sign(bounds(other)))));
            }
            Gate::Quotient(a, b) => {
                self.add(*a, harm);
                self.add(*b, harm.through(Some(false)));
            }
            Gate::Max(a, b) => [*a, *b].into_iter().for_each(|operand| self.add(operand, harm)),
            Gate::Select { condition, then, otherwise } => {
                let truth = domains.truth(*condition).filter(|_| circuit.is_input(condition.node));
                let cases = [(then, false), (otherwise, true)].into_iter().filter(|case| truth != Some(case.1));
                cases.for_each(|(&case, _)| self.add(case, harm));
                let (a, b) = (bounds(then), bounds(otherwise));
                self.add_test(*condition, harm.through(sign((a.0 - b.1, a.1 - b.0))));
            }
            Gate::Formula(formula) => self.pass_through(circuit, formula, &formula.expression, harm),
        }
    }

    fn pass_through(&mut self, circuit: &Circuit, formula: &Formula, expression: &Expression, harm: Harm) {
        self.work += 50;
        let bounds = |leaf: VariableId| circuit.bounds[formula.node_of(leaf).index()];
        let sign_of = |operand: &Expression, is_strict: bool| {
            let interval = operand.interval::<Double>(&bounds);
            let is_beyond = |end: f64| end > 0.0 || (end > -1e-200 && !is_strict);
            let is_positive = interval.low.is_some_and(|low| is_beyond(low.0));
            (is_positive || interval.high.is_some_and(|high| is_beyond(-high.0))).then_some(is_positive)
        };
        let (operands, rises): (_, [Option<bool>; 2]) = match expression {
            Expression::Constant(_) => return,
            Expression::Variable(leaf) => return self.add(formula.node_of(*leaf), harm),
            Expression::Table(leaf, numbers) => {
                return self.add(formula.node_of(*leaf), harm.through(numbers.is_sorted().then_some(true)));
            }
            Expression::Sum(operands) | Expression::Max(operands) => (operands, [Some(true); 2]),
            Expression::Select(leaf, cases) => {
                self.add(formula.node_of(*leaf), Harm::BOTH);
                (cases, [Some(true); 2])
            }
            Expression::Faults(_, operands) => (operands, [None; 2]),
            Expression::Call(function, operands) => (
                operands,
                match function {
                    Function::Multiply => [sign_of(&operands[1], false), sign_of(&operands[0], false)],
                    Function::Divide => sign_of(&operands[1], true).map_or([None; 2], |is_positive| {
                        [Some(is_positive), sign_of(&operands[0], false).map(|is_positive| !is_positive)]
                    }),
                    Function::Round(_) | Function::Floor | Function::Ceil => [Some(true); 2],
                    // An irrational result is rounded, and so is sure to be monotone only between distant arguments.
                    Function::Sqrt | Function::Power if is_root(operands, &bounds) => [Some(true); 2],
                    _ => [None; 2],
                },
            ),
        };
        for (at, operand) in operands.iter().enumerate() {
            self.pass_through(circuit, formula, operand, harm.through(rises[at.min(1)]));
        }
    }
}
