//! Instantiates a typed model into objects and table constraints.
//!
//! The result follows "Formalizing ASP-based Product Configuration" (Rühling, Schaub and Wanko): a tree of parts and
//! attributes, the value *undefined*, table constraints and group cardinalities. [`Ground`] holds the tree, and its
//! [`Network`] the variables and tables.
//!
//! This crate is private to coomkit. Depend on the crate `coomkit`, which is its stable face.

mod build;
mod clock;
mod ground;
mod guard;
mod instantiate;
mod interval;
mod listing;
mod network;
mod rule_table;
mod setting;

pub use clock::{Clock, count_down};
pub use ground::{
    Audit, Content, DefaultValue, Form, Ground, Group, GroupId, Horizon, Notice, Objective, Presentation, Process,
    Reading, Role, Slot, SlotId, TableReading, TextCases, Wait,
};
pub use guard::Guard;
pub use instantiate::{LEAST_LEEWAY, Limit, MAX_AUDITED_ROWS, MAX_DEPTH, MAX_OBJECTS, ground};
pub use interval::{Double, Interval, Real, integer as bounds};
pub use listing::{Listing, MAX_LISTED, Spelling, TooWide, list};
pub use network::{
    Atom, Cause, Computation, Constraint, Cumulative, Domain, Expression, Job, Network, Origin, Relation, RelationId,
    SetId, Task, ValueSet, Variable, VariableId,
};
pub use rule_table::{RuleTable, rule_tables};
pub use setting::{Extent, Setting, Window};
