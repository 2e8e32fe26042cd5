//! A rounded quotient of two linear forms, as a computation on integers. Durations are mostly written so.

use coomkit_model::{Function, Number};

use super::{Builder, Linear, Shape};
use crate::{Computation, Domain, Expression};

/// The form that an expression spells, if it is linear in its variables.
fn as_linear(expression: &Expression) -> Option<Linear> {
    match expression {
        Expression::Constant(number) => Some(Linear::constant(number.clone())),
        Expression::Variable(variable) => Some(Linear::scaled(*variable, Number::ONE)),
        Expression::Sum(terms) => terms.iter().map(|term| as_linear(term)).collect::<Option<Vec<_>>>().map(Linear::sum),
        Expression::Call(Function::Multiply, factors) => {
            let Expression::Constant(factor) = &*factors[0] else { return None };
            Some(as_linear(&factors[1])?.times(factor))
        }
        _ => None,
    }
}

impl Builder {
    /// The dividend and the divisor of a shape that is a quotient of linear forms, or a multiple of one.
    pub(super) fn fraction(shape: &Shape) -> Option<(Linear, Linear)> {
        let Shape::Expression(expression) = shape else { return None };
        let (mut expression, mut factor) = (expression, Number::ONE);
        while let Expression::Call(Function::Multiply, factors) = &**expression {
            let Expression::Constant(own) = &*factors[0] else { return None };
            (expression, factor) = (&factors[1], &factor * own);
        }
        let Expression::Call(Function::Divide, operands) = &**expression else { return None };
        Some((as_linear(&operands[0])?.times(&factor), as_linear(&operands[1])?))
    }

    /// In whole steps, if the shape is a quotient of forms that are never negative. Where the divisor is 0, the
    /// formula is a fault, and any value will do.
    pub(super) fn rounded_quotient(&mut self, function: Function, shape: &Shape, step: &Number) -> Option<Linear> {
        let (dividend, divisor) = Self::fraction(shape)?;
        let dividend = dividend.over(step);
        let grain = Some(dividend.grain().gcd(&divisor.grain())).filter(|grain| !grain.is_zero())?;
        let (dividend, divisor) = (dividend.over(&grain), divisor.over(&grain));
        if [&dividend, &divisor].iter().any(|&form| self.interval(&form.clone().into()).low < Some(Number::ZERO)) {
            return None;
        }
        let is_positive = self.interval(&divisor.clone().into()).low > Some(Number::ZERO);
        let divisor =
            if is_positive { divisor } else { self.linear_pick(None, &divisor, &Linear::constant(Number::ONE))? };
        let (dividend, divisor) = match function {
            Function::Floor => (dividend, divisor),
            Function::Ceil => (Linear::sum([dividend, divisor.clone()]).plus(&(-1).into()), divisor),
            _ => (Linear::sum([dividend.times(&2.into()), divisor.clone()]), divisor.times(&2.into())),
        };
        let (a, b) = (self.whole(&dividend)?, self.whole(&divisor)?);
        let ((a_low, a_high), (b_low, b_high)) = (self.bounds(a), self.bounds(b));
        (a_high + 1).checked_mul(b_high).filter(|&size| size < 1 << 61 && a_low >= 0 && b_low > 0)?;
        let variable = self.define(Domain::Range(a_low / b_high, a_high / b_low), Computation::Quotient(a, b));
        Some(Linear::scaled(variable, Number::ONE))
    }
}
