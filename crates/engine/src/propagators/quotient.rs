//! `target * b <= a < (target + 1) * b`, for an `a` without negative values and a `b` of positive ones.

use super::function;
use crate::search::{Candidate, Context, Failure, Integer, Predicate, Propagator, Watch};

pub(crate) struct Quotient {
    pub(crate) target: Integer,
    pub(crate) operands: [Integer; 2],
}

impl Propagator for Quotient {
    fn watches(&self) -> Vec<Watch> {
        function::watches(self.target, &self.operands)
    }

    fn propagate(&self, context: &mut Context<'_>) -> Result<(), Failure> {
        let (q, [a, b]) = (self.target.view(true), self.operands.map(|operand| operand.view(true)));
        let [(a_low, a_high), (b_low, b_high)] = self.operands.map(|operand| context.range(operand));
        let (least, most) = (a_low / b_high, a_high / b_low);
        context.conclude(q.at_least(least), &[a.at_least(least * b_high), b.at_most(b_high)])?;
        context.conclude(q.at_most(most), &[a.at_most((most + 1) * b_low - 1), b.at_least(b_low)])?;
        let (q_low, q_high) = context.range(self.target);
        context.conclude(a.at_least(q_low * b_low), &[q.at_least(q_low), b.at_least(b_low)])?;
        context.conclude(a.at_most((q_high + 1) * b_high - 1), &[q.at_most(q_high), b.at_most(b_high)])?;
        context.conclude(b.at_least(a_low / (q_high + 1) + 1), &[a.at_least(a_low), q.at_most(q_high)])?;
        if q_low > 0 {
            context.conclude(b.at_most(a_high / q_low), &[a.at_most(a_high), q.at_least(q_low)])?;
        }
        Ok(())
    }

    fn local_repair(&self, candidate: &Candidate<'_>) -> Option<Predicate> {
        let [a, b] = self.operands.map(|operand| candidate.number(operand));
        function::local_repair(candidate, (self.target, a / b), || function::split_widest(candidate, &self.operands))
    }
}

#[cfg(test)]
mod tests {
    use super::Quotient;
    use crate::propagators::fixture::Fixture;

    fn quotient() -> Fixture<3> {
        Fixture::new([(0, 20), (0, 20), (1, 6)], |problem, [target, a, b]| {
            problem.propagator(Quotient { target, operands: [a, b] });
        })
    }

    #[test]
    fn narrows_the_operands() {
        assert_eq!(quotient().narrowed([(6, 7), (0, 20), (2, 6)]), Some([(6, 7), (12, 20), (2, 3)]));
    }

    #[test]
    fn agrees_with_its_definition() {
        quotient().agrees_with(|[target, a, b]| target == a / b);
    }
}
