//! The types of pvSCL as those of fields.

use coomkit_model::{Code, Number, NumberType, Type, Value};
use coomkit_syntax::excerpt;

use crate::problem::{Result, problem};

/// Versions, paths, dates and the like are texts.
pub(crate) fn field_type(kind: &str) -> Type {
    match kind {
        "ps:boolean" => Type::Boolean,
        "ps:integer" => Type::Number(NumberType { digits: Some(0), ..NumberType::default() }),
        "ps:float" => Type::Number(NumberType::default()),
        _ => Type::Text,
    }
}

pub(crate) fn field_value(kind: &Type, code: &Code) -> Result<Value> {
    let text = code.text.trim();
    let (value, wanted) = match kind {
        Type::Boolean => (text.to_ascii_lowercase().parse().ok().map(Value::Boolean), "`true` or `false`"),
        Type::Number(NumberType { digits: Some(_), .. }) => {
            (number(text).filter(Number::is_integer).map(Value::Number), "a whole number")
        }
        Type::Number(_) => (number(text).map(Value::Number), "a number, such as `12.5`"),
        _ => return Ok(Value::Text(code.text.clone())),
    };
    let message = || format!("{} is not of the attribute's type", excerpt(text));
    value.ok_or_else(|| problem(code.span, message(), format!("write {wanted}")))
}

fn number(text: &str) -> Option<Number> {
    match text.strip_prefix("0x").or(text.strip_prefix("0X")) {
        Some(digits) => i64::from_str_radix(digits, 16).ok().map(Number::from),
        None => Number::parse(text),
    }
}
