//! The survey of a component that branch and bound solves.

use rustc_hash::FxHashMap;

use super::{Premise, Question, SubjectId, ValidDomains};
use crate::Assumption;
use crate::branch::{Prover, Scan, Thoroughness};
use crate::component::Assignment;

#[derive(Default)]
pub(super) struct CircuitSurvey {
    scan: Option<Scan>,
    /// For each decided subject, the scan of what it can be switched to.
    alternatives: FxHashMap<SubjectId, Scan>,
}

fn assumptions(premises: &[Premise], except: Option<SubjectId>) -> Vec<Assumption> {
    let kept = premises.iter().filter(|premise| except.is_none() || premise.decides != except);
    kept.flat_map(|premise| premise.assumptions.iter().copied()).collect()
}

impl CircuitSurvey {
    pub(super) fn update(
        &mut self,
        prover: &mut Prover<'_>,
        (premises, solution): (&[Premise], &Assignment),
        question: Question<'_>,
        valid_domains: &mut ValidDomains,
    ) {
        prover.insists_on_counts = question.insists_on_counts;
        let scan = self.scan.get_or_insert_with(|| Scan::new(prover));
        valid_domains.follow_decisions(premises, &mut self.alternatives, |subject| scan.successor(subject));
        let thoroughness = |usual| question.focus.map_or(usual, Thoroughness::Field);
        if question.focus.is_none_or(|focus| !self.alternatives.contains_key(&focus)) {
            scan.update(
                prover,
                (&assumptions(premises, None), solution),
                (question.symmetries)(),
                thoroughness(Thoroughness::View),
            );
            scan.report(|subject, valid_domain| valid_domains.write(subject, valid_domain));
        }
        let cheapest = scan.cheapest();
        let decided = premises.iter().filter_map(|premise| premise.decides);
        for subject in decided.filter(|&subject| question.focus.is_none_or(|focus| focus == subject)) {
            let Some(scan) = self.alternatives.get_mut(&subject) else { continue };
            let others = assumptions(premises, Some(subject));
            scan.update(
                prover,
                (&others, cheapest.as_ref().unwrap_or(solution)),
                &[],
                thoroughness(Thoroughness::Alternatives),
            );
            scan.report(|subject, valid_domain| valid_domains.write_alternatives(subject, valid_domain));
        }
    }
}
