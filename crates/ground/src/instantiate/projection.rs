//! Estimates how large a loop will make the ground model, so that one which is far too large is refused early.

use super::MAX_SIZE;

/// A loop is not judged until it has added so much. What its first turns add is often shared with the later ones.
const LEAST_SAMPLE: usize = 200_000;

/// Follows a loop whose turns each add about the same.
pub(super) struct Projection {
    turns: usize,
    done: usize,
    start: usize,
    /// At the last power of two among the turns: the size, and what a turn had added on average since the one before.
    size: usize,
    rate: f64,
}

impl Projection {
    pub(super) fn new(turns: usize, size: usize) -> Self {
        Self { turns, done: 0, start: size, size, rate: 0.0 }
    }

    /// Notes the size after a turn. Tells whether the remaining turns are sure enough to go past the limit.
    pub(super) fn is_too_large(&mut self, size: usize) -> bool {
        self.done += 1;
        if !self.done.is_power_of_two() {
            return false;
        }
        let rate = (size - self.size) as f64 / self.done.div_ceil(2) as f64;
        let earlier = std::mem::replace(&mut self.rate, rate);
        self.size = size;
        // A rate that falls is taken to go on falling by as much at each doubling of the turns.
        let (fall, mut expected, mut later_rate) = ((rate / earlier).min(1.0), size as f64, rate);
        let mut done = self.done;
        while done < self.turns {
            later_rate *= fall;
            expected += later_rate * done.min(self.turns - done) as f64;
            done *= 2;
        }
        // One that falls slowly at first may still reach zero, as where each part is compared with the later ones.
        let margin = if rate >= earlier { 1.05 } else { 2.1 };
        self.done >= 4 && size - self.start >= LEAST_SAMPLE && expected > margin * MAX_SIZE as f64
    }
}

#[cfg(test)]
mod tests {
    use super::{MAX_SIZE, Projection};

    /// The size at which a loop is refused, if it is.
    fn refused_at(turns: usize, added: impl Fn(usize) -> usize) -> Option<usize> {
        let (mut projection, mut size) = (Projection::new(turns, 0), 0);
        (0..turns).find_map(|turn| {
            size += added(turn);
            projection.is_too_large(size).then_some(size)
        })
    }

    #[test]
    fn a_steady_loop_is_refused_early_and_only_if_it_is_too_large() {
        assert!(refused_at(13_000, |_| 1_000).is_some_and(|size| size < MAX_SIZE / 20));
        assert_eq!(refused_at(11_900, |_| 1_000), None);
    }

    #[test]
    fn a_loop_that_slows_down_is_not_refused_for_its_start() {
        assert_eq!(refused_at(4_800, |turn| 4_800 - turn), None);
        assert_eq!(refused_at(100_000, |turn| if turn == 0 { 5_000_000 } else { 10 }), None);
    }
}
