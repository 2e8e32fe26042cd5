//! Why something is impossible or forced: a minimal set of decisions, then of rules, then of declarations.
//!
//! Fewer rules never rule out more, so the decisions, minimal under all rules, stay minimal under the few.

mod conflict;
mod cycle;
mod effort;
mod guarded;
mod hitting_set;
mod minimal;
mod repair;
mod rules;
mod variant;
mod wording;

use std::rc::Rc;

use coomkit_ground::Extent;
use coomkit_model::{Address, Model, RuleId, Statement, Value};

pub(crate) use conflict::place;
pub use conflict::{BlamedDecision, BlamedDeclaration, BlamedRule, Conflict};
pub(crate) use effort::Effort;
pub(crate) use guarded::{Blame, Guarded};
pub use repair::{Change, Repair};

use self::minimal::minimal;
use crate::decision::{Contrast, Demand, Demands, Want, without};
use crate::error::Halt;
use crate::solve::{Inquiry, Refutation};
use crate::{Configurator, Error, Presence, Scalar, Status};

/// What is to be shown impossible: each of some further demands. With none, the decisions themselves.
pub(crate) struct Goal(pub(crate) Demands);

impl Goal {
    pub(crate) fn of(demand: Demand) -> Self {
        Self(vec![Rc::new(demand)])
    }

    /// All the ways in which a slot can fail to hold a value.
    fn other_than(address: &Address, value: &Value) -> Self {
        let contrasts = match value {
            Value::Number(number) => vec![Contrast::Below(number.clone()), Contrast::Above(number.clone())],
            _ => vec![Contrast::Not(value.clone())],
        };
        let wants = contrasts.into_iter().chain([Contrast::Open]).map(Want::Unlike).chain([Want::Absent]);
        Self(wants.map(|want| Rc::new(Demand { address: address.clone(), want })).collect())
    }

    /// The lists of demands that must all be impossible.
    fn cases(&self, demands: &[Rc<Demand>]) -> Vec<Demands> {
        if self.0.is_empty() {
            return vec![demands.to_vec()];
        }
        self.0.iter().map(|further| demands.iter().chain([further]).cloned().collect()).collect()
    }
}

impl Inquiry<'_> {
    /// Some of the demands that rule the goal out, and an extent at which that shows. `None` if it is not shown.
    fn refute(
        self,
        demands: &[Rc<Demand>],
        goal: &Goal,
        extent: &Extent,
        conflicts: u64,
    ) -> Result<Option<(Demands, Extent)>, Halt> {
        let (mut is_blamed, mut extent) = (vec![false; demands.len()], extent.clone());
        for case in goal.cases(demands) {
            let space = self.model.space(&self.setting(&case, &extent), self.clock)?;
            let Refutation { space, core } = match self.settle_in(space, &case, self.budget().at_most(conflicts)) {
                Ok(Err(refutation)) => refutation,
                Err(halt) if conflicts == u64::MAX || self.clock.is_expired() => return Err(halt),
                Ok(Ok(_)) | Err(_) => return Ok(None),
            };
            for (demand, is_blamed) in demands.iter().zip(&mut is_blamed) {
                let is_in_core = || {
                    space.premise(self.typed(), demand).assumptions.iter().any(|assumption| core.contains(assumption))
                };
                *is_blamed |= demand.input(self.typed()).is_some() || is_in_core();
            }
            extent = space.setting.extent.clone();
        }
        let blamed =
            demands.iter().zip(is_blamed).filter(|(_, is_blamed)| *is_blamed).map(|(demand, _)| demand.clone());
        Ok(Some((blamed.collect(), extent)))
    }

    /// A minimal set of the demands that rules the goal out. `None` if it is possible.
    fn blame_demands(
        self,
        demands: &[Rc<Demand>],
        goal: &Goal,
        extent: &Extent,
        effort: Effort,
    ) -> Result<Option<(Demands, Extent)>, Halt> {
        let Some((core, mut extent)) = self.refute(demands, goal, extent, u64::MAX)? else { return Ok(None) };
        let blamed = minimal(core, 1, |fewer| {
            Ok(self.refute(fewer, goal, &extent, effort.conflicts)?.map(|(core, shown_at)| {
                extent = shown_at;
                core
            }))
        })?;
        Ok(Some((blamed, extent)))
    }

    /// `None` if the goal is possible.
    pub(crate) fn conflict(
        self,
        demands: &[Rc<Demand>],
        goal: &Goal,
        extent: &Extent,
        effort: Effort,
    ) -> Result<Option<Conflict>, Halt> {
        let Some((demands, extent)) = self.blame_demands(demands, goal, extent, effort)? else { return Ok(None) };
        log::debug!("{} decisions are to blame", demands.len());
        let cases = goal.cases(&demands);
        let space = self.model.space(&self.setting(&cases.concat(), &extent), self.clock)?;
        let guarded = space.guarded(self.clock)?;
        let assumptions: Vec<_> = cases.iter().map(|case| space.assumptions(self.typed(), case)).collect();
        let blames = guarded.blame(self, &assumptions, guarded.guards.clone(), effort)?;
        log::debug!("the switches blame {:?} rules", blames.as_ref().map(Vec::len));
        let blames = self.confirm(blames, (&demands, goal, &extent), effort)?;
        log::debug!("{} rules are to blame", blames.len());
        let cycle = self.cycle(&blames, &cases[0], &extent)?;
        // Links that were all decided close their cycle whatever is declared.
        let is_whole = blames.len() == 1 && cycle.as_ref().is_some_and(|cycle| cycle.len() == cases[0].len() + 1);
        let declarations =
            if is_whole { Vec::new() } else { self.blame_declarations(&blames, (&demands, goal, &extent), effort)? };
        log::debug!("{} declarations are to blame", declarations.len());
        let blames = if self.typed().has_process() { with_counterparts(self.typed(), blames) } else { blames };
        Ok(Some(Conflict { cycle, ..Conflict::new(self.typed(), &blames, &demands, &declarations) }))
    }
}

