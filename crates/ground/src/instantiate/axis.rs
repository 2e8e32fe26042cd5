//! A column of a table of constants, as a listed variable.
//!
//! A range is cut into buckets at the column's constants, and a catalogue is reduced to the distinct numbers that the
//! column reads from it. The numbers then ascend, so a cell finds its values by bisection.

use std::cmp::Ordering;
use std::rc::Rc;

use coomkit_model::{Cell, Comparison, Formula, MergeSort, Number, Table};
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::Grounder;
use super::formula::Term;
use crate::build::{Bit, List, MAX_MAGNITUDE, Shape, ranks};
use crate::{Computation, Domain, SlotId, ValueSet, VariableId};

/// A listed variable with fewer values stays as it is, and each cell looks at all of them.
const LEAST_REDUCED: usize = 32;

/// A column in one instance.
pub(super) struct Column {
    variable: VariableId,
    /// Where it has a value.
    valued: Bit,
    pub(super) source: Source,
}

/// All that an axis depends on besides the table, so that instances which agree in it share the axis.
#[derive(Clone, PartialEq)]
pub(super) struct Source {
    scale: Scale,
    undefined: Undefined,
}

#[derive(Clone, PartialEq)]
enum Scale {
    /// The numbers of so many first values of a listed variable.
    Listed(List, usize),
    /// `offset + step * variable`, for a range within these bounds.
    Range { step: Number, offset: Number, bounds: (i64, i64) },
}

/// Where a column has no number.
#[derive(Clone, Copy, PartialEq)]
enum Undefined {
    Never,
    /// At the variable's last value, which it has only where the rule's instance is absent.
    WithInstance,
    /// At the variable's last value.
    Last,
    /// Where a bit says so, whatever the variable's value.
    Flagged,
}

/// The values of a column's listed variable: one for each number, and then perhaps one for *undefined*.
pub(super) struct Axis {
    reduction: Reduction,
    /// Of a bucket, one of the numbers in it. No cell tells it from the others.
    numbers: Rc<[Number]>,
    pub(super) defined: usize,
    ascends: bool,
    undefined: Undefined,
    digits: Option<u32>,
}

enum Reduction {
    None,
    Buckets(Rc<[i64]>),
    Classes(Rc<[u32]>),
}

impl Source {
    pub(super) fn is_range(&self) -> bool {
        matches!(self.scale, Scale::Range { .. })
    }
}

impl Axis {
    pub(super) fn size(&self) -> usize {
        self.defined + usize::from(self.undefined != Undefined::Never)
    }

    /// The value at which it has no number although the rule's instance exists.
    pub(super) fn undefined(&self) -> Option<i64> {
        matches!(self.undefined, Undefined::Last | Undefined::Flagged).then_some(self.defined as i64)
    }

    /// The values that matter: all but one that it has only where the rule's instance is absent.
    pub(super) fn relevant(&self) -> usize {
        self.defined + usize::from(self.undefined().is_some())
    }

    fn matching(&self, entries: &[(Comparison, Number)]) -> ValueSet {
        let numbers = &self.numbers[..self.defined];
        if !self.ascends {
            let matches = |number: &Number| entries.iter().any(|(test, entry)| test.accepts(number.cmp(entry)));
            return ValueSet::of((0..).zip(numbers).filter(|(_, number)| matches(number)).map(|(value, _)| value));
        }
        let mut runs: SmallVec<[(i64, i64); 4]> = SmallVec::new();
        for (comparison, entry) in entries {
            let below = numbers.partition_point(|number| number < entry);
            let up_to = below + usize::from(numbers.get(below) == Some(entry));
            let sides = [
                (Ordering::Less, 0, below),
                (Ordering::Equal, below, up_to),
                (Ordering::Greater, up_to, numbers.len()),
            ];
            let accepted = sides.into_iter().filter(|&(side, ..)| comparison.accepts(side));
            runs.extend(accepted.map(|(_, start, end)| (start as i64, end as i64 - 1)));
        }
        ValueSet::union(&mut runs)
    }
}

