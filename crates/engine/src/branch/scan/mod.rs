//! Finds the valid domains of some subjects under one list of assumptions.
//!
//! It starts from the cheapest solution, since that leaves most room for other values. Rotation then shows most values
//! possible without a search, and each that is left gets a search of its own. Costly witnesses are kept for the next
//! assumptions, and so are refutations, while assumptions are only added.

mod bounds;
mod rotation;
mod symmetry;
mod targets;

use coomkit_model::MergeSort;

pub(crate) use self::bounds::Thoroughness;
use self::symmetry::{Orbits, Symmetries};
use self::targets::{Kind, Status, Targets};
use super::candidate::Change;
use super::circuit::{Node, Test};
use super::search::{Effort, Satisfiability};
use super::{Prover, Values};
use crate::component::Assignment;
use crate::{Assumption, SubjectId, ValidDomain, limits};

/// Up to so many witnesses are kept, or as many as have so many values together.
const MOST_WITNESSES: usize = 2_000;
const MOST_KEPT_VALUES: usize = 4_000_000;

/// Each linear program at the start of a scan may take so many times the work of reading the circuit.
const FILTERING_EFFORT: u64 = 50;

/// With a choice of more values, those programs are left out, since they could not drop its dominated values.
const LARGE_CATALOGUE: usize = 128;

#[derive(Clone)]
struct Witness {
    values: Values,
    /// The subject that it was found for, and the work that it took.
    subject: SubjectId,
    work: u64,
}

#[derive(Default)]
pub(crate) struct Scan {
    assumptions: Vec<Assumption>,
    targets: Targets,
    witnesses: Vec<Witness>,
    /// The solution with the least total.
    cheapest: Option<Values>,
    /// Whether the last run left some greatest value unproven.
    has_hard_greatest: bool,
}

/// One run of a scan.
struct Scanner<'s, 'p> {
    scan: &'s mut Scan,
    prover: &'s mut Prover<'p>,
    orbits: Orbits,
    /// How many searches for a value have reached their limit.
    failures: u64,
}

impl Prover<'_> {
    fn is_sure(&self, test: Test) -> bool {
        test == Test::TRUE || (self.stop.is_none() && self.solver.store.domains.truth(test) == Some(true))
    }

    /// Adds to the domains what holds in every solution of the assumptions.
    fn conclude(&mut self, predicates: impl IntoIterator<Item = Test>) {
        if self.stop.is_some() {
            return;
        }
        let (mark, solver) = (self.solver.store.mark(), &mut *self.solver);
        let effort =
            Effort { limit: solver.work() + limits::PROPAGATION_WORK, clock: self.budget.clock, is_relaxed: false };
        if predicates.into_iter().any(|predicate| solver.store.domains.assume(predicate).is_err())
            || solver.propagate(effort).is_err()
        {
            solver.backtrack(mark);
        }
    }
}

impl Scan {
    /// For all subjects of the component.
    pub(crate) fn new(prover: &Prover<'_>) -> Self {
        Self { targets: Targets::new(prover, &prover.fallback.scope.share.subjects), ..Self::default() }
    }

    /// A scan for one of its subjects alone, which starts from what it knows.
    pub(crate) fn successor(&self, subject: SubjectId) -> Self {
        let own = self.targets.place(subject).map(|place| self.targets.list[place].clone());
        Self {
            assumptions: self.assumptions.clone(),
            targets: Targets::of(own.into_iter().collect()),
            witnesses: self.witnesses.iter().filter(|witness| witness.subject == subject).cloned().collect(),
            cheapest: self.cheapest.clone(),
            has_hard_greatest: self.has_hard_greatest,
        }
    }

    pub(crate) fn cheapest(&self) -> Option<Assignment> {
        self.cheapest.clone().map(Assignment::Nodes)
    }

    pub(crate) fn report(&self, mut write: impl FnMut(SubjectId, ValidDomain)) {
        self.targets.list.iter().for_each(|target| write(target.subject, target.valid_domain()));
    }

