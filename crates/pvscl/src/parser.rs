//! The grammar: one function a rule, over tokens. Each alternative is told by its first tokens, so none is read twice.

use std::rc::Rc;

use chumsky::error::Cheap;
use chumsky::prelude::*;
use coomkit_syntax::{Problem, Span, excerpt};

use crate::ast::{Call, Definition, Expression, Form, Iteration, Operator, Precedence, Program};
use crate::library::built_in;
use crate::token::{Token, tokens};
use crate::value::Value;

type Rule<'t, T> = Boxed<'t, 't, &'t [Token], T, extra::Err<Cheap>>;

/// Where each token stands.
#[derive(Clone, Copy)]
struct Places<'t>(&'t [Span]);

impl Places<'_> {
    fn of(self, tokens: SimpleSpan) -> Span {
        Span::over(self.0, tokens.into_range())
    }
}

pub(crate) fn parse(text: &str) -> Result<Program, Problem> {
    let (tokens, places) = tokens(text)?;
    let parsed = program(Places(&places)).parse(&tokens).into_result();
    let program = parsed.map_err(|errors| unexpected(text, &tokens, &places, errors[0].span().start))?;
    let mut defined = rustc_hash::FxHashSet::default();
    for Definition { name, parameters, at, .. } in &program.definitions {
        if built_in(name).is_some() {
            return Err(
                Problem::new(*at, format!("{} is built in", excerpt(name))).hint("give the function another name")
            );
        } else if !defined.insert((name, parameters.len())) {
            let message = format!("{} is defined twice with {} parameter(s)", excerpt(name), parameters.len());
            return Err(Problem::new(*at, message).hint("rename or remove one"));
        }
    }
    Ok(program)
}

fn unexpected(text: &str, tokens: &[Token], places: &[Span], index: usize) -> Problem {
    let count = |word| tokens.iter().filter(|&token| *token == Token::Word(word)).count();
    let hint = match tokens.get(index) {
        Some(Token::Word("DEF")) => "definitions come first, and each ends in `;`",
        Some(Token::Operator(Operator::Equal)) => "a single `=` compares",
        Some(Token::Operator(Operator::Greater)) if text.contains("=>") => "write REQUIRES for an implication",
        Some(Token::Name(name)) if crate::token::keyword(&name.to_uppercase()).is_some() => {
            "a keyword is all in upper or all in lower case"
        }
        _ if count("(") != count(")") || count("{") != count("}") => "check that each bracket is closed",
        _ if ["THEN", "ELSE", "ENDIF"].iter().any(|word| count(word) != count("IF")) => {
            "write `IF c THEN x ELSE y ENDIF`"
        }
        _ if count("LET") != count("IN") => "write `LET a = x, b = y IN body`",
        _ if count("DEF") > count(";") => "write `DEF f(p) = body;`",
        _ => "an operator stands between two operands",
    };
    match places.get(index) {
        Some(&at) => Problem::new(at, format!("did not expect {} here", excerpt(at.text(text)))),
        None => Problem::new(Span::of(text.trim_end().len()..text.trim_end().len()), "the expression ends too soon"),
    }
    .hint(hint)
}

fn word<'t>(word: &'static str) -> Rule<'t, ()> {
    just(Token::Word(word)).ignored().boxed()
}

fn name<'t>() -> Rule<'t, Rc<str>> {
    select! { Token::Name(name) => name }.boxed()
}

fn listed<'t, T: 't>(item: Rule<'t, T>) -> Rule<'t, Vec<T>> {
    item.separated_by(word(",")).collect().boxed()
}

fn binding<'t>(expression: Rule<'t, Expression>) -> Rule<'t, (Rc<str>, Expression)> {
    name().then_ignore(just(Token::Operator(Operator::Equal))).then(expression).boxed()
}

fn located<'t>(form: Rule<'t, Form>, places: Places<'t>) -> Rule<'t, Expression> {
    form.map_with(move |form, extra| Expression { form, at: places.of(extra.span()) }).boxed()
}

