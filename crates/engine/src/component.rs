//! One independent part of a network, with its solvers.
//!
//! Every component can be solved by clause learning. One with prices or catalogues can also be solved by branch and
//! bound. Each solver is built when it is first needed.

use std::rc::Rc;

use coomkit_ground::{Clock, Computation, Domain, Network, VariableId};
use rustc_hash::FxHashSet;

use crate::branch::{CircuitSolver, Prover, Values};
use crate::encode::{Code, Diagrams, Dictionary, Encoding};
use crate::limits::{self, Thresholds};
use crate::partition::{Place, Share};
use crate::search::{Bound, Loading, Predicate, Problem, Query, Solver, Verdict, Witness};
use crate::{Answer, Assumption, Budget, Meter, Subject};

/// A component starts with branch and bound if its estimated clauses exceed both this number and `DENSE_ENCODING` for each
/// of its variables.
const LARGE_ENCODING: u64 = 2_000;
const DENSE_ENCODING: u64 = 8;

/// So does one with at least so many attributes of choices, and one for every two constraints. It is mostly sums.
const MANY_ATTRIBUTES: usize = 64;

/// Clause learning needs a search for each value, which is too slow for a choice with more values than this.
const LARGE_DOMAIN: u32 = 512;

/// The work of encoding one clause.
const WORK_PER_CLAUSE: u64 = 150;

/// A solution of one component, as the solver that found it spells it.
#[derive(Clone, Debug)]
pub(crate) enum Assignment {
    Literals(Rc<Witness>),
    Nodes(Values),
}

/// What a component's solvers are made from.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'s> {
    pub(crate) network: &'s Network,
    pub(crate) share: &'s Share,
    pub(crate) places: &'s [Place],
    pub(crate) subjects: &'s [Subject],
    pub(crate) thresholds: &'s Thresholds,
    pub(crate) meter: &'s Meter,
}

impl Scope<'_> {
    /// A variable's place in its component. The unit variable, which any component may read, has the first.
    pub(crate) fn index(self, variable: VariableId) -> usize {
        self.places[variable.index()].index as usize
    }
}

/// The clause-learning solver of a component.
pub(crate) struct Clauses {
    pub(crate) solver: Solver,
    pub(crate) dictionary: Dictionary,
    /// The solution that it found last.
    latest: Option<Rc<Witness>>,
}

/// What decides between the solvers of a component.
#[derive(Clone, Copy, Default)]
pub(crate) struct Profile {
    /// Whether it has a catalogue or computes with attributes or wide numbers, and has no schedule.
    pub(crate) is_arithmetic: bool,
    has_formulas: bool,
    /// Roughly how many clauses it takes.
    clauses: u64,
}

impl Profile {
    fn of(Scope { network, share, .. }: Scope<'_>) -> Self {
        let mut profile = Self::default();
        let is_counted = |id: VariableId| {
            matches!(network.variable(id).definition, Some(Computation::Count(_) | Computation::Sum { .. }))
        };
        for variable in share.variables.iter().map(|&id| network.variable(id)) {
            let (is_arithmetic, clauses) = match (&variable.definition, variable.domain) {
                (None, Domain::Listed(size)) => (size > LARGE_DOMAIN, 3 * size as usize),
                (None | Some(Computation::All(_) | Computation::Count(_)), _) => (false, 2),
                (Some(Computation::Mapping { values, .. }), _) => (false, 3 * values.len()),
                (Some(Computation::Lookup { values, .. }), _) => (true, 2 * values.len()),
                (Some(Computation::Sum { terms, .. }), _) => {
                    (terms.iter().any(|at| at.0.abs() > 1 || !is_counted(at.1)), terms.len())
                }
                (Some(_), _) => (true, 2),
            };
            profile.is_arithmetic |= is_arithmetic;
            profile.has_formulas |= matches!(variable.definition, Some(Computation::Formula(_)));
            profile.clauses += clauses as u64;
        }
        profile.is_arithmetic &= share.jobs.is_empty() && share.cumulatives.is_empty();
        profile
    }
}

