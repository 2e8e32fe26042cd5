//! The formulas that hold a condition or bind a slot: `if`, aggregates with `for`, and the neighbours of a bound slot.

use coomkit_syntax::ast::{self, Expression};
use smallvec::SmallVec;

use super::formula::{Kind, Term};
use super::reader::{Meaning, Reader};
use super::report::{Result, problem};
use crate::{Aggregate, Comprehension, Condition, FeatureId, Formula, Path, Span, Start, Type};

impl Reader<'_, '_> {
    #[inline(never)]
    pub(super) fn choice(
        &mut self,
        [condition, then, otherwise]: [&Expression; 3],
        expected: Option<Kind>,
        span: Span,
    ) -> Result<Term> {
        let condition = self.condition(condition)?;
        // A name may be an option whose enumeration only the other branch shows.
        let first = self.term(then, expected);
        let second = self.term(otherwise, first.as_ref().map(|first| first.kind).ok().or(expected));
        let (first, second) = match (first, second) {
            (Err(_), Ok(second)) => (self.term(then, Some(second.kind))?, second),
            (first, second) => (first?, second?),
        };
        if let Kind::Part(_) = first.kind {
            return Err(problem(
                first.span,
                "`if` chooses between values, and this is a part",
                "name one of its features",
            ));
        }
        let is_text = first.kind.is_text() || second.kind.is_text();
        let [first, second] = [first, second].map(|term| if is_text { term.by_name(self.model) } else { term });
        if first.kind != second.kind && !(first.kind.is_text() && second.kind.is_text()) {
            return Err(self.mismatch(&second, first.kind));
        }
        self.single(&first.formula, first.span)?;
        self.single(&second.formula, second.span)?;
        let kind = if is_text { Kind::Text } else { first.kind };
        Ok(Term { formula: Formula::If(Box::new((condition, [first.formula, second.formula]))), kind, span })
    }

    /// The slots that a name can be bound to, with their feature.
    pub(super) fn collection(&mut self, written: &Expression) -> Result<(Path, FeatureId)> {
        let path = self.path(written)?;
        if let (Start::Selection(selection), true) = (&path.start, path.steps.is_empty()) {
            // Only the type of a bound slot's feature matters.
            let holder =
                self.model.features.iter().position(|feature| feature.kind == Type::Part(selection.structures[0]));
            if let Some(holder) = holder {
                return Ok((path, FeatureId::new(holder)));
            }
        }
        self.slots(written)
    }

    /// Reads something with a name bound to the slots of a path.
    pub(super) fn with_bound<T>(
        &mut self,
        name: Span,
        (path, feature): (&Path, FeatureId),
        read: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let has_neighbours = !path.steps.is_empty() && !matches!(self.model[feature].kind, Type::Reference(_));
        let outer = self.bind(name, feature, has_neighbours);
        (self.depth, self.bound_slots) = (self.depth + 1, self.bound_slots + 1);
        let outcome = read(self);
        (self.depth, self.bound_slots) = (self.depth - 1, self.bound_slots - 1);
        self.leave(outer);
        outcome
    }

    #[inline(never)]
    pub(super) fn comprehension(&mut self, written: &ast::Comprehension, span: Span) -> Result<Term> {
        let aggregate = self.aggregate_named(written.function, span)?.ok_or_else(|| {
            let message = format!("{} cannot range over slots with `for`", self.report.show(written.function));
            problem(written.function, message, "only count, sum, avg, min and max can")
        })?;
        let (path, feature) = self.collection(&written.path)?;
        let (value, filter) = self.with_bound(written.name, (&path, feature), |reader| {
            let filter =
                written.filter.as_ref().map_or(Ok(Condition::Constant(true)), |filter| reader.condition(filter));
            (reader.term(&written.value, None), filter)
        });
        let (value, filter) = (value?, filter?);
        self.single(&value.formula, value.span)?;
        let kind = match (aggregate, value.kind) {
            (Aggregate::Min | Aggregate::Max, choice @ Kind::Choice(_)) => choice,
            (Aggregate::Count, _) | (_, Kind::Number) => Kind::Number,
            _ => return Err(self.mismatch(&value, Kind::Number)),
        };
        let formula = Formula::Comprehension(Box::new(Comprehension { aggregate, path, value: value.formula, filter }));
        Ok(Term { formula, kind, span })
    }

    /// `previous(m)` or `next(m)`, with the steps after it.
    pub(super) fn neighbour(&mut self, written: &ast::Selection, offset: i8) -> Result<Path> {
        let name = match (&written.arguments[..], &written.via[..]) {
            ([steps], []) if steps.len() == 1 && steps[0].index.is_none() => self.meaning(steps[0].name),
            _ => None,
        };
        let shown = self.report.show(written.selector);
        match name {
            Some(Meaning::Slot { depth, feature, has_neighbours: true }) => {
                let path =
                    Path { start: Start::Bound { depth, feature, offset }, steps: SmallVec::new(), attribute: None };
                self.extended(path, &written.steps)
            }
            Some(Meaning::Slot { .. }) => Err(problem(
                written.selector,
                format!("{shown} needs slots with an order"),
                "references and `all(…)` have none",
            )),
            _ => {
                let hint = "write `forall m in modules { require next(m).kind != m.kind }`";
                Err(problem(
                    written.selector,
                    format!("{shown} takes a name that `forall`, `for` or `exists` binds"),
                    hint,
                ))
            }
        }
    }
}
