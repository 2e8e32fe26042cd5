//! Integers as pairs of bounds, with a trail of their own beside that of the literals.
//!
//! An integer has two views, itself and its negation, so that every bound is a lower one.

use coomkit_model::id;

use super::{Literal, Predicate};

id!(pub(crate) Integer);
id!(pub(crate) View);

/// No sum of an inequality's terms at these values overflows, and every domain lies between them.
const FARTHEST: i64 = 1 << 61;

impl Integer {
    pub(crate) fn view(self, is_positive: bool) -> View {
        View(self.0 << 1 | u32::from(!is_positive))
    }

    /// Itself, and its negation.
    pub(crate) fn views(self) -> [View; 2] {
        [self.view(true), self.view(false)]
    }
}

impl View {
    pub(crate) fn integer(self) -> Integer {
        Integer(self.0 >> 1)
    }

    /// Its value, given the integer's.
    pub(crate) fn signed(self, value: i64) -> i64 {
        if self.0 & 1 == 0 { value } else { -value }
    }

    pub(crate) fn at_least(self, value: i64) -> Bound {
        Bound { view: self, value }
    }

    pub(crate) fn at_most(self, value: i64) -> Bound {
        Bound { view: -self, value: -value }
    }
}

impl std::ops::Neg for View {
    type Output = Self;

    fn neg(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// `view >= value`
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Bound {
    pub(crate) view: View,
    pub(crate) value: i64,
}

impl Bound {
    pub(crate) fn at_least(integer: Integer, value: i64) -> Self {
        integer.view(true).at_least(value.clamp(-FARTHEST, FARTHEST))
    }

    pub(crate) fn at_most(integer: Integer, value: i64) -> Self {
        integer.view(true).at_most(value.clamp(-FARTHEST, FARTHEST))
    }

    pub(crate) fn negated(self) -> Self {
        self.view.at_most(self.value - 1)
    }
}

/// A literal that holds once a view reaches `threshold`, and then takes it on to `implied`.
#[derive(Clone, Copy)]
pub(super) struct Trigger {
    pub(super) threshold: i64,
    implied: i64,
    pub(super) literal: Literal,
}

/// The literals that are equivalent to bounds.
#[derive(Default)]
pub(super) struct Channels {
    /// For each view, by ascending threshold.
    triggers: Vec<Vec<Trigger>>,
    /// For each literal, as far as any is channelled.
    implied: Vec<Vec<Bound>>,
}

impl Channels {
    pub(super) fn add_integer(&mut self) {
        self.triggers.extend([Vec::new(), Vec::new()]);
    }

    /// One of two opposite bounds always holds; the literal says which.
    pub(super) fn channel(&mut self, literal: Literal, if_true: Bound, if_false: Bound) {
        self.implied.resize(self.implied.len().max((literal.index() | 1) + 1), Vec::new());
        for (literal, bound, opposite) in [(literal, if_true, if_false), (!literal, if_false, if_true)] {
            let trigger = Trigger { threshold: opposite.negated().value, implied: bound.value, literal };
            let triggers = &mut self.triggers[bound.view.index()];
            triggers.insert(triggers.partition_point(|other| other.threshold <= trigger.threshold), trigger);
            self.implied[literal.index()].push(bound);
        }
    }

    /// Drops the literals of all variables from one on.
    pub(super) fn restrict(&mut self, variables: usize) {
        self.triggers.iter_mut().for_each(|triggers| triggers.retain(|trigger| trigger.literal.variable() < variables));
        self.implied.truncate(2 * variables);
    }

    pub(super) fn literal(&self, bound: Bound) -> Option<Literal> {
        let trigger = self.triggers[bound.view.index()][..self.first_above(bound)].last()?;
        (bound.value <= trigger.implied).then_some(trigger.literal)
    }

    /// The place of the first trigger that a bound does not reach.
    pub(super) fn first_above(&self, bound: Bound) -> usize {
        self.triggers[bound.view.index()].partition_point(|trigger| trigger.threshold <= bound.value)
    }

    pub(super) fn trigger(&self, view: View, place: usize) -> Option<Trigger> {
        self.triggers[view.index()].get(place).copied()
    }

    pub(super) fn implied(&self, literal: Literal) -> &[Bound] {
        self.implied.get(literal.index()).map_or(&[], Vec::as_slice)
    }
}

/// Why a bound holds.
#[derive(Clone, Copy, Debug)]
pub(super) enum Reason {
    /// Of this value, before it was rounded to the lattice.
    Decision(i64),
    Literal(Literal),
    /// A propagator, which explains it only when asked.
    Lazy(u32),
    /// A range of [`Bounds::causes`].
    Listed(u32, u32),
    /// The same, where the first cause bounds a view that this one is at least as great as, given the other causes.
    Ordered(u32, u32),
}

pub(super) const NO_ENTRY: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub(super) bound: Bound,
    /// The view's value, and its entry, before this one.
    pub(super) old_value: i64,
    pub(super) previous: u32,
    /// The length of the literal trail when it was made, which orders the two trails.
    pub(super) stamp: u32,
    pub(super) level: u32,
    pub(super) reason: Reason,
}

/// The current bounds. Bounds that are found before any decision always hold, and have no entry.
pub(crate) struct Bounds {
    /// For each view.
    pub(super) lower: Vec<i64>,
    latest: Vec<u32>,
    pub(super) entries: Vec<Entry>,
    pub(super) causes: Vec<Predicate>,
}

impl Bounds {
    pub(super) fn new(ranges: &[(i64, i64)]) -> Self {
        let lower = ranges.iter().flat_map(|&(low, high)| [low, -high]).collect();
        Self { lower, latest: vec![NO_ENTRY; 2 * ranges.len()], entries: Vec::new(), causes: Vec::new() }
    }

