//! Restarts, clause deletion, the handover and compaction all run, and change no answer.

use coomkit_engine::limits::Thresholds;
use coomkit_engine::{Answer, Assumption, AssumptionGroup, Budget, Meter, Subject, SubjectId, ValidDomains};
use coomkit_ground::{Atom, Clock, Domain, VariableId};

use crate::draft::{Draft, LOW};

/// Each pigeon sits in a hole of its own.
fn pigeons(count: usize, holes: u32) -> (Draft, Vec<VariableId>) {
    let mut draft = Draft::new();
    let pigeons: Vec<_> = (0..count).map(|_| draft.free(Domain::Listed(holes))).collect();
    for (at, &pigeon) in pigeons.iter().enumerate() {
        for (&other, hole) in pigeons[..at].iter().flat_map(|other| (0..holes.into()).map(move |hole| (other, hole))) {
            let pair = [other, pigeon].map(|one| draft.within(one, hole, hole));
            draft.forbid(&pair);
        }
    }
    (draft, pigeons)
}

/// Six pigeons fit into six holes, but not if the first is closed to all of them.
fn close_a_hole(thresholds: Thresholds) -> Meter {
    let ((draft, pigeons), meter, clock) = (pigeons(6, 6), Meter::default(), Clock::default());
    let mut engine = draft.engine(Vec::new(), thresholds, &meter);
    let assumptions: Vec<_> = pigeons.iter().map(|&pigeon| Assumption::IsNot(pigeon, 0)).collect();
    assert!(matches!(engine.solve(&assumptions, Budget::of(&clock).at_most(1)), Answer::Unknown));
    assert!(matches!(engine.solve(&assumptions, Budget::of(&clock)), Answer::Refuted(core) if core == assumptions));
    let Answer::Solved(solution) = engine.solve(&assumptions[1..], Budget::of(&clock)) else {
        panic!("five can avoid it")
    };
    assert_eq!(draft.verified(&engine, &solution)[pigeons[0].index()], 0);
    meter
}

#[test]
fn restarts_and_deletes_clauses() {
    let counts = close_a_hole(Thresholds { handover: u64::MAX, longest_learned: 8, ..LOW }).read();
    assert!(counts.restarts > 10 && counts.deleted_clauses > 10 && counts.handovers == 0, "{counts:?}");
    assert!(counts.learned_clauses > counts.conflicts, "some clauses are split: {counts:?}");
}

#[test]
fn hands_a_refutation_over() {
    assert_eq!(close_a_hole(Thresholds { handover: 20, ..LOW }).read().handovers, cfg!(feature = "handover").into());
}

#[test]
fn hands_a_solution_over() {
    let ((draft, pigeons), meter, clock) = (pigeons(6, 6), Meter::default(), Clock::default());
    let mut engine = draft.engine(Vec::new(), Thresholds { handover: 3, ..LOW }, &meter);
    // The first pigeon takes the first hole, which is the last that any other can do without.
    let assumptions: Vec<_> = pigeons[1..].iter().map(|&pigeon| Assumption::IsNot(pigeon, 5)).collect();
    let Answer::Solved(solution) = engine.solve(&assumptions, Budget::of(&clock)) else { panic!("the first can move") };
    assert_eq!(draft.verified(&engine, &solution)[pigeons[0].index()], 5);
    assert_eq!(meter.read().handovers, cfg!(feature = "handover").into());
}

/// The greatest worth of a knapsack takes a proof, which makes literals for bounds of its partial sums.
#[test]
fn a_question_costs_no_more_for_those_before_it() {
    let mut draft = Draft::new();
    let taken: Vec<_> = (0..13).map(|_| draft.free(Domain::Listed(2))).collect();
    let [worth, weight] = [37, 53].map(|seed| {
        let part = |(at, &source): (i64, &VariableId)| (1, draft.lookup(source, &[0, 90 + at * seed % 101]));
        let terms: Vec<_> = (1..).zip(&taken).map(part).collect();
        draft.sum(&terms, 1)
    });
    let too_heavy = draft.within(weight, 900, i64::MAX / 2);
    draft.forbid(&[too_heavy]);
    let (solutions, meter, clock) = (draft.solutions(), Meter::default(), Clock::default());
    let thresholds = Thresholds { idle_literals: 0, branching: Some(false), ..Thresholds::default() };
    let (mut engine, mut domains) =
        (draft.engine(vec![Subject::Bounds(worth, Atom::TRUE)], thresholds, &meter), ValidDomains::default());
    let mut costs = Vec::new();
    for item in (0..taken.len()).flat_map(|item| [item, 0]) {
        let (assumption, before) = (Assumption::Is(taken[item], 1), meter.read());
        let Answer::Solved(solution) = engine.solve(&[assumption], Budget::of(&clock)) else { panic!("one item fits") };
        let group = AssumptionGroup { assumptions: [assumption].into_iter().collect(), decides: None };
        domains.update(&mut engine, &[group], &solution, Budget::of(&clock));
        let best =
            solutions.iter().filter(|values| values[taken[item].index()] == 1).map(|values| values[worth.index()]);
        assert_eq!(domains.valid_domain(SubjectId(0)).values.last().copied(), best.max());
        let after = meter.read();
        costs.push((after.propagations - before.propagations) / (after.conflicts - before.conflicts).max(1));
    }
    assert!(meter.read().compactions > 10, "{:?}", meter.read());
    assert!(2 * costs[costs.len() - 1] < 3 * costs[0], "propagations for each conflict: {costs:?}");
}
