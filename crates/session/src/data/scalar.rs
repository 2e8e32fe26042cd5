//! Values as they cross the API.

use std::fmt;
use std::rc::Rc;

use coomkit_model::{Model, Number, Type, Value};
use serde::{Deserialize, Serialize};

/// A Boolean, a number, or a text: an option's name, a string, or a decimal that a double would not keep exactly.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(untagged)]
pub enum Scalar {
    /// True or false.
    Boolean(bool),
    /// A number that a double holds exactly as it is written.
    Number(f64),
    /// Anything else.
    Text(#[cfg_attr(feature = "typescript", ts(type = "string"))] Rc<str>),
}

impl Scalar {
    #[doc(hidden)]
    pub fn of(model: &Model, kind: &Type, value: &Value) -> Self {
        match (value, kind) {
            (Value::Boolean(truth), _) => Self::Boolean(*truth),
            (Value::Number(number), _) => number.into(),
            (Value::Instance(address), _) => Self::Text(address.spell(model).into()),
            (Value::Text(text), _) => Self::Text(text.clone()),
            (Value::Option(option), Type::Choice(id)) => Self::Text(model[*id].options[*option as usize].clone()),
            (Value::Option(option), _) => Self::Number((*option).into()),
        }
    }
}

impl From<&Number> for Scalar {
    fn from(number: &Number) -> Self {
        const SAFE: u64 = 1 << 53;
        if let Some(whole) = number.to_i64().filter(|whole| whole.unsigned_abs() < SAFE) {
            return Self::Number(whole as f64);
        }
        let (text, double) = (number.to_string(), number.to_f64());
        let is_kept = double.abs() < SAFE as f64 && double.to_string() == text;
        if is_kept { Self::Number(double) } else { Self::Text(text.into()) }
    }
}

impl From<bool> for Scalar {
    fn from(truth: bool) -> Self {
        Self::Boolean(truth)
    }
}

impl From<f64> for Scalar {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<i32> for Scalar {
    fn from(number: i32) -> Self {
        Self::Number(number.into())
    }
}

impl From<&str> for Scalar {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl fmt::Display for Scalar {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Boolean(truth) => truth.fmt(out),
            Self::Number(number) => number.fmt(out),
            Self::Text(text) => text.fmt(out),
        }
    }
}
