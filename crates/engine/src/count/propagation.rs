//! Draws the consequences of a change.
//!
//! A count is right as long as each rule is found entailed or broken once its variables are fixed. Removing values
//! only saves work, so the narrowing of ranges, which can creep, is rationed.

use coomkit_ground::VariableId;

use super::literal::{Literal, Values};
use super::problem::{Kind, Rule};
use super::state::{State, Wipeout};

/// One propagation narrows so many ranges at most, and one more for each rule.
const NARROWINGS: usize = 1_000;

impl State {
    /// Makes a change, and propagates it. After a conflict, the state has to be undone.
    pub(super) fn change(&mut self, change: &mut dyn FnMut(&mut Self) -> Result<(), Wipeout>) -> bool {
        self.round += 1;
        self.narrowings_left = NARROWINGS + self.problem.rules.len();
        let is_consistent = change(self).and_then(|()| self.propagate()).is_ok();
        for (at, queue) in self.queues.iter_mut().enumerate() {
            queue.drain(..).for_each(|id| self.is_queued[at.min(1)][id as usize] = false);
        }
        is_consistent
    }

    pub(super) fn branch(&mut self, variable: VariableId, values: (i64, i64)) -> bool {
        self.change(&mut |state| state.confine(variable, values))
    }

    fn propagate(&mut self) -> Result<(), Wipeout> {
        let problem = self.problem.clone();
        loop {
            if let Some(variable) = self.queues[0].pop_front().map(VariableId) {
                self.is_queued[0][variable.index()] = false;
                if let Kind::Computed(node) = problem.kind(variable) {
                    self.evaluate(variable, node)?;
                }
                continue;
            }
            let Some(rule) = self.queues[1].pop_front().or_else(|| self.queues[2].pop_front()) else { return Ok(()) };
            let outcome = match &problem.rules[rule as usize] {
                Rule::Nogood(literals) => self.revise_nogood(rule, literals),
                Rule::Table(scope, table) => self.revise_table(rule, scope, table),
            };
            // A rule stays marked while it is revised, so that its own changes do not queue it.
            self.is_queued[1][rule as usize] = false;
            if outcome? && self.is_active(rule) {
                self.is_queued[1][rule as usize] = true;
                self.queues[1].push_back(rule);
            }
        }
    }

    /// Returns whether it has to be revised again.
    fn revise_nogood(&mut self, rule: u32, literals: &[Literal]) -> Result<bool, Wipeout> {
        let (mut openings, mut last) = (0, None);
        for literal in literals {
            match self.truth(literal) {
                Some(true) => {}
                Some(false) => {
                    self.set_openings(rule, 0);
                    return Ok(false);
                }
                None => (openings, last) = (openings + 1, Some(literal)),
            }
        }
        let last = last.ok_or(Wipeout)?;
        // Narrowing is not repeated without a cause: a literal that was true already may be in another component.
        let is_news = self.set_openings(rule, openings) || self.changed_in[last.variable.index()] == self.round;
        if openings > 1 || !is_news {
            return Ok(false);
        }
        if let Values::Listed(_) = last.values {
            self.set_openings(rule, 0);
        }
        let before = self.mark();
        self.refute(last)?;
        Ok(self.mark() != before)
    }

    /// Removes values for which a literal holds: all of a listed variable, and those at the ends of a range.
    pub(super) fn refute(&mut self, literal: &Literal) -> Result<(), Wipeout> {
        match &literal.values {
            Values::Listed(mask) => self.keep(literal.variable, &|word| !mask[word]),
            Values::Range(values) => {
                let (low, high) = self.bounds(literal.variable);
                let run_at = |end: i64| values.runs().iter().find(|run| run.0 <= end && end <= run.1);
                let low = run_at(low).map_or(low, |run| run.1.saturating_add(1));
                let high = run_at(high).map_or(high, |run| run.0.saturating_sub(1));
                self.narrow(literal.variable, (low, high))
            }
        }
    }
}
