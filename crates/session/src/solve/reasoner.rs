//! Finds one solution of some decisions, or shows that there is none. Unbounded collections grow as far as that takes.

use std::rc::Rc;

use coomkit_engine::{Answer, Assumption, Budget, Solution, limits};
use coomkit_ground::{Clock, Computation, Extent, LEAST_LEEWAY, Setting};
use coomkit_model::Value;

use crate::data::ErrorKind;
use crate::decision::{ResolvedAction, ResolvedDecision};
use crate::halt::Halt;
use crate::model::Model;
use crate::space::Space;

/// Unbounded collections stop growing once the sizes tried add up to so many slots.
const MOST_GROWN_SLOTS: usize = 100_000;

/// A model and the clock of one call, which every question about the model needs.
///
/// Solving, viewing and explaining each add their methods to it, and a [`Configurator`](crate::configurator::Configurator)
/// makes one for each of its calls.
#[derive(Clone, Copy)]
pub struct Reasoner<'i> {
    pub model: &'i Model,
    pub clock: &'i Clock,
}

/// A solution of the engine's, with the space whose variables it gives values to. No collection overflows in it.
#[derive(Clone)]
pub struct SpaceSolution {
    pub space: Rc<Space>,
    pub solution: Solution,
}

/// Some assumptions that no configuration of any size satisfies, and the space that shows it.
pub struct Refutation {
    pub space: Rc<Space>,
    pub core: Vec<Assumption>,
}

