//! A whole configuration, which has passed the checker.

use std::cell::Cell;
use std::rc::Rc;

use coomkit_engine::{Assumption, Engine};
use coomkit_ground::{Atom, Clock, Ground, Reading, Role, SlotId, VariableId};
use coomkit_model::{
    Address, AddressStep, Configuration, Entry, Instance, InstanceId, Number, StructureId, Type, Value,
};
use rustc_hash::FxHashMap;

use crate::data::{Assignment, Error, ErrorKind, Origin, Scalar};
use crate::decision::ResolvedDecision;
use crate::halt::Halt;
use crate::model::Model;
use crate::space::Space;

/// The instances of rules that the checker gets through whatever the time is.
const SHORT_CHECK: usize = 300;

/// A whole product: which parts exist, and the value of every slot. Only the checker's approval makes one.
#[derive(Clone)]
pub struct Solution {
    pub(super) model: Model,
    configuration: Configuration,
    cost: Vec<Number>,
    /// Of the slots whose origin is other than `completed`.
    origins: FxHashMap<Address, Origin>,
}

impl Solution {
    pub fn new(
        (model, clock): (&Model, &Clock),
        (space, engine): (&Space, &Engine),
        solution: &coomkit_engine::Solution,
        decisions: &[Rc<ResolvedDecision>],
    ) -> Result<Self, Error> {
        let value_of = |variable| engine.value(solution, variable);
        let holds = |atom| engine.satisfies(solution, Assumption::Holds(atom));
        Self::read((model, clock), &space.ground, (&value_of, &holds), decisions)
    }

    /// From the values of a network's variables, and the truth of its atoms.
    pub fn read(
        (model, clock): (&Model, &Clock),
        ground: &Ground,
        (value_of, holds): (&dyn Fn(VariableId) -> i64, &dyn Fn(Atom) -> bool),
        decisions: &[Rc<ResolvedDecision>],
    ) -> Result<Self, Error> {
        let typed = model.typed();
        let mut instances = vec![Instance { structure: StructureId::PRODUCT, parent: None, entries: Vec::new() }];
        let mut parts = vec![SlotId::ROOT];
        let mut next = 0;
        while let Some(&part) = parts.get(next) {
            let mut entries = Vec::new();
            for group in ground.groups_of(part) {
                let kind = &typed[group.feature].kind;
                let slots = group.members().take_while(|&slot| holds(ground.slot(slot).presence));
                let entry = |slot| match (kind, ground.reading(slot)) {
                    (Type::Part(structure), _) => {
                        parts.push(slot);
                        instances.push(Instance {
                            structure: *structure,
                            parent: Some(InstanceId::new(next)),
                            entries: Vec::new(),
                        });
                        Entry::Part(InstanceId::new(instances.len() - 1))
                    }
                    (_, Some(Reading { role: Role::Cased(cases), .. })) => {
                        let literal = cases.literals[value_of(cases.variable) as usize].clone();
                        literal.map_or(Entry::Open, |text| Entry::Value(Value::Text(text)))
                    }
                    (_, Some(reading)) if !holds(reading.is_open) => {
                        Entry::Value(ground.decode(kind, reading.form.evaluate(value_of)))
                    }
                    _ => Entry::Open,
                };
                entries.push(slots.map(entry).collect());
            }
            instances[next].entries = entries;
            next += 1;
        }
        let configuration = Configuration { instances };
        // A short check is finished even after the time limit, so that a solution which was found in time is not lost.
        let (steps, is_cut_short) = (Cell::new(0), Cell::new(false));
        let goes_on = || {
            is_cut_short.set(steps.replace(steps.get() + 1) >= SHORT_CHECK && clock.step());
            !is_cut_short.get()
        };
        let violations = coomkit_checker::check_while(typed, &configuration, &goes_on);
        if is_cut_short.get() {
            return Err(Halt::time().into_error());
        } else if let Some(violation) = violations.first() {
            let violation = violation.display(typed);
            return Err(Error::new(ErrorKind::Internal, format!("the solver's answer failed its check: {violation}")));
        }
        let defaults = ground.defaults.iter().filter(|default| holds(default.active) && holds(default.holds));
        let origins = (defaults.map(|default| (ground.address(default.target), Origin::Default)))
            .chain(decisions.iter().map(|decision| (decision.address.clone(), Origin::User)));
        let cost = ground.objectives.iter().map(|objective| objective.cost.evaluate(value_of)).collect();
        Ok(Self { model: model.clone(), configuration, cost, origins: origins.collect() })
    }

    pub fn model(&self) -> &Model {
        &self.model
    }

    pub fn configuration(&self) -> &Configuration {
        &self.configuration
    }

    pub fn cost(&self) -> &[Number] {
        &self.cost
    }

    /// What was minimised, the most important first: the penalties of `prefer`, then each priority's objectives added
    /// up, with `maximize` counting negatively.
    pub fn costs(&self) -> Vec<Scalar> {
        self.cost.iter().map(Scalar::from).collect()
    }

    /// Marks the slots that no valid configuration has otherwise. A user's own decision stays the user's.
    pub fn mark_forced(&mut self, forced: impl Iterator<Item = Address>) {
        self.origins.extend(forced.map(|address| (address, Origin::Forced)));
    }

    /// In the order of the model, each part before what it contains.
    pub fn values(&self) -> Vec<Assignment> {
        let typed = self.model.typed();
        let mut values = Vec::new();
        self.for_each_slot(&mut |address, kind, entry| {
            let value = match entry {
                Entry::Part(_) => true.into(),
                Entry::Value(value) => Scalar::of(typed, kind, value),
                Entry::Open => return,
            };
            let origin = self.origins.get(address).copied().unwrap_or(Origin::Completed);
            values.push(Assignment { path: address.spell(typed), value, origin });
        });
        values
    }

    pub fn for_each_slot(&self, visit: &mut dyn FnMut(&Address, &Type, &Entry)) {
        self.walk(InstanceId::ROOT, &mut Address::default(), visit);
    }

    fn walk(&self, instance: InstanceId, address: &mut Address, visit: &mut dyn FnMut(&Address, &Type, &Entry)) {
        let (typed, instance) = (self.model.typed(), &self.configuration.instances[instance.index()]);
        let features = typed[instance.structure].features.iter().zip(&instance.entries);
        for (&feature, entries) in features.filter(|(feature, _)| !self.model.is_auxiliary(**feature)) {
            for (index, entry) in (0..).zip(entries) {
                address.0.push(AddressStep { feature, index });
                visit(address, &typed[feature].kind, entry);
                if let Entry::Part(part) = entry {
                    self.walk(*part, address, visit);
                }
                address.0.pop();
            }
        }
    }
}
