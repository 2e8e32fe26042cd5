//! What the three readers of data files share: opening one, its header, and its cells as values.

use std::rc::Rc;

use coomkit_syntax::ast::DataFile;
use coomkit_syntax::excerpt;

use super::report::{PlacedFlaw, Report, Result, problem};
use crate::sheet::{NumberFault, Sheet, SheetCell, header_of, is_data_file, path_of, read_numbers};
use crate::{Number, Span};

impl<'s> Report<'s> {
    pub(super) fn open(&mut self, file: DataFile) -> Result<Rc<Sheet<'s>>> {
        let (name, shown) = (self.name(file.name), self.show(file.name));
        let refuse = |message: String, hint: &str| Err(problem(file.span(), message, hint));
        let Some(path) = path_of(&self.sources.get(file.name.file).name, &name) else {
            return refuse(
                format!("{shown} is not at or below the model's folder"),
                "write a relative name, with `/` between folders",
            );
        };
        if !is_data_file(&name) {
            return refuse(format!("{shown} is no data file"), "save it as `.csv`, `.tsv` or `.xlsx`");
        }
        let wanted = file.sheet.map(|sheet| self.name(sheet));
        let found = self.sources.iter().find_map(|(id, source)| {
            let own =
                source.sheet.as_ref().filter(|own| own.path == path && own.sheet.as_deref() == wanted.as_deref())?;
            Some((id, source, own.is_workbook))
        });
        let Some((id, source, is_workbook)) = found else {
            return refuse(
                format!("the data file {shown} was not found"),
                "put it beside the model, or give it to `load` with the model",
            );
        };
        if wanted.is_some() && !is_workbook {
            return refuse(format!("{shown} has no sheets"), "only an `.xlsx` file has them");
        }
        let sheet = self.sheets.entry(id).or_insert_with(|| Rc::new(Sheet::new(id, source))).clone();
        if let Some(quote) = sheet.unclosed {
            return Err(problem(quote, "this quotation is not closed", "write a `\"` within quotes twice"));
        } else if sheet.filled_rows(0).nth(1).is_none() {
            return refuse(
                format!("{shown} has no rows below a header"),
                "check that this is the right file and sheet",
            );
        }
        Ok(sheet)
    }
}

/// The row of the header, and the rows below it that have something. `names` are the keys of the expected columns.
pub(super) fn rows_of(sheet: &Sheet<'_>, names: &[String]) -> Result<(usize, Vec<usize>)> {
    let header = header_of(sheet, names).map_err(|row| {
        let hint = "start the table with a row that names its columns, and leave no empty row below that";
        problem(first_of(sheet, row), "the header of the table cannot be told from this row", hint)
    })?;
    let rows = Vec::from_iter(sheet.filled_rows(header + 1));
    if rows.is_empty() {
        return Err(problem(first_of(sheet, header), "there are no rows below this header", "add one"));
    }
    // A separator within a cell that lacks its quotes would move every later cell into the wrong column.
    let surplus = |&row: &usize| Some((row, sheet.filled(row).find(|&column| column >= sheet.width(header))?));
    match rows.iter().filter(|&&row| !sheet.is_workbook && sheet.width(row) > sheet.width(header)).find_map(surplus) {
        Some((row, column)) => {
            let hint = "put quotes round a cell that holds the separator, or give the column a heading";
            Err(problem(sheet.cell(row, column).span, "this row has more cells than the header", hint))
        }
        None => Ok((header, rows)),
    }
}

pub(super) fn first_of(sheet: &Sheet<'_>, row: usize) -> Span {
    sheet.cell(row, sheet.filled(row).next().unwrap_or(0)).span
}

/// A cell that must hold something.
pub(super) fn filled<'s>(sheet: &Sheet<'s>, row: usize, column: usize) -> Result<SheetCell<'s>> {
    let cell = sheet.cell(row, column);
    let is_error =
        cell.text.starts_with('#') && (cell.text.ends_with(['!', '?']) || ["#N/A", "#NV"].contains(&&*cell.text));
    if cell.text == "#DATE!" {
        return Err(problem(
            cell.span,
            "the spreadsheet has made a date of this cell",
            "format it as text, and type it again",
        ));
    } else if cell.text == "#UNCALCULATED!" {
        return Err(problem(
            cell.span,
            "this formula has no stored result",
            "open the workbook in a spreadsheet, and save it",
        ));
    } else if is_error {
        return Err(problem(
            cell.span,
            format!("the spreadsheet has the error {}", excerpt(&cell.text)),
            "mend its formula",
        ));
    } else if !cell.text.is_empty() {
        return Ok(cell);
    }
    // A short row has no such cell for the message to be named after.
    let place =
        if column < sheet.width(row) { String::new() } else { format!(" before {}", Sheet::name_of(row, column)) };
    let message = if place.is_empty() { "this cell is empty".into() } else { format!("the row ends{place}") };
    Err(problem(cell.span, message, "fill it in; an empty cell is not taken for 0"))
}

/// The numbers of some cells, which have one decimal sign between them.
pub(super) fn numbers_of<'s>(
    count: usize,
    cell: &dyn Fn(usize) -> SheetCell<'s>,
    unit: Option<&str>,
) -> Result<Vec<Number>> {
    read_numbers((0..count).map(cell), unit).map_err(|fault| number_flaw(fault, cell))
}

pub(super) fn number_flaw<'s>(fault: NumberFault, cell: &dyn Fn(usize) -> SheetCell<'s>) -> PlacedFlaw {
    let (at, what, hint) = match fault {
        NumberFault::NoNumber(at) => (at, "is not a number", "write digits, such as `1234.50` or `1.234,50 €`"),
        NumberFault::Ambiguous(at) => {
            (at, "could have decimals or thousands", "leave out the thousands separator, or write two or four decimals")
        }
        NumberFault::Inconsistent(at) => {
            (at, "has another decimal sign than the cells before it", "use one sign in all")
        }
    };
    problem(cell(at).span, format!("{} {what}", excerpt(&cell(at).text)), hint)
}

/// A truth value, as spreadsheets and people write it.
pub(super) fn truth_of(cell: &SheetCell<'_>) -> Result<bool> {
    match &*cell.text.to_lowercase() {
        "true" | "yes" | "wahr" | "ja" | "1" => Ok(true),
        "false" | "no" | "falsch" | "nein" | "0" => Ok(false),
        _ => Err(problem(cell.span, format!("{} is not a Boolean", excerpt(&cell.text)), "write `true` or `false`")),
    }
}
