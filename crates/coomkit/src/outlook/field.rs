//! A slot's state, and the field that shows it.

use coomkit_ground::SlotId;
use coomkit_model::{Model, NumberRole, Type, Value};

use super::{Outlook, Prospect};
use crate::outline::{type_name, unit};
use crate::{Field, Kind, Origin, Role, Scalar};

/// All that can change about a field.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct State {
    pub(crate) prospect: Prospect,
    pub(crate) value: Option<(Value, Origin)>,
    pub(crate) decided: bool,
    pub(crate) hidden: bool,
    pub(crate) readonly: bool,
    pub(crate) hidden_options: Vec<u32>,
}

impl State {
    pub(super) fn of(prospect: Prospect) -> Self {
        let value = prospect.fixed.clone().map(|value| (value, Origin::Forced));
        Self { prospect, value, decided: false, hidden: false, readonly: false, hidden_options: Vec::new() }
    }
}

impl Outlook {
    pub(crate) fn field(&self, model: &Model, slot: SlotId) -> Field {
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
            kind: Kind::of(&feature.kind),
            role: match (&feature.kind, feature.kind.role()) {
                (Type::Part(structure), _) => model.times(*structure).map(|_| Role::Activity),
                (_, NumberRole::Time) => Some(Role::Time),
                (_, NumberRole::Resource) => Some(Role::Resource),
                (_, NumberRole::Plain) => None,
            },
            type_name: type_name(model, &feature.kind),
            removable: index >= feature.cardinality.min,
            presence: state.prospect.presence,
            available: state
                .prospect
                .options
                .iter()
                .filter(|&&option| is_shown(option as usize))
                .map(|&option| options[option as usize].clone())
                .collect(),
            min: state.prospect.bounds.low.as_ref().map(Scalar::from),
            max: state.prospect.bounds.high.as_ref().map(Scalar::from),
            digits: if let Type::Number(number) = &feature.kind { number.digits } else { None },
            unit: unit(&feature.kind),
            exact: state.prospect.exactness() == [true; 2],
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
