//! Counts components by branching, and walks the same branches to the solution with a given number.

use std::rc::Rc;

use coomkit_ground::{Clock, VariableId};
use num_bigint::BigUint;
use num_integer::Integer;

use super::Interruption;
use super::cache::Cache;
use super::literal::Literal;
use super::order::Elimination;
use super::problem::Problem;
use super::split::{Component, Split, Splitter};
use super::state::State;

/// For the components on the way from the root to the present branch.
const MOST_STACK_BYTES: usize = 200 << 20;

pub(super) struct Search {
    pub(super) state: State,
    /// The state before any assumption. `None` if propagation refutes the problem.
    base: Option<usize>,
    whole: Rc<Component>,
    splitter: Splitter,
    cache: Cache,
    /// Until the order of branching is known.
    elimination: Option<Elimination>,
    /// The frames of a count that the time ran out in, the root first. The state is as that count left it.
    paused: Vec<Frame>,
}

/// A component that is being counted.
struct Frame {
    component: Component,
    mark: usize,
    /// The branches that have been entered, and the count of those that are done.
    entered: u64,
    total: BigUint,
    /// Of the present branch: the components yet to count, and the product of the others.
    pending: Vec<Component>,
    product: BigUint,
    /// The memory of the frames below it.
    bytes_below: usize,
    bytes: usize,
}

impl Search {
    pub(super) fn new(problem: Problem) -> Self {
        let splitter = Splitter::new(problem.variables.len());
        let mut state = State::new(Rc::new(problem));
        let base = state.change(&mut |_| Ok(())).then(|| state.mark());
        let elimination = base.map(|_| Elimination::new(&state));
        Self { state, base, elimination, whole: Rc::default(), splitter, cache: Cache::default(), paused: Vec::new() }
    }

    /// Works out the order of branching, unless that is done.
    pub(super) fn prepare(&mut self, clock: &Clock) -> Result<(), Interruption> {
        let Some(elimination) = &mut self.elimination else { return Ok(()) };
        let (state, mut whole) = (&self.state, Component::default());
        whole.variables = elimination.go_on(state, clock)?;
        whole.rules = (0..state.problem.rules.len() as u32).filter(|&rule| state.is_active(rule)).collect();
        (self.whole, self.elimination) = (Rc::new(whole), None);
        Ok(())
    }

    pub(super) fn is_paused(&self) -> bool {
        !self.paused.is_empty()
    }

    /// Goes back to the start, and rules out some literals. Returns whether that leaves anything.
    pub(super) fn restart(&mut self, mut forbidden: impl Iterator<Item = Literal>) -> bool {
        let Some(base) = self.base else { return false };
        self.paused.clear();
        self.state.undo(base);
        self.state.change(&mut |state| forbidden.try_for_each(|literal| state.refute(&literal)))
    }

    /// Goes on with a count that the time ran out in, unless there has been a restart since.
    pub(super) fn count(&mut self, clock: &Clock) -> Result<BigUint, Interruption> {
        let mut frames = std::mem::take(&mut self.paused);
        if frames.is_empty() {
            // The root has no variable to branch on, so its count is the product of its components.
            let split = self.splitter.split(&self.state, &self.whole);
            let (product, pending) = (self.combinations(&split.free), split.components);
            frames.push(Frame { product, pending, ..self.frame(Component::default(), 0) });
        }
        let count = self.run(&mut frames, clock);
        if count == Err(Interruption::Time) {
            self.paused = frames;
        }
        count
    }

    /// One of the branches of a component: a value of its first variable, or a half of that range.
    fn branch_at(&self, component: &Component, place: u64) -> Option<(VariableId, (i64, i64))> {
        let variable = *component.variables.first()?;
        if self.state.is_listed(variable) {
            let value = self.state.values(variable).nth(place as usize)? as i64;
            return Some((variable, (value, value)));
        }
        let (low, high) = self.state.bounds(variable);
        let middle = low + (high - low) / 2;
        Some((variable, *[(low, middle), (middle + 1, high)].get(place as usize)?))
    }

    fn combinations(&self, free: &[VariableId]) -> BigUint {
        let (mut product, mut small) = (BigUint::from(1_u8), 1_u64);
        for size in free.iter().map(|&variable| self.state.size(variable)) {
            small = small.checked_mul(size).unwrap_or_else(|| {
                product *= small;
                size
            });
        }
        product * small
    }

