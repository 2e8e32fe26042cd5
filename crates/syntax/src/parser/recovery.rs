//! What happens where text does not parse: sequences of lines go on after it, and nothing dwells on it.

use chumsky::prelude::*;

use super::Rule;
use super::failure::{Expected, Failure};
use super::terminal::{Cursor, Terminal, marker, rest, scan, token};
use crate::{Gap, Keyword, Token, TokenKind, interruption, limits};

/// Whether parsing can go on at a token, after an error before it.
pub(super) type Resumes = fn(&Token) -> bool;

/// Items for as long as the tokens ahead pass the test. One that does not parse is reported and left out.
pub(super) fn lines<'t, T: 't>(goes_on: fn(&[Token]) -> bool, item: Rule<'t, T>, resumes: Resumes) -> Rule<'t, Vec<T>> {
    let line = scan(Expected::NOTHING, move |rest| (goes_on(rest) && !interruption::is_due()).then_some((0, ())))
        .ignore_then(item.map(Some).recover_with(via_parser(skip(resumes).map(|()| None))))
        .then_ignore(semicolons());
    semicolons()
        .ignore_then(line.repeated().collect::<Vec<_>>())
        .map(|items| items.into_iter().flatten().collect())
        .boxed()
}

/// Items in braces. Once it has its `{` it never fails, so no block is parsed twice.
pub(super) fn block<'t, T: 't>(item: Rule<'t, T>, resumes: Resumes) -> Rule<'t, Vec<T>> {
    token(TokenKind::OpenBrace).ignore_then(lines(is_inside, item, resumes)).then_ignore(closing_brace()).boxed()
}

fn closing_brace<'t>() -> impl Terminal<'t, ()> {
    custom(|input: &mut Cursor<'t, '_>| {
        if input.parse(marker(TokenKind::CloseBrace)).is_err() {
            let at = *input.cursor().inner();
            input.emit(Failure::new(at, Expected::token(TokenKind::CloseBrace)));
        }
        Ok(())
    })
}

fn semicolons<'t>() -> impl Terminal<'t, ()> {
    scan(Expected::NOTHING, |rest| {
        Some((rest.iter().take_while(|token| token.kind == TokenKind::Semicolon).count(), ()))
    })
}

pub(super) fn starts_line(token: &Token) -> bool {
    token.gap == Gap::Line
}

pub(super) fn starts_declaration(token: &Token) -> bool {
    use Keyword::*;
    matches!(token.kind, TokenKind::Keyword(Product | Structure | Activity | Enumeration | Behavior | Test))
}

/// A block ends at its `}`, and where that is missing, at the next declaration.
fn is_inside(rest: &[Token]) -> bool {
    let Some((first, after)) = rest.split_first() else { return false };
    let opens = || after.iter().take(2).any(|token| token.kind == TokenKind::OpenBrace);
    first.kind != TokenKind::CloseBrace && !(starts_line(first) && starts_declaration(first) && opens())
}

/// Fails at once where the rule has just failed. When an operand does not parse, each level of precedence round it
/// tries it again, which would take time exponential in the depth of the brackets.
pub(super) fn once<'t, T: 't>(rule: Rule<'t, T>) -> Rule<'t, T> {
    let untried = custom(|input: &mut Cursor<'t, '_>| {
        let at = *input.cursor().inner();
        if input.state().dead_end == Some(at) { Err(Failure::new(at, Expected::NOTHING)) } else { Ok(()) }
    });
    let give_up = custom(|input: &mut Cursor<'t, '_>| {
        let at = *input.cursor().inner();
        input.state().dead_end = Some(at);
        Err(Failure::new(at, Expected::NOTHING))
    });
    untried.ignore_then(rule.or(give_up)).boxed()
}

/// Skips one item, with any blocks in it. After more errors than are reported, it skips all that is left.
fn skip<'t>(resumes: Resumes) -> impl Terminal<'t, ()> {
    custom(move |input: &mut Cursor<'t, '_>| {
        let progress = input.state();
        (progress.recoveries, progress.dead_end) = (progress.recoveries + 1, None);
        let rest = rest(input);
        let length = if input.state().recoveries > limits::DIAGNOSTICS || interruption::is_due() {
            rest.len()
        } else {
            item_length(rest, resumes)
        };
        (0..length).for_each(|_| input.skip());
        Ok(())
    })
}

fn item_length(tokens: &[Token], resumes: Resumes) -> usize {
    let mut depth = 0_usize;
    for (at, token) in tokens.iter().enumerate() {
        let is_boundary = matches!(token.kind, TokenKind::CloseBrace | TokenKind::Semicolon) || resumes(token);
        if at > 0 && depth == 0 && is_boundary {
            return at;
        }
        match token.kind {
            TokenKind::OpenBrace => depth += 1,
            TokenKind::CloseBrace => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    tokens.len()
}
