//! What a ground model depends on, besides the model itself.

use std::collections::BTreeMap;

use coomkit_model::{Address, FeatureId, Model, StructureId, Type, Value};

use crate::SlotId;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Setting {
    pub extent: Extent,
    /// The values that users gave to texts and to numbers without a range. They enter as constants.
    pub inputs: BTreeMap<Address, Value>,
    /// Numbers without a range that users have set, and that are searched in these windows around 0 instead, so that
    /// their values can be assumed.
    pub parameters: BTreeMap<Address, Window>,
    /// Searches the numbers that would stay open.
    pub window: Option<Window>,
    /// Objectives tie all that they add up into one component, so they are ground only to be optimised.
    pub objectives: bool,
    /// Gives each default an atom for being honoured. That ties its conditions to its target, so only a completion,
    /// which needs it, asks for it.
    pub honours_defaults: bool,
    /// Optional slots that are taken not to exist, ascending. Nothing is ground for them, so a solution is one of the
    /// whole model, but a refutation is not.
    pub left_out: Vec<SlotId>,
    /// Makes each rule a subject of questions.
    pub audit: bool,
    /// The constraints say all, and determine every auxiliary variable, as counting and listing need. The load on a
    /// resource is then a sum for each instant at which it can rise, and no ranks stand in for `acyclic`.
    pub is_spelled_out: bool,
    /// Time to allow for beyond what the rules ask, where no horizon is stated.
    pub leeway: i64,
}

/// The values that an open number is searched among: those near zero, or near its one bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Window {
    /// How many steps of its grid, each way.
    pub steps: i64,
    /// The grid of a number that has none.
    pub digits: u32,
}

/// How far unbounded collections and recursive structures are instantiated.
///
/// Such a collection gets its *firm* slots and one spare. Recursion stops at a spare: it has no optional recursive parts.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Extent {
    /// Features that lie on no cycle grow in all their instances at once, which keeps those interchangeable.
    features: BTreeMap<FeatureId, u32>,
    /// Recursive ones grow in one place at a time; the key is the address of the first slot.
    places: BTreeMap<Address, u32>,
}

impl Extent {
    pub(crate) fn of_feature(&self, feature: FeatureId) -> u32 {
        self.features.get(&feature).copied().unwrap_or(0)
    }

    pub(crate) fn of_place(&self, first: &Address) -> u32 {
        self.places.get(first).copied().unwrap_or(0)
    }

    /// Makes a slot firm, with all those on the way to it. Returns whether that changed anything.
    pub fn cover(&mut self, model: &Model, address: &Address) -> bool {
        let mut changed = false;
        for (depth, step) in address.0.iter().enumerate() {
            let firm = if step.index < model[step.feature].cardinality.min {
                continue;
            } else if is_recursive(model, step.feature) {
                let mut first = Address(address.0[..=depth].into());
                first.0[depth].index = 0;
                self.places.entry(first).or_default()
            } else if model[step.feature].cardinality.max.is_none() {
                self.features.entry(step.feature).or_default()
            } else {
                continue;
            };
            changed |= *firm <= step.index;
            *firm = step.index.saturating_add(1).max(*firm);
        }
        changed
    }
}

/// Whether a feature's slots can contain another instance of its owner.
pub(crate) fn is_recursive(model: &Model, feature: FeatureId) -> bool {
    let Type::Part(start) = model[feature].kind else { return false };
    let mut seen = rustc_hash::FxHashSet::<StructureId>::from_iter([start]);
    let mut pending = vec![start];
    while let Some(structure) = pending.pop() {
        for &inner in &model[structure].features {
            if let Type::Part(part) = model[inner].kind
                && seen.insert(part)
            {
                pending.push(part);
            }
        }
    }
    seen.contains(&model[feature].owner)
}
