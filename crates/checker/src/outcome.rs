//! What a formula comes to, for one combination of slots and for all of them.

use std::ops::Deref;
use std::rc::Rc;

use coomkit_model::{MergeSort, Number, Value};

/// Ordered so that, of operands that lack a value, the least one wins.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Outcome {
    Fault,
    Absent,
    Open,
    Value(Value),
}

impl Outcome {
    pub fn value(&self) -> Option<&Value> {
        if let Self::Value(value) = self { Some(value) } else { None }
    }

    pub fn number(&self) -> Option<&Number> {
        if let Self::Value(Value::Number(number)) = self { Some(number) } else { None }
    }

    /// Rounds a number to a grid, which keeps the order of outcomes.
    #[must_use]
    pub fn on_grid(&self, digits: Option<u32>) -> Self {
        self.number().map_or_else(|| self.clone(), |number| number.on_grid(digits).into())
    }
}

impl From<Number> for Outcome {
    fn from(number: Number) -> Self {
        Self::Value(Value::Number(number))
    }
}

/// Distinct outcomes in ascending order. Each occurrence of a path ranges on its own, so the outcomes of an operation
/// follow from those of its operands, however many combinations of slots give each.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Outcomes {
    One(Outcome),
    /// None, or more than one.
    Other(Rc<[Outcome]>),
}

impl Outcomes {
    pub(crate) fn map(&self, operation: impl Fn(&Outcome) -> Outcome) -> Self {
        match self {
            Self::One(only) => Self::One(operation(only)),
            Self::Other(all) => all.iter().map(operation).collect(),
        }
    }

    pub(crate) fn combine(&self, other: &Self, operation: impl Fn(&Outcome, &Outcome) -> Outcome) -> Self {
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

/// Splits ascending outcomes into those that lack a value and those that have one.
pub(crate) fn split(outcomes: &[Outcome]) -> (&[Outcome], &[Outcome]) {
    outcomes.split_at(outcomes.iter().take_while(|outcome| outcome.value().is_none()).count())
}

impl FromIterator<Outcome> for Outcomes {
    fn from_iter<I: IntoIterator<Item = Outcome>>(outcomes: I) -> Self {
        let mut all: smallvec::SmallVec<[Outcome; 4]> = outcomes.into_iter().collect();
        all.merge_sort();
        all.dedup();
        if all.len() == 1 { Self::One(all.remove(0)) } else { Self::Other(all.into_iter().collect()) }
    }
}

impl Deref for Outcomes {
    type Target = [Outcome];

    fn deref(&self) -> &[Outcome] {
        match self {
            Self::One(only) => std::slice::from_ref(only),
            Self::Other(all) => all,
        }
    }
}
