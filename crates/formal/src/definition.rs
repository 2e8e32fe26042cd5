//! A configuration model, and its instantiations.

use std::collections::{BTreeMap, BTreeSet};

use coomkit_model::id;

use crate::Term;

id!(pub ObjectId);

impl ObjectId {
    pub const ROOT: Self = Self(0);
}

/// A formal model: a tree of parts and attributes under explicit constraints.
#[derive(Clone, Debug, PartialEq)]
pub struct Definition {
    /// The root first, and each object after its parent, which is a part or the root. Names are distinct.
    pub objects: Vec<Object>,
    /// Its table constraints.
    pub tables: Vec<TableConstraint>,
    /// Its group cardinalities.
    pub cardinalities: Vec<GroupCardinality>,
}

/// A part or an attribute.
#[derive(Clone, Debug, PartialEq)]
pub struct Object {
    /// Its name, which no other object has.
    pub name: Term,
    /// The root's is the root.
    pub parent: ObjectId,
    /// The distinct values of an attribute; `None` for a part.
    pub domain: Option<Vec<Term>>,
}

/// The combinations of values that some objects may have.
#[derive(Clone, Debug, PartialEq)]
pub struct TableConstraint {
    /// Its name.
    pub name: Term,
    /// Never empty.
    pub scope: Vec<ObjectId>,
    /// Tuple after tuple: a place in the attribute's domain, 0 for a part that is included, or `None` for *undefined*.
    pub cells: Vec<Option<u32>>,
}

/// Where the reference object is included, the number of included parts of the group is one of the sizes.
#[derive(Clone, Debug, PartialEq)]
pub struct GroupCardinality {
    /// Its name.
    pub name: Term,
    /// The object whose inclusion makes it apply.
    pub reference: ObjectId,
    /// The parts that are counted.
    pub group: Vec<ObjectId>,
    /// The numbers that are allowed.
    pub sizes: BTreeSet<u32>,
}

/// Included objects, and the values of the attributes that are not undefined. It need not be well-formed.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Instantiation {
    /// The objects that are included.
    pub included: BTreeSet<ObjectId>,
    /// The value of each attribute that has one.
    pub values: BTreeMap<ObjectId, Term>,
}

impl TableConstraint {
    pub fn tuples(&self) -> std::slice::ChunksExact<'_, Option<u32>> {
        self.cells.chunks_exact(self.scope.len())
    }
}
