//! Solutions in the form in which JavaScript gets them.

use coomkit_session::data::{Assignment, Item, Scalar, Status};
use coomkit_session::solution::Solution;
use coomkit_writers::{to_asp, to_coom, to_items_csv, to_json, to_step};
use js_sys::Function;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use crate::convert::data;

/// Tells whether the callback wants another.
pub(crate) fn offer(callback: &Function, solution: &Solution, format: Option<Format>) -> bool {
    data(&SolutionData::new(solution, format))
        .and_then(|solution| callback.call1(&JsValue::UNDEFINED, &solution))
        .is_ok_and(|answer| answer.is_truthy())
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Format {
    Asp,
    Coom,
    Items,
    Step,
}

#[derive(Serialize)]
pub(crate) struct SolutionData {
    fields: Vec<Assignment>,
    costs: Vec<Scalar>,
    items: Vec<Item>,
    json: String,
    #[cfg(feature = "full")]
    #[serde(skip_serializing_if = "Option::is_none")]
    schedule: Option<coomkit_session::data::Schedule>,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<String>,
}

impl SolutionData {
    pub(crate) fn new(solution: &Solution, format: Option<Format>) -> Self {
        let text = format.map(|format| match format {
            Format::Asp => to_asp(solution),
            Format::Coom => to_coom(solution),
            Format::Items => to_items_csv(solution),
            Format::Step => to_step(solution),
        });
        Self {
            fields: solution.values(),
            costs: solution.costs(),
            items: solution.items(),
            json: to_json(solution),
            #[cfg(feature = "full")]
            schedule: solution.schedule(),
            text,
        }
    }
}

#[derive(Serialize)]
pub(crate) struct CompletionData {
    pub(crate) status: Status,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) limit: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) optimal: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) solution: Option<SolutionData>,
    pub(crate) needs: Vec<String>,
}
