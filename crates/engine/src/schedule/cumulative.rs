//! Keeps a resource within its capacity by the timetable of what must be under way, and explains each step by one stretch
//! of time (Schutt, Feydy, Stuckey and Wallace, "Explaining the cumulative propagator").

use std::rc::Rc;

use coomkit_model::MergeSort;
use smallvec::SmallVec;

use super::distance::Distances;
use crate::propagators::Linear;
use crate::search::{Bound, Candidate, Context, Failure, Predicate, Propagator, View, Watch};

/// Later than any time.
pub(crate) const FOREVER: i64 = 1 << 60;

/// A task is moved past a longer stretch than so many times its length at once, with a less general reason.
const MOST_STEPS: i64 = 4;

/// At no time do the amounts of the tasks that are under way add up to more than the capacity.
pub(super) struct Cumulative {
    pub(super) tasks: Box<[Task]>,
    pub(super) capacity: View,
    pub(super) distances: Rc<Distances>,
}

#[derive(Clone, Copy)]
pub(crate) struct Task {
    pub(crate) from: View,
    pub(crate) until: View,
    pub(crate) length: Option<View>,
    pub(crate) amount: View,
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
    cumulative: &'l Cumulative,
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
            let task = self.cumulative.tasks[at];
            causes.extend([
                task.from.at_most(span.0),
                task.until.at_least(span.1),
                task.amount.at_least(self.parts[at].height),
            ]);
        }
        reached
    }
}

impl Propagator for Cumulative {
    fn watches(&self) -> Vec<Watch> {
        let views = self.tasks.iter().flat_map(|task| [-task.from, task.until, task.amount]);
        views.chain([-self.capacity]).map(Watch::Bound).collect()
    }

    /// Either all that it reads is as in the hint, or the agenda has fixed it.
    fn local_repair(&self, _: &Candidate<'_>) -> Option<Predicate> {
        None
    }

    /// A task's length is the distance of its ends.
    fn presumptions(&self) -> Vec<Box<dyn Propagator>> {
        let lengths = self.tasks.iter().filter(|_| cfg!(debug_assertions)).filter_map(|task| {
            let ends = [(1, task.until.integer()), (-1, task.from.integer())];
            Some(Linear::defining(task.length?.integer(), &ends, 0, 1))
        });
        lengths.flatten().map(|half| Box::new(half) as _).collect()
    }

    fn propagate(&self, context: &mut Context<'_>) -> Result<(), Failure> {
        let part = |task: &Task| Stretch {
            from: context.high(task.from),
            until: context.low(task.until),
            height: context.low(task.amount),
        };
        let table = Timetable {
            cumulative: self,
            parts: self.tasks.iter().map(part).collect(),
            capacity: context.high(self.capacity),
        };
        let profile = table.profile();
        let Some(&highest) = profile.iter().max_by_key(|stretch| stretch.height) else { return Ok(()) };
        let middle = highest.from + (highest.until - highest.from - 1) / 2;
        if highest.height > table.capacity
            && let Some(conflict) = table.refute_overlap(context, (middle, middle + 1))
        {
            return Err(context.fail_jointly(conflict));
        }
        if highest.height > context.low(self.capacity) {
            let mut causes = Causes::new();
            let reached =
                table.explain(highest.height.min(table.capacity + 1), (middle, middle + 1), None, &mut causes);
            context.conclude(self.capacity.at_least(reached), &causes)?;
        }
        for (at, task) in self.tasks.iter().enumerate() {
            let (part, most) = (table.parts[at], context.high(task.amount));
            let (earliest, latest) = (context.low(task.from), context.high(task.until));
            let is_settled = (part.from, part.until, part.height) == (earliest, latest, most);
            if is_settled || highest.height + most <= table.capacity {
                continue;
            }
            let window = &profile[profile.partition_point(|stretch| stretch.until <= earliest)..];
            let window = &window[..window.partition_point(|stretch| stretch.from < latest)];
            let is_own = |stretch: &Stretch| part.from <= stretch.from && stretch.until <= part.until;
            if let Some(&worst) = window.iter().filter(|stretch| is_own(stretch)).max_by_key(|stretch| stretch.height) {
                table.limit_amount(context, at, worst)?;
            }
            let full =
                || window.iter().filter(|stretch| !is_own(stretch) && stretch.height + part.height > table.capacity);
            full().try_for_each(|&stretch| table.avoid(context, at, stretch, true))?;
            full().rev().try_for_each(|&stretch| table.avoid(context, at, stretch, false))?;
        }
        Ok(())
    }
}

