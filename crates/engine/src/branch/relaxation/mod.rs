//! Bounds a node of the search by an integer program over the counts of values.
//!
//! Where the program has no solution, the node has none. Where it has one, that is tried as a solution of the circuit.

mod integer;
mod linearisation;
mod program;
mod simplex;

use rustc_hash::FxHashSet;

use self::integer::{IntegerSearch, Verdict};
use self::program::Program;
use super::CircuitSolver;
use super::circuit::{Circuit, Node, Sense, Test, View};
use super::domains::Narrowed;
use super::monotonicity::Harm;
use super::propagation::Stop;
use super::search::{Effort, Satisfiability};
use crate::limits;

/// Putting a solution of the program into the slots may take so many times the work of reading the circuit.
const ARRANGING_EFFORT: u64 = 60;

/// A slice of work is worth giving to a non-linear relaxation if it is enough for so many linear programs.
const NODES_PER_SLICE: u64 = 20;

/// A choice with at most so many values is fixed before counts are sought that depend on it.
const FEW_VALUES: usize = 8;

/// Whether a nogood has a row.
#[derive(Clone, Copy, PartialEq)]
enum Standing {
    Unseen,
    /// It reads only some slots of a collection, and so would split their group. It waits until it is violated.
    Lazy,
    /// It was lazy, and its rule has been violated.
    Local,
    Whole,
}

/// How the instances of a rule about one part, such as the load on each rack, enter a program.
#[derive(Clone, Copy, PartialEq)]
enum Stage {
    /// As their sum, which keeps the slots of all parts in one group. Where the parts are interchangeable, the linear
    /// relaxation loses nothing by that.
    Aggregated,
    /// Each as a row of its own.
    Separate,
}

/// What the relaxations of one circuit have in common.
pub(super) struct Relaxer {
    /// For each presence flag, the first choice that exists exactly where it holds. The flag is read as that choice
    /// being defined, so that an optional slot is one column more and not a variable of its own.
    delegates: Vec<Node>,
    /// For each nogood.
    standings: Vec<Standing>,
    /// The least work that is worth giving to the relaxation, judged by the last program that was built.
    pub(super) price: u64,
}

impl Relaxer {
    pub(super) fn new(circuit: &Circuit) -> Self {
        let mut delegates = vec![Node::ZERO; circuit.gates.len()];
        for &(choice, _) in circuit.inputs.iter().rev().filter(|input| circuit.is_set[input.0.index()]) {
            if let Some(presence) = circuit.gate(choice).presence().filter(|at| *at == Test::at_least(at.node, 1)) {
                delegates[presence.node.index()] = choice;
            }
        }
        Self { delegates, standings: vec![Standing::Unseen; circuit.nogoods.len()], price: 0 }
    }
}

/// A slot of a group, by its place among the groups.
type Slot = (Node, usize);

impl CircuitSolver {
    /// What the program minimises: the gate that is being optimised, or else the total.
    fn minimised(&self) -> View {
        self.objective.filter(|bound| !self.circuit.is_input(bound.node)).map_or(self.total, |bound| {
            if bound.sense == Sense::AtMost { View::of(bound.node) } else { View::of(bound.node).negated() }
        })
    }

    fn program(&mut self, objective: View, stage: Stage) -> Option<Program> {
        let program =
            Program::new(&self.circuit, &self.store.domains, &mut self.relaxer, &self.required, objective, stage);
        let work = program.as_ref().map_or(100 * self.circuit.size, |program| program.work);
        self.store.work += work;
        if stage == Stage::Aggregated {
            self.relaxer.price = 4 * work;
        }
        self.statistics.relaxations += 1;
        program
    }

