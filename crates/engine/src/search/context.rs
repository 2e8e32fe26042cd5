//! What a propagator sees of the search, and how it draws conclusions.

use super::integer::Reason;
use super::trail::Cause;
use super::{Bound, Bounds, Literal, Nogood, Predicate, Solver, View};

/// One run of one propagator. It reads the bounds through `Deref`.
pub(crate) struct Context<'s> {
    pub(super) solver: &'s mut Solver,
    pub(super) propagator: u32,
}

/// A conflict that a propagator has met. Only its context makes one, so that no explanation escapes the check.
pub(crate) struct Failure(pub(super) Nogood);

impl std::ops::Deref for Context<'_> {
    type Target = Bounds;

    fn deref(&self) -> &Bounds {
        &self.solver.bounds
    }
}

impl Context<'_> {
    /// `None` while the literal is open.
    pub(crate) fn value(&self, literal: Literal) -> Option<bool> {
        self.solver.sat.value(literal)
    }

    /// Makes a literal or a bound hold, because of some predicates that hold.
    pub(crate) fn conclude<C>(&mut self, predicate: impl Into<Predicate>, causes: &[C]) -> Result<(), Failure>
    where
        C: Into<Predicate> + Copy,
    {
        let predicate = predicate.into();
        if self.solver.truth(predicate) == Some(true) {
            return Ok(());
        }
        self.record(predicate, &mut causes.iter().map(|&cause| cause.into()), Reason::Listed)
    }

    /// Passes the lower bound of one view on to another, where `to >= from` holds under some conditions that hold.
    /// Unlike [`Self::conclude`], this tells the search the inequality, by which it can stop bounds from creeping.
    pub(crate) fn pass_on(&mut self, from: View, to: View, conditions: &[Predicate]) -> Result<(), Failure> {
        let low = self.current(from);
        if low.value <= self.low(to) {
            return Ok(());
        }
        let mut causes = [low.into()].into_iter().chain(conditions.iter().copied());
        self.record(to.at_least(low.value).into(), &mut causes, Reason::Ordered)
    }

    /// Makes a bound hold, and leaves the reason to [`Propagator::explain`](super::Propagator::explain).
    pub(crate) fn conclude_lazily(&mut self, bound: Bound) -> Result<(), Failure> {
        let reason = Reason::Lazy(self.propagator);
        if self.solver.checker().is_some() && bound.value > self.low(bound.view) {
            self.solver.explain_bound(bound, reason, usize::MAX, &mut Vec::new());
        }
        self.solver.tighten(bound, reason).map_err(Failure)
    }

    /// Some predicates that hold violate the constraint.
    pub(crate) fn fail(&self, predicates: Vec<Predicate>) -> Failure {
        self.solver.check_explanation(self.propagator, &predicates, None);
        Failure(predicates)
    }

    /// Some predicates that hold violate this constraint and others together, so the check cannot replay the step.
    pub(crate) fn fail_jointly(&self, predicates: Vec<Predicate>) -> Failure {
        self.solver.check_truth(&predicates, usize::MAX);
        Failure(predicates)
    }

    fn record(
        &mut self,
        predicate: Predicate,
        causes: &mut dyn Iterator<Item = Predicate>,
        reason: fn(u32, u32) -> Reason,
    ) -> Result<(), Failure> {
        let solver = &mut *self.solver;
        let (start, end) = solver.bounds.list(causes);
        solver.check_explanation(self.propagator, solver.bounds.listed(start, end), Some(predicate));
        match predicate {
            Predicate::Bound(bound) => solver.tighten(bound, reason(start, end)).map_err(Failure),
            Predicate::Literal(literal) if solver.sat.value(literal).is_none() => {
                solver.assert(literal, Cause::Listed(start, end), solver.level());
                Ok(())
            }
            Predicate::Literal(_) => Err(Failure([solver.bounds.listed(start, end), &[!predicate]].concat())),
        }
    }
}
