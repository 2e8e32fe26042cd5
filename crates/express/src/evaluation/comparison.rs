//! Equality and order, in three values.

use std::cmp::Ordering;
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::{Machine, Result, fail};
use crate::language::ast::Operator;
use crate::value::{Aggregate, Kind, Logical, Value};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Equality {
    /// `=`: two entities are equal if their attributes are.
    Value,
    /// `:=:`
    Instance,
    /// As `:=:`, but a select tells apart equal values of unrelated defined types.
    Stored,
}

/// The same for values that are equal as instances.
pub(crate) fn fingerprint(value: &Value) -> u64 {
    match (value.plain(), value.real()) {
        (_, Some(real)) => FxBuildHasher.hash_one((real + 0.0).to_bits()),
        (Value::Aggregate(all), _) => all.members.iter().map(fingerprint).fold(1, u64::wrapping_add),
        (plain, _) => FxBuildHasher.hash_one(plain),
    }
}

/// Pairs of entities under comparison. Taking them as equal meanwhile ends the comparison of cyclic data.
type Assumed = Vec<(Value, Value)>;

impl Machine<'_> {
    #[inline]
    pub(crate) fn equal(&mut self, left: &Value, right: &Value, equality: Equality) -> Result<Logical> {
        match (left.plain(), right.plain()) {
            (Value::Integer(a), Value::Integer(b)) if equality != Equality::Stored => Ok((a == b).into()),
            (Value::Instance(a), Value::Instance(b)) if equality != Equality::Value => Ok((a == b).into()),
            (Value::Text(a), Value::Text(b)) if a.len() != b.len() => Ok(Logical::False),
            _ => self.compare(left, right, equality, &mut Vec::new()),
        }
    }

    fn compare(&mut self, left: &Value, right: &Value, equality: Equality, assumed: &mut Assumed) -> Result<Logical> {
        if let (Equality::Stored, Some(a), Some(b)) = (equality, left.defined(), right.defined())
            && !self.schema.renamings(a).any(|general| general == b)
            && !self.schema.renamings(b).any(|general| general == a)
        {
            return Ok(Logical::False);
        }
        Ok(match (left.plain(), right.plain()) {
            (Value::Absent, _) | (_, Value::Absent) => Logical::Unknown,
            (Value::Real(_), _) | (_, Value::Real(_)) => (left.real() == right.real()).into(),
            (Value::Aggregate(a), Value::Aggregate(b)) => {
                self.deeper(|m| m.compare_members(a, b, equality, assumed))?
            }
            (Value::Text(a), Value::Text(b)) | (Value::Binary(a), Value::Binary(b)) => {
                self.spend(a.len() / 64)?;
                (a == b).into()
            }
            (a, b) if a == b => Logical::True,
            (a, b) if equality == Equality::Value && self.shape(a).is_some() => {
                self.deeper(|machine| machine.compare_attributes(a, b, assumed))?
            }
            _ => Logical::False,
        })
    }

    fn compare_attributes(&mut self, left: &Value, right: &Value, assumed: &mut Assumed) -> Result<Logical> {
        let (Some(a), Some(b)) = (self.shape(left).cloned(), self.shape(right)) else { return Ok(Logical::False) };
        let pair = (left.clone(), right.clone());
        if a.entities != b.entities {
            return Ok(Logical::False);
        } else if assumed.contains(&pair) {
            return Ok(Logical::True);
        }
        self.spend(assumed.len() / 4)?;
        let (before, mut all, schema) = (assumed.len(), Logical::True, self.schema);
        assumed.push(pair);
        for attribute in a.entities.iter().flat_map(|&entity| schema.stored(entity)) {
            let (left, right) = (self.attribute(left, attribute)?, self.attribute(right, attribute)?);
            all = all.min(self.compare(&left, &right, Equality::Value, assumed)?);
            if all == Logical::False {
                break;
            }
        }
        if all != Logical::True {
            assumed.truncate(before);
        }
        Ok(all)
    }

    fn compare_members(
        &mut self,
        a: &Aggregate,
        b: &Aggregate,
        equality: Equality,
        assumed: &mut Assumed,
    ) -> Result<Logical> {
        let are_arrays = a.kind == Kind::Array && b.kind == Kind::Array;
        if a.members.len() != b.members.len() || are_arrays && a.first_index() != b.first_index() {
            return Ok(Logical::False);
        }
        let is_unordered = a.kind.is_unordered() || b.kind.is_unordered();
        let (mut all, mut unmatched) = (Logical::True, b.members.iter().rev().collect::<Vec<_>>());
        for member in &a.members {
            let mut best = Logical::False;
            for at in (0..unmatched.len()).rev().take(if is_unordered { usize::MAX } else { 1 }) {
                self.spend(1)?;
                best = best.max(self.compare(member, unmatched[at], equality, assumed)?);
                if best == Logical::True || !is_unordered {
                    unmatched.remove(at);
                    break;
                }
            }
            all = all.min(best);
            if all == Logical::False {
                break;
            }
        }
        Ok(all)
    }

    pub(super) fn ordered(&mut self, operator: Operator, left: &Value, right: &Value) -> Result<Logical> {
        let order = match (left.plain(), right.plain()) {
            (Value::Absent, _) | (_, Value::Absent) => return Ok(Logical::Unknown),
            (Value::Integer(a), Value::Integer(b)) => Some(a.cmp(b)),
            (Value::Logical(a), Value::Logical(b)) => Some(a.cmp(b)),
            (Value::Text(a), Value::Text(b)) | (Value::Binary(a), Value::Binary(b)) => {
                self.spend(a.len() / 64)?;
                Some(a.cmp(b))
            }
            (Value::Item(a), Value::Item(b)) => left.defined().or(right.defined()).and_then(|defined| {
                let items = &self.schema.options[self.schema.renamings(defined).last()?];
                let position = |item| items.iter().position(|other| other == item);
                Some(position(a)?.cmp(&position(b)?))
            }),
            (Value::Aggregate(a), Value::Aggregate(b)) if operator == Operator::AtMost => return self.is_subset(a, b),
            (Value::Aggregate(a), Value::Aggregate(b)) if operator == Operator::AtLeast => return self.is_subset(b, a),
            _ => left.real().zip(right.real()).and_then(|(a, b)| a.partial_cmp(&b)),
        };
        let Some(order) = order else {
            return fail(format!("{} and {} have no order", self.show(left), self.show(right)));
        };
        let holds = match operator {
            Operator::Less => Ordering::is_lt,
            Operator::AtMost => Ordering::is_le,
            Operator::Greater => Ordering::is_gt,
            _ => Ordering::is_ge,
        };
        Ok(holds(order).into())
    }
}