    /// `Unknown` leaves the candidate near a solution of the program, and in `nonlinear` a node whose value the
    /// program would be more precise with.
    pub(super) fn relax(&mut self, effort: Effort<'_>, nonlinear: &mut Option<Node>) -> Satisfiability {
        let circuit = self.circuit.clone();
        self.store.work += circuit.inputs.len() as u64;
        circuit.inputs.iter().for_each(|input| _ = self.drop_dominated(input.0));
        match self.propagate(effort) {
            Err(Stop::Wipeout) => return Satisfiability::Refuted,
            Err(Stop::Exhausted) => return Satisfiability::Unknown,
            Ok(()) => {}
        }
        let mut stage = Stage::Aggregated;
        loop {
            let Some(mut program) = self.program(self.minimised(), stage) else { return Satisfiability::Unknown };
            let (rows, limit) =
                (program.rows.len() as u64, effort.limit.saturating_sub(self.work()).min(limits::RELAXATION_WORK));
            // About one pivot for each row is needed, and each touches a small part of the tableau.
            if stage == Stage::Separate && rows * rows * program.columns.len() as u64 / 20 > limit {
                return Satisfiability::Unknown;
            }
            program.drop_dominated_columns(&self.store.domains);
            *nonlinear = program.nonlinear;
            let mut search = IntegerSearch::new(&program);
            let is_premature = self.objective.is_some()
                && nonlinear.is_some_and(|node| {
                    self.circuit.is_set[node.index()] && self.store.domains.values(node).len() <= FEW_VALUES
                });
            // A budget is least where the total is.
            let is_budget =
                |bound: Test| bound.sense == Sense::AtMost && self.monotonicity.of(bound.node) == Harm::FALL;
            let optimises = self.objective.is_some_and(|bound| !self.circuit.is_input(bound.node) || is_budget(bound));
            let verdict = match is_premature {
                true if search.bound(limit) == Some(false) => Verdict::Infeasible,
                true => Verdict::Unknown,
                // The best counts so far are still to be tried, which takes work too.
                false if optimises => search.solve(true, limit - (limit / 4).min(ARRANGING_EFFORT * circuit.size)),
                false => search.solve(false, limit),
            };
            self.store.work += search.simplex.work;
            self.statistics.pivots += search.simplex.pivots;
            if nonlinear.is_some() && stage == Stage::Aggregated {
                // Many more nodes will follow, each with a program of its own.
                self.relaxer.price = self.relaxer.price.max(NODES_PER_SLICE * search.first_work);
            }
            match verdict {
                Verdict::Infeasible => return Satisfiability::Refuted,
                Verdict::Unknown => return Satisfiability::Unknown,
                Verdict::Feasible(counts, least) if self.follow(&program, &counts, effort) => {
                    let (view, least) = (self.minimised(), least.and_then(|least| program.least_objective(least)));
                    self.proven = least.map(|least| {
                        self.circuit.at_least(View { scale: view.scale.signum(), offset: 0, ..view }, least)
                    });
                    return Satisfiability::Solved;
                }
                Verdict::Feasible(..) if self.activate_violated_rows() && self.work() < effort.limit => {}
                Verdict::Feasible(..) if program.is_aggregated => stage = Stage::Separate,
                Verdict::Feasible(..) => return Satisfiability::Unknown,
            }
        }
    }

    /// Gives rows to the lazy nogoods that the candidate violates, and to all other instances of their rules, which the
    /// next solution would else violate in their place. Returns whether there were any.
    fn activate_violated_rows(&mut self) -> bool {
        let (standings, causes) = (&mut self.relaxer.standings, &self.circuit.causes);
        let lazy = self.candidate.violated.iter().filter(|&&at| standings.get(at as usize) == Some(&Standing::Lazy));
        let violated: FxHashSet<_> = lazy.map(|&at| causes[at as usize]).collect();
        let instances =
            standings.iter_mut().zip(causes).filter(|at| violated.contains(at.1) && *at.0 != Standing::Whole);
        instances.for_each(|at| *at.0 = Standing::Local);
        !violated.is_empty()
    }

    /// Removes the values that the linear relaxation alone rules out, by their reduced costs.
    pub(super) fn filter_by_reduced_costs(&mut self, limit: u64) -> Narrowed {
        let Some(program) = self.program(self.total, Stage::Aggregated) else { return Ok(()) };
        let mut search = IntegerSearch::new(&program);
        search.bound(limit);
        self.store.work += search.simplex.work;
        self.statistics.pivots += search.simplex.pivots;
        for &(number, column) in &program.numbers {
            self.store.domains.confine(number, search.bounds[column as usize])?;
        }
        for group in &program.groups {
            for &(value, _) in group.columns.iter().filter(|at| search.bounds[at.1 as usize].1 == 0) {
                group
                    .members
                    .iter()
                    .try_for_each(|&member| self.store.domains.assume(!self.circuit.is(member, value.into())))?;
            }
        }
        Ok(())
    }

