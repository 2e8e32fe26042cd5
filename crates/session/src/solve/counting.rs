//! How many configurations are left, and random ones among them.

use std::rc::Rc;

use coomkit_engine::{Answer, Assumption, Counter, Interruption, Random, limits};
use coomkit_ground::{Extent, Setting, SlotId, VariableId};
use coomkit_model::{Condition, Statement};
use num_bigint::BigUint;

use super::needs::needs_limit;
use super::reasoner::Reasoner;
use super::windows::{WINDOWS, is_windowed};
use crate::data::{Error, ErrorKind};
use crate::decision::ResolvedDecision;
use crate::halt::Halt;
use crate::solution::Solution;
use crate::space::Space;

/// Unbounded collections may add so many slots before counting gives up.
const MOST_ADDED_SLOTS: usize = 5_000;

/// Or so many variables and constraints. References bring some for each pair of slots.
const MOST_ADDED_SIZE: usize = 100_000;

impl Reasoner<'_> {
    /// The number of valid configurations that extend the decisions. A number that stays open counts as one value.
    pub fn count(self, decisions: &[Rc<ResolvedDecision>]) -> Result<BigUint, Error> {
        let Some(space) = self.counted_space(decisions).map_err(Halt::into_error)? else {
            return Ok(BigUint::ZERO);
        };
        let assumptions = space.restricted(&space.assumptions(self.typed(), decisions));
        space.meter.record(|counts| counts.counting_runs += u64::from(!self.clock.is_expired()));
        with_counter(&space, |counter| counter.count(&assumptions, self.clock))
    }

    /// Independent draws from the configurations that [`Self::count`] counts, each as likely as any other. There are
    /// none if the decisions are impossible. A seed gives the same draws on every platform.
    pub fn sample(self, decisions: &[Rc<ResolvedDecision>], seed: u64, count: usize) -> Result<Vec<Solution>, Error> {
        let Some(space) = self.counted_space(decisions).map_err(Halt::into_error)? else { return Ok(Vec::new()) };
        let assumptions = space.restricted(&space.assumptions(self.typed(), decisions));
        let total = with_counter(&space, |counter| counter.count(&assumptions, self.clock))?;
        let (mut random, mut solutions) = (Random(seed), Vec::new());
        for _ in 0..count {
            if self.clock.is_expired() {
                return Err(Halt::time().into_error());
            }
            let number = below(&total, &mut random);
            let values = with_counter(&space, |counter| counter.solution(&assumptions, number, self.clock))?;
            let values = values.ok_or_else(|| Error::new(ErrorKind::Internal, "a counted configuration is missing"))?;
            let value_of = |variable: VariableId| values[variable.index()];
            let holds = |atom| space.ground.network.holds(atom, value_of);
            solutions.push(Solution::read((self.model, self.clock), &space.ground, (&value_of, &holds), decisions)?);
        }
        Ok(solutions)
    }
}

fn with_counter<T>(space: &Space, work: impl FnOnce(&mut Counter) -> Result<T, Interruption>) -> Result<T, Error> {
    let mut counter = space.counter.borrow_mut();
    work(counter.get_or_insert_with(|| Counter::new(space.ground.clone()))).map_err(|interruption| match interruption {
        Interruption::Time => Halt::time().into_error(),
        Interruption::Memory => Error::new(ErrorKind::Limit, "too many choices depend on each other to count them"),
    })
}

