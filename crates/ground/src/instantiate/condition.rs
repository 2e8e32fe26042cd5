//! Conditions as truth values, in both dialects.

use coomkit_model::{Comparison, Condition, Dialect, Formula, Number, Path, Type};
use smallvec::SmallVec;

use super::factoring::{Factoring, is_multilinear_throughout};
use super::formula::{Cases, Term};
use super::{Grounder, Result, Scope};
use crate::build::{Bit, Shape};

/// Where a condition is true, false, a fault, and any of the three. In the suite dialect: where it is so for some
/// combination of slots. Occurrences range on their own, so those four are all that a connective needs to know.
#[derive(Clone, Copy)]
pub(super) struct Truth {
    pub(super) yes: Bit,
    pub(super) no: Bit,
    pub(super) fault: Bit,
    pub(super) defined: Bit,
}

impl Truth {
    pub(super) fn of(yes: Bit, no: Bit) -> Self {
        Self { yes, no, fault: Bit::FALSE, defined: Bit::TRUE }
    }

    pub(super) fn negated(self) -> Self {
        Self { yes: self.no, no: self.yes, ..self }
    }
}

/// The outcome that will be asked for, of which whole condition.
#[derive(Clone, Copy)]
struct Interest<'c> {
    in_truth: bool,
    whole: &'c Condition,
}

