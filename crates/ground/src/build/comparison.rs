//! Comparisons of shapes, as truth values.

use std::cmp::Ordering;

use coomkit_model::{Comparison, Number};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Bit, Builder, Linear, MAX_MAGNITUDE, Shape};
use crate::{Computation, ValueSet, VariableId};

/// Two listed variables are compared pair by pair if there are at most so many pairs.
const MAX_PAIRS: usize = 250_000;

/// With more pairs than this, they are catalogues. An order between those is left to the numbers, whose direction a
/// solver can see, and an equality is one between their distinct values.
const CATALOGUE_PAIRS: usize = 4_096;

const EVERYTHING: (i64, i64) = (-2 * MAX_MAGNITUDE, 2 * MAX_MAGNITUDE);

impl Builder {
    pub(crate) fn test(&mut self, comparison: Comparison, left: &Shape, right: &Shape) -> Bit {
        self.compare(comparison, left, right).0
    }

    /// Where a comparison holds, and where it fails. Each is the other's negation, in the form that is best to forbid.
    pub(crate) fn compare(&mut self, comparison: Comparison, left: &Shape, right: &Shape) -> (Bit, Bit) {
        let accepts = |a: &Number, b: &Number| comparison.accepts(a.cmp(b));
        let holds = match (left, right) {
            (Shape::Constant(a), Shape::Constant(b)) => accepts(a, b).into(),
            (Shape::Mapped(x, xs), Shape::Constant(b)) => self.select_values(*x, |value| accepts(&xs[value], b)),
            (Shape::Constant(a), Shape::Mapped(y, ys)) => self.select_values(*y, |value| accepts(a, &ys[value])),
            (Shape::Mapped(x, xs), Shape::Mapped(y, ys)) if x == y => {
                self.select_values(*x, |value| accepts(&xs[value], &ys[value]))
            }
            (Shape::Mapped(x, xs), Shape::Mapped(y, ys)) if self.pairs(*x, *y) <= CATALOGUE_PAIRS => {
                return self.compare_pairs((*x, *y), |a, b| accepts(&xs[a], &ys[b]));
            }
            (Shape::Mapped(..), Shape::Mapped(..))
                if matches!(comparison, Comparison::Equal | Comparison::NotEqual) =>
            {
                match [left, right].map(|side| self.by_distinct_values(side)) {
                    [Shape::Mapped(x, xs), Shape::Mapped(y, ys)] if self.pairs(x, y) <= MAX_PAIRS => {
                        return self.compare_pairs((x, y), |a, b| accepts(&xs[a], &ys[b]));
                    }
                    _ => self.compare_numbers(comparison, left, right),
                }
            }
            _ if left == right => comparison.accepts(Ordering::Equal).into(),
            _ => self.compare_numbers(comparison, left, right),
        };
        (holds, !holds)
    }

    fn pairs(&self, x: VariableId, y: VariableId) -> usize {
        (self.bounds(x).1 as usize + 1).saturating_mul(self.bounds(y).1 as usize + 1)
    }

    /// A mapped shape on a variable with one value for each of its numbers, if that has far fewer values.
    fn by_distinct_values(&mut self, shape: &Shape) -> Shape {
        let Shape::Mapped(variable, numbers) = shape else { return shape.clone() };
        let numbers = self.reached(*variable, numbers);
        let distinct = numbers.iter().collect::<FxHashSet<_>>().len();
        if 2 * distinct <= numbers.len() { self.project(shape, Number::clone) } else { shape.clone() }
    }

    fn values_where(&self, variable: VariableId, accepts: impl Fn(usize) -> bool) -> ValueSet {
        ValueSet::of((0..=self.bounds(variable).1).filter(|&value| accepts(value as usize)))
    }

    fn select_values(&mut self, variable: VariableId, accepts: impl Fn(usize) -> bool) -> Bit {
        let values = self.values_where(variable, accepts);
        match *values.runs() {
            [(low, high)] if low == high => self.is(variable, low),
            _ => self.among(variable, &values),
        }
    }

    /// The relation as rows: one for each set of `y`'s values that some of `x`'s go with.
    fn compare_pairs(
        &mut self,
        (x, y): (VariableId, VariableId),
        accepts: impl Fn(usize, usize) -> bool,
    ) -> (Bit, Bit) {
        let mut rows: Vec<(Vec<i64>, ValueSet)> = Vec::new();
        let mut places = FxHashMap::default();
        for value in 0..=self.bounds(x).1 {
            let partners = self.values_where(y, |other| accepts(value as usize, other));
            let place = *places.entry(partners.clone()).or_insert(rows.len());
            if place == rows.len() {
                rows.push((Vec::new(), partners));
            }
            rows[place].0.push(value);
        }
        let (mut holds, mut fails) = (Vec::new(), Vec::new());
        for (values, partners) in rows {
            let (first, second) = (self.among(x, &ValueSet::of(values)), self.among(y, &partners));
            holds.push(self.and(first, second));
            fails.push(self.and(first, !second));
        }
        (self.any(holds), self.any(fails))
    }

