//! The typed product model that every reader produces: names resolved, types checked, shorthand expanded.

mod address;
mod configuration;
mod formula;
mod function;
mod id;
mod mistake;
mod names;
mod number;
mod product;
mod read;
mod rule;
mod script;
mod sort;
mod walk;

pub use address::{Address, AddressStep};
pub use configuration::{Configuration, Entry, Instance, InstanceId};
pub use coomkit_syntax::{Diagnostic, FileId, Severity, Source, Sources, Span, decode};
pub use formula::{Aggregate, Comparison, Condition, Formula, Index, Path, Position, Sign, Start, Step};
pub use function::{Fault, Function};
pub use mistake::Mistake;
pub use names::Names;
pub use number::Number;
pub use product::{
    Attribute, Cardinality, Dialect, Enumeration, EnumerationId, Feature, FeatureId, Model, NumberType, Structure,
    StructureId, Type, Value,
};
pub use read::{Input, ReadOptions, divergence, read, read_requests};
pub use rule::{Cell, Directive, Goal, Level, Row, Rule, RuleId, Statement, Table};
pub use script::{Request, Test, TestStep, TestVerb};
pub use sort::MergeSort;
