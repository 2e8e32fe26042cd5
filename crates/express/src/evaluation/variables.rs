//! Scopes, and reading and changing what a name stands for.

use super::{Machine, Result, fail};
use crate::language::ast::{Algorithm, Expression, Qualifier, Type};
use crate::language::{EntityId, Meaning, Name};
use crate::limits;
use crate::value::{Kind, UNBOUNDED, Value};

pub(super) struct Binding<'a> {
    pub name: Name,
    pub value: Value,
    pub declared: Option<&'a Type>,
    /// What an `ALIAS` stands for.
    pub alias: Option<&'a Expression>,
}

#[derive(Default)]
pub(crate) struct Scope<'a> {
    pub this: Option<Value>,
    /// The entity whose attributes have names here.
    pub entity: Option<EntityId>,
    pub algorithm: Option<&'a Algorithm>,
    /// The frame of the algorithm that this one is declared in.
    pub outer: Option<usize>,
}

impl Scope<'_> {
    pub(crate) fn of(this: Value, entity: Option<EntityId>) -> Self {
        Self { this: Some(this), entity, ..Self::default() }
    }
}

pub(super) struct Frame<'a> {
    pub scope: Scope<'a>,
    /// Its first variable.
    pub base: usize,
    /// How many of its variables a nested algorithm sees.
    pub declared: usize,
}

impl<'a> Machine<'a> {
    #[inline(always)]
    pub(crate) fn within<T>(&mut self, scope: Scope<'a>, work: impl FnOnce(&mut Self) -> T) -> T {
        let base = self.variables.len();
        self.frames.push(Frame { scope, base, declared: 0 });
        self.depth += limits::CALL_DEPTH;
        let outcome = work(self);
        self.depth -= limits::CALL_DEPTH;
        self.frames.pop();
        self.variables.truncate(base);
        outcome
    }

