//! What a declaration gives to a value: its defined type, and the kind and bounds of an aggregate. Nothing is enforced.

use super::{Failure, Machine, Result, Scope};
use crate::language::ast::{AggregateType, Type};
use crate::language::{AttributeId, TypeId};
use crate::limits;
use crate::value::{Bounds, Kind, Value};

impl<'a> Machine<'a> {
    pub(super) fn coerce(&mut self, value: Value, declared: &'a Type) -> Result<Value> {
        if matches!(value, Value::Absent | Value::Instance(_) | Value::Built(_)) {
            return Ok(value);
        }
        let schema = self.schema;
        let named = if let Type::Named(named) = declared { schema.defined(named.name) } else { None };
        let own = value.defined();
        let coerced = match (schema.underlying(declared), own) {
            (Type::Select(_), Some(own)) => match schema.underlying(&schema.types[own].underlying) {
                Type::Aggregate(declared) => return Ok(self.coerce_aggregate(value, declared)?.typed(own)),
                _ => return Ok(value),
            },
            (Type::Select(_), None) => return Ok(value),
            (Type::Aggregate(declared), _) => self.coerce_aggregate(value, declared)?,
            _ => value,
        };
        Ok(match (own, named) {
            (Some(own), Some(named)) if schema.renamings(own).any(|general| general == named) => coerced.typed(own),
            (_, Some(defined)) | (Some(defined), None) => coerced.typed(defined),
            (None, None) => coerced,
        })
    }

    /// A value as the rules of a defined type see it.
    pub(crate) fn as_defined(&mut self, value: Value, defined: TypeId) -> Result<Value> {
        let (own, underlying) = (value.defined(), &self.schema.types[defined].underlying);
        let value = self.coerce(value, underlying)?;
        let is_select = matches!(self.schema.underlying(underlying), Type::Select(_));
        Ok(if is_select { value } else { value.typed(own.unwrap_or(defined)) })
    }

    /// The bounds of an attribute may name other attributes.
    pub(super) fn coerce_attribute(&mut self, value: Value, attribute: AttributeId, owner: &Value) -> Result<Value> {
        let declared = &self.schema.attribute(attribute).declared;
        self.within(Scope::of(owner.clone(), Some(attribute.0 as usize)), |machine| machine.coerce(value, declared))
    }

    #[inline(never)]
    fn coerce_aggregate(&mut self, value: Value, declared: &'a AggregateType) -> Result<Value> {
        let Value::Aggregate(aggregate) = value.plain() else { return Ok(value) };
        let kind = if declared.kind == Kind::Any { aggregate.kind } else { declared.kind };
        let bounds = match self.deeper(|machine| machine.bounds(declared))? {
            Some(bounds) => bounds,
            None if kind == Kind::Array && aggregate.kind != Kind::Array => (1, Some(aggregate.members.len() as i64)),
            None => aggregate.bounds,
        };
        let keeps_members = match &declared.member {
            Type::Named(_) => aggregate.members.iter().all(|member| matches!(member, Value::Instance(_))),
            other => !matches!(other, Type::Aggregate(_)),
        };
        if keeps_members && (kind, bounds) == (aggregate.kind, aggregate.bounds) {
            self.spend(aggregate.members.len() / 8)?;
            return Ok(value);
        }
        let mut members = Vec::with_capacity(aggregate.members.len());
        for member in &aggregate.members {
            members.push(self.deeper(|machine| machine.coerce(member.clone(), &declared.member))?);
        }
        if kind == Kind::Set && aggregate.kind != Kind::Set {
            members = self.united(&[], &members)?;
        }
        Ok(Value::aggregate(kind, bounds, members))
    }

    /// None where none are declared, or the lower one is `?`.
    pub(crate) fn bounds(&mut self, declared: &'a AggregateType) -> Result<Option<Bounds>> {
        let Some([low, high]) = &declared.bounds else { return Ok(None) };
        let (low, high) = (self.evaluate_integer(low)?, self.evaluate_integer(high)?);
        Ok(low.map(|low| (low, high)))
    }

    /// An array that has its size and no members yet, so that a function can fill it one by one.
    pub(super) fn unfilled(&mut self, declared: &'a Type) -> Result<Value> {
        let Type::Aggregate(declared) = self.schema.underlying(declared) else { return Ok(Value::Absent) };
        let (Kind::Array, Some((low, Some(high)))) = (declared.kind, self.bounds(declared)?) else {
            return Ok(Value::Absent);
        };
        let size =
            usize::try_from(high.saturating_sub(low).saturating_add(1)).ok().filter(|&n| n <= limits::VALUE_SIZE);
        let member = self.deeper(|machine| machine.unfilled(&declared.member))?;
        self.made(Value::aggregate(Kind::Array, (low, Some(high)), vec![member; size.ok_or_else(Failure::too_large)?]))
    }
}
