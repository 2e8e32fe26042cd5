//! A linear inequality. Its conclusions are many and few are needed, so it explains them only when asked.

use crate::search::{Bound, Bounds, Candidate, Context, Failure, Inequality, Integer, Predicate, Propagator, Watch};

/// The first term is the one that the others define.
pub(crate) struct Linear(Inequality);

impl Linear {
    /// The two inequalities of `divisor * target <= terms + constant < divisor * (target + 1)`.
    pub(crate) fn defining(target: Integer, terms: &[(i64, Integer)], constant: i64, divisor: i64) -> [Self; 2] {
        [(1, divisor - 1 - constant), (-1, constant)].map(|(sign, limit)| {
            let terms = [(-divisor, target)].into_iter().chain(terms.iter().copied());
            let terms = terms.map(|(weight, integer)| (weight.abs(), integer.view(weight * sign > 0))).collect();
            Self(Inequality { terms, limit, is_equation: divisor == 1 && sign == 1 })
        })
    }
}

impl Propagator for Linear {
    fn watches(&self) -> Vec<Watch> {
        self.0.terms.iter().map(|&(_, view)| Watch::Bound(view)).collect()
    }

    fn propagate(&self, context: &mut Context<'_>) -> Result<(), Failure> {
        let slack = self.0.terms.iter().fold(self.0.limit, |slack, &(weight, view)| slack - weight * context.low(view));
        if slack < 0 {
            let mut predicates = Vec::new();
            self.0.explain_excess((None, self.0.limit), context, usize::MAX, &mut predicates);
            return Err(context.fail(predicates));
        }
        for &(weight, view) in &self.0.terms {
            let low = context.low(view);
            if weight * (context.high(view) - low) > slack {
                context.conclude_lazily(view.at_most(low + slack / weight))?;
            }
        }
        Ok(())
    }

    /// Lowers the defined term if it can take the excess, else the term that takes most of it without overshooting.
    fn local_repair(&self, candidate: &Candidate<'_>) -> Option<Predicate> {
        let terms = &self.0.terms;
        let excess = terms.iter().fold(-self.0.limit, |sum, &(weight, view)| sum + weight * candidate.value(view));
        if excess <= 0 {
            return None;
        }
        let moves = terms.iter().enumerate().filter_map(|(at, &(weight, view))| {
            let value = candidate.value(view);
            let wanted = if at == 0 { (excess + weight - 1) / weight } else { excess / weight };
            let steps = wanted.max(1).min(value - candidate.low(view));
            let gain = if wanted == 0 { -weight } else { weight * steps };
            (steps > 0).then(|| ((at == 0, gain, std::cmp::Reverse(at)), view.at_most(value - steps)))
        });
        moves.max_by_key(|&(rank, _)| rank).map(|(_, bound)| bound.into())
    }

    fn explain(&self, bound: Bound, bounds: &Bounds, before: usize, reason: &mut Vec<Predicate>) {
        let excluded = bound.negated();
        let weight = self.0.terms.iter().find(|(_, view)| *view == excluded.view).map_or(0, |(weight, _)| *weight);
        self.0.explain_excess((Some(excluded.view), self.0.limit - weight * excluded.value), bounds, before, reason);
    }

    fn inequality(&self) -> Option<&Inequality> {
        Some(&self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::Linear;
    use crate::propagators::fixture::Fixture;

    fn third_of_a_sum() -> Fixture<3> {
        Fixture::new([(-9, 9), (-4, 5), (0, 6)], |problem, [target, a, b]| {
            Linear::defining(target, &[(2, a), (-5, b)], 7, 3).into_iter().for_each(|half| problem.propagator(half));
        })
    }

    #[test]
    fn narrows_every_term() {
        assert_eq!(third_of_a_sum().narrowed([(4, 9), (-4, 5), (0, 6)]), Some([(4, 5), (3, 5), (0, 1)]));
    }

    #[test]
    fn agrees_with_its_definition() {
        third_of_a_sum().agrees_with(|[target, a, b]| target == (2 * a - 5 * b + 7).div_euclid(3));
    }
}
