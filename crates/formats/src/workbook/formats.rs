//! How a workbook shows its numbers, as far as that changes what they mean.

use super::xml::{Node, attribute, walk};

#[derive(Clone, Copy, Default)]
pub(super) enum NumberFormat {
    #[default]
    Plain,
    /// With leading zeros up to so many digits, as an article number has them.
    Padded(usize),
    /// The number counts days. A spreadsheet makes one of a cell such as `5-9`.
    Date,
}

impl NumberFormat {
    fn of(code: &str) -> Self {
        // Quotes and brackets hold texts, currencies and colours, and a backslash makes one character a text.
        let (mut bare, mut characters) = (String::new(), code.chars());
        while let Some(character) = characters.next() {
            match character {
                '"' => _ = characters.find(|&end| end == '"'),
                '[' => _ = characters.find(|&end| end == ']'),
                '\\' | '_' | '*' => _ = characters.next(),
                _ => bare.push(character.to_ascii_lowercase()),
            }
        }
        match code.len() {
            width @ 2..=32 if code.bytes().all(|digit| digit == b'0') => Self::Padded(width),
            _ if bare.contains(['d', 'm', 'y', 'h']) && !bare.contains(['0', '#']) => Self::Date,
            _ => Self::Plain,
        }
    }

    /// The text of a stored number, and whether it still is a number. A spreadsheet shows 15 digits of what it stores,
    /// so 0.1 + 0.2 is 0.3.
    pub(super) fn show(self, stored: &str) -> (String, bool) {
        let is_whole = stored.len() < 16 && stored.bytes().all(|digit| digit.is_ascii_digit());
        let rounded =
            || format!("{:.14e}", stored.parse::<f64>().ok().filter(|at| at.is_finite())?).parse::<f64>().ok();
        match self {
            Self::Date => ("#DATE!".into(), false),
            Self::Padded(width) if is_whole && stored.len() < width => (format!("{stored:0>width$}"), false),
            _ if stored.len() < 16 && stored.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b'-')) => {
                (stored.into(), true)
            }
            _ => rounded().map_or_else(|| ("#NUM!".into(), false), |number| (number.to_string(), true)),
        }
    }
}

/// The format of each cell style.
pub(super) fn number_formats(styles: &str) -> Result<Vec<NumberFormat>, String> {
    let (mut own, mut formats, mut is_in_cell_styles) = (std::collections::BTreeMap::new(), Vec::new(), false);
    walk(styles, &mut |node| {
        let id = |tag| attribute(tag, "numFmtId").and_then(|id| id.parse::<u32>().ok()).unwrap_or(0);
        match node {
            Node::Open("numFmt", tag) => {
                _ = own.insert(id(tag), NumberFormat::of(&attribute(tag, "formatCode").unwrap_or_default()))
            }
            Node::Open("cellXfs", _) => is_in_cell_styles = true,
            Node::Close("cellXfs") => is_in_cell_styles = false,
            Node::Open("xf", tag) if is_in_cell_styles => {
                let built_in =
                    if matches!(id(tag), 14..=22 | 45..=47) { NumberFormat::Date } else { NumberFormat::Plain };
                formats.push(own.get(&id(tag)).copied().unwrap_or(built_in));
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok(formats)
}
