//! Whole configurations.

use crate::{Assignment, Item, Scalar, Schedule, Status};

/// A whole valid product: which parts exist, and the value of each slot. It has passed a checker that shares no code
/// with the solvers.
#[derive(Clone)]
pub struct Solution(pub(crate) coomkit_session::solution::Solution);

impl Solution {
    /// Its parts and values in the order of the model, each part before what it contains.
    pub fn values(&self) -> Vec<Assignment> {
        self.0.values()
    }

    /// What was minimised, the most important first: the penalties of `prefer`, then each priority's objectives added up,
    /// with `maximize` counting negatively.
    pub fn costs(&self) -> Vec<Scalar> {
        self.0.costs()
    }

    /// Its parts list, which the model's `item` statements give. Equal numbers at equal prices are merged.
    pub fn items(&self) -> Vec<Item> {
        self.0.items()
    }

    /// When each activity runs. `None` for a model without activities.
    pub fn schedule(&self) -> Option<Schedule> {
        self.0.schedule()
    }

    /// The tree of its instances, as coomkit's inner crates hold it.
    pub fn configuration(&self) -> &coomkit_model::Configuration {
        self.0.configuration()
    }

    /// A line for each part, and one for each value: `color[0] = "Red"`.
    pub fn to_coom(&self) -> String {
        coomkit_writers::to_coom(&self.0)
    }

    /// An `include` atom for each part and a `value` atom for each value. ASP has no decimals, so they are strings.
    pub fn to_asp(&self) -> String {
        coomkit_writers::to_asp(&self.0)
    }

    /// COOM's JSON form: an object for each instance, with its path as `@id`.
    pub fn to_json(&self) -> String {
        coomkit_writers::to_json(&self.0)
    }

    /// Its parts as a STEP file. That has no geometry and no time stamp, so one configuration always gives the same file.
    pub fn to_step(&self) -> String {
        coomkit_writers::to_step(&self.0)
    }
}

/// How a completion has ended.
pub struct Completion {
    /// Whether there is a configuration.
    pub status: Status,
    /// The limit that was reached, where the status is unknown.
    pub limit: Option<String>,
    /// Whether the solution is proven best, where the model has objectives.
    pub optimal: Option<bool>,
    /// The best configuration that was found.
    pub solution: Option<Solution>,
    /// The open numbers for which no values were found. Setting them makes an answer possible.
    pub needs: Vec<String>,
}

impl Completion {
    pub(crate) fn of(completion: coomkit_session::configurator::Completion) -> Self {
        let coomkit_session::configurator::Completion { status, limit, optimal, solution, needs } = completion;
        Self { status, limit, optimal, solution: solution.map(Solution), needs }
    }
}
