//! The smallest set that meets each of some sets, by branch and bound.

use coomkit_model::MergeSort;

/// The branches that one search may visit.
const MOST_BRANCHES: usize = 50_000;

pub(super) enum Hit {
    Found(Vec<usize>),
    /// Every such set contains one of those ruled out.
    None,
    TooHard,
}

struct Search<'s> {
    sets: &'s [Vec<usize>],
    ruled_out: &'s [Vec<usize>],
    chosen: Vec<usize>,
    branches: usize,
    /// Whether a branch was cut for its size alone.
    was_cut: bool,
}

/// Of the smallest sets that contain none of `ruled_out`, the one whose members come first. All sets are ascending.
pub(super) fn smallest(sets: &[Vec<usize>], ruled_out: &[Vec<usize>]) -> Hit {
    let mut search = Search { sets, ruled_out, chosen: Vec::new(), branches: 0, was_cut: true };
    for size in 0.. {
        if !std::mem::take(&mut search.was_cut) {
            return Hit::None;
        } else if search.extend(0, size) {
            return Hit::Found(search.chosen);
        } else if search.branches > MOST_BRANCHES {
            break;
        }
    }
    Hit::TooHard
}

impl Search<'_> {
    /// Adds up to `room` members from `first` on.
    fn extend(&mut self, first: usize, room: usize) -> bool {
        self.branches += 1;
        let is_chosen = |member: &usize| self.chosen.binary_search(member).is_ok();
        if self.branches > MOST_BRANCHES || self.ruled_out.iter().any(|set| set.iter().all(is_chosen)) {
            return false;
        }
        let unmet = self.sets.iter().filter(|set| !set.iter().any(is_chosen));
        let mut unmet: Vec<&[usize]> = unmet.map(|set| &set[set.partition_point(|&member| member < first)..]).collect();
        unmet.merge_sort_by_key(|set| set.len());
        if unmet.first().is_none_or(|shortest| shortest.is_empty()) {
            return unmet.is_empty();
        }
        // Sets without a common member need one each.
        let mut used: Vec<usize> = Vec::new();
        let disjoint = unmet.iter().filter(|set| {
            let is_disjoint = !set.iter().any(|member| used.contains(member));
            used.extend(set.iter().filter(|_| is_disjoint));
            is_disjoint
        });
        if disjoint.count() > room {
            self.was_cut = true;
            return false;
        }
        let next = unmet.iter().map(|set| set[0]).min().unwrap_or(first);
        self.chosen.push(next);
        self.extend(next + 1, room - 1) || {
            self.chosen.pop();
            self.extend(next + 1, room)
        }
    }
}
