//! What a name or a path in a formula stands for.
//!
//! A name alone is, in this order: a name that a block binds; a value of the type that the place expects; a feature;
//! `true` or `false`; a text. Letter case plays no part.

use coomkit_syntax::{ast, excerpt, tokens};

use super::formula::{Kind, Term};
use super::reader::Reader;
use super::report::{PlacedFlaw, Result, problem};
use crate::mistake::{Among, Flaw};
use crate::names::boolean;
use crate::{Span, Type, Value};

impl Reader<'_, '_> {
    /// A quoted word where a text is expected. What can be named without quotes is not meant by them.
    pub(super) fn quoted_text(&self, span: Span, expected: Option<Kind>) -> Option<Term> {
        let text = (expected? == Kind::Text).then(|| self.report.name(span))?;
        let is_quoted = self.report.sources.text(span).len() != text.len();
        (is_quoted && is_word(&text)).then(|| Term::constant(Value::Text((*text).into()), Kind::Text, span))
    }

    #[inline(never)]
    pub(super) fn name(&mut self, name: Span, expected: Option<Kind>, span: Span) -> Result<Term> {
        if let Some(text) = self.quoted_text(name, expected) {
            return Ok(Term { span, ..text });
        }
        let (written, text) = (self.report.sources.text(name), self.report.name(name));
        if self.meaning(name).is_none() {
            let value = match expected {
                Some(Kind::Choice(owner)) => self.names.option(owner, &text).map(Value::Option),
                Some(Kind::Boolean) => boolean(written).map(Value::Boolean),
                Some(Kind::Symbol(owner, at)) if self.holders_of(&text).binary_search(&(owner, at)).is_ok() => {
                    Some(Value::Text((*text).into()))
                }
                _ => None,
            };
            if let Some((value, kind)) = value.zip(expected) {
                return Ok(Term::constant(value, kind, span));
            }
        }
        match self.follow(&[ast::Step { name, index: None }]) {
            Ok(path) => Ok(self.term_of(path, span)),
            Err(problem) => self.free_name(name, expected, problem).map(|term| Term { span, ..term }),
        }
    }

    /// A name that is neither a feature nor among the expected values.
    fn free_name(&mut self, span: Span, expected: Option<Kind>, mut unknown: PlacedFlaw) -> Result<Term> {
        let (written, text) = (self.report.sources.text(span), self.report.name(span));
        let is_quoted = written.len() != text.len();
        let as_text = || Ok(Term::constant(Value::Text((*text).into()), Kind::Text, span));
        match (expected, boolean(&text)) {
            (Some(Kind::Choice(owner)), _) => Err(self.neither(Among::Options(owner), &text, unknown)),
            (Some(Kind::Symbol(..)), _) if !self.holders_of(&text).is_empty() => as_text(),
            (Some(Kind::Symbol(owner, at)), _) => {
                let attribute = excerpt(&self.model[owner].attributes[at as usize].name);
                let message = format!("no option has {} as its {attribute}", excerpt(&text));
                self.report.warn(self.model, problem(span, message, "check the spelling"));
                as_text()
            }
            (_, Some(truth)) if !is_quoted || expected == Some(Kind::Boolean) => {
                Ok(Term::constant(Value::Boolean(truth), Kind::Boolean, span))
            }
            (None | Some(Kind::Text), _) if is_quoted => as_text(),
            (Some(Kind::Text), _) => {
                unknown.flaw.mistake.hints.push("a text stands in quotes".into());
                Err(unknown)
            }
            (Some(Kind::Boolean), _) => Err(self.neither(Among::Words(&["true", "false"]), &text, unknown)),
            _ => Err(unknown),
        }
    }

    /// Extends the flaw that a name is no feature to the values that it could have been.
    fn neither(&self, values: Among, name: &str, no_feature: PlacedFlaw) -> PlacedFlaw {
        let features = Among::Features(self.context);
        let places = if matches!(values, Among::Words(_)) { [features, values] } else { [values, features] };
        let mut flaw = Flaw::unknown(self.model, name, &places);
        flaw.mistake.hints = no_feature.flaw.mistake.hints;
        flaw.at(no_feature.span)
    }

    /// A path, or else `Enumeration.option` with or without an attribute.
    #[inline(never)]
    pub(super) fn dotted(&mut self, steps: &[ast::Step], span: Span) -> Result<Term> {
        let no_path = match self.follow(steps) {
            Ok(path) => return Ok(self.term_of(path, span)),
            Err(problem) => problem,
        };
        let name = |step: usize| self.report.name(steps[step].name);
        let is_plain = matches!(steps.len(), 2 | 3) && steps.iter().all(|step| step.index.is_none());
        let Some(&Type::Choice(owner)) = self.types.get(&*name(0)).filter(|_| is_plain) else { return Err(no_path) };
        let unknown = |step, among| Flaw::unknown(self.model, &name(step), &[among]).at(steps[step].name);
        let Some(option) = self.names.option(owner, &name(1)) else {
            return Err(if no_path.span == steps[0].name { unknown(1, Among::Options(owner)) } else { no_path });
        };
        if steps.len() == 2 {
            return Ok(Term::constant(Value::Option(option), Kind::Choice(owner), span));
        }
        let attribute = self.attribute(owner, &name(2)).ok_or_else(|| unknown(2, Among::Attributes(owner)))?;
        let column = &self.model[owner].attributes[attribute as usize];
        let kind = if column.kind == Type::Text { Kind::Symbol(owner, attribute) } else { Kind::of(&column.kind) };
        Ok(Term::constant(column.values[option as usize].clone(), kind, span))
    }
}

fn is_word(text: &str) -> bool {
    tokens(Default::default(), text)
        .next()
        .is_some_and(|token| token.kind.is_plain_name() && (token.span.end - token.span.start) as usize == text.len())
}
