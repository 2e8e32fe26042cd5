//! What an explanation shows to be impossible.

use std::rc::Rc;

use coomkit_model::{Address, Value};

use crate::decision::{Contrast, Decisions, ResolvedAction, ResolvedDecision};

/// Further decisions that are to be shown impossible, given the standing ones. It has one or more *cases*, each of
/// which must fail. "Why is the colour not red?" has one, and "why must the width be 120?" has those below and above.
///
/// The default has none, and asks why the standing decisions are impossible by themselves.
#[derive(Default)]
pub struct Hypothesis(Vec<Decisions>);

impl Hypothesis {
    pub fn of(decision: ResolvedDecision) -> Self {
        Self::all(&[Rc::new(decision)])
    }

    /// That some decisions hold together.
    pub fn all(decisions: &[Rc<ResolvedDecision>]) -> Self {
        Self(vec![decisions.to_vec()])
    }

    /// All the ways in which a slot can fail to hold a value.
    pub fn other_than(address: &Address, value: &Value) -> Self {
        let contrasts = match value {
            Value::Number(number) => vec![Contrast::Below(number.clone()), Contrast::Above(number.clone())],
            _ => vec![Contrast::Not(value.clone())],
        };
        let actions = contrasts.into_iter().chain([Contrast::Open]).map(ResolvedAction::Differ);
        let case = |action| vec![Rc::new(ResolvedDecision { address: address.clone(), action })];
        Self(actions.chain([ResolvedAction::Exclude]).map(case).collect())
    }

    /// The decisions of all its cases.
    pub(super) fn decisions(&self) -> impl Iterator<Item = &Rc<ResolvedDecision>> + Clone {
        self.0.iter().flatten()
    }

    /// Each case after some standing decisions.
    pub(super) fn cases(&self, standing: &[Rc<ResolvedDecision>]) -> Vec<Decisions> {
        if self.0.is_empty() {
            return vec![standing.to_vec()];
        }
        self.0.iter().map(|further| [standing, further].concat()).collect()
    }
}
