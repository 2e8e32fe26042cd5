//! Bindings of [`coomkit::Model`].

use coomkit::File;
use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;

use crate::configurator::Configurator;
use crate::convert::{Reply, data, json, thrown};
#[cfg(feature = "full")]
use crate::convert::{progress, reply, time_limit};

#[wasm_bindgen]
pub struct Model(coomkit::Model);

#[wasm_bindgen]
impl Model {
    pub fn load(names: Vec<String>, contents: Vec<Uint8Array>, options: JsValue) -> Reply<Model> {
        let contents: Vec<Vec<u8>> = contents.iter().map(Uint8Array::to_vec).collect();
        let files: Vec<File> = names.iter().zip(&contents).map(|(name, bytes)| File { name, bytes }).collect();
        coomkit::Model::load(&files, &serde_wasm_bindgen::from_value(options)?).map(Model).map_err(thrown)
    }

    pub fn warnings(&self) -> Reply {
        data(self.0.warnings())
    }

    #[wasm_bindgen(js_name = hasObjective)]
    pub fn has_objective(&self) -> bool {
        self.0.has_objective()
    }

    #[wasm_bindgen(js_name = hasProcess)]
    pub fn has_process(&self) -> bool {
        self.0.typed().has_process()
    }

    #[wasm_bindgen(js_name = isExtended)]
    pub fn is_extended(&self) -> bool {
        self.0.typed().is_extended
    }

    /// As JSON.
    pub fn outline(&self) -> Reply<String> {
        json(&self.0.outline())
    }

    pub fn configure(&self) -> Configurator {
        self.0.configure().into()
    }
}

#[cfg(feature = "full")]
#[wasm_bindgen]
impl Model {
    #[wasm_bindgen(js_name = groundTables)]
    pub fn ground_tables(&self, offset: usize, limit: usize, row_offset: usize, row_limit: usize) -> Reply {
        reply(self.0.ground_tables(offset, limit, row_offset, row_limit))
    }

    pub fn check(&self, seconds: Option<f64>, report: js_sys::Function) -> Reply {
        reply(self.0.check(time_limit(seconds), Some(progress(report))))
    }

    pub fn test(&self, seconds: Option<f64>) -> Reply {
        reply(self.0.test(time_limit(seconds)))
    }
}
