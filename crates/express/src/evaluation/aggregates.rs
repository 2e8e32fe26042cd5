//! Membership, union, intersection and difference. Members are compared as instances.

use rustc_hash::FxHashMap;

use super::{Equality, Machine, Result, fail, fingerprint};
use crate::language::ast::Operator;
use crate::value::{Aggregate, Kind, Logical, UNBOUNDED, Value};

/// Below this many members, a search is faster than an index.
const FEW: usize = 12;

impl Machine<'_> {
    pub(super) fn contains(&mut self, all: &Value, wanted: &Value, equality: Equality) -> Result<Logical> {
        let (Some(all), false) = (self.aggregate(all)?, wanted.is_absent()) else { return Ok(Logical::Unknown) };
        self.spend(all.members.len() / 4)?;
        let mut found = Logical::False;
        for member in &all.members {
            found = found.max(self.equal(wanted, member, equality)?);
            if found == Logical::True {
                break;
            }
        }
        Ok(found)
    }

    fn find(&mut self, members: &[Value], wanted: &Value) -> Result<Option<usize>> {
        self.spend(members.len() / 4 + 1)?;
        for (position, member) in members.iter().enumerate() {
            if self.equal(member, wanted, Equality::Instance)? == Logical::True {
                return Ok(Some(position));
            }
        }
        Ok(None)
    }

    /// A set with those of some more members that it lacks.
    pub(super) fn united(&mut self, set: &[Value], more: &[Value]) -> Result<Vec<Value>> {
        let mut members = Vec::with_capacity(set.len() + more.len());
        members.extend_from_slice(set);
        if more.len() < FEW {
            for member in more {
                if self.find(&members, member)?.is_none() {
                    members.push(member.clone());
                }
            }
            return Ok(members);
        }
        let mut index = FxHashMap::<u64, Vec<Value>>::default();
        for (position, member) in set.iter().chain(more).enumerate() {
            self.spend(member.extent().size)?;
            let alike = index.entry(fingerprint(member)).or_default();
            if position < set.len() {
                alike.push(member.clone());
            } else if self.find(alike, member)?.is_none() {
                alike.push(member.clone());
                members.push(member.clone());
            }
        }
        Ok(members)
    }

    /// The members that the others match one to one, and the rest.
    fn matched(&mut self, members: &[Value], others: &[Value]) -> Result<(Vec<Value>, Vec<Value>)> {
        let (mut common, mut rest) = (Vec::new(), members.to_vec());
        for other in others {
            if let Some(position) = self.find(&rest, other)? {
                common.push(rest.remove(position));
            }
        }
        Ok((common, rest))
    }

    pub(super) fn is_subset(&mut self, part: &Aggregate, whole: &Aggregate) -> Result<Logical> {
        Ok(self.matched(&part.members, &whole.members)?.1.is_empty().into())
    }

    pub(super) fn aggregate_operator(&mut self, operator: Operator, left: &Value, right: &Value) -> Result<Value> {
        let ((left_kind, a), (right_kind, b)) = (operand(left, right), operand(right, left));
        let kind = match (left_kind, right_kind) {
            (Some(Kind::Array), _) | (_, Some(Kind::Array)) => {
                return fail("an ARRAY has no union, intersection or difference");
            }
            (Some(_), Some(Kind::Set)) if operator == Operator::Times => Kind::Set,
            (None | Some(Kind::Any), Some(kind)) | (Some(kind), _) => kind,
            (None, None) => Kind::Any,
        };
        let members = match operator {
            Operator::Plus if kind == Kind::Set && left_kind == Some(Kind::Set) => self.united(a, b)?,
            Operator::Plus if kind == Kind::Set => self.united(b, a)?,
            Operator::Plus => [a, b].concat(),
            Operator::Minus if left_kind.is_some() => self.matched(a, b)?.1,
            Operator::Times if left_kind.is_some() && right_kind.is_some() => {
                if a.is_empty() || b.is_empty() {
                    return Ok(self.empty[kind as usize].clone());
                }
                let (fewer, more) = if a.len() <= b.len() { (a, b) } else { (b, a) };
                self.matched(fewer, more)?.0
            }
            _ => return fail(format!("this operator does not apply to {} and {}", self.show(left), self.show(right))),
        };
        self.made(Value::aggregate(kind, UNBOUNDED, members))
    }
}

/// The kind and the members of an operand. Beside an aggregate of such values, an aggregate is a single member too.
fn operand<'v>(value: &'v Value, other: &Value) -> (Option<Kind>, &'v [Value]) {
    let is_member = |own: &Aggregate| match other.plain() {
        Value::Aggregate(all) if all.extent.depth == own.extent.depth + 1 && !own.members.is_empty() => {
            all.members.iter().all(|member| matches!(member.plain(), Value::Aggregate(_)))
        }
        _ => false,
    };
    match value.plain() {
        Value::Aggregate(own) if !is_member(own) => (Some(own.kind), &own.members),
        _ => (None, std::slice::from_ref(value)),
    }
}
