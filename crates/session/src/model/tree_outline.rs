//! Reads the hierarchy of a feature model into the nodes of its outline.

use coomkit_model::{Address, AddressStep, ChildGroup, FeatureId, FeatureTree, Model, Property};

use crate::data::{GroupKind, TreeAttribute, TreeGroup, TreeNode};

/// In preorder.
pub fn tree_nodes(model: &Model, tree: &FeatureTree) -> Vec<TreeNode> {
    let mut groups = vec![None; tree.elements.len()];
    for (group, id) in tree.elements.iter().flat_map(|element| &element.groups).zip(0..) {
        let shown = TreeGroup { id, kind: kind(group), min: group.min, max: group.max };
        group.members.iter().for_each(|member| groups[member.index()] = Some(shown));
    }
    let nodes = tree.elements.iter().zip(groups).map(|(element, group)| TreeNode {
        path: path(model, element.selection),
        label: element.label.as_deref().unwrap_or(&element.name).into(),
        description: element.description.as_deref().map(String::from),
        model: tree.models[element.model].name.to_string(),
        parent: element.parent.map(|parent| path(model, tree[parent].selection)),
        group,
        attributes: element.properties.iter().filter_map(|property| attribute(model, property)).collect(),
    });
    nodes.collect()
}

fn path(model: &Model, feature: FeatureId) -> String {
    Address([AddressStep { feature, index: 0 }].into_iter().collect()).spell(model)
}

fn kind(group: &ChildGroup) -> GroupKind {
    let size = group.members.len() as u32;
    match (group.min, group.max) {
        (min, max) if min == size && max == size => GroupKind::Mandatory,
        (0, max) if max == size => GroupKind::Optional,
        (1, 1) => GroupKind::Alternative,
        (1, max) if max == size => GroupKind::Or,
        _ => GroupKind::Range,
    }
}

/// pure::variants keeps authors and dates in properties of its own namespace, which are left out.
fn attribute(model: &Model, property: &Property) -> Option<TreeAttribute> {
    if property.name.starts_with("ps:") && property.field.is_none() {
        return None;
    }
    let values = &property.values;
    let is_fixed = !values.is_empty()
        && property.restrictions.is_empty()
        && values.iter().all(|value| !value.is_calculated && value.restrictions.is_empty());
    let shown = values.iter().take(if property.kind.ends_with([']', '}']) { values.len() } else { 1 });
    Some(TreeAttribute {
        name: property.name.to_string(),
        path: property.field.map(|field| path(model, field)),
        value: is_fixed.then(|| shown.map(|value| &*value.content.text).collect::<Vec<_>>().join(", ")),
    })
}
