//! `x in (A, B)` and `x in 5..9`, and the cells of derivation tables, which mean the same.

use coomkit_syntax::ast::{Entry, Expression};

use super::condition::comparison;
use super::formula::{Kind, Term};
use super::reader::Reader;
use super::report::{Result, problem};
use crate::{Aggregate, Comparison, Comprehension, Condition, Formula, Number, Path, Start, Value, not};

pub(super) fn any_of(mut alternatives: Vec<Condition>) -> Condition {
    if alternatives.len() > 1 {
        Condition::Or(alternatives)
    } else {
        alternatives.pop().unwrap_or(Condition::Constant(false))
    }
}

impl Reader<'_, '_> {
    #[inline(never)]
    pub(super) fn member(&mut self, written: &Expression, entries: &[Entry]) -> Result<Condition> {
        let term = self.term(written, None)?;
        for entry in entries {
            if self.term(&entry.value, Some(term.kind))?.formula.plural_paths(self.model) > 0 {
                return Err(problem(
                    entry.value.span,
                    "`in` takes values and ranges, and this reads several slots",
                    "write `path contains x`",
                ));
            }
        }
        let (path, feature) = match &term.formula {
            _ if term.formula.plural_paths(self.model) == 0 => return self.matches_any(&term, entries),
            Formula::Path(path) if !path.steps.is_empty() => (path, path.steps[path.steps.len() - 1].feature),
            _ => {
                let hint = "write `forall x in path { … }`, and test a formula of `x`";
                return Err(problem(written.span, "`in` takes one value, or a path alone", hint));
            }
        };
        // Each slot must be a member on its own, so none may be counted that is not.
        let start = Start::Bound { depth: self.bound_slots, feature, offset: 0 };
        let each = Term {
            formula: Formula::Path(Path { start, steps: Default::default(), attribute: path.attribute }),
            ..term.clone()
        };
        self.bound_slots += 1;
        let is_member = self.matches_any(&each, entries);
        self.bound_slots -= 1;
        let path = Path { attribute: None, ..path.clone() };
        let outsiders =
            Comprehension { aggregate: Aggregate::Count, path, value: each.formula, filter: not(is_member?) };
        let none = Formula::Constant(Value::Number(Number::ZERO));
        Ok(Condition::Compare(Comparison::Equal, Formula::Comprehension(Box::new(outsiders)), none))
    }

    pub(super) fn matches_any(&mut self, term: &Term, entries: &[Entry]) -> Result<Condition> {
        entries.iter().map(|entry| self.matches(term, entry)).collect::<Result<_>>().map(any_of)
    }

    /// That a term compares so with a value, or lies in a range.
    pub(super) fn matches(&mut self, term: &Term, entry: &Entry) -> Result<Condition> {
        self.note_subtraction(&entry.value);
        let (span, value) = (entry.value.span, self.term(&entry.value, Some(term.kind))?);
        match (&entry.to, comparison(entry.operator)) {
            (None, Some(comparison)) => self.compare(comparison, term.clone(), value),
            (Some(to), Some(Comparison::Equal)) if matches!(term.kind, Kind::Number | Kind::Choice(_)) => {
                let high = self.term(to, Some(term.kind))?;
                if let [Formula::Constant(Value::Number(low)), Formula::Constant(Value::Number(high))] =
                    [&value.formula, &high.formula]
                {
                    Self::range(low.clone(), high.clone(), span.to(to.span))?;
                }
                let ends = [(Comparison::GreaterOrEqual, value), (Comparison::LessOrEqual, high)];
                ends.into_iter()
                    .map(|(side, end)| self.compare(side, term.clone(), end))
                    .collect::<Result<_>>()
                    .map(Condition::And)
            }
            (Some(_), _) => Err(problem(span, "this is no range of numbers", "write one as `5..9`")),
            (None, None) => Err(problem(span, "`contains` cannot stand in a cell", "write it in a `require`")),
        }
    }
}