    /// Whether all that it knows was found under just these assumptions, and nothing is open.
    fn is_settled_for(&self, assumptions: &[Assumption]) -> bool {
        let is_settled = |target: &targets::Target| target.open == 0 && !target.gaps().iter().any(|gap| gap.is_open());
        self.cheapest.is_some() && self.assumptions == assumptions && self.targets.list.iter().all(is_settled)
    }

    /// Brings the domains up to date for some assumptions, of which `solution` is one.
    pub(crate) fn update(
        &mut self,
        prover: &mut Prover<'_>,
        (assumptions, solution): (&[Assumption], &Assignment),
        symmetries: Symmetries<'_>,
        thoroughness: Thoroughness,
    ) {
        if self.is_settled_for(assumptions) {
            return;
        }
        let orbits = Orbits::new(prover, &self.targets, symmetries);
        let mut scanner = Scanner { scan: self, prover, orbits, failures: 0 };
        scanner.review(assumptions, solution);
        if scanner.scan.is_settled_for(assumptions) {
            return;
        }
        scanner.prover.assume(assumptions);
        scanner.start_from_cheapest();
        scanner.restate();
        if !matches!(thoroughness, Thoroughness::Field(_)) {
            scanner.minimise_total();
            scanner.settle_values();
        }
        scanner.settle_bounds(thoroughness);
    }
}

impl Scanner<'_, '_> {
    /// Keeps the evidence that holds under the new assumptions.
    fn review(&mut self, assumptions: &[Assumption], solution: &Assignment) {
        let scan = &mut *self.scan;
        if scan.assumptions != assumptions || scan.cheapest.is_none() {
            let now = rustc_hash::FxHashSet::from_iter(assumptions);
            let is_stronger = scan.assumptions.iter().all(|assumption| now.contains(assumption));
            scan.targets.list.iter_mut().for_each(|target| target.reopen(is_stronger));
            scan.assumptions = assumptions.to_vec();
        }
        let tests: Vec<Test> =
            assumptions.iter().map(|&assumption| self.prover.test(assumption).unwrap_or(Test::FALSE)).collect();
        let fits = |values: &Values| tests.iter().all(|test| test.accepts(values[test.node.index()]));
        scan.witnesses.retain(|witness| fits(&witness.values));
        let gaps = scan.targets.list.iter().flat_map(|target| target.gaps());
        let bests: Vec<Values> = gaps.filter_map(|gap| gap.best.clone()).filter(fits).collect();
        let given = match solution {
            Assignment::Nodes(values) => values.clone(),
            Assignment::Literals(_) => {
                self.prover.start_from(solution);
                self.prover.values()
            }
        };
        let kept = scan.witnesses.iter().map(|witness| witness.values.clone());
        let all: Vec<Values> =
            scan.cheapest.take().filter(fits).into_iter().chain([given]).chain(bests).chain(kept).collect();
        let total = self.prover.solver.total;
        scan.cheapest = all.iter().min_by_key(|values| total.apply(values[total.node.index()])).cloned();
        for values in &all {
            (0..self.scan.targets.list.len()).for_each(|target| _ = self.note(target, Some(values)));
        }
    }

    fn start_from_cheapest(&mut self) {
        self.scan.cheapest().iter().for_each(|cheapest| self.prover.start_from(cheapest));
    }

    /// Puts the refutations and limits that were kept into the domains, and takes from those what they then rule out.
    fn restate(&mut self) {
        let (prover, mut predicates) = (&*self.prover, Vec::new());
        for target in &self.scan.targets.list {
            let refuted = (0..target.statuses.len()).filter(|&value| target.statuses[value] == Status::Refuted);
            predicates.extend(refuted.filter_map(|value| prover.test(!target.assumption(value))));
        }
        self.prover.conclude(predicates);
        (0..self.scan.targets.list.len()).for_each(|target| self.conclude_limits(target));
        (0..self.scan.targets.list.len()).for_each(|target| self.read_domain(target));
    }