impl Timetable<'_> {
    /// An overload that does not depend on when its tasks are under way, if the rules make them overlap.
    fn refute_overlap(&self, context: &Context<'_>, span: (i64, i64)) -> Option<Vec<Predicate>> {
        let (places, reached) = self.reaching(self.capacity + 1, span, None);
        let tasks: Vec<_> = places.iter().map(|&at| self.cumulative.tasks[at]).collect();
        let mut conflict = self.cumulative.distances.prove_overlap(context, &tasks)?;
        conflict.extend(
            tasks.iter().zip(places).map(|(task, at)| Predicate::Bound(task.amount.at_least(self.parts[at].height))),
        );
        conflict.push(Predicate::Bound(self.cumulative.capacity.at_most(reached - 1)));
        Some(conflict)
    }

    /// A task takes no more than the others leave in a stretch during which it is under way.
    fn limit_amount(&self, context: &mut Context<'_>, at: usize, stretch: Stretch) -> Result<(), Failure> {
        let (task, others) = (self.cumulative.tasks[at], stretch.height - self.parts[at].height);
        if context.high(task.amount) + others <= self.capacity {
            return Ok(());
        }
        let span = (stretch.from, stretch.from + 1);
        let mut causes = Causes::from_slice(&[
            task.from.at_most(span.0),
            task.until.at_least(span.1),
            self.cumulative.capacity.at_most(self.capacity),
        ]);
        self.explain(others, span, Some(at), &mut causes);
        context.conclude(task.amount.at_most(self.capacity - others), &causes)
    }

    /// Moves a task past a stretch that has no room for it: forwards, or with time running the other way.
    fn avoid(&self, context: &mut Context<'_>, at: usize, stretch: Stretch, is_forwards: bool) -> Result<(), Failure> {
        let (task, amount) = (self.cumulative.tasks[at], self.parts[at].height);
        let turned = |(from, until): (i64, i64)| if is_forwards { (from, until) } else { (-until, -from) };
        let (head, tail) = if is_forwards { (task.from, task.until) } else { (-task.until, -task.from) };
        let ((from, until), length) =
            (turned((stretch.from, stretch.until)), task.length.map(|view| context.current(view)));
        let length = length.filter(|length| length.value > 0);
        loop {
            let reach = context.low(tail).min(until);
            if reach <= from || reach <= context.low(head) {
                return Ok(());
            }
            let mut causes = Causes::from_slice(&[tail.at_least(reach), task.amount.at_least(amount)]);
            let leap = length.filter(|length| (until - reach) / MOST_STEPS > length.value);
            causes.extend(leap.map(|length| length.view.at_least(1)));
            let past = if leap.is_some() { until } else { reach };
            let others = self.explain(self.capacity - amount + 1, turned((reach - 1, past)), Some(at), &mut causes);
            causes.push(self.cumulative.capacity.at_most(others + amount - 1));
            context.conclude(head.at_least(past), &causes)?;
            let Some(length) = length else { return Ok(()) };
            context.conclude(tail.at_least(past + length.value), &[head.at_least(past), length])?;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::propagators::fixture::Fixture;
    use crate::schedule::{Job, post};

    const LENGTHS: [i64; 3] = [3, 2, 4];

    /// Three starts, the amount of the first task, and the capacity. The other tasks take 2.
    fn three_tasks() -> Fixture<5> {
        Fixture::new([(0, 6), (0, 6), (0, 5), (1, 3), (2, 5)], |problem, [a, b, c, first, capacity]| {
            let (mut jobs, mut tasks, two) = (Vec::new(), Vec::new(), problem.integer((2, 2)));
            for ((start, amount), length) in [(a, first), (b, two), (c, two)].into_iter().zip(LENGTHS) {
                let [end, duration] = [(0, 10), (length, length)].map(|range| problem.integer(range));
                let halves = Linear::defining(end, &[(1, start), (1, duration)], 0, 1);
                halves.into_iter().for_each(|half| problem.propagator(half));
                jobs.push(Job { start, end, duration, amounts: vec![amount], is_composite: false });
                let [from, until, length, amount] = [start, end, duration, amount].map(|at| at.view(true));
                tasks.push(Task { from, until, length: Some(length), amount });
            }
            post(problem, jobs, vec![(tasks.into(), capacity.view(true))], Vec::new());
        })
    }

    #[test]
    fn moves_tasks_past_what_must_be_under_way() {
        let narrowed = three_tasks().narrowed([(0, 6), (0, 6), (0, 0), (2, 3), (2, 3)]);
        assert_eq!(narrowed, Some([(6, 6), (4, 4), (0, 0), (2, 3), (2, 3)]));
    }

    #[test]
    fn agrees_with_its_definition() {
        three_tasks().agrees_with(|[a, b, c, first, capacity]| {
            let tasks = || [(a, first), (b, 2), (c, 2)].into_iter().zip(LENGTHS);
            let used = |time| tasks().filter(move |&((start, _), length)| start <= time && time < start + length);
            (0..10).all(|time| used(time).map(|((_, amount), _)| amount).sum::<i64>() <= capacity)
        });
    }
}
