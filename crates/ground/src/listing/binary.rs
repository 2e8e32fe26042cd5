//! Circuits on integers in binary.

use coomkit_model::Number;

use super::{Integer, Lister, numbers};
use crate::build::{Bit, Shape};
use crate::{Domain, ValueSet};

/// The digits of a listed number are read from tables over so many of them at a time.
const DIGITS_PER_TABLE: usize = 6;

/// `offset + digits`, the least significant digit first.
#[derive(Clone)]
pub(super) struct Binary {
    pub(super) digits: Vec<Bit>,
    pub(super) offset: i64,
    /// No solution has greater digits.
    pub(super) greatest: i64,
}

fn width(greatest: i64) -> usize {
    (i64::BITS - greatest.leading_zeros()) as usize
}

impl Binary {
    fn constant(offset: i64) -> Self {
        Self { digits: Vec::new(), offset, greatest: 0 }
    }

    fn digit(&self, place: usize) -> Bit {
        self.digits.get(place).copied().unwrap_or(Bit::FALSE)
    }

    /// The digits alone, times a power of two.
    fn shifted(&self, places: usize) -> Self {
        Self {
            digits: [&vec![Bit::FALSE; places], &self.digits[..]].concat(),
            offset: 0,
            greatest: self.greatest << places,
        }
    }
}

impl Lister<'_> {
    /// The caller must keep it within the bounds.
    pub(super) fn free_binary(&mut self, (low, high): (i64, i64)) -> Binary {
        Binary {
            digits: (0..width(high - low)).map(|_| self.builder.free_bit()).collect(),
            offset: low,
            greatest: high - low,
        }
    }

    pub(super) fn binary(&mut self, integer: &Integer) -> Binary {
        let shape = match integer {
            Integer::Binary(binary) => return binary.clone(),
            Integer::Listed(shape) => shape,
        };
        let interval = self.builder.interval(shape);
        let [offset, high] = [interval.low, interval.high].map(|end| end.and_then(|end| end.to_i64()).unwrap_or(0));
        let mut digits = Vec::new();
        for start in (0..width(high - offset)).step_by(DIGITS_PER_TABLE) {
            let chunk =
                |number: &Number| (number.to_i64().unwrap_or(0) - offset) >> start & ((1 << DIGITS_PER_TABLE) - 1);
            let chunk = Integer::Listed(self.builder.project(shape, |number| chunk(number).into()));
            for place in 0..DIGITS_PER_TABLE.min(width(high - offset) - start) {
                digits.push(
                    self.among(&chunk, &ValueSet::of((0..1 << DIGITS_PER_TABLE).filter(|at| at >> place & 1 == 1))),
                );
            }
        }
        Binary { digits, offset, greatest: high - offset }
    }

    /// `None` if it has too many values.
    pub(super) fn listed(&mut self, integer: &Integer) -> Option<Shape> {
        let binary = match integer {
            Integer::Listed(shape) => return Some(shape.clone()),
            Integer::Binary(binary) => binary,
        };
        let numbers = numbers(binary.offset, binary.offset + binary.greatest)?;
        let shape = Shape::Mapped(self.builder.variable(Domain::Listed(numbers.len() as u32 - 1), Bit::TRUE), numbers);
        let own = self.binary(&Integer::Listed(shape.clone()));
        for place in 0..own.digits.len().max(binary.digits.len()) {
            self.builder.forbid(&[own.digit(place), !binary.digit(place)]);
            self.builder.forbid(&[!own.digit(place), binary.digit(place)]);
        }
        Some(shape)
    }

    fn at_least(&mut self, binary: &Binary, value: i64) -> Bit {
        let wanted = value.saturating_sub(binary.offset);
        if wanted <= 0 || width(wanted) > binary.digits.len() {
            return (wanted <= 0).into();
        }
        binary.digits.iter().enumerate().fold(Bit::TRUE, |lower, (place, &digit)| {
            if wanted >> place & 1 == 1 { self.builder.and(digit, lower) } else { self.builder.or(digit, lower) }
        })
    }

    pub(super) fn binary_among(&mut self, binary: &Binary, set: &ValueSet) -> Bit {
        let runs = set.runs().iter().map(|&(low, high)| {
            let ends = [self.at_least(binary, low), !self.at_least(binary, high.saturating_add(1))];
            self.builder.all(ends)
        });
        let runs: Vec<_> = runs.collect();
        self.builder.any(runs)
    }

    pub(super) fn add(&mut self, [a, b]: [Binary; 2]) -> Binary {
        let (greatest, mut carry) = (a.greatest + b.greatest, Bit::FALSE);
        let digits = (0..width(greatest)).map(|place| {
            let bits = [a.digit(place), b.digit(place), carry];
            let flags = bits.map(|bit| self.builder.select(bit, &Shape::Constant(Number::ONE), &Shape::ZERO));
            let count = |ones: &[Number]| Some(ones.iter().fold(Number::ZERO, |sum, one| &sum + one));
            let count = Integer::Listed(self.builder.tabulate(&flags, count).map_or(Shape::ZERO, |(count, _)| count));
            carry = self.among(&count, &ValueSet::range(2, 3));
            self.among(&count, &ValueSet::of([1, 3]))
        });
        Binary { digits: digits.collect(), offset: a.offset + b.offset, greatest }
    }

    pub(super) fn times(&mut self, binary: &Binary, weight: i64) -> Binary {
        // The complement of the digits is their distance from the greatest number that they can spell.
        let all_ones = (1 << binary.digits.len()) - 1;
        let negated = Binary {
            digits: binary.digits.iter().map(|&digit| !digit).collect(),
            offset: -binary.offset - all_ones,
            greatest: all_ones,
        };
        let (binary, weight) = if weight < 0 { (&negated, -weight) } else { (binary, weight) };
        let places = (0..width(weight)).filter(|place| weight >> place & 1 == 1);
        places.fold(Binary::constant(binary.offset * weight), |sum, place| self.add([sum, binary.shifted(place)]))
    }

    /// The digits alone where a bit holds, and 0 elsewhere.
    fn masked(&mut self, binary: &Binary, bit: Bit) -> Binary {
        Binary {
            digits: binary.digits.iter().map(|&digit| self.builder.and(digit, bit)).collect(),
            offset: 0,
            ..*binary
        }
    }

    pub(super) fn multiply(&mut self, [a, b]: [Binary; 2]) -> Binary {
        let by_offsets = [self.times(&a, b.offset), self.times(&b.shifted(0), a.offset)];
        let mut product = self.add(by_offsets);
        for (place, &digit) in b.digits.iter().enumerate() {
            let row = self.masked(&a, digit).shifted(place);
            product = self.add([product, row]);
        }
        product
    }

    /// The first where a bit holds, the second elsewhere.
    pub(super) fn choose(&mut self, bit: Bit, [a, b]: [Binary; 2]) -> Binary {
        let offset = a.offset.min(b.offset);
        let [a, b] = [(a, bit), (b, !bit)].map(|(case, taken)| {
            let lift = case.offset - offset;
            let lift = Binary {
                digits: (0..width(lift)).map(|place| (lift >> place & 1 == 1).into()).collect(),
                offset: 0,
                greatest: lift,
            };
            let lifted = self.add([case, lift]);
            self.masked(&lifted, taken)
        });
        let greatest = a.greatest.max(b.greatest);
        Binary {
            digits: (0..width(greatest)).map(|place| self.builder.or(a.digit(place), b.digit(place))).collect(),
            offset,
            greatest,
        }
    }
}
