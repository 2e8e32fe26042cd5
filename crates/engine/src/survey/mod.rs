//! Finds what remains possible for every subject, and keeps the evidence from one set of premises to the next.
//!
//! Only the components whose premises have changed are looked at again.

mod scan;

use coomkit_ground::{Atom, Domain, VariableId};
use coomkit_model::id;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use self::scan::{Scan, Targets};
use crate::encode::Code;
use crate::search::Fact;
use crate::{Budget, Claim, Engine, Solution};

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
pub struct Finding {
    /// The possible values, ascending; of a range, its two bounds or nothing.
    pub values: SmallVec<[i64; 2]>,
    pub is_exact: bool,
}

/// Claims about one component.
#[derive(Clone, Debug, PartialEq)]
pub struct Premise {
    pub claims: SmallVec<[Claim; 3]>,
    /// The subject that it decides, for which the survey also finds what the other premises alone allow.
    pub decides: Option<SubjectId>,
}

/// The state of one component.
#[derive(Default)]
struct Local {
    /// `None` until a scan has run to its end.
    premises: Option<Vec<Premise>>,
    targets: Option<Targets>,
    scan: Scan,
    switches: FxHashMap<SubjectId, (Targets, Scan)>,
}

#[derive(Default)]
pub struct Survey {
    locals: Vec<Local>,
    findings: Vec<Finding>,
    alternatives: FxHashMap<SubjectId, Finding>,
    revised: Revised,
}

/// A set of subjects.
#[derive(Default)]
struct Revised {
    list: Vec<SubjectId>,
    is_listed: Vec<bool>,
}

impl Revised {
    fn add(&mut self, subject: SubjectId) {
        if !std::mem::replace(&mut self.is_listed[subject.index()], true) {
            self.list.push(subject);
        }
    }
}

impl Survey {
    /// What the premises allow.
    pub fn finding(&self, subject: SubjectId) -> &Finding {
        &self.findings[subject.index()]
    }

    /// What a decided subject can be switched to.
    pub fn alternatives(&self, subject: SubjectId) -> &Finding {
        self.alternatives.get(&subject).unwrap_or(self.finding(subject))
    }

    /// The subjects whose finding or alternatives have changed since the last call.
    pub fn take_revised(&mut self) -> Vec<SubjectId> {
        self.revised.list.iter().for_each(|subject| self.revised.is_listed[subject.index()] = false);
        std::mem::take(&mut self.revised.list)
    }

    /// Brings the findings up to date, given a solution of the premises. It is always used with the same engine.
    pub fn update(&mut self, engine: &mut Engine, premises: &[Premise], solution: &Solution, budget: Budget<'_>) {
        self.locals.resize_with(engine.components.len(), Local::default);
        self.findings.resize(engine.subjects.len(), Finding::default());
        self.revised.is_listed.resize(engine.subjects.len(), false);
        let mut lists = vec![Vec::new(); self.locals.len()];
        for premise in premises {
            for &claim in premise.claims.iter().filter(|claim| claim.variable() != VariableId::UNIT).take(1) {
                lists[engine.component_of(claim.variable())].push(premise.clone());
            }
        }
        for (at, premises) in lists.into_iter().enumerate() {
            if self.locals[at].premises.as_ref() != Some(&premises) {
                engine.components[at].solver.compact();
                self.update_component(engine, at, &premises, solution, budget);
                self.locals[at].premises = (!budget.clock.is_expired()).then_some(premises);
            }
        }
    }

