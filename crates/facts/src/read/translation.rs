//! COOM text in the making, one for each file of facts.

use coomkit_syntax::{FileId, Source, Sources, Span, limits};

pub(super) struct Translation {
    files: Vec<Text>,
    current: FileId,
    length: usize,
}

#[derive(Clone, Default)]
struct Text {
    text: String,
    marks: Vec<(u32, u32)>,
}

impl Translation {
    pub(super) fn new(sources: &Sources) -> Self {
        Self { files: vec![Text::default(); sources.iter().count()], current: FileId::default(), length: 0 }
    }

    /// Starts a declaration, in the file of its fact.
    pub(super) fn open(&mut self, fact: Span, line: &str) {
        self.current = fact.file;
        self.line(fact, line);
    }

    /// A line whose fact is in another file than its declaration takes the place of the line before.
    pub(super) fn line(&mut self, fact: Span, line: &str) {
        // The COOM reader refuses what is past the limit, so the rest need not be kept.
        if self.length > limits::SOURCE_BYTES {
            return;
        }
        let file = &mut self.files[self.current.0 as usize];
        if fact.file == self.current {
            file.marks.push((file.text.len() as u32, fact.start));
        }
        file.text.extend([line, "\n"]);
        self.length += line.len() + 1;
    }

    pub(super) fn close(&mut self) {
        self.files[self.current.0 as usize].text.push_str("}\n");
    }

    pub(super) fn is_full(&self) -> bool {
        self.length > limits::SOURCE_BYTES
    }

    pub(super) fn is_blank(&self, file: FileId) -> bool {
        self.files[file.0 as usize].text.is_empty()
    }

    pub(super) fn take(&mut self, file: FileId, original: &Source) -> Source {
        let Text { text, marks } = std::mem::take(&mut self.files[file.0 as usize]);
        original.clone().translated(text, marks)
    }
}
