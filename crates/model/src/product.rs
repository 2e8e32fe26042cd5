//! What a product is made of: structures, their features, and enumerations.

use std::ops::Index;
use std::rc::Rc;

use crate::{Address, FeatureTree, Number, Rule, RuleId, Sources, Span, Test, id};

id!(pub StructureId);
id!(pub EnumerationId);
id!(pub FeatureId);

impl StructureId {
    /// The structure of the root: the `product` block.
    pub const PRODUCT: Self = Self(0);
}

/// The two readings of COOM. They differ in paths with several slots and in absent values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    #[default]
    Standard,
    Suite,
}

#[derive(Clone, Debug, Default)]
pub struct Model {
    pub sources: Sources,
    pub dialect: Dialect,
    /// Never empty: the first is the product.
    pub structures: Vec<Structure>,
    pub enumerations: Vec<Enumeration>,
    pub features: Vec<Feature>,
    /// In source order, and then those that the declarations of resources stand for.
    pub rules: Vec<Rule>,
    pub tests: Vec<Test>,
    /// The table cells such as `5-9`, which look like ranges and are differences.
    pub subtractions: Vec<Span>,
    /// The tables in which the first matching row wins. Their rules depend on each other, so none can be deleted alone.
    pub first_tables: Vec<Span>,
    /// What was read from data files.
    pub extracts: Vec<crate::sheet::Extract>,
    /// Whether it uses any of coomkit's extensions of COOM.
    pub is_extended: bool,
    /// Of a feature model.
    pub tree: Option<Rc<FeatureTree>>,
}

#[derive(Clone, Debug)]
pub struct Structure {
    pub name: Rc<str>,
    pub features: Vec<FeatureId>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Feature {
    pub name: Rc<str>,
    pub owner: StructureId,
    /// Its place among the owner's features.
    pub position: u32,
    pub cardinality: Cardinality,
    pub kind: Type,
    /// Whether all its slots that exist, in all instances of the owner, hold one value. Never so for a part.
    pub is_static: bool,
    pub span: Span,
}

/// How many slots of a feature exist. They fill from index 0 without gaps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cardinality {
    pub min: u32,
    pub max: Option<u32>,
}

impl Cardinality {
    pub const ONE: Self = Self { min: 1, max: Some(1) };

    pub fn is_collection(self) -> bool {
        self.max.is_none_or(|max| max > 1)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Part(StructureId),
    /// An instance that exists anywhere in the product. The slots of one feature hold different ones, in any order.
    Reference(StructureId),
    Choice(EnumerationId),
    Boolean,
    Number(NumberType),
    Text,
}

impl Type {
    /// Whether a slot of it can exist and hold nothing.
    pub fn may_be_open(&self) -> bool {
        match self {
            Self::Number(number) => !number.is_ranged() && number.role != NumberRole::Time,
            Self::Text => true,
            Self::Part(_) | Self::Reference(_) | Self::Choice(_) | Self::Boolean => false,
        }
    }

    /// Of a part or a reference.
    pub fn structure(&self) -> Option<StructureId> {
        if let Self::Part(structure) | Self::Reference(structure) = self { Some(*structure) } else { None }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct NumberType {
    /// Digits after the point, or `None` for `num.*`, which has no grid.
    pub digits: Option<u32>,
    pub min: Option<Number>,
    pub max: Option<Number>,
    /// Of a number with a range: its values are the least one plus a multiple of this.
    pub step: Option<Number>,
    pub unit: Option<Rc<str>>,
    pub role: NumberRole,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum NumberRole {
    #[default]
    Plain,
    /// The start, end or duration of an activity. It always has a value; its greatest is the horizon, if one is stated.
    Time,
    Resource,
}

impl NumberType {
    /// Whether the declaration alone leaves finitely many values. Only such a number, or a time, always has a value.
    pub fn is_ranged(&self) -> bool {
        self.digits.is_some() && self.min.is_some() && self.max.is_some()
    }

    pub fn spans(&self, number: &Number) -> bool {
        let steps = self.step.as_ref().zip(self.min.as_ref()).and_then(|(step, min)| (number - min).divide(step));
        self.min.as_ref().is_none_or(|min| min <= number)
            && self.max.as_ref().is_none_or(|max| number <= max)
            && steps.is_none_or(|steps| steps.is_integer())
    }
}

#[derive(Clone, Debug)]
pub struct Enumeration {
    pub name: Rc<str>,
    pub options: Vec<Rc<str>>,
    pub option_spans: Vec<Span>,
    pub attributes: Vec<Attribute>,
    pub span: Span,
}

/// A column of constants, one for each option. Symbols are texts, and numbers lie on the grid of `kind`.
#[derive(Clone, Debug)]
pub struct Attribute {
    pub name: Rc<str>,
    /// Never a part.
    pub kind: Type,
    pub values: Vec<Value>,
    pub span: Span,
}

/// Values of one type are ordered: options as declared, false before true.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Value {
    Boolean(bool),
    /// An index into the options of the enumeration that the context gives.
    Option(u32),
    Number(Number),
    Text(Rc<str>),
    /// What a reference holds.
    Instance(Rc<Address>),
}

macro_rules! indexed_by {
    ($id:ty, $field:ident, $item:ty) => {
        impl Index<$id> for Model {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$field[id.index()]
            }
        }
    };
}

indexed_by!(StructureId, structures, Structure);
indexed_by!(EnumerationId, enumerations, Enumeration);
indexed_by!(FeatureId, features, Feature);
indexed_by!(RuleId, rules, Rule);
