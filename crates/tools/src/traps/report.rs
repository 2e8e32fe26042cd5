//! The result of the search for traps.

use serde::Serialize;

/// The traps of a model.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields))]
#[non_exhaustive]
pub struct TrapReport {
    /// In source order.
    pub traps: Vec<Trap>,
    /// What was not looked into, and why.
    pub unchecked: Vec<String>,
    /// The limit that ended the search. The traps until then are given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<String>,
}

/// A way in which a model means something other than it seems to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum TrapKind {
    /// Rounding changes the outcome of a comparison.
    RoundedComparison,
    /// Rules derive a number, but leave it free in some valid configuration.
    UndeterminedNumber,
    /// Rows of a derivation table give one target different values for the same input.
    OverlappingRows,
    /// `count` of a Boolean counts it whether it is true or false.
    CountedBoolean,
    /// A cell such as `5-9` is a difference.
    SubtractedRange,
    /// Two structures refer to each other, and no rule ties the two directions.
    OneWayReferences,
}

/// A spelling that is valid, and most likely a mistake.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Trap {
    /// What kind of trap it is.
    pub kind: TrapKind,
    /// The name of the file.
    pub file: String,
    /// The line of the rule or declaration.
    pub line: u32,
    /// The column at which that starts.
    pub column: u32,
    /// What happens, in a concrete case, and the spelling that mends it.
    pub message: String,
    /// The slots that the case is about.
    pub paths: Vec<String>,
}
