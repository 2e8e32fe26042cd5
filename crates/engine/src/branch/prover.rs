//! Answers questions under one list of assumptions, by three methods in turn: the plain search, the search with the
//! relaxation, and clause learning.

use super::circuit::{Node, Test};
use super::portfolio::Method;
use super::propagation::Stop;
use super::search::{Effort, Satisfiability};
use super::{CircuitSolver, Values};
use crate::component::{Assignment, Fallback};
use crate::{Answer, Assumption, Budget, limits};

/// By then the slices have grown past any limit.
const MOST_ATTEMPTS: usize = 100;

/// A point to return to.
#[derive(Clone, Copy)]
pub(super) struct Level {
    trail: usize,
    journal: usize,
    harms: usize,
    required: usize,
}

pub(crate) struct Prover<'p> {
    pub(super) solver: &'p mut CircuitSolver,
    pub(super) fallback: Fallback<'p>,
    pub(super) budget: Budget<'p>,
    /// As in [`Question`](crate::Question).
    pub(crate) insists_on_counts: bool,
    assumptions: Vec<Assumption>,
    /// Why the domains do not reflect the assumptions, if they do not.
    pub(super) stop: Option<Stop>,
    /// After clause learning has refuted a question: the assumptions that it needed.
    core: Option<Vec<Assumption>>,
    /// The work that the solver had done before.
    earlier_work: u64,
}

impl Drop for Prover<'_> {
    fn drop(&mut self) {
        let own = std::mem::take(&mut self.solver.statistics);
        let steps = self.solver.work() - self.earlier_work;
        self.fallback.scope.meter.record(|counts| {
            counts.steps += steps;
            counts.circuits += own.circuits;
            counts.probes += own.probes;
            counts.branches += own.branches;
            counts.dominated += own.dominated;
            counts.relaxations += own.relaxations;
            counts.pivots += own.pivots;
            counts.rotations += own.rotations;
            counts.transfers += own.transfers;
            counts.fallbacks += own.fallbacks;
        });
    }
}

impl<'p> Prover<'p> {
    pub(crate) fn new(solver: &'p mut CircuitSolver, fallback: Fallback<'p>, budget: Budget<'p>) -> Self {
        let (earlier_work, assumptions) = (solver.work(), Vec::new());
        Self { solver, fallback, budget, insists_on_counts: false, assumptions, stop: None, core: None, earlier_work }
    }

    /// Readies it for finding valid domains. That takes many searches, so among non-linear formulas each gets less work.
    pub(crate) fn for_valid_domains(mut self) -> Self {
        self.fallback.compact();
        if self.fallback.has_formulas() {
            self.budget = self.budget.at_most(limits::DOMAIN_FORMULA);
        }
        self
    }

    /// Whether branch and bound has lately answered more of the hard questions than clause learning.
    pub(crate) fn is_branching_ahead(&self) -> bool {
        self.solver.portfolios[0].favours_branching()
    }

    pub(super) fn test(&self, assumption: Assumption) -> Option<Test> {
        self.solver.test(self.fallback.scope, assumption)
    }

    pub(super) fn assume(&mut self, assumptions: &[Assumption]) {
        let tests: Option<Vec<Test>> = assumptions.iter().map(|&assumption| self.test(assumption)).collect();
        self.stop = tests.map_or(Err(Stop::Exhausted), |tests| self.solver.assume(&tests, self.budget.clock)).err();
        self.assumptions = assumptions.to_vec();
    }

    /// Whether a solution of the network satisfies the assumptions.
    pub(super) fn admits(&self, values: &[i64]) -> bool {
        self.assumptions
            .iter()
            .all(|&assumption| self.test(assumption).is_some_and(|test| test.accepts(values[test.node.index()])))
    }

    /// Makes the candidate a solution of the network, as the start of all later questions.
    pub(crate) fn start_from(&mut self, assignment: &Assignment) {
        match assignment {
            Assignment::Nodes(values) => self.solver.load(&|input, _| Some(values[input.index()])),
            Assignment::Literals(witness) => self.solver.load(&|_, variable| self.fallback.value(witness, variable)),
        }
        self.solver.candidate.commit();
        self.solver.synced = self.solver.store.mark();
    }

