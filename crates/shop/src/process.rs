//! Takes the process out of the form. What can be chosen in it goes to the schedule's section, and the rest is dropped.

use coomkit_ground::SlotId;
use coomkit_model::{NumberRole, Type};
use coomkit_session::data::{Origin, Presence};

use crate::layout::Layout;
use crate::product::{Entry, Product};
use crate::sections::{Heading, Section, unwrapped};

/// Whether an entry of the process is something for the buyer to choose.
fn is_choice(product: &Product<'_>, slot: SlotId) -> bool {
    let (state, kind) = (product.state(slot), &product.feature(slot).kind);
    let has_options = match kind {
        Type::Choice(enumeration) => product.model.typed()[*enumeration].options.len() > 1,
        Type::Reference(structure) => product.view.space.ground.instances[structure.index()].len() > 1,
        other => *other == Type::Boolean,
    };
    if state.decided || kind.role() == NumberRole::Time || state.readonly {
        state.decided
    } else if product.is_part(slot) {
        product.is_removable(slot) && state.domain.presence == Presence::Optional
    } else {
        state.domain.presence != Presence::Excluded
            && (has_options || !matches!(product.value(slot), Some((_, Origin::Forced))))
    }
}

/// For each slot, whether it is one of some entries or a part above one.
fn with_parts_above(product: &Product<'_>, entries: &[Entry]) -> Vec<bool> {
    let mut is_needed = vec![false; product.view.space.slots.len()];
    entries.iter().flat_map(|entry| product.lineage(entry.slot)).for_each(|slot| is_needed[slot.index()] = true);
    is_needed
}

/// Some of all the entries, with the parts above them as plain headings.
fn excerpt(product: &Product<'_>, all: &[Entry], wanted: &[Entry]) -> Vec<Entry> {
    let (is_needed, mut wanted) = (with_parts_above(product, wanted), wanted.iter().peekable());
    let needed = all.iter().filter(|entry| is_needed[entry.slot.index()]);
    let marked =
        needed.map(|&entry| Entry { is_heading: wanted.next_if(|next| next.slot == entry.slot).is_none(), ..entry });
    unwrapped(product, marked.collect())
}

/// The entries that stay in the form, and the section of the schedule.
pub(crate) fn divide(product: &Product<'_>, entries: &[Entry], layout: &Layout) -> (Vec<Entry>, Section) {
    let is_process = |entry: &Entry| product.lineage(entry.slot).any(|slot| product.has_role(slot));
    // A group can ask for the choices in an activity to stay in the form. A product's own resource stays in any case.
    let stays = |entry: &Entry| {
        let top = product.lineage(entry.slot).last().map(|top| &product.feature(top).name);
        layout.groups.iter().flatten().any(|name| top.is_some_and(|top| **top == **name))
            || !product.lineage(entry.slot).any(|slot| product.is_activity(slot))
    };
    let choices = entries.iter().copied().filter(|entry| is_process(entry) && is_choice(product, entry.slot));
    let is_staying = with_parts_above(product, &Vec::from_iter(choices.clone().filter(stays)));
    let moving = Vec::from_iter(choices.filter(|entry| !is_staying[entry.slot.index()]));
    let decided =
        Vec::from_iter(moving.iter().copied().filter(|entry| entry.is_present && product.state(entry.slot).decided));
    let section = Section {
        heading: Heading::Schedule,
        entries: excerpt(product, entries, &moving),
        billed: Some(excerpt(product, entries, &decided)),
    };
    (entries.iter().copied().filter(|entry| is_staying[entry.slot.index()] || !is_process(entry)).collect(), section)
}
