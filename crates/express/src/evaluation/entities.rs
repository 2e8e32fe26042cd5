//! Attributes, constructors, and who refers to an instance.

use std::rc::Rc;

use coomkit_syntax::{Problem, Span};

use super::memory::Callee;
use super::{Machine, Result, Scope, fail};
use crate::language::ast::{Source, Type};
use crate::language::{AttributeId, EntityId, Name};
use crate::shape::Shape;
use crate::value::{Kind, UNBOUNDED, Value};

impl<'a> Machine<'a> {
    #[inline]
    pub(crate) fn shape<'v>(&self, value: &'v Value) -> Option<&'v Rc<Shape>>
    where
        'a: 'v,
    {
        match value {
            Value::Instance(instance) => Some(&self.population.instances[*instance as usize].shape),
            Value::Built(built) => Some(&built.shape),
            _ => None,
        }
    }

    /// The attribute of a name, as seen from an entity if one is known.
    pub(super) fn resolve(
        &self,
        shape: &Shape,
        name: Name,
        seen_from: Option<EntityId>,
    ) -> Result<Option<AttributeId>> {
        match shape.named.get(&name).map(Vec::as_slice) {
            None => Ok(None),
            Some(&[only]) => Ok(Some(only)),
            Some(_) => match seen_from.and_then(|entity| self.schema.visible(entity, name)) {
                None => self.misnamed(name, &format!("names several attributes of {}", shape.name(self.schema))),
                found => Ok(found),
            },
        }
    }

    #[inline(never)]
    pub(crate) fn attribute(&mut self, owner: &Value, origin: AttributeId) -> Result<Value> {
        let Some(&access) = self.shape(owner).and_then(|shape| shape.access.get(&origin)) else {
            return Ok(Value::Absent);
        };
        let (id, attribute) = (access.declaration, self.schema.attribute(access.declaration));
        match (&attribute.source, access.slot) {
            (Source::Explicit { .. }, None) => Ok(Value::Absent),
            (Source::Explicit { .. }, Some(slot)) => self.stored(owner, slot, id),
            (Source::Derived(expression), _) => {
                self.remembered(Callee::Derived(id), std::slice::from_ref(owner), |machine| {
                    machine.within(Scope::of(owner.clone(), Some(id.0 as usize)), |machine| {
                        let value = machine.evaluate(expression)?;
                        machine.coerce(value, &attribute.declared)
                    })
                })
            }
            (Source::Inverse { .. }, _) => self.inverse(owner, id),
        }
    }

    fn stored(&mut self, owner: &Value, slot: usize, declaration: AttributeId) -> Result<Value> {
        match owner {
            Value::Instance(instance) => {
                let written = &self.population.instances[*instance as usize].written[slot];
                if let Some(value) = written.declared.get() {
                    return Ok(value.clone());
                }
                let value =
                    self.coerce_attribute(written.value.clone().unwrap_or(Value::Absent), declaration, owner)?;
                Ok(written.declared.get_or_init(|| value).clone())
            }
            Value::Built(built) => Ok(built.values[slot].clone()),
            _ => Ok(Value::Absent),
        }
    }

    pub(super) fn stored_values(&mut self, owner: &Value) -> Result<Vec<Value>> {
        let Some(shape) = self.shape(owner) else { return self.expected("an entity", owner) };
        let slots = shape.slots.iter().enumerate();
        slots.map(|(slot, origin)| self.stored(owner, slot, shape.access[origin].declaration)).collect()
    }

    #[inline(never)]
    fn inverse(&mut self, owner: &Value, id: AttributeId) -> Result<Value> {
        let users = self.inverse_users(owner, id)?;
        match &self.schema.attribute(id).declared {
            Type::Aggregate(declared) => {
                let bounds = self.within(Scope::of(owner.clone(), Some(id.0 as usize)), |m| m.bounds(declared))?;
                Ok(Value::aggregate(declared.kind, bounds.unwrap_or(UNBOUNDED), users))
            }
            _ if users.len() > 1 => {
                fail(format!("`{}` is not one instance but several", self.schema.attribute_name(id)))
            }
            _ => Ok(users.into_iter().next().unwrap_or(Value::Absent)),
        }
    }

    pub(crate) fn inverse_users(&mut self, owner: &Value, id: AttributeId) -> Result<Vec<Value>> {
        let is_bag = matches!(&self.schema.attribute(id).declared, Type::Aggregate(all) if all.kind == Kind::Bag);
        self.users(owner, self.schema.inverted.get(&id).copied(), is_bag)
    }

    fn uses(&self, used: &Value) -> &'a [(u32, AttributeId)] {
        if let Value::Instance(instance) = used { &self.population.instances[*instance as usize].uses } else { &[] }
    }

    /// Each user once for each attribute that it refers by, or once for each reference.
    fn users(
        &mut self,
        used: &Value,
        role: Option<(EntityId, AttributeId)>,
        each_reference: bool,
    ) -> Result<Vec<Value>> {
        if let Some((_, attribute)) = role
            && !matches!(self.schema.attribute(attribute).source, Source::Explicit { .. })
        {
            return fail(format!("the role `{}` is not an explicit attribute", self.schema.attribute_name(attribute)));
        }
        let (uses, instances, mut users) = (self.uses(used), &self.population.instances, Vec::new());
        self.spend(uses.len())?;
        for references in uses.chunk_by(|a, b| a == b && !each_reference) {
            let (user, by) = references[0];
            if role.is_none_or(|(entity, attribute)| attribute == by && instances[user as usize].shape.is(entity)) {
                users.push(Value::Instance(user));
            }
        }
        Ok(users)
    }

    pub(super) fn used_in(&mut self, used: &Value, role: &Rc<String>, at: Span) -> Result<Value> {
        let users = if role.is_empty() {
            self.users(used, None, false)?
        } else {
            self.role(role, at).map_or(Ok(Vec::new()), |role| self.users(used, Some(role), false))?
        };
        Ok(Value::aggregate(Kind::Bag, UNBOUNDED, users))
    }

    /// Nothing plays a role that the schema lacks. Published schemas have such roles, so it is only a warning.
    fn role(&mut self, text: &Rc<String>, at: Span) -> Option<(EntityId, AttributeId)> {
        const MOST_ROLES: usize = 10_000;
        if let Some(&known) = self.roles.get(text) {
            return known;
        }
        let schema = self.schema;
        let role = match text.splitn(4, '.').map(|part| schema.names.find(part)).collect::<Vec<_>>()[..] {
            [Some(own), Some(entity), Some(attribute)] if own == schema.name.name => {
                schema.entity(entity).and_then(|entity| Some((entity, schema.visible(entity, attribute)?)))
            }
            _ => None,
        };
        if self.roles.len() < MOST_ROLES && text.len() < 1_000 {
            self.roles.insert(text.clone(), role);
            if role.is_none() {
                let message = format!("USEDIN finds nothing, since the schema has no role '{text}'");
                self.warnings
                    .push(Problem::new(at, message).hint(format!("write '{}'", schema.qualified("entity.attribute"))));
            }
        }
        role
    }

    pub(super) fn roles_of(&mut self, used: &Value) -> Result<Value> {
        let (schema, uses) = (self.schema, self.uses(used));
        let roles: Vec<_> =
            uses.iter().map(|&(_, by)| Value::text(schema.qualified(&schema.attribute_name(by)))).collect();
        Ok(Value::aggregate(Kind::Set, UNBOUNDED, self.united(&[], &roles)?))
    }

    /// A constructor takes the entity's own attributes. It also takes all of them, as a record of Part 21 does.
    #[inline(never)]
    pub(super) fn construct(&mut self, entity: EntityId, arguments: Vec<Value>) -> Result<Value> {
        let (schema, own) = (self.schema, self.schema.stored(entity).count());
        let parts = if arguments.len() == own { vec![entity] } else { schema.lineages[entity].clone() };
        let attributes: Vec<_> = parts.iter().flat_map(|&part| schema.stored(part)).collect();
        if attributes.len() != arguments.len() {
            return self.wrong_count(schema.entities[entity].name.name, own, arguments.len());
        }
        let mut given: Vec<_> = attributes.into_iter().zip(arguments).collect();
        let draft = self.assemble(parts.clone(), &given)?;
        for (attribute, value) in &mut given {
            *value = self.coerce_attribute(value.clone(), *attribute, &draft)?;
        }
        self.assemble(parts, &given)
    }

    fn assemble(&mut self, parts: Vec<EntityId>, given: &[(AttributeId, Value)]) -> Result<Value> {
        let shape = self.shapes.of(self.schema, parts);
        let mut values = vec![Value::Absent; shape.slots.len()];
        for (attribute, value) in given {
            if let Some(slot) = shape.access.get(attribute).and_then(|access| access.slot) {
                values[slot] = value.clone();
            }
        }
        self.made(Value::built(shape, values))
    }

    #[inline(never)]
    pub(super) fn part(&mut self, whole: &Value, entity: Name) -> Result<Value> {
        let (Some(entity), Some(shape)) = (self.schema.entity(entity), self.shape(whole)) else {
            return Ok(Value::Absent);
        };
        let given: Vec<_> = shape.slots.iter().copied().zip(self.stored_values(whole)?).collect();
        self.assemble(vec![entity], &given)
    }

    pub(super) fn join(&mut self, left: &Value, right: &Value) -> Result<Value> {
        let (mut parts, mut given) = (Vec::new(), Vec::new());
        for operand in [left, right] {
            let Some(shape) = self.shape(operand) else { return self.expected("an entity beside ||", operand) };
            if let Some(&twice) = shape.parts.iter().find(|part| parts.contains(*part)) {
                return fail(format!("both operands of || have the part `{}`", self.schema.entity_name(twice)));
            }
            parts.extend(&shape.parts);
            given.extend(shape.slots.iter().copied().zip(self.stored_values(operand)?));
        }
        self.assemble(parts, &given)
    }
}