    /// Refutes the values of a target that the domains have lost.
    fn read_domain(&mut self, at: usize) {
        let target = &self.scan.targets.list[at];
        if target.open == 0 || self.prover.stop.is_some() {
            return;
        }
        let (prover, domains) = (&*self.prover, &self.prover.solver.store.domains);
        let is_lost = |&value: &u32| match target.kind {
            Kind::Values(_, node) => !domains.contains(node, value.into()),
            _ => prover.test(target.assumption(value as usize)).is_some_and(|test| domains.truth(test) == Some(false)),
        };
        let lost: Vec<u32> = target.open_values().filter(is_lost).collect();
        lost.into_iter().for_each(|value| _ = self.scan.targets.list[at].settle(value as usize, Status::Refuted));
    }

    /// Notes what a solution, or else the candidate, has of one target. Returns whether that is new.
    fn note(&mut self, target: usize, solution: Option<&[i64]>) -> bool {
        let solver = &mut *self.prover.solver;
        let solution = solution.unwrap_or(&solver.candidate.values);
        let Some(value) = self.scan.targets.list[target].read(solution) else { return false };
        solver.store.work += 2;
        let is_new = self.scan.targets.list[target].witness(value);
        if is_new {
            solver.statistics.transfers +=
                self.orbits.share_witness(&mut self.scan.targets, (target, value), solution, None);
        }
        is_new
    }

    /// Notes the candidate, which is a solution, as far as it has changed since a length of its journal.
    fn note_changes(&mut self, since: usize) {
        for at in since..self.prover.solver.candidate.journal.len() {
            let Change::Value(node, _) = self.prover.solver.candidate.journal[at] else { continue };
            for reader in 0..self.scan.targets.readers.get(&node).map_or(0, |readers| readers.len()) {
                self.note(self.scan.targets.readers[&node][reader] as usize, None);
            }
        }
    }

    fn open_values(&self) -> usize {
        self.scan.targets.list.iter().map(|target| target.open).sum()
    }

    fn settle_values(&mut self) {
        if self.open_values() == 0 {
            return;
        }
        self.rotate_all(None, u64::MAX);
        for witness in self.scan.witnesses.clone() {
            let own = self.scan.targets.place(witness.subject);
            if own.is_some_and(|own| self.scan.targets.list[own].open > 0)
                || witness.work > 20 * self.prover.solver.circuit.size
            {
                self.prover.start_from(&Assignment::Nodes(witness.values));
                self.rotate_all(own, witness.work);
            }
        }
        self.start_from_cheapest();
        self.filter_by_relaxation();
        // Presence comes first, since a part that cannot exist takes all its values with it.
        let is_truth = |&target: &usize| matches!(self.scan.targets.list[target].kind, Kind::Truth(..));
        let (mut truths, others): (Vec<_>, Vec<_>) = (0..self.scan.targets.list.len()).partition(is_truth);
        // Operands come before what is built from them. That no part lacks a price then shows that the total has one.
        truths.merge_sort_by_key(|&target| match self.scan.targets.list[target].kind {
            Kind::Truth(_, test) => test.node.index(),
            _ => 0,
        });
        truths.into_iter().for_each(|target| self.settle_target(target));
        // A witness for a late slot fills the earlier ones too, so that swaps bring its value to them. A refutation
        // passes the other way, from a part to the later ones that are interchangeable with it.
        others.iter().for_each(|&target| self.read_domain(target));
        let (seated, unseated): (Vec<_>, Vec<_>) =
            others.into_iter().partition(|&target| self.orbits.is_seated(target));
        let last = self.orbits.last_open(&self.scan.targets);
        last.into_iter().chain(unseated.into_iter().rev()).chain(seated).for_each(|target| self.settle_target(target));
    }

    /// Narrows the domains by what the linear relaxation says of all solutions.
    fn filter_by_relaxation(&mut self) {
        let solver = &mut *self.prover.solver;
        let has_large_catalogue = solver.catalogues.iter().any(|&at| solver.circuit.size_of(at) > LARGE_CATALOGUE);
        if self.prover.stop.is_some()
            || has_large_catalogue
            || self.scan.targets.list.iter().all(|target| target.open == 0)
        {
            return;
        }
        let (mark, limit) = (solver.store.mark(), FILTERING_EFFORT * solver.circuit.size);
        match solver.filter_by_reduced_costs(limit).and_then(|()| solver.bound_slot_counts(limit)) {
            Ok(()) => self.prover.conclude([]),
            Err(_) => solver.backtrack(mark),
        }
    }

