//! What a constraint that is not a set of clauses must offer to take part in the search.
//!
//! The design follows Pumpkin (Flippo et al., "A multi-stage proof logging framework to certify the correctness of CP
//! solvers"): a new constraint is one type with two methods. Propagators keep no state, so nothing has to be undone.

use std::any::Any;

use super::{Bound, Bounds, Candidate, Context, Failure, Inequality, Literal, Predicate, View};

/// An event that wakes a propagator.
#[derive(Clone, Copy)]
pub(crate) enum Watch {
    /// The view's lower bound has risen.
    Bound(View),
    /// The literal has become true.
    Value(Literal),
}

/// A propagator runs only when none of an earlier priority is waiting.
#[derive(Clone, Copy)]
pub(crate) enum Priority {
    /// In the order in which they were woken.
    First,
    /// By the old value of the bound that has moved. Where those values were in a topological order, as the times of a
    /// schedule are, a change passes through each propagator once, and not once for each path.
    ByBound,
    Last,
}

pub(crate) trait Propagator: Any {
    /// All events after which it may conclude more, or be violated.
    fn watches(&self) -> Vec<Watch>;

    /// Concludes what follows from the present values and bounds. Once all that it reads is fixed, it must fail unless
    /// the constraint holds.
    fn propagate(&self, context: &mut Context<'_>) -> Result<(), Failure>;

    /// An open predicate to decide next, or `None` if the candidate satisfies the constraint. By default, all that it watches
    /// is fixed, so that propagation is the judge. A propagator that can evaluate the candidate spares those decisions.
    fn local_repair(&self, candidate: &Candidate<'_>) -> Option<Predicate> {
        self.watches().into_iter().find_map(|watch| candidate.split(watch))
    }

    /// Adds the reason for a bound that it has concluded lazily, or for a weaker one, from the bounds as they were
    /// before the entry `before` of the trail.
    fn explain(&self, _bound: Bound, _bounds: &Bounds, _before: usize, _reason: &mut Vec<Predicate>) {
        unreachable!("only a propagator that concludes lazily is asked");
    }

    /// The linear inequality that all its lazy conclusions follow from. The search adds those up where bounds creep.
    fn inequality(&self) -> Option<&Inequality> {
        None
    }

    /// What its explanations take for granted, since other constraints enforce it.
    fn presumptions(&self) -> Vec<Box<dyn Propagator>> {
        Vec::new()
    }

    /// Whether one run takes as long as a thousand runs of a short sum. Searches then get fewer conflicts.
    fn is_costly(&self) -> bool {
        false
    }
}

/// A strategy for the decisions on some of the variables, which the search asks before it repairs any propagator.
pub(crate) trait Brancher: Any {
    /// An open predicate to decide next. `plan` is the query's. `progress` starts as `None` in each search, and a backtrack
    /// restores it.
    fn branch(&self, candidate: &Candidate<'_>, plan: Option<&[i64]>, progress: &mut Option<u32>) -> Option<Predicate>;
}
