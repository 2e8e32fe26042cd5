//! The text of a schema to its declarations, with each name linked to what it declares.

pub(crate) mod ast;
mod declarations;
mod dependence;
mod expressions;
mod grammar;
mod link;
mod names;
mod schema;
mod statements;
mod token;

use coomkit_syntax::Problem;
pub(crate) use names::{BuiltIn, Name};
pub(crate) use schema::{AttributeId, EntityId, Meaning, Schema, TypeId};

pub(crate) fn read(text: &str) -> Result<Schema, Problem> {
    let mut names = names::Names::new();
    let (tokens, places) = token::tokens(text, &mut names)?;
    let (name, declarations) = grammar::parse(text, &tokens, &places)?;
    link::link(names, name, declarations)
}
