//! The adapter to splr, and the only module that names it.
//!
//! splr stores the clauses, propagates them, and keeps the trail of literals and the order of activity. Its own search
//! has no assumptions, cores or integers, so the engine drives these parts itself.
//!
//! # Why the version is pinned
//!
//! The parts are public, but they are splr's internals, and its patch releases rearrange them: 0.17.4 moves values,
//! levels and reasons to other types. Their preconditions are not documented, and with the feature `unsafe_access` a
//! broken one is undefined behaviour. Incremental solving, which 0.18 drops, is not the reason, since `solve` is only
//! called once, on a fresh solver. Check this list against the source of a new version before taking it.
//!
//! # What we rely on in 0.17.2
//!
//! 1. A literal is `2 * variable + is_positive`, and variables start at 1. Tables are indexed without bounds checks, so
//!    every literal that is passed in must be of a variable that exists.
//! 2. `add_var` leaves the heap alone. A variable enters the order of activity only when a backtrack unassigns it, so
//!    a new one must be assigned before the next call of [`Sat::most_active`].
//! 3. Selecting a variable pops the heap until it finds an unassigned one, without a test for an empty heap. The
//!    caller must know that there is one.
//! 4. A position within a clause is kept in 16 bits, and a longer clause would corrupt its watches. No clause is longer
//!    than [`LONGEST_CLAUSE`].
//! 5. `new_clause` takes two or more literals of different variables, watches the first two, and looks at no values.
//!    So a clause is added either before anything is assigned, or with its open literal first and its latest false
//!    literal second. A binary clause that is already known is not added again.
//! 6. A literal can be assigned with no reason, and keeps that until it is unassigned. Its level is always the current
//!    one. On level 0 every reason is replaced by "decision", so no clause is in use as a reason there.
//! 7. Deleting clauses does not spare those that are reasons, so it is only done on level 0.
//! 8. A clause's levels are counted in a table with one cell for each variable, so each level needs a decision variable
//!    of its own, also where the decision is on a bound.
//! 9. A backtrack keeps the literals of the remaining levels as propagated, and `propagate` stops at the first conflict.
//!    So a conflict must be followed by a backtrack, unless it is on level 0 and final.
//! 10. The slot of a deleted clause is never used again, and no variable can be removed. Only a copy frees them.

mod handover;
mod literal;

pub(crate) use literal::Literal;
use splr::assign::{AssignIF, PropagateIF, VarManipulateIF, VarSelectIF};
use splr::cdb::{ClauseDBIF, ReductionType};
use splr::solver::SatSolverIF;
use splr::types::{
    ActivityIF, AssignReason, CNFDescription, ClauseIF, ClauseId, Config, FlagClause, FlagIF, Instantiate, Lit, LitIF,
    RefClause,
};

/// The most literals in one clause (invariant 4).
pub(crate) const LONGEST_CLAUSE: usize = 30_000;

/// The clause by which a literal was propagated.
#[derive(Clone, Copy, Debug)]
pub(super) struct Antecedent(AssignReason);

/// Where an assigned literal comes from.
pub(super) enum Origin {
    /// It is a decision, or holds on level 0.
    Decision,
    Clause(Antecedent),
    /// It was assigned without a clause, and the caller has the reason.
    External,
}

/// Clauses, and a partial assignment of their variables.
pub(super) struct Sat(splr::Solver);

fn to_splr(literal: Literal) -> Lit {
    Lit::from(literal.index())
}

fn from_splr(literal: Lit) -> Literal {
    Literal::from_index(usize::from(literal))
}

impl Sat {
    /// Has the variables from 1 to `variables`, and room for some clauses.
    pub(super) fn new(variables: usize, clauses: usize) -> Self {
        let description =
            CNFDescription { num_of_variables: variables, num_of_clauses: clauses, ..CNFDescription::default() };
        Self(splr::Solver::instantiate(&Config::default(), &description))
    }

    /// A copy with nothing assigned, of the variables up to one, their activities, and the clauses over those alone
    /// (invariant 10). Also gives the number of its learned clauses of three or more literals.
    pub(super) fn restricted(&self, variables: usize) -> (Self, usize) {
        let (mut copy, mut learned) = (Self::new(variables, 0), 0);
        for clause in
            self.0.cdb.iter().filter(|clause| !clause.is_dead() && clause.iter().all(|at| at.vi() <= variables))
        {
            let is_learned = clause.is(FlagClause::LEARNT);
            learned += usize::from(is_learned);
            copy.0.cdb.new_clause(&mut copy.0.asg, &mut clause.iter().copied().collect(), is_learned);
        }
        for variable in 1..=variables {
            copy.0.asg.set_activity(variable, self.0.asg.activity(variable));
            copy.0.asg.update_order(variable);
        }
        (copy, learned)
    }

    /// The highest variable.
    pub(super) fn variables(&self) -> usize {
        self.0.asg.num_vars
    }

    /// The positive literal of a new variable, which the caller assigns at once (invariant 2).
    pub(super) fn add_variable(&mut self) -> Literal {
        Literal::new(self.0.add_var(), true)
    }

