//! Finds a modeller's mistakes: what can never be chosen, and rules that do nothing.

mod redundancy;
mod rules;
mod slots;

use std::time::Duration;

use coomkit_ground::Clock;
use coomkit_model::{MergeSort, Span};
use serde::Serialize;

use crate::error::Halt;
use crate::explain::{Effort, Goal, place};
use crate::outlook::Surveys;
use crate::solve::Inquiry;
use crate::{Conflict, Error, Model, Scalar, Status};

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields))]
pub struct Review {
    /// Of the model without decisions.
    pub status: Status,
    /// The limit that ended the review. The findings until then are given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<String>,
    /// In source order.
    pub findings: Vec<Finding>,
    /// What was not looked into, and why.
    pub unchecked: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum FindingKind {
    ImpossibleModel,
    DeadOption,
    AlwaysTrue,
    NeverTrue,
    DeadPart,
    /// An optional slot exists wherever its owner does.
    AlwaysPresent,
    DeadCondition,
    /// It follows from the other rules. All that are reported can be deleted together.
    RedundantRule,
    RedundantRow,
    DeadDefault,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields))]
pub struct Finding {
    pub kind: FindingKind,
    pub file: String,
    pub line: u32,
    pub column: u32,
    pub message: String,
    /// The slots that it is about.
    pub paths: Vec<String>,
    /// The option that is dead.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<Scalar>,
    /// Why it is so; of several slots or instances, for the first.
    pub conflict: Conflict,
}

struct Reviewer<'r> {
    inquiry: Inquiry<'r>,
    review: Review,
}

impl Model {
    pub fn check(
        &self,
        time_limit: Option<Duration>,
        progress: Option<std::rc::Rc<dyn Fn()>>,
    ) -> Result<Review, Error> {
        let inquiry = Inquiry { model: self, clock: &Clock::new(time_limit, progress) };
        let review = Review { status: Status::Unknown, limit: None, findings: Vec::new(), unchecked: Vec::new() };
        let mut reviewer = Reviewer { inquiry, review };
        if let Err(halt) = reviewer.run() {
            reviewer.review.limit = Some(halt.into_limit()?);
        }
        reviewer.review.findings.merge_sort_by_key(|at| (at.file.clone(), at.line, at.column));
        Ok(reviewer.review)
    }
}

impl Reviewer<'_> {
    fn run(&mut self) -> Result<(), Halt> {
        let outlook = self.inquiry.outlook(&[], &Default::default(), &mut Surveys::default())?;
        self.review.status = outlook.status;
        match outlook.status {
            Status::Unknown => Err(Halt::Limit(outlook.limit.unwrap_or_default())),
            Status::Impossible => {
                let conflict =
                    self.inquiry.conflict(&[], &Goal(Vec::new()), &outlook.space.setting.extent, Effort::FULL)?;
                let span = self.inquiry.typed().structures[0].span;
                self.report(
                    FindingKind::ImpossibleModel,
                    span,
                    "the product has no valid configuration".into(),
                    conflict.unwrap_or_default(),
                );
                Ok(())
            }
            Status::Possible => {
                self.review_slots(&outlook)?;
                self.review_rules(&outlook.space.setting.extent)
            }
        }
    }

    fn report(&mut self, kind: FindingKind, span: Span, message: String, conflict: Conflict) -> &mut Finding {
        let (file, line, column) = place(self.inquiry.typed(), span);
        let findings = &mut self.review.findings;
        findings.push(Finding { kind, file, line, column, message, paths: Vec::new(), value: None, conflict });
        let last = findings.len() - 1;
        &mut findings[last]
    }
}
