//! The cells of one sheet.

use coomkit_model::sheet::MAX_DATA_BYTES;
use quick_xml::events::BytesStart;
use quick_xml::events::attributes::Attribute;

use super::formats::NumberFormat;
use super::xml::{Node, attribute, walk};

/// The most rows and columns that a spreadsheet has.
const SIZE: (usize, usize) = (1 << 20, 1 << 14);

/// The row and the column of a cell such as `C7`, each from 0.
fn place_of(name: &str) -> Option<(usize, usize)> {
    let (letters, digits) =
        name.split_at(name.find(|at: char| !at.is_ascii_uppercase()).filter(|at| (1..=3).contains(at))?);
    let column = letters.bytes().fold(0, |column, letter| column * 26 + usize::from(letter - b'A') + 1);
    Some((digits.parse::<usize>().ok()?.checked_sub(1)?, column - 1))
}

/// The cell that is being read.
#[derive(Default)]
struct Cell {
    place: (usize, usize),
    kind: String,
    format: NumberFormat,
    has_formula: bool,
    value: String,
}

impl Cell {
    /// Starts on the next cell. There are millions, so its attributes are read in one pass and its buffers are kept.
    fn open(&mut self, tag: &BytesStart<'_>, place: (usize, usize), formats: &[NumberFormat]) {
        (self.place, self.format, self.has_formula) = (place, NumberFormat::Plain, false);
        self.kind.clear();
        self.value.clear();
        for Attribute { key, value } in tag.attributes().with_checks(false).flatten() {
            match key.into_inner() {
                "r" => self.place = place_of(&value).unwrap_or(place),
                "s" => {
                    self.format = value.parse().ok().and_then(|at: usize| formats.get(at).copied()).unwrap_or_default()
                }
                "t" => self.kind.push_str(&value),
                _ => {}
            }
        }
    }

    /// Its text, and whether that is a number. What has no usable value becomes an error such as a spreadsheet shows,
    /// which is reported if the cell is read.
    fn show(&self, texts: &[String]) -> (String, bool) {
        match &*self.kind {
            "s" => {
                (self.value.parse().ok().and_then(|at: usize| texts.get(at)).map_or("#REF!", |text| text).into(), false)
            }
            "str" | "inlineStr" | "e" => (self.value.clone(), false),
            _ if self.value.is_empty() => ((if self.has_formula { "#UNCALCULATED!" } else { "" }).into(), false),
            "b" => ((if self.value == "0" { "false" } else { "true" }).into(), false),
            "d" => NumberFormat::Date.show(&self.value),
            _ => self.format.show(self.value.trim()),
        }
    }
}

#[derive(Default)]
struct Lines {
    text: String,
    /// The cell in which the text ends.
    end: (usize, usize),
    latest: Option<(usize, usize)>,
}

impl Lines {
    fn add(&mut self, place: (usize, usize), (text, is_number): (String, bool)) -> Result<(), String> {
        if text.is_empty() {
            return Ok(());
        } else if self.latest.replace(place) >= Some(place) || place.0 >= SIZE.0 || place.1 >= SIZE.1 {
            return Err("its cells are out of order".into());
        } else if self.text.len() + text.len() > MAX_DATA_BYTES {
            return Err(format!("its sheet holds more than {} MB of text", MAX_DATA_BYTES >> 20));
        }
        self.text.extend(std::iter::repeat_n('\n', place.0 - self.end.0));
        self.text.extend(std::iter::repeat_n('\t', place.1 - if place.0 == self.end.0 { self.end.1 } else { 0 }));
        self.end = place;
        if is_number {
            self.text += &text;
        } else {
            // Lines and tabs count rows and columns, so a cell has none of its own.
            let is_plain = !text.bytes().any(|byte| matches!(byte, b'_' | b'\n' | b'\r' | b'\t' | b'"'));
            let plain = if is_plain {
                text
            } else {
                text.replace("_x000D_", "").replace(['\n', '\r', '\t'], " ").replace('"', "\"\"")
            };
            self.text.extend(["\"", &plain, "\""]);
        }
        Ok(())
    }
}

pub(super) fn text_of(xml: &str, texts: &[String], formats: &[NumberFormat]) -> Result<String, String> {
    let (mut lines, mut cell, mut is_in_value) = (Lines::default(), Cell::default(), false);
    // A row or a cell that does not state its place follows the one before it.
    let mut next = (0, 0);
    walk(xml, &mut |node| {
        match node {
            Node::Open("row", tag) => {
                let stated = attribute(tag, "r").and_then(|row| row.parse::<usize>().ok()?.checked_sub(1));
                next = (stated.unwrap_or(next.0), 0);
            }
            Node::Close("row") => next.0 = next.0.saturating_add(1),
            Node::Open("c", tag) => {
                cell.open(tag, next, formats);
                next.1 = cell.place.1 + 1;
            }
            Node::Open("f", _) => cell.has_formula = true,
            Node::Open("v" | "t", _) => is_in_value = true,
            Node::Close("v" | "t") => is_in_value = false,
            Node::Text(piece) if is_in_value => cell.value.push_str(piece),
            Node::Close("c") => lines.add(cell.place, cell.show(texts))?,
            _ => {}
        }
        Ok(())
    })?;
    Ok(lines.text + "\n")
}