    /// Gives each open value of a target a search, the cheapest first.
    fn settle_target(&mut self, at: usize) {
        self.read_domain(at);
        let target = &self.scan.targets.list[at];
        if target.open == 0 {
            return;
        }
        let choice = if let Kind::Values(_, node) = target.kind { Some(node) } else { None };
        let mut values: Vec<u32> = target.open_values().collect();
        let outer = self.prover.level();
        let dominance =
            choice.filter(|_| self.prover.stop.is_none()).and_then(|choice| self.prover.solver.dominance(choice));
        if let Some(choice) = choice {
            let mut ranked: Vec<_> =
                values.iter().map(|&at| (self.prover.solver.preference.cost(choice, at.into()) as i64, at)).collect();
            ranked.merge_sort();
            values = ranked.into_iter().map(|at| at.1).collect();
        }
        if let Some(choice) = choice.filter(|&choice| self.prover.solver.circuit.is_input(choice)) {
            self.prover.narrow(&[], Some(choice));
        }
        let mut refuted: Vec<u32> = Vec::new();
        for value in values {
            if self.scan.targets.list[at].statuses[value as usize] != Status::Open {
                continue;
            }
            if dominance
                .as_ref()
                .is_some_and(|order| refuted.iter().rev().take(256).any(|&better| order.dominates(better, value)))
            {
                refuted.insert(0, value);
            } else if self.search_value(at, value) == Satisfiability::Refuted {
                refuted.push(value);
            }
        }
        self.prover.restore(outer);
        self.refute(at, &refuted);
    }

    fn search_value(&mut self, at: usize, value: u32) -> Satisfiability {
        let (level, start) = (self.prover.level(), self.prover.solver.work());
        let outcome = self.prover.decide(&[self.scan.targets.list[at].assumption(value as usize)]);
        self.failures += u64::from(outcome == Satisfiability::Unknown);
        if self.failures >= limits::DOMAIN_SEARCHES {
            self.prover.budget = self.prover.budget.at_most(limits::DOMAIN_REMAINDER);
        }
        if outcome == Satisfiability::Solved {
            let (work, size) = (self.prover.solver.work() - start, self.prover.solver.candidate.values.len());
            self.note_changes(0);
            self.note(at, None);
            if work > 2 * size as u64 && self.scan.witnesses.len() < MOST_WITNESSES.min(MOST_KEPT_VALUES / size) {
                let subject = self.scan.targets.list[at].subject;
                self.scan.witnesses.push(Witness { values: self.prover.values(), subject, work });
            }
            self.rotate_all(Some(at), 2 * work);
            self.prover.restore(level);
        }
        outcome
    }

    /// Records refuted values, for the interchangeable parts too, and removes them from the domains.
    fn refute(&mut self, at: usize, values: &[u32]) {
        let mut assumptions = Vec::new();
        for value in values.iter().map(|&value| value as usize) {
            self.scan.targets.list[at].settle(value, Status::Refuted);
            let needs_part = value == 1 || !matches!(self.scan.targets.list[at].kind, Kind::Truth(..));
            let all = if needs_part {
                self.orbits.share_refutation(self.prover, &mut self.scan.targets, at, value)
            } else {
                vec![at]
            };
            self.prover.solver.statistics.transfers += all.len() as u64 - 1;
            assumptions.extend(all.into_iter().map(|target| !self.scan.targets.list[target].assumption(value)));
        }
        let predicates: Vec<Test> =
            assumptions.into_iter().filter_map(|assumption| self.prover.test(assumption)).collect();
        self.prover.conclude(predicates);
    }

    /// The input that a target's values are those of, if there is one.
    fn input_of(&self, target: usize) -> Option<Node> {
        let node = match self.scan.targets.list[target].kind {
            Kind::Values(_, node) => node,
            Kind::Truth(_, test) if test == Test::at_least(test.node, 1) => test.node,
            _ => return None,
        };
        matches!(self.prover.solver.circuit.gate(node), super::circuit::Gate::Choice { .. }).then_some(node)
    }
}
