//! Integers as pairs of bounds, with a trail of their own beside splr's.
//!
//! An integer has two sides, itself and its negation, so that every bound is a lower one.

use coomkit_model::id;
use splr::types::Lit;

id!(pub(crate) Integer);
id!(pub(crate) Side);

/// No sum of a row's terms at these values overflows, and every domain lies between them.
const FARTHEST: i64 = 1 << 61;

impl Integer {
    pub(crate) fn side(self, is_positive: bool) -> Side {
        Side(self.0 << 1 | u32::from(!is_positive))
    }
}

impl Side {
    pub(crate) fn integer(self) -> Integer {
        Integer(self.0 >> 1)
    }

    /// Its value, given the integer's.
    pub(crate) fn signed(self, value: i64) -> i64 {
        if self.0 & 1 == 0 { value } else { -value }
    }

    pub(crate) fn at_least(self, value: i64) -> Bound {
        Bound { side: self, value }
    }

    pub(crate) fn at_most(self, value: i64) -> Bound {
        Bound { side: -self, value: -value }
    }
}

impl std::ops::Neg for Side {
    type Output = Self;

    fn neg(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// `side >= value`
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Bound {
    pub(crate) side: Side,
    pub(crate) value: i64,
}

impl Bound {
    pub(crate) fn at_least(integer: Integer, value: i64) -> Self {
        integer.side(true).at_least(value.clamp(-FARTHEST, FARTHEST))
    }

    pub(crate) fn at_most(integer: Integer, value: i64) -> Self {
        integer.side(true).at_most(value.clamp(-FARTHEST, FARTHEST))
    }

    pub(super) fn negated(self) -> Self {
        self.side.at_most(self.value - 1)
    }
}

/// A literal that holds once a side reaches `threshold`, and then takes it on to `implied`.
#[derive(Clone, Copy)]
pub(super) struct Trigger {
    pub(super) threshold: i64,
    implied: i64,
    pub(super) literal: Lit,
}

/// The literals that are equivalent to bounds.
#[derive(Default)]
pub(super) struct Links {
    /// For each side, by ascending threshold.
    triggers: Vec<Vec<Trigger>>,
    /// For each literal, as far as any has a link.
    implied: Vec<Vec<Bound>>,
}

impl Links {
    pub(super) fn add_integer(&mut self) {
        self.triggers.extend([Vec::new(), Vec::new()]);
    }

    /// One of two opposite bounds always holds; the literal says which.
    pub(super) fn link(&mut self, literal: Lit, if_true: Bound, if_false: Bound) {
        self.implied.resize(self.implied.len().max((usize::from(literal) | 1) + 1), Vec::new());
        for (literal, bound, opposite) in [(literal, if_true, if_false), (!literal, if_false, if_true)] {
            let trigger = Trigger { threshold: opposite.negated().value, implied: bound.value, literal };
            let triggers = &mut self.triggers[bound.side.index()];
            triggers.insert(triggers.partition_point(|other| other.threshold <= trigger.threshold), trigger);
            self.implied[usize::from(literal)].push(bound);
        }
    }

    pub(super) fn literal(&self, bound: Bound) -> Option<Lit> {
        let trigger = self.triggers[bound.side.index()][..self.first_above(bound)].last()?;
        (bound.value <= trigger.implied).then_some(trigger.literal)
    }

    /// The place of the first trigger that a bound does not reach.
    pub(super) fn first_above(&self, bound: Bound) -> usize {
        self.triggers[bound.side.index()].partition_point(|trigger| trigger.threshold <= bound.value)
    }

    pub(super) fn trigger(&self, side: Side, place: usize) -> Option<Trigger> {
        self.triggers[side.index()].get(place).copied()
    }

    pub(super) fn implied(&self, literal: Lit) -> &[Bound] {
        self.implied.get(usize::from(literal)).map_or(&[], Vec::as_slice)
    }
}

/// Why a bound holds.
#[derive(Clone, Copy, Debug)]
pub(super) enum Reason {
    /// Of this value, before it was rounded to the lattice.
    Decision(i64),
    Literal(Lit),
    /// A linear row, which is explained only when asked.
    Row(u32),
    /// A range of [`Bounds::causes`].
    Listed(u32, u32),
}

pub(super) const NO_ENTRY: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub(super) bound: Bound,
    /// The side's value, and its entry, before this one.
    pub(super) old_value: i64,
    pub(super) previous: u32,
    /// The length of splr's trail when it was made, which orders the two trails.
    pub(super) stamp: u32,
    pub(super) level: u32,
    pub(super) reason: Reason,
}

/// The current bounds. Those found before any decision are facts, and have no entry.
pub(super) struct Bounds {
    /// For each side.
    pub(super) lower: Vec<i64>,
    latest: Vec<u32>,
    pub(super) entries: Vec<Entry>,
    pub(super) causes: Vec<Bound>,
}

impl Bounds {
    pub(super) fn new(ranges: &[(i64, i64)]) -> Self {
        let lower = ranges.iter().flat_map(|&(low, high)| [low, -high]).collect();
        Self { lower, latest: vec![NO_ENTRY; 2 * ranges.len()], entries: Vec::new(), causes: Vec::new() }
    }

    pub(super) fn low(&self, side: Side) -> i64 {
        self.lower[side.index()]
    }

    pub(super) fn high(&self, side: Side) -> i64 {
        -self.low(-side)
    }

    pub(super) fn current(&self, side: Side) -> Bound {
        side.at_least(self.low(side))
    }

    pub(super) fn raise(&mut self, bound: Bound, reason: Reason, stamp: u32, level: u32) {
        let side = bound.side.index();
        let old_value = std::mem::replace(&mut self.lower[side], bound.value);
        if level > 0 {
            let previous = std::mem::replace(&mut self.latest[side], self.entries.len() as u32);
            self.entries.push(Entry { bound, old_value, previous, stamp, level, reason });
        }
    }

    pub(super) fn truncate(&mut self, entries: usize, causes: usize) {
        for entry in self.entries.drain(entries..).rev() {
            self.lower[entry.bound.side.index()] = entry.old_value;
            self.latest[entry.bound.side.index()] = entry.previous;
        }
        self.causes.truncate(causes);
    }

    /// A side's entries, the latest first, each with its place.
    pub(super) fn history(&self, side: Side) -> impl Iterator<Item = (usize, &Entry)> {
        let at = |place: u32| self.entries.get(place as usize).map(|entry| (place as usize, entry));
        std::iter::successors(at(self.latest[side.index()]), move |(_, entry)| at(entry.previous))
    }

    /// The entry with which a bound that holds came to hold; `None` if it always did.
    pub(super) fn entry_of(&self, bound: Bound) -> Option<usize> {
        self.history(bound.side).find(|(_, entry)| entry.old_value < bound.value).map(|(place, _)| place)
    }

    /// A side's lower bound before an entry was made.
    pub(super) fn low_before(&self, side: Side, place: usize) -> i64 {
        let later = self.history(side).take_while(|&(at, _)| at >= place);
        later.last().map_or(self.low(side), |(_, entry)| entry.old_value)
    }
}