fn program(places: Places<'_>) -> Rule<'_, Program> {
    let expression = expression(places);
    let head = name().map_with(move |name, extra| (name, places.of(extra.span())));
    let definition = (word("DEF").ignore_then(head).then(listed(name()).delimited_by(word("("), word(")"))))
        .then(expression.clone().delimited_by(just(Token::Operator(Operator::Equal)), word(";")))
        .map(|(((name, at), parameters), body)| Definition { name, parameters, body, at });
    let nothing = located(end().map(|()| Form::Constant(Value::Boolean(true))).boxed(), places);
    let library = definition.repeated().at_least(1).collect().then(nothing.or(expression.clone()));
    (library.or(expression.map(|body| (Vec::new(), body))))
        .map(|(definitions, body)| Program { definitions, body })
        .boxed()
}

fn expression(places: Places<'_>) -> Rule<'_, Expression> {
    use Precedence::*;
    let rule = recursive(|inner| {
        let inner = inner.boxed();
        let signed = prefixed(Token::Operator(Operator::Minus), Form::Negated, calls(inner, places), places);
        let comparison =
            [Product, Sum, Comparison].into_iter().fold(signed, |operand, level| chain(operand, level, places));
        let negation = prefixed(Token::Word("NOT"), Form::Not, comparison, places);
        [And, Xor, Or, Relation].into_iter().fold(negation, |operand, level| chain(operand, level, places))
    });
    rule.boxed()
}

fn chain<'t>(operand: Rule<'t, Expression>, level: Precedence, places: Places<'t>) -> Rule<'t, Expression> {
    let operator = select! { Token::Operator(operator) if operator.precedence() == level => operator };
    (operand.clone().then(operator.then(operand).repeated().collect::<Vec<_>>()))
        .map_with(move |(first, rest), extra| match rest.len() {
            0 => first,
            _ => Expression { form: Form::Chain(Box::new(first), rest), at: places.of(extra.span()) },
        })
        .boxed()
}

fn prefixed<'t>(
    prefix: Token,
    form: fn(usize, Box<Expression>) -> Form,
    operand: Rule<'t, Expression>,
    places: Places<'t>,
) -> Rule<'t, Expression> {
    (just(prefix).repeated().count().then(operand))
        .map_with(move |(count, operand), extra| match count {
            0 => operand,
            _ => Expression { form: form(count, Box::new(operand)), at: places.of(extra.span()) },
        })
        .boxed()
}

fn calls<'t>(inner: Rule<'t, Expression>, places: Places<'t>) -> Rule<'t, Expression> {
    let call = call(inner.clone(), places);
    (atom(inner, call.clone(), places)
        .then(word("->").ignore_then(call).map(|(call, _)| call).repeated().collect::<Vec<_>>()))
    .map_with(move |(first, calls), extra| match calls.len() {
        0 => first,
        _ => Expression { form: Form::Calls(Box::new(first), calls), at: places.of(extra.span()) },
    })
    .boxed()
}

/// With whether it has brackets.
fn call<'t>(inner: Rule<'t, Expression>, places: Places<'t>) -> Rule<'t, (Call, bool)> {
    let iteration = (name()
        .then(word(";").ignore_then(binding(inner.clone())).or_not())
        .then_ignore(word("|"))
        .then(inner.clone()))
    .map(|((item, accumulator), body)| (Vec::new(), Some(Box::new(Iteration { item, accumulator, body }))));
    let inside = iteration.or(listed(inner).map(|arguments| (arguments, None))).boxed();
    let brackets = inside.delimited_by(word("("), word(")")).map(Some).or(word("(").not().map(|()| None));
    (name().then(brackets))
        .map_with(move |(name, inside), extra| {
            let (has_brackets, (arguments, iteration)) = (inside.is_some(), inside.unwrap_or_default());
            (Call { name, arguments, iteration, at: places.of(extra.span()) }, has_brackets)
        })
        .boxed()
}

fn atom<'t>(inner: Rule<'t, Expression>, call: Rule<'t, (Call, bool)>, places: Places<'t>) -> Rule<'t, Expression> {
    let single = select! {
        Token::Integer(integer) => Form::Constant(Value::Integer(integer)),
        Token::Float(float) => Form::Constant(Value::Float(float)),
        Token::Text(text) => Form::Constant(Value::Text(text)),
        Token::Word(truth @ ("TRUE" | "FALSE")) => Form::Constant(Value::Boolean(truth == "TRUE")),
        Token::Word("SELF") => Form::This,
        Token::Word("CONTEXT") => Form::Context,
        Token::Id(id) => Form::Id(id),
    };
    let after = |keyword| word(keyword).ignore_then(inner.clone()).boxed();
    let conditional = after("IF").then(after("THEN")).then(after("ELSE")).then_ignore(word("ENDIF"));
    let bindings = binding(inner.clone()).separated_by(word(",")).at_least(1).collect();
    let forms = choice([
        single.boxed(),
        call.map(|(call, has_brackets)| if has_brackets { Form::Call(call) } else { Form::Name(call.name) }).boxed(),
        listed(inner.clone()).delimited_by(word("{"), word("}")).map(Form::List).boxed(),
        conditional.map(|((condition, then), otherwise)| Form::If(Box::new([condition, then, otherwise]))).boxed(),
        word("LET")
            .ignore_then(bindings)
            .then(after("IN"))
            .map(|(bindings, body)| Form::Let(bindings, Box::new(body)))
            .boxed(),
    ]);
    located(forms.boxed(), places).or(after("(").then_ignore(word(")"))).boxed()
}
