//! A definition and an instantiation as facts, one a line.

use std::fmt::{self, Write};

use super::undefined_spellings;
use crate::{Definition, GroupCardinality, Instantiation, TableConstraint};

pub fn write(definition: &Definition, instantiation: &Instantiation) -> String {
    let mut text = String::new();
    // Writing to a string cannot fail.
    let _ = write_all(&mut text, definition, instantiation);
    text
}

fn write_all(out: &mut String, definition: &Definition, instantiation: &Instantiation) -> fmt::Result {
    // The root alone has no facts, and a file without any has no format.
    if definition.objects.len() == 1 {
        writeln!(out, "include({}).", definition.objects[0].name)?;
    }
    for object in &definition.objects[1..] {
        let name = &object.name;
        writeln!(out, "{}({name}).", if object.domain.is_some() { "attribute" } else { "part" })?;
        writeln!(out, "parent({name},{}).", definition.object(object.parent).name)?;
        object.domain.iter().flatten().try_for_each(|value| writeln!(out, "domain({name},{value})."))?;
    }
    definition.tables.iter().try_for_each(|table| write_table(out, definition, table))?;
    definition.cardinalities.iter().try_for_each(|cardinality| write_cardinality(out, definition, cardinality))?;
    instantiation.included.iter().try_for_each(|&id| writeln!(out, "include({}).", definition.object(id).name))?;
    instantiation
        .values
        .iter()
        .try_for_each(|(&id, value)| writeln!(out, "value({},{value}).", definition.object(id).name))
}

fn write_table(out: &mut String, definition: &Definition, table: &TableConstraint) -> fmt::Result {
    let (name, [string, constant]) = (table.name.to_string(), undefined_spellings());
    let mut columns = Vec::new();
    for (column, &id) in (1..).zip(&table.scope) {
        let object = definition.object(id);
        writeln!(out, "scope({name},({column},{})).", object.name)?;
        let is_taken = object.domain.as_ref().is_some_and(|domain| domain.contains(&string));
        columns.push((column, &object.domain, if is_taken { &constant } else { &string }));
    }
    for (row, tuple) in (1..).zip(table.tuples()) {
        for (cell, (column, domain, undefined)) in tuple.iter().zip(&columns) {
            let value: &dyn fmt::Display = match (cell, domain) {
                (None, _) => undefined,
                (Some(place), Some(domain)) => &domain[*place as usize],
                (Some(_), None) => &1,
            };
            writeln!(out, "relation({name},({column},{row}),{value}).")?;
        }
    }
    Ok(())
}

fn write_cardinality(out: &mut String, definition: &Definition, cardinality: &GroupCardinality) -> fmt::Result {
    let GroupCardinality { name, reference, group, sizes } = cardinality;
    let key = format!("({},{name})", definition.object(*reference).name);
    // Without any size the paper's encoding would not see the constraint, so it gets one that cannot be reached.
    if sizes.is_empty() {
        writeln!(out, "cardinality({key},{}).", group.len() + 1)?;
    }
    sizes.iter().try_for_each(|size| writeln!(out, "cardinality({key},{size})."))?;
    group.iter().try_for_each(|&part| writeln!(out, "group({key},{}).", definition.object(part).name))
}
