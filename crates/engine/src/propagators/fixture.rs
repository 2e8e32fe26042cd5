//! Tests a propagator on a few integers, with its explanations checked.

use coomkit_ground::Clock;

use crate::limits::Thresholds;
use crate::search::{Bound, Integer, Predicate, Problem, Solver, Verdict, Witness};
use crate::{Budget, Meter, Random, check_explanations};

type Ranges<const N: usize> = [(i64, i64); N];

pub(crate) struct Fixture<const N: usize> {
    solver: Solver,
    integers: [Integer; N],
    ranges: Ranges<N>,
}

pub(crate) fn solver(problem: Problem) -> Solver {
    check_explanations();
    Solver::new(problem, Thresholds::default(), Meter::default(), &Clock::default())
}

impl<const N: usize> Fixture<N> {
    pub(crate) fn new(ranges: Ranges<N>, post: impl FnOnce(&mut Problem, [Integer; N])) -> Self {
        let mut problem = Problem::new();
        let integers = ranges.map(|range| problem.integer(range));
        post(&mut problem, integers);
        Self { solver: solver(problem), integers, ranges }
    }

    fn predicates(&self, ranges: Ranges<N>) -> Vec<Predicate> {
        let ends = |(&at, (low, high))| [Bound::at_least(at, low), Bound::at_most(at, high)];
        self.integers.iter().zip(ranges).flat_map(ends).map(Predicate::from).collect()
    }

    /// What propagation alone leaves of some ranges.
    pub(crate) fn narrowed(mut self, ranges: Ranges<N>) -> Option<Ranges<N>> {
        let is_possible = self.solver.settle(&self.predicates(ranges), &Clock::default());
        is_possible.then(|| self.integers.map(|integer| self.solver.bounds().range(integer)))
    }

    /// Searches within many random ranges, with and without a hint, and compares with trying all values.
    pub(crate) fn agrees_with(mut self, definition: impl Fn([i64; N]) -> bool) {
        let (mut random, clock, mut hint) = (Random(1), Clock::default(), None::<Witness>);
        let mut outcomes = [0; 2];
        for round in 0..400 {
            let ranges = self.ranges.map(|(low, high)| {
                let [a, b] = [(); 2].map(|()| low + random.index((high - low + 1) as usize) as i64);
                if random.index(3) == 0 { (low, high) } else { (a.min(b), a.max(b)) }
            });
            let predicates = self.predicates(ranges);
            match self.solver.solve(Budget::of(&clock).query(&predicates, hint.as_ref().filter(|_| round % 3 != 0))) {
                Verdict::Solved(witness) => {
                    let values = self.integers.map(|integer| witness.value(integer.view(true)));
                    assert!(definition(values), "{values:?} is no solution");
                    assert!(
                        predicates.iter().all(|&predicate| witness.satisfies(predicate)),
                        "{values:?} is not in {ranges:?}"
                    );
                    (hint, outcomes[0]) = (Some(witness), outcomes[0] + 1);
                }
                Verdict::Refuted => {
                    assert_eq!(points(ranges).find(|&point| definition(point)), None, "in {ranges:?}");
                    outcomes[1] += 1;
                }
                Verdict::Unknown => panic!("no answer for {ranges:?}"),
            }
        }
        assert!(outcomes.iter().all(|&count| count >= 10), "too few are solved, or refuted: {outcomes:?}");
    }
}

fn points<const N: usize>(ranges: Ranges<N>) -> impl Iterator<Item = [i64; N]> {
    (0..ranges.iter().map(|(low, high)| high - low + 1).product()).map(move |mut rest: i64| {
        ranges.map(|(low, high)| {
            let value = low + rest % (high - low + 1);
            rest /= high - low + 1;
            value
        })
    })
}
