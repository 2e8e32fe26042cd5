//! Keeps a load within its capacity by the timetable of what must be under way, and explains each step by one stretch
//! of time (Schutt, Feydy, Stuckey and Wallace, "Explaining the cumulative propagator").

use coomkit_model::{MergeSort, extension};
use smallvec::SmallVec;

use super::integer::{Bound, View};
use super::{Conflict, Fact, Solver};

/// Later than any time.
pub(crate) const FOREVER: i64 = 1 << 60;

/// A task is moved past a longer stretch than so many times its length at once, with a less general reason.
const MOST_STEPS: i64 = 4;

pub(crate) struct Cumulative {
    pub(crate) tasks: Box<[Task]>,
    pub(crate) capacity: View,
}

#[derive(Clone, Copy)]
pub(crate) struct Task {
    pub(crate) from: View,
    pub(crate) until: View,
    pub(crate) length: Option<View>,
    pub(crate) amount: View,
}

impl Cumulative {
    pub(super) fn watched(&self) -> Vec<View> {
        extension();
        self.tasks.iter().flat_map(|task| [-task.from, task.until, task.amount]).chain([-self.capacity]).collect()
    }
}

/// From one time up to another, a height: the least amount of one task, or the sum of those.
#[derive(Clone, Copy)]
struct Stretch {
    from: i64,
    until: i64,
    height: i64,
}

impl Stretch {
    fn covers(self, (from, until): (i64, i64)) -> bool {
        self.height > 0 && self.from <= from && until <= self.until
    }
}

/// What is sure to be under way, as of the start of one propagation.
struct Timetable<'l> {
    load: &'l Cumulative,
    /// For each task.
    parts: Vec<Stretch>,
    capacity: i64,
}

type Causes = SmallVec<[Bound; 16]>;

impl Timetable<'_> {
    /// Ascending. A part covers each of them wholly, or not at all.
    fn profile(&self) -> Vec<Stretch> {
        let parts = self.parts.iter().filter(|part| part.height > 0 && part.from < part.until);
        let mut changes: Vec<_> =
            parts.flat_map(|part| [(part.from, part.height), (part.until, -part.height)]).collect();
        changes.merge_sort();
        let mut height = 0;
        let stretches = changes.windows(2).map(|pair| {
            height += pair[0].1;
            Stretch { from: pair[0].0, until: pair[1].0, height }
        });
        stretches.filter(|stretch| stretch.height > 0 && stretch.from < stretch.until).collect()
    }

    /// The places of enough tasks, other than one, to reach a height throughout a span; and the height that they reach.
    fn reaching(&self, height: i64, span: (i64, i64), except: Option<usize>) -> (SmallVec<[usize; 8]>, i64) {
        let mut places: SmallVec<[usize; 8]> =
            (0..self.parts.len()).filter(|&at| Some(at) != except && self.parts[at].covers(span)).collect();
        let mut reached: i64 = places.iter().map(|&at| self.parts[at].height).sum();
        places.retain(|at| {
            let is_needed = reached - self.parts[*at].height < height;
            reached -= if is_needed { 0 } else { self.parts[*at].height };
            is_needed
        });
        (places, reached)
    }

    /// Adds the bounds by which they do.
    fn explain(&self, height: i64, span: (i64, i64), except: Option<usize>, causes: &mut Causes) -> i64 {
        let (places, reached) = self.reaching(height, span, except);
        for at in places {
            let task = self.load.tasks[at];
            causes.extend([
                task.from.at_most(span.0),
                task.until.at_least(span.1),
                task.amount.at_least(self.parts[at].height),
            ]);
        }
        reached
    }
}

