//! Lists configurations without repeats, and without blocking clauses: the solutions other than a known one are
//! split by the first variable in which they differ from it (Lawler, 1972).

use std::rc::Rc;

use coomkit_engine::{Answer, Assumption, Engine};
use coomkit_ground::{Atom, Reading, Role, Setting, SlotId, VariableId};
use coomkit_model::MergeSort;

use super::reasoner::{Reasoner, SpaceSolution};
use crate::decision::ResolvedDecision;
use crate::halt::Halt;
use crate::solution::Solution;
use crate::space::Space;

/// Enumeration goes on in larger extents up to so many slots.
const MOST_SLOTS: usize = 50_000;

/// The solutions under some assumptions, other than one that has been listed.
struct Region {
    assumptions: Vec<Assumption>,
    listed: coomkit_engine::Solution,
    /// The ways to differ from it that are left, the next one last: the place of a variable, and an assumption on that.
    /// The variables before the first place are fixed by the assumptions.
    departures: Vec<(usize, Assumption)>,
    first: usize,
}

impl Reasoner<'_> {
    /// Lists the solutions other than `first`, until `visit` declines. Returns whether there are no more.
    pub fn enumerate(
        self,
        decisions: &[Rc<ResolvedDecision>],
        first: SpaceSolution,
        visit: &mut dyn FnMut(Solution) -> bool,
    ) -> Result<bool, Halt> {
        let (mut found, mut smaller) = (first, None::<Rc<Space>>);
        loop {
            let space = found.space.clone();
            let assumptions = space.assumptions(self.typed(), decisions);
            let mut engine = space.engine(self.clock)?;
            let variables = searched_variables(&space);
            let mut regions =
                vec![region(&engine, &variables, (space.restricted(&assumptions), 0), found.solution.clone())];
            let mut next = smaller.is_some().then_some(found.solution);
            loop {
                if let Some(solution) = next.filter(|solution| {
                    engine.passes(solution) && self.is_new(&space, &engine, solution, smaller.as_deref())
                }) && !visit(Solution::new((self.model, self.clock), (&space, &engine), &solution, decisions)?)
                {
                    return Ok(false);
                }
                next = self.next_solution(&mut engine, &variables, &mut regions)?;
                if next.is_none() {
                    break;
                }
            }
            if !space.setting.left_out.is_empty() {
                drop(engine);
                let whole = self.model.space(&Setting { left_out: Vec::new(), ..space.setting.clone() }, self.clock)?;
                found = self.find_in(whole, decisions, self.budget())?.ok_or_else(|| self.gave_up())?;
                smaller = Some(space);
                continue;
            }
            let extent = space.grown(self.typed(), |overflow| {
                let beyond = [&assumptions[..], &[Assumption::Holds(overflow)]].concat();
                !matches!(engine.solve(&beyond, self.budget()), Answer::Refuted(_))
            });
            drop(engine);
            let Some(extent) = extent else {
                self.require_no_unfinished(&space, decisions)?;
                return Ok(!self.may_be_late(&space, &assumptions)?);
            };
            if space.ground.slots.len() > MOST_SLOTS {
                return Err(self.outgrown(&space));
            }
            found = self
                .find_in(self.enlarged(&space, extent)?, decisions, self.budget())?
                .ok_or_else(|| self.gave_up())?;
            smaller = Some(space);
        }
    }

    /// Whether a solution has a slot that a smaller space lacks.
    fn is_new(
        self,
        space: &Space,
        engine: &Engine,
        solution: &coomkit_engine::Solution,
        smaller: Option<&Space>,
    ) -> bool {
        smaller.is_none_or(|smaller| {
            (0..space.ground.slots.len()).map(SlotId::new).any(|slot| {
                engine.satisfies(solution, Assumption::Holds(space.ground.slot(slot).presence))
                    && (smaller.ground.find(self.typed(), &space.ground.address(slot)))
                        .is_none_or(|theirs| smaller.ground.slot(theirs).presence == Atom::FALSE)
            })
        })
    }

    fn next_solution(
        self,
        engine: &mut Engine,
        variables: &[VariableId],
        regions: &mut Vec<Region>,
    ) -> Result<Option<coomkit_engine::Solution>, Halt> {
        while let Some(current) = regions.last_mut() {
            let Some((place, departure)) = current.departures.pop() else {
                regions.pop();
                continue;
            };
            let mut assumptions = current.assumptions.clone();
            // A bound replaces a weaker one, which keeps the list short along a wide range.
            assumptions.retain(|&assumption| !is_weaker(assumption, departure));
            assumptions.extend(
                variables[current.first..place].iter().flat_map(|&variable| engine.pin(&current.listed, variable)),
            );
            assumptions.push(departure);
            match engine.extend(&current.listed, &assumptions, 1, self.budget()) {
                Answer::Solved(solution) => {
                    regions.pop_if(|current| current.departures.is_empty());
                    regions.push(region(engine, variables, (assumptions, place), solution.clone()));
                    return Ok(Some(solution));
                }
                Answer::Refuted(_) if !self.clock.step() => {}
                Answer::Refuted(_) | Answer::Unknown => return Err(self.gave_up()),
            }
        }
        Ok(None)
    }
}

/// Whether an earlier bound is implied by a later one on the same side of the same variable.
fn is_weaker(earlier: Assumption, later: Assumption) -> bool {
    match (earlier, later) {
        (Assumption::AtLeast(a, old), Assumption::AtLeast(b, new)) => a == b && old <= new,
        (Assumption::AtMost(a, old), Assumption::AtMost(b, new)) => a == b && old >= new,
        _ => false,
    }
}

/// The variables that tell configurations apart. A number that is only searched in a window does not.
fn searched_variables(space: &Space) -> Vec<VariableId> {
    let mut variables = space.ground.conditional_variables.clone();
    for slot in (0..space.ground.slots.len()).map(SlotId::new) {
        variables.extend(
            Some(space.ground.slot(slot).presence).filter(|&atom| atom != Atom::TRUE).map(|atom| atom.variable),
        );
        match space.ground.reading(slot) {
            Some(Reading { role: Role::Searched, form, .. }) => variables.extend(form.variables()),
            Some(Reading { role: Role::Cased(cases), .. }) => variables.push(cases.variable),
            _ => {}
        }
    }
    variables.merge_sort();
    variables.dedup();
    variables
}

fn region(
    engine: &Engine,
    variables: &[VariableId],
    (assumptions, first): (Vec<Assumption>, usize),
    listed: coomkit_engine::Solution,
) -> Region {
    let mut departures = Vec::new();
    for (place, &variable) in variables.iter().enumerate().skip(first) {
        departures.extend(engine.pin(&listed, variable).rev().map(|assumption| (place, !assumption)));
    }
    Region { assumptions, listed, departures, first }
}
