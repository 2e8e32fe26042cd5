//! What the rules of the grammar share, and the wording of a syntax error.

use chumsky::error::Cheap;
use chumsky::prelude::*;
use coomkit_syntax::{Problem, Span, excerpt};

use super::ast::{Declaration, Mention};
use super::token::Token;
use crate::error::span_over;

pub(super) type Extra = extra::Err<Cheap>;
pub(super) type Rule<'t, T> = Boxed<'t, 't, &'t [Token], T, Extra>;

pub(super) fn word<'t>(word: &'static str) -> Rule<'t, ()> {
    just(Token::Word(word)).ignored().boxed()
}

/// Whether the word is there.
pub(super) fn flag<'t>(text: &'static str) -> Rule<'t, bool> {
    word(text).or_not().map(|found| found.is_some()).boxed()
}

/// One of some words, as what it stands for.
pub(super) fn one_word<'t, T: Clone>(table: &'t [(&'static str, T)]) -> Rule<'t, T> {
    let meaning = move |token| table.iter().find(|(word, _)| token == Token::Word(word)).map(|entry| entry.1.clone());
    chumsky::primitive::select(move |token, _| meaning(token)).boxed()
}

pub(super) fn mention<'t>(places: &'t [Span]) -> Rule<'t, Mention> {
    select! { Token::Name(name) => name }
        .map_with(move |name, e| Mention { name, at: span_over(places, e.span()) })
        .boxed()
}

pub(super) fn after<'t, T: 't>(start: &'static str, rule: Rule<'t, T>) -> Rule<'t, T> {
    word(start).ignore_then(rule).boxed()
}

pub(super) fn ended<'t, T: 't>(rule: Rule<'t, T>, end: &'static str) -> Rule<'t, T> {
    rule.then_ignore(word(end)).boxed()
}

pub(super) fn bracketed<'t, T: 't>(rule: Rule<'t, T>) -> Rule<'t, T> {
    after("(", ended(rule, ")"))
}

pub(super) fn separated<'t, T: 't>(rule: Rule<'t, T>, by: &'static str) -> Rule<'t, Vec<T>> {
    rule.separated_by(word(by)).at_least(1).collect().boxed()
}

pub(super) fn many<'t, T: 't>(rule: Rule<'t, T>) -> Rule<'t, Vec<T>> {
    rule.repeated().collect().boxed()
}

pub(super) fn or_none<'t, T: 't>(rule: Rule<'t, Vec<T>>) -> Rule<'t, Vec<T>> {
    rule.or_not().map(Option::unwrap_or_default).boxed()
}

pub(super) fn parse(text: &str, tokens: &[Token], places: &[Span]) -> Result<(Mention, Vec<Declaration>), Problem> {
    let parsed = super::declarations::schema(places).parse(tokens).into_result();
    parsed.map_err(|errors| unexpected(text, tokens, places, errors.first().map_or(0, |error| error.span().start)))
}

fn unexpected(text: &str, tokens: &[Token], places: &[Span], index: usize) -> Problem {
    let Some(&at) = places.get(index) else {
        let end = places.last().copied().unwrap_or_default();
        return Problem::new(end, "the file ends before `END_SCHEMA;`").hint("check that it is complete");
    };
    let (before, found) = (&tokens[..index], excerpt(at.text(text)));
    let count =
        |words: [&'static str; 3]| before.iter().filter(|&t| words.iter().any(|w| *t == Token::Word(w))).count();
    let in_algorithm = count(["FUNCTION", "PROCEDURE", "RULE"]) > count(["END_FUNCTION", "END_PROCEDURE", "END_RULE"]);
    let long_form = "give the long form, which is one schema with all its declarations";
    match (before.last(), &tokens[index]) {
        (None, _) => Problem::new(at, format!("expected `SCHEMA`, not {found}"))
            .hint("an EXPRESS file is `SCHEMA name;`, declarations and `END_SCHEMA;`"),
        (Some(Token::Word(last)), _) if last.starts_with("END") => {
            Problem::new(places[index - 1], format!("expected `;` after `{last}`"))
        }
        (Some(Token::Word(";")), Token::Word(word @ ("USE" | "REFERENCE")))
            if tokens.get(index + 1) == Some(&Token::Word("FROM")) =>
        {
            Problem::new(at, format!("`{word} FROM` is not supported")).hint(long_form)
        }
        (_, Token::Word("SCHEMA")) => Problem::new(at, "a second `SCHEMA` is not supported").hint(long_form),
        (_, Token::Word(word @ ("ENTITY" | "TYPE" | "SUBTYPE_CONSTRAINT"))) if in_algorithm => {
            Problem::new(at, format!("`{word}` within a function, procedure or rule is not supported"))
                .hint("declare it in the schema itself")
        }
        _ => Problem::new(at, format!("did not expect {found} here"))
            .hint("check for a missing `;` or bracket before it"),
    }
}
