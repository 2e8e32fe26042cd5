//! The propagators that wait to run.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use coomkit_model::HAS_EXTENSIONS;

/// What a propagator waits for: those of an earlier rank.
#[derive(Clone, Copy)]
pub(super) enum Rank {
    Plain,
    /// It moves instants.
    Timed,
    Cumulative,
}

pub(super) struct Queue {
    /// For each propagator: its rank, and whether it is waiting.
    states: Vec<(Rank, bool)>,
    plain: VecDeque<u32>,
    /// By the old value of the bound that has moved. Those were in the order of the process, so a delay passes through
    /// it once, and not once for each way.
    timed: BinaryHeap<Reverse<(i64, u32)>>,
    loads: VecDeque<u32>,
}

impl Queue {
    /// With all of them waiting.
    pub(super) fn new(ranks: impl Iterator<Item = Rank>) -> Self {
        let states: Vec<_> = ranks.map(|rank| (rank, true)).collect();
        Self { plain: (0..states.len() as u32).collect(), states, timed: BinaryHeap::new(), loads: VecDeque::new() }
    }

    pub(super) fn push(&mut self, propagator: u32, old_value: i64) {
        let (rank, is_waiting) = &mut self.states[propagator as usize];
        match rank {
            _ if std::mem::replace(is_waiting, true) => {}
            Rank::Timed if HAS_EXTENSIONS => self.timed.push(Reverse((old_value, propagator))),
            Rank::Cumulative => self.loads.push_back(propagator),
            Rank::Plain | Rank::Timed => self.plain.push_back(propagator),
        }
    }

    pub(super) fn pop(&mut self) -> Option<u32> {
        let next = self.plain.pop_front().or_else(|| Some(self.timed.pop()?.0.1)).or_else(|| self.loads.pop_front())?;
        self.states[next as usize].1 = false;
        Some(next)
    }
}
