//! Rules that take a token or two.

use chumsky::input::InputRef;
use chumsky::prelude::*;

use super::failure::{Expected, Failure};
use super::{Extra, Rule};
use crate::ast::{DataFile, Literal, LiteralKind, Name};
use crate::{Gap, Keyword, Span, Token, TokenKind, Word};

pub(super) type Cursor<'t, 'p> = InputRef<'t, 'p, &'t [Token], Extra>;

/// A rule that is too small to be worth a box.
pub(super) trait Terminal<'t, T>: Parser<'t, &'t [Token], T, Extra> + Copy + 't {}

impl<'t, T, P: Parser<'t, &'t [Token], T, Extra> + Copy + 't> Terminal<'t, T> for P {}

pub(super) fn rest<'t>(input: &mut Cursor<'t, '_>) -> &'t [Token] {
    let here = input.cursor();
    input.slice_from(&here..)
}

/// Shows the remaining tokens to a function, which says how many it takes and what they mean.
pub(super) fn scan<'t, T: 't>(
    expected: Expected,
    read: impl Fn(&'t [Token]) -> Option<(usize, T)> + Copy + 't,
) -> impl Terminal<'t, T> {
    custom(move |input: &mut Cursor<'t, '_>| {
        let (length, output) = read(rest(input)).ok_or_else(|| Failure::new(*input.cursor().inner(), expected))?;
        (0..length).for_each(|_| input.skip());
        Ok(output)
    })
}

/// Takes nothing, and fails unless the remaining tokens pass the test.
pub(super) fn ahead<'t>(test: fn(&[Token]) -> bool) -> impl Terminal<'t, ()> {
    scan(Expected::NOTHING, move |rest| test(rest).then_some((0, ())))
}

fn single<'t>(kind: TokenKind, expected: Expected) -> impl Terminal<'t, Span> {
    scan(expected, move |rest| rest.first().filter(|token| token.kind == kind).map(|token| (1, token.span)))
}

/// A token that a message asks for where it is missing.
pub(super) fn token<'t>(kind: TokenKind) -> impl Terminal<'t, Span> {
    single(kind, Expected::token(kind))
}

/// A token that starts something optional, and that no message asks for.
pub(super) fn marker<'t>(kind: TokenKind) -> impl Terminal<'t, Span> {
    single(kind, Expected::NOTHING)
}

pub(super) fn keyword<'t>(keyword: Keyword) -> impl Terminal<'t, Span> {
    marker(TokenKind::Keyword(keyword))
}

pub(super) fn word<'t>(word: Word) -> impl Terminal<'t, Span> {
    marker(TokenKind::word(word))
}

/// A file's name in quotes, and perhaps a sheet of it.
pub(super) fn data_file<'t>() -> impl Terminal<'t, DataFile> {
    scan(Expected::FILE, |rest| match rest {
        [name, word, sheet, ..]
            if name.kind == TokenKind::Quoted && word.kind == TokenKind::word(Word::Sheet) && sheet.kind.is_name() =>
        {
            Some((3, DataFile { name: name.span, sheet: Some(sheet.span) }))
        }
        [name, ..] if name.kind == TokenKind::Quoted => Some((1, DataFile { name: name.span, sheet: None })),
        _ => None,
    })
}

/// Always fails. As the last alternative of a choice, it names them all.
pub(super) fn missing<'t, T: 't>(expected: Expected) -> impl Terminal<'t, T> {
    scan(expected, |_| None)
}

pub(super) fn name<'t>() -> impl Terminal<'t, Name> {
    scan(Expected::NAME, |rest| rest.first().filter(|token| token.kind.is_name()).map(|token| (1, token.span)))
}

pub(super) fn same_line<'t>() -> impl Terminal<'t, ()> {
    ahead(|rest| rest.first().is_some_and(|token| token.gap != Gap::Line))
}

/// The end of a statement: `;`, a line break or the end of the block.
pub(super) fn terminator<'t>() -> impl Terminal<'t, ()> {
    scan(Expected::END, |rest| match rest.first() {
        Some(Token { kind: TokenKind::Semicolon, .. }) => Some((1, ())),
        None | Some(Token { kind: TokenKind::CloseBrace, .. } | Token { gap: Gap::Line, .. }) => Some((0, ())),
        _ => None,
    })
}

fn literal<'t>(expected: Expected, accepts: fn(TokenKind) -> bool) -> impl Terminal<'t, Literal> {
    scan(expected, move |rest| {
        let is_negative = rest.first()?.kind == TokenKind::Minus;
        let last = rest.get(usize::from(is_negative)).filter(|last| accepts(last.kind))?;
        let (kind, token) = match last.kind {
            TokenKind::Number => (LiteralKind::Number, last.span),
            TokenKind::Times => (LiteralKind::Number, Span { end: last.span.end - 1, ..last.span }),
            TokenKind::Infinity => (LiteralKind::Infinity, last.span),
            _ if is_negative => return None,
            TokenKind::Star => (LiteralKind::Star, last.span),
            _ => (LiteralKind::Name, last.span),
        };
        Some((1 + usize::from(is_negative), Literal { kind, is_negative, token, span: rest[0].span.to(last.span) }))
    })
}

/// A value in an option's row or a user input file.
pub(super) fn constant<'t>() -> impl Terminal<'t, Literal> {
    literal(Expected::VALUE, |kind| kind.is_name() || matches!(kind, TokenKind::Number | TokenKind::Infinity))
}

/// An end of a range or a cardinality.
pub(super) fn bound<'t>(expected: Expected) -> impl Terminal<'t, Literal> {
    literal(expected, |kind| {
        matches!(kind, TokenKind::Number | TokenKind::Times | TokenKind::Star | TokenKind::Infinity)
    })
}

/// `/3`, or nothing.
pub(super) fn priority<'t>() -> Rule<'t, Option<Literal>> {
    marker(TokenKind::Slash).ignore_then(literal(Expected::NUMBER, |kind| kind == TokenKind::Number)).or_not().boxed()
}

/// `(a b, c)`: at least one item, with or without commas.
pub(super) fn list<'t, T: 't>(item: Rule<'t, T>) -> Rule<'t, Vec<T>> {
    item.then_ignore(marker(TokenKind::Comma).or_not())
        .repeated()
        .at_least(1)
        .collect()
        .delimited_by(token(TokenKind::OpenParen), token(TokenKind::CloseParen))
        .boxed()
}

pub(super) fn span_of(tokens: &[Token]) -> Span {
    tokens.first().zip(tokens.last()).map(|(first, last)| first.span.to(last.span)).unwrap_or_default()
}
