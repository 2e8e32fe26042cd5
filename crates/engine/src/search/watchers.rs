//! For each event, the propagators that it wakes.

use super::{Literal, Problem, View, Watch};

pub(super) struct Watchers {
    /// For each view.
    bounds: Vec<Vec<u32>>,
    /// For each literal, as far as any is watched.
    values: Vec<Vec<u32>>,
}

impl Watchers {
    pub(super) fn new(problem: &Problem) -> Self {
        let (mut bounds, mut values) = (vec![Vec::new(); 2 * problem.integers()], Vec::new());
        for (id, propagator) in (0..).zip(problem.propagators()) {
            for watch in propagator.watches() {
                match watch {
                    Watch::Bound(view) => bounds[view.index()].push(id),
                    Watch::Value(literal) => {
                        values.resize(values.len().max(literal.index() + 1), Vec::new());
                        values[literal.index()].push(id);
                    }
                }
            }
        }
        Self { bounds, values }
    }

    pub(super) fn of_bound(&self, view: View) -> &[u32] {
        &self.bounds[view.index()]
    }

    pub(super) fn of_value(&self, literal: Literal) -> &[u32] {
        self.values.get(literal.index()).map_or(&[], Vec::as_slice)
    }

    pub(super) fn has_values(&self) -> bool {
        !self.values.is_empty()
    }
}
