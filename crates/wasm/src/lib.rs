//! The session as WebAssembly exports. Only `web/api` calls them, and it gives them their TypeScript types.

mod configurator;
mod convert;
#[cfg(feature = "full")]
mod full;
mod model;
mod packing;
mod shop;
mod solution;

pub use configurator::Configurator;
#[cfg(feature = "full")]
pub use full::*;
pub use model::Model;
use wasm_bindgen::prelude::*;

#[cfg(not(feature = "full"))]
const READERS: coomkit_session::model::Readers = coomkit_session::model::Readers::LEAN;

/// A panic aborts with a trap that carries no text, so the text goes to the console first.
#[wasm_bindgen(start)]
fn report_panics() {
    std::panic::set_hook(Box::new(|panic| web_sys::console::error_1(&format!("coomkit {panic}").into())));
}
