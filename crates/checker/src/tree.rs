//! What the declarations alone demand: a tree of instances, cardinalities, types and `static`.

use coomkit_model::{
    Address, AddressStep, Configuration, Entry, FeatureId, InstanceId, Model, StructureId, Type, Value,
};

use crate::Cause;

/// The slot that holds each instance. An owner always comes before what it holds, so the way up ends.
pub(crate) struct Tree {
    owners: Vec<Option<(InstanceId, AddressStep)>>,
}

impl Tree {
    pub(crate) fn check(model: &Model, configuration: &Configuration) -> (Self, Vec<(InstanceId, Cause)>) {
        let mut check = TreeCheck {
            model,
            configuration,
            tree: Self { owners: vec![None; configuration.instances.len()] },
            statics: vec![None; model.features.len()],
            causes: Vec::new(),
        };
        let root = configuration.instances.first();
        if !root.is_some_and(|root| root.structure == StructureId::PRODUCT && root.parent.is_none()) {
            check.causes.push((InstanceId::ROOT, Cause::Malformed("is not the product")));
        }
        (0..configuration.instances.len()).for_each(|index| check.instance(InstanceId::new(index)));
        (check.tree, check.causes)
    }

    pub(crate) fn address(&self, mut instance: InstanceId) -> Address {
        let mut address = Address::default();
        while let Some(&Some((owner, step))) = self.owners.get(instance.index()) {
            address.0.push(step);
            instance = owner;
        }
        address.0.reverse();
        address
    }
}

struct TreeCheck<'a> {
    model: &'a Model,
    configuration: &'a Configuration,
    tree: Tree,
    /// The first value seen of each static feature.
    statics: Vec<Option<&'a Value>>,
    causes: Vec<(InstanceId, Cause)>,
}

impl<'a> TreeCheck<'a> {
    fn instance(&mut self, id: InstanceId) {
        let instance = &self.configuration.instances[id.index()];
        if id != InstanceId::ROOT && self.tree.owners[id.index()].is_none() {
            self.causes.push((id, Cause::Malformed("is in no slot of an earlier instance")));
        }
        match self.model.structures.get(instance.structure.index()) {
            Some(structure) if structure.features.len() == instance.entries.len() => {
                for (&feature, entries) in structure.features.iter().zip(&instance.entries) {
                    self.feature(id, feature, entries);
                }
            }
            _ => self.causes.push((id, Cause::Malformed("does not have the features of a structure"))),
        }
    }

    fn feature(&mut self, owner: InstanceId, feature: FeatureId, entries: &'a [Entry]) {
        let (cardinality, found) = (self.model[feature].cardinality, entries.len());
        if found < cardinality.min as usize || cardinality.max.is_some_and(|max| found > max as usize) {
            self.causes.push((owner, Cause::Cardinality { feature, found }));
        }
        for (index, entry) in (0..).zip(entries) {
            let step = AddressStep { feature, index };
            let cause = match (entry, &self.model[feature].kind) {
                (Entry::Part(part), Type::Part(structure)) => self.part(owner, step, *part, *structure),
                (Entry::Part(_), _) => Some(Cause::WrongType(step)),
                (Entry::Value(Value::Instance(_)), _) if entries[..index as usize].contains(entry) => {
                    Some(Cause::Repeated(step))
                }
                (Entry::Value(value), _) => self.value(step, value),
                (Entry::Open, Type::Part(_) | Type::Reference(_)) => Some(Cause::WrongType(step)),
                (Entry::Open, kind) => (!kind.may_be_open()).then_some(Cause::MissingValue(step)),
            };
            self.causes.extend(cause.map(|cause| (owner, cause)));
        }
    }

    fn part(&mut self, owner: InstanceId, step: AddressStep, id: InstanceId, structure: StructureId) -> Option<Cause> {
        let Some(part) = self.configuration.instances.get(id.index()).filter(|_| id > owner) else {
            return Some(Cause::Malformed("holds a part that is not a later instance"));
        };
        if self.tree.owners[id.index()].replace((owner, step)).is_some() {
            Some(Cause::Malformed("holds a part that another slot holds too"))
        } else if part.parent != Some(owner) {
            Some(Cause::Malformed("holds a part that names another parent"))
        } else {
            (part.structure != structure).then_some(Cause::WrongType(step))
        }
    }

    fn value(&mut self, step: AddressStep, value: &'a Value) -> Option<Cause> {
        let feature = &self.model[step.feature];
        match (value, &feature.kind) {
            (Value::Boolean(_), Type::Boolean) | (Value::Text(_), Type::Text) => {}
            (Value::Instance(address), &Type::Reference(structure)) => {
                let target = self.configuration.find(self.model, address);
                if target
                    .and_then(|at| self.configuration.instances.get(at.index()))
                    .is_none_or(|at| at.structure != structure)
                {
                    return Some(Cause::WrongType(step));
                }
            }
            (Value::Option(option), Type::Choice(id)) if (*option as usize) < self.model[*id].options.len() => {}
            (Value::Number(number), Type::Number(kind)) => {
                if !kind.spans(number) {
                    return Some(Cause::OutOfRange(step));
                }
                if number.on_grid(kind.digits) != *number {
                    return Some(Cause::OffGrid(step));
                }
            }
            _ => return Some(Cause::WrongType(step)),
        }
        let differs = feature.is_static && *self.statics[step.feature.index()].get_or_insert(value) != value;
        differs.then_some(Cause::Static(step))
    }
}
