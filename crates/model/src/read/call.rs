//! Functions and aggregates.

use coomkit_syntax::ast::{Call, Expression, ExpressionKind};
use coomkit_syntax::nearest;

use super::formula::{Kind, Term};
use super::literal::grid_digits;
use super::reader::Reader;
use super::report::{PlacedFlaw, Result, problem};
use crate::{Aggregate, Condition, Formula, Function, Graph, Span, Start, Value};

const AGGREGATES: [(&str, Aggregate); 5] = [
    ("count", Aggregate::Count),
    ("sum", Aggregate::Sum),
    ("avg", Aggregate::Avg),
    ("min", Aggregate::Min),
    ("max", Aggregate::Max),
];

const PREDICATES: [&str; 3] = ["alldifferent", "acyclic", "tree"];

const FUNCTIONS: [(&str, Function); 18] = [
    ("round", Function::Round(0)),
    ("floor", Function::Floor),
    ("ceil", Function::Ceil),
    ("abs", Function::Abs),
    ("mod", Function::Mod),
    ("pow", Function::Power),
    ("sqrt", Function::Sqrt),
    ("ln", Function::Ln),
    ("log", Function::Log),
    ("sin", Function::Sin),
    ("cos", Function::Cos),
    ("tan", Function::Tan),
    ("asin", Function::Asin),
    ("acos", Function::Acos),
    ("atan", Function::Atan),
    ("sinh", Function::Sinh),
    ("cosh", Function::Cosh),
    ("tanh", Function::Tanh),
];

impl Reader<'_, '_> {
    pub(super) fn call(&mut self, call: &Call, expected: Option<Kind>, span: Span) -> Result<Term> {
        let name = self.report.sources.text(call.function);
        let aggregate = self.aggregate_named(call.function, span)?;
        match (name, &call.arguments[..]) {
            ("if", [condition, then, otherwise]) => return self.choice([condition, then, otherwise], expected, span),
            ("text", [_, ..]) => return Ok(Term { formula: self.joined(&call.arguments)?, kind: Kind::Text, span }),
            ("length", [text]) => return Ok(Term { formula: self.length(text)?, kind: Kind::Number, span }),
            _ => {}
        }
        let function = FUNCTIONS.iter().find(|(known, _)| *known == name).map(|&(_, function)| function);
        let formula = match (aggregate, function, &call.arguments[..]) {
            (Some(aggregate), _, [_, ..]) => return self.aggregate(aggregate, &call.arguments, expected, span),
            (_, Some(Function::Round(_)), [value, digits]) => {
                let digits = self.digits(digits)?;
                self.applied(Function::Round(digits), std::slice::from_ref(value))
            }
            (_, Some(function), arguments) if arguments.len() == function.arity() => self.applied(function, arguments),
            _ => Err(self.miscalled(call, function, aggregate.is_some())),
        };
        formula.map(|formula| Term { formula, kind: Kind::Number, span })
    }

    pub(super) fn aggregate_named(&mut self, function: Span, span: Span) -> Result<Option<Aggregate>> {
        let name = self.report.sources.text(function);
        let aggregate = AGGREGATES.iter().find(|(known, _)| *known == name).map(|&(_, aggregate)| aggregate);
        if aggregate == Some(Aggregate::Avg) {
            self.report.admit_extension(span)?;
        }
        Ok(aggregate)
    }

    /// A text of literals, numbers and the names of options.
    pub(super) fn joined(&mut self, written: &[Expression]) -> Result<Formula> {
        let piece = |piece: &Expression| {
            let written = self.report.sources.text(piece.span);
            if matches!((&piece.kind, written.as_bytes()), (ExpressionKind::Number, [b'0', b'0'..=b'9', ..])) {
                return Err(problem(
                    piece.span,
                    "as a number, this would lose its zeros",
                    format!("write `\"{written}\"`"),
                ));
            }
            let term = self.term(piece, Some(Kind::Text))?.by_name(self.model);
            self.single(&term.formula, term.span)?;
            if term.kind.is_text() || term.kind == Kind::Number {
                Ok(term.formula)
            } else {
                Err(self.mismatch(&term, Kind::Text))
            }
        };
        Ok(Formula::Text(written.iter().map(piece).collect::<Result<_>>()?))
    }

    fn length(&mut self, written: &Expression) -> Result<Formula> {
        let term = self.term(written, Some(Kind::Text))?.by_name(self.model);
        self.single(&term.formula, term.span)?;
        if !term.kind.is_text() {
            return Err(self.mismatch(&term, Kind::Text));
        }
        Ok(Formula::Aggregate(Aggregate::Length, vec![term.formula]))
    }

    /// `None` for a call that gives no truth.
    #[inline(never)]
    pub(super) fn predicate(&mut self, call: &Call) -> Result<Option<Condition>> {
        let graph = match self.report.sources.text(call.function) {
            _ if call.arguments.is_empty() => return Ok(None),
            "alldifferent" => return self.all_different(&call.arguments).map(Some),
            "acyclic" => Graph::Acyclic,
            "tree" => Graph::Tree,
            _ => return Ok(None),
        };
        self.report.admit_extension(call.function)?;
        let mut links = Vec::new();
        for argument in &call.arguments {
            let path = self.path(argument)?;
            links.push(self.link(path, argument.span)?);
        }
        Ok(Some(Condition::Graph(graph, links)))
    }

    fn all_different(&mut self, written: &[Expression]) -> Result<Condition> {
        self.report.admit_extension(written[0].span)?;
        let (mut arguments, mut kind) = (Vec::new(), None);
        for argument in written {
            let term = self.term(argument, kind)?;
            let needed = *kind.get_or_insert(term.kind);
            self.check_argument(&term, Some(if needed.is_text() && term.kind.is_text() { term.kind } else { needed }))?;
            arguments.push(term.formula);
        }
        Ok(Condition::AllDifferent(arguments))
    }

