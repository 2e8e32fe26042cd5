//! `combinations … from` and `grid`: the tables that a behavior reads from data files.

use std::rc::Rc;

use coomkit_syntax::ast::{DataFile, Expression};
use coomkit_syntax::excerpt;

use super::data_file::{filled, first_of, numbers_of, rows_of, truth_of};
use super::formula::{Kind, Term};
use super::reader::Reader;
use super::report::{Result, problem};
use super::table::Alternatives;
use crate::mistake::{Among, Flaw};
use crate::sheet::{Extract, Heading, Sheet, SheetCell, is_number, key};
use crate::{Cell, Comparison, Formula, Grid, Number, Row, Table, Type, Value};

const SIGNS: [(&str, Comparison); 10] = [
    ("<=", Comparison::LessOrEqual),
    (">=", Comparison::GreaterOrEqual),
    ("!=", Comparison::NotEqual),
    ("<>", Comparison::NotEqual),
    ("≤", Comparison::LessOrEqual),
    ("≥", Comparison::GreaterOrEqual),
    ("≠", Comparison::NotEqual),
    ("<", Comparison::Less),
    (">", Comparison::Greater),
    ("=", Comparison::Equal),
];

/// One alternative of a cell: a comparison with a value, or the two ends of a range.
fn split<'s>(text: &str, whole: &SheetCell<'_>, has_ranges: bool) -> (Comparison, Vec<SheetCell<'s>>) {
    let signed = SIGNS.iter().find_map(|&(sign, comparison)| Some((comparison, text.trim().strip_prefix(sign)?)));
    let (comparison, text) = signed.unwrap_or((Comparison::Equal, text));
    let ends = text
        .split_once("..")
        .filter(|_| has_ranges && signed.is_none())
        .map_or(vec![text], |(low, high)| vec![low, high]);
    let cell =
        |text: &str| SheetCell { text: text.trim().to_string().into(), span: whole.span, is_typed: whole.is_typed };
    (comparison, ends.into_iter().map(cell).collect())
}

impl Reader<'_, '_> {
    pub(super) fn table_from(&mut self, header: &[Expression], file: DataFile) -> Result<Table> {
        let terms = header.iter().map(|column| Ok(self.column(column)?.term)).collect::<Result<Vec<_>>>()?;
        let sheet = self.report.open(file)?;
        let keys = Vec::from_iter(terms.iter().map(|term| key(self.report.sources.text(term.span))));
        let (top, rows) = rows_of(&sheet, &keys)?;
        let first = sheet.filled(top).next().unwrap_or(0);
        if terms
            .iter()
            .zip(first..)
            .all(|(term, column)| self.value_in(term, &sheet.cell(top, column)).is_ok() && !term.kind.is_text())
        {
            return Err(problem(
                first_of(&sheet, top),
                "this row holds values, but the first is the header",
                "add a row above it that names the columns",
            ));
        }
        let mut columns = Vec::new();
        for ((term, own), column) in terms.iter().zip(&keys).zip(first..) {
            let heading = filled(&sheet, top, column)?;
            let named = key(Heading::of(&heading.text).words);
            if named != *own && keys.contains(&named) {
                let message = format!(
                    "the column {} stands in the place of {}",
                    excerpt(&heading.text),
                    self.report.show(term.span)
                );
                return Err(problem(
                    heading.span,
                    message,
                    "the columns are read in order, so list them as the file has them",
                ));
            }
            columns.push(self.cells_in(term, &sheet, (&rows, column))?.into_iter());
        }
        let mut table =
            Table { columns: Vec::from_iter(terms.iter().map(|term| term.formula.clone())), ..Table::default() };
        for &row in &rows {
            let cells = Vec::from_iter(columns.iter_mut().filter_map(Iterator::next));
            self.add_row(&mut table, Row { allows: true, span: sheet.span_of_row(row) }, cells)?;
        }
        let columns = terms.iter().zip(first..).map(|(term, column)| (column, term.kind == Kind::Number)).collect();
        self.report.extracts.push(Extract { mention: file.span(), file: sheet.file, header: top, columns });
        Ok(table)
    }

