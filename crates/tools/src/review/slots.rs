//! Options and parts that no configuration has, and optional ones that every configuration has.

use std::collections::BTreeMap;
use std::rc::Rc;

use coomkit_engine::{Answer, Assumption};
use coomkit_ground::SlotId;
use coomkit_model::{FeatureId, FeatureTree, Type, Value};
use coomkit_session::data::{Presence, Scalar};
use coomkit_session::decision::{ResolvedAction, ResolvedDecision};
use coomkit_session::explain::{Effort, Hypothesis};
use coomkit_session::halt::Halt;
use coomkit_session::view::ViewState;

use super::finding::FindingKind;
use super::reviewer::Reviewer;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Never {
    Present,
    Absent,
    Valued(Value),
}

/// Drops what only repeats the tree: that a root or a mandatory feature is always selected, and that the children of a
/// dead feature are dead.
fn pass_over_tree(tree: &FeatureTree, found: &mut BTreeMap<(FeatureId, Never), Vec<SlotId>>) {
    let never = |element: &coomkit_model::Element, truth| (element.selection, Never::Valued(Value::Boolean(truth)));
    for element in tree.elements.iter().rev() {
        let is_dead = found.contains_key(&never(element, true));
        for group in &element.groups {
            for member in group.members.iter().map(|&member| &tree[member]) {
                if is_dead || group.min as usize == group.members.len() {
                    found.remove(&never(member, is_dead));
                }
            }
        }
        if element.parent.is_none() {
            found.remove(&never(element, false));
        }
    }
}

impl Reviewer<'_> {
    pub(super) fn review_slots(&mut self, view_state: &ViewState) -> Result<(), Halt> {
        let (model, ground) = (self.reasoner.typed(), &view_state.space.ground);
        let mut impossibilities = self.impossibilities(view_state)?;
        if let Some(tree) = &model.tree {
            pass_over_tree(tree, &mut impossibilities);
        }
        for ((feature, never), slots) in impossibilities {
            let (feature, address) = (&model[feature], ground.address(slots[0]));
            let paths: Vec<_> = slots.iter().map(|&slot| ground.address(slot).spell(model)).collect();
            let subject = match paths.len() {
                1 => format!("`{}`", paths[0]),
                count => format!("`{}`, like {} more of its kind,", paths[0], count - 1),
            };
            let (mut given, mut value) = (Vec::new(), None);
            let (kind, assumption, action) =
                match never {
                    Never::Present => (FindingKind::DeadPart, "can never exist".into(), ResolvedAction::Add),
                    Never::Absent => {
                        let owner = coomkit_model::Address(address.0[..address.0.len() - 1].into());
                        given.extend(owner.feature().map(|_| {
                            Rc::new(ResolvedDecision { address: owner.clone(), action: ResolvedAction::Add })
                        }));
                        (
                            FindingKind::AlwaysPresent,
                            "is optional, but can never be left out".into(),
                            ResolvedAction::Exclude,
                        )
                    }
                    Never::Valued(dead @ Value::Boolean(false)) => {
                        (FindingKind::AlwaysTrue, "is always true".into(), ResolvedAction::Set(dead))
                    }
                    Never::Valued(dead @ Value::Boolean(true)) => {
                        (FindingKind::NeverTrue, "is never true".into(), ResolvedAction::Set(dead))
                    }
                    Never::Valued(dead) => {
                        let option = value.insert(Scalar::of(model, &feature.kind, &dead));
                        (FindingKind::DeadOption, format!("can never be `{option}`"), ResolvedAction::Set(dead))
                    }
                };
            let hypothesis = Hypothesis::of(ResolvedDecision { address, action });
            let conflict = self
                .reasoner
                .conflict(&given, &hypothesis, &view_state.space.setting.extent, Effort::FULL)?
                .unwrap_or_default();
            let finding = self.report(kind, feature.span, format!("{subject} {assumption}"), conflict);
            (finding.paths, finding.value) = (paths, value);
        }
        Ok(())
    }

    /// The slots of each feature of which the same is never so. What lies in a dead part is passed over.
    fn impossibilities(&self, view_state: &ViewState) -> Result<BTreeMap<(FeatureId, Never), Vec<SlotId>>, Halt> {
        let (reasoner, model) = (self.reasoner, self.reasoner.typed());
        let mut found = BTreeMap::<_, Vec<_>>::new();
        let Some(any) = reasoner
            .find(&[], &view_state.space.setting.extent)?
            .filter(|any| any.space.setting == view_state.space.setting)
        else {
            return Err(reasoner.gave_up());
        };
        let (ground, mut engine) = (&view_state.space.ground, any.space.engine(reasoner.clock)?);
        for &slot in &view_state.listed.slots {
            let Some((group, index)) = ground.place(slot) else { continue };
            let (feature, domain) = (&model[group.feature], &view_state.states[slot].domain);
            let mut note = |never| found.entry((group.feature, never)).or_default().push(slot);
            if domain.presence == Presence::Excluded {
                if view_state.states[group.owner].domain.presence != Presence::Excluded {
                    note(Never::Present);
                }
                continue;
            }
            let missing = |option: &i64| !domain.options.contains(option);
            match feature.kind {
                Type::Boolean => {
                    (0..2).filter(missing).for_each(|truth| note(Never::Valued(Value::Boolean(truth == 1))))
                }
                Type::Choice(enumeration) => (0..model[enumeration].options.len() as i64)
                    .filter(missing)
                    .for_each(|option| note(Never::Valued(Value::Option(option as u32)))),
                _ => {}
            }
            let left_out =
                [Assumption::Holds(ground.slot(group.owner).presence), Assumption::Fails(ground.slot(slot).presence)];
            if index >= feature.cardinality.min {
                match engine.extend(&any.solution, &left_out, 2, reasoner.budget()) {
                    Answer::Refuted(_) => note(Never::Absent),
                    Answer::Solved(_) => {}
                    Answer::Unknown => return Err(reasoner.gave_up()),
                }
            }
        }
        Ok(found)
    }
}
