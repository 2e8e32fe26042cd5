//! The part of a data file that a model reads, which is all that a published site gets of it.

use super::Sheet;
use crate::{FileId, MergeSort, Model, Number, Span};

/// What one mention of a data file has read.
#[derive(Clone, Debug)]
pub struct Extract {
    /// The file's name and its sheet, in the model.
    pub(crate) mention: Span,
    pub(crate) file: FileId,
    pub(crate) header: usize,
    /// Each with whether it was read as numbers.
    pub(crate) columns: Vec<(usize, bool)>,
}

impl Extract {
    fn csv(&self, model: &Model) -> String {
        let (sheet, mut csv) = (Sheet::new(self.file, model.sources.get(self.file)), String::from("sep=,\n"));
        for row in sheet.filled_rows(self.header) {
            let cells = self.columns.iter().map(|&(column, holds_numbers)| {
                let cell = sheet.cell(row, column);
                // Outside a workbook, `1.234` might be a thousand and more.
                let digits = (cell.is_typed && holds_numbers).then(|| Number::parse(&cell.text)?.digits()).flatten();
                match &*cell.text {
                    text if digits == Some(3) => format!("{text}0"),
                    text if text.contains([',', '"', '\n']) => format!("\"{}\"", text.replace('"', "\"\"")),
                    text => text.into(),
                }
            });
            csv += &(cells.collect::<Vec<_>>().join(",") + "\n");
        }
        csv
    }
}

/// A model as it can be published: the text of each of its own files, and then a named CSV file for each extract. The
/// texts refer to those in place of the data files.
pub fn published(model: &Model) -> (Vec<String>, Vec<(String, String)>) {
    let mut extracts = Vec::from_iter(&model.extracts);
    extracts.merge_sort_by_key(|extract| extract.mention);
    extracts.dedup_by_key(|extract| extract.mention);
    let mut files: Vec<(String, String)> = Vec::new();
    let texts = model.sources.iter().filter(|(_, source)| source.sheet.is_none()).map(|(file, source)| {
        let (mut text, mut copied) = (String::new(), 0);
        for extract in extracts.iter().filter(|extract| extract.mention.file == file) {
            let csv = extract.csv(model);
            let place = files.iter().position(|(_, known)| *known == csv).unwrap_or(files.len());
            if place == files.len() {
                let stem =
                    model.sources.get(extract.file).stem().replace(|letter: char| !letter.is_ascii_alphanumeric(), "-");
                files.push((format!("{stem}-{}.csv", place + 1), csv));
            }
            text += &format!("{}\"{}\"", &source.text[copied..extract.mention.start as usize], files[place].0);
            copied = extract.mention.end as usize;
        }
        text + &source.text[copied..]
    });
    (texts.collect(), files)
}
