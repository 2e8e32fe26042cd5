//! Looks for values of the numbers that stay open, in ever wider windows.

use std::rc::Rc;

use coomkit_engine::{Answer, Assumption, limits};
use coomkit_ground::{Atom, DefaultValue, Role, Setting, SlotId, Window};
use coomkit_model::Type;
use rustc_hash::FxHashSet;

use super::defaults::Defaulted;
use super::reasoner::{Reasoner, SpaceSolution};
use crate::decision::ResolvedDecision;
use crate::halt::Halt;
use crate::space::Space;

/// Where open numbers are looked for, in turn.
pub(super) const WINDOWS: [Window; 3] =
    [Window { steps: 1 << 14, digits: 0 }, Window { steps: 1 << 26, digits: 3 }, Window { steps: 1 << 44, digits: 6 }];

/// How a search for the open numbers ended.
enum Filling {
    Found(Defaulted),
    /// No window has values for them.
    Refuted,
    /// The search was too hard, and would be harder still with more parts.
    Unknown,
}

impl Reasoner<'_> {
    /// A solution in which the open numbers have values, with the defaults or else without them. Where none is found,
    /// the paths of the fields that need an input.
    pub(super) fn fill_open_numbers(
        self,
        decisions: &[Rc<ResolvedDecision>],
        plain: SpaceSolution,
        defaulted: Defaulted,
    ) -> Result<Result<Defaulted, Vec<String>>, Halt> {
        if self.open_numbers(&plain.space).is_empty() && plain.space.finishing().next().is_none() {
            return Ok(Ok(defaulted));
        }
        let has_defaults = !defaulted.taken.is_empty();
        let undefaulted = has_defaults.then(|| Defaulted { found: plain.clone(), taken: Vec::new() });
        let mut postponed = Vec::new();
        for start in std::iter::once(defaulted).chain(undefaulted) {
            // Each part adds its own hard formulas, so the fewest parts are tried first.
            let left_out = self.needless_parts(decisions, &start)?;
            match if left_out.is_empty() { Filling::Refuted } else { self.fill(decisions, &start, &left_out)? } {
                Filling::Found(filled) => return Ok(Ok(filled)),
                Filling::Unknown => postponed.push(start),
                Filling::Refuted => {
                    if let Filling::Found(filled) = self.fill(decisions, &start, &[])? {
                        return Ok(Ok(filled));
                    }
                }
            }
        }
        for start in postponed {
            if let Filling::Found(filled) = self.fill(decisions, &start, &[])? {
                return Ok(Ok(filled));
            }
        }
        if self.clock.is_expired() {
            return Err(Halt::time());
        }
        self.needs(decisions, &plain).map(Err)
    }

    /// Tries each window in turn, without some parts.
    fn fill(self, decisions: &[Rc<ResolvedDecision>], start: &Defaulted, left_out: &[SlotId]) -> Result<Filling, Halt> {
        let (mut failure, plain) = (Filling::Refuted, &start.found.space);
        for window in WINDOWS {
            let setting = Setting { window: Some(window), left_out: left_out.to_vec(), ..plain.setting.clone() };
            let space = self.model.space(&setting, self.clock)?;
            let taken = if left_out.is_empty() { start.taken.clone() } else { places_in(&space, start) };
            let assumptions = space.restricted(&self.assumptions_with(&space, decisions, &taken));
            let budget = self.budget().at_most(limits::COMPLETION);
            let answer = space.engine(self.clock)?.solve(&assumptions, budget);
            match answer {
                Answer::Solved(solution) => {
                    return Ok(Filling::Found(Defaulted { found: SpaceSolution { space, solution }, taken }));
                }
                Answer::Unknown => failure = Filling::Unknown,
                Answer::Refuted(_) => {}
            }
            // Rules that waited may need more parts, now that they are read.
            if taken.is_empty()
                && !space.no_overflow.is_empty()
                && left_out.is_empty()
                && let Ok(Some(found)) = self.find_in(space, decisions, budget)
            {
                return Ok(Filling::Found(Defaulted { found, taken }));
            }
        }
        Ok(failure)
    }

    /// The optional parts that hold open numbers, and that the plainest solution does without while those are open.
    /// None where the rules on such numbers are linear, and so easy in any number of parts.
    pub(super) fn needless_parts(
        self,
        decisions: &[Rc<ResolvedDecision>],
        start: &Defaulted,
    ) -> Result<Vec<SlotId>, Halt> {
        let (space, model) = (&start.found.space, self.typed());
        // The best product may have more parts than the plainest. Scripts and schedules count on all being ground.
        let needs_all = space.setting.objectives || space.inspector.is_some() || model.has_process();
        if needs_all || !self.model.dependents().are_nonlinear(model) {
            return Ok(Vec::new());
        }
        let ground = &space.ground;
        let mut holders = vec![false; ground.slots.len()];
        for number in self.open_numbers(space) {
            let owners = std::iter::successors(ground.place(number), |(group, _)| ground.place(group.owner));
            owners.for_each(|(group, _)| holders[group.owner.index()] = true);
        }
        let mut parts = Vec::from_iter((0..holders.len()).map(SlotId::new).filter(|&part| {
            holders[part.index()]
                && ground.place(part).is_some_and(|(group, index)| index >= model[group.feature].cardinality.min)
        }));
        if parts.is_empty() {
            return Ok(Vec::new());
        }
        let plainest =
            self.plainest(Defaulted { found: start.found.clone(), taken: start.taken.clone() }, decisions)?;
        let engine = space.engine(self.clock)?;
        parts.retain(|&part| engine.satisfies(&plainest.found.solution, Assumption::Fails(ground.slot(part).presence)));
        Ok(parts)
    }

    fn open_numbers(self, space: &Space) -> Vec<SlotId> {
        let groups =
            space.ground.groups.iter().filter(|group| matches!(self.typed()[group.feature].kind, Type::Number(_)));
        let slots = groups.flat_map(|group| group.members());
        slots.filter(|&slot| space.ground.reading(slot).is_some_and(|reading| reading.is_open != Atom::FALSE)).collect()
    }
}

/// The places of the defaults taken in the list of a space that leaves out some parts, and so their defaults.
fn places_in(space: &Space, Defaulted { found, taken }: &Defaulted) -> Vec<usize> {
    let identity = |default: &DefaultValue| (default.rule, default.instance, default.target);
    let taken: FxHashSet<_> = taken.iter().map(|&at| identity(&found.space.ground.defaults[at])).collect();
    let defaults = &space.ground.defaults;
    (0..defaults.len()).filter(|&at| taken.contains(&identity(&defaults[at]))).collect()
}

pub(super) fn is_windowed(space: &Space, slot: SlotId) -> bool {
    space.ground.reading(slot).is_some_and(|reading| reading.role == Role::Windowed)
}
