//! The ways to hold a number that depends on variables, from the most explicit to the most general.

use std::rc::Rc;

use coomkit_model::{Function, MergeSort, Number};
use smallvec::SmallVec;

use super::linear::fits;
use super::{Bit, Builder, Linear, MAX_MAGNITUDE};
use crate::{Computation, Domain, Expression, Form, Interval, ValueSet, VariableId};

/// A formula over listed variables is evaluated into a table if that has at most so many rows.
const MAX_TABULATED: usize = 4_096;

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

    fn lookup(&mut self, source: VariableId, values: Rc<[i64]>) -> Option<VariableId> {
        let domain = Domain::Range(*values.iter().min()?, *values.iter().max()?);
        Some(self.define(domain, Computation::Lookup { source, values }))
    }

    /// `None` for an expression, and for a list of numbers too fine or too large for the solver's integers.
    pub(crate) fn linear(&mut self, shape: &Shape) -> Option<Linear> {
        match shape {
            Shape::Constant(number) => Some(Linear::constant(number.clone())),
            Shape::Mapped(variable, numbers) => {
                let numbers = self.reached(*variable, numbers);
                if numbers.iter().all(|number| *number == numbers[0]) {
                    return Some(Linear::constant(numbers[0].clone()));
                }
                let grain = numbers.iter().fold(Number::ZERO, |grain, number| grain.gcd(number));
                let values = numbers.iter().map(|number| fits(&number.divide(&grain)?)).collect::<Option<_>>()?;
                Some(Linear::scaled(self.lookup(*variable, values)?, grain))
            }
            Shape::Linear(form) => Some(form.clone()),
            Shape::Expression(_) => None,
        }
    }

    pub(crate) fn expression(&mut self, shape: &Shape) -> Rc<Expression> {
        Rc::new(match shape {
            Shape::Constant(number) => Expression::Constant(number.clone()),
            Shape::Mapped(variable, numbers) => {
                match self.lookup(*variable, (0..=self.bounds(*variable).1).collect()) {
                    Some(place) => Expression::Table(place, numbers.clone()),
                    None => Expression::Constant(Number::ZERO),
                }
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

    /// Evaluates a function of constant and mapped shapes into a table, if that is small. Gives the result, and
    /// where the function has none.
    pub(crate) fn tabulate(
        &mut self,
        operands: &[Shape],
        function: impl Fn(&[Number]) -> Option<Number>,
    ) -> Option<(Shape, Bit)> {
        self.tabulate_up_to(MAX_TABULATED, operands, function)
    }

    /// A function of a constant or mapped shape, on a variable of its own with a value for each result.
    pub(crate) fn project(&mut self, shape: &Shape, function: impl Fn(&Number) -> Number) -> Shape {
        match shape {
            Shape::Mapped(variable, numbers) => {
                let results: Vec<_> = self.reached(*variable, numbers).iter().map(function).collect();
                let (projection, distinct) = self.mapping([*variable][..].into(), &results);
                Shape::Mapped(projection, distinct.into())
            }
            Shape::Constant(number) => Shape::Constant(function(number)),
            Shape::Linear(_) | Shape::Expression(_) => unreachable!("only a listed shape is projected"),
        }
    }

    /// A variable with a value for each of the results of some sources' combinations, and those results.
    fn mapping<T: Clone + Ord>(&mut self, sources: SmallVec<[VariableId; 4]>, results: &[T]) -> (VariableId, Vec<T>) {
        let mut distinct = results.to_vec();
        distinct.merge_sort();
        distinct.dedup();
        let values = results.iter().map(|result| distinct.partition_point(|other| other < result) as u32).collect();
        (self.define(Domain::Listed(distinct.len() as u32), Computation::Mapping { sources, values }), distinct)
    }

    pub(crate) fn tabulate_up_to(
        &mut self,
        most_rows: usize,
        operands: &[Shape],
        function: impl Fn(&[Number]) -> Option<Number>,
    ) -> Option<(Shape, Bit)> {
        let mut sources: SmallVec<[VariableId; 4]> = SmallVec::new();
        for operand in operands {
            match operand {
                Shape::Mapped(variable, _) if !sources.contains(variable) => sources.push(*variable),
                Shape::Mapped(..) | Shape::Constant(_) => {}
                Shape::Linear(_) | Shape::Expression(_) => return None,
            }
        }
        let sizes: SmallVec<[usize; 4]> = sources.iter().map(|&source| self.bounds(source).1 as usize + 1).collect();
        let rows = sizes.iter().try_fold(1_usize, |rows, &size| rows.checked_mul(size))?;
        if sources.len() > 1 && rows > most_rows {
            return None;
        }
        let value_in = |row: usize, variable: &VariableId| {
            let at = sources.iter().position(|source| source == variable).unwrap_or(0);
            row / sizes[at + 1..].iter().product::<usize>() % sizes[at]
        };
        let mut results: Vec<Option<Number>> = (0..rows)
            .map(|row| {
                let arguments = operands.iter().map(|operand| match operand {
                    Shape::Mapped(variable, numbers) => numbers[value_in(row, variable)].clone(),
                    Shape::Constant(number) => number.clone(),
                    _ => Number::ZERO,
                });
                function(&arguments.collect::<SmallVec<[Number; 3]>>())
            })
            .collect();
        if results.iter().all(|result| *result == results[0]) {
            let result = results.swap_remove(0);
            return Some((Shape::Constant(result.clone().unwrap_or(Number::ZERO)), result.is_none().into()));
        }
        let (variable, results) =
            if let [only] = sources[..] { (only, results) } else { self.mapping(sources, &results) };
        let missing = ValueSet::of((0..).zip(&results).filter(|(_, result)| result.is_none()).map(|(value, _)| value));
        // A result that is missing borrows another one, which leaves the bounds and the grid as they are.
        let filler = results.iter().flatten().next().cloned().unwrap_or(Number::ZERO);
        let numbers = results.into_iter().map(|result| result.unwrap_or_else(|| filler.clone())).collect();
        Some((Shape::Mapped(variable, numbers), self.among(variable, &missing)))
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
