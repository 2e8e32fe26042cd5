//! Solutions of a whole network, put together from those of its components.

use std::rc::Rc;

use coomkit_ground::{Clock, Domain, Ground, VariableId};

use crate::component::{Assignment, Component, Scope};
use crate::encode::Diagrams;
use crate::limits::Thresholds;
use crate::partition::{Place, Share, partition};
use crate::search::{Predicate, Query, Witness};
use crate::{Assumption, Inspector, Meter, Random, Subject};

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

    pub(crate) fn query<'q>(self, assumptions: &'q [Predicate], hint: Option<&'q Witness>) -> Query<'q>
    where
        'b: 'q,
    {
        Query { assumptions, preferred: &[], hint, plan: None, most_conflicts: self.conflicts, clock: self.clock }
    }
}

#[derive(Clone, Debug)]
pub enum Answer {
    Solved(Solution),
    /// With some of the assumptions that suffice to rule out every solution.
    Refuted(Vec<Assumption>),
    /// The budget was spent.
    Unknown,
}

/// A value for every variable, to be read through the engine that found it.
#[derive(Clone, Debug)]
pub struct Solution(pub(crate) Vec<Assignment>);

pub struct Engine {
    pub(crate) ground: Rc<Ground>,
    pub(crate) subjects: Vec<Subject>,
    pub(crate) shares: Vec<Share>,
    pub(crate) places: Vec<Place>,
    pub(crate) components: Vec<Component>,
    pub(crate) random: Random,
    /// Those that the components share, until all are prepared.
    diagrams: Option<Diagrams>,
    pub(crate) inspector: Option<Inspector>,
    pub(crate) meter: Meter,
    thresholds: Thresholds,
}

impl Engine {
    /// `subjects` are what a [`ValidDomains`](crate::ValidDomains) reports on, and `meter` counts the work. Nothing may be
    /// asked of it until [`Self::prepare`] has returned true.
    pub fn new(ground: Rc<Ground>, subjects: Vec<Subject>, meter: Meter) -> Self {
        Self::with_thresholds(ground, subjects, (Thresholds::current(), meter))
    }

    /// As [`Self::new`], for tests that lower the thresholds.
    pub fn with_thresholds(
        ground: Rc<Ground>,
        subjects: Vec<Subject>,
        (thresholds, meter): (Thresholds, Meter),
    ) -> Self {
        let (shares, places) = partition(&ground.network, &subjects);
        Self {
            ground,
            subjects,
            shares,
            places,
            components: Vec::new(),
            diagrams: Some(Diagrams::default()),
            random: Random::default(),
            inspector: None,
            meter,
            thresholds,
        }
    }

    /// Encodes the components. Returns false if the time runs out, and a later call then goes on from there.
    pub fn prepare(&mut self, clock: &Clock) -> bool {
        let Some(mut diagrams) = self.diagrams.take() else { return true };
        for at in self.components.len().saturating_sub(1)..self.shares.len() {
            let is_new = at == self.components.len();
            if is_new {
                self.components.push(Component::new(self.scope(at)));
            }
            let (scope, component) = self.component(at);
            if !component.prepare(scope, &mut diagrams, clock) || (is_new && clock.step()) {
                self.diagrams = Some(diagrams);
                return false;
            }
        }
        true
    }

