//! The top level of a model, and the bodies of structures and enumerations.

use chumsky::prelude::*;

use super::Rule;
use super::behavior::statements;
use super::expression::expression;
use super::failure::Expected;
use super::recovery::{block, lines, starts_declaration, starts_line};
use super::script::test;
use super::terminal::{
    Terminal, ahead, bound, constant, data_file, keyword, list, marker, missing, name, priority, same_line, scan,
    span_of, terminator, token, word,
};
use crate::ast::{
    Cardinality, Declaration, Expression, Feature, Field, Grid, Literal, Member, NumberType, Resource, Type,
};
use crate::{Gap, Keyword, Span, Token, TokenKind, Word};

pub(super) fn file<'t>() -> Rule<'t, Vec<Declaration>> {
    lines(|rest| !rest.is_empty(), declaration(), starts_declaration)
}

fn declaration<'t>() -> Rule<'t, Declaration> {
    let expression = expression();
    let features = block(resource(expression.clone()).or(feature()).boxed(), starts_line);
    let is_activity = choice([keyword(Keyword::Structure).to(false), keyword(Keyword::Activity).to(true)]);
    choice((
        (keyword(Keyword::Product).then(features.clone()))
            .map(|(keyword, features)| Declaration::Product { keyword, features }),
        (is_activity.then(name()).then(features)).map(|((is_activity, name), features)| Declaration::Structure {
            name,
            is_activity,
            features,
        }),
        enumeration(),
        (keyword(Keyword::Behavior).ignore_then(name().or_not()).then(statements(expression.clone())))
            .map(|(name, block)| Declaration::Behavior { name, block }),
        test(expression),
        missing(Expected::DECLARATION),
    ))
    .boxed()
}

fn enumeration<'t>() -> Rule<'t, Declaration> {
    let members = block(member(), starts_line);
    let from_file = word(Word::From).ignore_then(data_file()).map(Some).then(members.clone().or_not());
    let listed = ahead(|rest| rest.first().is_none_or(|next| next.kind != TokenKind::word(Word::From)))
        .ignore_then(members)
        .map(|members| (None, Some(members)));
    keyword(Keyword::Enumeration)
        .ignore_then(name())
        .then(from_file.or(listed))
        .map(|(name, (file, members))| Declaration::Enumeration { name, file, members })
        .boxed()
}

fn feature<'t>() -> Rule<'t, Feature> {
    ahead(|rest| !starts_resource(rest))
        .ignore_then(modifier(Keyword::Static).then(modifier(Keyword::Reference)))
        .then(cardinality().or_not())
        .then(field())
        .then(priority())
        .map_with(|((((is_static, reference), cardinality), field), priority), extra| Feature {
            is_static: is_static.is_some(),
            reference,
            cardinality,
            field,
            priority,
            resource: None,
            span: span_of(extra.slice()),
        })
        .then_ignore(ahead(starts_feature).or(terminator()))
        .boxed()
}

/// A feature may follow another on its line, as coomsuite allows. One word alone is more likely a slip in a name.
fn starts_feature(rest: &[Token]) -> bool {
    let starts = |token: &Token| token.kind.is_name() || matches!(token.kind, TokenKind::Number | TokenKind::Times);
    let goes_on =
        |token: &Token| !starts_line(token) && !matches!(token.kind, TokenKind::Semicolon | TokenKind::CloseBrace);
    matches!(rest, [first, second, ..] if starts(first) && goes_on(second))
}

fn resource<'t>(expression: Rule<'t, Expression>) -> Rule<'t, Feature> {
    (ahead(starts_resource).ignore_then(number_type(Keyword::Resource)).then(field_name()))
        .then(marker(TokenKind::Equal).ignore_then(expression).or_not())
        .map_with(|((kind, name), initial_level), extra| Feature {
            is_static: false,
            reference: None,
            cardinality: None,
            field: Field { kind, name },
            priority: None,
            resource: Some(Box::new(Resource { initial_level })),
            span: span_of(extra.slice()),
        })
        .then_ignore(terminator())
        .boxed()
}

/// With no more than a name after it, the word is the name of a type.
fn starts_resource(rest: &[Token]) -> bool {
    use TokenKind::*;
    let [first, second, third, ..] = rest else { return false };
    let goes_on = matches!(second.kind, Number | Minus | Star | Dot | Slash) || third.kind == Equal;
    first.kind == Keyword(crate::Keyword::Resource) && !starts_line(second) && goes_on
}

/// The keyword, if it is there and more follows on its line. Otherwise the word is a name.
fn modifier<'t>(word: Keyword) -> impl Terminal<'t, Option<Span>> {
    scan(Expected::NOTHING, move |rest| {
        let ends =
            |next: &Token| starts_line(next) || matches!(next.kind, TokenKind::Semicolon | TokenKind::CloseBrace);
        Some(match rest {
            [first, next, ..] if first.kind == TokenKind::Keyword(word) && !ends(next) => (1, Some(first.span)),
            _ => (0, None),
        })
    })
}

