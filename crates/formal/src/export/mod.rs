//! A ground model in the formats that list everything: the formal model with explicit tables, and DIMACS.

mod dimacs;
mod objects;
mod tables;

use coomkit_ground::{Atom, Ground, Listing, MAX_LISTED, Origin, SlotId, TooWide, list};
use coomkit_model::{Address, Diagnostic, Model, Number, Type, Value};
pub use dimacs::dimacs;
pub use objects::export;

/// The most cells that the tables of an exported model may have, and the most literals of its clauses.
pub const MAX_CELLS: usize = 10_000_000;

/// `set`, or `add` where there is no value.
type Request = (Address, Option<Value>);

struct Source<'s> {
    model: &'s Model,
    ground: &'s Ground,
    listing: Listing,
}

/// Refuses a model that no size of export could list.
pub fn require_bounds(model: &Model, ground: &Ground) -> Result<(), Diagnostic> {
    for group in &ground.groups {
        let feature = &model[group.feature];
        if let Type::Reference(_) = feature.kind {
            let message = format!("this format cannot hold the `reference` `{}`", feature.name);
            return Err(
                Diagnostic::error(&model.sources, feature.span, message).hint("Make it a choice that names a part.")
            );
        }
        let is_open = |slot| ground.reading(slot).is_some_and(|reading| reading.is_open == ground.slot(slot).presence);
        let (problem, hint) = if group.overflow != Atom::FALSE {
            ("can have any number of instances", "Give it a greatest cardinality, and end any recursion.")
        } else if matches!(feature.kind, Type::Number(_)) && group.members().any(is_open) {
            ("has no bounds", "Give it a range, or set it in the user input.")
        } else {
            continue;
        };
        let message = format!("`{}` {problem}, so the model cannot be listed", feature.name);
        return Err(Diagnostic::error(&model.sources, feature.span, message).hint(hint));
    }
    Ok(())
}

impl<'s> Source<'s> {
    fn new(model: &'s Model, ground: &'s Ground, allows_digits: bool) -> Result<Self, Diagnostic> {
        require_bounds(model, ground)?;
        let listing = list(ground, allows_digits).map_err(|TooWide(origin)| {
            refusal(model, origin, format!("listing this takes more than {MAX_LISTED} values, or rows of one table"))
        })?;
        Ok(Self { model, ground, listing })
    }

    fn too_large(&self, origin: Origin) -> Diagnostic {
        refusal(self.model, origin, format!("with this, the export has more than {MAX_CELLS} cells or literals"))
    }

    /// With an index at every step, as coomsuite spells it.
    fn name(&self, slot: SlotId) -> String {
        let steps = self.ground.address(slot).0.into_iter().map(|step| {
            // Escapes keep a name with a dot or a bracket from spelling another slot's path.
            let name = self.model[step.feature].name.replace('\\', "\\\\").replace('[', "\\[");
            format!(".{name}[{}]", step.index)
        });
        std::iter::once("root".to_string()).chain(steps).collect()
    }

    fn kind(&self, slot: SlotId) -> &'s Type {
        self.ground.place(slot).map_or(&Type::Boolean, |(group, _)| &self.model[group.feature].kind)
    }

    fn value(&self, slot: SlotId, number: &Number) -> Value {
        self.ground.decode(self.kind(slot), number.clone())
    }

    fn term(&self, slot: SlotId, value: &Value) -> crate::Term {
        match (value, self.kind(slot)) {
            (Value::Number(number), _)
                if number.to_i64().is_some_and(|whole| whole.unsigned_abs() <= i32::MAX as u64) =>
            {
                crate::Term::Number(number.clone())
            }
            (Value::Number(number), _) => crate::Term::string(&number.to_string()),
            (Value::Option(option), Type::Choice(id)) => {
                crate::Term::String(self.model[*id].options[*option as usize].clone())
            }
            (Value::Text(text), _) => crate::Term::String(text.clone()),
            (other, _) => crate::Term::string(if *other == Value::Boolean(true) { "True" } else { "False" }),
        }
    }

    /// The slot of each request. A bounded model has them all.
    fn requested<'r>(&self, requests: &'r [Request]) -> impl Iterator<Item = (SlotId, Option<&'r Value>)> {
        requests.iter().filter_map(|(address, value)| Some((self.ground.find(self.model, address)?, value.as_ref())))
    }
}

fn refusal(model: &Model, origin: Origin, message: String) -> Diagnostic {
    Diagnostic::error(&model.sources, origin.cause.span(model), message)
        .hint("Narrow the ranges, or use a coarser grid.")
}
