//! Finds the header of a data file below its title rows, and reads names from it.

use super::{Sheet, is_number};
use crate::MergeSort;

/// The header is looked for among so many first rows that have something.
const SAMPLED_ROWS: usize = 200;

/// A header's cell, such as `Max load (kg)`.
pub(crate) struct Heading<'t> {
    pub(crate) words: &'t str,
    pub(crate) unit: Option<&'t str>,
}

impl<'t> Heading<'t> {
    pub(crate) fn of(text: &'t str) -> Self {
        match text.strip_suffix([')', ']']).and_then(|rest| rest.rsplit_once(['(', '['])) {
            Some((words, unit)) if !words.trim().is_empty() => Self { words: words.trim(), unit: Some(unit.trim()) },
            _ => Self { words: text, unit: None },
        }
    }

    /// As a model would spell it: `maxLoad`.
    pub(crate) fn name(&self) -> String {
        let mut name = String::new();
        for word in self.words.split_whitespace() {
            let word = if word.chars().any(char::is_lowercase) { word.to_string() } else { word.to_lowercase() };
            let mut letters = word.chars();
            let first = letters.next().unwrap_or_default();
            name += &if name.is_empty() { first.to_lowercase().to_string() } else { first.to_uppercase().to_string() };
            name += letters.as_str();
        }
        name
    }
}

/// What two spellings of one name have in common.
pub(crate) fn key(name: &str) -> String {
    let letters = name.chars().filter(|&letter| !letter.is_whitespace() && !['_', '-'].contains(&letter));
    letters.flat_map(char::to_lowercase).collect()
}

/// The row of the header. `names` are the keys of the columns that are expected, if any are. The error is a row that
/// cannot be told from a title, or that holds numbers.
pub(crate) fn header_of(sheet: &Sheet<'_>, names: &[String]) -> Result<usize, usize> {
    let rows = Vec::from_iter(sheet.filled_rows(0).take(SAMPLED_ROWS));
    let named = |&row: &usize| {
        let keys =
            Vec::from_iter(sheet.filled(row).map(|column| key(Heading::of(&sheet.cell(row, column).text).words)));
        !names.is_empty() && names.iter().all(|name| keys.contains(name))
    };
    if let Some(row) =
        rows.iter().copied().find(|row| named(row) && (names.len() > 1 || sheet.filled(*row).count() > 1))
    {
        return Ok(row);
    }
    let width = |row: usize| sheet.filled(row).count();
    let has_number = |row: usize| sheet.filled(row).skip(1).any(|column| is_number(&sheet.cell(row, column)));
    let mut widths = Vec::from_iter(rows.iter().map(|&row| width(row)));
    widths.merge_sort();
    let usual = widths.get(widths.len() / 2).copied().unwrap_or(0);
    let at = rows.iter().position(|&row| width(row) >= usual).ok_or(0_usize)?;
    let (first, next) = (rows[at], rows.get(at + 1).copied());
    match next.filter(|&next| next > first + 1 && width(next) >= usual) {
        // An empty row follows a title more often than a header. Numbers tell which of the two is below it.
        Some(next) if !has_number(next) && rows[at + 2..].iter().any(|&row| has_number(row)) => Ok(next),
        Some(next) if !has_number(next) => Err(first),
        _ if !has_number(first) => Ok(first),
        // Notes beside the rows can make them wider than their header.
        _ => rows[..at].last().copied().filter(|&above| width(above) > 1 && !has_number(above)).ok_or(first),
    }
}
