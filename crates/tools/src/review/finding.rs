//! The result of the model check.

use coomkit_session::data::{Conflict, Scalar, Status};
use serde::Serialize;

/// The result of the model check.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields))]
pub struct Review {
    /// Of the model without decisions.
    pub status: Status,
    /// The limit that ended the review. The findings until then are given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<String>,
    /// In source order.
    pub findings: Vec<Finding>,
    /// What was not looked into, and why.
    pub unchecked: Vec<String>,
}

/// What the model check has found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum FindingKind {
    /// The product has no valid configuration.
    ImpossibleModel,
    /// An option can never be chosen.
    DeadOption,
    /// A Boolean is true in every configuration.
    AlwaysTrue,
    /// A Boolean is false in every configuration.
    NeverTrue,
    /// An optional slot can never exist.
    DeadPart,
    /// An optional slot exists wherever its owner does.
    AlwaysPresent,
    /// The conditions of a rule never hold.
    DeadCondition,
    /// It follows from the other rules. All that are reported can be deleted together.
    RedundantRule,
    /// A row of a table changes nothing.
    RedundantRow,
    /// A default never applies.
    DeadDefault,
}

/// A likely mistake in a model.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields))]
pub struct Finding {
    /// What kind of mistake it is.
    pub kind: FindingKind,
    /// The name of the file.
    pub file: String,
    /// The line of the rule or declaration.
    pub line: u32,
    /// The column at which that starts.
    pub column: u32,
    /// One line for the modeller to read.
    pub message: String,
    /// The slots that it is about.
    pub paths: Vec<String>,
    /// The option that is dead.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<Scalar>,
    /// Why it is so; of several slots or instances, for the first.
    pub conflict: Conflict,
}
