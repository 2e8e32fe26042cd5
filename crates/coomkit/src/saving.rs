//! A user's decisions, stored and opened again.

use std::rc::Rc;

use coomkit_model::Address;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::decision::{Demand, Demands, Want, with};
use crate::error::Halt;
use crate::explain::{Effort, Goal};
use crate::{Action, Configurator, Conflict, Decision, Error, ErrorKind, Scalar};

const FORMAT: &str = "coomkit-configuration";

/// Every later release must open every earlier version.
const VERSION: u32 = 1;

/// The user's own decisions, and nothing that follows from them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Saved {
    pub format: String,
    pub version: u32,
    /// Oldest first.
    pub decisions: Vec<Decision>,
}

/// A saved decision that the model does not allow.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields))]
pub struct Dropped {
    pub path: String,
    pub action: Action,
    pub value: Scalar,
    pub reason: String,
    /// Where rules forbid it, given the older decisions.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub conflict: Option<Conflict>,
}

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
            resolved.iter().flatten().map(|demand| demand.address.clone()).zip(0..).collect();
        let standing = resolved.iter().flatten().zip(0..).filter(|(demand, at)| latest[&demand.address] == *at);
        let all: Demands = standing.map(|(demand, _)| Rc::new(demand.clone())).collect();
        self.inquire(|inquiry, extent| {
            let is_whole = matches!(inquiry.find(&all, extent), Ok(Some(_)));
            let (mut kept, mut dropped) = (if is_whole { all } else { Demands::new() }, Vec::new());
            for (decision, demand) in saved.decisions.iter().cloned().zip(resolved) {
                let (reason, conflict) = match demand {
                    Err(error) => (error.message, None),
                    Ok(_) if is_whole => continue,
                    Ok(demand) => match inquiry.conflict(
                        &crate::decision::without(&kept, &demand.address),
                        &Goal(vec![Rc::new(demand.clone())]),
                        extent,
                        Effort::REFUSAL,
                    ) {
                        Ok(None) => {
                            kept = with(&kept, demand);
                            continue;
                        }
                        Ok(conflict) => ("the model no longer allows it".into(), conflict),
                        Err(halt) if inquiry.clock.is_expired() => return Err(halt),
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

    /// A number is not rounded to a grid that has become coarser.
    fn resolve_exactly(&self, decision: &Decision) -> Result<Demand, Error> {
        let demand = Demand::resolve(self.model(), decision)?;
        let saved = coomkit_model::Number::parse(&decision.value.to_string());
        match &demand.want {
            Want::Value(coomkit_model::Value::Number(number)) if saved.is_some_and(|saved| saved != *number) => {
                let message = format!(
                    "{} lies between the steps of `{}`; {} is nearest",
                    decision.value,
                    decision.path,
                    Scalar::from(number)
                );
                Err(Error::new(ErrorKind::Value, message))
            }
            _ => Ok(demand),
        }
    }
}