    pub(crate) fn scope(&self, at: usize) -> Scope<'_> {
        let Self { ground, shares, places, subjects, thresholds, meter, .. } = self;
        Scope { network: &ground.network, share: &shares[at], places, subjects, thresholds, meter }
    }

    pub(crate) fn component(&mut self, at: usize) -> (Scope<'_>, &mut Component) {
        let Self { ground, shares, places, subjects, thresholds, meter, components, .. } = self;
        (
            Scope { network: &ground.network, share: &shares[at], places, subjects, thresholds, meter },
            &mut components[at],
        )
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

    pub fn value(&self, solution: &Solution, variable: VariableId) -> i64 {
        let at = self.component_of(variable);
        self.components[at].value(self.scope(at), &solution.0[at], variable)
    }

    /// The assumptions that give a variable the value that it has in a solution. Of a range, the lower bound is first.
    pub fn pin(
        &self,
        solution: &Solution,
        variable: VariableId,
    ) -> impl DoubleEndedIterator<Item = Assumption> + use<> {
        let value = self.value(solution, variable);
        let assumptions = match self.ground.network.variable(variable).domain {
            Domain::Listed(_) => [Some(Assumption::Is(variable, value)), None],
            Domain::Range(..) => [Assumption::AtLeast(variable, value), Assumption::AtMost(variable, value)].map(Some),
        };
        assumptions.into_iter().flatten()
    }

    pub fn satisfies(&self, solution: &Solution, assumption: Assumption) -> bool {
        let at = self.component_of(assumption.variable());
        self.components[at].satisfies(self.scope(at), &solution.0[at], assumption)
    }

    /// Any solution in which the assumptions hold, near the one found last.
    pub fn solve(&mut self, assumptions: &[Assumption], budget: Budget<'_>) -> Answer {
        let answer = self.solve_network(assumptions, budget);
        self.inspected(answer, assumptions, budget)
    }

    /// As [`Self::solve`], without the inspector.
    pub fn solve_network(&mut self, assumptions: &[Assumption], budget: Budget<'_>) -> Answer {
        self.solve_each(assumptions, None, budget)
    }

    /// A plain solution: after the preferred assumptions, it leaves out what is optional, and takes first options and
    /// numbers near 0.
    pub fn solve_plainly(
        &mut self,
        assumptions: &[Assumption],
        preferred: &[Assumption],
        budget: Budget<'_>,
    ) -> Answer {
        let answer = self.solve_each(assumptions, Some(preferred), budget);
        self.inspected(answer, assumptions, budget)
    }

    /// Finds a solution of all the assumptions, near one that already satisfies all but the last `added`.
    pub fn extend(
        &mut self,
        solution: &Solution,
        assumptions: &[Assumption],
        added: usize,
        budget: Budget<'_>,
    ) -> Answer {
        let answer = self.extend_network(solution, assumptions, added, budget);
        self.inspected(answer, assumptions, budget)
    }

    pub(crate) fn extend_network(
        &mut self,
        solution: &Solution,
        assumptions: &[Assumption],
        added: usize,
        budget: Budget<'_>,
    ) -> Answer {
        let mut solution = solution.clone();
        for &assumption in &assumptions[assumptions.len() - added..] {
            if !self.satisfies(&solution, assumption) {
                let at = self.component_of(assumption.variable());
                let local: Vec<_> =
                    assumptions.iter().copied().filter(|other| self.component_of(other.variable()) == at).collect();
                match self.solve_component(at, &local, &[], Some(&solution.0[at]), budget) {
                    Ok(witness) => solution.0[at] = witness,
                    Err(answer) => return answer,
                }
            }
        }
        Answer::Solved(solution)
    }

    fn by_component(&self, assumptions: &[Assumption]) -> Vec<Vec<Assumption>> {
        let mut lists = vec![Vec::new(); self.components.len()];
        assumptions.iter().for_each(|&assumption| lists[self.component_of(assumption.variable())].push(assumption));
        lists
    }

    fn solve_each(
        &mut self,
        assumptions: &[Assumption],
        preferred: Option<&[Assumption]>,
        budget: Budget<'_>,
    ) -> Answer {
        let (assumptions, local_preferred) =
            (self.by_component(assumptions), self.by_component(preferred.unwrap_or(&[])));
        let (mut witnesses, mut is_known) = (Vec::new(), true);
        for (at, (assumptions, local_preferred)) in assumptions.iter().zip(&local_preferred).enumerate() {
            let hint = self.components[at].latest.clone().filter(|_| preferred.is_none());
            match hint {
                Some(hint)
                    if assumptions
                        .iter()
                        .all(|&assumption| self.components[at].satisfies(self.scope(at), &hint, assumption)) =>
                {
                    witnesses.push(hint)
                }
                _ => match self.solve_component(at, assumptions, local_preferred, hint.as_ref(), budget) {
                    Ok(witness) => witnesses.push(witness),
                    Err(Answer::Unknown) => is_known = false,
                    Err(refuted) => return refuted,
                },
            }
        }
        if is_known { Answer::Solved(Solution(witnesses)) } else { Answer::Unknown }
    }

    pub(crate) fn solve_component(
        &mut self,
        at: usize,
        assumptions: &[Assumption],
        preferred: &[Assumption],
        hint: Option<&Assignment>,
        budget: Budget<'_>,
    ) -> Result<Assignment, Answer> {
        let (scope, component) = self.component(at);
        component.solve(scope, (assumptions, preferred), hint, budget)
    }
}
