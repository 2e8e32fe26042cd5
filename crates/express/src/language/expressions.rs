//! The grammar of expressions and types. Each alternative is told by its first tokens, so none is read twice.

use chumsky::prelude::*;
use coomkit_syntax::Span;

use super::ast::{AggregateType, Expression, Operator, Qualifier, Type};
use super::grammar::{Rule, after, bracketed, ended, flag, many, mention, one_word, or_none, separated, word};
use super::token::Token;
use crate::value::{Kind, Logical, Value};

type Operators = &'static [(&'static str, Operator)];

const UNARY: Operators = &[("+", Operator::Plus), ("-", Operator::Minus), ("NOT", Operator::Not)];
const MULTIPLYING: Operators = &[
    ("*", Operator::Times),
    ("/", Operator::Over),
    ("DIV", Operator::Div),
    ("MOD", Operator::Mod),
    ("AND", Operator::And),
    ("||", Operator::Join),
];
const ADDING: Operators =
    &[("+", Operator::Plus), ("-", Operator::Minus), ("OR", Operator::Or), ("XOR", Operator::Xor)];
const ASCENDING: Operators = &[("<", Operator::Less), ("<=", Operator::AtMost)];
const COMPARING: Operators = &[
    ("=", Operator::Equal),
    ("<>", Operator::NotEqual),
    ("<", Operator::Less),
    ("<=", Operator::AtMost),
    (">", Operator::Greater),
    (">=", Operator::AtLeast),
    (":=:", Operator::Same),
    (":<>:", Operator::NotSame),
    ("IN", Operator::In),
    ("LIKE", Operator::Like),
];

pub(super) fn expression<'t>(places: &'t [Span]) -> Rule<'t, Expression> {
    recursive(|expression| {
        let expression = expression.boxed();
        let simple = recursive(|simple| {
            let factor = chain(operand(places, expression.clone(), simple.boxed()), &[("**", Operator::Power)], 1);
            chain(chain(factor, MULTIPLYING, usize::MAX), ADDING, usize::MAX)
        });
        chain(simple.boxed(), COMPARING, 1)
    })
    .boxed()
}

fn chain<'t>(operand: Rule<'t, Expression>, operators: Operators, most: usize) -> Rule<'t, Expression> {
    let rest = one_word(operators).then(operand.clone()).repeated().at_most(most).collect::<Vec<_>>();
    let chained = |(first, rest): (Expression, Vec<(Operator, Expression)>)| {
        let all = |wanted| rest.iter().all(|(operator, _)| *operator == wanted);
        if rest.is_empty() {
            first
        } else if all(Operator::And) || all(Operator::Or) {
            let decisive = all(Operator::Or).into();
            let operands = std::iter::once(first).chain(rest.into_iter().map(|(_, next)| next));
            let (costly, mut cheap): (Vec<_>, Vec<_>) = operands.partition(Expression::calls_function);
            cheap.extend(costly);
            Expression::Junction(decisive, cheap)
        } else if rest.iter().any(|(operator, _)| *operator == Operator::Join) {
            Expression::Chain(first.into(), rest)
        } else {
            Expression::Chain(
                first.marked().into(),
                rest.into_iter().map(|(operator, next)| (operator, next.marked())).collect(),
            )
        }
    };
    operand.then(rest).map(chained).boxed()
}

fn operand<'t>(
    places: &'t [Span],
    expression: Rule<'t, Expression>,
    simple: Rule<'t, Expression>,
) -> Rule<'t, Expression> {
    let named = mention(places).then(arguments(expression.clone()).or_not()).map(|(name, arguments)| match arguments {
        Some(arguments) => Expression::Call(name, arguments).marked(),
        None => Expression::Name(name.name),
    });
    let member = expression.clone().then(after(":", expression.clone()).or_not()).boxed();
    let initialiser = after("[", ended(or_none(separated(member, ",")), "]")).map(Expression::Initialiser);
    let below = simple.clone().then(one_word(ASCENDING)).boxed();
    let interval = after("{", below.clone())
        .then(below)
        .then(ended(simple.clone(), "}"))
        .map(|(((low, first), (item, second)), high)| Expression::Interval([low, item, high].into(), [first, second]));
    let query = after("QUERY", after("(", mention(places)))
        .then(after("<*", simple))
        .then(after("|", ended(expression.clone(), ")")))
        .map(|((variable, source), condition)| Expression::Query(variable.name, [source, condition].into()).marked());
    let primary = choice([
        named.boxed(),
        literal(),
        bracketed(expression.clone()),
        initialiser.boxed(),
        query.boxed(),
        interval.boxed(),
    ]);
    let signed = one_word(UNARY).or_not().then(qualified(places, primary.boxed(), expression));
    signed
        .map(|(operator, operand)| match operator {
            Some(operator) => Expression::Unary(operator, operand.into()),
            None => operand,
        })
        .boxed()
}

