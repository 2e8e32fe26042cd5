//! Settles a set of targets under one list of assumptions: each gets a witness or a refutation.
//!
//! One search asks for the first open target and prefers all others, so a witness settles many. Witnesses that
//! satisfy the next assumptions are kept; so are refutations, while assumptions are only added.

mod orbits;

use std::rc::Rc;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::{SubjectId, ValidDomain};
use crate::search::{Integer, Literal, LiteralSet, Predicate, Query, Solver, Verdict, View, Witness};
use crate::{Budget, limits};

/// Each bound of a time is a shortest or a longest schedule. With more activities than this, propagation alone gives it.
const FEW_JOBS: usize = 8;

/// Symmetries are not looked for to spare fewer searches than this.
const LEAST_FOR_ORBITS: usize = 4;

/// A bound to be found: the greatest value of a view, in the solutions in which a literal holds.
struct BoundTarget {
    view: View,
    condition: Literal,
    ceiling: i64,
}

pub(super) struct Targets {
    literals: LiteralSet,
    listed: Vec<(SubjectId, SmallVec<[Literal; 4]>)>,
    /// Each has two of the bounds: the lower one, then the upper.
    ranges: Vec<SubjectId>,
    bounds: Vec<BoundTarget>,
}

impl Targets {
    pub(super) fn new(variables: usize) -> Self {
        Self { literals: LiteralSet::new(variables), listed: Vec::new(), ranges: Vec::new(), bounds: Vec::new() }
    }

    pub(super) fn add_values(&mut self, subject: SubjectId, values: &[Literal]) {
        values.iter().for_each(|&value| self.literals.insert(value));
        self.listed.push((subject, values.into()));
    }

    pub(super) fn add_range(
        &mut self,
        subject: SubjectId,
        integer: Integer,
        (low, high): (i64, i64),
        condition: Literal,
    ) {
        self.literals.insert(condition);
        self.ranges.push(subject);
        self.bounds.extend([(false, -low), (true, high)].map(|(sign, ceiling)| BoundTarget {
            view: integer.view(sign),
            condition,
            ceiling,
        }));
    }
}

/// What is known of a bound. Bound tightening closes the gap from both ends.
#[derive(Clone, Copy)]
struct Gap {
    /// The greatest value in a witness.
    reached: Option<i64>,
    /// No solution has a greater one.
    limit: i64,
}

impl Gap {
    fn is_open(self) -> bool {
        self.reached.is_some_and(|reached| reached < self.limit)
    }
}

#[derive(Default)]
pub(super) struct Scan {
    assumptions: Vec<Predicate>,
    witnesses: Vec<Rc<Witness>>,
    refuted: LiteralSet,
    /// The target literals that have neither a witness nor a refutation.
    open: LiteralSet,
    gaps: Vec<Gap>,
    /// The conflicts of the searches under the present assumptions.
    spent: u64,
}

impl Scan {
    /// A scan for other targets, which starts from this one's evidence.
    pub(super) fn successor(&self) -> Self {
        Self {
            assumptions: self.assumptions.clone(),
            witnesses: self.witnesses.clone(),
            refuted: self.refuted.clone(),
            ..Self::default()
        }
    }

    /// Keeps the evidence that holds under new assumptions, of which `witness` is a solution.
    pub(super) fn review(&mut self, targets: &Targets, assumptions: &[Predicate], witness: &Rc<Witness>) {
        let kept = self.assumptions.iter().zip(assumptions).take_while(|(old, new)| old == new).count();
        let added = &assumptions[kept..];
        let is_stronger = kept == self.assumptions.len() || {
            let added = FxHashSet::from_iter(added);
            self.assumptions[kept..].iter().all(|predicate| added.contains(predicate))
        };
        if !is_stronger || self.witnesses.is_empty() {
            self.refuted = targets.literals.emptied();
        }
        if !is_stronger || self.gaps.is_empty() {
            self.gaps = targets.bounds.iter().map(|bound| Gap { reached: None, limit: bound.ceiling }).collect();
        }
        self.gaps.iter_mut().for_each(|gap| gap.reached = None);
        self.open.clone_from(&targets.literals);
        self.open.remove_all(&self.refuted);
        for old in std::mem::take(&mut self.witnesses).into_iter().chain([witness.clone()]) {
            if added.iter().all(|&predicate| old.satisfies(predicate)) {
                self.record(targets, old);
            }
        }
        self.assumptions.truncate(kept);
        self.assumptions.extend_from_slice(added);
    }

