//! Finds configurations for a list of decisions: any one, the one that defaults and objectives favour, or all.

mod completion;
mod defaults;
mod enumeration;
mod readers;
mod typing;
mod windows;

use std::rc::Rc;

use coomkit_engine::{Answer, Assumption, Budget, Solution, limits};
use coomkit_ground::{Clock, Computation, Extent, LEAST_LEEWAY, Setting};
use coomkit_model::Value;

pub(crate) use completion::Completed;
pub(crate) use defaults::Defaulted;
pub(crate) use readers::Readers;

use crate::decision::{Demand, Want};
use crate::error::Halt;
use crate::space::Space;
use crate::{ErrorKind, Model};

/// Unbounded collections stop growing once the sizes tried add up to so many slots.
const MOST_GROWN_SLOTS: usize = 100_000;

/// One call's work on a model.
#[derive(Clone, Copy)]
pub(crate) struct Inquiry<'i> {
    pub(crate) model: &'i Model,
    pub(crate) clock: &'i Clock,
}

/// A solution that lies within the instantiated slots of its space.
#[derive(Clone)]
pub(crate) struct Found {
    pub(crate) space: Rc<Space>,
    pub(crate) solution: Solution,
}

/// Some assumptions that no configuration of any size satisfies, and the space that shows it.
pub(crate) struct Refutation {
    pub(crate) space: Rc<Space>,
    pub(crate) core: Vec<Assumption>,
}

