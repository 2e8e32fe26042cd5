//! Builds a definition from names.

use std::collections::BTreeSet;
use std::fmt;

use coomkit_ground::MAX_DEPTH;
use coomkit_model::Span;
use coomkit_syntax::excerpt;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::facts::undefined_spellings;
use crate::{Definition, GroupCardinality, Object, ObjectId, TableConstraint, Term};

/// The name of the root, which is never declared.
pub const ROOT: &str = "root";

/// Objects and constraints in any order. Nothing is checked before [`Draft::build`].
#[derive(Clone, Debug, Default)]
pub struct Draft {
    pub(crate) objects: Vec<DraftObject>,
    pub(crate) tables: Vec<DraftTable>,
    pub(crate) cardinalities: Vec<DraftCardinality>,
}

#[derive(Clone, Debug)]
pub(crate) struct DraftObject {
    pub(crate) name: Term,
    pub(crate) parent: Term,
    pub(crate) domain: Option<Vec<Term>>,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct DraftTable {
    pub(crate) name: Term,
    pub(crate) scope: Vec<Term>,
    pub(crate) tuples: Vec<Vec<Option<Term>>>,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct DraftCardinality {
    pub(crate) name: Term,
    pub(crate) reference: Term,
    pub(crate) group: Vec<Term>,
    pub(crate) sizes: BTreeSet<u32>,
    pub(crate) span: Span,
}

/// Why names do not make a model, or an instantiation of one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Defect {
    /// What is wrong.
    pub message: String,
    pub(crate) span: Span,
}

/// Where the objects and constraints of a definition are written. Empty for one that has no file.
#[derive(Clone, Debug, Default)]
pub struct Spans {
    pub(crate) objects: Vec<Span>,
    pub(crate) tables: Vec<Span>,
    pub(crate) cardinalities: Vec<Span>,
    /// The first `include` or `value` fact of an object.
    pub(crate) demands: FxHashMap<ObjectId, Span>,
}

impl Draft {
    pub fn part(&mut self, name: impl Into<Term>, parent: impl Into<Term>) -> &mut Self {
        self.objects.push(DraftObject {
            name: name.into(),
            parent: parent.into(),
            domain: None,
            span: Span::default(),
        });
        self
    }

    pub fn attribute(
        &mut self,
        name: impl Into<Term>,
        parent: impl Into<Term>,
        domain: impl IntoIterator<Item: Into<Term>>,
    ) -> &mut Self {
        let (name, parent, domain) = (name.into(), parent.into(), Some(terms(domain)));
        self.objects.push(DraftObject { name, parent, domain, span: Span::default() });
        self
    }

    /// `None` is *undefined*. In the column of a part, any value means that it is included.
    pub fn table(
        &mut self,
        name: impl Into<Term>,
        scope: impl IntoIterator<Item: Into<Term>>,
        tuples: impl IntoIterator<Item: IntoIterator<Item = Option<Term>>>,
    ) -> &mut Self {
        let tuples = tuples.into_iter().map(Vec::from_iter).collect();
        self.tables.push(DraftTable { name: name.into(), scope: terms(scope), tuples, span: Span::default() });
        self
    }

    pub fn cardinality(
        &mut self,
        name: impl Into<Term>,
        reference: impl Into<Term>,
        group: impl IntoIterator<Item: Into<Term>>,
        sizes: impl IntoIterator<Item = u32>,
    ) -> &mut Self {
        self.cardinalities.push(DraftCardinality {
            name: name.into(),
            reference: reference.into(),
            group: terms(group),
            sizes: sizes.into_iter().collect(),
            span: Span::default(),
        });
        self
    }

    pub fn build(&self) -> Result<Definition, Defect> {
        self.resolve().map(|(definition, _)| definition)
    }

    pub(crate) fn resolve(&self) -> Result<(Definition, Spans), Defect> {
        let (objects, spans) = self.tree()?;
        let mut resolver = Resolver::new(&objects);
        let tables = self.tables.iter().map(|table| resolver.table(table)).collect::<Result<_, _>>()?;
        let cardinalities = self.cardinalities.iter().map(|one| resolver.cardinality(one)).collect::<Result<_, _>>()?;
        let spans = Spans {
            objects: spans,
            tables: self.tables.iter().map(|table| table.span).collect(),
            cardinalities: self.cardinalities.iter().map(|cardinality| cardinality.span).collect(),
            demands: FxHashMap::default(),
        };
        Ok((Definition { objects, tables, cardinalities }, spans))
    }

