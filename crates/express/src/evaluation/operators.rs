//! Binary operators, and the values that they take.

use super::{Equality, Failure, Machine, Result, fail, text};
use crate::language::ast::Operator;
use crate::limits;
use crate::value::{Aggregate, Logical, Value};

pub(super) fn finite(real: f64) -> Result<Value> {
    if real.is_finite() { Ok(Value::Real(real)) } else { fail("the result is not a finite real number") }
}

impl Machine<'_> {
    pub(super) fn logical(&self, value: &Value) -> Result<Logical> {
        match value.plain() {
            Value::Logical(logical) => Ok(*logical),
            Value::Absent => Ok(Logical::Unknown),
            _ => self.expected("a logical", value),
        }
    }

    pub(super) fn integer(&self, value: &Value) -> Result<Option<i64>> {
        match *value.plain() {
            Value::Integer(integer) => Ok(Some(integer)),
            Value::Real(real) if real as i64 as f64 == real => Ok(Some(real as i64)),
            Value::Absent => Ok(None),
            _ => self.expected("an integer", value),
        }
    }

    pub(super) fn aggregate<'v>(&self, value: &'v Value) -> Result<Option<&'v Aggregate>> {
        match value.plain() {
            Value::Aggregate(aggregate) => Ok(Some(aggregate)),
            Value::Absent => Ok(None),
            _ => self.expected("an aggregate", value),
        }
    }

    #[inline(never)]
    pub(super) fn binary(&mut self, operator: Operator, left: &Value, right: &Value) -> Result<Value> {
        use Operator::*;
        let truth = match operator {
            And => self.logical(left)?.min(self.logical(right)?),
            Or => self.logical(left)?.max(self.logical(right)?),
            Xor => {
                let (left, right) = (self.logical(left)?, self.logical(right)?);
                left.max(right).min(!left.min(right))
            }
            Equal => self.equal(left, right, Equality::Value)?,
            NotEqual => !self.equal(left, right, Equality::Value)?,
            Same => self.equal(left, right, Equality::Instance)?,
            NotSame => !self.equal(left, right, Equality::Instance)?,
            Less | AtMost | Greater | AtLeast => self.ordered(operator, left, right)?,
            In => self.contains(right, left, Equality::Instance)?,
            Like => match (left.plain(), right.plain()) {
                (Value::Absent, _) | (_, Value::Absent) => Logical::Unknown,
                (Value::Text(text), Value::Text(pattern)) => {
                    self.spend(text.len().saturating_mul(pattern.len()).min(1 << 30) / 4)?;
                    text::like(text, pattern).into()
                }
                (Value::Text(_), other) | (other, _) => return self.expected("a string beside LIKE", other),
            },
            _ => return self.combined(operator, left, right),
        };
        Ok(truth.into())
    }

    fn combined(&mut self, operator: Operator, left: &Value, right: &Value) -> Result<Value> {
        match (operator, left.plain(), right.plain()) {
            (_, Value::Absent, _) | (_, _, Value::Absent) => Ok(Value::Absent),
            (Operator::Join, ..) => self.join(left, right),
            (_, Value::Aggregate(_), _) | (_, _, Value::Aggregate(_)) => self.aggregate_operator(operator, left, right),
            (Operator::Plus, Value::Text(a), Value::Text(b)) => Ok(Value::text(self.concatenated(a, b)?)),
            (Operator::Plus, Value::Binary(a), Value::Binary(b)) => Ok(Value::Binary(self.concatenated(a, b)?.into())),
            _ => self.arithmetic(operator, left, right),
        }
    }

    fn concatenated(&mut self, first: &str, second: &str) -> Result<String> {
        let length = first.len() + second.len();
        self.spend(length / 16)?;
        if length > limits::VALUE_SIZE { Err(Failure::too_large()) } else { Ok([first, second].concat()) }
    }

    /// `DIV` rounds down, so that `MOD` has the sign of its second operand.
    pub(super) fn arithmetic(&self, operator: Operator, left: &Value, right: &Value) -> Result<Value> {
        use Operator::*;
        let (a, b) = match (left.real(), right.real()) {
            (Some(a), Some(b)) => (a, b),
            _ if left.is_absent() || right.is_absent() => return Ok(Value::Absent),
            (a, _) => return self.expected("a number", if a.is_none() { left } else { right }),
        };
        let whole = |value: &Value, real: f64| if let Value::Integer(n) = value.plain() { *n } else { real as i64 };
        let (m, n) = (whole(left, a), whole(right, b));
        let are_integers = matches!((left.plain(), right.plain()), (Value::Integer(_), Value::Integer(_)));
        let integer = match operator {
            Over if b == 0.0 => return fail("division by zero"),
            Div | Mod if n == 0 => return fail("division by zero"),
            Div | Mod if !are_integers && a.abs().max(b.abs()) >= i64::MAX as f64 => None,
            Div | Mod => m.checked_rem(n).map(|rest| {
                let is_rounded_up = rest != 0 && (rest < 0) != (n < 0);
                match operator {
                    Div => m / n - i64::from(is_rounded_up),
                    _ => rest + if is_rounded_up { n } else { 0 },
                }
            }),
            Plus if are_integers => m.checked_add(n),
            Minus if are_integers => m.checked_sub(n),
            Times if are_integers => m.checked_mul(n),
            Power if are_integers && n >= 0 => u32::try_from(n).ok().and_then(|n| m.checked_pow(n)),
            Plus => return finite(a + b),
            Minus => return finite(a - b),
            Times => return finite(a * b),
            Power => return finite(libm::pow(a, b)),
            _ => return finite(a / b),
        };
        integer.map_or_else(|| fail("an integer does not fit in 64 bits"), |integer| Ok(Value::Integer(integer)))
    }
}