    /// Bounds how many slots of each large collection exist. Rules that count the slots by their kinds imply such a
    /// bound, which propagation could find only by trying the slots one by one.
    pub(super) fn bound_slot_counts(&mut self, limit: u64) -> Narrowed {
        for count in
            self.circuit.slot_counts.clone().into_iter().flat_map(|count| [View::of(count), View::of(count).negated()])
        {
            let Some(program) = self.program(count, Stage::Aggregated) else { continue };
            let mut search = IntegerSearch::new(&program);
            let least = search.least(limit).and_then(|least| program.least_objective(least));
            self.store.work += search.simplex.work;
            self.statistics.pivots += search.simplex.pivots;
            least.into_iter().try_for_each(|least| self.store.domains.assume(self.circuit.at_least(count, least)))?;
        }
        Ok(())
    }

    /// Looks for a solution with the counts that the program has found. Without one, the candidate keeps the counts.
    fn follow(&mut self, program: &Program, counts: &[i64], effort: Effort<'_>) -> bool {
        let mark = self.store.mark();
        let limit = effort.limit.min(self.work() + ARRANGING_EFFORT * self.circuit.size);
        let effort = Effort { limit, is_relaxed: false, ..effort };
        let count = |column: u32| counts[column as usize];
        let mut stocks: Vec<Vec<(u32, i64)>> = (program.groups.iter())
            .map(|group| group.columns.iter().map(|at| (at.0, count(at.1))).filter(|at| at.1 > 0).collect())
            .collect();
        let mut slots: Vec<Slot> = Vec::new();
        let mut fits = true;
        for (at, (group, stock)) in program.groups.iter().zip(&stocks).enumerate() {
            if program.is_aggregated && !group.is_essential {
                continue;
            }
            let mut values = stock.iter().flat_map(|&(value, count)| std::iter::repeat_n(value, count as usize));
            for &member in &group.members {
                let value = i64::from(values.next().unwrap_or(0));
                if value < self.circuit.size_of(member) as i64 && self.store.domains.contains(member, value) {
                    self.hint(member, value);
                }
                fits &= self.store.domains.retain(member, |_, value| stock.iter().any(|at| at.0 == value)).is_ok();
                slots.extend((group.members.len() > 1).then_some((member, at)));
            }
        }
        for &(number, column) in &program.numbers {
            let (low, high) = self.store.domains.bounds(number);
            self.prefer(number, count(column).clamp(low, high));
        }
        self.candidate.evaluate();
        let hinted = self.candidate.journal.len();
        if fits && self.propagate(effort).is_ok() && self.arrange(&slots, &mut stocks, effort) {
            return true;
        }
        self.backtrack(mark);
        self.candidate.evaluate();
        self.candidate.roll_back(hinted);
        // The candidate is back at a state that was not moved into the domains.
        self.synced = 0;
        false
    }

    /// Gives the candidate a value of a choice, and makes the choice present or absent to match.
    fn hint(&mut self, choice: Node, value: i64) {
        self.prefer(choice, value);
        if let Some(presence) = self.circuit.gate(choice).presence()
            && self.relaxer.delegates[presence.node.index()] == choice
            && self.circuit.is_input(presence.node)
            && !self.store.domains.is_fixed(presence.node)
        {
            self.candidate.give(presence.node, (self.circuit.undefined(choice) != Some(value)).into());
        }
    }

    /// Deals the values of each group out to its slots, and then searches the other inputs.
    fn arrange(&mut self, slots: &[Slot], stocks: &mut [Vec<(u32, i64)>], effort: Effort<'_>) -> bool {
        // For each slot that has a value: the trail before it, and the place of the value in the stock.
        let mut dealt: Vec<(usize, usize)> = Vec::new();
        let mut next = 0;
        while self.work() < effort.limit {
            let Some(&(member, group)) = slots.get(dealt.len()) else {
                return self.search(effort) == Satisfiability::Solved;
            };
            let mark = self.store.mark();
            let Some(&(value, count)) = stocks[group].get(next) else {
                let Some((mark, place)) = dealt.pop() else { return false };
                self.backtrack(mark);
                stocks[slots[dealt.len()].1][place].1 += 1;
                next = place + 1;
                continue;
            };
            self.store.work += 2;
            if count > 0
                && self.store.domains.assume(self.circuit.is(member, value.into())).is_ok()
                && self.propagate(effort).is_ok()
            {
                stocks[group][next].1 -= 1;
                dealt.push((mark, std::mem::take(&mut next)));
            } else {
                self.backtrack(mark);
                next += 1;
            }
        }
        false
    }
}
