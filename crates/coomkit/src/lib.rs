//! An exact, interactive product configurator for the COOM language.
//!
//! A company describes its product once, as a [`Model`]. Each buyer gets a [`Configurator`], which takes their
//! decisions one at a time. It offers only the choices that can still be completed, and says why the others cannot.
//!
//! # Load a model, and decide
//!
//! A *slot* is one place in the product, named by a path such as `size` or `shelves[1].width`. A [`Field`] says what
//! is still possible for a slot, given all decisions so far.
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
//!
//! [`Configurator::view`] gives all fields at once, which is what a screen draws.
//!
//! # A refusal is an answer
//!
//! A decision that cannot be completed is no [`Error`]. It changes nothing, and its [`Outcome`] has a [`Conflict`],
//! which says why, and [`Repair`]s, which say what to withdraw. Errors are for a bad file, path or value.
//!
//! ```
//! # use coomkit::{File, LoadOptions, Model};
//! # let text = "product { Size size; Bool stand } enumeration Size { Small Large }
//! #             behavior { condition size = Large; require stand = True }";
//! # let model = Model::load(&[File { name: "screen.coom", bytes: text.as_bytes() }], &LoadOptions::default())?;
//! let mut screen = model.configure();
//! screen.set("stand", false)?;
//!
//! let refusal = screen.set("size", "Large")?;
//! assert_eq!(refusal.conflict.unwrap().decisions[0].path, "stand");
//! assert!(screen.apply_repair(&refusal.repairs.unwrap()[0])?.ok);
//! assert_eq!(screen.field("stand")?.value, Some(true.into()));
//! # Ok::<(), coomkit::Error>(())
//! ```
//!
//! # Finish, bill and save
//!
//! [`Configurator::apply`] takes several decisions as one step. [`Configurator::complete`] fills in the rest, and
//! [`Configurator::bill`] lists the product. [`Configurator::save`] gives data that every later release opens.
//!
//! ```
//! use coomkit::{Edit, File, Layout, LoadOptions, Model};
//!
//! let text = "product { 1..3 Board boards; num price }
//!             enumeration Board { attribute num price; Pine = (20); Oak = (45) }
//!             behavior { imply price = sum(boards.price) }";
//! let model = Model::load(&[File { name: "shelf.model", bytes: text.as_bytes() }], &LoadOptions::default())?;
//! let mut shelf = model.configure();
//! assert!(shelf.apply(&[Edit::set("boards[0]", "Oak"), Edit::set("boards[1]", "Oak"), Edit::exclude("boards[2]")])?.ok);
//!
//! let mut layout = Layout::default();
//! layout.price = Some("price".into());
//! let bill = shelf.bill(&layout, None)?;
//! assert_eq!((bill.lines[0].quantity, bill.price.unwrap().value), (2, Some(90.into())));
//!
//! let mut later = model.configure();
//! assert_eq!(later.restore(&shelf.save())?, []);
//! # Ok::<(), coomkit::Error>(())
//! ```
//!
//! # Limits and threads
//!
//! Configuration is NP-hard, so give a server's calls a [time limit](Configurator::set_time_limit). A limit that is
//! reached gives [`Status::Unknown`], and never a wrong answer. The configurators of one model share its solvers, so
//! none of them can be sent to another thread: load the model once in each thread.
//!
//! # Cargo features
//!
//! | Feature | On by default | What it adds |
//! |---|---|---|
//! | `extensions` | yes | What coomkit adds to COOM: references, processes, `alldifferent` and pvSCL |
//! | `formats` | yes | Reading ASP facts, feature models and Excel workbooks. Without it, a model is COOM text with CSV files. |
//! | `handover` | yes | A second search for hard problems that have no arithmetic |
//! | `typescript` | no | `ts_rs::TS` for the data types |

#![deny(missing_docs)]

mod configurator;
mod formal_model;
mod model;
mod solution;

pub use configurator::Configurator;
pub use coomkit_engine::Statistics;
pub use coomkit_formats::{Conversion, ConversionFormat};
pub use coomkit_model::{Diagnostic, Severity};
pub use coomkit_scripting::{Evaluation, evaluate};
pub use coomkit_session::data::*;
pub use coomkit_session::model::DataFile;
pub use coomkit_shop::{Bill, BillFigure, BillLine, Heading, Layout, Suggestions};
pub use coomkit_tools::{
    Finding, FindingKind, GroundTable, GroundTables, Review, TestFailure, TestReport, Trap, TrapKind, TrapReport,
};
pub use formal_model::FormalModel;
pub use model::Model;
pub use num_bigint::BigUint;
pub use solution::{Completion, Solution};

/// Definitions and instantiations of the formal model, which a [`FormalModel`] solves.
pub mod formal {
    pub use coomkit_formal::facts::write;
    pub use coomkit_formal::{
        Defect, Definition, Draft, GroupCardinality, Instantiation, Object, ObjectId, ROOT, TableConstraint, Term,
        Violation,
    };
}
