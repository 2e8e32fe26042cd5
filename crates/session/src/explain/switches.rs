//! Finds the rules that are to blame, in a space where each instance of a rule has a switch.

use coomkit_engine::{Answer, Assumption};
use coomkit_ground::Guard;
use coomkit_model::{MergeSort, RuleId};
use rustc_hash::FxHashSet;

use super::blame::Blame;
use super::effort::Effort;
use super::minimal::minimal;
use super::rules::minimal_rules;
use crate::halt::Halt;
use crate::solve::Reasoner;
use crate::space::Guarded;

impl Guarded {
    /// Some of the guards whose rules refute each list of assumptions. `None` if that is not shown.
    fn core(
        &self,
        reasoner: Reasoner<'_>,
        cases: &[Vec<Assumption>],
        guards: &[Guard],
        effort: Effort,
    ) -> Result<Option<Vec<Guard>>, Halt> {
        let Some(unruled) = &self.unruled else { return Ok(Some(Vec::new())) };
        let mut engine = self.space.engine(reasoner.clock)?;
        let mut blamed = FxHashSet::default();
        for case in cases {
            let assumptions: Vec<_> =
                guards.iter().map(|guard| Assumption::Is(guard.variable, 1)).chain(case.iter().copied()).collect();
            match engine.extend(unruled, &assumptions, assumptions.len(), reasoner.budget().at_most(effort.conflicts)) {
                Answer::Refuted(core) => blamed.extend(core.into_iter().map(Assumption::variable)),
                _ if reasoner.clock.is_expired() => return Err(Halt::time()),
                Answer::Solved(_) | Answer::Unknown => return Ok(None),
            }
        }
        Ok(Some(guards.iter().filter(|guard| blamed.contains(&guard.variable)).copied().collect()))
    }

    /// A minimal set of rules among some guards, and then of their instances.
    pub fn blame(
        &self,
        reasoner: Reasoner<'_>,
        cases: &[Vec<Assumption>],
        guards: Vec<Guard>,
        effort: Effort,
    ) -> Result<Option<Vec<Blame>>, Halt> {
        let Some(core) = self.core(reasoner, cases, &guards, Effort::FULL)? else { return Ok(None) };
        let rules_of =
            |guards: &[Guard]| guards.chunk_by(|a, b| a.rule == b.rule).map(|same| same[0].rule).collect::<Vec<_>>();
        let instances_of =
            |rules: &[RuleId]| rules.iter().flat_map(|&rule| self.guards_of(rule)).copied().collect::<Vec<_>>();
        // Branch and bound blames all that it was given, and then whole chunks can go at once.
        let chunk = if core.len() == guards.len() { usize::MAX } else { 1 };
        let allowance = effort.allowance(&self.space.meter);
        let groups = minimal_rules(reasoner.typed(), rules_of(&core), chunk, |fewer| {
            if allowance.is_spent() {
                return Ok(None);
            }
            Ok(self.core(reasoner, cases, &instances_of(fewer), effort)?.map(|core| rules_of(&core)))
        })?;
        let (tables, rules): (Vec<_>, Vec<_>) = groups.into_iter().partition(|group| group.len() > 1);
        let (rows, mut guards) = (instances_of(&tables.concat()), instances_of(&rules.concat()));
        if guards.len() > rules.len() {
            let allowance = effort.allowance(&self.space.meter);
            guards = minimal(guards, usize::MAX, |fewer| {
                if allowance.is_spent() {
                    return Ok(None);
                }
                let core = self.core(reasoner, cases, &[fewer, &rows].concat(), effort)?;
                let rules: FxHashSet<_> = fewer.iter().map(|guard| guard.rule).collect();
                Ok(core.map(|core| core.into_iter().filter(|guard| rules.contains(&guard.rule)).collect()))
            })?;
        }
        let blame = |same: &[Guard]| Blame {
            instances: same.iter().map(|guard| self.space.ground.address(guard.instance)).collect(),
            ..Blame::of(vec![same[0].rule])
        };
        let mut blames: Vec<_> = guards.chunk_by(|a, b| a.rule == b.rule).map(blame).collect();
        blames.extend(tables.into_iter().map(Blame::of));
        blames.merge_sort_by_key(|blame| blame.rule);
        Ok(Some(blames))
    }
}
