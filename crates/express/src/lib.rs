//! Checks STEP data (ISO 10303-21) against the rules of an EXPRESS schema (ISO 10303-11).
//!
//! `language` reads the schema and `data` the instances. `rules` goes through all that the schema demands of them,
//! and asks `evaluation` for the value of each expression. Only FALSE violates a rule, and a check that ends without
//! a value is never counted as passed.
//!
//! This crate is private to coomkit. Depend on the crate `coomkit`, which is its stable face.

mod data;
mod error;
mod evaluation;
mod language;
mod limits;
mod report;
mod rules;
mod shape;
mod value;

use coomkit_syntax::{Diagnostic, FileId, Sources};
pub use error::{Error, ErrorKind};
pub use report::{Finding, Report, Rule, Verdict};

/// A file as it was saved. Its name appears in diagnostics.
#[derive(Clone, Copy, Debug)]
pub struct File<'a> {
    pub name: &'a str,
    pub bytes: &'a [u8],
}

#[derive(Clone, Copy, Default)]
pub struct Options<'a> {
    /// `entity.label`, or a name alone for all its rules, in any letter case.
    pub rule: Option<&'a str>,
    /// Asked now and then. Once it says yes, the remaining checks are not evaluated.
    pub out_of_time: Option<&'a dyn Fn() -> bool>,
}

pub fn check(schema: File, data: File, options: Options) -> Result<Report, Error> {
    let (mut sources, mut warnings) = (Sources::default(), Vec::new());
    let schema_file = decode(schema, &mut sources, &mut warnings)?;
    let data_file = decode(data, &mut sources, &mut warnings)?;
    let (schema_text, data) = (&sources.get(schema_file).text, sources.get(data_file));

    let mut schema =
        language::read(schema_text).map_err(|problem| Error::of(problem.in_file(schema_file), &sources))?;
    let selection = rules::Selection::new(&schema, options.rule)
        .map_err(|problem| Error::of(problem.in_file(schema_file), &sources))?;
    let mut doubts = Vec::new();
    let population = data::read(&data.text, &mut schema, &mut doubts)
        .map_err(|problem| Error::of(problem.in_file(data_file), &sources))?;
    warnings.extend(doubts.into_iter().map(|doubt| doubt.in_file(data_file).warning(&sources)));

    let mut machine = evaluation::Machine::new(&schema, &population, options.out_of_time);
    let report = rules::check(&mut machine, selection, schema_text, &data.text);
    warnings.extend(machine.warnings.into_iter().map(|doubt| doubt.in_file(schema_file).warning(&sources)));
    Ok(Report { warnings, ..report })
}

fn decode(file: File, sources: &mut Sources, warnings: &mut Vec<Diagnostic>) -> Result<FileId, Error> {
    let kind =
        if file.bytes.len() > coomkit_syntax::limits::SOURCE_BYTES { ErrorKind::Limit } else { ErrorKind::Input };
    let (source, doubts) =
        coomkit_syntax::decode(file.name, file.bytes).map_err(|error| Error::diagnosed(kind, error))?;
    warnings.extend(doubts);
    Ok(sources.add(source))
}
