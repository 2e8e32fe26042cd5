//! When each activity of a configuration runs, and what that leaves of each resource.

use serde::Serialize;

/// When the work on a configuration is done.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Schedule {
    /// When the last activity ends.
    pub end: f64,
    /// In the order of the model, each before its parts.
    pub activities: Vec<ScheduledActivity>,
    /// In the order of the model.
    pub resources: Vec<ResourceProfile>,
}

/// An activity in a [`Schedule`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields))]
pub struct ScheduledActivity {
    /// The path of its slot.
    pub path: String,
    /// The name of its feature.
    pub name: String,
    /// The path of the nearest activity above it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parent: Option<String>,
    /// When it starts.
    pub start: f64,
    /// When it ends.
    pub end: f64,
    /// Whether other activities are parts of it.
    pub composite: bool,
}

/// How much of a resource is left over time.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields))]
pub struct ResourceProfile {
    /// The path of its slot.
    pub path: String,
    /// The name of its feature.
    pub name: String,
    /// Its unit, as the model writes it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit: Option<String>,
    /// The least that may be left.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min: Option<f64>,
    /// The most that there may be.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max: Option<f64>,
    /// The level before any activity.
    pub initial: f64,
    /// From time 0. Each holds until the next, and the last for ever.
    pub levels: Vec<ResourceLevel>,
}

/// One step in a [`ResourceProfile`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct ResourceLevel {
    /// When the level changes.
    pub time: f64,
    /// What is left from then on.
    pub level: f64,
}
