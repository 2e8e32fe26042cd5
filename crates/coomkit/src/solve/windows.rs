//! Looks for values of the numbers that stay open, in ever wider windows.

use std::rc::Rc;

use coomkit_engine::{Answer, Claim, limits};
use coomkit_ground::{Atom, DefaultValue, Role, Setting, SlotId, Window};
use coomkit_model::Type;
use rustc_hash::FxHashSet;

use super::{Defaulted, Found, Inquiry};
use crate::decision::Demand;
use crate::error::Halt;
use crate::space::Space;

/// Where open numbers are looked for, in turn.
const WINDOWS: [Window; 3] =
    [Window { steps: 1 << 14, digits: 0 }, Window { steps: 1 << 26, digits: 3 }, Window { steps: 1 << 44, digits: 6 }];

impl Inquiry<'_> {
    /// A solution in which the open numbers have values, with the defaults or else without them. Where none is found,
    /// the paths of those numbers.
    pub(super) fn fill_open_numbers(
        self,
        demands: &[Rc<Demand>],
        plain: Found,
        defaulted: Defaulted,
    ) -> Result<Result<Defaulted, Vec<String>>, Halt> {
        let open = self.open_numbers(&plain.space);
        if open.is_empty() {
            return Ok(Ok(defaulted));
        }
        let has_defaults = !defaulted.taken.is_empty();
        let undefaulted = has_defaults.then(|| Defaulted { found: plain.clone(), taken: Vec::new() });
        let starts: Vec<_> = std::iter::once(defaulted).chain(undefaulted).collect();
        // Each part adds its own hard formulas, so the fewest parts are tried first.
        for has_fewest_parts in [true, false] {
            for start in &starts {
                let left_out = if has_fewest_parts { self.needless_parts(demands, start)? } else { Vec::new() };
                for window in WINDOWS.into_iter().filter(|_| left_out.is_empty() != has_fewest_parts) {
                    let (window, left_out) = (Some(window), left_out.clone());
                    let setting = Setting { window, left_out, ..start.found.space.setting.clone() };
                    if let Some(filled) = self.fill(demands, start, &setting)? {
                        return Ok(Ok(filled));
                    }
                }
            }
        }
        if self.clock.is_expired() {
            return Err(Halt::time());
        }
        let windowed =
            self.model.space(&Setting { window: Some(WINDOWS[0]), ..plain.space.setting.clone() }, self.clock)?;
        let needed = open.into_iter().filter(|&slot| is_windowed(&windowed, slot));
        Ok(Err(needed.map(|slot| plain.space.ground.address(slot).spell(self.typed())).collect()))
    }

    fn fill(self, demands: &[Rc<Demand>], start: &Defaulted, setting: &Setting) -> Result<Option<Defaulted>, Halt> {
        let space = self.model.space(setting, self.clock)?;
        // A part that is left out has no defaults, so the others have new places in the list.
        let identity = |default: &DefaultValue| (default.rule, default.instance, default.target);
        let taken: Vec<_> = if setting.left_out.is_empty() {
            start.taken.clone()
        } else {
            let taken: FxHashSet<_> =
                start.taken.iter().map(|&at| identity(&start.found.space.ground.defaults[at])).collect();
            (0..space.ground.defaults.len())
                .filter(|&at| taken.contains(&identity(&space.ground.defaults[at])))
                .collect()
        };
        let claims = space.closed(&self.claims_with(&space, demands, &taken));
        let budget = self.budget().at_most(limits::COMPLETION);
        let answer = space.engine(self.clock)?.solve(&claims, budget);
        let found = match answer {
            Answer::Solved(solution) => Some(Found { space, solution }),
            // Rules that waited may need more parts, now that they are read.
            _ if taken.is_empty() && !space.closure.is_empty() && setting.left_out.is_empty() => {
                self.find_in(space, demands, budget).ok().flatten()
            }
            _ => None,
        };
        Ok(found.map(|found| Defaulted { found, taken }))
    }

    /// The optional parts that hold open numbers, and that the plainest solution does without while those are open.
    /// None where the rules on such numbers are linear, and so easy in any number of parts.
    fn needless_parts(self, demands: &[Rc<Demand>], start: &Defaulted) -> Result<Vec<SlotId>, Halt> {
        let (space, model) = (&start.found.space, self.typed());
        // The best product may have more parts than the plainest. Scripts and schedules count on all being ground.
        let needs_all = space.setting.objectives || space.inspector.is_some() || model.has_process();
        if needs_all || !self.model.readers().are_nonlinear(model) {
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
        let plainest = self.settle(Defaulted { found: start.found.clone(), taken: start.taken.clone() }, demands)?;
        let engine = space.engine(self.clock)?;
        parts.retain(|&part| engine.satisfies(&plainest.found.solution, Claim::Fails(ground.slot(part).presence)));
        Ok(parts)
    }

    fn open_numbers(self, space: &Space) -> Vec<SlotId> {
        let groups =
            space.ground.groups.iter().filter(|group| matches!(self.typed()[group.feature].kind, Type::Number(_)));
        let slots = groups.flat_map(|group| group.members());
        slots.filter(|&slot| space.ground.reading(slot).is_some_and(|reading| reading.is_open != Atom::FALSE)).collect()
    }
}

pub(super) fn is_windowed(space: &Space, slot: SlotId) -> bool {
    space.ground.reading(slot).is_some_and(|reading| reading.role == Role::Windowed)
}
