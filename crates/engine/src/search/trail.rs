//! Decides, propagates and backtracks, on both trails at once.
//!
//! A literal may be asserted at a higher level than its reason needs, which spares undoing the decisions in between
//! (Nadel and Ryvchin, "Chronological backtracking"). It is asserted again when that level is undone.

use coomkit_ground::Clock;

use super::integer::{Bound, Reason};
use super::local_repair::Cursor;
use super::sat::{Antecedent, Origin};
use super::{Context, Literal, Nogood, Predicate, Solver};

/// Bounds can creep through non-linear rules, where no cut stops them. Past so many steps, the search gives up.
const MOST_STEPS: usize = 3_000_000;

/// One run of a costly propagator counts as so many steps.
const COSTLY_STEPS: usize = 1_000;

/// Why a literal holds.
#[derive(Clone, Copy, Debug)]
pub(super) enum Cause {
    Decision,
    Clause(Antecedent),
    Bound(Bound),
    /// A propagator has concluded it from a range of [`Bounds::causes`](super::Bounds).
    Listed(u32, u32),
    /// It holds in every solution.
    Given,
}

/// What to restore when a decision is undone.
struct Level {
    entries: usize,
    causes: usize,
    placeholders: usize,
    cursor: Cursor,
}

/// A literal that was asserted at `level`, and follows from `needs` on.
struct Late {
    literal: Literal,
    cause: Cause,
    needs: u32,
    level: u32,
}

pub(super) struct Trail {
    levels: Vec<Level>,
    /// For each variable that was assigned without a clause.
    causes: Vec<Cause>,
    /// By ascending level.
    late: Vec<Late>,
    /// How much of the literal trail has been passed on to the integers.
    channelled: usize,
    /// Variables in no clause, which open a level of the literal trail for a decision on a bound.
    placeholders: Vec<Literal>,
    placeholders_used: usize,
}

impl Trail {
    pub(super) fn new(variables: usize) -> Self {
        let causes = vec![Cause::Given; variables];
        Self {
            levels: Vec::new(),
            causes,
            late: Vec::new(),
            channelled: 0,
            placeholders: Vec::new(),
            placeholders_used: 0,
        }
    }

    /// How many variables learning has added to those of the problem.
    pub(super) fn learned_variables(&self, of_problem: usize) -> usize {
        self.causes.len() - self.placeholders.len() - of_problem
    }
}

/// Why propagation stopped early.
pub(super) enum Stop {
    Nogood(Nogood),
    Exhausted,
}

impl Solver {
    pub(super) fn level(&self) -> u32 {
        self.trail.levels.len() as u32
    }

    /// How many literals and bounds are on the two trails.
    pub(super) fn trail_length(&self) -> usize {
        self.sat.assigned() + self.bounds.entries.len()
    }

    /// Whether a predicate holds by propagation, fails by it, or neither.
    pub(crate) fn truth(&self, predicate: Predicate) -> Option<bool> {
        match predicate {
            Predicate::Literal(literal) => self.sat.value(literal),
            Predicate::Bound(Bound { view, value }) if self.bounds.low(view) >= value => Some(true),
            Predicate::Bound(Bound { view, value }) => (self.bounds.high(view) < value).then_some(false),
        }
    }

    pub(super) fn cause(&self, literal: Literal) -> Cause {
        match self.sat.origin(literal) {
            Origin::Decision => Cause::Decision,
            Origin::Clause(clause) => Cause::Clause(clause),
            Origin::External => self.trail.causes[literal.variable()],
        }
    }

    pub(super) fn new_literal(&mut self) -> Literal {
        self.trail.causes.push(Cause::Given);
        self.sat.add_variable()
    }

    pub(super) fn is_placeholder(&self, literal: Literal) -> bool {
        self.trail.placeholders.binary_search_by_key(&literal.variable(), |placeholder| placeholder.variable()).is_ok()
    }

    pub(super) fn has_open_literals(&self) -> bool {
        self.sat.assigned() + self.trail.placeholders.len() - self.trail.placeholders_used < self.sat.variables()
    }

    /// The predicate is neither true nor false yet.
    pub(super) fn decide(&mut self, predicate: Predicate) {
        self.meter.record(|counts| counts.decisions += 1);
        let (entries, causes) = (self.bounds.entries.len(), self.bounds.causes.len());
        self.trail.levels.push(Level {
            entries,
            causes,
            placeholders: self.trail.placeholders_used,
            cursor: self.cursor,
        });
        let bound = match predicate {
            Predicate::Literal(literal) => return self.sat.decide(literal),
            Predicate::Bound(bound) => bound,
        };
        if self.trail.placeholders_used == self.trail.placeholders.len() {
            let placeholder = self.new_literal();
            self.trail.placeholders.push(placeholder);
        }
        self.sat.decide(self.trail.placeholders[self.trail.placeholders_used]);
        self.trail.placeholders_used += 1;
        let outcome = self.tighten(bound, Reason::Decision(bound.value));
        debug_assert!(outcome.is_ok(), "a literal that excludes the bound has been passed on to the integers");
    }

