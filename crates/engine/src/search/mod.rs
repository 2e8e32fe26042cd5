//! Search under assumptions, by conflict-driven clause learning.
//!
//! This module makes the decisions and explains the conflicts, and [`sat`] stores and propagates the clauses.
//! Integers take part by lazy clause generation (Ohrimenko, Stuckey and
//! Codish): a bound gets a literal when a learned clause first needs one. Everything learned follows from the
//! problem alone, and so serves all later calls.

mod activity;
mod analysis;
mod candidate;
mod check;
mod compaction;
mod context;
mod creep;
mod cut;
mod dive;
mod inequality;
mod integer;
mod lattice;
mod local_repair;
mod problem;
mod propagator;
mod queue;
mod sat;
mod skeleton;
mod symmetry;
mod trail;
mod watchers;
mod witness;

use std::rc::Rc;

pub(crate) use candidate::Candidate;
pub use check::check_explanations;
pub(crate) use context::{Context, Failure};
use coomkit_ground::Clock;
pub(crate) use dive::{Query, Verdict};
pub(crate) use inequality::Inequality;
pub(crate) use integer::{Bound, Bounds, Integer, View};
pub(crate) use problem::Problem;
pub(crate) use propagator::{Brancher, Priority, Propagator, Watch};
pub(crate) use sat::{LONGEST_CLAUSE, Literal};
pub(crate) use skeleton::Purpose;
pub(crate) use witness::{LiteralSet, Witness};

use crate::Meter;
use crate::limits::Thresholds;

/// An assumption as the search spells it, or anything else that it decides or concludes: a literal, or `x >= 5`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Predicate {
    Literal(Literal),
    Bound(Bound),
}

impl Predicate {
    fn literal(&self) -> Option<Literal> {
        if let Self::Literal(literal) = *self { Some(literal) } else { None }
    }
}

impl From<Literal> for Predicate {
    fn from(literal: Literal) -> Self {
        Self::Literal(literal)
    }
}

impl From<Bound> for Predicate {
    fn from(bound: Bound) -> Self {
        Self::Bound(bound)
    }
}

impl std::ops::Not for Predicate {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Literal(literal) => Self::Literal(!literal),
            Self::Bound(bound) => Self::Bound(bound.negated()),
        }
    }
}

/// Predicates that cannot all hold. When they all do, the search has met a conflict.
type Nogood = Vec<Predicate>;

pub(crate) struct Solver {
    sat: sat::Sat,
    thresholds: Thresholds,
    meter: Meter,
    /// For each of the problem's variables, the value to try first. Later variables are the solver's own.
    phases: Vec<bool>,
    /// The problem's own, as they were given.
    clauses: skeleton::Clauses,
    occurrences: local_repair::Occurrences,
    bounds: Bounds,
    /// For each integer.
    lattices: Vec<lattice::Lattice>,
    channels: integer::Channels,
    propagators: Rc<[Box<dyn Propagator>]>,
    watchers: watchers::Watchers,
    queue: queue::Queue,
    creep: creep::Creep,
    brancher: Option<Box<dyn Brancher>>,
    checker: Option<check::Checker>,
    trail: trail::Trail,
    marks: analysis::Marks,
    /// The assumptions that stand, each with the level that it holds from.
    assumed: Vec<(Predicate, u32)>,
    cursor: local_repair::Cursor,
    /// The last solution that a search without a hint has found only after restarts.
    hard_won: Option<LiteralSet>,
    /// The learned clauses of three or more literals that are in the database, and those deleted from it.
    learned: usize,
    deleted: usize,
    /// How many of the propagators are costly.
    costly: usize,
    /// Over all searches.
    pub(crate) conflicts: u64,
    is_unsatisfiable: bool,
}

/// The clauses of a problem on their way into the SAT solver.
pub(crate) struct Loading {
    sat: sat::Sat,
    units: Vec<Literal>,
    loaded: u32,
}

impl Loading {
    pub(crate) fn new(problem: &Problem) -> Self {
        Self { sat: sat::Sat::new(problem.phases.len() - 1, problem.clauses.ends.len()), units: Vec::new(), loaded: 0 }
    }

    /// Returns whether all are in. Each call gets further.
    pub(crate) fn go_on(&mut self, problem: &Problem, clock: &Clock) -> bool {
        for clause in problem.clauses.starting_at(self.loaded) {
            match clause {
                [] => self.units.push(Problem::constant(false)),
                [unit] => self.units.push(*unit),
                _ => self.sat.add_clause(clause),
            }
            self.loaded += 1;
            if self.loaded.is_multiple_of(256) && clock.step() {
                return false;
            }
        }
        true
    }
}

impl Solver {
    pub(crate) fn new(problem: Problem, thresholds: Thresholds, meter: Meter, clock: &Clock) -> Self {
        let mut loading = Loading::new(&problem);
        loading.go_on(&problem, &Clock::default());
        Self::loaded(problem, loading, (thresholds, meter), clock)
    }

    /// A solver for a problem whose clauses are all loaded.
    pub(crate) fn loaded(
        problem: Problem,
        Loading { sat, units, .. }: Loading,
        (thresholds, meter): (Thresholds, Meter),
        clock: &Clock,
    ) -> Self {
        meter.record(|counts| counts.encodings += 1);
        let mut solver = Self {
            sat,
            thresholds,
            meter,
            occurrences: local_repair::Occurrences::new(&problem),
            watchers: watchers::Watchers::new(&problem),
            bounds: Bounds::new(&problem.bounds),
            lattices: vec![lattice::Lattice::EVERY; problem.bounds.len()],
            queue: queue::Queue::new(&problem.priorities),
            creep: creep::Creep::default(),
            checker: None,
            trail: trail::Trail::new(problem.phases.len()),
            marks: analysis::Marks::default(),
            costly: problem.propagators().filter(|propagator| propagator.is_costly()).count(),
            clauses: problem.clauses,
            phases: problem.phases,
            channels: problem.channels,
            propagators: problem.propagators.into(),
            brancher: problem.brancher,
            assumed: Vec::new(),
            cursor: local_repair::Cursor::default(),
            hard_won: None,
            learned: 0,
            deleted: 0,
            conflicts: 0,
            is_unsatisfiable: false,
        };
        solver.checker = solver.new_checker();
        for unit in units {
            match solver.truth(Predicate::Literal(unit)) {
                None => solver.assert(unit, trail::Cause::Given, 0),
                Some(holds) => solver.is_unsatisfiable |= !holds,
            }
        }
        if !solver.lattices.is_empty() && solver.settle(&[], clock) {
            solver.find_lattices();
        }
        solver
    }

    /// One more than the highest of the problem's variables.
    pub(crate) fn variables(&self) -> usize {
        self.phases.len()
    }

    pub(crate) fn bounds(&self) -> &Bounds {
        &self.bounds
    }

    pub(crate) fn brancher(&self) -> Option<&dyn Brancher> {
        self.brancher.as_deref()
    }

    /// Whether the problem has clauses alone.
    fn is_clausal(&self) -> bool {
        self.lattices.is_empty() && self.propagators.is_empty()
    }

    pub(crate) fn has_formulas(&self) -> bool {
        self.costly > 0
    }
}