/// Adds what produces a resource where its consumption is to blame, and the other way round. Such a rule rules nothing
/// out, but says when the resource is there.
fn with_counterparts(model: &Model, mut blames: Vec<Blame>) -> Vec<Blame> {
    let usage = |rule: RuleId| match &model[rule].statement {
        Statement::Use(usage) => usage.resource.feature().map(|resource| (resource, usage.sign)),
        _ => None,
    };
    let blamed: Vec<_> = blames.iter().filter_map(|blame| usage(blame.rule)).collect();
    for rule in (0..model.rules.len()).map(RuleId::new) {
        if usage(rule).is_some_and(|(resource, sign)| blamed.iter().any(|other| other.0 == resource && other.1 != sign))
            && let Err(place) = blames.binary_search_by_key(&rule, |blame| blame.rule)
        {
            blames.insert(place, Blame::of(vec![rule]));
        }
    }
    blames
}

impl Configurator {
    /// Why a value is impossible, with any decision on its path left aside; or else why it is forced. Without a value:
    /// why the field has the value that it has, or must or cannot exist. `None` if nothing of the kind is so.
    pub fn explain(&mut self, path: &str, value: Option<Scalar>) -> Result<Option<Conflict>, Error> {
        let address = if value.is_some() { self.model().address(path) } else { self.model().slot(path) }?;
        let present = |want| Goal::of(Demand { address: address.clone(), want });
        let (demands, goals) = match value {
            Some(value) => {
                let demand = Demand::set(self.model(), path, &value)?;
                let opposite = match &demand.want {
                    Want::Value(value) => Goal::other_than(&address, value),
                    Want::Present => present(Want::Absent),
                    _ => present(Want::Present),
                };
                let opposite = demand.deadline().is_none().then_some(opposite);
                (without(self.demands(), &address), [Goal::of(demand)].into_iter().chain(opposite).collect())
            }
            None => {
                let (outlook, slot) = self.look_at(&address)?;
                let prospect = &outlook.states[slot].prospect;
                let goal = match (outlook.status, &prospect.fixed, prospect.presence) {
                    (Status::Unknown, ..) => {
                        return Err(Halt::Limit(outlook.limit.clone().unwrap_or_default()).into_error());
                    }
                    (Status::Impossible, ..) => Some(Goal(Vec::new())),
                    (_, Some(value), _) if outlook.space.ground.reading(slot).is_some() => {
                        Some(Goal::other_than(&address, value))
                    }
                    (_, _, Presence::Excluded) => Some(present(Want::Present)),
                    (_, _, Presence::Required)
                        if outlook.field(self.model().typed(), slot).removable || prospect.fixed.is_some() =>
                    {
                        Some(present(Want::Absent))
                    }
                    _ => None,
                };
                (self.demands().clone(), Vec::from_iter(goal))
            }
        };
        self.inquire(|inquiry, extent| {
            goals
                .iter()
                .map(|goal| inquiry.conflict(&demands, goal, extent, Effort::FULL))
                .find_map(Result::transpose)
                .transpose()
        })
        .map_err(Halt::into_error)
    }

    /// Why there is no configuration at all; `None` if there is one.
    pub fn explain_status(&mut self) -> Result<Option<Conflict>, Error> {
        self.inquire(|inquiry, extent| inquiry.conflict(self.demands(), &Goal(Vec::new()), extent, Effort::FULL))
            .map_err(Halt::into_error)
    }
}
