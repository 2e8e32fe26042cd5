//! The reader for COOM: syntax trees to the typed model.
//!
//! It works in three rounds (syntax, declarations, then behaviors and tests) and stops after one that has errors, since
//! those of the next would mostly be their echoes.

mod attribute;
mod behavior;
mod call;
mod catalogue;
mod comprehension;
mod condition;
mod containment;
mod data_file;
mod data_table;
mod declaration;
mod derivation;
mod divergence;
mod field;
mod formula;
mod literal;
mod membership;
mod operand;
mod path;
mod process;
mod reader;
mod report;
mod request;
mod selection;
mod statement;
mod table;
mod test_block;

use coomkit_syntax::ast::Declaration;
use coomkit_syntax::{limits, parse_model};
pub use divergence::divergence;
pub use request::{Input, read_requests};

use self::reader::Reader;
use self::report::{Report, problem};
use crate::{Diagnostic, Dialect, FileId, HAS_EXTENSIONS, Model, Names, Source, Sources, Span, Test};

#[derive(Clone, Copy, Debug, Default)]
pub struct ReadOptions {
    /// Without one, the names of the files decide.
    pub dialect: Option<Dialect>,
    /// Makes errors of the unknown names that the suite dialect only warns of.
    pub strict: bool,
}

/// Why some files are no model.
#[derive(Clone, Debug, PartialEq)]
pub struct ReadError {
    /// The errors and the warnings, in source order.
    pub diagnostics: Vec<Diagnostic>,
    /// Whether the files use an extension that this build leaves out, so that the full edition may read them.
    pub needs_full_edition: bool,
}

impl From<Vec<Diagnostic>> for ReadError {
    fn from(diagnostics: Vec<Diagnostic>) -> Self {
        Self { diagnostics, needs_full_edition: false }
    }
}

/// Reads all the files as one model. Gives it with the warnings, in source order.
pub fn read(mut sources: Sources, options: &ReadOptions) -> Result<(Model, Vec<Diagnostic>), ReadError> {
    if sources.iter().next().is_none() {
        sources.add(Source::new(String::new(), String::new()));
    }
    let stated = options.dialect.or_else(|| dialect_by_name(&sources));
    let mut model = Model { dialect: stated.unwrap_or_default(), ..Model::default() };
    let mut report = Report::new(&sources, model.dialect == Dialect::Suite && !options.strict);
    let own = sources.iter().filter(|(_, source)| source.sheet.is_none());
    let (declarations, tokens) = parse(&sources, own.map(|(file, _)| file), &mut report);
    if !report.has_errors() {
        let (names, types) = declaration::declare(&declarations, &mut model, &mut report);
        if !report.has_errors() {
            let mut reader = Reader::new(&model, &names, &types, &mut report, tokens);
            let (rules, tests) = (reader.behaviors(&declarations), reader.tests(&declarations));
            let Reader { horizon, subtractions, first_tables, .. } = reader;
            (model.rules, model.tests, model.subtractions, model.first_tables) =
                (rules, tests, subtractions, first_tables);
            process::bound_times(&mut model, horizon);
        }
    }
    if stated.is_none() {
        divergence::warn(&model, &mut report);
    }
    (model.is_extended, model.extracts) = (report.has_met_extension, std::mem::take(&mut report.extracts));
    let needs_full_edition = model.is_extended && !HAS_EXTENSIONS;
    let warnings = report.finish().map_err(|diagnostics| ReadError { diagnostics, needs_full_edition })?;
    Ok((Model { sources, ..model }, warnings))
}

/// Reads some of the sources of a model that is not in COOM as its `test` blocks. Gives them with the warnings.
pub fn read_tests(model: &Model, files: &[FileId]) -> Result<(Vec<Test>, Vec<Diagnostic>), Vec<Diagnostic>> {
    let mut report = Report::new(&model.sources, false);
    let (declarations, tokens) = parse(&model.sources, files.iter().copied(), &mut report);
    for declaration in &declarations {
        let span = match declaration {
            Declaration::Test { .. } => continue,
            Declaration::Product { keyword: span, .. }
            | Declaration::Structure { name: span, .. }
            | Declaration::Enumeration { name: span, .. }
            | Declaration::Behavior { name: Some(span), .. } => *span,
            Declaration::Behavior { .. } => Span { file: files[0], start: 0, end: 0 },
        };
        let message = "COOM declarations and behaviors cannot be read together with a feature model";
        report.error(model, problem(span, message, "keep only `test` blocks in the COOM files"));
        break;
    }
    let (names, types) = (Names::new(model), Default::default());
    let tests = Reader::new(model, &names, &types, &mut report, tokens).tests(&declarations);
    Ok((tests, report.finish()?))
}

/// A `.test` file decides only where no model's name does.
fn dialect_by_name(sources: &Sources) -> Option<Dialect> {
    let endings = [("coom", Dialect::Suite), ("model", Dialect::Standard), ("test", Dialect::Standard)];
    let known = sources.iter().filter_map(|(_, source)| {
        let (_, ending) = source.name.rsplit_once('.')?;
        endings.into_iter().find(|(known, _)| ending.eq_ignore_ascii_case(known))
    });
    known.min_by_key(|&(ending, _)| ending == "test").map(|(_, dialect)| dialect)
}

/// The declarations of all files, and the number of their tokens.
fn parse(sources: &Sources, files: impl Iterator<Item = FileId>, report: &mut Report<'_>) -> (Vec<Declaration>, usize) {
    let (mut declarations, mut bytes, mut tokens) = (Vec::new(), 0, 0);
    for file in files {
        bytes += sources.get(file).text.len();
        if bytes <= limits::SOURCE_BYTES {
            let parsed = parse_model(sources, file);
            tokens += parsed.tokens;
            declarations.extend(parsed.items);
            parsed.errors.into_iter().for_each(|error| report.add(error));
        }
        if bytes > limits::SOURCE_BYTES || tokens > limits::TOKENS {
            let message = format!("the model is past the limit of 64 MB, or of {} words and signs", limits::TOKENS);
            report.error(&Model::default(), problem(Span { file, start: 0, end: 0 }, message, "read fewer files"));
            break;
        }
    }
    (declarations, tokens)
}
