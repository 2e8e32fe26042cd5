//! Formulas and conditions. One grammar reads both, so a bracket never has to be read twice.

use chumsky::pratt::{infix, left, postfix, prefix, right};
use chumsky::prelude::*;

use super::Rule;
use super::clause::clause;
use super::failure::Expected;
use super::recovery::once;
use super::table::entry;
use super::terminal::{
    Terminal, ahead, data_file, keyword, list, marker, missing, name, same_line, scan, span_of, token, word,
};
use crate::ast::{Call, Comprehension, Entry, Expression, ExpressionKind, Index, Operator, Position, Selection, Step};
use crate::{Gap, Keyword, Span, Token, TokenKind, Word};

const OR: u16 = 1;
const AND: u16 = 2;
const NOT: u16 = 3;
const COMPARISON: u16 = 4;
const SUM: u16 = 5;
const PRODUCT: u16 = 6;
const SIGN: u16 = 7;
const POWER: u16 = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Setting {
    Alone,
    /// Among others, with only spaces between them.
    Listed,
}

pub(super) fn expression<'t>() -> Rule<'t, Expression> {
    recursive(|inner| clause().or(operations(inner.boxed(), Setting::Alone))).boxed()
}

/// A formula in a table. It ends at a comparison, and `a -1` and `a (b, c)` are two each.
pub(super) fn listed_formula<'t>(expression: Rule<'t, Expression>) -> Rule<'t, Expression> {
    operations(expression, Setting::Listed)
}

fn operations<'t>(inner: Rule<'t, Expression>, setting: Setting) -> Rule<'t, Expression> {
    let chained = |level| infix(left(level), binary(level, setting), |a, operator, b, _: &mut _| chain(a, operator, b));
    let prefixed = |level| prefix(level, unary(level), |(operator, at), a, _: &mut _| apply(operator, at, a));
    let raised = infix(right(POWER), binary(POWER, setting), |a, _, b, _: &mut _| power(a, b));
    let set = match setting {
        Setting::Alone => set(listed_formula(inner.clone())),
        Setting::Listed => missing(Expected::NOTHING).boxed(),
    };
    let member = postfix(COMPARISON, set, |value: Expression, (entries, end), _: &mut _| Expression {
        span: value.span.to(end),
        kind: ExpressionKind::Member(Box::new(value), entries),
    });
    let (prefixes, chains) = ([NOT, SIGN].map(prefixed), [OR, AND, COMPARISON, SUM, PRODUCT].map(chained));
    atom(inner, setting).pratt((prefixes.to_vec(), chains.to_vec(), raised, member)).boxed()
}

/// `in` and what follows it: values and ranges in brackets, or one alone.
fn set<'t>(formula: Rule<'t, Expression>) -> Rule<'t, (Box<[Entry]>, Span)> {
    let opens = ahead(|rest| rest.first().is_some_and(|next| next.kind == TokenKind::OpenParen));
    let alone = ahead(|rest| rest.first().is_some_and(|next| next.kind != TokenKind::OpenParen));
    let entries =
        opens.ignore_then(list(entry(formula.clone()))).or(alone.ignore_then(entry(formula)).map(|only| vec![only]));
    (same_line().then(keyword(Keyword::In)).ignore_then(entries))
        .map_with(|entries, extra| (entries.into(), span_of(extra.slice())))
        .boxed()
}

pub(super) fn binary_operator(kind: TokenKind) -> Option<Operator> {
    Some(match kind {
        TokenKind::Or => Operator::Or,
        TokenKind::And => Operator::And,
        TokenKind::Equal => Operator::Equal,
        TokenKind::NotEqual => Operator::NotEqual,
        TokenKind::Less => Operator::Less,
        TokenKind::LessOrEqual => Operator::LessOrEqual,
        TokenKind::Greater => Operator::Greater,
        TokenKind::GreaterOrEqual => Operator::GreaterOrEqual,
        TokenKind::Superset | TokenKind::Keyword(Keyword::Contains) => Operator::Contains,
        TokenKind::Plus => Operator::Plus,
        TokenKind::Minus => Operator::Minus,
        TokenKind::Star => Operator::Multiply,
        TokenKind::Slash => Operator::Divide,
        TokenKind::Caret => Operator::Power,
        _ => return None,
    })
}

fn precedence(operator: Operator) -> u16 {
    match operator {
        Operator::Or => OR,
        Operator::And => AND,
        Operator::Not => NOT,
        Operator::Plus | Operator::Minus => SUM,
        Operator::Multiply | Operator::Divide => PRODUCT,
        Operator::Power => POWER,
        _ => COMPARISON,
    }
}

pub(super) fn is_comparison(operator: Operator) -> bool {
    precedence(operator) == COMPARISON
}

