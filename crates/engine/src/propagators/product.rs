//! `target = a * b`

use coomkit_ground::bounds;

use super::function;
use crate::search::{Candidate, Context, Failure, Integer, Predicate, Propagator, Watch};

pub(crate) struct Product {
    pub(crate) target: Integer,
    pub(crate) factors: [Integer; 2],
}

impl Propagator for Product {
    fn watches(&self) -> Vec<Watch> {
        function::watches(self.target, &self.factors)
    }

    fn propagate(&self, context: &mut Context<'_>) -> Result<(), Failure> {
        let sign = |factor: Integer| [true, false].into_iter().find(|&sign| context.low(factor.view(sign)) >= 0);
        let [Some(first), Some(second)] = self.factors.map(sign) else {
            let image = bounds::times(context.range(self.factors[0]), context.range(self.factors[1]));
            return function::enclose(context, self.target, &self.factors, image);
        };
        // These views are not negative, so their product rises with each.
        let (x, y, z) = (self.factors[0].view(first), self.factors[1].view(second), self.target.view(first == second));
        let (lows, highs) = ([x, y].map(|view| context.current(view)), [-x, -y].map(|view| context.current(view)));
        context.conclude(z.at_least(lows[0].value * lows[1].value), &lows)?;
        let causes = [highs[0], highs[1], x.at_least(0), y.at_least(0)];
        context.conclude(z.at_most(highs[0].value * highs[1].value), &causes)?;
        for (x, y) in [(x, y), (y, x)] {
            let (least, greatest) = (context.low(z), context.high(z));
            let (low, high) = (context.low(y), context.high(y));
            if least > 0 && high > 0 {
                let needed = num_integer::Integer::div_ceil(&least, &high);
                let causes = [z.at_least((needed - 1) * high + 1), y.at_most(high), y.at_least(0)];
                context.conclude(x.at_least(needed), &causes)?;
            }
            if low > 0 {
                let allowed = greatest.div_euclid(low);
                context.conclude(x.at_most(allowed), &[z.at_most((allowed + 1) * low - 1), y.at_least(low)])?;
            }
        }
        Ok(())
    }

    fn local_repair(&self, candidate: &Candidate<'_>) -> Option<Predicate> {
        let [a, b] = self.factors.map(|factor| candidate.number(factor));
        function::local_repair(candidate, (self.target, a * b), || function::split_widest(candidate, &self.factors))
    }
}

#[cfg(test)]
mod tests {
    use super::Product;
    use crate::propagators::fixture::Fixture;

    fn product() -> Fixture<3> {
        Fixture::new([(-20, 25), (-4, 5), (-3, 5)], |problem, [target, a, b]| {
            problem.propagator(Product { target, factors: [a, b] });
        })
    }

    #[test]
    fn narrows_factors_of_known_signs() {
        assert_eq!(product().narrowed([(-20, -13), (-4, 0), (0, 5)]), Some([(-20, -13), (-4, -3), (4, 5)]));
    }

    #[test]
    fn agrees_with_its_definition() {
        product().agrees_with(|[target, a, b]| target == a * b);
    }

    #[test]
    fn squares() {
        Fixture::new([(-5, 25), (-4, 5)], |problem, [target, a]| {
            problem.propagator(Product { target, factors: [a, a] })
        })
        .agrees_with(|[target, a]| target == a * a);
    }
}