pub(crate) struct Component {
    pub(crate) profile: Profile,
    pub(crate) clauses: Option<Clauses>,
    unfinished: Option<Box<UnfinishedClauses>>,
    circuit_solver: Option<Box<CircuitSolver>>,
    /// Whether a search for one solution starts with branch and bound.
    pub(crate) leads_with_branching: bool,
    /// The solution found last, which is the hint for the next search.
    pub(crate) latest: Option<Assignment>,
}

impl Component {
    pub(crate) fn new(scope: Scope<'_>) -> Self {
        let mut profile = Profile::of(scope);
        let attributes = scope.share.variables.iter().map(|&id| &scope.network.variable(id).definition);
        let attributes = attributes.filter(|definition| matches!(definition, Some(Computation::Lookup { .. }))).count();
        let is_priced = attributes >= MANY_ATTRIBUTES.max(scope.share.constraints.len() / 2);
        let is_dense = profile.clauses > LARGE_ENCODING.max(DENSE_ENCODING * scope.share.variables.len() as u64);
        profile.is_arithmetic &= scope.thresholds.branching != Some(false);
        let leads_with_branching = profile.is_arithmetic && scope.thresholds.branching.unwrap_or(is_dense || is_priced);
        Self { profile, clauses: None, unfinished: None, circuit_solver: None, leads_with_branching, latest: None }
    }

    /// Encodes it, unless it is arithmetic: then each solver is built when it is first asked. Returns false if the time
    /// ran out.
    pub(crate) fn prepare(&mut self, scope: Scope<'_>, diagrams: &mut Diagrams, clock: &Clock) -> bool {
        if !self.profile.is_arithmetic && self.clauses.is_none() {
            self.clauses = UnfinishedClauses::go_on(&mut self.unfinished, scope, Some(diagrams), clock);
        }
        self.profile.is_arithmetic || self.clauses.is_some()
    }

    pub(crate) fn prover<'p>(&'p mut self, scope: Scope<'p>, budget: Budget<'p>) -> Prover<'p> {
        // One whose start the time limit has cut short would never answer.
        self.circuit_solver.take_if(|solver| solver.was_cut_short && !budget.clock.is_expired());
        let circuit_solver = self
            .circuit_solver
            .get_or_insert_with(|| Box::new(CircuitSolver::new(scope, self.leads_with_branching, budget.clock)));
        Prover::new(
            circuit_solver,
            Fallback { scope, profile: self.profile, clauses: &mut self.clauses, unfinished: &mut self.unfinished },
            budget,
        )
    }

    /// Makes later searches prefer what keeps a variable low.
    pub(crate) fn prefer_low(&mut self, scope: Scope<'_>, variable: VariableId) {
        self.circuit_solver.iter_mut().for_each(|circuit_solver| circuit_solver.prefer_low(scope, variable));
    }

    pub(crate) fn value(&self, scope: Scope<'_>, assignment: &Assignment, variable: VariableId) -> i64 {
        match (assignment, &self.clauses, &self.circuit_solver) {
            (Assignment::Literals(witness), Some(clauses), _) => clauses.value(scope, witness, variable),
            (Assignment::Nodes(values), _, Some(circuit_solver)) => circuit_solver.value(scope, values, variable),
            _ => unreachable!("a solver stays once it has found a solution"),
        }
    }

    pub(crate) fn satisfies(&self, scope: Scope<'_>, assignment: &Assignment, assumption: Assumption) -> bool {
        match (assignment, &self.clauses) {
            (Assignment::Literals(witness), Some(clauses)) => witness.satisfies(clauses.predicate(scope, assumption)),
            _ => assumption.accepts(scope.network, self.value(scope, assignment, assumption.variable())),
        }
    }

    /// One solution of some assumptions: near a hint, or else a plain one, with as many preferred assumptions as is easy. The
    /// error is never [`Answer::Solved`].
    pub(crate) fn solve(
        &mut self,
        scope: Scope<'_>,
        (assumptions, preferred): (&[Assumption], &[Assumption]),
        hint: Option<&Assignment>,
        budget: Budget<'_>,
    ) -> Result<Assignment, Answer> {
        let mut answer = Err(Answer::Unknown);
        if self.leads_with_branching && !preferred.is_empty() {
            answer = self
                .branch(scope, &[assumptions, preferred].concat(), hint, budget.at_most(limits::LEAD))
                .or(Err(Answer::Unknown));
        }
        if answer.is_err() && !(self.leads_with_branching && preferred.is_empty()) {
            let mut fallback =
                Fallback { scope, profile: self.profile, clauses: &mut self.clauses, unfinished: &mut self.unfinished };
            let lead = if self.profile.is_arithmetic { budget.at_most(limits::LEAD) } else { budget };
            answer = fallback.solve(assumptions, preferred, hint, lead).map(Assignment::Literals);
        }
        if self.profile.is_arithmetic && matches!(answer, Err(Answer::Unknown)) && !budget.clock.is_expired() {
            answer = self.branch(scope, assumptions, hint, budget);
        }
        log::debug!(
            "{} assumptions: {}",
            assumptions.len(),
            match answer {
                Ok(_) => "solved",
                Err(Answer::Unknown) => "unknown",
                Err(_) => "refuted",
            }
        );
        answer.inspect(|assignment| self.latest = Some(assignment.clone()))
    }

    fn branch(
        &mut self,
        scope: Scope<'_>,
        assumptions: &[Assumption],
        hint: Option<&Assignment>,
        budget: Budget<'_>,
    ) -> Result<Assignment, Answer> {
        let mut prover = self.prover(scope, budget);
        match hint {
            Some(hint) => prover.start_from(hint),
            None => prover.start_plainly(),
        }
        let answer = prover.solve(assumptions).map(Assignment::Nodes);
        let is_ahead = prover.is_branching_ahead();
        drop(prover);
        self.leads_with_branching |= is_ahead && !matches!(answer, Err(Answer::Unknown));
        answer
    }
}

