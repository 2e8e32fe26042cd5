//! How a decision or a search has ended.

use serde::{Deserialize, Serialize};

use super::conflict::Conflict;
use super::decision::{Decision, Edit};
use super::scalar::Scalar;
use super::view::{Origin, Status};

/// Whether a decision was taken. If not, nothing has changed.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields))]
pub struct Outcome {
    /// Whether it was taken.
    pub ok: bool,
    /// Of a refusal: whether the decision is impossible, or a limit was reached.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub status: Option<Status>,
    /// The limit that was reached, if one was.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<String>,
    /// Why it is impossible. Missing if a limit was reached before that was worked out.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub conflict: Option<Conflict>,
    /// Up to five ways to make it possible: the fewest withdrawals first, then those of older decisions.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub repairs: Option<Vec<Repair>>,
}

/// A way to make a refused decision possible, by withdrawing others. In the field's words, a minimal correction set.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Repair {
    /// The paths of the decisions to withdraw, oldest first.
    pub retract: Vec<String>,
    /// The refused decision.
    pub decision: Decision,
    /// The withdrawn decisions, and the forced values that would be forced otherwise.
    #[serde(default)]
    pub changes: Vec<Change>,
}

impl Repair {
    /// The edits that accept this repair, where it was offered for some refused edits and not for a single decision.
    pub fn accepting(&self, refused: &[Edit]) -> Vec<Edit> {
        refused.iter().cloned().chain(self.retract.iter().map(Edit::unset)).collect()
    }
}

/// What a [`Repair`] does to one field.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields))]
pub struct Change {
    /// The field that changes.
    pub path: String,
    /// The value that it has now.
    pub from: Scalar,
    /// Missing where the field would have several values to choose from, or would be gone.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub to: Option<Scalar>,
}

/// How a listing of configurations ended.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields))]
pub struct Search {
    /// Whether there is a configuration.
    pub status: Status,
    /// The limit that ended it, if one did.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<String>,
    /// Whether every configuration was listed.
    pub exhausted: bool,
    /// The paths of the open values that the user has to give before there can be an answer.
    pub needs: Vec<String>,
}

/// A slot that exists, and holds a part or a value.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Assignment {
    /// The path of the slot.
    pub path: String,
    /// True for a part.
    pub value: Scalar,
    /// Where its value comes from.
    pub origin: Origin,
}

/// A line of a product's parts list.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields))]
#[non_exhaustive]
pub struct Item {
    /// The article number. It is `?` where its formula is a fault, or reads an open value.
    pub number: String,
    /// How many of it are needed. It is the text `?` for the same reasons.
    pub quantity: Scalar,
    /// The price of one, where the item has `at`. It is the text `?` where that formula has no value.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub price: Option<Scalar>,
    /// The parts that need it. The product itself has no path.
    pub paths: Vec<String>,
}
