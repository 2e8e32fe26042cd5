//! Every limit on conflicts, for the engine and for the questions that the configurator puts to it.
//!
//! Conflicts measure a search alike on every machine, so an answer that a limit cuts short is cut short everywhere.
//! A search that reaches its limit answers "unknown", never "impossible". Each limit says what happens then.

use std::cell::Cell;

pub use crate::branch::Method;

// Single solutions

/// One search among non-linear formulas, which over wide ranges can be as hard as factoring. The answer is unknown.
pub const FORMULA_SEARCH: u64 = 30_000;

/// One search for a schedule. The answer is unknown.
pub const SCHEDULE_SEARCH: u64 = 50_000;

/// The first attempt on a component that both solvers can solve. Then they take turns.
pub(crate) const LEAD: u64 = 100;

/// One size of the unbounded collections, times the number of the round. A larger size, often far easier, is next.
pub const SIZE: u64 = 1_500;

/// Whether a recursive structure can have a further level. The view does not list that level.
pub const DEEPER_LEVEL: u64 = 100;

/// Whether the last slot of a collection must exist. The valid domains then reveal it, and are worked out again once the
/// collection has grown.
pub const LAST_SLOT: u64 = 1_000;

/// Whether a default can be honoured. The default is left out.
pub const DEFAULT: u64 = 20_000;

/// Looking for the open numbers that a solution needs, or for a plainer solution. The solution at hand stays.
pub const COMPLETION: u64 = 4_000;

// Valid domains

/// One search for a number's bound. The bound is reported as inexact.
pub const DOMAIN_BOUND: u64 = 20_000;

/// One search among non-linear formulas, where each conflict costs far more. The domain is reported as inexact.
pub const DOMAIN_FORMULA: u64 = 1_500;

/// One search in a process, divided by the number of its activities. The domain is reported as inexact.
pub const DOMAIN_SCHEDULE: u64 = 8_000;

/// One search in a model with unbounded collections. The domain is reported as inexact.
pub const DOMAIN_UNBOUNDED: u64 = 3_000;

/// Repairing a witness to give it one more value, in a problem with symmetries. A full search follows.
pub const DOMAIN_NEARBY: u64 = 2;

/// One search on an arithmetic component, plus one conflict for every eight subjects. Branch and bound takes over.
pub(crate) const DOMAIN_TRIAL: u64 = 30;

/// All searches for the domains of a component may together spend so many times the limit of one.
pub const DOMAIN_SEARCHES: u64 = 4;

/// One search after that, so that thousands of hard values do not add up to minutes.
pub const DOMAIN_REMAINDER: u64 = 10;

// Optima

/// Improving an objective by more than one step at once. A single step, which has no limit, is tried next.
pub const OPTIMUM_LEAP: u64 = 1_000;

/// The complete search's turn at improving a schedule. The local search has the next turn.
pub const SCHEDULE_TURN: u64 = 2_000;

/// Following one plan of the local search. The plan is dropped.
pub const SCHEDULE_PLAN: u64 = 3;

/// Looking for values of the open numbers, to show that a view is possible. The view says which fields need an input.
pub const WITNESS: u64 = 500;

/// Whether larger unbounded collections allow a better solution. The optimum is left unproven.
pub const OPTIMUM_GROWTH: u64 = 40_000;

// Explanations and the model check

/// Showing that a decision or a rule is not needed for a conflict. It stays in, so the conflict still is one.
pub const EXPLANATION: u64 = 20_000;

/// The same for the conflict that comes with a refused click.
pub const REFUSAL: u64 = 2_000;

/// The same in a variant of the model, which lacks rules that narrow its numbers and so can be far harder.
pub const EXPLANATION_VARIANT: u64 = 300;

/// One question of the model check. Nothing is reported.
pub const REVIEW: u64 = 5_000;

// Branch and bound, which counts elementary steps of about five nanoseconds

/// The work that counts as one conflict, where the two searches share a limit.
pub(crate) const WORK_PER_CONFLICT: u64 = 5_000;

/// The work that grounding counts for each rule, slot, variable and constraint.
pub const WORK_PER_GROUND_ITEM: u64 = 700;

/// Shortening the rules, the instances or the declarations of a refused click's conflict. The rest of them stay in.
pub const REFUSAL_WORK: u64 = 2_500_000;

/// The first propagation of a circuit, or that of its assumptions. The clause-learning search answers alone.
pub(crate) const PROPAGATION_WORK: u64 = 20_000_000;

/// One integer program. The search branches without its answer.
pub(crate) const RELAXATION_WORK: u64 = 40_000_000;

/// All least values of a view but that of the total. Those that are left are reported as inexact.
pub(crate) const LEAST_WORK: u64 = 6_000_000;

/// All greatest values of a view. Those that are left are reported as inexact.
pub(crate) const GREATEST_WORK: u64 = 1_000_000;

/// When the clause-learning search changes its course. They affect its speed and never its answers, so tests lower
/// them to reach each stage on small problems.
#[derive(Clone, Copy, Debug)]
pub struct Thresholds {
    /// A dive gives way to the search by activity after so many conflicts without getting further.
    pub stall: u64,
    /// Restarts come after the Luby sequence times so many conflicts.
    pub restart_unit: u64,
    /// Half the learned clauses are deleted when there are more than so many, plus a share of the search's conflicts.
    pub most_learned: usize,
    /// A search without a limit, on clauses alone, is handed over to the SAT solver's own search after so many conflicts.
    pub handover: u64,
    /// A search on clauses alone probes every variable after so many conflicts, plus a share of the problem's size.
    pub probing: u64,
    /// The searches for valid domains look for symmetries after so many conflicts, plus a share of the problem's size.
    pub symmetry: u64,
    /// A learned clause with more literals is split in two. It is at least 4, and no more than the default.
    pub longest_learned: usize,
    /// Bounds are suspected of creeping once a propagator has run so many times without a decision. It is at least 4.
    pub creep: u32,
    /// So many literals for bounds may outlast a click, besides a share of the problem's size.
    pub idle_literals: usize,
    /// So many may outlast a search.
    pub busy_literals: usize,
    /// Whether branch and bound leads on every arithmetic component, or is never used. Without it, the component decides.
    pub branching: Option<bool>,
    /// The one method that answers all questions on such a component. Without it, the methods take turns.
    pub method: Option<Method>,
    /// A choice with more values is a catalogue, whose dominated values are dropped before a search starts.
    pub catalogue: usize,
}

thread_local! {
    static CURRENT: Cell<Thresholds> = Cell::default();
}

impl Thresholds {
    /// Those of the engines that this thread builds.
    pub(crate) fn current() -> Self {
        CURRENT.get()
    }

    /// Makes them those of the engines that this thread builds from now on. It is meant for tests.
    pub fn install(self) {
        CURRENT.set(self);
    }
}

impl Default for Thresholds {
    fn default() -> Self {
        Self {
            stall: 60,
            restart_unit: 64,
            most_learned: 6_000,
            handover: 10_000,
            longest_learned: crate::search::LONGEST_CLAUSE,
            probing: 200,
            symmetry: 500,
            creep: 16,
            idle_literals: 100,
            busy_literals: 20_000,
            branching: None,
            method: None,
            catalogue: 32,
        }
    }
}
