//! The state of every field under some decisions, and the fields that show it.

use std::rc::Rc;

use coomkit_ground::SlotId;
use coomkit_model::{Model, NumberRole, Type};

use crate::data::{Field, Message, Role, Scalar, Status, View};
use crate::model::{kind_of, type_name, unit_of};
use crate::solve::needs_limit;
use crate::space::Space;
use crate::state::{FieldStates, Listing};

/// A [`View`](crate::data::View) before its names are spelled out. Two of them share the states that are the same, so
/// the difference that a click makes is cheap to find.
pub struct ViewState {
    pub status: Status,
    pub limit: Option<String>,
    /// The fields that need an input before a possible state is known to be so. The other fields are worked out all
    /// the same, as far as the rules that do not wait can tell.
    pub needs: Vec<String>,
    /// Why else it may not be possible: no solution has been found that passes the rules which are only checked.
    pub doubt: Option<String>,
    pub space: Rc<Space>,
    pub states: FieldStates,
    pub listed: Rc<Listing>,
    pub messages: Vec<Message>,
}

impl ViewState {
    pub fn view(&self, model: &Model) -> View {
        let fields = self.listed.slots.iter().map(|&slot| self.field(model, slot)).collect();
        let (status, limit) = self.verdict();
        View { status, limit, fields, messages: self.messages.clone() }
    }

    /// The status and the limit that a user is told.
    pub fn verdict(&self) -> (Status, Option<String>) {
        let doubt = self.doubt.clone().or_else(|| (!self.needs.is_empty()).then(|| needs_limit(&self.needs)));
        (if doubt.is_some() { Status::Unknown } else { self.status }, self.limit.clone().or(doubt))
    }

    pub fn field(&self, model: &Model, slot: SlotId) -> Field {
        let (ground, state) = (&self.space.ground, &self.states[slot]);
        let Some((group, index)) = ground.place(slot) else { unreachable!("the root is no field") };
        let feature = &model[group.feature];
        let targets = feature.kind.structure().map_or(&[][..], |structure| &ground.instances[structure.index()]);
        let is_reference = matches!(feature.kind, Type::Reference(_));
        let is_shown = |option: usize| {
            !is_reference || targets.get(option).is_some_and(|at| self.listed.places[at.index()].is_some())
        };
        let options: Vec<_> = match &feature.kind {
            Type::Reference(_) => {
                targets.iter().map(|&at| Scalar::Text(ground.address(at).spell(model).into())).collect()
            }
            Type::Choice(enumeration) => model[*enumeration].options.iter().cloned().map(Scalar::Text).collect(),
            Type::Boolean => vec![false.into(), true.into()],
            Type::Part(_) | Type::Number(_) | Type::Text => Vec::new(),
        };
        let hidden_options = state.hidden_options.iter().map(|&option| Scalar::clone(&options[option as usize]));
        Field {
            path: ground.address(slot).spell(model),
            name: feature.name.to_string(),
            parent: (group.owner != SlotId::ROOT).then(|| ground.address(group.owner).spell(model)),
            index: feature.cardinality.is_collection().then_some(index),
            kind: kind_of(&feature.kind),
            role: match (&feature.kind, feature.kind.role()) {
                (Type::Part(structure), _) => model.times(*structure).map(|_| Role::Activity),
                (_, NumberRole::Time) => Some(Role::Time),
                (_, NumberRole::Resource) => Some(Role::Resource),
                (_, NumberRole::Plain) => None,
            },
            type_name: type_name(model, &feature.kind),
            removable: index >= feature.cardinality.min,
            presence: state.domain.presence,
            available: state
                .domain
                .options
                .iter()
                .filter(|&&option| is_shown(option as usize))
                .map(|&option| options[option as usize].clone())
                .collect(),
            min: state.domain.bounds.low.as_ref().map(Scalar::from),
            max: state.domain.bounds.high.as_ref().map(Scalar::from),
            digits: if let Type::Number(number) = &feature.kind { number.digits } else { None },
            unit: unit_of(&feature.kind),
            exact: state.domain.exactness() == [true; 2],
            value: state.value.as_ref().map(|(value, _)| Scalar::of(model, &feature.kind, value)),
            origin: state.value.as_ref().map(|(_, origin)| *origin),
            decided: state.decided,
            hidden: state.hidden,
            readonly: state.readonly,
            hidden_options: Some(hidden_options.collect()).filter(|hidden: &Vec<_>| !hidden.is_empty()),
            options: options
                .into_iter()
                .enumerate()
                .filter(|&(at, _)| is_shown(at))
                .map(|(_, option)| option)
                .collect(),
        }
    }
}