    fn update_component(
        &mut self,
        engine: &mut Engine,
        at: usize,
        premises: &[Premise],
        solution: &Solution,
        budget: Budget<'_>,
    ) {
        let local = &mut self.locals[at];
        let facts: Vec<SmallVec<[Fact; 3]>> =
            premises.iter().map(|premise| premise.claims.iter().map(|&claim| engine.fact(claim)).collect()).collect();
        let decided = FxHashSet::from_iter(premises.iter().filter_map(|premise| premise.decides));
        for (withdrawn, _) in local.switches.extract_if(|subject, _| !decided.contains(subject)) {
            self.alternatives.remove(&withdrawn);
            self.revised.add(withdrawn);
        }
        for &subject in &decided {
            // What was possible before a decision is what it can be switched to, so the evidence is taken over.
            local
                .switches
                .entry(subject)
                .or_insert_with(|| (targets(engine, at, &[subject.0]), local.scan.successor()));
        }
        let targets = local.targets.get_or_insert_with(|| targets(engine, at, &engine.shares[at].subjects));
        let (solver, witness) = (&mut engine.components[at].solver, &solution.0[at]);

        let all: Vec<Fact> = facts.iter().flatten().copied().collect();
        local.scan.review(targets, &all, witness);
        local.scan.search(targets, solver, &all, budget);
        local.scan.report(targets, |subject, finding| {
            if self.findings[subject.index()] != finding {
                self.findings[subject.index()] = finding;
                self.revised.add(subject);
            }
        });

        let (mut shared, mut unsettled) = (Vec::new(), Vec::new());
        let mut start = 0;
        for (premise, own) in premises.iter().zip(&facts) {
            let needs_search = premise.decides.filter(|subject| {
                let Some((targets, scan)) = local.switches.get_mut(subject) else { return false };
                scan.review(targets, &[&all[..start], &all[start + own.len()..]].concat(), witness);
                !scan.is_settled()
            });
            match needs_search {
                Some(subject) => unsettled.push((subject, &own[..])),
                None => shared.extend_from_slice(own),
            }
            start += own.len();
        }
        leave_each_out(&unsettled, &mut shared, &mut |subject, others| {
            if let Some((targets, scan)) = local.switches.get_mut(&subject) {
                scan.search(targets, solver, others, budget);
            }
        });
        for (targets, scan) in local.switches.values() {
            scan.report(targets, |subject, finding| {
                self.alternatives.insert(subject, finding);
                self.revised.add(subject);
            });
        }
    }
}

/// Visits each decision with the facts of all others after `shared`. Successive lists share long prefixes, which the
/// solver keeps propagated, so `n` decisions cost `n log n` propagations.
fn leave_each_out(
    decisions: &[(SubjectId, &[Fact])],
    shared: &mut Vec<Fact>,
    visit: &mut dyn FnMut(SubjectId, &[Fact]),
) {
    match decisions {
        [] => {}
        [(subject, _)] => visit(*subject, shared),
        _ => {
            let (left, right) = decisions.split_at(decisions.len() / 2);
            for (visited, kept) in [(left, right), (right, left)] {
                let length = shared.len();
                shared.extend(kept.iter().flat_map(|(_, facts)| facts.iter()));
                leave_each_out(visited, shared, visit);
                shared.truncate(length);
            }
        }
    }
}

fn targets(engine: &Engine, at: usize, subjects: &[u32]) -> Targets {
    let component = &engine.components[at];
    let mut targets = Targets::new(component.solver.variables());
    for id in subjects.iter().copied().map(SubjectId) {
        let subject = engine.subjects[id.index()];
        match (subject, component.dictionary.code(&engine.places, subject.variable())) {
            (Subject::Truth(atom), _) => {
                targets.add_values(id, &[!component.dictionary.atoms[&atom], component.dictionary.atoms[&atom]])
            }
            (Subject::Values(variable), Code::Listed(values)) => {
                let is_optional = engine.ground.network.variable(variable).presence != Atom::TRUE;
                targets.add_values(id, &values[..values.len() - usize::from(is_optional)]);
            }
            (Subject::Bounds(_, condition), Code::Range(integer)) => {
                let variable = engine.ground.network.variable(subject.variable());
                let range = match variable.domain {
                    Domain::Range(low, high) if condition == variable.presence => (low, high),
                    _ => variable.bounds(),
                };
                targets.add_range(id, *integer, range, component.dictionary.atoms[&condition]);
            }
            _ => unreachable!("a subject fits the domain of its variable"),
        }
    }
    targets
}
