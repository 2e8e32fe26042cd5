//! Linear forms with rational weights, and the integer variables that stand for them.

use coomkit_model::{MergeSort, Number};
use smallvec::{SmallVec, smallvec};

use super::{Bit, Builder};
use crate::{Computation, Domain, VariableId, bounds};

/// No variable's value, and no sum of the sizes of a computation's terms, is larger.
pub(crate) const MAX_MAGNITUDE: i64 = 1 << 59;

/// A constant plus weighted range variables, ascending and with no weight of zero.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Linear {
    pub(crate) terms: SmallVec<[(VariableId, Number); 1]>,
    pub(crate) constant: Number,
}

impl Linear {
    pub(crate) fn constant(constant: Number) -> Self {
        Self { terms: SmallVec::new(), constant }
    }

    pub(crate) fn scaled(variable: VariableId, weight: Number) -> Self {
        Self { terms: smallvec![(variable, weight)], constant: Number::ZERO }
    }

    pub(crate) fn sum(forms: impl IntoIterator<Item = Self>) -> Self {
        let mut sum = Self::constant(Number::ZERO);
        for form in forms {
            sum.constant = &sum.constant + &form.constant;
            sum.terms.extend(form.terms);
        }
        sum.terms.merge_sort_by_key(|&(variable, _)| variable);
        sum.terms.dedup_by(|next, kept| {
            let is_same = next.0 == kept.0;
            if is_same {
                kept.1 = &kept.1 + &next.1;
            }
            is_same
        });
        sum.terms.retain(|(_, weight)| !weight.is_zero());
        sum
    }

    pub(crate) fn times(&self, factor: &Number) -> Self {
        let terms = self.terms.iter().filter(|_| !factor.is_zero());
        Self { terms: terms.map(|(id, weight)| (*id, weight * factor)).collect(), constant: &self.constant * factor }
    }

    pub(crate) fn over(&self, divisor: &Number) -> Self {
        self.times(&Number::ONE.divide(divisor).unwrap_or(Number::ZERO))
    }

    pub(crate) fn plus(mut self, number: &Number) -> Self {
        self.constant = &self.constant + number;
        self
    }

    /// The spacing of its values; 0 for a constant.
    pub(crate) fn step(&self) -> Number {
        self.terms.iter().fold(Number::ZERO, |step, (_, weight)| step.gcd(weight))
    }

    /// A number of which all its values are whole multiples.
    pub(crate) fn grain(&self) -> Number {
        self.step().gcd(&self.constant)
    }
}

pub(super) fn fits(number: &Number) -> Option<i64> {
    number.to_i64().filter(|whole| whole.unsigned_abs() <= MAX_MAGNITUDE as u64)
}

impl Builder {
    /// A variable for a form with whole weights, divided and rounded down. `None` if the numbers are too large.
    pub(super) fn quotient(&mut self, form: &Linear, divisor: &Number) -> Option<VariableId> {
        let (constant, divisor) = (fits(&form.constant)?, fits(divisor)?);
        let terms = form.terms.iter().map(|(id, weight)| Some((fits(weight)?, *id))).collect::<Option<Box<[_]>>>()?;
        if let ([(1, only)], 0, 1) = (&terms[..], constant, divisor) {
            return Some(*only);
        }
        let (mut sum, mut size) = ((constant, constant), constant.abs());
        for &(weight, variable) in &terms {
            let term = bounds::times((weight, weight), self.bounds(variable));
            let magnitude = term.0.checked_abs()?.max(term.1.checked_abs()?);
            size = size.checked_add(magnitude).filter(|&size| size <= MAX_MAGNITUDE)?;
            sum = bounds::plus(sum, term);
        }
        let (low, high) = bounds::divided(sum, divisor);
        Some(self.define(Domain::Range(low, high), Computation::Sum { terms, constant, divisor }))
    }

    /// A variable for a form with whole weights.
    pub(crate) fn whole(&mut self, form: &Linear) -> Option<VariableId> {
        self.quotient(form, &Number::ONE)
    }

