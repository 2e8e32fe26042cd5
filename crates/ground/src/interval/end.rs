//! What the ends of an interval are made of: exact numbers, or doubles, which are a hundred times quicker.

use std::cmp::Ordering;

use coomkit_model::{Function, Number};

pub trait Real: Clone + Ord {
    fn whole(value: i64) -> Self;
    fn of(number: &Number) -> Self;
    fn plus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn is_integer(&self) -> bool;
    /// `None` where the function faults.
    fn apply(function: Function, arguments: &[Self]) -> Option<Self>;
    /// Whether adding, multiplying and rounding it give exact results.
    fn is_exact(&self) -> bool;
    /// A little further down or up: past the error of an irrational function, or else past that of one operation.
    /// `None` where that leaves the finite numbers.
    fn nudged(&self, is_up: bool, is_irrational: bool) -> Option<Self>;
    /// The result on single points, where that needs no margin.
    fn on_points(function: Function, arguments: &[Self]) -> Option<Option<Self>>;
}

impl Real for Number {
    fn whole(value: i64) -> Self {
        value.into()
    }

    fn of(number: &Number) -> Self {
        number.clone()
    }

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn is_integer(&self) -> bool {
        self.is_integer()
    }

    fn apply(function: Function, arguments: &[Self]) -> Option<Self> {
        function.apply(arguments).ok()
    }

    fn is_exact(&self) -> bool {
        true
    }

    fn nudged(&self, is_up: bool, is_irrational: bool) -> Option<Self> {
        let margin = if is_irrational { &self.abs() * &Self::power_of_ten(-12) } else { Self::ZERO };
        Some(if is_up { self + &margin } else { self - &margin })
    }

    fn on_points(function: Function, arguments: &[Self]) -> Option<Option<Self>> {
        Some(function.apply(arguments).ok())
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Double(pub f64);

impl Eq for Double {}

impl Ord for Double {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.0 + 0.0).total_cmp(&(other.0 + 0.0))
    }
}

impl PartialOrd for Double {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Real for Double {
    fn whole(value: i64) -> Self {
        Self(value as f64)
    }

    fn of(number: &Number) -> Self {
        Self(number.to_f64())
    }

    fn plus(&self, other: &Self) -> Self {
        Self(self.0 + other.0)
    }

    fn times(&self, other: &Self) -> Self {
        Self(self.0 * other.0)
    }

    fn is_integer(&self) -> bool {
        libm::floor(self.0) == self.0
    }

    fn apply(function: Function, arguments: &[Self]) -> Option<Self> {
        let (x, y) = (arguments[0].0, arguments[arguments.len() - 1].0);
        let result = match function {
            Function::Multiply => x * y,
            Function::Divide => x / y,
            Function::Power => libm::pow(x, y),
            Function::Mod => libm::fmod(x, y),
            Function::Log => libm::log(x) / libm::log(y),
            Function::Round(digits) => libm::round(x * libm::exp10(digits.into())) / libm::exp10(digits.into()),
            Function::Floor => libm::floor(x),
            Function::Ceil => libm::ceil(x),
            Function::Abs => x.abs(),
            Function::Sqrt => libm::sqrt(x),
            Function::Ln => libm::log(x),
            Function::Sin => libm::sin(libm::fmod(x, 360.0).to_radians()),
            Function::Cos => libm::cos(libm::fmod(x, 360.0).to_radians()),
            Function::Tan => libm::tan(libm::fmod(x, 180.0).to_radians()),
            Function::Asin => libm::asin(x).to_degrees(),
            Function::Acos => libm::acos(x).to_degrees(),
            Function::Atan => libm::atan(x).to_degrees(),
            Function::Sinh => libm::sinh(x),
            Function::Cosh => libm::cosh(x),
            Function::Tanh => libm::tanh(x),
        };
        result.is_finite().then_some(Self(result))
    }

    fn is_exact(&self) -> bool {
        self.is_integer() && self.0.abs() < (1_u64 << 50) as f64
    }

    fn nudged(&self, is_up: bool, is_irrational: bool) -> Option<Self> {
        let margin = if is_irrational { self.0.abs() * 1e-12 + 1e-14 } else { self.0.abs() * 1e-14 + 1e-300 };
        Some(Self(if is_up { self.0 + margin } else { self.0 - margin })).filter(|end| end.0.abs() < 1e150)
    }

    fn on_points(_: Function, _: &[Self]) -> Option<Option<Self>> {
        None
    }
}