impl Grounder<'_> {
    /// `None` if the term may fault, or is beyond the solver's integers.
    pub(super) fn table_column(&mut self, term: &Term, this: SlotId) -> Option<Column> {
        if term.fault != Bit::FALSE {
            return None;
        }
        let valued = self.builder.all(term.needs());
        let mut undefined = if valued == Bit::TRUE { Undefined::Never } else { Undefined::Flagged };
        let (variable, scale) = match &term.shape {
            Shape::Constant(number) => (VariableId::UNIT, Scale::Listed(List([number.clone()].into()), 1)),
            Shape::Mapped(variable, numbers) => {
                let presence = self.builder.presence(*variable);
                if presence != Bit::TRUE && valued == presence {
                    undefined = Undefined::Last;
                } else if presence != Bit::TRUE && valued == Bit::TRUE && self.is_implied(presence, this) {
                    undefined = Undefined::WithInstance;
                }
                let has_last = matches!(undefined, Undefined::Last | Undefined::WithInstance);
                let defined = self.builder.bounds(*variable).1 as usize + usize::from(!has_last);
                (*variable, Scale::Listed(List(numbers.clone()), defined))
            }
            Shape::Linear(form) => {
                let (variable, step) = self.builder.primitive(form)?;
                let presence = self.builder.presence(variable);
                // The 0 that an absent range reads as needs no bucket of its own where it is never looked at.
                let bounds = match self.builder.network.variable(variable).domain {
                    Domain::Range(low, high) if valued == presence || self.is_implied(presence, this) => (low, high),
                    _ => self.builder.bounds(variable),
                };
                (variable, Scale::Range { step, offset: form.constant.clone(), bounds })
            }
            Shape::Expression(_) => return None,
        };
        Some(Column { variable, valued, source: Source { scale, undefined } })
    }

    /// The axis of a table's column, for the cells of some rows.
    pub(super) fn axis(&mut self, source: &Source, table: &Table, column: usize, rows: &[usize]) -> Axis {
        let digits = table.columns[column].digits(self.model);
        let (reduction, numbers, defined): (_, Rc<[Number]>, _) = match &source.scale {
            Scale::Listed(List(numbers), size) if *size < LEAST_REDUCED || ascends(&numbers[..*size]) => {
                (Reduction::None, numbers.clone(), *size)
            }
            Scale::Listed(List(numbers), size) => {
                let (mut classes, distinct) = ranks(&numbers[..*size]);
                let defined = distinct.len();
                if matches!(source.undefined, Undefined::Last | Undefined::WithInstance) {
                    classes.push(defined as u32);
                }
                (Reduction::Classes(classes.into()), distinct.into(), defined)
            }
            Scale::Range { step, offset, bounds } => {
                let mut entries = FxHashSet::default();
                for &row in rows {
                    entries.extend(self.entries(&table.cells_of(row)[column], digits));
                }
                let cuts = cuts(entries, step, offset, *bounds);
                let starts = std::iter::once(bounds.0).chain(cuts.iter().copied());
                let numbers = starts.map(|start| offset + &(step * &start.into())).collect();
                let defined = cuts.len() + 1;
                (Reduction::Buckets(cuts.into()), numbers, defined)
            }
        };
        Axis { ascends: ascends(&numbers[..defined]), reduction, numbers, defined, undefined: source.undefined, digits }
    }

    /// The listed variable that has the values of the axis.
    pub(super) fn place_on(&mut self, axis: &Axis, column: &Column) -> VariableId {
        let is_flagged = axis.undefined == Undefined::Flagged;
        let variable = match &axis.reduction {
            Reduction::None => column.variable,
            Reduction::Buckets(cuts) => self.builder.bucket(column.variable, cuts.clone()),
            Reduction::Classes(classes) => {
                self.builder.mapped(&[column.variable], classes.clone(), axis.size() - usize::from(is_flagged))
            }
        };
        if !is_flagged {
            return variable;
        }
        let (flag, defined) = (self.builder.flag(column.valued), axis.defined as u32);
        let values = (0..defined).map(|_| defined).chain(0..defined).collect();
        self.builder.mapped(&[flag, variable], values, axis.size())
    }

    /// The values of an axis at which a cell is true. It is not so at *undefined*, unless it is the wildcard.
    pub(super) fn cell_values(&mut self, cell: &Cell, axis: &Axis) -> ValueSet {
        match cell {
            Cell::Any => ValueSet::range(0, axis.relevant() as i64 - 1),
            Cell::Range(_) => {
                let ends = self.entries(cell, axis.digits);
                axis.matching(&ends[..1]).intersect(&axis.matching(&ends[1..]))
            }
            _ => axis.matching(&self.entries(cell, axis.digits)),
        }
    }

    /// Of a cell of constants, on the grid of its column. A value must meet both entries of a range, and else any one.
    pub(super) fn entries(&mut self, cell: &Cell, digits: Option<u32>) -> SmallVec<[(Comparison, Number); 2]> {
        match cell {
            Cell::Any => SmallVec::new(),
            Cell::Option(option) => smallvec![(Comparison::Equal, i64::from(*option).into())],
            Cell::Range(ends) => {
                let sides = [Comparison::GreaterOrEqual, Comparison::LessOrEqual];
                sides.into_iter().zip(ends.iter().map(|end| end.on_grid(digits))).collect()
            }
            Cell::Entries(entries) => entries
                .iter()
                .filter_map(|(comparison, entry)| match entry {
                    Formula::Constant(value) => Some((*comparison, self.encode(value).on_grid(digits))),
                    _ => None,
                })
                .collect(),
        }
    }
}

fn ascends(numbers: &[Number]) -> bool {
    numbers.is_sorted_by(|a, b| a < b)
}

/// The values of a range at which some entry compares otherwise with `offset + step * range` than at the value before.
fn cuts(entries: FxHashSet<(Comparison, Number)>, step: &Number, offset: &Number, (low, high): (i64, i64)) -> Vec<i64> {
    let far = (-2 * MAX_MAGNITUDE, 2 * MAX_MAGNITUDE);
    let mut cuts = Vec::new();
    for (comparison, entry) in entries {
        let threshold = (&entry - offset).divide(step).unwrap_or(Number::ZERO);
        let accepts = |side: Ordering| comparison.accepts(if step.is_negative() { side.reverse() } else { side });
        if accepts(Ordering::Less) != accepts(Ordering::Equal) {
            cuts.push(Computation::clamp(&threshold.ceil(), far));
        }
        if accepts(Ordering::Equal) != accepts(Ordering::Greater) {
            cuts.push(Computation::clamp(&threshold, far) + 1);
        }
    }
    cuts.retain(|&cut| low < cut && cut <= high);
    cuts.merge_sort();
    cuts.dedup();
    cuts
}
