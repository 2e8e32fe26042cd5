//! The valid domains of a component that clause learning solves.

use coomkit_ground::{Atom, Domain};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::scan::{Scan, Targets};
use super::{AssumptionGroup, DomainTable, Subject, SubjectId};
use crate::Budget;
use crate::component::{Clauses, Scope};
use crate::encode::Code;
use crate::search::{Predicate, Witness};

#[derive(Default)]
pub(super) struct LiteralDomains {
    targets: Option<Targets>,
    scan: Scan,
    /// For each decided subject, the scan of what it can be switched to.
    alternatives: FxHashMap<SubjectId, (Targets, Scan)>,
}

impl LiteralDomains {
    /// Takes back the alternatives that it has reported.
    pub(super) fn withdraw(self, table: &mut DomainTable) {
        self.alternatives.into_keys().for_each(|subject| table.withdraw_alternatives(subject));
    }

    /// Returns whether all is exact.
    pub(super) fn update(
        &mut self,
        (scope, clauses): (Scope<'_>, &mut Clauses),
        (groups, witness): (&[AssumptionGroup], &std::rc::Rc<Witness>),
        budget: Budget<'_>,
        table: &mut DomainTable,
    ) -> bool {
        clauses.solver.compact();
        let predicates: Vec<SmallVec<[Predicate; 3]>> = groups
            .iter()
            .map(|group| group.assumptions.iter().map(|&assumption| clauses.predicate(scope, assumption)).collect())
            .collect();
        // What was possible before a decision is what it can be switched to, so the evidence is taken over.
        table.follow_decisions(groups, &mut self.alternatives, |subject| {
            (targets(scope, clauses, &[subject.0]), self.scan.successor())
        });
        let targets = self.targets.get_or_insert_with(|| targets(scope, clauses, &scope.share.subjects));
        let solver = &mut clauses.solver;

        let all: Vec<Predicate> = predicates.iter().flatten().copied().collect();
        self.scan.review(targets, &all, witness);
        self.scan.search(targets, solver, &all, budget);
        self.scan.report(targets, |subject, valid_domain| table.write(subject, valid_domain));

        let (mut shared, mut unsettled) = (Vec::new(), Vec::new());
        let mut start = 0;
        for (group, own) in groups.iter().zip(&predicates) {
            let needs_search = group.decides.filter(|subject| {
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
            scan.report(targets, |subject, valid_domain| table.write_alternatives(subject, valid_domain));
        }
        self.scan.is_settled() && self.alternatives.values().all(|(_, scan)| scan.is_settled())
    }
}

/// Visits each decision with the predicates of all others after `shared`. Successive lists share long prefixes, which the
/// solver keeps propagated, so `n` decisions cost `n log n` propagations.
fn leave_each_out(
    decisions: &[(SubjectId, &[Predicate])],
    shared: &mut Vec<Predicate>,
    visit: &mut dyn FnMut(SubjectId, &[Predicate]),
) {
    match decisions {
        [] => {}
        [(subject, _)] => visit(*subject, shared),
        _ => {
            let (left, right) = decisions.split_at(decisions.len() / 2);
            for (visited, kept) in [(left, right), (right, left)] {
                let length = shared.len();
                shared.extend(kept.iter().flat_map(|(_, predicates)| predicates.iter()));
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
