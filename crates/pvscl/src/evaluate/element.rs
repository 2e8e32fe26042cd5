//! Elements: whether they are selected, and how they are related and named.

use std::rc::Rc;

use coomkit_model::{Condition, FeatureTree, StructureId, Type};

use super::Evaluator;
use crate::failure::{Result, Stop, wrong};
use crate::object::{Attribute, Holder, Node, Object, Place};
use crate::value::{Kind, Symbol, Value};

/// Below so many levels of a product that has no end to them, a probe gives up.
const MAX_LEVELS: usize = 16;

pub(crate) fn element(node: Node) -> Value {
    Value::Object(Object::Element(node))
}

impl<'a> Evaluator<'a> {
    pub(crate) fn tree(&self) -> &'a FeatureTree {
        self.model.tree.as_deref().unwrap_or_else(|| unreachable!("only a feature model has such objects"))
    }

    /// Of the product or a part.
    pub(super) fn structure_at(&self, place: &Place) -> Option<StructureId> {
        match self.type_at(place) {
            None => Some(if place.is_relative { self.standpoint.instance.1 } else { StructureId::PRODUCT }),
            Some(Type::Part(structure)) => Some(*structure),
            Some(_) => None,
        }
    }

    /// The slot that says whether an element is selected, unless that is an option.
    fn slot_of(&self, node: &Node) -> Option<Place> {
        match node {
            Node::Tree(id) => Some(Place::default().below(self.tree()[*id].selection, 0)),
            Node::Slot(place) | Node::Slots(place) => Some((**place).clone()),
            Node::Option(..) => None,
        }
    }

    pub(crate) fn is_selected(&mut self, node: &Node) -> Result<Option<bool>> {
        match (node, self.slot_of(node)) {
            (Node::Option(choice, option), _) => self.holds(choice, coomkit_model::Value::Option(*option)),
            (Node::Tree(_) | Node::Slot(_), Some(slot)) if self.type_at(&slot) == Some(&Type::Boolean) => {
                self.holds(&slot, coomkit_model::Value::Boolean(true))
            }
            (_, slot) => self.exists(&slot.unwrap_or_default()),
        }
    }

    /// Of a collection without a bound, the slots that exist are children. `None` while that is open.
    pub(crate) fn children(&mut self, node: &Node) -> Result<Option<Vec<Node>>> {
        let firsts = match node {
            Node::Tree(id) => return Ok(Some(self.tree()[*id].children().map(Node::Tree).collect())),
            Node::Option(..) => Vec::new(),
            Node::Slots(first) => vec![(**first).clone()],
            Node::Slot(place) => match (self.type_at(place), self.structure_at(place)) {
                (Some(&Type::Choice(id)), _) => {
                    return Ok(Some(
                        (0..self.model[id].options.len() as u32)
                            .map(|option| Node::Option(place.clone(), option))
                            .collect(),
                    ));
                }
                (_, structure) => {
                    let features = structure.iter().flat_map(|&structure| &self.model[structure].features);
                    features.filter(|&&id| is_element(&self.model[id].kind)).map(|&id| place.below(id, 0)).collect()
                }
            },
        };
        let mut children = Vec::new();
        for first in firsts {
            let slots = match first.address.feature().and_then(|feature| self.model[feature].cardinality.max) {
                Some(max) => {
                    self.spend(max as usize).map(|()| Some((0..max).map(|index| first.beside(index)).collect()))?
                }
                None => self.existing(&first)?,
            };
            let Some(slots) = slots else { return Ok(None) };
            children.extend(slots.into_iter().map(|slot: Place| Node::Slot(slot.into())));
        }
        Ok(Some(children))
    }

    /// The selected elements at any depth below one, each before its children.
    pub(crate) fn selected_below(&mut self, top: &Node, kind: Option<&str>) -> Result<Value> {
        let (mut pending, mut selected, mut candidates, mut is_open) =
            (vec![(top.clone(), 0)], Vec::new(), Vec::new(), false);
        while let Some((node, level)) = pending.pop() {
            self.spend(1)?;
            let is_wanted = level > 0 && kind.is_none_or(|kind| *self.type_of(&node) == *kind);
            let mut is_in = Some(true);
            if self.is_probe() {
                candidates.extend(is_wanted.then(|| node.clone()));
            } else if is_wanted || !matches!(node, Node::Tree(_)) {
                is_in = self.is_selected(&node)?;
                is_open |= is_wanted && is_in.is_none();
                selected.extend((is_wanted && is_in == Some(true)).then(|| element(node.clone())));
            }
            if !matches!(node, Node::Tree(_)) && level > MAX_LEVELS && (is_in.is_none() || self.is_probe()) {
                (self.is_blind, is_open) = (true, true);
                break;
            } else if is_in != Some(false) || matches!(node, Node::Tree(_)) {
                let children = self.children(&node)?;
                is_open |= children.is_none();
                pending.extend(children.into_iter().flatten().rev().map(|child| (child, level + 1)));
            }
        }
        match (is_open, self.is_probe()) {
            (true, true) => Err(Stop::Endless),
            (true, false) => Ok(Value::Open(Some(Kind::List))),
            (false, true) => self.selection(candidates),
            (false, false) => Value::collection(selected, false),
        }
    }

    /// In a probe: those of some elements that are selected.
    fn selection(&mut self, candidates: Vec<Node>) -> Result<Value> {
        let (mut guarded, mut chosen) = (Vec::new(), Vec::new());
        for node in candidates {
            let slot = match &node {
                Node::Option(choice, _) => Some((**choice).clone()),
                _ => self.slot_of(&node),
            };
            let path = slot.unwrap_or_default().path(self.model);
            // One option of a choice is selected at most, so the others need no question.
            let is_option = matches!(node, Node::Option(..));
            if !is_option || (!chosen.contains(&path) && self.is_selected(&node)? == Some(true)) {
                chosen.extend(is_option.then(|| path.clone()));
                guarded.push((path, element(node)));
            }
        }
        Ok(Value::Symbol(Rc::new(Symbol::Selection(guarded))))
    }

    /// `None` for the configuration space.
    pub(crate) fn parent(&mut self, object: &Object) -> Result<Option<Object>> {
        let holder = |holder: &Holder| match *holder {
            Holder::Model(model) => Object::Model(model),
            Holder::Element(id) => Object::Element(Node::Tree(id)),
        };
        let slot = |place: Place| Object::Element(Node::Slot(place.into()));
        Ok(Some(match object {
            Object::Space => return Ok(None),
            Object::Model(_) => Object::Space,
            Object::Element(Node::Tree(id)) => match self.tree()[*id].parent {
                Some(parent) => Object::Element(Node::Tree(parent)),
                None => Object::Model(self.tree()[*id].model),
            },
            Object::Element(Node::Option(choice, _)) => Object::Element(Node::Slot(choice.clone())),
            Object::Element(Node::Slot(place) | Node::Slots(place)) => match place.above() {
                None if place.is_relative => return Err(Stop::Endless),
                above => above.map_or(Object::Model(0), slot),
            },
            Object::Relation(owner, ..) => Object::Element(Node::Tree(*owner)),
            Object::Constant(owner, property, _) => Attribute::Property(*owner, *property).into(),
            Object::Attribute(attribute) => match &**attribute {
                Attribute::Property(owner, _) => holder(owner),
                Attribute::Field(place) => slot(place.above().unwrap_or_default()),
                Attribute::Column(choice, Some(option), _) => {
                    Object::Element(Node::Option(choice.clone().into(), *option))
                }
                Attribute::Column(choice, None, _) => slot(choice.clone()),
            },
        }))
    }

    /// Over COOM, the name of its structure or enumeration, or `bool`.
    pub(crate) fn type_of(&self, node: &Node) -> Rc<str> {
        match node {
            Node::Tree(id) => self.tree()[*id].kind.clone(),
            Node::Option(..) => "option".into(),
            Node::Slot(place) | Node::Slots(place) => match (self.type_at(place), self.structure_at(place)) {
                (_, Some(structure)) => self.model[structure].name.clone(),
                (Some(&Type::Choice(id)), _) => self.model[id].name.clone(),
                _ => "bool".into(),
            },
        }
    }

    pub(crate) fn name_of(&self, object: &Object) -> Result<Rc<str>> {
        let feature = |place: &Place| match place.address.feature() {
            Some(feature) => Ok(self.model[feature].name.clone()),
            None if place.is_relative => Err(Stop::Endless),
            None => Ok("product".into()),
        };
        let enumeration = |choice: &Place| match self.type_at(choice) {
            Some(&Type::Choice(id)) => &self.model[id],
            _ => unreachable!("an option is one of a choice"),
        };
        Ok(match object {
            Object::Model(model) => {
                self.model.tree.as_ref().map_or_else(|| "product".into(), |tree| tree.models[*model].name.clone())
            }
            Object::Element(Node::Tree(id)) => self.tree()[*id].name.clone(),
            Object::Element(Node::Slot(place) | Node::Slots(place)) => feature(place)?,
            Object::Element(Node::Option(choice, option)) => enumeration(choice).options[*option as usize].clone(),
            Object::Attribute(attribute) => match &**attribute {
                Attribute::Property(holder, at) => self.properties(*holder)[*at].name.clone(),
                Attribute::Field(place) => feature(place)?,
                Attribute::Column(choice, _, column) => enumeration(choice).attributes[*column as usize].name.clone(),
            },
            _ => return Err(wrong(format!("a {} has no name", object.kind().name()))),
        })
    }

    /// Over COOM, a choice is compared with an option or a string by the name of its selected option.
    pub(super) fn by_option_names(&mut self, sides: [Value; 2]) -> Result<[Value; 2]> {
        let choice = |side: &Value| match side {
            Value::Object(Object::Element(Node::Slot(place)))
                if matches!(self.type_at(place), Some(Type::Choice(_))) =>
            {
                Some(place.clone())
            }
            _ => None,
        };
        let choices = sides.each_ref().map(choice);
        if choices == [None, None] {
            return Ok(sides);
        }
        let mut named = sides;
        for (side, choice) in named.iter_mut().zip(choices) {
            match (&*side, choice) {
                (_, Some(choice)) => *side = self.read(&choice, None)?,
                (Value::Object(option @ Object::Element(Node::Option(..))), _) => {
                    *side = Value::Text(self.name_of(option)?)
                }
                _ => {}
            }
        }
        Ok(named)
    }

    /// In a probe: whether a value is among a selection.
    pub(crate) fn is_among(&mut self, candidates: &[(coomkit_model::Path, Value)], sought: &Value) -> Result<bool> {
        let sought = &self.forced(sought.clone())?;
        let paths =
            candidates.iter().filter(|(_, item)| item.equals(sought)).map(|(path, _)| Condition::Holds(path.clone()));
        let mut paths: Vec<_> = paths.collect();
        if paths.len() > 1 {
            self.ask(Condition::Or(paths))
        } else {
            paths.pop().map_or(Ok(false), |only| self.ask(only))
        }
    }
}

pub(super) fn is_element(kind: &Type) -> bool {
    matches!(kind, Type::Part(_) | Type::Boolean | Type::Choice(_))
}
