//! Facts, in any order and with repeats, to a definition and a partial instantiation.

use std::collections::{BTreeMap, BTreeSet};

use coomkit_facts::Fact;
use coomkit_model::{Diagnostic, Sources, Span};
use coomkit_syntax::{excerpt, limits};
use rustc_hash::{FxHashMap, FxHashSet};

use super::undefined_spellings;
use crate::draft::{DraftCardinality, DraftObject, DraftTable, shown};
use crate::{Defect, Definition, Draft, Instantiation, ObjectId, Spans, Term};

const FORMS: [&str; 10] = [
    "part(OBJECT)",
    "attribute(OBJECT)",
    "parent(OBJECT,PART)",
    "domain(ATTRIBUTE,VALUE)",
    "scope(TABLE,(COLUMN,OBJECT))",
    "relation(TABLE,(COLUMN,ROW),VALUE)",
    "cardinality((PART,NAME),SIZE)",
    "group((PART,NAME),PART)",
    "include(OBJECT)",
    "value(ATTRIBUTE,VALUE)",
];

#[derive(Clone, Debug)]
pub struct Reading {
    pub definition: Definition,
    /// What `include` and `value` facts ask for.
    pub partial: Instantiation,
    pub spans: Spans,
    pub warnings: Vec<Diagnostic>,
}

pub fn read(sources: &Sources, facts: &[Fact]) -> Result<Reading, Diagnostic> {
    let error = |defect: Defect| Diagnostic::error(sources, defect.span, defect.message);
    let mut gathered = Gathered::default();
    facts.iter().try_for_each(|fact| gathered.add(fact)).map_err(error)?;
    let (definition, mut spans) = gathered.draft().and_then(|draft| draft.resolve()).map_err(error)?;
    let partial = demands(&definition, facts, &mut spans.demands, &mut gathered.doubts).map_err(error)?;
    let doubts = gathered.doubts.into_iter().take(limits::DIAGNOSTICS);
    let warnings = doubts.map(|doubt| Diagnostic::warning(sources, doubt.span, doubt.message)).collect();
    Ok(Reading { definition, partial, spans, warnings })
}

/// Reads a file that holds nothing but `include` and `value` facts.
pub fn read_instantiation(
    definition: &Definition,
    sources: &Sources,
    facts: &[Fact],
) -> Result<Instantiation, Diagnostic> {
    if let Some(fact) = facts.iter().find(|fact| demand(fact).is_none()) {
        return Err(Diagnostic::error(
            sources,
            fact.span,
            "an instantiation holds only `include/1` and `value/2` facts",
        ));
    }
    let mut strays = Vec::new();
    demands(definition, facts, &mut FxHashMap::default(), &mut strays)
        .and_then(|partial| strays.into_iter().next().map_or(Ok(partial), Err))
        .map_err(|defect| Diagnostic::error(sources, defect.span, defect.message))
}

fn demand(fact: &Fact) -> Option<(&Term, Option<&Term>)> {
    match (&*fact.predicate, &fact.arguments[..]) {
        ("include", [object]) => Some((object, None)),
        ("value", [attribute, value]) => Some((attribute, Some(value))),
        _ => None,
    }
}

/// A value outside its domain is kept, and added to `strays`.
fn demands(
    definition: &Definition,
    facts: &[Fact],
    spans: &mut FxHashMap<ObjectId, Span>,
    strays: &mut Vec<Defect>,
) -> Result<Instantiation, Defect> {
    let (ids, mut partial) = (definition.ids(), Instantiation::default());
    for fact in facts {
        let Some((name, value)) = demand(fact) else { continue };
        let defect = |fault: &str| Defect::new(fact.span, format!("{} {fault}", shown(name)));
        let id = *ids.get(name).ok_or_else(|| defect("is no object of the model"))?;
        spans.entry(id).or_insert(fact.span);
        partial.included.insert(id);
        let Some(value) = value else { continue };
        match partial.values.insert(id, value.clone()) {
            Some(earlier) if earlier == *value => {}
            Some(_) => return Err(defect("has two values")),
            None if definition.object(id).domain.iter().flatten().any(|known| known == value) => {}
            None => strays.push(defect(&format!("cannot have the value {}", shown(value)))),
        }
    }
    Ok(partial)
}

/// What is said of each name, in the order in which the names first occur, and where that is.
struct Dossiers<'f, T> {
    places: FxHashMap<&'f Term, usize>,
    entries: Vec<(&'f Term, Span, T)>,
}

impl<T> Default for Dossiers<'_, T> {
    fn default() -> Self {
        Self { places: FxHashMap::default(), entries: Vec::new() }
    }
}

impl<'f, T: Default> Dossiers<'f, T> {
    fn of(&mut self, name: &'f Term, span: Span) -> &mut T {
        let place = *self.places.entry(name).or_insert(self.entries.len());
        if place == self.entries.len() {
            self.entries.push((name, span, T::default()));
        }
        &mut self.entries[place].2
    }
}

#[derive(Default)]
struct ObjectFacts<'f> {
    is_part: bool,
    is_attribute: bool,
    parent: Option<&'f Term>,
    domain: Vec<&'f Term>,
}

#[derive(Default)]
struct TableFacts<'f> {
    scope: BTreeMap<&'f Term, &'f Term>,
    /// Each with its cells by column.
    rows: Dossiers<'f, BTreeMap<&'f Term, &'f Term>>,
}

