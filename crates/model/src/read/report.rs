//! The diagnostics of one run: each once, and no more than the limit.

use std::borrow::Cow;
use std::rc::Rc;

use coomkit_syntax::{Problem, excerpt, limits, unquote};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::mistake::Flaw;
use crate::sheet::{Extract, Sheet};
use crate::{Diagnostic, FileId, HAS_EXTENSIONS, MergeSort, Mistake, Model, Severity, Sources, Span};

pub(super) type Result<T, E = PlacedFlaw> = std::result::Result<T, E>;

/// A flaw and its place. It becomes a [`Problem`] only if it is reported, since finding a similar name takes time.
#[derive(Debug)]
pub(super) struct PlacedFlaw {
    pub(super) span: Span,
    /// Boxed, so that results stay small on the way up a deep formula.
    pub(super) flaw: Box<Flaw>,
}

impl PlacedFlaw {
    pub(super) fn is_unknown_name(&self) -> bool {
        self.flaw.unknown.is_some()
    }

    /// An error in both dialects. The suite puts up with unknown names only in what coomsuite reads.
    pub(super) fn fatal(self, model: &Model) -> Self {
        Flaw { mistake: self.flaw.explain(model), unknown: None }.at(self.span)
    }
}

impl Flaw {
    pub(super) fn at(self, span: Span) -> PlacedFlaw {
        PlacedFlaw { span, flaw: Box::new(self) }
    }
}

#[cold]
pub(super) fn problem(span: Span, message: impl Into<String>, hint: impl Into<String>) -> PlacedFlaw {
    Flaw::new(message, hint).at(span)
}

pub(super) struct Report<'s> {
    pub(super) sources: &'s Sources,
    /// Whether an unknown name is only a warning.
    pub(super) is_lenient: bool,
    pub(super) has_met_extension: bool,
    /// The data files that have been opened, and what has been read of them.
    pub(super) sheets: FxHashMap<FileId, Rc<Sheet<'s>>>,
    pub(super) extracts: Vec<Extract>,
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
    /// A macro shows its mistakes at each use.
    seen: FxHashSet<(Span, String)>,
}

impl<'s> Report<'s> {
    pub(super) fn new(sources: &'s Sources, is_lenient: bool) -> Self {
        Self {
            sources,
            is_lenient,
            has_met_extension: false,
            sheets: FxHashMap::default(),
            extracts: Vec::new(),
            errors: Vec::new(),
            warnings: Vec::new(),
            seen: FxHashSet::default(),
        }
    }

    #[inline]
    pub(super) fn name(&self, name: Span) -> Cow<'s, str> {
        unquote(self.sources.text(name))
    }

    /// Source text for a message.
    pub(super) fn show(&self, span: Span) -> String {
        excerpt(self.sources.text(span))
    }

    pub(super) fn duplicate(&self, what: &str, name: &str, span: Span, first: Span) -> PlacedFlaw {
        let source = self.sources.get(first.file);
        let hint = format!("the first is at {}:{}; rename or remove one", source.name, source.place(first.start).line);
        problem(span, format!("the {what} {} is declared twice", excerpt(name)), hint)
    }

    /// Called before each extension is read.
    #[inline(always)]
    pub(super) fn admit_extension(&mut self, span: Span) -> Result<()> {
        self.has_met_extension = true;
        if HAS_EXTENSIONS {
            Ok(())
        } else {
            Err(problem(span, "this needs the full edition of the engine", "load it with `edition: 'full'`"))
        }
    }

    pub(super) fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    fn list(&mut self, severity: Severity) -> &mut Vec<Diagnostic> {
        if severity == Severity::Error { &mut self.errors } else { &mut self.warnings }
    }

    pub(super) fn is_full(&self, severity: Severity) -> bool {
        (if severity == Severity::Error { &self.errors } else { &self.warnings }).len() >= limits::DIAGNOSTICS
    }

    pub(super) fn add(&mut self, mut diagnostic: Diagnostic) {
        let list = self.list(diagnostic.severity);
        if list.len() + 1 == limits::DIAGNOSTICS {
            diagnostic
                .hints
                .push(format!("there may be more: only {} of this severity are shown", limits::DIAGNOSTICS));
        }
        if list.len() < limits::DIAGNOSTICS {
            list.push(diagnostic);
        }
    }

    fn record(&mut self, severity: Severity, model: &Model, PlacedFlaw { span, flaw }: PlacedFlaw) {
        if !self.is_full(severity) && self.seen.insert((span, flaw.mistake.message.clone())) {
            let Mistake { mut message, hints } = flaw.explain(model);
            if let Some(sheet) = self.sheets.get(&span.file) {
                let (row, column) = sheet.locate(span.start);
                let tab = self.sources.get(span.file).sheet.as_ref().and_then(|name| name.sheet.as_deref());
                let tab = tab.map(|tab| format!(" of the sheet {}", excerpt(tab))).unwrap_or_default();
                message = format!("cell {}{tab}: {message}", Sheet::name_of(row, column));
            }
            self.add(Problem { hints, ..Problem::new(span, message) }.diagnostic(severity, self.sources));
        }
    }

    pub(super) fn error(&mut self, model: &Model, problem: PlacedFlaw) {
        self.record(Severity::Error, model, problem);
    }

    pub(super) fn warn(&mut self, model: &Model, problem: PlacedFlaw) {
        self.record(Severity::Warning, model, problem);
    }

    /// A warning that says what follows from the problem.
    pub(super) fn warn_that(&mut self, model: &Model, mut problem: PlacedFlaw, consequence: &str) {
        problem.flaw.mistake.message += &format!(", so {consequence}");
        self.warn(model, problem);
    }

    /// An error, unless it is an unknown name that the dialect puts up with.
    pub(super) fn reject(&mut self, model: &Model, problem: PlacedFlaw, consequence: &str) {
        if self.is_lenient && problem.is_unknown_name() {
            self.warn_that(model, problem, consequence);
        } else {
            self.error(model, problem);
        }
    }

    pub(super) fn finish(self) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
        let (has_errors, mut all) = (self.has_errors(), self.errors);
        let file = |diagnostic: &Diagnostic| self.sources.iter().position(|(_, source)| source.name == diagnostic.file);
        all.extend(self.warnings);
        all.merge_sort_by_key(|diagnostic| (file(diagnostic), diagnostic.line, diagnostic.column));
        if has_errors { Err(all) } else { Ok(all) }
    }
}
