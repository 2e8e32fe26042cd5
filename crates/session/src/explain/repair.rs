//! The least that must be withdrawn for a refused decision to go through.
//!
//! A repair meets every conflict. So the smallest set that meets the conflicts known so far is tried, and either it
//! is a repair or it reveals more conflicts (Reiter, "A theory of diagnosis from first principles").

use std::rc::Rc;

use coomkit_engine::{Answer, Assumption, limits};
use coomkit_ground::{Extent, SlotId};
use coomkit_model::Value;

use super::effort::Effort;
use super::hitting_set::{Hit, smallest};
use super::hypothesis::Hypothesis;
use super::minimal::minimal;
use crate::data::{Change, Decision, Origin, Repair, Scalar};
use crate::decision::{Decisions, ResolvedDecision};
use crate::halt::Halt;
use crate::solve::{Reasoner, SpaceSolution};
use crate::view::ViewState;

const MOST_REPAIRS: usize = 5;

/// After so many conflicts, the search for further repairs ends.
const MOST_CONFLICTS: usize = 400;

fn leaving_out(decisions: &[Rc<ResolvedDecision>], places: &[usize]) -> Decisions {
    (0..).zip(decisions).filter(|(at, _)| !places.contains(at)).map(|(_, decision)| decision.clone()).collect()
}

impl Reasoner<'_> {
    /// The ways to take all of `wanted` by withdrawing some of `decisions`. Each names the one that was `refused`.
    /// `before` is the view that the user has.
    pub fn repairs(
        self,
        decisions: &[Rc<ResolvedDecision>],
        (wanted, refused): (&[Rc<ResolvedDecision>], &ResolvedDecision),
        before: &ViewState,
    ) -> Result<Vec<Repair>, Halt> {
        let extent = &before.space.setting.extent;
        let mut repairs = Vec::new();
        for places in self.corrections(decisions, &Hypothesis::all(wanted), extent)? {
            let after = [&leaving_out(decisions, &places), wanted].concat();
            let Some(found) = self.find(&after, extent)? else { continue };
            let retracted: Vec<_> = places.iter().map(|&at| &*decisions[at]).collect();
            let retract = retracted.iter().map(|decision| decision.path(self.typed())).collect();
            let changes = self.changes(before, (&retracted, wanted), (&after, &found))?;
            repairs.push(Repair { retract, decision: refused.describe(self.typed()), changes });
        }
        Ok(repairs)
    }

    /// Minimal sets of places to leave out, the smallest first, and of one size those with older decisions first.
    fn corrections(
        self,
        decisions: &[Rc<ResolvedDecision>],
        hypothesis: &Hypothesis,
        extent: &Extent,
    ) -> Result<Vec<Vec<usize>>, Halt> {
        let (mut conflicts, mut corrections) = (Vec::new(), Vec::new());
        let allowance = Effort::REFUSAL.allowance(self.model.meter());
        while corrections.is_empty() || (corrections.len() < MOST_REPAIRS && !allowance.is_late()) {
            let mut left_out = match smallest(&conflicts, &corrections) {
                Hit::Found(places) if conflicts.len() < MOST_CONFLICTS => places,
                Hit::None => break,
                _ => {
                    if corrections.is_empty() {
                        let works = |fewer: &[usize]| {
                            Ok(self
                                .refute(&leaving_out(decisions, fewer), hypothesis, extent, limits::REFUSAL)?
                                .is_none()
                                .then(|| fewer.to_vec()))
                        };
                        corrections.push(minimal((0..decisions.len()).collect(), usize::MAX, works)?);
                    }
                    break;
                }
            };
            let known = conflicts.len();
            while let Some((blamed, _)) =
                self.blame_decisions(&leaving_out(decisions, &left_out), hypothesis, extent, Effort::REFUSAL)?
            {
                if blamed.is_empty() {
                    return Ok(Vec::new());
                }
                let places: Vec<_> = (0..decisions.len()).filter(|&at| blamed.contains(&decisions[at])).collect();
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
        before: &ViewState,
        (retracted, wanted): (&[&ResolvedDecision], &[Rc<ResolvedDecision>]),
        (after, found): (&[Rc<ResolvedDecision>], &SpaceSolution),
    ) -> Result<Vec<Change>, Halt> {
        let model = self.typed();
        let assumptions = found.space.assumptions(model, after);
        let mut changes = Vec::new();
        for decision in retracted {
            let Decision { path, value: from, .. } = decision.describe(model);
            let slot = found.space.ground.find(model, &decision.address).filter(|_| decision.deadline().is_none());
            let to = slot.map(|slot| self.forced(found, &assumptions, slot)).transpose()?.flatten();
            changes.push(Change { path, from, to: to.map(|value| Scalar::of(model, decision.kind(model), &value)) });
        }
        for &slot in &before.listed.slots {
            let Some((old, Origin::Forced)) = &before.states[slot].value else { continue };
            let address = before.space.ground.address(slot);
            let Some((slot, feature)) = found.space.ground.find(model, &address).zip(address.feature()) else {
                continue;
            };
            let is_asked = wanted.iter().any(|wanted| wanted.address == address);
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
    fn held(self, SpaceSolution { space, solution }: &SpaceSolution, slot: SlotId) -> Result<Option<Value>, Halt> {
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
    fn forced(self, found: &SpaceSolution, assumptions: &[Assumption], slot: SlotId) -> Result<Option<Value>, Halt> {
        let (space, Some(value)) = (&found.space, self.held(found, slot)?) else { return Ok(None) };
        let exists = Assumption::Holds(space.ground.slot(slot).presence);
        let others = match space.ground.reading(slot) {
            None => vec![vec![if value == Value::Boolean(true) { !exists } else { exists }]],
            Some(_) => Hypothesis::other_than(&space.ground.address(slot), &value)
                .decisions()
                .map(|other| space.assumption_group(self.typed(), other).assumptions.to_vec())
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