/// The clause-learning solver, which is encoded when it is first asked.
pub(crate) struct Fallback<'f> {
    pub(crate) scope: Scope<'f>,
    profile: Profile,
    clauses: &'f mut Option<Clauses>,
    unfinished: &'f mut Option<Box<UnfinishedClauses>>,
}

impl Fallback<'_> {
    /// The work that a question takes before its first conflict.
    pub(crate) fn price(&self) -> u64 {
        self.profile.clauses * if self.clauses.is_some() { 1 } else { WORK_PER_CLAUSE }
    }

    pub(crate) fn work_per_conflict(&self) -> u64 {
        limits::WORK_PER_CONFLICT * if self.profile.has_formulas { 10 } else { 1 }
    }

    pub(crate) fn most_conflicts(&self) -> u64 {
        if self.profile.has_formulas { limits::FORMULA_SEARCH } else { u64::MAX }
    }

    pub(crate) fn has_formulas(&self) -> bool {
        self.profile.has_formulas
    }

    /// Over all its searches.
    pub(crate) fn conflicts(&self) -> u64 {
        self.clauses.as_ref().map_or(0, |clauses| clauses.solver.conflicts)
    }

    pub(crate) fn value(&self, witness: &Witness, variable: VariableId) -> Option<i64> {
        self.clauses.as_ref().map(|clauses| clauses.value(self.scope, witness, variable))
    }

    /// Frees what earlier searches have left behind.
    pub(crate) fn compact(&mut self) {
        self.clauses.iter_mut().for_each(|clauses| clauses.solver.compact());
    }

    /// For a hint that it has not found itself, its own last solution stands in.
    pub(crate) fn solve(
        &mut self,
        assumptions: &[Assumption],
        preferred: &[Assumption],
        hint: Option<&Assignment>,
        budget: Budget<'_>,
    ) -> Result<Rc<Witness>, Answer> {
        let scope = self.scope;
        if self.clauses.is_none() {
            *self.clauses = UnfinishedClauses::go_on(self.unfinished, scope, None, budget.clock);
        }
        let clauses = self.clauses.as_mut().ok_or(Answer::Unknown)?;
        let hint = match hint {
            Some(Assignment::Literals(witness)) => Some(witness.clone()),
            Some(Assignment::Nodes(_)) => clauses.latest.clone(),
            None => None,
        };
        let [predicates, preferred] = [assumptions, preferred]
            .map(|assumptions| Vec::from_iter(assumptions.iter().map(|&at| clauses.predicate(scope, at))));
        clauses.solve((assumptions, &predicates), &preferred, hint.as_deref(), budget)
    }
}

/// The clauses of a component while they are being encoded, and then loaded.
struct UnfinishedClauses {
    encoding: Encoding,
    loading: Option<Loading>,
    /// Where none are shared with other components.
    diagrams: Diagrams,
}

