//! A model and its decisions in another format.

use coomkit_facts::Format;
use coomkit_ground::{Extent, Setting};
use coomkit_model::{Address, Diagnostic, Directive, Goal, Statement, Value};
use coomkit_session::configurator::Configurator;
use coomkit_session::data::{Error, ErrorKind};
use coomkit_session::decision::{ResolvedAction, ResolvedDecision};
use coomkit_session::halt::Halt;
use coomkit_session::solve::Reasoner;
use serde::{Deserialize, Serialize};

use crate::translation::translation_of;

/// A format that a model can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum ConversionFormat {
    /// coomsuite's ASP facts.
    Facts,
    /// The older form of those facts.
    FactsLegacy,
    /// The facts of the formal model.
    Formal,
    /// Clauses in DIMACS.
    Dimacs,
}

/// A model in another format.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Conversion {
    /// The contents of the file.
    pub text: String,
    /// One for each kind of statement that was left out.
    pub warnings: Vec<Diagnostic>,
}

type Request = (Address, Option<Value>);

/// Writes the model and the decisions so that they have the same valid configurations.
pub fn convert(configurator: &Configurator, format: ConversionFormat) -> Result<Conversion, Error> {
    let (model, typed) = (configurator.model(), configurator.model().typed());
    let requests = configurator
        .resolved_decisions()
        .iter()
        .map(|decision| request(typed, decision))
        .collect::<Result<Vec<_>, _>>()?;
    let text = match (format, translation_of(model)) {
        (ConversionFormat::Facts, _) => return coom_facts(typed, Format::Current, &requests),
        (ConversionFormat::FactsLegacy, _) => return coom_facts(typed, Format::Legacy, &requests),
        (ConversionFormat::Formal, Some(translation)) => {
            let partial = translation.extended(&requests).map_err(|id| {
                let name = &translation.definition.object(id).name;
                Error::new(ErrorKind::Input, format!("the model and a decision give {name} different values"))
            })?;
            coomkit_formal::facts::write(&translation.definition, &partial)
        }
        (ConversionFormat::Formal | ConversionFormat::Dimacs, _) => {
            model.require_compiled("converted")?;
            let clock = configurator.clock();
            let setting =
                Reasoner { model, clock: &clock }.setting(configurator.resolved_decisions(), &Extent::default());
            let space = model.space(&Setting { is_spelled_out: true, ..setting }, &clock).map_err(Halt::into_error)?;
            if space.ground.horizon().is_some() {
                return Err(Error::new(ErrorKind::Input, "this format needs an end to all times; state a `horizon`"));
            }
            coomkit_formal::require_bounds(typed, &space.ground)
                .map_err(|refusal| Error::diagnosed(ErrorKind::Input, vec![refusal]))?;
            let text = if format == ConversionFormat::Dimacs {
                coomkit_formal::dimacs(typed, &space.ground, &requests)
            } else {
                coomkit_formal::export(typed, &space.ground, &requests)
                    .map(|(definition, partial)| coomkit_formal::facts::write(&definition, &partial))
            };
            text.map_err(|refusal| Error::diagnosed(ErrorKind::Limit, vec![refusal]))?
        }
    };
    Ok(Conversion { text, warnings: omissions(typed) })
}

fn request(
    model: &coomkit_model::Model,
    ResolvedDecision { address, action }: &ResolvedDecision,
) -> Result<Request, Error> {
    match action {
        _ if address.feature().is_none() => {
            Err(Error::new(ErrorKind::Input, "a deadline cannot be converted; withdraw it, and state a `horizon`"))
        }
        ResolvedAction::Add => Ok((address.clone(), None)),
        ResolvedAction::Set(value) => Ok((address.clone(), Some(value.clone()))),
        ResolvedAction::Exclude | ResolvedAction::Differ(_) => {
            let message =
                format!("the decision to exclude `{}` cannot be converted; withdraw it", address.spell(model));
            Err(Error::new(ErrorKind::Input, message))
        }
    }
}

fn coom_facts(model: &coomkit_model::Model, format: Format, requests: &[Request]) -> Result<Conversion, Error> {
    let text =
        coomkit_facts::write(model, format, requests).map_err(|errors| Error::diagnosed(ErrorKind::Input, errors))?;
    Ok(Conversion { text, warnings: Vec::new() })
}

/// Each points at the first statement of its kind.
fn omissions(model: &coomkit_model::Model) -> Vec<Diagnostic> {
    let mut kinds = Vec::new();
    for (rule, keyword) in model.rules.iter().filter_map(|rule| Some((rule, idle_keyword(&rule.statement)?))) {
        match kinds.iter_mut().find(|(known, _, _)| *known == keyword) {
            Some((_, _, count)) => *count += 1,
            None => kinds.push((keyword, rule.span, 1_usize)),
        }
    }
    let warnings = kinds.into_iter().map(|(keyword, span, count)| {
        let message = match count {
            1 => format!("this `{keyword}` statement is left out"),
            _ => format!("{count} `{keyword}` statements are left out, starting with this one"),
        };
        Diagnostic::warning(&model.sources, span, message).hint("the format only says which configurations are valid")
    });
    warnings.collect()
}

/// Of a statement that restricts nothing.
fn idle_keyword(statement: &Statement) -> Option<&'static str> {
    Some(match statement {
        Statement::Require(_)
        | Statement::Imply { .. }
        | Statement::Table(_)
        | Statement::Exists { .. }
        | Statement::Use(_)
        | Statement::Level(_) => {
            return None;
        }
        Statement::Script(script) if !script.is_compiled => return None,
        Statement::Script(_) => "pvSCL message",
        Statement::Item(_) => "item",
        Statement::Default { .. } => "default",
        Statement::Prefer { .. } => "prefer",
        Statement::Optimize { goal: Goal::Minimize, .. } => "minimize",
        Statement::Optimize { goal: Goal::Maximize, .. } => "maximize",
        Statement::Present { directive: Directive::Hide, .. } => "hide",
        Statement::Present { directive: Directive::ReadOnly, .. } => "readonly",
        Statement::Present { directive: Directive::ReadWrite, .. } => "readwrite",
        Statement::Message { .. } => "message",
    })
}
