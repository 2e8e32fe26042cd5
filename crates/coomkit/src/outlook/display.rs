//! What depends on defaults: their values, `hide`, `readonly` and messages.

use std::rc::Rc;

use coomkit_engine::Assumption;
use coomkit_ground::SlotId;
use coomkit_model::{Directive, Statement};
use rustc_hash::FxHashMap;

use super::appraisal::Appraiser;
use super::{Lane, States, Surveys, premise};
use crate::decision::Demand;
use crate::error::Halt;
use crate::solve::{Defaulted, Found, Inquiry};
use crate::{Message, Origin};

/// The highest priority of each directive that is in effect.
#[derive(Clone, Copy, Default)]
struct Priorities {
    hide: Option<i32>,
    readonly: Option<i32>,
    readwrite: Option<i32>,
}

impl Priorities {
    fn add(&mut self, directive: Directive, priority: i32) {
        let highest = match directive {
            Directive::Hide => &mut self.hide,
            Directive::ReadOnly => &mut self.readonly,
            Directive::ReadWrite => &mut self.readwrite,
        };
        *highest = Some(priority).max(*highest);
    }

    fn under(self, outer: Self) -> Self {
        Self {
            hide: self.hide.max(outer.hide),
            readonly: self.readonly.max(outer.readonly),
            readwrite: self.readwrite.max(outer.readwrite),
        }
    }

    /// `readwrite` cancels only what has a lower priority.
    fn prevails(self, priority: Option<i32>) -> bool {
        priority.is_some() && priority >= self.readwrite
    }
}

impl Inquiry<'_> {
    pub(super) fn add_defaults_and_display(
        self,
        demands: &[Rc<Demand>],
        (plain, Defaulted { found, taken }): (&Found, &Defaulted),
        surveys: &mut Surveys,
        states: &mut States,
    ) -> Result<Vec<Message>, Halt> {
        let (model, ground) = (self.typed(), &found.space.ground);
        if taken.is_empty() && ground.presentations.is_empty() && ground.notices.is_empty() {
            return Ok(Vec::new());
        }
        let mut premises = self.premises(&found.space, demands);
        let survey = if taken.is_empty() {
            surveys.update(self, plain, Lane::Open, &premises)?;
            surveys.get(&plain.space, Lane::Open)
        } else {
            premises.iter_mut().for_each(|premise| premise.decides = None);
            premises.extend(taken.iter().map(|&at| premise(Assumption::Holds(ground.defaults[at].holds))));
            surveys.update(self, found, Lane::Defaulted, &premises)?;
            surveys.get(&found.space, Lane::Defaulted)
        };
        let appraiser = Appraiser { model, space: &found.space, survey, closed: None };
        if !taken.is_empty() {
            for (slot, state) in states.iter_mut().filter(|(_, state)| state.value.is_none()) {
                state.value = appraiser.prospect(slot).fixed.map(|value| (value, Origin::Completed));
            }
            for &at in taken {
                if let Some((_, origin @ Origin::Completed)) = &mut states[ground.defaults[at].target].value {
                    *origin = Origin::Default;
                }
            }
        }
        present(&appraiser, states);
        let mut messages = Vec::new();
        for notice in ground.notices.iter().filter(|notice| appraiser.always_holds(notice.active)) {
            let path = ground.address(notice.instance).spell(model);
            match &model[notice.rule].statement {
                Statement::Message { level, text } => {
                    messages.push(Message { level: (*level).into(), text: text.to_string(), path });
                }
                _ => messages.extend(self.model.script_messages(notice, &path, (&found.space, states))),
            }
        }
        Ok(messages)
    }
}

fn present(appraiser: &Appraiser<'_>, states: &mut States) {
    let ground = &appraiser.space.ground;
    if ground.presentations.is_empty() {
        return;
    }
    let mut slots = vec![Priorities::default(); ground.slots.len()];
    let mut options = FxHashMap::<(SlotId, u32), Priorities>::default();
    for presentation in ground.presentations.iter().filter(|presentation| appraiser.always_holds(presentation.active)) {
        let Statement::Present { directive, options: named, priority, .. } =
            &appraiser.model[presentation.rule].statement
        else {
            continue;
        };
        if named.is_empty() {
            slots[presentation.target.index()].add(*directive, *priority);
        }
        named
            .iter()
            .for_each(|&option| options.entry((presentation.target, option)).or_default().add(*directive, *priority));
    }
    for (slot, state) in states.iter_mut() {
        let outer = ground.place(slot).map_or(Priorities::default(), |(group, _)| slots[group.owner.index()]);
        let priorities = slots[slot.index()].under(outer);
        slots[slot.index()] = priorities;
        state.hidden = priorities.prevails(priorities.hide);
        state.readonly = state.hidden || priorities.prevails(priorities.readonly);
    }
    for ((slot, option), priorities) in options {
        if priorities.under(slots[slot.index()]).prevails(priorities.hide) {
            let hidden = &mut states[slot].hidden_options;
            hidden.insert(hidden.partition_point(|&other| other < option), option);
        }
    }
}
