//! The facts of a model, each once, checked against its signature and filed under what it describes.

use coomkit_syntax::{Span, excerpt};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::findings::Findings;
use crate::{Fact, Term};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Subject {
    Structure,
    Enumeration,
    Behavior,
    Formula,
    Request,
}

/// The arguments of each predicate: `s` a string, `n` a natural number, `i` an integer, `b` a bound, `v` a string or a
/// number, `c` a pair of natural numbers, `_` anything. Where one has two signatures, the second is the legacy one.
const SIGNATURES: [(&str, &str, Subject); 30] = [
    ("structure", "s", Subject::Structure),
    ("feature", "sssnb", Subject::Structure),
    ("range", "ssbb", Subject::Structure),
    ("enumeration", "s", Subject::Enumeration),
    ("option", "ss", Subject::Enumeration),
    ("attribute", "sss", Subject::Enumeration),
    ("attribute_value", "sssv", Subject::Enumeration),
    ("behavior", "_", Subject::Behavior),
    ("context", "_s", Subject::Behavior),
    ("explanation", "_s", Subject::Behavior),
    ("condition", "_ns", Subject::Behavior),
    ("condition", "_s", Subject::Behavior),
    ("require", "_s", Subject::Behavior),
    ("imply", "_ss", Subject::Behavior),
    ("default", "_ss", Subject::Behavior),
    ("minimize", "_is", Subject::Behavior),
    ("maximize", "_is", Subject::Behavior),
    ("combinations", "_ns", Subject::Behavior),
    ("allow", "_cv", Subject::Behavior),
    ("forbid", "_cv", Subject::Behavior),
    ("binary", "ssss", Subject::Formula),
    ("binary", "sssss", Subject::Formula),
    ("unary", "sss", Subject::Formula),
    ("unary", "ssss", Subject::Formula),
    ("function", "ssss", Subject::Formula),
    ("path", "sns", Subject::Formula),
    ("constant", "s", Subject::Formula),
    ("number", "sv", Subject::Formula),
    ("user_include", "s", Subject::Request),
    ("user_value", "sv", Subject::Request),
];

/// A fact that fits its signature.
#[derive(Clone, Copy)]
pub(super) struct Entry<'f> {
    /// Without the prefix.
    pub(super) name: &'static str,
    pub(super) arguments: &'f [Term],
    pub(super) span: Span,
}

impl<'f> Entry<'f> {
    pub(super) fn text(&self, at: usize) -> &'f str {
        if let Term::String(text) = &self.arguments[at] { text } else { "" }
    }

    /// The text of the argument that so many others follow.
    pub(super) fn text_from_end(&self, later: usize) -> &'f str {
        self.text(self.arguments.len() - 1 - later)
    }

    pub(super) fn integer(&self, at: usize) -> i64 {
        integer(&self.arguments[at]).unwrap_or(0)
    }

    /// The column and the row of an `allow` or a `forbid`.
    pub(super) fn cell(&self) -> (i64, i64) {
        cell(&self.arguments[1]).unwrap_or_default()
    }
}

#[derive(Default)]
pub(super) struct Catalog<'f> {
    /// In the order of their first facts. None is empty.
    groups: Vec<(Subject, Vec<Entry<'f>>)>,
    /// By the string of the formula.
    pub(super) formulas: FxHashMap<&'f str, Vec<Entry<'f>>>,
    pub(super) requests: Vec<Entry<'f>>,
    /// The name of the structure that is the product.
    pub(super) root: &'f str,
}

