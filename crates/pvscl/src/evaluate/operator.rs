//! Comparisons and arithmetic.

use coomkit_model::Comparison;

use super::Evaluator;
use crate::ast::{Expression, Operator};
use crate::failure::{Result, invalid, wrong};
use crate::value::{Kind, Value};

fn comparison(operator: Operator) -> Option<Comparison> {
    Some(match operator {
        Operator::Equal => Comparison::Equal,
        Operator::NotEqual => Comparison::NotEqual,
        Operator::Less => Comparison::Less,
        Operator::AtMost => Comparison::LessOrEqual,
        Operator::Greater => Comparison::Greater,
        Operator::AtLeast => Comparison::GreaterOrEqual,
        _ => return None,
    })
}

/// The type of the result, where those of the operands tell it.
fn result_kind(operator: Operator, kinds: [Option<Kind>; 2]) -> Result<Option<Kind>> {
    let may_join = operator == Operator::Plus;
    if let Some(kind) =
        kinds.into_iter().flatten().find(|&kind| !(kind.is_number() || (may_join && kind == Kind::Text)))
    {
        return Err(wrong(format!("a {} is no number{}", kind.name(), if may_join { " or string" } else { "" })));
    }
    Ok(match kinds {
        _ if kinds.contains(&Some(Kind::Text)) => Some(Kind::Text),
        [None, _] | [_, None] => None,
        [Some(Kind::Integer), Some(Kind::Integer)] => Some(Kind::Integer),
        _ => Some(Kind::Float),
    })
}

impl<'a> Evaluator<'a> {
    #[inline(never)]
    pub(super) fn negated(&mut self, count: usize, operand: &'a Expression) -> Result<Value> {
        let value = self.value(operand)?;
        self.calculate(Operator::Times, value, Value::Integer(if count.is_multiple_of(2) { 1 } else { -1 }))
    }

    #[inline(never)]
    pub(super) fn operations(&mut self, first: &'a Expression, rest: &'a [(Operator, Expression)]) -> Result<Value> {
        rest.iter().try_fold(self.value(first)?, |left, (operator, operand)| {
            let right = self.value(operand)?;
            self.spend(left.size() + right.size())?;
            match comparison(*operator) {
                Some(comparison) => self.compare(comparison, left, right).map(Value::truth),
                None => self.calculate(*operator, left, right),
            }
        })
    }

    #[inline(never)]
    fn compare(&mut self, comparison: Comparison, left: Value, right: Value) -> Result<Option<bool>> {
        let is_order = !matches!(comparison, Comparison::Equal | Comparison::NotEqual);
        let [left, right] = self.by_option_names([left, right])?;
        let kinds = left.kind().zip(right.kind());
        kinds.map_or(Ok(()), |(left, right)| left.compares_with(right, is_order))?;
        if left.is_open() || right.is_open() {
            // Items may differ in type, and a string may be no version.
            self.may_fail |=
                kinds.is_none_or(|(left, right)| left.is_collection() || (left != right && !left.is_number()));
            return Ok(None);
        } else if let Some(question) = self.symbolic_comparison(comparison, &left, &right) {
            return self.ask(question).map(Some);
        }
        let (left, right) = (self.forced(left)?, self.forced(right)?);
        Ok(Some(comparison.accepts(left.order(&right, is_order)?)))
    }

    #[inline(never)]
    pub(crate) fn calculate(&mut self, operator: Operator, left: Value, right: Value) -> Result<Value> {
        let kind = result_kind(operator, [left.kind(), right.kind()])?;
        let is_zero = |value: &Value| value.as_float() == Some(0.0);
        if operator == Operator::Over && is_zero(&right) {
            return Err(invalid("division by zero"));
        } else if left.is_open() || right.is_open() {
            self.may_fail |= left.kind().is_none() || right.kind().is_none();
            return Ok(match operator {
                Operator::Times | Operator::Over if is_zero(&left) || is_zero(&right) => {
                    if kind == Some(Kind::Float) {
                        Value::Float(0.0)
                    } else {
                        Value::Integer(0)
                    }
                }
                _ => {
                    self.may_fail |= operator == Operator::Over && right.is_open();
                    Value::Open(kind)
                }
            });
        } else if let Some(symbol) = self.symbolic_arithmetic(operator, &left, &right) {
            return Ok(symbol);
        }
        match (self.forced(left)?, self.forced(right)?) {
            (_, divisor) if operator == Operator::Over && is_zero(&divisor) => Err(invalid("division by zero")),
            (Value::Integer(a), Value::Integer(b)) => Value::integer(match operator {
                Operator::Plus => a.checked_add(b),
                Operator::Minus => a.checked_sub(b),
                Operator::Times => a.checked_mul(b),
                _ => a.checked_div(b),
            }),
            (left, right) => match left.as_float().zip(right.as_float()) {
                // Adding 0 turns the negative zero into the positive one.
                Some((a, b)) => Value::float(
                    0.0 + match operator {
                        Operator::Plus => a + b,
                        Operator::Minus => a - b,
                        Operator::Times => a * b,
                        _ => a / b,
                    },
                ),
                None => Value::text([left, right].iter().filter_map(Value::plain).collect()),
            },
        }
    }
}
