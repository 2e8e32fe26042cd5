//! Sorts the entries of a feature model into sections, by its tree.

use coomkit_ground::SlotId;
use coomkit_model::{FeatureId, FeatureTree};
use coomkit_session::data::Scalar;

use crate::product::{Entry, Product};
use crate::sections::{Heading, Section};

/// A section for each root, and for each branch right below one. A hidden feature takes its subtree with it, and an
/// attribute is a question only while its feature is selected.
pub(crate) fn tree_sections(product: &Product<'_>, visible: &[Entry], tree: &FeatureTree) -> Vec<Section> {
    let mut entries = vec![None; product.model.typed().features.len()];
    visible.iter().for_each(|entry| entries[product.place(entry.slot).0.feature.index()] = Some(*entry));
    let entry_of = |feature: FeatureId| -> Option<Entry> { entries[feature.index()] };
    let is_selected = |slot: SlotId| matches!(product.value(slot), Some((Scalar::Boolean(true), _)));
    let mut sections: Vec<Section> = Vec::new();
    // For each feature that is shown, the section that its children go to.
    let mut homes: Vec<Option<usize>> = vec![None; tree.elements.len()];
    for (at, element) in tree.elements.iter().enumerate() {
        let inherited = element.parent.and_then(|parent| homes[parent.index()]);
        let Some(entry) = entry_of(element.selection).filter(|_| element.parent.is_none() || inherited.is_some())
        else {
            continue;
        };
        let is_below_root = element.parent.is_some_and(|parent| tree[parent].parent.is_none());
        let home = inherited.filter(|_| !is_below_root || element.children().next().is_none()).unwrap_or_else(|| {
            sections.push(Section { heading: Heading::Feature, entries: Vec::new(), billed: Some(Vec::new()) });
            sections.len() - 1
        });
        homes[at] = Some(home);
        let attributes = element.properties.iter().filter_map(|property| entry_of(property.field?));
        let asked = attributes.filter(|attribute| is_selected(entry.slot) || product.state(attribute.slot).decided);
        let own = std::iter::once(entry).chain(asked);
        sections[home].entries.extend(own.clone());
        // Below a feature that is open, all is open, and the bill need not say so.
        let parent = element.parent.and_then(|parent| entry_of(tree[parent].selection));
        if parent.is_none_or(|parent| is_selected(parent.slot)) || product.state(entry.slot).decided {
            sections[home].billed.get_or_insert_default().extend(own);
        }
    }
    sections
}