    /// The count of a split, and, unless that is 0, of each of its components.
    fn weigh(&mut self, split: &Split, clock: &Clock) -> Result<(BigUint, Vec<BigUint>), Interruption> {
        let (mut product, mut counts) = (self.combinations(&split.free), Vec::new());
        for component in &split.components {
            let count = match self.cache.get(&component.key) {
                Some(count) => count.clone(),
                None => self.run(&mut vec![self.frame(component.clone(), 0)], clock)?,
            };
            product *= &count;
            counts.push(count);
            if clock.step() {
                return Err(Interruption::Time);
            } else if product == BigUint::ZERO {
                break;
            }
        }
        Ok((product, counts))
    }

    fn frame(&self, component: Component, bytes_below: usize) -> Frame {
        let (total, product, pending) = (BigUint::ZERO, BigUint::ZERO, Vec::new());
        Frame { component, mark: self.state.mark(), entered: 0, total, pending, product, bytes_below, bytes: 0 }
    }

    /// Counts the component of the first of some frames. They are left as they stand if the time runs out.
    fn run(&mut self, below: &mut Vec<Frame>, clock: &Clock) -> Result<BigUint, Interruption> {
        let Some(mut frame) = below.pop() else { unreachable!("a count has a frame") };
        let mut has_stepped = false;
        loop {
            if std::mem::replace(&mut has_stepped, true) && clock.step() {
                below.push(frame);
                return Err(Interruption::Time);
            }
            if let Some(component) = frame.pending.pop().filter(|_| frame.product != BigUint::ZERO) {
                match self.cache.get(&component.key) {
                    Some(count) => frame.product *= count,
                    None if frame.bytes_below > MOST_STACK_BYTES => return Err(Interruption::Memory),
                    None => {
                        let inner = self.frame(component, frame.bytes_below + frame.bytes);
                        below.push(std::mem::replace(&mut frame, inner));
                    }
                }
                continue;
            }
            frame.total += std::mem::take(&mut frame.product);
            self.state.undo(frame.mark);
            if let Some((variable, values)) = self.branch_at(&frame.component, frame.entered) {
                frame.entered += 1;
                if self.state.branch(variable, values) {
                    let split = self.splitter.split(&self.state, &frame.component);
                    frame.product = self.combinations(&split.free);
                    frame.pending = split.components;
                    frame.bytes = frame.pending.iter().map(Component::bytes).sum();
                }
                continue;
            }
            if !frame.component.variables.is_empty() {
                self.cache.insert(&frame.component.key, frame.total.clone());
            }
            let Some(outer) = below.pop() else { return Ok(frame.total) };
            let count = std::mem::replace(&mut frame, outer).total;
            frame.product *= count;
        }
    }

    /// Fixes every variable as in the solution with a number. Returns whether there is one.
    pub(super) fn descend(&mut self, mut number: BigUint, clock: &Clock) -> Result<bool, Interruption> {
        let (whole, mut pending) = (self.whole.clone(), Vec::new());
        if !self.enter(&whole, &mut number, &mut pending, clock)? {
            return Ok(false);
        }
        while let Some((component, mut number)) = pending.pop() {
            let mark = self.state.mark();
            for place in 0.. {
                let Some((variable, values)) = self.branch_at(&component, place) else { return Ok(false) };
                if self.state.branch(variable, values) && self.enter(&component, &mut number, &mut pending, clock)? {
                    break;
                }
                self.state.undo(mark);
            }
        }
        Ok(true)
    }

    /// If the number is among the solutions that are left of a component, shares it out over the parts, as digits in
    /// a mixed radix. If not, takes those solutions off it.
    fn enter(
        &mut self,
        component: &Component,
        number: &mut BigUint,
        pending: &mut Vec<(Component, BigUint)>,
        clock: &Clock,
    ) -> Result<bool, Interruption> {
        let split = self.splitter.split(&self.state, component);
        let (total, counts) = self.weigh(&split, clock)?;
        if *number >= total {
            *number -= total;
            return Ok(false);
        }
        let mut digit = |radix: &BigUint| {
            let (rest, digit) = number.div_rem(radix);
            *number = rest;
            digit
        };
        pending.extend(split.components.into_iter().zip(counts.iter().map(&mut digit)));
        Ok(self.state.change(&mut |state| {
            split.free.iter().try_for_each(|&variable| {
                let place = digit(&state.size(variable).into()).iter_u64_digits().next().unwrap_or(0);
                let value = state.nth(variable, place);
                state.confine(variable, (value, value))
            })
        }))
    }
}
