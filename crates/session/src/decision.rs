//! Decisions with their paths and values resolved against a model.

use std::rc::Rc;

use coomkit_model::{Address, DEADLINE, Model, Number, NumberRole, Type, Value};

use crate::data::{Action, Decision, Scalar};

/// A [`Decision`] as the session holds it. `set("frame.colour", "Red")` becomes the address of that slot, and the action
/// `Set` with the index of `Red`. A [`Space`](crate::space::Space) turns it into assumptions for the engine.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ResolvedDecision {
    pub address: Address,
    pub action: ResolvedAction,
}

/// As [`Action`], with the value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ResolvedAction {
    Add,
    Exclude,
    Set(Value),
    /// No user decides this. To explain why a value is forced, each way to differ from it is shown impossible.
    Differ(Contrast),
}

/// How a slot that exists can differ from a value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Contrast {
    Not(Value),
    Below(Number),
    Above(Number),
    Open,
}

/// Oldest first, and at most one for each address.
pub type Decisions = Vec<Rc<ResolvedDecision>>;

impl ResolvedDecision {
    /// Sets a value if there is one, and else adds the slot.
    pub fn of(model: &Model, address: Address, value: Option<Value>) -> Self {
        match value {
            Some(value) => Self { address, action: ResolvedAction::Set(value) },
            None => Self::presence(model, address, true),
        }
    }

    /// A feature of a feature model is a Boolean that is always there, so to add it is to select it.
    pub fn presence(model: &Model, address: Address, is_present: bool) -> Self {
        let is_feature = model.tree.is_some() && address.feature().is_some_and(|at| model[at].kind == Type::Boolean);
        let action = match is_present {
            _ if is_feature => ResolvedAction::Set(Value::Boolean(is_present)),
            true => ResolvedAction::Add,
            false => ResolvedAction::Exclude,
        };
        Self { address, action }
    }

    pub fn kind<'m>(&self, model: &'m Model) -> &'m Type {
        self.address.feature().map_or(&Type::Part(coomkit_model::StructureId::PRODUCT), |feature| &model[feature].kind)
    }

    /// The value that it gives to a text or a number without a range, which is ground as a constant.
    pub fn input(&self, model: &Model) -> Option<&Value> {
        match &self.action {
            ResolvedAction::Set(value) if self.kind(model).may_be_open() => Some(value),
            _ => None,
        }
    }

    /// The time by which it wants all activities to end.
    pub fn deadline(&self) -> Option<&Number> {
        match &self.action {
            ResolvedAction::Set(Value::Number(time)) if self.address.feature().is_none() => Some(time),
            _ => None,
        }
    }

    /// Whether it is on a time that has no stated horizon.
    pub fn is_on_time(&self, model: &Model) -> bool {
        let is_endless =
            |kind: &Type| matches!(kind, Type::Number(time) if time.role == NumberRole::Time && time.max.is_none());
        is_endless(self.kind(model))
            || (self.deadline().is_some() && model.features.iter().any(|at| is_endless(&at.kind)))
    }

    pub fn path(&self, model: &Model) -> String {
        if self.deadline().is_some() { DEADLINE.into() } else { self.address.spell(model) }
    }

    pub fn describe(&self, model: &Model) -> Decision {
        let (action, value) = match &self.action {
            ResolvedAction::Add | ResolvedAction::Differ(_) => (Action::Add, true.into()),
            ResolvedAction::Exclude => (Action::Exclude, false.into()),
            ResolvedAction::Set(value) => (Action::Set, Scalar::of(model, self.kind(model), value)),
        };
        Decision { path: self.path(model), action, value }
    }
}

/// The decisions but for the one on an address.
pub fn without(decisions: &[Rc<ResolvedDecision>], address: &Address) -> Decisions {
    decisions.iter().filter(|decision| decision.address != *address).cloned().collect()
}

/// With a decision in place of any other on its address.
pub fn with(decisions: &[Rc<ResolvedDecision>], decision: ResolvedDecision) -> Decisions {
    let mut decisions = without(decisions, &decision.address);
    decisions.push(Rc::new(decision));
    decisions
}
