//! Makes sure that no answer rests on a rule which still waits for an open value, and names the inputs that would help.

use std::rc::Rc;

use coomkit_engine::{Answer, Assumption, Engine, Solution, limits};
use coomkit_ground::{Setting, SlotId};
use coomkit_model::MergeSort;
use rustc_hash::{FxHashMap, FxHashSet};

use super::defaults::Defaulted;
use super::reasoner::{Reasoner, SpaceSolution};
use super::windows::{WINDOWS, is_windowed};
use crate::decision::ResolvedDecision;
use crate::halt::Halt;
use crate::space::Space;

/// The limit that is reached where some fields need an input.
pub fn needs_limit(needs: &[String]) -> String {
    format!("these fields need a value: {}", needs.join(", "))
}

impl Reasoner<'_> {
    /// The fields that need an input before the decisions are known to be possible. There are none if values are found
    /// with which no rule waits. This runs after each click, so it tries less hard than a completion.
    pub fn unmet_needs(
        self,
        decisions: &[Rc<ResolvedDecision>],
        (plain, defaulted): (&SpaceSolution, &Defaulted),
    ) -> Result<Vec<String>, Halt> {
        for SpaceSolution { space, solution } in [plain, &defaulted.found] {
            let engine = space.engine(self.clock)?;
            if space.no_waiting.iter().all(|&assumption| engine.satisfies(solution, assumption)) {
                return Ok(Vec::new());
            }
        }
        let budget = self.budget().at_most(limits::WITNESS);
        let settle = |space: &Space| {
            let assumptions = [&space.decided(self.typed(), decisions)[..], &space.no_waiting].concat();
            Ok::<_, Halt>(space.engine(self.clock)?.solve_network(&space.restricted(&assumptions), budget))
        };
        if matches!(settle(&plain.space)?, Answer::Solved(_)) {
            return Ok(Vec::new());
        }
        let left_out = self.needless_parts(decisions, &Defaulted { found: plain.clone(), taken: Vec::new() })?;
        let choices = [Some(left_out.clone()), (!left_out.is_empty()).then(Vec::new)];
        for (left_out, window) in choices.iter().flatten().flat_map(|parts| WINDOWS.map(|window| (parts, window))) {
            let setting = Setting { window: Some(window), left_out: left_out.clone(), ..plain.space.setting.clone() };
            match settle(&*self.model.space(&setting, self.clock)?)? {
                Answer::Solved(_) => return Ok(Vec::new()),
                Answer::Refuted(_) => {}
                Answer::Unknown => break,
            }
        }
        self.needs(decisions, plain)
    }

    /// The paths of few fields whose values would let a product be finished, where no search has found any.
    pub(super) fn needs(self, decisions: &[Rc<ResolvedDecision>], plain: &SpaceSolution) -> Result<Vec<String>, Halt> {
        let budget = self.budget().at_most(limits::WITNESS);
        let plainest = |space: &Space| {
            // The parts come first, so that the needs are those of the fewest parts.
            let slots = space.ground.slots.iter().filter(|slot| slot.presence != coomkit_ground::Atom::TRUE);
            let preferred = slots.map(|slot| Assumption::Fails(slot.presence)).chain(space.finishing());
            let assumptions = space.restricted(&space.decided(self.typed(), decisions));
            Ok::<_, Halt>(space.engine(self.clock)?.solve_plainly(&assumptions, &Vec::from_iter(preferred), budget))
        };
        let windowed =
            self.model.space(&Setting { window: Some(WINDOWS[0]), ..plain.space.setting.clone() }, self.clock)?;
        // Where the windows hold values for the numbers, only what no window covers is needed.
        let mut slots = Vec::new();
        if windowed.finishing().next().is_some()
            && let Answer::Solved(solution) = plainest(&windowed)?
        {
            slots = unfinished(&windowed, &*windowed.engine(self.clock)?, &solution);
        }
        if slots.is_empty() {
            let solution =
                if let Answer::Solved(plain) = plainest(&plain.space)? { plain } else { plain.solution.clone() };
            slots = unfinished(&plain.space, &*plain.space.engine(self.clock)?, &solution);
            // The others follow from those that a window would search.
            if slots.iter().any(|&slot| is_windowed(&windowed, slot)) {
                slots.retain(|&slot| is_windowed(&windowed, slot));
            }
        }
        if self.clock.is_expired() {
            return Err(Halt::time());
        } else if slots.is_empty() {
            return Err(self.gave_up());
        }
        Ok(self.paths(&plain.space, slots))
    }

    /// Some fields whose lack of a value leaves a product of a space unfinished, if there is such a product.
    pub(super) fn unfinished_among(
        self,
        space: &Space,
        assumptions: &[Assumption],
        finishing: impl Iterator<Item = Assumption>,
    ) -> Result<Option<Vec<String>>, Halt> {
        let mut engine = space.engine(self.clock)?;
        for assumption in finishing {
            match engine.solve(&space.restricted(&[assumptions, &[!assumption]].concat()), self.budget()) {
                Answer::Solved(solution) => return Ok(Some(self.unfinished_paths(space, &engine, &solution))),
                Answer::Refuted(_) => {}
                Answer::Unknown => return Err(self.gave_up()),
            }
        }
        Ok(None)
    }

    /// A listing of finished products is not whole if an input could finish further ones.
    pub(super) fn require_no_unfinished(self, space: &Space, decisions: &[Rc<ResolvedDecision>]) -> Result<(), Halt> {
        let needs = self.unfinished_among(space, &space.decided(self.typed(), decisions), space.finishing())?;
        needs.map_or(Ok(()), |needs| Err(Halt::Limit(needs_limit(&needs))))
    }

    /// The paths of the fields that a solution lacks values for.
    pub(super) fn unfinished_paths(self, space: &Space, engine: &Engine, solution: &Solution) -> Vec<String> {
        self.paths(space, unfinished(space, engine, solution))
    }

    fn paths(self, space: &Space, slots: Vec<SlotId>) -> Vec<String> {
        slots.into_iter().map(|slot| space.ground.address(slot).spell(self.typed())).collect()
    }
}

