//! The grammar of constraints. It reads conditions and formulas alike; `constraint` tells them apart.

use chumsky::pratt::{infix, left, prefix};
use chumsky::prelude::*;
use coomkit_model::{Sources, Span};
use coomkit_syntax::{excerpt, limits};

use super::lexer::{Kind, Token};
use crate::problem::{Result, problem, too_deep};

pub(super) struct Expression {
    pub(super) form: Form,
    pub(super) span: Span,
}

pub(super) enum Form {
    Number(Span),
    Text(Token),
    /// Names with dots between them.
    Reference(Vec<Token>),
    Call(Span, Vec<Expression>),
    /// `!` or `-`.
    Prefixed(Kind, Box<Expression>),
    /// Operators of one level, from the left. The first operand has that of the second.
    Chain(Vec<(Kind, Expression)>),
}

type Extra = extra::Err<Cheap>;
pub(super) type Grammar<'t> = Boxed<'t, 't, &'t [Token], Expression, Extra>;

const NOT: u16 = 5;
const NEGATION: u16 = 9;

fn level(operator: Kind) -> u16 {
    match operator {
        Kind::Equivalent => 1,
        Kind::Implies => 2,
        Kind::Or => 3,
        Kind::And => 4,
        Kind::Compare(_) => 6,
        Kind::Plus | Kind::Minus => 7,
        Kind::Star | Kind::Slash => 8,
        _ => 0,
    }
}

fn token<'t>(kind: Kind) -> impl Parser<'t, &'t [Token], Token, Extra> + Copy {
    any().filter(move |token: &Token| token.kind == kind)
}

pub(super) fn grammar<'t>() -> Grammar<'t> {
    recursive(|inner| {
        let (open, close) = (token(Kind::Open('(')), token(Kind::Close('(')));
        let literal =
            any().filter(|token: &Token| matches!(token.kind, Kind::Number | Kind::Text)).map(|token: Token| {
                Expression {
                    form: if token.kind == Kind::Text { Form::Text(token) } else { Form::Number(token.span) },
                    span: token.span,
                }
            });
        let arguments = inner.clone().separated_by(token(Kind::Comma)).collect();
        let call = group((token(Kind::Word), open, arguments, close)).map(|(name, _, arguments, close)| Expression {
            form: Form::Call(name.span, arguments),
            span: name.span.to(close.span),
        });
        let name = any().filter(|token: &Token| matches!(token.kind, Kind::Word | Kind::Quoted));
        let reference = name.separated_by(token(Kind::Dot)).at_least(1).collect().map(|names: Vec<Token>| Expression {
            span: names[0].span.to(names[names.len() - 1].span),
            form: Form::Reference(names),
        });
        let bracket = group((open, inner, close))
            .map(|(open, inside, close): (_, Expression, _)| Expression { span: open.span.to(close.span), ..inside });
        let binary = |power| {
            let operator = any().filter(move |token: &Token| level(token.kind) == power);
            infix(left(power), operator, |first, operator: Token, next, _: &mut _| chain(first, operator.kind, next))
        };
        let unary = |(power, kind)| {
            prefix(power, token(kind), |sign: Token, operand: Expression, _: &mut _| Expression {
                span: sign.span.to(operand.span),
                form: Form::Prefixed(sign.kind, operand.into()),
            })
        };
        let unaries = [(NOT, Kind::Not), (NEGATION, Kind::Minus)].map(unary).to_vec();
        choice((literal, call, reference, bracket)).boxed().pratt((unaries, [1, 2, 3, 4, 6, 7, 8].map(binary).to_vec()))
    })
    .boxed()
}

fn chain(mut first: Expression, operator: Kind, next: Expression) -> Expression {
    let span = first.span.to(next.span);
    match &mut first.form {
        Form::Chain(operands) if level(operands[0].0) == level(operator) => {
            operands.push((operator, next));
            Expression { span, ..first }
        }
        _ => Expression { form: Form::Chain(vec![(operator, first), (operator, next)]), span },
    }
}

/// `after` is the place to blame where the tokens end too early.
pub(super) fn parse<'t>(
    grammar: &Grammar<'t>,
    tokens: &'t [Token],
    after: Span,
    sources: &Sources,
) -> Result<Expression> {
    admit(tokens)?;
    grammar.parse(tokens).into_result().map_err(|errors| {
        let hint = "a constraint looks like `A & !B => (C | D)` or `sum(price) <= 100`";
        match errors.first().and_then(|error| tokens.get(error.span().start)) {
            Some(token) => {
                problem(token.span, format!("{} is not expected here", excerpt(sources.text(token.span))), hint)
            }
            None => problem(tokens.last().map_or(after, |last| last.span), "the constraint ends too early", hint),
        }
    })
}

/// Bounds the recursion of the parser, and the depth of the condition. Beside brackets, that grows with each arrow, and
/// with each sign in front of an operand until the operand has ended.
fn admit(tokens: &[Token]) -> Result<()> {
    let (mut outer, mut base, mut signs, mut follows_operand) = (Vec::new(), 0, 0, false);
    for token in tokens {
        match token.kind {
            Kind::Open(_) => {
                outer.push((base, signs));
                (base, signs) = (base + signs + 1, 0);
            }
            Kind::Close(_) => (base, signs) = outer.pop().unwrap_or_default(),
            Kind::Implies | Kind::Equivalent => (base, signs) = (base + 1, 0),
            Kind::And | Kind::Or => signs = 0,
            Kind::Not => signs += 1,
            Kind::Minus if !follows_operand => signs += 1,
            _ => {}
        }
        follows_operand = matches!(token.kind, Kind::Word | Kind::Quoted | Kind::Text | Kind::Number | Kind::Close(_));
        if base + signs > limits::NESTING {
            return Err(too_deep(token.span, "this constraint"));
        }
    }
    Ok(())
}
