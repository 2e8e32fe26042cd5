//! Collects the findings of the model check.

use coomkit_model::Span;
use coomkit_session::data::Conflict;
use coomkit_session::solve::Reasoner;

use super::finding::{Finding, FindingKind, Review};

pub(super) struct Reviewer<'r> {
    pub(super) reasoner: Reasoner<'r>,
    pub(super) review: Review,
}

impl Reviewer<'_> {
    pub(super) fn report(
        &mut self,
        kind: FindingKind,
        span: Span,
        message: String,
        conflict: Conflict,
    ) -> &mut Finding {
        let (file, line, column) = self.reasoner.typed().sources.locate(span);
        let findings = &mut self.review.findings;
        findings.push(Finding { kind, file, line, column, message, paths: Vec::new(), value: None, conflict });
        let last = findings.len() - 1;
        &mut findings[last]
    }
}
