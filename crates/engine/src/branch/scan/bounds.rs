//! Finds the least and the greatest value of each number, as far as they are worth their work.
//!
//! A buyer needs the least total, and it is cheap to prove since most options only add to it. The greatest total under
//! a budget is a subset-sum problem, and tells little. So a view spends little on greatest values.

use coomkit_ground::VariableId;
use coomkit_model::MergeSort;

use super::Scanner;
use super::targets::{Gap, Kind};
use crate::branch::circuit::{Gate, Test, View};
use crate::branch::monotonicity::Harm;
use crate::branch::search::Satisfiability;
use crate::limits::{self, WORK_PER_CONFLICT};
use crate::{Assumption, SubjectId};

/// A step that need not be decided may take so many times the work of reading the circuit.
const GAMBLE: u64 = 20;

/// Greatest values that were too hard before one click mostly are after it too, and get only this part of the work.
const RETRY_SHARE: u64 = 6;

/// A number with a wider range is not taken for a count.
const WIDEST_COUNT: i64 = 100;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Thoroughness {
    /// For all subjects of a view.
    View,
    /// For what a decided subject can be switched to.
    Alternatives,
    /// Both bounds of one subject get the full allowance.
    Field(SubjectId),
}

/// One bound of one target. The side is 0 for the least value and 1 for the greatest.
#[derive(Clone, Copy)]
struct End {
    target: usize,
    side: usize,
}

impl End {
    /// That the number gets as far as an aim, which for the least value is counted downwards.
    fn reaching(self, variable: VariableId, aim: i64) -> Assumption {
        if self.side == 0 { Assumption::AtMost(variable, -aim) } else { Assumption::AtLeast(variable, aim) }
    }
}

impl Scanner<'_, '_> {
    fn gap(&mut self, end: End) -> &mut Gap {
        &mut self.scan.targets.list[end.target].gaps_mut()[end.side]
    }

    /// The variable, the view whose greatest value is sought, and the condition.
    fn number(&self, end: End) -> Option<(VariableId, View, Test)> {
        let Kind::Bounds { variable, view, condition, .. } = self.scan.targets.list[end.target].kind else {
            return None;
        };
        Some((variable, if end.side == 0 { view.negated() } else { view }, condition.1))
    }

    fn full_allowance(&self) -> u64 {
        self.prover.allowance().min(limits::DOMAIN_BOUND * WORK_PER_CONFLICT)
    }

    /// Whether a number is a total or the budget for one: a sum that is sure to exist, or an input that only helps by
    /// rising.
    fn is_total(&self, end: End) -> bool {
        let (solver, Some((_, view, condition))) = (&*self.prover.solver, self.number(end)) else { return false };
        let is_sum = match solver.circuit.gate(view.node) {
            Gate::Number { .. } => self.prover.stop.is_none() && solver.monotonicity.of(view.node) == Harm::FALL,
            Gate::Sum { .. } | Gate::Select { .. } => !self.prover.fallback.has_formulas(),
            _ => false,
        };
        is_sum && condition == Test::TRUE
    }

    fn is_count(&self, end: End) -> bool {
        self.number(end).is_some_and(|(variable, _, condition)| {
            let (low, high) = self.prover.fallback.scope.network.variable(variable).bounds();
            condition == Test::TRUE && high - low <= WIDEST_COUNT
        })
    }

    /// Puts the limits of a number that is sure to exist into the domains.
    pub(super) fn conclude_limits(&mut self, target: usize) {
        for end in [0, 1].map(|side| End { target, side }) {
            if let Some((_, view, _)) = self.number(end).filter(|number| self.prover.is_sure(number.2)) {
                let limit = self.gap(end).limit;
                self.prover.conclude([self.prover.solver.circuit.at_least(view.negated(), -limit)]);
            }
        }
    }

    /// Finds the least total first, and goes on from its solution.
    pub(super) fn minimise_total(&mut self) {
        let total = self.prover.solver.total;
        let is_total = |&target: &usize| {
            self.number(End { target, side: 1 }).is_some_and(|at| at.1 == total && self.prover.is_sure(at.2))
        };
        let Some(target) = (0..self.scan.targets.list.len()).find(is_total) else { return };
        let end = End { target, side: 0 };
        self.close(end, self.full_allowance());
        let cost = |values: &[i64]| total.apply(values[total.node.index()]);
        let candidates = self
            .gap(end)
            .best
            .clone()
            .filter(|best| self.prover.admits(best))
            .into_iter()
            .chain(self.scan.cheapest.take());
        self.scan.cheapest = candidates.min_by_key(|values| cost(values));
        self.start_from_cheapest();
    }

