//! The typed product model that every reader produces: names resolved, types checked, shorthand expanded.

mod address;
mod configuration;
mod formula;
mod function;
mod id;
mod number;
mod product;
mod rule;
mod script;

pub use address::{Address, AddressStep};
pub use configuration::{Configuration, Entry, Instance, InstanceId};
pub use coomkit_syntax::{Diagnostic, FileId, Severity, Source, Sources, Span};
pub use formula::{Aggregate, Comparison, Condition, Formula, Index, Path, Position, Sign, Start, Step};
pub use function::{Fault, Function};
pub use number::Number;
pub use product::{
    Attribute, Cardinality, Dialect, Enumeration, EnumerationId, Feature, FeatureId, Model, NumberType, Structure,
    StructureId, Type, Value,
};
pub use rule::{Cell, Directive, Goal, Level, Row, Rule, RuleId, Statement, Table};
pub use script::{Request, Test, TestStep, TestVerb};