impl Solver {
    pub(super) fn propagate_timetable(&mut self, load: &Cumulative) -> Result<(), Conflict> {
        extension();
        let bounds = &self.bounds;
        let part = |task: &Task| Stretch {
            from: bounds.high(task.from),
            until: bounds.low(task.until),
            height: bounds.low(task.amount),
        };
        let table =
            Timetable { load, parts: load.tasks.iter().map(part).collect(), capacity: bounds.high(load.capacity) };
        let profile = table.profile();
        let Some(&peak) = profile.iter().max_by_key(|stretch| stretch.height) else { return Ok(()) };
        let middle = peak.from + (peak.until - peak.from - 1) / 2;
        if peak.height > table.capacity
            && let Some(conflict) = self.refute_overlap(&table, (middle, middle + 1))
        {
            return Err(conflict);
        }
        if peak.height > self.bounds.low(load.capacity) {
            let mut causes = Causes::new();
            let reached = table.explain(peak.height.min(table.capacity + 1), (middle, middle + 1), None, &mut causes);
            self.conclude(load.capacity.at_least(reached), &causes)?;
        }
        for (at, task) in load.tasks.iter().enumerate() {
            let (part, most) = (table.parts[at], self.bounds.high(task.amount));
            let (earliest, latest) = (self.bounds.low(task.from), self.bounds.high(task.until));
            let is_settled = (part.from, part.until, part.height) == (earliest, latest, most);
            if is_settled || peak.height + most <= table.capacity {
                continue;
            }
            let window = &profile[profile.partition_point(|stretch| stretch.until <= earliest)..];
            let window = &window[..window.partition_point(|stretch| stretch.from < latest)];
            let is_own = |stretch: &Stretch| part.from <= stretch.from && stretch.until <= part.until;
            if let Some(&worst) = window.iter().filter(|stretch| is_own(stretch)).max_by_key(|stretch| stretch.height) {
                self.limit_amount(&table, at, worst)?;
            }
            let full =
                || window.iter().filter(|stretch| !is_own(stretch) && stretch.height + part.height > table.capacity);
            full().try_for_each(|&stretch| self.avoid(&table, at, stretch, true))?;
            full().rev().try_for_each(|&stretch| self.avoid(&table, at, stretch, false))?;
        }
        Ok(())
    }

    /// An overload that does not depend on when its tasks are under way, if the rules make them overlap.
    fn refute_overlap(&self, table: &Timetable<'_>, span: (i64, i64)) -> Option<Conflict> {
        let (places, reached) = table.reaching(table.capacity + 1, span, None);
        let tasks: Vec<_> = places.iter().map(|&at| table.load.tasks[at]).collect();
        let mut conflict = self.prove_overlap(&tasks)?;
        conflict.extend(
            tasks.iter().zip(places).map(|(task, at)| Fact::Bound(task.amount.at_least(table.parts[at].height))),
        );
        conflict.push(Fact::Bound(table.load.capacity.at_most(reached - 1)));
        Some(conflict)
    }

    /// A task takes no more than the others leave in a stretch during which it is under way.
    fn limit_amount(&mut self, table: &Timetable<'_>, at: usize, stretch: Stretch) -> Result<(), Conflict> {
        let (task, others) = (table.load.tasks[at], stretch.height - table.parts[at].height);
        if self.bounds.high(task.amount) + others <= table.capacity {
            return Ok(());
        }
        let span = (stretch.from, stretch.from + 1);
        let mut causes = Causes::from_slice(&[
            task.from.at_most(span.0),
            task.until.at_least(span.1),
            table.load.capacity.at_most(table.capacity),
        ]);
        table.explain(others, span, Some(at), &mut causes);
        self.conclude(task.amount.at_most(table.capacity - others), &causes)
    }

    /// Moves a task past a stretch that has no room for it: forwards, or with time running the other way.
    fn avoid(&mut self, table: &Timetable<'_>, at: usize, stretch: Stretch, is_forwards: bool) -> Result<(), Conflict> {
        let (task, amount) = (table.load.tasks[at], table.parts[at].height);
        let turned = |(from, until): (i64, i64)| if is_forwards { (from, until) } else { (-until, -from) };
        let (head, tail) = if is_forwards { (task.from, task.until) } else { (-task.until, -task.from) };
        let ((from, until), length) =
            (turned((stretch.from, stretch.until)), task.length.map(|view| self.bounds.current(view)));
        let length = length.filter(|length| length.value > 0);
        loop {
            let reach = self.bounds.low(tail).min(until);
            if reach <= from || reach <= self.bounds.low(head) {
                return Ok(());
            }
            let mut causes = Causes::from_slice(&[tail.at_least(reach), task.amount.at_least(amount)]);
            let leap = length.filter(|length| (until - reach) / MOST_STEPS > length.value);
            causes.extend(leap.map(|length| length.view.at_least(1)));
            let past = if leap.is_some() { until } else { reach };
            let others = table.explain(table.capacity - amount + 1, turned((reach - 1, past)), Some(at), &mut causes);
            causes.push(table.load.capacity.at_most(others + amount - 1));
            self.conclude(head.at_least(past), &causes)?;
            let Some(length) = length else { return Ok(()) };
            self.conclude(tail.at_least(past + length.value), &[head.at_least(past), length])?;
        }
    }
}
