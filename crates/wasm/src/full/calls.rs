//! The calls on a model and a configuration that only the full edition has.

use coomkit_session::data::File;
use serde_wasm_bindgen::from_value;
use wasm_bindgen::prelude::*;

use crate::convert::{Reply, data, progress, reply, time_limit};
use crate::solution::SolutionData;
use crate::{Configurator, Model};

#[wasm_bindgen]
impl Model {
    #[wasm_bindgen(js_name = groundTables)]
    pub fn ground_tables(&self, offset: usize, limit: usize, row_offset: usize, row_limit: usize) -> Reply {
        reply(coomkit_tools::ground_tables(&self.0, offset, limit, row_offset, row_limit))
    }

    pub fn check(&self, seconds: Option<f64>, report: js_sys::Function) -> Reply {
        reply(coomkit_tools::check(&self.0, time_limit(seconds), Some(progress(report))))
    }

    pub fn traps(&self, seconds: Option<f64>, report: js_sys::Function) -> Reply {
        reply(coomkit_tools::find_traps(&self.0, time_limit(seconds), Some(progress(report))))
    }

    /// The texts of its own files and the named extracts of its data files, for a site.
    pub fn published(&self) -> Reply {
        data(&coomkit_model::sheet::published(self.0.typed()))
    }

    pub fn test(&self, seconds: Option<f64>) -> Reply {
        reply(coomkit_tools::run_tests(&self.0, time_limit(seconds)))
    }
}

#[wasm_bindgen]
impl Configurator {
    pub fn input(&mut self, name: &str, bytes: &[u8]) -> Reply {
        reply(self.0.input(File { name, bytes }, coomkit_formats::read_input))
    }

    pub fn sample(&mut self, seed: u64, count: usize, format: JsValue) -> Reply {
        let format = from_value(format)?;
        reply(
            self.0.sample(seed, count).map(|all| Vec::from_iter(all.iter().map(|one| SolutionData::new(one, format)))),
        )
    }

    pub fn evaluate(&mut self, expression: &str, partial: bool) -> Reply {
        reply(coomkit_scripting::evaluate_in(&mut self.0, expression, partial))
    }

    pub fn convert(&self, format: JsValue) -> Reply {
        reply(coomkit_formats::convert(&self.0, from_value(format)?))
    }
}

/// The text that the lines and columns of a diagnostic count in.
#[wasm_bindgen]
pub fn decode(bytes: &[u8]) -> Option<String> {
    coomkit_model::decode("", bytes).ok().map(|(source, _)| source.text)
}

/// The sheets of a data file, for an editor to show. `marks` has a line, a column and a message for each diagnostic.
#[wasm_bindgen]
pub fn preview(name: &str, bytes: &[u8], marks: JsValue) -> Reply {
    let marks: Vec<(u32, u32, String)> = from_value(marks)?;
    data(&coomkit_formats::preview(File { name, bytes }, &marks))
}

/// A pvSCL expression that names nothing of a model. Its steps are limited, so it needs no time limit.
#[wasm_bindgen]
pub fn evaluate(expression: &str, partial: bool) -> Reply {
    reply(coomkit_scripting::evaluate(expression, partial))
}
