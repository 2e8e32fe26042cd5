//! The bill of materials, as data. Labels and the wording of numbers are left to whoever shows it.

use coomkit_ground::SlotId;
use coomkit_model::DEADLINE;
use coomkit_session::configurator::Configurator;
use coomkit_session::data::{Error, Item, Origin, Saved, Scalar};

use crate::arrangement::Arrangement;
use crate::layout::Layout;
use crate::lines::{Line, lines};
use crate::product::{Entry, Product, Suggestions};
use crate::sections::{Heading, Section};
use crate::suggestions::billed_view;

/// What a product is made of and what it costs, as a buyer's screen shows it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bill {
    /// Whether nothing is open.
    pub complete: bool,
    /// The number that the layout names as the price.
    pub price: Option<BillFigure>,
    /// The numbers that it names as totals.
    pub totals: Vec<BillFigure>,
    /// In the order of the sections, each part before what it contains.
    pub lines: Vec<BillLine>,
    /// The parts list that the model's `item` statements give. It is empty until the product is complete.
    pub items: Vec<Item>,
    /// Every value of the product by its path, the hidden ones too. A part that exists is `true`.
    pub values: Vec<(String, Scalar)>,
    /// The buyer's own decisions.
    pub saved: Saved,
}

/// The price or a total.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BillFigure {
    /// The path of the number.
    pub path: String,
    /// Missing while it is not settled.
    pub value: Option<Scalar>,
    /// The least that it can be.
    pub min: Option<Scalar>,
}

/// A part or a value of the product. A "no" has a line only if the buyer chose it, and a hidden field has none.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BillLine {
    /// The path of its slot; of several equal slots, the first.
    pub path: String,
    /// The section that it stands in.
    pub section: Heading,
    /// Missing while it is not chosen; `true` for a part.
    pub value: Option<Scalar>,
    /// Where the value comes from.
    pub origin: Option<Origin>,
    /// How many of it the product has.
    pub quantity: u32,
}

/// The values that a screen shows unasked: those of the first solution, once the buyer has nothing left to answer.
pub fn unasked_suggestions(
    configurator: &mut Configurator,
    layout: &Layout,
) -> Result<Option<Vec<(String, Scalar)>>, Error> {
    let (view, mut first) = (configurator.known_view_state()?, None);
    if Product::new(configurator.model(), view, None)?.is_answered(layout.price.is_some(), &layout.figures()) {
        configurator.solutions(&mut |solution| {
            first = Some(solution.values().into_iter().map(|at| (at.path, at.value)).collect());
            false
        })?;
    }
    Ok(first)
}

/// The bill of a configuration. Without suggestions of the caller's, it has those that a screen would show unasked.
pub fn bill(
    configurator: &mut Configurator,
    layout: &Layout,
    suggestions: Option<&Suggestions>,
) -> Result<Bill, Error> {
    let unasked = if suggestions.is_none() { unasked_suggestions(configurator, layout)? } else { None };
    let (suggestions, view) = (suggestions.or(unasked.as_deref()), billed_view(configurator, suggestions)?);
    let product = Product::new(configurator.model(), view, suggestions)?;
    let Arrangement { sections, price, totals, is_complete, .. } = Arrangement::new(&product, layout);
    let path = |slot: SlotId| product.view.space.ground.address(slot).spell(product.model.typed());
    let value =
        |slot: SlotId| if product.is_part(slot) { Some(true.into()) } else { product.value(slot).map(|at| at.0) };
    let figure = |Entry { slot, .. }| BillFigure {
        path: path(slot),
        value: value(slot),
        min: product.state(slot).domain.bounds.low.as_ref().map(Scalar::from),
    };
    let (saved, mut billed) = (configurator.save(), Vec::new());
    for Section { heading: section, entries, billed: own } in sections {
        let deadline = saved.decisions.iter().find(|at| section == Heading::Schedule && at.path == DEADLINE);
        billed.extend(deadline.map(|deadline| BillLine {
            path: DEADLINE.into(),
            section,
            value: Some(deadline.value.clone()),
            origin: Some(Origin::User),
            quantity: 1,
        }));
        billed.extend(lines(&product, &own.unwrap_or(entries)).into_iter().map(|Line { slot, quantity, .. }| {
            BillLine {
                path: path(slot),
                section,
                value: value(slot),
                origin: product.value(slot).map(|at| at.1),
                quantity,
            }
        }));
    }
    let present = product.entries().into_iter().filter(|entry| entry.is_present);
    let shown = present.filter_map(|entry| Some((path(entry.slot), value(entry.slot)?)));
    Ok(Bill {
        complete: is_complete,
        price: price.map(figure),
        totals: totals.into_iter().map(figure).collect(),
        lines: billed,
        items: if is_complete { product.items()? } else { Vec::new() },
        values: suggestions.map_or_else(|| shown.collect(), <[_]>::to_vec),
        saved,
    })
}
