//! The ways to hold a number that depends on variables, from the most explicit to the most general.

use std::rc::Rc;

use coomkit_model::{Function, Number};

use super::linear::fits;
use super::tabulation::Multiples;
use super::{Builder, Linear, MAX_MAGNITUDE};
use crate::{Computation, Domain, Expression, Form, Interval, VariableId};

const MAX_EXPRESSION_NODES: usize = 30_000;

/// Options, Booleans and texts are numbers too: their indices.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Shape {
    Constant(Number),
    /// A number for each value of a listed variable. The list may go on past its last value.
    Mapped(VariableId, Rc<[Number]>),
    /// Has at least one variable.
    Linear(Linear),
    Expression(Rc<Expression>),
}

impl From<Linear> for Shape {
    fn from(form: Linear) -> Self {
        if form.terms.is_empty() { Self::Constant(form.constant) } else { Self::Linear(form) }
    }
}

impl Shape {
    pub(crate) const ZERO: Self = Self::Constant(Number::ZERO);
}

impl Builder {
    /// The numbers of a mapped shape that its variable can reach.
    pub(crate) fn reached<'n>(&self, variable: VariableId, numbers: &'n [Number]) -> &'n [Number] {
        &numbers[..=self.bounds(variable).1 as usize]
    }

    pub(crate) fn interval(&self, shape: &Shape) -> Interval {
        match shape {
            Shape::Constant(number) => Interval::point(number.clone()),
            Shape::Mapped(variable, numbers) => Interval::around(self.reached(*variable, numbers).iter()),
            Shape::Linear(form) => {
                form.terms.iter().fold(Interval::point(form.constant.clone()), |sum, (id, weight)| {
                    let (low, high) = self.bounds(*id);
                    sum.plus(&Interval::between(low, high).times(&Interval::point(weight.clone())))
                })
            }
            Shape::Expression(expression) => expression.interval(&|variable| self.bounds(variable)),
        }
    }

    /// `None` for an expression, and for a list of numbers too fine or too large for the solver's integers.
    pub(crate) fn linear(&mut self, shape: &Shape) -> Option<Linear> {
        match shape {
            Shape::Constant(number) => Some(Linear::constant(number.clone())),
            Shape::Mapped(variable, numbers) => {
                if self.reached(*variable, numbers).iter().all(|number| *number == numbers[0]) {
                    return Some(Linear::constant(numbers[0].clone()));
                }
                let Multiples { values, bounds: (low, high), grain } = self.multiples(*variable, numbers)?;
                let lookup = self.define(Domain::Range(low, high), Computation::Lookup { source: *variable, values });
                Some(Linear::scaled(lookup, grain))
            }
            Shape::Linear(form) => Some(form.clone()),
            Shape::Expression(_) => None,
        }
    }

    pub(crate) fn expression(&mut self, shape: &Shape) -> Rc<Expression> {
        Rc::new(match shape {
            Shape::Constant(number) => Expression::Constant(number.clone()),
            Shape::Mapped(variable, numbers) => {
                // As a number, its bounds follow the options that are left, in whichever order those are listed.
                if let Some(form) = self.linear(shape) {
                    return self.expression(&form.into());
                }
                let last = self.bounds(*variable).1;
                let place = Computation::Lookup { source: *variable, values: (0..=last).collect() };
                Expression::Table(self.define(Domain::Range(0, last), place), numbers.clone())
            }
            Shape::Linear(form) => {
                let terms = match self.primitive(form) {
                    Some(term) => vec![term],
                    None => form.terms.to_vec(),
                };
                let constant = |number| Rc::new(Expression::Constant(number));
                let terms = terms.into_iter().map(|(variable, weight)| {
                    let factors = vec![constant(weight), Rc::new(Expression::Variable(variable))];
                    Rc::new(Expression::Call(Function::Multiply, factors))
                });
                Expression::Sum(terms.chain([constant(form.constant.clone())]).collect())
            }
            Shape::Expression(expression) => return expression.clone(),
        })
    }

    /// The shape of an expression whose operands are these shapes.
    pub(super) fn compose(
        &mut self,
        operands: &[Shape],
        node: impl FnOnce(Vec<Rc<Expression>>) -> Expression,
    ) -> Shape {
        let expression = node(operands.iter().map(|operand| self.expression(operand)).collect());
        if expression.nodes().nth(MAX_EXPRESSION_NODES).is_some() {
            self.is_overgrown = true;
            return Shape::ZERO;
        }
        Shape::Expression(Rc::new(expression))
    }

    /// A variable for an expression, rounded down and clamped.
    pub(crate) fn clamped(&mut self, expression: Rc<Expression>, within: (i64, i64)) -> VariableId {
        let interval: Interval = expression.interval(&|variable| self.bounds(variable));
        let low = interval.low.map_or(within.0, |low| Computation::clamp(&low, within));
        let high = interval.high.map_or(within.1, |high| Computation::clamp(&high, within));
        self.define(Domain::Range(low, high), Computation::Formula(expression))
    }

    /// A variable for an expression whose values are whole, if they are known to be small enough.
    pub(super) fn captured(&mut self, shape: &Shape) -> Option<VariableId> {
        let interval = self.interval(shape);
        fits(&interval.low?.floor())?;
        fits(&interval.high?.ceil())?;
        let expression = self.expression(shape);
        Some(self.clamped(expression, (-MAX_MAGNITUDE, MAX_MAGNITUDE)))
    }

    /// How a solution gives the shape's value.
    pub(crate) fn form(&mut self, shape: &Shape) -> Form {
        let scaled = self.linear(shape).and_then(|form| {
            if form.terms.is_empty() {
                return Some(Form::Constant(form.constant));
            }
            let (step, offset) = (form.step(), form.constant.clone());
            let variable = self.whole(&form.plus(&-&offset).over(&step))?;
            Some(Form::Scaled { variable, step, offset })
        });
        scaled.unwrap_or_else(|| Form::Expression(self.expression(shape)))
    }
}
