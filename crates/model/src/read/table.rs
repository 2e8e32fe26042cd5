//! `combinations` tables.

use std::borrow::Cow;

use coomkit_syntax::ast::{self, Entry, Expression, ExpressionKind, Operator};

use super::condition::{Agreement, comparison};
use super::formula::{Kind, Term, plural_paths};
use super::reader::Reader;
use super::report::{Result, problem};
use crate::{Cell, Comparison, Dialect, Formula, Row, Span, Table, Value};

pub(super) struct Column {
    pub(super) term: Term,
    plurals: usize,
    /// Whether it is a choice that some entry compares with a text or with another enumeration.
    is_by_name: bool,
}

/// The entries of a cell; none for a wildcard.
pub(super) fn entries(cell: &ast::Cell) -> Cow<'_, [Entry]> {
    match *cell {
        ast::Cell::Any => Cow::Borrowed(&[]),
        ast::Cell::Name(span) => {
            vec![Entry { operator: Operator::Equal, value: Expression { kind: ExpressionKind::Name, span } }].into()
        }
        ast::Cell::Entries(ref entries) => Cow::Borrowed(entries),
    }
}

pub(super) fn check_width(cells: usize, columns: usize, what: &str, span: Span) -> Result<()> {
    if cells == columns {
        return Ok(());
    }
    let message = format!("this row has {cells} cell(s) for {columns} {what}");
    Err(problem(span, message, "write `-*-` for any value, and alternatives in brackets: `(Red, Blue)`"))
}

impl Reader<'_, '_> {
    pub(super) fn table(&mut self, header: &[Expression], written: &[ast::Row]) -> Result<Table> {
        let mut columns = header.iter().map(|column| self.column(column)).collect::<Result<Vec<_>>>()?;
        let mut cells = self.cells(&mut columns, written)?;
        // The cells above the first entry that needed names were read as options.
        if columns.iter().any(|column| column.is_by_name) {
            cells = self.cells(&mut columns, written)?;
        }
        let formula =
            |column: Column| if column.is_by_name { column.term.by_name(self.model) } else { column.term }.formula;
        Ok(Table {
            columns: columns.into_iter().map(formula).collect(),
            rows: written.iter().map(|row| Row { allows: row.allows, span: row.span }).collect(),
            cells,
        })
    }

    pub(super) fn column(&mut self, written: &Expression) -> Result<Column> {
        // A quoted column is a feature or a mistake, never a text.
        let is_name = matches!(written.kind, ExpressionKind::Name);
        let term = self.term(written, is_name.then_some(Kind::Part(self.context)))?;
        let plurals = plural_paths(&term.formula, self.model);
        self.check_plurals(plurals, written.span)?;
        Ok(Column { term, plurals, is_by_name: false })
    }

    /// A row with an error is reported, and leaves the cells incomplete.
    fn cells(&mut self, columns: &mut [Column], rows: &[ast::Row]) -> Result<Vec<Cell>> {
        let mut cells = Vec::with_capacity(rows.iter().map(|row| row.cells.len()).sum());
        for row in rows {
            if crate::interruption::is_due() {
                return Err(problem(row.span, "the time limit was reached", "allow more time"));
            }
            match self.row(columns, row, &mut cells) {
                Err(problem) if !self.goes_on() || self.budget == 0 => return Err(problem),
                Err(problem) if self.report.is_lenient && problem.is_unknown_name() => return Err(problem),
                Err(problem) => self.report.error(self.model, problem),
                Ok(()) => {}
            }
        }
        Ok(cells)
    }

    fn row(&mut self, columns: &mut [Column], row: &ast::Row, cells: &mut Vec<Cell>) -> Result<()> {
        check_width(row.cells.len(), columns.len(), "column(s)", row.span)?;
        for (column, cell) in columns.iter_mut().zip(&row.cells) {
            if let (&ast::Cell::Name(name), Kind::Choice(owner), false) = (cell, column.term.kind, column.is_by_name)
                && self.meaning(name).is_none()
                && let Some(option) = self.names.option(owner, &self.report.name(name))
            {
                cells.push(Cell::Option(option));
            } else {
                cells.push(self.cell(column, cell)?);
            }
        }
        Ok(())
    }

    fn cell(&mut self, column: &mut Column, written: &ast::Cell) -> Result<Cell> {
        if matches!(written, ast::Cell::Any) {
            return Ok(Cell::Any);
        }
        let written = entries(written);
        let mut read = Vec::with_capacity(written.len());
        for entry in &*written {
            let Some((comparison, mut term)) = self.entry(column, entry)? else { continue };
            let agreement = self.agreement(comparison, &column.term, &term)?;
            column.is_by_name |= agreement == Agreement::ByName && !column.term.kind.is_text();
            if column.is_by_name || agreement == Agreement::ByName {
                term = term.by_name(self.model);
                self.agreement(comparison, &term, &term)?;
            }
            read.push((comparison, term.formula));
        }
        Ok(match read[..] {
            [(Comparison::Equal, Formula::Constant(Value::Option(option)))] => Cell::Option(option),
            _ => Cell::Entries(read.into()),
        })
    }

    /// Nothing, if it is an unknown option that the dialect puts up with.
    pub(super) fn entry(&mut self, column: &Column, entry: &Entry) -> Result<Option<(Comparison, Term)>> {
        let span = entry.value.span;
        let comparison = comparison(entry.operator)
            .ok_or_else(|| problem(span, "`contains` cannot stand in a cell", "write it in a `require`"))?;
        let has_options = matches!(column.term.kind, Kind::Choice(_) | Kind::Boolean);
        let is_option = has_options && matches!(entry.value.kind, ExpressionKind::Name);
        let term = match self.term(&entry.value, Some(column.term.kind)) {
            Err(problem) if is_option && self.report.is_lenient && problem.is_unknown_name() => {
                self.report.warn_that(self.model, problem, "this entry matches nothing");
                return Ok(None);
            }
            term => term?,
        };
        match self.model.dialect {
            Dialect::Suite => self.single(&term.formula, span)?,
            Dialect::Standard => self.check_plurals(column.plurals + plural_paths(&term.formula, self.model), span)?,
        }
        Ok(Some((comparison, term)))
    }
}
