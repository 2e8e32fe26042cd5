//! Branch and bound on a circuit, for components with prices, sums and catalogues.
//!
//! Clause learning sees a price and a weight as unrelated integers, and must refute each option of a catalogue by a
//! search of its own. Here an option stays one value with its attributes. That allows four things:
//!
//! - A solution is changed in one input and evaluated again, which shows most other values possible.
//! - An option that another dominates is never searched.
//! - Interchangeable slots are counted, and not permuted, in a linear relaxation.
//! - What is shown for one of several interchangeable parts holds for the others.
//!
//! Nothing is learned from a conflict, so each question that proves hard goes to the clause-learning search as well.

mod backtrace;
mod candidate;
mod circuit;
mod compile;
mod domains;
mod dominance;
mod formula;
mod monotonicity;
mod portfolio;
mod preference;
mod propagation;
mod prover;
mod relaxation;
mod scan;
mod search;

use std::rc::Rc;

use coomkit_ground::{Clock, VariableId};
use rustc_hash::FxHashMap;

use self::candidate::Candidate;
use self::circuit::{Circuit, Gate, Node, Test, View};
use self::dominance::{Dominance, Signature};
use self::monotonicity::Monotonicity;
pub use self::portfolio::Method;
use self::portfolio::Portfolio;
use self::preference::Preference;
use self::propagation::{Stop, Store};
pub(crate) use self::prover::Prover;
use self::relaxation::Relaxer;
pub(crate) use self::scan::{Scan, Thoroughness};
use crate::component::Scope;
use crate::{Assumption, Statistics, Subject, limits};

/// A solution, as the value of each node.
pub(crate) type Values = Rc<[i64]>;

pub(crate) struct CircuitSolver {
    /// Whether the time ran out before its first propagation was done.
    pub(crate) was_cut_short: bool,
    circuit: Rc<Circuit>,
    store: Store,
    /// The length of the trail without any assumption. `None` if the first propagation failed or did not end.
    root: Option<usize>,
    candidate: Candidate,
    /// How much of the trail the candidate has been moved into.
    synced: usize,
    /// The assumptions and goals that the candidate must satisfy.
    required: Vec<Test>,
    /// The goal that bounds a number, while that is being optimised.
    objective: Option<Test>,
    /// After a search has met that goal: a bound that no solution of the goal passes, if the relaxation gave one.
    proven: Option<Test>,
    /// The number that solutions are kept cheap in.
    total: View,
    preference: Preference,
    monotonicity: Monotonicity,
    dominances: FxHashMap<(Node, Signature), Option<Rc<Dominance>>>,
    catalogues: Vec<Node>,
    relaxer: Relaxer,
    /// For questions about values, and for those about bounds.
    portfolios: [Portfolio; 2],
    /// The counts that are yet to be added to the engine's.
    statistics: Statistics,
}

/// Of the computed numbers that a view reports on, the one with the widest range. It is most often the total price.
fn widest_total(circuit: &Circuit, scope: Scope<'_>) -> View {
    let subjects = scope.share.subjects.iter().map(|&at| scope.subjects[at as usize]);
    let reported =
        subjects.filter_map(|at| if let Subject::Bounds(id, _) = at { circuit.views[scope.index(id)] } else { None });
    let sums = circuit.nodes().filter(|&node| matches!(circuit.gate(node), Gate::Sum { .. })).map(View::of);
    let width = |view: &View| circuit.bounds[view.node.index()].1 - circuit.bounds[view.node.index()].0;
    let widest = reported.filter(|view| !circuit.is_input(view.node)).max_by_key(width);
    widest.or_else(|| sums.max_by_key(width)).unwrap_or(View::constant(0))
}

impl CircuitSolver {
    /// `is_dense` says that the component's clauses would be many, so that clause learning starts at a disadvantage.
    pub(crate) fn new(scope: Scope<'_>, is_dense: bool, clock: &Clock) -> Self {
        let circuit = Rc::new(compile::compile(scope.network, (scope.share, scope.places), scope.subjects));
        log::debug!("compiled {} variables to a circuit of size {}", scope.share.variables.len(), circuit.size);
        let mut store = Store::new(circuit.clone());
        let is_started = store.start(limits::PROPAGATION_WORK + 20 * circuit.size, clock).is_ok();
        let total = widest_total(&circuit, scope);
        let inputs = circuit.inputs.iter().map(|input| input.0);
        let mut solver = Self {
            was_cut_short: !is_started && clock.is_expired(),
            root: is_started.then(|| store.mark()),
            store,
            candidate: Candidate::new(circuit.clone()),
            synced: 0,
            required: Vec::new(),
            objective: None,
            proven: None,
            total,
            preference: Preference::new(&circuit, total),
            monotonicity: Monotonicity::default(),
            dominances: FxHashMap::default(),
            catalogues: inputs
                .filter(|&node| circuit.is_set[node.index()] && circuit.size_of(node) > scope.thresholds.catalogue)
                .collect(),
            relaxer: Relaxer::new(&circuit),
            portfolios: [0, 1].map(|_| Portfolio::new(circuit.size, is_dense)),
            statistics: Statistics { circuits: 1, ..Statistics::default() },
            circuit,
        };
        solver.load(&|_, _| None);
        solver
    }

