//! The attributes of an enumeration, from the rows of its options.

use coomkit_syntax::ast::{self, Field, Literal, LiteralKind, Member};

use super::declaration::Types;
use super::field;
use super::literal::grid_digits;
use super::report::{Report, Result, problem};
use crate::mistake::{Among, Flaw};
use crate::names::boolean;
use crate::{Dialect, EnumerationId, Model, Names, NumberType, Type, Value};

pub(super) fn fill(
    model: &mut Model,
    names: &Names,
    types: &Types,
    owner: EnumerationId,
    members: &[Member],
    report: &mut Report<'_>,
) {
    let rows = complete_rows(model, owner, members, report);
    let fields =
        members.iter().filter_map(|member| if let Member::Attribute(field) = member { Some(field) } else { None });
    for (position, field) in fields.enumerate() {
        let column = Column { model, names, cells: rows.iter().map(|row| row[position]).collect() };
        match column.read(field, types, report) {
            Ok((kind, values)) => {
                let attribute = &mut model.enumerations[owner.index()].attributes[position];
                (attribute.kind, attribute.values) = (kind, values);
            }
            Err(problem) => report.error(model, problem),
        }
    }
}

/// The rows that have a value for each attribute. Any other is an error.
fn complete_rows<'d>(
    model: &Model,
    owner: EnumerationId,
    members: &'d [Member],
    report: &mut Report<'_>,
) -> Vec<&'d [Literal]> {
    let attributes = &model[owner].attributes;
    let mut rows = Vec::new();
    for member in members {
        let Member::Option { name, values } = member else { continue };
        if let Some(lacking) = attributes.get(values.len()) {
            let message = format!("the option {} has no value for {}", report.show(*name), report.show(lacking.span));
            report.error(model, problem(*name, message, "give one for each attribute, as in `Small = (10 2.5)`"));
            continue;
        }
        if let Some(surplus) = values.get(attributes.len()) {
            let message = format!("the option {} has more values than there are attributes", report.show(*name));
            let problem = problem(surplus.span, message, "remove the value, or declare an `attribute` for it");
            match model.dialect {
                Dialect::Suite => report.warn_that(model, problem, "the rest is ignored"),
                Dialect::Standard => report.error(model, problem),
            }
        }
        rows.push(values.as_slice());
    }
    rows
}

struct Column<'a> {
    model: &'a Model,
    names: &'a Names,
    cells: Vec<Literal>,
}

impl Column<'_> {
    fn read(&self, field: &Field, types: &Types, report: &mut Report<'_>) -> Result<(Type, Vec<Value>)> {
        let is_untyped = matches!(field.kind, ast::Type::Named(kind) if kind == field.name);
        let mut kind = match field::kind(&field.kind, self.model, types, report)? {
            named if is_untyped => self.infer(named.ok(), report),
            Ok(Type::Part(_)) => {
                let hint = "an attribute is a number, a string, a Boolean or an option";
                return Err(problem(field.name, "an attribute cannot be a part", hint));
            }
            Ok(kind) => kind,
            Err(span) => {
                let problem = Flaw::unknown(self.model, &report.name(span), &[Among::Types]).at(span);
                report.reject(self.model, problem, "the attribute holds symbols");
                Type::Text
            }
        };
        let mut values = Vec::with_capacity(self.cells.len());
        for &cell in &self.cells {
            match self.value(cell, &mut kind, report) {
                Ok(value) => values.push(value),
                Err(problem) => report.error(self.model, problem),
            }
        }
        Ok((kind, values))
    }

    /// The type that all values fit: the enumeration of the attribute's own name, numbers, Booleans, or else symbols.
    fn infer(&self, named: Option<Type>, report: &Report<'_>) -> Type {
        let all = |fits: &dyn Fn(&Literal) -> bool| self.cells.iter().all(fits);
        match named {
            Some(Type::Choice(id)) if all(&|cell| self.names.option(id, &report.name(cell.span)).is_some()) => {
                Type::Choice(id)
            }
            _ if all(&|cell| cell.kind == LiteralKind::Number) => {
                Type::Number(NumberType { digits: Some(0), ..NumberType::default() })
            }
            _ if all(&|cell| boolean(report.sources.text(cell.span)).is_some()) => Type::Boolean,
            _ => Type::Text,
        }
    }

    /// Widens the grid of a number until the value lies on it.
    fn value(&self, cell: Literal, kind: &mut Type, report: &Report<'_>) -> Result<Value> {
        let text = report.name(cell.span);
        let refuse = |what, hint| problem(cell.span, format!("{} is {what}", report.show(cell.span)), hint);
        match kind {
            Type::Number(kind) => {
                let number = report.number(cell)?;
                if !kind.spans(&number) {
                    return Err(refuse("outside the range of its attribute", "change the value, or widen the range"));
                }
                if let Some(digits) = &mut kind.digits {
                    *digits = grid_digits(number.digits().unwrap_or(0).max(*digits) as usize, cell.span)?;
                }
                Ok(Value::Number(number))
            }
            Type::Boolean => {
                boolean(&text).map(Value::Boolean).ok_or_else(|| refuse("not a Boolean", "write `true` or `false`"))
            }
            &mut Type::Choice(id) => (self.names.option(id, &text).map(Value::Option))
                .ok_or_else(|| Flaw::unknown(self.model, &text, &[Among::Options(id)]).at(cell.span)),
            Type::Text | Type::Part(_) | Type::Reference(_) => Ok(Value::Text(text.into())),
        }
    }
}
