//! Computed ranges. The bounds of one follow from its operands alone: a restriction on it narrows the variables that
//! it is computed from, and stays a rule until their values entail it.

use std::rc::Rc;

use coomkit_ground::bounds::{self, Bounds, hull, unscaled};
use coomkit_ground::{Computation, Double, Expression, VariableId};
use smallvec::{SmallVec, smallvec};

use super::literal::{Literal, Mask};
use super::problem::Kind;
use super::state::{State, Wipeout};

/// As the [`Computation`] of the same name.
pub(super) enum Node {
    Lookup(VariableId, Rc<[i64]>),
    Count(Box<[Literal]>),
    Sum {
        terms: Box<[(i64, VariableId)]>,
        constant: i64,
        divisor: i64,
    },
    Product([VariableId; 2]),
    Max([VariableId; 2]),
    /// The first case where the literal fails, the second where it holds.
    Select(Literal, [VariableId; 2]),
    Formula(Rc<Expression>, Box<[VariableId]>),
}

impl Node {
    pub(super) fn for_each_operand(&self, visit: &mut dyn FnMut(VariableId)) {
        match self {
            Self::Lookup(source, _) => visit(*source),
            Self::Count(literals) => literals.iter().for_each(|literal| visit(literal.variable)),
            Self::Sum { terms, .. } => terms.iter().for_each(|term| visit(term.1)),
            Self::Product(operands) | Self::Max(operands) => operands.iter().copied().for_each(visit),
            Self::Select(condition, [a, b]) => [condition.variable, *a, *b].into_iter().for_each(visit),
            Self::Formula(_, leaves) => leaves.iter().copied().for_each(visit),
        }
    }
}

impl State {
    fn term(&self, (weight, variable): (i64, VariableId)) -> Bounds {
        bounds::scaled(self.bounds(variable), weight)
    }

    fn total(&self, terms: &[(i64, VariableId)], constant: i64) -> Bounds {
        terms.iter().map(|&term| self.term(term)).fold((constant, constant), bounds::plus)
    }

    pub(super) fn fixed(&self, range: VariableId) -> Option<i64> {
        let (low, high) = self.bounds(range);
        (low == high).then_some(low)
    }

    pub(super) fn evaluate(&mut self, target: VariableId, node: &Node) -> Result<(), Wipeout> {
        let known = self.bounds(target);
        if known.0 == known.1 {
            return Ok(());
        }
        let (low, high) = match node {
            Node::Lookup(source, values) => hull(self.values(*source).map(|value| values[value])),
            Node::Count(literals) => literals.iter().map(|literal| self.truth(literal)).fold((0, 0), |sum, truth| {
                (sum.0 + i64::from(truth == Some(true)), sum.1 + i64::from(truth != Some(false)))
            }),
            Node::Sum { terms, constant, divisor } => bounds::divided(self.total(terms, *constant), *divisor),
            Node::Product([a, b]) => bounds::times(self.bounds(*a), self.bounds(*b)),
            Node::Max([a, b]) => bounds::greater(self.bounds(*a), self.bounds(*b)),
            Node::Select(condition, cases) => {
                let cases = cases.map(|case| self.bounds(case));
                let either = bounds::either(cases[0], cases[1]);
                self.truth(condition).map_or(either, |truth| cases[usize::from(truth)])
            }
            Node::Formula(expression, leaves) if leaves.iter().all(|&leaf| self.fixed(leaf).is_some()) => {
                let value = Computation::clamp(&expression.evaluate(&|leaf| self.bounds(leaf).0), known);
                (value, value)
            }
            Node::Formula(expression, _) => {
                let interval = expression.interval::<Double>(&|leaf| self.bounds(leaf));
                let floor = |end: Double| end.0.floor() as i64;
                (interval.low.map_or(known.0, floor), interval.high.map_or(known.1, floor))
            }
        };
        self.confine(target, (low.clamp(known.0, known.1), high.clamp(known.0, known.1)))
    }

    /// Removes values with which a range cannot lie within bounds.
    pub(super) fn narrow(&mut self, range: VariableId, bounds: Bounds) -> Result<(), Wipeout> {
        let problem = self.problem.clone();
        if let Kind::Range = problem.kind(range) {
            return self.confine(range, bounds);
        }
        let mut pending: SmallVec<[(VariableId, Bounds); 8]> = smallvec![(range, bounds)];
        while let Some((range, (low, high))) = pending.pop().filter(|_| self.narrowings_left > 0) {
            let known = self.bounds(range);
            let (low, high) = (low.max(known.0), high.min(known.1));
            if low > high {
                return Err(Wipeout);
            } else if (low, high) == known {
                continue;
            }
            self.narrowings_left -= 1;
            match problem.kind(range) {
                Kind::Computed(Node::Lookup(source, values)) => {
                    let mut kept: Mask = smallvec![0; self.words(*source).len()];
                    for value in self.values(*source).filter(|&value| (low..=high).contains(&values[value])) {
                        kept[value / 64] |= 1 << (value % 64);
                    }
                    self.keep(*source, &|word| kept[word])?;
                }
                Kind::Computed(Node::Sum { terms, constant, divisor }) => {
                    let total = self.total(terms, *constant);
                    let (rise, fall) = (high * divisor + (divisor - 1) - total.0, total.1 - low * divisor);
                    for &(weight, variable) in terms {
                        let (least, greatest) = self.term((weight, variable));
                        if greatest - least > rise.min(fall) {
                            pending.push((variable, unscaled((greatest - fall, least + rise), weight)));
                        }
                    }
                }
                Kind::Computed(Node::Product([a, b])) => {
                    for (factor, other) in [(*a, *b), (*b, *a)] {
                        let factor = self.fixed(factor).filter(|&factor| factor != 0);
                        pending.extend(factor.map(|factor| (other, unscaled((low, high), factor))));
                    }
                }
                Kind::Computed(Node::Max(operands)) => pending.extend(operands.map(|at| (at, (i64::MIN, high)))),
                Kind::Computed(Node::Select(condition, cases)) => {
                    pending.extend(self.truth(condition).map(|truth| (cases[usize::from(truth)], (low, high))));
                }
                Kind::Range => self.confine(range, (low, high))?,
                _ => {}
            }
        }
        Ok(())
    }
}
