//! `combinations` tables.

use std::borrow::Cow;

use coomkit_syntax::ast::{self, Entry, Expression, ExpressionKind, Operator};

use super::condition::{Agreement, comparison};
use super::formula::{Kind, Term};
use super::reader::Reader;
use super::report::{Result, problem};
use crate::{Cell, Comparison, Dialect, Formula, Number, Row, Span, Table, Value};

pub(super) struct Column {
    pub(super) term: Term,
    plurals: usize,
    /// Whether it is a choice that some entry compares with a text or with another enumeration.
    is_by_name: bool,
}

/// What is written in one cell. A range is a cell of its own, so with other entries beside it there are several.
pub(super) enum Alternatives {
    One(Cell),
    Several(Vec<Cell>),
}

impl Alternatives {
    pub(super) fn of(entries: Vec<(Comparison, Formula)>, mut ranges: Vec<Cell>) -> Self {
        match entries[..] {
            [(Comparison::Equal, Formula::Constant(Value::Option(option)))] => Self::One(Cell::Option(option)),
            _ if ranges.is_empty() => Self::One(Cell::Entries(entries.into())),
            _ => {
                ranges.extend((!entries.is_empty()).then(|| Cell::Entries(entries.into())));
                Self::Several(ranges)
            }
        }
    }
}

