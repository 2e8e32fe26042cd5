//! Makes a schedule, one job at a time: its duration and amounts, and then its earliest start.
//!
//! Moving one job of a hint's schedule mostly moves many. So as soon as any time or amount leaves the hint's value,
//! all of them are decided anew. Propagation then judges the loads, which need no repair.

use coomkit_model::{HAS_EXTENSIONS, extension};

use super::integer::{Bound, Integer};
use super::queue::Rank;
use super::{Fact, Literal, Propagator, Query, Solver, Witness};
use crate::Random;

pub(crate) struct Job {
    pub(crate) start: Integer,
    pub(crate) end: Integer,
    pub(crate) duration: Integer,
    pub(crate) amounts: Vec<Integer>,
    pub(crate) is_composite: bool,
}

#[derive(Default)]
pub(crate) struct Agenda {
    pub(crate) jobs: Vec<Job>,
    /// The values of the free listed variables, which say what there is to schedule.
    pub(crate) choices: Vec<Literal>,
    /// The times of the jobs, and all that the loads read.
    scheduled: Vec<Integer>,
    /// For each integer: whether it is an instant, or follows one at a distance. Empty without jobs.
    pub(super) is_instant: Vec<bool>,
}

impl Agenda {
    pub(super) fn completed(mut self, propagators: &[Propagator], integers: usize) -> Self {
        if !HAS_EXTENSIONS || self.jobs.is_empty() {
            return self;
        }
        self.is_instant = vec![false; integers];
        for job in &self.jobs {
            self.scheduled.extend([job.start, job.end, job.duration]);
            [job.start, job.end].into_iter().for_each(|instant| self.is_instant[instant.index()] = true);
        }
        for propagator in propagators {
            let mut own = propagator.integers();
            if let Propagator::Cumulative(_) = propagator {
                self.scheduled.extend(own.drain(..));
            } else {
                let instants = own[1..].iter().filter(|operand| self.is_instant[operand.index()]).count();
                self.is_instant[own[0].index()] |= match propagator {
                    Propagator::Linear { .. } => instants == 1 && own.len() == 2,
                    Propagator::Max { .. } | Propagator::Select { .. } => instants > 0,
                    _ => false,
                };
            }
        }
        self
    }

    pub(super) fn rank(&self, propagator: &Propagator) -> Rank {
        match propagator {
            Propagator::Cumulative(_) => Rank::Cumulative,
            _ if !self.jobs.is_empty() && propagator.integers().iter().any(|at| self.is_instant[at.index()]) => {
                Rank::Timed
            }
            _ => Rank::Plain,
        }
    }
}

impl Solver {
    #[inline(always)]
    pub(crate) fn jobs(&self) -> usize {
        if HAS_EXTENSIONS { self.agenda.jobs.len() } else { 0 }
    }

    pub(crate) fn is_time(&self, integer: Integer) -> bool {
        self.agenda.jobs.iter().any(|job| [job.start, job.end, job.duration].contains(&integer))
    }

    fn is_fixed(&self, integer: Integer) -> bool {
        let (low, high) = self.range(integer);
        low == high
    }

    /// The next decision that takes an integer to the value nearest to an aim, unless it is fixed.
    fn towards(&self, integer: Integer, aim: i64) -> Option<Fact> {
        let (low, high) = self.range(integer);
        let aim = aim.clamp(low, high);
        (low < high)
            .then(|| Fact::Bound(if aim > low { Bound::at_least(integer, aim) } else { Bound::at_most(integer, aim) }))
    }

    pub(super) fn schedule(&mut self, Query { hint, plan, .. }: Query<'_>) -> Option<Fact> {
        if self.jobs() == 0 {
            return None;
        }
        let has_moved = |hint: &Witness, &integer: &Integer| {
            self.candidate(integer.view(true), Some(hint)) != hint.value(integer.view(true))
        };
        let is_due =
            || plan.is_some() || hint.is_none_or(|hint| self.agenda.scheduled.iter().any(|at| has_moved(hint, at)));
        let made = self.cursor.choice.or_else(|| is_due().then_some(0))? as usize;
        let is_wanted = |&value: &Literal| hint.is_none_or(|hint| hint.literals.contains(value));
        let open =
            self.agenda.choices[made..].iter().position(|at| self.truth(Fact::Literal(*at)).is_none() && is_wanted(at));
        self.cursor.choice = Some(open.map_or(self.agenda.choices.len(), |open| made + open) as u32);
        if let Some(open) = open {
            return Some(Fact::Literal(self.agenda.choices[made + open]));
        }
        let aim = |integer: Integer| plan.map_or(0, |plan| plan[integer.index()]);
        let is_open = |job: &&Job| {
            !(self.is_fixed(job.start)
                && self.is_fixed(job.duration)
                && job.amounts.iter().all(|&at| self.is_fixed(at)))
        };
        let urgency =
            |job: &&Job| (job.is_composite, self.range(job.start).0.max(aim(job.start)), self.range(job.start).1);
        let Some(job) = self.agenda.jobs.iter().filter(is_open).min_by_key(urgency) else {
            let amounts = self
                .propagators
                .iter()
                .flat_map(|at| if let Propagator::Cumulative(load) = at { &load.tasks[..] } else { &[] });
            return amounts.into_iter().find_map(|task| self.towards(task.amount.integer(), 0));
        };
        let amounts = || job.amounts.iter().find_map(|&amount| self.towards(amount, aim(amount)));
        let duration = || self.towards(job.duration, 0);
        let mode = if plan.is_some() { amounts().or_else(duration) } else { duration().or_else(amounts) };
        mode.or_else(|| self.towards(job.start, 0))
    }

    /// A plan that differs from a schedule in the order or the amounts of a few jobs that are close in time.
    pub(crate) fn vary(&self, schedule: &Witness, random: &mut Random) -> Vec<i64> {
        extension();
        let mut plan = schedule.integers.clone();
        let is_busy = |job: &&Job| !job.is_composite && plan[job.duration.index()] > 0;
        let jobs: Vec<_> = self.agenda.jobs.iter().filter(is_busy).collect();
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
                let (low, high) = (self.bounds.low_before(view, 0), -self.bounds.low_before(-view, 0));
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
