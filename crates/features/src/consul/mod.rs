//! The files of pure::variants, whose root tag is `consulmodel`. A feature model lists its elements in any order, and
//! its tree is in their relations.

mod description;
mod link;
mod property;
mod restriction;
mod variant;
mod xml;

use coomkit_model::{Code, ElementId, FileId, Formula, ScriptOwner, Sources, Statement, TreeModel, Value};
use coomkit_syntax::{excerpt, limits};
use rustc_hash::{FxHashMap, FxHashSet};

use self::description::description;
use self::property::properties;
use self::restriction::{Restrictions, statement};
pub use self::variant::read_variant;
use self::xml::{Attribute, SEE_DOCS, Tag};
use crate::draft::{Bounds, Draft};
use crate::logic::path;
use crate::problem::{Result, problem, too_deep};

/// One feature model.
struct File<'x> {
    id: &'x str,
    /// A place among the models.
    model: usize,
    sets: Restrictions<'x>,
    tags: FxHashMap<&'x str, Tag<'x>>,
    /// Those that are in the tree so far.
    elements: FxHashMap<&'x str, ElementId>,
    order: Vec<(ElementId, Tag<'x>)>,
    names: FxHashSet<&'x str>,
}

pub(crate) fn read_models(sources: &Sources, files: &[FileId], draft: &mut Draft) -> Result<()> {
    let documents = files.iter().map(|&file| xml::parse(sources, file)).collect::<Result<Vec<_>>>()?;
    let mut read: Vec<File<'_>> = Vec::new();
    for (document, &file) in documents.iter().zip(files) {
        let root = Tag::root(document, file, "ps:fm", &["head", "restrictions", "elements"])?;
        let id = root.required("id")?;
        if read.iter().any(|other| other.id == id.text) {
            return Err(problem(id.span, "two of the models have this id", "give each file once"));
        }
        read.push(File::read(root, sources.get(file).stem(), draft)?);
    }
    for file in &read {
        file.order.iter().try_for_each(|&(element, tag)| file.rules(element, tag, &read, draft))?;
    }
    Ok(())
}

/// The ids of a model and of something in it. `.` is the model of the file.
fn reference<'c>(code: &'c Code, own: &'c str) -> (&'c str, &'c str) {
    match code.text.trim().split_once('/') {
        Some((".", id)) => (own, id),
        Some(both) => both,
        None => (own, code.text.trim()),
    }
}

fn targets(relation: Tag<'_>) -> Result<Vec<Code>> {
    relation.all("target").map(|target| target.text(&[])).collect()
}

/// The relations of an element in one class.
fn relations<'x>(element: Tag<'x>, class: &str) -> Result<Vec<Tag<'x>>> {
    let mut found = Vec::new();
    for list in element.all("relations") {
        let stated = list.with(&["class"], &["relation"])?.required("class")?;
        if !["ps:children", "ps:parents", "ps:dependencies"].contains(&stated.text) {
            return Err(stated.unsupported("relation class"));
        }
        found.extend(list.children().filter(|_| stated.text == class));
    }
    Ok(found)
}

/// `2`, `n`, `[1,3]` or `[1,n]`, where `n` is the number of targets.
fn bounds(range: Attribute<'_>, size: usize) -> Result<Bounds> {
    let end = |text: &str| if matches!(text.trim(), "n" | "*") { Some(size as u32) } else { text.trim().parse().ok() };
    let pair = range.text.trim().strip_prefix('[').and_then(|rest| rest.strip_suffix(']')?.split_once(','));
    let (min, max) = pair.unwrap_or((range.text, range.text));
    end(min).zip(end(max)).map(|(min, max)| Bounds { min, max }).ok_or_else(|| range.unsupported("range"))
}

impl<'x> File<'x> {
    fn read(root: Tag<'x>, stem: &str, draft: &mut Draft) -> Result<Self> {
        let (id, sets, model) = (root.required("id")?.text, Restrictions::read(root)?, draft.tree.models.len());
        let head = root.only("head")?.map(|head| properties(head.with(&[], &["properties", "desc"])?, &sets, draft));
        let properties = head.transpose()?.unwrap_or_default();
        let stated = |name: &str| {
            let property = properties.iter().find(|property| *property.name == *name)?;
            Some(property.values.first()?.content.clone())
        };
        let (name, library) = (stated("ps:name").map_or(stem.into(), |name| name.text), stated("ps:codelib:scl"));
        let top = draft.next_element();
        draft.tree.models.push(TreeModel { name, id: id.into(), kind: "ps:fm".into(), root: top, properties, library });

        let list = root.one("elements")?.with(&["rootid"], &["element"])?;
        let (tags, elements, order, names) = Default::default();
        let mut file = Self { id, model, sets, tags, elements, order, names };
        for tag in list.children() {
            let id = tag.required("id")?;
            if file.tags.insert(id.text, tag).is_some() {
                return Err(problem(id.span, "two elements have this id", "give each its own"));
            }
        }
        let first = list.required("rootid")?;
        file.element(&Code { text: first.text.into(), span: first.span }, None, 1, draft)?;
        draft.require_root(top);
        for tag in list.children() {
            if !file.elements.contains_key(tag.required("id")?.text) {
                let name = tag.required("name")?;
                let message = format!("{} is not in the tree", excerpt(name.text));
                return Err(problem(name.span, message, "list it in a relation of class `ps:children`"));
            }
        }
        Ok(file)
    }

