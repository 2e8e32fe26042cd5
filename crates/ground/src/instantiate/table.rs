//! `combinations` tables. One of constants stays a table; any other is read as a formula.

use coomkit_model::{Cell, Comparison, Dialect, RuleId, Table};
use smallvec::smallvec;

use super::condition::Truth;
use super::factoring::Factoring;
use super::formula::{Cases, Term};
use super::{Grounder, Result, Scope};
use crate::build::{Bit, Shape};

impl Grounder<'_> {
    /// Enforces a table wherever `active` holds.
    pub(super) fn enforce_table(&mut self, rule: RuleId, table: &Table, scope: &Scope, active: Bit) -> Result<()> {
        // Only a table of constants has layouts, which spares looking at its cells in each instance.
        let is_constant = [false, true].iter().any(|&at| self.layouts.contains_key(&(rule, at))) || table.is_constant();
        self.for_each_reading(table, scope, |grounder, applies, columns| {
            let active = grounder.builder.and(active, applies);
            if active != Bit::FALSE
                && !(is_constant && grounder.enforce_constants((rule, table), columns, scope.this, active))
            {
                let violated = grounder.table_failure(table, columns, scope)?;
                grounder.builder.forbid(&[active, violated]);
            }
            Ok(())
        })
    }

    pub(super) fn table_violated(&mut self, table: &Table, scope: &Scope) -> Result<Bit> {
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
        mut visit: impl FnMut(&mut Self, Bit, &[Cases]) -> Result<()>,
    ) -> Result<()> {
        let is_suite = self.model.dialect == Dialect::Suite;
        let plurals: usize = table.columns.iter().map(|column| column.plural_paths(self.model)).sum();
        let factoring = if is_suite && plurals > 1 { Factoring::ByValue } else { Factoring::None };
        let columns = table.columns.iter().map(|column| self.cases(column, scope, factoring));
        let columns = columns.collect::<Result<Vec<_>>>()?;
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

    fn table_failure(&mut self, table: &Table, columns: &[Cases], scope: &Scope) -> Result<Bit> {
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

    fn cell_truth(&mut self, cell: &Cell, column: &Cases, digits: Option<u32>, scope: &Scope) -> Result<Truth> {
        match cell {
            Cell::Any => Ok(Truth::of(Bit::TRUE, Bit::FALSE)),
            Cell::Option(option) => {
                let option = smallvec![(Bit::TRUE, Term::of(Shape::Constant(i64::from(*option).into())))];
                self.compare_cases(Comparison::Equal, &[column.clone(), option], [None, None])
            }
            Cell::Range(ends) => {
                let mut truths = Vec::new();
                for (side, end) in [Comparison::GreaterOrEqual, Comparison::LessOrEqual].into_iter().zip(ends.iter()) {
                    let end = smallvec![(Bit::TRUE, Term::of(Shape::Constant(end.clone())))];
                    truths.push(self.compare_cases(side, &[column.clone(), end], [digits, None])?);
                }
                Ok(self.both(&truths))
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
}
