//! *Local repair*: chooses decisions that change a known solution, the *hint*, only where the assumptions break it.
//!
//! The *candidate* is the trail, completed by the hint. Only a clause with a literal that the trail has flipped, and
//! a propagator with an integer or a literal that it has moved, can be violated. When none is, the candidate is a solution. So
//! the cost of a solution is that of its difference from the hint.

use super::{Candidate, Integer, Literal, LiteralSet, Predicate, Problem, Solver, Witness};

/// The clauses of the problem that each literal occurs in. Propagation alone keeps binary ones satisfied.
pub(super) struct Occurrences {
    /// The clauses, each after its length.
    clauses: Vec<u32>,
    starts: Vec<u32>,
    /// For each literal, from its start: places in `clauses`.
    places: Vec<u32>,
}

impl Occurrences {
    pub(super) fn new(problem: &Problem) -> Self {
        let long = || problem.clauses.iter().filter(|clause| clause.len() > 2);
        let mut starts = vec![0; 2 * problem.phases.len() + 1];
        long().flatten().for_each(|&literal| starts[literal.index()] += 1);
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let (mut clauses, mut places) = (Vec::new(), vec![0; total as usize]);
        for clause in long() {
            for &literal in clause {
                starts[literal.index()] -= 1;
                places[starts[literal.index()] as usize] = clauses.len() as u32;
            }
            clauses.push(clause.len() as u32);
            clauses.extend(clause.iter().map(|&literal| literal.index() as u32));
        }
        Self { clauses, starts, places }
    }

    fn of(&self, literal: Literal) -> &[u32] {
        &self.places[self.starts[literal.index()] as usize..self.starts[literal.index() + 1] as usize]
    }

    fn clause(&self, place: u32) -> impl Iterator<Item = Literal> + Clone {
        self.clauses[place as usize + 1..][..self.clauses[place as usize] as usize]
            .iter()
            .map(|&at| Literal::from_index(at as usize))
    }
}

/// How far each list has been found in order. Saved with each decision, since undoing that may undo a repair.
#[derive(Clone, Copy, Default)]
pub(super) struct Cursor {
    literal: u32,
    occurrence: u32,
    pub(super) preference: u32,
    variable: u32,
    propagator: u32,
    entry: u32,
    watched: u32,
    pub(super) brancher: Option<u32>,
}

impl Solver {
    /// A literal that satisfies the next clause that the candidate violates.
    pub(super) fn local_repair_clause(&mut self, hint: &Witness) -> Option<Predicate> {
        let sat = &self.sat;
        for literal in sat.trail(self.cursor.literal as usize) {
            if literal.variable() < self.phases.len() && !hint.literals.contains(literal) {
                for &place in &self.occurrences.of(!literal)[self.cursor.occurrence as usize..] {
                    let mut clause = self.occurrences.clause(place);
                    if !clause.clone().any(|at| sat.value(at).unwrap_or_else(|| hint.literals.contains(at))) {
                        return clause.find(|&at| sat.value(at).is_none()).map(Predicate::Literal);
                    }
                    self.cursor.occurrence += 1;
                }
            }
            (self.cursor.literal, self.cursor.occurrence) = (self.cursor.literal + 1, 0);
        }
        None
    }

    /// Without a hint: the first open variable, in its preferred phase.
    pub(super) fn next_variable(&mut self) -> Option<Predicate> {
        let open = (self.cursor.variable.max(1) as usize..self.phases.len())
            .find(|&at| self.sat.value(Literal::new(at, true)).is_none());
        self.cursor.variable = open.unwrap_or(self.phases.len()) as u32;
        open.map(|variable| Predicate::Literal(Literal::new(variable, self.phases[variable])))
    }

    pub(super) fn candidate<'s>(&'s self, hint: Option<&'s Witness>) -> Candidate<'s> {
        Candidate { solver: self, hint }
    }

    /// A predicate that moves the candidate towards satisfying the next propagator that it violates.
    pub(super) fn local_repair_propagator(&mut self, hint: Option<&Witness>) -> Option<Predicate> {
        let mut cursor = self.cursor;
        let predicate = self.next_local_repair(&mut cursor, hint);
        self.cursor = cursor;
        predicate
    }

    fn next_local_repair(&self, cursor: &mut Cursor, hint: Option<&Witness>) -> Option<Predicate> {
        let candidate = self.candidate(hint);
        let repair = |ids: &[u32]| ids.iter().find_map(|&id| self.propagators[id as usize].local_repair(&candidate));
        let propagators = if hint.is_none() { self.propagators.len() } else { 0 };
        advance(&mut cursor.propagator, propagators, |at| repair(&[at as u32]))
            .or_else(|| {
                advance(&mut cursor.entry, self.bounds.entries.len(), |at| {
                    let bound = self.bounds.entries[at].bound;
                    let has_moved = hint.map_or(0, |hint| hint.value(bound.view)) < bound.value;
                    let is_latest = self.bounds.low(bound.view) == bound.value;
                    repair(if has_moved && is_latest { self.watchers.of_bound(bound.view) } else { &[] })
                })
            })
            .or_else(|| {
                // Without a hint, every literal had its value before the first propagator was asked.
                let hint = hint.filter(|_| self.watchers.has_values())?;
                advance(&mut cursor.watched, self.sat.assigned(), |at| {
                    let literal = self.sat.assigned_at(at);
                    let watchers = self.watchers.of_value(literal);
                    repair(if watchers.is_empty() || hint.literals.contains(literal) { &[] } else { watchers })
                })
            })
    }

    /// The candidate, once nothing is left to repair.
    pub(super) fn witness(&self, hint: Option<&Witness>) -> Witness {
        let mut literals = hint.map_or_else(|| LiteralSet::new(self.variables()), |hint| hint.literals.clone());
        self.sat
            .trail(0)
            .filter(|literal| literal.variable() < self.variables())
            .for_each(|literal| literals.assign(literal));
        let candidate = self.candidate(hint);
        Witness { literals, integers: (0..self.lattices.len()).map(|at| candidate.number(Integer::new(at))).collect() }
    }
}

/// Moves a position on, up to an end, and stops where there is something to repair.
fn advance(position: &mut u32, end: usize, repair: impl Fn(usize) -> Option<Predicate>) -> Option<Predicate> {
    while (*position as usize) < end {
        if let Some(predicate) = repair(*position as usize) {
            return Some(predicate);
        }
        *position += 1;
    }
    None
}