#[derive(Default)]
struct Gathered<'f> {
    objects: Dossiers<'f, ObjectFacts<'f>>,
    values: FxHashSet<(&'f Term, &'f Term)>,
    tables: Dossiers<'f, TableFacts<'f>>,
    cardinalities: Dossiers<'f, (Vec<Term>, BTreeSet<u32>)>,
    unknown_predicates: FxHashSet<&'f str>,
    doubts: Vec<Defect>,
}

impl<'f> Gathered<'f> {
    fn add(&mut self, fact: &'f Fact) -> Result<(), Defect> {
        let (predicate, span) = (&*fact.predicate, fact.span);
        let form = || FORMS.iter().find(|form| form.split('(').next() == Some(predicate));
        let malformed = || Defect::new(span, format!("this fact must have the form `{}`", form().unwrap_or(&"")));
        let agree = |earlier: Option<&Term>, later: &Term| match earlier.filter(|&earlier| earlier != later) {
            Some(earlier) => Err(Defect::new(span, format!("an earlier fact has {} in this place", shown(earlier)))),
            None => Ok(()),
        };
        match (predicate, &fact.arguments[..]) {
            ("part", [name]) => self.objects.of(name, span).is_part = true,
            ("attribute", [name]) => self.objects.of(name, span).is_attribute = true,
            ("parent", [name, parent]) => agree(self.objects.of(name, span).parent.replace(parent), parent)?,
            ("domain", [name, value]) => {
                self.values.insert((name, value));
                self.objects.of(name, span).domain.push(value);
            }
            ("scope", [name, place]) => {
                let (column, object) = pair(place).ok_or_else(malformed)?;
                agree(self.tables.of(name, span).scope.insert(column, object), object)?;
            }
            ("relation", [name, place, value]) => {
                let (column, row) = pair(place).ok_or_else(malformed)?;
                agree(self.tables.of(name, span).rows.of(row, span).insert(column, value), value)?;
            }
            ("cardinality", [key, Term::Number(size)]) if pair(key).is_some() => {
                let size = size.to_i64().and_then(|size| size.try_into().ok()).ok_or_else(malformed)?;
                self.cardinalities.of(key, span).1.insert(size);
            }
            ("group", [key, part]) if pair(key).is_some() => self.cardinalities.of(key, span).0.push(part.clone()),
            _ if demand(fact).is_some() => {}
            _ if form().is_some() => return Err(malformed()),
            _ if self.unknown_predicates.insert(predicate) => {
                let message = format!("{} facts are no part of a formal model, and are ignored", excerpt(predicate));
                self.doubts.push(Defect::new(span, message));
            }
            _ => {}
        }
        Ok(())
    }

    fn draft(&mut self) -> Result<Draft, Defect> {
        let mut draft = Draft::default();
        for &(name, span, ref facts) in &self.objects.entries {
            let defect = |fault: &str| Defect::new(span, format!("{} {fault}", shown(name)));
            let domain = match (facts.is_part, facts.is_attribute) {
                (true, true) => return Err(defect("is both a part and an attribute")),
                (false, false) => return Err(defect("has neither a `part` nor an `attribute` fact")),
                (true, false) if !facts.domain.is_empty() => return Err(defect("is a part, which has no domain")),
                (_, is_attribute) => is_attribute.then(|| facts.domain.iter().copied().cloned().collect()),
            };
            let parent = facts.parent.ok_or_else(|| defect("has no `parent` fact"))?.clone();
            draft.objects.push(DraftObject { name: name.clone(), parent, domain, span });
        }
        for (name, span, facts) in std::mem::take(&mut self.tables.entries) {
            let scope = facts.scope.values().copied().cloned().collect();
            draft.tables.push(DraftTable { name: name.clone(), scope, tuples: self.tuples(name, &facts)?, span });
        }
        for (key, span, (group, sizes)) in std::mem::take(&mut self.cardinalities.entries) {
            let Some((reference, name)) = pair(key) else { continue };
            let (name, reference) = (name.clone(), reference.clone());
            draft.cardinalities.push(DraftCardinality { name, reference, group, sizes, span });
        }
        Ok(draft)
    }

    /// Without those that can never match.
    fn tuples(&mut self, name: &Term, table: &TableFacts<'f>) -> Result<Vec<Vec<Option<Term>>>, Defect> {
        let (undefined, mut tuples) = (undefined_spellings(), Vec::new());
        let is_attribute =
            |object| self.objects.places.get(object).is_some_and(|&at| self.objects.entries[at].2.is_attribute);
        'rows: for (row, span, cells) in &table.rows.entries {
            let defect = |fault: &str| Defect::new(*span, format!("tuple {} of {} {fault}", shown(row), shown(name)));
            if !cells.keys().eq(table.scope.keys()) {
                return Err(defect("must have one value for each column that a `scope` fact names"));
            }
            let mut tuple = Vec::with_capacity(cells.len());
            for (&value, &object) in cells.values().zip(table.scope.values()) {
                let is_in_domain = self.values.contains(&(object, value));
                if !is_in_domain && undefined.contains(value) {
                    tuple.push(None);
                } else if is_in_domain || !is_attribute(object) {
                    tuple.push(Some(value.clone()));
                } else {
                    let fault = format!("never matches: {} is not in the domain of {}", shown(value), shown(object));
                    self.doubts.push(defect(&fault));
                    continue 'rows;
                }
            }
            tuples.push(tuple);
        }
        Ok(tuples)
    }
}

fn pair(term: &Term) -> Option<(&Term, &Term)> {
    match term {
        Term::Function(name, arguments) if name.is_empty() && arguments.len() == 2 => {
            Some((&arguments[0], &arguments[1]))
        }
        _ => None,
    }
}
