//! Bindings of a model.

use coomkit_session::configurator::Configurator as Session;
use coomkit_session::data::File;
use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;

use crate::configurator::Configurator;
use crate::convert::{Reply, data, json, thrown};

fn with_files<T>(names: &[String], contents: &[Uint8Array], work: impl FnOnce(&[File<'_>]) -> T) -> T {
    let contents: Vec<Vec<u8>> = contents.iter().map(Uint8Array::to_vec).collect();
    work(&Vec::from_iter(names.iter().zip(&contents).map(|(name, bytes)| File { name, bytes })))
}

#[wasm_bindgen]
pub struct Model(pub(crate) coomkit_session::model::Model);

#[wasm_bindgen]
impl Model {
    pub fn load(names: Vec<String>, contents: Vec<Uint8Array>, options: JsValue) -> Reply<Model> {
        let options = serde_wasm_bindgen::from_value(options)?;
        let load = |files: &[File<'_>]| coomkit_session::model::Model::load(files, &options, crate::READERS);
        with_files(&names, &contents, load).map(Model).map_err(thrown)
    }

    #[wasm_bindgen(js_name = missingDataFiles)]
    pub fn missing_data_files(names: Vec<String>, contents: Vec<Uint8Array>) -> Reply {
        data(&with_files(&names, &contents, coomkit_session::model::missing_data_files))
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