    /// Adds a clause of the problem, before anything is assigned (invariant 5).
    pub(super) fn add_clause(&mut self, clause: &[Literal]) {
        self.store(clause, false);
    }

    /// Adds a clause whose first literal is open, and whose others are false, the latest first (invariant 5).
    pub(super) fn add_learned(&mut self, clause: &[Literal]) -> Antecedent {
        Antecedent(match self.store(clause, true) {
            RefClause::Clause(id) if clause.len() > 2 => AssignReason::Implication(id),
            _ => AssignReason::BinaryLink(to_splr(!clause[1])),
        })
    }

    fn store(&mut self, clause: &[Literal], is_learned: bool) -> RefClause {
        debug_assert!((2..=LONGEST_CLAUSE).contains(&clause.len()));
        self.0.cdb.new_clause(&mut self.0.asg, &mut clause.iter().copied().map(to_splr).collect(), is_learned)
    }

    /// Deletes some of the learned clauses of three or more literals, the least active first. Only on level 0.
    pub(super) fn delete_learned(&mut self, count: usize) {
        debug_assert_eq!(self.0.asg.decision_level(), 0);
        self.0.cdb.reduce(&mut self.0.asg, ReductionType::RASonADD(count));
    }

    pub(super) fn value(&self, literal: Literal) -> Option<bool> {
        self.0.asg.assigned(to_splr(literal))
    }

    /// The level on which an assigned literal, or its negation, was assigned.
    pub(super) fn level(&self, literal: Literal) -> u32 {
        self.0.asg.level(literal.variable())
    }

    pub(super) fn origin(&self, literal: Literal) -> Origin {
        match self.0.asg.reason(literal.variable()) {
            AssignReason::None => Origin::External,
            AssignReason::Decision(_) => Origin::Decision,
            reason => Origin::Clause(Antecedent(reason)),
        }
    }

    /// Visits the true literals from which a clause has propagated a literal.
    pub(super) fn explain(&self, literal: Literal, antecedent: Antecedent, mut visit: impl FnMut(Literal)) {
        match antecedent.0 {
            AssignReason::Implication(id) => self.clause(id).filter(|&at| at != literal).for_each(|at| visit(!at)),
            AssignReason::BinaryLink(other) => visit(from_splr(other)),
            AssignReason::Decision(_) | AssignReason::None => {}
        }
    }

    fn clause(&self, id: ClauseId) -> impl Iterator<Item = Literal> {
        self.0.cdb[id].iter().copied().map(from_splr)
    }

    /// How many literals are assigned.
    pub(super) fn assigned(&self) -> usize {
        self.0.asg.stack_len()
    }

    /// How many literals were assigned before a level was opened; none for level 0.
    pub(super) fn assigned_below(&self, level: u32) -> usize {
        level.checked_sub(1).map_or(0, |below| self.0.asg.len_upto(below))
    }

    /// The literal at a position of the trail.
    pub(super) fn assigned_at(&self, position: usize) -> Literal {
        from_splr(self.0.asg.stack(position))
    }

    /// The true literals from a position of the trail on, in the order in which they were assigned.
    pub(super) fn trail(&self, start: usize) -> impl Iterator<Item = Literal> {
        self.0.asg.stack_range(start..self.assigned()).iter().copied().map(from_splr)
    }

    /// Opens a level by assigning an open literal.
    pub(super) fn decide(&mut self, literal: Literal) {
        self.0.asg.assign_by_decision(to_splr(literal));
    }

    /// Assigns an open literal on the current level (invariant 6).
    pub(super) fn imply(&mut self, literal: Literal, antecedent: Option<Antecedent>) {
        self.0.asg.assign_by_implication(to_splr(literal), antecedent.map_or(AssignReason::None, |clause| clause.0));
    }

    pub(super) fn backtrack(&mut self, level: u32) {
        self.0.asg.cancel_until(level);
    }

    /// Whether unit propagation has seen every assigned literal.
    pub(super) fn is_propagated(&self) -> bool {
        !self.0.asg.remains()
    }

    /// Unit propagation. It fails with true literals that a clause forbids together (invariant 9).
    pub(super) fn propagate<T: From<Literal>>(&mut self) -> Result<(), Vec<T>> {
        let Err((falsified, reason)) = self.0.asg.propagate(&mut self.0.cdb) else { return Ok(()) };
        let holds = (!from_splr(falsified)).into();
        Err(match reason {
            AssignReason::Implication(id) => self.clause(id).map(|at| (!at).into()).collect(),
            AssignReason::BinaryLink(other) => vec![holds, from_splr(other).into()],
            AssignReason::Decision(_) | AssignReason::None => vec![holds],
        })
    }

    /// Raises the activity of an assigned variable, with effect from when it is unassigned.
    pub(super) fn bump(&mut self, literal: Literal) {
        self.0.asg.reward_at_analysis(literal.variable());
    }

    /// Takes the most active open variable off the heap, in its saved phase. There must be one (invariant 3).
    pub(super) fn most_active(&mut self) -> Literal {
        from_splr(self.0.asg.select_decision_literal())
    }
}
