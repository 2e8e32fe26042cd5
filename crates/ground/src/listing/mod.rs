//! Restates a network over listed variables alone, for formats that know no arithmetic.
//!
//! A narrow integer becomes a list of its values, and each operation on such a table. A wide one becomes binary
//! digits, and its operations circuits. Each new variable is a function of the slots, so the solutions stay the same.

mod binary;
mod computation;

use std::rc::Rc;

use coomkit_model::{MergeSort, Number};

use self::binary::Binary;
use crate::build::{Bit, Builder, Shape};
use crate::{Atom, Domain, Form, Ground, Network, Origin, Reading, ValueSet, VariableId};

/// A range of at most so many values is listed even where digits would do.
const NARROW: i64 = 256;

/// Circuits take up to twice a number's range for each negation, which must not leave 64 bits.
const FARTHEST: i64 = 1 << 52;

/// The most values of one variable, and the most rows of one table.
pub const MAX_LISTED: usize = 1_000_000;

pub struct Listing {
    /// Its definitions are `All` and `Mapping` only.
    pub network: Network,
    /// For each slot: its presence, and how its value is spelled if it holds one.
    pub slots: Vec<(Atom, Option<Spelling>)>,
}

pub enum Spelling {
    /// A variable of the slot's own, and what its values stand for; `None` where the slot is open.
    Listed(VariableId, Vec<Option<Number>>),
    /// `offset + step * digits`, the least significant digit first.
    Binary { digits: Vec<Atom>, offset: Number, step: Number },
}

/// Something with this origin has too many values or rows.
pub struct TooWide(pub Origin);

#[derive(Clone)]
enum Integer {
    /// Constant or mapped.
    Listed(Shape),
    Binary(Binary),
}

struct Lister<'g> {
    source: &'g Network,
    builder: Builder,
    /// For each variable of the source. That of a listed one is the place of its value.
    integers: Vec<Integer>,
}

/// With `allows_digits`, a wide slot is spelled in binary too.
pub fn list(ground: &Ground, allows_digits: bool) -> Result<Listing, TooWide> {
    let source = &ground.network;
    let mut lister = Lister { source, builder: Builder::new(), integers: vec![Integer::Listed(Shape::ZERO)] };
    for (id, variable) in (0..).map(VariableId).zip(&source.variables).skip(1) {
        lister.builder.origin = variable.origin;
        let integer = lister.variable(id, allows_digits).ok_or(TooWide(variable.origin))?;
        lister.integers.push(integer);
    }
    for constraint in &source.constraints {
        lister.builder.origin = constraint.origin;
        lister.constraint(constraint);
    }
    let mut slots = Vec::new();
    for (id, slot) in (0..).map(crate::SlotId).zip(&ground.slots) {
        let cause = ground.place(id).map_or(crate::Cause::Tree, |(group, _)| crate::Cause::Range(group.feature));
        let origin = Origin { cause, slot: id };
        lister.builder.origin = origin;
        let presence = lister.bit(slot.presence);
        let spelling =
            ground.reading(id).map(|reading| lister.spell(reading, presence, allows_digits).ok_or(TooWide(origin)));
        slots.push((lister.builder.atom(presence), spelling.transpose()?));
    }
    Ok(Listing { network: lister.builder.finish(), slots })
}

/// The numbers from `low` to `high`, and then 0 for *undefined*.
fn numbers(low: i64, high: i64) -> Option<Rc<[Number]>> {
    (high - low < MAX_LISTED as i64).then(|| (low..=high).chain([0]).map(Number::from).collect())
}

