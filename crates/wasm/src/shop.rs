//! Bindings of the form and the bill. `web/shop` puts them into words.

use coomkit_session::data::{Field, Outline, Scalar};
use coomkit_shop::{Form, Layout, billed_view, form, unasked_suggestions};
use serde::Serialize;
use serde_wasm_bindgen::from_value;
use wasm_bindgen::prelude::*;

use crate::Configurator;
use crate::convert::{Reply, json, thrown};

type Suggestions = Option<Vec<(String, Scalar)>>;

/// All that a bill is worded from.
#[derive(Serialize)]
struct BillData {
    form: Form,
    fields: Vec<Field>,
    suggestions: Suggestions,
    outline: Outline,
}

#[wasm_bindgen]
impl Configurator {
    /// The arrangement of the view that `changes` gave last, as JSON.
    pub fn form(&mut self, layout: JsValue, suggestions: JsValue) -> Reply<String> {
        let (layout, suggestions): (Layout, Suggestions) = (from_value(layout)?, from_value(suggestions)?);
        let view = self.0.reported_view_state().map_err(thrown)?;
        json(&form(self.0.model(), view, &layout, suggestions.as_deref()).map_err(thrown)?)
    }

    /// As JSON. It has a view of its own, and so leaves the stream of `changes` alone.
    pub fn bill(&mut self, layout: JsValue, suggestions: JsValue) -> Reply<String> {
        let (layout, given): (Layout, Suggestions) = (from_value(layout)?, from_value(suggestions)?);
        let view = billed_view(&mut self.0, given.as_deref()).map_err(thrown)?;
        let suggestions =
            if given.is_some() { given } else { unasked_suggestions(&mut self.0, &layout).map_err(thrown)? };
        let (model, fields) = (self.0.model(), view.view(self.0.model().typed()).fields);
        let form = form(model, view, &layout, suggestions.as_deref()).map_err(thrown)?;
        json(&BillData { form, fields, suggestions, outline: model.outline() })
    }
}
