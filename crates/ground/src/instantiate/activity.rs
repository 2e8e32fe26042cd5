//! The times of activities, and the relations between them.

use coomkit_model::{
    Comparison, Formula, HAS_EXTENSIONS, Number, NumberRole, Path, Relation, StructureId, Type, extension,
};
use rustc_hash::FxHashMap;

use super::condition::Truth;
use super::{Grounder, Result, Scope, State};
use crate::build::{Bit, Linear, Shape};
use crate::{Cause, Domain, Job, Origin, Process, SlotId, VariableId};

/// Places among the times of two activities.
const START: usize = 0;
const END: usize = 1;
const OTHER_START: usize = 2;
const OTHER_END: usize = 3;

/// What a relation asks. Whatever follows from `start <= end` is left out.
fn comparisons(relation: Relation) -> &'static [(usize, Comparison, usize)] {
    use Comparison::{Equal, Less, LessOrEqual};
    match relation {
        Relation::Before => &[(END, Less, OTHER_START)],
        Relation::Meets => &[(START, Less, OTHER_START), (END, Equal, OTHER_START)],
        Relation::Overlaps => &[(START, Less, OTHER_START), (OTHER_START, Less, END), (END, Less, OTHER_END)],
        Relation::During => &[(OTHER_START, Less, START), (END, Less, OTHER_END)],
        Relation::Starts => &[(START, Equal, OTHER_START), (END, Less, OTHER_END)],
        Relation::Finishes => &[(OTHER_START, Less, START), (START, Less, OTHER_END), (END, Equal, OTHER_END)],
        Relation::Equals => &[(START, Equal, OTHER_START), (END, Equal, OTHER_END)],
        Relation::Precedes => &[(END, LessOrEqual, OTHER_START)],
    }
}

pub(super) fn shape_of(variable: VariableId) -> Shape {
    Linear::scaled(variable, Number::ONE).into()
}

