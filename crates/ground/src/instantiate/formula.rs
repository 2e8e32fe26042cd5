//! Formulas as terms: a shape for the value, and where there is none.

use std::rc::Rc;

use coomkit_model::{Dialect, EnumerationId, Formula, Function, Number, Path, Sign, Value};
use smallvec::{SmallVec, smallvec};

use super::factoring::Factoring;
use super::projection::Projection;
use super::{Grounder, Result, Scope};
use crate::SlotId;
use crate::build::{Bit, Shape};

/// The most combinations of slots that one comparison is instantiated for.
const MAX_COMBINATIONS: usize = 1_000_000;

/// More listed cases than this are chosen among by a balanced tree.
const LONGEST_CHAIN: usize = 32;

/// Where several of the three bits hold, the first counts. The shape means nothing where any does.
#[derive(Clone, Debug)]
pub(super) struct Term {
    pub(super) shape: Shape,
    pub(super) fault: Bit,
    pub(super) absent: Bit,
    pub(super) open: Bit,
}

impl Term {
    pub(super) const ABSENT: Self = Self { shape: Shape::ZERO, fault: Bit::FALSE, absent: Bit::TRUE, open: Bit::FALSE };
    pub(super) const OPEN: Self = Self { shape: Shape::ZERO, fault: Bit::FALSE, absent: Bit::FALSE, open: Bit::TRUE };

    pub(super) fn of(shape: Shape) -> Self {
        Self { shape, fault: Bit::FALSE, absent: Bit::FALSE, open: Bit::FALSE }
    }

    /// All three hold where it has a value.
    pub(super) fn needs(&self) -> [Bit; 3] {
        [!self.fault, !self.absent, !self.open]
    }
}

/// What a formula stands for: a term for each combination of the slots of its plural paths, with where it applies.
/// A formula without a plural path has one, which always applies.
pub(super) type Cases = SmallVec<[(Bit, Term); 1]>;

