//! A short cut through the expression grammar for `a = X || b != Y || …`, which generated models consist of.
//!
//! It allocates nothing for a comparison, and leaves any other expression to the grammar.

use super::expression::{binary_operator, is_comparison};
use super::failure::Expected;
use super::terminal::{Terminal, scan, span_of};
use crate::ast::{Expression, ExpressionKind, Operator, Pair};
use crate::{Token, TokenKind};

/// The tokens of a comparison, and of the `||` or `&&` after it.
const STRIDE: usize = 4;

pub(super) fn clause<'t>() -> impl Terminal<'t, Expression> {
    scan(Expected::NOTHING, |rest| {
        let tokens = &rest[..length(rest)?];
        let Some(joint) = tokens.get(STRIDE - 1) else { return Some((tokens.len(), comparison(tokens))) };
        let joint = operator(joint);
        let operands = tokens.chunks(STRIDE).map(|tokens| (joint, comparison(tokens))).collect();
        Some((tokens.len(), Expression { kind: ExpressionKind::Chain(operands), span: span_of(tokens) }))
    })
}

/// The tokens of the clause, if the whole expression is one.
fn length(rest: &[Token]) -> Option<usize> {
    let is_leaf = |token: &Token| matches!(token.kind, TokenKind::Name | TokenKind::Quoted);
    let mut at = 0;
    loop {
        let [left, sign, right, after, ..] = &rest[at..] else { return None };
        if !is_leaf(left) || !is_leaf(right) || !binary_operator(sign.kind).is_some_and(is_comparison) {
            return None;
        }
        match after.kind {
            TokenKind::Or | TokenKind::And if after.kind == rest[STRIDE - 1].kind => at += STRIDE,
            TokenKind::Dot | TokenKind::OpenBracket | TokenKind::OpenParen => return None,
            kind => return binary_operator(kind).is_none().then_some(at + STRIDE - 1),
        }
    }
}

fn operator(token: &Token) -> Operator {
    binary_operator(token.kind).unwrap_or(Operator::Equal)
}

fn comparison(tokens: &[Token]) -> Expression {
    let pair = Pair { operator: operator(&tokens[1]), left_end: tokens[0].span.end, right_start: tokens[2].span.start };
    Expression { kind: ExpressionKind::Pair(pair), span: span_of(&tokens[..3]) }
}
