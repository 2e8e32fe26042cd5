//! What the rules say about the distance between two instants, wherever those lie.
//!
//! Bounds alone find a contradiction among distances only by pushing the instants along the whole horizon. Longest
//! paths (Bellman and Ford) find it at once, and give a reason that holds at all times.

use coomkit_model::extension;
use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::integer::{Integer, View};
use super::{Conflict, Fact, Propagator, Solver, Task};

/// `to >= from + gain`, by a propagator and the present bounds of what else it reads.
#[derive(Clone, Copy)]
struct Hop {
    from: View,
    to: View,
    gain: i64,
    propagator: u32,
}

/// For each view that is reached: its least distance from a source, and the last hop of the path that shows it.
type Paths = FxHashMap<View, (i64, Option<Hop>)>;

/// The hops of the path to a view, the last first.
fn path_to(paths: &Paths, view: View) -> impl Iterator<Item = Hop> {
    std::iter::successors(paths[&view].1, |hop| paths[&hop.from].1)
}

impl Solver {
    fn is_instant(&self, view: View) -> bool {
        self.agenda.is_instant.get(view.integer().index()) == Some(&true)
    }

    fn hops(&self, from: View, propagator: u32) -> SmallVec<[Hop; 2]> {
        let mut hops = SmallVec::new();
        let mut level = |pairs: [(View, View); 2]| {
            for (lower, upper) in pairs {
                let to = [(lower, upper), (-upper, -lower)].into_iter().find(|hop| hop.0 == from).map(|hop| hop.1);
                hops.extend(to.map(|to| Hop { from, to, gain: 0, propagator }));
            }
        };
        match &self.propagators[propagator as usize] {
            Propagator::Max { target, operands } => level(operands.map(|at| (at.view(true), target.view(true)))),
            Propagator::Select { target, condition, cases } => {
                if let (case, last) = self.range(*condition)
                    && case == last
                {
                    let (case, target) = (cases[case as usize].view(true), target.view(true));
                    level([(case, target), (target, case)]);
                }
            }
            Propagator::Linear { terms, limit, .. } if terms.contains(&(1, from)) => {
                let mut instants = terms.iter().filter(|term| term.1 != from && self.is_instant(term.1));
                if let (Some(&(1, other)), None) = (instants.next(), instants.next()) {
                    let rest = terms.iter().filter(|term| term.1 != from && term.1 != other);
                    let gain = rest.fold(-limit, |gain, &(weight, view)| gain + weight * self.bounds.low(view));
                    hops.push(Hop { from, to: -other, gain, propagator });
                }
            }
            _ => {}
        }
        hops
    }

    /// Adds the weakest bounds by which some hops gain all but a surplus.
    fn justify(&self, hops: &[Hop], mut surplus: i64, out: &mut Conflict) {
        for hop in hops {
            match &self.propagators[hop.propagator as usize] {
                Propagator::Select { condition, .. } => {
                    out.extend([true, false].map(|sign| Fact::Bound(self.bounds.current(condition.view(sign)))));
                }
                Propagator::Linear { terms, .. } => {
                    for &(weight, view) in terms.iter().filter(|term| term.1 != hop.from && term.1 != -hop.to) {
                        let low = self.bounds.low(view);
                        let spared = (surplus / weight).min(low - self.bounds.low_before(view, 0));
                        surplus -= spared * weight;
                        out.push(Fact::Bound(view.at_least(low - spared)));
                    }
                }
                _ => {}
            }
        }
    }

    /// Each source has a distance to start with. Fails with the reason of a cycle that gains time. Paths that fall
    /// below `-patience` are not followed.
    fn longest_paths(&self, sources: &[(View, i64)], patience: i64) -> Result<Paths, Conflict> {
        extension();
        let mut paths: Paths = sources.iter().map(|&(source, distance)| (source, (distance, None))).collect();
        let mut queue: VecDeque<_> = sources.iter().copied().collect();
        while let Some((from, distance)) = queue.pop_front() {
            let watchers = self.watchers[from.index()].iter().filter(|_| paths[&from].0 == distance);
            for hop in watchers.flat_map(|&propagator| self.hops(from, propagator)).collect::<SmallVec<[Hop; 8]>>() {
                let distance = distance.saturating_add(hop.gain);
                if paths.get(&hop.to).map_or(-patience, |known| known.0 + 1) > distance {
                    continue;
                }
                if let Some(length) =
                    [hop].into_iter().chain(path_to(&paths, from)).position(|earlier| earlier.from == hop.to)
                {
                    let cycle: Vec<_> = [hop].into_iter().chain(path_to(&paths, from)).take(length + 1).collect();
                    let mut conflict = Conflict::new();
                    self.justify(&cycle, cycle.iter().map(|hop| hop.gain).sum::<i64>() - 1, &mut conflict);
                    return Err(conflict);
                }
                paths.insert(hop.to, (distance, Some(hop)));
                queue.push_back((hop.to, distance));
            }
        }
        Ok(paths)
    }

    /// Fails if some instants must each come after the next.
    pub(super) fn refute_cycle(&self) -> Result<(), Conflict> {
        let integers = (0..self.agenda.is_instant.len()).map(Integer::new);
        let views = integers.flat_map(|integer| [integer.view(true), integer.view(false)]);
        // From the bounds, which are longest paths already but for what the cycle adds.
        let sources: Vec<_> =
            views.filter(|&view| self.is_instant(view)).map(|view| (view, self.bounds.low(view))).collect();
        self.longest_paths(&sources, 0).map(drop)
    }

    /// Facts by which each of some tasks ends after each has begun, so that all are under way at one time.
    pub(super) fn prove_overlap(&self, tasks: &[Task]) -> Option<Conflict> {
        let mut facts = Conflict::new();
        let patience = tasks.iter().filter_map(|task| task.length).map(|length| self.bounds.low(length)).max()?;
        for task in tasks {
            let paths = match self.longest_paths(&[(task.from, 0)], patience) {
                Ok(paths) => paths,
                Err(cycle) => return Some(cycle),
            };
            for other in tasks {
                if self.bounds.low_before(other.until, 0) > -self.bounds.low_before(-task.from, 0) {
                    continue;
                }
                let distance = paths.get(&other.until).map(|path| path.0).filter(|&distance| distance > 0)?;
                self.justify(&path_to(&paths, other.until).collect::<Vec<_>>(), distance - 1, &mut facts);
            }
        }
        Some(facts)
    }
}
