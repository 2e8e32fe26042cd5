//! Search under assumptions, by conflict-driven clause learning.
//!
//! This module makes the decisions and explains the conflicts, and [`sat`] stores and propagates the clauses.
//! Integers take part by lazy clause generation (Ohrimenko, Stuckey and
//! Codish): a bound gets a literal when a learned clause first needs one. Everything learned follows from the
//! problem alone, and so serves all later calls.

mod agenda;
mod analysis;
mod cumulative;
mod difference;
mod dive;
mod integer;
mod lattice;
mod problem;
mod propagator;
mod queue;
mod repair;
mod sat;
mod trail;
mod witness;

use std::rc::Rc;

use coomkit_ground::Clock;

use crate::Meter;
use crate::limits::Thresholds;

pub(crate) use agenda::Job;
pub(crate) use cumulative::{Cumulative, FOREVER, Task};
pub(crate) use dive::{Query, Verdict};
pub(crate) use integer::{Bound, Integer, View};
pub(crate) use problem::Problem;
pub(crate) use propagator::Propagator;
pub(crate) use sat::Literal;
pub(crate) use witness::{LiteralSet, Witness};

/// What can be assumed, decided or concluded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Fact {
    Literal(Literal),
    Bound(Bound),
}

impl From<Literal> for Fact {
    fn from(literal: Literal) -> Self {
        Self::Literal(literal)
    }
}

/// Facts that all hold, and cannot.
type Conflict = Vec<Fact>;

pub(crate) struct Solver {
    sat: sat::Sat,
    thresholds: Thresholds,
    meter: Meter,
    /// For each of the problem's variables, the value to try first. Later variables are the solver's own.
    phases: Vec<bool>,
    occurrences: repair::Occurrences,
    bounds: integer::Bounds,
    /// For each integer.
    lattices: Vec<lattice::Lattice>,
    channels: integer::Channels,
    propagators: Rc<[Propagator]>,
    /// For each view, the propagators that watch it.
    watchers: Vec<Vec<u32>>,
    queue: queue::Queue,
    agenda: agenda::Agenda,
    trail: trail::Trail,
    marks: analysis::Marks,
    /// The assumptions that stand, each with the level that it holds from.
    assumed: Vec<(Fact, u32)>,
    cursor: repair::Cursor,
    learned: usize,
    /// How many of the propagators are formulas.
    formulas: usize,
    /// Over all searches.
    pub(crate) conflicts: u64,
    is_unsatisfiable: bool,
}

impl Solver {
    pub(crate) fn new(problem: Problem, thresholds: Thresholds, meter: Meter, clock: &Clock) -> Self {
        meter.record(|counts| counts.encodings += 1);
        let mut sat = sat::Sat::new(problem.phases.len() - 1, problem.ends.len());
        let mut units = Vec::new();
        for clause in problem.clauses() {
            match clause {
                [] => units.push(Problem::constant(false)),
                [unit] => units.push(*unit),
                _ => sat.add_clause(clause),
            }
        }
        let mut watchers = vec![Vec::new(); 2 * problem.bounds.len()];
        for (id, propagator) in (0..).zip(&problem.propagators) {
            propagator.watched().into_iter().for_each(|view| watchers[view.index()].push(id));
        }
        let occurrences = repair::Occurrences::new(&problem);
        let agenda = problem.agenda.completed(&problem.propagators, problem.bounds.len());
        let mut solver = Self {
            sat,
            thresholds,
            meter,
            occurrences,
            bounds: integer::Bounds::new(&problem.bounds),
            lattices: vec![lattice::Lattice::EVERY; problem.bounds.len()],
            queue: queue::Queue::new(problem.propagators.iter().map(|propagator| agenda.rank(propagator))),
            agenda,
            trail: trail::Trail::new(problem.phases.len()),
            marks: analysis::Marks::default(),
            formulas: problem.propagators.iter().filter(|at| matches!(at, Propagator::Formula { .. })).count(),
            phases: problem.phases,
            channels: problem.channels,
            propagators: problem.propagators.into(),
            watchers,
            assumed: Vec::new(),
            cursor: repair::Cursor::default(),
            learned: 0,
            conflicts: 0,
            is_unsatisfiable: false,
        };
        for unit in units {
            match solver.truth(Fact::Literal(unit)) {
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

    /// Whether it has made so many literals for bounds that a fresh solver would be quicker.
    pub(crate) fn is_overgrown(&self) -> bool {
        self.sat.variables() > 3 * (self.variables() + self.bounds.lower.len()) + 20_000
    }

    pub(crate) fn has_formulas(&self) -> bool {
        self.formulas > 0
    }
}