/// The slots that a solution lacks values for: the texts that hold placeholders, and the open slots that a rule waits
/// for. In place of one that a waiting rule derives stand those that it is derived from.
fn unfinished(space: &Space, engine: &Engine, solution: &Solution) -> Vec<SlotId> {
    let (ground, holds) = (&space.ground, |atom| engine.satisfies(solution, Assumption::Holds(atom)));
    let is_open = |slot: &SlotId| ground.reading(*slot).is_some_and(|reading| holds(reading.is_open));
    let mut sources = FxHashMap::<SlotId, Vec<SlotId>>::default();
    for (wait, &target) in ground.waits.iter().flat_map(|wait| wait.derives.iter().map(move |target| (wait, target))) {
        let others = wait.slots.iter().copied().filter(|slot| !wait.derives.contains(slot));
        sources.entry(target).or_default().extend(others.filter(is_open));
    }
    let waits = ground.waits.iter().filter(|wait| wait.flag.is_some_and(|flag| engine.value(solution, flag) == 1));
    let mut pending = Vec::from_iter(waits.flat_map(|wait| wait.slots.iter().copied()).filter(is_open));
    let (mut seen, mut roots) = (FxHashSet::default(), Vec::new());
    while let Some(slot) = pending.pop() {
        if seen.insert(slot) {
            let before = pending.len();
            pending.extend(sources.get(&slot).into_iter().flatten());
            roots.extend((pending.len() == before).then_some(slot));
        }
    }
    // Values that are derived from each other in a circle have no root.
    if roots.is_empty() {
        roots.extend(seen);
    }
    roots.extend(ground.placeholders.iter().filter(|(_, atom)| holds(*atom)).map(|&(slot, _)| slot));
    roots.merge_sort();
    roots
}
