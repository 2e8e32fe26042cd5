//! Whether the value of an attribute is of its type. The `WHERE` rules of defined types are checked on the way.

use rustc_hash::FxHashSet;

use super::{Checker, Judgement, rule_name};
use crate::evaluation::{Result, Scope, fail};
use crate::language::ast::{AggregateType, Expression, Source, Type};
use crate::language::{AttributeId, Meaning, Name, TypeId};
use crate::limits;
use crate::value::{Aggregate, Bounds, Kind, Logical, UNBOUNDED, Value};

/// Whose value is being checked.
#[derive(Clone, Copy)]
struct Place {
    instance: u32,
    attribute: AttributeId,
    /// A computed value need not name its type in a select, and may have a `?` anywhere.
    is_derived: bool,
    /// Types can hold each other in a circle.
    depth: usize,
}

impl Place {
    fn scope<'a>(self) -> Scope<'a> {
        Scope::of(Value::Instance(self.instance), Some(self.attribute.0 as usize))
    }
}

fn outside((low, high): Bounds, count: usize) -> Option<String> {
    match high {
        _ if (count as i64) < low => Some(format!("at least {low}")),
        Some(high) if count as i64 > high => Some(format!("at most {high}")),
        _ => None,
    }
}

impl<'a> Checker<'_, 'a> {
    pub(super) fn attribute(&mut self, instance: u32, id: AttributeId) {
        let rule = (self.schema.entities[id.0 as usize].name.name, self.schema.attribute(id).name.name);
        let is_selected = self.selection.includes(rule);
        if is_selected || self.holds_selected_type(id) {
            let judgement = self.judge_attribute(Place { instance, attribute: id, is_derived: false, depth: 0 });
            // A failure may have kept the rules of the selected type from being checked.
            if is_selected || judgement.is_err() {
                self.tally.note(rule, judgement);
            }
        }
    }

    fn holds_selected_type(&mut self, id: AttributeId) -> bool {
        let schema = self.schema;
        let Some(wanted) = self.selection.owner.and_then(|owner| schema.defined(owner)) else { return false };
        *self.relevant.entry(id).or_insert_with(|| {
            let (mut seen, mut open) = (FxHashSet::default(), vec![&schema.attribute(id).declared]);
            while let Some(declared) = open.pop() {
                match declared {
                    Type::Aggregate(aggregate) => open.push(&aggregate.member),
                    Type::Named(named) => {
                        let Some(defined) = schema.defined(named.name).filter(|&defined| seen.insert(defined)) else {
                            continue;
                        };
                        open.push(&schema.types[defined].underlying);
                    }
                    // A typed value in the file may be of any type that renames an option.
                    Type::Select(_) => return true,
                    _ => {}
                }
            }
            seen.contains(&wanted)
        })
    }

    fn judge_attribute(&mut self, place: Place) -> Judgement {
        self.machine.allow(limits::INSTANCE_STEPS)?;
        let (schema, this) = (self.schema, Value::Instance(place.instance));
        let (attribute, origin) = (schema.attribute(place.attribute), schema.origin(place.attribute));
        let instance = &self.machine.population.instances[place.instance as usize];
        let access = instance.shape.access[&origin];
        let written = access.slot.map(|slot| instance.written[slot].value.as_ref());
        let is_derived = matches!(schema.attribute(access.declaration).source, Source::Derived(_));
        match (&attribute.source, written) {
            (Source::Inverse { .. }, _) => self.cardinality(place),
            (_, Some(Some(value))) if is_derived && place.attribute == access.declaration => {
                let value = if value.is_absent() { "$".into() } else { self.machine.show(value) };
                Ok(Some(format!("the attribute is derived, so the file must have `*` for it, not {value}")))
            }
            _ if is_derived => match self.machine.attribute(&this, origin)? {
                Value::Absent => Ok(None),
                value => self.conforms(&value, &attribute.declared, Place { is_derived, ..place }),
            },
            (Source::Explicit { optional: true }, Some(Some(Value::Absent))) => Ok(None),
            (_, Some(Some(Value::Absent))) => Ok(Some("the attribute is not OPTIONAL, but the file has `$`".into())),
            (_, Some(Some(value))) if place.attribute == origin => self.conforms(value, &attribute.declared, place),
            // The file spells a value as its first declaration demands.
            (_, Some(Some(value))) => self.conforms(value, &attribute.declared, Place { is_derived: true, ..place }),
            _ => Ok(Some("the file has `*`, but the attribute is not derived".into())),
        }
    }

    fn cardinality(&mut self, place: Place) -> Judgement {
        let users = self.machine.inverse_users(&Value::Instance(place.instance), place.attribute)?;
        let bounds = match &self.schema.attribute(place.attribute).declared {
            Type::Aggregate(declared) => self.bounds(declared, place)?.unwrap_or(UNBOUNDED),
            _ => (1, Some(1)),
        };
        Ok(outside(bounds, users.len()).map(|bound| {
            let (entity, role) = self.schema.inverted[&place.attribute];
            let (entity, role) =
                (self.schema.entity_name(entity), self.schema.text(self.schema.attribute(role).name.name));
            let found = if users.is_empty() {
                "none".into()
            } else {
                format!("{}: {}", users.len(), self.machine.show_all(&users))
            };
            format!("{bound} `{entity}` must have this instance in `{role}`, but the file has {found}")
        }))
    }

    fn bounds(&mut self, declared: &'a AggregateType, place: Place) -> Result<Option<Bounds>> {
        self.machine.within(place.scope(), |machine| machine.bounds(declared))
    }

    fn mismatch(&self, wanted: &str, value: &Value) -> Judgement {
        let shown = self.machine.show(value);
        Ok(Some(match (self.machine.shape(value), value.defined()) {
            (Some(shape), _) => format!("expected {wanted}, not {shown}, which is of {}", shape.name(self.schema)),
            (_, Some(defined)) => format!("expected {wanted}, not {}({shown})", self.schema.type_name(defined)),
            _ => format!("expected {wanted}, not {shown}"),
        }))
    }

    fn conforms(&mut self, value: &Value, declared: &'a Type, place: Place) -> Judgement {
        self.machine.spend(1)?;
        if place.depth > 4 * limits::NESTING {
            return fail("the types of this value are nested too deeply");
        }
        let place = Place { depth: place.depth + 1, ..place };
        if let Type::Named(named) = declared {
            return self.conforms_to_name(value, named.name, place);
        }
        let wanted = match (declared, value.plain()) {
            (Type::Number | Type::Real, Value::Integer(_) | Value::Real(_))
            | (Type::Integer, Value::Integer(_))
            | (Type::Logical, Value::Logical(_))
            | (Type::Boolean, Value::Logical(Logical::True | Logical::False))
            | (Type::GenericEntity, Value::Instance(_) | Value::Built(_))
            | (Type::Generic, _) => return Ok(None),
            (Type::Boolean, Value::Logical(_)) if place.is_derived => return Ok(None),
            (Type::Integer, Value::Real(real)) if place.is_derived && real.fract() == 0.0 => return Ok(None),
            (Type::String(width), Value::Text(text)) | (Type::Binary(width), Value::Binary(text)) => {
                return width.as_deref().map_or(Ok(None), |width| self.width(text, width, place));
            }
            (Type::Aggregate(declared), Value::Aggregate(aggregate)) => {
                return self.members(aggregate, declared, place);
            }
            (Type::Aggregate(declared), _) => declared.kind.keyword(),
            (Type::Number, _) => "NUMBER",
            (Type::Real, _) => "REAL",
            (Type::Integer, _) => "INTEGER",
            (Type::Logical, _) => "LOGICAL",
            (Type::Boolean, _) => "BOOLEAN",
            (Type::String(_), _) => "STRING",
            (Type::Binary(_), _) => "BINARY",
            _ => "an entity",
        };
        self.mismatch(wanted, value)
    }

    fn width(&mut self, text: &str, (width, is_fixed): &'a (Expression, bool), place: Place) -> Judgement {
        let width = self.machine.within(place.scope(), |machine| machine.evaluate_integer(width))?;
        let (length, least) = (text.chars().count(), width.filter(|_| *is_fixed).unwrap_or(0));
        Ok(outside((least, width), length).map(|bound| format!("the length must be {bound}, not {length}")))
    }

    /// It goes on after a problem, so that the rules of the members' types are checked on them all.
    fn members(&mut self, aggregate: &Aggregate, declared: &'a AggregateType, place: Place) -> Judgement {
        let bounds = match (self.bounds(declared, place)?, declared.kind) {
            (Some((low, Some(high))), Kind::Array) => {
                let size = high.saturating_sub(low).saturating_add(1);
                (size, Some(size))
            }
            (Some(bounds), kind) if kind != Kind::Array => bounds,
            _ => UNBOUNDED,
        };
        let (kind, count) = (declared.kind.keyword(), aggregate.members.len());
        let mut problem =
            outside(bounds, count).map(|bound| format!("the {kind} must have {bound} member(s), not {count}"));
        if problem.is_none() && (declared.unique || declared.kind == Kind::Set) {
            problem = self.repeated_member(&aggregate.members)?;
        }
        for member in &aggregate.members {
            problem = problem.or(match member {
                Value::Absent if declared.optional || place.is_derived => None,
                Value::Absent => Some(format!("a member of the {kind} is `$`")),
                _ => self.conforms(member, &declared.member, place)?,
            });
        }
        Ok(problem)
    }

    fn conforms_to_name(&mut self, value: &Value, name: Name, place: Place) -> Judgement {
        let schema = self.schema;
        let defined = match schema.meaning(name) {
            Meaning::Type(defined) => defined,
            Meaning::Entity(entity) if self.machine.shape(value).is_some_and(|shape| shape.is(entity)) => {
                return Ok(None);
            }
            _ => return self.mismatch(schema.text(name), value),
        };
        let underlying = &schema.types[defined].underlying;
        let is_related =
            |own| schema.renamings(own).any(|t| t == defined) || schema.renamings(defined).any(|t| t == own);
        let problem = match (underlying, value.plain()) {
            (Type::Select(_), _) => self.selected(value, defined, place)?,
            _ if !place.is_derived
                && !matches!(schema.underlying(underlying), Type::Select(_))
                && value.defined().is_some_and(|own| !is_related(own)) =>
            {
                self.mismatch(schema.text(name), value)?
            }
            (Type::Enumeration(_), Value::Item(item)) if schema.options[defined].contains(item) => None,
            (Type::Enumeration(_), _) => self.mismatch(&format!("an item of {}", schema.text(name)), value)?,
            _ => self.conforms(value, underlying, place)?,
        };
        if problem.is_none() {
            self.domain_rules(value, defined, place);
        }
        Ok(problem)
    }

    fn selected(&mut self, value: &Value, select: TypeId, place: Place) -> Judgement {
        let schema = self.schema;
        let own: Vec<Name> = match (self.machine.shape(value), value.defined()) {
            (Some(shape), _) => shape.entities.iter().map(|&entity| schema.entities[entity].name.name).collect(),
            (_, Some(defined)) => schema.renamings(defined).map(|general| schema.types[general].name.name).collect(),
            _ if place.is_derived => return Ok(None),
            _ => return self.mismatch(&format!("an instance or a typed value of {}", schema.type_name(select)), value),
        };
        let holders: Vec<TypeId> = own.iter().filter_map(|name| schema.selects.get(name)).flatten().copied().collect();
        if !holders.contains(&select) {
            return self.mismatch(schema.type_name(select), value);
        }
        // The selects between this one and the value's own type have their say too.
        for inner in schema.options[select].iter().filter_map(|&option| schema.defined(option)) {
            if schema.renamings(inner).last().is_some_and(|last| last != select && holders.contains(&last)) {
                schema.renamings(inner).for_each(|defined| self.domain_rules(value, defined, place));
            }
        }
        match value.defined() {
            Some(defined) => self.conforms_to_name(value, schema.types[defined].name.name, place),
            None => Ok(None),
        }
    }

    fn domain_rules(&mut self, value: &Value, defined: TypeId, place: Place) {
        let declared = &self.schema.types[defined];
        for clause in &declared.clauses {
            let rule = rule_name(declared.name.name, clause);
            if self.selection.includes(rule) {
                let this = self.machine.within(place.scope(), |machine| machine.as_defined(value.clone(), defined));
                let judgement = this.and_then(|this| self.clause(Scope::of(this, None), clause)).map(|violation| {
                    let attribute = || self.schema.attribute_name(place.attribute);
                    violation.map(|reason| format!("{reason} for {} in `{}`", self.machine.show(value), attribute()))
                });
                self.tally.note(rule, judgement);
            }
        }
    }
}
