//! Operations on shapes. Each tries a table, then integer computations, and falls back on an expression.

use std::slice;

use coomkit_model::{Comparison, Function, MergeSort, Number};

use super::tabulation::{Edit, Operation};
use super::{Bit, Builder, Linear, Shape};
use crate::{Expression, Interval};

impl Builder {
    pub(crate) fn scale(&mut self, shape: &Shape, factor: &Number) -> Shape {
        match shape {
            _ if *factor == Number::ONE => shape.clone(),
            Shape::Constant(number) => Shape::Constant(number * factor),
            Shape::Mapped(variable, numbers) => {
                Shape::Mapped(*variable, self.edited(numbers, Edit::Scale(factor.clone())))
            }
            Shape::Linear(form) => form.times(factor).into(),
            Shape::Expression(_) => self.call(Function::Multiply, &[Shape::Constant(factor.clone()), shape.clone()]),
        }
    }

    pub(crate) fn negate(&mut self, shape: &Shape) -> Shape {
        self.scale(shape, &(-1).into())
    }

    pub(crate) fn sum(&mut self, mut terms: Vec<Shape>) -> Shape {
        if terms.len() == 1 {
            return terms.swap_remove(0);
        }
        // Terms that read one listed variable are added value by value, so that their bounds are not counted twice.
        let key = |shape: &Shape| if let Shape::Mapped(variable, _) = shape { Some(*variable) } else { None };
        terms.merge_sort_by_key(key);
        if terms.iter().find_map(key) == terms.last().and_then(key)
            && let Some((sum, _)) = self.operate(Operation::Sum, &terms)
        {
            return sum;
        }
        let (mut forms, mut others) = (Vec::new(), Vec::new());
        for same in terms.chunk_by(|a, b| key(a).is_some() && key(a) == key(b)) {
            let merged = if same.len() > 1 { self.operate(Operation::Sum, same).map(|(sum, _)| sum) } else { None };
            let term = merged.as_ref().unwrap_or(&same[0]);
            match self.linear(term) {
                Some(form) => forms.push(form),
                None => others.push(term.clone()),
            }
        }
        let linear = Linear::sum(forms).into();
        if others.is_empty() {
            return linear;
        }
        others.push(linear);
        self.compose(&others, Expression::Sum)
    }

    /// The first shape where the condition holds, the second elsewhere.
    pub(crate) fn select(&mut self, condition: Bit, then: &Shape, otherwise: &Shape) -> Shape {
        if condition == Bit::TRUE || condition == Bit::FALSE || then == otherwise {
            return if condition == Bit::FALSE { otherwise } else { then }.clone();
        }
        let flag = Shape::Mapped(self.flag(condition), [Number::ZERO, Number::ONE].into());
        if let Some((shape, _)) = self.operate(Operation::Select, &[flag, then.clone(), otherwise.clone()]) {
            return shape;
        }
        if let (Some(a), Some(b)) = (self.linear(then), self.linear(otherwise))
            && let Some(form) = self.linear_pick(Some(condition), &a, &b)
        {
            return form.into();
        }
        let indicator = self.count(&[condition]).terms[0].0;
        self.compose(&[otherwise.clone(), then.clone()], |cases| Expression::Select(indicator, cases))
    }

    /// The shape where `present` holds, and a constant elsewhere.
    pub(crate) fn or_else(&mut self, shape: &Shape, present: Bit, fallback: &Number) -> Shape {
        match shape {
            _ if present == Bit::TRUE => shape.clone(),
            Shape::Mapped(variable, numbers) if self.presence(*variable) == present => {
                let undefined = self.bounds(*variable).1 as usize;
                if numbers[undefined] == *fallback {
                    return shape.clone();
                }
                Shape::Mapped(*variable, self.edited(numbers, Edit::End(undefined, fallback.clone())))
            }
            Shape::Linear(form)
                if form.constant == *fallback && form.terms.iter().all(|&(id, _)| self.presence(id) == present) =>
            {
                shape.clone()
            }
            _ => self.select(present, shape, &Shape::Constant(fallback.clone())),
        }
    }

    /// The greatest of at least one shape, as a balanced tree.
    pub(crate) fn max(&mut self, shapes: &[Shape]) -> Shape {
        if shapes.len() == 1 {
            return shapes[0].clone();
        }
        let (left, right) = shapes.split_at(shapes.len() / 2);
        let pair = [self.max(left), self.max(right)];
        if let Some((shape, _)) = self.operate(Operation::Max, &pair) {
            return shape;
        }
        if let (Some(a), Some(b)) = (self.linear(&pair[0]), self.linear(&pair[1]))
            && let Some(form) = self.linear_pick(None, &a, &b)
        {
            return form.into();
        }
        self.compose(&pair, Expression::Max)
    }

    pub(crate) fn round(&mut self, shape: &Shape, digits: Option<u32>) -> Shape {
        let Some(digits) = digits else { return shape.clone() };
        match shape {
            Shape::Constant(number) => Shape::Constant(number.round(digits)),
            Shape::Mapped(_, numbers) if numbers.iter().all(Number::is_integer) => shape.clone(),
            _ => self.apply(Function::Round(digits), slice::from_ref(shape)).0,
        }
    }

