//! The propagators that wait to run.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use coomkit_model::HAS_EXTENSIONS;

use super::Priority;

struct State {
    priority: Priority,
    is_waiting: bool,
    /// The last round in which it ran, and how often it did.
    round: u32,
    runs: u32,
}

pub(super) struct Queue {
    /// For each propagator.
    states: Vec<State>,
    round: u32,
    first: VecDeque<u32>,
    by_bound: BinaryHeap<Reverse<(i64, u32)>>,
    last: VecDeque<u32>,
}

impl Queue {
    /// With all of them waiting.
    pub(super) fn new(priorities: &[Priority]) -> Self {
        Self {
            states: priorities
                .iter()
                .map(|&priority| State { priority, is_waiting: true, round: 0, runs: 0 })
                .collect(),
            round: 0,
            first: (0..priorities.len() as u32).collect(),
            by_bound: BinaryHeap::new(),
            last: VecDeque::new(),
        }
    }

    /// Counts the runs from 0 again.
    pub(super) fn start_round(&mut self) {
        self.round = self.round.wrapping_add(1);
    }

    pub(super) fn push(&mut self, propagator: u32, old_value: i64) {
        let state = &mut self.states[propagator as usize];
        match state.priority {
            _ if std::mem::replace(&mut state.is_waiting, true) => {}
            // Only schedules use it, so the lean edition does without the heap.
            Priority::ByBound if HAS_EXTENSIONS => self.by_bound.push(Reverse((old_value, propagator))),
            Priority::Last => self.last.push_back(propagator),
            Priority::First | Priority::ByBound => self.first.push_back(propagator),
        }
    }

    /// The next propagator, and the number of this run among its runs in the round.
    pub(super) fn pop(&mut self) -> Option<(u32, u32)> {
        let next =
            self.first.pop_front().or_else(|| Some(self.by_bound.pop()?.0.1)).or_else(|| self.last.pop_front())?;
        let state = &mut self.states[next as usize];
        state.runs = if state.round == self.round { state.runs + 1 } else { 1 };
        (state.is_waiting, state.round) = (false, self.round);
        Some((next, state.runs))
    }
}