    /// The cells of one column.
    fn cells_in(&self, term: &Term, sheet: &Sheet<'_>, (rows, column): (&[usize], usize)) -> Result<Vec<Alternatives>> {
        let is_number = term.kind == Kind::Number;
        let mut written = Vec::with_capacity(rows.len());
        for &row in rows {
            let cell = filled(sheet, row, column)?;
            written.push(match &*cell.text {
                "*" | "-*-" => None,
                // The name of an option may hold any sign.
                _ if matches!(term.kind, Kind::Choice(owner) if self.names.option(owner, &cell.text).is_some()) => {
                    Some(vec![(Comparison::Equal, vec![cell])])
                }
                text => Some(Vec::from_iter(text.split('|').map(|part| split(part, &cell, is_number)))),
            });
        }
        let ends = Vec::from_iter(written.iter().flatten().flatten().flat_map(|(_, ends)| ends));
        let mut values = self.values_in(term, &ends)?.into_iter();
        let mut cell = |parts: &Vec<(Comparison, Vec<SheetCell<'_>>)>| {
            let (mut entries, mut ranges) = (Vec::new(), Vec::new());
            for (comparison, ends) in parts {
                if term.kind.is_text() && !matches!(comparison, Comparison::Equal | Comparison::NotEqual) {
                    return Err(problem(ends[0].span, "texts have no order", "list them, as in `A|B`"));
                }
                match (values.next(), ends.get(1).and_then(|_| values.next())) {
                    (Some(Value::Number(low)), Some(Value::Number(high))) => {
                        ranges.push(Self::range(low, high, ends[0].span)?)
                    }
                    (value, _) => entries.extend(value.map(|value| (*comparison, Formula::Constant(value)))),
                }
            }
            Ok(Alternatives::of(entries, ranges))
        };
        written.iter().map(|parts| parts.as_ref().map_or(Ok(Alternatives::One(Cell::Any)), &mut cell)).collect()
    }

