//! A mode for tests, in which each explanation is checked against the propagator that gave it.
//!
//! An explanation that lacks a cause makes the search learn a wrong clause, which rarely shows in the answer. So each
//! step is replayed on a solver without clauses that knows only the causes and the opposite of the conclusion. There the
//! propagator alone, with branching but without learning, must find that nothing is possible.

use std::cell::{Cell, RefCell};

use coomkit_ground::Clock;

use super::{Context, Literal, Predicate, Problem, Propagator, Solver, Watch};
use crate::Meter;

/// A replay that has met no counterexample in so many runs of the propagator is given up.
const MOST_RUNS: usize = 500;

thread_local! {
    static IS_ON: Cell<bool> = const { Cell::new(false) };
}

/// Makes the engines that this thread builds from now on panic at a wrong explanation. It is slow, and meant for tests.
/// Without debug assertions it does nothing.
pub fn check_explanations() {
    IS_ON.set(true);
}

/// The solver on which steps are replayed.
pub(super) type Checker = Box<RefCell<Solver>>;

impl Solver {
    pub(super) fn new_checker(&self) -> Option<Checker> {
        (cfg!(debug_assertions) && !self.propagators.is_empty() && IS_ON.get()).then(|| {
            let mut problem = Problem::new();
            problem.phases.clone_from(&self.phases);
            problem.literal(true);
            (0..self.lattices.len()).for_each(|_| _ = problem.integer((0, 0)));
            Box::new(RefCell::new(Self::new(problem, self.thresholds, Meter::default(), &Clock::default())))
        })
    }

    pub(super) fn checker(&self) -> Option<&Checker> {
        self.checker.as_ref().filter(|_| cfg!(debug_assertions))
    }

    /// Checks that some causes hold, and that their bounds did so before an entry of the trail.
    pub(super) fn check_truth(&self, causes: &[Predicate], before: usize) {
        for &cause in causes.iter().filter(|_| self.checker().is_some()) {
            let is_late = matches!(cause, Predicate::Bound(bound) if self.bounds.entry_of(bound) >= Some(before));
            assert!(self.truth(cause) == Some(true) && !is_late, "the cause {cause:?} did not hold");
        }
    }

    /// Checks that a propagator's conclusion follows from some causes. Without a conclusion, they must violate it.
    #[inline]
    pub(super) fn check_explanation(&self, propagator: u32, causes: &[Predicate], conclusion: Option<Predicate>) {
        let Some(checker) = self.checker() else { return };
        self.check_truth(causes, usize::MAX);
        let (replay, propagator) = (&mut *checker.borrow_mut(), &*self.propagators[propagator as usize]);
        replay.backtrack(0);
        replay.bounds = self.bounds.at_root();
        replay.lattices.clone_from(&self.lattices);
        // A decision on a spare variable keeps the replay off the root, where nothing can be undone.
        replay.decide(Literal::new(self.variables(), true).into());
        let presumptions = propagator.presumptions();
        let rules: Vec<_> = presumptions.iter().map(|rule| &**rule).chain([propagator]).collect();
        let is_wrong = causes
            .iter()
            .copied()
            .chain(conclusion.map(|predicate| !predicate))
            .all(|predicate| replay.suppose(predicate))
            && replay.is_possible(&rules, &mut MOST_RUNS.clone());
        assert!(!is_wrong, "{conclusion:?} does not follow from {causes:?}");
    }

    /// Returns false if the predicate is false already.
    fn suppose(&mut self, predicate: Predicate) -> bool {
        self.truth(predicate).unwrap_or_else(|| {
            self.decide(predicate);
            true
        })
    }

    /// Whether some values that all the rules accept are found with the runs that are left.
    fn is_possible(&mut self, rules: &[&dyn Propagator], runs: &mut usize) -> bool {
        let mut state = None;
        while state.replace(self.trail_length()) != state {
            let mut context = Context { solver: self, propagator: REPLAYED };
            if *runs == 0 || rules.iter().any(|rule| rule.propagate(&mut context).is_err()) {
                return false;
            }
            *runs -= 1;
        }
        let watches: Vec<Watch> = rules.iter().flat_map(|rule| rule.watches()).collect();
        let Some(half) = watches.into_iter().find_map(|watch| self.candidate(None).split(watch)) else { return true };
        let level = self.level();
        [half, !half].into_iter().any(|predicate| {
            self.backtrack(level);
            self.suppose(predicate) && self.is_possible(rules, runs)
        })
    }
}

/// Stands for the propagator in a replay, where nothing is explained.
pub(super) const REPLAYED: u32 = u32::MAX;

#[cfg(test)]
mod tests {
    use crate::propagators::fixture::solver;
    use crate::search::{Bound, Context, Failure, Integer, Problem, Propagator, Watch};

    /// `second >= first`, which concludes rightly and explains as it is told.
    struct Careless([Integer; 2], fn(Bound) -> Vec<Bound>);

    impl Propagator for Careless {
        fn watches(&self) -> Vec<Watch> {
            self.0.map(|integer| Watch::Bound(integer.view(true))).into()
        }

        fn propagate(&self, context: &mut Context<'_>) -> Result<(), Failure> {
            let low = context.current(self.0[0].view(true));
            context.conclude(Bound::at_least(self.0[1], low.value), &self.1(low))
        }
    }

    fn explain_by(causes: fn(Bound) -> Vec<Bound>) {
        let mut problem = Problem::new();
        let integers = [(0, 9), (0, 9)].map(|range| problem.integer(range));
        problem.propagator(Careless(integers, causes));
        let mut solver = solver(problem);
        assert!(solver.settle(&[Bound::at_least(integers[0], 4).into()], &Default::default()));
        assert_eq!(solver.upper_bound(integers[1].view(false)), -4);
    }

    #[test]
    fn accepts_a_right_explanation() {
        explain_by(|low| vec![low]);
    }

    #[test]
    #[cfg_attr(debug_assertions, should_panic = "does not follow")]
    fn rejects_a_cause_that_is_too_weak() {
        explain_by(|low| vec![low.view.at_least(low.value - 1)]);
    }

    #[test]
    #[cfg_attr(debug_assertions, should_panic = "did not hold")]
    fn rejects_a_cause_that_does_not_hold() {
        explain_by(|low| vec![low.view.at_least(low.value + 1)]);
    }
}