    pub(super) fn settle_bounds(&mut self, thoroughness: Thoroughness) {
        let size = self.prover.solver.circuit.size;
        for (side, work) in [(0, limits::LEAST_WORK), (1, limits::GREATEST_WORK)] {
            let mut ends: Vec<End> = (0..self.scan.targets.list.len()).map(|target| End { target, side }).collect();
            ends.retain(|end| self.scan.targets.list[end.target].gaps().get(side).is_some_and(Gap::is_open));
            if let Thoroughness::Field(subject) = thoroughness {
                ends.retain(|end| self.scan.targets.list[end.target].subject == subject);
                for end in ends {
                    if !std::mem::replace(&mut self.gap(end).is_exhausted, true) {
                        self.close(end, self.full_allowance());
                    }
                }
                continue;
            }
            // Inner numbers come first, since their proven bounds tighten those of the totals above them. Of parts that
            // are interchangeable, the first gives all a limit and the last gives all a witness.
            ends.merge_sort_by_key(|&end| (self.orbits.is_between(end.target), self.number(end).map(|at| at.1.node)));
            for &end in &ends {
                if self.prover.insists_on_counts && self.is_count(end) {
                    self.reach_limit(end);
                }
                if side == 0 && self.is_total(end) {
                    self.close(end, self.full_allowance());
                }
            }
            let work = if thoroughness == Thoroughness::Alternatives { work / 4 } else { work + 20 * size };
            let work = if side == 1 && self.scan.has_hard_greatest { work / RETRY_SHARE } else { work };
            let limit = self.prover.solver.work() + work;
            // The easy ones are settled in a first round, and the hard ones share what is left.
            for round in 0..3 {
                for (at, &end) in ends.iter().enumerate() {
                    let left = limit.saturating_sub(self.prover.solver.work());
                    let share = left / (ends.len() - at) as u64;
                    self.close(end, if round == 0 { share.max(10 * size).min(left) } else { share });
                }
                ends.retain(|&end| self.gap(end).is_open());
                if self.prover.solver.work() + work / 4 > limit {
                    break;
                }
            }
            if side == 1 {
                self.scan.has_hard_greatest = !ends.is_empty();
            }
        }
        self.start_from_cheapest();
    }

    /// Seeks a witness for the limit itself, with the effort that the value of a choice gets.
    fn reach_limit(&mut self, end: End) {
        let Some((variable, view, condition)) = self.number(end) else { return };
        self.limit_by_propagation(end, view, condition, true);
        let Gap { limit, .. } = *self.gap(end);
        if !self.gap(end).is_open() {
            return;
        }
        let level = self.prover.level();
        match self.prover.decide(&[end.reaching(variable, limit)]) {
            Satisfiability::Solved => self.note_best(end),
            Satisfiability::Refuted => self.gap(end).limit = limit - 1,
            Satisfiability::Unknown => {}
        }
        self.prover.restore(level);
    }

    /// Narrows a gap from both sides, until it is closed or some work is spent.
    fn close(&mut self, end: End, work: u64) {
        let Some((variable, view, condition)) = self.number(end).filter(|_| self.gap(end).is_open()) else { return };
        let limit = self.prover.solver.work().saturating_add(work);
        self.limit_by_propagation(end, view, condition, work > 0);
        if self.gap(end).is_open() && work > 0 {
            let start = self.gap(end).best.clone().or(self.scan.cheapest.clone());
            start.iter().for_each(|values| self.prover.start_near(values));
            self.improve(end, (variable, view), limit);
        }
        self.conclude_limits(end.target);
        let (proven, mut heirs) = (self.gap(end).limit, vec![end.target]);
        while let Some(from) = heirs.pop() {
            for heir in self.orbits.heirs(self.prover, from) {
                let gap = self.gap(End { target: heir, ..end });
                if proven < gap.limit {
                    gap.limit = proven;
                    heirs.push(heir);
                    self.prover.solver.statistics.transfers += 1;
                }
            }
        }
    }

