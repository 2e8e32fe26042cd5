//! Finds one solution. It first *dives*: it sets the preferred phases and repairs the hint, going back one level on a conflict.
//! When that stalls, it searches by activity, with restarts.

use coomkit_ground::Clock;

use super::activity::Phases;
use super::trail::Stop;
use super::{Predicate, Solver, View, Witness};

#[derive(Clone, Copy)]
pub(crate) struct Query<'q> {
    pub(crate) assumptions: &'q [Predicate],
    /// The preferred phases: predicates to make true where that is easy, the earlier ones first.
    pub(crate) preferred: &'q [Predicate],
    /// Any solution of the problem. Without one, variables take their preferred phases, in order.
    pub(crate) hint: Option<&'q Witness>,
    /// For each integer, the value that the brancher is to aim at.
    pub(crate) plan: Option<&'q [i64]>,
    pub(crate) most_conflicts: u64,
    pub(crate) clock: &'q Clock,
}

pub(crate) enum Verdict {
    Solved(Witness),
    Refuted,
    Unknown,
}

#[derive(Default)]
struct Progress {
    conflicts: u64,
    /// While diving: the most preferences and levels reached, and the conflicts before that.
    furthest: (u32, u32),
    advanced_at: u64,
    /// Once searching: the restarts so far, and the conflict of the next.
    restarts: u64,
    restart_at: u64,
    phases: Phases,
}

impl Solver {
    pub(crate) fn solve(&mut self, query: Query<'_>) -> Verdict {
        self.meter.record(|counts| counts.searches += 1);
        self.search(query, false)
    }

    /// Only propagates the assumptions, for [`Self::truth`] and [`Self::upper_bound`] to be asked. False if they are refuted.
    pub(crate) fn settle(&mut self, assumptions: &[Predicate], clock: &Clock) -> bool {
        let query = Query { assumptions, preferred: &[], hint: None, plan: None, most_conflicts: u64::MAX, clock };
        !matches!(self.search(query, true), Verdict::Refuted)
    }

    /// The greatest value that propagation leaves a view.
    pub(crate) fn upper_bound(&self, view: View) -> i64 {
        self.bounds.high(view)
    }

    /// Right after assumptions were refuted: some of them that suffice for it.
    pub(crate) fn core(&mut self, assumptions: &[Predicate]) -> Vec<Predicate> {
        match assumptions.get(self.assumed.len()) {
            _ if self.is_unsatisfiable => Vec::new(),
            Some(&failed) if self.truth(failed) == Some(false) => self.blame(failed),
            _ => assumptions.to_vec(),
        }
    }

    /// The level up to which all decisions are assumptions.
    fn assumed_level(&self) -> u32 {
        self.assumed.last().map_or(0, |&(_, level)| level)
    }

    fn search(&mut self, query: Query<'_>, only_assume: bool) -> Verdict {
        self.compact_if_overgrown();
        let kept = self.assumed.iter().zip(query.assumptions).take_while(|((ours, _), theirs)| ours == *theirs).count();
        self.assumed.truncate(kept);
        self.backtrack(self.assumed_level());
        self.forget_if_full(0);
        self.rewind();
        let mut progress = Progress::default();
        while !self.is_unsatisfiable {
            match self.propagate(query.clock) {
                Err(Stop::Exhausted) => return Verdict::Unknown,
                Err(Stop::Nogood(conflict)) => {
                    if progress.restarts > 0 {
                        self.note_conflict(&mut progress.phases, progress.conflicts);
                    }
                    let floor = (progress.restarts > 0).then(|| self.assumed_level());
                    if self.learn(conflict, floor)
                        && let Some(verdict) = self.count_conflict(&mut progress, query)
                    {
                        return verdict;
                    }
                }
                Ok(()) => {
                    if let Some(&assumption) = query.assumptions.get(self.assumed.len()) {
                        match self.truth(assumption) {
                            Some(false) => return Verdict::Refuted,
                            Some(true) => {}
                            None => self.decide(assumption),
                        }
                        self.assumed.push((assumption, self.level()));
                        continue;
                    }
                    if only_assume || query.clock.step() {
                        return Verdict::Unknown;
                    }
                    if progress.phases.is_probing() && self.level() > self.assumed_level() {
                        self.backtrack(self.assumed_level());
                        continue;
                    }
                    let literal = if progress.restarts > 0 {
                        self.next_probe(&mut progress.phases)
                            .or_else(|| self.most_active(&progress.phases))
                            .or_else(|| self.branch(query))
                    } else {
                        self.dive(query)
                    };
                    match literal.or_else(|| self.local_repair_propagator(query.hint)) {
                        Some(predicate) => self.decide(predicate),
                        None => {
                            let witness = self.witness(query.hint);
                            if progress.restarts > 0 && query.hint.is_none() && self.is_clausal() {
                                self.hard_won = Some(witness.literals.clone());
                            }
                            return Verdict::Solved(witness);
                        }
                    }
                }
            }
        }
        Verdict::Refuted
    }