    pub(crate) fn low(&self, view: View) -> i64 {
        self.lower[view.index()]
    }

    pub(crate) fn high(&self, view: View) -> i64 {
        -self.low(-view)
    }

    pub(crate) fn range(&self, integer: Integer) -> (i64, i64) {
        (self.low(integer.view(true)), self.high(integer.view(true)))
    }

    /// 0 for an integer that is fixed.
    pub(crate) fn width(&self, integer: Integer) -> i64 {
        self.high(integer.view(true)) - self.low(integer.view(true))
    }

    /// A view's lower bound before any decision.
    pub(crate) fn root_low(&self, view: View) -> i64 {
        self.low_before(view, 0)
    }

    /// The bounds before any decision.
    pub(super) fn at_root(&self) -> Self {
        let mut lower = self.lower.clone();
        self.entries.iter().rev().for_each(|entry| lower[entry.bound.view.index()] = entry.old_value);
        Self { latest: vec![NO_ENTRY; lower.len()], lower, entries: Vec::new(), causes: Vec::new() }
    }

    /// Keeps some causes until the present level is undone, and gives their range.
    pub(super) fn list(&mut self, causes: &mut dyn Iterator<Item = Predicate>) -> (u32, u32) {
        let start = self.causes.len();
        self.causes.extend(causes);
        (start as u32, self.causes.len() as u32)
    }

    pub(super) fn listed(&self, start: u32, end: u32) -> &[Predicate] {
        &self.causes[start as usize..end as usize]
    }

    pub(crate) fn current(&self, view: View) -> Bound {
        view.at_least(self.low(view))
    }

    pub(super) fn raise(&mut self, bound: Bound, reason: Reason, stamp: u32, level: u32) {
        let view = bound.view.index();
        let old_value = std::mem::replace(&mut self.lower[view], bound.value);
        if level > 0 {
            let previous = std::mem::replace(&mut self.latest[view], self.entries.len() as u32);
            self.entries.push(Entry { bound, old_value, previous, stamp, level, reason });
        }
    }

    pub(super) fn truncate(&mut self, entries: usize, causes: usize) {
        for entry in self.entries.drain(entries..).rev() {
            self.lower[entry.bound.view.index()] = entry.old_value;
            self.latest[entry.bound.view.index()] = entry.previous;
        }
        self.causes.truncate(causes);
    }

    /// A view's entries, the latest first, each with its place.
    pub(super) fn history(&self, view: View) -> impl Iterator<Item = (usize, &Entry)> {
        let at = |place: u32| self.entries.get(place as usize).map(|entry| (place as usize, entry));
        std::iter::successors(at(self.latest[view.index()]), move |(_, entry)| at(entry.previous))
    }

    /// The entry with which a bound that holds came to hold; `None` if it always did.
    pub(super) fn entry_of(&self, bound: Bound) -> Option<usize> {
        self.history(bound.view).find(|(_, entry)| entry.old_value < bound.value).map(|(place, _)| place)
    }

    /// A view's lower bound before an entry was made.
    pub(super) fn low_before(&self, view: View, place: usize) -> i64 {
        let later = self.history(view).take_while(|&(at, _)| at >= place);
        later.last().map_or(self.low(view), |(_, entry)| entry.old_value)
    }
}
