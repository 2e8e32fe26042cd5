//! The statements of a behavior.

use chumsky::prelude::*;

use super::Rule;
use super::expression::{listed_formula, path};
use super::failure::Expected;
use super::recovery::{block, starts_declaration, starts_line};
use super::table::{combinations, derivation};
use super::terminal::{
    ahead, keyword, marker, missing, name, priority, same_line, scan, span_of, terminator, token, word,
};
use crate::ast::{Define, Directive, Expression, Item, Statement, StatementKind, Use};
use crate::{Keyword, Token, TokenKind, Word};

pub(super) fn statements<'t>(expression: Rule<'t, Expression>) -> Rule<'t, Vec<Statement>> {
    recursive(|statements| block(statement(statements.boxed(), expression), starts_statement)).boxed()
}

pub(super) fn starts_statement(token: &Token) -> bool {
    starts_line(token) && (is_statement_word(token) || starts_declaration(token))
}

fn is_statement_word(token: &Token) -> bool {
    use Keyword::*;
    let TokenKind::Keyword(word) = token.kind else { return false };
    let is_rule = matches!(word, Require | Imply | Default | Prefer | Minimize | Maximize | Combinations | Exists);
    let is_other = matches!(word, Define | Explanation | Condition | Hide | Readonly | Readwrite | Message);
    is_rule || is_other || matches!(word, Consume | Produce | Horizon | Soft(Word::Else | Word::Forall | Word::Item))
}

fn statement<'t>(statements: Rule<'t, Vec<Statement>>, expression: Rule<'t, Expression>) -> Rule<'t, Statement> {
    let formula = listed_formula(expression.clone());
    choice([
        derivation(formula.clone()),
        spanned(simple(&expression)).then_ignore(ahead(starts_another).or(terminator())).boxed(),
        spanned(preamble(expression)).then_ignore(ahead(opens_statement).or(terminator())).boxed(),
        combinations(formula),
        quantified(statements.clone()),
        spanned(statements.map(StatementKind::Block).boxed()),
        missing(Expected::STATEMENT).boxed(),
    ])
    .boxed()
}

fn spanned<'t>(kind: Rule<'t, StatementKind>) -> Rule<'t, Statement> {
    kind.map_with(|kind, extra| Statement { kind, span: span_of(extra.slice()) }).boxed()
}

/// A statement may follow another on its line, as coomsuite allows.
pub(super) fn starts_another(rest: &[Token]) -> bool {
    rest.first().is_some_and(is_statement_word)
}

fn opens_statement(rest: &[Token]) -> bool {
    starts_another(rest) || rest.first().is_some_and(|token| token.kind == TokenKind::OpenBrace)
}

/// What binds to the next statement or block.
fn preamble<'t>(expression: Rule<'t, Expression>) -> Rule<'t, StatementKind> {
    let condition = keyword(Keyword::Condition).ignore_then(expression).map(StatementKind::Condition);
    let explanation = keyword(Keyword::Explanation).ignore_then(name()).map(StatementKind::Explanation);
    condition.or(explanation).or(word(Word::Else).to(StatementKind::Else)).boxed()
}

fn simple<'t>(expression: &Rule<'t, Expression>) -> Rule<'t, StatementKind> {
    choice([
        script(),
        keyword(Keyword::Require).ignore_then(expression.clone()).map(StatementKind::Require).boxed(),
        imply(expression.clone()),
        default(expression.clone()),
        define(expression.clone()).map(StatementKind::Define).boxed(),
        prefer(expression.clone()),
        optimize(expression.clone()),
        item(expression.clone()),
        present(),
        message(),
        resource_use(expression.clone()),
        keyword(Keyword::Horizon).ignore_then(expression.clone()).map(StatementKind::Horizon).boxed(),
    ])
    .boxed()
}

fn script<'t>() -> Rule<'t, StatementKind> {
    let script = scan(Expected::NOTHING, |rest| match rest {
        [require, language, text, ..] => {
            let kinds = [TokenKind::Keyword(Keyword::Require), TokenKind::Keyword(Keyword::Pvscl), TokenKind::Quoted];
            ([require.kind, language.kind, text.kind] == kinds).then_some((3, StatementKind::Script(text.span)))
        }
        _ => None,
    });
    script.boxed()
}