    /// A function's result, and where it faults.
    pub(crate) fn apply(&mut self, function: Function, arguments: &[Shape]) -> (Shape, Bit) {
        if let Some(result) = self.operate(Operation::Apply(function), arguments) {
            return result;
        }
        let fault = self.fault(function, arguments);
        if fault == Bit::TRUE {
            return (Shape::ZERO, fault);
        }
        (self.apply_to_integers(function, arguments).unwrap_or_else(|| self.call(function, arguments)), fault)
    }

    fn call(&mut self, function: Function, arguments: &[Shape]) -> Shape {
        self.compose(arguments, |operands| Expression::Call(function, operands))
    }

    fn fault(&mut self, function: Function, arguments: &[Shape]) -> Bit {
        match function {
            Function::Multiply | Function::Round(_) | Function::Floor | Function::Ceil | Function::Abs => Bit::FALSE,
            Function::Divide | Function::Mod => self.test(Comparison::Equal, &arguments[1], &Shape::ZERO),
            Function::Sqrt => self.test(Comparison::Less, &arguments[0], &Shape::ZERO),
            _ => {
                let intervals: Vec<_> = arguments.iter().map(|argument| self.interval(argument)).collect();
                if !Interval::image(function, &intervals).may_fault {
                    return Bit::FALSE;
                }
                let faults = self.compose(arguments, |operands| Expression::Faults(function, operands));
                self.test(Comparison::Greater, &faults, &Shape::ZERO)
            }
        }
    }

    fn apply_to_integers(&mut self, function: Function, arguments: &[Shape]) -> Option<Shape> {
        let x = &arguments[0];
        match (function, &arguments[arguments.len() - 1]) {
            (Function::Multiply, y) => match (x, y) {
                (Shape::Constant(factor), other) | (other, Shape::Constant(factor)) => Some(self.scale(other, factor)),
                _ => {
                    let (a, b) = (self.linear(x)?, self.linear(y)?);
                    if a.terms.is_empty() || b.terms.is_empty() {
                        return self.apply_to_integers(function, &[a.into(), b.into()]);
                    }
                    self.linear_product(&a, &b).map(Shape::from)
                }
            },
            (Function::Divide, Shape::Constant(divisor)) => Some(self.scale(x, &Number::ONE.divide(divisor)?)),
            (Function::Mod, Shape::Constant(divisor)) => {
                let divisor = divisor.abs();
                let quotient = self.linear(x)?.over(&divisor);
                let is_negative = self.test(Comparison::Less, x, &Shape::ZERO);
                let towards_zero = [self.linear_floor(&quotient, is_negative)?, self.count(&[is_negative])];
                let taken = Linear::sum(towards_zero).times(&-&divisor);
                let (remainder, of_x) = (self.sum(vec![x.clone(), taken.into()]), self.interval(x));
                let Shape::Linear(form) = &remainder else { return Some(remainder) };
                let most = &divisor - &form.grain().gcd(&divisor);
                let least = if of_x.low >= Some(Number::ZERO) { Number::ZERO } else { -&most };
                Some(self.confined(form, (&least, &most)).map_or(remainder.clone(), Shape::from))
            }
            (Function::Power, Shape::Constant(exponent)) => {
                let exponent = exponent.to_i64().filter(|exponent| (1..=8).contains(exponent))?;
                (1..exponent)
                    .try_fold(x.clone(), |power, _| self.apply_to_integers(Function::Multiply, &[power, x.clone()]))
            }
            (Function::Abs, _) => {
                let negated = self.linear(x)?.times(&(-1).into());
                Some(self.max(&[x.clone(), negated.into()]))
            }
            (Function::Round(_) | Function::Floor | Function::Ceil, _) => self.rounding(function, x),
            _ => None,
        }
    }

    fn rounding(&mut self, function: Function, shape: &Shape) -> Option<Shape> {
        let digits = if let Function::Round(digits) = function { digits } else { 0 };
        let step = Number::power_of_ten(-(digits as i32));
        let whole = self.linear(shape).and_then(|form| {
            let form = form.over(&step);
            match function {
                _ if form.grain().is_integer() => Some(form),
                Function::Floor => self.linear_floor(&form, Bit::FALSE),
                Function::Ceil => Some(self.linear_floor(&form.times(&(-1).into()), Bit::FALSE)?.times(&(-1).into())),
                _ => {
                    let is_negative = self.test(Comparison::Less, shape, &Shape::ZERO);
                    self.linear_floor(&form.plus(&Number::ONE.divide(&2.into())?), is_negative)
                }
            }
        });
        let whole = whole.or_else(|| self.rounded_quotient(function, shape, &step)).or_else(|| {
            let steps = self.scale(shape, &Number::power_of_ten(digits as i32));
            let rounded = self.call(if digits > 0 { Function::Round(0) } else { function }, &[steps]);
            Some(Linear::scaled(self.captured(&rounded)?, Number::ONE))
        });
        Some(whole?.times(&step).into())
    }
}
