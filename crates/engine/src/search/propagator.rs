//! Narrows the bounds of integers through the computed relations, giving the reason for each step.

use std::rc::Rc;

use coomkit_ground::{Computation, Double, Expression, VariableId};
use smallvec::{SmallVec, smallvec};

use super::integer::{Bound, Integer, Reason, View};
use super::{Conflict, Cumulative, Fact, Solver};

pub(crate) enum Propagator {
    /// `sum(weight * view) <= limit`, with positive weights. The first term is the one that the others define.
    Linear {
        terms: Box<[(i64, View)]>,
        limit: i64,
        /// Whether another row makes the sum at least `limit`.
        is_equation: bool,
    },
    Product {
        target: Integer,
        factors: [Integer; 2],
    },
    /// Rounded down, of a range without negative values by one of positive values.
    Quotient {
        target: Integer,
        operands: [Integer; 2],
    },
    Max {
        target: Integer,
        operands: [Integer; 2],
    },
    /// The case that `condition`, 0 or 1, gives.
    Select {
        target: Integer,
        condition: Integer,
        cases: [Integer; 2],
    },
    /// `leaves` are ascending.
    Formula {
        target: Integer,
        range: (i64, i64),
        expression: Rc<Expression>,
        leaves: Box<[(VariableId, Integer)]>,
    },
    Cumulative(Cumulative),
}

impl Propagator {
    /// What it defines, and then its operands.
    pub(super) fn integers(&self) -> SmallVec<[Integer; 4]> {
        match self {
            Self::Linear { terms, .. } => terms.iter().map(|(_, view)| view.integer()).collect(),
            Self::Product { target, factors: [a, b] }
            | Self::Quotient { target, operands: [a, b] }
            | Self::Max { target, operands: [a, b] } => {
                smallvec![*target, *a, *b]
            }
            Self::Cumulative(load) => load.watched().into_iter().map(View::integer).collect(),
            Self::Select { target, condition, cases: [a, b] } => smallvec![*target, *condition, *a, *b],
            Self::Formula { target, leaves, .. } => {
                [*target].into_iter().chain(leaves.iter().map(|leaf| leaf.1)).collect()
            }
        }
    }

    /// The views whose rise can make it narrow something.
    pub(super) fn watched(&self) -> Vec<View> {
        match self {
            Self::Linear { terms, .. } => terms.iter().map(|&(_, view)| view).collect(),
            Self::Cumulative(load) => load.watched(),
            _ => self.integers().into_iter().flat_map(|integer| [integer.view(true), integer.view(false)]).collect(),
        }
    }

    /// The bounds of a function's result, given those of its operands; exact on single values. Not for rows and loads.
    pub(super) fn image(&self, bounds: &dyn Fn(Integer) -> (i64, i64)) -> (i64, i64) {
        match self {
            Self::Linear { .. } | Self::Cumulative(_) => (i64::MIN, i64::MAX),
            Self::Quotient { operands, .. } => {
                let [(a, b), (c, d)] = operands.map(bounds);
                (a / d, b / c)
            }
            Self::Product { factors, .. } => {
                let [(a, b), (c, d)] = factors.map(bounds);
                let corners = [a * c, a * d, b * c, b * d];
                (corners.into_iter().fold(i64::MAX, i64::min), corners.into_iter().fold(i64::MIN, i64::max))
            }
            Self::Max { operands, .. } => {
                let [(a, b), (c, d)] = operands.map(bounds);
                (a.max(c), b.max(d))
            }
            Self::Select { condition, cases, .. } => {
                let (first, last) = bounds(*condition);
                let [(a, b), (c, d)] = [first, last].map(|case| bounds(cases[case as usize]));
                (a.min(c), b.max(d))
            }
            Self::Formula { range, expression, leaves, .. } => {
                let of_leaf = |leaf| bounds(leaves[leaves.partition_point(|at| at.0 < leaf)].1);
                if leaves.iter().map(|leaf| bounds(leaf.1)).all(|(low, high)| low == high) {
                    let value = Computation::clamp(&expression.evaluate(&|leaf| of_leaf(leaf).0), *range);
                    return (value, value);
                }
                let interval = expression.interval::<Double>(&of_leaf);
                let clamp = |end: Double| (end.0.floor() as i64).clamp(range.0, range.1);
                (interval.low.map_or(range.0, clamp), interval.high.map_or(range.1, clamp))
            }
        }
    }
}

