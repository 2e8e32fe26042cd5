//! A whole product: the instances that exist, and the values in them.

use crate::{FeatureId, Model, StructureId, Value, id};

id!(pub InstanceId);

impl InstanceId {
    pub const ROOT: Self = Self(0);
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Configuration {
    /// The root first, and each part after its parent.
    pub instances: Vec<Instance>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Instance {
    pub structure: StructureId,
    pub parent: Option<InstanceId>,
    /// For each feature of the structure, the slots that exist.
    pub entries: Vec<Vec<Entry>>,
}

/// What a slot that exists holds.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Entry {
    Part(InstanceId),
    Value(Value),
    /// No value, which only a text or a number without a range may have.
    Open,
}

impl Configuration {
    pub fn entries(&self, model: &Model, instance: InstanceId, feature: FeatureId) -> &[Entry] {
        &self.instances[instance.index()].entries[model[feature].position as usize]
    }
}