impl Lister<'_> {
    fn variable(&mut self, id: VariableId, allows_digits: bool) -> Option<Integer> {
        let variable = self.source.variable(id);
        let (presence, (least, greatest)) = (self.bit(variable.presence), variable.bounds());
        if least < -FARTHEST || FARTHEST < greatest {
            return None;
        }
        Some(match (&variable.definition, variable.domain) {
            (Some(computation), _) => self.compute(computation, variable.bounds())?,
            (None, Domain::Listed(size)) => {
                let places = (0..=i64::from(size)).map(Number::from).collect();
                Integer::Listed(Shape::Mapped(self.builder.variable(variable.domain, presence), places))
            }
            (None, Domain::Range(low, high)) if allows_digits && high - low >= NARROW => {
                let digits = self.free_binary(variable.bounds());
                for (condition, (low, high)) in [(presence, (low, high)), (!presence, (0, 0))] {
                    let is_within = self.binary_among(&digits, &ValueSet::range(low, high));
                    self.builder.forbid(&[condition, !is_within]);
                }
                Integer::Binary(digits)
            }
            (None, Domain::Range(low, high)) => {
                let numbers = numbers(low, high)?;
                Integer::Listed(Shape::Mapped(
                    self.builder.variable(Domain::Listed(numbers.len() as u32 - 1), presence),
                    numbers,
                ))
            }
        })
    }

    fn bit(&mut self, atom: Atom) -> Bit {
        self.among(&self.integers[atom.variable.index()].clone(), self.source.set(atom.values))
    }

    fn among(&mut self, integer: &Integer, set: &ValueSet) -> Bit {
        match integer {
            Integer::Binary(binary) => self.binary_among(binary, set),
            Integer::Listed(shape) => {
                let (variable, values) = self.places(shape, set);
                self.builder.among(variable, &values)
            }
        }
    }

    /// The variable of a listed shape, and its values at which the shape is in a set.
    fn places(&self, shape: &Shape, set: &ValueSet) -> (VariableId, ValueSet) {
        let (variable, numbers) = match shape {
            Shape::Mapped(variable, numbers) => (*variable, self.builder.reached(*variable, numbers)),
            Shape::Constant(number) => (VariableId::UNIT, std::slice::from_ref(number)),
            Shape::Linear(_) | Shape::Expression(_) => unreachable!("a listed shape is constant or mapped"),
        };
        let is_in = |number: &Number| number.to_i64().is_some_and(|whole| set.contains(whole));
        (variable, ValueSet::of((0..).zip(numbers).filter(|(_, number)| is_in(number)).map(|(place, _)| place)))
    }

    fn constraint(&mut self, constraint: &crate::Constraint) {
        let relation = self.source.relation(constraint.relation);
        let listed = constraint.scope.iter().map(|variable| match &self.integers[variable.index()] {
            Integer::Listed(shape) => Some(shape.clone()),
            Integer::Binary(_) => None,
        });
        let Some(shapes) = listed.collect::<Option<Vec<_>>>() else {
            for row in relation.rows() {
                let cells =
                    constraint.scope.iter().zip(row).map(|(&variable, &values)| self.bit(Atom { variable, values }));
                let cells: Vec<_> = cells.collect();
                self.builder.forbid(&cells);
            }
            return;
        };
        let mut sets = rustc_hash::FxHashMap::default();
        let cells = relation.cells.iter().zip((0..shapes.len()).cycle()).map(|(&cell, column)| {
            *sets.entry((cell, column)).or_insert_with(|| {
                let (_, values) = self.places(&shapes[column], self.source.set(cell));
                self.builder.set(values)
            })
        });
        let cells = cells.collect();
        let scope = shapes.iter().map(|shape| self.places(shape, &ValueSet::default()).0).collect();
        self.builder.constrain(scope, relation.allows, cells);
    }

    fn spell(&mut self, reading: &Reading, presence: Bit, allows_digits: bool) -> Option<Spelling> {
        let is_open = self.bit(reading.is_open);
        let shape = match &reading.form {
            Form::Constant(number) => Shape::Constant(number.clone()),
            Form::Expression(expression) => {
                self.tabulate_over(&expression.variables(), |value_of| expression.evaluate(value_of))?
            }
            Form::Listed(variable) | Form::Scaled { variable, .. } => {
                let integer = self.integers[variable.index()].clone();
                if let (Integer::Binary(binary), Form::Scaled { step, .. }, Bit::FALSE, true) =
                    (&integer, &reading.form, is_open, allows_digits)
                {
                    let digits = binary.digits.iter().map(|&digit| self.builder.atom(digit)).collect();
                    return Some(Spelling::Binary {
                        digits,
                        offset: reading.form.evaluate(&|_| binary.offset),
                        step: step.clone(),
                    });
                }
                let shape = self.listed(&integer)?;
                let scale = |at: &[Number]| Some(reading.form.evaluate(&|_| at[0].to_i64().unwrap_or(0)));
                let scaled = self.builder.tabulate(&[shape], scale)?.0;
                let source = self.source.variable(*variable);
                if let (Shape::Mapped(own, numbers), crate::Role::Searched, None) =
                    (&scaled, &reading.role, &source.definition)
                    && matches!(integer, Integer::Listed(_))
                {
                    let size = self.builder.bounds(*own).1 as usize + usize::from(source.presence == Atom::TRUE);
                    return Some(Spelling::Listed(*own, numbers[..size].iter().cloned().map(Some).collect()));
                }
                scaled
            }
        };
        Some(self.copy(&shape, presence, is_open))
    }

    /// A new variable that equals a listed shape where a slot exists and is not open.
    fn copy(&mut self, shape: &Shape, presence: Bit, is_open: Bit) -> Spelling {
        let mut numbers = match shape {
            Shape::Mapped(variable, numbers) => self.builder.reached(*variable, numbers).to_vec(),
            Shape::Constant(number) => vec![number.clone()],
            Shape::Linear(_) | Shape::Expression(_) => unreachable!("a listed shape is constant or mapped"),
        };
        numbers.merge_sort();
        numbers.dedup();
        numbers.truncate(if is_open == presence { 0 } else { usize::MAX });
        let values: Vec<_> = numbers.iter().cloned().map(Some).chain((is_open != Bit::FALSE).then_some(None)).collect();
        let own = self.builder.variable(Domain::Listed(values.len() as u32), presence);
        if is_open != Bit::FALSE {
            let says_open = self.builder.is(own, numbers.len() as i64);
            self.builder.forbid(&[is_open, !says_open]);
            self.builder.forbid(&[!is_open, says_open]);
        }
        if let Shape::Mapped(variable, mapped) = shape {
            let rest = self.builder.set(ValueSet::range(numbers.len() as i64, i64::MAX));
            let mut cells = vec![crate::SetId::ANY, rest];
            for (value, number) in (0..).zip(self.builder.reached(*variable, mapped)) {
                let place = numbers.partition_point(|other| other < number) as i64;
                cells.extend([value, place].map(|at| self.builder.set(ValueSet::range(at, at))));
            }
            self.builder.constrain([*variable, own][..].into(), true, cells);
        }
        Spelling::Listed(own, values)
    }
}
