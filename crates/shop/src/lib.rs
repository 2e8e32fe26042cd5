//! What a shop makes of a view: the form's sections, whether the product is complete, and the bill of materials.
//!
//! This crate is private to coomkit. Depend on the crate `coomkit`, which is its stable face.

#![deny(missing_docs)]

mod arrangement;
mod bill;
mod form;
mod items;
mod layout;
mod lines;
mod process;
mod product;
mod sections;
mod suggestions;
mod tree;

pub use bill::{Bill, BillFigure, BillLine, bill, unasked_suggestions};
pub use form::{Form, form};
pub use layout::Layout;
pub use product::Suggestions;
pub use sections::Heading;
pub use suggestions::billed_view;