    /// The objects depth first, siblings as they were declared.
    fn tree(&self) -> Result<(Vec<Object>, Vec<Span>), Defect> {
        let root = Term::string(ROOT);
        let mut is_part = FxHashMap::from_iter([(&root, true)]);
        let mut children = FxHashMap::<&Term, Vec<&DraftObject>>::default();
        for object in &self.objects {
            if is_part.insert(&object.name, object.domain.is_none()).is_some() {
                let fault = if object.name == root { "is the name of the root" } else { "is declared twice" };
                return Err(Defect::new(object.span, format!("{} {fault}", shown(&object.name))));
            }
            children.entry(&object.parent).or_default().push(object);
        }
        if let Some(object) = self.objects.iter().find(|object| is_part.get(&object.parent) != Some(&true)) {
            let message = format!("the parent of {}, {}, is no part", shown(&object.name), shown(&object.parent));
            return Err(Defect::new(object.span, message));
        }
        let mut objects = vec![Object { name: root.clone(), parent: ObjectId::ROOT, domain: None }];
        let (mut spans, mut pending) = (vec![Span::default()], Vec::new());
        let mut next = (&root, 0);
        loop {
            let (parent, below) = (ObjectId::new(objects.len() - 1), children.remove(next.0).unwrap_or_default());
            pending.extend(below.into_iter().rev().map(|child| (child, parent, next.1 + 1)));
            let Some((object, parent, depth)) = pending.pop() else { break };
            if object.domain.is_none() && depth > MAX_DEPTH + 1 {
                let message = format!("with {}, parts are nested more than {MAX_DEPTH} deep", shown(&object.name));
                return Err(Defect::new(object.span, message));
            }
            objects.push(Object { name: object.name.clone(), parent, domain: object.distinct_values()? });
            spans.push(object.span);
            next = (&object.name, depth);
        }
        match self.objects.iter().find(|object| children.contains_key(&object.parent)) {
            Some(object) => {
                let message =
                    format!("the parents of {} run in a circle, and never reach the root", shown(&object.name));
                Err(Defect::new(object.span, message))
            }
            None => Ok((objects, spans)),
        }
    }
}

impl DraftObject {
    fn distinct_values(&self) -> Result<Option<Vec<Term>>, Defect> {
        let Some(domain) = &self.domain else { return Ok(None) };
        if undefined_spellings().iter().all(|spelling| domain.contains(spelling)) {
            let fault =
                "holds both `undefined` and `\"undefined\"`, but facts need one of them for an absent attribute";
            return Err(Defect::new(self.span, format!("the domain of {} {fault}", shown(&self.name))));
        }
        let mut seen = FxHashSet::default();
        Ok(Some(domain.iter().filter(|value| seen.insert(*value)).cloned().collect()))
    }
}

struct Resolver<'d> {
    objects: &'d [Object],
    ids: FxHashMap<&'d Term, ObjectId>,
    places: FxHashMap<(ObjectId, &'d Term), u32>,
    /// A cardinality's name goes with its reference object.
    constraints: FxHashSet<(Option<ObjectId>, Term)>,
}

impl<'d> Resolver<'d> {
    fn new(objects: &'d [Object]) -> Self {
        let numbered = || (0..).map(ObjectId).zip(objects);
        let places = numbered().flat_map(|(id, object)| {
            object.domain.iter().flatten().zip(0..).map(move |(value, place)| ((id, value), place))
        });
        let ids = numbered().map(|(id, object)| (&object.name, id)).collect();
        Self { objects, ids, places: places.collect(), constraints: FxHashSet::default() }
    }

    fn table(&mut self, DraftTable { name, scope, tuples, span }: &DraftTable) -> Result<TableConstraint, Defect> {
        let defect = |fault: String| Defect::new(*span, format!("the table {} {fault}", shown(name)));
        if !self.constraints.insert((None, name.clone())) {
            return Err(defect("is declared twice".into()));
        }
        if scope.is_empty() {
            return Err(defect("has no object in its scope".into()));
        }
        let id = |name| self.ids.get(name).ok_or_else(|| defect(format!("names {}, which is no object", shown(name))));
        let scope = scope.iter().map(|name| id(name).copied()).collect::<Result<Vec<_>, _>>()?;
        let mut cells = Vec::new();
        for tuple in tuples {
            if tuple.len() != scope.len() {
                return Err(defect(format!("has a tuple of length {} for a scope of {}", tuple.len(), scope.len())));
            }
            for (cell, &id) in tuple.iter().zip(&scope) {
                let Object { name, domain, .. } = &self.objects[id.index()];
                let stray =
                    |value| defect(format!("has {}, which is not in the domain of {}", shown(value), shown(name)));
                cells.push(match (cell, domain) {
                    (None, _) => None,
                    (Some(_), None) => Some(0),
                    (Some(value), Some(_)) => Some(*self.places.get(&(id, value)).ok_or_else(|| stray(value))?),
                });
            }
        }
        Ok(TableConstraint { name: name.clone(), scope, cells })
    }

    fn cardinality(&mut self, draft: &DraftCardinality) -> Result<GroupCardinality, Defect> {
        let defect = |fault: &str| Defect::new(draft.span, format!("the cardinality {} {fault}", shown(&draft.name)));
        let part = |name: &Term| {
            let id = self.ids.get(name).copied().filter(|id| self.objects[id.index()].domain.is_none());
            id.ok_or_else(|| defect(&format!("names {}, which is no part", shown(name))))
        };
        let reference = part(&draft.reference)?;
        let group = draft.group.iter().map(part).collect::<Result<BTreeSet<_>, _>>()?;
        if group.contains(&reference) || group.contains(&ObjectId::ROOT) {
            return Err(defect("has the root, or its own reference object, in its group"));
        }
        if !self.constraints.insert((Some(reference), draft.name.clone())) {
            return Err(defect("is declared twice"));
        }
        let (name, sizes) = (draft.name.clone(), draft.sizes.clone());
        Ok(GroupCardinality { name, reference, group: group.into_iter().collect(), sizes })
    }
}

impl Defect {
    pub(crate) fn new(span: Span, message: String) -> Self {
        Self { message, span }
    }
}

impl fmt::Display for Defect {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.message)
    }
}

impl std::error::Error for Defect {}

fn terms(items: impl IntoIterator<Item: Into<Term>>) -> Vec<Term> {
    items.into_iter().map(Into::into).collect()
}

/// A term as a message shows it.
pub(crate) fn shown(term: &Term) -> String {
    excerpt(&term.to_string())
}