/// Whether a formula in a list goes on with these tokens. A sign that clings to what follows starts the next one.
pub(super) fn continues_listed(rest: &[Token]) -> bool {
    let [first, second, ..] = rest else { return false };
    match binary_operator(first.kind).map(precedence) {
        Some(SUM) => first.gap == Gap::None || second.gap != Gap::None,
        level => level > Some(SUM),
    }
}

fn binary<'t>(level: u16, setting: Setting) -> impl Terminal<'t, Operator> {
    scan(Expected::NOTHING, move |rest| {
        let operator = match rest.first()?.kind {
            TokenKind::Keyword(Keyword::Relation(relation)) if setting == Setting::Alone => {
                Operator::Relation(relation)
            }
            kind => binary_operator(kind)?,
        };
        (precedence(operator) == level && (setting == Setting::Alone || continues_listed(rest)))
            .then_some((1, operator))
    })
}

fn unary<'t>(level: u16) -> impl Terminal<'t, (Operator, Span)> {
    scan(Expected::NOTHING, move |rest| {
        let first = rest.first()?;
        let operator = match (level, first.kind) {
            (NOT, TokenKind::Not) => Operator::Not,
            (SIGN, TokenKind::Minus) => Operator::Minus,
            (SIGN, TokenKind::Plus) => Operator::Plus,
            _ => return None,
        };
        Some((1, (operator, first.span)))
    })
}

fn chain(mut first: Expression, operator: Operator, next: Expression) -> Expression {
    let span = first.span.to(next.span);
    match &mut first.kind {
        ExpressionKind::Chain(operands) if precedence(operands[0].0) == precedence(operator) => {
            operands.push((operator, next));
            Expression { span, ..first }
        }
        _ => Expression { kind: ExpressionKind::Chain(vec![(operator, first), (operator, next)]), span },
    }
}

fn apply(operator: Operator, at: Span, operand: Expression) -> Expression {
    Expression { span: at.to(operand.span), kind: ExpressionKind::Prefix(operator, Box::new(operand)) }
}

fn power(base: Expression, exponent: Expression) -> Expression {
    Expression { span: base.span.to(exponent.span), kind: ExpressionKind::Power(Box::new([base, exponent])) }
}

fn atom<'t>(inner: Rule<'t, Expression>, setting: Setting) -> Rule<'t, Expression> {
    let opens = scan(Expected::NOTHING, move |rest| {
        (rest.first()?.kind == TokenKind::OpenParen || is_call(rest, setting)).then_some((0, ()))
    });
    let bracketed = opens.ignore_then(once(group(inner.clone()).or(call(inner, setting)).boxed()));
    let runs = scan(Expected::NOTHING, move |rest| match rest.first() {
        Some(&Token { kind: TokenKind::Keyword(Keyword::Runs(runs)), span, .. }) if setting == Setting::Alone => {
            Some((1, Some((runs, span))))
        }
        _ => Some((0, None)),
    });
    choice((leaf(setting), bracketed, uncalled(setting).ignore_then(path())))
        .then(runs)
        .map(|(operand, runs)| match runs {
            Some((runs, word)) => Expression {
                span: operand.span.to(word),
                kind: ExpressionKind::Prefix(Operator::Runs(runs), Box::new(operand)),
            },
            None => operand,
        })
        .boxed()
}

/// An operand of one token.
fn leaf<'t>(setting: Setting) -> impl Terminal<'t, Expression> {
    scan(Expected::VALUE, move |rest| {
        let first = rest.first()?;
        let has_steps = || matches!(rest.get(1).map(|next| next.kind), Some(TokenKind::Dot | TokenKind::OpenBracket));
        let kind = match first.kind {
            TokenKind::Number => ExpressionKind::Number,
            TokenKind::Infinity => ExpressionKind::Infinity,
            kind if kind.is_name() && !has_steps() && !is_call(rest, setting) && !is_selection(rest, setting) => {
                ExpressionKind::Name
            }
            _ => return None,
        };
        Some((1, Expression { kind, span: first.span }))
    })
}

fn group<'t>(inner: Rule<'t, Expression>) -> Rule<'t, Expression> {
    marker(TokenKind::OpenParen)
        .then(inner.map(Box::new))
        .then(token(TokenKind::CloseParen))
        .map(|((open, inner), close)| Expression { kind: ExpressionKind::Group(inner), span: open.to(close) })
        .boxed()
}

fn is_call(rest: &[Token], setting: Setting) -> bool {
    let [function, Token { kind: TokenKind::OpenParen, gap, .. }, ..] = rest else { return false };
    let is_built_in = function.kind == TokenKind::Keyword(Keyword::Function);
    match setting {
        _ if is_selector(function) => false,
        Setting::Alone => is_built_in || (function.kind.is_name() && *gap != Gap::Line),
        Setting::Listed => {
            let is_soft = [Word::If, Word::Grid, Word::TextFunction].map(TokenKind::word).contains(&function.kind);
            (is_built_in || is_soft) && *gap == Gap::None
        }
    }
}

