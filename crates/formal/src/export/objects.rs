//! Slots as parts and attributes, and their groups as cardinalities.

use coomkit_ground::{Ground, SlotId, Spelling};
use coomkit_model::{Diagnostic, Model};

use super::tables::Writer;
use super::{Request, Source};
use crate::{Definition, GroupCardinality, Instantiation, Object, ObjectId, Term};

/// The formal model of a bounded ground model, and the partial instantiation that the requests amount to.
///
/// A slot is named as coomsuite names it. An optional attribute lies in a part `slot(name)`, and an auxiliary
/// attribute is `aux(n)`. A slot that no rule has given a value holds the constant `open`.
pub fn export(model: &Model, ground: &Ground, requests: &[Request]) -> Result<(Definition, Instantiation), Diagnostic> {
    let source = Source::new(model, ground, false)?;
    let mut writer = Writer::new(&source);
    writer.definition.objects.push(Object { name: Term::string("root"), parent: ObjectId::ROOT, domain: None });
    let mut objects = vec![ObjectId::ROOT; ground.slots.len()];
    for group in &ground.groups {
        let (cardinality, reference) = (model[group.feature].cardinality, objects[group.owner.index()]);
        let mut parts = Vec::new();
        for (index, slot) in (0..).zip(group.members()) {
            let (presence, spelling) = &source.listing.slots[slot.index()];
            let (name, mut object) = (Term::string(&source.name(slot)), reference);
            if spelling.is_none() || index >= cardinality.min {
                let name = if spelling.is_none() {
                    name.clone()
                } else {
                    Term::Function("slot".into(), [name.clone()].into())
                };
                object = writer.object(name, object, None);
                parts.push(object);
            }
            if index >= cardinality.min {
                writer.columns[presence.variable.index()] = Some(object);
            }
            if let Some(Spelling::Listed(variable, numbers)) = spelling {
                object = writer.object(name, object, Some(domain(&source, slot, numbers)));
                writer.columns[variable.index()] = Some(object);
            }
            objects[slot.index()] = object;
        }
        if !parts.is_empty() {
            let least = cardinality.min - (group.slots.len() - parts.len()) as u32;
            // A size alone would let an optional part stand in for a mandatory one.
            if (1..parts.len()).contains(&(least as usize)) {
                let name = Term::Function("required".into(), [Term::String(model[group.feature].name.clone())].into());
                let (group, sizes) = (parts[..least as usize].to_vec(), [least].into());
                writer.definition.cardinalities.push(GroupCardinality { name, reference, group, sizes });
            }
            let (name, sizes) =
                (Term::String(model[group.feature].name.clone()), (least..=parts.len() as u32).collect());
            writer.definition.cardinalities.push(GroupCardinality { name, reference, group: parts, sizes });
        }
    }
    let definition = writer.finish()?;

    let mut partial = Instantiation::default();
    for (slot, value) in source.requested(requests) {
        let mut object = objects[slot.index()];
        partial.values.extend(value.map(|value| (object, source.term(slot, value))));
        while partial.included.insert(object) {
            object = definition.objects[object.index()].parent;
        }
    }
    Ok((definition, partial))
}

fn domain(source: &Source<'_>, slot: SlotId, numbers: &[Option<coomkit_model::Number>]) -> Vec<Term> {
    let open = || Term::Function("open".into(), [].into());
    numbers
        .iter()
        .map(|number| number.as_ref().map_or_else(open, |number| source.term(slot, &source.value(slot, number))))
        .collect()
}
