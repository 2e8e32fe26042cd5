//! Interval arithmetic. Every result contains all values that the operation can give, and is exact on single points.

use coomkit_model::{Function, Number};

/// The numbers between two ends, both included. A missing end is infinite.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Interval {
    pub low: Option<Number>,
    pub high: Option<Number>,
}

/// What a function does on intervals.
pub(crate) struct Image {
    /// `None` if it always faults.
    pub(crate) values: Option<Interval>,
    pub(crate) may_fault: bool,
}

/// An end of an interval, in the order of the number line.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum End {
    Below,
    At(Number),
    Above,
}

impl End {
    fn times(&self, other: &Self) -> Self {
        let zero = Self::At(Number::ZERO);
        match (self, other) {
            (Self::At(a), Self::At(b)) => Self::At(a * b),
            _ if *self == zero || *other == zero => zero,
            _ if (*self < zero) == (*other < zero) => Self::Above,
            _ => Self::Below,
        }
    }

    fn finite(self) -> Option<Number> {
        if let Self::At(number) = self { Some(number) } else { None }
    }
}

impl Interval {
    pub const ALL: Self = Self { low: None, high: None };

    pub fn point(number: Number) -> Self {
        Self { low: Some(number.clone()), high: Some(number) }
    }

    pub fn between(low: i64, high: i64) -> Self {
        Self { low: Some(low.into()), high: Some(high.into()) }
    }