impl Grounder<'_> {
    /// Of a formula that has no plural path outside an aggregate.
    pub(super) fn term(&mut self, formula: &Formula, scope: &Scope) -> Result<Term> {
        Ok(self.cases(formula, scope, Factoring::None)?.pop().map_or(Term::ABSENT, |(_, term)| term))
    }

    pub(super) fn cases(&mut self, formula: &Formula, scope: &Scope, factoring: Factoring) -> Result<Cases> {
        let is_nonlinear = match formula {
            Formula::Call(function, _) => !matches!(function, Function::Round(_) | Function::Floor | Function::Ceil),
            Formula::Product(_, rest) => {
                rest.iter().any(|at| matches!(at, (Function::Divide, by) if !matches!(by, Formula::Constant(_))))
            }
            _ => false,
        };
        self.nonlinear_depth += u32::from(is_nonlinear);
        let cases = self.expand(formula, scope, factoring);
        self.nonlinear_depth -= u32::from(is_nonlinear);
        cases
    }

    fn expand(&mut self, formula: &Formula, scope: &Scope, factoring: Factoring) -> Result<Cases> {
        let single = |term| Ok(smallvec![(Bit::TRUE, term)]);
        match formula {
            Formula::Constant(value) => single(Term::of(Shape::Constant(self.encode(value)))),
            Formula::Path(path) if path.is_plural(self.model) => self.plural(path, scope, factoring),
            Formula::Path(path) => single(self.singular(path, scope)?),
            Formula::Aggregate(aggregate, arguments) => single(self.aggregate(*aggregate, arguments, scope)?),
            Formula::If(choice) => single(self.choice(&choice.0, &choice.1, scope)?),
            Formula::Comprehension(each) => single(self.comprehension(each, scope)?),
            Formula::Grid(grid, places) => single(self.grid(grid, places, scope)?),
            Formula::Text(pieces) => single(self.text(pieces, scope)?),
            Formula::Name(enumeration, option) => self.lift([&**option], scope, factoring, |grounder, terms| Term {
                shape: grounder.column(&terms[0].shape, *enumeration, None),
                ..terms[0].clone()
            }),
            Formula::Sum(terms) => {
                self.lift(terms.iter().map(|(_, term)| term), scope, factoring, |grounder, operands| {
                    grounder.add(terms.iter().map(|&(sign, _)| sign).zip(operands))
                })
            }
            Formula::Product(first, rest) => {
                let factors = std::iter::once(&**first).chain(rest.iter().map(|(_, factor)| factor));
                self.lift(factors, scope, factoring, |grounder, operands| {
                    let rest = rest.iter().zip(&operands[1..]);
                    rest.fold(operands[0].clone(), |left, ((function, _), right)| {
                        grounder.call(*function, &[left, right.clone()])
                    })
                })
            }
            Formula::Call(function, arguments) => {
                self.lift(arguments, scope, factoring, |grounder, operands| grounder.call(*function, operands))
            }
        }
    }

    /// Applies an operation to each combination of the operands' cases.
    fn lift<'f>(
        &mut self,
        operands: impl IntoIterator<Item = &'f Formula>,
        scope: &Scope,
        factoring: Factoring,
        operation: impl Fn(&mut Self, &[Term]) -> Term,
    ) -> Result<Cases> {
        let operands = operands.into_iter().map(|operand| self.cases(operand, scope, factoring));
        let operands = operands.collect::<Result<Vec<_>>>()?;
        let mut results = Cases::new();
        self.for_each_combination(&operands, |grounder, applies, terms| {
            results.push((applies, operation(grounder, terms)));
            Ok(())
        })?;
        Ok(results)
    }

    pub(super) fn for_each_combination(
        &mut self,
        operands: &[Cases],
        mut visit: impl FnMut(&mut Self, Bit, &[Term]) -> Result<()>,
    ) -> Result<()> {
        let count = operands.iter().fold(1_usize, |count, cases| count.saturating_mul(cases.len()));
        if count > MAX_COMBINATIONS {
            let message = format!("this rule ranges over more than {MAX_COMBINATIONS} combinations of slots");
            return Err(
                self.too_large(&message, "Use `min`, `max` or `sum`, or state the rule in the part's own behavior.")
            );
        }
        let mut projection = Projection::new(count, self.builder.size());
        for mut combination in 0..count {
            let (mut guards, mut terms) = (SmallVec::<[Bit; 4]>::new(), SmallVec::<[Term; 2]>::new());
            for cases in operands {
                let (guard, term) = &cases[combination % cases.len()];
                combination /= cases.len();
                guards.push(*guard);
                terms.push(term.clone());
            }
            let applies = self.builder.all(guards);
            visit(self, applies, &terms)?;
            self.check_projection(&mut projection)?;
        }
        Ok(())
    }

    /// The value that a path reads in one of its slots, for where that exists.
    pub(super) fn read_through(&mut self, path: &Path, slot: SlotId) -> Result<Term> {
        let mut term = self.read(slot)?;
        if let Some((enumeration, attribute)) = path.attribute {
            term.shape = self.column(&term.shape, enumeration, Some(attribute));
        }
        Ok(term)
    }

    /// An attribute of the option that a shape gives, or its name.
    fn column(&mut self, option: &Shape, id: EnumerationId, attribute: Option<u32>) -> Shape {
        let column = self.columns.get(&(id, attribute)).cloned().unwrap_or_else(|| {
            let enumeration = &self.model[id];
            let values = match attribute {
                Some(attribute) => enumeration.attributes[attribute as usize].values.clone(),
                None => enumeration.options.iter().cloned().map(Value::Text).collect(),
            };
            let column: Rc<[Number]> = values.iter().map(|value| self.encode(value)).chain([Number::ZERO]).collect();
            self.columns.insert((id, attribute), column.clone());
            column
        });
        self.look_up(option, column)
    }

    /// The entry of a column at the index that a shape gives.
    pub(super) fn look_up(&mut self, option: &Shape, column: Rc<[Number]>) -> Shape {
        let at =
            |index: &Number| index.to_i64().and_then(|at| column.get(at as usize)).cloned().unwrap_or(Number::ZERO);
        match option {
            Shape::Mapped(variable, numbers) if Rc::ptr_eq(numbers, &self.indices) => Shape::Mapped(*variable, column),
            Shape::Mapped(variable, numbers) => Shape::Mapped(*variable, numbers.iter().map(at).collect()),
            Shape::Constant(index) => Shape::Constant(at(index)),
            Shape::Linear(_) | Shape::Expression(_) => {
                let cases = column.iter().zip(0..).map(|(number, index): (_, i64)| {
                    let is =
                        self.builder.test(coomkit_model::Comparison::Equal, option, &Shape::Constant(index.into()));
                    (is, Shape::Constant(number.clone()))
                });
                let cases: Vec<_> = cases.collect();
                self.first_of(&cases)
            }
        }
    }

    /// The first shape whose bit holds. Where none does, any of them.
    pub(super) fn first_of(&mut self, cases: &[(Bit, Shape)]) -> Shape {
        // Each link of a chain would list all the values of the links before it.
        if cases.len() > LONGEST_CHAIN
            && cases.iter().all(|(_, shape)| matches!(shape, Shape::Constant(_) | Shape::Mapped(..)))
        {
            let (earlier, later) = cases.split_at(cases.len() / 2);
            let (then, otherwise) = (self.first_of(earlier), self.first_of(later));
            let is_earlier = self.builder.any(earlier.iter().map(|&(bit, _)| bit));
            return self.builder.select(is_earlier, &then, &otherwise);
        }
        let Some(((_, last), rest)) = cases.split_last() else { return Shape::ZERO };
        rest.iter().rev().fold(last.clone(), |otherwise, (bit, then)| self.builder.select(*bit, then, &otherwise))
    }

    fn singular(&mut self, path: &Path, scope: &Scope) -> Result<Term> {
        let reach = self.reach(path, scope);
        if let ([(slot, exists)], []) = (&reach.slots[..], &reach.overflows[..]) {
            return Ok(Term { absent: !*exists, ..self.read_through(path, *slot)? });
        }
        let (mut cases, mut open) = (Vec::new(), Vec::from_iter(reach.overflows.iter().map(|&(overflow, _)| overflow)));
        let absent = !self.builder.any(open.iter().copied().chain(reach.slots.iter().map(|&(_, exists)| exists)));
        for &(slot, exists) in &reach.slots {
            let term = self.read_through(path, slot)?;
            open.push(self.builder.and(exists, term.open));
            cases.push((exists, term.shape));
        }
        Ok(Term { absent, open: self.builder.any(open), ..Term::of(self.first_of(&cases)) })
    }

    fn plural(&mut self, path: &Path, scope: &Scope, factoring: Factoring) -> Result<Cases> {
        let reach = self.reach(path, scope);
        let cases = reach.slots.iter().map(|&(slot, exists)| Ok((exists, self.read_through(path, slot)?)));
        let cases = cases.collect::<Result<Cases>>()?;
        let mut cases = self.factor(cases, factoring);
        cases.push(match self.model.dialect {
            Dialect::Suite => (self.builder.any(reach.gaps), Term::ABSENT),
            Dialect::Standard => (self.builder.any(reach.overflows.iter().map(|&(overflow, _)| overflow)), Term::OPEN),
        });
        cases.retain(|(applies, _)| *applies != Bit::FALSE);
        Ok(cases)
    }

    fn add<'t>(&mut self, terms: impl Iterator<Item = (Sign, &'t Term)> + Clone) -> Term {
        let is_suite = self.model.dialect == Dialect::Suite;
        let (mut shapes, mut open) = (Vec::new(), Vec::new());
        for (sign, term) in terms.clone() {
            let present = if is_suite { !term.absent } else { Bit::TRUE };
            let shape = self.builder.or_else(&term.shape, present, &Number::ZERO);
            shapes.push(if sign == Sign::Minus { self.builder.negate(&shape) } else { shape });
            open.push(self.builder.and(present, term.open));
        }
        let absent = terms.clone().map(|(_, term)| term.absent);
        Term {
            shape: self.builder.sum(shapes),
            fault: self.builder.any(terms.map(|(_, term)| term.fault)),
            absent: if is_suite { self.builder.all(absent) } else { self.builder.any(absent) },
            open: self.builder.any(open),
        }
    }

    /// A term without a shape, which lacks a value wherever one of some operands does.
    pub(super) fn needing(&mut self, operands: &[Term]) -> Term {
        let mut any = |bit: fn(&Term) -> Bit| self.builder.any(operands.iter().map(bit));
        Term { shape: Shape::ZERO, fault: any(|at| at.fault), absent: any(|at| at.absent), open: any(|at| at.open) }
    }

    fn call(&mut self, function: Function, operands: &[Term]) -> Term {
        let shapes: SmallVec<[Shape; 2]> = operands.iter().map(|operand| operand.shape.clone()).collect();
        let (shape, faults) = self.builder.apply(function, &shapes);
        let absent = self.builder.any(operands.iter().map(|operand| operand.absent));
        let open = self.builder.any(operands.iter().map(|operand| operand.open));
        let waits = if matches!(function, Function::Divide | Function::Mod) { operands[1].open } else { open };
        let faults = self.builder.all([faults, !absent, !waits]);
        Term {
            shape,
            fault: self.builder.any(operands.iter().map(|operand| operand.fault).chain([faults])),
            absent,
            open,
        }
    }
}
