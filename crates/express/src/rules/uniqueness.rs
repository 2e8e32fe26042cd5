//! `UNIQUE` clauses, and aggregates whose members must differ. A value with a `?` equals no other.

use rustc_hash::FxHashMap;

use super::{Checker, Judgement, quoted, rule_name};
use crate::evaluation::{Equality, Failure, Result, Scope, fingerprint};
use crate::language::EntityId;
use crate::limits;
use crate::value::{Kind, Logical, UNBOUNDED, Value};

/// By entity and clause.
pub(super) type Seen = FxHashMap<(EntityId, usize), Keys>;

/// The values of a `UNIQUE` clause for all instances.
#[derive(Default)]
pub(super) struct Keys {
    /// By fingerprint.
    known: FxHashMap<u64, Vec<(u32, Value)>>,
    /// While one instance has no values, no other is sure to be unique.
    failure: Option<Box<Failure>>,
}

impl Checker<'_, '_> {
    /// Each of the instances that share their values violates the clause.
    pub(super) fn unique(&mut self, instance: u32, entity: EntityId, clause: usize) {
        let declared = &self.schema.entities[entity];
        let rule = rule_name(declared.name.name, &declared.unique[clause]);
        if self.selection.includes(rule) {
            let keys = self.seen.remove(&(entity, clause)).unwrap_or_else(|| self.keys(entity, clause));
            let judgement = self.twin(&keys, instance, entity, clause);
            self.seen.insert((entity, clause), keys);
            self.tally.note(rule, judgement);
        }
    }

    fn key(&mut self, instance: u32, entity: EntityId, clause: usize) -> Result<Value> {
        let attributes = &self.schema.entities[entity].unique[clause].body;
        self.machine.allow(limits::INSTANCE_STEPS)?;
        let values =
            self.machine.within(Scope::of(Value::Instance(instance), Some(entity)), |m| m.evaluate_all(attributes))?;
        let is_known = !values.iter().any(Value::is_absent);
        Ok(if is_known { Value::aggregate(Kind::List, UNBOUNDED, values) } else { Value::Absent })
    }

    fn keys(&mut self, entity: EntityId, clause: usize) -> Keys {
        let mut keys = Keys::default();
        for &instance in &self.machine.population.extents[entity] {
            match self.key(instance, entity, clause) {
                Ok(Value::Absent) => {}
                Ok(key) => keys.known.entry(fingerprint(&key)).or_default().push((instance, key)),
                Err(failure) => keys.failure = keys.failure.or(Some(failure)),
            }
        }
        keys
    }

    fn twin(&mut self, keys: &Keys, instance: u32, entity: EntityId, clause: usize) -> Judgement {
        let key = self.key(instance, entity, clause)?;
        let Value::Aggregate(values) = &key else { return Ok(None) };
        for (other, theirs) in keys.known.get(&fingerprint(&key)).into_iter().flatten() {
            if *other != instance && self.machine.equal(&key, theirs, Equality::Stored)? == Logical::True {
                let attributes = quoted(self.schema_text, self.schema.entities[entity].unique[clause].at);
                let (other, values) =
                    (self.machine.show(&Value::Instance(*other)), self.machine.show_all(&values.members));
                return Ok(Some(format!("{other} has the same {attributes}: {values}")));
            }
        }
        keys.failure.clone().map_or(Ok(None), Err)
    }

    pub(super) fn repeated_member(&mut self, members: &[Value]) -> Judgement {
        let mut seen = FxHashMap::<u64, Vec<&Value>>::default();
        for member in members.iter().filter(|member| !member.is_absent()) {
            let alike = seen.entry(fingerprint(member)).or_default();
            self.machine.spend(alike.len())?;
            for earlier in &*alike {
                if self.machine.equal(member, earlier, Equality::Stored)? == Logical::True {
                    return Ok(Some(format!(
                        "the members must differ, but {} is there twice",
                        self.machine.show(member)
                    )));
                }
            }
            alike.push(member);
        }
        Ok(None)
    }
}