    /// The smallest interval around some numbers; around none, all numbers.
    pub fn around<'n>(numbers: impl Iterator<Item = &'n Number> + Clone) -> Self {
        Self { low: numbers.clone().min().cloned(), high: numbers.max().cloned() }
    }

    pub fn as_point(&self) -> Option<&Number> {
        self.low.as_ref().filter(|_| self.low == self.high)
    }

    pub fn contains(&self, number: &Number) -> bool {
        self.low.as_ref().is_none_or(|low| low <= number) && self.high.as_ref().is_none_or(|high| number <= high)
    }

    fn ends(&self) -> [End; 2] {
        [self.low.clone().map_or(End::Below, End::At), self.high.clone().map_or(End::Above, End::At)]
    }

    fn from_ends(low: End, high: End) -> Self {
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
    pub(crate) fn map(&self, rising: impl Fn(&Number) -> Number) -> Self {
        Self { low: self.low.as_ref().map(&rising), high: self.high.as_ref().map(&rising) }
    }

    pub(crate) fn negated(&self) -> Self {
        Self { low: self.high.as_ref().map(|high| -high), high: self.low.as_ref().map(|low| -low) }
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        let add = |a: &Option<Number>, b: &Option<Number>| Some(a.as_ref()? + b.as_ref()?);
        Self { low: add(&self.low, &other.low), high: add(&self.high, &other.high) }
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        let ([a, b], [c, d]) = (self.ends(), other.ends());
        let mut corners = [a.times(&c), a.times(&d), b.times(&c), b.times(&d)];
        corners.sort();
        let [low, _, _, high] = corners;
        Self::from_ends(low, high)
    }

    /// The reciprocals of all its numbers but zero.
    pub(crate) fn reciprocal(&self) -> Self {
        let [low, high] = self.ends();
        if low < End::At(Number::ZERO) && End::At(Number::ZERO) < high {
            return Self::ALL;
        }
        let invert = |end: &Option<Number>| end.as_ref().map_or(Some(Number::ZERO), |end| Number::ONE.divide(end));
        Self { low: invert(&self.high), high: invert(&self.low) }
    }

    fn abs(&self) -> Self {
        self.greater(&self.negated()).greater(&Self::point(Number::ZERO))
    }

    fn is_never_negative(&self) -> bool {
        self.low.as_ref().is_some_and(|low| !low.is_negative())
    }

    /// Makes room for the rounding of an irrational result, which need not be monotone in its last digit.
    fn widened(self) -> Self {
        let slack = |end: &Number| &end.abs() * &Number::power_of_ten(-12);
        Self { low: self.low.map(|low| &low - &slack(&low)), high: self.high.map(|high| &high + &slack(&high)) }
    }

    /// The image under a rising function. An end at which it faults becomes infinite.
    fn rising(&self, function: Function) -> Self {
        let at = |end: &Option<Number>| function.apply(std::slice::from_ref(end.as_ref()?)).ok();
        Self { low: at(&self.low), high: at(&self.high) }
    }

    /// Whether it contains `angle + k * period` for a whole `k`.
    fn meets(&self, angle: i64, period: i64) -> bool {
        let turns = self.map(|end| (end - &angle.into()).divide(&period.into()).unwrap_or(Number::ZERO));
        turns.low.zip(turns.high).is_none_or(|(low, high)| low.ceil() <= high)
    }

    fn sine(&self) -> Self {
        let at_ends = self.rising(Function::Sin);
        let at_ends = Self::around(at_ends.low.iter().chain(&at_ends.high)).widened();
        Self {
            low: if self.meets(270, 360) { Some((-1).into()) } else { at_ends.low },
            high: if self.meets(90, 360) { Some(Number::ONE) } else { at_ends.high },
        }
    }

    /// The image under a function that rises throughout its domain, and faults outside it.
    fn within(&self, domain: &Self, function: Function) -> Image {
        let inside = self.intersect(domain);
        let values = inside.as_ref().map(|inside| inside.rising(function).widened());
        let is_finite = values.as_ref().is_some_and(|values| values.low.is_some() && values.high.is_some());
        Image { may_fault: inside.as_ref() != Some(self) || !is_finite, values }
    }

    fn remainder(&self, divisor: &Self) -> Self {
        if let (Some(low), Some(high), Some(by)) = (&self.low, &self.high, divisor.as_point()) {
            let at = |end: &Number| Function::Mod.apply(&[end.clone(), by.clone()]).ok();
            if let (Some(first), Some(last)) = (at(low), at(high))
                && &last - &first == high - low
            {
                return Self { low: Some(first), high: Some(last) };
            }
        }
        let size = divisor.abs();
        self.hull(&Self::point(Number::ZERO)).intersect(&size.hull(&size.negated())).unwrap_or(Self::ALL)
    }

    /// The powers at the four corners, which bound all others where the base keeps its sign.
    fn corner_powers(&self, exponent: &Self) -> Option<Self> {
        let mut corners = Vec::new();
        for base in [&self.low, &self.high] {
            for exponent in [&exponent.low, &exponent.high] {
                corners.push(Function::Power.apply(&[base.clone()?, exponent.clone()?]).ok()?);
            }
        }
        Some(Self::around(corners.iter()))
    }

    fn power(&self, exponent: &Self) -> Image {
        let whole = exponent.as_point().and_then(Number::to_i64);
        let values = match whole {
            Some(whole) if whole < 0 && self.contains(&Number::ZERO) => None,
            Some(whole) if whole % 2 == 0 => self.abs().corner_powers(exponent),
            Some(_) => self.corner_powers(exponent),
            None if self.is_never_negative() => self.corner_powers(exponent),
            None if exponent.as_point().is_some_and(|point| !point.is_integer()) => {
                let inside = self.intersect(&Self { low: Some(Number::ZERO), high: None });
                let values = inside.map(|inside| inside.corner_powers(exponent).map_or(Self::ALL, Self::widened));
                return Image { values, may_fault: true };
            }
            None => None,
        };
        Image { may_fault: values.is_none(), values: Some(values.map_or(Self::ALL, Self::widened)) }
    }

    pub(crate) fn image(function: Function, arguments: &[Self]) -> Image {
        if let Some(points) = arguments.iter().map(|argument| argument.as_point().cloned()).collect::<Option<Vec<_>>>()
        {
            let result = function.apply(&points).ok();
            return Image { may_fault: result.is_none(), values: result.map(Self::point) };
        }
        let (x, y) = (&arguments[0], &arguments[arguments.len() - 1]);
        let total = |values| Image { values: Some(values), may_fault: false };
        let dividing = |values| Image { values: Some(values), may_fault: y.contains(&Number::ZERO) };
        let not_negative = Self { low: Some(Number::ZERO), high: None };
        match function {
            Function::Multiply => total(x.times(y)),
            Function::Divide => dividing(x.times(&y.reciprocal())),
            Function::Mod => dividing(x.remainder(y)),
            Function::Power => x.power(y),
            Function::Round(_) | Function::Floor | Function::Ceil => total(x.rising(function)),
            Function::Abs => total(x.abs()),
            Function::Sqrt | Function::Ln => x.within(&not_negative, function),
            Function::Log => {
                let (top, bottom) = (x.within(&not_negative, Function::Ln), y.within(&not_negative, Function::Ln));
                let may_fault = top.may_fault || bottom.may_fault || y.contains(&Number::ONE);
                let values =
                    top.values.zip(bottom.values).map(|(top, bottom)| top.times(&bottom.reciprocal()).widened());
                Image { values, may_fault }
            }
            Function::Sin => total(x.sine()),
            Function::Cos => total(x.plus(&Self::between(90, 90)).sine()),
            Function::Tan if x.meets(90, 180) => Image { values: Some(Self::ALL), may_fault: true },
            Function::Asin => x.within(&Self::between(-1, 1), function),
            Function::Acos => {
                let Image { values, may_fault } = x.negated().within(&Self::between(-1, 1), Function::Asin);
                let slack = Number::power_of_ten(-9);
                let right_angle =
                    Self { low: Some(&Number::from(90) - &slack), high: Some(&Number::from(90) + &slack) };
                Image { values: values.map(|values| values.plus(&right_angle)), may_fault }
            }
            Function::Cosh => x.abs().within(&Self::ALL, function),
            Function::Tan | Function::Atan | Function::Sinh | Function::Tanh => x.within(&Self::ALL, function),
        }
    }
}