    pub(super) fn is_settled(&self) -> bool {
        self.open.iter().next().is_none() && !self.gaps.iter().any(|gap| gap.is_open())
    }

    /// Keeps a witness if it shows anything new.
    fn record(&mut self, targets: &Targets, witness: Rc<Witness>) {
        let mut is_new = self.open.remove_all(&witness.literals);
        for (gap, bound) in self.gaps.iter_mut().zip(&targets.bounds) {
            let value = Some(witness.value(bound.view));
            if value > gap.reached && witness.literals.contains(bound.condition) {
                (gap.reached, is_new) = (value, true);
            }
        }
        if is_new || self.witnesses.is_empty() {
            self.witnesses.push(witness);
        }
    }

    /// Searches under the reviewed assumptions, which may come in another order.
    pub(super) fn search(
        &mut self,
        targets: &Targets,
        solver: &mut Solver,
        assumptions: &[Predicate],
        budget: Budget<'_>,
    ) {
        if self.is_settled() {
            return;
        }
        let budget = if solver.has_formulas() { budget.at_most(limits::DOMAIN_FORMULA) } else { budget };
        let budget =
            limits::DOMAIN_SCHEDULE.checked_div(solver.jobs() as u64).map_or(budget, |share| budget.at_most(share));
        let mut assumptions = assumptions.to_vec();
        self.spent = 0;
        self.search_literals(targets, solver, &mut assumptions, budget);
        self.spent = 0;
        self.tighten_bounds(targets, solver, &mut assumptions, budget.at_most(limits::DOMAIN_BOUND));
    }

    /// Searches with some more assumptions, and records the witness. Gives whether there is one, if that is known.
    fn probe(
        &mut self,
        (targets, solver): (&Targets, &mut Solver),
        assumptions: &mut Vec<Predicate>,
        (required, preferred): (&[Predicate], &[Predicate]),
        budget: Budget<'_>,
    ) -> Option<bool> {
        let is_spent = self.spent > budget.conflicts.saturating_mul(limits::DOMAIN_SEARCHES);
        if is_spent && solver.jobs() > FEW_JOBS {
            // Even a handful of conflicts would take a whole schedule.
            return None;
        }
        let (budget, before) =
            (if is_spent { budget.at_most(limits::DOMAIN_REMAINDER) } else { budget }, solver.conflicts);
        assumptions.extend_from_slice(required);
        let hint = self.witnesses.last().map(|hint| &**hint);
        let verdict = solver.solve(Query { preferred, ..budget.query(assumptions, hint) });
        assumptions.truncate(assumptions.len() - required.len());
        self.spent += solver.conflicts - before;
        match verdict {
            Verdict::Solved(witness) => {
                self.record(targets, Rc::new(witness));
                Some(true)
            }
            Verdict::Refuted => Some(false),
            Verdict::Unknown => None,
        }
    }

    fn search_literals(
        &mut self,
        targets: &Targets,
        solver: &mut Solver,
        assumptions: &mut Vec<Predicate>,
        budget: Budget<'_>,
    ) {
        solver.settle(assumptions, budget.clock);
        let mut pending = Vec::new();
        for literal in self.open.iter() {
            match solver.truth(Predicate::Literal(literal)) {
                Some(false) => self.refuted.insert(literal),
                _ => pending.push(Predicate::Literal(literal)),
            }
        }
        let (mut next, mut orbits) = (0, None);
        while let Some(&Predicate::Literal(literal)) = pending.get(next).filter(|_| !budget.clock.step()) {
            next += 1;
            let outcome =
                self.probe((targets, solver), assumptions, (&pending[next - 1..next], &pending[next..]), budget);
            let mut has_news = outcome == Some(true);
            if outcome == Some(false) {
                self.refuted.insert(literal);
            }
            if orbits.is_none() && pending.len() - next >= LEAST_FOR_ORBITS && solver.is_worth_orbits(self.spent) {
                (orbits, has_news) = (Some(solver.orbits(assumptions, &targets.literals, budget.clock)), true);
            }
            if let Some(orbits) = orbits.as_ref().filter(|orbits| !orbits.is_empty()) {
                self.transfer(orbits);
                let nearby = if has_news { &pending[next..] } else { &[] };
                self.search_nearby((targets, solver), assumptions, (nearby, orbits), budget);
                has_news = true;
            }
            if has_news {
                pending.drain(..std::mem::take(&mut next));
                pending.retain(|&predicate| self.is_unsettled(predicate));
            }
        }
        self.open.remove_all(&self.refuted);
    }

