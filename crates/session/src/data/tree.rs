//! The hierarchy of a feature model, for display.

use serde::Serialize;

/// A feature of a feature model.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields))]
pub struct TreeNode {
    /// Of the Boolean field that says whether the feature is selected.
    pub path: String,
    /// Its name for display.
    pub label: String,
    /// What the model says about it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
    /// The name of the feature model that declares it.
    pub model: String,
    /// The path of its parent.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parent: Option<String>,
    /// The group of its parent's children that it is in.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub group: Option<TreeGroup>,
    /// Its attributes, as they are declared.
    pub attributes: Vec<TreeAttribute>,
}

/// Where the parent is selected, so are at least `min` and at most `max` of the features in the group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct TreeGroup {
    /// Unique in the tree.
    pub id: u32,
    /// What its bounds amount to.
    pub kind: GroupKind,
    /// The fewest that are selected.
    pub min: u32,
    /// The most that are selected.
    pub max: u32,
}

/// How many features of a group are selected where their parent is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum GroupKind {
    /// All of them.
    Mandatory,
    /// Any number.
    Optional,
    /// Exactly one.
    Alternative,
    /// At least one.
    Or,
    /// A number between other bounds.
    Range,
}

/// An attribute of a feature in a feature model.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields))]
pub struct TreeAttribute {
    /// Its name in the model.
    pub name: String,
    /// Of its field, if a user may set it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub path: Option<String>,
    /// If it is the same in every configuration.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<String>,
}