impl<'i> Reasoner<'i> {
    pub fn typed(self) -> &'i coomkit_model::Model {
        self.model.typed()
    }

    pub fn budget(self) -> Budget<'i> {
        Budget::of(self.clock)
    }

    /// Why a search without a limit on conflicts gave no answer.
    pub fn gave_up(self) -> Halt {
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

    /// The setting that holds the decisions' inputs, and extends far enough for their addresses.
    pub fn setting(self, decisions: &[Rc<ResolvedDecision>], extent: &Extent) -> Setting {
        let mut setting = Setting { extent: extent.clone(), ..Setting::default() };
        for decision in decisions {
            setting.extent.cover(self.typed(), &decision.address);
            match &decision.action {
                ResolvedAction::Set(Value::Instance(target)) => _ = setting.extent.cover(self.typed(), target),
                _ if decision.deadline().is_some_and(|deadline| self.model.foresees(deadline)) => {}
                ResolvedAction::Set(Value::Number(time)) if decision.is_on_time(self.typed()) => {
                    setting.leeway += Computation::clamp(time, (0, 1 << 42));
                }
                _ => {}
            }
            setting.inputs.extend(decision.input(self.typed()).map(|value| (decision.address.clone(), value.clone())));
        }
        // The leeway is rounded up to a power of two, so that most decisions on times reuse a space.
        setting.leeway = if setting.leeway > LEAST_LEEWAY { 1 << (setting.leeway.ilog2() + 1) } else { 0 };
        setting
    }

    /// Whether some schedule may end past a derived horizon, and so as late as one likes.
    pub fn may_be_late(self, space: &Space, assumptions: &[Assumption]) -> Result<bool, Halt> {
        let Some(is_late) = space.lateness() else { return Ok(false) };
        let late = space.restricted(&[assumptions, &[is_late]].concat());
        Ok(!matches!(space.engine(self.clock)?.solve(&late, self.budget()), Answer::Refuted(_)))
    }

    /// Whether a solution passes the rules that are only checked. One that [`Self::solve_in`] gives may not.
    pub fn is_vouched_for(self, SpaceSolution { space, solution }: &SpaceSolution) -> Result<bool, Halt> {
        Ok(space.inspector.is_none() || space.engine(self.clock)?.passes(solution))
    }

    /// The space for a larger extent. Its size is a limit on the search, and no fault of the model.
    pub fn enlarged(self, space: &Space, extent: Extent) -> Result<Rc<Space>, Halt> {
        match self.model.space(&Setting { extent, ..space.setting.clone() }, self.clock) {
            Err(Halt::Error(error)) if error.kind == ErrorKind::Limit => Err(self.outgrown(space)),
            other => other,
        }
    }

    pub fn outgrown(self, space: &Space) -> Halt {
        Halt::Limit(format!("no answer was found with up to {} optional instances", self.optional_instances(space)))
    }

    pub(super) fn optional_instances(self, space: &Space) -> usize {
        let parts = (0..space.ground.slots.len()).map(coomkit_ground::SlotId::new).filter(|&slot| {
            space.ground.place(slot).is_some_and(|(group, index)| index >= self.typed()[group.feature].cardinality.min)
        });
        parts.count()
    }

    /// A solution of the decisions, with unbounded collections grown as far as that takes. `None` if there is none.
    pub fn find(self, decisions: &[Rc<ResolvedDecision>], extent: &Extent) -> Result<Option<SpaceSolution>, Halt> {
        self.find_in(self.model.space(&self.setting(decisions, extent), self.clock)?, decisions, self.budget())
    }

    pub fn find_in(
        self,
        space: Rc<Space>,
        decisions: &[Rc<ResolvedDecision>],
        budget: Budget<'_>,
    ) -> Result<Option<SpaceSolution>, Halt> {
        Ok(self.solve_in(space, decisions, budget)?.ok())
    }

    /// Solves the decisions in a space, or in larger ones.
    ///
    /// The restriction is tried first, since its solutions are configurations. If it fails only for want of slots, the
    /// relaxation says whether more could help, and which collections need them.
    pub fn solve_in(
        self,
        mut space: Rc<Space>,
        decisions: &[Rc<ResolvedDecision>],
        budget: Budget<'_>,
    ) -> Result<Result<SpaceSolution, Refutation>, Halt> {
        let mut slots_tried = 0;
        // A question with a limit on conflicts is a side issue, and does not get to grow the model far.
        let most_slots =
            if budget.conflicts == u64::MAX { MOST_GROWN_SLOTS } else { 8 * space.ground.slots.len() + 200 };
        for round in 1.. {
            let assumptions = space.assumptions(self.typed(), decisions);
            let mut engine = space.engine(self.clock)?;
            let budget = if space.no_overflow.is_empty() { budget } else { budget.at_most(limits::SIZE * round) };
            let mut answer = engine.solve(&space.restricted(&assumptions), budget);
            // If the search with the rules that are only checked gave no answer, a solution of the network alone has to do.
            if matches!(answer, Answer::Unknown) && space.inspector.is_some() && !self.clock.is_expired() {
                answer = engine.solve_network(&space.restricted(&assumptions), budget);
            }
            let core = match answer {
                Answer::Solved(solution) => return Ok(Ok(SpaceSolution { space: space.clone(), solution })),
                Answer::Refuted(core) if !core.iter().any(|assumption| space.no_overflow.contains(assumption)) => {
                    return Ok(Err(Refutation { space: space.clone(), core }));
                }
                Answer::Refuted(core) => core,
                Answer::Unknown if space.no_overflow.is_empty() || self.clock.is_expired() => {
                    return Err(self.gave_up());
                }
                Answer::Unknown => space.no_overflow.clone(),
            };
            // Some collection in the core must grow. Those that overflow in a solution of the relaxation are tried. That can
            // mislead, so every third round grows all those in the core.
            let extent = match engine.solve_plainly(&assumptions, &space.no_overflow, budget) {
                Answer::Refuted(core) => return Ok(Err(Refutation { space: space.clone(), core })),
                Answer::Solved(solution)
                    if space.no_overflow.iter().all(|&assumption| engine.satisfies(&solution, assumption)) =>
                {
                    return Ok(Ok(SpaceSolution { space: space.clone(), solution }));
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