#[cfg(test)]
mod tests {
    use coomkit_model::Function::*;
    use coomkit_model::Number;

    use super::Interval;

    #[test]
    fn an_image_holds_every_result_and_admits_every_fault() {
        let points: Vec<Number> = ["-450", "-90", "-3", "-1", "-0.5", "0", "0.5", "1", "2", "7", "90", "200"]
            .map(|text| Number::parse(text).unwrap())
            .into();
        let ranges: Vec<&[Number]> = [1, 2, 4, 9].into_iter().flat_map(|length| points.windows(length)).collect();
        let unary = [Round(0), Floor, Ceil, Abs, Sqrt, Ln, Sin, Cos, Tan, Asin, Acos, Atan, Sinh, Cosh, Tanh];
        let admits = |function, ranges: &[&[Number]], arguments: &[Number]| {
            let intervals: Vec<_> = ranges.iter().map(|range| Interval::around(range.iter())).collect();
            let image = Interval::image(function, &intervals);
            let is_admitted = match function.apply(arguments) {
                Ok(result) => image.values.is_some_and(|values| values.contains(&result)),
                Err(_) => image.may_fault,
            };
            assert!(is_admitted, "{function:?}{arguments:?} within {intervals:?}");
        };
        for (xs, x) in ranges.iter().flat_map(|xs| xs.iter().map(move |x| (*xs, x))) {
            for function in unary {
                admits(function, &[xs], std::slice::from_ref(x));
            }
            for (ys, y) in ranges.iter().step_by(3).flat_map(|ys| ys.iter().map(move |y| (*ys, y))) {
                for function in [Multiply, Divide, Mod, Power, Log] {
                    admits(function, &[xs, ys], &[x.clone(), y.clone()]);
                }
            }
        }
    }
}
