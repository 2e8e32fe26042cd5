//! Exact arithmetic that neither a table nor the integer computations can hold.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use coomkit_model::{Function, MergeSort, Number};
use smallvec::SmallVec;

use super::VariableId;
use crate::{Interval, Real};

/// A total function of range variables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expression {
    Constant(Number),
    Variable(VariableId),
    /// The number at the place that a variable gives.
    Table(VariableId, Rc<[Number]>),
    Sum(Vec<Rc<Self>>),
    /// 0 where the function faults.
    Call(Function, Vec<Rc<Self>>),
    /// 1 where the function faults, else 0.
    Faults(Function, Vec<Rc<Self>>),
    Max(Vec<Rc<Self>>),
    /// The first operand where a variable is 0, the second where it is 1.
    Select(VariableId, Vec<Rc<Self>>),
}

/// A table's numbers are left out, since they are many, and fractions are slow to hash.
impl Hash for Expression {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::mem::discriminant(self).hash(state);
        match self {
            Self::Constant(number) => number.hash(state),
            Self::Variable(variable) | Self::Table(variable, _) | Self::Select(variable, _) => variable.hash(state),
            Self::Call(function, _) | Self::Faults(function, _) => function.hash(state),
            Self::Sum(_) | Self::Max(_) => {}
        }
        self.operands().hash(state);
    }
}

impl Expression {
    fn operands(&self) -> &[Rc<Self>] {
        match self {
            Self::Constant(_) | Self::Variable(_) | Self::Table(..) => &[],
            Self::Sum(operands)
            | Self::Call(_, operands)
            | Self::Faults(_, operands)
            | Self::Max(operands)
            | Self::Select(_, operands) => operands,
        }
    }

    /// Its nodes, a shared one once for each use.
    pub fn nodes(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(node.operands().iter().map(|operand| &**operand));
            Some(node)
        })
    }

    /// Ascending, without repeats.
    pub fn variables(&self) -> Vec<VariableId> {
        let mut variables: Vec<_> = self
            .nodes()
            .filter_map(|node| match node {
                Self::Variable(variable) | Self::Table(variable, _) | Self::Select(variable, _) => Some(*variable),
                _ => None,
            })
            .collect();
        variables.merge_sort();
        variables.dedup();
        variables
    }

    pub fn evaluate(&self, value_of: &dyn Fn(VariableId) -> i64) -> Number {
        let interval: Interval = self.interval(&|variable| (value_of(variable), value_of(variable)));
        interval.low.unwrap_or(Number::ZERO)
    }

    /// Holds every value that it has while each variable stays within its bounds. With exact numbers, a point
    /// if they all are points.
    pub fn interval<R: Real>(&self, bounds: &dyn Fn(VariableId) -> (i64, i64)) -> Interval<R> {
        let operands = || self.operands().iter().map(|operand| operand.interval(bounds));
        let zero = Interval::between(0, 0);
        match self {
            Self::Constant(number) => Interval::enclosing(number),
            Self::Variable(variable) => {
                let (low, high) = bounds(*variable);
                Interval::between(low, high)
            }
            Self::Table(variable, numbers) => {
                let (low, high) = bounds(*variable);
                numbers[low as usize..=high as usize]
                    .iter()
                    .map(Interval::enclosing)
                    .reduce(|a, b| a.hull(&b))
                    .unwrap_or(zero)
            }
            Self::Sum(_) => operands().fold(zero, |sum, term| sum.plus(&term)),
            Self::Call(function, _) => {
                let image = Interval::image(*function, &operands().collect::<SmallVec<[Interval<R>; 2]>>());
                match image.values {
                    Some(values) if image.may_fault => values.hull(&zero),
                    values => values.unwrap_or(zero),
                }
            }
            Self::Faults(function, _) => {
                let image = Interval::image(*function, &operands().collect::<SmallVec<[Interval<R>; 2]>>());
                Interval::between(image.values.is_none().into(), image.may_fault.into())
            }
            Self::Max(_) => operands().reduce(|a, b| a.greater(&b)).unwrap_or(zero),
            Self::Select(variable, cases) => {
                let (low, high) = bounds(*variable);
                let reached = cases[low as usize..=high as usize].iter().map(|case| case.interval(bounds));
                reached.reduce(|a, b| a.hull(&b)).unwrap_or(zero)
            }
        }
    }
}
