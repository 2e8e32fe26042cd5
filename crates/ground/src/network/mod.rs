//! Variables under table constraints: the part of the ground model that a solver sees.
//!
//! Every value is an integer. Constraints restrict; a [`Computation`] only defines an auxiliary variable as a total
//! function of earlier ones, so it never changes the number of solutions.

mod computation;
mod expression;
mod schedule;
mod value_set;

pub use computation::Computation;
use coomkit_model::{FeatureId, Model, RuleId, Span, id};
pub use expression::Expression;
pub use schedule::{Cumulative, Job, Task};
use smallvec::SmallVec;
pub use value_set::ValueSet;

use crate::SlotId;

id!(pub VariableId);
id!(pub RelationId);
id!(pub SetId);

impl VariableId {
    /// The first variable of every network, which has the one value 0.
    pub const UNIT: Self = Self(0);
}

impl SetId {
    pub const EMPTY: Self = Self(0);
    /// The wildcard.
    pub const ANY: Self = Self(1);
}

#[derive(Clone, Debug, Default)]
pub struct Network {
    pub variables: Vec<Variable>,
    pub constraints: Vec<Constraint>,
    pub relations: Vec<Relation>,
    pub sets: Vec<ValueSet>,
    pub cumulatives: Vec<Cumulative>,
    pub jobs: Vec<Job>,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub domain: Domain,
    /// Where this does not hold, the variable is undefined. It speaks of an earlier variable.
    pub presence: Atom,
    pub definition: Option<Computation>,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    /// At least one value, numbered from 0. *Undefined* is the next number.
    Listed(u32),
    /// The integers from the first to the second, never listed. *Undefined* reads as 0.
    Range(i64, i64),
}

/// The assumption that a variable has one of a set of values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Atom {
    pub variable: VariableId,
    pub values: SetId,
}

impl Atom {
    pub const TRUE: Self = Self { variable: VariableId::UNIT, values: SetId::ANY };
    pub const FALSE: Self = Self { variable: VariableId::UNIT, values: SetId::EMPTY };
}

#[derive(Clone, Debug)]
pub struct Constraint {
    pub scope: SmallVec<[VariableId; 4]>,
    pub relation: RelationId,
    pub origin: Origin,
}

/// Rows of value sets. A tuple is in the relation if some row matches it, or, for forbidden rows, if none does.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Relation {
    /// Allowed rows have listed variables in their scope only.
    pub allows: bool,
    /// At least 1.
    pub width: u32,
    pub cells: Vec<SetId>,
}

impl Relation {
    pub fn rows(&self) -> std::slice::ChunksExact<'_, SetId> {
        self.cells.chunks_exact(self.width as usize)
    }
}

/// What in the source a variable or a constraint comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Origin {
    pub cause: Cause,
    /// The instance that a rule is applied to, or the slot that a declaration is about.
    pub slot: SlotId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Cause {
    /// The shape of the tree: a slot needs its parent, and the slot before it.
    Tree,
    Range(FeatureId),
    Static(FeatureId),
    Rule(RuleId),
}

impl Cause {
    pub fn span(self, model: &Model) -> Span {
        match self {
            Self::Rule(rule) => model[rule].span,
            Self::Range(feature) | Self::Static(feature) => model[feature].span,
            Self::Tree => model.structures[0].span,
        }
    }
}

impl Variable {
    /// The least and the greatest value, *undefined* included.
    pub fn bounds(&self) -> (i64, i64) {
        let is_optional = self.presence != Atom::TRUE;
        match self.domain {
            Domain::Listed(size) => (0, i64::from(size) - i64::from(!is_optional)),
            Domain::Range(low, high) if is_optional => (low.min(0), high.max(0)),
            Domain::Range(low, high) => (low, high),
        }
    }
}

impl Network {
    pub fn variable(&self, id: VariableId) -> &Variable {
        &self.variables[id.index()]
    }

    pub fn set(&self, id: SetId) -> &ValueSet {
        &self.sets[id.index()]
    }

    pub fn relation(&self, id: RelationId) -> &Relation {
        &self.relations[id.index()]
    }

    pub fn holds(&self, atom: Atom, value_of: impl Fn(VariableId) -> i64) -> bool {
        self.set(atom.values).contains(value_of(atom.variable))
    }
}
