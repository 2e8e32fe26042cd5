//! The pvSCL rules that are not compiled, and so can only be checked against whole solutions.

use std::rc::Rc;

use coomkit_engine::{Assumption, Inspector};
use coomkit_ground::{Atom, Ground, Notice};
use coomkit_pvscl::Scripts;
use coomkit_session::extension::Reads;
use coomkit_session::model::is_checked;

use crate::worlds::{Look, Solved};

/// What a violated rule has looked at is narrowed to what matters, for up to so many steps.
const NARROWING_STEPS: usize = 100_000;

fn checked<'g>(model: &'g coomkit_model::Model, ground: &'g Ground) -> impl Iterator<Item = &'g Notice> {
    ground.notices.iter().filter(|notice| is_checked(&model[notice.rule]))
}

pub(crate) fn inspector(model: Rc<coomkit_model::Model>, scripts: Rc<Scripts>) -> Option<Inspector> {
    model.rules.iter().find(|rule| is_checked(rule))?;
    Some(Rc::new(move |engine, solution, steps| {
        let (ground, mut reasons, mut is_known) = (engine.ground(), Vec::new(), true);
        for notice in
            checked(&model, ground).filter(|notice| engine.satisfies(solution, Assumption::Holds(notice.active)))
        {
            let instance = ground.address(notice.instance);
            let is_violated = |world: &Solved<'_>, steps: &mut usize| {
                let judged = scripts.judge(&model, (&model[notice.rule], &instance), world).ok();
                *steps += judged.as_ref().map_or(coomkit_pvscl::MAX_STEPS, |judged| judged.steps);
                judged.map(|judged| judged.is_violated)
            };
            let mut world = Solved::new(&model, ground, Some((engine, solution)));
            let verdict = is_violated(&world, steps);
            is_known &= verdict.is_some();
            if verdict != Some(true) {
                continue;
            }
            let (mut looks, end) = (world.take_looks(), *steps + NARROWING_STEPS);
            for at in (0..looks.len()).rev() {
                if *steps > end {
                    break;
                }
                let look = looks.remove(at);
                world.shown = Some(looks.iter().copied().collect());
                *steps += looks.len();
                if is_violated(&world, steps) != Some(true) {
                    looks.insert(at, look);
                }
            }
            let is_active = (notice.active != Atom::TRUE).then_some(Assumption::Holds(notice.active));
            reasons.push(looks.into_iter().flat_map(|look| world.assumptions(look)).chain(is_active).collect());
        }
        (is_known || !reasons.is_empty()).then_some(reasons)
    }))
}

/// Runs each checked rule on a product of which nothing is known, and notes what it looks at.
pub(crate) fn reads(model: &coomkit_model::Model, ground: &Ground, scripts: &Scripts) -> Reads {
    let (world, mut reads) = (Solved::new(model, ground, None), Reads::default());
    for notice in checked(model, ground) {
        let judged = scripts.judge(model, (&model[notice.rule], &ground.address(notice.instance)), &world);
        reads.is_incomplete |= judged.is_err() || judged.is_ok_and(|judged| judged.is_blind || judged.is_violated);
        reads.conditions.extend((notice.active != Atom::TRUE).then_some(notice.active));
    }
    for look in world.take_looks() {
        match look {
            Look::Presence(slot) | Look::Value(slot) => reads.slots.push(slot),
            Look::Overflow(atom) => reads.is_incomplete |= atom != Atom::FALSE,
        }
    }
    reads
}
