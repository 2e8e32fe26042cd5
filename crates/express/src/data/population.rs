//! Records to instances. A value of the wrong type is kept as it is, since that is a finding and not an error.

use std::cell::OnceCell;
use std::rc::Rc;

use coomkit_syntax::{Problem, Span, excerpt};
use rustc_hash::FxHashMap;

use super::parser::{Entry, Parameter, Record, parse};
use super::strings;
use super::token::Token;
use crate::language::ast::Type;
use crate::language::{AttributeId, EntityId, Schema};
use crate::shape::{Shape, Shapes};
use crate::value::{Kind, Logical, UNBOUNDED, Value};

pub(crate) struct Population {
    pub instances: Vec<Instance>,
    /// By entity: its instances, those of subtypes included.
    pub extents: Vec<Vec<u32>>,
}

pub(crate) struct Instance {
    pub id: u64,
    pub at: Span,
    pub shape: Rc<Shape>,
    /// By slot.
    pub written: Vec<Written>,
    /// Each reference to this instance: who makes it, and in which attribute. Equal ones are adjacent.
    pub uses: Vec<(u32, AttributeId)>,
}

#[derive(Clone)]
pub(crate) struct Written {
    /// `*` has none.
    pub value: Option<Value>,
    /// The value with the bounds and defined types of its declaration, once a rule has read it.
    pub declared: OnceCell<Value>,
}

struct Reader<'a> {
    text: &'a str,
    schema: &'a mut Schema,
    positions: FxHashMap<u64, u32>,
    referenced: Vec<u32>,
}

/// Items that the schema does not know are added to its names.
pub(crate) fn read(text: &str, schema: &mut Schema, warnings: &mut Vec<Problem>) -> Result<Population, Problem> {
    let (header, entries) = parse(text)?;
    let mut reader = Reader { text, schema, positions: FxHashMap::default(), referenced: Vec::new() };
    let other_schema = reader.other_schema(&header);
    warnings.extend(other_schema.clone().map(|(at, message)| Problem::new(at, message)));
    reader.population(entries).map_err(|problem| match other_schema {
        Some((_, message)) => problem.hint(message),
        None => problem,
    })
}

