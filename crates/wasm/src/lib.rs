//! The Rust API as WebAssembly exports. Only `web/api` calls them, and it gives them their TypeScript types.

mod configurator;
mod convert;
#[cfg(feature = "full")]
mod editor;
#[cfg(feature = "full")]
mod formal;
mod model;
mod packing;

pub use configurator::Configurator;
#[cfg(feature = "full")]
pub use editor::{definition, highlight, suggest};
#[cfg(feature = "full")]
pub use formal::FormalModel;
pub use model::Model;
use wasm_bindgen::prelude::*;

/// A panic aborts with a trap that carries no text, so the text goes to the console first.
#[wasm_bindgen(start)]
fn report_panics() {
    std::panic::set_hook(Box::new(|panic| web_sys::console::error_1(&format!("coomkit {panic}").into())));
}

/// The text that the lines and columns of a diagnostic count in.
#[cfg(feature = "full")]
#[wasm_bindgen]
pub fn decode(bytes: &[u8]) -> Option<String> {
    coomkit_syntax::decode("", bytes).ok().map(|(source, _)| source.text)
}

/// A pvSCL expression that names nothing of a model. Its steps are limited, so it needs no time limit.
#[cfg(feature = "full")]
#[wasm_bindgen]
pub fn evaluate(expression: &str, partial: bool) -> convert::Reply {
    convert::reply(coomkit::evaluate(expression, partial))
}
