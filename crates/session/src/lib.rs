//! The interactive session: decisions, views, explanations and whole configurations of a typed model.
//!
//! This crate is private to coomkit. Depend on the crate `coomkit`, which is its stable face.
//!
//! The modules are layers, and each imports only from those above it in this list. Within a layer, too, no files import
//! each other in a circle, and a `mod.rs` only lists them. `tests/node/imports.test.mjs` holds the crate to that.
//!
//! | Layer | What it has |
//! |---|---|
//! | [`data`] | The plain data of the API |
//! | [`halt`] | Why work ended before its answer |
//! | [`decision`] | Decisions with their names resolved |
//! | [`state`] | What is known of each field |
//! | [`extension`] | The traits by which other crates add scripts and translations |
//! | [`space`] | A ground model with its engine, and the assumptions for a decision |
//! | [`model`] | A loaded model, which keeps its spaces |
//! | [`solution`] | A whole configuration that has passed the checker |
//! | [`solve`] | One solution, the best one, all of them, and their number |
//! | [`view`] | The valid domains of all fields |
//! | [`explain`] | Conflicts and repairs |
//! | [`configurator`] | The calls of the API, and the history |

pub mod configurator;

#[deny(missing_docs)]
pub mod data;
pub mod decision;
pub mod explain;
pub mod extension;
pub mod halt;
pub mod model;
pub mod solution;
pub mod solve;
pub mod space;
pub mod state;
pub mod view;