    fn values_in(&self, term: &Term, cells: &[&SheetCell<'_>]) -> Result<Vec<Value>> {
        if term.kind != Kind::Number {
            return cells.iter().map(|cell| self.value_in(term, cell)).collect();
        }
        let numbers =
            numbers_of(cells.len(), &|at| cells[at].borrowed(), self.unit_of(term).as_deref()).map_err(|mut flaw| {
                flaw.flaw.mistake.hints.push("a range is written `5..9`".into());
                flaw
            });
        Ok(numbers?.into_iter().map(Value::Number).collect())
    }

    fn unit_of(&self, term: &Term) -> Option<Rc<str>> {
        let Formula::Path(path) = &term.formula else { return None };
        if let Some(Type::Number(number)) = path.kind(self.model) { number.unit.clone() } else { None }
    }

    fn value_in(&self, term: &Term, cell: &SheetCell<'_>) -> Result<Value> {
        match term.kind {
            Kind::Choice(owner) => (self.names.option(owner, &cell.text).map(Value::Option)).ok_or_else(|| {
                Flaw::unknown(self.model, &cell.text, &[Among::Options(owner)]).at(cell.span).fatal(self.model)
            }),
            Kind::Boolean => truth_of(cell).map(Value::Boolean),
            Kind::Symbol(owner, at) if self.holders_of(&cell.text).is_empty() => {
                let attribute = excerpt(&self.model[owner].attributes[at as usize].name);
                Err(problem(
                    cell.span,
                    format!("no option has {} as its {attribute}", excerpt(&cell.text)),
                    "check the spelling",
                ))
            }
            Kind::Text | Kind::Symbol(..) => Ok(Value::Text((*cell.text).into())),
            Kind::Number if is_number(cell) => Ok(Value::Number(Number::ZERO)),
            Kind::Number => Err(problem(cell.span, format!("{} is not a number", excerpt(&cell.text)), "write digits")),
            Kind::Part(_) => {
                Err(problem(term.span, "a part cannot be a column of a data file", "name one of its features"))
            }
        }
    }

    #[inline(never)]
    pub(super) fn grid(&mut self, file: DataFile, places: &[Expression; 2]) -> Result<Formula> {
        let terms = [self.term(&places[0], None)?, self.term(&places[1], None)?];
        terms.iter().try_for_each(|term| self.single(&term.formula, term.span))?;
        let sheet = self.report.open(file)?;
        // The corner may be empty, so the header may be one cell narrower than a full row.
        let widest = sheet.filled_rows(0).map(|row| sheet.filled(row).count()).max().unwrap_or(0);
        let is_header = |&row: &usize| {
            sheet.filled(row).count() + 1 >= widest
                && sheet.filled(row).nth(1).or(sheet.filled(row).find(|&at| at > 0)).is_some()
        };
        let top = sheet.filled_rows(0).find(is_header).unwrap_or(0);
        let rows = Vec::from_iter(sheet.filled_rows(top + 1));
        let left = rows.iter().filter_map(|&row| sheet.filled(row).next()).min().unwrap_or(0);
        let right = std::iter::once(&top).chain(&rows).filter_map(|&row| sheet.filled(row).last()).max().unwrap_or(0);
        if rows.is_empty() || right == left {
            return Err(problem(
                file.span(),
                "this grid has no cells",
                "it has headings in its first row and column, and prices between them",
            ));
        }
        let headings = [
            rows.iter().map(|&row| filled(&sheet, row, left)).collect::<Result<Vec<_>>>()?,
            (left + 1..=right).map(|column| filled(&sheet, top, column)).collect::<Result<Vec<_>>>()?,
        ];
        let body = Vec::from_iter(rows.iter().flat_map(|&row| (left + 1..=right).map(move |column| (row, column))));
        let body = Vec::from_iter(body.into_iter().map(|(row, column)| sheet.cell(row, column)));
        let is_made = |cell: &&SheetCell<'_>| !["", "-", "–", "—"].contains(&&*cell.text);
        // All numbers of a grid have one decimal sign, so its prices tell what `1.200` means in a heading.
        let sizes = (0..2).filter(|&axis| terms[axis].kind == Kind::Number).flat_map(|axis| {
            let unit = self.unit_of(&terms[axis]);
            headings[axis].iter().map(move |heading| size_in(heading, unit.as_deref()))
        });
        let cells = Vec::from_iter(sizes.chain(body.iter().filter(is_made).map(SheetCell::borrowed)));
        let mut numbers = numbers_of(cells.len(), &|at| cells[at].borrowed(), None)?.into_iter();
        let mut values = [Vec::new(), Vec::new()];
        for (axis, heading) in (0..2).flat_map(|axis| headings[axis].iter().map(move |heading| (axis, heading))) {
            let size = (terms[axis].kind == Kind::Number).then(|| numbers.next()).flatten().map(Value::Number);
            if size.is_some() && values[axis].last() >= size.as_ref() {
                return Err(problem(heading.span, "the headings must ascend", "each means \"up to and including\""));
            }
            let value = size.map_or_else(|| self.value_in(&terms[axis], heading), Ok)?;
            if !matches!(value, Value::Number(_)) && values[axis].contains(&value) {
                return Err(problem(
                    heading.span,
                    format!("the heading {} comes twice", excerpt(&heading.text)),
                    "remove one",
                ));
            }
            values[axis].push(value);
        }
        let cells = body.iter().map(|cell| is_made(&cell).then(|| numbers.next()).flatten()).collect();
        let columns = (left..=right).map(|column| (column, true)).collect();
        self.report.extracts.push(Extract { mention: file.span(), file: sheet.file, header: top, columns });
        let grid = Grid { name: self.report.name(file.sheet.unwrap_or(file.name)).into(), headings: values, cells };
        Ok(Formula::Grid(Rc::new(grid), Box::new(terms.map(|term| term.formula))))
    }
}

/// A heading such as `≤ 1200 mm`, as its number alone.
fn size_in<'c>(heading: &'c SheetCell<'_>, unit: Option<&str>) -> SheetCell<'c> {
    let text =
        ["<=", "≤", "up to", "bis"].iter().find_map(|sign| heading.text.strip_prefix(sign)).unwrap_or(&heading.text);
    SheetCell {
        text: unit.and_then(|unit| text.strip_suffix(unit)).unwrap_or(text).trim().into(),
        ..heading.borrowed()
    }
}
