//! `combinations` and derivation tables.

use chumsky::prelude::*;

use super::Rule;
use super::behavior::{starts_another, starts_statement};
use super::expression::{binary_operator, continues_listed, is_comparison, path};
use super::failure::Expected;
use super::recovery::{lines, starts_line};
use super::terminal::{
    Terminal, ahead, data_file, keyword, list, marker, priority, same_line, scan, span_of, terminator, word,
};
use crate::ast::{Cell, Derivation, DerivationRow, Entry, Expression, Operator, Row, Statement, StatementKind};
use crate::{Keyword, Token, TokenKind, Word};

pub(super) fn combinations<'t>(formula: Rule<'t, Expression>) -> Rule<'t, Statement> {
    let resumes = |token: &Token| starts_statement(token) || (starts_line(token) && starts_row(token));
    keyword(Keyword::Combinations)
        .ignore_then(list(formula.clone()))
        .then(word(Word::From).ignore_then(data_file().map(Box::new)).or_not())
        .map_with(|header, extra| (header, span_of(extra.slice())))
        .then(lines(|rest| rest.first().is_some_and(starts_row), row(formula), resumes))
        .map(|(((columns, file), span), rows)| Statement {
            kind: StatementKind::Combinations { columns, rows, file },
            span,
        })
        .boxed()
}

fn starts_row(token: &Token) -> bool {
    matches!(token.kind, TokenKind::Keyword(Keyword::Allow | Keyword::Forbid))
}

fn row<'t>(formula: Rule<'t, Expression>) -> Rule<'t, Row> {
    choice((keyword(Keyword::Allow).to(true), keyword(Keyword::Forbid).to(false)))
        .then(cells(formula))
        .map_with(|(allows, cells), extra| Row { allows, cells, span: span_of(extra.slice()) })
        .then_ignore(ahead(|rest| starts_another(rest) || rest.first().is_some_and(starts_row)).or(terminator()))
        .boxed()
}

pub(super) fn derivation<'t>(formula: Rule<'t, Expression>) -> Rule<'t, Statement> {
    let first = scan(Expected::NOTHING, |rest| {
        let is_first =
            rest.first()?.kind == TokenKind::word(Word::First) && opens(&rest[1..]) && !starts_line(&rest[1]);
        Some((usize::from(is_first), is_first))
    });
    let kind = choice((
        keyword(Keyword::Require).to((false, None)).then(first).then_ignore(ahead(is_derivation)),
        keyword(Keyword::Default).to(true).then(priority()).then(first).then_ignore(ahead(opens)),
    ));
    let columns = keyword(Keyword::Condition).ignore_then(list(formula.clone())).or_not();
    let resumes = |token: &Token| starts_statement(token) || (starts_line(token) && token.kind == TokenKind::OpenParen);
    kind.then(list(path()))
        .then(columns)
        .map_with(|header, extra| (header, span_of(extra.slice())))
        .then(lines(opens, derivation_row(formula), resumes))
        .map(|((((((is_default, priority), is_first), targets), columns), span), rows)| {
            let table =
                Derivation { is_default, is_first, priority, targets, columns: columns.unwrap_or_default(), rows };
            Statement { kind: StatementKind::Derivation(Box::new(table)), span }
        })
        .boxed()
}

fn opens(rest: &[Token]) -> bool {
    rest.first().is_some_and(|token| token.kind == TokenKind::OpenParen)
}

/// `require (a)` is a table's header only if a row follows, or `condition` on the same line.
fn is_derivation(rest: &[Token]) -> bool {
    let has_row = |rest: &[Token]| match rest {
        [first, after @ ..] if first.kind == TokenKind::Semicolon => opens(after),
        _ => opens(rest),
    };
    match after_brackets(rest) {
        Some([first, after @ ..]) if first.kind == TokenKind::Keyword(Keyword::Condition) => {
            !starts_line(first) || after_brackets(after).is_some_and(has_row)
        }
        after => after.is_some_and(has_row),
    }
}

/// What follows the brackets that the tokens start with.
fn after_brackets(rest: &[Token]) -> Option<&[Token]> {
    let mut depth = 0_usize;
    for (at, token) in rest.iter().enumerate() {
        match token.kind {
            TokenKind::OpenParen => depth += 1,
            _ if depth == 0 => return None,
            TokenKind::OpenBrace | TokenKind::CloseBrace => return None,
            TokenKind::CloseParen if depth == 1 => return Some(&rest[at + 1..]),
            TokenKind::CloseParen => depth -= 1,
            _ => {}
        }
    }
    None
}

fn derivation_row<'t>(formula: Rule<'t, Expression>) -> Rule<'t, DerivationRow> {
    let cells = cells(formula);
    (cells.clone().then(same_line().ignore_then(cells).or_not()))
        .map_with(|(values, cells), extra| DerivationRow {
            values,
            cells: cells.unwrap_or_default(),
            span: span_of(extra.slice()),
        })
        .then_ignore(terminator())
        .boxed()
}

fn cells<'t>(formula: Rule<'t, Expression>) -> Rule<'t, Vec<Cell>> {
    plain_cells().or(list(cell(formula))).boxed()
}

/// A row of nothing but names and wildcards. Large tables consist of these, so they bypass the formula grammar.
fn plain_cells<'t>() -> impl Terminal<'t, Vec<Cell>> {
    scan(Expected::NOTHING, |rest| {
        let inner = rest.get(1..).filter(|_| opens(rest))?;
        let is_plain = |kind| matches!(kind, TokenKind::Name | TokenKind::Quoted | TokenKind::Wildcard);
        let length = inner.iter().position(|token| !is_plain(token.kind))?;
        let cell = |token: &Token| if token.kind == TokenKind::Wildcard { Cell::Any } else { Cell::Name(token.span) };
        (length > 0 && inner[length].kind == TokenKind::CloseParen)
            .then(|| (length + 2, inner[..length].iter().map(cell).collect()))
    })
}

fn cell<'t>(formula: Rule<'t, Expression>) -> Rule<'t, Cell> {
    let any = scan(Expected::NOTHING, |rest| (rest.first()?.kind == TokenKind::Wildcard).then_some((1, Cell::Any)));
    // Brackets that an operator follows are part of a formula.
    let alternatives = ahead(|rest| after_brackets(rest).is_some_and(|after| !continues_listed(after)))
        .ignore_then(list(entry(formula.clone())))
        .map(|entries| Cell::Entries(entries.into()));
    choice((any, alternatives, entry(formula).map(|entry| Cell::Entries([entry].into())))).boxed()
}

pub(super) fn entry<'t>(formula: Rule<'t, Expression>) -> Rule<'t, Entry> {
    let operator = scan(Expected::NOTHING, |rest| {
        let written = rest.first().filter(|token| !token.kind.is_name()).and_then(|token| binary_operator(token.kind));
        Some(written.filter(|&operator| is_comparison(operator)).map_or((0, Operator::Equal), |operator| (1, operator)))
    });
    let to = marker(TokenKind::DotDot).ignore_then(formula.clone().map(Box::new)).or_not();
    operator.then(formula).then(to).map(|((operator, value), to)| Entry { operator, value, to }).boxed()
}
