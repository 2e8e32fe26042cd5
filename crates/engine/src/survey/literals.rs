//! The survey of a component that only clause learning solves.

use coomkit_ground::{Atom, Domain};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::scan::{Scan, Targets};
use super::{Premise, Subject, SubjectId, ValidDomains};
use crate::Budget;
use crate::component::{Clauses, Scope};
use crate::encode::Code;
use crate::search::{Fact, Witness};

#[derive(Default)]
pub(super) struct LiteralSurvey {
    targets: Option<Targets>,
    scan: Scan,
    /// For each decided subject, the scan of what it can be switched to.
    alternatives: FxHashMap<SubjectId, (Targets, Scan)>,
}

impl LiteralSurvey {
    /// Takes back the alternatives that it has reported.
    pub(super) fn withdraw(self, valid_domains: &mut ValidDomains) {
        self.alternatives.into_keys().for_each(|subject| valid_domains.withdraw_alternatives(subject));
    }

    /// Returns whether all is exact.
    pub(super) fn update(
        &mut self,
        (scope, clauses): (Scope<'_>, &mut Clauses),
        (premises, witness): (&[Premise], &std::rc::Rc<Witness>),
        budget: Budget<'_>,
        valid_domains: &mut ValidDomains,
    ) -> bool {
        clauses.solver.compact();
        let facts: Vec<SmallVec<[Fact; 3]>> = premises
            .iter()
            .map(|premise| premise.assumptions.iter().map(|&assumption| clauses.fact(scope, assumption)).collect())
            .collect();
        // What was possible before a decision is what it can be switched to, so the evidence is taken over.
        valid_domains.follow_decisions(premises, &mut self.alternatives, |subject| {
            (targets(scope, clauses, &[subject.0]), self.scan.successor())
        });
        let targets = self.targets.get_or_insert_with(|| targets(scope, clauses, &scope.share.subjects));
        let solver = &mut clauses.solver;

        let all: Vec<Fact> = facts.iter().flatten().copied().collect();
        self.scan.review(targets, &all, witness);
        self.scan.search(targets, solver, &all, budget);
        self.scan.report(targets, |subject, valid_domain| valid_domains.write(subject, valid_domain));

        let (mut shared, mut unsettled) = (Vec::new(), Vec::new());
        let mut start = 0;
        for (premise, own) in premises.iter().zip(&facts) {
            let needs_search = premise.decides.filter(|subject| {
                let Some((targets, scan)) = self.alternatives.get_mut(subject) else { return false };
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
            if let Some((targets, scan)) = self.alternatives.get_mut(&subject) {
                scan.search(targets, solver, others, budget);
            }
        });
        for (targets, scan) in self.alternatives.values() {
            scan.report(targets, |subject, valid_domain| valid_domains.write_alternatives(subject, valid_domain));
        }
        self.scan.is_settled() && self.alternatives.values().all(|(_, scan)| scan.is_settled())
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

fn targets(scope: Scope<'_>, component: &Clauses, subjects: &[u32]) -> Targets {
    let mut targets = Targets::new(component.solver.variables());
    for id in subjects.iter().copied().map(SubjectId) {
        let subject = scope.subjects[id.index()];
        match (subject, component.code(scope, subject.variable())) {
            (Subject::Truth(atom), _) => {
                targets.add_values(id, &[!component.dictionary.atoms[&atom], component.dictionary.atoms[&atom]])
            }
            (Subject::Values(variable), Code::Listed(values)) => {
                let is_optional = scope.network.variable(variable).presence != Atom::TRUE;
                targets.add_values(id, &values[..values.len() - usize::from(is_optional)]);
            }
            (Subject::Bounds(_, condition), Code::Range(integer)) => {
                let variable = scope.network.variable(subject.variable());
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
