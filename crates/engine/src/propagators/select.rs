//! `target = if condition { then } else { otherwise }`

use super::function;
use crate::search::{Candidate, Context, Failure, Integer, Literal, Predicate, Propagator, Watch};

pub(crate) struct Select {
    pub(crate) target: Integer,
    pub(crate) condition: Literal,
    /// Where the condition fails, and where it holds.
    pub(crate) cases: [Integer; 2],
}

impl Select {
    /// Each case, with the literal under which it is taken.
    pub(crate) fn alternatives(&self) -> [(Integer, Literal); 2] {
        [(self.cases[0], !self.condition), (self.cases[1], self.condition)]
    }
}

impl Propagator for Select {
    fn watches(&self) -> Vec<Watch> {
        let mut watches = function::watches(self.target, &self.cases);
        watches.extend([self.condition, !self.condition].map(Watch::Value));
        watches
    }

    fn propagate(&self, context: &mut Context<'_>) -> Result<(), Failure> {
        for sign in [true, false] {
            let (z, [a, b]) = (self.target.view(sign), self.cases.map(|case| case.view(sign)));
            let low = context.low(a).min(context.low(b));
            context.conclude(z.at_least(low), &[a.at_least(low), b.at_least(low)])?;
            for (case, taken) in self.alternatives().map(|(case, taken)| (case.view(sign), taken)) {
                let low = context.low(case);
                if low > context.high(z) {
                    context.conclude(!taken, &[case.at_least(low), z.at_most(low - 1)])?;
                } else if context.value(taken) == Some(true) {
                    context.pass_on(case, z, &[taken.into()])?;
                    context.pass_on(z, case, &[taken.into()])?;
                }
            }
        }
        Ok(())
    }

    /// Once the condition is decided, the target and its case have the same bounds, so nothing else needs a split.
    fn local_repair(&self, candidate: &Candidate<'_>) -> Option<Predicate> {
        let result = candidate.number(self.cases[usize::from(candidate.holds(self.condition))]);
        function::local_repair(candidate, (self.target, result), || candidate.split(Watch::Value(self.condition)))
    }
}

#[cfg(test)]
mod tests {
    use super::Select;
    use crate::propagators::fixture::Fixture;

    /// The second integer is 1 where the condition holds.
    fn select() -> Fixture<4> {
        Fixture::new([(-3, 7), (0, 1), (-3, 3), (1, 7)], |problem, [target, flag, otherwise, then]| {
            let condition = problem.literal(false);
            problem.channel(condition, flag, (0, 1));
            problem.propagator(Select { target, condition, cases: [otherwise, then] });
        })
    }

    #[test]
    fn concludes_the_condition_from_bounds() {
        assert_eq!(select().narrowed([(4, 5), (0, 1), (-3, 3), (1, 7)]), Some([(4, 5), (1, 1), (-3, 3), (4, 5)]));
    }

    #[test]
    fn wakes_when_the_condition_gets_a_value() {
        assert_eq!(select().narrowed([(-3, 7), (0, 0), (-3, 3), (1, 7)]), Some([(-3, 3), (0, 0), (-3, 3), (1, 7)]));
    }

    #[test]
    fn agrees_with_its_definition() {
        select().agrees_with(|[target, flag, otherwise, then]| target == if flag == 1 { then } else { otherwise });
    }
}
