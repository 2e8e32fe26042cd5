//! The computed relations of a network, each as a [`Propagator`](crate::search::Propagator) on bounds.

#[cfg(test)]
pub(crate) mod fixture;
mod formula;
mod function;
mod linear;
mod maximum;
mod product;
mod quotient;
mod select;

pub(crate) use formula::Formula;
pub(crate) use linear::Linear;
pub(crate) use maximum::Maximum;
pub(crate) use product::Product;
pub(crate) use quotient::Quotient;
pub(crate) use select::Select;
