//! What a screen needs besides the view: which fields stand in which section, and what the bill lists.
//!
//! It crosses to JavaScript after every click, so it names fields by their places in the view, and has no text.

use std::rc::Rc;

use coomkit_ground::SlotId;
use coomkit_session::data::{Error, Item};
use coomkit_session::model::Model;
use coomkit_session::view::ViewState;
use serde::Serialize;

use crate::arrangement::Arrangement;
use crate::layout::Layout;
use crate::lines::lines;
use crate::product::{Entry, Product, Suggestions};
use crate::sections::Heading;

/// The arrangement of a view.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Form {
    sections: Vec<FormSection>,
    /// The place of the price in the view.
    price: Option<u32>,
    /// The places of the totals.
    totals: Vec<u32>,
    /// How many of the buyer's questions have an answer.
    settled: u32,
    questions: u32,
    /// Whether nothing is open.
    is_complete: bool,
    /// Whether nothing is left to ask, so that the product should be completed unasked.
    is_answered: bool,
    /// The parts list, once the product is complete.
    items: Vec<Item>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
struct FormSection {
    heading: Heading,
    entries: Vec<FormEntry>,
    lines: Vec<FormLine>,
}

/// A field's place in the view, its depth, how many slots of its feature are filled, whether it is one of those,
/// whether it can be removed, and whether it is only a heading.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
struct FormEntry(u32, u32, u32, bool, bool, bool);

/// A field's place in the view, the index of the line of its part, its quantity, and whether its label is numbered.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
struct FormLine(u32, Option<u32>, u32, bool);

/// Arranges a view.
pub fn form(
    model: &Model,
    view: Rc<ViewState>,
    layout: &Layout,
    suggestions: Option<&Suggestions>,
) -> Result<Form, Error> {
    let product = Product::new(model, view, suggestions)?;
    let Arrangement { sections, price, totals, settled, questions, is_complete } = Arrangement::new(&product, layout);
    let place = |slot: SlotId| product.view.listed.places[slot.index()].unwrap_or_default();
    // The slots of a collection share their count, which is worked out for the first that is met.
    let mut counts = vec![None; product.view.space.slots.len()];
    let mut entry = |&Entry { slot, depth, is_present, is_heading, .. }: &Entry| {
        let filled = *counts[product.place(slot).0.slots.start as usize].get_or_insert_with(|| product.filled(slot));
        let can_remove = is_present && !is_heading && filled > product.feature(slot).cardinality.min;
        FormEntry(place(slot), depth, filled, is_present, can_remove, is_heading)
    };
    let sections = sections.iter().map(|section| {
        let lines = lines(&product, section.billed.as_ref().unwrap_or(&section.entries)).into_iter();
        FormSection {
            heading: section.heading,
            entries: section.entries.iter().map(&mut entry).collect(),
            lines: lines.map(|line| FormLine(place(line.slot), line.parent, line.quantity, line.is_numbered)).collect(),
        }
    });
    Ok(Form {
        sections: sections.collect(),
        price: price.map(|price| place(price.slot)),
        totals: totals.iter().map(|total| place(total.slot)).collect(),
        settled,
        questions,
        is_complete,
        items: if is_complete { product.items()? } else { Vec::new() },
        is_answered: product.is_answered(layout.price.is_some(), &layout.figures()),
    })
}