    fn compare_numbers(&mut self, comparison: Comparison, left: &Shape, right: &Shape) -> Bit {
        // A ratio is compared without dividing. Where its divisor is 0 it is a fault, and any truth will do.
        if let (Some((dividend, divisor)), Shape::Constant(ratio)) = (Self::fraction(left), right)
            && self.interval(&divisor.clone().into()).low >= Some(Number::ZERO)
            && let Some(holds) = self.compare_with_zero(comparison, &Linear::sum([dividend, divisor.times(&-ratio)]))
        {
            return holds;
        }
        let order = match (self.linear(left), self.linear(right)) {
            (Some(a), Some(b)) => {
                let difference = Linear::sum([a, b.times(&(-1).into())]);
                if let Some(holds) = self.compare_with_zero(comparison, &difference) {
                    return holds;
                }
                None
            }
            (Some(form), None) => self.order(&form, right),
            (None, Some(form)) => self.order(&form, left).map(|(at_least, at_most)| (at_most, at_least)),
            (None, None) => None,
        };
        let (at_least, at_most) = order.unwrap_or_else(|| {
            let negated = self.negate(right);
            let difference = self.compose(&[left.clone(), negated], crate::Expression::Sum);
            let negated = self.negate(&difference);
            (self.is_not_negative(&difference), self.is_not_negative(&negated))
        });
        match comparison {
            Comparison::Equal => self.and(at_least, at_most),
            Comparison::NotEqual => !self.and(at_least, at_most),
            Comparison::Less => !at_least,
            Comparison::LessOrEqual => at_most,
            Comparison::Greater => !at_most,
            Comparison::GreaterOrEqual => at_least,
        }
    }

    fn is_not_negative(&mut self, shape: &Shape) -> Bit {
        let expression = self.expression(shape);
        let sign = self.clamped(expression, (-1, 0));
        self.is(sign, 0)
    }

    /// Where a form is at least, and at most, an expression. The expression is brought to the form's grid, so that
    /// its bounds narrow the form's variables.
    fn order(&mut self, form: &Linear, other: &Shape) -> Option<(Bit, Bit)> {
        let (variable, step) = self.primitive(form)?;
        let (low, high) = self.bounds(variable);
        if low.abs().max(high.abs()) >= MAX_MAGNITUDE / 4 {
            return None;
        }
        let shifted = self.sum(vec![other.clone(), Shape::Constant(-&form.constant)]);
        let steps = self.scale(&shifted, &Number::ONE.divide(&step)?);
        let negated = self.negate(&steps);
        let (steps, negated) = (self.expression(&steps), self.expression(&negated));
        let (floor, negated_ceiling) = (self.clamped(steps, (low - 1, high)), self.clamped(negated, (-high - 1, -low)));
        let term = |variable, weight: i64| Linear::scaled(variable, weight.into());
        let above = Linear::sum([term(variable, 1), term(negated_ceiling, 1)]);
        let below = Linear::sum([term(variable, -1), term(floor, 1)]);
        let above = self.compare_with_zero(Comparison::GreaterOrEqual, &above)?;
        let below = self.compare_with_zero(Comparison::GreaterOrEqual, &below)?;
        Some(if step.is_negative() { (below, above) } else { (above, below) })
    }

    fn compare_with_zero(&mut self, comparison: Comparison, form: &Linear) -> Option<Bit> {
        if form.terms.is_empty() {
            return Some(comparison.accepts(form.constant.cmp(&Number::ZERO)).into());
        }
        let (variable, step) = self.primitive(form)?;
        let threshold = (-&form.constant).divide(&step)?;
        let (floor, ceiling) =
            (Computation::clamp(&threshold, EVERYTHING), -Computation::clamp(&-&threshold, EVERYTHING));
        let accepts = |side: Ordering| comparison.accepts(if step.is_negative() { side.reverse() } else { side });
        let (least, greatest) = EVERYTHING;
        // Of the three sides of the threshold, a comparison accepts one, or all but one.
        let sides = [
            (Ordering::Less, ValueSet::range(least, ceiling - 1)),
            (Ordering::Equal, ValueSet::range(ceiling, floor)),
            (Ordering::Greater, ValueSet::range(floor + 1, greatest)),
        ];
        let accepts_one = sides.iter().filter(|(side, _)| accepts(*side)).count() == 1;
        let (_, values) = sides.iter().find(|(side, _)| accepts(*side) == accepts_one)?;
        let bit = self.among(variable, values);
        Some(if accepts_one { bit } else { !bit })
    }
}
