//! The time that a call may take.

use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

use web_time::Instant;

const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

/// Reading the time crosses into JavaScript in wasm, so inner loops do it once in so many steps.
const STEPS_PER_READING: u32 = 64;

/// A deadline, and a callback that hears from long work now and then. The default has neither.
#[derive(Clone, Default)]
pub struct Clock {
    deadline: Option<Instant>,
    progress: Option<Rc<dyn Fn()>>,
    reported: Cell<Option<Instant>>,
    steps: Cell<u32>,
    expired: Cell<bool>,
}

impl Clock {
    pub fn new(limit: Option<Duration>, progress: Option<Rc<dyn Fn()>>) -> Self {
        Self { deadline: limit.and_then(|limit| Instant::now().checked_add(limit)), progress, ..Self::default() }
    }

    pub fn remaining(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    pub fn is_expired(&self) -> bool {
        if self.expired.get() || (self.deadline.is_none() && self.progress.is_none()) {
            return self.expired.get();
        }
        let now = Instant::now();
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
        self.steps.set(self.steps.get().wrapping_add(1));
        if self.steps.get().is_multiple_of(STEPS_PER_READING) { self.is_expired() } else { self.expired.get() }
    }
}