impl Reader<'_> {
    fn other_schema(&self, header: &[Record]) -> Option<(Span, String)> {
        let record = header.iter().find(|record| record.keyword.text(self.text).eq_ignore_ascii_case("FILE_SCHEMA"))?;
        let listed = match record.parameters.first()? {
            Parameter::List(listed) => listed,
            _ => &record.parameters,
        };
        let named = listed.iter().filter_map(|parameter| match parameter {
            Parameter::Simple(Token::Text, at) => Some(at.text(self.text).replace(['\'', '\n'], "")),
            _ => None,
        });
        let named: Vec<_> = named.filter_map(|name| name.trim().split([' ', '{']).next().map(str::to_owned)).collect();
        let own = self.schema.text(self.schema.name.name);
        let message = format!("the file is written for the schema {}, not `{own}`", excerpt(named.first()?));
        (!named.iter().any(|name| name.eq_ignore_ascii_case(own))).then_some((record.keyword, message))
    }

    fn population(&mut self, entries: Vec<Entry>) -> Result<Population, Problem> {
        for (position, entry) in (0..).zip(&entries) {
            if self.positions.insert(self.id(entry.id)?, position).is_some() {
                return Err(Problem::new(entry.id, format!("`{}` is defined twice", entry.id.text(self.text))));
            }
        }
        let (mut shapes, mut uses) = (Shapes::default(), vec![Vec::new(); entries.len()]);
        let mut population =
            Population { instances: Vec::new(), extents: vec![Vec::new(); self.schema.entities.len()] };
        for (position, entry) in (0..).zip(entries) {
            let (parts, attributes) = self.layout(&entry)?;
            let shape = shapes.of(self.schema, parts);
            if let Some(&missing) = shape.entities.iter().find(|entity| !shape.parts.contains(entity)) {
                let missing = self.schema.entity_name(missing);
                return Err(Problem::new(entry.id, format!("this complex instance lacks the supertype `{missing}`")));
            }
            let mut written = vec![Written { value: None, declared: OnceCell::new() }; shape.slots.len()];
            for (attribute, parameter) in attributes.into_iter().zip(entry.records.iter().flat_map(|r| &r.parameters)) {
                let Some(slot) = shape.access[&attribute].slot else { continue };
                if !matches!(parameter, Parameter::Simple(Token::Derived, _)) {
                    let value = self.value(parameter)?;
                    written[slot].value =
                        Some(as_declared(self.schema, &value, &self.schema.attribute(attribute).declared));
                }
                self.referenced.drain(..).for_each(|used| uses[used as usize].push((position, attribute)));
            }
            shape.entities.iter().for_each(|&entity| population.extents[entity].push(position));
            population.instances.push(Instance {
                id: self.id(entry.id)?,
                at: entry.id,
                shape,
                written,
                uses: Vec::new(),
            });
        }
        population.instances.iter_mut().zip(uses).for_each(|(instance, uses)| instance.uses = uses);
        Ok(population)
    }

    /// The entities of an instance, and the attribute of each of its parameters.
    fn layout(&self, entry: &Entry) -> Result<(Vec<EntityId>, Vec<AttributeId>), Problem> {
        let (schema, mut parts, mut attributes) = (&*self.schema, Vec::new(), Vec::new());
        for Record { keyword, parameters } in &entry.records {
            let name = keyword.text(self.text);
            let problem = |what: &str| Problem::new(*keyword, format!("{} {what}", excerpt(name)));
            let entity = schema.names.find(name).and_then(|name| schema.entity(name)).ok_or_else(|| {
                let known = (0..schema.entities.len()).map(|entity| schema.entity_name(entity));
                problem("is not an entity of the schema").suggest(name, known)
            })?;
            if parts.contains(&entity) {
                return Err(problem("stands twice in this instance"));
            }
            let own = if entry.is_complex { &[entity][..] } else { &schema.lineages[entity] };
            let stored: Vec<_> = own.iter().flat_map(|&part| schema.stored(part)).collect();
            if stored.len() != parameters.len() {
                let names: Vec<_> = stored.iter().map(|&id| schema.text(schema.attribute(id).name.name)).collect();
                let (count, names) = (names.len(), names.join(", "));
                return Err(problem(&format!("takes {count} value(s), not {}: ({names})", parameters.len())));
            }
            parts.extend(own);
            attributes.extend(stored);
        }
        Ok((parts, attributes))
    }

    fn id(&self, at: Span) -> Result<u64, Problem> {
        at.text(self.text)[1..].parse().map_err(|_| Problem::limit(at, "this id is too large"))
    }

    fn value(&mut self, parameter: &Parameter) -> Result<Value, Problem> {
        match parameter {
            Parameter::Simple(token, at) => self.simple(*token, *at),
            Parameter::List(members) => {
                let members = members.iter().map(|member| self.value(member)).collect::<Result<_, _>>()?;
                Ok(Value::aggregate(Kind::List, UNBOUNDED, members))
            }
            Parameter::Typed(keyword, inner) => {
                let (inner, schema, name) = (self.value(inner)?, &*self.schema, keyword.text(self.text));
                let defined = schema.names.find(name).and_then(|name| schema.defined(name)).ok_or_else(|| {
                    let known = (0..schema.types.len()).map(|defined| schema.type_name(defined));
                    Problem::new(*keyword, format!("{} is not a type of the schema", excerpt(name)))
                        .suggest(name, known)
                })?;
                let underlying = schema.underlying(&schema.types[defined].underlying);
                match (underlying, &inner) {
                    (Type::Select(_), Value::Typed(..)) => Ok(inner),
                    (_, Value::Typed(..) | Value::Instance(_) | Value::Absent) => {
                        Err(Problem::new(*keyword, format!("{} cannot hold what follows it", excerpt(name))))
                    }
                    _ => Ok(as_declared(schema, &inner, underlying).typed(defined)),
                }
            }
        }
    }

    fn simple(&mut self, token: Token, at: Span) -> Result<Value, Problem> {
        let written = at.text(self.text);
        let inner = || &written[1..written.len() - 1];
        let too_large = || Problem::limit(at, format!("the number {} is too large", excerpt(written)));
        Ok(match token {
            Token::Id => {
                let dangling = || Problem::new(at, format!("`{written}` is not defined in the file"));
                let position = *self.positions.get(&self.id(at)?).ok_or_else(dangling)?;
                self.referenced.push(position);
                Value::Instance(position)
            }
            Token::Integer => Value::Integer(written.parse().map_err(|_| too_large())?),
            Token::Real => Value::Real(written.parse().ok().filter(|x: &f64| x.is_finite()).ok_or_else(too_large)?),
            Token::Text => Value::text(strings::string(inner()).map_err(|message| Problem::new(at, message))?),
            Token::Binary => Value::Binary(
                strings::binary(inner()).ok_or_else(|| Problem::new(at, "this binary is too short"))?.into(),
            ),
            Token::Item => Value::Item(self.schema.names.add(inner())),
            Token::Unset => Value::Absent,
            _ => return Err(Problem::new(at, "`*` stands for a whole attribute, not for a part of one")),
        })
    }
}

/// Only the declaration tells a set from a list, and the logical `.T.` from an item of that name.
fn as_declared(schema: &Schema, value: &Value, declared: &Type) -> Value {
    match (value, schema.underlying(declared)) {
        (Value::Item(item), Type::Boolean | Type::Logical) => match schema.text(*item) {
            "t" => Logical::True.into(),
            "f" => Logical::False.into(),
            "u" => Logical::Unknown.into(),
            _ => value.clone(),
        },
        (Value::Aggregate(list), Type::Aggregate(aggregate)) => {
            let members = list.members.iter().map(|member| as_declared(schema, member, &aggregate.member));
            Value::aggregate(aggregate.kind, UNBOUNDED, members.collect())
        }
        _ => value.clone(),
    }
}
