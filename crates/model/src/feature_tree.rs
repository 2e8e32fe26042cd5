//! The tree of a feature model, beside the typed model that it is read into.
//!
//! There each feature is a Boolean of the product, and each attribute that a user may set is a feature too. The tree
//! keeps what rules do not: the hierarchy, names for display, and all that pvSCL can ask about.

use std::rc::Rc;

use crate::{FeatureId, Span, id};

id!(pub ElementId);

#[derive(Clone, Debug, Default)]
pub struct FeatureTree {
    pub models: Vec<TreeModel>,
    /// Each before its children.
    pub elements: Vec<Element>,
}

/// One file's part of the tree.
#[derive(Clone, Debug)]
pub struct TreeModel {
    pub name: Rc<str>,
    pub id: Rc<str>,
    /// Such as `ps:fm`.
    pub kind: Rc<str>,
    pub root: ElementId,
    pub properties: Vec<Property>,
    /// Functions that every script of every model can call.
    pub library: Option<Code>,
}

#[derive(Clone, Debug)]
pub struct Element {
    /// Unique within its model.
    pub name: Rc<str>,
    pub id: Rc<str>,
    /// Such as `ps:feature`.
    pub kind: Rc<str>,
    pub label: Option<Rc<str>>,
    /// Plain text.
    pub description: Option<Rc<str>>,
    /// A place among the models.
    pub model: usize,
    pub parent: Option<ElementId>,
    pub groups: Vec<ChildGroup>,
    pub properties: Vec<Property>,
    /// The Boolean that says whether it is selected.
    pub selection: FeatureId,
}

/// Where their parent is selected, so are at least `min` and at most `max` of the members.
#[derive(Clone, Debug)]
pub struct ChildGroup {
    pub members: Vec<ElementId>,
    pub min: u32,
    pub max: u32,
}

/// An attribute of an element or a model.
#[derive(Clone, Debug)]
pub struct Property {
    pub name: Rc<str>,
    pub id: Rc<str>,
    /// Such as `ps:integer`, `ps:string[]` for a list, or `ps:float{}` for a set.
    pub kind: Rc<str>,
    /// Whether the descendants of its element have it too.
    pub is_inherited: bool,
    /// It exists where there are none, or one of them holds.
    pub restrictions: Vec<Code>,
    /// The feature that holds its value, where a user may set it. Then `values` is empty.
    pub field: Option<FeatureId>,
    /// Of those whose restrictions hold, a list or a set has all, and any other attribute the first.
    pub values: Vec<PropertyValue>,
}

#[derive(Clone, Debug)]
pub struct PropertyValue {
    pub restrictions: Vec<Code>,
    /// A constant of the attribute's type, or else a pvSCL expression.
    pub content: Code,
    pub is_calculated: bool,
}

/// A text in a file, without the escapes that it is written with there.
#[derive(Clone, Debug)]
pub struct Code {
    pub text: Rc<str>,
    pub span: Span,
}

/// A rule in pvSCL.
#[derive(Clone, Debug)]
pub struct Script {
    /// One of them must be true.
    pub alternatives: Vec<Code>,
    /// Whether none may be, as with the restrictions of a relation that is broken.
    pub is_negated: bool,
    pub owner: ScriptOwner,
    /// Whether the rule before it says all that it demands, so that only its messages are left.
    pub is_compiled: bool,
}

/// What `SELF` and `CONTEXT` depend on.
#[derive(Clone, Debug)]
pub enum ScriptOwner {
    /// The instance of a COOM structure that the rule is applied to.
    Instance,
    Constraint(ElementId),
    Restriction(ElementId),
    /// Of a relation of this type, such as `ps:requires`, to these targets.
    Relation(ElementId, Rc<str>, Rc<[ElementId]>),
}

impl crate::Model {
    /// The tree of a feature model. The lean edition reads none, and so drops the code that is reached through this.
    #[inline]
    pub fn feature_tree(&self) -> Option<&FeatureTree> {
        self.tree.as_deref().filter(|_| crate::edition::HAS_FEATURE_TREES)
    }
}

impl Element {
    pub fn children(&self) -> impl Iterator<Item = ElementId> {
        self.groups.iter().flat_map(|group| group.members.iter().copied())
    }
}

impl std::ops::Index<ElementId> for FeatureTree {
    type Output = Element;

    fn index(&self, id: ElementId) -> &Element {
        &self.elements[id.index()]
    }
}
