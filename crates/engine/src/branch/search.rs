//! Depth-first search that repairs the candidate.
//!
//! At each node it propagates, moves the candidate into the domains, and stops if that is a solution. Otherwise it
//! branches on an input behind a violated constraint. Dominated values are dropped without a branch. Decisions are on
//! inputs only, which is what keeps dominance valid below them.

use std::rc::Rc;

use coomkit_ground::Clock;

use super::CircuitSolver;
use super::backtrace::{Branch, Step};
use super::circuit::{Gate, Node, Test};
use super::domains::{Narrowed, Wipeout};
use super::dominance::{Dominance, signature};
use super::monotonicity::Harm;
use super::propagation::Stop;

/// How a search on the circuit ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Satisfiability {
    /// The candidate is a solution.
    Solved,
    Refuted,
    Unknown,
}

/// What a search may spend, and how it goes about it.
#[derive(Clone, Copy)]
pub(super) struct Effort<'e> {
    /// The work at which it gives up.
    pub(super) limit: u64,
    pub(super) clock: &'e Clock,
    /// Whether each node is bounded by the integer relaxation.
    pub(super) is_relaxed: bool,
}

impl CircuitSolver {
    /// All the work so far.
    pub(crate) fn work(&self) -> u64 {
        self.store.work + self.candidate.work + self.monotonicity.work
    }

    pub(super) fn propagate(&mut self, effort: Effort<'_>) -> Result<(), Stop> {
        let left = effort.limit.saturating_sub(self.work());
        self.store.propagate(self.store.work.saturating_add(left), effort.clock)
    }

    pub(super) fn backtrack(&mut self, mark: usize) {
        self.store.backtrack(mark);
        self.synced = self.synced.min(mark);
    }

    /// Moves the candidate into the domains that have changed.
    pub(super) fn sync(&mut self) {
        while let Some(&(node, ..)) = self.store.domains.trail.get(self.synced) {
            self.synced += 1;
            self.move_inside(node);
        }
        self.candidate.evaluate();
    }

    fn move_inside(&mut self, node: Node) {
        let (domains, circuit) = (&self.store.domains, &self.circuit);
        let value = match circuit.gates.get(node.index()) {
            Some(Gate::Number { range, .. }) => {
                let (low, high) = domains.bounds(node);
                self.candidate.given(node).clamp(low, high).clamp(range.0, range.1)
            }
            Some(Gate::Choice { .. }) if !domains.contains(node, self.candidate.given(node)) => {
                let defined =
                    domains.values(node).iter().copied().filter(|&at| Some(at.into()) != circuit.undefined(node));
                self.store.work += domains.values(node).len() as u64;
                let Some(cheapest) = self.preference.cheapest(node, defined) else { return };
                cheapest.into()
            }
            _ => return,
        };
        self.candidate.give(node, value);
    }

    /// Gives the candidate a value, unless that is *undefined*, which only the input's presence can give it.
    pub(super) fn prefer(&mut self, input: Node, value: i64) {
        let is_defined = match self.circuit.gate(input) {
            Gate::Number { range, .. } => (range.0..=range.1).contains(&value),
            _ => self.circuit.undefined(input) != Some(value),
        };
        if is_defined {
            self.candidate.give(input, value);
        }
    }

    /// Whether the candidate violates neither a constraint nor an assumption on a gate.
    pub(super) fn is_solution(&self) -> bool {
        self.candidate.violated.is_empty() && self.required.iter().all(|&test| self.candidate.satisfies(test))
    }

