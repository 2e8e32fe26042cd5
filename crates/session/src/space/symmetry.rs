//! Finds the parts that are interchangeable: the slots of a collection that no rule tells apart by their index.

use std::collections::BTreeSet;
use std::rc::Rc;

use coomkit_engine::{Interchangeable, SubjectId};
use coomkit_ground::{Form, Group, SlotId};
use coomkit_model::{FeatureId, Index, Model, Rule, Start, Statement, Type};
use rustc_hash::FxHashSet;

use super::ground_space::Space;
use crate::decision::{ResolvedAction, ResolvedDecision};

/// For each feature, whether its slots can swap their contents in any valid configuration.
fn unordered_features(model: &Model) -> Vec<bool> {
    // A script may read anything, and a reference to a part would have to follow it in a swap.
    let is_opaque = model.rules.iter().any(|rule| matches!(rule.statement, Statement::Script(_)))
        || model.features.iter().any(|feature| matches!(feature.kind, Type::Reference(_)))
        || model.has_process();
    let indexed = features_read_by_index(&mut model.rules.iter().filter(|rule| rule.statement.restricts()));
    (0..model.features.len()).map(|feature| !is_opaque && !indexed.contains(&FeatureId::new(feature))).collect()
}

/// The features of which some rules read certain slots, as `bags[0]` does, and not all alike.
pub fn features_read_by_index(rules: &mut dyn Iterator<Item = &Rule>) -> BTreeSet<FeatureId> {
    let mut indexed = BTreeSet::new();
    for rule in rules {
        rule.for_each_path(&mut |path| {
            indexed.extend(path.steps.iter().filter(|step| step.index != Index::All).map(|step| step.feature));
            if let Start::Bound { feature, offset: -1 | 1, .. } = path.start {
                indexed.insert(feature);
            }
        });
    }
    indexed
}

/// A slot and all below it, each before its contents.
fn contents(space: &Space, slot: SlotId) -> Vec<SlotId> {
    let mut slots = vec![slot];
    let mut next = 0;
    while let Some(&part) = slots.get(next) {
        slots.extend(space.ground.groups_of(part).iter().flat_map(Group::members));
        next += 1;
    }
    slots
}

/// The collections whose slots are interchangeable while nothing in them is decided, inner ones first.
fn classes(model: &Model, space: &Space) -> Vec<(Vec<SlotId>, Interchangeable)> {
    let (ground, is_unordered) = (&space.ground, unordered_features(model));
    // Recursion and typed values are instantiated for each part on its own, and so may differ between them.
    if ground.recursive.contains(&true) || space.setting.window.is_some() {
        return Vec::new();
    }
    let groups =
        ground.groups.iter().rev().filter(|group| group.slots.len() > 1 && is_unordered[group.feature.index()]);
    let classes = groups.map(|group| {
        let members: Vec<_> = group.members().map(|member| contents(space, member)).collect();
        let last = &members[members.len() - 1];
        let parts = members.iter().map(|slots| {
            let subjects = slots
                .iter()
                .zip(last)
                .enumerate()
                .flat_map(|(at, (&slot, &other))| own_subjects(model, space, [slot, other], at > 0));
            (ground.slot(slots[0]).presence, subjects.collect())
        });
        (group.members().collect(), Interchangeable { parts: parts.collect() })
    });
    classes.collect()
}

impl Space {
    /// The parts that are still interchangeable after some decisions.
    /// To add a slot, or to exclude it, does not tell it apart.
    pub fn interchangeable_parts(&self, model: &Model, decisions: &[Rc<ResolvedDecision>]) -> Vec<Interchangeable> {
        let mut is_told_apart = FxHashSet::default();
        let decided = decisions.iter().map(|decision| {
            (&decision.address, matches!(decision.action, ResolvedAction::Add | ResolvedAction::Exclude))
        });
        for (address, is_on_presence) in decided.chain(self.setting.inputs.keys().map(|address| (address, false))) {
            let lineage =
                std::iter::successors(self.ground.find(model, address), |&slot| Some(self.ground.place(slot)?.0.owner));
            is_told_apart.extend(lineage.skip(usize::from(is_on_presence)));
        }
        let classes = self.symmetries.get_or_init(|| classes(model, self)).iter().map(|(slots, class)| {
            let free = slots.iter().zip(&class.parts).filter(|(slot, _)| !is_told_apart.contains(*slot));
            Interchangeable { parts: free.map(|(_, part)| part.clone()).collect() }
        });
        classes.filter(|class| class.parts.len() > 1).collect()
    }
}

/// The subjects of a slot's presence and of its value, where they are about this slot alone, and mean the same as those
/// of its counterpart.
fn own_subjects(
    model: &Model,
    space: &Space,
    [slot, counterpart]: [SlotId; 2],
    is_inner: bool,
) -> [Option<SubjectId>; 2] {
    let (ground, subjects) = (&space.ground, space.slots[slot.index()]);
    let is_removable = ground.place(slot).is_some_and(|(group, index)| index >= model[group.feature].cardinality.min);
    let is_alike = match [slot, counterpart].map(|slot| ground.reading(slot).map(|reading| &reading.form)) {
        [Some(Form::Listed(_)), Some(Form::Listed(_))] => true,
        [
            Some(Form::Scaled { step, offset, .. }),
            Some(Form::Scaled { step: other_step, offset: other_offset, .. }),
        ] => (step, offset) == (other_step, other_offset),
        _ => false,
    };
    let value = subjects.value.filter(|&value| is_alike && space.slots_reading(&[value]).count() == 1);
    [(is_inner && is_removable).then_some(subjects.presence), value]
}
