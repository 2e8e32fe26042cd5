//! The constraints of a definition as rules of the product, in the standard dialect.

use std::collections::BTreeMap;
use std::rc::Rc;

use coomkit_model::{
    Aggregate, Cell, Comparison, Condition, Formula, Index, Model, Path, Position, Row, Rule, Span, Start, Statement,
    Step, StructureId, Table, Type, Value,
};

use super::Translation;
use crate::{GroupCardinality, ObjectId, Spans, TableConstraint};

pub(super) struct Writer<'m> {
    pub(super) model: &'m Model,
    pub(super) translation: &'m Translation,
}

impl Writer<'_> {
    pub(super) fn rules(&self, spans: &Spans) -> Vec<Rule> {
        let Translation { definition, partial, .. } = self.translation;
        let span = |spans: &[Span], at: usize| spans.get(at).copied().unwrap_or_default();
        let mut rules = Vec::new();
        for (id, _) in definition.numbered().filter(|(_, object)| object.domain.as_ref().is_some_and(Vec::is_empty)) {
            rules.push(rule(None, Statement::Require(negated(self.included(id))), span(&spans.objects, id.index())));
        }
        for (at, table) in definition.tables.iter().enumerate() {
            self.table(table, span(&spans.tables, at), &mut rules);
        }
        for (at, cardinality) in definition.cardinalities.iter().enumerate() {
            let (condition, sizes) = (self.included(cardinality.reference), self.sizes(cardinality));
            rules.push(rule(Some(condition), Statement::Require(sizes), span(&spans.cardinalities, at)));
        }
        let demand_span = |id| spans.demands.get(id).copied().unwrap_or_default();
        for id in &partial.included {
            rules.push(rule(None, Statement::Require(self.included(*id)), demand_span(id)));
        }
        for (id, term) in &partial.values {
            let place = definition.object(*id).domain.iter().flatten().position(|known| known == term);
            let holds = place.map_or(Condition::Constant(false), |place| {
                let value = Formula::Constant(self.translation.value(self.model, *id, place as u32));
                let equals = Condition::Compare(Comparison::Equal, Formula::Path(self.path(*id)), value);
                Condition::And(vec![self.included(*id), equals])
            });
            rules.push(rule(None, Statement::Require(holds), demand_span(id)));
        }
        rules
    }

    fn path(&self, id: ObjectId) -> Path {
        let steps = self.translation.addresses[id.index()].0.iter();
        let steps = steps.map(|step| Step { feature: step.feature, index: Index::At(Position::FromFirst(step.index)) });
        Path { start: Start::Root, steps: steps.collect(), attribute: None }
    }

    /// True or false, and never undefined.
    fn included(&self, id: ObjectId) -> Condition {
        let steps = &self.translation.addresses[id.index()].0;
        let Some(last) = steps.iter().rposition(|step| step.index >= self.model[step.feature].cardinality.min) else {
            return Condition::Constant(true);
        };
        let mut path = self.path(id);
        path.steps.truncate(last + 1);
        if path.kind(self.model) == Some(&Type::Boolean) {
            let count = Formula::Aggregate(Aggregate::Count, vec![Formula::Path(path)]);
            return Condition::Compare(Comparison::Greater, count, number(0));
        }
        Condition::Holds(path)
    }

    /// In COOM an absent column matches any cell. So the tuples are sorted by which objects they include: one of those
    /// patterns must hold, and under each, a table of the attributes that it includes.
    fn table(&self, table: &TableConstraint, span: Span, rules: &mut Vec<Rule>) {
        let mut patterns = BTreeMap::<Vec<bool>, Vec<&[Option<u32>]>>::new();
        for tuple in table.tuples() {
            patterns.entry(tuple.iter().map(Option::is_some).collect()).or_default().push(tuple);
        }
        let inclusions: Vec<_> = table.scope.iter().map(|&id| self.included(id)).collect();
        let mut alternatives = Vec::new();
        for (pattern, tuples) in patterns {
            let literals =
                inclusions.iter().cloned().zip(&pattern).map(|(one, &is)| if is { one } else { negated(one) });
            let condition = conjunction(literals);
            if condition == Condition::Constant(false) {
                continue;
            }
            let is_attribute = |at: usize| self.translation.definition.object(table.scope[at]).domain.is_some();
            let columns: Vec<_> = (0..pattern.len()).filter(|&at| pattern[at] && is_attribute(at)).collect();
            if !columns.is_empty() {
                let cells = tuples.iter().flat_map(|tuple| {
                    columns.iter().filter_map(move |&at| tuple[at].map(|place| self.cell(table.scope[at], place)))
                });
                let statement = Statement::Table(Table {
                    columns: columns.iter().map(|&at| Formula::Path(self.path(table.scope[at]))).collect(),
                    rows: vec![Row { allows: true, span }; tuples.len()],
                    cells: cells.collect(),
                });
                rules.push(rule(Some(condition.clone()), statement, span));
            }
            alternatives.push(condition);
        }
        if !alternatives.contains(&Condition::Constant(true)) {
            rules.push(rule(None, Statement::Require(disjunction(alternatives)), span));
        }
    }

    fn cell(&self, attribute: ObjectId, place: u32) -> Cell {
        match self.translation.value(self.model, attribute, place) {
            Value::Option(option) => Cell::Option(option),
            value => Cell::Entries([(Comparison::Equal, Formula::Constant(value))].into()),
        }
    }

    /// That the number of included parts lies in one of the runs of allowed sizes.
    fn sizes(&self, GroupCardinality { group, sizes, .. }: &GroupCardinality) -> Condition {
        if group.is_empty() {
            return Condition::Constant(sizes.contains(&0));
        }
        let count =
            Formula::Aggregate(Aggregate::Count, group.iter().map(|&id| Formula::Path(self.path(id))).collect());
        let most = group.len() as u32;
        let sizes: Vec<u32> = sizes.range(..=most).copied().collect();
        let runs = sizes.chunk_by(|one, next| one + 1 == *next).map(|run| {
            let bounds = [(Comparison::GreaterOrEqual, run[0], 0), (Comparison::LessOrEqual, run[run.len() - 1], most)];
            let bounds = bounds.into_iter().filter(|(_, bound, trivial)| bound != trivial);
            conjunction(
                bounds.map(|(comparison, bound, _)| Condition::Compare(comparison, count.clone(), number(bound))),
            )
        });
        disjunction(runs.collect())
    }
}

fn rule(condition: Option<Condition>, statement: Statement, span: Span) -> Rule {
    let conditions = Vec::from_iter(condition.filter(|condition| *condition != Condition::Constant(true)).map(Rc::new));
    let condition_spans = vec![span; conditions.len()];
    Rule { conditions, condition_spans, ..Rule::new(StructureId::PRODUCT, statement, span) }
}

fn number(number: u32) -> Formula {
    Formula::Constant(Value::Number(i64::from(number).into()))
}

fn negated(condition: Condition) -> Condition {
    match condition {
        Condition::Constant(truth) => Condition::Constant(!truth),
        other => Condition::Not(Box::new(other)),
    }
}

fn conjunction(operands: impl Iterator<Item = Condition>) -> Condition {
    let operands: Vec<_> = operands.filter(|operand| *operand != Condition::Constant(true)).collect();
    if operands.is_empty() || operands.contains(&Condition::Constant(false)) {
        return Condition::Constant(operands.is_empty());
    }
    Condition::And(operands)
}

fn disjunction(operands: Vec<Condition>) -> Condition {
    if operands.is_empty() { Condition::Constant(false) } else { Condition::Or(operands) }
}
