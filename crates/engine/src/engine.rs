//! Solutions of a whole network, put together from those of its components.

use std::rc::Rc;

use coomkit_ground::{Clock, Domain, Ground, VariableId};
use rustc_hash::FxHashSet;

use crate::component::Component;
use crate::encode::{Diagrams, encode};
use crate::limits::{self, Thresholds};
use crate::partition::{Place, Share, partition};
use crate::search::{Fact, Query, Solver, Verdict, Witness};
use crate::{Claim, Inspector, Meter, Random, Subject};

/// What a call may spend.
#[derive(Clone, Copy)]
pub struct Budget<'b> {
    pub clock: &'b Clock,
    /// For each search.
    pub conflicts: u64,
}

impl<'b> Budget<'b> {
    pub fn of(clock: &'b Clock) -> Self {
        Self { clock, conflicts: u64::MAX }
    }

    #[must_use]
    pub fn at_most(self, conflicts: u64) -> Self {
        Self { conflicts: self.conflicts.min(conflicts), ..self }
    }

    pub(crate) fn query<'q>(self, assumptions: &'q [Fact], hint: Option<&'q Witness>) -> Query<'q>
    where
        'b: 'q,
    {
        Query { assumptions, preferred: &[], hint, plan: None, most_conflicts: self.conflicts, clock: self.clock }
    }
}

#[derive(Clone, Debug)]
pub enum Answer {
    Solved(Solution),
    /// With some of the claims that suffice to rule out every solution.
    Refuted(Vec<Claim>),
    /// The budget was spent.
    Unknown,
}

/// A value for every variable, to be read through the engine that found it.
#[derive(Clone, Debug)]
pub struct Solution(pub(crate) Vec<Rc<Witness>>);

pub struct Engine {
    pub(crate) ground: Rc<Ground>,
    pub(crate) subjects: Vec<Subject>,
    pub(crate) shares: Vec<Share>,
    pub(crate) places: Vec<Place>,
    pub(crate) components: Vec<Component>,
    pub(crate) random: Random,
    pub(crate) inspector: Option<Inspector>,
    pub(crate) meter: Meter,
    thresholds: Thresholds,
    diagrams: Diagrams,
}

impl Engine {
    /// `subjects` are what a [`Survey`](crate::Survey) reports on, and `meter` counts the work. `None` if the time
    /// ran out.
    pub fn new(ground: Rc<Ground>, subjects: Vec<Subject>, meter: Meter, clock: &Clock) -> Option<Self> {
        Self::with_thresholds(ground, subjects, (Thresholds::default(), meter), clock)
    }

    /// As [`Self::new`], for tests that lower the thresholds.
    pub fn with_thresholds(
        ground: Rc<Ground>,
        subjects: Vec<Subject>,
        (thresholds, meter): (Thresholds, Meter),
        clock: &Clock,
    ) -> Option<Self> {
        let (shares, places) = partition(&ground.network, &subjects);
        let mut engine = Self {
            ground,
            subjects,
            shares,
            places,
            components: Vec::new(),
            random: Random::default(),
            inspector: None,
            meter,
            thresholds,
            diagrams: Diagrams::default(),
        };
        for at in 0..engine.shares.len() {
            let component = engine.encode(at, clock);
            engine.components.push(component);
            if clock.step() {
                return None;
            }
        }
        engine.diagrams = Diagrams::default();
        Some(engine)
    }

    fn encode(&mut self, at: usize, clock: &Clock) -> Component {
        let share = (&self.shares[at], &self.places[..]);
        let (problem, dictionary) = encode(&self.ground.network, share, &self.subjects, &mut self.diagrams);
        Component { solver: Solver::new(problem, self.thresholds, self.meter.clone(), clock), dictionary, latest: None }
    }

    pub fn ground(&self) -> &Ground {
        &self.ground
    }

    /// A number that two variables share exactly if constraints connect them.
    pub fn cluster(&self, variable: VariableId) -> u32 {
        self.places[variable.index()].cluster
    }

    pub(crate) fn component_of(&self, variable: VariableId) -> usize {
        self.places[variable.index()].component as usize
    }

    pub(crate) fn fact(&self, claim: Claim) -> Fact {
        self.components[self.component_of(claim.variable())].dictionary.fact(&self.ground.network, &self.places, claim)
    }

    pub fn value(&self, solution: &Solution, variable: VariableId) -> i64 {
        let at = self.component_of(variable);
        self.components[at].dictionary.value(&self.places, variable, &solution.0[at])
    }

    /// The claims that give a variable the value that it has in a solution. Of a range, the lower bound is first.
    pub fn pin(&self, solution: &Solution, variable: VariableId) -> impl DoubleEndedIterator<Item = Claim> + use<> {
        let value = self.value(solution, variable);
        let claims = match self.ground.network.variable(variable).domain {
            Domain::Listed(_) => [Some(Claim::Is(variable, value)), None],
            Domain::Range(..) => [Claim::AtLeast(variable, value), Claim::AtMost(variable, value)].map(Some),
        };
        claims.into_iter().flatten()
    }

