//! The grammar of statements.

use chumsky::prelude::*;
use coomkit_syntax::Span;

use super::ast::{Expression, Repeat, Statement};
use super::expressions::{arguments, qualified};
use super::grammar::{Rule, after, bracketed, ended, many, mention, or_none, separated, word};
use crate::value::Value;

pub(super) fn statement<'t>(places: &'t [Span], expression: Rule<'t, Expression>) -> Rule<'t, Statement> {
    recursive(|statement| {
        let statement = statement.boxed();
        let body = many(statement.clone());
        let variable = mention(places).map(|variable| Expression::Name(variable.name)).boxed();
        let target = qualified(places, variable, expression.clone());
        let assign =
            target.clone().then(after(":=", expression.clone())).map(|(to, value)| Statement::Assign(to, value));
        let call = mention(places)
            .then(or_none(arguments(expression.clone())))
            .map(|(procedure, arguments)| Statement::Call(procedure.name, arguments));
        let alias = after("ALIAS", mention(places))
            .then(after("FOR", ended(target, ";")))
            .then(ended(body.clone(), "END_ALIAS"))
            .map(|((alias, target), body)| Statement::Alias(alias.name, target, body));
        let branch = after("IF", expression.clone())
            .then(after("THEN", body.clone()))
            .then(ended(or_none(after("ELSE", body.clone())), "END_IF"))
            .map(|((condition, then), otherwise)| Statement::If(condition, then, otherwise));
        let unended = choice([
            assign.boxed(),
            call.boxed(),
            branch.boxed(),
            after("RETURN", bracketed(expression.clone()).or_not().boxed()).map(Statement::Return).boxed(),
            repeat(places, expression.clone(), body.clone()),
            case(expression, statement),
            alias.boxed(),
            after("BEGIN", ended(body, "END")).map(Statement::Block).boxed(),
            word("ESCAPE").to(Statement::Escape).boxed(),
            word("SKIP").to(Statement::Skip).boxed(),
            empty().to(Statement::Block(Vec::new())).boxed(),
        ]);
        ended(unended.boxed(), ";")
    })
    .boxed()
}

fn repeat<'t>(
    places: &'t [Span],
    expression: Rule<'t, Expression>,
    body: Rule<'t, Vec<Statement>>,
) -> Rule<'t, Statement> {
    let part = |start| after(start, expression.clone());
    let counter = mention(places).then(part(":=")).then(part("TO")).then(part("BY").or_not()).map(
        |(((variable, first), last), by)| {
            (variable.name, [first, last, by.unwrap_or(Expression::Literal(Value::Integer(1)))])
        },
    );
    after("REPEAT", counter.or_not().boxed())
        .then(part("WHILE").or_not().then(part("UNTIL").or_not()))
        .then(after(";", ended(body, "END_REPEAT")))
        .map(|((counter, (before, until)), body)| Statement::Repeat(Repeat { counter, before, until, body }.into()))
        .boxed()
}

fn case<'t>(expression: Rule<'t, Expression>, statement: Rule<'t, Statement>) -> Rule<'t, Statement> {
    let action = after(":", statement);
    after("CASE", ended(expression.clone(), "OF"))
        .then(many(separated(expression, ",").then(action.clone()).boxed()))
        .then(after("OTHERWISE", action).map(Box::new).or_not())
        .then_ignore(word("END_CASE"))
        .map(|((selector, actions), otherwise)| Statement::Case(selector, actions, otherwise))
        .boxed()
}
