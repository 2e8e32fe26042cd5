//! Seeded random networks of every computed relation, with thresholds so low that all of the search runs.

use coomkit_engine::limits::{Method, Thresholds};
use coomkit_engine::{
    Answer, Assumption, AssumptionGroup, Budget, Meter, Random, Statistics, Subject, SubjectId, ValidDomains,
};
use coomkit_ground::{Atom, Clock, Computation, Domain, VariableId};

use crate::draft::{Draft, LOW};

pub(crate) fn between(random: &mut Random, low: i64, high: i64) -> i64 {
    low + (random.draw() % (high - low + 1) as u64) as i64
}

fn pick<T: Copy>(random: &mut Random, list: &[T]) -> T {
    list[between(random, 0, list.len() as i64 - 1) as usize]
}

/// A network, and its ranges.
fn network(random: &mut Random) -> (Draft, Vec<VariableId>) {
    let mut draft = Draft::new();
    let listed = [2, 3].map(|size| draft.free(Domain::Listed(size)));
    let mut ranges: Vec<_> =
        [(-9, 12), (0, 20), (-2, 3)].map(|(low, high)| draft.free(Domain::Range(low, high))).into();
    for _ in 0..9 {
        let (at, source) = (between(random, 1, ranges.len() as i64 - 1) as usize, pick(random, &listed));
        let (a, b) = (pick(random, &ranges[..at]), ranges[at]);
        let size = draft.size(a).max(draft.size(b));
        ranges.push(match between(random, 0, 8) {
            0 if size < 100 => draft.computed(size * size, Computation::Product(a, b)),
            1 => draft.computed(size, Computation::Max(a, b)),
            2 => {
                let condition = draft.within(source, 1, 1);
                draft.computed(size, Computation::Select { condition, then: a, otherwise: b })
            }
            3 => {
                let values: Vec<_> = (0..=draft.size(source)).map(|_| between(random, -9, 9)).collect();
                draft.lookup(source, &values)
            }
            4 | 5 => draft.sum(&[(1, a), (-1, b)], 1),
            _ => draft.sum(&[a, b].map(|at| (pick(random, &[-3, -2, -1, 1, 2, 4]), at)), pick(random, &[1, 1, 3])),
        });
    }
    for _ in 0..between(random, 1, 5) {
        let (range, source, low) = (pick(random, &ranges), pick(random, &listed), between(random, -20, 10));
        let atoms =
            [draft.within(source, 0, between(random, 0, 2)), draft.within(range, low, low + between(random, 0, 20))];
        draft.forbid(&atoms);
    }
    (draft, ranges)
}

fn holds(assumption: Assumption, values: &[i64]) -> bool {
    match assumption {
        Assumption::AtLeast(variable, value) => values[variable.index()] >= value,
        Assumption::AtMost(variable, value) => values[variable.index()] <= value,
        _ => unreachable!("only bounds are assumed"),
    }
}

/// Holds solutions, cores and bounds to brute force, and gives the work that they took.
fn agree_with_brute_force(thresholds: Thresholds) -> Statistics {
    let (meter, clock) = (Meter::default(), Clock::default());
    for seed in 0..60 {
        let random = &mut Random(seed);
        let (draft, ranges) = network(random);
        let subjects = ranges.iter().map(|&range| Subject::Bounds(range, Atom::TRUE)).collect();
        let (solutions, mut engine, mut domains) =
            (draft.solutions(), draft.engine(subjects, thresholds, &meter), ValidDomains::default());
        let within = |assumptions: &[Assumption]| -> Vec<&Vec<i64>> {
            solutions.iter().filter(|values| assumptions.iter().all(|&assumption| holds(assumption, values))).collect()
        };
        for _ in 0..6 {
            let assumption = |_| {
                pick(random, &[Assumption::AtLeast, Assumption::AtMost])(pick(random, &ranges), between(random, -6, 6))
            };
            let assumptions: Vec<_> = (0..3).map(assumption).collect();
            let solution = match engine.solve(&assumptions, Budget::of(&clock)) {
                Answer::Solved(solution) => solution,
                Answer::Refuted(core) => {
                    assert!(within(&core).is_empty(), "seed {seed}: {core:?} is no core");
                    continue;
                }
                Answer::Unknown => panic!("seed {seed}: no answer"),
            };
            let remaining = within(&assumptions);
            assert!(
                remaining.contains(&&draft.verified(&engine, &solution)),
                "seed {seed}: {assumptions:?} are broken"
            );
            let groups: Vec<_> = assumptions
                .iter()
                .map(|&assumption| AssumptionGroup { assumptions: [assumption].into_iter().collect(), decides: None })
                .collect();
            domains.update(&mut engine, &groups, &solution, Budget::of(&clock));
            for (subject, range) in (0..).map(SubjectId).zip(&ranges) {
                let values = || remaining.iter().map(|values| values[range.index()]);
                let valid_domain = domains.valid_domain(subject);
                assert_eq!(valid_domain.is_exact, [true; 2], "seed {seed}: {range:?} under {assumptions:?}");
                assert_eq!(valid_domain.values[..], [values().min().unwrap(), values().max().unwrap()], "seed {seed}");
            }
        }
    }
    meter.read()
}

#[test]
fn branch_and_bound_agrees_with_brute_force_by_each_method() {
    let [plain, relaxed, learning] = [Method::Plain, Method::Relaxed, Method::Learning]
        .map(|method| agree_with_brute_force(Thresholds { branching: Some(true), method: Some(method), ..LOW }));
    assert!(plain.branches >= 20 && plain.pivots < relaxed.pivots && learning.fallbacks >= 20, "{plain:?} {relaxed:?}");
}

#[test]
fn clause_learning_agrees_with_brute_force() {
    let counts = agree_with_brute_force(LOW);
    let stages = [counts.restarts, counts.deleted_clauses, counts.bound_literals, counts.compactions, counts.cuts];
    assert!(stages.iter().all(|&count| count >= 20), "{counts:?}");
}