    pub fn satisfies(&self, solution: &Solution, claim: Claim) -> bool {
        solution.0[self.component_of(claim.variable())].satisfies(self.fact(claim))
    }

    /// Any solution in which the claims hold, near the one found last.
    pub fn solve(&mut self, claims: &[Claim], budget: Budget<'_>) -> Answer {
        let answer = self.solve_network(claims, budget);
        self.inspected(answer, claims, budget)
    }

    /// As [`Self::solve`], without the inspector.
    pub fn solve_network(&mut self, claims: &[Claim], budget: Budget<'_>) -> Answer {
        self.solve_each(claims, None, budget)
    }

    /// A plain solution: after the preferred claims, it leaves out what is optional, and takes first options and
    /// numbers near 0.
    pub fn solve_plainly(&mut self, claims: &[Claim], preferred: &[Claim], budget: Budget<'_>) -> Answer {
        let answer = self.solve_each(claims, Some(preferred), budget);
        self.inspected(answer, claims, budget)
    }

    /// A solution near another one, which satisfies all claims but the last `added`.
    pub fn extend(&mut self, solution: &Solution, claims: &[Claim], added: usize, budget: Budget<'_>) -> Answer {
        let answer = self.extend_network(solution, claims, added, budget);
        self.inspected(answer, claims, budget)
    }

    pub(crate) fn extend_network(
        &mut self,
        solution: &Solution,
        claims: &[Claim],
        added: usize,
        budget: Budget<'_>,
    ) -> Answer {
        let mut solution = solution.clone();
        for &claim in &claims[claims.len() - added..] {
            if !self.satisfies(&solution, claim) {
                let at = self.component_of(claim.variable());
                let local: Vec<_> =
                    claims.iter().copied().filter(|other| self.component_of(other.variable()) == at).collect();
                match self.solve_component(at, &local, &[], Some(solution.0[at].clone()), budget) {
                    Ok(witness) => solution.0[at] = witness,
                    Err(answer) => return answer,
                }
            }
        }
        Answer::Solved(solution)
    }

    fn by_component(&self, claims: &[Claim]) -> Vec<Vec<Claim>> {
        let mut lists = vec![Vec::new(); self.components.len()];
        claims.iter().for_each(|&claim| lists[self.component_of(claim.variable())].push(claim));
        lists
    }

    fn solve_each(&mut self, claims: &[Claim], preferred: Option<&[Claim]>, budget: Budget<'_>) -> Answer {
        let (claims, local_preferred) = (self.by_component(claims), self.by_component(preferred.unwrap_or(&[])));
        let (mut witnesses, mut is_known) = (Vec::new(), true);
        for (at, (claims, local_preferred)) in claims.iter().zip(&local_preferred).enumerate() {
            let hint = self.components[at].latest.clone().filter(|_| preferred.is_none());
            match hint {
                Some(hint) if claims.iter().all(|&claim| hint.satisfies(self.fact(claim))) => witnesses.push(hint),
                _ => match self.solve_component(at, claims, local_preferred, hint, budget) {
                    Ok(witness) => witnesses.push(witness),
                    Err(Answer::Unknown) => is_known = false,
                    Err(refuted) => return refuted,
                },
            }
        }
        if is_known { Answer::Solved(Solution(witnesses)) } else { Answer::Unknown }
    }

    fn solve_component(
        &mut self,
        at: usize,
        claims: &[Claim],
        preferred: &[Claim],
        hint: Option<Rc<Witness>>,
        budget: Budget<'_>,
    ) -> Result<Rc<Witness>, Answer> {
        let [facts, preferred] =
            [claims, preferred].map(|claims| claims.iter().map(|&claim| self.fact(claim)).collect::<Vec<_>>());
        self.solve_facts(at, (claims, &facts), &preferred, hint, budget)
    }

    /// `facts` spell the claims.
    pub(crate) fn solve_facts(
        &mut self,
        at: usize,
        (claims, facts): (&[Claim], &[Fact]),
        preferred: &[Fact],
        hint: Option<Rc<Witness>>,
        budget: Budget<'_>,
    ) -> Result<Rc<Witness>, Answer> {
        let component = &mut self.components[at];
        let budget = if component.solver.has_formulas() { budget.at_most(limits::FORMULA_SEARCH) } else { budget };
        let budget = if component.solver.jobs() > 0 { budget.at_most(limits::SCHEDULE_SEARCH) } else { budget };
        match component.solver.solve(Query { preferred, ..budget.query(facts, hint.as_deref()) }) {
            Verdict::Solved(witness) => Ok(component.latest.insert(Rc::new(witness)).clone()),
            Verdict::Unknown => Err(Answer::Unknown),
            Verdict::Refuted => {
                let core = FxHashSet::from_iter(component.solver.core(facts));
                let blamed = claims.iter().zip(facts).filter(|(_, fact)| core.contains(fact));
                Err(Answer::Refuted(blamed.map(|(&claim, _)| claim).collect()))
            }
        }
    }
}
