//! A linear inequality over views.

use smallvec::SmallVec;

use super::{Bounds, Predicate, View};

/// `sum(weight * view) <= limit`, with positive weights and no integer twice.
pub(crate) struct Inequality {
    pub(crate) terms: Box<[(i64, View)]>,
    pub(crate) limit: i64,
    /// Whether another one makes the sum at least `limit`. Of such a pair, only one says so.
    pub(crate) is_equation: bool,
}

impl Inequality {
    /// Adds the earliest bounds, as of before an entry of the trail, by which all terms but one exceed a limit.
    pub(crate) fn explain_excess(
        &self,
        (except, limit): (Option<View>, i64),
        bounds: &Bounds,
        before: usize,
        reason: &mut Vec<Predicate>,
    ) {
        let others = self.terms.iter().filter(|&&(_, view)| Some(view) != except);
        let lows: SmallVec<[_; 10]> =
            others.map(|&(weight, view)| (weight, view, bounds.low_before(view, before))).collect();
        let mut excess = lows.iter().map(|&(weight, _, low)| weight * low).sum::<i64>() - limit - 1;
        for (weight, view, mut low) in lows {
            for (_, entry) in bounds.history(view).skip_while(|&(at, _)| at >= before) {
                let cost = weight * (low - entry.old_value);
                if cost > excess {
                    break;
                }
                (excess, low) = (excess - cost, entry.old_value);
            }
            reason.push(view.at_least(low).into());
        }
    }
}
