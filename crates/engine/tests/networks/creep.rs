//! Cycles of linear rules over a billion values are settled in a few hundred steps.

use coomkit_engine::limits::Thresholds;
use coomkit_engine::{Answer, Assumption, Budget, Meter};
use coomkit_ground::{Clock, Computation, Domain, VariableId};

use crate::draft::Draft;

const WIDE: i64 = 1_000_000_000;

fn wide<const N: usize>() -> (Draft, [VariableId; N]) {
    let mut draft = Draft::new();
    let variables = [(); N].map(|()| draft.free(Domain::Range(0, WIDE)));
    (draft, variables)
}

/// The values of a solution, or the core of a refutation.
fn settle(draft: &Draft, assumptions: &[Assumption]) -> Result<Vec<i64>, Vec<Assumption>> {
    let meter = Meter::default();
    let mut engine = draft.engine(Vec::new(), Thresholds { branching: Some(false), ..Thresholds::default() }, &meter);
    let answer = engine.solve(assumptions, Budget::of(&Clock::default()));
    let counts = meter.read();
    assert!(counts.cuts > 0 && counts.propagations < 3_000, "{counts:?}");
    match answer {
        Answer::Solved(solution) => Ok(draft.verified(&engine, &solution)),
        Answer::Refuted(core) => Err(core),
        Answer::Unknown => panic!("no answer"),
    }
}

#[test]
fn each_is_less_than_the_next() {
    let (mut draft, [a, b, c]) = wide();
    let less = [(a, b), (b, c), (c, a)].map(|(x, y)| Assumption::AtLeast(draft.sum(&[(-1, x), (1, y)], 1), 1));
    assert_eq!(settle(&draft, &[&[Assumption::AtLeast(a, 5)], &less[..]].concat()), Err(less.into()));
}

#[test]
fn a_cycle_at_the_root() {
    let (mut draft, [a, b, c]) = wide();
    for (x, y) in [(a, b), (b, c), (c, a)] {
        let difference = draft.sum(&[(-1, x), (1, y)], 1);
        let is_not_less = draft.within(difference, -2 * WIDE, 0);
        draft.forbid(&[is_not_less]);
    }
    assert_eq!(settle(&draft, &[]), Err(Vec::new()));
}

#[test]
fn a_remainder_is_less_than_its_divisor() {
    let (mut draft, [x]) = wide();
    let quotient = draft.sum(&[(1, x)], 12);
    let too_large = Assumption::AtLeast(draft.sum(&[(1, x), (-12, quotient)], 1), 12);
    assert_eq!(settle(&draft, &[too_large]), Err(vec![too_large]));
}

#[test]
fn only_rounding_refutes_an_odd_difference_of_even_numbers() {
    let (mut draft, [a, b, c]) = wide();
    let total = draft.sum(&[(2, a), (-2, b), (1, c)], 1);
    let assumptions = [Assumption::AtMost(c, 0), Assumption::AtLeast(total, 1), Assumption::AtMost(total, 1)];
    assert_eq!(settle(&draft, &assumptions), Err(assumptions.into()));
}

#[test]
fn a_cycle_through_a_maximum_and_a_selection() {
    let (mut draft, [a, b, c]) = wide();
    let switch = draft.free(Domain::Listed(2));
    let (condition, greater) = (draft.within(switch, 1, 1), draft.computed(WIDE, Computation::Max(a, b)));
    let chosen = draft.computed(WIDE, Computation::Select { condition, then: greater, otherwise: c });
    let assumptions = [Assumption::Is(switch, 1), Assumption::AtLeast(draft.sum(&[(1, a), (-1, chosen)], 1), 1)];
    assert_eq!(settle(&draft, &assumptions), Err(assumptions.into()));
    assert_eq!(
        settle(&draft, &[Assumption::AtLeast(a, 1), assumptions[1], assumptions[0]]),
        Err(vec![assumptions[1], assumptions[0]])
    );
}

/// `a >= b + 1000` and `b >= 0.99999 * a` approach their least solution in ever smaller steps.
#[test]
fn a_slow_convergence_is_cut_short() {
    let (mut draft, [a, b]) = wide();
    let sums = [[(1, a), (-1, b)], [(-99_999, a), (100_000, b)]].map(|terms| draft.sum(&terms, 1));
    let values = settle(&draft, &[Assumption::AtLeast(sums[0], 1_000), Assumption::AtLeast(sums[1], 0)]).unwrap();
    assert_eq!([a, b].map(|at| values[at.index()]), [100_000_000, 99_999_000]);
}
