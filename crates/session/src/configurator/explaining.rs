//! Answers "why?".

use super::state::Configurator;
use crate::data::{Conflict, Error, Presence, Scalar, Status};
use crate::decision::{ResolvedAction, ResolvedDecision, without};
use crate::explain::{Effort, Hypothesis};
use crate::halt::Halt;

impl Configurator {
    /// Why a value is impossible, with any decision on its path left aside; or else why it is forced. Without a value:
    /// why the field has the value that it has, or must or cannot exist. `None` if nothing of the kind is so.
    pub fn explain(&mut self, path: &str, value: Option<Scalar>) -> Result<Option<Conflict>, Error> {
        let address = if value.is_some() { self.model().address(path) } else { self.model().slot(path) }?;
        let present = |action| Hypothesis::of(ResolvedDecision { address: address.clone(), action });
        let (decisions, hypotheses) = match value {
            Some(value) => {
                let decision = self.model().resolve_value(path, &value)?;
                let opposite = match &decision.action {
                    ResolvedAction::Set(value) => Hypothesis::other_than(&address, value),
                    ResolvedAction::Add => present(ResolvedAction::Exclude),
                    _ => present(ResolvedAction::Add),
                };
                let opposite = decision.deadline().is_none().then_some(opposite);
                (
                    without(self.resolved_decisions(), &address),
                    [Hypothesis::of(decision)].into_iter().chain(opposite).collect(),
                )
            }
            None => {
                let (view_state, slot) = self.look_at(&address)?;
                let domain = &view_state.states[slot].domain;
                let hypothesis = match (view_state.status, &domain.fixed, domain.presence) {
                    (Status::Unknown, ..) => {
                        return Err(Halt::Limit(view_state.limit.clone().unwrap_or_default()).into_error());
                    }
                    (Status::Impossible, ..) => Some(Hypothesis::default()),
                    (_, Some(value), _) if view_state.space.ground.reading(slot).is_some() => {
                        Some(Hypothesis::other_than(&address, value))
                    }
                    (_, _, Presence::Excluded) => Some(present(ResolvedAction::Add)),
                    (_, _, Presence::Required)
                        if view_state.field(self.model().typed(), slot).removable || domain.fixed.is_some() =>
                    {
                        Some(present(ResolvedAction::Exclude))
                    }
                    _ => None,
                };
                (self.resolved_decisions().clone(), Vec::from_iter(hypothesis))
            }
        };
        self.reason(|reasoner, extent| {
            hypotheses
                .iter()
                .map(|hypothesis| reasoner.conflict(&decisions, hypothesis, extent, Effort::FULL))
                .find_map(Result::transpose)
                .transpose()
        })
        .map_err(Halt::into_error)
    }

    /// Why there is no configuration at all; `None` if there is one.
    pub fn explain_status(&mut self) -> Result<Option<Conflict>, Error> {
        self.reason(|reasoner, extent| {
            reasoner.conflict(self.resolved_decisions(), &Hypothesis::default(), extent, Effort::FULL)
        })
        .map_err(Halt::into_error)
    }
}
