//! Shares the work on a hard question among the methods, by how each has done on the questions before it.
//!
//! No method is ever left out, so a model that turns hard in another way loses at most a constant factor.

/// The slices grow by this factor each round.
const GROWTH: u64 = 3;

/// The least slices, as multiples of the work of reading the circuit once: of the first attempt, and of a round.
const QUICK_SLICE: u64 = 8;
const ROUND_SLICE: u64 = 60;

/// The least share of each method in a round, where the best has a share of 1.
const LEAST_SHARES: [f64; 3] = [0.25, 0.6, 0.06];

/// A method that has lost so many questions, and has never won one, has its least share divided by this.
const HOPELESS: u32 = 4;

/// A way to answer a question about an arithmetic component.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Method {
    /// Branch and bound by propagation alone.
    Plain,
    /// Branch and bound with the integer relaxation at each node.
    Relaxed,
    /// The clause-learning search.
    Learning,
}

pub(super) struct Portfolio {
    size: u64,
    /// For each method, how many of the recent hard questions it has answered, from 0 to 1.
    scores: [f64; 3],
    /// For each method, how many questions it has lost. `None` once it has won one.
    losses: [Option<u32>; 3],
    /// The geometric mean of the work that those answers took.
    pub(super) typical: u64,
}

impl Portfolio {
    /// `is_dense` says that the clauses would be many, so that clause learning starts at a disadvantage.
    pub(super) fn new(size: u64, is_dense: bool) -> Self {
        let size = size + 200;
        Self {
            size,
            scores: [0.4, 0.5, if is_dense { 0.0 } else { 0.5 }],
            losses: [Some(0); 3],
            typical: ROUND_SLICE * size / 2,
        }
    }

    /// The attempts at one question, without end. The first is a short plain search, which settles most.
    pub(super) fn attempts(&self, only: Option<Method>) -> impl Iterator<Item = (Method, u64)> + use<> {
        let (scores, best) = (self.scores, self.scores.into_iter().fold(f64::MIN_POSITIVE, f64::max));
        let mut order = [Method::Plain, Method::Relaxed, Method::Learning];
        coomkit_model::MergeSort::merge_sort_by_key(&mut order[..], |&method| (-1e6 * scores[method as usize]) as i64);
        let first = (ROUND_SLICE * self.size).max(3 * self.typical);
        let slices = std::iter::successors(Some(first), |slice| Some(slice.saturating_mul(GROWTH)));
        let divisors = self.losses.map(|losses| if losses >= Some(HOPELESS) { f64::from(HOPELESS) } else { 1.0 });
        let share =
            move |at: Method| (scores[at as usize] / best).max(LEAST_SHARES[at as usize] / divisors[at as usize]);
        let rounds = slices.flat_map(move |slice| order.map(|method| (method, (slice as f64 * share(method)) as u64)));
        let all = std::iter::once((Method::Plain, (QUICK_SLICE * self.size).max(self.typical / 8))).chain(rounds);
        all.map(move |attempt| only.map_or(attempt, |method| (method, u64::MAX)))
    }

    /// Notes which method has answered a question that the first attempt did not.
    pub(super) fn credit(&mut self, winner: Method, work: u64) {
        self.scores.iter_mut().for_each(|score| *score *= 0.8);
        self.scores[winner as usize] += 0.2;
        self.losses.iter_mut().flatten().for_each(|losses| *losses = losses.saturating_add(1));
        self.losses[winner as usize] = None;
        self.typical =
            ((self.typical as f64 * (self.typical as f64 * work.max(self.size) as f64).sqrt()).sqrt()) as u64;
    }

    pub(super) fn favours_branching(&self) -> bool {
        let [plain, relaxed, learning] = self.scores;
        learning < plain.max(relaxed)
    }
}
