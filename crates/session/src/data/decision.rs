//! What a user decides, with paths and values as text.

use serde::{Deserialize, Serialize};

use super::scalar::Scalar;

/// What a decision does to its slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Action {
    /// The slot gets a value.
    Set,
    /// The slot is filled.
    Add,
    /// The slot stays empty.
    Exclude,
}

/// One choice of a user's, such as that `frame.color` is set to `Red`. A slot has at most one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Decision {
    /// The slot that it is on.
    pub path: String,
    /// What it does to the slot.
    pub action: Action,
    /// What was set; true for `add`, and false for `exclude`.
    pub value: Scalar,
}

/// One change to the decisions, among several that are applied as one step.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields))]
#[non_exhaustive]
pub struct Edit {
    /// The slot whose decision changes.
    pub path: String,
    /// What is done to it.
    pub action: EditAction,
    /// The value that is set. The other actions need none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub value: Option<Scalar>,
}

/// As [`Action`], or the withdrawal of a decision.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum EditAction {
    /// The slot gets a value.
    Set,
    /// The slot is filled.
    Add,
    /// The slot stays empty.
    Exclude,
    /// The decision on the slot is withdrawn, if there is one.
    Unset,
}

impl Edit {
    /// Gives a slot a value.
    pub fn set(path: impl Into<String>, value: impl Into<Scalar>) -> Self {
        Self { path: path.into(), action: EditAction::Set, value: Some(value.into()) }
    }

    /// Decides that a slot is filled.
    pub fn add(path: impl Into<String>) -> Self {
        Self { path: path.into(), action: EditAction::Add, value: None }
    }

    /// Decides that a slot stays empty.
    pub fn exclude(path: impl Into<String>) -> Self {
        Self { path: path.into(), action: EditAction::Exclude, value: None }
    }

    /// Withdraws the decision on a slot.
    pub fn unset(path: impl Into<String>) -> Self {
        Self { path: path.into(), action: EditAction::Unset, value: None }
    }
}

impl From<Decision> for Edit {
    fn from(Decision { path, action, value }: Decision) -> Self {
        match action {
            Action::Set => Self::set(path, value),
            Action::Add => Self::add(path),
            Action::Exclude => Self::exclude(path),
        }
    }
}