fn cardinality<'t>() -> Rule<'t, Cardinality> {
    bound(Expected::NOTHING)
        .then(marker(TokenKind::DotDot).ignore_then(bound(Expected::NUMBER)).or_not())
        .map(|(min, max)| Cardinality { min, max })
        .boxed()
}

fn field<'t>() -> Rule<'t, Field> {
    let built_in =
        number_type(Keyword::Num).or(text_type()).then(field_name()).map(|(kind, name)| Field { kind, name });
    let is_named = |rest: &[Token]| {
        !matches!(rest.first().map(|first| first.kind), Some(TokenKind::Keyword(Keyword::Num | Keyword::String)))
    };
    let named = (ahead(is_named).ignore_then(name()).then(field_name().or_not()))
        .map(|(kind, name)| Field { kind: Type::Named(kind), name: name.unwrap_or(kind) });
    built_in.or(named).boxed()
}

/// A name on the line of its type, which does not start an option's row.
fn field_name<'t>() -> impl Terminal<'t, Span> {
    scan(Expected::NAME, |rest| match rest {
        [_, Token { kind: TokenKind::Equal, .. }, Token { kind: TokenKind::OpenParen, .. }, ..] => None,
        [first, ..] if first.kind.is_name() && !starts_line(first) => Some((1, first.span)),
        _ => None,
    })
}

fn number_type<'t>(word: Keyword) -> Rule<'t, Type> {
    let range = bound(Expected::NOTHING).then_ignore(token(TokenKind::Minus)).then(bound(Expected::NUMBER));
    let step = scan(Expected::NOTHING, |rest| match rest {
        [step, size, ..]
            if step.kind == TokenKind::word(Word::Step) && size.kind == TokenKind::Number && !starts_line(size) =>
        {
            Some((2, Some(size.span)))
        }
        _ => Some((0, None)),
    });
    keyword(word)
        .ignore_then(grid().or_not())
        .then(marker(TokenKind::Slash).ignore_then(unit()).or_not())
        .then(same_line().ignore_then(range).or_not())
        .then(step)
        .map(|(((grid, unit), range), step)| Type::Number(Box::new(NumberType { grid, unit, range, step })))
        .boxed()
}

fn grid<'t>() -> Rule<'t, Grid> {
    let digits = token(TokenKind::Hashes).map(Grid::Digits).or(marker(TokenKind::Star).to(Grid::Exact));
    let caret = marker(TokenKind::Caret).ignore_then(token(TokenKind::Hashes)).map(Grid::Caret);
    marker(TokenKind::Dot).ignore_then(digits).or(caret).boxed()
}

/// Anything up to the next space, such as `km/h`, `%` or `°C`.
fn unit<'t>() -> impl Terminal<'t, Span> {
    use TokenKind::*;
    scan(Expected::UNIT, |rest| {
        let fits = |(at, token): &(usize, &Token)| {
            let is_sign = matches!(token.kind, OpenBrace | CloseBrace | Semicolon | UnclosedQuote | UnclosedComment);
            !is_sign && if *at == 0 { token.gap != Gap::Line } else { token.gap == Gap::None && rest[0].kind != Quoted }
        };
        let length = rest.iter().enumerate().take_while(fits).count();
        (length > 0).then(|| (length, span_of(&rest[..length])))
    })
}

fn text_type<'t>() -> Rule<'t, Type> {
    let flag = scan(Expected::NOTHING, |rest| match rest {
        [slash, n, ..] if slash.kind == TokenKind::Slash && n.kind.is_plain_name() => Some((2, Some(n.span))),
        _ => Some((0, None)),
    });
    keyword(Keyword::String)
        .ignore_then(flag)
        .then(same_line().ignore_then(marker(TokenKind::Number)).or_not())
        .map(|(flag, length)| Type::Text { flag, length })
        .boxed()
}

fn member<'t>() -> Rule<'t, Member> {
    let attribute = ahead(starts_attribute).then(keyword(Keyword::Attribute)).ignore_then(field());
    let option = ahead(|rest| !starts_attribute(rest))
        .ignore_then(name())
        .then(values())
        .map(|(name, values)| Member::Option { name, values });
    attribute.map(Member::Attribute).or(option).then_ignore(marker(TokenKind::Comma).or_not()).boxed()
}

fn starts_attribute(rest: &[Token]) -> bool {
    let [first, next, ..] = rest else { return false };
    first.kind == TokenKind::Keyword(Keyword::Attribute) && next.kind.is_name() && !starts_line(next)
}

/// `= (1 "a")`, or nothing.
fn values<'t>() -> Rule<'t, Vec<Literal>> {
    let none = ahead(|rest| rest.first().is_none_or(|next| next.kind != TokenKind::Equal)).to(Vec::new());
    none.or(marker(TokenKind::Equal).ignore_then(list(constant().boxed()))).boxed()
}
