//! Options and parts that no configuration has, and optional ones that every configuration has.

use std::collections::BTreeMap;
use std::rc::Rc;

use coomkit_engine::{Answer, Assumption};
use coomkit_ground::SlotId;
use coomkit_model::{FeatureId, FeatureTree, Type, Value};

use super::{FindingKind, Reviewer};
use crate::decision::{Demand, Want};
use crate::error::Halt;
use crate::explain::{Effort, Goal};
use crate::outlook::Outlook;
use crate::{Presence, Scalar};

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
    pub(super) fn review_slots(&mut self, outlook: &Outlook) -> Result<(), Halt> {
        let (model, ground) = (self.inquiry.typed(), &outlook.space.ground);
        let mut impossibilities = self.impossibilities(outlook)?;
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
            let (kind, assumption, want) = match never {
                Never::Present => (FindingKind::DeadPart, "can never exist".into(), Want::Present),
                Never::Absent => {
                    let owner = coomkit_model::Address(address.0[..address.0.len() - 1].into());
                    given.extend(
                        owner.feature().map(|_| Rc::new(Demand { address: owner.clone(), want: Want::Present })),
                    );
                    (FindingKind::AlwaysPresent, "is optional, but can never be left out".into(), Want::Absent)
                }
                Never::Valued(dead @ Value::Boolean(false)) => {
                    (FindingKind::AlwaysTrue, "is always true".into(), Want::Value(dead))
                }
                Never::Valued(dead @ Value::Boolean(true)) => {
                    (FindingKind::NeverTrue, "is never true".into(), Want::Value(dead))
                }
                Never::Valued(dead) => {
                    let option = value.insert(Scalar::of(model, &feature.kind, &dead));
                    (FindingKind::DeadOption, format!("can never be `{option}`"), Want::Value(dead))
                }
            };
            let goal = Goal::of(Demand { address, want });
            let conflict =
                self.inquiry.conflict(&given, &goal, &outlook.space.setting.extent, Effort::FULL)?.unwrap_or_default();
            let finding = self.report(kind, feature.span, format!("{subject} {assumption}"), conflict);
            (finding.paths, finding.value) = (paths, value);
        }
        Ok(())
    }

    /// The slots of each feature of which the same is never so. What lies in a dead part is passed over.
    fn impossibilities(&self, outlook: &Outlook) -> Result<BTreeMap<(FeatureId, Never), Vec<SlotId>>, Halt> {
        let (inquiry, model) = (self.inquiry, self.inquiry.typed());
        let mut found = BTreeMap::<_, Vec<_>>::new();
        let Some(any) =
            inquiry.find(&[], &outlook.space.setting.extent)?.filter(|any| any.space.setting == outlook.space.setting)
        else {
            return Err(inquiry.gave_up());
        };
        let (ground, mut engine) = (&outlook.space.ground, any.space.engine(inquiry.clock)?);
        for &slot in &outlook.listed.slots {
            let Some((group, index)) = ground.place(slot) else { continue };
            let (feature, prospect) = (&model[group.feature], &outlook.states[slot].prospect);
            let mut note = |never| found.entry((group.feature, never)).or_default().push(slot);
            if prospect.presence == Presence::Excluded {
                if outlook.states[group.owner].prospect.presence != Presence::Excluded {
                    note(Never::Present);
                }
                continue;
            }
            let missing = |option: &i64| !prospect.options.contains(option);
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
                match engine.extend(&any.solution, &left_out, 2, inquiry.budget()) {
                    Answer::Refuted(_) => note(Never::Absent),
                    Answer::Solved(_) => {}
                    Answer::Unknown => return Err(inquiry.gave_up()),
                }
            }
        }
        Ok(found)
    }
}
