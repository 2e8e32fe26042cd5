//! What a solver is made from: clauses, integers, and the literals that stand for their thresholds.

use coomkit_model::MergeSort;

use super::integer::{Bound, Channels, Integer};
use super::propagator::{Brancher, Priority, Propagator, Watch};
use super::sat::{LONGEST_CLAUSE, Literal};
use super::skeleton::{Clauses, Purpose};

pub(crate) struct Problem {
    /// For each Boolean variable, the value to try first. They are numbered from 1.
    pub(super) phases: Vec<bool>,
    pub(super) clauses: Clauses,
    pub(super) bounds: Vec<(i64, i64)>,
    pub(super) channels: Channels,
    pub(super) propagators: Vec<Box<dyn Propagator>>,
    /// For each propagator.
    pub(super) priorities: Vec<Priority>,
    pub(super) brancher: Option<Box<dyn Brancher>>,
}

impl Problem {
    pub(crate) fn new() -> Self {
        Self {
            phases: vec![true; 2],
            clauses: Clauses { literals: vec![Self::truth()], ends: vec![1], purposes: Vec::new() },
            bounds: Vec::new(),
            channels: Channels::default(),
            propagators: Vec::new(),
            priorities: Vec::new(),
            brancher: None,
        }
    }

    pub(crate) fn truth() -> Literal {
        Self::constant(true)
    }

    pub(crate) fn constant(truth: bool) -> Literal {
        Literal::new(1, truth)
    }

    pub(crate) fn literal(&mut self, phase: bool) -> Literal {
        self.phases.push(phase);
        Literal::new(self.phases.len() - 1, true)
    }

    pub(crate) fn clause(&mut self, literals: impl IntoIterator<Item = Literal>) {
        let start = self.clauses.literals.len();
        self.clauses.literals.extend(literals.into_iter().filter(|&literal| literal != Self::constant(false)));
        self.clauses.literals[start..].merge_sort();
        let mut end = start;
        for at in start..self.clauses.literals.len() {
            let literal = self.clauses.literals[at];
            let previous = (end > start).then(|| self.clauses.literals[end - 1]);
            if literal == Self::truth() || previous == Some(!literal) {
                return self.clauses.literals.truncate(start);
            }
            if previous != Some(literal) {
                self.clauses.literals[end] = literal;
                end += 1;
            }
        }
        self.clauses.literals.truncate(end);
        if end - start <= LONGEST_CLAUSE {
            return self.clauses.ends.push(end as u32);
        }
        let (rest, bridge) = (self.clauses.literals.split_off(start + LONGEST_CLAUSE - 1), self.literal(false));
        self.clauses.literals.push(bridge);
        self.clauses.ends.push(self.clauses.literals.len() as u32);
        self.clause(rest.into_iter().chain([!bridge]));
    }

    /// A literal that holds exactly where all the members do.
    pub(crate) fn conjunction(&mut self, members: &[Literal]) -> Literal {
        let mut open = members.iter().filter(|&&member| member != Self::truth());
        match (open.next(), open.next()) {
            (only, None) => only.copied().unwrap_or(Self::truth()),
            _ => {
                let (start, all) = (self.clause_count(), self.literal(true));
                members.iter().for_each(|&member| self.clause([!all, member]));
                self.clause(members.iter().map(|&member| !member).chain([all]));
                self.describe(start, Purpose::Definition(all));
                all
            }
        }
    }

    pub(crate) fn integer(&mut self, bounds: (i64, i64)) -> Integer {
        self.bounds.push(bounds);
        self.channels.add_integer();
        Integer::new(self.bounds.len() - 1)
    }

    pub(crate) fn bounds(&self, integer: Integer) -> (i64, i64) {
        self.bounds[integer.index()]
    }

    /// Makes a literal tell the two sides of a gap apart: the integer is at most the first, or at least the second.
    pub(crate) fn channel(&mut self, literal: Literal, integer: Integer, (below, above): (i64, i64)) {
        self.channels.channel(literal, Bound::at_least(integer, above), Bound::at_most(integer, below));
    }

    /// The literals for the two ends of a run of values.
    pub(crate) fn within(&mut self, integer: Integer, (low, high): (i64, i64)) -> [Literal; 2] {
        [self.at_least(integer, low), !self.at_least(integer, high.saturating_add(1))]
    }

    fn at_least(&mut self, integer: Integer, value: i64) -> Literal {
        let (low, high) = self.bounds(integer);
        if value <= low || high < value {
            return Self::constant(value <= low);
        }
        self.channels.literal(Bound::at_least(integer, value)).unwrap_or_else(|| {
            let literal = self.literal(value <= 0);
            self.channel(literal, integer, (value - 1, value));
            literal
        })
    }

    pub(crate) fn integers(&self) -> usize {
        self.bounds.len()
    }

    pub(crate) fn propagator(&mut self, propagator: impl Propagator) {
        self.propagator_at(Priority::First, Box::new(propagator));
    }

    pub(crate) fn propagator_at(&mut self, priority: Priority, propagator: Box<dyn Propagator>) {
        self.propagators.push(propagator);
        self.priorities.push(priority);
    }

    pub(crate) fn propagators(&self) -> impl Iterator<Item = &dyn Propagator> {
        self.propagators.iter().map(|propagator| &**propagator)
    }

    /// Gives a priority to the propagators that watch an integer which passes a test.
    pub(crate) fn prioritize(&mut self, priority: Priority, passes: impl Fn(Integer) -> bool) {
        for (propagator, own) in self.propagators.iter().zip(&mut self.priorities) {
            if propagator.watches().iter().any(|watch| matches!(watch, Watch::Bound(view) if passes(view.integer()))) {
                *own = priority;
            }
        }
    }

    pub(crate) fn branch_by(&mut self, brancher: impl Brancher) {
        self.brancher = Some(Box::new(brancher));
    }

    pub(crate) fn clause_count(&self) -> u32 {
        self.clauses.ends.len() as u32
    }

    /// Says what the clauses from one on are for. None of them has a purpose yet.
    pub(crate) fn describe(&mut self, start: u32, purpose: Purpose) {
        self.clauses.purposes.push((start..self.clause_count(), purpose));
    }
}
