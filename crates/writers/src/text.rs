//! A configuration as text: coomsuite's two listings, and the JSON of the COOM standard.

use std::fmt::Write;

use coomkit_model::{Address, Entry, InstanceId, MergeSort, Model, Type, Value};
use coomkit_session::data::Scalar;
use coomkit_session::solution::Solution;

/// The paths of the parts, and those of the values with each value. An option brings its attributes.
struct Listing {
    parts: Vec<String>,
    values: Vec<(String, Value)>,
}

/// A line for each part, and one for each value: `color[0] = "Red"`.
pub fn to_coom(solution: &Solution) -> String {
    let Listing { parts, values } = listing(solution);
    let values = values.into_iter().map(|(path, value)| match value {
        Value::Text(text) => format!("{path} = {}", quoted(&text, Escapes::Asp)),
        other => format!("{path} = {}", bare(&other)),
    });
    parts.into_iter().chain(values).collect::<Vec<_>>().join("\n")
}

/// An `include` atom for each part and a `value` atom for each value. ASP has no decimals, so they are strings.
pub fn to_asp(solution: &Solution) -> String {
    if let Some(translation) = solution.model().translation() {
        return translation.atoms(solution.model().typed(), solution.configuration()).join("\n");
    }
    let Listing { parts, values } = listing(solution);
    let name = |path: &str| quoted(&format!("root.{path}"), Escapes::Asp);
    let values = values.iter().map(|(path, value)| match value {
        Value::Number(number) if number.is_integer() => format!("value({},{number})", name(path)),
        other => format!("value({},{})", name(path), quoted(&bare(other), Escapes::Asp)),
    });
    parts.iter().map(|path| format!("include({})", name(path))).chain(values).collect::<Vec<_>>().join("\n")
}

/// An object for each instance, with its path as `@id`.
pub fn to_json(solution: &Solution) -> String {
    let mut json = String::new();
    write_instance(solution, InstanceId::ROOT, "root", &mut json);
    json
}

fn listing(solution: &Solution) -> Listing {
    let model = solution.model().typed();
    let mut listing = Listing { parts: Vec::new(), values: Vec::new() };
    solution.for_each_slot(&mut |address, kind, entry| {
        let path = indexed(model, address);
        match (entry, kind) {
            (Entry::Part(_), _) => listing.parts.push(path),
            (Entry::Value(value), _) => {
                if let (Value::Option(option), Type::Choice(enumeration)) = (value, kind) {
                    listing.values.extend(model[*enumeration].attributes.iter().map(|attribute| {
                        let value = named(model, &attribute.kind, &attribute.values[*option as usize]);
                        (format!("{path}.{}[0]", attribute.name), value)
                    }));
                }
                listing.values.push((path, named(model, kind, value)));
            }
            (Entry::Open, _) => {}
        }
    });
    listing.parts.merge_sort();
    listing.values.merge_sort();
    listing
}

fn write_instance(solution: &Solution, id: InstanceId, name: &str, json: &mut String) {
    let (model, instance) = (solution.model().typed(), &solution.configuration().instances[id.index()]);
    let _ = write!(json, "{{\"@id\":{}", quoted(name, Escapes::Json));
    let features = model[instance.structure].features.iter().zip(&instance.entries);
    for (&feature, entries) in features.filter(|(feature, _)| !solution.model().is_auxiliary(**feature)) {
        let feature = &model[feature];
        if entries.iter().all(|entry| *entry == Entry::Open) {
            continue;
        }
        let is_list = feature.cardinality.is_collection();
        let _ = write!(json, ",{}:{}", quoted(&feature.name, Escapes::Json), if is_list { "[" } else { "" });
        for (index, entry) in entries.iter().enumerate() {
            json.push_str(if index > 0 { "," } else { "" });
            match entry {
                Entry::Part(part) => {
                    write_instance(solution, *part, &format!("{name}.{}[{index}]", feature.name), json)
                }
                Entry::Value(Value::Instance(target)) => {
                    json.push_str(&quoted(&format!("root.{}", indexed(model, target)), Escapes::Json));
                }
                Entry::Value(value) => match Scalar::of(model, &feature.kind, value) {
                    Scalar::Text(text) => json.push_str(&quoted(&text, Escapes::Json)),
                    plain => json.push_str(&plain.to_string()),
                },
                Entry::Open => json.push_str("null"),
            }
        }
        json.push_str(if is_list { "]" } else { "" });
    }
    json.push('}');
}

/// With an index at every step, as coomsuite spells paths.
fn indexed(model: &Model, address: &Address) -> String {
    address.0.iter().map(|step| format!("{}[{}]", model[step.feature].name, step.index)).collect::<Vec<_>>().join(".")
}

/// A number as it is, and anything else as the text that coomsuite shows.
fn named(model: &Model, kind: &Type, value: &Value) -> Value {
    match value {
        Value::Number(_) => value.clone(),
        Value::Instance(address) => Value::Text(indexed(model, address).into()),
        Value::Boolean(truth) => Value::Text(if *truth { "True" } else { "False" }.into()),
        _ => Value::Text(Scalar::of(model, kind, value).to_string().into()),
    }
}

fn bare(value: &Value) -> String {
    match value {
        Value::Number(number) => number.to_string(),
        Value::Text(text) => text.to_string(),
        Value::Boolean(_) | Value::Option(_) | Value::Instance(_) => unreachable!("a listing holds numbers and texts"),
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Escapes {
    /// A quote, a backslash and a line break: all that ASP strings have.
    Asp,
    Json,
}

fn quoted(text: &str, escapes: Escapes) -> String {
    let mut out = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => out.extend(['\\', character]),
            '\n' => out.push_str("\\n"),
            _ if character < ' ' && escapes == Escapes::Json => _ = write!(out, "\\u{:04x}", u32::from(character)),
            _ => out.push(character),
        }
    }
    out + "\""
}
