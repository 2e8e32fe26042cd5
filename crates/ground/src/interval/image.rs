//! What the functions of the language do on intervals.

use coomkit_model::Function;

use super::{Interval, Real};

pub(crate) struct Image<R> {
    /// `None` if the function always faults.
    pub(crate) values: Option<Interval<R>>,
    pub(crate) may_fault: bool,
}

impl<R: Real> Interval<R> {
    pub(crate) fn image(function: Function, arguments: &[Self]) -> Image<R> {
        let (x, y) = (&arguments[0], &arguments[arguments.len() - 1]);
        let points = x.as_point().zip(y.as_point()).map(|(x, y)| [x.clone(), y.clone()]);
        if let Some(result) = points.and_then(|points| R::on_points(function, &points[..arguments.len()])) {
            return Image { may_fault: result.is_none(), values: result.map(Self::point) };
        }
        let total = |values| Image { values: Some(values), may_fault: false };
        let dividing = |values| Image { values: Some(values), may_fault: y.contains(&R::whole(0)) };
        match function {
            Function::Multiply => total(x.times(y)),
            Function::Divide => dividing(x.over(y)),
            Function::Mod => dividing(x.remainder(y)),
            Function::Power => x.power(y),
            Function::Round(0) | Function::Floor | Function::Ceil => total(x.rising(function).settled(&[])),
            Function::Round(_) => total(x.rising(function).settled(&[x])),
            Function::Abs => total(x.abs()),
            Function::Sqrt | Function::Ln => x.within(&Self::not_negative(), function),
            Function::Log => {
                let [top, bottom] = [x, y].map(|argument| argument.within(&Self::not_negative(), Function::Ln));
                let may_fault = top.may_fault || bottom.may_fault || y.contains(&R::whole(1));
                Image {
                    values: top.values.zip(bottom.values).map(|(top, bottom)| top.over(&bottom).widened()),
                    may_fault,
                }
            }
            Function::Sin => total(x.sine()),
            Function::Cos => total(x.plus(&Self::between(90, 90)).sine()),
            Function::Tan if x.meets(90, 180) => Image { values: Some(Self::ALL), may_fault: true },
            Function::Asin => x.within(&Self::between(-1, 1), function),
            Function::Acos => {
                let Image { values, may_fault } = x.negated().within(&Self::between(-1, 1), Function::Asin);
                Image { values: values.map(|values| values.plus(&Self::between(90, 90).widened())), may_fault }
            }
            Function::Cosh => x.abs().within(&Self::ALL, function),
            Function::Tan | Function::Atan | Function::Sinh | Function::Tanh => x.within(&Self::ALL, function),
        }
    }

    fn not_negative() -> Self {
        Self { low: Some(R::whole(0)), high: None }
    }

    fn abs(&self) -> Self {
        self.greater(&self.negated()).greater(&Self::between(0, 0))
    }

    /// Makes room for the rounding of an irrational result, which need not be monotone in its last digit.
    fn widened(self) -> Self {
        self.nudged(true)
    }

    /// The image under a rising function. An end at which it faults becomes infinite.
    fn rising(&self, function: Function) -> Self {
        let at = |end: &Option<R>| R::apply(function, std::slice::from_ref(end.as_ref()?));
        Self { low: at(&self.low), high: at(&self.high) }
    }

    /// Whether it may contain `angle + k * period` for a whole `k`.
    fn meets(&self, angle: i64, period: i64) -> bool {
        let turns = self.plus(&Self::between(-angle, -angle)).over(&Self::between(period, period));
        turns.rising(Function::Ceil).low.zip(turns.high).is_none_or(|(first, high)| first <= high)
    }

    fn sine(&self) -> Self {
        let at_ends = self.rising(Function::Sin);
        let at_ends = Self::around(at_ends.low.iter().chain(&at_ends.high)).widened();
        Self {
            low: if self.meets(270, 360) { Some(R::whole(-1)) } else { at_ends.low },
            high: if self.meets(90, 360) { Some(R::whole(1)) } else { at_ends.high },
        }
    }

    /// The image under a function that rises throughout its domain, and faults outside it.
    fn within(&self, domain: &Self, function: Function) -> Image<R> {
        let inside = self.intersect(domain);
        let values = inside.as_ref().map(|inside| inside.rising(function).widened());
        let is_finite = values.as_ref().is_some_and(|values| values.low.is_some() && values.high.is_some());
        Image { may_fault: inside.as_ref() != Some(self) || !is_finite, values }
    }