    /// Assigns a literal whose cause holds from the level `needs` on.
    pub(super) fn assert(&mut self, literal: Literal, cause: Cause, needs: u32) {
        self.trail.causes[literal.variable()] = cause;
        self.sat.imply(literal, if let Cause::Clause(clause) = cause { Some(clause) } else { None });
        if needs < self.level() {
            self.trail.late.push(Late { literal, cause, needs, level: self.level() });
        }
    }

    pub(super) fn backtrack(&mut self, level: u32) {
        let Some(undone) = self.trail.levels.drain((level as usize).min(self.trail.levels.len())..).next() else {
            return;
        };
        self.sat.backtrack(level);
        self.bounds.truncate(undone.entries, undone.causes);
        self.trail.placeholders_used = undone.placeholders;
        self.trail.channelled = self.trail.channelled.min(self.sat.assigned());
        self.cursor = undone.cursor;
        self.assumed.truncate(self.assumed.partition_point(|&(_, from)| from <= level));
        for late in self.trail.late.split_off(self.trail.late.partition_point(|late| late.level <= level)) {
            if late.needs <= level {
                self.assert(late.literal, late.cause, late.needs);
            }
        }
    }

    /// Makes the next repair start afresh, at whichever level it starts.
    pub(super) fn rewind(&mut self) {
        self.cursor = Cursor::default();
        self.trail.levels.iter_mut().for_each(|level| level.cursor = Cursor::default());
    }

    pub(super) fn propagate(&mut self, clock: &Clock) -> Result<(), Stop> {
        let (before, outcome) = (self.trail_length(), self.reach_fixpoint(clock));
        self.meter.record(|counts| counts.propagations += (self.trail_length() - before) as u64);
        if self.level() == 0 {
            // What holds at the root is never explained.
            self.bounds.causes.clear();
        }
        outcome
    }

    /// Clauses come first, then channelling, and one propagator runs only when those have nothing left to do.
    fn reach_fixpoint(&mut self, clock: &Clock) -> Result<(), Stop> {
        if self.is_clausal() {
            return if self.sat.is_propagated() { Ok(()) } else { self.sat.propagate().map_err(Stop::Nogood) };
        }
        let propagators = self.propagators.clone();
        self.queue.start_round();
        self.creep.reset(self.thresholds.creep);
        let mut steps = 0;
        while steps < MOST_STEPS + 16 * (propagators.len() + COSTLY_STEPS * self.costly) {
            steps += 1;
            if !self.sat.is_propagated() {
                self.sat.propagate().map_err(Stop::Nogood)?;
            }
            self.channel().map_err(Stop::Nogood)?;
            if self.sat.is_propagated() {
                let Some((id, runs)) = self.queue.pop() else { return Ok(()) };
                let propagator = &propagators[id as usize];
                let outcome = propagator.propagate(&mut Context { solver: self, propagator: id });
                outcome.map_err(|failure| failure.0).and_then(|()| self.watch_for_creep(runs)).map_err(Stop::Nogood)?;
                if self.costly > 0 && propagator.is_costly() {
                    steps = (steps + COSTLY_STEPS).next_multiple_of(64);
                }
            }
            if steps.is_multiple_of(64) && clock.is_expired() {
                break;
            }
        }
        Err(Stop::Exhausted)
    }

    /// Passes the newly assigned literals on to the bounds that they stand for, and to the propagators that watch them.
    fn channel(&mut self) -> Result<(), Nogood> {
        while self.trail.channelled < self.sat.assigned() {
            let literal = self.sat.assigned_at(self.trail.channelled);
            for at in 0..self.channels.implied(literal).len() {
                self.tighten(self.channels.implied(literal)[at], Reason::Literal(literal))?;
            }
            self.watchers.of_value(literal).iter().for_each(|&propagator| self.queue.push(propagator, 0));
            self.trail.channelled += 1;
        }
        Ok(())
    }

    pub(super) fn tighten(&mut self, bound: Bound, reason: Reason) -> Result<(), Nogood> {
        let (old, high) = (self.bounds.current(bound.view), self.bounds.high(bound.view));
        if bound.value <= old.value {
            return Ok(());
        }
        let bound = self.rounded(bound);
        if bound.value > high {
            let mut conflict = vec![Predicate::Bound(bound.view.at_most(high))];
            self.explain_bound(bound.view.at_least(high + 1), reason, usize::MAX, &mut conflict);
            return Err(conflict);
        }
        self.bounds.raise(bound, reason, self.sat.assigned() as u32, self.level());
        self.creep.record(bound.view, reason);
        self.watchers.of_bound(bound.view).iter().for_each(|&propagator| self.queue.push(propagator, old.value));
        for place in self.channels.first_above(old).. {
            let Some(trigger) = self.channels.trigger(bound.view, place).filter(|at| at.threshold <= bound.value)
            else {
                break;
            };
            let reached = bound.view.at_least(trigger.threshold);
            match self.sat.value(trigger.literal) {
                Some(true) => {}
                Some(false) => return Err(vec![Predicate::Bound(reached), Predicate::Literal(!trigger.literal)]),
                None => self.assert(trigger.literal, Cause::Bound(reached), self.level()),
            }
        }
        Ok(())
    }
}
