//! A configuration model, and its instantiations.

use std::collections::{BTreeMap, BTreeSet};

use coomkit_model::id;

use crate::Term;

id!(pub ObjectId);

impl ObjectId {
    pub const ROOT: Self = Self(0);
}

#[derive(Clone, Debug, PartialEq)]
pub struct Definition {
    /// The root first, and each object after its parent, which is a part or the root. Names are distinct.
    pub objects: Vec<Object>,
    pub tables: Vec<TableConstraint>,
    pub cardinalities: Vec<GroupCardinality>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Object {
    pub name: Term,
    /// The root's is the root.
    pub parent: ObjectId,
    /// The distinct values of an attribute; `None` for a part.
    pub domain: Option<Vec<Term>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct TableConstraint {
    pub name: Term,
    /// Never empty.
    pub scope: Vec<ObjectId>,
    /// Tuple after tuple: a place in the attribute's domain, 0 for a part that is included, or `None` for *undefined*.
    pub cells: Vec<Option<u32>>,
}

/// Where the reference object is included, the number of included parts of the group is one of the sizes.
#[derive(Clone, Debug, PartialEq)]
pub struct GroupCardinality {
    pub name: Term,
    pub reference: ObjectId,
    pub group: Vec<ObjectId>,
    pub sizes: BTreeSet<u32>,
}

/// Included objects, and the values of the attributes that are not undefined. It need not be well-formed.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Instantiation {
    pub included: BTreeSet<ObjectId>,
    pub values: BTreeMap<ObjectId, Term>,
}

impl TableConstraint {
    pub fn tuples(&self) -> std::slice::ChunksExact<'_, Option<u32>> {
        self.cells.chunks_exact(self.scope.len())
    }
}