    pub(super) fn scope(&self) -> &Scope<'a> {
        &self.frames[self.frames.len() - 1].scope
    }

    /// Declares a variable of the algorithm in progress.
    pub(super) fn declare(&mut self, name: Name, value: Value, declared: Option<&'a Type>) {
        self.variables.push(Binding { name, value, declared, alias: None });
        if let Some(frame) = self.frames.last_mut() {
            frame.declared += 1;
        }
    }

    /// Declares a variable for some work, which is given its position.
    #[inline(always)]
    pub(super) fn binding<T>(&mut self, name: Name, work: impl FnOnce(&mut Self, usize) -> T) -> T {
        let position = self.variables.len();
        self.variables.push(Binding { name, value: Value::Absent, declared: None, alias: None });
        let outcome = work(self, position);
        self.variables.truncate(position);
        outcome
    }

    pub(super) fn variable(&self, name: Name) -> Option<usize> {
        let (mut frame, mut end) = (self.frames.last()?, self.variables.len());
        loop {
            if let Some(found) = self.variables[frame.base..end].iter().rposition(|binding| binding.name == name) {
                return Some(frame.base + found);
            }
            frame = &self.frames[frame.scope.outer?];
            end = frame.base + frame.declared;
        }
    }

    /// Hides the variables from an alias on, so that its target means what it meant where it was written.
    fn before_alias<T>(&mut self, position: usize, work: impl FnOnce(&mut Self) -> T) -> T {
        let later = self.variables.split_off(position);
        let outcome = work(self);
        self.variables.extend(later);
        outcome
    }

    pub(super) fn named(&mut self, name: Name) -> Result<Value> {
        if let Some(position) = self.variable(name) {
            return match self.variables[position].alias {
                None => Ok(self.variables[position].value.clone()),
                Some(target) => self.before_alias(position, |machine| machine.evaluate(target)),
            };
        }
        if let Scope { this: Some(this), entity: Some(entity), .. } = self.scope()
            && let Some(attribute) = self.schema.visible(*entity, name)
        {
            return self.attribute(&this.clone(), attribute);
        }
        self.named_in_schema(name)
    }

    #[inline(never)]
    fn named_in_schema(&mut self, name: Name) -> Result<Value> {
        let schema = self.schema;
        let is_item = || (0..schema.types.len()).any(|defined| self.is_item(defined, name));
        match schema.meaning(name) {
            _ if self.algorithm(name).is_some() => self.call_function(name, &[]),
            Meaning::Constant(constant) => self.constant(constant),
            Meaning::Item(Some(defined)) => Ok(Value::Item(name).typed(defined)),
            Meaning::Item(None) => Ok(Value::Item(name)),
            _ if is_item() => Ok(Value::Item(name)),
            Meaning::Entity(_) => self.misnamed(name, "is an entity, which only a rule FOR it can use as a value"),
            Meaning::Undeclared => self.misnamed(name, "is not declared"),
            _ => self.misnamed(name, "is not a value"),
        }
    }

    /// Gives the name of an entity to the set of its instances, as a global rule does.
    pub(crate) fn declare_extent(&mut self, name: Name) {
        let instances =
            self.schema.entity(name).iter().flat_map(|&e| &self.population.extents[e]).copied().collect::<Vec<_>>();
        self.declare(
            name,
            Value::aggregate(Kind::Set, UNBOUNDED, instances.into_iter().map(Value::Instance).collect()),
            None,
        );
    }

    #[inline(never)]
    pub(super) fn assign(&mut self, target: &'a Expression, value: Value) -> Result<()> {
        match target {
            Expression::Name(name) => {
                let Some(position) = self.variable(*name) else { return self.misnamed(*name, "is not a variable") };
                match self.variables[position] {
                    Binding { alias: Some(target), .. } => {
                        return self.before_alias(position, |machine| machine.deeper(|m| m.assign(target, value)));
                    }
                    Binding { declared: Some(declared), .. } => {
                        self.variables[position].value = self.coerce(value, declared)?
                    }
                    _ => return self.misnamed(*name, "cannot be assigned to"),
                }
                Ok(())
            }
            Expression::Qualified(base, qualifiers) => {
                let mut whole = self.evaluate(base)?;
                if let (Value::Absent, Some(declared)) = (&whole, self.declared_type(base)) {
                    whole = self.unfilled(declared)?;
                }
                let whole = self.replaced(whole, qualifiers, None, value)?;
                self.assign(base, whole)
            }
            _ => fail("only a variable can be changed"),
        }
    }

    pub(super) fn declared_type(&self, expression: &Expression) -> Option<&'a Type> {
        let &Expression::Name(name) = expression else { return None };
        match self.variable(name) {
            Some(position) => self.variables[position].declared,
            None => Some(&self.schema.attribute(self.schema.visible(self.scope().entity?, name)?).declared),
        }
    }

    /// A copy of a value, with another in the place that the qualifiers lead to.
    fn replaced(
        &mut self,
        whole: Value,
        path: &'a [Qualifier],
        group: Option<EntityId>,
        value: Value,
    ) -> Result<Value> {
        let Some((qualifier, rest)) = path.split_first() else { return Ok(value) };
        self.deeper(|machine| match qualifier {
            Qualifier::Group(entity) => machine.replaced(whole, rest, machine.schema.entity(*entity), value),
            Qualifier::Attribute(name) => {
                let Some(shape) = machine.shape(&whole).cloned() else {
                    return machine.expected("an entity to change", &whole);
                };
                let attribute = machine.resolve(&shape, *name, group)?;
                let Some(slot) = attribute.and_then(|attribute| shape.access.get(&attribute)?.slot) else {
                    return machine.misnamed(*name, "is not an explicit attribute of the entity to change");
                };
                let mut values = machine.stored_values(&whole)?;
                let value = machine.replaced(values[slot].clone(), rest, None, value)?;
                values[slot] = machine.coerce_attribute(value, shape.slots[slot], &whole)?;
                machine.made(Value::built(shape, values))
            }
            Qualifier::Index(index, None) => {
                let Value::Aggregate(aggregate) = whole.plain() else {
                    return machine.expected("an aggregate to change", &whole);
                };
                let index = machine.evaluate(index)?;
                let Some(position) = machine.integer(&index)?.and_then(|index| aggregate.position(index)) else {
                    return machine.expected(&format!("an index into {}", machine.show(&whole)), &index);
                };
                let mut members = aggregate.members.clone();
                members[position] = machine.replaced(members[position].clone(), rest, None, value)?;
                machine.made(Value::aggregate(aggregate.kind, aggregate.bounds, members))
            }
            Qualifier::Index(..) => fail("assigning to a range of indices is not supported"),
        })
    }
}
