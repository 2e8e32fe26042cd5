//! Rules of the form "one of these has that value", for which the encoder adds counters.

use coomkit_engine::{Answer, Assumption, Budget, Meter, Random};
use coomkit_ground::{Atom, Clock, Domain, SetId, ValueSet, VariableId};

use crate::draft::{Draft, LOW};
use crate::random::between;

/// Where some conditions hold, one of the holders has the value.
fn cover(draft: &mut Draft, conditions: &[Atom], holders: &[VariableId], value: i64) {
    draft.0.sets.push(ValueSet::range(value, value).complement((0, draft.size(holders[0]))));
    let values = SetId::new(draft.0.sets.len() - 1);
    let lacks: Vec<_> = holders.iter().map(|&variable| Atom { variable, values }).collect();
    draft.forbid(&[conditions, &lacks].concat());
}

#[test]
fn thirty_values_leave_one_of_thirty_one_holders_spare() {
    let (mut draft, meter, clock) = (Draft::new(), Meter::default(), Clock::default());
    let holders: Vec<_> = (0..31).map(|_| draft.free(Domain::Listed(31))).collect();
    (0..30).for_each(|value| cover(&mut draft, &[], &holders, value));
    let mut engine = draft.engine(Vec::new(), LOW, &meter);
    let spare = [Assumption::Is(holders[3], 30), Assumption::Is(holders[17], 30)];
    assert!(matches!(engine.solve(&spare, Budget::of(&clock).at_most(10)), Answer::Refuted(core) if core.len() == 2));
}

#[test]
fn the_counters_lose_no_solution() {
    let (clock, mut outcomes) = (Clock::default(), [0; 2]);
    for seed in 0..60 {
        let (random, mut draft) = (&mut Random(seed), Draft::new());
        let switch = draft.free(Domain::Listed(2));
        let holders: Vec<_> = (0..between(random, 4, 5)).map(|_| draft.free(Domain::Listed(6))).collect();
        let (is_split, cases) = (seed % 2 == 0, [0, 1].map(|case| draft.within(switch, case, case)));
        for value in 0..between(random, 3, 5) {
            if is_split {
                let (first, second) = holders.split_at(if seed % 4 == 0 { 2 } else { 3 });
                let part = [(&holders[..], first), (first, second)][seed as usize / 4 % 2];
                cover(&mut draft, &cases[..1], part.0, value);
                (0..between(random, 0, 3).min(1)).for_each(|_| cover(&mut draft, &cases[1..], part.1, value));
            } else {
                cover(&mut draft, &[], &holders, value);
            }
        }
        let (solutions, mut engine) = (draft.solutions(), draft.engine(Vec::new(), LOW, &Meter::default()));
        for _ in 0..20 {
            let fixed =
                [(switch, 1), (holders[0], 5), (holders[3], 5)].map(|(at, most)| (at, between(random, 0, most)));
            let is_possible =
                solutions.iter().any(|values| fixed.iter().all(|&(at, value)| values[at.index()] == value));
            match engine.solve(&fixed.map(|(at, value)| Assumption::Is(at, value)), Budget::of(&clock)) {
                Answer::Solved(solution) => drop(draft.verified(&engine, &solution)),
                answer => assert!(matches!(answer, Answer::Refuted(_)) && !is_possible, "seed {seed}: {fixed:?}"),
            }
            outcomes[usize::from(is_possible)] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > 200), "{outcomes:?}");
}