impl<'i> Inquiry<'i> {
    pub(crate) fn typed(self) -> &'i coomkit_model::Model {
        self.model.typed()
    }

    pub(crate) fn budget(self) -> Budget<'i> {
        Budget::of(self.clock)
    }

    /// Why a search without a limit on conflicts gave no answer.
    pub(crate) fn gave_up(self) -> Halt {
        if self.clock.is_expired() {
            return Halt::time();
        }
        if let Some(reason) = self.model.unchecked_reason() {
            return Halt::Limit(reason);
        }
        if self.typed().has_process() {
            return Halt::Limit(
                "no schedule was found, nor a proof that there is none; allow more time for the work".into(),
            );
        }
        Halt::Limit(
            "the rules on wide numbers are too hard to decide; narrow the ranges, or set some of the numbers".into(),
        )
    }

    /// The setting that holds the demands' inputs, and extends far enough for their addresses.
    pub(crate) fn setting(self, demands: &[Rc<Demand>], extent: &Extent) -> Setting {
        let mut setting = Setting { extent: extent.clone(), ..Setting::default() };
        for demand in demands {
            setting.extent.cover(self.typed(), &demand.address);
            match &demand.want {
                Want::Value(Value::Instance(target)) => _ = setting.extent.cover(self.typed(), target),
                _ if demand.deadline().is_some_and(|deadline| self.model.foresees(deadline)) => {}
                Want::Value(Value::Number(time)) if demand.is_on_time(self.typed()) => {
                    setting.leeway += Computation::clamp(time, (0, 1 << 42));
                }
                _ => {}
            }
            setting.inputs.extend(demand.input(self.typed()).map(|value| (demand.address.clone(), value.clone())));
        }
        // In few steps, so that most decisions on times find their space ground already.
        setting.leeway = if setting.leeway > LEAST_LEEWAY { 1 << (setting.leeway.ilog2() + 1) } else { 0 };
        setting
    }

    /// Whether some schedule may end past a derived horizon, and so as late as one likes.
    pub(crate) fn may_be_late(self, space: &Space, assumptions: &[Assumption]) -> Result<bool, Halt> {
        let Some(is_late) = space.lateness() else { return Ok(false) };
        let late = space.closed(&[assumptions, &[is_late]].concat());
        Ok(!matches!(space.engine(self.clock)?.solve(&late, self.budget()), Answer::Refuted(_)))
    }

    /// The space for a larger extent. Its size is a limit on the search, and no fault of the model.
    pub(crate) fn enlarged(self, space: &Space, extent: Extent) -> Result<Rc<Space>, Halt> {
        match self.model.space(&Setting { extent, ..space.setting.clone() }, self.clock) {
            Err(Halt::Error(error)) if error.kind == ErrorKind::Limit => Err(self.outgrown(space)),
            other => other,
        }
    }

    pub(crate) fn outgrown(self, space: &Space) -> Halt {
        let parts = (0..space.ground.slots.len()).map(coomkit_ground::SlotId::new).filter(|&slot| {
            space.ground.place(slot).is_some_and(|(group, index)| index >= self.typed()[group.feature].cardinality.min)
        });
        Halt::Limit(format!("no answer was found with up to {} optional instances", parts.count()))
    }

    /// A solution of the demands, with unbounded collections grown as far as that takes. `None` if there is none.
    pub(crate) fn find(self, demands: &[Rc<Demand>], extent: &Extent) -> Result<Option<Found>, Halt> {
        self.find_in(self.model.space(&self.setting(demands, extent), self.clock)?, demands, self.budget())
    }

    pub(crate) fn find_in(
        self,
        space: Rc<Space>,
        demands: &[Rc<Demand>],
        budget: Budget<'_>,
    ) -> Result<Option<Found>, Halt> {
        Ok(self.settle_in(space, demands, budget)?.ok())
    }

    pub(crate) fn settle_in(
        self,
        mut space: Rc<Space>,
        demands: &[Rc<Demand>],
        budget: Budget<'_>,
    ) -> Result<Result<Found, Refutation>, Halt> {
        let mut slots_tried = 0;
        // A question with a limit on conflicts is a side issue, and does not get to grow the model far.
        let most_slots =
            if budget.conflicts == u64::MAX { MOST_GROWN_SLOTS } else { 8 * space.ground.slots.len() + 200 };
        for round in 1.. {
            let assumptions = space.assumptions(self.typed(), demands);
            let mut engine = space.engine(self.clock)?;
            let budget = if space.closure.is_empty() { budget } else { budget.at_most(limits::SIZE * round) };
            let mut answer = engine.solve(&space.closed(&assumptions), budget);
            // What is not shown to break a rule that is only checked stands for now.
            if matches!(answer, Answer::Unknown) && space.inspector.is_some() && !self.clock.is_expired() {
                answer = engine.solve_network(&space.closed(&assumptions), budget);
            }
            let core = match answer {
                Answer::Solved(solution) => return Ok(Ok(Found { space: space.clone(), solution })),
                Answer::Refuted(core) if !core.iter().any(|assumption| space.closure.contains(assumption)) => {
                    return Ok(Err(Refutation { space: space.clone(), core }));
                }
                Answer::Refuted(core) => core,
                Answer::Unknown if space.closure.is_empty() || self.clock.is_expired() => return Err(self.gave_up()),
                Answer::Unknown => space.closure.clone(),
            };
            // One of the core's collections must grow. A solution with overflows often names fewer, but may mislead.
            let extent = match engine.solve_plainly(&assumptions, &space.closure, budget) {
                Answer::Refuted(core) => return Ok(Err(Refutation { space: space.clone(), core })),
                Answer::Solved(solution)
                    if space.closure.iter().all(|&assumption| engine.satisfies(&solution, assumption)) =>
                {
                    return Ok(Ok(Found { space: space.clone(), solution }));
                }
                Answer::Solved(solution) if round % 3 != 0 => {
                    space.grown(self.typed(), |overflow| engine.satisfies(&solution, Assumption::Holds(overflow)))
                }
                _ => {
                    let core = rustc_hash::FxHashSet::from_iter(core);
                    space.grown(self.typed(), |overflow| core.contains(&Assumption::Fails(overflow)))
                }
            };
            drop(engine);
            slots_tried += space.ground.slots.len();
            match extent.filter(|_| slots_tried < most_slots) {
                Some(extent) => space = self.enlarged(&space, extent)?,
                None => break,
            }
        }
        Err(self.outgrown(&space))
    }
}