    /// A test that the candidate fails and should pass. `None` if a constraint is violated for good.
    fn wanted(&self) -> Option<Test> {
        let (circuit, violated) = (&self.circuit, &self.candidate.violated);
        // A rule with several ways out is not in the relaxation, so that needs the branch on it most.
        let width = |&&at: &&u32| circuit.nogoods.get(at as usize).map_or(usize::MAX, |nogood| nogood.len());
        let Some(&constraint) = violated.iter().take(32).max_by_key(width) else {
            return self.required.iter().copied().find(|&test| !self.candidate.satisfies(test));
        };
        let Some(table) = (constraint as usize).checked_sub(circuit.nogoods.len()).map(|at| &circuit.tables[at]) else {
            return self.easiest(circuit.nogoods[constraint as usize].iter().map(|&test| !test));
        };
        let columns = table.columns.iter().filter(|&&column| self.is_open(column));
        let widest = columns.max_by_key(|&&column| self.store.domains.values(column).len());
        // Its value stays at first, and the other columns follow it.
        let change = widest.map(|&column| circuit.is(column, self.candidate.value(column)));
        change.or_else(|| self.easiest([!table.condition].into_iter()))
    }

    pub(super) fn dominance(&mut self, choice: Node) -> Option<Rc<Dominance>> {
        if !self.circuit.is_set[choice.index()] || !self.circuit.is_input(choice) {
            return None;
        }
        let signature = signature(&self.circuit, &self.monotonicity, choice);
        self.store.work += 4 + signature.len() as u64;
        let known = self.dominances.entry((choice, signature));
        known.or_insert_with_key(|key| Dominance::new(&self.circuit, choice, &key.1).map(Rc::new)).clone()
    }

    /// The end of an interval input's domain that is at least as good as all its other values, if there is one.
    pub(super) fn loose_end(&self, input: Node) -> Option<i64> {
        let (low, high) = self.store.domains.bounds(input);
        let presence = self.circuit.gate(input).presence().filter(|_| !self.circuit.is_set[input.index()])?;
        match self.monotonicity.of(input) {
            _ if self.store.domains.truth(presence) != Some(true) => None,
            Harm::BOTH => None,
            Harm::RISE => Some(low),
            Harm::FALL => Some(high),
            _ => Some(self.candidate.given(input).clamp(low, high)),
        }
    }

    /// Removes the values of an input that another of its values dominates. Returns whether there were any.
    pub(super) fn drop_dominated(&mut self, input: Node) -> bool {
        let before = self.store.mark();
        if self.store.domains.is_fixed(input) {
            return false;
        }
        // Neither can empty the domain, since a dominating value stays.
        if let Some(end) = self.loose_end(input) {
            _ = self.store.domains.confine(input, (end, end));
        } else if let Some(dominance) = self.dominance(input) {
            let dominator = |value: u32| dominance.dominators[value as usize];
            self.store.work += self.store.domains.values(input).len() as u64;
            _ = self
                .store
                .domains
                .retain(input, |domains, at| dominator(at) == at || !domains.contains(input, dominator(at).into()));
            let given = self.candidate.given(input);
            if !self.store.domains.contains(input, given)
                && self.store.domains.contains(input, dominator(given as u32).into())
            {
                self.candidate.give(input, dominator(given as u32).into());
            }
        }
        let has_dropped = self.store.mark() > before;
        self.statistics.dominated += u64::from(has_dropped);
        has_dropped
    }

    fn take(&mut self, branch: &Branch, is_taken: bool) -> Narrowed {
        match branch {
            Branch::Test(test) => self.store.domains.assume(if is_taken { *test } else { !*test }),
            Branch::Among(choice, values) => {
                self.store.work += 2 * self.store.domains.values(*choice).len() as u64;
                self.store.domains.retain(*choice, |_, value| values.binary_search(&value).is_ok() == is_taken)
            }
        }
    }

