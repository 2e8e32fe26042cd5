//! The plain data that crosses the API, and the errors.

mod conflict;
mod decision;
mod error;
mod file;
mod outcome;
mod outline;
mod saved;
mod scalar;
mod schedule;
mod tree;
mod view;

pub use conflict::{BlamedDecision, BlamedDeclaration, BlamedRule, Conflict};
pub use decision::{Action, Decision, Edit, EditAction};
pub use error::{Error, ErrorKind};
pub use file::{Dialect, File, LoadOptions};
pub use outcome::{Assignment, Change, Item, Outcome, Repair, Search};
pub use outline::{AttributeOutline, EnumerationOutline, FeatureOutline, Outline, StructureOutline};
pub use saved::{Dropped, Saved};
pub use scalar::Scalar;
pub use schedule::{ResourceLevel, ResourceProfile, Schedule, ScheduledActivity};
pub use tree::{GroupKind, TreeAttribute, TreeGroup, TreeNode};
pub use view::{Changes, ExactBounds, Field, Kind, Message, MessageLevel, Origin, Presence, Role, Status, View};
