//! Bindings of [`coomkit::Configurator`]. The callbacks never throw: `web/api` holds their exceptions back.

use coomkit::{Assignment, Scalar, Solution, Status};
use js_sys::Function;
use serde::{Deserialize, Serialize};
use serde_wasm_bindgen::from_value;
use wasm_bindgen::prelude::*;

use crate::convert::{Reply, data, json, progress, reply, thrown, time_limit};
use crate::packing::{FullField, Packer};

#[wasm_bindgen]
pub struct Configurator(coomkit::Configurator, Packer);

impl From<coomkit::Configurator> for Configurator {
    fn from(configurator: coomkit::Configurator) -> Self {
        Self(configurator, Packer::default())
    }
}

#[wasm_bindgen]
impl Configurator {
    #[wasm_bindgen(js_name = setTimeLimit)]
    pub fn set_time_limit(&mut self, seconds: Option<f64>) {
        self.0.set_time_limit(time_limit(seconds));
    }

    #[wasm_bindgen(js_name = setProgress)]
    pub fn set_progress(&mut self, callback: Function) {
        self.0.set_progress(Some(progress(callback)));
    }

    pub fn set(&mut self, path: &str, value: JsValue) -> Reply {
        reply(self.0.set(path, from_value::<Scalar>(value)?))
    }

    pub fn add(&mut self, path: &str) -> Reply {
        reply(self.0.add(path))
    }

    pub fn exclude(&mut self, path: &str) -> Reply {
        reply(self.0.exclude(path))
    }

    pub fn unset(&mut self, path: &str) -> Reply<bool> {
        self.0.unset(path).map_err(thrown)
    }

    pub fn undo(&mut self) -> bool {
        self.0.undo()
    }

    pub fn redo(&mut self) -> bool {
        self.0.redo()
    }

    #[wasm_bindgen(js_name = canUndo)]
    pub fn can_undo(&self) -> bool {
        self.0.can_undo()
    }

    #[wasm_bindgen(js_name = canRedo)]
    pub fn can_redo(&self) -> bool {
        self.0.can_redo()
    }

    pub fn decisions(&self) -> Reply {
        data(&self.0.decisions())
    }

    pub fn statistics(&self) -> Reply {
        data(&self.0.statistics())
    }

    pub fn explain(&mut self, path: Option<String>, value: JsValue) -> Reply {
        let conflict = match path {
            Some(path) => self.0.explain(&path, from_value(value)?),
            None => self.0.explain_status(),
        };
        conflict.map_err(thrown)?.map_or(Ok(JsValue::NULL), |conflict| data(&conflict))
    }

    #[wasm_bindgen(js_name = applyRepair)]
    pub fn apply_repair(&mut self, repair: JsValue) -> Reply {
        reply(self.0.apply_repair(&from_value(repair)?))
    }

    pub fn save(&self) -> Reply {
        data(&self.0.save())
    }

    pub fn restore(&mut self, saved: JsValue) -> Reply {
        let saved = from_value(saved).map_err(|error| {
            let message = format!("this is no saved configuration ({error})");
            thrown(coomkit::Error { kind: coomkit::ErrorKind::Input, message, diagnostics: Vec::new() })
        })?;
        reply(self.0.restore(&saved))
    }

    /// In decimal digits.
    pub fn count(&mut self) -> Reply<String> {
        self.0.count().map(|count| count.to_string()).map_err(thrown)
    }

    /// Packed, and as JSON.
    pub fn changes(&mut self) -> Reply<String> {
        let changes = self.0.changes().map_err(thrown)?;
        json(&self.1.pack(&self.0, changes))
    }

    /// As JSON.
    pub fn field(&mut self, path: &str) -> Reply<String> {
        let field = self.0.field(path).map_err(thrown)?;
        json(&FullField::of(&self.0, field))
    }

    pub fn solutions(&mut self, format: JsValue, report: &Function) -> Reply {
        let format = from_value(format)?;
        reply(self.0.solutions(&mut |solution| offer(report, &solution, format)))
    }

    pub fn complete(&mut self, format: JsValue, report: Option<Function>) -> Reply {
        let format = from_value(format)?;
        let completion = match report {
            Some(report) => self.0.complete_reporting(&mut |solution| _ = offer(&report, solution, format)),
            None => self.0.complete(),
        };
        reply(completion.map(|completion| CompletionData {
            status: completion.status,
            limit: completion.limit,
            optimal: completion.optimal,
            solution: completion.solution.map(|solution| SolutionData::new(&solution, format)),
            needs: completion.needs,
        }))
    }
}

#[cfg(feature = "full")]
#[wasm_bindgen]
impl Configurator {
    pub fn input(&mut self, name: &str, bytes: &[u8]) -> Reply {
        reply(self.0.input(coomkit::File { name, bytes }))
    }

    pub fn sample(&mut self, seed: u64, count: usize, format: JsValue) -> Reply {
        let format = from_value(format)?;
        reply(
            self.0.sample(seed, count).map(|all| Vec::from_iter(all.iter().map(|one| SolutionData::new(one, format)))),
        )
    }

    pub fn evaluate(&mut self, expression: &str, partial: bool) -> Reply {
        reply(self.0.evaluate(expression, partial))
    }

    pub fn convert(&self, format: JsValue) -> Reply {
        reply(self.0.convert(from_value(format)?))
    }
}

/// Tells whether the callback wants another.
fn offer(callback: &Function, solution: &Solution, format: Option<Format>) -> bool {
    data(&SolutionData::new(solution, format))
        .and_then(|solution| callback.call1(&JsValue::UNDEFINED, &solution))
        .is_ok_and(|answer| answer.is_truthy())
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Format {
    Asp,
    Coom,
    Step,
}

#[derive(Serialize)]
struct SolutionData {
    fields: Vec<Assignment>,
    costs: Vec<Scalar>,
    json: String,
    #[cfg(feature = "full")]
    #[serde(skip_serializing_if = "Option::is_none")]
    schedule: Option<coomkit::Schedule>,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<String>,
}

impl SolutionData {
    fn new(solution: &Solution, format: Option<Format>) -> Self {
        let text = format.map(|format| match format {
            Format::Asp => solution.to_asp(),
            Format::Coom => solution.to_coom(),
            Format::Step => solution.to_step(),
        });
        Self {
            fields: solution.values(),
            costs: solution.costs(),
            json: solution.to_json(),
            #[cfg(feature = "full")]
            schedule: solution.schedule(),
            text,
        }
    }
}

#[derive(Serialize)]
struct CompletionData {
    status: Status,
    #[serde(skip_serializing_if = "Option::is_none")]
    limit: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    optimal: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    solution: Option<SolutionData>,
    needs: Vec<String>,
}
