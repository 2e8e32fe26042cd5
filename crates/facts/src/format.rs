//! The fact formats, and how a file shows which it has.

use crate::{Fact, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Parts, attributes and tables: the formal model.
    Formal,
    /// What coomsuite 1.1 prints.
    Current,
    /// What coomsuite printed at first: the product is `""`, and a constraint's id holds its context.
    Legacy,
}

/// The format of the first fact that only one format has; else a COOM format, if a fact belongs to both.
pub fn detect(facts: &[Fact]) -> Option<Format> {
    let mut likely = None;
    for fact in facts {
        let (name, has_prefix) = fact.predicate.strip_prefix("coom_").map_or((&*fact.predicate, false), |n| (n, true));
        match (name, &fact.arguments[..]) {
            ("part" | "attribute" | "include", [_])
            | ("parent" | "domain" | "scope" | "relation" | "cardinality" | "group" | "value", [_, ..])
                if !has_prefix =>
            {
                return Some(Format::Formal);
            }
            ("structure" | "feature", [Term::String(owner), ..]) if owner.is_empty() => return Some(Format::Legacy),
            ("binary", [_, _, _, _, _]) | ("condition", [_, _]) => return Some(Format::Legacy),
            ("context", [_, _]) if has_prefix => return Some(Format::Current),
            ("structure" | "feature" | "enumeration" | "option" | "behavior" | "require", [_, ..]) => {
                likely = Some(if has_prefix { Format::Current } else { Format::Legacy });
            }
            ("user_value" | "user_include", [_, ..]) => likely = likely.or(Some(Format::Current)),
            _ => {}
        }
    }
    likely
}
