//! Valid domains stay right where what is known of one value is passed on to others.

use coomkit_engine::{Answer, Assumption, AssumptionGroup, Budget, Meter, Random, Subject, SubjectId, ValidDomains};
use coomkit_ground::{Clock, Computation, Domain, VariableId};

use crate::draft::{Draft, LOW};
use crate::random::between;

/// The colourings of a random graph, in which a few colours are barred from a few nodes. The other colours are
/// interchangeable, and so may some nodes be.
fn colouring(random: &mut Random, (count, colours): (usize, i64)) -> (Draft, Vec<VariableId>) {
    let mut draft = Draft::new();
    let nodes: Vec<_> = (0..count).map(|_| draft.free(Domain::Listed(colours as u32))).collect();
    for (at, &node) in nodes.iter().enumerate() {
        for &other in nodes[..at].iter().filter(|_| between(random, 0, 9) < 8) {
            for colour in 0..colours {
                let clash = [other, node].map(|end| draft.within(end, colour, colour));
                draft.forbid(&clash);
            }
        }
        if between(random, 0, 1) == 0 {
            let barred = draft.within(node, 0, between(random, 0, colours - 3));
            draft.forbid(&[barred]);
        }
    }
    (draft, nodes)
}

#[test]
fn domains_agree_with_brute_force() {
    let (meter, clock) = (Meter::default(), Clock::default());
    for seed in 0..120 {
        let random = &mut Random(seed);
        let (count, colours) = if seed % 4 == 0 { (5, 7) } else { (6, 4) };
        let (mut draft, mut fields) = colouring(random, (count, colours));
        // A definition that no rule reads is left out of the search for symmetries, though it has none of them.
        let both = [fields[0], fields[1]].map(|node| draft.within(node, 1, 2));
        fields.push(draft.variable(Domain::Listed(2), Some(Computation::All(both.into()))));
        let subjects = fields.iter().map(|&field| Subject::Values(field)).collect();
        let (solutions, mut engine, mut domains) =
            (draft.solutions(), draft.engine(subjects, LOW, &meter), ValidDomains::default());
        for decided in [None, Some((fields[2], between(random, 0, colours - 1))), Some((fields[count], 1))] {
            let assumptions = Vec::from_iter(decided.map(|(field, value)| Assumption::Is(field, value)));
            let Answer::Solved(solution) = engine.solve(&assumptions, Budget::of(&clock)) else { continue };
            domains.update(
                &mut engine,
                &[AssumptionGroup { assumptions: assumptions.into(), decides: None }],
                &solution,
                Budget::of(&clock),
            );
            let remaining =
                solutions.iter().filter(|values| decided.is_none_or(|(field, value)| values[field.index()] == value));
            for (subject, field) in (0..).map(SubjectId).zip(&fields) {
                let possible =
                    (0..colours).filter(|&value| remaining.clone().any(|values| values[field.index()] == value));
                assert_eq!(
                    domains.valid_domain(subject).values[..],
                    Vec::from_iter(possible),
                    "seed {seed}: {decided:?}"
                );
            }
        }
    }
    assert!(meter.read().symmetries >= 30, "{:?}", meter.read());
}