    /// The variable and the weight that make up a form, with its constant. Multiples of a form share the variable.
    pub(crate) fn primitive(&mut self, form: &Linear) -> Option<(VariableId, Number)> {
        let step = form.step();
        let step = if form.terms.first()?.1.is_negative() { -&step } else { step };
        let mut reduced = form.over(&step);
        reduced.constant = Number::ZERO;
        Some((self.whole(&reduced)?, step))
    }

    /// The same form on one variable, whose domain says what the bounds of the terms do not show: that the form lies
    /// between two numbers, whatever values the variables have.
    pub(super) fn confined(&mut self, form: &Linear, ends: (&Number, &Number)) -> Option<Linear> {
        let (variable, step) = self.primitive(form).filter(|_| form.terms.len() > 1)?;
        let (a, b) = ((ends.0 - &form.constant).divide(&step)?, (ends.1 - &form.constant).divide(&step)?);
        let (bounds, (low, high)) = (self.bounds(variable), if a <= b { (a, b) } else { (b, a) });
        self.network.variables[variable.index()].domain =
            Domain::Range(Computation::clamp(&low.ceil(), bounds), Computation::clamp(&high, bounds));
        Some(Linear::scaled(variable, step).plus(&form.constant))
    }

    /// How many of the bits hold, where each implies the one before it.
    pub(crate) fn count(&mut self, chain: &[Bit]) -> Linear {
        let certain = chain.iter().take_while(|&&bit| bit == Bit::TRUE).count();
        let uncertain = chain[certain..].iter().take_while(|&&bit| bit != Bit::FALSE);
        let atoms: Box<[_]> = uncertain.map(|&bit| self.atom(bit)).collect();
        let certain = Number::from(certain as i64);
        if atoms.is_empty() {
            return Linear::constant(certain);
        }
        let variable = self.define(Domain::Range(0, atoms.len() as i64), Computation::Count(atoms));
        Linear::scaled(variable, Number::ONE).plus(&certain)
    }

    pub(super) fn linear_product(&mut self, a: &Linear, b: &Linear) -> Option<Linear> {
        let (grain_a, grain_b) = (a.grain(), b.grain());
        let (x, y) = (self.whole(&a.over(&grain_a))?, self.whole(&b.over(&grain_b))?);
        let (low, high) = bounds::times(self.bounds(x), self.bounds(y));
        let domain = Domain::Range(fits(&low.into())?, fits(&high.into())?);
        Some(Linear::scaled(self.define(domain, Computation::Product(x.min(y), x.max(y))), &grain_a * &grain_b))
    }

    /// The greater of two forms or, given a condition, the first where it holds and the second elsewhere.
    pub(super) fn linear_pick(&mut self, condition: Option<Bit>, a: &Linear, b: &Linear) -> Option<Linear> {
        if a == b {
            return Some(a.clone());
        }
        let grain = a.grain().gcd(&b.grain());
        let (x, y) = (self.whole(&a.over(&grain))?, self.whole(&b.over(&grain))?);
        let (first, second) = (self.bounds(x), self.bounds(y));
        let ((low, high), computation) = match condition {
            Some(bit) => (
                bounds::either(first, second),
                Computation::Select { condition: self.atom(bit), then: x, otherwise: y },
            ),
            None => (bounds::greater(first, second), Computation::Max(x, y)),
        };
        Some(Linear::scaled(self.define(Domain::Range(low, high), computation), grain))
    }

    /// Rounds down to an integer. Where `below` holds, a whole value goes down to the integer below it too.
    pub(super) fn linear_floor(&mut self, form: &Linear, below: Bit) -> Option<Linear> {
        let divisor = Number::ONE.divide(&form.grain().gcd(&Number::ONE))?;
        let nudge = self.count(&[below]).times(&(-1).into());
        let dividend = Linear::sum([form.times(&divisor), nudge]);
        if divisor == Number::ONE {
            return Some(dividend);
        }
        Some(Linear::scaled(self.quotient(&dividend, &divisor)?, Number::ONE))
    }
}
