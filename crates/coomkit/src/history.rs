//! Undo and redo.

use std::collections::VecDeque;

use crate::decision::Demands;

/// Older steps are forgotten, so that a long visit does not grow without end.
const MOST_STEPS: usize = 1_000;

#[derive(Default)]
pub(crate) struct History {
    past: VecDeque<Demands>,
    present: Demands,
    future: Vec<Demands>,
}

impl History {
    pub(crate) fn present(&self) -> &Demands {
        &self.present
    }

    /// Returns whether that is a change.
    pub(crate) fn advance(&mut self, demands: Demands) -> bool {
        if demands == self.present {
            return false;
        }
        if self.past.len() == MOST_STEPS {
            self.past.pop_front();
        }
        self.past.push_back(std::mem::replace(&mut self.present, demands));
        self.future.clear();
        true
    }

    pub(crate) fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub(crate) fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    pub(crate) fn undo(&mut self) -> bool {
        self.past.pop_back().map(|earlier| self.future.push(std::mem::replace(&mut self.present, earlier))).is_some()
    }

    pub(crate) fn redo(&mut self) -> bool {
        self.future.pop().map(|later| self.past.push_back(std::mem::replace(&mut self.present, later))).is_some()
    }
}
