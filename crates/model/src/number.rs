//! Exact rational numbers, unboxed while they are small integers or short fractions.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};
use std::rc::Rc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::fraction::Fraction;

/// The most digits, and the largest exponent, that a written number may have.
const MAX_WRITTEN_DIGITS: usize = 1_000;

/// The digits after the point that are shown of a fraction whose decimal expansion never ends.
const SHOWN_DIGITS: u32 = 12;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Number(Repr);

/// No variant holds what an earlier one could, so that equal numbers have equal representations.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64),
    /// A numerator and a denominator above 1, in lowest terms. A catalogue has thousands, as its prices.
    Short(i32, i32),
    Large(Rc<BigRational>),
}

impl Number {
    pub const ZERO: Self = Self(Repr::Small(0));
    pub const ONE: Self = Self(Repr::Small(1));

    /// Reads a decimal such as `-12.5` or `1e6`.
    pub fn parse(text: &str) -> Option<Self> {
        if let Ok(small) = text.parse::<i64>() {
            return Some(small.into());
        }
        let (mantissa, exponent) = match text.split_once(['e', 'E']) {
            Some((mantissa, exponent)) => (mantissa, exponent.parse::<i32>().ok()?),
            None => (text, 0),
        };
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = [whole.strip_prefix(['-', '+']).unwrap_or(whole), fraction].concat();
        let is_short = digits.len().max(exponent.unsigned_abs() as usize) <= MAX_WRITTEN_DIGITS;
        if !is_short || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let size: Self = match digits.parse::<i64>() {
            Ok(small) => small.into(),
            Err(_) => BigRational::from(digits.parse::<BigInt>().ok()?).into(),
        };
        let size = &size * &Self::power_of_ten(exponent - fraction.len() as i32);
        Some(if whole.starts_with('-') { -&size } else { size })
    }

    pub fn power_of_ten(exponent: i32) -> Self {
        match exponent {
            0..=18 => 10_i64.pow(exponent as u32).into(),
            -18..0 => Self::of_fraction(Fraction { numerator: 1, denominator: 10_i64.pow(exponent.unsigned_abs()) }),
            _ => BigRational::from(BigInt::from(10)).pow(exponent).into(),
        }
    }

    pub(crate) fn to_ratio(&self) -> BigRational {
        match &self.0 {
            Repr::Small(small) => BigInt::from(*small).into(),
            Repr::Short(above, below) => BigRational::new_raw((*above).into(), (*below).into()),
            Repr::Large(large) => (**large).clone(),
        }
    }

    fn to_fraction(&self) -> Option<Fraction> {
        match &self.0 {
            Repr::Small(small) => Fraction::of_integer(*small),
            Repr::Short(above, below) => Some(Fraction { numerator: (*above).into(), denominator: (*below).into() }),
            Repr::Large(_) => None,
        }
    }

    fn of_fraction(fraction: Fraction) -> Self {
        match fraction.in_lowest_terms() {
            Fraction { numerator, denominator: 1 } => numerator.into(),
            Fraction { numerator, denominator } => match (numerator.try_into(), denominator.try_into()) {
                (Ok(above), Ok(below)) => Self(Repr::Short(above, below)),
                _ => BigRational::new_raw(numerator.into(), denominator.into()).into(),
            },
        }
    }

    /// The number, if it is an integer that fits.
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Repr::Small(small) => Some(small),
            Repr::Short(..) | Repr::Large(_) => None,
        }
    }

    pub fn to_f64(&self) -> f64 {
        match &self.0 {
            Repr::Small(small) => *small as f64,
            Repr::Short(above, below) => f64::from(*above) / f64::from(*below),
            Repr::Large(large) => large.to_f64().unwrap_or(f64::NAN),
        }
    }

    pub fn is_zero(&self) -> bool {
        matches!(self.0, Repr::Small(0))
    }

    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Repr::Small(small) => *small < 0,
            Repr::Short(above, _) => *above < 0,
            Repr::Large(large) => large.is_negative(),
        }
    }

    pub fn is_integer(&self) -> bool {
        match &self.0 {
            Repr::Small(_) => true,
            Repr::Short(..) => false,
            Repr::Large(large) => large.is_integer(),
        }
    }

    /// The bits that the longer of numerator and denominator takes.
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Repr::Small(small) => u64::from(64 - small.unsigned_abs().leading_zeros()),
            Repr::Short(above, below) => u64::from(32 - (above.unsigned_abs() | below.unsigned_abs()).leading_zeros()),
            Repr::Large(large) => large.numer().bits().max(large.denom().bits()),
        }
    }

    #[must_use]
    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The quotient, unless the divisor is zero.
    pub fn divide(&self, divisor: &Self) -> Option<Self> {
        let exactly = |a: i64, b| (a.checked_rem(b)? == 0).then(|| a / b);
        (!divisor.is_zero()).then(|| self.combine(divisor, exactly, Fraction::over, |a, b| a / b))
    }

    /// The largest number of which both are whole multiples. Never negative.
    #[must_use]
    pub fn gcd(&self, other: &Self) -> Self {
        let small = |a: i64, b| (a != i64::MIN && b != i64::MIN).then(|| a.gcd(&b));
        self.combine(other, small, Fraction::gcd, |a, b| {
            BigRational::new(a.numer().gcd(b.numer()), a.denom().lcm(b.denom()))
        })
    }

    #[must_use]
    pub fn floor(&self) -> Self {
        if self.is_integer() {
            return self.clone();
        }
        self.to_fraction().map_or_else(|| self.to_ratio().floor().into(), |fraction| fraction.floor().into())
    }

    #[must_use]
    pub fn ceil(&self) -> Self {
        if self.is_integer() { self.clone() } else { &self.floor() + &Self::ONE }
    }

    /// Rounds half away from zero, to so many digits after the point.
    #[must_use]
    pub fn round(&self, digits: u32) -> Self {
        if self.is_integer() {
            return self.clone();
        }
        if let Some((fraction, scale)) = self.to_fraction().zip(10_i32.checked_pow(digits)) {
            return Self::of_fraction(fraction.round(scale.into()));
        }
        let scale = Self::power_of_ten(digits as i32).to_ratio();
        ((self.to_ratio() * &scale).round() / scale).into()
    }

    /// Rounds to a grid, if there is one.
    #[must_use]
    pub fn on_grid(&self, digits: Option<u32>) -> Self {
        digits.map_or_else(|| self.clone(), |digits| self.round(digits))
    }

    /// The digits after the point that it takes to write it exactly; `None` if they never end.
    pub fn digits(&self) -> Option<u32> {
        if let Repr::Small(_) = self.0 {
            return Some(0);
        }
        let large = self.to_ratio();
        let twos = large.denom().trailing_zeros().unwrap_or(0);
        let (mut rest, mut fives) = (large.denom() >> twos, 0);
        while (&rest % 5_u32).is_zero() {
            rest /= 5_u32;
            fives += 1;
        }
        rest.is_one().then_some(fives.max(twos as u32))
    }

    /// Takes the first of three ways that the sizes allow.
    fn combine(
        &self,
        other: &Self,
        small: fn(i64, i64) -> Option<i64>,
        short: fn(Fraction, Fraction) -> Fraction,
        large: fn(BigRational, BigRational) -> BigRational,
    ) -> Self {
        if let (Repr::Small(a), Repr::Small(b)) = (&self.0, &other.0)
            && let Some(result) = small(*a, *b)
        {
            return result.into();
        }
        match self.to_fraction().zip(other.to_fraction()) {
            Some((a, b)) => Self::of_fraction(short(a, b)),
            None => large(self.to_ratio(), other.to_ratio()).into(),
        }
    }
}

