//! Decoded files, and places in them.

use std::ops::Range;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(pub u32);

/// A range of bytes in the decoded text of a file.
///
/// A reader that is handed a text alone, as those of EXPRESS and pvSCL are, leaves `file` at its default. Its caller
/// knows where the text came from, and puts that into each [`Problem`](crate::Problem).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// The span of some bytes in a text.
    pub fn of(bytes: Range<usize>) -> Self {
        Self { file: FileId::default(), start: bytes.start as u32, end: bytes.end as u32 }
    }

    /// The span from the first to the last of some tokens, given the span of each token.
    pub fn over(spans: &[Self], tokens: Range<usize>) -> Self {
        let last = tokens.end.checked_sub(1).and_then(|last| spans.get(last)).copied().unwrap_or_default();
        Self { start: spans.get(tokens.start).map_or(last.end, |first| first.start.min(last.end)), ..last }
    }

    /// What it covers of the text that it was made for.
    pub fn text(self, text: &str) -> &str {
        text.get(self.start as usize..self.end as usize).unwrap_or("")
    }

    /// From the start of this span to the end of a later one in the same file.
    #[must_use]
    pub fn to(self, last: Self) -> Self {
        Self { end: last.end, ..self }
    }
}

/// A line and a column, both from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub line: u32,
    pub column: u32,
}

/// A decoded file. Its lines end in `\n` alone.
#[derive(Clone, Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
    /// Present where it is a data file, or one sheet of a workbook.
    pub sheet: Option<Box<SheetName>>,
    line_starts: std::cell::OnceCell<Vec<u32>>,
    origin: Option<Box<Origin>>,
}

/// How a model refers to a data file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SheetName {
    /// Its name, with the folder of the model that refers to it.
    pub path: String,
    pub sheet: Option<String>,
    /// The text of a workbook's sheet has a line for each row, tabs between the cells, and quotes round all but numbers.
    pub is_workbook: bool,
}

/// The file that a text was translated from.
#[derive(Clone, Debug)]
struct Origin {
    source: Source,
    marks: Vec<(u32, u32)>,
}

impl Source {
    /// Its name without the folders and the ending.
    pub fn stem(&self) -> &str {
        let file = self.name.rsplit(['/', '\\']).next().unwrap_or_default();
        file.rsplit_once('.').map_or(file, |(stem, _)| stem)
    }

    pub fn new(name: String, text: String) -> Self {
        Self { name, text, sheet: None, line_starts: std::cell::OnceCell::new(), origin: None }
    }

    /// A translation of this file, whose places are those of this file. Each mark is the offset at which a piece of
    /// the translation starts, in ascending order, and the offset here that the piece stands for.
    #[must_use]
    pub fn translated(self, text: String, marks: Vec<(u32, u32)>) -> Self {
        let translation = Self::new(self.name.clone(), text);
        Self { origin: Some(Box::new(Origin { source: self, marks })), ..translation }
    }

    pub fn place(&self, offset: u32) -> Place {
        if let Some(origin) = &self.origin {
            let before = &origin.marks[..origin.marks.partition_point(|&(start, _)| start <= offset)];
            return origin.source.place(before.last().map_or(0, |&(_, original)| original));
        }
        let starts = self.line_starts.get_or_init(|| {
            std::iter::once(0).chain(self.text.match_indices('\n').map(|(at, _)| at as u32 + 1)).collect()
        });
        let line = starts.partition_point(|&start| start <= offset);
        let before = self.text.get(starts[line - 1] as usize..offset as usize).unwrap_or("");
        let is_workbook = self.sheet.as_ref().is_some_and(|sheet| sheet.is_workbook);
        let passed = if is_workbook { before.matches('\t').count() } else { before.chars().count() };
        Place { line: line as u32, column: passed as u32 + 1 }
    }
}

/// The files that are read together.
#[derive(Clone, Debug, Default)]
pub struct Sources(Vec<std::rc::Rc<Source>>);

impl Sources {
    pub fn add(&mut self, source: Source) -> FileId {
        self.0.push(source.into());
        FileId(self.0.len() as u32 - 1)
    }

    pub fn iter(&self) -> impl Iterator<Item = (FileId, &Source)> {
        (0..).map(FileId).zip(self.0.iter().map(|source| &**source))
    }

    #[inline]
    pub fn get(&self, file: FileId) -> &Source {
        &self.0[file.0 as usize]
    }

    /// The name of the file, the line and the column at which a span starts.
    pub fn locate(&self, span: Span) -> (String, u32, u32) {
        let source = self.get(span.file);
        let Place { line, column } = source.place(span.start);
        (source.name.clone(), line, column)
    }

    #[inline]
    pub fn text(&self, span: Span) -> &str {
        span.text(&self.get(span.file).text)
    }
}
