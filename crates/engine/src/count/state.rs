//! What is left of the domains and the rules, with a trail to take changes back.

use std::collections::VecDeque;
use std::ops::Range;
use std::rc::Rc;

use coomkit_ground::{ValueSet, VariableId};

use super::literal::{Literal, Values, mask};
use super::problem::{Kind, Problem, Rule};
use super::table::Paths;

/// A domain has become empty, or a rule is broken.
pub(super) struct Wipeout;

pub(super) struct State {
    pub(super) problem: Rc<Problem>,
    /// First a cell for each rule, which is 0 once it is entailed. Then the bits or the two bounds of each variable.
    cells: Vec<u64>,
    /// Where each variable's cells start, and where the last one's end.
    starts: Vec<u32>,
    trail: Vec<(u32, u64)>,
    /// What has to be looked at again, the cheaper first: computed ranges, nogoods and tables.
    pub(super) queues: [VecDeque<u32>; 3],
    /// For each variable, and for each rule.
    pub(super) is_queued: [Vec<bool>; 2],
    /// The number of the present propagation, and for each variable that of the last one to change it.
    pub(super) round: u64,
    pub(super) changed_in: Vec<u64>,
    pub(super) narrowings_left: usize,
    pub(super) paths: Paths,
}

impl State {
    /// With everything queued.
    pub(super) fn new(problem: Rc<Problem>) -> Self {
        let (mut cells, mut starts) = (vec![u64::MAX; problem.rules.len()], Vec::new());
        for variable in &problem.variables {
            let (low, high) = variable.bounds;
            starts.push(cells.len() as u32);
            match variable.kind {
                Kind::Listed => cells.extend(mask(&ValueSet::range(low, high), high as usize + 1)),
                _ => cells.extend([low as u64, high as u64]),
            }
        }
        starts.push(cells.len() as u32);
        let mut state = Self {
            problem: problem.clone(),
            cells,
            starts,
            trail: Vec::new(),
            queues: Default::default(),
            is_queued: [vec![false; problem.variables.len()], vec![false; problem.rules.len()]],
            round: 1,
            changed_in: vec![0; problem.variables.len()],
            narrowings_left: 0,
            paths: Paths::default(),
        };
        for variable in (0..problem.variables.len()).map(VariableId::new) {
            if let Kind::Computed(_) = problem.kind(variable) {
                state.is_queued[0][variable.index()] = true;
                state.queues[0].push_back(variable.0);
            }
            state.wake(variable);
        }
        state
    }

    pub(super) fn mark(&self) -> usize {
        self.trail.len()
    }

    pub(super) fn undo(&mut self, mark: usize) {
        for (at, old) in self.trail.drain(mark..).rev() {
            self.cells[at as usize] = old;
        }
    }

    fn write(&mut self, at: usize, value: u64) -> bool {
        let old = std::mem::replace(&mut self.cells[at], value);
        if old != value {
            self.trail.push((at as u32, old));
        }
        old != value
    }

    fn wake(&mut self, id: VariableId) {
        let variable = &self.problem.variables[id.index()];
        self.changed_in[id.index()] = self.round;
        for node in &variable.nodes {
            if !std::mem::replace(&mut self.is_queued[0][node.index()], true) {
                self.queues[0].push_back(node.0);
            }
        }
        for &rule in &variable.rules {
            if self.cells[rule as usize] != 0 && !std::mem::replace(&mut self.is_queued[1][rule as usize], true) {
                let is_table = matches!(self.problem.rules[rule as usize], Rule::Table(..));
                self.queues[1 + usize::from(is_table)].push_back(rule);
            }
        }
    }

    pub(super) fn is_active(&self, rule: u32) -> bool {
        self.cells[rule as usize] != 0
    }

    /// Records how many of a nogood's literals are open, or 0 for any entailed rule. Returns whether that is news.
    pub(super) fn set_openings(&mut self, rule: u32, openings: usize) -> bool {
        self.write(rule as usize, openings as u64)
    }

