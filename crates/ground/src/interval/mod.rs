//! Interval arithmetic. Every result contains all values that the operation can give. With exact numbers, it is a
//! single point where the operands are.

mod end;
mod image;
pub mod integer;

use coomkit_model::{Function, MergeSort, Number};
pub use end::{Double, Real};

/// The numbers between two ends, both included. A missing end is infinite.
#[derive(Clone, Debug, PartialEq)]
pub struct Interval<R = Number> {
    pub low: Option<R>,
    pub high: Option<R>,
}

impl<R: Real> Default for Interval<R> {
    fn default() -> Self {
        Self::ALL
    }
}

/// An end of an interval, in the order of the number line.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum End<R> {
    Below,
    At(R),
    Above,
}

impl<R: Real> End<R> {
    fn times(&self, other: &Self) -> Self {
        let zero = Self::At(R::whole(0));
        match (self, other) {
            (Self::At(a), Self::At(b)) => Self::At(a.times(b)),
            _ if *self == zero || *other == zero => zero,
            _ if (*self < zero) == (*other < zero) => Self::Above,
            _ => Self::Below,
        }
    }

    fn finite(self) -> Option<R> {
        if let Self::At(number) = self { Some(number) } else { None }
    }
}

impl<R: Real> Interval<R> {
    pub const ALL: Self = Self { low: None, high: None };

    pub fn point(number: R) -> Self {
        Self { low: Some(number.clone()), high: Some(number) }
    }

    pub(crate) fn enclosing(number: &Number) -> Self {
        let point = Self::point(R::of(number));
        if number.is_integer() { point.settled(&[]) } else { point.nudged(false) }
    }

    pub fn between(low: i64, high: i64) -> Self {
        Self { low: Some(R::whole(low)), high: Some(R::whole(high)) }.settled(&[])
    }

    /// The smallest interval around some numbers; around none, all numbers.
    pub fn around<'n>(numbers: impl Iterator<Item = &'n R> + Clone) -> Self
    where
        R: 'n,
    {
        Self { low: numbers.clone().min().cloned(), high: numbers.max().cloned() }
    }

    pub fn as_point(&self) -> Option<&R> {
        self.low.as_ref().filter(|_| self.low == self.high)
    }

    pub fn contains(&self, number: &R) -> bool {
        self.low.as_ref().is_none_or(|low| low <= number) && self.high.as_ref().is_none_or(|high| number <= high)
    }

    fn nudged(self, is_irrational: bool) -> Self {
        let nudge = |end: Option<R>, is_up| end?.nudged(is_up, is_irrational);
        Self { low: nudge(self.low, false), high: nudge(self.high, true) }
    }

    /// Moves the ends of a result outward, unless they and those of the operands are exact.
    fn settled(self, operands: &[&Self]) -> Self {
        let is_exact = |at: &Self| at.low.iter().chain(&at.high).all(R::is_exact);
        if is_exact(&self) && operands.iter().copied().all(is_exact) { self } else { self.nudged(false) }
    }

    fn ends(&self) -> [End<R>; 2] {
        [self.low.clone().map_or(End::Below, End::At), self.high.clone().map_or(End::Above, End::At)]
    }

    fn from_ends(low: End<R>, high: End<R>) -> Self {
        Self { low: low.finite(), high: high.finite() }
    }

    pub(crate) fn hull(&self, other: &Self) -> Self {
        let ([a, b], [c, d]) = (self.ends(), other.ends());
        Self::from_ends(a.min(c), b.max(d))
    }

    /// The interval of the greater of two numbers.
    pub(crate) fn greater(&self, other: &Self) -> Self {
        let ([a, b], [c, d]) = (self.ends(), other.ends());
        Self::from_ends(a.max(c), b.max(d))
    }

    pub(crate) fn intersect(&self, other: &Self) -> Option<Self> {
        let ([a, b], [c, d]) = (self.ends(), other.ends());
        let (low, high) = (a.max(c), b.min(d));
        (low <= high).then(|| Self::from_ends(low, high))
    }

    /// Applies a function that never falls.
    pub(crate) fn map(&self, rising: impl Fn(&R) -> R) -> Self {
        Self { low: self.low.as_ref().map(&rising), high: self.high.as_ref().map(&rising) }
    }

    pub(crate) fn negated(&self) -> Self {
        let negate = |end: &Option<R>| Some(end.as_ref()?.times(&R::whole(-1)));
        Self { low: negate(&self.high), high: negate(&self.low) }
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        let add = |a: &Option<R>, b: &Option<R>| Some(a.as_ref()?.plus(b.as_ref()?));
        Self { low: add(&self.low, &other.low), high: add(&self.high, &other.high) }.settled(&[self, other])
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        let ([a, b], [c, d]) = (self.ends(), other.ends());
        let mut corners = [a.times(&c), a.times(&d), b.times(&c), b.times(&d)];
        corners.merge_sort();
        let [low, _, _, high] = corners;
        Self::from_ends(low, high).settled(&[self, other])
    }

    /// The quotients by all numbers of a divisor but zero.
    pub(crate) fn over(&self, divisor: &Self) -> Self {
        let zero = R::whole(0);
        let divide = |a: &Option<R>, b: &Option<R>| R::apply(Function::Divide, &[a.clone()?, b.clone()?]);
        let [low, high] = divisor.ends();
        if low < End::At(zero.clone()) && End::At(zero.clone()) < high {
            return Self::ALL;
        }
        let corners = [&self.low, &self.high].map(|a| [divide(a, &divisor.low), divide(a, &divisor.high)]);
        if let [[Some(a), Some(b)], [Some(c), Some(d)]] = corners {
            return Self::around([a, b, c, d].iter()).settled(&[self, divisor]);
        }
        let invert = |end: &Option<R>| if end.is_some() { divide(&Some(R::whole(1)), end) } else { Some(zero.clone()) };
        self.times(&Self { low: invert(&divisor.high), high: invert(&divisor.low) }.settled(&[divisor]))
    }
}
