//! What the rules say about the distance between two instants, wherever those lie.
//!
//! Bounds alone show that some tasks must overlap only by pushing them along the whole horizon. Longest paths (Bellman
//! and Ford) show it at once, and give a reason that holds at all times.

use std::any::Any;
use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::{Job, Task};
use crate::propagators::{Maximum, Select};
use crate::search::{Bounds, Context, Integer, Literal, Predicate, Problem, View};

/// `to >= from + sum(weight * view) - limit`, where the condition holds.
struct Edge {
    from: View,
    to: View,
    terms: Box<[(i64, View)]>,
    limit: i64,
    condition: Literal,
}

impl Edge {
    /// The least distance by the present bounds.
    fn gain(&self, bounds: &Bounds) -> i64 {
        self.terms.iter().fold(-self.limit, |gain, &(weight, view)| gain + weight * bounds.low(view))
    }
}

pub(super) struct Distances {
    /// For each integer: whether it is the start or the end of a job, or follows one at a distance.
    is_instant: Vec<bool>,
    /// For each view, the edges from it.
    edges: Vec<Vec<Edge>>,
}

/// For each view that is reached: its least distance from the source, and the last edge of the path that shows it.
type Paths<'d> = FxHashMap<View, (i64, Option<&'d Edge>)>;

/// The edges of the path to a view, the last first.
fn path_to<'d>(paths: &Paths<'d>, view: View) -> impl Iterator<Item = &'d Edge> {
    std::iter::successors(paths[&view].1, |edge| paths[&edge.from].1)
}

impl Distances {
    /// Reads the edges off the problem's propagators, of which each defines an integer from earlier ones.
    pub(super) fn new(problem: &Problem, jobs: &[Job]) -> Self {
        let edges = (0..2 * problem.integers()).map(|_| Vec::new()).collect();
        let mut distances = Self { is_instant: vec![false; problem.integers()], edges };
        jobs.iter().flat_map(|job| [job.start, job.end]).for_each(|at| distances.is_instant[at.index()] = true);
        for propagator in problem.propagators() {
            if let Some(&Maximum { target, operands }) = (propagator as &dyn Any).downcast_ref() {
                distances.derive(target, &operands);
                operands.into_iter().for_each(|operand| distances.order(operand, target, Problem::truth()));
            } else if let Some(select @ &Select { target, cases, .. }) = (propagator as &dyn Any).downcast_ref() {
                distances.derive(target, &cases);
                for (case, taken) in select.alternatives() {
                    distances.order(case, target, taken);
                    distances.order(target, case, taken);
                }
            } else if let Some(&[(_, target), (_, operand)]) = propagator.inequality().map(|at| &at.terms[..]) {
                distances.derive(target.integer(), &[operand.integer()]);
            }
        }
        for inequality in problem.propagators().filter_map(|propagator| propagator.inequality()) {
            for &(_, from) in inequality.terms.iter().filter(|&&(weight, _)| weight == 1) {
                let others = inequality.terms.iter().filter(|term| term.1 != from);
                let (instants, terms): (Vec<_>, _) = others.partition(|term| distances.is_instant(term.1.integer()));
                if let [(1, other)] = instants[..] {
                    let (terms, limit) = (terms.into(), inequality.limit);
                    distances.edges[from.index()].push(Edge {
                        from,
                        to: -other,
                        terms,
                        limit,
                        condition: Problem::truth(),
                    });
                }
            }
        }
        distances
    }

    pub(super) fn is_instant(&self, integer: Integer) -> bool {
        self.is_instant[integer.index()]
    }

    fn derive(&mut self, target: Integer, operands: &[Integer]) {
        self.is_instant[target.index()] |= operands.iter().any(|&operand| self.is_instant(operand));
    }

    fn order(&mut self, lower: Integer, upper: Integer, condition: Literal) {
        for (from, to) in [(lower.view(true), upper.view(true)), (upper.view(false), lower.view(false))] {
            self.edges[from.index()].push(Edge { from, to, terms: Box::default(), limit: 0, condition });
        }
    }

    /// Fails with the reason of a cycle that gains time. Paths that fall below `-patience` are not followed.
    fn longest_paths(&self, context: &Context<'_>, source: View, patience: i64) -> Result<Paths<'_>, Vec<Predicate>> {
        let mut paths = Paths::from_iter([(source, (0, None))]);
        let mut queue = VecDeque::from([(source, 0_i64)]);
        while let Some((from, distance)) = queue.pop_front() {
            if paths[&from].0 != distance {
                continue;
            }
            for edge in self.edges[from.index()].iter().filter(|edge| context.value(edge.condition) == Some(true)) {
                let distance = distance.saturating_add(edge.gain(context));
                if paths.get(&edge.to).map_or(-patience, |known| known.0 + 1) > distance {
                    continue;
                }
                let back = || [edge].into_iter().chain(path_to(&paths, from));
                if let Some(length) = back().position(|earlier| earlier.from == edge.to) {
                    let (cycle, mut predicates) = (|| back().take(length + 1), Vec::new());
                    justify(
                        context,
                        &mut cycle(),
                        cycle().map(|edge| edge.gain(context)).sum::<i64>() - 1,
                        &mut predicates,
                    );
                    return Err(predicates);
                }
                paths.insert(edge.to, (distance, Some(edge)));
                queue.push_back((edge.to, distance));
            }
        }
        Ok(paths)
    }

    /// Predicates by which each of some tasks ends after each has begun, so that all are under way at one time.
    pub(super) fn prove_overlap(&self, context: &Context<'_>, tasks: &[Task]) -> Option<Vec<Predicate>> {
        let mut predicates = Vec::new();
        let patience = tasks.iter().filter_map(|task| task.length).map(|length| context.low(length)).max()?;
        for task in tasks {
            let paths = match self.longest_paths(context, task.from, patience) {
                Ok(paths) => paths,
                Err(cycle) => return Some(cycle),
            };
            for other in tasks.iter().filter(|other| context.root_low(other.until) <= -context.root_low(-task.from)) {
                let distance = paths.get(&other.until).map(|path| path.0).filter(|&distance| distance > 0)?;
                justify(context, &mut path_to(&paths, other.until), distance - 1, &mut predicates);
            }
        }
        Some(predicates)
    }
}

/// Adds the weakest predicates by which some edges gain all but a surplus.
fn justify(bounds: &Bounds, edges: &mut dyn Iterator<Item = &Edge>, mut surplus: i64, predicates: &mut Vec<Predicate>) {
    for edge in edges {
        predicates.push(edge.condition.into());
        for &(weight, view) in &edge.terms {
            let spared = (surplus / weight).min(bounds.low(view) - bounds.root_low(view));
            surplus -= spared * weight;
            predicates.push(view.at_least(bounds.low(view) - spared).into());
        }
    }
}
