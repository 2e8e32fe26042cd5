//! Sorts the entries of an ordinary product into the groups of its layout.

use coomkit_ground::SlotId;
use serde::Serialize;

use crate::layout::Layout;
use crate::product::{Entry, Product};

/// What a section is headed by. Its wording is left to the screen, which knows the buyer's language.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Heading {
    /// One of the layout's groups, by its index.
    Group(u32),
    /// The rest of the product, which no group lists.
    Rest,
    /// The feature of a feature model that the section starts with.
    Feature,
    /// The deadline, and the choices about the work.
    Schedule,
}

pub(crate) struct Section {
    pub(crate) heading: Heading,
    pub(crate) entries: Vec<Entry>,
    /// What the bill lists, if that is not all the entries.
    pub(crate) billed: Option<Vec<Entry>>,
}

/// A section that is nothing but one fixed part needs no second heading for it.
pub(crate) fn unwrapped(product: &Product<'_>, mut entries: Vec<Entry>) -> Vec<Entry> {
    let Some((&Entry { slot: part, is_heading, .. }, contents)) = entries.split_first() else { return entries };
    let is_fixed = product.is_part(part)
        && (is_heading || !product.is_removable(part))
        && !product.feature(part).cardinality.is_collection();
    if is_fixed && !contents.is_empty() && contents.iter().all(|entry| entry.depth > 0) {
        entries.remove(0);
        for entry in &mut entries {
            entry.depth -= 1;
            entry.parent = if entry.parent == part { SlotId::ROOT } else { entry.parent };
        }
    }
    entries
}

/// `figures` are the price and the totals, which leave the form unless a group lists them.
pub(crate) fn group_sections(
    product: &Product<'_>,
    entries: &[Entry],
    layout: &Layout,
    figures: &[Entry],
) -> Vec<Section> {
    let model = product.model;
    // For each of the product's own features that a group lists: its entries.
    let mut listed: Vec<Option<Vec<Entry>>> = vec![None; model.typed().features.len()];
    let feature = |name: &String| model.names().feature(coomkit_model::StructureId::PRODUCT, name);
    layout.groups.iter().flatten().filter_map(feature).for_each(|feature| listed[feature.index()] = Some(Vec::new()));
    let (mut rest, mut top) = (Vec::new(), 0);
    for &entry in entries {
        if entry.depth == 0 {
            top = product.place(entry.slot).0.feature.index();
        }
        match &mut listed[top] {
            Some(own) => own.push(entry),
            None if figures.iter().any(|figure| figure.slot == entry.slot) => {}
            None => rest.push(entry),
        }
    }
    // A feature that is listed twice stands in its first place.
    let groups = layout.groups.iter().zip(0..).map(|(names, index)| {
        let entries = names.iter().filter_map(feature).filter_map(|feature| listed[feature.index()].take()).flatten();
        Section { heading: Heading::Group(index), entries: unwrapped(product, entries.collect()), billed: None }
    });
    let rest = Section { heading: Heading::Rest, entries: rest, billed: None };
    groups.chain([rest]).filter(|section| !section.entries.is_empty()).collect()
}
