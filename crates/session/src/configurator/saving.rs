//! A user's decisions, stored and opened again.

use std::rc::Rc;

use coomkit_model::Address;
use rustc_hash::FxHashMap;

use super::state::Configurator;
use crate::data::{Decision, Dropped, Error, ErrorKind, Saved, Scalar};
use crate::decision::{Decisions, ResolvedAction, ResolvedDecision, with, without};
use crate::explain::{Effort, Hypothesis};
use crate::halt::Halt;

const FORMAT: &str = "coomkit-configuration";

/// Every later release must open every earlier version.
const VERSION: u32 = 1;

impl Configurator {
    pub fn save(&self) -> Saved {
        Saved { format: FORMAT.into(), version: VERSION, decisions: self.decisions() }
    }

    /// Takes saved decisions in place of the present ones, as one step. Of two that no longer go together, the older
    /// stays. Gives those that were left out.
    pub fn restore(&mut self, saved: &Saved) -> Result<Vec<Dropped>, Error> {
        if saved.format != FORMAT {
            return Err(Error::new(ErrorKind::Input, format!("a saved configuration has the format `{FORMAT}`")));
        } else if saved.version != VERSION {
            let message =
                format!("this configuration was saved in version {} of the format; update coomkit", saved.version);
            return Err(Error::new(ErrorKind::Input, message));
        }
        let resolved: Vec<_> = saved.decisions.iter().map(|decision| self.resolve_exactly(decision)).collect();
        let latest: FxHashMap<Address, usize> =
            resolved.iter().flatten().map(|decision| decision.address.clone()).zip(0..).collect();
        let standing = resolved.iter().flatten().zip(0..).filter(|(decision, at)| latest[&decision.address] == *at);
        let all: Decisions = standing.map(|(decision, _)| Rc::new(decision.clone())).collect();
        self.reason(|reasoner, extent| {
            let is_whole = matches!(reasoner.find(&all, extent), Ok(Some(_)));
            let (mut kept, mut dropped) = (if is_whole { all } else { Decisions::new() }, Vec::new());
            for (decision, resolved) in saved.decisions.iter().cloned().zip(resolved) {
                let (reason, conflict) = match resolved {
                    Err(error) => (error.message, None),
                    Ok(_) if is_whole => continue,
                    Ok(decision) => match reasoner.conflict(
                        &without(&kept, &decision.address),
                        &Hypothesis::of(decision.clone()),
                        extent,
                        Effort::REFUSAL,
                    ) {
                        Ok(None) => {
                            kept = with(&kept, decision);
                            continue;
                        }
                        Ok(conflict) => ("the model no longer allows it".into(), conflict),
                        Err(halt) if reasoner.clock.is_expired() => return Err(halt),
                        Err(halt) => (halt.into_error().message, None),
                    },
                };
                let Decision { path, action, value } = decision;
                dropped.push(Dropped { path, action, value, reason, conflict });
            }
            Ok((kept, dropped))
        })
        .map_err(Halt::into_error)
        .map(|(kept, dropped)| {
            self.advance(kept);
            dropped
        })
    }

    /// How the decisions differ from those of the step before: how many of the oldest are the same, and the others.
    pub fn latest_step(&self) -> (usize, Vec<Decision>) {
        let (before, now) = (self.history.previous(), self.resolved_decisions());
        let kept = before.iter().zip(now).take_while(|(old, new)| old == new).count();
        (kept, now[kept..].iter().map(|decision| decision.describe(self.model.typed())).collect())
    }

    /// Takes a step that [`Self::latest_step`] gave. It was accepted once, so it needs no search, and no limit can lose it.
    pub fn repeat_step(&mut self, kept: usize, others: &[Decision]) -> Result<(), Error> {
        let kept = self.resolved_decisions().iter().take(kept).cloned().map(Ok);
        let decisions = kept.chain(others.iter().map(|decision| self.model.resolve(decision).map(Rc::new)));
        self.advance(decisions.collect::<Result<_, _>>()?);
        Ok(())
    }

    /// A number is not rounded to a grid that has become coarser.
    fn resolve_exactly(&self, decision: &Decision) -> Result<ResolvedDecision, Error> {
        let resolved = self.model().resolve(decision)?;
        let saved = coomkit_model::Number::parse(&decision.value.to_string());
        match &resolved.action {
            ResolvedAction::Set(coomkit_model::Value::Number(number))
                if saved.is_some_and(|saved| saved != *number) =>
            {
                let message = format!(
                    "{} lies between the steps of `{}`; {} is nearest",
                    decision.value,
                    decision.path,
                    Scalar::from(number)
                );
                Err(Error::new(ErrorKind::Value, message))
            }
            _ => Ok(resolved),
        }
    }
}
