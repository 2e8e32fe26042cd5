//! Structures and enumerations as COOM text. Features, options and attributes keep the order of their facts.

use coomkit_model::Number;
use coomkit_syntax::excerpt;
use rustc_hash::FxHashMap;

use super::catalog::{Catalog, Entry, Subject, named};
use super::translation::Translation;
use crate::Term;
use crate::findings::Findings;
use crate::spelling::declared;

pub(super) fn translate(catalog: &Catalog<'_>, out: &mut Translation, findings: &mut Findings<'_>) {
    let has_root = catalog.groups(Subject::Structure).any(|group| group[0].text(0) == catalog.root);
    if !has_root && findings.sources.iter().next().is_some() {
        let hint = r#"declare it with `coom_structure("product").`, or `structure("").` in the legacy format"#;
        findings.error(catalog.first_span().unwrap_or_default(), "these facts describe no product".into(), hint);
    }
    for group in catalog.groups(Subject::Structure) {
        let name = group[0].text(0);
        let head = if name == catalog.root { "product {".into() } else { format!("structure {} {{", declared(name)) };
        out.open(group[0].span, &head);
        features(group, out, findings);
        out.close();
    }
    for group in catalog.groups(Subject::Enumeration) {
        out.open(group[0].span, &format!("enumeration {} {{", declared(group[0].text(0))));
        members(group, out, findings);
        out.close();
    }
}

fn features(group: &[Entry<'_>], out: &mut Translation, findings: &mut Findings<'_>) {
    let mut ranges = FxHashMap::default();
    for range in named(group, "range") {
        if ranges.insert(range.text(1), range).is_some() {
            findings.error(range.span, format!("{} has two ranges", excerpt(range.text(1))), "remove one");
        }
    }
    for feature in named(group, "feature") {
        let kind = match feature.text(2) {
            "num" => ranges.remove(feature.text(1)).map_or("num".into(), |range| number_type(range, findings)),
            "string" => "string".into(),
            kind => declared(kind),
        };
        let (min, max) = (feature.integer(3), bound(&feature.arguments[4]));
        out.line(feature.span, &format!("{min}..{max} {kind} {}", declared(feature.text(1))));
    }
    for range in named(group, "range").filter(|range| ranges.contains_key(range.text(1))) {
        let message = format!("{} is no numeric feature, so its range is ignored", excerpt(range.text(1)));
        findings.warn(range.span, message, r#"declare a feature of the type "num""#);
    }
}

fn number_type(range: &Entry<'_>, findings: &mut Findings<'_>) -> String {
    let digits = |at| if let Term::Number(number) = &range.arguments[at] { number.digits().unwrap_or(0) } else { 0 };
    let digits = digits(2).max(digits(3)) as usize;
    let mut grid = String::new();
    if digits > 0 {
        grid = format!(".{}", "#".repeat(digits));
        let message = format!("facts state no grid, so {} is read as `num{grid}`", excerpt(range.text(1)));
        findings.warn(range.span, message, "that is the coarsest grid that holds its bounds");
    }
    format!("num{grid} {} - {}", bound(&range.arguments[2]), bound(&range.arguments[3]))
}

fn bound(term: &Term) -> String {
    match term {
        Term::Function(name, _) if &**name == "#inf" => "-∞".into(),
        Term::Function(..) => "∞".into(),
        number => number.to_string(),
    }
}

fn members<'f>(group: &[Entry<'f>], out: &mut Translation, findings: &mut Findings<'_>) {
    let attributes: Vec<_> = named(group, "attribute").collect();
    for attribute in &attributes {
        let kind = match attribute.text(2) {
            "str" => String::new(),
            kind @ ("num" | "string") => kind.into(),
            kind => declared(kind),
        };
        out.line(attribute.span, &format!("attribute {kind} {}", declared(attribute.text(1))));
    }
    let mut values = FxHashMap::default();
    for value in named(group, "attribute_value") {
        if values.insert((value.text(1), value.text(2)), value).is_some() {
            let message = format!("{} has two values of {}", excerpt(value.text(1)), excerpt(value.text(2)));
            findings.error(value.span, message, "remove one");
        }
    }
    for option in named(group, "option") {
        let cell = |attribute: &&Entry<'f>| match values.remove(&(option.text(1), attribute.text(1))) {
            Some(value) => Ok(literal(&value.arguments[3], attribute.text(2) == "num")),
            None => Err(format!("{} has no value of {}", excerpt(option.text(1)), excerpt(attribute.text(1)))),
        };
        match attributes.iter().map(cell).collect::<Result<Vec<_>, _>>() {
            Ok(cells) if cells.is_empty() => out.line(option.span, &declared(option.text(1))),
            Ok(cells) => out.line(option.span, &format!("{} = ({})", declared(option.text(1)), cells.join(", "))),
            Err(message) => return findings.error(option.span, message, "add an `attribute_value` fact"),
        }
    }
    for value in named(group, "attribute_value").filter(|value| values.contains_key(&(value.text(1), value.text(2)))) {
        let (option, attribute) = (excerpt(value.text(1)), excerpt(value.text(2)));
        let message = format!("there is no option {option} with an attribute {attribute}, so this value is ignored");
        findings.warn(value.span, message, "declare both the option and the attribute");
    }
}

/// Booleans stay bare, since only then do they make an attribute of no type a Boolean.
pub(super) fn literal(value: &Term, is_numeric: bool) -> String {
    match value {
        Term::String(text) if matches!(&**text, "True" | "False" | "true" | "false") => text.to_string(),
        Term::String(text) => match Number::parse(text).filter(|_| is_numeric) {
            Some(number) => number.to_string(),
            None => declared(text),
        },
        number => number.to_string(),
    }
}
