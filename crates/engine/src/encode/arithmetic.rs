//! Computed relations as integer propagators.

use coomkit_ground::{Computation, ValueSet, VariableId};
use coomkit_model::MergeSort;
use num_integer::Integer as _;
use smallvec::SmallVec;

use super::{Code, Encoder};
use crate::propagators::{Formula, Linear, Maximum, Product, Quotient, Select};
use crate::search::{Integer, Literal, Problem};

/// A long sum becomes a tree with so many terms a node. A change then costs time logarithmic in its length, and what
/// is learned can speak of partial sums.
const BRANCHING: usize = 8;

type Term = (i64, Integer);

impl Encoder<'_> {
    pub(super) fn integer(&mut self, variable: VariableId) -> Integer {
        match *self.code(variable) {
            Code::Range(integer) => integer,
            Code::Listed(_) => unreachable!("the operands of arithmetic are ranges"),
        }
    }

    /// Within its range where it is present, and 0 elsewhere.
    pub(super) fn optional_range(&mut self, integer: Integer, range: (i64, i64), presence: Literal) {
        if presence == Problem::truth() && self.problem.bounds(integer) == range {
            return;
        }
        for (run, condition) in [(range, presence), ((0, 0), !presence)] {
            for end in self.problem.within(integer, run) {
                self.problem.clause([!condition, end]);
            }
        }
    }

    pub(super) fn computation(&mut self, target: Integer, computation: &Computation) {
        match computation {
            Computation::Lookup { source, values } => self.lookup(target, *source, values),
            Computation::Count(atoms) => {
                for (count, &atom) in (0..).zip(atoms) {
                    let literal = self.literal(atom);
                    self.problem.channel(literal, target, (count, count + 1));
                }
            }
            Computation::Sum { terms, constant, divisor } => {
                let terms = terms.iter().map(|&(weight, variable)| (weight, self.integer(variable))).collect();
                let terms = self.shortened(terms);
                self.equate(target, &terms, *constant, *divisor);
            }
            Computation::Product(a, b) => {
                let factors = [*a, *b].map(|factor| self.integer(factor));
                self.problem.propagator(Product { target, factors });
            }
            Computation::Quotient(a, b) => {
                let operands = [*a, *b].map(|operand| self.integer(operand));
                self.problem.propagator(Quotient { target, operands });
            }
            Computation::Max(a, b) => {
                let operands = [*a, *b].map(|operand| self.integer(operand));
                self.problem.propagator(Maximum { target, operands });
            }
            Computation::Select { condition, then, otherwise } => {
                let condition = self.literal(*condition);
                let cases = [*otherwise, *then].map(|case| self.integer(case));
                self.problem.propagator(Select { target, condition, cases });
            }
            Computation::Formula(expression) => {
                let leaves = expression.variables();
                let operands = leaves.iter().map(|&leaf| self.integer(leaf)).collect();
                let range = self.problem.bounds(target);
                self.problem.propagator(Formula { target, range, expression: expression.clone(), leaves, operands });
            }
            Computation::All(_) | Computation::Mapping { .. } | Computation::Bucket { .. } => {
                unreachable!("these define listed variables")
            }
        }
    }

    /// A literal for each bucket, which holds between two thresholds of the source.
    pub(super) fn buckets(&mut self, source: VariableId, cuts: &[i64]) -> SmallVec<[Literal; 4]> {
        let integer = self.integer(source);
        let runs = Computation::buckets(cuts, self.problem.bounds(integer));
        runs.map(|run| {
            let ends = self.problem.within(integer, run);
            self.problem.conjunction(&ends)
        })
        .collect()
    }

    /// The order encoding: a literal for each gap between two of the numbers.
    fn lookup(&mut self, target: Integer, source: VariableId, numbers: &[i64]) {
        let values = self.values(source);
        let mut ranked: Vec<(i64, Literal)> = numbers.iter().copied().zip(values.iter().copied()).collect();
        ranked.merge_sort_by_key(|&(number, _)| number);
        let ranks: Vec<_> = ranked.chunk_by(|a, b| a.0 == b.0).collect();
        if let [low, high] = ranks[..] {
            let is_high =
                ValueSet::of((0..).zip(numbers).filter(|(_, number)| **number == high[0].0).map(|(at, _)| at));
            let literal = self.subset(&values, &is_high);
            return self.problem.channel(literal, target, (low[0].0, high[0].0));
        }
        let mut reached = Problem::truth();
        for (at, rank) in ranks.iter().enumerate() {
            let passed = ranks.get(at + 1).map_or(Problem::constant(false), |next| {
                let literal = self.problem.literal(false);
                self.problem.channel(literal, target, (rank[0].0, next[0].0));
                literal
            });
            for &(_, value) in *rank {
                self.problem.clause([!value, reached]);
                self.problem.clause([!value, !passed]);
            }
            self.problem.clause(rank.iter().map(|&(_, value)| value).chain([!reached, passed]));
            reached = passed;
        }
    }

    /// Replaces groups of terms by their sums until few are left.
    fn shortened(&mut self, mut terms: Vec<Term>) -> Vec<Term> {
        if terms.len() <= BRANCHING {
            return terms;
        }
        // The widest term, often a total that the others add up to, stays at the top.
        let span = |&(weight, integer): &Term| {
            let (low, high) = self.problem.bounds(integer);
            weight.abs() * (high - low)
        };
        let widest = (0..terms.len()).max_by_key(|&at| span(&terms[at])).map(|at| terms.remove(at));
        // Equal weights go together, so that a partial sum keeps their common step.
        terms.merge_sort_by_key(|&(weight, _)| weight);
        let kinds: Vec<&[Term]> = terms.chunk_by(|a, b| a.0 == b.0).collect();
        let mut terms: Vec<Term> = kinds.into_iter().map(|kind| self.subtotal(kind.to_vec())).collect();
        while terms.len() > BRANCHING {
            terms = terms.chunks(BRANCHING).map(|chunk| self.subtotal(chunk.to_vec())).collect();
        }
        terms.extend(widest);
        terms
    }

    fn subtotal(&mut self, mut terms: Vec<Term>) -> Term {
        while terms.len() > BRANCHING {
            terms = terms.chunks(BRANCHING).map(|chunk| self.subtotal(chunk.to_vec())).collect();
        }
        if let [only] = terms[..] {
            return only;
        }
        let step = terms.iter().fold(0, |step: i64, (weight, _)| step.gcd(weight)) * terms[0].0.signum();
        let (mut low, mut high) = (0, 0);
        for (weight, integer) in &mut terms {
            *weight /= step;
            let (least, greatest) = self.problem.bounds(*integer);
            let (a, b) = (*weight * least, *weight * greatest);
            (low, high) = (low + a.min(b), high + a.max(b));
        }
        let total = self.problem.integer((low, high));
        self.equate(total, &terms, 0, 1);
        (step, total)
    }

    fn equate(&mut self, target: Integer, terms: &[Term], constant: i64, divisor: i64) {
        Linear::defining(target, terms, constant, divisor).into_iter().for_each(|half| self.problem.propagator(half));
    }
}