fn literal<'t>() -> Rule<'t, Expression> {
    use Expression::Literal;
    select! {
        Token::Integer(integer) => Literal(Value::Integer(integer)),
        Token::Real(real) => Literal(Value::Real(real)),
        Token::Text(text) => Literal(Value::Text(text)),
        Token::Binary(bits) => Literal(Value::Binary(bits)),
        Token::Word("?") => Literal(Value::Absent),
        Token::Word("TRUE") => Literal(Value::Logical(Logical::True)),
        Token::Word("FALSE") => Literal(Value::Logical(Logical::False)),
        Token::Word("UNKNOWN") => Literal(Value::Logical(Logical::Unknown)),
        Token::Word("PI") => Literal(Value::Real(std::f64::consts::PI)),
        Token::Word("CONST_E") => Literal(Value::Real(std::f64::consts::E)),
        Token::Word("SELF") => Expression::This,
    }
    .boxed()
}

pub(super) fn arguments<'t>(expression: Rule<'t, Expression>) -> Rule<'t, Vec<Expression>> {
    bracketed(or_none(separated(expression, ",")))
}

pub(super) fn qualified<'t>(
    places: &'t [Span],
    base: Rule<'t, Expression>,
    index: Rule<'t, Expression>,
) -> Rule<'t, Expression> {
    let range = after("[", index.clone()).then(after(":", index).or_not()).then_ignore(word("]"));
    let qualifier = choice([
        after(".", mention(places)).map(|attribute| Qualifier::Attribute(attribute.name)).boxed(),
        after("\\", mention(places)).map(|entity| Qualifier::Group(entity.name)).boxed(),
        range.map(|(first, last)| Qualifier::Index(first, last)).boxed(),
    ]);
    base.then(many(qualifier.boxed()))
        .map(
            |(base, qualifiers)| {
                if qualifiers.is_empty() { base } else { Expression::Qualified(base.into(), qualifiers) }
            },
        )
        .boxed()
}

/// Type labels tie the types of parameters together, and a precision is a demand on whoever stores a real. Neither
/// says anything about data.
pub(super) fn type_of_value<'t>(places: &'t [Span], expression: Rule<'t, Expression>) -> Rule<'t, Type> {
    const KINDS: &[(&str, Kind)] = &[
        ("ARRAY", Kind::Array),
        ("BAG", Kind::Bag),
        ("LIST", Kind::List),
        ("SET", Kind::Set),
        ("AGGREGATE", Kind::Any),
    ];
    const PLAIN: &[(&str, Type)] =
        &[("NUMBER", Type::Number), ("INTEGER", Type::Integer), ("BOOLEAN", Type::Boolean), ("LOGICAL", Type::Logical)];
    const GENERIC: &[(&str, Type)] = &[("GENERIC", Type::Generic), ("GENERIC_ENTITY", Type::GenericEntity)];
    recursive(|member| {
        let label = after(":", mention(places)).or_not().boxed();
        let width = bracketed(expression.clone()).then(flag("FIXED")).map(Box::new).or_not().boxed();
        let bounds =
            after("[", expression.clone()).then(after(":", ended(expression.clone(), "]"))).map(<[_; 2]>::from);
        let aggregate = one_word(KINDS)
            .then_ignore(label.clone())
            .then(bounds.or_not())
            .then(after("OF", flag("OPTIONAL")).then(flag("UNIQUE")))
            .then(member)
            .map(|(((kind, bounds), (optional, unique)), member)| {
                Type::Aggregate(AggregateType { kind, bounds, optional, unique, member }.into())
            });
        choice([
            mention(places).map(Type::Named).boxed(),
            aggregate.boxed(),
            one_word(PLAIN),
            word("REAL").then(bracketed(expression).or_not()).to(Type::Real).boxed(),
            after("STRING", width.clone()).map(Type::String).boxed(),
            after("BINARY", width).map(Type::Binary).boxed(),
            one_word(GENERIC).then_ignore(label).boxed(),
        ])
    })
    .boxed()
}
