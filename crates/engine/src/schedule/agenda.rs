//! Makes a schedule, one job at a time: its duration and amounts, and then its earliest start.
//!
//! Moving one job of a hint's schedule mostly moves many. So as soon as any time or amount leaves the hint's value,
//! all of them are decided anew. Propagation then judges the resources, which need no repair.

use super::Resource;
use crate::Random;
use crate::search::{Bound, Bounds, Brancher, Candidate, Integer, Literal, Predicate, Witness};

pub(crate) struct Job {
    pub(crate) start: Integer,
    pub(crate) end: Integer,
    pub(crate) duration: Integer,
    pub(crate) amounts: Vec<Integer>,
    pub(crate) is_composite: bool,
}

pub(super) struct Agenda {
    pub(super) jobs: Vec<Job>,
    /// The values of the free listed variables, which say what there is to schedule.
    choices: Vec<Literal>,
    /// The times of the jobs, and all that the resources read.
    scheduled: Vec<Integer>,
    /// The amounts of all tasks, of which some belong to no job.
    amounts: Vec<Integer>,
}

/// The next decision that takes an integer to the value nearest to an aim, unless it is fixed.
fn towards(bounds: &Bounds, integer: Integer, aim: i64) -> Option<Predicate> {
    let (low, high) = bounds.range(integer);
    let aim = aim.clamp(low, high);
    (low < high).then(|| if aim > low { Bound::at_least(integer, aim) } else { Bound::at_most(integer, aim) }.into())
}

impl Brancher for Agenda {
    /// Once a schedule is being made, `progress` is the number of the choices that have been made for it.
    fn branch(&self, candidate: &Candidate<'_>, plan: Option<&[i64]>, progress: &mut Option<u32>) -> Option<Predicate> {
        let hint = candidate.hint();
        let has_moved =
            |hint: &Witness, &integer: &Integer| candidate.number(integer) != hint.value(integer.view(true));
        let is_due = || plan.is_some() || hint.is_none_or(|hint| self.scheduled.iter().any(|at| has_moved(hint, at)));
        let made = progress.or_else(|| is_due().then_some(0))? as usize;
        let is_wanted = |value: Literal| hint.is_none_or(|hint| hint.literals.contains(value));
        let open = self.choices[made..].iter().position(|&value| candidate.is_open(value) && is_wanted(value));
        *progress = Some(open.map_or(self.choices.len(), |open| made + open) as u32);
        if let Some(open) = open {
            return Some(self.choices[made + open].into());
        }
        let aim = |integer: Integer| plan.map_or(0, |plan| plan[integer.index()]);
        let is_open =
            |job: &&Job| [job.start, job.duration].iter().chain(&job.amounts).any(|&at| candidate.width(at) > 0);
        let urgency = |job: &&Job| {
            let (earliest, latest) = candidate.range(job.start);
            (job.is_composite, earliest.max(aim(job.start)), latest)
        };
        let Some(job) = self.jobs.iter().filter(is_open).min_by_key(urgency) else {
            return self.amounts.iter().find_map(|&amount| towards(candidate, amount, 0));
        };
        let amounts = || job.amounts.iter().find_map(|&amount| towards(candidate, amount, aim(amount)));
        let duration = || towards(candidate, job.duration, 0);
        let mode = if plan.is_some() { amounts().or_else(duration) } else { duration().or_else(amounts) };
        mode.or_else(|| towards(candidate, job.start, 0))
    }
}

impl Agenda {
    pub(super) fn new(jobs: Vec<Job>, resources: &[Resource], choices: Vec<Literal>) -> Self {
        let tasks = || resources.iter().flat_map(|(tasks, _)| tasks.iter());
        let read = tasks().flat_map(|task| [task.from, task.until, task.amount]).chain(resources.iter().map(|at| at.1));
        let times = jobs.iter().flat_map(|job| [job.start, job.end, job.duration]);
        let scheduled = times.chain(read.map(|view| view.integer())).collect();
        Self { amounts: tasks().map(|task| task.amount.integer()).collect(), jobs, choices, scheduled }
    }

    pub(super) fn vary(&self, bounds: &Bounds, schedule: &Witness, random: &mut Random) -> Vec<i64> {
        let mut plan = schedule.integers.clone();
        let is_busy = |job: &&Job| !job.is_composite && plan[job.duration.index()] > 0;
        let jobs: Vec<_> = self.jobs.iter().filter(is_busy).collect();
        let Some(pivot) = jobs.get(random.index(jobs.len())) else { return plan };
        let [time, length] = [pivot.start, pivot.duration].map(|at| plan[at.index()]);
        let is_near =
            |job: &&&Job| plan[job.end.index()] + length >= time && plan[job.start.index()] <= time + 2 * length;
        let near: Vec<_> = jobs.iter().filter(is_near).collect();
        let others = (0..random.index(3)).map(|_| near[random.index(near.len())]).collect::<Vec<_>>();
        for job in others.into_iter().chain([pivot]) {
            if random.index(2) == 0 {
                plan[job.start.index()] = schedule.integers[near[random.index(near.len())].start.index()] - 1;
            }
            for &amount in &job.amounts {
                let (view, value) = (amount.view(true), &mut plan[amount.index()]);
                let (low, high) = (bounds.root_low(view), -bounds.root_low(-view));
                match random.index(4) {
                    0 => *value = low + (random.draw() % (high - low + 1) as u64) as i64,
                    1 => *value += 2 * random.index(2) as i64 - 1,
                    _ => {}
                }
            }
        }
        plan
    }
}