    /// Makes the candidate leave out what is optional, and take first options and numbers near 0.
    pub(crate) fn start_plainly(&mut self) {
        self.solver.load(&|_, _| Some(0));
        self.solver.candidate.commit();
    }

    /// As [`Self::start_from`], for a solution that may break the assumptions.
    pub(super) fn start_near(&mut self, values: &Values) {
        self.start_from(&Assignment::Nodes(values.clone()));
        if self.stop.is_none() {
            self.solver.synced = 0;
            self.solver.sync();
            self.solver.candidate.commit();
        }
    }

    pub(crate) fn values(&mut self) -> Values {
        self.solver.store.work += self.solver.candidate.values.len() as u64 / 8;
        self.solver.candidate.values[..].into()
    }

    /// The work that the budget allows one question.
    pub(super) fn allowance(&self) -> u64 {
        self.budget.conflicts.min(self.fallback.most_conflicts()).saturating_mul(self.fallback.work_per_conflict())
    }

    /// One solution of some assumptions, near the candidate. The error is never [`Answer::Solved`].
    pub(crate) fn solve(&mut self, assumptions: &[Assumption]) -> Result<Values, Answer> {
        self.assume(assumptions);
        if self.stop.is_none() {
            self.solver.synced = 0;
            self.solver.sync();
        }
        self.solver.candidate.commit();
        match self.decide(&[]) {
            Satisfiability::Solved => Ok(self.values()),
            Satisfiability::Refuted => Err(Answer::Refuted(self.core.take().unwrap_or_else(|| assumptions.to_vec()))),
            Satisfiability::Unknown => Err(Answer::Unknown),
        }
    }

    pub(super) fn level(&self) -> Level {
        let CircuitSolver { store, candidate, monotonicity, required, .. } = &*self.solver;
        Level {
            trail: store.mark(),
            journal: candidate.journal.len(),
            harms: monotonicity.mark(),
            required: required.len(),
        }
    }

    /// Restores all but the candidate.
    fn withdraw(&mut self, level: Level) {
        self.solver.backtrack(level.trail);
        self.solver.monotonicity.retract(level.harms);
        self.solver.required.truncate(level.required);
    }

    pub(super) fn restore(&mut self, level: Level) {
        self.withdraw(level);
        self.solver.candidate.evaluate();
        self.solver.candidate.roll_back(level.journal);
        self.solver.synced = level.trail;
    }

    /// Drops the dominated values of all catalogues but one, for questions that ask at most for these tests and for
    /// values of that one. That is done once for a series of questions, since it reads each catalogue whole.
    pub(super) fn narrow(&mut self, tests: &[Test], except: Option<Node>) {
        if self.stop.is_some() || self.solver.catalogues.iter().all(|&catalogue| Some(catalogue) == except) {
            return;
        }
        let (level, solver) = (self.level(), &mut *self.solver);
        solver.monotonicity.require(&solver.circuit, &solver.store.domains, tests);
        let is_asked = |input: Node| Some(input) == except || tests.iter().any(|test| test.node == input);
        for at in 0..solver.catalogues.len() {
            if !is_asked(solver.catalogues[at]) {
                solver.drop_dominated(solver.catalogues[at]);
            }
        }
        let limit = solver.work() + limits::PROPAGATION_WORK;
        match solver.propagate(Effort { limit, clock: self.budget.clock, is_relaxed: false }) {
            Ok(()) => solver.sync(),
            Err(_) => self.restore(level),
        }
    }

