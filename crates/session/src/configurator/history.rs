//! Undo and redo.

use std::collections::VecDeque;
use std::rc::Rc;

use crate::decision::{Decisions, ResolvedDecision};

/// Older steps are forgotten, so that a long visit does not grow without end.
const MOST_STEPS: usize = 1_000;

#[derive(Default)]
struct Step {
    number: u32,
    decisions: Decisions,
}

#[derive(Default)]
pub(super) struct History {
    past: VecDeque<Step>,
    present: Step,
    future: Vec<Step>,
    /// How many steps have been taken, the undone ones too.
    taken: u32,
}

impl History {
    pub(super) fn present(&self) -> &Decisions {
        &self.present.decisions
    }

    pub(super) fn previous(&self) -> &[Rc<ResolvedDecision>] {
        self.past.back().map_or(&[], |step| &step.decisions)
    }

    pub(super) fn step(&self) -> u32 {
        self.present.number
    }

    /// Returns whether that is a change.
    pub(super) fn advance(&mut self, decisions: Decisions) -> bool {
        let is_change = decisions != self.present.decisions;
        if is_change {
            self.push(decisions);
        }
        is_change
    }

    pub(super) fn push(&mut self, decisions: Decisions) {
        if self.past.len() == MOST_STEPS {
            self.past.pop_front();
        }
        self.taken = self.taken.wrapping_add(1);
        self.past.push_back(std::mem::replace(&mut self.present, Step { number: self.taken, decisions }));
        self.future.clear();
    }

    pub(super) fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub(super) fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    pub(super) fn undo(&mut self) -> bool {
        self.past.pop_back().map(|earlier| self.future.push(std::mem::replace(&mut self.present, earlier))).is_some()
    }

    pub(super) fn redo(&mut self) -> bool {
        self.future.pop().map(|later| self.past.push_back(std::mem::replace(&mut self.present, later))).is_some()
    }
}
