//! What a formula comes to, for one combination of slots and for all of them.

use std::ops::Deref;
use std::rc::Rc;

use coomkit_model::{MergeSort, Number, Value};

/// The value of a formula, or why it has none: `1 / 0` is a fault, and a path into an absent part is absent.
///
/// Where several operands lack a value, the result is the one of them that comes first here.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Valuation {
    Fault,
    Absent,
    Open,
    Value(Value),
}

impl Valuation {
    pub fn value(&self) -> Option<&Value> {
        if let Self::Value(value) = self { Some(value) } else { None }
    }

    pub fn number(&self) -> Option<&Number> {
        if let Self::Value(Value::Number(number)) = self { Some(number) } else { None }
    }

    /// Rounds a number to a grid, which keeps the order of valuations.
    #[must_use]
    pub fn on_grid(&self, digits: Option<u32>) -> Self {
        self.number().map_or_else(|| self.clone(), |number| number.on_grid(digits).into())
    }
}

impl From<Number> for Valuation {
    fn from(number: Number) -> Self {
        Self::Value(Value::Number(number))
    }
}

/// Distinct valuations in ascending order. Each occurrence of a path ranges on its own, so the valuations of an operation
/// follow from those of its operands, however many combinations of slots give each.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Valuations {
    One(Valuation),
    /// None, or more than one.
    Other(Rc<[Valuation]>),
}

impl Valuations {
    pub(crate) fn map(&self, operation: impl Fn(&Valuation) -> Valuation) -> Self {
        match self {
            Self::One(only) => Self::One(operation(only)),
            Self::Other(all) => all.iter().map(operation).collect(),
        }
    }

    pub(crate) fn combine(&self, other: &Self, operation: impl Fn(&Valuation, &Valuation) -> Valuation) -> Self {
        if let (Self::One(left), Self::One(right)) = (self, other) {
            return Self::One(operation(left, right));
        }
        let mut distinct = rustc_hash::FxHashSet::default();
        for left in self.iter() {
            distinct.extend(other.iter().map(|right| operation(left, right)));
        }
        distinct.into_iter().collect()
    }
}

/// Splits ascending valuations into those that lack a value and those that have one.
pub(crate) fn split(valuations: &[Valuation]) -> (&[Valuation], &[Valuation]) {
    valuations.split_at(valuations.iter().take_while(|valuation| valuation.value().is_none()).count())
}

impl FromIterator<Valuation> for Valuations {
    fn from_iter<I: IntoIterator<Item = Valuation>>(valuations: I) -> Self {
        let mut all: smallvec::SmallVec<[Valuation; 4]> = valuations.into_iter().collect();
        all.merge_sort();
        all.dedup();
        if all.len() == 1 { Self::One(all.remove(0)) } else { Self::Other(all.into_iter().collect()) }
    }
}

impl Deref for Valuations {
    type Target = [Valuation];

    fn deref(&self) -> &[Valuation] {
        match self {
            Self::One(only) => std::slice::from_ref(only),
            Self::Other(all) => all,
        }
    }
}
