//! The attributes of elements and models.

use coomkit_model::{Property, PropertyValue, Type};
use coomkit_syntax::excerpt;
use rustc_hash::FxHashSet;

use super::restriction::{Restrictions, codes, script};
use super::xml::Tag;
use crate::draft::Draft;
use crate::problem::{Result, problem};
use crate::value::{field_type, field_value};

pub(super) const ATTRIBUTES: [&str; 7] =
    ["name", "type", "fixed", "readonly", "invisible", "inheritable", "restriction"];

/// Those of an element that are not fixed get a field.
pub(super) fn properties(owner: Tag<'_>, sets: &Restrictions<'_>, draft: &mut Draft) -> Result<Vec<Property>> {
    let (mut properties, mut names) = (Vec::new(), FxHashSet::default());
    for tag in owner.listed("properties", "property")? {
        let name = tag.with(&ATTRIBUTES, &["constant", "script", "desc"])?.required("name")?;
        let kind = tag.required("type")?.text;
        if !names.insert(name.text) {
            return Err(problem(
                name.span,
                format!("the attribute {} is given twice", excerpt(name.text)),
                "remove one",
            ));
        }
        let values = tag.children().filter(|child| child.name() != "desc").map(|child| value(child, kind, sets));
        let mut property = Property {
            name: name.text.into(),
            id: tag.required("id")?.text.into(),
            kind: kind.into(),
            is_inherited: tag.flag("inheritable")?,
            restrictions: codes(sets.of(tag, "restriction")?),
            field: None,
            values: values.collect::<Result<_>>()?,
        };
        draft.grow(
            property.restrictions.len() + property.values.iter().map(|one| one.restrictions.len()).sum::<usize>(),
            name.span,
        )?;
        let is_fixed = tag.flag("fixed")? || tag.flag("readonly")? || tag.flag("invisible")?;
        if owner.name() == "element" && !is_fixed {
            let refuse = |what| {
                let message = format!("{} is not fixed, and {what} is then not supported", excerpt(name.text));
                Err(problem(name.span, message, "mark it with `cm:fixed=\"true\"`"))
            };
            let field = field_type(kind);
            let default = match &std::mem::take(&mut property.values)[..] {
                _ if kind.ends_with([']', '}']) => return refuse("a list or a set"),
                [] => None,
                [only] if only.is_calculated => return refuse("a calculated value"),
                [only] if only.restrictions.is_empty() && only.content.text.is_empty() => None,
                [only] if only.restrictions.is_empty() => Some(field_value(&field, &only.content)?),
                _ => return refuse("a choice among values by restrictions"),
            };
            property.field = Some(draft.field(field, default, name.span));
        }
        properties.push(property);
    }
    Ok(properties)
}

fn value(tag: Tag<'_>, kind: &str, sets: &Restrictions<'_>) -> Result<PropertyValue> {
    let is_calculated = tag.name() == "script";
    let content = if is_calculated {
        script(tag, &["language", "type", "restriction"])?
    } else {
        tag.text(&["type", "restriction"])?
    };
    let kind = field_type(kind.trim_end_matches(['[', ']', '{', '}']));
    if !is_calculated && kind != Type::Text && !content.text.is_empty() {
        field_value(&kind, &content)?;
    }
    Ok(PropertyValue { restrictions: codes(sets.of(tag, "restriction")?), content, is_calculated })
}
