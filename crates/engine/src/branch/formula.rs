//! A non-linear formula, prepared for being evaluated on intervals many times.
//!
//! Its constants are converted once, and each call of a costly function remembers its last arguments. The results are
//! those of [`Expression::interval`], and an exact evaluation decides where rounding leaves the floor in doubt.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use coomkit_ground::bounds::Bounds;
use coomkit_ground::{Computation, Double, Expression, Interval, VariableId};
use coomkit_model::Function;
use smallvec::SmallVec;

use super::circuit::Node;

/// Finite ends, each rounded outwards unless it is known to be exact.
type Ends = (f64, f64);

/// Whole numbers up to this size are exact in sums and products.
const EXACT: f64 = (1_u64 << 50) as f64;

/// An evaluation in exact fractions takes about so many times as long as one in floating point.
const EXACT_WORK: u64 = 50;

enum Term {
    Constant(Ends),
    Leaf(Node),
    Sum(Vec<Term>),
    /// A product, a quotient, or a rounding to a whole number.
    Call(Function, Vec<Term>),
    /// Any other part of the expression, with its leaves, and the bounds and the result of its last evaluation.
    Other(Rc<Expression>, Vec<Node>, RefCell<(SmallVec<[Bounds; 2]>, Option<Ends>)>),
}

/// An expression, rounded down and clamped to a range.
pub(super) struct Formula {
    pub(super) expression: Rc<Expression>,
    /// Ascending.
    pub(super) leaves: Box<[(VariableId, Node)]>,
    range: Bounds,
    term: Term,
    /// The work of one evaluation in floating point.
    work: u64,
    /// How many exact evaluations have not been counted as work yet.
    exact_evaluations: Cell<u64>,
}

fn ends_of(interval: Interval<Double>) -> Option<Ends> {
    Some((interval.low?.0, interval.high?.0))
}

/// Moves the ends of a result outwards, past the error of one operation, unless they and the operands are exact.
fn outwards((low, high): Ends, [a, b]: [Ends; 2]) -> Option<Ends> {
    if [low, high, a.0, a.1, b.0, b.1].iter().all(|end| end.abs() < EXACT && end.trunc() == *end) {
        return Some((low, high));
    }
    let (low, high) = (low - low.abs() * 1e-14 - 1e-300, high + high.abs() * 1e-14 + 1e-300);
    (-1e150 < low && high < 1e150).then_some((low, high))
}

impl Formula {
    pub(super) fn new(expression: Rc<Expression>, leaves: Box<[(VariableId, Node)]>, range: Bounds) -> Self {
        let work = 10 + 2 * expression.nodes().count() as u64;
        let mut formula = Self {
            expression: expression.clone(),
            leaves,
            range,
            term: Term::Sum(Vec::new()),
            work,
            exact_evaluations: Cell::new(0),
        };
        formula.term = formula.prepare(&expression);
        formula
    }

    /// The work of one evaluation, and of the exact ones since the last call.
    pub(super) fn take_work(&self) -> u64 {
        self.work * (1 + EXACT_WORK * self.exact_evaluations.take())
    }

    pub(super) fn node_of(&self, leaf: VariableId) -> Node {
        self.leaves[self.leaves.partition_point(|at| at.0 < leaf)].1
    }

    fn prepare(&self, expression: &Rc<Expression>) -> Term {
        let all = |operands: &[Rc<Expression>]| operands.iter().map(|operand| self.prepare(operand)).collect();
        let constant = || ends_of(expression.interval(&|_| (0, 0)));
        match &**expression {
            Expression::Constant(_) if constant().is_some() => Term::Constant(constant().unwrap_or_default()),
            Expression::Variable(leaf) => Term::Leaf(self.node_of(*leaf)),
            Expression::Sum(terms) => Term::Sum(all(terms)),
            Expression::Call(
                function @ (Function::Multiply
                | Function::Divide
                | Function::Round(0)
                | Function::Floor
                | Function::Ceil),
                operands,
            ) => Term::Call(*function, all(operands)),
            _ => {
                let leaves = expression.variables().into_iter().map(|leaf| self.node_of(leaf)).collect();
                Term::Other(expression.clone(), leaves, RefCell::default())
            }
        }
    }

    /// `None` where an end may be infinite, or a divisor zero.
    fn ends(&self, term: &Term, bounds: &dyn Fn(Node) -> Bounds) -> Option<Ends> {
        match term {
            Term::Constant(ends) => Some(*ends),
            Term::Leaf(node) => {
                let (low, high) = bounds(*node);
                outwards((low as f64, high as f64), [(0.0, 0.0); 2])
            }
            Term::Sum(terms) => terms.iter().try_fold((0.0, 0.0), |sum, term| {
                let ends = self.ends(term, bounds)?;
                outwards((sum.0 + ends.0, sum.1 + ends.1), [sum, ends])
            }),
            Term::Call(function, operands) => {
                let (a, b) = self.ends(&operands[0], bounds)?;
                let rounded = |round: fn(f64) -> f64| outwards((round(a), round(b)), [(0.0, 0.0); 2]);
                let (c, d) = match function {
                    Function::Floor => return rounded(f64::floor),
                    Function::Ceil => return rounded(f64::ceil),
                    Function::Round(_) => return rounded(f64::round),
                    _ => self.ends(&operands[1], bounds)?,
                };
                let [p, q, r, s] = match function {
                    Function::Multiply => [a * c, a * d, b * c, b * d],
                    _ if c <= 0.0 && 0.0 <= d => return None,
                    _ => [a / c, a / d, b / c, b / d],
                };
                outwards((p.min(q).min(r).min(s), p.max(q).max(r).max(s)), [(a, b), (c, d)])
            }
            Term::Other(expression, leaves, last) => {
                let (now, mut last) = (leaves.iter().map(|&leaf| bounds(leaf)).collect(), last.borrow_mut());
                if last.0 != now || last.1.is_none() {
                    *last = (now, ends_of(expression.interval(&|leaf| bounds(self.node_of(leaf)))));
                }
                last.1
            }
        }
    }

    /// Holds all results while the leaves stay within their bounds. On single values it is exact.
    pub(super) fn image(&self, bounds: &dyn Fn(Node) -> Bounds) -> Bounds {
        let (low, high) = self.ends(&self.term, bounds).unwrap_or_else(|| {
            let interval = self.expression.interval::<Double>(&|leaf| bounds(self.node_of(leaf)));
            (interval.low.map_or(f64::MIN, |low| low.0), interval.high.map_or(f64::MAX, |high| high.0))
        });
        let [low, high] = [low, high].map(|end| (end.floor() as i64).clamp(self.range.0, self.range.1));
        if low == high || self.leaves.iter().map(|leaf| bounds(leaf.1)).any(|(low, high)| low < high) {
            return (low, high);
        }
        self.exact_evaluations.update(|count| count + 1);
        let value = Computation::clamp(&self.expression.evaluate(&|leaf| bounds(self.node_of(leaf)).0), self.range);
        (value, value)
    }
}