impl Grounder<'_> {
    /// Where a condition is true.
    pub(super) fn satisfied(&mut self, condition: &Condition, scope: &Scope) -> Result<Bit> {
        Ok(self.whole_truth(condition, scope, true)?.yes)
    }

    /// Where a condition is false.
    pub(super) fn falsified(&mut self, condition: &Condition, scope: &Scope) -> Result<Bit> {
        Ok(self.whole_truth(condition, scope, false)?.no)
    }

    pub(super) fn whole_truth(&mut self, whole: &Condition, scope: &Scope, in_truth: bool) -> Result<Truth> {
        let truth = self.truth(whole, scope, Interest { in_truth, whole })?;
        self.note_truth(whole, truth);
        Ok(truth)
    }

    /// Where a condition is false or a fault.
    pub(super) fn violated(&mut self, condition: &Condition, scope: &Scope) -> Result<Bit> {
        let truth = self.whole_truth(condition, scope, false)?;
        Ok(self.failure(truth))
    }

    /// False where the first bit holds, else undefined where the second does, else true.
    pub(super) fn unless(&mut self, no: Bit, is_unsure: Bit) -> Truth {
        Truth { defined: self.builder.or(no, !is_unsure), ..Truth::of(self.builder.and(!no, !is_unsure), no) }
    }

    pub(super) fn failure(&mut self, truth: Truth) -> Bit {
        if truth.fault == Bit::FALSE {
            return truth.no;
        }
        // What lies past the instantiated slots might shield the fault.
        let fault = self.builder.all(self.trace.overflows.iter().map(|&overflow| !overflow).chain([truth.fault]));
        self.builder.or(truth.no, fault)
    }

    fn truth(&mut self, condition: &Condition, scope: &Scope, interest: Interest<'_>) -> Result<Truth> {
        if let Some(holds) = self.literal(condition, scope) {
            return Ok(Truth::of(holds, !holds));
        }
        match condition {
            Condition::Constant(truth) => Ok(Truth::of((*truth).into(), (!truth).into())),
            Condition::Compare(comparison, left, right) => {
                let factoring = self.factoring(*comparison, [left, right], interest);
                let sides = [self.cases(left, scope, factoring)?, self.cases(right, scope, factoring)?];
                self.compare_cases(*comparison, &sides, [left.digits(self.model), right.digits(self.model)])
            }
            Condition::Holds(path) => self.holds(path, scope),
            Condition::Contains(path, value) => self.contains(path, value, scope),
            Condition::AllDifferent(arguments) => self.all_different(arguments, scope),
            Condition::Graph(graph, links) => self.has_shape(*graph, links, scope),
            Condition::Temporal(relation, pair) => self.temporal(*relation, pair, scope),
            Condition::Not(inner) => {
                Ok(self.truth(inner, scope, Interest { in_truth: !interest.in_truth, ..interest })?.negated())
            }
            Condition::And(operands) | Condition::Or(operands) => {
                let truths = operands.iter().map(|operand| self.truth(operand, scope, interest));
                let truths = truths.collect::<Result<SmallVec<[Truth; 8]>>>()?;
                Ok(if matches!(condition, Condition::And(_)) { self.both(&truths) } else { self.either(&truths) })
            }
        }
    }

    fn factoring(&self, comparison: Comparison, sides: [&Formula; 2], interest: Interest<'_>) -> Factoring {
        if sides.iter().map(|side| side.plural_paths(self.model)).sum::<usize>() < 2 {
            return Factoring::None;
        }
        let seeks_equality = comparison == if interest.in_truth { Comparison::Equal } else { Comparison::NotEqual };
        if seeks_equality || !is_multilinear_throughout(interest.whole) {
            Factoring::ByValue
        } else {
            Factoring::ByExtremes
        }
    }

    pub(super) fn both(&mut self, truths: &[Truth]) -> Truth {
        let builder = &mut self.builder;
        let yes = builder.all(truths.iter().map(|truth| truth.yes));
        let mut no = builder.any(truths.iter().map(|truth| truth.no));
        let mut fault = builder.any(truths.iter().map(|truth| truth.fault));
        if self.model.dialect == Dialect::Standard {
            return Truth { yes, no, fault: builder.and(fault, !no), defined: Bit::TRUE };
        }
        let defined = builder.all(truths.iter().map(|truth| truth.defined));
        no = builder.and(no, defined);
        if fault != Bit::FALSE {
            let unshielded: Vec<_> = truths.iter().map(|truth| builder.or(truth.yes, truth.fault)).collect();
            fault = builder.all(unshielded.into_iter().chain([fault]));
        }
        Truth { yes, no, fault, defined }
    }

    pub(super) fn either(&mut self, truths: &[Truth]) -> Truth {
        self.both(&truths.iter().map(|truth| truth.negated()).collect::<SmallVec<[Truth; 8]>>()).negated()
    }

    /// `digits` are those that each side brings to the comparison.
    pub(super) fn compare_cases(
        &mut self,
        comparison: Comparison,
        sides: &[Cases; 2],
        digits: [Option<u32>; 2],
    ) -> Result<Truth> {
        if let ([(Bit::TRUE, left)], [(Bit::TRUE, right)]) = (&sides[0][..], &sides[1][..]) {
            return Ok(self.compare_terms(comparison, [left, right], digits));
        }
        let mut truths = Vec::new();
        self.for_each_combination(sides, |grounder, applies, terms| {
            let truth = grounder.compare_terms(comparison, [&terms[0], &terms[1]], digits);
            let [yes, no, fault, defined] =
                [truth.yes, truth.no, truth.fault, truth.defined].map(|bit| grounder.builder.and(applies, bit));
            truths.push(match grounder.model.dialect {
                Dialect::Suite => Truth { yes, no, fault, defined },
                Dialect::Standard => Truth { yes: grounder.builder.or(!applies, truth.yes), no, fault, defined },
            });
            Ok(())
        })?;
        if self.model.dialect == Dialect::Standard {
            return Ok(self.both(&truths));
        }
        let mut any = |outcome: fn(&Truth) -> Bit| self.builder.any(truths.iter().map(outcome));
        Ok(Truth { yes: any(|t| t.yes), no: any(|t| t.no), fault: any(|t| t.fault), defined: any(|t| t.defined) })
    }

    fn compare_terms(&mut self, comparison: Comparison, sides: [&Term; 2], digits: [Option<u32>; 2]) -> Truth {
        let [left, right] = sides;
        let fault = self.builder.or(left.fault, right.fault);
        let valued = self.builder.all(left.needs().into_iter().chain(right.needs()));
        let (yes, no) = match digits.into_iter().flatten().min() {
            _ if valued == Bit::FALSE => (Bit::FALSE, Bit::FALSE),
            None => self.compare_shapes(comparison, &left.shape, &right.shape),
            coarsest => {
                let [left, right] = [0, 1]
                    .map(|side| self.builder.round(&sides[side].shape, coarsest.filter(|_| coarsest != digits[side])));
                self.builder.compare(comparison, &left, &right)
            }
        };
        let (yes, no) = (self.builder.and(valued, yes), self.builder.and(valued, no));
        Truth { yes, no, fault, defined: self.builder.or(valued, fault) }
    }

    /// A choice is tested for one option without looking at the others.
    pub(super) fn compare_shapes(&mut self, comparison: Comparison, left: &Shape, right: &Shape) -> (Bit, Bit) {
        if let (Comparison::Equal | Comparison::NotEqual, Shape::Mapped(variable, numbers), Shape::Constant(option)) =
            (comparison, left, right)
            && let Some(option) = option.to_i64().filter(|_| std::rc::Rc::ptr_eq(numbers, &self.indices))
        {
            let is = self.builder.is(*variable, option);
            return if comparison == Comparison::Equal { (is, !is) } else { (!is, is) };
        }
        self.builder.compare(comparison, left, right)
    }

    /// True if some slot that exists passes a test; else undefined if one is open. `compares` says that the test is one
    /// for equality.
    fn some_slot(
        &mut self,
        path: &Path,
        scope: &Scope,
        compares: bool,
        test: impl Fn(&mut Self, Shape) -> Bit,
    ) -> Result<Truth> {
        let reach = self.reach(path, scope);
        let (mut passing, mut open) =
            (Vec::new(), Vec::from_iter(reach.overflows.iter().map(|&(overflow, _)| overflow)));
        for &(slot, exists) in &reach.slots {
            let term = self.read_through(path, slot)?;
            let passes = test(self, term.shape);
            passing.push(self.builder.all([exists, !term.open, passes]));
            // A reference to a part past the instantiated slots is known to differ from each of those.
            let is_known = compares && self.references.contains_key(&slot);
            open.push(self.builder.all([exists, term.open, (!is_known).into()]));
        }
        let (yes, open) = (self.builder.any(passing), self.builder.any(open));
        Ok(Truth { defined: self.builder.or(yes, !open), ..Truth::of(yes, self.builder.and(!yes, !open)) })
    }

    pub(super) fn holds(&mut self, path: &Path, scope: &Scope) -> Result<Truth> {
        let kind = path.kind(self.model);
        self.some_slot(path, scope, false, |grounder, shape| {
            let empty: Vec<i64> = match kind {
                Some(Type::Boolean) => vec![0],
                Some(Type::Text) => (0..)
                    .zip(&grounder.ground.texts)
                    .filter(|(_, text)| text.trim().is_empty())
                    .map(|(at, _)| at)
                    .collect(),
                _ => Vec::new(),
            };
            let differs =
                |value| grounder.builder.test(Comparison::NotEqual, &shape, &Shape::Constant(Number::from(value)));
            let differs: Vec<_> = empty.into_iter().map(differs).collect();
            grounder.builder.all(differs)
        })
    }

    fn contains(&mut self, path: &Path, value: &Formula, scope: &Scope) -> Result<Truth> {
        let term = self.term(value, scope)?;
        let digits = [path.digits(self.model), value.digits(self.model)];
        let found = self.some_slot(path, scope, true, |grounder, shape| {
            grounder.compare_terms(Comparison::Equal, [&Term::of(shape), &term], digits).yes
        })?;
        let valued = self.builder.all(term.needs());
        let [no, defined] = [found.no, found.defined].map(|bit| self.builder.and(valued, bit));
        Ok(Truth { yes: found.yes, no, fault: term.fault, defined: self.builder.or(defined, term.fault) })
    }
}