    fn remainder(&self, divisor: &Self) -> Self {
        if let (Some(low), Some(high), Some(by)) = (&self.low, &self.high, divisor.as_point()) {
            let [first, last] = [low, high].map(|end| R::apply(Function::Mod, &[end.clone(), by.clone()]));
            let is_short = self.plus(&self.negated()).high.zip(divisor.abs().low).is_some_and(|(width, by)| width < by);
            if is_short && first.is_some() && first <= last {
                return Self { low: first, high: last };
            }
        }
        let size = divisor.abs();
        self.hull(&Self::between(0, 0)).intersect(&size.hull(&size.negated())).unwrap_or(Self::ALL)
    }

    /// The powers at the four corners, which bound all others where the base keeps its sign.
    fn corner_powers(&self, exponent: &Self) -> Option<Self> {
        let mut corners = Vec::new();
        for base in [&self.low, &self.high] {
            for exponent in [&exponent.low, &exponent.high] {
                corners.push(R::apply(Function::Power, &[base.clone()?, exponent.clone()?])?);
            }
        }
        Some(Self::around(corners.iter()).widened())
    }

    fn power(&self, exponent: &Self) -> Image<R> {
        let zero = R::whole(0);
        let whole = exponent.as_point().filter(|point| point.is_integer());
        let is_even = |whole: &R| R::apply(Function::Mod, &[whole.clone(), R::whole(2)]) == Some(R::whole(0));
        let values = match whole {
            Some(whole) if *whole < zero && self.contains(&zero) => None,
            Some(whole) if is_even(whole) => self.abs().corner_powers(exponent),
            Some(_) => self.corner_powers(exponent),
            None if self.low >= Some(zero) => self.corner_powers(exponent),
            None if !exponent.meets(0, 1) => {
                let inside = self.intersect(&Self::not_negative());
                return Image {
                    values: inside.map(|inside| inside.corner_powers(exponent).unwrap_or(Self::ALL)),
                    may_fault: true,
                };
            }
            None => None,
        };
        let is_finite = values.as_ref().is_some_and(|values| values.low.is_some() && values.high.is_some());
        Image { may_fault: !is_finite, values: Some(values.unwrap_or(Self::ALL)) }
    }
}

#[cfg(test)]
mod tests {
    use coomkit_model::Function::{self, *};
    use coomkit_model::Number;

    use super::super::{Double, Interval, Real};

    fn admits<R: Real>(function: Function, ranges: &[&[Number]], arguments: &[Number]) -> bool {
        let enclose =
            |range: &[Number]| Interval::<R>::enclosing(&range[0]).hull(&Interval::enclosing(&range[range.len() - 1]));
        let image = Interval::image(function, &ranges.iter().map(|range| enclose(range)).collect::<Vec<_>>());
        match function.apply(arguments) {
            Ok(result) => image.values.is_some_and(|values| values.contains(&R::of(&result))),
            Err(_) => image.may_fault,
        }
    }

    #[test]
    fn an_image_holds_every_result_and_admits_every_fault() {
        let points = ["-450", "-90", "-3", "-1", "-0.5", "0", "0.1", "0.5", "1", "2", "7", "90", "180", "200"];
        let points = points.map(|text| Number::parse(text).unwrap());
        let ranges: Vec<&[Number]> = [1, 2, 4, 9].into_iter().flat_map(|length| points.windows(length)).collect();
        let check = |function, ranges: &[&[Number]], arguments: &[Number]| {
            let verdicts =
                [admits::<Number>(function, ranges, arguments), admits::<Double>(function, ranges, arguments)];
            assert_eq!(verdicts, [true; 2], "{function:?}{arguments:?} within {ranges:?}");
        };
        for (xs, x) in ranges.iter().flat_map(|xs| xs.iter().map(move |x| (*xs, x))) {
            for function in
                [Round(0), Round(1), Floor, Ceil, Abs, Sqrt, Ln, Sin, Cos, Tan, Asin, Acos, Atan, Sinh, Cosh, Tanh]
            {
                check(function, &[xs], std::slice::from_ref(x));
            }
            for (ys, y) in ranges.iter().step_by(3).flat_map(|ys| ys.iter().map(move |y| (*ys, y))) {
                for function in [Multiply, Divide, Mod, Power, Log] {
                    check(function, &[xs, ys], &[x.clone(), y.clone()]);
                }
            }
        }
    }
}
