//! Finds the rules that are to blame, in a space where each instance of a rule has a switch.

use coomkit_engine::{Answer, Claim, Solution, limits};
use coomkit_ground::{Clock, Guard};
use coomkit_model::{Address, RuleId};
use rustc_hash::FxHashSet;

use super::minimal::minimal;
use crate::error::Halt;
use crate::solve::Inquiry;
use crate::space::Space;

pub(crate) struct Guarded {
    pub(crate) space: Space,
    pub(crate) guards: Vec<Guard>,
    /// With every switch off, so that a search from it mends only the rules that it turns on.
    unruled: Option<Solution>,
}

/// A rule, and those of its instances that are to blame, where that is known.
#[derive(Clone, PartialEq)]
pub(crate) struct Blame {
    pub(crate) rule: RuleId,
    pub(crate) instances: Vec<Address>,
}

impl Guarded {
    pub(crate) fn new(plain: &Space, clock: &Clock) -> Result<Self, Halt> {
        let (ground, guards) = plain.ground.guarded();
        let space = Space::of(ground, plain.setting.clone(), plain.meter.clone());
        let all_off: Vec<_> = guards.iter().map(|guard| Claim::Is(guard.variable, 0)).collect();
        let unruled = match space.engine(clock)?.solve_plainly(&[], &all_off, coomkit_engine::Budget::of(clock)) {
            Answer::Solved(solution) => Some(solution),
            Answer::Refuted(_) => None,
            Answer::Unknown => return Err(Halt::time()),
        };
        Ok(Self { space, guards, unruled })
    }

    /// Those of a rule's instances.
    pub(crate) fn guards_of(&self, rule: RuleId) -> &[Guard] {
        &self.guards
            [self.guards.partition_point(|at| at.rule < rule)..self.guards.partition_point(|at| at.rule <= rule)]
    }

    /// Some of the guards whose rules refute each list of claims. `None` if that is not shown.
    pub(crate) fn core(
        &self,
        inquiry: Inquiry<'_>,
        cases: &[Vec<Claim>],
        guards: &[Guard],
    ) -> Result<Option<Vec<Guard>>, Halt> {
        let Some(unruled) = &self.unruled else { return Ok(Some(Vec::new())) };
        let mut engine = self.space.engine(inquiry.clock)?;
        let mut blamed = FxHashSet::default();
        for case in cases {
            let claims: Vec<_> =
                guards.iter().map(|guard| Claim::Is(guard.variable, 1)).chain(case.iter().copied()).collect();
            match engine.extend(unruled, &claims, claims.len(), inquiry.budget().at_most(limits::EXPLANATION)) {
                Answer::Refuted(core) => blamed.extend(core.into_iter().map(Claim::variable)),
                _ if inquiry.clock.is_expired() => return Err(Halt::time()),
                Answer::Solved(_) | Answer::Unknown => return Ok(None),
            }
        }
        Ok(Some(guards.iter().filter(|guard| blamed.contains(&guard.variable)).copied().collect()))
    }

    /// A minimal set of rules among some guards, and then of their instances.
    pub(crate) fn blame(
        &self,
        inquiry: Inquiry<'_>,
        cases: &[Vec<Claim>],
        guards: Vec<Guard>,
    ) -> Result<Option<Vec<Blame>>, Halt> {
        let Some(core) = self.core(inquiry, cases, &guards)? else { return Ok(None) };
        let rules_of =
            |guards: &[Guard]| guards.chunk_by(|a, b| a.rule == b.rule).map(|same| same[0].rule).collect::<Vec<_>>();
        let instances_of =
            |rules: &[RuleId]| rules.iter().flat_map(|&rule| self.guards_of(rule)).copied().collect::<Vec<_>>();
        // Branch and bound blames all that it was given, and then whole chunks can go at once.
        let chunk = if core.len() == guards.len() { usize::MAX } else { 1 };
        let rules = minimal(rules_of(&core), chunk, |fewer| {
            Ok(self.core(inquiry, cases, &instances_of(fewer))?.map(|core| rules_of(&core)))
        })?;
        let mut guards = instances_of(&rules);
        if guards.len() > rules.len() {
            guards = minimal(guards, usize::MAX, |fewer| self.core(inquiry, cases, fewer))?;
        }
        let blame = |same: &[Guard]| Blame {
            rule: same[0].rule,
            instances: same.iter().map(|guard| self.space.ground.address(guard.instance)).collect(),
        };
        Ok(Some(guards.chunk_by(|a, b| a.rule == b.rule).map(blame).collect()))
    }
}
