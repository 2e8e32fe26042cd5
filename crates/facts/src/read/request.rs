//! `user_value` and `user_include`: user input as facts.

use coomkit_model::{
    Aggregate, Comparison, Condition, Diagnostic, Formula, Index, Input, Model, Names, Number, Path, Position, Rule,
    Source, Sources, Span, Start, Statement, Step, StructureId, Value,
};
use coomkit_syntax::excerpt;

use super::catalog::Catalog;
use super::declaration::literal;
use super::formula::is_path;
use super::translation::Translation;
use crate::findings::Findings;
use crate::parse;

/// Reads a file of user input. A fact that does not fit the model is a warning, and the rest goes on.
pub fn read_requests(model: &Model, names: &Names, source: Source) -> Result<Input, Vec<Diagnostic>> {
    let mut sources = Sources::default();
    let file = sources.add(source);
    let (facts, mut findings) = (parse(&sources, file)?, Findings::new(&sources));
    let (catalog, mut text) = (Catalog::new(&facts, &mut findings), Translation::new(&sources));
    if let Some(span) = catalog.first_span().or(catalog.formulas.values().map(|facts| facts[0].span).min()) {
        let message = "this fact describes a model, so it and its like are ignored in user input".into();
        findings.warn(span, message, "user input consists of `coom_user_value` and `coom_user_include`");
    }
    translate(&catalog, &mut text, &mut findings);
    let warnings = findings.finish()?;
    let input = coomkit_model::read_requests(model, names, text.take(file, sources.get(file)))?;
    Ok(Input { warnings: [warnings, input.warnings].concat(), ..input })
}

pub(super) fn translate(catalog: &Catalog<'_>, out: &mut Translation, findings: &mut Findings<'_>) {
    for request in &catalog.requests {
        let path = request.text(0).strip_prefix("root.").unwrap_or(request.text(0));
        match request.arguments.get(1) {
            _ if out.is_full() => {
                return findings.error(request.span, "the user input is past the limit of 64 MB".into(), "give less");
            }
            _ if !is_path(path) => {
                let message = format!("{} is no path, so this fact is ignored", excerpt(request.text(0)));
                findings.warn(request.span, message, "a path looks like `root.bags[0].color[0]`");
            }
            Some(value) => out.open(request.span, &format!("set {path} = {}", literal(value, false))),
            None => out.open(request.span, &format!("add {path}")),
        }
    }
}

/// Adds the requests of a user input file to the rules, and gives the warnings.
pub(super) fn require(model: &mut Model, source: Source) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
    let input = coomkit_model::read_requests(model, &Names::new(model), source.clone())?;
    let file = model.sources.add(source);
    for request in input.requests {
        let steps = request.address.0.iter();
        let steps = steps.map(|step| Step { feature: step.feature, index: Index::At(Position::FromFirst(step.index)) });
        let path = Path { start: Start::This, steps: steps.collect(), attribute: None };
        let count = Formula::Aggregate(Aggregate::Count, vec![Formula::Path(path.clone())]);
        let exists = Condition::Compare(Comparison::Greater, count, Formula::Constant(Value::Number(Number::ZERO)));
        let statements = match request.value.map(Formula::Constant) {
            None => vec![Statement::Require(exists)],
            // A `require` would wait for an open slot to get a value.
            Some(value) if path.kind(model).is_some_and(|kind| kind.may_be_open()) => {
                vec![Statement::Require(exists), Statement::Imply { target: path, value }]
            }
            Some(value) => vec![Statement::Require(Condition::Contains(path, value))],
        };
        let span = Span { file, ..request.span };
        model.rules.extend(statements.into_iter().map(|statement| Rule::new(StructureId::PRODUCT, statement, span)));
    }
    Ok(input.warnings)
}
