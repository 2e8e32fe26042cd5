//! Finds attributes, and works out their values.

use coomkit_model::{Code, Property, Type};
use coomkit_syntax::{excerpt, nearest};

use super::element::element;
use super::reading::kind_of;
use super::{Evaluator, Frame};
use crate::failure::{Result, Stop, invalid, wrong};
use crate::object::{Attribute, Holder, Node, Object, Place};
use crate::value::{Kind, Value};

/// The type of its items, and whether it is a list or a set.
fn declared(property: &Property) -> (Kind, Option<Kind>) {
    let item = match property.kind.trim_end_matches(['[', ']', '{', '}']) {
        "ps:boolean" => Kind::Boolean,
        "ps:integer" => Kind::Integer,
        "ps:float" => Kind::Float,
        "ps:version" => Kind::Version,
        "ps:element" | "ps:feature" => Kind::Element,
        _ => Kind::Text,
    };
    (
        item,
        [("[]", Kind::List), ("{}", Kind::Set)]
            .into_iter()
            .find(|(end, _)| property.kind.ends_with(end))
            .map(|at| at.1),
    )
}

impl<'a> Evaluator<'a> {
    pub(crate) fn properties(&self, holder: Holder) -> &'a [Property] {
        match holder {
            Holder::Model(model) => &self.tree().models[model].properties,
            Holder::Element(id) => &self.tree()[id].properties,
        }
    }

    /// All that an object may have, whatever their restrictions; its own before those that it inherits.
    pub(crate) fn attributes(&mut self, object: &Object) -> Result<Vec<Attribute>> {
        let own = |holder: Holder| (0..self.properties(holder).len()).map(move |at| Attribute::Property(holder, at));
        let columns = |choice: &Place, option| match self.type_at(choice) {
            Some(&Type::Choice(id)) => (0..self.model[id].attributes.len() as u32)
                .map(|at| Attribute::Column(choice.clone(), option, at))
                .collect(),
            _ => Vec::new(),
        };
        let fields = |place: &Place, structure: coomkit_model::StructureId| {
            Vec::from_iter(self.model[structure].features.iter().map(|&id| Attribute::Field(place.below(id, 0))))
        };
        let attributes: Vec<_> = match object {
            Object::Model(model) if self.model.tree.is_some() => own(Holder::Model(*model)).collect(),
            Object::Model(_) => fields(&Place::default(), coomkit_model::StructureId::PRODUCT),
            &Object::Element(Node::Tree(id)) => {
                let ancestors = std::iter::successors(self.tree()[id].parent, |&above| self.tree()[above].parent);
                let is_inherited = |at: &Attribute| matches!(*at, Attribute::Property(holder, at) if self.properties(holder)[at].is_inherited);
                own(Holder::Element(id))
                    .chain(ancestors.flat_map(|above| own(Holder::Element(above))).filter(is_inherited))
                    .collect()
            }
            Object::Element(Node::Option(choice, option)) => columns(choice, Some(*option)),
            Object::Element(Node::Slot(place)) => {
                self.structure_at(place).map_or_else(|| columns(place, None), |structure| fields(place, structure))
            }
            _ => Vec::new(),
        };
        self.spend(attributes.len() / 8)?;
        Ok(attributes)
    }

    /// The first of that name that exists: open if that is, and `None` if none does.
    pub(crate) fn find_attribute(&mut self, object: &Object, name: &str) -> Result<Option<Value>> {
        for attribute in self.attributes(object)? {
            let found = Object::from(attribute.clone());
            if *self.name_of(&found)? == *name {
                let exists = match attribute {
                    Attribute::Property(holder, at) => {
                        self.is_unrestricted(&self.properties(holder)[at].restrictions, &found, holder)?
                    }
                    _ => Some(true),
                };
                match exists {
                    Some(true) => return Ok(Some(Value::Object(found))),
                    Some(false) => {}
                    None => return Ok(Some(Value::Open(None))),
                }
            }
        }
        Ok(None)
    }

    pub(crate) fn attribute(&mut self, object: &Object, name: &str) -> Result<Value> {
        let found = self.find_attribute(object, name)?;
        if let Some(found) = found {
            (self.may_fail, self.is_blind) = (self.may_fail || found.is_open(), self.is_blind || found.is_open());
            return Ok(found);
        }
        let names: Vec<_> =
            self.attributes(object)?.into_iter().filter_map(|at| self.name_of(&at.into()).ok()).collect();
        let owner =
            self.name_of(object).map_or_else(|_| format!("this {}", object.kind().name()), |name| excerpt(&name));
        let message = format!("{owner} has no attribute {}", excerpt(name));
        Err(match nearest(name, names.iter().map(|name| &**name)) {
            _ if names.iter().any(|other| **other == *name) => invalid(message),
            near => wrong(message).hint(near.map(|near| format!("did you mean {}?", excerpt(near)))),
        })
    }

    /// Evaluates a restriction or a calculation, with its own `SELF` and `CONTEXT`.
    fn run<T>(
        &mut self,
        code: &'a Code,
        (this, holder): (&Object, Holder),
        finish: fn(&mut Self, Value) -> Result<T>,
    ) -> Result<T> {
        let context = match holder {
            Holder::Model(model) => Object::Model(model),
            Holder::Element(id) => Object::Element(Node::Tree(id)),
        };
        let (program, outer) = (self.scripts.program(code), self.standpoint.clone());
        (self.standpoint.this, self.standpoint.context) = (this.clone(), context);
        let outcome =
            self.within(Frame { code, program }, Vec::new(), |evaluator| evaluator.evaluate_to(&program.body, finish));
        self.standpoint = outer;
        outcome
    }

    fn is_unrestricted(&mut self, restrictions: &'a [Code], this: &Object, holder: Holder) -> Result<Option<bool>> {
        let mut holds = Some(restrictions.is_empty());
        for code in restrictions {
            let run = |evaluator: &mut Self| evaluator.run(code, (this, holder), Self::as_truth);
            match if holds.is_none() { self.muted(run)?.flatten() } else { run(self)? } {
                Some(true) => return Ok(Some(true)),
                Some(false) => {}
                None => holds = None,
            }
        }
        Ok(holds)
    }

    /// An attribute, or one of its values, gives what it holds. Anything else stays.
    pub(crate) fn valued(&mut self, value: Value) -> Result<Value> {
        match value {
            Value::Object(Object::Attribute(attribute)) => self.value_of(&attribute),
            Value::Object(Object::Constant(holder, property, at)) => self.constant(holder, property, at),
            other => Ok(other),
        }
    }

    #[inline(never)]
    fn value_of(&mut self, attribute: &Attribute) -> Result<Value> {
        match attribute {
            &Attribute::Property(holder, at) => self.property(holder, at),
            Attribute::Column(choice, None, column) => self.read(choice, Some(*column)),
            Attribute::Column(choice, Some(option), column) => {
                let Some(&Type::Choice(id)) = self.type_at(choice) else {
                    unreachable!("an option is one of a choice")
                };
                let column = &self.model[id].attributes[*column as usize];
                self.stored(&column.values[*option as usize], &column.kind)
            }
            Attribute::Field(first)
                if first.address.feature().is_some_and(|at| self.model[at].cardinality.is_collection()) =>
            {
                let Some(slots) = self.existing(first)? else { return Ok(Value::Open(Some(Kind::List))) };
                let items = slots.into_iter().map(|slot| self.field(slot).and_then(|item| self.forced(item)));
                Value::collection(items.collect::<Result<_>>()?, false)
            }
            Attribute::Field(slot) => self.field(slot.clone()),
        }
    }

    fn field(&mut self, slot: Place) -> Result<Value> {
        if self.structure_at(&slot).is_some() { Ok(element(Node::Slot(slot.into()))) } else { self.read(&slot, None) }
    }

    fn property(&mut self, holder: Holder, at: usize) -> Result<Value> {
        let property = &self.properties(holder)[at];
        let (item, collection) = declared(property);
        if let Some(field) = property.field {
            let value = self.read(&Place::default().below(field, 0), None)?;
            return if kind_of(&self.model[field].kind) == item { Ok(value) } else { self.typed(value, item) };
        }
        let mut items = Vec::new();
        for (place, value) in property.values.iter().enumerate() {
            match self.is_unrestricted(&value.restrictions, &Object::Constant(holder, at, place), holder)? {
                Some(true) if collection.is_none() => return self.constant(holder, at, place),
                Some(true) => items.push(self.constant(holder, at, place).and_then(|item| self.forced(item))?),
                Some(false) => {}
                None => {
                    let rest = &property.values[place..];
                    let has_fallback = collection.is_some() || rest.iter().any(|later| later.restrictions.is_empty());
                    self.may_fail |= !has_fallback || rest.iter().any(|later| later.is_calculated);
                    self.is_blind = true;
                    return Ok(Value::Open(collection.or(Some(item))));
                }
            }
        }
        self.may_fail |= collection.is_none();
        collection.map_or_else(
            || self.missing(&property.name, Some(item)),
            |kind| Value::collection(items, kind == Kind::Set),
        )
    }

    fn constant(&mut self, holder: Holder, property: usize, at: usize) -> Result<Value> {
        let (this, property) = (Object::Constant(holder, property, at), &self.properties(holder)[property]);
        let value = &property.values[at];
        let held = if value.is_calculated {
            self.run(&value.content, (&this, holder), Self::valued)?
        } else {
            Value::Text(value.content.text.clone())
        };
        self.typed(held, declared(property).0)
    }

    /// Brings a value to the type of its attribute. A string is read as a constant of that type.
    fn typed(&mut self, value: Value, kind: Kind) -> Result<Value> {
        if value.kind() == Some(kind) {
            return Ok(value);
        } else if value.is_open() {
            self.may_fail = true;
            return Ok(Value::Open(Some(kind)));
        }
        let value = self.forced(value)?;
        let converted = match (&value, kind) {
            (Value::Object(Object::Element(node)), Kind::Boolean) => Some(Value::truth(self.is_selected(node)?)),
            (Value::Integer(integer), Kind::Float) => Some(Value::Float(*integer as f64)),
            (_, Kind::Text) => value.plain().map(|text| Value::Text(text.into())),
            (Value::Text(text), Kind::Boolean) => text.trim().to_ascii_lowercase().parse().ok().map(Value::Boolean),
            (Value::Text(text), Kind::Integer) => crate::library::integer_in(text).map(Value::Integer),
            (Value::Text(text), Kind::Float) => text.trim().parse().ok().and_then(|float| Value::float(float).ok()),
            (Value::Text(text), Kind::Version) => Value::version(text.trim()).ok(),
            (Value::Text(text), Kind::Element) => {
                let id = text.rsplit('/').next().unwrap_or(text);
                self.identified(id).or_else(|_: Stop| self.named(text)).ok().map(Value::Object)
            }
            _ => None,
        };
        let shown = || value.plain().map_or_else(|| format!("a {}", value.type_name()), |text| excerpt(&text));
        converted.ok_or_else(|| invalid(format!("{} is no {}", shown(), kind.name())))
    }
}
