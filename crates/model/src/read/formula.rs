//! Formulas and their types.
//!
//! A name alone is, in this order: a name that a block binds; a value of the type that the place expects; a feature;
//! `true` or `false`; a text.

use coomkit_syntax::ast::{self, Expression, ExpressionKind, Operator};
use coomkit_syntax::{TokenKind, excerpt, tokens};

use super::reader::Reader;
use super::report::{Outcome, Problem, problem};
use crate::mistake::{Among, Flaw};
use crate::names::boolean;
use crate::{EnumerationId, Formula, Function, Model, Path, Sign, Span, Type, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Part,
    Choice(EnumerationId),
    Boolean,
    Number,
    Text,
    /// A text that is read from this attribute, and so may be compared with a bare name.
    Symbol(EnumerationId, u32),
}

impl Kind {
    pub(super) fn of(kind: &Type) -> Self {
        match *kind {
            Type::Part(_) => Self::Part,
            Type::Choice(enumeration) => Self::Choice(enumeration),
            Type::Boolean => Self::Boolean,
            Type::Number(_) => Self::Number,
            Type::Text => Self::Text,
        }
    }

    pub(super) fn is_text(self) -> bool {
        matches!(self, Self::Text | Self::Symbol(..))
    }

    pub(super) fn describe(self, model: &Model) -> String {
        match self {
            Self::Part => "a part".into(),
            Self::Choice(enumeration) => format!("an option of {}", excerpt(&model[enumeration].name)),
            Self::Boolean => "a Boolean".into(),
            Self::Number => "a number".into(),
            Self::Text | Self::Symbol(..) => "a text".into(),
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Term {
    pub(super) formula: Formula,
    pub(super) kind: Kind,
    pub(super) span: Span,
}

impl Term {
    fn constant(value: Value, kind: Kind, span: Span) -> Self {
        Self { formula: Formula::Constant(value), kind, span }
    }

    pub(super) fn path(path: Path, model: &Model, span: Span) -> Self {
        let kind = match (path.kind(model), path.attribute) {
            (Some(Type::Text), Some((enumeration, attribute))) => Kind::Symbol(enumeration, attribute),
            (kind, _) => kind.map_or(Kind::Part, Kind::of),
        };
        Self { formula: Formula::Path(path), kind, span }
    }

    /// An option becomes its name; anything else stays.
    pub(super) fn by_name(self, model: &Model) -> Self {
        let Kind::Choice(enumeration) = self.kind else { return self };
        let formula = match self.formula {
            Formula::Constant(Value::Option(option)) => {
                Formula::Constant(Value::Text(model[enumeration].options[option as usize].clone()))
            }
            formula => Formula::Name(enumeration, Box::new(formula)),
        };
        Self { formula, kind: Kind::Text, span: self.span }
    }
}

/// How many plural paths stand outside the aggregates of a formula.
pub(super) fn plural_paths(formula: &Formula, model: &Model) -> usize {
    match formula {
        Formula::Constant(_) | Formula::Aggregate(..) => 0,
        Formula::Path(path) => path.is_plural(model).into(),
        _ => formula.operands().map(|operand| plural_paths(operand, model)).sum(),
    }
}

impl Reader<'_, '_> {
    /// What is expected only helps to resolve names; the result may be of any kind.
    pub(super) fn term(&mut self, expression: &Expression, expected: Option<Kind>) -> Outcome<Term> {
        let span = expression.span;
        self.expanded(expression, |reader, core| match &core.kind {
            ExpressionKind::Name => reader.name(core.span, expected, span),
            ExpressionKind::Path(steps) => reader.dotted(steps, span),
            ExpressionKind::Call(call) => reader.call(call, expected, span),
            _ => reader.arithmetic(core).map(|formula| Term { formula, kind: Kind::Number, span }),
        })
    }

    pub(super) fn numeric(&mut self, expression: &Expression) -> Outcome<Formula> {
        let term = self.term(expression, Some(Kind::Number))?;
        if term.kind == Kind::Number { Ok(term.formula) } else { Err(self.mismatch(&term, Kind::Number)) }
    }

    fn arithmetic(&mut self, expression: &Expression) -> Outcome<Formula> {
        match &expression.kind {
            ExpressionKind::Number => Ok(Formula::Constant(Value::Number(self.report.decimal(expression.span)?))),
            ExpressionKind::Prefix(sign @ (Operator::Plus | Operator::Minus), operand) => self.signed(*sign, operand),
            ExpressionKind::Power(operands) => self.applied(Function::Power, &operands[..]),
            ExpressionKind::Chain(terms) if matches!(terms[0].0, Operator::Plus | Operator::Minus) => self.sum(terms),
            ExpressionKind::Chain(factors) if matches!(factors[0].0, Operator::Multiply | Operator::Divide) => {
                self.product(factors)
            }
            ExpressionKind::Infinity => {
                Err(problem(expression.span, "`∞` is not a value", "it can only be the end of a range"))
            }
            _ => Err(problem(
                expression.span,
                "expected a value, found a condition",
                "write `condition …` on the line before, and the value here",
            )),
        }
    }

    fn signed(&mut self, sign: Operator, operand: &Expression) -> Outcome<Formula> {
        Ok(match (sign, self.numeric(operand)?) {
            (Operator::Minus, Formula::Constant(Value::Number(number))) => Formula::Constant(Value::Number(-&number)),
            (Operator::Minus, formula) => Formula::Sum(vec![(Sign::Minus, formula)]),
            (_, formula) => formula,
        })
    }

    fn sum(&mut self, written: &[(Operator, Expression)]) -> Outcome<Formula> {
        let mut terms = Vec::with_capacity(written.len());
        for (operator, term) in written {
            let sign = if *operator == Operator::Minus && !terms.is_empty() { Sign::Minus } else { Sign::Plus };
            terms.push((sign, self.numeric(term)?));
        }
        Ok(Formula::Sum(terms))
    }

    fn product(&mut self, written: &[(Operator, Expression)]) -> Outcome<Formula> {
        let first = Box::new(self.numeric(&written[0].1)?);
        let mut factors = Vec::with_capacity(written.len() - 1);
        for (operator, factor) in &written[1..] {
            let function = if *operator == Operator::Divide { Function::Divide } else { Function::Multiply };
            factors.push((function, self.numeric(factor)?));
        }
        Ok(Formula::Product(first, factors))
    }

    #[inline(never)]
    fn name(&mut self, name: Span, expected: Option<Kind>, span: Span) -> Outcome<Term> {
        let (written, text) = (self.report.sources.text(name), self.report.name(name));
        let is_quoted = written.len() != text.len();
        if self.meaning(name).is_none() {
            let value = match expected {
                Some(Kind::Choice(owner)) => self.names.option(owner, &text).map(Value::Option),
                Some(Kind::Boolean) => boolean(written).map(Value::Boolean),
                Some(Kind::Symbol(owner, at)) if self.is_symbol(owner, at, &text) => Some(Value::Text((*text).into())),
                // A feature that can be named without quotes is not meant by them.
                Some(Kind::Text) if is_quoted && is_word(&text) => Some(Value::Text((*text).into())),
                _ => None,
            };
            if let Some((value, kind)) = value.zip(expected) {
                return Ok(Term::constant(value, kind, span));
            }
        }
        match self.follow(&[ast::Step { name, index: None }]) {
            Ok(path) => Ok(Term::path(path, self.model, span)),
            Err(problem) => self.free_name(name, expected, problem).map(|term| Term { span, ..term }),
        }
    }

    /// A name that is neither a feature nor among the expected values.
    fn free_name(&mut self, span: Span, expected: Option<Kind>, mut unknown: Problem) -> Outcome<Term> {
        let (written, text) = (self.report.sources.text(span), self.report.name(span));
        let is_quoted = written.len() != text.len();
        let as_text = || Ok(Term::constant(Value::Text((*text).into()), Kind::Text, span));
        match (expected, boolean(&text)) {
            (Some(Kind::Choice(owner)), _) => {
                let places = [Among::Options(owner), Among::Features(self.context)];
                let mut flaw = Flaw::unknown(self.model, &text, &places);
                flaw.mistake.hints = unknown.flaw.mistake.hints;
                Err(flaw.at(span))
            }
            (Some(Kind::Symbol(owner, at)), _) => {
                let attribute = excerpt(&self.model[owner].attributes[at as usize].name);
                let message = format!("no option has {} as its {attribute}", excerpt(&text));
                self.report.warn(self.model, problem(span, message, "check the spelling"));
                as_text()
            }
            (_, Some(truth)) if !is_quoted || expected == Some(Kind::Boolean) => {
                Ok(Term::constant(Value::Boolean(truth), Kind::Boolean, span))
            }
            (None | Some(Kind::Text), _) if is_quoted => as_text(),
            (Some(Kind::Text), _) => {
                unknown.flaw.mistake.hints.push("a text stands in quotes".into());
                Err(unknown)
            }
            (Some(Kind::Boolean), _) => {
                let places = [Among::Words(&["true", "false"]), Among::Features(self.context)];
                let mut flaw = Flaw::unknown(self.model, &text, &places);
                flaw.mistake.hints = unknown.flaw.mistake.hints;
                Err(flaw.at(span))
            }
            _ => Err(unknown),
        }
    }

    /// A path, or else `Enumeration.option` with or without an attribute.
    #[inline(never)]
    fn dotted(&mut self, steps: &[ast::Step], span: Span) -> Outcome<Term> {
        let no_path = match self.follow(steps) {
            Ok(path) => return Ok(Term::path(path, self.model, span)),
            Err(problem) => problem,
        };
        let name = |step: usize| self.report.name(steps[step].name);
        let is_plain = matches!(steps.len(), 2 | 3) && steps.iter().all(|step| step.index.is_none());
        let Some(&Type::Choice(owner)) = self.types.get(&*name(0)).filter(|_| is_plain) else { return Err(no_path) };
        let unknown = |step, among| Flaw::unknown(self.model, &name(step), &[among]).at(steps[step].name);
        let Some(option) = self.names.option(owner, &name(1)) else {
            return Err(if no_path.span == steps[0].name { unknown(1, Among::Options(owner)) } else { no_path });
        };
        if steps.len() == 2 {
            return Ok(Term::constant(Value::Option(option), Kind::Choice(owner), span));
        }
        let attribute = self.names.attribute(owner, &name(2)).ok_or_else(|| unknown(2, Among::Attributes(owner)))?;
        let column = &self.model[owner].attributes[attribute as usize];
        let kind = if column.kind == Type::Text { Kind::Symbol(owner, attribute) } else { Kind::of(&column.kind) };
        Ok(Term::constant(column.values[option as usize].clone(), kind, span))
    }

    #[cold]
    pub(super) fn mismatch(&self, found: &Term, expected: Kind) -> Problem {
        let (shown, is, wanted) =
            (self.report.show(found.span), found.kind.describe(self.model), expected.describe(self.model));
        let hint = match (found.kind, expected) {
            (Kind::Part, _) => "use one of its features, or `count(…)` for how many there are",
            (Kind::Choice(_), Kind::Number) => "use a numeric attribute of the option, as in `wheel.size`",
            (Kind::Number, Kind::Choice(_)) => "use an option's name, or compare a numeric attribute of the choice",
            _ => "both sides must be of one type",
        };
        problem(found.span, format!("{shown} is {is}, but {wanted} is needed"), hint)
    }

    /// Refuses a term that has several values.
    pub(super) fn single(&self, formula: &Formula, span: Span) -> Outcome<()> {
        if plural_paths(formula, self.model) == 0 {
            return Ok(());
        }
        let message = format!("{} reads several slots, but one value is needed", self.report.show(span));
        Err(problem(span, message, "pick a slot with an index such as `[0]`, or use `sum`, `min`, `max` or `count`"))
    }
}

fn is_word(text: &str) -> bool {
    tokens(Default::default(), text).next().is_some_and(|token| {
        token.kind == TokenKind::Name && (token.span.end - token.span.start) as usize == text.len()
    })
}