fn is_selector(token: &Token) -> bool {
    matches!(token.kind, TokenKind::Keyword(Keyword::Selector | Keyword::Soft(Word::Neighbour)))
}

fn is_selection(rest: &[Token], setting: Setting) -> bool {
    let [selector, Token { kind: TokenKind::OpenParen, gap, .. }, ..] = rest else { return false };
    is_selector(selector) && (*gap == Gap::None || (*gap == Gap::Space && setting == Setting::Alone))
}

fn uncalled<'t>(setting: Setting) -> impl Terminal<'t, ()> {
    scan(Expected::NOTHING, move |rest| (rest.first()?.kind.is_name() && !is_call(rest, setting)).then_some((0, ())))
}

fn call<'t>(inner: Rule<'t, Expression>, setting: Setting) -> Rule<'t, Expression> {
    let function = scan(Expected::NOTHING, move |rest| {
        (is_call(rest, setting) && rest[0].kind != TokenKind::word(Word::Grid)).then(|| (2, rest[0].span))
    });
    let filter = word(Word::If).ignore_then(inner.clone()).or_not();
    let binding = word(Word::For).ignore_then(name()).then_ignore(token(TokenKind::Keyword(Keyword::In))).then(path());
    let call = function
        .then(inner.clone().separated_by(marker(TokenKind::Comma)).collect::<Vec<_>>())
        .boxed()
        .then(binding.boxed().then(filter).or_not())
        .map(|((function, mut arguments), binding)| match binding {
            Some(((name, path), filter)) => {
                // Several values before `for` come out as a call, which the reader refuses.
                let value = arguments.pop().filter(|_| arguments.is_empty()).unwrap_or(Expression {
                    kind: ExpressionKind::Call(Box::new(Call { function, arguments: Vec::new() })),
                    span: function,
                });
                ExpressionKind::Comprehension(Box::new(Comprehension { function, value, name, path, filter }))
            }
            None => ExpressionKind::Call(Box::new(Call { function, arguments })),
        });
    let operand = token(TokenKind::Comma).ignore_then(inner);
    let grid = (word(Word::Grid).then(marker(TokenKind::OpenParen)).ignore_then(data_file()))
        .then(operand.clone().then(operand))
        .map(|(file, (row, column))| ExpressionKind::Grid(Box::new((file, [row, column]))));
    (call.boxed().or(grid.boxed()).then_ignore(token(TokenKind::CloseParen)))
        .map_with(|kind, extra| Expression { kind, span: span_of(extra.slice()) })
        .boxed()
}

pub(super) fn path<'t>() -> Rule<'t, Expression> {
    let plain = ahead(|rest| !is_selection(rest, Setting::Alone)).ignore_then(steps()).map_with(|steps, extra| {
        let is_name = matches!(steps[..], [Step { index: None, .. }]);
        let kind = if is_name { ExpressionKind::Name } else { ExpressionKind::Path(steps.into()) };
        Expression { kind, span: span_of(extra.slice()) }
    });
    plain.or(selection()).boxed()
}

fn selection<'t>() -> Rule<'t, Expression> {
    let labels = name().or(marker(TokenKind::Star)).separated_by(marker(TokenKind::Dot)).at_least(1).collect();
    scan(Expected::NOTHING, |rest| is_selection(rest, Setting::Alone).then(|| (2, rest[0].span)))
        .then(steps().separated_by(marker(TokenKind::Comma)).at_least(1).collect())
        .boxed()
        .then(keyword(Keyword::Via).ignore_then(labels).or_not())
        .then_ignore(token(TokenKind::CloseParen))
        .boxed()
        .then(marker(TokenKind::Dot).ignore_then(steps()).or_not())
        .map_with(|(((selector, arguments), via), steps), extra| {
            let (via, steps) = (via.unwrap_or_default(), steps.unwrap_or_default());
            let kind = ExpressionKind::Selection(Box::new(Selection { selector, arguments, via, steps }));
            Expression { kind, span: span_of(extra.slice()) }
        })
        .boxed()
}

pub(super) fn steps<'t>() -> Rule<'t, Vec<Step>> {
    let step = name().then(index().or_not()).map(|(name, index)| Step { name, index });
    step.separated_by(marker(TokenKind::Dot)).at_least(1).collect().boxed()
}

fn index<'t>() -> Rule<'t, Index> {
    marker(TokenKind::OpenBracket)
        .then(position())
        .then(marker(TokenKind::DotDot).ignore_then(position()).or_not())
        .then(token(TokenKind::CloseBracket))
        .map(|(((open, from), to), close)| Index { from, to, span: open.to(close) })
        .boxed()
}

fn position<'t>() -> Rule<'t, Position> {
    let offset = marker(TokenKind::Minus).ignore_then(token(TokenKind::Number));
    let from_last = keyword(Keyword::Last).ignore_then(offset.or_not()).map(Position::FromLast);
    token(TokenKind::Number).map(Position::FromFirst).or(from_last).boxed()
}
