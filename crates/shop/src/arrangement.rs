//! Arranges a product by a layout, and works out whether it is complete.

use coomkit_model::Type;
use coomkit_session::data::{Presence, Status};

use crate::layout::{Hiding, Layout};
use crate::process::divide;
use crate::product::{Entry, Product};
use crate::sections::{Section, group_sections};
use crate::tree::tree_sections;

/// A product in its sections. The form and the bill are both made from it.
pub(crate) struct Arrangement {
    pub(crate) sections: Vec<Section>,
    pub(crate) price: Option<Entry>,
    pub(crate) totals: Vec<Entry>,
    /// How many of the buyer's questions have an answer.
    pub(crate) settled: u32,
    pub(crate) questions: u32,
    pub(crate) is_complete: bool,
}

impl Arrangement {
    pub(crate) fn new(product: &Product<'_>, layout: &Layout) -> Self {
        let (model, entries) = (product.model.typed(), product.entries());
        let figure = |path: &String| {
            let slot = product.find(path).filter(|&slot| matches!(product.feature(slot).kind, Type::Number(_)))?;
            entries.iter().copied().find(|entry| entry.slot == slot)
        };
        let (price, totals) =
            (layout.price.as_ref().and_then(figure), Vec::from_iter(layout.totals.iter().filter_map(figure)));
        let figures = [&totals, price.as_slice()].concat();
        let (mut visible, mut schedule) = (visible(product, &entries, layout), None);
        if model.has_process() {
            let (rest, section) = divide(product, &visible, layout);
            (visible, schedule) = (rest, Some(section));
        }
        let mut sections = match model.feature_tree() {
            Some(tree) => tree_sections(product, &visible, tree),
            None => group_sections(product, &visible, layout, &figures),
        };
        let has_value = |entry: &&Entry| product.value(entry.slot).is_some();
        let shown = sections.iter().flat_map(|section| &section.entries);
        let attributes = shown.clone().filter(|entry| entry.is_present && !product.is_part(entry.slot));
        let asked = attributes.clone().filter(|entry| !product.state(entry.slot).readonly);
        let (settled, questions) = (asked.clone().filter(has_value).count() as u32, asked.count() as u32);
        let is_open = |entry: &Entry| {
            !entry.is_present && product.state(entry.slot).domain.presence == Presence::Optional && !has_value(&entry)
        };
        let is_filled = attributes.chain(&figures).all(|entry| has_value(&entry)) && !shown.into_iter().any(is_open);
        let is_complete = product.has_suggestions() || (is_filled && product.view.status != Status::Impossible);
        sections.extend(schedule);
        Self { sections, price, totals, settled, questions, is_complete }
    }
}

/// The entries that neither the model nor the layout hides. A hidden part takes its contents with it.
fn visible(product: &Product<'_>, entries: &[Entry], layout: &Layout) -> Vec<Entry> {
    let (hiding, mut is_hidden) = (Hiding::new(layout, product.model), vec![false; product.view.space.slots.len()]);
    let shows = |&Entry { slot, parent, .. }: &Entry| {
        is_hidden[slot.index()] =
            product.state(slot).hidden || is_hidden[parent.index()] || hiding.hides(product, slot);
        !is_hidden[slot.index()]
    };
    entries.iter().copied().filter(shows).collect()
}
