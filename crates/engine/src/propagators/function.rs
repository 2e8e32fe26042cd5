//! What the propagators of the form `target = f(operands)` share.

use std::cmp::Ordering;

use smallvec::SmallVec;

use crate::search::{Bound, Bounds, Candidate, Context, Failure, Integer, Predicate, Watch};

/// Both bounds of a target and of its operands.
pub(super) fn watches(target: Integer, operands: &[Integer]) -> Vec<Watch> {
    [target].iter().chain(operands).flat_map(|integer| integer.views()).map(Watch::Bound).collect()
}

pub(super) fn both_bounds(bounds: &Bounds, integers: &[Integer]) -> SmallVec<[Bound; 8]> {
    integers.iter().flat_map(|integer| integer.views()).map(|view| bounds.current(view)).collect()
}

/// Confines a target to the image of its operands' ranges, because of all their bounds.
pub(super) fn enclose(
    context: &mut Context<'_>,
    target: Integer,
    operands: &[Integer],
    (low, high): (i64, i64),
) -> Result<(), Failure> {
    let causes = both_bounds(context, operands);
    context.conclude(Bound::at_least(target, low), &causes)?;
    context.conclude(Bound::at_most(target, high), &causes)
}

/// Moves a target to the result of the candidate's operands if its bounds allow that, and else asks for a split.
pub(super) fn local_repair(
    candidate: &Candidate<'_>,
    (target, result): (Integer, i64),
    split: impl FnOnce() -> Option<Predicate>,
) -> Option<Predicate> {
    let (least, greatest) = candidate.range(target);
    match result.cmp(&candidate.number(target)) {
        _ if result < least || greatest < result => split(),
        Ordering::Less => Some(Bound::at_most(target, result).into()),
        Ordering::Equal => None,
        Ordering::Greater => Some(Bound::at_least(target, result).into()),
    }
}

/// Halves the widest operand. Unlike trying one value, that lets a conflict rule out many at once.
pub(super) fn split_widest(candidate: &Candidate<'_>, operands: &[Integer]) -> Option<Predicate> {
    let widest = operands.iter().max_by_key(|&&operand| candidate.width(operand))?;
    candidate.split(Watch::Bound(widest.view(true)))
}
