//! `target = max(a, b)`

use super::function;
use crate::search::{Candidate, Context, Failure, Integer, Predicate, Propagator, Watch};

pub(crate) struct Maximum {
    pub(crate) target: Integer,
    pub(crate) operands: [Integer; 2],
}

impl Propagator for Maximum {
    fn watches(&self) -> Vec<Watch> {
        function::watches(self.target, &self.operands)
    }

    fn propagate(&self, context: &mut Context<'_>) -> Result<(), Failure> {
        let (z, [a, b]) = (self.target.view(true), self.operands.map(|operand| operand.view(true)));
        let high = context.high(a).max(context.high(b));
        context.conclude(z.at_most(high), &[a.at_most(high), b.at_most(high)])?;
        for (x, y) in [(a, b), (b, a)] {
            context.pass_on(x, z, &[])?;
            context.pass_on(-z, -x, &[])?;
            let least = context.low(z);
            if context.high(y) < least {
                context.pass_on(z, x, &[z.at_least(least).into(), y.at_most(least - 1).into()])?;
            }
        }
        Ok(())
    }

    fn local_repair(&self, candidate: &Candidate<'_>) -> Option<Predicate> {
        let [a, b] = self.operands.map(|operand| candidate.number(operand));
        function::local_repair(candidate, (self.target, a.max(b)), || function::split_widest(candidate, &self.operands))
    }
}

#[cfg(test)]
mod tests {
    use super::Maximum;
    use crate::propagators::fixture::Fixture;

    fn maximum() -> Fixture<3> {
        Fixture::new([(-5, 8), (-5, 4), (-2, 8)], |problem, [target, a, b]| {
            problem.propagator(Maximum { target, operands: [a, b] });
        })
    }

    #[test]
    fn raises_the_only_operand_that_can_reach_the_target() {
        assert_eq!(maximum().narrowed([(5, 7), (-5, 4), (-2, 8)]), Some([(5, 7), (-5, 4), (5, 7)]));
    }

    #[test]
    fn agrees_with_its_definition() {
        maximum().agrees_with(|[target, a, b]| target == a.max(b));
    }
}
