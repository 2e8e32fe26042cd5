//! The same arithmetic on machine integers, for the variables of a network.
//!
//! The grounder derives each variable's domain with it, and the solvers and the counter its bounds during a search.
//! An interval is its least and its greatest value. Results saturate, so an overflow only makes them wider.

use num_integer::Integer;

/// The least and the greatest of some integers: `(2, 5)` stands for 2, 3, 4 and 5.
pub type Bounds = (i64, i64);

/// The smallest interval around some values.
#[inline]
pub fn hull(values: impl IntoIterator<Item = i64>) -> Bounds {
    values.into_iter().fold((i64::MAX, i64::MIN), |(low, high), value| (low.min(value), high.max(value)))
}

/// The interval of a number that lies in one of two intervals.
#[inline]
pub fn either(a: Bounds, b: Bounds) -> Bounds {
    (a.0.min(b.0), a.1.max(b.1))
}

/// The interval of the greater of two numbers.
#[inline]
pub fn greater(a: Bounds, b: Bounds) -> Bounds {
    (a.0.max(b.0), a.1.max(b.1))
}

/// The interval of a term in a sum. The grounder has made sure that no such term overflows.
#[inline]
pub fn scaled((low, high): Bounds, weight: i64) -> Bounds {
    if weight < 0 { (weight * high, weight * low) } else { (weight * low, weight * high) }
}

#[inline]
pub fn plus(a: Bounds, b: Bounds) -> Bounds {
    (a.0.saturating_add(b.0), a.1.saturating_add(b.1))
}

#[inline]
pub fn times((a, b): Bounds, (c, d): Bounds) -> Bounds {
    hull([a.saturating_mul(c), a.saturating_mul(d), b.saturating_mul(c), b.saturating_mul(d)])
}

/// Divides by a positive constant, and rounds down.
#[inline]
pub fn divided((low, high): Bounds, divisor: i64) -> Bounds {
    if divisor == 1 { (low, high) } else { (low.div_euclid(divisor), high.div_euclid(divisor)) }
}

/// The rounded-down quotients of numbers that are not negative by positive ones.
#[inline]
pub fn over(dividend: Bounds, divisor: Bounds) -> Bounds {
    (dividend.0 / divisor.1.max(1), dividend.1 / divisor.0.max(1))
}

/// The integers whose product with a factor other than 0 lies in an interval.
#[inline]
pub fn unscaled((low, high): Bounds, factor: i64) -> Bounds {
    let (low, high) = if factor < 0 { (high, low) } else { (low, high) };
    (Integer::div_ceil(&low, &factor), Integer::div_floor(&high, &factor))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_are_the_hulls_of_all_cases() {
        let intervals = || (-4..=4).flat_map(|low| (low..=4).map(move |high| (low, high)));
        for (a, b) in intervals().flat_map(|a| intervals().map(move |b| (a, b))) {
            let cases =
                |apply: fn(i64, i64) -> i64| hull((a.0..=a.1).flat_map(|x| (b.0..=b.1).map(move |y| apply(x, y))));
            assert_eq!(plus(a, b), cases(|x, y| x + y));
            assert_eq!(times(a, b), cases(|x, y| x * y));
            assert_eq!(greater(a, b), cases(i64::max));
            assert_eq!(scaled(a, b.0), times(a, (b.0, b.0)));
            if a.0 >= 0 && b.0 > 0 {
                assert_eq!(over(a, b), cases(|x, y| x / y));
            }
            if b.0 != 0 {
                let (low, high) = unscaled(a, b.0);
                assert!((-9..=9).all(|x| (low..=high).contains(&x) == (a.0..=a.1).contains(&(x * b.0))));
            }
        }
    }
}