impl<'f> Catalog<'f> {
    pub(super) fn new(facts: &'f [Fact], findings: &mut Findings<'_>) -> Self {
        let (mut catalog, mut places) = (Self::default(), FxHashMap::default());
        let (mut seen, mut unknown) = (FxHashSet::default(), FxHashSet::default());
        for fact in facts {
            let (name, arguments) =
                (fact.predicate.strip_prefix("coom_").unwrap_or(&fact.predicate), &fact.arguments[..]);
            let mut named = SIGNATURES.iter().filter(|(known, ..)| *known == name).peekable();
            let Some(&&(_, usual, _)) = named.peek() else {
                if unknown.insert((&fact.predicate, arguments.len())) {
                    let shown = excerpt(&format!("{}/{}", fact.predicate, arguments.len()));
                    let message = format!("{shown} is no predicate of COOM facts, so its facts are ignored");
                    findings.warn(fact.span, message, "check the spelling");
                }
                continue;
            };
            let Some(&(name, _, subject)) = named.find(|(_, signature, _)| fits(signature, arguments)) else {
                let message = format!("the arguments of this {} are not as expected", excerpt(&fact.predicate));
                findings.error(fact.span, message, &describe(usual));
                continue;
            };
            if !seen.insert((name, arguments)) {
                continue;
            }
            let entry = Entry { name, arguments, span: fact.span };
            match subject {
                Subject::Request => catalog.requests.push(entry),
                Subject::Formula => {
                    catalog.formulas.entry(entry.text(has_context(&entry).into())).or_default().push(entry);
                }
                _ => {
                    let place = *places.entry((subject, &arguments[0])).or_insert(catalog.groups.len());
                    if place == catalog.groups.len() {
                        catalog.groups.push((subject, Vec::new()));
                    }
                    catalog.groups[place].1.push(entry);
                }
            }
        }
        let is_declared = |name: &&str| catalog.groups(Subject::Structure).any(|group| group[0].text(0) == *name);
        catalog.root = ["", "product"].into_iter().find(is_declared).unwrap_or("product");
        catalog
    }

    /// The facts of each structure, enumeration or behavior.
    pub(super) fn groups(&self, subject: Subject) -> impl Iterator<Item = &[Entry<'f>]> {
        self.groups.iter().filter(move |(own, _)| *own == subject).map(|(_, entries)| &entries[..])
    }

    pub(super) fn first_span(&self) -> Option<Span> {
        self.groups.first().map(|(_, entries)| entries[0].span)
    }
}

pub(super) fn named<'e, 'f>(group: &'e [Entry<'f>], name: &'static str) -> impl Iterator<Item = &'e Entry<'f>> {
    group.iter().filter(move |entry| entry.name == name)
}

/// Whether a fact about a formula starts with the structure that the formula stands in.
pub(super) fn has_context(entry: &Entry<'_>) -> bool {
    matches!((entry.name, entry.arguments.len()), ("binary", 5) | ("unary" | "function", 4))
}

fn integer(term: &Term) -> Option<i64> {
    if let Term::Number(number) = term { number.to_i64() } else { None }
}

fn cell(term: &Term) -> Option<(i64, i64)> {
    let Term::Function(name, pair) = term else { return None };
    let [column, row] = &pair[..] else { return None };
    integer(column).zip(integer(row)).filter(|&(column, row)| name.is_empty() && column >= 0 && row >= 0)
}

fn fits(signature: &str, arguments: &[Term]) -> bool {
    signature.len() == arguments.len()
        && signature.bytes().zip(arguments).all(|(kind, term)| match (kind, term) {
            (b'_', _) | (b's' | b'v', Term::String(_)) | (b'b' | b'v', Term::Number(_)) => true,
            (b'b', Term::Function(name, _)) => name.starts_with('#'),
            (b'n', _) => integer(term).is_some_and(|number| number >= 0),
            (b'i', _) => integer(term).is_some(),
            (b'c', _) => cell(term).is_some(),
            _ => false,
        })
}

fn describe(signature: &str) -> String {
    let words = signature.bytes().map(|kind| match kind {
        b's' => "a string",
        b'n' => "a natural number",
        b'i' => "an integer",
        b'b' => "a number or `#inf` or `#sup`",
        b'v' => "a string or a number",
        b'c' => "`(column,row)`",
        _ => "an id",
    });
    format!("they are: {}", words.collect::<Vec<_>>().join(", "))
}
