//! The valid domains of a component that branch and bound solves.

use rustc_hash::FxHashMap;

use super::{AssumptionGroup, DomainTable, Question, SubjectId};
use crate::Assumption;
use crate::branch::{Prover, Scan, Thoroughness};
use crate::component::Assignment;

#[derive(Default)]
pub(super) struct CircuitDomains {
    scan: Option<Scan>,
    /// For each decided subject, the scan of what it can be switched to.
    alternatives: FxHashMap<SubjectId, Scan>,
}

fn assumptions(groups: &[AssumptionGroup], except: Option<SubjectId>) -> Vec<Assumption> {
    let kept = groups.iter().filter(|group| except.is_none() || group.decides != except);
    kept.flat_map(|group| group.assumptions.iter().copied()).collect()
}

impl CircuitDomains {
    pub(super) fn update(
        &mut self,
        prover: &mut Prover<'_>,
        (groups, solution): (&[AssumptionGroup], &Assignment),
        question: Question<'_>,
        table: &mut DomainTable,
    ) {
        prover.insists_on_counts = question.insists_on_counts;
        let scan = self.scan.get_or_insert_with(|| Scan::new(prover));
        table.follow_decisions(groups, &mut self.alternatives, |subject| scan.successor(subject));
        let thoroughness = |usual| question.focus.map_or(usual, Thoroughness::Field);
        if question.focus.is_none_or(|focus| !self.alternatives.contains_key(&focus)) {
            scan.update(
                prover,
                (&assumptions(groups, None), solution),
                (question.symmetries)(),
                thoroughness(Thoroughness::View),
            );
            scan.report(|subject, valid_domain| table.write(subject, valid_domain));
        }
        let cheapest = scan.cheapest();
        let decided = groups.iter().filter_map(|group| group.decides);
        for subject in decided.filter(|&subject| question.focus.is_none_or(|focus| focus == subject)) {
            let Some(scan) = self.alternatives.get_mut(&subject) else { continue };
            let others = assumptions(groups, Some(subject));
            scan.update(
                prover,
                (&others, cheapest.as_ref().unwrap_or(solution)),
                &[],
                thoroughness(Thoroughness::Alternatives),
            );
            scan.report(|subject, valid_domain| table.write_alternatives(subject, valid_domain));
        }
    }
}
