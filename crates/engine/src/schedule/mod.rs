//! Scheduling, as a client of the search: a propagator for each resource, and a brancher that places the jobs.

mod agenda;
mod cumulative;
mod distance;

use std::any::Any;
use std::rc::Rc;

pub(crate) use agenda::Job;
use coomkit_model::{HAS_EXTENSIONS, extension};
pub(crate) use cumulative::{FOREVER, Task};

use self::agenda::Agenda;
use self::cumulative::Cumulative;
use self::distance::Distances;
use crate::Random;
use crate::search::{Integer, Literal, Priority, Problem, Solver, View, Witness};

/// Tasks, and the capacity that those under way at one time must keep within.
pub(crate) type Resource = (Box<[Task]>, View);

/// Adds a schedule to a problem that has all its other propagators. `choices` say what there is to schedule.
pub(crate) fn post(problem: &mut Problem, jobs: Vec<Job>, resources: Vec<Resource>, choices: Vec<Literal>) {
    extension();
    let distances = Rc::new(Distances::new(problem, &jobs));
    problem.prioritize(Priority::ByBound, |integer| distances.is_instant(integer));
    if !jobs.is_empty() {
        problem.branch_by(Agenda::new(jobs, &resources, choices));
    }
    for (tasks, capacity) in resources {
        problem.propagator_at(Priority::Last, Box::new(Cumulative { tasks, capacity, distances: distances.clone() }));
    }
}

impl Solver {
    fn agenda(&self) -> Option<&Agenda> {
        (self.brancher().filter(|_| HAS_EXTENSIONS)? as &dyn Any).downcast_ref()
    }

    /// How many jobs it schedules.
    pub(crate) fn jobs(&self) -> usize {
        self.agenda().map_or(0, |agenda| agenda.jobs.len())
    }

    pub(crate) fn is_time(&self, integer: Integer) -> bool {
        let mut jobs = self.agenda().into_iter().flat_map(|agenda| &agenda.jobs);
        jobs.any(|job| [job.start, job.end, job.duration].contains(&integer))
    }

    /// A plan that differs from a schedule in the order or the amounts of a few jobs that are close in time.
    pub(crate) fn vary(&self, schedule: &Witness, random: &mut Random) -> Vec<i64> {
        self.agenda().map_or_else(Vec::new, |agenda| agenda.vary(self.bounds(), schedule, random))
    }
}