impl Solver {
    pub(super) fn run(&mut self, id: u32) -> Result<(), Conflict> {
        let propagators = self.propagators.clone();
        match &propagators[id as usize] {
            Propagator::Linear { terms, limit, .. } => {
                let slack = terms.iter().fold(*limit, |slack, &(weight, view)| slack - weight * self.bounds.low(view));
                if slack < 0 {
                    let mut conflict = Conflict::new();
                    self.explain_inequality(terms, None, *limit, usize::MAX, &mut conflict);
                    return Err(conflict);
                }
                for &(weight, view) in terms {
                    let low = self.bounds.low(view);
                    if weight * (self.bounds.high(view) - low) > slack {
                        self.tighten(view.at_most(low + slack / weight), Reason::Linear(id))?;
                    }
                }
                Ok(())
            }
            product @ Propagator::Product { target, factors } => self.multiply(product, *target, *factors),
            Propagator::Quotient { target, operands } => {
                self.divide(target.view(true), operands.map(|at| at.view(true)))
            }
            Propagator::Cumulative(load) => self.propagate_timetable(load),
            Propagator::Max { target, operands } => self.maximum(target.view(true), operands.map(|at| at.view(true))),
            Propagator::Select { target, condition, cases } => self.select(*target, condition.view(true), *cases),
            formula @ Propagator::Formula { .. } => {
                self.enclose(formula)?;
                self.shave(formula)
            }
        }
    }

    /// The weakest bounds, as of before an entry, by which the terms other than `except` exceed `limit`.
    pub(super) fn explain_inequality(
        &self,
        terms: &[(i64, View)],
        except: Option<View>,
        limit: i64,
        before: usize,
        out: &mut Conflict,
    ) {
        let others = terms.iter().filter(|&&(_, view)| Some(view) != except);
        let lows: SmallVec<[_; 10]> =
            others.map(|&(weight, view)| (weight, view, self.bounds.low_before(view, before))).collect();
        let mut excess = lows.iter().map(|&(weight, _, low)| weight * low).sum::<i64>() - limit - 1;
        for (weight, view, mut low) in lows {
            for (_, entry) in self.bounds.history(view).skip_while(|&(at, _)| at >= before) {
                let cost = weight * (low - entry.old_value);
                if cost > excess {
                    break;
                }
                (excess, low) = (excess - cost, entry.old_value);
            }
            out.push(Fact::Bound(view.at_least(low)));
        }
    }

    pub(super) fn conclude(&mut self, bound: Bound, causes: &[Bound]) -> Result<(), Conflict> {
        if bound.value <= self.bounds.low(bound.view) {
            return Ok(());
        }
        let start = self.bounds.causes.len();
        self.bounds.causes.extend_from_slice(causes);
        self.tighten(bound, Reason::Listed(start as u32, self.bounds.causes.len() as u32))
    }

    pub(super) fn range(&self, integer: Integer) -> (i64, i64) {
        (self.bounds.low(integer.view(true)), self.bounds.high(integer.view(true)))
    }

    fn both_bounds(&self, integers: &[Integer]) -> SmallVec<[Bound; 8]> {
        integers.iter().flat_map(|integer| [true, false].map(|sign| self.bounds.current(integer.view(sign)))).collect()
    }

    /// Confines a function's result to its image, because of all bounds of its operands.
    fn enclose(&mut self, function: &Propagator) -> Result<(), Conflict> {
        let integers = function.integers();
        let (low, high) = function.image(&|integer| self.range(integer));
        let causes = self.both_bounds(&integers[1..]);
        self.conclude(Bound::at_least(integers[0], low), &causes)?;
        self.conclude(Bound::at_most(integers[0], high), &causes)
    }

    /// Cuts from each end of each operand the part whose image misses the result's bounds.
    fn shave(&mut self, function: &Propagator) -> Result<(), Conflict> {
        let integers = function.integers();
        let (least, greatest) = self.range(integers[0]);
        if function.image(&|integer| self.range(integer)) == (least, greatest) {
            return Ok(());
        }
        for view in integers[1..].iter().flat_map(|integer| [integer.view(true), integer.view(false)]) {
            let start = self.bounds.low(view);
            let misses = |end: i64| {
                let (a, b) = (view.signed(start), view.signed(end));
                let (low, high) =
                    function.image(&|at| if at == view.integer() { (a.min(b), a.max(b)) } else { self.range(at) });
                high < least || greatest < low
            };
            let (mut missed, mut met) = (start, self.bounds.high(view));
            if missed == met || !misses(missed) {
                continue;
            }
            while met - missed > 1 {
                let middle = missed + (met - missed) / 2;
                if misses(middle) { missed = middle } else { met = middle }
            }
            let mut causes = self.both_bounds(&integers);
            causes.retain(|cause| cause.view != -view);
            self.conclude(view.at_least(missed + 1), &causes)?;
        }
        Ok(())
    }