impl UnfinishedClauses {
    /// Starts the work or goes on with it. If the time runs out, what is done stays in `work`.
    fn go_on(
        work: &mut Option<Box<Self>>,
        scope: Scope<'_>,
        shared: Option<&mut Diagrams>,
        clock: &Clock,
    ) -> Option<Clauses> {
        let Self { encoding, loading, diagrams } = &mut **work.get_or_insert_with(|| {
            log::debug!("encoding {} variables as clauses", scope.share.variables.len());
            Box::new(Self { encoding: Encoding::new(), loading: None, diagrams: Diagrams::default() })
        });
        if loading.is_none() && encoding.go_on(scope, shared.unwrap_or(diagrams), clock) {
            *loading = Some(Loading::new(&encoding.problem));
        }
        if !loading.as_mut()?.go_on(&encoding.problem, clock) {
            return None;
        }
        let Self { encoding: Encoding { problem, dictionary, .. }, loading, .. } = *work.take()?;
        let solver = Solver::loaded(problem, loading?, (*scope.thresholds, scope.meter.clone()), clock);
        Some(Clauses { solver, dictionary, latest: None })
    }
}

impl Clauses {
    pub(crate) fn code(&self, scope: Scope<'_>, variable: VariableId) -> &Code {
        &self.dictionary.codes[scope.index(variable)]
    }

    pub(crate) fn predicate(&self, scope: Scope<'_>, assumption: Assumption) -> Predicate {
        match (assumption, self.code(scope, assumption.variable())) {
            (Assumption::Holds(atom), _) if atom.variable == VariableId::UNIT => {
                Predicate::Literal(Problem::constant(scope.network.set(atom.values).contains(0)))
            }
            (Assumption::Holds(atom), _) => Predicate::Literal(self.dictionary.atoms[&atom]),
            (Assumption::Is(_, value), Code::Listed(values)) => {
                let literal = usize::try_from(value).ok().and_then(|value| values.get(value));
                Predicate::Literal(literal.copied().unwrap_or(Problem::constant(false)))
            }
            (Assumption::AtLeast(_, value), Code::Range(integer)) => Predicate::Bound(Bound::at_least(*integer, value)),
            (Assumption::AtMost(_, value), Code::Range(integer)) => Predicate::Bound(Bound::at_most(*integer, value)),
            (Assumption::Fails(_) | Assumption::IsNot(..), _) => match self.predicate(scope, !assumption) {
                Predicate::Literal(literal) => Predicate::Literal(!literal),
                Predicate::Bound(_) => unreachable!("atoms and values are literals"),
            },
            _ => unreachable!("an assumption fits the domain of its variable"),
        }
    }

    fn value(&self, scope: Scope<'_>, witness: &Witness, variable: VariableId) -> i64 {
        match self.code(scope, variable) {
            Code::Listed(values) => {
                values.iter().position(|&value| witness.literals.contains(value)).unwrap_or(0) as i64
            }
            Code::Range(integer) => witness.value(integer.view(true)),
        }
    }

    /// `predicates` spell the assumptions.
    pub(crate) fn solve(
        &mut self,
        (assumptions, predicates): (&[Assumption], &[Predicate]),
        preferred: &[Predicate],
        hint: Option<&Witness>,
        budget: Budget<'_>,
    ) -> Result<Rc<Witness>, Answer> {
        let budget = if self.solver.has_formulas() { budget.at_most(limits::FORMULA_SEARCH) } else { budget };
        let budget = if self.solver.jobs() > 0 { budget.at_most(limits::SCHEDULE_SEARCH) } else { budget };
        match self.solver.solve(Query { preferred, ..budget.query(predicates, hint) }) {
            Verdict::Solved(witness) => Ok(self.latest.insert(Rc::new(witness)).clone()),
            Verdict::Unknown => Err(Answer::Unknown),
            Verdict::Refuted => {
                let core = FxHashSet::from_iter(self.solver.core(predicates));
                let blamed = assumptions.iter().zip(predicates).filter(|(_, predicate)| core.contains(predicate));
                Err(Answer::Refuted(blamed.map(|(&assumption, _)| assumption).collect()))
            }
        }
    }
}