    fn element(
        &mut self,
        target: &Code,
        parent: Option<ElementId>,
        depth: usize,
        draft: &mut Draft,
    ) -> Result<ElementId> {
        if depth > limits::NESTING {
            return Err(too_deep(target.span, "this element"));
        }
        let (model, key) = reference(target, self.id);
        let (&key, &tag) = self.tags.get_key_value(key).filter(|_| model == self.id).ok_or_else(|| {
            problem(target.span, format!("this model has no element {}", excerpt(&target.text)), "correct the id")
        })?;
        let attributes = ["name", "type", "class", "default", "restriction", "constraint"];
        let name = tag.with(&attributes, &["relations", "properties", "vname", "desc"])?.required("name")?;
        let id = draft.next_element();
        if self.elements.insert(key, id).is_some() {
            return Err(problem(
                target.span,
                format!("{} is in the tree twice", excerpt(name.text)),
                "keep one parent",
            ));
        }
        if !self.names.insert(name.text) {
            return Err(problem(name.span, format!("two elements are named {}", excerpt(name.text)), "rename one"));
        }
        if let Some(class) = tag.get("class").filter(|class| class.text != "ps:feature") {
            return Err(class.unsupported("element class"));
        }
        self.order.push((id, tag));
        draft.grow(1, name.span)?;
        let element = draft.element(name.text, name.span, self.model, parent);
        (element.id, element.kind) = (key.into(), tag.required("type")?.text.into());
        (element.label, element.description) = (description(tag, "vname")?, description(tag, "desc")?);
        draft.tree.elements[id.index()].properties = properties(tag, &self.sets, draft)?;
        for relation in relations(tag, "ps:children")? {
            let kind = relation.with(&["type", "range"], &["target", "desc"])?.required("type")?;
            let member = |target: &Code| self.element(target, Some(id), depth + 1, draft);
            let members = targets(relation)?.iter().map(member).collect::<Result<Vec<_>>>()?;
            let usual = kind.text.strip_prefix("ps:").and_then(|kind| Bounds::named(kind, members.len()));
            let usual = usual.ok_or_else(|| kind.unsupported("group type"))?;
            let range = relation.get("range").map_or(Ok(usual), |range| bounds(range, members.len()))?;
            if !members.is_empty() {
                draft.group(id, members, range, kind.span)?;
            }
        }
        Ok(id)
    }

    fn find(&self, target: &Code, files: &[Self]) -> Result<ElementId> {
        let (model, id) = reference(target, self.id);
        let file = files.iter().find(|file| file.id == model).ok_or_else(|| {
            let message = format!("this refers to the model {}, which is not among the files", excerpt(model));
            problem(target.span, message, "give all the `.xfm` files of the configuration space together")
        })?;
        let missing =
            || problem(target.span, format!("there is no element {}", excerpt(id)), "correct or remove the target");
        file.elements.get(id).copied().ok_or_else(missing)
    }

    /// All that an element demands beside its place in the tree.
    fn rules(&self, element: ElementId, tag: Tag<'x>, files: &[Self], draft: &mut Draft) -> Result<()> {
        let parent = draft.tree[element].parent;
        for relation in relations(tag, "ps:parents")? {
            for target in targets(relation.with(&["type"], &["target"])?)? {
                if Some(self.find(&target, files)?) != parent {
                    return Err(problem(
                        target.span,
                        "this parent does not list the element as its child",
                        "correct one of the two",
                    ));
                }
            }
        }
        for relation in relations(tag, "ps:dependencies")? {
            let kind = relation.with(&["type", "restriction"], &["target", "desc"])?.required("type")?;
            let targets =
                targets(relation)?.iter().map(|target| self.find(target, files)).collect::<Result<Vec<_>>>()?;
            if targets.is_empty() {
                return Err(problem(kind.span, "a relation without a target is not supported", SEE_DOCS));
            }
            let restrictions = self.sets.of(relation, "restriction")?;
            draft.grow(restrictions.len(), kind.span)?;
            link::link(draft, element, kind, &targets, restrictions)?;
        }
        let (restrictions, constraints) = (self.sets.of(tag, "restriction")?, self.sets.of(tag, "constraint")?);
        draft.grow(restrictions.len() + constraints.len(), draft.span(element))?;
        if let [first, others @ ..] = restrictions {
            let usual = || format!("{} can only be selected where its restriction holds.", draft.label(element)).into();
            let explanation = first.description.clone().filter(|_| others.is_empty()).unwrap_or_else(usual);
            let script = statement(restrictions, ScriptOwner::Restriction(element));
            draft.rule_if(draft.is_selected(element), script, first.code.span).explanation = Some(explanation);
        }
        for constraint in constraints {
            let script = statement(std::slice::from_ref(constraint), ScriptOwner::Constraint(element));
            draft.rule(script, constraint.code.span).explanation = constraint.description.clone();
        }
        if let (true, Some(parent)) = (tag.flag("default")?, parent) {
            let (target, value) = (path(draft.tree[element].selection), Formula::Constant(Value::Boolean(true)));
            let statement = Statement::Default { target, value, priority: None };
            draft.rule_if(draft.is_selected(parent), statement, tag.required("default")?.span);
        }
        Ok(())
    }
}
