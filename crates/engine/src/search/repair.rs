//! Chooses decisions that repair a known solution, the *hint*, instead of assigning every variable anew.
//!
//! The *candidate* is the trail, completed by the hint. Only a clause with a literal that the trail has flipped, and
//! a propagator with an integer that it has moved, can be violated. When none is, the candidate is a solution. So
//! the cost of a solution is that of its difference from the hint.

use super::integer::{Integer, View};
use super::propagator::Propagator;
use super::{Bound, Fact, Literal, LiteralSet, Problem, Solver, Witness};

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
        let long = || problem.clauses().filter(|clause| clause.len() > 2);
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
    /// Once a schedule is being made: how many of the choices have been made for it.
    pub(super) choice: Option<u32>,
}

impl Solver {
    /// A literal that satisfies the next clause that the candidate violates.
    pub(super) fn repair_clause(&mut self, hint: &Witness) -> Option<Fact> {
        let sat = &self.sat;
        for literal in sat.trail(self.cursor.literal as usize) {
            if literal.variable() < self.phases.len() && !hint.literals.contains(literal) {
                for &place in &self.occurrences.of(!literal)[self.cursor.occurrence as usize..] {
                    let mut clause = self.occurrences.clause(place);
                    if !clause.clone().any(|at| sat.value(at).unwrap_or_else(|| hint.literals.contains(at))) {
                        return clause.find(|&at| sat.value(at).is_none()).map(Fact::Literal);
                    }
                    self.cursor.occurrence += 1;
                }
            }
            (self.cursor.literal, self.cursor.occurrence) = (self.cursor.literal + 1, 0);
        }
        None
    }

    /// Without a hint: the first open variable, in its preferred phase.
    pub(super) fn next_variable(&mut self) -> Option<Fact> {
        let open = (self.cursor.variable.max(1) as usize..self.phases.len())
            .find(|&at| self.sat.value(Literal::new(at, true)).is_none());
        self.cursor.variable = open.unwrap_or(self.phases.len()) as u32;
        open.map(|variable| Fact::Literal(Literal::new(variable, self.phases[variable])))
    }

    /// The candidate's value: the hint's, or else 0, moved into the bounds.
    pub(super) fn candidate(&self, view: View, hint: Option<&Witness>) -> i64 {
        hint.map_or(0, |hint| hint.value(view)).clamp(self.bounds.low(view), self.bounds.high(view))
    }

    /// A bound that moves the candidate towards satisfying the next propagator that it violates.
    pub(super) fn repair_arithmetic(&mut self, hint: Option<&Witness>) -> Option<Fact> {
        while let Some(propagator) = self.propagators.get(self.cursor.propagator as usize).filter(|_| hint.is_none()) {
            if let Some(bound) = self.repair(propagator, hint) {
                return Some(Fact::Bound(bound));
            }
            self.cursor.propagator += 1;
        }
        while let Some(&super::integer::Entry { bound, .. }) = self.bounds.entries.get(self.cursor.entry as usize) {
            let has_moved = hint.map_or(0, |hint| hint.value(bound.view)) < bound.value;
            if has_moved && self.bounds.low(bound.view) == bound.value {
                let mut watchers = self.watchers[bound.view.index()].iter();
                if let Some(bound) = watchers.find_map(|&at| self.repair(&self.propagators[at as usize], hint)) {
                    return Some(Fact::Bound(bound));
                }
            }
            self.cursor.entry += 1;
        }
        None
    }

    fn repair(&self, propagator: &Propagator, hint: Option<&Witness>) -> Option<Bound> {
        let value = |integer: Integer| self.candidate(integer.view(true), hint);
        match propagator {
            Propagator::Linear { terms, limit, .. } => return self.repair_inequality(terms, *limit, hint),
            // It is as in the hint, or all that it reads has been scheduled.
            Propagator::Cumulative(_) => return None,
            _ => {}
        }
        let integers = propagator.integers();
        let (target, (result, _)) = (integers[0], propagator.image(&|integer| (value(integer), value(integer))));
        let (least, greatest) = self.range(target);
        if (least..=greatest).contains(&result) {
            return match result.cmp(&value(target)) {
                std::cmp::Ordering::Less => Some(Bound::at_most(target, result)),
                std::cmp::Ordering::Equal => None,
                std::cmp::Ordering::Greater => Some(Bound::at_least(target, result)),
            };
        }
        // Halving, rather than trying one value, lets a conflict rule out many at once.
        let width = |integer: Integer| self.range(integer).1 - self.range(integer).0;
        let open = integers[1..].iter().copied().filter(|&integer| width(integer) > 0);
        let operand = if let Propagator::Select { .. } = propagator {
            open.min_by_key(|&at| width(at))
        } else {
            open.max_by_key(|&at| width(at))
        }?;
        let middle = self.range(operand).0 + width(operand) / 2;
        Some(if value(operand) <= middle {
            Bound::at_most(operand, middle)
        } else {
            Bound::at_least(operand, middle + 1)
        })
    }

    /// Lowers the defined term if it can take the excess, else the term that takes most of it without overshooting.
    fn repair_inequality(&self, terms: &[(i64, View)], limit: i64, hint: Option<&Witness>) -> Option<Bound> {
        let excess = terms.iter().fold(-limit, |sum, &(weight, view)| sum + weight * self.candidate(view, hint));
        if excess <= 0 {
            return None;
        }
        let moves = terms.iter().enumerate().filter_map(|(at, &(weight, view))| {
            let value = self.candidate(view, hint);
            let wanted = if at == 0 { (excess + weight - 1) / weight } else { excess / weight };
            let steps = wanted.max(1).min(value - self.bounds.low(view));
            let gain = if wanted == 0 { -weight } else { weight * steps };
            (steps > 0).then(|| ((at == 0, gain, std::cmp::Reverse(at)), view.at_most(value - steps)))
        });
        moves.max_by_key(|&(rank, _)| rank).map(|(_, bound)| bound)
    }

    /// The candidate, once nothing is left to repair.
    pub(super) fn witness(&self, hint: Option<&Witness>) -> Witness {
        let mut literals = hint.map_or_else(|| LiteralSet::new(self.variables()), |hint| hint.literals.clone());
        self.sat
            .trail(0)
            .filter(|literal| literal.variable() < self.variables())
            .for_each(|literal| literals.assign(literal));
        let integers = (0..self.bounds.lower.len() / 2).map(|at| self.candidate(Integer::new(at).view(true), hint));
        Witness { literals, integers: integers.collect() }
    }
}