    fn multiply(&mut self, product: &Propagator, target: Integer, factors: [Integer; 2]) -> Result<(), Conflict> {
        let sign = |factor: Integer| [true, false].into_iter().find(|&sign| self.bounds.low(factor.view(sign)) >= 0);
        let [Some(first), Some(second)] = factors.map(sign) else { return self.enclose(product) };
        let (x, y, z) = (factors[0].view(first), factors[1].view(second), target.view(first == second));
        let bounds = &self.bounds;
        let (lows, highs) = ([x, y].map(|view| bounds.current(view)), [-x, -y].map(|view| bounds.current(view)));
        self.conclude(z.at_least(lows[0].value * lows[1].value), &lows)?;
        self.conclude(z.at_most(highs[0].value * highs[1].value), &[highs[0], highs[1], x.at_least(0), y.at_least(0)])?;
        for (x, y) in [(x, y), (y, x)] {
            let (least, greatest) = (self.bounds.low(z), self.bounds.high(z));
            let (low, high) = (self.bounds.low(y), self.bounds.high(y));
            if least > 0 && high > 0 {
                let needed = num_integer::Integer::div_ceil(&least, &high);
                self.conclude(
                    x.at_least(needed),
                    &[z.at_least((needed - 1) * high + 1), y.at_most(high), y.at_least(0)],
                )?;
            }
            if low > 0 {
                let allowed = greatest.div_euclid(low);
                self.conclude(x.at_most(allowed), &[z.at_most((allowed + 1) * low - 1), y.at_least(low)])?;
            }
        }
        Ok(())
    }

    /// `q * b <= a < (q + 1) * b`
    fn divide(&mut self, q: View, [a, b]: [View; 2]) -> Result<(), Conflict> {
        let [(a_low, a_high), (b_low, b_high)] = [a, b].map(|view| self.range(view.integer()));
        let (least, most) = (a_low / b_high, a_high / b_low);
        self.conclude(q.at_least(least), &[a.at_least(least * b_high), b.at_most(b_high)])?;
        self.conclude(q.at_most(most), &[a.at_most((most + 1) * b_low - 1), b.at_least(b_low)])?;
        let (q_low, q_high) = self.range(q.integer());
        self.conclude(a.at_least(q_low * b_low), &[q.at_least(q_low), b.at_least(b_low)])?;
        self.conclude(a.at_most((q_high + 1) * b_high - 1), &[q.at_most(q_high), b.at_most(b_high)])?;
        self.conclude(b.at_least(a_low / (q_high + 1) + 1), &[a.at_least(a_low), q.at_most(q_high)])?;
        if q_low > 0 {
            self.conclude(b.at_most(a_high / q_low), &[a.at_most(a_high), q.at_least(q_low)])?;
        }
        Ok(())
    }

    /// `to >= from`, given some more causes.
    fn pass_on(&mut self, from: View, to: View, given: Option<Bound>) -> Result<(), Conflict> {
        let low = self.bounds.current(from);
        self.conclude(to.at_least(low.value), &[low, given.unwrap_or(low)])
    }

    fn maximum(&mut self, z: View, [a, b]: [View; 2]) -> Result<(), Conflict> {
        let high = self.bounds.high(a).max(self.bounds.high(b));
        self.conclude(z.at_most(high), &[a.at_most(high), b.at_most(high)])?;
        for (x, y) in [(a, b), (b, a)] {
            self.pass_on(x, z, None)?;
            self.pass_on(-z, -x, None)?;
            let least = self.bounds.low(z);
            if self.bounds.high(y) < least {
                self.pass_on(z, x, Some(y.at_most(least - 1)))?;
            }
        }
        Ok(())
    }

    fn select(&mut self, target: Integer, condition: View, cases: [Integer; 2]) -> Result<(), Conflict> {
        for sign in [true, false] {
            let (z, [a, b]) = (target.view(sign), cases.map(|case| case.view(sign)));
            let low = self.bounds.low(a).min(self.bounds.low(b));
            self.conclude(z.at_least(low), &[a.at_least(low), b.at_least(low)])?;
            for (case, taken) in [(a, condition.at_most(0)), (b, condition.at_least(1))] {
                let low = self.bounds.low(case);
                if low > self.bounds.high(z) {
                    self.conclude(taken.negated(), &[case.at_least(low), z.at_most(low - 1)])?;
                } else if self.bounds.low(taken.view) >= taken.value {
                    self.pass_on(case, z, Some(taken))?;
                    self.pass_on(z, case, Some(taken))?;
                }
            }
        }
        Ok(())
    }
}