pub(super) fn define<'t>(expression: Rule<'t, Expression>) -> Rule<'t, Define> {
    keyword(Keyword::Define)
        .ignore_then(name())
        .then_ignore(token(TokenKind::Equal))
        .then(expression)
        .map(|(name, body)| Define { name, body })
        .boxed()
}

fn assignment<'t>(expression: Rule<'t, Expression>) -> Rule<'t, (Expression, Expression)> {
    path().then_ignore(token(TokenKind::Equal)).then(expression).boxed()
}

fn imply<'t>(expression: Rule<'t, Expression>) -> Rule<'t, StatementKind> {
    keyword(Keyword::Imply)
        .ignore_then(assignment(expression))
        .map(|(target, value)| StatementKind::Imply { target, value })
        .boxed()
}

fn default<'t>(expression: Rule<'t, Expression>) -> Rule<'t, StatementKind> {
    keyword(Keyword::Default)
        .ignore_then(priority())
        .then(assignment(expression))
        .map(|(priority, (target, value))| StatementKind::Default { priority, target, value })
        .boxed()
}

fn prefer<'t>(expression: Rule<'t, Expression>) -> Rule<'t, StatementKind> {
    keyword(Keyword::Prefer)
        .ignore_then(priority())
        .then(expression)
        .map(|(penalty, condition)| StatementKind::Prefer { penalty, condition })
        .boxed()
}

fn optimize<'t>(expression: Rule<'t, Expression>) -> Rule<'t, StatementKind> {
    choice([keyword(Keyword::Minimize).to(false), keyword(Keyword::Maximize).to(true)])
        .then(priority())
        .then(expression)
        .map(|((maximizes, priority), value)| StatementKind::Optimize { maximizes, priority, value })
        .boxed()
}

fn item<'t>(expression: Rule<'t, Expression>) -> Rule<'t, StatementKind> {
    let after = |mark| word(mark).ignore_then(expression.clone()).or_not();
    (word(Word::Item).ignore_then(expression.clone()).then(after(Word::Times)).then(after(Word::At)))
        .map(|((number, quantity), price)| StatementKind::Item(Box::new(Item { number, quantity, price })))
        .boxed()
}

fn present<'t>() -> Rule<'t, StatementKind> {
    let directive = choice([
        keyword(Keyword::Hide).to(Directive::Hide),
        keyword(Keyword::Readonly).to(Directive::ReadOnly),
        keyword(Keyword::Readwrite).to(Directive::ReadWrite),
    ]);
    let option = same_line().ignore_then(name()).then_ignore(marker(TokenKind::Comma).or_not());
    directive
        .then(priority())
        .then(path())
        .then(option.repeated().collect())
        .map(|(((directive, priority), path), options)| StatementKind::Present { directive, priority, path, options })
        .boxed()
}

fn message<'t>() -> Rule<'t, StatementKind> {
    keyword(Keyword::Message)
        .ignore_then(marker(TokenKind::Slash).ignore_then(name()).or_not())
        .then(name())
        .map(|(level, text)| StatementKind::Message { level, text })
        .boxed()
}

fn resource_use<'t>(expression: Rule<'t, Expression>) -> Rule<'t, StatementKind> {
    choice([keyword(Keyword::Consume).to(false), keyword(Keyword::Produce).to(true)])
        .then(expression)
        .then_ignore(token(TokenKind::Keyword(Keyword::Of)))
        .then(path())
        .then(same_line().ignore_then(name()).or_not())
        .map(|(((produces, amount), resource), extent)| {
            StatementKind::Use(Box::new(Use { produces, amount, resource, extent }))
        })
        .boxed()
}

/// `exists` or `forall`.
fn quantified<'t>(statements: Rule<'t, Vec<Statement>>) -> Rule<'t, Statement> {
    let binding = name()
        .then_ignore(token(TokenKind::Keyword(Keyword::In)))
        .then(path())
        .then_ignore(marker(TokenKind::Comma).or_not());
    choice([keyword(Keyword::Exists).to(false), keyword(Keyword::Soft(Word::Forall)).to(true)])
        .then(binding.repeated().at_least(1).collect())
        .map_with(|bindings, extra| (bindings, span_of(extra.slice())))
        .boxed()
        .then(statements)
        .map(|(((is_for_all, bindings), span), block)| {
            let kind = if is_for_all {
                StatementKind::Forall { bindings, block }
            } else {
                StatementKind::Exists { bindings, block }
            };
            Statement { kind, span }
        })
        .boxed()
}
