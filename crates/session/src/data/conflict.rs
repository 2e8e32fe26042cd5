//! An explanation, as data.

use serde::Serialize;

use super::decision::Action;
use super::scalar::Scalar;

/// Why something is impossible: some rules, decisions and declarations that together rule it out. Without any one of them
/// the rest would not, as far as that could be shown in the time. In the field's words, it is a minimal unsatisfiable subset.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Conflict {
    /// In source order.
    pub rules: Vec<BlamedRule>,
    /// Oldest first. The decision that was refused, or asked about, is not among them.
    pub decisions: Vec<BlamedDecision>,
    /// Ranges, cardinalities and `static` marks.
    pub declarations: Vec<BlamedDeclaration>,
    /// Where `acyclic` or `tree` is to blame: the parts round a cycle that would be closed, the first at both ends.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub cycle: Option<Vec<String>>,
}

/// A rule in a [`Conflict`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct BlamedRule {
    /// The name of its file.
    pub file: String,
    /// Where the statement's keyword stands.
    pub line: u32,
    /// The column of that keyword.
    pub column: u32,
    /// The statement as it is written; of a table, its header.
    pub text: String,
    /// The rule's `explanation`, or else a sentence made from the rule.
    pub explanation: String,
    /// The paths of the parts that it is applied to here. Empty for a rule of the product.
    pub instances: Vec<String>,
}

/// A decision in a [`Conflict`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields))]
pub struct BlamedDecision {
    /// The slot that it is on.
    pub path: String,
    /// What was set; true for `add`, and false for `exclude`.
    pub value: Scalar,
    /// Missing for `set`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub action: Option<Action>,
}

/// A declaration in a [`Conflict`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct BlamedDeclaration {
    /// The name of its file.
    pub file: String,
    /// The line on which it starts.
    pub line: u32,
    /// The column at which it starts.
    pub column: u32,
    /// The name of the feature.
    pub name: String,
    /// What it declares, as an English sentence.
    pub explanation: String,
}
