//! Runs the parts of the model check.

use std::time::Duration;

use coomkit_ground::Clock;
use coomkit_model::MergeSort;
use coomkit_session::data::{Error, Status};
use coomkit_session::explain::{Effort, Hypothesis};
use coomkit_session::halt::Halt;
use coomkit_session::model::Model;
use coomkit_session::solve::Reasoner;
use coomkit_session::view::DomainCache;

use super::finding::{FindingKind, Review};
use super::reviewer::Reviewer;

impl Reviewer<'_> {
    fn run(&mut self) -> Result<(), Halt> {
        let view_state = self.reasoner.view_state(&[], &Default::default(), &mut DomainCache::default())?;
        self.review.status = view_state.status;
        match view_state.status {
            Status::Unknown => Err(Halt::Limit(view_state.limit.unwrap_or_default())),
            Status::Impossible => {
                let conflict = self.reasoner.conflict(
                    &[],
                    &Hypothesis::default(),
                    &view_state.space.setting.extent,
                    Effort::FULL,
                )?;
                let span = self.reasoner.typed().structures[0].span;
                self.report(
                    FindingKind::ImpossibleModel,
                    span,
                    "the product has no valid configuration".into(),
                    conflict.unwrap_or_default(),
                );
                Ok(())
            }
            Status::Possible => {
                self.review_slots(&view_state)?;
                self.review_rules(&view_state.space.setting.extent)
            }
        }
    }
}

/// Looks for the mistakes in a model. `progress` is called now and then.
pub fn check(
    model: &Model,
    time_limit: Option<Duration>,
    progress: Option<std::rc::Rc<dyn Fn()>>,
) -> Result<Review, Error> {
    let reasoner = Reasoner { model, clock: &Clock::new(time_limit, progress) };
    let review = Review { status: Status::Unknown, limit: None, findings: Vec::new(), unchecked: Vec::new() };
    let mut reviewer = Reviewer { reasoner, review };
    if let Err(halt) = reviewer.run() {
        reviewer.review.limit = Some(halt.into_limit()?);
    }
    reviewer.review.findings.merge_sort_by_key(|at| (at.file.clone(), at.line, at.column));
    Ok(reviewer.review)
}
