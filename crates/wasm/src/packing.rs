//! The changes of a view, in a form that is cheap to hand to JavaScript. `web/api/changes.ts` unpacks it.
//!
//! Most of a large view is repetition: thousands of fields differ only in where they stand, and the options of a
//! catalogue are the same after every click. So fields that are alike share a pattern, and the options of a type are
//! sent once. All else in a field crosses as [`Field`] serialises it, so a new member needs no code here.

use std::mem::take;

use coomkit_session::configurator::Configurator;
use coomkit_session::data::{Changes, ExactBounds, Field, Message, Scalar, Status};
use rustc_hash::FxHashMap;
use serde::Serialize;

/// A field is compared with this many of the latest patterns, which keeps packing linear.
const RECENT_PATTERNS: usize = 32;

/// As [`Changes`], with patterns and placements in place of its fields.
#[derive(Serialize)]
pub(crate) struct PackedChanges {
    status: Status,
    #[serde(skip_serializing_if = "Option::is_none")]
    limit: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    needs: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    places: Option<Vec<u32>>,
    patterns: Vec<Pattern>,
    placements: Vec<Placement>,
    messages: Vec<Message>,
}

/// A field as JavaScript has it. In Rust, [`Field`] cannot gain a member without breaking its callers.
#[derive(PartialEq, Serialize)]
pub(crate) struct FullField {
    #[serde(flatten)]
    field: Field,
    #[serde(flatten)]
    bounds: Option<ExactBounds>,
    #[serde(skip_serializing_if = "Option::is_none")]
    step: Option<Scalar>,
}

impl FullField {
    pub(crate) fn of(configurator: &Configurator, field: Field) -> Self {
        Self { bounds: configurator.exact_bounds(&field), step: configurator.model().step_of(&field), field }
    }
}

/// A field but for its placement.
#[derive(Serialize)]
struct Pattern {
    field: FullField,
    /// The indices of the available options, in place of the field's own list. Where this is present, a field without
    /// options has those that were last sent for its type.
    #[serde(skip_serializing_if = "Option::is_none")]
    available: Option<Vec<u32>>,
}

/// The index of a field's pattern, and its path, name, parent and index.
#[derive(Serialize)]
struct Placement(usize, String, String, Option<String>, Option<u32>);

/// Packs the changes of one configuration. Its receiver must unpack all of them, in order.
#[derive(Default)]
pub(crate) struct Packer {
    /// The options that were last sent, by the name of their type.
    sent: FxHashMap<String, Vec<Scalar>>,
}

impl Packer {
    pub(crate) fn pack(&mut self, configurator: &Configurator, changes: Changes) -> PackedChanges {
        let Changes { status, limit, places, fields, messages } = changes;
        let (mut distinct, mut placements) = (Vec::new(), Vec::with_capacity(fields.len()));
        for field in fields {
            let mut full = FullField::of(configurator, field);
            let field = &mut full.field;
            // Blanks stay behind, so that the members of an unpacked field keep their order.
            let (path, name) = (take(&mut field.path), take(&mut field.name));
            let (parent, index) = (field.parent.as_mut().map(take), field.index.as_mut().map(take));
            let known = (0..distinct.len()).rev().take(RECENT_PATTERNS).find(|&at| distinct[at] == full);
            placements.push(Placement(known.unwrap_or(distinct.len()), path, name, parent, index));
            if known.is_none() {
                distinct.push(full);
            }
        }
        let patterns = distinct.into_iter().map(|field| self.pattern(field)).collect();
        PackedChanges { status, limit, needs: configurator.needs().to_vec(), places, patterns, placements, messages }
    }

    fn pattern(&mut self, mut full: FullField) -> Pattern {
        let field = &mut full.field;
        let type_name = field.type_name.clone().filter(|_| !field.options.is_empty());
        let Some((type_name, available)) = type_name.zip(indices(&field.available, &field.options)) else {
            return Pattern { field: full, available: None };
        };
        field.available.clear();
        let sent = self.sent.entry(type_name).or_default();
        if *sent == field.options {
            field.options.clear();
        } else {
            sent.clone_from(&field.options);
        }
        Pattern { field: full, available: Some(available) }
    }
}

/// Where each of some options stands among all, if they come in the same order.
fn indices(some: &[Scalar], all: &[Scalar]) -> Option<Vec<u32>> {
    let mut rest = all.iter().zip(0..);
    some.iter().map(|wanted| rest.find(|&(option, _)| option == wanted).map(|(_, index)| index)).collect()
}
