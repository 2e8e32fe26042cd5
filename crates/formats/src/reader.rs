//! Picks the reader for a model or a user input: COOM text, a feature model, or by its content one of the fact formats.

use coomkit_facts::{Fact, Format, detect};
use coomkit_formal::translate;
use coomkit_model::{Diagnostic, FileId, Input, ReadError, ReadOptions, Request, Source, Sources, Span};
use coomkit_session::configurator::read_coom_input;
use coomkit_session::model::{Model, Read, read_coom};

use crate::translation::{translated, translation_of};

fn holds_facts(source: &Source) -> bool {
    source.name.rsplit_once('.').is_some_and(|(_, ending)| ending.eq_ignore_ascii_case("lp"))
}

/// The other files hold `test` blocks.
fn read_feature_model(sources: Sources) -> Result<(coomkit_model::Model, Vec<Diagnostic>), Vec<Diagnostic>> {
    let others = sources.iter().filter(|(_, source)| coomkit_features::Format::of(&source.name).is_none());
    let others: Vec<_> = others.map(|(file, _)| file).collect();
    let typed = coomkit_features::read(sources)?;
    let (tests, warnings) = coomkit_model::read_tests(&typed, &others)?;
    Ok((coomkit_model::Model { tests, ..typed }, warnings))
}

/// Reads a model in any format.
pub fn read_model(sources: Sources, options: &ReadOptions) -> Result<Read, ReadError> {
    if sources.iter().any(|(_, source)| coomkit_features::Format::of(&source.name).is_some()) {
        return Ok(Read::plain(read_feature_model(sources)?));
    }
    if !sources.iter().any(|(_, source)| holds_facts(source)) {
        return read_coom(sources, options);
    }
    if let Some((file, _)) = sources.iter().find(|(_, source)| !holds_facts(source)) {
        let error = Diagnostic::error(
            &sources,
            Span { file, start: 0, end: 0 },
            "COOM text cannot be read together with facts",
        );
        return Err(vec![error.hint("convert it to facts first")].into());
    }
    let mut facts: Vec<Fact> = Vec::new();
    for (file, _) in sources.iter() {
        facts.append(&mut coomkit_facts::parse(&sources, file)?);
    }
    if detect(&facts) != Some(Format::Formal) {
        drop(facts);
        return Ok(Read::plain(coomkit_facts::read(sources, options)?));
    }
    let reading = coomkit_formal::facts::read(&sources, &facts).map_err(|error| vec![error])?;
    drop(facts);
    let (typed, translation) = translate(reading.definition, reading.partial, sources, &reading.spans);
    Ok(translated(Read::plain((typed, reading.warnings)), translation))
}

/// Reads a user input in any format.
pub fn read_input(model: &Model, source: Source) -> Result<Input, Vec<Diagnostic>> {
    if coomkit_features::Format::of(&source.name) == Some(coomkit_features::Format::Vdm) {
        return coomkit_features::read_variant(model.typed(), source);
    }
    if !holds_facts(&source) {
        return read_coom_input(model, source);
    }
    if let Some(translation) = translation_of(model) {
        let mut sources = Sources::default();
        sources.add(source.clone());
        let facts = coomkit_facts::parse(&sources, FileId(0))?;
        if detect(&facts) == Some(Format::Formal) {
            let partial = coomkit_formal::facts::read_instantiation(&translation.definition, &sources, &facts)
                .map_err(|error| vec![error])?;
            // Reading has checked each value against its domain.
            let requests = translation.requests(model.typed(), &partial).unwrap_or_default().into_iter();
            let requests = requests.map(|(address, value)| Request { address, value, span: Span::default() }).collect();
            return Ok(Input { sources, requests, warnings: Vec::new() });
        }
    }
    coomkit_facts::read_requests(model.typed(), model.names(), source)
}
