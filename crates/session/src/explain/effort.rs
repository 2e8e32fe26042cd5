//! How much work goes into making a conflict minimal.
//!
//! A conflict is valid from the start, and each test that leaves out a member only makes it shorter. On a priced
//! product such a test can cost as much as a click, and a conflict takes dozens. So a refusal, which a buyer waits for,
//! gets a fixed amount of work for each kind of member. What has not been shown needless by then stays in.

use std::time::Duration;

use coomkit_engine::{Meter, limits};
use coomkit_ground::Clock;

/// The work that an explanation may take.
#[derive(Clone, Copy)]
pub struct Effort {
    /// The conflicts that the test of one member may take.
    pub(super) conflicts: u64,
    /// The steps that the tests of all members of one kind may take.
    steps: u64,
    /// The time that they may take. It only matters where the work is of a kind that the steps do not count.
    time: Option<Duration>,
}

impl Effort {
    /// For an explanation that was asked for.
    pub const FULL: Self = Self { conflicts: limits::EXPLANATION, steps: u64::MAX, time: None };

    /// For the explanation that comes with a refused click.
    pub const REFUSAL: Self =
        Self { conflicts: limits::REFUSAL, steps: limits::REFUSAL_WORK, time: Some(Duration::from_millis(200)) };

    /// Starts on one kind of member.
    pub(super) fn allowance(self, meter: &Meter) -> Allowance<'_> {
        Allowance { meter, end: meter.read().steps.saturating_add(self.steps), clock: Clock::new(self.time, None) }
    }
}

/// What is left for the members of one kind.
pub(super) struct Allowance<'a> {
    meter: &'a Meter,
    end: u64,
    clock: Clock,
}

impl Allowance<'_> {
    pub(super) fn is_spent(&self) -> bool {
        self.meter.read().steps >= self.end || self.is_late()
    }

    pub(super) fn is_late(&self) -> bool {
        self.clock.is_expired()
    }
}
