//! Cuts the text of a data file into rows and cells.

use std::borrow::Cow;

use crate::{FileId, Source, Span, interruption};

/// The separator is chosen by so many first lines.
const SAMPLED_LINES: usize = 60;

/// The cells of a data file. Rows and columns count from 0, and empty rows count too.
pub struct Sheet<'s> {
    text: &'s str,
    pub(crate) file: FileId,
    pub(crate) is_workbook: bool,
    /// The bytes of each cell, with its quotes and without the spaces round it.
    cells: Vec<(u32, u32)>,
    /// For each row, the place of its first cell; and then the number of cells.
    rows: Vec<u32>,
    /// A cell whose quotes are not closed, and which so holds the rest of the file.
    pub(crate) unclosed: Option<Span>,
}

pub struct SheetCell<'s> {
    pub text: Cow<'s, str>,
    pub span: Span,
    /// Whether a workbook holds it as a number, so that it has a decimal point and no thousands separator.
    pub is_typed: bool,
}

impl SheetCell<'_> {
    pub(crate) fn borrowed(&self) -> SheetCell<'_> {
        SheetCell { text: Cow::Borrowed(&self.text), span: self.span, is_typed: self.is_typed }
    }
}

/// The one that most lines have outside quotes. Of equals, a comma is the likeliest to be part of a cell.
fn separator_of(text: &str) -> u8 {
    let (mut lines, mut seen, mut counts, mut is_quoted, mut is_filled) = (0, [false; 3], [0; 3], false, false);
    for byte in text.bytes().chain([b'\n']) {
        is_quoted ^= byte == b'"';
        if byte == b'\n' && !is_quoted {
            lines += usize::from(std::mem::take(&mut is_filled));
            (0..3).for_each(|at| counts[at] += usize::from(std::mem::take(&mut seen[at])));
            if lines == SAMPLED_LINES {
                break;
            }
        } else if !is_quoted {
            is_filled = true;
            b",;\t".iter().zip(&mut seen).for_each(|(separator, seen)| *seen |= byte == *separator);
        }
    }
    let likeliest =
        (0..3).max_by_key(|&at| counts[at]).filter(|&at| 2 * counts[at] > lines || (at > 0 && counts[at] > 0));
    likeliest.map_or(b'\t', |at| b",;\t"[at])
}

impl<'s> Sheet<'s> {
    pub fn new(file: FileId, source: &'s Source) -> Self {
        let (text, bytes) = (source.text.as_str(), source.text.as_bytes());
        let is_workbook = source.sheet.as_ref().is_some_and(|sheet| sheet.is_workbook);
        let mut sheet = Self { text, file, is_workbook, cells: Vec::new(), rows: vec![0], unclosed: None };
        let first_line = text.split('\n').next().unwrap_or_default();
        let (separator, mut at) = match first_line.trim_matches('"').strip_prefix("sep=").map(str::as_bytes) {
            _ if is_workbook => (b'\t', 0),
            Some(&[separator, ..]) if separator.is_ascii() => {
                sheet.rows.push(0);
                (separator, first_line.len() + 1)
            }
            _ => (separator_of(text), 0),
        };
        while at < bytes.len() {
            at += bytes[at..].iter().take_while(|&&byte| byte == b' ').count();
            let start = at;
            if bytes.get(at) == Some(&b'"') {
                at = sheet.after_quotation(at);
            }
            at += bytes[at..].iter().take_while(|&&byte| byte != separator && byte != b'\n').count();
            sheet.cells.push((start as u32, (start + text[start..at].trim_end().len()) as u32));
            if bytes.get(at) == Some(&separator) && at + 1 == bytes.len() {
                sheet.cells.push((at as u32 + 1, at as u32 + 1));
            }
            at += 1;
            if at >= bytes.len() || bytes[at - 1] == b'\n' {
                sheet.rows.push(sheet.cells.len() as u32);
                if interruption::is_due() {
                    break;
                }
            }
        }
        sheet
    }

    fn after_quotation(&mut self, start: usize) -> usize {
        let mut at = start + 1;
        while let Some(length) = self.text[at..].find('"') {
            at += length + 1;
            if !self.text[at..].starts_with('"') {
                return at;
            }
            at += 1;
        }
        self.unclosed = Some(Span { file: self.file, start: start as u32, end: start as u32 + 1 });
        self.text.len()
    }

    pub fn height(&self) -> usize {
        self.rows.len() - 1
    }

    fn row(&self, row: usize) -> &[(u32, u32)] {
        &self.cells[self.rows[row] as usize..self.rows[row + 1] as usize]
    }

    /// With its empty cells.
    pub fn width(&self, row: usize) -> usize {
        self.row(row).len()
    }

    /// One past the end of its row is empty, and stands at that end.
    pub fn cell(&self, row: usize, column: usize) -> SheetCell<'s> {
        let end_of_row = self.row(row).last().map_or((0, 0), |&(_, end)| (end, end));
        let (start, end) = self.row(row).get(column).copied().unwrap_or(end_of_row);
        let (raw, span) = (&self.text[start as usize..end as usize], Span { file: self.file, start, end });
        match raw.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).map(str::trim) {
            Some(inner) if inner.contains('"') => {
                SheetCell { text: inner.replace("\"\"", "\"").into(), span, is_typed: false }
            }
            Some(inner) => SheetCell { text: inner.into(), span, is_typed: false },
            None => SheetCell { text: raw.into(), span, is_typed: self.is_workbook },
        }
    }

    /// The columns in which a row has something.
    pub fn filled(&self, row: usize) -> impl Iterator<Item = usize> {
        (0..self.width(row)).filter(move |&column| !self.cell(row, column).text.is_empty())
    }

    /// The rows from one on that have something.
    pub fn filled_rows(&self, first: usize) -> impl Iterator<Item = usize> {
        (first..self.height()).filter(|&row| self.filled(row).next().is_some())
    }

    /// From the first to the last cell of a row.
    pub(crate) fn span_of_row(&self, row: usize) -> Span {
        self.cell(row, 0).span.to(self.cell(row, usize::MAX).span)
    }

    /// The name that a spreadsheet gives to a cell, such as `C7`.
    pub fn name_of(row: usize, column: usize) -> String {
        let places = std::iter::successors(Some(column), |place| (place / 26).checked_sub(1));
        let letters: Vec<char> = places.map(|place| char::from(b'A' + (place % 26) as u8)).collect();
        format!("{}{}", letters.iter().rev().collect::<String>(), row + 1)
    }

    /// The row and the column of the cell that starts at or before an offset.
    pub fn locate(&self, offset: u32) -> (usize, usize) {
        let cell = self.cells.partition_point(|&(start, _)| start <= offset).saturating_sub(1);
        let row = self.rows.partition_point(|&first| first as usize <= cell).saturating_sub(1);
        (row, cell - self.rows[row] as usize)
    }
}
