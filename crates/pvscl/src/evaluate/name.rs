//! What a name or an id refers to.
//!
//! A name is a variable, else a function without parameters, else an element or a model. Before an element's name may
//! stand a path of variants, which over COOM are parts, and the name of its model.

use coomkit_model::{StructureId, Type};
use coomkit_syntax::{excerpt, nearest};

use super::Evaluator;
use super::element::is_element;
use crate::failure::{Result, Stop, wrong};
use crate::object::{Attribute, Node, Object, Place};
use crate::value::Value;

/// Splits `bags[1]`.
fn indexed(word: &str) -> (&str, Option<u32>) {
    let split = word.strip_suffix(']').and_then(|inner| inner.split_once('['));
    split.map_or((word, None), |(name, index)| (name, Some(index.parse().unwrap_or(u32::MAX))))
}

fn unknown<'n>(name: &str, known: impl Iterator<Item = &'n str>) -> Stop {
    let hint = nearest(name, known).map(|near| format!("did you mean {}?", excerpt(near)));
    wrong(format!("there is no element or variable {}", excerpt(name))).hint(hint)
}

impl Evaluator<'_> {
    #[inline(never)]
    pub(super) fn name(&mut self, name: &str) -> Result<Value> {
        if let Some((_, value)) = self.variables.iter().rev().find(|(bound, _)| *bound == name) {
            return Ok(value.clone());
        }
        self.apply(name, Vec::new()).transpose().unwrap_or_else(|| self.named(name).map(Value::Object))
    }

    pub(crate) fn identified(&mut self, id: &str) -> Result<Object> {
        self.scripts.index.ids.get(id).cloned().ok_or_else(|| wrong(format!("nothing has the id {}", excerpt(id))))
    }

    pub(crate) fn named(&mut self, name: &str) -> Result<Object> {
        if self.model.tree.is_some() { self.in_tree(name) } else { self.in_product(name) }
    }

    /// The model of the script, whose elements come first.
    fn own_model(&self) -> usize {
        match self.standpoint.context {
            Object::Element(Node::Tree(id)) => self.tree()[id].model,
            Object::Model(model) => model,
            _ => 0,
        }
    }

    pub(crate) fn model_named(&self, name: &str) -> Option<usize> {
        match &self.model.tree {
            Some(tree) => tree.models.iter().position(|model| *model.name == *name || *model.id == *name),
            None => (name == "product").then_some(0),
        }
    }

    fn in_tree(&self, written: &str) -> Result<Object> {
        let (tree, names) = (self.tree(), &self.scripts.index.names);
        let name = written.strip_prefix(':').unwrap_or(written);
        let qualified = name.split_once('.').and_then(|(model, rest)| Some((Some(self.model_named(model)?), rest)));
        let (model, name) = qualified.filter(|_| !names.contains_key(name)).unwrap_or((None, name));
        let candidates = names.get(name).map_or(&[][..], Vec::as_slice);
        let own = candidates.iter().find(|&&id| tree[id].model == model.unwrap_or(self.own_model()));
        match (own, candidates, model) {
            (Some(&id), ..) | (None, &[id], None) => Ok(Object::Element(Node::Tree(id))),
            (None, [_, _, ..], None) => {
                Err(wrong(format!("several models have {}; write its model and a dot before it", excerpt(name))))
            }
            _ if name.contains(':') => Err(wrong(format!(
                "{} is no variable or function, and linked variants are not supported",
                excerpt(name)
            ))),
            _ => self
                .model_named(written)
                .map(Object::Model)
                .ok_or_else(|| unknown(name, tree.elements.iter().map(|at| &*at.name))),
        }
    }

    fn in_product(&mut self, written: &str) -> Result<Object> {
        let (this, structure) = self.standpoint.instance.clone();
        if let Some(feature) = self.scripts.names.feature(structure, written) {
            return Ok(self.feature_object(this.below(feature, 0), false));
        }
        let mut words = written.split([':', '.']);
        let first = words.next().unwrap_or_default();
        let slot = |place: Place| Object::Element(Node::Slot(place.into()));
        let mut found = match self.member(&slot(this.clone()), first)? {
            Some(found) if !first.is_empty() => found,
            _ if first.is_empty() => slot(Place::default()),
            _ if first == "parent" => self.parent(&slot(this))?.unwrap_or(Object::Space),
            _ => match self.member(&slot(Place::default()), first)? {
                Some(found) => found,
                None if first == "product" => slot(Place::default()),
                None => return Err(self.unknown_in_product(first)),
            },
        };
        for word in words {
            found = match self.member(&found, word)? {
                Some(member) => member,
                None if word == "parent" => self.parent(&found)?.unwrap_or(Object::Space),
                None => return Err(self.unknown_in_product(word)),
            };
        }
        Ok(found)
    }

    fn unknown_in_product(&self, name: &str) -> Stop {
        let options =
            self.model.enumerations.iter().flat_map(|enumeration| enumeration.options.iter().map(|option| &**option));
        unknown(
            name,
            self.model.features.iter().map(|feature| &*feature.name).chain(options).filter(|other| *other != name),
        )
    }

    fn feature_object(&self, place: Place, is_indexed: bool) -> Object {
        match place.address.feature().map(|feature| &self.model[feature]) {
            Some(feature) if !is_element(&feature.kind) => Attribute::Field(place).into(),
            Some(feature) if feature.cardinality.is_collection() && !is_indexed => {
                Object::Element(Node::Slots(place.into()))
            }
            _ => Object::Element(Node::Slot(place.into())),
        }
    }

    /// The nearest feature or option of that name, or else of that type, at or below an element. Collections are not
    /// looked into, since the name would not say which slot is meant.
    fn member(&mut self, top: &Object, word: &str) -> Result<Option<Object>> {
        let (Object::Element(Node::Slot(top)), (name, index)) = (top, indexed(word)) else { return Ok(None) };
        let (mut level, mut seen, mut by_type) = (vec![(**top).clone()], Vec::<StructureId>::new(), Vec::new());
        while !level.is_empty() {
            let (mut found, mut of_type, mut next) = (Vec::new(), Vec::new(), Vec::new());
            for place in &level {
                if let Some(&Type::Choice(id)) = self.type_at(place) {
                    found.extend(
                        self.scripts
                            .names
                            .option(id, word)
                            .map(|option| Object::Element(Node::Option(place.clone().into(), option))),
                    );
                }
                let Some(structure) = self.structure_at(place).filter(|structure| !seen.contains(structure)) else {
                    continue;
                };
                self.spend(self.model[structure].features.len() / 8 + 1)?;
                for &id in &self.model[structure].features {
                    let (feature, slot) = (&self.model[id], place.below(id, index.unwrap_or(0)));
                    if *feature.name == *name && (index.is_none() || is_element(&feature.kind)) {
                        found.push(self.feature_object(slot, index.is_some()));
                    } else if is_element(&feature.kind) && *self.type_of(&Node::Slot(slot.clone().into())) == *name {
                        of_type.push(self.feature_object(slot, index.is_some()));
                    }
                    next.extend(
                        (is_element(&feature.kind) && !feature.cardinality.is_collection()).then(|| place.below(id, 0)),
                    );
                }
            }
            if !found.is_empty() {
                by_type = found;
                break;
            } else if by_type.is_empty() {
                by_type = of_type;
            }
            seen.extend(level.iter().filter_map(|place| self.structure_at(place)));
            level = next;
        }
        if by_type.len() > 1 {
            return Err(wrong(format!(
                "{} could be several things; write its part or its choice and a dot before it",
                excerpt(name)
            )));
        }
        Ok(by_type.pop())
    }

    /// `None` for what has no id.
    pub(crate) fn id_of(&self, object: &Object) -> Result<Option<String>> {
        let spelt =
            |place: &Place| if place.is_relative { Err(Stop::Endless) } else { Ok(place.address.spell(self.model)) };
        Ok(Some(match object {
            Object::Model(model) if self.model.tree.is_some() => self.tree().models[*model].id.to_string(),
            Object::Element(Node::Tree(id)) => self.tree()[*id].id.to_string(),
            Object::Element(Node::Slot(place) | Node::Slots(place)) => spelt(place)?,
            Object::Element(Node::Option(choice, _)) => format!("{}.{}", spelt(choice)?, self.name_of(object)?),
            Object::Attribute(attribute) => match **attribute {
                Attribute::Property(holder, at) => self.properties(holder)[at].id.to_string(),
                _ => return Ok(None),
            },
            _ => return Ok(None),
        }))
    }
}