    fn limit_by_propagation(&mut self, end: End, view: View, condition: Test, assumes: bool) {
        if self.prover.stop.is_some() {
            return;
        }
        let mark = self.prover.solver.store.mark();
        self.prover.conclude(assumes.then_some(condition));
        let (low, high) = self.prover.solver.store.domains.bounds(view.node);
        self.prover.solver.backtrack(mark);
        let gap = self.gap(end);
        gap.limit = gap.limit.min(view.apply(low).max(view.apply(high)));
    }

    /// Aims at the limit first, since propagation is often tight. Then it takes steps that double while they succeed.
    fn improve(&mut self, end: End, (variable, view): (VariableId, View), work_limit: u64) {
        let reaching = |aim: i64| end.reaching(variable, aim);
        let condition = self.scan.targets.list[end.target].assumption(0);
        let (outer, unit) = (self.prover.level(), view.scale.abs());
        let direction = if view.scale > 0 { Test::at_least(view.node, 0) } else { Test::at_most(view.node, 0) };
        let asked: Vec<Test> = [direction].into_iter().chain(self.prover.test(condition)).collect();
        self.prover.narrow(&asked, None);
        if self.prover.stop.is_none() && self.prover.solver.is_solution() && self.stretch(view) {
            self.note_best(end);
        }
        let (mut step, mut stake) = (None, GAMBLE * self.prover.solver.circuit.size + 2_000);
        while let Gap { reached: Some(reached), limit, .. } = *self.gap(end)
            && reached < limit
            && let Some(left) = work_limit.checked_sub(self.prover.solver.work()).filter(|&left| left > 0)
        {
            let aim = step.map_or(limit, |step: i64| reached + step.min((limit - reached + 1) / 2));
            // Only the smallest step must be decided. A larger one is a gamble.
            let (is_gamble, start) = (aim > reached + unit, self.prover.solver.work());
            let outcome = self.prover.probe(
                &[condition, reaching(aim)],
                Some(reaching(aim)),
                if is_gamble { (left / 2).min(stake) } else { left },
            );
            step = Some(match outcome {
                Satisfiability::Solved => {
                    let is_limit =
                        |bound: &Test| bound.node == view.node && bound.accepts(bound.value - view.scale.signum());
                    if let Some(bound) = self.prover.solver.proven.filter(is_limit) {
                        let gap = self.gap(end);
                        gap.limit = gap.limit.min(view.apply(bound.value));
                    }
                    stake = stake.max((self.prover.solver.work() - start) / 2);
                    self.stretch(view);
                    self.note_best(end);
                    self.gap(end).reached.map_or(unit, |now| (now - reached).saturating_mul(2))
                }
                Satisfiability::Refuted => {
                    self.gap(end).limit = aim - 1;
                    step.map_or(unit, |step| unit.max(step / 4))
                }
                Satisfiability::Unknown if is_gamble => unit,
                Satisfiability::Unknown => break,
            });
        }
        self.prover.restore(outer);
    }

    fn note_best(&mut self, end: End) {
        (0..self.scan.targets.list.len()).for_each(|target| _ = self.note(target, None));
        self.gap(end).best = Some(self.prover.values());
    }

    /// Where the number is an input, moves it as far as the rest of the solution allows. Returns whether it moved.
    fn stretch(&mut self, view: View) -> bool {
        let solver = &mut *self.prover.solver;
        let (Gate::Number { range, .. }, None) = (solver.circuit.gate(view.node), &self.prover.stop) else {
            return false;
        };
        let ((low, high), start) = (solver.store.domains.bounds(view.node), solver.candidate.value(view.node));
        let mut good = start.clamp(range.0, range.1);
        let mut bad = if view.scale > 0 { high.min(range.1) + 1 } else { low.max(range.0) - 1 };
        while (bad - good) * view.scale.signum() > 1 {
            let (middle, since) = (good + (bad - good) / 2, solver.candidate.journal.len());
            solver.candidate.give(view.node, middle);
            solver.candidate.evaluate();
            if solver.is_solution() {
                good = middle;
            } else {
                solver.candidate.roll_back(since);
                bad = middle;
            }
        }
        solver.candidate.value(view.node) != start
    }
}
