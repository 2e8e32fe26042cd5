//! The grammar of an exchange file. The tree holds no text of its own, only places.

use chumsky::error::Cheap;
use chumsky::prelude::*;
use coomkit_syntax::{Problem, Span, excerpt};

use super::token::{Token, tokens};
use crate::error::span_over;

type Rule<'t, T> = Boxed<'t, 't, &'t [Token], T, extra::Err<Cheap>>;

pub(super) enum Parameter {
    Simple(Token, Span),
    List(Vec<Parameter>),
    Typed(Span, Box<Parameter>),
}

pub(super) struct Record {
    pub keyword: Span,
    pub parameters: Vec<Parameter>,
}

pub(super) struct Entry {
    pub id: Span,
    /// A complex instance has a record for each entity that it is of.
    pub is_complex: bool,
    pub records: Vec<Record>,
}

/// The header, and the instances of all data sections.
pub(super) fn parse(text: &str) -> Result<(Vec<Record>, Vec<Entry>), Problem> {
    let (tokens, places) = tokens(text)?;
    let parsed = file(&places).parse(&tokens).into_result();
    parsed.map_err(|errors| unexpected(text, &tokens, &places, errors.first().map_or(0, |error| error.span().start)))
}

fn file<'t>(places: &'t [Span]) -> Rule<'t, (Vec<Record>, Vec<Entry>)> {
    use Token::*;
    let placed = |token| just(token).map_with(move |_, e| span_over(places, e.span())).boxed();
    let line = |token| just(token).then(just(Semicolon)).ignored().boxed();
    let list = |parameter: Rule<'t, Parameter>| {
        parameter.separated_by(just(Comma)).collect::<Vec<_>>().delimited_by(just(Open), just(Close)).boxed()
    };
    let parameters = list(
        recursive(|parameter| {
            let simple = select! { token @ (Id | Integer | Real | Text | Binary | Item | Unset | Derived) => token }
                .map_with(move |token, e| Parameter::Simple(token, span_over(places, e.span())));
            let typed = placed(Keyword)
                .or(placed(Data))
                .or(placed(Header))
                .then(parameter.clone().delimited_by(just(Open), just(Close)))
                .map(|(keyword, inner)| Parameter::Typed(keyword, Box::new(inner)));
            simple.or(list(parameter.boxed()).map(Parameter::List)).or(typed)
        })
        .boxed(),
    );
    let record = |keyword: Rule<'t, Span>| {
        keyword.then(parameters.clone()).map(|(keyword, parameters)| Record { keyword, parameters }).boxed()
    };
    let part = record(placed(Keyword).or(placed(Data)).or(placed(Header)).boxed());
    let complex = part.clone().repeated().at_least(1).collect().delimited_by(just(Open), just(Close));
    let entry = placed(Id)
        .then_ignore(just(Equals))
        .then(part.map(|only| (false, vec![only])).or(complex.map(|records| (true, records))))
        .then_ignore(just(Semicolon))
        .map(|(id, (is_complex, records))| Entry { id, is_complex, records })
        .boxed();
    let header = record(placed(Keyword)).then_ignore(just(Semicolon)).repeated().collect();
    let opening = just(Data).then(parameters.clone().or_not()).then(just(Semicolon));
    let section = entry.repeated().collect::<Vec<_>>().delimited_by(opening, line(EndSection)).boxed();
    header
        .delimited_by(line(Start).then(line(Header)), line(EndSection))
        .then(section.repeated().collect::<Vec<_>>().map(|sections| sections.into_iter().flatten().collect()))
        .then_ignore(line(End))
        .boxed()
}

fn unexpected(text: &str, tokens: &[Token], places: &[Span], index: usize) -> Problem {
    let at = places.get(index).or(places.last()).copied().unwrap_or_default();
    let found = at.text(text);
    let rest = text.get(at.start as usize..).unwrap_or("");
    if index == 0 {
        Problem::new(at, "a STEP file starts with `ISO-10303-21;`").hint("check that this is the data, not the schema")
    } else if tokens.get(index) == Some(&Token::Stray) && found.starts_with('\'') {
        Problem::new(at, "the file ends within this string").hint("check that it is complete")
    } else if tokens.get(index) == Some(&Token::Stray) && rest.starts_with("/*") {
        Problem::new(at, "the file ends within this comment").hint("check that it is complete")
    } else if index >= tokens.len() || !(rest.contains(';') || tokens.contains(&Token::End)) {
        Problem::new(at, "the file ends before `END-ISO-10303-21;`").hint("check that it is complete")
    } else if ["ANCHOR", "REFERENCE", "SIGNATURE"].contains(&found) {
        Problem::new(at, format!("the section `{found}` is not supported"))
    } else if rest.starts_with("&SCOPE") {
        Problem::new(at, "`&SCOPE` is not supported")
    } else {
        Problem::new(at, format!("did not expect {} here", excerpt(found)))
    }
}
