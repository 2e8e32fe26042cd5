//! Finds what remains possible for every subject, and keeps the evidence from one set of premises to the next.
//!
//! Only the components whose premises have changed are looked at again.

mod circuit;
mod literals;
mod scan;

use coomkit_ground::{Atom, VariableId};
use coomkit_model::id;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use self::circuit::CircuitSurvey;
use self::literals::LiteralSurvey;
use crate::component::Assignment;
use crate::{Assumption, Budget, Engine, Solution, limits};

id!(pub SubjectId);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Subject {
    /// Whether an atom can fail, which is value 0, and whether it can hold, value 1.
    Truth(Atom),
    /// The values of a listed variable, without *undefined*.
    Values(VariableId),
    /// The bounds of a range, in the solutions in which the atom holds.
    Bounds(VariableId, Atom),
}

impl Subject {
    pub(crate) fn variable(self) -> VariableId {
        match self {
            Self::Truth(atom) => atom.variable,
            Self::Values(variable) | Self::Bounds(variable, _) => variable,
        }
    }
}

/// What is possible for a subject. Where a budget ran out, it may be too wide, but is never too narrow.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ValidDomain {
    /// The possible values, ascending; of a range, its two bounds or nothing.
    pub values: SmallVec<[i64; 2]>,
    /// Of a range, whether each of the two bounds is reached by a solution. Otherwise both say whether every value is.
    pub is_exact: [bool; 2],
}

/// Assumptions about one component.
#[derive(Clone, Debug, PartialEq)]
pub struct Premise {
    pub assumptions: SmallVec<[Assumption; 3]>,
    /// The subject that it decides, for which the survey also finds what the other premises alone allow.
    pub decides: Option<SubjectId>,
}

/// Slots of one collection, in their order, that can swap their contents wherever they exist.
#[derive(Clone, Debug, Default)]
pub struct Interchangeable {
    /// For each slot: its presence, and subjects about its contents. Those at one place of the lists correspond.
    pub parts: Vec<(Atom, Vec<Option<SubjectId>>)>,
}

/// Gives the interchangeable parts, inner collections before those that contain them. Only branch and bound calls it, so
/// a click on another model does not pay for finding them.
pub type FindSymmetries<'q> = &'q dyn Fn() -> &'q [Interchangeable];

/// What a survey is asked, besides its premises.
#[derive(Clone, Copy)]
pub struct Question<'q> {
    pub budget: Budget<'q>,
    pub symmetries: FindSymmetries<'q>,
    /// A subject whose bounds are worth more work than a view gives them. The premises are those of the last update.
    pub focus: Option<SubjectId>,
    /// Whether the bounds of narrow numbers, such as counts, are all worth that.
    pub insists_on_counts: bool,
}

impl<'q> From<Budget<'q>> for Question<'q> {
    fn from(budget: Budget<'q>) -> Self {
        Self { budget, symmetries: &|| &[], focus: None, insists_on_counts: false }
    }
}

/// The state of one component. Clause learning settles thousands of easy values with one witness, so it surveys even
/// an arithmetic component until that proves hard for it.
#[derive(Default)]
struct Local {
    /// `None` until a scan has run to its end.
    premises: Option<Vec<Premise>>,
    is_by_circuit: bool,
    by_literals: LiteralSurvey,
    by_circuit: CircuitSurvey,
}

#[derive(Default)]
pub struct Survey {
    locals: Vec<Local>,
    valid_domains: ValidDomains,
}

#[derive(Default)]
struct ValidDomains {
    list: Vec<ValidDomain>,
    alternatives: FxHashMap<SubjectId, ValidDomain>,
    /// The subjects that have changed, and for each subject whether it is among them.
    revised: Vec<SubjectId>,
    is_revised: Vec<bool>,
}

impl ValidDomains {
    fn revise(&mut self, subject: SubjectId) {
        if !std::mem::replace(&mut self.is_revised[subject.index()], true) {
            self.revised.push(subject);
        }
    }

    fn write(&mut self, subject: SubjectId, valid_domain: ValidDomain) {
        if self.list[subject.index()] != valid_domain {
            self.list[subject.index()] = valid_domain;
            self.revise(subject);
        }
    }

    fn write_alternatives(&mut self, subject: SubjectId, valid_domain: ValidDomain) {
        self.alternatives.insert(subject, valid_domain);
        self.revise(subject);
    }

