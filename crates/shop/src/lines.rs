//! The lines of a bill. Equal slots of a collection share theirs.

use std::fmt::Write;

use coomkit_ground::SlotId;
use coomkit_session::data::{Origin, Scalar};
use rustc_hash::FxHashMap;

use crate::product::{Entry, Product};

/// A line of the bill, which is not worded yet.
pub(crate) struct Line {
    /// Of several equal slots, the first.
    pub(crate) slot: SlotId,
    /// The line of the part that it is in, by its index in the section.
    pub(crate) parent: Option<u32>,
    /// How many the product has, those in equal parts included.
    pub(crate) quantity: u32,
    /// Whether its label needs the number of its slot, since the collection has others that differ from it.
    pub(crate) is_numbered: bool,
}

/// An entry that is present, as a node in the tree of its section.
struct Node {
    entry: Entry,
    children: Vec<usize>,
    /// A number that equal slots share. One that has anything open is equal to no other, and has none.
    class: Option<usize>,
}

pub(crate) fn lines(product: &Product<'_>, entries: &[Entry]) -> Vec<Line> {
    let (mut nodes, mut top, mut above) = (Vec::<Node>::new(), Vec::new(), Vec::<usize>::new());
    for &entry in entries.iter().filter(|entry| entry.is_present) {
        while above.pop_if(|&mut part| nodes[part].entry.slot != entry.parent).is_some() {}
        let place = nodes.len();
        above.last().map_or(&mut top, |&part| &mut nodes[part].children).push(place);
        above.push(place);
        nodes.push(Node { entry, children: Vec::new(), class: None });
    }
    classify(product, &mut nodes);
    let mut lines = Vec::new();
    add_lines(product, &nodes, &top, (None, 1), &mut lines);
    lines
}

/// Gives the slots in collections their classes, the innermost first.
fn classify(product: &Product<'_>, nodes: &mut [Node]) {
    let mut classes = FxHashMap::<String, usize>::default();
    for at in (0..nodes.len()).rev() {
        let Node { entry: Entry { slot, .. }, children, .. } = &nodes[at];
        let is_in_collection = product.lineage(*slot).any(|slot| product.feature(slot).cardinality.is_collection());
        if !is_in_collection || children.iter().any(|&child| nodes[child].class.is_none()) {
            continue;
        }
        let mut contents = format!("{}:", product.place(*slot).0.feature.index());
        if product.is_part(*slot) {
            children.iter().filter_map(|&child| nodes[child].class).for_each(|class| _ = write!(contents, "{class},"));
        } else if let Some((value, _)) = product.value(*slot) {
            _ = write!(contents, "{value}");
        } else {
            continue;
        }
        let next = classes.len();
        nodes[at].class = Some(*classes.entry(contents).or_insert(next));
    }
}

/// Adds the lines of the contents of a part, which has the line `parent` and is there so many `times`.
fn add_lines(
    product: &Product<'_>,
    nodes: &[Node],
    contents: &[usize],
    (parent, times): (Option<u32>, u32),
    lines: &mut Vec<Line>,
) {
    let mut counts = FxHashMap::<usize, u32>::default();
    contents.iter().filter_map(|&at| nodes[at].class).for_each(|class| *counts.entry(class).or_default() += 1);
    for node in contents.iter().map(|&at| &nodes[at]) {
        let slot = node.entry.slot;
        // The first of some equal slots takes their count, and the others have no line.
        let Some(equals) = node.class.map_or(Some(1), |class| counts.remove(&class)) else { continue };
        let is_unchosen_no =
            matches!(product.value(slot), Some((Scalar::Boolean(false), origin)) if origin != Origin::User);
        if is_unchosen_no && !product.is_part(slot) {
            continue;
        }
        let is_numbered =
            equals == 1 && (node.entry.is_heading || product.place(slot).1 > 0 || product.filled(slot) > 1);
        lines.push(Line { slot, parent, quantity: times * equals, is_numbered });
        add_lines(product, nodes, &node.children, (Some(lines.len() as u32 - 1), times * equals), lines);
    }
}
