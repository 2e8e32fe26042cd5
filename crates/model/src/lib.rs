//! The typed product model that every reader produces: names resolved, types checked, shorthand expanded.
//!
//! This crate is private to coomkit. Depend on the crate `coomkit`, which is its stable face.

mod address;
mod configuration;
mod edition;
mod feature_tree;
mod formula;
mod fraction;
mod function;
mod id;
mod mistake;
mod names;
mod number;
mod process;
mod product;
mod read;
mod rule;
mod script;
mod selection;
pub mod sheet;
mod sort;
mod walk;

pub use address::{Address, AddressStep};
pub use configuration::{Configuration, Entry, Instance, InstanceId};
pub use coomkit_syntax::{Diagnostic, FileId, Severity, SheetName, Source, Sources, Span, decode, interruption};
pub use edition::{HAS_EXTENSIONS, extension};
pub use feature_tree::{
    ChildGroup, Code, Element, ElementId, FeatureTree, Property, PropertyValue, Script, ScriptOwner, TreeModel,
};
pub use formula::{
    Aggregate, Comparison, Comprehension, Condition, Formula, Graph, Grid, Index, Path, Position, Sign, Start, Step,
    not,
};
pub use function::{Fault, Function};
pub use mistake::Mistake;
pub use names::Names;
pub use number::Number;
pub use process::{DEADLINE, Relation, TimeExtent, Times, Use, deadline};
pub use product::{
    Attribute, Cardinality, Dialect, Enumeration, EnumerationId, Feature, FeatureId, Model, NumberRole, NumberType,
    Structure, StructureId, Type, Value,
};
pub use read::{Input, ReadError, ReadOptions, divergence, read, read_requests, read_tests};
pub use rule::{Cell, Directive, Goal, Item, Level, Row, Rule, RuleId, Statement, Table};
pub use script::{Request, Test, TestStep, TestVerb};
pub use selection::{Label, MetaPath, Selection, Selector};
pub use sort::MergeSort;
