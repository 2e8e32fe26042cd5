//! Conditions, and the rules for what may be compared with what.

use coomkit_syntax::ast::{Expression, ExpressionKind, Operator};
use coomkit_syntax::limits;

use super::formula::{Kind, Term};
use super::reader::Reader;
use super::report::{Result, problem};
use crate::names::boolean;
use crate::{Comparison, Condition, Dialect, Formula, Path, Span, Start, Type, Value};

/// How the two sides of a comparison come to have one type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Agreement {
    AsTheyAre,
    /// Options are replaced by their names.
    ByName,
}

pub(super) fn comparison(operator: Operator) -> Option<Comparison> {
    Some(match operator {
        Operator::Equal => Comparison::Equal,
        Operator::NotEqual => Comparison::NotEqual,
        Operator::Less => Comparison::Less,
        Operator::LessOrEqual => Comparison::LessOrEqual,
        Operator::Greater => Comparison::Greater,
        Operator::GreaterOrEqual => Comparison::GreaterOrEqual,
        _ => return None,
    })
}

impl Reader<'_, '_> {
    pub(super) fn condition(&mut self, expression: &Expression) -> Result<Condition> {
        self.expanded(expression, |reader, core| match &core.kind {
            ExpressionKind::Prefix(Operator::Not, inner) => Ok(Condition::Not(Box::new(reader.condition(inner)?))),
            ExpressionKind::Prefix(Operator::Runs(runs), activity) => reader.runs(*runs, activity),
            ExpressionKind::Call(call) => reader.predicate(call).transpose().unwrap_or_else(|| reader.truth(core)),
            ExpressionKind::Member(value, entries) => reader.member(value, entries),
            ExpressionKind::Pair(pair) => reader.comparisons(&pair.chain(core.span)),
            ExpressionKind::Chain(operands) => match operands[0].0 {
                Operator::And => reader.conditions(operands).map(Condition::And),
                Operator::Or => reader.conditions(operands).map(Condition::Or),
                Operator::Plus | Operator::Minus | Operator::Multiply | Operator::Divide => reader.truth(core),
                _ => reader.comparisons(operands),
            },
            _ => reader.truth(core),
        })
    }

    fn conditions(&mut self, written: &[(Operator, Expression)]) -> Result<Vec<Condition>> {
        let mut operands = Vec::with_capacity(written.len());
        for (_, operand) in written {
            if !self.push_option_test(operand, &mut operands) {
                operands.push(self.condition(operand)?);
            }
        }
        Ok(operands)
    }

    /// A short cut for a feature that is compared with one of its options, which the clauses of generated models
    /// consist of. It adds what [`Self::condition`] would give, or else nothing, and tells which.
    fn push_option_test(&mut self, written: &Expression, operands: &mut Vec<Condition>) -> bool {
        /// The comparison and its two sides.
        const TERMS: usize = 3;
        let ExpressionKind::Pair(pair) = written.kind else { return false };
        let [left, right] = pair.names(written.span);
        if self.budget <= TERMS || self.depth > limits::NESTING || self.meaning(left).or(self.meaning(right)).is_some()
        {
            return false;
        }
        let Some(feature) = self.names.feature(self.context, &self.report.name(left)) else { return false };
        let value = match self.model[feature].kind {
            Type::Choice(owner) => self.names.option(owner, &self.report.name(right)).map(Value::Option),
            Type::Boolean => boolean(self.report.sources.text(right)).map(Value::Boolean),
            _ => None,
        };
        let (Some(comparison), Some(value)) = (comparison(pair.operator), value) else { return false };
        self.budget -= TERMS;
        operands.push(Condition::Compare(comparison, Formula::Path(Path::to(feature)), Formula::Constant(value)));
        true
    }

    /// A formula in the place of a condition.
    #[inline(never)]
    fn truth(&mut self, expression: &Expression) -> Result<Condition> {
        let term = self.term(expression, Some(Kind::Boolean))?;
        match term.formula {
            Formula::Constant(Value::Boolean(truth)) => Ok(Condition::Constant(truth)),
            Formula::Path(path) if path.feature().is_none() && !matches!(path.start, Start::Selection(_)) => {
                Ok(Condition::Constant(true))
            }
            Formula::Path(path) => Ok(Condition::Holds(path)),
            _ => {
                let (shown, kind) = (self.report.show(term.span), term.kind.describe(self.model));
                let message = format!("{shown} is {kind}, but a condition is needed");
                Err(problem(term.span, message, "compare it with something, as in `count(bags) > 0`"))
            }
        }
    }

