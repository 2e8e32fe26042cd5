//! Computed relations as tables where those are small, and else as circuits.

use coomkit_model::Number;

use super::binary::Binary;
use super::{Integer, Lister, MAX_LISTED};
use crate::build::{Bit, Shape};
use crate::{Computation, Domain, ValueSet, VariableId};

/// The most rows of a table for one step of arithmetic.
const SMALL_TABLE: usize = 1_024;

fn whole(number: &Number) -> i64 {
    number.to_i64().unwrap_or(0)
}

impl Lister<'_> {
    /// `None` if it takes too large a table.
    pub(super) fn compute(&mut self, computation: &Computation, bounds: (i64, i64)) -> Option<Integer> {
        let operand = |variable: &VariableId| self.integers[variable.index()].clone();
        Some(match computation {
            Computation::All(atoms) => {
                let members: Vec<_> = atoms.iter().map(|&atom| self.bit(atom)).collect();
                let all = self.builder.all(members);
                self.indicator(all)
            }
            Computation::Mapping { .. }
            | Computation::Lookup { .. }
            | Computation::Quotient(..)
            | Computation::Formula(_) => {
                let mut operands = Vec::new();
                computation.for_each_operand(|operand| operands.push(operand));
                let (source, target) = (self.source, VariableId::new(self.integers.len()));
                Integer::Listed(
                    self.tabulate_over(&operands, |value_of| computation.evaluate(source, target, value_of).into())?,
                )
            }
            Computation::Bucket { source, cuts } => match operand(source) {
                Integer::Listed(shape) => {
                    let bucket = |number: &Number| (cuts.partition_point(|&cut| cut <= whole(number)) as i64).into();
                    Integer::Listed(self.builder.project(&shape, bucket))
                }
                Integer::Binary(binary) => {
                    let reached = cuts.iter().map(|&cut| self.binary_among(&binary, &ValueSet::range(cut, i64::MAX)));
                    let reached: Vec<_> = reached.collect();
                    let bucket = self.builder.variable(Domain::Listed(cuts.len() as u32 + 1), Bit::TRUE);
                    for (passed, has_reached) in (1..).zip(reached) {
                        let says_so = self.builder.among(bucket, &ValueSet::range(passed, i64::MAX));
                        self.builder.forbid(&[has_reached, !says_so]);
                        self.builder.forbid(&[!has_reached, says_so]);
                    }
                    Integer::Listed(Shape::Mapped(bucket, (0..=cuts.len() as i64).map(Number::from).collect()))
                }
            },
            Computation::Count(atoms) => {
                let bits: Vec<_> = atoms.iter().map(|&atom| self.bit(atom)).collect();
                let terms = bits.into_iter().map(|bit| self.indicator(bit)).collect();
                self.total(terms)
            }
            Computation::Sum { terms, constant, divisor } => {
                let terms: Vec<_> = terms.iter().map(|(weight, term)| (*weight, operand(term))).collect();
                let mut terms: Vec<_> = terms.iter().map(|(weight, term)| self.scaled(term, *weight)).collect();
                terms.push(Integer::Listed(Shape::Constant((*constant).into())));
                let total = self.total(terms);
                self.quotient(&total, *divisor, bounds)
            }
            Computation::Product(a, b) => self.operate([operand(a), operand(b)], |[a, b]| a * b, Self::multiply),
            Computation::Max(a, b) => self.operate(
                [operand(a), operand(b)],
                |[a, b]| a.max(b),
                |lister, [a, b]| {
                    let negated = lister.times(&b, -1);
                    let difference = lister.add([a.clone(), negated]);
                    let is_first = lister.binary_among(&difference, &ValueSet::range(0, i64::MAX));
                    lister.choose(is_first, [a, b])
                },
            ),
            Computation::Select { condition, then, otherwise } => {
                let cases = [operand(then), operand(otherwise)];
                let bit = self.bit(*condition);
                let ([then, otherwise], flag) = (cases, self.indicator(bit));
                let pick = |[flag, then, otherwise]: [i64; 3]| if flag == 1 { then } else { otherwise };
                self.operate([flag, then, otherwise], pick, |lister, [_, then, otherwise]| {
                    lister.choose(bit, [then, otherwise])
                })
            }
        })
    }

    fn indicator(&mut self, bit: Bit) -> Integer {
        Integer::Listed(self.builder.select(bit, &Shape::Constant(Number::ONE), &Shape::ZERO))
    }

    /// One table for a function of some variables of the source.
    pub(super) fn tabulate_over(
        &mut self,
        variables: &[VariableId],
        function: impl Fn(&dyn Fn(VariableId) -> i64) -> Number,
    ) -> Option<Shape> {
        let shapes = variables.iter().map(|variable| self.listed(&self.integers[variable.index()].clone()));
        let shapes = shapes.collect::<Option<Vec<_>>>()?;
        let evaluate = |numbers: &[Number]| {
            Some(function(&|variable| {
                variables.iter().position(|&at| at == variable).map_or(0, |at| whole(&numbers[at]))
            }))
        };
        Some(self.builder.tabulate_up_to(MAX_LISTED, &shapes, evaluate)?.0)
    }

    fn operate<const N: usize>(
        &mut self,
        operands: [Integer; N],
        function: impl Fn([i64; N]) -> i64,
        circuit: impl FnOnce(&mut Self, [Binary; N]) -> Binary,
    ) -> Integer {
        let shapes = operands.iter().map(|at| if let Integer::Listed(shape) = at { Some(shape.clone()) } else { None });
        let evaluate = |numbers: &[Number]| Some(function(std::array::from_fn(|at| whole(&numbers[at]))).into());
        match shapes
            .collect::<Option<Vec<_>>>()
            .and_then(|shapes| self.builder.tabulate_up_to(SMALL_TABLE, &shapes, evaluate))
        {
            Some((shape, _)) => Integer::Listed(shape),
            None => {
                let operands = operands.map(|operand| self.binary(&operand));
                Integer::Binary(circuit(self, operands))
            }
        }
    }

    fn scaled(&mut self, integer: &Integer, weight: i64) -> Integer {
        self.operate([integer.clone()], |[value]| value * weight, |lister, [binary]| lister.times(&binary, weight))
    }

    /// Adds at least one term, as a balanced tree.
    fn total(&mut self, mut terms: Vec<Integer>) -> Integer {
        while terms.len() > 1 {
            let pairs = terms.chunks(2).map(|pair| match pair {
                [a, b] => self.operate([a.clone(), b.clone()], |[a, b]| a + b, Self::add),
                _ => pair[0].clone(),
            });
            terms = pairs.collect();
        }
        terms.swap_remove(0)
    }

    /// The quotient is guessed, and held to the one value that leaves a remainder below the divisor.
    fn quotient(&mut self, dividend: &Integer, divisor: i64, bounds: (i64, i64)) -> Integer {
        self.operate(
            [dividend.clone()],
            |[value]| value.div_euclid(divisor),
            |lister, [dividend]| {
                if divisor == 1 {
                    return dividend;
                }
                let quotient = lister.free_binary(bounds);
                let taken =
                    lister.times(&Binary { greatest: (1 << quotient.digits.len()) - 1, ..quotient.clone() }, -divisor);
                let remainder = lister.add([dividend, taken]);
                let fits = lister.binary_among(&remainder, &ValueSet::range(0, divisor - 1));
                lister.builder.forbid(&[!fits]);
                quotient
            },
        )
    }
}