    fn withdraw_alternatives(&mut self, subject: SubjectId) {
        self.alternatives.remove(&subject);
        self.revise(subject);
    }

    /// Keeps one scan for each subject that the premises of a component decide.
    fn follow_decisions<S>(
        &mut self,
        premises: &[Premise],
        scans: &mut FxHashMap<SubjectId, S>,
        start: impl Fn(SubjectId) -> S,
    ) {
        let decided = FxHashSet::from_iter(premises.iter().filter_map(|premise| premise.decides));
        for (withdrawn, _) in scans.extract_if(|subject, _| !decided.contains(subject)) {
            self.withdraw_alternatives(withdrawn);
        }
        decided.into_iter().for_each(|subject| _ = scans.entry(subject).or_insert_with(|| start(subject)));
    }
}

impl Survey {
    /// What the premises allow.
    pub fn valid_domain(&self, subject: SubjectId) -> &ValidDomain {
        &self.valid_domains.list[subject.index()]
    }

    /// What a decided subject can be switched to.
    pub fn alternatives(&self, subject: SubjectId) -> &ValidDomain {
        self.valid_domains.alternatives.get(&subject).unwrap_or(self.valid_domain(subject))
    }

    /// The subjects whose valid domain or alternatives have changed since the last call.
    pub fn take_revised(&mut self) -> Vec<SubjectId> {
        let ValidDomains { revised, is_revised, .. } = &mut self.valid_domains;
        revised.iter().for_each(|subject| is_revised[subject.index()] = false);
        std::mem::take(revised)
    }

    /// Brings the valid domains up to date, given a solution of the premises. It is always used with the same engine.
    pub fn update<'q>(
        &mut self,
        engine: &mut Engine,
        premises: &[Premise],
        solution: &Solution,
        question: impl Into<Question<'q>>,
    ) {
        let question = question.into();
        self.locals.resize_with(engine.components.len(), Local::default);
        self.valid_domains.list.resize(engine.subjects.len(), ValidDomain::default());
        self.valid_domains.is_revised.resize(engine.subjects.len(), false);
        let mut lists = vec![Vec::new(); self.locals.len()];
        for premise in premises {
            for &assumption in
                premise.assumptions.iter().filter(|assumption| assumption.variable() != VariableId::UNIT).take(1)
            {
                lists[engine.component_of(assumption.variable())].push(premise.clone());
            }
        }
        let focused = question.focus.map(|subject| engine.component_of(engine.subjects[subject.index()].variable()));
        for (at, premises) in lists.into_iter().enumerate() {
            if self.locals[at].premises.as_ref() != Some(&premises) {
                self.update_component(engine, at, (&premises, solution), Question { focus: None, ..question });
            }
            if focused == Some(at) && self.locals[at].is_by_circuit {
                self.update_component(engine, at, (&premises, solution), question);
            }
        }
    }

    fn update_component(
        &mut self,
        engine: &mut Engine,
        at: usize,
        (premises, solution): (&[Premise], &Solution),
        question: Question<'_>,
    ) {
        let (local, (scope, component)) = (&mut self.locals[at], engine.component(at));
        let (is_arithmetic, Question { budget, .. }) = (component.profile.is_arithmetic, question);
        local.is_by_circuit |= component.leads_with_branching && local.premises.is_none();
        if let (Some(clauses), Assignment::Literals(witness), false) =
            (&mut component.clauses, &solution.0[at], local.is_by_circuit)
        {
            let trial = limits::DOMAIN_TRIAL + scope.share.subjects.len() as u64 / 8;
            let budget = if is_arithmetic { budget.at_most(trial) } else { budget };
            let is_exact =
                local.by_literals.update((scope, clauses), (premises, witness), budget, &mut self.valid_domains);
            local.is_by_circuit = is_arithmetic && !is_exact && !budget.clock.is_expired();
        } else {
            local.is_by_circuit = true;
        }
        if local.is_by_circuit {
            std::mem::take(&mut local.by_literals).withdraw(&mut self.valid_domains);
            let mut prover = component.prover(scope, budget).for_survey();
            local.by_circuit.update(&mut prover, (premises, &solution.0[at]), question, &mut self.valid_domains);
        }
        local.premises = (!question.budget.clock.is_expired()).then(|| premises.to_vec());
    }
}
