//! An exact, interactive product configurator for the COOM language.
//!
//! ```
//! use coomkit::{File, LoadOptions, Model};
//!
//! let text = "product { Size size; Bool stand }
//!             enumeration Size { Small Large }
//!             behavior { condition size = Large; require stand = True }";
//! let model = Model::load(&[File { name: "screen.coom", bytes: text.as_bytes() }], &LoadOptions::default())?;
//! let mut screen = model.configure();
//! assert!(screen.set("stand", false)?.ok);
//! assert_eq!(screen.field("size")?.available, ["Small".into()]);
//! # Ok::<(), coomkit::Error>(())
//! ```

mod configurator;
mod conversion;
mod counting;
mod decision;
mod error;
mod explain;
mod formal_model;
mod ground_tables;
mod history;
mod model;
mod outline;
mod outlook;
mod output;
mod reader;
mod review;
mod saving;
mod scalar;
mod schedule;
mod scripting;
mod solution;
mod solve;
mod space;
mod step;
mod testing;
mod tree_outline;
mod view;

pub use configurator::{Completion, Configurator, Outcome, Search};
pub use conversion::{Conversion, ConversionFormat};
pub use coomkit_engine::Statistics;
pub use coomkit_model::{Diagnostic, Severity};
pub use decision::{Action, Decision};
pub use error::{Error, ErrorKind};
pub use explain::{BlamedDecision, BlamedDeclaration, BlamedRule, Change, Conflict, Repair};
pub use formal_model::FormalModel;
pub use ground_tables::{GroundTable, GroundTables};
pub use model::{Dialect, File, LoadOptions, Model};
pub use num_bigint::BigUint;
pub use outline::{AttributeOutline, EnumerationOutline, FeatureOutline, Outline, StructureOutline};
pub use review::{Finding, FindingKind, Review};
pub use saving::{Dropped, Saved};
pub use scalar::Scalar;
pub use schedule::{ResourceLevel, ResourceProfile, Schedule, ScheduledActivity};
pub use scripting::{Evaluation, evaluate};
pub use solution::{Assignment, Solution};
pub use testing::{TestFailure, TestReport};
pub use tree_outline::{GroupKind, TreeAttribute, TreeGroup, TreeNode};
pub use view::{Changes, ExactBounds, Field, Kind, Message, MessageLevel, Origin, Presence, Role, Status, View};

/// Definitions and instantiations of the formal model, which a [`FormalModel`] solves.
pub mod formal {
    pub use coomkit_formal::facts::write;
    pub use coomkit_formal::{
        Defect, Definition, Draft, GroupCardinality, Instantiation, Object, ObjectId, ROOT, TableConstraint, Term,
        Violation,
    };
}