impl Grounder<'_> {
    pub(super) fn is_time(&self, slot: SlotId) -> bool {
        self.feature_of(slot).is_some_and(|feature| self.model[feature].kind.role() == NumberRole::Time)
    }

    pub(super) fn reads_time(&self, formula: &Formula) -> bool {
        match formula {
            Formula::Path(path) => path.kind(self.model).map(Type::role) == Some(NumberRole::Time),
            _ => formula.operands().any(|operand| self.reads_time(operand)),
        }
    }

    pub(super) fn job(&self, activity: SlotId) -> Job {
        self.builder.network.jobs[self.jobs[&activity]]
    }

    fn is_activity(&self, structure: StructureId) -> bool {
        self.model.times(structure).is_some()
    }

    /// Gives each time a variable. Returns whether the model has any activities.
    pub(super) fn instantiate_process(&mut self) -> Result<bool> {
        let time = self.model.features.iter().find_map(|feature| match &feature.kind {
            Type::Number(number) if number.role == NumberRole::Time => Some(number),
            _ => None,
        });
        let Some(time) = time.filter(|_| HAS_EXTENSIONS) else { return Ok(false) };
        let is_activity =
            |slot: &SlotId| self.ground.reading(*slot).is_none() && self.is_activity(self.structure_of(*slot));
        let activities: Vec<_> = (0..self.nodes.len()).map(SlotId::new).filter(is_activity).collect();
        let (latest, horizon) = match time.max.as_ref().and_then(Number::to_i64) {
            Some(stated) => (stated, None),
            None => self.derive_horizon(activities.len()).map(|horizon| (2 * horizon.time, Some(horizon)))?,
        };
        let mut parts = FxHashMap::<Option<SlotId>, Vec<SlotId>>::default();
        for &activity in &activities {
            self.add_job(activity, latest);
            parts.entry(self.nearest_activity(activity, 1)).or_default().push(activity);
            self.check_limits()?;
        }
        let overflows = self.overflows_with(&|structure| self.is_activity(structure));
        for &whole in &activities {
            let Some(parts) = parts.get(&Some(whole)) else { continue };
            let own = overflows.iter().filter(|(owner, _)| self.nearest_activity(*owner, 0) == Some(whole));
            let own: Vec<_> = own.map(|&(_, overflow)| overflow).collect();
            let may_have_more = self.builder.any(own);
            self.span_parts(whole, parts, may_have_more);
            self.check_limits()?;
        }
        self.builder.origin = Origin { cause: Cause::Tree, slot: SlotId::ROOT };
        // An activity that is absent ends at 0.
        let outermost = parts.remove(&None).unwrap_or_default().into_iter();
        let ends: Vec<_> = outermost.map(|activity| (Bit::TRUE, shape_of(self.job(activity).end))).collect();
        let last = self.extreme(&ends, true);
        let makespan = self.variable_for(&last)?;
        self.ground.process = Some(Process { makespan, horizon });
        Ok(true)
    }

    fn nearest_activity(&self, part: SlotId, least_height: usize) -> Option<SlotId> {
        self.lineage(part).skip(least_height).find(|&above| self.is_activity(self.structure_of(above)))
    }

    fn add_job(&mut self, activity: SlotId, latest: i64) {
        let [start, end, duration] = [0, 1, 2].map(|position| {
            let group = &self.ground.groups_of(activity)[position];
            let slot = SlotId(group.slots.start);
            self.builder.origin = Origin { cause: Cause::Range(group.feature), slot };
            let variable = self.builder.variable(Domain::Range(0, latest), self.presence(activity));
            self.nodes[slot.index()].state = State::Valued(shape_of(variable), Bit::FALSE);
            variable
        });
        self.builder.origin = Origin { cause: Cause::Tree, slot: activity };
        let total = self.builder.sum(vec![shape_of(start), shape_of(duration)]);
        let differs = self.builder.test(Comparison::NotEqual, &total, &shape_of(end));
        self.builder.forbid(&[differs]);
        self.jobs.insert(activity, self.builder.network.jobs.len());
        self.builder.network.jobs.push(Job { start, end, duration, is_composite: false });
    }

    /// A composite activity lasts from its first part's start to its last part's end, if it has any part.
    fn span_parts(&mut self, whole: SlotId, parts: &[SlotId], may_have_more: Bit) {
        self.builder.origin = Origin { cause: Cause::Tree, slot: whole };
        let (job, presence) = (self.job(whole), self.presence(whole));
        let given = |part: SlotId| if self.presence(part) == presence { Bit::TRUE } else { self.presence(part) };
        let starts: Vec<_> = parts.iter().map(|&part| (given(part), shape_of(self.job(part).start))).collect();
        let ends: Vec<_> = parts.iter().map(|&part| (Bit::TRUE, shape_of(self.job(part).end))).collect();
        let has_part = self.builder.any(starts.iter().map(|&(exists, _)| exists));
        self.builder.network.jobs[self.jobs[&whole]].is_composite = has_part == Bit::TRUE;
        let (first, last) = (self.extreme(&starts, false), self.extreme(&ends, true));
        for (earlier, later) in [(shape_of(job.start), first), (last, shape_of(job.end))] {
            for (comparison, is_known) in [(Comparison::Greater, Bit::TRUE), (Comparison::Less, !may_have_more)] {
                let is_so = self.builder.test(comparison, &earlier, &later);
                self.builder.forbid(&[presence, has_part, is_known, is_so]);
            }
        }
    }

    pub(super) fn temporal(&mut self, relation: Relation, pair: &[Path; 2], scope: &Scope) -> Result<Truth> {
        extension();
        let [firsts, seconds] = pair.each_ref().map(|path| self.reach_parts(path, scope));
        let mut breaches = Vec::new();
        for &(first, first_runs) in &firsts.slots {
            for &(second, second_runs) in &seconds.slots {
                let (first, second) = (self.job(first), self.job(second));
                let times = [first.start, first.end, second.start, second.end].map(shape_of);
                for &(left, comparison, right) in comparisons(relation) {
                    let holds = self.builder.test(comparison, &times[left], &times[right]);
                    breaches.push(self.builder.all([first_runs, second_runs, !holds]));
                }
                self.check_limits()?;
            }
        }
        let overflows = firsts.overflows.iter().chain(&seconds.overflows).map(|&(overflow, _)| overflow);
        let (is_breached, is_unsure) = (self.builder.any(breaches), self.builder.any(overflows));
        Ok(self.unless(is_breached, is_unsure))
    }
}
