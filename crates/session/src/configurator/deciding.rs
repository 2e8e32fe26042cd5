//! Takes or refuses decisions. This is where a click starts.
//!
//! A step is taken if one solution satisfies it together with the standing decisions. Otherwise nothing changes, and the
//! refusal comes with a conflict and with repairs.

use std::rc::Rc;

use coomkit_model::Address;
use rustc_hash::FxHashMap;

use super::state::Configurator;
use crate::data::{Edit, EditAction, Error, ErrorKind, Outcome, Repair, Scalar, Status};
use crate::decision::{Decisions, ResolvedDecision, without};
use crate::explain::{Effort, Hypothesis};
use crate::halt::Halt;
use crate::solve::{Reasoner, SpaceSolution};

const TAKEN: Outcome = Outcome { ok: true, status: None, limit: None, conflict: None, repairs: None };

impl Configurator {
    /// Gives a slot a value, in place of any decision on it. That includes the slot, and the parts above it.
    pub fn set(&mut self, path: &str, value: impl Into<Scalar>) -> Result<Outcome, Error> {
        self.apply(&[Edit::set(path, value)])
    }

    /// Decides that a slot is filled.
    pub fn add(&mut self, path: &str) -> Result<Outcome, Error> {
        self.apply(&[Edit::add(path)])
    }

    /// Decides that a slot stays empty.
    pub fn exclude(&mut self, path: &str) -> Result<Outcome, Error> {
        self.apply(&[Edit::exclude(path)])
    }

    /// Withdraws the decision on a path. Returns whether there was one.
    pub fn unset(&mut self, path: &str) -> Result<bool, Error> {
        Ok(self.advance(without(self.resolved_decisions(), &self.model.address(path)?)))
    }

    /// Withdraws a repair's decisions and takes its refused one, as a single step.
    pub fn apply_repair(&mut self, repair: &Repair) -> Result<Outcome, Error> {
        self.apply(&Vec::from_iter(repair.retract.iter().map(Edit::unset).chain([repair.decision.clone().into()])))
    }

    /// Makes all the edits as one step, or none of them. Of several on one slot, the last counts.
    pub fn apply(&mut self, edits: &[Edit]) -> Result<Outcome, Error> {
        let resolved = edits.iter().map(|edit| self.resolve_edit(edit)).collect::<Result<Vec<_>, _>>()?;
        let last: FxHashMap<Address, usize> = resolved.iter().map(|(address, _)| address.clone()).zip(0..).collect();
        let is_withdrawn = |address| last.get(address).is_some_and(|&place| resolved[place].1.is_none());
        let standing = self.resolved_decisions().iter().filter(|decision| !is_withdrawn(&decision.address));
        let counted = resolved.iter().zip(0..).filter(|((address, _), place)| last[address] == *place);
        let wanted = counted.filter_map(|((_, decision), _)| decision.clone().map(Rc::new));
        self.decide(standing.cloned().collect(), wanted.collect())
    }

    /// The slot of an edit, and its decision unless it is a withdrawal.
    fn resolve_edit(&self, Edit { path, action, value }: &Edit) -> Result<(Address, Option<ResolvedDecision>), Error> {
        let decision = match (action, value) {
            (EditAction::Unset, _) => return Ok((self.model.address(path)?, None)),
            (EditAction::Set, Some(value)) => self.model.resolve_value(path, value)?,
            (EditAction::Set, None) => {
                return Err(Error::new(ErrorKind::Value, format!("`{path}` is set to no value")));
            }
            (action, _) => self.model.resolve_presence(path, *action == EditAction::Add)?,
        };
        Ok((decision.address.clone(), Some(decision)))
    }

    /// Makes `standing` and `wanted` together the decisions, if they have a solution. A wanted decision replaces the one on
    /// its slot. If the two are equal, the old one keeps its place in the order.
    pub(super) fn decide(&mut self, standing: Decisions, wanted: Decisions) -> Result<Outcome, Error> {
        let places: FxHashMap<Address, usize> =
            wanted.iter().map(|decision| decision.address.clone()).zip(0..).collect();
        let (mut decisions, mut is_new) = (standing, vec![true; wanted.len()]);
        decisions.retain(|old| {
            places.get(&old.address).is_none_or(|&place| {
                is_new[place] = wanted[place] != *old;
                !is_new[place]
            })
        });
        decisions.extend(wanted.iter().zip(is_new).filter(|(_, is_new)| *is_new).map(|(new, _)| new.clone()));
        // Withdrawals rule nothing out, so they need no search.
        if wanted.is_empty() {
            self.advance(decisions);
            return Ok(TAKEN);
        }
        let (clock, model) = (self.clock(), self.model.clone());
        let reasoner = Reasoner { model: &model, clock: &clock };
        let mut refusal = Outcome { ok: false, status: Some(Status::Unknown), ..TAKEN };
        let ended = match self.find_next(reasoner, &decisions) {
            Ok(Some(found)) => {
                self.extent = found.space.setting.extent.clone();
                self.advance(decisions);
                return Ok(TAKEN);
            }
            Ok(None) => {
                decisions.retain(|decision| !places.contains_key(&decision.address));
                self.justify(reasoner, &decisions, &wanted, &mut refusal)
            }
            Err(halt) => Err(halt),
        };
        Ok(Outcome { limit: ended.err().map(Halt::into_limit).transpose()?, ..refusal })
    }

    /// A solution for the next decisions. Under a rule that is only checked, the search may end without one that
    /// passes. That could be a dead end, so a user who is on safe ground is not led there.
    fn find_next(&self, reasoner: Reasoner<'_>, decisions: &Decisions) -> Result<Option<SpaceSolution>, Halt> {
        let Some(found) = reasoner.find_in_shared_space(decisions, &self.extent)? else { return Ok(None) };
        if !reasoner.is_vouched_for(&found)?
            && let Some(present) = reasoner.find_in_shared_space(self.resolved_decisions(), &self.extent)?
            && reasoner.is_vouched_for(&present)?
        {
            return Err(reasoner.gave_up());
        }
        Ok(Some(found))
    }

    /// Fills in a refusal, as far as the time allows. The decision that counts as refused is the first of the wanted
    /// ones that is impossible after those before it.
    fn justify(
        &mut self,
        reasoner: Reasoner<'_>,
        standing: &[Rc<ResolvedDecision>],
        wanted: &[Rc<ResolvedDecision>],
        refusal: &mut Outcome,
    ) -> Result<(), Halt> {
        (refusal.status, refusal.repairs) = (Some(Status::Impossible), Some(Vec::new()));
        let (mut first, mut last) = (0, wanted.len() - 1);
        while first < last {
            let middle = first.midpoint(last);
            match reasoner.find_in_shared_space(&[standing, &wanted[..=middle]].concat(), &self.extent)? {
                Some(_) => first = middle + 1,
                None => last = middle,
            }
        }
        let (earlier, refused) = ([standing, &wanted[..first]].concat(), Hypothesis::all(&wanted[first..=first]));
        refusal.conflict = reasoner.conflict(&earlier, &refused, &self.extent, Effort::REFUSAL)?;
        if refusal.conflict.as_ref().is_some_and(|conflict| !conflict.decisions.is_empty()) {
            let before = self.view_state_by(reasoner.clock, &self.extent.clone())?;
            refusal.repairs = Some(reasoner.repairs(standing, (wanted, &wanted[first]), &before)?);
        }
        Ok(())
    }
}
