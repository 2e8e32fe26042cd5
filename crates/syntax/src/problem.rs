//! The builder of diagnostics that every reader uses.

use crate::{Diagnostic, FileId, Severity, Sources, Span, excerpt, nearest};

/// A diagnostic whose line, column and severity are not worked out yet. It is cheap to make and to pass up.
///
/// ```
/// use coomkit_syntax::{Problem, Source, Sources, Span};
///
/// let mut sources = Sources::default();
/// sources.add(Source::new("bike.coom".into(), "product { Colour }".into()));
/// let error = Problem::new(Span::of(10..16), "this feature has no name").hint("write `Colour colour`").error(&sources);
/// assert_eq!((error.line, error.column), (1, 11));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub span: Span,
    pub message: String,
    pub hints: Vec<String>,
    /// Whether the input passes a stated limit, and is not wrong in itself.
    pub is_limit: bool,
}

impl Problem {
    #[cold]
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into(), hints: Vec::new(), is_limit: false }
    }

    pub fn limit(span: Span, message: impl Into<String>) -> Self {
        Self { is_limit: true, ..Self::new(span, message) }
    }

    /// Adds advice on what to write instead.
    #[must_use]
    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hints.push(hint.into());
        self
    }

    /// Ends the message in "did you mean", if one of some names is near a misspelt one.
    #[must_use]
    pub fn suggest<'c>(mut self, name: &str, candidates: impl IntoIterator<Item = &'c str>) -> Self {
        self.message.extend(nearest(name, candidates).map(|meant| format!("; did you mean {}?", excerpt(meant))));
        self
    }

    /// Says which file its span lies in.
    #[must_use]
    pub fn in_file(self, file: FileId) -> Self {
        Self { span: Span { file, ..self.span }, ..self }
    }

    pub fn diagnostic(self, severity: Severity, sources: &Sources) -> Diagnostic {
        Diagnostic { hints: self.hints, ..Diagnostic::new(severity, sources, self.span, self.message) }
    }

    pub fn error(self, sources: &Sources) -> Diagnostic {
        self.diagnostic(Severity::Error, sources)
    }

    pub fn warning(self, sources: &Sources) -> Diagnostic {
        self.diagnostic(Severity::Warning, sources)
    }
}
