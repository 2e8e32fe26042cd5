//! Functions on numbers. Angles are in radians.

use super::IfOpen::{Gives, Keeps, MayFail};
use super::{Function, format, function, integer, text};
use crate::failure::{Result, invalid};
use crate::value::{Kind, Value};

const FLOAT: Option<Kind> = Some(Kind::Float);
const INTEGER: Option<Kind> = Some(Kind::Integer);

pub(super) const FUNCTIONS: &[Function] = &[
    function("pv:Abs", "n", Keeps, |_, x| match x[0] {
        Value::Integer(integer) => Value::integer(integer.checked_abs()),
        _ => real(x, f64::abs),
    }),
    function("pv:Floor", "n", Gives(Kind::Integer), |_, x| whole(&x[0], libm::floor)),
    function("pv:Ceil", "n", Gives(Kind::Integer), |_, x| whole(&x[0], libm::ceil)),
    function("pv:Round", "n", Gives(Kind::Integer), |_, x| whole(&x[0], libm::round)),
    function("pv:Truncate", "n", Gives(Kind::Integer), |_, x| whole(&x[0], libm::trunc)),
    function("pv:Mod", "ii", MayFail(INTEGER), |_, x| {
        integer(&x[0]).checked_rem(integer(&x[1])).map(Value::Integer).ok_or_else(|| invalid("division by zero"))
    }),
    function("pv:Pow", "nn", MayFail(None), |_, x| match x {
        &[Value::Integer(base), Value::Integer(exponent @ 0..)] => {
            Value::integer(u32::try_from(exponent).ok().and_then(|exponent| base.checked_pow(exponent)))
        }
        _ => Value::float(libm::pow(float(&x[0]), float(&x[1]))),
    }),
    function("pv:Sqrt", "n", MayFail(FLOAT), |_, x| real(x, libm::sqrt)),
    function("pv:Exp", "n", MayFail(FLOAT), |_, x| real(x, libm::exp)),
    function("pv:Log", "n", MayFail(FLOAT), |_, x| real(x, libm::log)),
    function("pv:Log10", "n", MayFail(FLOAT), |_, x| real(x, libm::log10)),
    function("pv:Sin", "n", Gives(Kind::Float), |_, x| real(x, libm::sin)),
    function("pv:Cos", "n", Gives(Kind::Float), |_, x| real(x, libm::cos)),
    function("pv:Tan", "n", Gives(Kind::Float), |_, x| real(x, libm::tan)),
    function("pv:Format", "ns", MayFail(Some(Kind::Text)), |_, x| format::format(&x[0], text(&x[1]))),
    function("pv:ToInteger", "v", MayFail(INTEGER), |_, x| match &x[0] {
        Value::Text(text) => integer_in(text).map(Value::Integer).ok_or_else(|| no_number(&x[0])),
        other => whole(other, libm::trunc),
    }),
    function("pv:ToFloat", "v", MayFail(FLOAT), |_, x| {
        Value::float(x[0].as_float().or_else(|| text(&x[0]).trim().parse().ok()).ok_or_else(|| no_number(&x[0]))?)
    }),
];

/// Decimal, or hexadecimal after `0x`.
pub(crate) fn integer_in(text: &str) -> Option<i64> {
    let text = text.trim();
    text.strip_prefix("0x")
        .or(text.strip_prefix("0X"))
        .map_or(text.parse(), |digits| i64::from_str_radix(digits, 16))
        .ok()
}

fn no_number(value: &Value) -> crate::failure::Stop {
    invalid(format!("{} is no number", coomkit_syntax::excerpt(&value.plain().unwrap_or_else(|| value.type_name()))))
}

fn float(value: &Value) -> f64 {
    value.as_float().unwrap_or(0.0)
}

fn real(arguments: &[Value], function: fn(f64) -> f64) -> Result<Value> {
    Value::float(function(float(&arguments[0])))
}

fn whole(value: &Value, round: fn(f64) -> f64) -> Result<Value> {
    match *value {
        Value::Integer(_) => Ok(value.clone()),
        Value::Float(float) => Value::integer((float.abs() < i64::MAX as f64).then(|| round(float) as i64)),
        _ => Err(no_number(value)),
    }
}
