//! Counts components by branching, and walks the same branches to the solution with a given number.

use std::rc::Rc;

use coomkit_ground::{Clock, VariableId};
use num_bigint::BigUint;
use num_integer::Integer;

use super::Interruption;
use super::cache::Cache;
use super::literal::Literal;
use super::order::order;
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
    pub(super) fn new(problem: Problem, clock: &Clock) -> Result<Self, Interruption> {
        let splitter = Splitter::new(problem.variables.len());
        let mut state = State::new(Rc::new(problem));
        let base = state.change(&mut |_| Ok(())).then(|| state.mark());
        let mut whole = Component::default();
        if base.is_some() {
            whole.variables = order(&state, clock)?;
            whole.rules = (0..state.problem.rules.len() as u32).filter(|&rule| state.is_active(rule)).collect();
        }
        Ok(Self { state, base, whole: Rc::new(whole), splitter, cache: Cache::default() })
    }

    /// Goes back to the start, and rules out some literals. Returns whether that leaves anything.
    pub(super) fn restart(&mut self, mut forbidden: impl Iterator<Item = Literal>) -> bool {
        let Some(base) = self.base else { return false };
        self.state.undo(base);
        self.state.change(&mut |state| forbidden.try_for_each(|literal| state.refute(&literal)))
    }

    pub(super) fn count(&mut self, clock: &Clock) -> Result<BigUint, Interruption> {
        let split = self.splitter.split(&self.state, &self.whole);
        Ok(self.weigh(&split, clock)?.0)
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
                None => self.count_component(component.clone(), clock)?,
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

    fn count_component(&mut self, component: Component, clock: &Clock) -> Result<BigUint, Interruption> {
        let (mut frame, mut below) = (self.frame(component, 0), Vec::new());
        loop {
            if clock.step() {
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
            self.cache.insert(&frame.component.key, frame.total.clone());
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