    fn dive(&mut self, query: Query<'_>) -> Option<Predicate> {
        if let Some(repair) = query.hint.and_then(|hint| self.local_repair_clause(hint)) {
            return Some(repair);
        }
        while let Some(&preference) = query.preferred.get(self.cursor.preference as usize) {
            self.cursor.preference += 1;
            if self.truth(preference).is_none() {
                return Some(preference);
            }
        }
        // The brancher settles the literals on its integers, which deciding by their phases would do blindly.
        self.branch(query).or_else(|| query.hint.is_none().then(|| self.next_variable())?)
    }

    fn branch(&mut self, query: Query<'_>) -> Option<Predicate> {
        let mut progress = self.cursor.brancher;
        let predicate = self.brancher()?.branch(&self.candidate(query.hint), query.plan, &mut progress);
        self.cursor.brancher = progress;
        predicate
    }

    /// Restarts when it is time. Gives a verdict if the search ends here.
    fn count_conflict(&mut self, progress: &mut Progress, query: Query<'_>) -> Option<Verdict> {
        progress.conflicts += 1;
        self.conflicts += 1;
        self.meter.record(|counts| counts.conflicts += 1);
        if progress.conflicts > query.most_conflicts || query.clock.step() {
            return Some(Verdict::Unknown);
        }
        if cfg!(feature = "handover")
            && progress.conflicts == self.thresholds.handover
            && self.is_clausal()
            && query.most_conflicts == u64::MAX
        {
            self.backtrack(0);
            self.meter.record(|counts| counts.handovers += 1);
            let assumptions: Vec<_> = query.assumptions.iter().filter_map(Predicate::literal).collect();
            if let Some(verdict) = self.sat.hand_over(&assumptions, query.clock.remaining()) {
                return Some(verdict);
            }
        }
        let reached = (self.cursor.preference, self.level());
        if reached.0 > progress.furthest.0 || reached.1 > progress.furthest.1 {
            progress.furthest = (reached.0.max(progress.furthest.0), reached.1.max(progress.furthest.1));
            progress.advanced_at = progress.conflicts;
        }
        let due =
            if progress.restarts == 0 { progress.advanced_at + self.thresholds.stall } else { progress.restart_at };
        if progress.conflicts >= due {
            progress.restarts += 1;
            progress.phases.restart();
            if progress.restarts == 1 && query.hint.is_none() {
                // The same dive has probably stalled before, and the way out need not be found twice.
                progress.phases.aim_at(self.hard_won.clone());
            }
            self.meter.record(|counts| counts.restarts += 1);
            progress.restart_at = progress.conflicts + self.thresholds.restart_unit * luby(progress.restarts);
            self.backtrack(self.assumed_level());
            self.forget_if_full(progress.conflicts as usize / 20);
        }
        None
    }

    fn forget_if_full(&mut self, allowance: usize) {
        if self.learned > self.thresholds.most_learned + allowance {
            self.backtrack(0);
            self.sat.delete_learned(self.learned / 2);
            self.meter.record(|counts| counts.deleted_clauses += self.learned as u64 / 2);
            self.deleted += self.learned / 2;
            self.learned -= self.learned / 2;
        }
    }
}

/// 1, 1, 2, 1, 1, 2, 4, ... from the index 1.
fn luby(mut index: u64) -> u64 {
    while !(index + 1).is_power_of_two() {
        index -= (1 << index.ilog2()) - 1;
    }
    index.div_ceil(2)
}
