//! The cells of a data file as the reader sees them, with each diagnostic on its cell.

use std::collections::BTreeSet;

use coomkit_model::sheet::Sheet;
use coomkit_model::{FileId, SheetName, Source, decode};
use coomkit_session::data::File;
use serde::Serialize;

use crate::workbook::{read_workbook, sheet_names};

/// So many first rows are shown, and after them only those with a diagnostic.
const SHOWN_ROWS: usize = 200;
const SHOWN_COLUMNS: usize = 100;

/// One sheet of a workbook, or a CSV file. Rows and columns count from 0.
#[derive(Serialize)]
pub struct Preview {
    /// Empty for a CSV file.
    name: String,
    height: usize,
    /// Each with its place.
    rows: Vec<(usize, Vec<String>)>,
    /// The row and the column of each diagnostic, and its place in the list that was given.
    marks: Vec<(usize, usize, usize)>,
}

/// The sheets that can be read. A diagnostic comes as its line, its column and its message, which names the sheet
/// unless it is about the first.
pub fn preview(File { name, bytes }: File<'_>, diagnostics: &[(u32, u32, String)]) -> Vec<Preview> {
    let Ok(names) = sheet_names(bytes) else {
        return Vec::from_iter(decode(name, bytes).map(|(source, _)| of_sheet(source, diagnostics, &|_| true)));
    };
    let mentions =
        |message: &str, sheet: &str| message.to_lowercase().contains(&format!("sheet `{}`", sheet.to_lowercase()));
    let of_name = |sheet: &String| {
        let mut source = Source::new(sheet.clone(), read_workbook(bytes, Some(sheet)).ok()?);
        source.sheet = Some(Box::new(SheetName { path: name.into(), sheet: None, is_workbook: true }));
        let is_about = |message: &str| names.iter().find(|name| mentions(message, name)).unwrap_or(&names[0]) == sheet;
        Some(Preview { name: sheet.clone(), ..of_sheet(source, diagnostics, &is_about) })
    };
    names.iter().filter_map(of_name).collect()
}

fn of_sheet(source: Source, diagnostics: &[(u32, u32, String)], is_about: &dyn Fn(&str) -> bool) -> Preview {
    let sheet = Sheet::new(FileId::default(), &source);
    let (rows, start) =
        (Vec::from_iter(sheet.filled_rows(0)), |row, column| source.place(sheet.cell(row, column).span.start));
    let mark = |(place, &(line, column, _)): (usize, &(u32, u32, String))| {
        let row = rows[rows.partition_point(|&row| start(row, 0).line <= line).checked_sub(1)?];
        let is_reached = |&at: &usize| (start(row, at).line, start(row, at).column) <= (line, column);
        Some((row, (0..sheet.width(row).min(SHOWN_COLUMNS)).rfind(is_reached)?, place))
    };
    let marks =
        Vec::from_iter(diagnostics.iter().enumerate().filter(|(_, (.., message))| is_about(message)).filter_map(mark));
    let shown = BTreeSet::from_iter(rows.iter().copied().take(SHOWN_ROWS).chain(marks.iter().map(|mark| mark.0)));
    let cells =
        |row| (0..sheet.width(row).min(SHOWN_COLUMNS)).map(|column| sheet.cell(row, column).text.into()).collect();
    Preview {
        name: String::new(),
        height: rows.len(),
        rows: shown.into_iter().map(|row| (row, cells(row))).collect(),
        marks,
    }
}
