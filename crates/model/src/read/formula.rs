//! Formulas and their types.

use coomkit_syntax::ast::{Expression, ExpressionKind, Operator};
use coomkit_syntax::excerpt;

use super::reader::Reader;
use super::report::{PlacedFlaw, Result, problem};
use crate::{EnumerationId, Formula, Function, Model, Path, Sign, Span, StructureId, Type, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A part, or a reference to one.
    Part(StructureId),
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
            Type::Part(structure) | Type::Reference(structure) => Self::Part(structure),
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
            Self::Part(_) => "a part".into(),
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
    pub(super) fn constant(value: Value, kind: Kind, span: Span) -> Self {
        Self { formula: Formula::Constant(value), kind, span }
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

impl Reader<'_, '_> {
    pub(super) fn term_of(&self, path: Path, span: Span) -> Term {
        let kind = match (path.kind(self.model), path.attribute) {
            (Some(Type::Text), Some((enumeration, attribute))) => Kind::Symbol(enumeration, attribute),
            (kind, _) => kind.map_or_else(|| Kind::Part(self.structure_at(&path.start)), Kind::of),
        };
        Term { formula: Formula::Path(path), kind, span }
    }

    /// What is expected only helps to resolve names; the result may be of any kind.
    pub(super) fn term(&mut self, expression: &Expression, expected: Option<Kind>) -> Result<Term> {
        let span = expression.span;
        if let ExpressionKind::Name = expression.kind
            && let Some(text) = self.quoted_text(span, expected)
        {
            return Ok(text);
        }
        self.expanded(expression, |reader, core| match &core.kind {
            ExpressionKind::Name => reader.name(core.span, expected, span),
            ExpressionKind::Path(steps) => reader.dotted(steps, span),
            ExpressionKind::Selection(selection) => reader.selected(selection).map(|path| reader.term_of(path, span)),
            ExpressionKind::Call(call) => reader.call(call, expected, span),
            ExpressionKind::Comprehension(each) => reader.comprehension(each, span),
            ExpressionKind::Grid(grid) => {
                reader.grid(grid.0, &grid.1).map(|formula| Term { formula, kind: Kind::Number, span })
            }
            _ => reader.arithmetic(core).map(|formula| Term { formula, kind: Kind::Number, span }),
        })
    }

    pub(super) fn numeric(&mut self, expression: &Expression) -> Result<Formula> {
        // A quoted name that is no feature is a text, which gets the better hint.
        let term = self.term(expression, Some(Kind::Number)).or_else(|unknown| {
            if !matches!(expression.kind, ExpressionKind::Name) {
                return Err(unknown);
            }
            let is_strict = !self.report.is_lenient || self.report.name(expression.span).contains(['-', ' ', '/']);
            self.term(expression, None).ok().filter(|term| term.kind == Kind::Text && is_strict).ok_or(unknown)
        })?;
        if term.kind == Kind::Number { Ok(term.formula) } else { Err(self.mismatch(&term, Kind::Number)) }
    }

    fn arithmetic(&mut self, expression: &Expression) -> Result<Formula> {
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
                "write `if(condition, 1, 0)`, or count slots as in `count(s for s in seats if s = Leather)`",
            )),
        }
    }

    fn signed(&mut self, sign: Operator, operand: &Expression) -> Result<Formula> {
        Ok(match (sign, self.numeric(operand)?) {
            (Operator::Minus, Formula::Constant(Value::Number(number))) => Formula::Constant(Value::Number(-&number)),
            (Operator::Minus, formula) => Formula::Sum(vec![(Sign::Minus, formula)]),
            (_, formula) => formula,
        })
    }

    fn sum(&mut self, written: &[(Operator, Expression)]) -> Result<Formula> {
        let mut terms = Vec::with_capacity(written.len());
        for (operator, term) in written {
            let sign = if *operator == Operator::Minus && !terms.is_empty() { Sign::Minus } else { Sign::Plus };
            terms.push((sign, self.numeric(term)?));
        }
        Ok(Formula::Sum(terms))
    }

    fn product(&mut self, written: &[(Operator, Expression)]) -> Result<Formula> {
        let first = Box::new(self.numeric(&written[0].1)?);
        let mut factors = Vec::with_capacity(written.len() - 1);
        for (operator, factor) in &written[1..] {
            let function = if *operator == Operator::Divide { Function::Divide } else { Function::Multiply };
            factors.push((function, self.numeric(factor)?));
        }
        Ok(Formula::Product(first, factors))
    }

    #[cold]
    pub(super) fn mismatch(&self, found: &Term, expected: Kind) -> PlacedFlaw {
        let (shown, is, wanted) =
            (self.report.show(found.span), found.kind.describe(self.model), expected.describe(self.model));
        let wanted = match (found.kind, expected) {
            (Kind::Part(_), Kind::Part(structure)) => format!("a {}", excerpt(&self.model[structure].name)),
            _ => wanted,
        };
        // One stray cell keeps a whole column of a catalogue from being read as numbers.
        if let (Kind::Symbol(owner, at), Kind::Number) = (found.kind, expected)
            && self.report.sources.get(self.model[owner].attributes[at as usize].span.file).sheet.is_some()
        {
            let hint = "a cell of its column is no number; declare it as `attribute num`, and that cell is named";
            return problem(found.span, format!("{shown} is {is}, but {wanted} is needed"), hint);
        }
        let hint = match (found.kind, expected) {
            (Kind::Part(_), Kind::Part(_)) => "only instances of one structure can be compared",
            (Kind::Part(_), _) => "use one of its features, or `count(…)` for how many there are",
            (Kind::Choice(_), Kind::Number) => "use a numeric attribute of the option, as in `wheel.size`",
            (Kind::Boolean, Kind::Number) => "choose between two numbers, as in `if(roof, 890, 0)`",
            (Kind::Text | Kind::Symbol(..), Kind::Number) => "join texts with `text(…)`, as in `text(\"W-\", code)`",
            (Kind::Number, Kind::Choice(_)) => "use an option's name, or compare a numeric attribute of the choice",
            _ => "both sides must be of one type",
        };
        problem(found.span, format!("{shown} is {is}, but {wanted} is needed"), hint)
    }

    /// Refuses a term that has several values.
    pub(super) fn single(&self, formula: &Formula, span: Span) -> Result<()> {
        if formula.plural_paths(self.model) == 0 {
            return Ok(());
        }
        let message = format!("{} reads several slots, but one value is needed", self.report.show(span));
        Err(problem(span, message, "pick a slot with an index such as `[0]`, or use `sum`, `min`, `max` or `count`"))
    }
}
