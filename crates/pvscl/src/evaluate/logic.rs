//! Logical and relational operators and conditionals, in three-valued logic. `None` is *open*.

use coomkit_model::Level;

use super::Evaluator;
use crate::Marker;
use crate::ast::{Expression, Operator};
use crate::failure::{Result, wrong};
use crate::object::Object;
use crate::value::{Kind, Value};

/// The one result that an operator has for all values of its open operands, if it has one.
fn connect(operator: Operator, left: Option<bool>, right: Option<bool>) -> Option<bool> {
    let cases = |operand: Option<bool>| [operand.unwrap_or(false), operand.unwrap_or(true)];
    let results = cases(left).map(|left| cases(right).map(|right| operator.connect(left, right)));
    results.as_flattened().iter().all(|&result| result == results[0][0]).then_some(results[0][0])
}

impl<'a> Evaluator<'a> {
    pub(crate) fn truth(&mut self, expression: &'a Expression) -> Result<Option<bool>> {
        self.evaluate_to(expression, Self::as_truth)
    }

    pub(crate) fn as_truth(&mut self, value: Value) -> Result<Option<bool>> {
        match self.valued(value)? {
            Value::Boolean(truth) => Ok(Some(truth)),
            Value::Object(Object::Element(node)) => self.is_selected(&node),
            Value::Open(kind @ (None | Some(Kind::Boolean | Kind::Element))) => {
                self.may_fail |= kind.is_none();
                Ok(None)
            }
            other => Err(wrong(format!("a {} is no Boolean value", other.type_name()))),
        }
    }

    pub(crate) fn mark(&mut self, level: Level, text: String) {
        if !self.is_muted {
            self.markers.push(Marker { level, text });
        }
    }

    #[inline(never)]
    pub(super) fn logic(&mut self, first: &'a Expression, rest: &'a [(Operator, Expression)]) -> Result<Option<bool>> {
        let (mut left, mut last) = (self.truth(first)?, first.at);
        for (operator, operand) in rest {
            let right = match (operator.shortcut(), left) {
                (Some(shortcut), Some(left)) if left == shortcut => None,
                (Some(_), None) => self.muted(|evaluator| evaluator.truth(operand))?.flatten(),
                _ => self.truth(operand)?,
            };
            let advice = match (operator, left, right) {
                (Operator::Recommends, Some(true), Some(false)) => "recommends",
                (Operator::Discourages, Some(true), Some(true)) => "discourages",
                _ => "",
            };
            if !advice.is_empty() {
                let text = &self.frame.code.text;
                let (subject, object) = (first.at.to(last).text(text), operand.at.text(text));
                self.mark(Level::Warn, format!("{subject} {advice} {object}."));
            }
            (left, last) = (connect(*operator, left, right), operand.at);
        }
        Ok(left)
    }

    #[inline(never)]
    pub(super) fn conditional(&mut self, [condition, then, otherwise]: &'a [Expression; 3]) -> Result<Value> {
        if let Some(truth) = self.truth(condition)? {
            return self.evaluate(if truth { then } else { otherwise });
        }
        let first = self.muted(|evaluator| evaluator.evaluate(then))?;
        // After an endless recursion in one branch, each level would meet it again in the other.
        let Some(first) = first else { return Ok(Value::Open(None)) };
        let Some(second) = self.muted(|evaluator| evaluator.evaluate(otherwise))? else { return Ok(Value::Open(None)) };
        let is_same =
            |a: &Value, b: &Value| !a.is_open() && !b.is_open() && a.type_name() == b.type_name() && a.equals(b);
        if is_same(&first, &second) {
            return Ok(first);
        }
        let Some((first, second)) =
            self.muted(|evaluator| Ok((evaluator.valued(first)?, evaluator.valued(second)?)))?
        else {
            return Ok(Value::Open(None));
        };
        // Which element it is decides what is read next.
        self.is_blind |= [&first, &second].iter().any(|value| matches!(value, Value::Object(_) | Value::Collection(_)));
        Ok(if is_same(&first, &second) {
            first
        } else {
            Value::Open(first.kind().filter(|&kind| second.kind() == Some(kind)))
        })
    }
}
