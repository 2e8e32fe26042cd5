//! The relations of class `ps:dependencies`, between any elements.

use coomkit_model::{Condition, ElementId, Level, ScriptOwner, Statement, not};

use super::restriction::{Restriction, statement};
use super::xml::Attribute;
use crate::draft::Draft;
use crate::logic::{all, any, equivalent, implies};
use crate::problem::{Result, problem};

#[derive(Clone, Copy)]
enum Direction {
    /// owner ⇒ targets
    Needs,
    /// targets ⇒ owner
    Serves,
    /// owner ⇒ ¬targets
    Excludes,
    /// owner ⇔ targets
    Equals,
}

/// The type, its direction, whether "targets" means all of them or any, whether it only warns, and its words.
const LINKS: [(&str, Direction, bool, bool, &str); 14] = [
    ("ps:requires", Direction::Needs, false, false, "requires"),
    ("ps:requiresAll", Direction::Needs, true, false, "requires"),
    ("ps:requiredFor", Direction::Serves, false, false, "is required for"),
    ("ps:requiredForAll", Direction::Serves, true, false, "is required for"),
    ("ps:conflicts", Direction::Excludes, true, false, "conflicts with"),
    ("ps:conflictsAny", Direction::Excludes, false, false, "conflicts with"),
    ("ps:equalsAny", Direction::Equals, false, false, "is selected exactly with"),
    ("ps:equalsAll", Direction::Equals, true, false, "is selected exactly with"),
    ("ps:recommends", Direction::Needs, false, true, "recommends"),
    ("ps:recommendsAll", Direction::Needs, true, true, "recommends"),
    ("ps:recommendedFor", Direction::Serves, false, true, "is recommended for"),
    ("ps:recommendedForAll", Direction::Serves, true, true, "is recommended for"),
    ("ps:discourages", Direction::Excludes, true, true, "is discouraged with"),
    ("ps:discouragesAny", Direction::Excludes, false, true, "is discouraged with"),
];

pub(super) fn link(
    draft: &mut Draft,
    owner: ElementId,
    kind: Attribute<'_>,
    targets: &[ElementId],
    restrictions: &[Restriction],
) -> Result<()> {
    let known = LINKS.iter().find(|(name, ..)| *name == kind.text);
    let &(_, direction, takes_all, is_advice, verb) = known.ok_or_else(|| kind.unsupported("relation type"))?;
    let (this, features) = (draft.is_selected(owner), draft.selections(targets));
    let those = if takes_all { all(&features) } else { any(&features) };
    let holds: Condition = match direction {
        Direction::Needs => implies(this, those),
        Direction::Serves => implies(those, this),
        Direction::Excludes => implies(this, not(those)),
        Direction::Equals => equivalent(this, those),
    };
    let together = if takes_all && targets.len() > 1 { " together" } else { "" };
    let listing = draft.listing(targets, if takes_all { "and" } else { "or" });
    let words = format!("{} {verb} {listing}{together}.", draft.label(owner));
    match (is_advice, restrictions) {
        (false, []) => draft.require(holds, kind.span, words),
        (true, []) => {
            _ = draft.rule_if(not(holds), Statement::Message { level: Level::Warn, text: words.into() }, kind.span)
        }
        (false, [first, ..]) => {
            let script = statement(restrictions, ScriptOwner::Relation(owner, kind.text.into(), targets.into()));
            draft.rule_if(not(holds), script, first.code.span).explanation = Some(words.into());
        }
        (true, _) => {
            let message = format!("a restriction on `{}` is not supported", kind.text);
            return Err(problem(kind.span, message, "write a constraint with `RECOMMENDS` or `DISCOURAGES`"));
        }
    }
    Ok(())
}
