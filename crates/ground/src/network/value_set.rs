//! Sets of integers, as the cells of a table hold them.

use coomkit_model::MergeSort;
use smallvec::{SmallVec, smallvec};

/// Runs of integers, ascending, with a gap between any two.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct ValueSet(SmallVec<[(i64, i64); 1]>);

impl ValueSet {
    pub fn range(low: i64, high: i64) -> Self {
        Self(if low <= high { smallvec![(low, high)] } else { SmallVec::new() })
    }

    /// Takes values in ascending order.
    pub fn of(values: impl IntoIterator<Item = i64>) -> Self {
        let mut runs: SmallVec<[(i64, i64); 1]> = SmallVec::new();
        for value in values {
            match runs.last_mut() {
                Some((_, high)) if value <= high.saturating_add(1) => *high = value,
                _ => runs.push((value, value)),
            }
        }
        Self(runs)
    }

    /// Takes runs in any order, which may overlap or be empty.
    pub fn union(runs: &mut [(i64, i64)]) -> Self {
        runs.merge_sort();
        let mut joined: SmallVec<[(i64, i64); 1]> = SmallVec::new();
        for &(low, high) in runs.iter().filter(|(low, high)| low <= high) {
            match joined.last_mut() {
                Some((_, end)) if low <= end.saturating_add(1) => *end = high.max(*end),
                _ => joined.push((low, high)),
            }
        }
        Self(joined)
    }

    /// How many values it has, or `u64::MAX` if that is more.
    pub fn len(&self) -> u64 {
        self.0.iter().fold(0_u64, |count, &(low, high)| count.saturating_add(high.abs_diff(low)).saturating_add(1))
    }

    pub fn runs(&self) -> &[(i64, i64)] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn contains(&self, value: i64) -> bool {
        self.0.get(self.0.partition_point(|&(_, high)| high < value)).is_some_and(|&(low, _)| low <= value)
    }

    /// Its values between two bounds, ascending.
    pub fn values(&self, (least, greatest): (i64, i64)) -> impl Iterator<Item = i64> + Clone {
        self.0.iter().flat_map(move |&(low, high)| low.max(least)..=high.min(greatest))
    }

    #[must_use]
    pub fn intersect(&self, other: &Self) -> Self {
        let mut runs = SmallVec::new();
        let (mut ours, mut theirs) = (self.runs(), other.runs());
        while let (Some(&(a, b)), Some(&(c, d))) = (ours.first(), theirs.first()) {
            if a.max(c) <= b.min(d) {
                runs.push((a.max(c), b.min(d)));
            }
            if b < d { ours = &ours[1..] } else { theirs = &theirs[1..] }
        }
        Self(runs)
    }

    /// The values between two bounds that it lacks.
    #[must_use]
    pub fn complement(&self, (least, greatest): (i64, i64)) -> Self {
        let mut runs = SmallVec::new();
        let mut next = least;
        for &(low, high) in self.0.iter().take_while(|&&(low, _)| low <= greatest) {
            if next < low {
                runs.push((next, low - 1));
            }
            next = next.max(high.saturating_add(1));
        }
        if next <= greatest {
            runs.push((next, greatest));
        }
        Self(runs)
    }
}
