//! The reader for COOM facts, in either format.
//!
//! Facts are translated to COOM text, which the COOM reader then resolves. The model keeps that text, so a rule reads
//! as `require a = b`, while each place in it is that of the fact that it came from.

mod behavior;
mod catalog;
mod declaration;
mod formula;
mod request;
mod translation;

use coomkit_model::{Diagnostic, Dialect, Model, ReadOptions, Severity, Sources};
pub use request::read_requests;

use self::catalog::Catalog;
use self::translation::Translation;
use crate::findings::Findings;
use crate::parse;

/// Reads all the files as one model, in the suite dialect unless another is given. Gives it with the warnings,
/// or else the errors and warnings.
pub fn read(sources: Sources, options: &ReadOptions) -> Result<(Model, Vec<Diagnostic>), Vec<Diagnostic>> {
    let mut facts = Vec::new();
    for (file, _) in sources.iter() {
        facts.append(&mut parse(&sources, file)?);
    }
    let mut findings = Findings::new(&sources);
    let catalog = Catalog::new(&facts, &mut findings);
    let (mut product, mut input) = (Translation::new(&sources), Translation::new(&sources));
    declaration::translate(&catalog, &mut product, &mut findings);
    behavior::translate(&catalog, &mut product, &mut findings);
    request::translate(&catalog, &mut input, &mut findings);
    let mut diagnostics = findings.finish()?;
    drop(catalog);
    drop(facts);

    let mut translated = Sources::default();
    for (file, source) in sources.iter() {
        translated.add(product.take(file, source));
    }
    let options = ReadOptions { dialect: options.dialect.or(Some(Dialect::Suite)), ..*options };
    let outcome = coomkit_model::read(translated, &options).map_err(|error| error.diagnostics).and_then(
        |(mut model, mut warnings)| {
            for (file, source) in sources.iter() {
                if !input.is_blank(file) {
                    warnings.extend(request::require(&mut model, input.take(file, source))?);
                }
            }
            Ok((model, warnings))
        },
    );
    let (model, more) = outcome.map_or_else(|errors| (None, errors), |(model, warnings)| (Some(model), warnings));
    diagnostics.extend(more);
    diagnostics.sort_by_key(|diagnostic| (diagnostic.severity != Severity::Error, diagnostic.line));
    match model {
        Some(model) => Ok((model, diagnostics)),
        None => Err(diagnostics),
    }
}