    /// Searches below the present domains. It leaves them where it stops, for the caller to restore.
    pub(super) fn search(&mut self, effort: Effort<'_>) -> Satisfiability {
        let mut untried: Vec<(usize, Branch)> = Vec::new();
        // Whether the domains have changed by more than dominance since the relaxation was last solved.
        let mut is_new = true;
        let mut focus = None;
        let mut state = Ok(());
        loop {
            match state.map_err(Stop::from).and_then(|()| self.propagate(effort)) {
                Err(Stop::Exhausted) => return Satisfiability::Unknown,
                Err(Stop::Wipeout) => {
                    let Some((mark, branch)) = untried.pop() else { return Satisfiability::Refuted };
                    self.backtrack(mark);
                    (state, is_new) = (self.take(&branch, false), true);
                    continue;
                }
                Ok(()) => self.sync(),
            }
            if self.is_solution() {
                return Satisfiability::Solved;
            }
            if self.work() > effort.limit || effort.clock.step() {
                return Satisfiability::Unknown;
            }
            if effort.is_relaxed && std::mem::take(&mut is_new) {
                state = match self.relax(effort, &mut focus) {
                    Satisfiability::Solved => {
                        // A bound that was found below a branch does not hold for the branches that are yet to be tried.
                        self.proven.take_if(|_| !untried.is_empty());
                        return Satisfiability::Solved;
                    }
                    Satisfiability::Refuted => Err(Wipeout),
                    Satisfiability::Unknown if self.work() + self.relaxer.price / 4 > effort.limit => {
                        return Satisfiability::Unknown;
                    }
                    Satisfiability::Unknown => Ok(()),
                };
                continue;
            }
            let nonlinear = focus.filter(|&node| !self.store.domains.is_fixed(node));
            let Some(wanted) = nonlinear.map(|node| self.fixing(node)).or_else(|| self.wanted()) else {
                state = Err(Wipeout);
                continue;
            };
            if self.refutes_conjunction(wanted, effort) {
                state = self.store.domains.assume(!wanted);
                continue;
            }
            state = match self.backtrace(wanted, Some(wanted) == self.objective) {
                Step::Stray(input) => {
                    self.move_inside(input);
                    Ok(())
                }
                Step::Settled(gate) => self.settle(gate),
                Step::Branch(Branch::Test(Test { node, .. }) | Branch::Among(node, _), _)
                    if self.drop_dominated(node) =>
                {
                    Ok(())
                }
                Step::Branch(branch, first) => {
                    let (Branch::Test(Test { node, .. }) | Branch::Among(node, _)) = branch;
                    first.into_iter().for_each(|value| self.prefer(node, value));
                    self.statistics.branches += 1;
                    is_new = true;
                    let mark = self.store.mark();
                    let state = self.take(&branch, true);
                    untried.push((mark, branch));
                    state
                }
            };
        }
    }

    /// Whether propagation alone refutes a conjunction. The search could show it only by branching on its inputs, and
    /// would then have all else to do in each of those branches.
    fn refutes_conjunction(&mut self, wanted: Test, effort: Effort<'_>) -> bool {
        if !matches!(self.circuit.gate(wanted.node), Gate::All(_))
            || !wanted.accepts(1)
            || self.store.domains.is_fixed(wanted.node)
        {
            return false;
        }
        let mark = self.store.mark();
        let is_refuted =
            self.store.domains.assume(wanted).is_ok() && matches!(self.propagate(effort), Err(Stop::Wipeout));
        self.backtrack(mark);
        is_refuted
    }

    /// A test that leads towards fixing a node. Of a choice it asks for the cheapest value.
    fn fixing(&mut self, node: Node) -> Test {
        let value = self.candidate.value(node);
        match self.store.domains.bounds(node) {
            _ if self.circuit.is_set[node.index()] && self.circuit.is_input(node) => {
                let cheapest = self.preference.cheapest(node, self.store.domains.values(node).iter().copied());
                self.circuit.is(node, cheapest.map_or(value, i64::from))
            }
            _ if self.circuit.is_set[node.index()] => !self.circuit.is(node, value),
            (low, _) if low < value => Test::at_most(node, low),
            (_, high) => Test::at_least(node, high),
        }
    }

    fn settle(&mut self, gate: Node) -> Narrowed {
        let value = self.candidate.value(gate);
        match self.circuit.is_set[gate.index()] {
            true => self.store.domains.assume(self.circuit.is(gate, value)),
            false => self.store.domains.confine(gate, (value, value)),
        }
    }
}
