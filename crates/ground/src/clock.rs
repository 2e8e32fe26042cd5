//! The time that a call may take.

use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

use web_time::Instant;

const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

/// Reading the time crosses into JavaScript in wasm, so inner loops skip up to so many steps between two readings.
const MOST_SKIPPED_STEPS: u32 = 15;

/// They skip none once two readings are further apart than this, since the steps are then large.
const LONGEST_STRETCH: Duration = Duration::from_millis(1);

thread_local! {
    static COUNTDOWN: Cell<Option<u64>> = const { Cell::new(None) };
}

/// For tests: the clocks with a limit that this thread makes from now on run out after so many steps and readings in
/// all, whatever the time is. Returns how many were left of the last such number.
pub fn count_down(readings: Option<u64>) -> Option<u64> {
    COUNTDOWN.replace(readings)
}

/// A deadline, and a callback that hears from long work now and then. The default has neither.
#[derive(Clone, Default)]
pub struct Clock {
    deadline: Option<Instant>,
    progress: Option<Rc<dyn Fn()>>,
    reported: Cell<Option<Instant>>,
    read: Cell<Option<Instant>>,
    /// The steps to skip after each reading, and those that are left to skip now.
    stride: Cell<u32>,
    skips_left: Cell<u32>,
    expired: Cell<bool>,
    /// Whether [`count_down`] stands in for the time.
    is_counted: bool,
}

impl Clock {
    pub fn new(limit: Option<Duration>, progress: Option<Rc<dyn Fn()>>) -> Self {
        let is_counted = limit.is_some() && COUNTDOWN.get().is_some();
        Self {
            deadline: limit.and_then(|limit| Instant::now().checked_add(limit)),
            progress,
            is_counted,
            ..Self::default()
        }
    }

    pub fn remaining(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    pub fn is_expired(&self) -> bool {
        if self.expired.get() || (self.deadline.is_none() && self.progress.is_none()) {
            return self.expired.get();
        }
        if self.is_counted {
            let left = COUNTDOWN.get();
            COUNTDOWN.set(left.map(|left| left.saturating_sub(1)));
            self.expired.set(left == Some(0));
            return self.expired.get();
        }
        let now = Instant::now();
        let is_brisk = self.read.replace(Some(now)).is_some_and(|before| now - before < LONGEST_STRETCH);
        self.stride.set(if is_brisk { MOST_SKIPPED_STEPS.min(self.stride.get() + 1) } else { 0 });
        self.skips_left.set(self.stride.get());
        match (&self.progress, self.reported.get()) {
            (Some(progress), Some(reported)) if now - reported >= PROGRESS_INTERVAL => {
                self.reported.set(Some(now));
                progress();
            }
            (_, None) => self.reported.set(Some(now)),
            _ => {}
        }
        self.expired.set(self.deadline.is_some_and(|deadline| now >= deadline));
        self.expired.get()
    }

    /// Counts one small step of work, and tells whether the time is known to be up.
    pub fn step(&self) -> bool {
        let Some(left) = self.skips_left.get().checked_sub(1) else { return self.is_expired() };
        self.skips_left.set(left);
        self.expired.get()
    }

    /// Whether it can run out.
    pub fn is_limited(&self) -> bool {
        self.deadline.is_some()
    }
}
