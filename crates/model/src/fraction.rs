//! Arithmetic on fractions in machine words. Prices with cents are the common case, and need no big integers.

use std::cmp::Ordering;

use num_integer::Integer;

/// Its denominator is positive. Both parts of an operand fit 32 bits, so that no operation overflows; a result may
/// take 64, need not be in lowest terms, and is no operand.
#[derive(Clone, Copy)]
pub(crate) struct Fraction {
    pub(crate) numerator: i64,
    pub(crate) denominator: i64,
}

impl Fraction {
    pub(crate) fn of_integer(integer: i64) -> Option<Self> {
        Some(Self { numerator: i32::try_from(integer).ok()?.into(), denominator: 1 })
    }

    pub(crate) fn in_lowest_terms(self) -> Self {
        let divisor = self.numerator.gcd(&self.denominator);
        Self { numerator: self.numerator / divisor, denominator: self.denominator / divisor }
    }

    /// The two numerators over one denominator, combined.
    fn aligned(self, other: Self, combine: fn(i64, i64) -> i64) -> Self {
        let numerator = combine(self.numerator * other.denominator, other.numerator * self.denominator);
        Self { numerator, denominator: self.denominator * other.denominator }
    }

    pub(crate) fn plus(self, other: Self) -> Self {
        self.aligned(other, |a, b| a + b)
    }

    pub(crate) fn minus(self, other: Self) -> Self {
        self.aligned(other, |a, b| a - b)
    }

    pub(crate) fn gcd(self, other: Self) -> Self {
        self.aligned(other, |a, b| a.gcd(&b))
    }

    pub(crate) fn times(self, other: Self) -> Self {
        Self { numerator: self.numerator * other.numerator, denominator: self.denominator * other.denominator }
    }

    /// The divisor is not zero.
    pub(crate) fn over(self, divisor: Self) -> Self {
        let numerator = divisor.denominator * divisor.numerator.signum();
        self.times(Self { numerator, denominator: divisor.numerator.abs() })
    }

    pub(crate) fn compare(self, other: Self) -> Ordering {
        self.minus(other).numerator.cmp(&0)
    }

    pub(crate) fn floor(self) -> i64 {
        self.numerator.div_euclid(self.denominator)
    }

    /// Half away from zero, to a multiple of `1 / scale`. The scale fits 32 bits.
    pub(crate) fn round(self, scale: i64) -> Self {
        let steps = (2 * self.numerator.abs() * scale + self.denominator) / (2 * self.denominator);
        Self { numerator: steps * self.numerator.signum(), denominator: scale }
    }
}

#[cfg(test)]
mod tests {
    use num_integer::Integer;
    use num_rational::BigRational;
    use num_traits::{Signed, ToPrimitive};

    use crate::Number;

    /// On both sides of each limit of the short cut.
    fn ratios() -> Vec<BigRational> {
        let sizes = [1, 2, 7, 100, 1005, (1 << 31) - 1, 1 << 31, (1 << 31) + 1, i64::MAX];
        let numerators = sizes.into_iter().flat_map(|size| [size, -size]).chain([0, i64::MIN]);
        numerators.flat_map(|above| sizes.map(|below| BigRational::new(above.into(), below.into()))).collect()
    }

    #[test]
    fn numbers_agree_with_big_rationals() {
        let ratios = ratios();
        for a in &ratios {
            let x = Number::from(a.clone());
            assert_eq!([x.floor(), x.ceil()], [a.floor(), a.ceil()].map(Number::from), "{a}");
            let bits = a.numer().bits().max(if a.is_integer() { 0 } else { a.denom().bits() });
            assert_eq!((x.to_ratio(), Some(x.to_f64()), x.bits()), (a.clone(), a.to_f64(), bits));
            assert_eq!((x.is_integer(), x.is_negative()), (a.is_integer(), a.is_negative()));
            for digits in [0, 1, 2, 9, 10] {
                let scale = BigRational::from_integer(10.into()).pow(digits);
                assert_eq!(x.round(digits as u32), ((a * &scale).round() / scale).into(), "{a}");
            }
            for b in &ratios {
                let y = Number::from(b.clone());
                let gcd = BigRational::new(a.numer().gcd(b.numer()), a.denom().lcm(b.denom()));
                assert_eq!([&x + &y, &x - &y, &x * &y, x.gcd(&y)], [a + b, a - b, a * b, gcd].map(Number::from));
                assert_eq!(x.divide(&y), (!y.is_zero()).then(|| (a / b).into()), "{a} / {b}");
                assert_eq!(x.cmp(&y), a.cmp(b), "{a} and {b}");
            }
        }
    }
}
