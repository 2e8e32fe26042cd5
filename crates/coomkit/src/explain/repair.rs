//! The least that must be withdrawn for a refused decision to go through.
//!
//! A repair meets every conflict. So the smallest set that meets the conflicts known so far is tried, and either it
//! is a repair or it reveals more conflicts (Reiter, "A theory of diagnosis from first principles").

use std::rc::Rc;

use coomkit_engine::{Answer, Assumption, limits};
use coomkit_ground::{Extent, SlotId};
use coomkit_model::Value;
use serde::{Deserialize, Serialize};

use super::hitting_set::{Hit, smallest};
use super::minimal::minimal;
use super::{Effort, Goal};
use crate::decision::{Demand, Demands, with};
use crate::error::Halt;
use crate::outlook::Outlook;
use crate::solve::{Found, Inquiry};
use crate::{Configurator, Decision, Error, Origin, Outcome, Scalar};

const MOST_REPAIRS: usize = 5;

/// After so many conflicts, the search for further repairs ends.
const MOST_CONFLICTS: usize = 400;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Repair {
    /// The paths of the decisions to withdraw, oldest first.
    pub retract: Vec<String>,
    /// The refused decision.
    pub decision: Decision,
    /// The withdrawn decisions, and the forced values that would be forced otherwise.
    #[serde(default)]
    pub changes: Vec<Change>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields))]
pub struct Change {
    pub path: String,
    pub from: Scalar,
    /// Missing where the field would have several values to choose from, or would be gone.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub to: Option<Scalar>,
}

fn leaving_out(demands: &[Rc<Demand>], places: &[usize]) -> Demands {
    (0..).zip(demands).filter(|(at, _)| !places.contains(at)).map(|(_, demand)| demand.clone()).collect()
}

