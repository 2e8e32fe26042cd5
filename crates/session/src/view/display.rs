//! What depends on defaults: their values, `hide`, `readonly` and messages.

use std::rc::Rc;

use coomkit_engine::Assumption;
use coomkit_ground::SlotId;
use coomkit_model::{Directive, Statement};
use rustc_hash::FxHashMap;

use super::cache::{Approximation, DomainCache, group_without_subject};
use super::reading::DomainReader;
use crate::data::{Message, Origin};
use crate::decision::ResolvedDecision;
use crate::halt::Halt;
use crate::solve::{Defaulted, Reasoner, SpaceSolution};
use crate::state::FieldStates;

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

impl Reasoner<'_> {
    pub(super) fn add_defaults_and_display(
        self,
        decisions: &[Rc<ResolvedDecision>],
        (plain, Defaulted { found, taken }): (&SpaceSolution, &Defaulted),
        cache: &mut DomainCache,
        states: &mut FieldStates,
    ) -> Result<Vec<Message>, Halt> {
        let (model, ground) = (self.typed(), &found.space.ground);
        if taken.is_empty() && ground.presentations.is_empty() && ground.notices.is_empty() {
            return Ok(Vec::new());
        }
        let mut groups = self.assumption_groups(&found.space, decisions);
        let domains = if taken.is_empty() {
            cache.update(self, plain, Approximation::Relaxation, &groups)?;
            cache.get(&plain.space, Approximation::Relaxation)
        } else {
            groups.iter_mut().for_each(|group| group.decides = None);
            groups.extend(taken.iter().map(|&at| group_without_subject(Assumption::Holds(ground.defaults[at].holds))));
            cache.update(self, found, Approximation::WithDefaults, &groups)?;
            cache.get(&found.space, Approximation::WithDefaults)
        };
        let reader = DomainReader { model, space: &found.space, domains, restriction: None };
        if !taken.is_empty() {
            for (slot, state) in states.iter_mut().filter(|(_, state)| state.value.is_none()) {
                state.value = reader.domain(slot).fixed.map(|value| (value, Origin::Completed));
            }
            for &at in taken {
                if let Some((_, origin @ Origin::Completed)) = &mut states[ground.defaults[at].target].value {
                    *origin = Origin::Default;
                }
            }
        }
        present(&reader, states);
        let mut messages = Vec::new();
        for notice in ground.notices.iter().filter(|notice| reader.always_holds(notice.active)) {
            let path = ground.address(notice.instance).spell(model);
            match &model[notice.rule].statement {
                Statement::Message { level, text } => {
                    messages.push(Message { level: (*level).into(), text: text.to_string(), path });
                }
                _ => messages.extend(
                    self.model
                        .scripts()
                        .into_iter()
                        .flat_map(|scripts| scripts.messages(model, ground, states, notice)),
                ),
            }
        }
        // A message under `forall` comes once for each slot.
        messages.dedup();
        Ok(messages)
    }
}

fn present(reader: &DomainReader<'_>, states: &mut FieldStates) {
    let ground = &reader.space.ground;
    if ground.presentations.is_empty() {
        return;
    }
    let mut slots = vec![Priorities::default(); ground.slots.len()];
    let mut options = FxHashMap::<(SlotId, u32), Priorities>::default();
    for presentation in ground.presentations.iter().filter(|presentation| reader.always_holds(presentation.active)) {
        let Statement::Present { directive, options: named, priority, .. } = &reader.model[presentation.rule].statement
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
