//! Stops bounds that creep: that raise each other round a cycle, by a little each time.
//!
//! `a < b`, `b < c` and `c < a` fail only once propagation has walked through the whole range, and the clause learned
//! from that speaks of the range's end. Adding up the inequalities along the cycle cancels the integers that creep, as
//! in the conflict analysis of IntSat (Nieuwenhuis, "The IntSat method for integer linear programming"). The sum fails
//! at once, for a reason that holds wherever those integers lie.

use rustc_hash::FxHashMap;

use super::cut::Cut;
use super::integer::Reason;
use super::{Nogood, Predicate, Solver, View};

/// So many steps are recorded at most, and so many of their cycles are added up.
const MOST_STEPS: usize = 100_000;
const MOST_CYCLES: usize = 4;

/// A view whose bound has risen, and why.
type Step = (View, Reason);

/// Watches one propagation for a propagator that runs again and again.
#[derive(Default)]
pub(super) struct Creep {
    /// Steps are recorded once a propagator has run so often, and examined once one has run half as often again.
    patience: u32,
    is_recording: bool,
    steps: Vec<Step>,
}

impl Creep {
    pub(super) fn reset(&mut self, patience: u32) {
        (self.patience, self.is_recording) = (patience, false);
        self.steps.clear();
    }

    pub(super) fn record(&mut self, view: View, reason: Reason) {
        if self.is_recording && self.steps.len() < MOST_STEPS {
            self.steps.push((view, reason));
        }
    }
}

impl Solver {
    /// Takes note that a propagator has run so many times in this propagation, and acts on it when it is time.
    pub(super) fn watch_for_creep(&mut self, runs: u32) -> Result<(), Nogood> {
        let patience = self.creep.patience;
        self.creep.is_recording |= runs >= patience;
        if runs < patience + patience / 2 {
            return Ok(());
        }
        let steps = std::mem::take(&mut self.creep.steps);
        self.creep.reset(2 * patience);
        self.cut_cycles(&steps)
    }

    /// The inequality by which a step was taken, if there is one.
    fn inequality_of(&self, (view, reason): Step) -> Option<Cut> {
        match reason {
            Reason::Lazy(propagator) => {
                let inequality = self.propagators[propagator as usize].inequality()?;
                Cut::new(&inequality.terms, inequality.limit, &[])
            }
            Reason::Ordered(start, end) => {
                let [Predicate::Bound(from), conditions @ ..] = self.bounds.listed(start, end) else { return None };
                Cut::new(&[(1, from.view), (1, -view)], 0, conditions)
            }
            _ => None,
        }
    }

    fn cut_cycles(&mut self, steps: &[Step]) -> Result<(), Nogood> {
        // For each view: its latest step so far, and whether it has had another one.
        let mut seen = FxHashMap::<View, (usize, bool)>::default();
        // For each step: the latest of the steps that its inequality builds on.
        let mut causes = Vec::with_capacity(steps.len());
        for (at, &step) in steps.iter().enumerate() {
            let latest =
                |cut: Cut| cut.views().filter(|&view| view != -step.0).map(|view| seen.get(&view).copied()).max();
            causes.push(self.inequality_of(step).and_then(latest).flatten().map(|(cause, _)| cause));
            seen.entry(step.0).and_modify(|known| *known = (at, true)).or_insert((at, false));
        }
        let creeps = |view: View| seen.get(&view).is_some_and(|&(_, is_repeated)| is_repeated);
        for start in cycles(steps, causes).take(MOST_CYCLES) {
            // Keeping the terms that stand still gives the more general reason. Without them, more is gained by rounding.
            for is_rounded in [false, true] {
                if let Some(cut) = self.add_up(&steps[..=start], &creeps, is_rounded, 2 * seen.len()) {
                    self.meter.record(|counts| counts.cuts += 1);
                    return self.apply(&cut, &creeps);
                }
            }
        }
        Ok(())
    }

    /// Goes back from the last step, cancelling one creeping view after another, until the sum says something new.
    fn add_up(&self, steps: &[Step], creeps: &dyn Fn(View) -> bool, is_rounded: bool, most: usize) -> Option<Cut> {
        let prepared = |step: Step| {
            let is_kept = |view: View| !is_rounded || creeps(view) || view == -step.0;
            self.inequality_of(step)?.fixing(self, &is_kept)
        };
        let (&last, earlier) = steps.split_last()?;
        let (mut sum, mut left) = (prepared(last)?, most);
        for &step in earlier.iter().rev().filter(|step| creeps(step.0)) {
            if let Some(inequality) = sum.has(step.0).then(|| prepared(step)).flatten() {
                left = left.checked_sub(1)?;
                sum = sum.cancelling(step.0, &inequality)?.fixing(self, &|_| true)?;
                if sum.consequence(&self.bounds, creeps).is_some() {
                    return Some(sum);
                }
            }
        }
        None
    }

    fn apply(&mut self, cut: &Cut, creeps: &dyn Fn(View) -> bool) -> Result<(), Nogood> {
        let Some((bound, causes)) = cut.consequence(&self.bounds, creeps) else { return Ok(()) };
        self.check_truth(&causes, usize::MAX);
        let Some(bound) = bound else { return Err(causes) };
        let (start, end) = self.bounds.list(&mut causes.into_iter());
        self.tighten(bound, Reason::Listed(start, end))
    }
}

/// The steps, the latest first, whose causes lead back to an earlier step on the same view. Each step is visited once.
fn cycles(steps: &[Step], mut causes: Vec<Option<usize>>) -> impl Iterator<Item = usize> {
    (0..steps.len()).rev().filter_map(move |mut at| {
        let mut passed = FxHashMap::default();
        loop {
            let cause = causes[at].take()?;
            if let Some(later) = passed.insert(steps[at].0, at) {
                return Some(later);
            }
            at = cause;
        }
    })
}
