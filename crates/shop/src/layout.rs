//! The part of a presentation file that decides what is shown, and where.

use coomkit_ground::SlotId;
use coomkit_model::{Address, Type};
use coomkit_session::model::Model;
use serde::Deserialize;

use crate::product::Product;

/// What a presentation file says about the arrangement of a product. The default shows every field, in one section.
///
/// Names that the model does not have are passed over, so that a layout outlives a change of the model.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields))]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Layout {
    /// The path of the number that is the price.
    pub price: Option<String>,
    /// The paths of other numbers that stand beside the price, such as a weight.
    pub totals: Vec<String>,
    /// For each section, the names of the product's own features that it holds.
    pub groups: Vec<Vec<String>>,
    /// The paths of hidden fields, without indices.
    pub hidden_fields: Vec<String>,
    /// The enumerations and structures whose fields are hidden.
    pub hidden_types: Vec<String>,
    /// The paths of fields that are shown although their type is hidden.
    pub shown_fields: Vec<String>,
}

impl Layout {
    /// The paths of the price and the totals.
    pub(crate) fn figures(&self) -> Vec<String> {
        [&self.totals, self.price.as_slice()].concat()
    }
}

/// The hidden fields of a layout, resolved against a model.
pub(crate) struct Hiding<'h> {
    types: &'h [String],
    /// For some paths, whether they are hidden.
    fields: Vec<(Address, bool)>,
}

impl<'h> Hiding<'h> {
    pub(crate) fn new(layout: &'h Layout, model: &Model) -> Self {
        let lists = [(&layout.hidden_fields, true), (&layout.shown_fields, false)];
        let paths = lists.into_iter().flat_map(|(paths, is_hidden)| paths.iter().map(move |path| (path, is_hidden)));
        let fields = paths.filter_map(|(path, is_hidden)| Some((model.slot(path).ok()?, is_hidden))).collect();
        Self { types: &layout.hidden_types, fields }
    }

    pub(crate) fn hides(&self, product: &Product<'_>, slot: SlotId) -> bool {
        let (model, (group, _)) = (product.model.typed(), product.place(slot));
        let is_named = |path: &Address| {
            path.feature() == Some(group.feature)
                && path
                    .0
                    .iter()
                    .rev()
                    .map(|step| step.feature)
                    .eq(product.lineage(slot).map(|at| product.place(at).0.feature))
        };
        let type_name = match model[group.feature].kind {
            Type::Part(structure) => Some(&model[structure].name),
            Type::Choice(enumeration) => Some(&model[enumeration].name),
            _ => None,
        };
        let by_type = || type_name.is_some_and(|name| self.types.iter().any(|hidden| **hidden == **name));
        self.fields.iter().find(|(path, _)| is_named(path)).map_or_else(by_type, |&(_, is_hidden)| is_hidden)
    }
}