    /// Whether the assumptions and a goal have a solution. If so, the candidate is left at it. `objective` is
    /// the part of the goal that bounds a number which is being optimised.
    pub(super) fn probe(
        &mut self,
        goal: &[Assumption],
        objective: Option<Assumption>,
        allowance: u64,
    ) -> Satisfiability {
        self.solver.statistics.probes += 1;
        self.solver.objective = objective.and_then(|bound| self.test(bound));
        (self.core, self.solver.proven) = (None, None);
        let tests: Option<Vec<Test>> = goal.iter().map(|&assumption| self.test(assumption)).collect();
        let tests = match (&self.stop, tests) {
            (Some(Stop::Wipeout), _) => return Satisfiability::Refuted,
            (None, Some(tests)) => tests,
            _ => return self.learn(goal, allowance),
        };
        let (level, end) = (self.level(), self.solver.work().saturating_add(allowance));
        let (begun, mut plain_slice) = (self.solver.work(), 0);
        for (attempt, (method, slice)) in
            self.solver.portfolio().attempts(self.fallback.scope.thresholds.method).take(MOST_ATTEMPTS).enumerate()
        {
            let start = self.solver.work();
            if start >= end || self.budget.clock.is_expired() {
                break;
            }
            let slice = slice.min(end - start);
            let outcome = match method {
                Method::Plain if slice <= plain_slice => continue,
                Method::Relaxed if slice < self.solver.relaxer.price => continue,
                // Encoding the clauses is worth it once the question has cost as much.
                Method::Learning if (start - begun).saturating_add(slice) < self.fallback.price() => continue,
                Method::Learning => self.learn(goal, slice),
                _ => self.branch(&tests, start + slice, method == Method::Relaxed),
            };
            log::trace!("{method:?} search for {goal:?}: {outcome:?} after {} steps", self.solver.work() - start);
            plain_slice = if method == Method::Plain { slice } else { plain_slice };
            if outcome == Satisfiability::Solved {
                self.withdraw(level)
            } else {
                self.restore(level)
            }
            if outcome != Satisfiability::Unknown {
                // A better solution that comes without a proof says little about which method will end the series.
                let is_final =
                    outcome == Satisfiability::Refuted || objective.is_none() || self.solver.proven.is_some();
                if attempt > 0 && is_final {
                    self.credit(method, start);
                }
                return outcome;
            }
        }
        Satisfiability::Unknown
    }

    /// As [`Self::probe`], with all of the budget. Where that is limited, clause learning has the last word with as much
    /// again, so that whatever it can decide alone is decided.
    pub(super) fn decide(&mut self, goal: &[Assumption]) -> Satisfiability {
        let allowance = self.allowance();
        let outcome = self.probe(goal, None, if allowance == u64::MAX { allowance } else { allowance / 2 });
        if outcome != Satisfiability::Unknown
            || self.budget.clock.is_expired()
            || self.stop.is_some()
            || allowance < self.fallback.price()
        {
            return outcome;
        }
        let start = self.solver.work();
        let outcome = self.learn(goal, allowance);
        if outcome != Satisfiability::Unknown {
            self.credit(Method::Learning, start);
        }
        outcome
    }

    fn credit(&mut self, winner: Method, start: u64) {
        let work = self.solver.work() - start;
        self.solver.portfolio().credit(winner, work);
    }

    fn branch(&mut self, goal: &[Test], limit: u64, is_relaxed: bool) -> Satisfiability {
        let solver = &mut *self.solver;
        solver.monotonicity.require(&solver.circuit, &solver.store.domains, goal);
        solver.required.extend(goal);
        if goal.iter().any(|&test| solver.store.domains.assume(test).is_err()) {
            return Satisfiability::Refuted;
        }
        (0..solver.catalogues.len()).for_each(|at| _ = solver.drop_dominated(solver.catalogues[at]));
        solver.search(Effort { limit, clock: self.budget.clock, is_relaxed })
    }

    fn learn(&mut self, goal: &[Assumption], work: u64) -> Satisfiability {
        self.solver.statistics.fallbacks += 1;
        let assumptions = [&self.assumptions, goal].concat();
        let budget =
            self.budget.at_most(if work == u64::MAX { work } else { work / self.fallback.work_per_conflict() + 1 });
        let (price, before) = (self.fallback.price(), self.fallback.conflicts());
        let answer = self.fallback.solve(&assumptions, &[], Some(&Assignment::Nodes(Values::default())), budget);
        self.solver.store.work +=
            price + self.fallback.conflicts().saturating_sub(before) * self.fallback.work_per_conflict();
        match answer {
            Ok(witness) => {
                self.solver.load(&|_, variable| self.fallback.value(&witness, variable));
                Satisfiability::Solved
            }
            Err(Answer::Refuted(core)) => {
                self.core = Some(core);
                Satisfiability::Refuted
            }
            Err(_) => Satisfiability::Unknown,
        }
    }
}
