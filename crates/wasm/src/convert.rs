//! Data on its way across the boundary. An error is thrown as plain data too.

use std::time::Duration;

use coomkit_session::data::Error;
use serde::Serialize;
use wasm_bindgen::prelude::*;

pub(crate) type Reply<T = JsValue> = Result<T, JsValue>;

pub(crate) fn data(value: &(impl Serialize + ?Sized)) -> Reply {
    Ok(serde_wasm_bindgen::to_value(value)?)
}

/// For data that grows with a catalogue. One text crosses much faster than thousands of strings, each on its own.
pub(crate) fn json(value: &impl Serialize) -> Reply<String> {
    serde_json::to_string(value).map_err(|_| JsValue::from_str("the data has no form in JSON"))
}

pub(crate) fn thrown(error: Error) -> JsValue {
    data(&error).unwrap_or_else(|failure| failure)
}

pub(crate) fn reply(result: Result<impl Serialize, Error>) -> Reply {
    data(&result.map_err(thrown)?)
}

/// A time too long for a `Duration` is no limit.
pub(crate) fn time_limit(seconds: Option<f64>) -> Option<Duration> {
    seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
}

pub(crate) fn progress(callback: js_sys::Function) -> std::rc::Rc<dyn Fn()> {
    std::rc::Rc::new(move || drop(callback.call0(&JsValue::UNDEFINED)))
}
