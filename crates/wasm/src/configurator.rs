//! Bindings of a configuration. The callbacks never throw: `web/api` holds their exceptions back.

use coomkit_session::configurator::Configurator as Session;
use coomkit_session::data::{Decision, Edit, Error, ErrorKind, Outcome, Repair, Scalar};
use js_sys::Function;
use serde::Serialize;
use serde_wasm_bindgen::from_value;
use wasm_bindgen::prelude::*;

use crate::convert::{Reply, data, json, progress, reply, thrown, time_limit};
use crate::packing::{FullField, Packer};
use crate::solution::{CompletionData, SolutionData, offer};

#[wasm_bindgen]
pub struct Configurator(pub(crate) Session, Packer);

impl From<Session> for Configurator {
    fn from(configurator: Session) -> Self {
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

    pub fn apply(&mut self, edits: JsValue) -> Reply {
        let edits: Vec<Edit> = from_value(edits)?;
        let outcome = self.0.apply(&edits).map_err(thrown)?;
        with_edits(outcome, &edits)
    }

    pub fn remove(&mut self, path: &str, filled: Option<u32>) -> Reply {
        let outcome = self.0.remove(path, filled).map_err(thrown)?;
        let edits = if outcome.ok { Vec::new() } else { self.0.removal(path, filled).map_err(thrown)? };
        with_edits(outcome, &edits)
    }

    pub fn step(&self) -> u32 {
        self.0.step()
    }

    #[wasm_bindgen(js_name = latestStep)]
    pub fn latest_step(&self) -> Reply {
        let (kept, others) = self.0.latest_step();
        data(&(kept as u32, others))
    }

    #[wasm_bindgen(js_name = repeatStep)]
    pub fn repeat_step(&mut self, kept: usize, others: JsValue) -> Reply<()> {
        self.0.repeat_step(kept, &from_value::<Vec<Decision>>(others)?).map_err(thrown)
    }

    pub fn checkpoint(&mut self) {
        self.0.checkpoint();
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
            let message =
                format!("this is no saved configuration ({})", error.to_string().trim_start_matches("Error: "));
            thrown(Error { kind: ErrorKind::Input, message, diagnostics: Vec::new() })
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

/// Gives each repair of a refused step the edits that accept it, since its one `decision` is only a part of that step.
fn with_edits(outcome: Outcome, refused: &[Edit]) -> Reply {
    #[derive(Serialize)]
    struct Data {
        outcome: Outcome,
        edits: Vec<Vec<Edit>>,
    }
    let edits = outcome.repairs.iter().flatten().map(|repair: &Repair| repair.accepting(refused)).collect();
    data(&Data { outcome, edits })
}
