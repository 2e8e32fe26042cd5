//! The built-in functions and procedures.

use coomkit_syntax::Span;

use super::operators::finite;
use super::{Equality, Machine, Result, fail, text};
use crate::language::BuiltIn;
use crate::language::ast::{Operator, Type};
use crate::shape::type_names;
use crate::value::{Kind, Logical, Value};

impl Machine<'_> {
    /// The second argument is `?` for a function that takes one.
    #[inline(never)]
    pub(super) fn built_in(&mut self, function: BuiltIn, at: Span, first: &Value, second: &Value) -> Result<Value> {
        use BuiltIn::*;
        let count = |count: usize| Value::Integer(count as i64);
        if let Value::Text(text) = first.plain() {
            self.spend(text.len() / 16)?;
        }
        Ok(match (function, first.plain(), second.plain()) {
            (Exists, ..) => Logical::from(!first.is_absent()).into(),
            (Nvl, Value::Absent, _) => second.clone(),
            (Nvl, ..) => first.clone(),
            (TypeOf, ..) => self.type_of(first),
            (ValueIn, ..) => self.contains(first, second, Equality::Value)?.into(),
            (Insert | Remove, ..) => return fail(format!("{} is a procedure, and has no value", function.name())),
            (Odd | ValueUnique, Value::Absent, _) => Logical::Unknown.into(),
            (_, Value::Absent, _) | (Atan | Format | UsedIn, _, Value::Absent) => Value::Absent,
            (SizeOf, Value::Aggregate(all), _) => count(all.members.len()),
            (LoIndex, Value::Aggregate(all), _) => Value::Integer(all.first_index()),
            (HiIndex, Value::Aggregate(all), _) => {
                Value::Integer(all.first_index().saturating_add(all.members.len() as i64 - 1))
            }
            (LoBound, Value::Aggregate(all), _) => Value::Integer(all.bounds.0),
            (HiBound, Value::Aggregate(all), _) => all.bounds.1.map_or(Value::Absent, Value::Integer),
            (ValueUnique, Value::Aggregate(all), _) => self.value_unique(&all.members)?.into(),
            (UsedIn, _, Value::Text(role)) => self.used_in(first, role, at)?,
            (RolesOf, ..) => self.roles_of(first)?,
            (Length, Value::Text(text), _) => count(text.chars().count()),
            (BLength, Value::Binary(bits), _) => count(bits.len()),
            (Odd, Value::Integer(integer), _) => Logical::from(integer % 2 != 0).into(),
            (Number, Value::Text(written), _) => text::number(written),
            (Format, Value::Integer(_) | Value::Real(_), Value::Text(format)) => {
                match text::format(first.plain(), format) {
                    Some(formatted) => Value::text(formatted),
                    None => return fail(format!("FORMAT does not support the format {}", self.show(second))),
                }
            }
            (Abs, Value::Integer(..0), _) => self.arithmetic(Operator::Minus, &Value::Integer(0), first)?,
            (Abs, Value::Integer(_), _) => first.plain().clone(),
            _ => match first.real().and_then(|x| real_function(function, x, second.real())) {
                Some(result) if !result.is_nan() => finite(result)?,
                _ => {
                    let arguments = self.show_all(&[first.clone(), second.clone()][..function.arity().min(2)]);
                    return fail(format!("{}({arguments}) is not defined", function.name()));
                }
            },
        })
    }

    fn value_unique(&mut self, members: &[Value]) -> Result<Logical> {
        let mut unique = if members.iter().any(Value::is_absent) { Logical::Unknown } else { Logical::True };
        for (position, member) in members.iter().enumerate() {
            self.spend(position)?;
            for earlier in &members[..position] {
                unique = unique.min(!self.equal(member, earlier, Equality::Value)?);
            }
        }
        Ok(unique)
    }

    fn type_of(&mut self, value: &Value) -> Value {
        if let Some(shape) = self.shape(value) {
            return shape.type_names.clone();
        }
        let (schema, defined) = (self.schema, value.defined());
        let declared = defined.map(|defined| schema.underlying(&schema.types[defined].underlying));
        let simple: &[&str] = match (value.plain(), declared) {
            (Value::Integer(_), Some(Type::Real)) | (Value::Real(_), _) => &["REAL", "NUMBER"],
            (Value::Integer(_), _) => &["INTEGER", "REAL", "NUMBER"],
            (Value::Logical(Logical::Unknown), _) => &["LOGICAL"],
            (Value::Logical(_), _) => &["BOOLEAN", "LOGICAL"],
            (Value::Text(_), _) => &["STRING"],
            (Value::Binary(_), _) => &["BINARY"],
            (Value::Aggregate(all), _) => match all.kind {
                Kind::Array => &["ARRAY"],
                Kind::Bag => &["BAG"],
                Kind::List => &["LIST"],
                Kind::Set => &["SET", "BAG"],
                Kind::Any => &[],
            },
            _ => &[],
        };
        let names =
            defined.into_iter().flat_map(|defined| schema.renamings(defined)).map(|id| schema.types[id].name.name);
        self.type_names.entry((defined, simple)).or_insert_with(|| type_names(schema, names, simple)).clone()
    }

    /// Gives the changed list.
    pub(super) fn built_in_procedure(&mut self, procedure: BuiltIn, arguments: &[Value]) -> Result<Value> {
        let (list, inserted, place) = match (procedure, arguments) {
            (BuiltIn::Insert, [list, member, place]) => (list, Some(member), place),
            (BuiltIn::Remove, [list, place]) => (list, None, place),
            _ => return fail(format!("{} is not a procedure of {} argument(s)", procedure.name(), arguments.len())),
        };
        let Some(all) = self.aggregate(list)? else { return self.expected("a list", list) };
        let mut members = all.members.clone();
        let position = self.integer(place)?.and_then(|at| usize::try_from(at).ok()).filter(|&at| at <= members.len());
        match (inserted, position) {
            (Some(member), Some(after)) => members.insert(after, member.clone()),
            (None, Some(at @ 1..)) => drop(members.remove(at - 1)),
            _ => return self.expected(&format!("a position in {}", self.show(list)), place),
        }
        self.made(Value::aggregate(all.kind, all.bounds, members))
    }
}

fn real_function(function: BuiltIn, x: f64, second: Option<f64>) -> Option<f64> {
    Some(match function {
        BuiltIn::Abs => x.abs(),
        BuiltIn::Acos => libm::acos(x),
        BuiltIn::Asin => libm::asin(x),
        BuiltIn::Atan => libm::atan(x / (second? + 0.0)),
        BuiltIn::Cos => libm::cos(x),
        BuiltIn::Exp => libm::exp(x),
        BuiltIn::Log => libm::log(x),
        BuiltIn::Log2 => libm::log2(x),
        BuiltIn::Log10 => libm::log10(x),
        BuiltIn::Sin => libm::sin(x),
        BuiltIn::Sqrt => libm::sqrt(x),
        BuiltIn::Tan => libm::tan(x),
        _ => return None,
    })
}
