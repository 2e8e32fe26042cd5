//! User input files. A line that does not fit the model is a warning, and the rest goes on.

use coomkit_syntax::ast::{self, Literal, LiteralKind};
use coomkit_syntax::{excerpt, limits, parse_input};

use super::report::{PlacedFlaw, Report, Result, problem};
use crate::mistake::Flaw;
use crate::{
    Address, Diagnostic, HAS_EXTENSIONS, Model, Names, Number, Request, Source, Sources, Span, Type, Value, deadline,
};

/// The steps of a path, with those of the `blockinput` paths round it.
const MAX_STEPS: usize = limits::NESTING;

#[derive(Clone, Debug)]
pub struct Input {
    /// The file that the spans of the requests refer to.
    pub sources: Sources,
    pub requests: Vec<Request>,
    pub warnings: Vec<Diagnostic>,
}

/// Reads `set`, `add` and `blockinput`. Only text that does not parse is an error.
pub fn read_requests(model: &Model, names: &Names, source: Source) -> Result<Input, Vec<Diagnostic>> {
    let mut sources = Sources::default();
    let file = sources.add(source);
    let parsed = parse_input(&sources, file);
    if !parsed.errors.is_empty() {
        return Err(parsed.errors);
    }
    let mut reader = RequestReader { model, names, report: Report::new(&sources, false), requests: Vec::new() };
    reader.block(&Address::default(), &parsed.items);
    let (requests, warnings) = (reader.requests, reader.report.finish()?);
    Ok(Input { sources, requests, warnings })
}

struct RequestReader<'a> {
    model: &'a Model,
    names: &'a Names,
    report: Report<'a>,
    requests: Vec<Request>,
}

impl RequestReader<'_> {
    fn block(&mut self, base: &Address, written: &[ast::Request]) {
        for request in written {
            match request {
                ast::Request::Decide { path, value, span } => match self.request(base, path, *value, *span) {
                    Ok(request) => self.requests.push(request),
                    Err(problem) => self.ignore(problem, *span),
                },
                ast::Request::Block { path, requests, span } => match self.address(base, path) {
                    Ok(base) => self.block(&base, requests),
                    Err(problem) => self.ignore(problem, *span),
                },
            }
        }
    }

    fn ignore(&mut self, problem: PlacedFlaw, span: Span) {
        let consequence = format!("{} is ignored", self.report.show(span));
        self.report.warn_that(self.model, problem, &consequence);
    }

    fn request(&self, base: &Address, path: &[ast::Step], value: Option<Literal>, span: Span) -> Result<Request> {
        if let ([only], Some(time)) = (path, value)
            && self.names.is_deadline(self.model, &self.report.name(only.name))
        {
            let time = deadline(self.report.sources.text(time.span))
                .map_err(|mistake| Flaw { mistake, unknown: None }.at(time.span))?;
            return Ok(Request { address: Address::default(), value: Some(time), span });
        }
        let address = self.address(base, path)?;
        let feature = address
            .feature()
            .ok_or_else(|| problem(span, "the product is not a feature", "name one of its features"))?;
        let Some(written) = value else { return Ok(Request { address, value: None, span }) };
        let text = match written.kind {
            LiteralKind::Number if written.is_negative => format!("-{}", self.report.name(written.token)).into(),
            LiteralKind::Path => self.report.sources.text(written.span).into(),
            _ => self.report.name(written.span),
        };
        let value = self.names.value_of(self.model, feature, &text).map_err(|flaw| flaw.at(written.span))?;
        if let (Value::Number(number), Type::Number(kind)) = (&value, &self.model[feature].kind)
            && !kind.spans(number)
        {
            let end = |bound: &Option<Number>| bound.as_ref().map_or("*".into(), Number::to_string);
            let message = format!("{} is outside the range of {}", excerpt(&text), excerpt(&self.model[feature].name));
            return Err(problem(
                written.span,
                message,
                format!("the range is {} to {}", end(&kind.min), end(&kind.max)),
            ));
        }
        Ok(Request { address, value: Some(value), span })
    }

    fn address(&self, base: &Address, path: &[ast::Step]) -> Result<Address> {
        if HAS_EXTENSIONS
            && let (Some(_), [first, .., last]) = (&self.model.tree, path)
            && let Ok(address) = self.names.address(self.model, self.report.sources.text(first.name.to(last.name)))
            && base.0.is_empty()
            && last.index.is_none_or(|index| self.report.sources.text(index.span).trim_matches(['[', ']']) == "0")
        {
            return Ok(address);
        }
        let mut address = base.clone();
        for (position, step) in path.iter().enumerate() {
            let index = match step.index {
                None => 0,
                Some(ast::Index { from: ast::Position::FromFirst(index), to: None, .. }) => {
                    self.report.natural(index)?
                }
                Some(index) => {
                    return Err(problem(index.span, "a request names one fixed slot", "write an index such as `[0]`"));
                }
            };
            let name = self.report.name(step.name);
            if position == 0 && self.names.is_root(&name, index) {
                address = Address::default();
            } else if address.0.len() == MAX_STEPS {
                return Err(problem(
                    step.name,
                    format!("the path has more than {MAX_STEPS} steps"),
                    "use a shorter one",
                ));
            } else {
                self.names.descend(self.model, &mut address, &name, index).map_err(|flaw| flaw.at(step.name))?;
            }
        }
        Ok(address)
    }
}
