//! Finds the *valid domain* of every subject: the values that it has in at least one solution of some assumptions.
//!
//! Each value gets a *witness*, which is a solution that has it, or a refutation. Both are kept from one click to the next,
//! and only the components whose assumptions have changed are looked at again.

mod circuit;
mod literals;
mod scan;

use coomkit_ground::{Atom, VariableId};
use coomkit_model::id;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use self::circuit::CircuitDomains;
use self::literals::LiteralDomains;
use crate::component::Assignment;
use crate::{Assumption, Budget, Engine, Solution, limits};

id!(pub SubjectId);

/// Something whose valid domain is asked for. A view has subjects for the presence and the value of each slot.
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

/// The values that a subject has in some solution. If `a` and `b` are in 0..=2 and `a < b`, that of `a` is 0 and 1.
///
/// Where a budget ran out it may be too wide, but it is never too narrow.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ValidDomain {
    /// The possible values, ascending; of a range, its two bounds or nothing.
    pub values: SmallVec<[i64; 2]>,
    /// For a range, whether a solution reaches the lower and the upper bound. For other subjects, both entries say whether
    /// every value has a witness.
    pub is_exact: [bool; 2],
}

/// The assumptions that one decision stands for. `width = 120` is a group of three: the slot exists, its variable is at
/// least 120, and it is at most 120. All of them are about one component.
#[derive(Clone, Debug, PartialEq)]
pub struct AssumptionGroup {
    pub assumptions: SmallVec<[Assumption; 3]>,
    /// The subject that the decision is on. Its *alternatives* are found too: its valid domain without this group.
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

/// What goes with the assumptions when valid domains are asked for.
#[derive(Clone, Copy)]
pub struct Question<'q> {
    pub budget: Budget<'q>,
    pub symmetries: FindSymmetries<'q>,
    /// A subject whose bounds are worth more work than a view gives them. The assumptions are those of the last update.
    pub focus: Option<SubjectId>,
    /// Whether the bounds of narrow numbers, such as counts, are all worth that.
    pub insists_on_counts: bool,
}

impl<'q> From<Budget<'q>> for Question<'q> {
    fn from(budget: Budget<'q>) -> Self {
        Self { budget, symmetries: &|| &[], focus: None, insists_on_counts: false }
    }
}

/// What is known of one component. Clause learning settles thousands of easy values with one witness, so it is tried
/// even on an arithmetic component, until that proves hard for it.
#[derive(Default)]
struct Local {
    /// `None` until a scan has run to its end.
    groups: Option<Vec<AssumptionGroup>>,
    is_by_circuit: bool,
    by_literals: LiteralDomains,
    by_circuit: CircuitDomains,
}

/// The valid domains of all subjects of an engine, with the witnesses and refutations that they rest on.
#[derive(Default)]
pub struct ValidDomains {
    locals: Vec<Local>,
    table: DomainTable,
}

/// The results, without their evidence.
#[derive(Default)]
struct DomainTable {
    list: Vec<ValidDomain>,
    alternatives: FxHashMap<SubjectId, ValidDomain>,
    /// The subjects that have changed, and for each subject whether it is among them.
    revised: Vec<SubjectId>,
    is_revised: Vec<bool>,
}

impl DomainTable {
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

    /// Keeps one scan for each subject that a group of the component decides.
    fn follow_decisions<S>(
        &mut self,
        groups: &[AssumptionGroup],
        scans: &mut FxHashMap<SubjectId, S>,
        start: impl Fn(SubjectId) -> S,
    ) {
        let decided = FxHashSet::from_iter(groups.iter().filter_map(|group| group.decides));
        for (withdrawn, _) in scans.extract_if(|subject, _| !decided.contains(subject)) {
            self.withdraw_alternatives(withdrawn);
        }
        decided.into_iter().for_each(|subject| _ = scans.entry(subject).or_insert_with(|| start(subject)));
    }
}

impl ValidDomains {
    /// What the assumptions allow.
    pub fn valid_domain(&self, subject: SubjectId) -> &ValidDomain {
        &self.table.list[subject.index()]
    }

    /// What a decided subject can be switched to.
    pub fn alternatives(&self, subject: SubjectId) -> &ValidDomain {
        self.table.alternatives.get(&subject).unwrap_or(self.valid_domain(subject))
    }

    /// The subjects whose valid domain or alternatives have changed since the last call.
    pub fn take_revised(&mut self) -> Vec<SubjectId> {
        let DomainTable { revised, is_revised, .. } = &mut self.table;
        revised.iter().for_each(|subject| is_revised[subject.index()] = false);
        std::mem::take(revised)
    }

    /// Brings the valid domains up to date, given a solution of the assumptions. It is always used with the same engine.
    pub fn update<'q>(
        &mut self,
        engine: &mut Engine,
        groups: &[AssumptionGroup],
        solution: &Solution,
        question: impl Into<Question<'q>>,
    ) {
        let question = question.into();
        self.locals.resize_with(engine.components.len(), Local::default);
        self.table.list.resize(engine.subjects.len(), ValidDomain::default());
        self.table.is_revised.resize(engine.subjects.len(), false);
        let mut lists = vec![Vec::new(); self.locals.len()];
        for group in groups {
            for &assumption in
                group.assumptions.iter().filter(|assumption| assumption.variable() != VariableId::UNIT).take(1)
            {
                lists[engine.component_of(assumption.variable())].push(group.clone());
            }
        }
        let focused = question.focus.map(|subject| engine.component_of(engine.subjects[subject.index()].variable()));
        for (at, groups) in lists.into_iter().enumerate() {
            if self.locals[at].groups.as_ref() != Some(&groups) {
                self.update_component(engine, at, (&groups, solution), Question { focus: None, ..question });
            }
            if focused == Some(at) && self.locals[at].is_by_circuit {
                self.update_component(engine, at, (&groups, solution), question);
            }
        }
    }

    fn update_component(
        &mut self,
        engine: &mut Engine,
        at: usize,
        (groups, solution): (&[AssumptionGroup], &Solution),
        question: Question<'_>,
    ) {
        let (local, (scope, component)) = (&mut self.locals[at], engine.component(at));
        let (is_arithmetic, Question { budget, .. }) = (component.profile.is_arithmetic, question);
        local.is_by_circuit |= component.leads_with_branching && local.groups.is_none();
        if let (Some(clauses), Assignment::Literals(witness), false) =
            (&mut component.clauses, &solution.0[at], local.is_by_circuit)
        {
            let trial = limits::DOMAIN_TRIAL + scope.share.subjects.len() as u64 / 8;
            let budget = if is_arithmetic { budget.at_most(trial) } else { budget };
            let is_exact = local.by_literals.update((scope, clauses), (groups, witness), budget, &mut self.table);
            local.is_by_circuit = is_arithmetic && !is_exact && !budget.clock.is_expired();
        } else {
            local.is_by_circuit = true;
        }
        if local.is_by_circuit {
            std::mem::take(&mut local.by_literals).withdraw(&mut self.table);
            let mut prover = component.prover(scope, budget).for_valid_domains();
            local.by_circuit.update(&mut prover, (groups, &solution.0[at]), question, &mut self.table);
        }
        local.groups = (!question.budget.clock.is_expired()).then(|| groups.to_vec());
    }
}