    fn span(&self, variable: VariableId) -> Range<usize> {
        self.starts[variable.index()] as usize..self.starts[variable.index() + 1] as usize
    }

    /// The bits of a listed variable, or the bounds of a range.
    pub(super) fn words(&self, variable: VariableId) -> &[u64] {
        &self.cells[self.span(variable)]
    }

    /// Of a range.
    pub(super) fn bounds(&self, variable: VariableId) -> (i64, i64) {
        let at = self.starts[variable.index()] as usize;
        (self.cells[at] as i64, self.cells[at + 1] as i64)
    }

    /// Of a listed variable, ascending.
    pub(super) fn values(&self, variable: VariableId) -> impl Iterator<Item = usize> {
        self.words(variable).iter().enumerate().flat_map(|(at, &word)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rests.take_while(|&rest| rest != 0).map(move |rest| 64 * at + rest.trailing_zeros() as usize)
        })
    }

    pub(super) fn is_listed(&self, variable: VariableId) -> bool {
        matches!(self.problem.kind(variable), Kind::Listed)
    }

    pub(super) fn size(&self, variable: VariableId) -> u64 {
        if self.is_listed(variable) {
            return self.words(variable).iter().map(|word| u64::from(word.count_ones())).sum();
        }
        let (low, high) = self.bounds(variable);
        high.abs_diff(low) + 1
    }

    /// A value by its place in the domain.
    pub(super) fn nth(&self, variable: VariableId, place: u64) -> i64 {
        if self.is_listed(variable) {
            return self.values(variable).nth(place as usize).unwrap_or(0) as i64;
        }
        self.bounds(variable).0 + place as i64
    }

    pub(super) fn least(&self, variable: VariableId) -> i64 {
        self.nth(variable, 0)
    }

    /// `None` while it may still go either way.
    pub(super) fn truth(&self, literal: &Literal) -> Option<bool> {
        match &literal.values {
            Values::Listed(mask) => {
                let words = self.words(literal.variable).iter().zip(mask);
                let (inside, outside) = words.fold((0, 0), |(a, b), (word, mask)| (a | word & mask, b | word & !mask));
                (inside == 0 || outside == 0).then_some(inside != 0)
            }
            Values::Range(values) => {
                let (low, high) = self.bounds(literal.variable);
                match values.runs().iter().find(|run| run.1 >= low) {
                    Some(run) if run.0 <= high => (run.0 <= low && run.1 >= high).then_some(true),
                    _ => Some(false),
                }
            }
        }
    }

    /// Keeps those values of a listed variable that a mask has, given word by word.
    pub(super) fn keep(&mut self, variable: VariableId, mask: &dyn Fn(usize) -> u64) -> Result<(), Wipeout> {
        let (mut has_changed, mut left) = (false, 0);
        for (word, at) in self.span(variable).enumerate() {
            has_changed |= self.write(at, self.cells[at] & mask(word));
            left |= self.cells[at];
        }
        if left == 0 {
            return Err(Wipeout);
        }
        if has_changed {
            self.wake(variable);
        }
        Ok(())
    }

    /// Keeps a range within two bounds. A listed variable is set to the first, which must equal the second.
    pub(super) fn confine(&mut self, variable: VariableId, (low, high): (i64, i64)) -> Result<(), Wipeout> {
        if self.is_listed(variable) {
            return self.keep(variable, &|word| u64::from(word == low as usize / 64) << (low % 64));
        }
        let (at, (least, greatest)) = (self.span(variable).start, self.bounds(variable));
        let (low, high) = (low.max(least), high.min(greatest));
        if low > high {
            return Err(Wipeout);
        }
        if self.write(at, low as u64) | self.write(at + 1, high as u64) {
            self.wake(variable);
        }
        Ok(())
    }
}
