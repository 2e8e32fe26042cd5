//! The Universal Variability Language: its files, joined by their imports, to a tree.

mod attribute;
mod constraint;
mod cursor;
mod document;
mod expression;
mod lexer;
mod wording;

use coomkit_model::{ElementId, FileId, Property, Sources, Span, TreeModel};
use coomkit_syntax::{excerpt, limits};
use rustc_hash::{FxHashMap, FxHashSet};

use self::cursor::dotted;
use self::document::{Document, Import, Node, document};
use self::expression::Expression;
use crate::draft::Draft;
use crate::problem::{Result, did_you_mean, problem, too_deep};
use crate::value::{field_type, field_value};

/// The names of one model of the tree. A file that is imported twice is two models.
#[derive(Default)]
struct Scope<'d> {
    features: FxHashMap<&'d str, ElementId>,
    /// From an alias to a place among the models.
    imports: FxHashMap<&'d str, usize>,
}

struct Planter<'d> {
    sources: &'d Sources,
    documents: &'d [Document<'d>],
    draft: &'d mut Draft,
    scopes: Vec<Scope<'d>>,
    /// Each with its model.
    constraints: Vec<(usize, &'d Expression)>,
    /// The documents that are being added, the innermost last.
    open: Vec<&'d Document<'d>>,
}

pub(crate) fn read(sources: &Sources, files: &[FileId], draft: &mut Draft) -> Result<()> {
    let documents = files.iter().map(|&file| document(sources, file)).collect::<Result<Vec<_>>>()?;
    let (scopes, constraints, open) = Default::default();
    let mut planter = Planter { sources, documents: &documents, draft, scopes, constraints, open };
    let imports = documents.iter().flat_map(|document| &document.imports);
    let imported = imports.map(|import| Ok(planter.find(import)?.file)).collect::<Result<FxHashSet<_>>>()?;
    let mut is_added = FxHashSet::default();
    // What is left after those that nothing imports lies on a circle of imports, or below one, and ends in an error.
    for is_imported in [false, true] {
        for document in documents.iter().filter(|document| imported.contains(&document.file) == is_imported) {
            is_added.extend(planter.draft.tree.models.iter().map(|model| planter.draft.span(model.root).file));
            if !is_added.contains(&document.file) {
                let stem = sources.get(document.file).stem();
                let root = planter.model(document, document.namespace.as_deref().unwrap_or(stem), None, 1)?;
                planter.draft.require_root(root);
            }
        }
    }
    constraint::add_all(sources, &planter.scopes, &planter.constraints, planter.draft);
    Ok(())
}

fn stem(sources: &Sources, file: FileId) -> &str {
    sources.get(file).name.rsplit_once('.').map_or("", |(stem, _)| stem)
}