impl Inquiry<'_> {
    /// `demands` do not include the wanted one. `before` shows the present state.
    pub(crate) fn repairs(
        self,
        demands: &[Rc<Demand>],
        wanted: &Demand,
        before: &Outlook,
    ) -> Result<Vec<Repair>, Halt> {
        let extent = &before.space.setting.extent;
        let mut repairs = Vec::new();
        for places in self.corrections(demands, &Goal::of(wanted.clone()), extent)? {
            let after = with(&leaving_out(demands, &places), wanted.clone());
            let Some(found) = self.find(&after, extent)? else { continue };
            let retracted: Vec<_> = places.iter().map(|&at| &*demands[at]).collect();
            let retract = retracted.iter().map(|demand| demand.path(self.typed())).collect();
            let changes = self.changes(before, &retracted, (&after, &found))?;
            repairs.push(Repair { retract, decision: wanted.describe(self.typed()), changes });
        }
        Ok(repairs)
    }

    /// Minimal sets of places to leave out, the smallest first, and of one size those with older decisions first.
    fn corrections(self, demands: &[Rc<Demand>], goal: &Goal, extent: &Extent) -> Result<Vec<Vec<usize>>, Halt> {
        let (mut conflicts, mut corrections) = (Vec::new(), Vec::new());
        while corrections.len() < MOST_REPAIRS {
            let mut left_out = match smallest(&conflicts, &corrections) {
                Hit::Found(places) if conflicts.len() < MOST_CONFLICTS => places,
                Hit::None => break,
                _ => {
                    if corrections.is_empty() {
                        let works = |fewer: &[usize]| {
                            Ok(self
                                .refute(&leaving_out(demands, fewer), goal, extent, limits::REFUSAL)?
                                .is_none()
                                .then(|| fewer.to_vec()))
                        };
                        corrections.push(minimal((0..demands.len()).collect(), usize::MAX, works)?);
                    }
                    break;
                }
            };
            let known = conflicts.len();
            while let Some((blamed, _)) =
                self.blame_demands(&leaving_out(demands, &left_out), goal, extent, Effort::REFUSAL)?
            {
                if blamed.is_empty() {
                    return Ok(Vec::new());
                }
                let places: Vec<_> = (0..demands.len()).filter(|&at| blamed.contains(&demands[at])).collect();
                left_out.extend(&places);
                conflicts.push(places);
            }
            if conflicts.len() == known {
                corrections.push(left_out);
            }
        }
        Ok(corrections)
    }

    fn changes(
        self,
        before: &Outlook,
        retracted: &[&Demand],
        (after, found): (&[Rc<Demand>], &Found),
    ) -> Result<Vec<Change>, Halt> {
        let model = self.typed();
        let assumptions = found.space.assumptions(model, after);
        let mut changes = Vec::new();
        for demand in retracted {
            let Decision { path, value: from, .. } = demand.describe(model);
            let slot = found.space.ground.find(model, &demand.address).filter(|_| demand.deadline().is_none());
            let to = slot.map(|slot| self.forced(found, &assumptions, slot)).transpose()?.flatten();
            changes.push(Change { path, from, to: to.map(|value| Scalar::of(model, demand.kind(model), &value)) });
        }
        for &slot in &before.listed.slots {
            let Some((old, Origin::Forced)) = &before.states[slot].value else { continue };
            let address = before.space.ground.address(slot);
            let Some((slot, feature)) = found.space.ground.find(model, &address).zip(address.feature()) else {
                continue;
            };
            let is_asked = after.last().is_some_and(|wanted| wanted.address == address);
            if !is_asked
                && self.held(found, slot)?.is_some_and(|new| new != *old)
                && let Some(new) = self.forced(found, &assumptions, slot)?
            {
                let [from, to] = [old, &new].map(|value| Scalar::of(model, &model[feature].kind, value));
                changes.push(Change { path: address.spell(model), from, to: Some(to) });
            }
        }
        Ok(changes)
    }

    /// What a solution has in a slot; of a part, whether it exists.
    fn held(self, Found { space, solution }: &Found, slot: SlotId) -> Result<Option<Value>, Halt> {
        let engine = space.engine(self.clock)?;
        let holds = |atom| engine.satisfies(solution, Assumption::Holds(atom));
        let exists = holds(space.ground.slot(slot).presence);
        Ok(match space.ground.reading(slot).zip(space.ground.place(slot)) {
            None => Some(Value::Boolean(exists)),
            Some((reading, (group, _))) => (exists && !holds(reading.is_open)).then(|| {
                space
                    .ground
                    .decode(&self.typed()[group.feature].kind, reading.form.evaluate(&|at| engine.value(solution, at)))
            }),
        })
    }

    /// What a solution has in a slot, if all solutions of some assumptions do.
    fn forced(self, found: &Found, assumptions: &[Assumption], slot: SlotId) -> Result<Option<Value>, Halt> {
        let (space, Some(value)) = (&found.space, self.held(found, slot)?) else { return Ok(None) };
        let exists = Assumption::Holds(space.ground.slot(slot).presence);
        let others = match space.ground.reading(slot) {
            None => vec![vec![if value == Value::Boolean(true) { !exists } else { exists }]],
            Some(_) => Goal::other_than(&space.ground.address(slot), &value)
                .0
                .iter()
                .map(|other| space.premise(self.typed(), other).assumptions.to_vec())
                .collect(),
        };
        let mut engine = space.engine(self.clock)?;
        let is_forced = others.iter().filter(|other| !other.contains(&Assumption::FALSE)).all(|other| {
            let answer = engine.extend(
                &found.solution,
                &[assumptions, other].concat(),
                other.len(),
                self.budget().at_most(limits::REFUSAL),
            );
            matches!(answer, Answer::Refuted(_))
        });
        Ok(is_forced.then_some(value))
    }
}

impl Configurator {
    /// Withdraws a repair's decisions and takes its refused one, as a single step.
    pub fn apply_repair(&mut self, repair: &Repair) -> Result<Outcome, Error> {
        let retracted = repair.retract.iter().map(|path| self.model().address(path)).collect::<Result<Vec<_>, _>>()?;
        let kept: Demands =
            self.demands().iter().filter(|demand| !retracted.contains(&demand.address)).cloned().collect();
        self.decide_after(kept, Demand::resolve(self.model(), &repair.decision)?)
    }
}
