//! `combinations` tables. One of constants over listed variables stays a table; any other is read as a formula.

use std::rc::Rc;

use coomkit_model::{Cell, Comparison, Dialect, Formula, Number, Table};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::condition::Truth;
use super::factoring::{Factoring, count_plurals};
use super::formula::{Cases, Term};
use super::{Grounder, Outcome, Scope};
use crate::build::{Bit, Shape};
use crate::{SetId, ValueSet, VariableId};

/// A column that a listed variable determines.
struct Listed {
    variable: VariableId,
    numbers: Rc<[Number]>,
    digits: Option<u32>,
    /// Whether *undefined* leaves its cells undecided, so that it fails no `allow` row and matches no `forbid` row.
    may_be_undefined: bool,
    /// The set for an option, in a `forbid` row and in an `allow` row.
    options: FxHashMap<(u32, bool), SetId>,
}

impl Grounder<'_> {
    /// Enforces a table wherever `active` holds.
    pub(super) fn enforce_table(&mut self, table: &Table, scope: &Scope, active: Bit) -> Outcome {
        let is_constant = table.is_constant();
        self.for_each_reading(table, scope, |grounder, applies, columns| {
            let active = grounder.builder.and(active, applies);
            if active != Bit::FALSE && !(is_constant && grounder.list(table, columns, active)) {
                let violated = grounder.table_failure(table, columns, scope)?;
                grounder.builder.forbid(&[active, violated]);
            }
            Ok(())
        })
    }

    pub(super) fn table_violated(&mut self, table: &Table, scope: &Scope) -> Outcome<Bit> {
        let mut violations = Vec::new();
        self.for_each_reading(table, scope, |grounder, applies, columns| {
            grounder.trace.readings.iter_mut().for_each(|readings| readings.push((applies, Vec::new())));
            let violated = grounder.table_failure(table, columns, scope)?;
            violations.push(grounder.builder.and(applies, violated));
            Ok(())
        })?;
        Ok(self.builder.any(violations))
    }

    /// The standard reads a table once. The suite reads it for each combination of slots in which no column is absent.
    fn for_each_reading(
        &mut self,
        table: &Table,
        scope: &Scope,
        mut visit: impl FnMut(&mut Self, Bit, &[Cases]) -> Outcome,
    ) -> Outcome {
        let is_suite = self.model.dialect == Dialect::Suite;
        let plurals: usize = table.columns.iter().map(|column| count_plurals(self.model, column)).sum();
        let factoring = if is_suite && plurals > 1 { Factoring::ByValue } else { Factoring::None };
        let columns = table.columns.iter().map(|column| self.cases(column, scope, factoring));
        let columns = columns.collect::<Outcome<Vec<_>>>()?;
        if !is_suite {
            return visit(self, Bit::TRUE, &columns);
        }
        self.for_each_combination(&columns, |grounder, mut applies, terms| {
            let mut columns = Vec::new();
            for term in terms {
                let valued = grounder.builder.all(term.needs());
                let counts = grounder.builder.or(valued, term.fault);
                applies = grounder.builder.and(applies, counts);
                columns.push(smallvec![(Bit::TRUE, Term { fault: term.fault, ..Term::of(term.shape.clone()) })]);
            }
            if applies == Bit::FALSE { Ok(()) } else { visit(grounder, applies, &columns) }
        })
    }

    fn table_failure(&mut self, table: &Table, columns: &[Cases], scope: &Scope) -> Outcome<Bit> {
        let (mut allowed, mut demands) = (Vec::new(), Vec::new());
        for (at, row) in table.rows.iter().enumerate() {
            let mut cells = Vec::new();
            for ((cell, column), formula) in table.cells_of(at).iter().zip(columns).zip(&table.columns) {
                cells.push(self.cell_truth(cell, column, formula.digits(self.model), scope)?);
            }
            let matches = self.both(&cells);
            if let Some((_, rows)) = self.trace.readings.as_mut().and_then(|readings| readings.last_mut()) {
                rows.push(if row.allows { !matches.no } else { self.builder.or(matches.yes, matches.fault) });
            }
            if row.allows {
                allowed.push(matches)
            } else {
                demands.push(matches.negated())
            }
            self.check_limits()?;
        }
        if !allowed.is_empty() {
            demands.push(self.either(&allowed));
        }
        let truth = self.both(&demands);
        Ok(self.failure(truth))
    }

    fn cell_truth(&mut self, cell: &Cell, column: &Cases, digits: Option<u32>, scope: &Scope) -> Outcome<Truth> {
        match cell {
            Cell::Any => Ok(Truth::of(Bit::TRUE, Bit::FALSE)),
            Cell::Option(option) => {
                let option = smallvec![(Bit::TRUE, Term::of(Shape::Constant(i64::from(*option).into())))];
                self.compare_cases(Comparison::Equal, &[column.clone(), option], [None, None])
            }
            Cell::Entries(entries) => {
                let mut truths = Vec::new();
                for (comparison, entry) in entries {
                    let sides = [column.clone(), self.cases(entry, scope, Factoring::None)?];
                    truths.push(self.compare_cases(*comparison, &sides, [digits, entry.digits(self.model)])?);
                }
                Ok(self.either(&truths))
            }
        }
    }

    /// Adds a table of constants as it stands, if each column is listed. Returns whether it did.
    fn list(&mut self, table: &Table, columns: &[Cases], active: Bit) -> bool {
        let listed = columns.iter().zip(&table.columns).map(|(cases, formula)| self.listed_column(cases, formula));
        let Some(mut listed) = listed.collect::<Option<Vec<_>>>() else { return false };
        let mut scope: SmallVec<[VariableId; 4]> = listed.iter().map(|column| column.variable).collect();
        let mut guard = None;
        if active != Bit::TRUE || scope.is_empty() {
            scope.insert(0, self.builder.flag(active));
            guard = Some([0, 1].map(|value| self.builder.set(ValueSet::range(value, value))));
        }
        for allows in [true, false] {
            let mut cells = Vec::new();
            for at in (0..table.rows.len()).filter(|&at| table.rows[at].allows == allows) {
                cells.extend(guard.map(|[_, on]| on));
                for (cell, column) in table.cells_of(at).iter().zip(&mut listed) {
                    cells.push(self.cell_set(cell, column, allows));
                }
            }
            if cells.is_empty() {
                continue;
            }
            if let Some([off, _]) = guard.filter(|_| allows) {
                cells.extend(std::iter::once(off).chain(listed.iter().map(|_| SetId::ANY)));
            }
            self.builder.constrain(scope.clone(), allows, cells);
        }
        true
    }

    fn listed_column(&self, cases: &Cases, formula: &Formula) -> Option<Listed> {
        let [(Bit::TRUE, Term { shape, fault: Bit::FALSE, absent, open: Bit::FALSE })] = &cases[..] else {
            return None;
        };
        let (variable, numbers) = match shape {
            Shape::Mapped(variable, numbers) => (*variable, numbers.clone()),
            Shape::Constant(number) => (VariableId::UNIT, [number.clone()].into()),
            Shape::Linear(_) | Shape::Expression(_) => return None,
        };
        let may_be_undefined = *absent != Bit::FALSE;
        let digits = formula.digits(self.model);
        (!may_be_undefined || self.builder.presence(variable) == !*absent).then(|| Listed {
            variable,
            numbers,
            digits,
            may_be_undefined,
            options: FxHashMap::default(),
        })
    }

    fn cell_set(&mut self, cell: &Cell, column: &mut Listed, allows: bool) -> SetId {
        let entries: SmallVec<[(Comparison, Number); 4]> = match cell {
            Cell::Any => return SetId::ANY,
            Cell::Option(option) => match column.options.get(&(*option, allows)) {
                Some(&known) => return known,
                None => smallvec![(Comparison::Equal, i64::from(*option).into())],
            },
            Cell::Entries(entries) => entries
                .iter()
                .filter_map(|(comparison, entry)| match entry {
                    Formula::Constant(value) => Some((*comparison, self.encode(value).on_grid(column.digits))),
                    _ => None,
                })
                .collect(),
        };
        let greatest = self.builder.bounds(column.variable).1;
        let values = (0..=greatest).filter(|&value| {
            if column.may_be_undefined && value == greatest {
                return allows && !entries.is_empty();
            }
            entries.iter().any(|(comparison, entry)| comparison.accepts(column.numbers[value as usize].cmp(entry)))
        });
        let set = self.builder.set(ValueSet::of(values));
        if let Cell::Option(option) = cell {
            column.options.insert((*option, allows), set);
        }
        set
    }
}
