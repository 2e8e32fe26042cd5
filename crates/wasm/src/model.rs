//! Bindings of a model.

use coomkit_session::configurator::Configurator as Session;
use coomkit_session::data::File;
use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;

use crate::configurator::Configurator;
use crate::convert::{Reply, data, json, thrown};

#[wasm_bindgen]
pub struct Model(pub(crate) coomkit_session::model::Model);

#[wasm_bindgen]
impl Model {
    pub fn load(names: Vec<String>, contents: Vec<Uint8Array>, options: JsValue) -> Reply<Model> {
        let contents: Vec<Vec<u8>> = contents.iter().map(Uint8Array::to_vec).collect();
        let files: Vec<File> = names.iter().zip(&contents).map(|(name, bytes)| File { name, bytes }).collect();
        coomkit_session::model::Model::load(&files, &serde_wasm_bindgen::from_value(options)?, crate::read)
            .map(Model)
            .map_err(thrown)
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
        Session::new(self.0.clone()).into()
    }
}