/// The entries of a cell; none for a wildcard.
pub(super) fn entries(cell: &ast::Cell) -> Cow<'_, [Entry]> {
    match *cell {
        ast::Cell::Any => Cow::Borrowed(&[]),
        ast::Cell::Name(span) => {
            vec![Entry { operator: Operator::Equal, value: Expression { kind: ExpressionKind::Name, span }, to: None }]
                .into()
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
        let mut table = self.rows(&mut columns, written)?;
        // The cells above the first entry that needed names were read as options.
        if columns.iter().any(|column| column.is_by_name) {
            table = self.rows(&mut columns, written)?;
        }
        let formula =
            |column: Column| if column.is_by_name { column.term.by_name(self.model) } else { column.term }.formula;
        Ok(Table { columns: columns.into_iter().map(formula).collect(), ..table })
    }

    /// Adds a row, or one for each way to take a single alternative of each cell that has several.
    pub(super) fn add_row(
        &mut self,
        table: &mut Table,
        row: Row,
        cells: impl IntoIterator<Item = Alternatives>,
    ) -> Result<()> {
        let (start, mut further) = (table.cells.len(), Vec::new());
        for (column, cell) in cells.into_iter().enumerate() {
            match cell {
                Alternatives::One(cell) => table.cells.push(cell),
                Alternatives::Several(mut cells) => {
                    table.cells.extend(cells.pop());
                    further.push((column, cells));
                }
            }
        }
        let width = table.cells.len() - start;
        table.rows.push(row);
        for (column, cells) in further {
            let end = table.cells.len();
            self.spend((end - start) * cells.len(), row.span)?;
            for (cell, copied) in cells.iter().flat_map(|cell| (start..end).step_by(width).map(move |at| (cell, at))) {
                table.cells.extend_from_within(copied..copied + width);
                let place = table.cells.len() - width + column;
                table.cells[place] = cell.clone();
                table.rows.push(row);
            }
        }
        Ok(())
    }

    pub(super) fn range(low: Number, high: Number, span: Span) -> Result<Cell> {
        if low > high {
            return Err(problem(span, "this range is empty", "write the smaller end first"));
        }
        Ok(Cell::Range(Box::new([low, high])))
    }

    pub(super) fn column(&mut self, written: &Expression) -> Result<Column> {
        // A quoted column is a feature or a mistake, never a text.
        let is_name = matches!(written.kind, ExpressionKind::Name);
        let term = self.term(written, is_name.then_some(Kind::Part(self.context)))?;
        let plurals = term.formula.plural_paths(self.model);
        self.check_plurals(plurals, written.span)?;
        Ok(Column { term, plurals, is_by_name: false })
    }

    /// A table without its columns. A row with an error is reported, and left out.
    fn rows(&mut self, columns: &mut [Column], rows: &[ast::Row]) -> Result<Table> {
        let cells = Vec::with_capacity(rows.iter().map(|row| row.cells.len()).sum());
        let (mut table, mut cells) = (Table { cells, ..Table::default() }, Vec::new());
        for row in rows {
            if crate::interruption::is_due() {
                return Err(problem(row.span, "the time limit was reached", "allow more time"));
            }
            cells.clear();
            let read = self.row(columns, row, &mut cells);
            match read
                .and_then(|()| self.add_row(&mut table, Row { allows: row.allows, span: row.span }, cells.drain(..)))
            {
                Err(problem) if !self.goes_on() || self.budget == 0 => return Err(problem),
                Err(problem) if self.report.is_lenient && problem.is_unknown_name() => return Err(problem),
                Err(problem) => self.report.error(self.model, problem),
                Ok(()) => {}
            }
        }
        Ok(table)
    }

    fn row(&mut self, columns: &mut [Column], row: &ast::Row, cells: &mut Vec<Alternatives>) -> Result<()> {
        check_width(row.cells.len(), columns.len(), "column(s)", row.span)?;
        for (column, cell) in columns.iter_mut().zip(&row.cells) {
            if let (&ast::Cell::Name(name), Kind::Choice(owner), false) = (cell, column.term.kind, column.is_by_name)
                && self.meaning(name).is_none()
                && let Some(option) = self.names.option(owner, &self.report.name(name))
            {
                cells.push(Alternatives::One(Cell::Option(option)));
            } else {
                cells.push(self.cell(column, cell)?);
            }
        }
        Ok(())
    }

    fn cell(&mut self, column: &mut Column, written: &ast::Cell) -> Result<Alternatives> {
        if matches!(written, ast::Cell::Any) {
            return Ok(Alternatives::One(Cell::Any));
        }
        let written = entries(written);
        let (mut read, mut ranges) = (Vec::with_capacity(written.len()), Vec::new());
        for entry in &*written {
            if let Some(to) = &entry.to {
                let span = entry.value.span.to(to.span);
                let ends = [self.term(&entry.value, None).ok(), self.term(to, None).ok()]
                    .map(|end| end.map(|end| end.formula));
                let (
                    [Some(Formula::Constant(Value::Number(low))), Some(Formula::Constant(Value::Number(high)))],
                    Kind::Number,
                    Operator::Equal,
                ) = (ends, column.term.kind, entry.operator)
                else {
                    return Err(problem(
                        span,
                        "a range in this table needs two numbers, under a number",
                        "write `require x in a..b`",
                    ));
                };
                ranges.push(Self::range(low, high, span)?);
                continue;
            }
            let Some((comparison, mut term)) = self.entry(column, entry)? else { continue };
            let agreement = self.agreement(comparison, &column.term, &term)?;
            column.is_by_name |= agreement == Agreement::ByName && !column.term.kind.is_text();
            if column.is_by_name || agreement == Agreement::ByName {
                term = term.by_name(self.model);
                self.agreement(comparison, &term, &term)?;
            }
            read.push((comparison, term.formula));
        }
        Ok(Alternatives::of(read, ranges))
    }

    /// Notes a cell such as `5-9`, which looks like a range and is a difference.
    pub(super) fn note_subtraction(&mut self, entry: &Expression) {
        if let ExpressionKind::Chain(operands) = &entry.kind
            && let [(_, low), (Operator::Minus, high)] = &operands[..]
            && matches!((&low.kind, &high.kind), (ExpressionKind::Number, ExpressionKind::Number))
            && self.report.decimal(low.span).ok() < self.report.decimal(high.span).ok()
        {
            self.subtractions.push(entry.span);
        }
    }

    /// Nothing, if it is an unknown option that the dialect puts up with.
    pub(super) fn entry(&mut self, column: &Column, entry: &Entry) -> Result<Option<(Comparison, Term)>> {
        let span = entry.value.span;
        let comparison = comparison(entry.operator)
            .ok_or_else(|| problem(span, "`contains` cannot stand in a cell", "write it in a `require`"))?;
        self.note_subtraction(&entry.value);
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
            Dialect::Standard => self.check_plurals(column.plurals + term.formula.plural_paths(self.model), span)?,
        }
        Ok(Some((comparison, term)))
    }
}