impl<'d> Planter<'d> {
    /// By its folders and name; else by its name alone, since files may come without folders; else by its namespace.
    fn find(&self, import: &Import) -> Result<&'d Document<'d>> {
        let path =
            |document: &Document<'_>| format!(".{}", stem(self.sources, document.file).replace(['/', '\\'], "."));
        let (whole, name) = (format!(".{}", import.target), import.target.rsplit('.').next().unwrap_or_default());
        let tests: [&dyn Fn(&Document<'_>) -> bool; 3] = [
            &|document| path(document).ends_with(&whole),
            &|document| path(document).rsplit('.').next() == Some(name),
            &|document| document.namespace.as_ref() == Some(&import.target),
        ];
        let shown = excerpt(&import.target);
        for test in tests {
            match self.documents.iter().filter(|document| test(document)).collect::<Vec<_>>()[..] {
                [] => {}
                [only] => return Ok(only),
                _ => return Err(problem(import.span, format!("several files could be {shown}"), "rename one")),
            }
        }
        let hint = format!("give {} together with this file", excerpt(&format!("{name}.uvl")));
        Err(problem(import.span, format!("the imported model {shown} is not among the files"), hint))
    }

    fn model(
        &mut self,
        document: &'d Document<'d>,
        name: &str,
        parent: Option<ElementId>,
        depth: usize,
    ) -> Result<ElementId> {
        let (model, root) = (self.scopes.len(), self.draft.next_element());
        let (name, kind, properties): (std::rc::Rc<str>, _, _) = (name.into(), "ps:fm".into(), Vec::new());
        self.draft.tree.models.push(TreeModel { id: name.clone(), name, kind, root, properties, library: None });
        self.scopes.push(Scope::default());
        self.open.push(document);
        self.draft.grow(document.constraints.len() / 8, document.root.span)?;
        self.feature(&document.root, model, parent, depth)?;
        self.open.pop();
        let mut aliases = FxHashSet::default();
        for Import { alias, span, .. } in &document.imports {
            if !aliases.insert(alias) {
                return Err(problem(
                    *span,
                    format!("two imports are called {}", excerpt(alias)),
                    "rename one with `as`",
                ));
            }
            if !self.scopes[model].imports.contains_key(&**alias) {
                let hint = format!("put its root into a group, as in {}", excerpt(&format!("{alias}.Root")));
                return Err(problem(*span, "this imported model has no place in the tree", hint));
            }
        }
        self.constraints.extend(document.constraints.iter().map(|constraint| (model, constraint)));
        Ok(root)
    }

    fn feature(
        &mut self,
        node: &'d Node<'d>,
        model: usize,
        parent: Option<ElementId>,
        depth: usize,
    ) -> Result<ElementId> {
        if depth.max(self.open.len()) > limits::NESTING {
            return Err(too_deep(node.span, "this feature"));
        }
        self.draft.grow(1 + node.attributes.values.len() + node.attributes.constraints.len(), node.span)?;
        let id = self.draft.next_element();
        if let [name] = node.names[..] {
            self.draft.element(name.text, node.span, model, parent);
            if let Some(first) = self.scopes[model].features.insert(name.text, id) {
                let line = self.sources.get(node.span.file).place(self.draft.span(first).start).line;
                let message = format!("the feature {} is declared twice", excerpt(name.text));
                return Err(problem(node.span, message, format!("the first is on line {line}; rename one")));
            }
        } else {
            self.graft(node, model, parent, depth)?;
        }
        self.properties(node, id)?;
        self.constraints.extend(node.attributes.constraints.iter().map(|constraint| (model, constraint)));
        for group in &node.groups {
            let member = |member: &'d Node<'d>| self.feature(member, model, Some(id), depth + 1);
            let members = group.members.iter().map(member).collect::<Result<Vec<_>>>()?;
            self.draft.group(id, members, group.bounds, group.span)?;
        }
        Ok(id)
    }

    /// Adds the imported model whose root a node names.
    fn graft(&mut self, node: &Node<'_>, model: usize, parent: Option<ElementId>, depth: usize) -> Result<()> {
        let (alias, name) = (dotted(&node.names[..node.names.len() - 1]), node.names[node.names.len() - 1]);
        let imports = &self.open[self.open.len() - 1].imports;
        let import = imports.iter().find(|import| import.alias == alias).ok_or_else(|| {
            let usual = "list it under `imports`, or put a name with dots in double quotes";
            let hint = did_you_mean(&alias, imports.iter().map(|import| &*import.alias), usual);
            problem(node.span, format!("there is no import {}", excerpt(&alias)), hint)
        })?;
        let document = self.find(import)?;
        if self.open.iter().any(|open| open.file == document.file) {
            return Err(problem(
                import.span,
                "this import leads back to its own file",
                "remove an import of the circle",
            ));
        }
        let root = dotted(&document.root.names);
        if root != name.text {
            let message = format!("{} is not the root of {}", excerpt(name.text), excerpt(&alias));
            return Err(problem(
                name.span,
                message,
                format!("a model joins the tree as a whole, by {}", excerpt(&root)),
            ));
        }
        if node.kind.is_some() {
            return Err(problem(node.span, "an imported feature cannot be given a type", "state it in its own file"));
        }
        let next = self.scopes.len();
        if self.scopes[model].imports.insert(&import.alias, next).is_some() {
            let hint = "import the file again under another name, with `as`";
            return Err(problem(node.span, format!("{} is in the tree twice", excerpt(&alias)), hint));
        }
        let name = if self.open.len() > 1 { format!("{}.{alias}", self.draft.tree.models[model].name) } else { alias };
        self.model(document, &name, parent, depth).map(drop)
    }

    fn properties(&mut self, node: &Node<'_>, id: ElementId) -> Result<()> {
        let mut written: Vec<(Property, Span)> = node.attributes.values.clone();
        let mut take = |names: [&str; 2], kind: Option<&str>| {
            let fits = |known: &Property| names.contains(&&*known.name) && kind.is_none_or(|kind| *known.kind == *kind);
            let at = written.iter().position(|(known, _)| fits(known) && !known.kind.ends_with(']'))?;
            Some(written.remove(at).0.values.swap_remove(0).content)
        };
        let description = take(["featureDescription__", "description"], Some("ps:string"));
        if let Some(kind) = node.kind {
            let default =
                take(["value", "default"], None).map(|code| field_value(&field_type(kind), &code)).transpose()?;
            let field = Some(self.draft.field(field_type(kind), default, node.span));
            written.insert(0, (Property { field, ..attribute::property("value", kind, Vec::new()) }, node.span));
        }
        let element = &mut self.draft.tree.elements[id.index()];
        element.description = description.map(|code| code.text).or(element.description.take());
        let mut names: FxHashSet<_> = element.properties.iter().map(|known| known.name.clone()).collect();
        for (property, span) in written {
            if !names.insert(property.name.clone()) {
                let message = format!("the attribute {} is given twice", excerpt(&property.name));
                return Err(problem(span, message, "remove one"));
            }
            element.properties.push(Property { id: format!("{}.{}", element.name, property.name).into(), ..property });
        }
        Ok(())
    }
}