    fn tighten_bounds(
        &mut self,
        targets: &Targets,
        solver: &mut Solver,
        assumptions: &mut Vec<Predicate>,
        budget: Budget<'_>,
    ) {
        if !self.gaps.iter().any(|gap| gap.is_open()) {
            return;
        }
        solver.settle(assumptions, budget.clock);
        for (gap, bound) in self.gaps.iter_mut().zip(&targets.bounds) {
            gap.limit = gap.limit.min(solver.upper_bound(bound.view));
        }
        // Inner parts come last and are tightened first: their proven bounds then tighten the totals above them.
        // In a large process the conflicts may run out, so there the product comes first.
        for at in 0..targets.bounds.len() {
            let at = if solver.jobs() > FEW_JOBS { at } else { targets.bounds.len() - 1 - at };
            let bound = &targets.bounds[at];
            if solver.jobs() > FEW_JOBS && solver.is_time(bound.view.integer()) {
                continue;
            }
            let mut attempt = 0;
            while let Gap { reached: Some(reached), limit } = self.gaps[at]
                && reached < limit
                && !budget.clock.step()
            {
                assumptions.push(Predicate::Literal(bound.condition));
                solver.settle(assumptions, budget.clock);
                assumptions.pop();
                if solver.upper_bound(bound.view) < limit {
                    self.gaps[at].limit = solver.upper_bound(bound.view);
                    continue;
                }
                // Propagation is often tight, and else the best witness often is.
                let aim = match attempt {
                    0 => limit,
                    1 => reached + 1,
                    _ => reached + (limit - reached + 1) / 2,
                };
                let preferred = if attempt == 0 { self.preferred_bounds(targets, at, solver) } else { Vec::new() };
                let required = [Predicate::Literal(bound.condition), Predicate::Bound(bound.view.at_least(aim))];
                match self.probe((targets, solver), assumptions, (&required, &preferred), budget) {
                    Some(true) => {}
                    Some(false) => self.gaps[at].limit = aim - 1,
                    None => break,
                }
                attempt += 1;
            }
        }
    }

    /// What a search for one bound should reach as well: other open bounds of the same direction, lower or upper, since
    /// one solution often has many of them. Times are left out, as each would take a schedule of its own.
    fn preferred_bounds(&self, targets: &Targets, at: usize, solver: &Solver) -> Vec<Predicate> {
        let others =
            (0..=at).rev().step_by(2).chain((at + 2..self.gaps.len()).step_by(2).filter(|_| solver.jobs() > FEW_JOBS));
        let bounds = others.map(|other| (self.gaps[other], &targets.bounds[other]));
        bounds
            .filter(|(gap, bound)| gap.is_open() && !solver.is_time(bound.view.integer()))
            .flat_map(|(gap, bound)| {
                [Predicate::Literal(bound.condition), Predicate::Bound(bound.view.at_least(gap.limit))]
            })
            .collect()
    }

    pub(super) fn report(&self, targets: &Targets, mut write: impl FnMut(SubjectId, ValidDomain)) {
        for (subject, literals) in &targets.listed {
            let possible = (0..).zip(literals).filter(|(_, literal)| !self.refuted.contains(**literal));
            let is_exact = [!literals.iter().any(|&literal| self.open.contains(literal)); 2];
            write(*subject, ValidDomain { values: possible.map(|(value, _)| value).collect(), is_exact });
        }
        for ((subject, gaps), bounds) in targets.ranges.iter().zip(self.gaps.chunks(2)).zip(targets.bounds.chunks(2)) {
            let valid_domain = if self.refuted.contains(bounds[0].condition) {
                ValidDomain { values: SmallVec::new(), is_exact: [true; 2] }
            } else {
                let is_exact = [0, 1].map(|side| gaps[side].reached == Some(gaps[side].limit));
                ValidDomain { values: [-gaps[0].limit, gaps[1].limit].into(), is_exact }
            };
            write(*subject, valid_domain);
        }
    }
}