impl From<i64> for Number {
    fn from(small: i64) -> Self {
        Self(Repr::Small(small))
    }
}

impl From<BigRational> for Number {
    fn from(ratio: BigRational) -> Self {
        match (ratio.numer().to_i64(), ratio.numer().to_i32(), ratio.denom().to_i32()) {
            (Some(small), _, Some(1)) => small.into(),
            (_, Some(above), Some(below)) => Self(Repr::Short(above, below)),
            _ => Self(Repr::Large(Rc::new(ratio))),
        }
    }
}

impl Add for &Number {
    type Output = Number;

    fn add(self, other: Self) -> Number {
        self.combine(other, i64::checked_add, Fraction::plus, |a, b| a + b)
    }
}

impl Sub for &Number {
    type Output = Number;

    fn sub(self, other: Self) -> Number {
        self.combine(other, i64::checked_sub, Fraction::minus, |a, b| a - b)
    }
}

impl Mul for &Number {
    type Output = Number;

    fn mul(self, other: Self) -> Number {
        self.combine(other, i64::checked_mul, Fraction::times, |a, b| a * b)
    }
}

impl Neg for &Number {
    type Output = Number;

    fn neg(self) -> Number {
        &Number::ZERO - self
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Repr::Small(a), Repr::Small(b)) => a.cmp(b),
            _ => match self.to_fraction().zip(other.to_fraction()) {
                Some((a, b)) => a.compare(b),
                None => self.to_ratio().cmp(&other.to_ratio()),
            },
        }
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// A plain decimal, exact unless its expansion never ends.
impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Repr::Small(small) = self.0 {
            return write!(out, "{small}");
        }
        let Some(digits) = self.digits() else { return write!(out, "{}", self.round(SHOWN_DIGITS)) };
        let scaled = (&self.abs() * &Self::power_of_ten(digits as i32)).to_ratio().to_integer().to_string();
        let padded = "0".repeat((digits as usize + 1).saturating_sub(scaled.len())) + &scaled;
        let (whole, fraction) = padded.split_at(padded.len() - digits as usize);
        let sign = if self.is_negative() { "-" } else { "" };
        write!(out, "{sign}{whole}{}{fraction}", if digits == 0 { "" } else { "." })
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

#[cfg(test)]
mod tests {
    use super::Number;

    fn number(text: &str) -> Number {
        Number::parse(text).unwrap()
    }

    #[test]
    fn decimals_are_written_as_they_were_read() {
        for text in ["0", "-0.05", "12.5", "9223372036854775808", "-123456789012345678901234.000001"] {
            assert_eq!(number(text).to_string(), text);
        }
        assert_eq!(number("1.5e3"), Number::from(1500));
        assert_eq!(["", "-", "1.2.3", "--1", "1e9999", "1_0"].map(Number::parse), [const { None }; 6]);
    }

    #[test]
    fn halves_round_away_from_zero() {
        assert_eq!(number("2.5").round(0), number("3"));
        assert_eq!(number("-2.5").round(0), number("-3"));
        assert_eq!(number("1.005").round(2), number("1.01"));
    }

    #[test]
    fn sums_are_exact_past_64_bits() {
        assert_eq!(&number("0.1") + &number("0.2"), number("0.3"));
        assert_eq!((&Number::from(i64::MAX) + &Number::ONE).to_string(), "9223372036854775808");
        assert_eq!(Number::from(i64::MIN).divide(&Number::from(-1)), Some(number("9223372036854775808")));
    }
}
