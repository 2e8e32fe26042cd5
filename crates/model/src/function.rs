//! The numeric functions of the language. Angles are in degrees.
//!
//! A result that is irrational is computed in binary floating point and rounded to 14 significant digits, so that
//! `sin(30)` is exactly one half, natively and in wasm.

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use crate::Number;

/// A result that takes more bits is a fault, which keeps `9^9^9` from exhausting the memory.
const MAX_BITS: u64 = 16_384;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Function {
    Multiply,
    Divide,
    Power,
    /// The remainder, with the sign of the dividend.
    Mod,
    /// `log(x, base)`.
    Log,
    /// To so many digits after the point.
    Round(u32),
    Floor,
    Ceil,
    Abs,
    Sqrt,
    Ln,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
}

/// An operation has no result, as a division by zero has none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fault;

impl Function {
    pub fn arity(self) -> usize {
        match self {
            Self::Multiply | Self::Divide | Self::Power | Self::Mod | Self::Log => 2,
            _ => 1,
        }
    }

    /// Takes as many arguments as the arity.
    pub fn apply(self, arguments: &[Number]) -> Result<Number, Fault> {
        let (x, y) = (&arguments[0], &arguments[arguments.len() - 1]);
        let result = match self {
            Self::Multiply => x * y,
            Self::Divide => x.divide(y).ok_or(Fault)?,
            Self::Power => power(x, y)?,
            Self::Mod => remainder(x, y)?,
            Self::Log if y.is_zero() => return Err(Fault),
            Self::Log => rounded(libm::log(x.to_f64()) / libm::log(y.to_f64()))?,
            Self::Round(digits) => x.round(digits),
            Self::Floor => x.floor(),
            Self::Ceil => x.ceil(),
            Self::Abs => x.abs(),
            Self::Sqrt => square_root(x)?,
            Self::Ln => rounded(libm::log(x.to_f64()))?,
            Self::Sin => rounded(sine(x))?,
            Self::Cos => rounded(cosine(x))?,
            Self::Tan => rounded(sine(x) / cosine(x))?,
            Self::Asin | Self::Acos if x.abs() > Number::ONE => return Err(Fault),
            Self::Asin => rounded(libm::asin(x.to_f64()).to_degrees())?,
            Self::Acos => rounded(libm::acos(x.to_f64()).to_degrees())?,
            Self::Atan => rounded(libm::atan(x.to_f64()).to_degrees())?,
            Self::Sinh => rounded(libm::sinh(x.to_f64()))?,
            Self::Cosh => rounded(libm::cosh(x.to_f64()))?,
            Self::Tanh => rounded(libm::tanh(x.to_f64()))?,
        };
        if result.bits() > MAX_BITS { Err(Fault) } else { Ok(result) }
    }
}

fn rounded(value: f64) -> Result<Number, Fault> {
    if value.is_finite() { Number::parse(&format!("{value:.13e}")).ok_or(Fault) } else { Err(Fault) }
}

fn remainder(x: &Number, y: &Number) -> Result<Number, Fault> {
    let quotient = x.divide(y).ok_or(Fault)?;
    let whole = if quotient.is_negative() { quotient.ceil() } else { quotient.floor() };
    Ok(x - &(&whole * y))
}

fn power(base: &Number, exponent: &Number) -> Result<Number, Fault> {
    if base.is_zero() && exponent.is_negative() {
        return Err(Fault);
    }
    let whole = exponent.to_i64().and_then(|whole| whole.to_i32());
    match whole {
        Some(whole) if base.bits().saturating_mul(whole.unsigned_abs().into()) <= MAX_BITS => {
            Ok(base.to_ratio().pow(whole).into())
        }
        _ => rounded(libm::pow(base.to_f64(), exponent.to_f64())),
    }
}

fn square_root(x: &Number) -> Result<Number, Fault> {
    let ratio = x.to_ratio();
    if ratio.is_negative() {
        return Err(Fault);
    }
    let root = BigRational::new(ratio.numer().sqrt(), ratio.denom().sqrt());
    if &root * &root == ratio { Ok(root.into()) } else { rounded(libm::sqrt(x.to_f64())) }
}

/// Folds the angle into the first quadrant exactly, so that the zeros are true zeros.
fn sine(degrees: &Number) -> f64 {
    let (half, quarter) = (Number::from(180), Number::from(90));
    let halves = degrees.divide(&half).unwrap_or(Number::ZERO).floor();
    let within = degrees - &(&halves * &half);
    let acute = if within > quarter { &half - &within } else { within };
    let is_even = halves.divide(&Number::from(2)).is_some_and(|pairs| pairs.is_integer());
    libm::sin(acute.to_f64().to_radians()) * if is_even { 1.0 } else { -1.0 }
}

fn cosine(degrees: &Number) -> f64 {
    sine(&(degrees + &Number::from(90)))
}

#[cfg(test)]
mod tests {
    use super::Function::{self, *};
    use crate::Number;

    fn apply(function: Function, arguments: &[&str]) -> Option<String> {
        let arguments: Vec<_> = arguments.iter().map(|text| Number::parse(text).unwrap()).collect();
        function.apply(&arguments).ok().map(|result| result.to_string())
    }

    #[test]
    fn well_known_values_are_exact() {
        let cases: [(Function, &[&str], &str); 11] = [
            (Sin, &["30"], "0.5"),
            (Sin, &["-210"], "0.5"),
            (Cos, &["90"], "0"),
            (Tan, &["135"], "-1"),
            (Acos, &["0.5"], "60"),
            (Sqrt, &["2"], "1.4142135623731"),
            (Sqrt, &["15241578750190521"], "123456789"),
            (Log, &["1000", "10"], "3"),
            (Power, &["2", "-2"], "0.25"),
            (Power, &["27", "0.5"], "5.1961524227066"),
            (Mod, &["-7", "3"], "-1"),
        ];
        for (function, arguments, expected) in cases {
            assert_eq!(apply(function, arguments).as_deref(), Some(expected), "{function:?}{arguments:?}");
        }
    }

    #[test]
    fn operations_without_a_result_fault() {
        let cases: [(Function, &[&str]); 9] = [
            (Divide, &["1", "0"]),
            (Mod, &["1", "0"]),
            (Sqrt, &["-1"]),
            (Tan, &["90"]),
            (Ln, &["0"]),
            (Log, &["2", "1"]),
            (Power, &["0", "-1"]),
            (Power, &["-8", "0.5"]),
            (Power, &["9", "387420489"]),
        ];
        for (function, arguments) in cases {
            assert_eq!(apply(function, arguments), None, "{function:?}{arguments:?}");
        }
    }
}
