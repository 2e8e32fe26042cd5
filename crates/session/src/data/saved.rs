//! Decisions in the form in which they are stored.

use serde::{Deserialize, Serialize};

use super::conflict::Conflict;
use super::decision::{Action, Decision};
use super::scalar::Scalar;

/// The user's own decisions, and nothing that follows from them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Saved {
    /// Always `coomkit-configuration`.
    pub format: String,
    /// The version of the format, which is 1.
    pub version: u32,
    /// Oldest first.
    pub decisions: Vec<Decision>,
}

/// A saved decision that the model does not allow.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields))]
pub struct Dropped {
    /// The slot that it was on.
    pub path: String,
    /// What it did to the slot.
    pub action: Action,
    /// What it set.
    pub value: Scalar,
    /// Why it was left out.
    pub reason: String,
    /// Where rules forbid it, given the older decisions.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub conflict: Option<Conflict>,
}
