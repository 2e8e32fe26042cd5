//! The type and the cardinality of a feature or an attribute.

use coomkit_syntax::ast::{self, Grid, Literal, LiteralKind};

use super::declaration::Types;
use super::literal::grid_digits;
use super::report::{Report, Result, problem};
use crate::{Cardinality, Model, Number, NumberRole, NumberType, Span, Type};

/// The type, or else the name of one that is not declared.
pub(super) fn kind(
    written: &ast::Type,
    model: &Model,
    types: &Types,
    report: &mut Report<'_>,
) -> Result<Result<Type, Span>> {
    match *written {
        ast::Type::Named(span) => {
            let name = report.name(span);
            Ok(types.get(&*name).cloned().or(matches!(&*name, "bool" | "Bool").then_some(Type::Boolean)).ok_or(span))
        }
        ast::Type::Number(ref number) => Ok(Ok(Type::Number(number_type(number, model, report)?))),
        ast::Type::Text { length: Some(span), .. } => {
            Err(problem(span, "string lengths are not supported", "remove the number; a text may have any length"))
        }
        ast::Type::Text { flag: Some(span), .. } if report.name(span) != "n" => {
            Err(problem(span, "a string has no unit", "only `string/n` exists, for a text of several lines"))
        }
        // `/n` allows line breaks, as every text does.
        ast::Type::Text { .. } => Ok(Ok(Type::Text)),
    }
}

fn number_type(written: &ast::NumberType, model: &Model, report: &mut Report<'_>) -> Result<NumberType> {
    let digits = match written.grid {
        None => Some(0),
        Some(Grid::Digits(hashes)) => Some(grid_digits((hashes.end - hashes.start) as usize, hashes)?),
        Some(Grid::Exact) => None,
        Some(Grid::Caret(span)) => {
            return Err(problem(span, "`num^#` is not supported", "write `num.#` for one digit after the point"));
        }
    };
    let unit = written.unit.map(|unit| report.name(unit).into());
    let is_ranged = written.range.is_some_and(|(low, high)| [low.kind, high.kind] == [LiteralKind::Number; 2]);
    if let Some(step) = written.step.filter(|_| !is_ranged || digits.is_none()) {
        return Err(problem(step, "a step needs a range and a grid", "write `num 400-2400 step 50 width`"));
    }
    let Some((low, high)) = written.range else { return Ok(NumberType { digits, unit, ..NumberType::default() }) };
    let span = low.span.to(high.span);
    let stated = (bound(low, true, report)?, bound(high, false, report)?);
    let min = stated.0.as_ref().map(|min| onto_grid(min, digits, Number::ceil));
    let max = stated.1.as_ref().map(|max| onto_grid(max, digits, Number::floor));
    if min.as_ref().zip(max.as_ref()).is_some_and(|(min, max)| min > max) {
        let hint = if stated.0 > stated.1 { "write the smaller bound first" } else { "add digits, as in `num.##`" };
        return Err(problem(span, format!("the range {} holds no value", report.show(span)), hint));
    }
    if (&min, &max) != (&stated.0, &stated.1) {
        let message = "the range has more digits than the number, so it is narrowed to the values within it";
        report.warn(model, problem(span, message, "add digits to the type, as in `num.##`"));
    }
    let step = written.step.map(|span| report.decimal(span)).transpose()?;
    if let Some((step, span)) =
        step.as_ref().zip(written.step).filter(|(step, _)| step.is_zero() || step.digits() > digits)
    {
        return Err(problem(
            span,
            format!("{step} is no step of this number"),
            "it must be above 0, and have no more digits than the number",
        ));
    }
    // The range ends at the last value that the steps reach.
    let reached = min.as_ref().zip(max.as_ref()).zip(step.as_ref());
    let last = reached.and_then(|((min, max), step)| Some(min + &(&(max - min).divide(step)?.floor() * step)));
    Ok(NumberType { digits, min, max: last.or(max), step, unit, role: NumberRole::Plain })
}

/// Without a range, its level is anything from 0 up.
pub(super) fn resource(number: NumberType, written: &ast::Feature) -> Result<Type> {
    if number.digits.is_none() {
        return Err(problem(written.span, "a resource needs a grid", "write `resource.##` for two digits"));
    }
    if number.step.is_some() {
        return Err(problem(written.span, "a resource cannot have a `step`", "restrict it by a rule"));
    }
    let has_range = matches!(&written.field.kind, ast::Type::Number(number) if number.range.is_some());
    let min = if has_range { number.min } else { Some(Number::ZERO) };
    Ok(Type::Number(NumberType { min, role: NumberRole::Resource, ..number }))
}

fn bound(written: Literal, is_lower: bool, report: &Report<'_>) -> Result<Option<Number>> {
    match written.kind {
        LiteralKind::Star => Ok(None),
        LiteralKind::Infinity if written.is_negative == is_lower => Ok(None),
        _ => report.number(written).map(Some),
    }
}

fn onto_grid(number: &Number, digits: Option<u32>, inwards: fn(&Number) -> Number) -> Number {
    let Some(digits) = digits.filter(|_| !number.is_integer()).map(u32::cast_signed) else { return number.clone() };
    &inwards(&(number * &Number::power_of_ten(digits))) * &Number::power_of_ten(-digits)
}

pub(super) fn cardinality(written: ast::Cardinality, report: &Report<'_>) -> Result<Cardinality> {
    if written.min.kind != LiteralKind::Number {
        return Err(problem(written.min.span, "a cardinality starts with a number", "write `0..*` for any number"));
    }
    let min = report.count(written.min)?;
    let Some(upper) = written.max else { return Ok(Cardinality { min, max: Some(min) }) };
    let is_bounded = upper.kind == LiteralKind::Number || upper.is_negative;
    let max = is_bounded.then(|| report.count(upper)).transpose()?;
    if max.is_some_and(|max| max < min) {
        let span = written.min.span.to(upper.span);
        let message = format!("the cardinality {} allows no number of slots", report.show(span));
        return Err(problem(span, message, "write the smaller bound first"));
    }
    Ok(Cardinality { min, max })
}