    pub(super) fn applied(&mut self, function: Function, written: &[Expression]) -> Result<Formula> {
        let mut arguments = Vec::with_capacity(written.len());
        for argument in written {
            arguments.push(self.numeric(argument)?);
        }
        Ok(Formula::Call(function, arguments))
    }

    /// The second argument of `round`: a count, or a number whose grid is meant.
    fn digits(&mut self, written: &Expression) -> Result<u32> {
        let digits = match self.numeric(written)? {
            Formula::Constant(Value::Number(count)) => count.to_i64().and_then(|count| u32::try_from(count).ok()),
            Formula::Path(path) => path.digits(self.model),
            _ => None,
        };
        let hint = "write a whole number from 0 to 18, or a number feature to round to its grid";
        let digits = digits.ok_or_else(|| problem(written.span, "`round` needs a fixed number of digits", hint))?;
        grid_digits(digits as usize, written.span)
    }

    fn aggregate(
        &mut self,
        aggregate: Aggregate,
        written: &[Expression],
        expected: Option<Kind>,
        span: Span,
    ) -> Result<Term> {
        let is_extreme = matches!(aggregate, Aggregate::Min | Aggregate::Max);
        let mut expected = if is_extreme { expected } else { None };
        // A name may be an option whose enumeration only a later argument shows, so one that fails gets a second try.
        let mut attempts = Vec::with_capacity(written.len());
        for argument in written {
            attempts.push(match self.term(argument, expected) {
                Ok(term) => {
                    expected = Some(term.kind).filter(|_| is_extreme);
                    Some(term)
                }
                Err(_) if is_extreme && matches!(argument.kind, ExpressionKind::Name) => None,
                Err(problem) => return Err(problem),
            });
        }
        let kind = expected.filter(|kind| matches!(kind, Kind::Choice(_))).unwrap_or(Kind::Number);
        let mut arguments = Vec::with_capacity(written.len());
        for (attempt, argument) in attempts.into_iter().zip(written) {
            let term = attempt.map_or_else(|| self.term(argument, Some(kind)), Ok)?;
            self.check_argument(&term, (aggregate != Aggregate::Count).then_some(kind))?;
            arguments.push(term.formula);
        }
        Ok(Term { formula: Formula::Aggregate(aggregate, arguments), kind, span })
    }

    fn check_argument(&self, term: &Term, needed: Option<Kind>) -> Result<()> {
        match (&term.formula, needed) {
            (_, Some(kind)) if term.kind != kind => Err(self.mismatch(term, kind)),
            (Formula::Path(path), None) if path.feature().is_none() && !matches!(path.start, Start::Selection(_)) => {
                Err(problem(term.span, "there is always exactly one of this", "count one of its features"))
            }
            (Formula::Path(_), _) => Ok(()),
            (formula, _) => self.single(formula, term.span).map_err(|mut problem| {
                let hint = "range over the slots with `for`, as in `sum(l.quantity * l.price for l in lines)`";
                problem.flaw.mistake.hints = vec![hint.into()];
                problem
            }),
        }
    }

    #[cold]
    fn miscalled(&self, call: &Call, function: Option<Function>, is_aggregate: bool) -> PlacedFlaw {
        let (name, shown) = (self.report.sources.text(call.function), self.report.show(call.function));
        let arguments = match function {
            Some(Function::Round(_)) => "x, digits",
            Some(Function::Log) => "x, base",
            Some(function) if function.arity() == 2 => "x, y",
            Some(_) => "x",
            None if is_aggregate => "path",
            None if name == "if" => "condition, then, otherwise",
            None if name == "length" || name == "text" => "\"a text\"",
            None if PREDICATES.contains(&name) && call.arguments.is_empty() => "path",
            None if PREDICATES.contains(&name) => {
                return problem(
                    call.function,
                    format!("{shown} is a condition, not a value"),
                    "write it after `require`",
                );
            }
            None if name == "delta" => {
                return problem(
                    call.function,
                    "`delta` is not supported",
                    "it has no defined meaning; try `abs(a - b)`",
                );
            }
            None => {
                let known = || AGGREGATES.iter().map(|(name, _)| *name).chain(FUNCTIONS.iter().map(|(name, _)| *name));
                let hint = match nearest(
                    name,
                    known().chain(PREDICATES).chain(["ancestor", "all", "reachable", "if", "length", "text"]),
                ) {
                    Some(near) => format!("did you mean `{near}`?"),
                    None if name == "not" => "write `!` for \"not\"".into(),
                    None => format!("the functions are {}", known().collect::<Vec<_>>().join(", ")),
                };
                return problem(call.function, format!("there is no function {shown}"), hint);
            }
        };
        let message = format!("{shown} does not take {} argument(s)", call.arguments.len());
        problem(call.function, message, format!("write `{name}({arguments})`"))
    }
}

#[cfg(test)]
mod tests {
    use coomkit_syntax::{FileId, Keyword, TokenKind, tokens};

    use super::FUNCTIONS;

    /// Only then is `f(x)` in a table's header one column, and not the two columns `f` and `(x)`.
    #[test]
    fn the_lexer_knows_every_function() {
        for (name, _) in FUNCTIONS {
            let kind = tokens(FileId(0), name).next().map(|token| token.kind);
            assert_eq!(kind, Some(TokenKind::Keyword(Keyword::Function)), "{name}");
        }
    }
}