    fn portfolio(&mut self) -> &mut Portfolio {
        &mut self.portfolios[usize::from(self.objective.is_some())]
    }

    /// Makes the search prefer what keeps a variable low.
    pub(crate) fn prefer_low(&mut self, scope: Scope<'_>, variable: VariableId) {
        if let Some(total) = self.circuit.views[scope.index(variable)].filter(|&total| total != self.total) {
            (self.total, self.preference) = (total, Preference::new(&self.circuit, total));
        }
    }

    /// `None` for an assumption about a variable that has no node.
    fn test(&self, scope: Scope<'_>, assumption: Assumption) -> Option<Test> {
        let view = || {
            self.circuit.views[scope.index(assumption.variable())]
                .or((assumption.variable() == VariableId::UNIT).then_some(View::constant(0)))
        };
        match assumption {
            Assumption::Holds(atom) if atom.variable == VariableId::UNIT => {
                Some(Test::constant(scope.network.set(atom.values).contains(0)))
            }
            Assumption::Holds(atom) => self.circuit.atoms.get(&atom).copied(),
            Assumption::Is(_, value) => Some(self.circuit.is(view()?.node, value)),
            Assumption::AtLeast(_, value) => Some(self.circuit.at_least(view()?, value)),
            Assumption::AtMost(_, value) => Some(self.circuit.at_least(view()?.negated(), value.saturating_neg())),
            Assumption::Fails(_) | Assumption::IsNot(..) => self.test(scope, !assumption).map(|test| !test),
        }
    }

    pub(crate) fn value(&self, scope: Scope<'_>, values: &[i64], variable: VariableId) -> i64 {
        match (self.circuit.views[scope.index(variable)], &scope.network.variable(variable).definition) {
            _ if variable == VariableId::UNIT => 0,
            (Some(view), _) => view.apply(values[view.node.index()]),
            (None, Some(definition)) => {
                definition.evaluate(scope.network, variable, &|at| self.value(scope, values, at))
            }
            (None, None) => unreachable!("every free variable has a node"),
        }
    }

    /// Gives the candidate new values for its inputs. One that gets none, or is absent, starts from its cheapest.
    fn load(&mut self, value_of: &dyn Fn(Node, VariableId) -> Option<i64>) {
        let circuit = self.circuit.clone();
        self.store.work += circuit.inputs.len() as u64;
        for &(input, variable) in &circuit.inputs {
            let value = match (circuit.gate(input), value_of(input, variable)) {
                (Gate::Number { range, .. }, value) => value.unwrap_or(0).clamp(range.0, range.1),
                (_, Some(value)) if circuit.undefined(input) != Some(value) => value,
                _ => self.preference.first(input),
            };
            self.candidate.give(input, value);
        }
        self.candidate.evaluate();
    }

    /// Starts afresh from some assumptions. An error if propagation refutes them or does not end.
    fn assume(&mut self, assumptions: &[Test], clock: &Clock) -> Result<(), Stop> {
        self.backtrack(self.root.ok_or(Stop::Exhausted)?);
        assumptions.iter().try_for_each(|&test| self.store.domains.assume(test))?;
        self.store.propagate(self.store.work + limits::PROPAGATION_WORK, clock)?;
        self.required = assumptions.iter().copied().filter(|test| !self.is_kept_by_domain(*test)).collect();
        self.monotonicity.analyse(&self.circuit, &self.store.domains, assumptions);
        self.store.work += self.circuit.size;
        Ok(())
    }

    /// Whether the candidate passes a test that the domains do, once it has been moved into them.
    fn is_kept_by_domain(&self, test: Test) -> bool {
        self.circuit.gate(test.node).presence() == Some(Test::TRUE)
    }
}