    /// `a < b <= c` is `a < b && b <= c`.
    #[inline(never)]
    fn comparisons(&mut self, chain: &[(Operator, Expression)]) -> Result<Condition> {
        let mut link = |pair: &[(Operator, Expression)]| match comparison(pair[1].0) {
            Some(comparison) => {
                let (left, right) = self.sides(&pair[0].1, &pair[1].1)?;
                self.compare(comparison, left, right)
            }
            None => match pair[1].0 {
                Operator::Relation(relation) => self.temporal(relation, [&pair[0].1, &pair[1].1]),
                _ => self.contains(&pair[0].1, &pair[1].1),
            },
        };
        if chain.len() == 2 {
            link(chain)
        } else {
            chain.windows(2).map(link).collect::<Result<_>>().map(Condition::And)
        }
    }

    /// Each side may be a name that only the type of the other explains. The left one has the first say.
    fn sides(&mut self, left: &Expression, right: &Expression) -> Result<(Term, Term)> {
        let is_name = |side: &Expression| matches!(side.kind, ExpressionKind::Name | ExpressionKind::Group(_));
        let first = self.term(left, None);
        let is_settled = |term: &Term| !is_name(left) || !matches!(term.formula, Formula::Constant(_));
        let first = match first {
            Ok(first) if is_settled(&first) => match self.term(right, Some(first.kind))? {
                second if second.kind != first.kind && is_name(left) => {
                    let again = self.term(left, Some(second.kind)).unwrap_or(first);
                    return Ok((again, second));
                }
                second => return Ok((first, second)),
            },
            unsettled => unsettled,
        };
        match self.term(right, None) {
            Ok(second) if !matches!(second.formula, Formula::Constant(_)) || first.is_err() => {
                let is_guide = !is_name(right) || !matches!(second.formula, Formula::Constant(_));
                Ok((if is_guide { self.term(left, Some(second.kind))? } else { first? }, second))
            }
            _ => {
                let first = first?;
                let second = self.term(right, Some(first.kind))?;
                Ok((self.term(left, Some(second.kind)).unwrap_or(first), second))
            }
        }
    }

    pub(super) fn compare(&self, comparison: Comparison, mut left: Term, mut right: Term) -> Result<Condition> {
        if self.agreement(comparison, &left, &right)? == Agreement::ByName {
            (left, right) = (left.by_name(self.model), right.by_name(self.model));
        }
        let plurals = left.formula.plural_paths(self.model) + right.formula.plural_paths(self.model);
        self.check_plurals(
            plurals,
            if left.span.end <= right.span.start { left.span.to(right.span) } else { right.span },
        )?;
        Ok(Condition::Compare(comparison, left.formula, right.formula))
    }

    pub(super) fn check_plurals(&self, plurals: usize, span: Span) -> Result<()> {
        if plurals < 2 || self.model.dialect == Dialect::Suite {
            return Ok(());
        }
        let hint = "give all but one an index, use an aggregate, or move the rule into the part's own behavior";
        Err(problem(span, "a comparison may have only one path with several slots", hint))
    }

    pub(super) fn agreement(&self, comparison: Comparison, left: &Term, right: &Term) -> Result<Agreement> {
        let is_named = |kind: Kind| kind.is_text() || matches!(kind, Kind::Choice(_));
        let is_equality = matches!(comparison, Comparison::Equal | Comparison::NotEqual);
        match [left, right].map(|side| matches!(side.kind, Kind::Part(_))) {
            [true, false] => return Err(self.mismatch(left, right.kind)),
            [true, true] if !is_equality => {
                return Err(problem(left.span, "parts have no order", "use `=` or `!=`, or compare their features"));
            }
            _ => {}
        }
        if left.kind == right.kind && !left.kind.is_text() {
            return Ok(Agreement::AsTheyAre);
        }
        if !is_named(left.kind) || !is_named(right.kind) {
            return Err(self.mismatch(right, left.kind));
        }
        if !is_equality {
            let are_options = !left.kind.is_text() && !right.kind.is_text();
            let message =
                if are_options { "options of different enumerations have no order" } else { "texts have no order" };
            return Err(problem(right.span, message, "use `=` or `!=`, or compare numeric attributes"));
        }
        Ok(Agreement::ByName)
    }

    fn contains(&mut self, collection: &Expression, element: &Expression) -> Result<Condition> {
        let path = self.path(collection)?;
        let slots = self.term_of(path.clone(), collection.span);
        let element = self.term(element, Some(slots.kind))?;
        Ok(Condition::Contains(path, self.fitted(&slots, element)?))
    }

    /// One value of the type of a path.
    pub(super) fn fitted(&self, path: &Term, value: Term) -> Result<Formula> {
        self.single(&value.formula, value.span)?;
        match self.agreement(Comparison::Equal, path, &value)? {
            Agreement::AsTheyAre => Ok(value.formula),
            Agreement::ByName if path.kind.is_text() => Ok(value.by_name(self.model).formula),
            Agreement::ByName => {
                let mut problem = self.mismatch(&value, path.kind);
                problem.flaw.mistake.hints = vec!["`require a = b` compares the two by name".into()];
                Err(problem)
            }
        }
    }
}
