//! Notes where a rule waits for an open value.
//!
//! Such a rule is neither kept nor violated, so it restricts nothing in the network. A [`Wait`] tells the session where
//! that is so, and the session calls nothing possible, counted or finished that rests on it.

use std::rc::Rc;

use coomkit_model::{Condition, Dialect};

use super::condition::Truth;
use super::{Grounder, Result, Scope};
use crate::build::Bit;
use crate::{Interval, SlotId, Wait};

/// What the current rule has read.
#[derive(Default)]
pub(super) struct Trace {
    /// Kept only in a model that has open values.
    pub(super) slots: Option<Vec<SlotId>>,
    /// For each of those that may be open: where it exists and is.
    pub(super) opens: Vec<Bit>,
    /// Where the latest condition is true or false whatever the open values turn out to be.
    settled: Option<Bit>,
    /// The slots that the rule writes, and that may stay open.
    derived: Vec<SlotId>,
    /// If the rule writes: the places where it could contradict what is there already.
    clashes: Option<Vec<Bit>>,
    pub(super) overflows: Vec<Bit>,
    /// While it is audited, for each reading of a table: where that applies, and where each row has an effect.
    pub(super) readings: Option<Vec<(Bit, Vec<Bit>)>>,
}

impl Grounder<'_> {
    pub(super) fn start_trace(&mut self) {
        let trace = &mut self.trace;
        trace.overflows.clear();
        trace.opens.clear();
        trace.derived.clear();
        trace.slots.iter_mut().for_each(Vec::clear);
        (trace.settled, trace.clashes) = (None, None);
    }

    pub(super) fn note_read(&mut self, slot: SlotId, open: Bit) {
        self.trace.slots.iter_mut().for_each(|slots| slots.push(slot));
        if open != Bit::FALSE {
            let open = self.builder.and(self.presence(slot), open);
            self.trace.opens.push(open);
        }
    }

    /// In the suite dialect, one combination of slots with values says nothing of the others. A comparison alone is
    /// never settled while it reads an open value, and to read it both ways would hide from the solver that it is a bound.
    pub(super) fn note_truth(&mut self, condition: &Condition, truth: Truth) {
        let is_telling = !self.trace.opens.is_empty()
            && self.model.dialect == Dialect::Standard
            && !matches!(condition, Condition::Compare(..));
        self.trace.settled = is_telling.then(|| self.builder.or(truth.yes, truth.no));
    }

    /// Lets a formula that reads only some of its parts wait just where it is open itself. `before` is the number of
    /// open readings at its start.
    pub(super) fn wait_for_only(&mut self, before: usize, open: Bit) {
        if self.trace.opens.len() > before {
            self.trace.opens.truncate(before);
            self.trace.opens.extend((open != Bit::FALSE).then_some(open));
        }
    }

    /// Where the condition that was ground last is settled.
    pub(super) fn take_settled(&mut self) -> Bit {
        self.trace.settled.take().unwrap_or(Bit::FALSE)
    }

    /// Notes that the rule writes a slot where `reached` holds. `open` is where that slot has no value.
    pub(super) fn note_write(&mut self, slot: SlotId, reached: Bit, open: Bit) {
        if self.trace.opens.is_empty() {
            return;
        }
        let takes_any_value = self.declared_range(slot).is_none_or(|(range, _)| range == Interval::ALL);
        // One that is derived from the rule's own value has none while the rule waits, unless another rule gives it one.
        let is_sole_writer = open != Bit::FALSE && self.writer_count(slot) == 1;
        let may_clash = match (takes_any_value, is_sole_writer) {
            (true, true) => Bit::FALSE,
            (true, false) => self.builder.and(reached, !open),
            (false, _) => reached,
        };
        self.trace.derived.extend((open != Bit::FALSE).then_some(slot));
        self.note_clash(may_clash);
    }

    /// Notes a place where what the rule writes could violate it.
    pub(super) fn note_clash(&mut self, place: Bit) {
        if !self.trace.opens.is_empty() {
            self.trace.clashes.get_or_insert_default().push(place);
        }
    }

    /// Where all of a rule's conditions hold, and where they may once the open values are known.
    pub(super) fn traced_conjunction(&mut self, conditions: &[Rc<Condition>], scope: &Scope) -> Result<[Bit; 2]> {
        let [mut all, mut possible] = [Bit::TRUE; 2];
        for condition in conditions {
            let before = self.trace.opens.len();
            let satisfied = self.satisfied(condition, scope)?;
            let (reads_open, settled) = (self.builder.any(self.trace.opens[before..].to_vec()), self.take_settled());
            let waits = self.builder.and(reads_open, !settled);
            let may_hold = self.builder.or(satisfied, waits);
            (all, possible) = (self.builder.and(all, satisfied), self.builder.and(possible, may_hold));
        }
        Ok([all, possible])
    }

    /// Records the waits of a rule that restricts. `unsettled` is where it may be active, and is not known to be kept.
    pub(super) fn finish_trace(&mut self, unsettled: Bit) {
        let reads_open = self.builder.any(std::mem::take(&mut self.trace.opens));
        let waits = self.builder.and(unsettled, reads_open);
        let slots: Rc<[SlotId]> = self.trace.slots.as_deref().unwrap_or_default().into();
        let may_fail = self.trace.clashes.take().map_or(Bit::TRUE, |clashes| self.builder.any(clashes));
        let place = self.builder.and(waits, may_fail);
        let (flag, derives) =
            ((place != Bit::FALSE).then(|| self.builder.flag(place)), std::mem::take(&mut self.trace.derived));
        if flag.is_some() || !derives.is_empty() {
            self.ground.waits.push(Wait { flag, slots, derives });
        }
    }
}
