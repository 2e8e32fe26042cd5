//! The pvSCL rules that are not compiled. They reject solutions, and leave the fields that they read inexact.

use std::rc::Rc;

use coomkit_engine::{Assumption, Inspector};
use coomkit_ground::{Atom, Ground, Notice};
use coomkit_model::{Diagnostic, Rule, Statement};
use coomkit_pvscl::Scripts;
use rustc_hash::FxHashSet;

use super::worlds::{Look, Solved};
use crate::error::Halt;
use crate::explain::place;
use crate::outlook::States;
use crate::solve::Inquiry;
use crate::space::Space;
use crate::{Error, ErrorKind, Model, Presence};

/// What a violated rule has looked at is narrowed to what matters, for up to so many steps.
const NARROWING_STEPS: usize = 100_000;

fn is_checked(rule: &Rule) -> bool {
    matches!(&rule.statement, Statement::Script(script) if !script.is_compiled)
}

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

impl Model {
    fn first_checked(&self) -> Option<&Rule> {
        self.scripts().and_then(|_| self.typed().rules.iter().find(|rule| is_checked(rule)))
    }

    /// Why a search may have given up.
    pub(crate) fn unchecked_reason(&self) -> Option<String> {
        let (file, line, _) = place(self.typed(), self.first_checked()?.span);
        Some(format!(
            "nothing was found that passes the pvSCL rules that are only checked, such as that at {file}:{line}; decide more of what they read"
        ))
    }

    /// Fails if there is a rule that the ground model lacks. `treated` is what cannot be done then.
    pub(crate) fn require_compiled(&self, treated: &str) -> Result<(), Error> {
        let Some(rule) = self.first_checked() else { return Ok(()) };
        let message = format!("this pvSCL rule is only checked, so the configurations cannot be {treated}");
        let error = Diagnostic::error(&self.typed().sources, rule.span, message);
        Err(Error::diagnosed(
            ErrorKind::Limit,
            vec![error.hint("a rule is compiled where it reads few enough values, and only tests texts for equality")],
        ))
    }
}

impl Inquiry<'_> {
    /// A rule that is only checked may rule out what is offered, in any slot that is connected with one that it reads.
    pub(crate) fn doubt_checked(self, space: &Space, states: &mut States) -> Result<(), Halt> {
        let Some(scripts) = self.model.scripts().filter(|_| space.inspector.is_some()) else { return Ok(()) };
        let (model, ground, engine) = (self.typed(), &space.ground, space.engine(self.clock)?);
        let (world, mut is_blind) = (Solved::new(model, ground, None), false);
        let (mut slots, mut clusters) = (FxHashSet::default(), FxHashSet::default());
        for notice in checked(model, ground) {
            let judged = scripts.judge(model, (&model[notice.rule], &ground.address(notice.instance)), &world);
            is_blind |= judged.is_err() || judged.is_ok_and(|judged| judged.is_blind || judged.is_violated);
            clusters.extend((notice.active != Atom::TRUE).then(|| engine.cluster(notice.active.variable)));
        }
        for look in world.take_looks() {
            match look {
                Look::Presence(slot) | Look::Value(slot) => {
                    slots.insert(slot);
                    clusters.extend(space.clusters(&engine, slot));
                }
                Look::Overflow(atom) => is_blind |= atom != Atom::FALSE,
            }
        }
        for (slot, state) in states.iter_mut() {
            let prospect = &mut state.prospect;
            let is_settled = !state.decided && (prospect.fixed.is_some() || prospect.presence == Presence::Excluded);
            let is_read =
                is_blind || slots.contains(&slot) || space.clusters(&engine, slot).any(|at| clusters.contains(&at));
            prospect.is_exact &= is_settled || !is_read;
        }
        Ok(())
    }
}
