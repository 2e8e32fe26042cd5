//! Relations that are too large to list, each defining one variable from earlier ones.

use std::rc::Rc;

use coomkit_model::Number;
use smallvec::SmallVec;

use super::{Atom, Expression, Network, VariableId};

/// The first three define listed variables, the others ranges. No intermediate result leaves 62 bits.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Computation {
    /// 1 if all the atoms hold, else 0.
    All(Box<[Atom]>),
    /// A value for each combination of listed variables; the last one changes fastest.
    Mapping {
        sources: SmallVec<[VariableId; 4]>,
        values: Rc<[u32]>,
    },
    /// How many of some strictly ascending cuts are at most the value of a range.
    Bucket {
        source: VariableId,
        cuts: Rc<[i64]>,
    },
    /// An integer for each value of a listed variable.
    Lookup {
        source: VariableId,
        values: Rc<[i64]>,
    },
    /// How many of the atoms hold. In every solution, each implies the one before it.
    Count(Box<[Atom]>),
    /// A weighted sum of ranges plus a constant, divided by a positive divisor and rounded down.
    Sum {
        terms: Box<[(i64, VariableId)]>,
        constant: i64,
        divisor: i64,
    },
    Product(VariableId, VariableId),
    /// Rounded down, of a range without negative values by one of positive values.
    Quotient(VariableId, VariableId),
    Max(VariableId, VariableId),
    Select {
        condition: Atom,
        then: VariableId,
        otherwise: VariableId,
    },
    /// An expression over ranges, rounded down and clamped to the domain.
    Formula(Rc<Expression>),
}

impl Computation {
    pub fn for_each_operand(&self, mut visit: impl FnMut(VariableId)) {
        match self {
            Self::All(atoms) | Self::Count(atoms) => atoms.iter().for_each(|atom| visit(atom.variable)),
            Self::Mapping { sources, .. } => sources.iter().copied().for_each(visit),
            Self::Bucket { source, .. } | Self::Lookup { source, .. } => visit(*source),
            Self::Sum { terms, .. } => terms.iter().for_each(|&(_, variable)| visit(variable)),
            Self::Product(a, b) | Self::Quotient(a, b) | Self::Max(a, b) => [*a, *b].into_iter().for_each(visit),
            Self::Select { condition, then, otherwise } => {
                [condition.variable, *then, *otherwise].into_iter().for_each(visit);
            }
            Self::Formula(expression) => expression.variables().into_iter().for_each(visit),
        }
    }

    /// The value of `target`, which this defines.
    pub fn evaluate(&self, network: &Network, target: VariableId, value_of: &dyn Fn(VariableId) -> i64) -> i64 {
        let holds = |atom: &Atom| network.holds(*atom, value_of);
        match self {
            Self::All(atoms) => atoms.iter().all(holds).into(),
            Self::Mapping { sources, values } => {
                let place = |place, &source| place * (network.variable(source).bounds().1 + 1) + value_of(source);
                values[sources.iter().fold(0, place) as usize].into()
            }
            Self::Bucket { source, cuts } => {
                let value = value_of(*source);
                cuts.partition_point(|&cut| cut <= value) as i64
            }
            Self::Lookup { source, values } => values[value_of(*source) as usize],
            Self::Count(atoms) => atoms.iter().filter(|atom| holds(atom)).count() as i64,
            Self::Sum { terms, constant, divisor } => {
                terms.iter().fold(*constant, |sum, &(weight, term)| sum + weight * value_of(term)).div_euclid(*divisor)
            }
            Self::Product(a, b) => value_of(*a) * value_of(*b),
            Self::Quotient(a, b) => value_of(*a) / value_of(*b).max(1),
            Self::Max(a, b) => value_of(*a).max(value_of(*b)),
            Self::Select { condition, then, otherwise } => value_of(if holds(condition) { *then } else { *otherwise }),
            Self::Formula(expression) => Self::clamp(&expression.evaluate(value_of), network.variable(target).bounds()),
        }
    }

    /// For each value of a [`Self::Bucket`], the least and the greatest value of a source with these bounds.
    pub fn buckets(cuts: &[i64], (low, high): (i64, i64)) -> impl Iterator<Item = (i64, i64)> {
        std::iter::once(low).chain(cuts.iter().copied()).zip(cuts.iter().map(|cut| cut - 1).chain([high]))
    }

    /// The value of a [`Self::Formula`] whose expression gives `number`.
    pub fn clamp(number: &Number, (low, high): (i64, i64)) -> i64 {
        number.floor().to_i64().unwrap_or(if number.is_negative() { low } else { high }).clamp(low, high)
    }
}