impl Reasoner<'_> {
    /// A space that holds every configuration for the decisions, and in which no rule waits. `None` if there are none.
    ///
    /// A waiting rule restricts nothing, so a count with it may be too high. One with fixed values for the open numbers
    /// may be too low. Where the two agree, they are right.
    fn counted_space(self, decisions: &[Rc<ResolvedDecision>]) -> Result<Option<Rc<Space>>, Halt> {
        let Some(space) = self.whole_space(decisions)? else { return Ok(None) };
        let needs_in = |space: &Space| {
            self.unfinished_among(space, &space.decided(self.typed(), decisions), space.no_waiting.iter().copied())
        };
        let Some(needs) = needs_in(&space)? else { return Ok(Some(space)) };
        let count_in = |space: &Space| {
            let assumptions = space.restricted(&space.assumptions(self.typed(), decisions));
            with_counter(space, |counter| counter.count(&assumptions, self.clock))
        };
        if let Some(filled) = self.with_fixed_numbers(&space, decisions)?
            && needs_in(&filled)?.is_none()
            && count_in(&filled)? == count_in(&space)?
        {
            return Ok(Some(filled));
        }
        Err(if self.clock.is_expired() { Halt::time() } else { Halt::Limit(needs_limit(&needs)) })
    }

    /// The space with inputs for the open numbers, from a finished product that has as many of them as it can.
    fn with_fixed_numbers(self, space: &Space, decisions: &[Rc<ResolvedDecision>]) -> Result<Option<Rc<Space>>, Halt> {
        let windowed = self.model.space(&Setting { window: Some(WINDOWS[0]), ..space.setting.clone() }, self.clock)?;
        let (ground, mut engine) = (&windowed.ground, windowed.engine(self.clock)?);
        let open = Vec::from_iter((0..ground.slots.len()).map(SlotId::new).filter(|&at| is_windowed(&windowed, at)));
        let present = Vec::from_iter(open.iter().map(|&slot| Assumption::Holds(ground.slot(slot).presence)));
        let assumptions = windowed.restricted(&windowed.assumptions(self.typed(), decisions));
        let answer = engine.solve_plainly(&assumptions, &present, self.budget().at_most(limits::COMPLETION));
        let Answer::Solved(solution) = answer else { return Ok(None) };
        let mut setting = space.setting.clone();
        for (slot, is_present) in open.into_iter().zip(present) {
            if let (Some(reading), Some((group, _))) = (ground.reading(slot), ground.place(slot))
                && engine.satisfies(&solution, is_present)
            {
                let number = reading.form.evaluate(&|variable| engine.value(&solution, variable));
                setting.inputs.insert(ground.address(slot), ground.decode(&self.typed()[group.feature].kind, number));
            }
        }
        self.model.space(&setting, self.clock).map(Some)
    }

    /// A space that holds every configuration for the decisions. `None` if there are none. It grows from the least
    /// extent, so that a sample does not depend on earlier calls.
    fn whole_space(self, decisions: &[Rc<ResolvedDecision>]) -> Result<Option<Rc<Space>>, Halt> {
        self.model.require_compiled("counted")?;
        let Some(found) = self.find(decisions, &Extent::default())? else { return Ok(None) };
        let mut space = self.model.space(&self.setting(decisions, &Extent::default()), self.clock)?;
        let most_slots = found.space.ground.slots.len() + MOST_ADDED_SLOTS;
        loop {
            let assumptions = space.assumptions(self.typed(), decisions);
            if self.may_be_late(&space, &assumptions)? {
                return Err(Halt::Limit(
                    "there may be no end to the schedules; state a `horizon`, or set a deadline".into(),
                ));
            }
            let mut engine = space.engine(self.clock)?;
            let extent = space.grown(self.typed(), |overflow| {
                let beyond = [&assumptions[..], &[Assumption::Holds(overflow)]].concat();
                self.clock.is_expired() || !matches!(engine.solve(&beyond, self.budget()), Answer::Refuted(_))
            });
            drop(engine);
            let Some(extent) = extent else {
                let is_spelled_out = self.typed().rules.iter().any(|rule| {
                    matches!(rule.statement, Statement::Level(_) | Statement::Require(Condition::Graph(..)))
                });
                return self.model.space(&Setting { is_spelled_out, ..space.setting.clone() }, self.clock).map(Some);
            };
            if self.clock.is_expired() {
                return Err(Halt::time());
            } else if space.ground.slots.len() > most_slots || space.size() > found.space.size() + MOST_ADDED_SIZE {
                return Err(Halt::Limit(
                    "there may be no end to the configurations; give each collection an upper bound".into(),
                ));
            }
            space = self.enlarged(&space, extent)?;
        }
    }
}

/// Draws again where a remainder would favour small numbers. 0 for a bound of 0.
fn below(bound: &BigUint, random: &mut Random) -> BigUint {
    let words = bound.bits().div_ceil(32);
    loop {
        let number = BigUint::new((0..words).map(|_| random.draw() as u32).collect()) >> (32 * words - bound.bits());
        if number < *bound || words == 0 {
            return number;
        }
    }
}
