//! The slots of a model, and what a configuration holds in them.

use coomkit_model::{Address, AddressStep, Configuration, Entry, InstanceId, Model, StructureId, Type, Value};

#[derive(Clone, Debug)]
pub struct Slot {
    pub address: Address,
    /// As a view spells it.
    pub path: String,
    pub kind: Type,
    /// Whether the cardinality lets its part do without it.
    pub is_removable: bool,
}

/// The content of a slot, whatever the order of the instances.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Held {
    Absent,
    Part,
    Open,
    Value(Value),
}

impl Slot {
    /// Each part before what it contains, with `growth` slots of a `0..*` feature. The model must not be recursive.
    pub fn all(model: &Model, growth: u32) -> Vec<Self> {
        let mut slots = Vec::new();
        list(model, growth, StructureId::PRODUCT, &Address::default(), &mut slots);
        slots
    }

    pub fn held(&self, model: &Model, configuration: &Configuration) -> Held {
        let mut entry = &Entry::Part(InstanceId::ROOT);
        for step in &self.address.0 {
            let Entry::Part(owner) = entry else { return Held::Absent };
            match configuration.entries(model, *owner, step.feature).get(step.index as usize) {
                Some(next) => entry = next,
                None => return Held::Absent,
            }
        }
        match entry {
            Entry::Part(_) => Held::Part,
            Entry::Value(value) => Held::Value(value.clone()),
            Entry::Open => Held::Open,
        }
    }
}

fn list(model: &Model, growth: u32, structure: StructureId, above: &Address, slots: &mut Vec<Slot>) {
    for &feature in &model[structure].features {
        let (cardinality, kind) = (model[feature].cardinality, &model[feature].kind);
        for index in 0..cardinality.max.unwrap_or(growth) {
            let mut address = above.clone();
            address.0.push(AddressStep { feature, index });
            let (path, is_removable) = (address.spell(model), index >= cardinality.min);
            slots.push(Slot { address: address.clone(), path, kind: kind.clone(), is_removable });
            if let Type::Part(part) = kind {
                list(model, growth, *part, &address, slots);
            }
        }
    }
}
