//! A variant as user input. It describes a whole product: what it does not select is left out, and an attribute that it
//! does not set has the model's value. Who selected an element, the user or the tool, makes no difference.

use coomkit_model::{
    Address, AddressStep, Code, Diagnostic, Element, FeatureId, FeatureTree, FileId, Formula, Input, Model, Request,
    Source, Sources, Span, Statement, Type, Value,
};
use coomkit_syntax::excerpt;
use rustc_hash::{FxHashMap, FxHashSet};

use super::xml::{self, Tag};
use super::{property, reference};
use crate::problem::{Problem, Result, problem};
use crate::value::field_value;

pub fn read_variant(model: &Model, source: Source) -> Result<Input, Vec<Diagnostic>> {
    let mut sources = Sources::default();
    let file = sources.add(source);
    let no_tree = FeatureTree::default();
    let (values, models, foreign, warnings) = Default::default();
    let mut variant =
        Variant { model, tree: model.tree.as_deref().unwrap_or(&no_tree), values, models, foreign, warnings };
    let requests = variant.read(&sources, file).map_err(|error| vec![error.error(&sources)])?;
    let warnings = variant.warnings.into_iter().map(|warning| warning.warning(&sources)).collect();
    Ok(Input { sources, requests, warnings })
}

struct Variant<'m> {
    model: &'m Model,
    tree: &'m FeatureTree,
    values: FxHashMap<FeatureId, (Value, Span)>,
    /// The places of those that it refers to.
    models: FxHashSet<usize>,
    /// The references to models that are not loaded.
    foreign: Vec<Span>,
    warnings: Vec<Problem>,
}

impl Variant<'_> {
    fn read(&mut self, sources: &Sources, file: FileId) -> Result<Vec<Request>> {
        let document = xml::parse(sources, file)?;
        let root = Tag::root(&document, file, "ps:vdm", &["head", "elements"])?;
        if let Some(head) = root.only("head")? {
            head.with(&[], &["properties", "desc"])?;
        }
        let tree = self.tree;
        let elements: FxHashMap<_, _> = tree.elements.iter().map(|one| ((one.model, &*one.id), one)).collect();
        let mut stale = Vec::new();
        for tag in root.one("elements")?.with(&[], &["element"])?.children() {
            let (is_selected, target) = selection(tag)?;
            let (model, id) = reference(&target, "");
            let Some(model) = tree.models.iter().position(|known| *known.id == *model) else {
                self.foreign.push(target.span);
                continue;
            };
            self.models.insert(model);
            match elements.get(&(model, id)) {
                Some(element) => {
                    self.set(element.selection, Value::Boolean(is_selected), target.span)?;
                    tag.listed("properties", "property")?
                        .into_iter()
                        .try_for_each(|one| self.attribute(element, one))?;
                }
                None if is_selected => {
                    let message = format!("this selects an element that {} lacks", excerpt(&tree.models[model].name));
                    return Err(problem(target.span, message, "the variant may be for another version of the model"));
                }
                None => stale.push(target.span),
            }
        }
        if self.models.is_empty() {
            let message = "the variant refers to none of the loaded models";
            return Err(problem(root.span(), message, "load the `.xfm` files that it was made for"));
        }
        for (spans, what, hint) in [
            (&self.foreign, "of models that are not loaded", "load their `.xfm` files too; family models are not read"),
            (&stale, "that are not selected and no longer in their model", "save the variant again"),
        ] {
            let warning = |&first| problem(first, format!("elements {what} are skipped ({})", spans.len()), hint);
            self.warnings.extend(spans.first().map(warning));
        }
        for (_, model) in tree.models.iter().enumerate().filter(|(at, _)| !self.models.contains(at)) {
            let message = format!("the variant says nothing of {}, which stays undecided", excerpt(&model.name));
            self.warnings.push(problem(root.span(), message, "load only the models that it was made for"));
        }
        Ok(self.requests(root.span()))
    }

    fn set(&mut self, feature: FeatureId, value: Value, span: Span) -> Result<()> {
        if self.values.insert(feature, (value.clone(), span)).is_some_and(|(earlier, _)| earlier != value) {
            let message = format!("{} is given two different values", excerpt(&self.model[feature].name));
            return Err(problem(span, message, "remove one"));
        }
        Ok(())
    }

    /// An attribute is named by its model and its id. Authors, dates and the selector are named `ps:…`.
    fn attribute(&mut self, element: &Element, tag: Tag<'_>) -> Result<()> {
        let name = tag.required("name")?;
        if name.text.starts_with("ps:") {
            return Ok(());
        }
        tag.with(&property::ATTRIBUTES[..6], &["constant", "desc"])?;
        let id = name.text.rsplit('/').next().unwrap_or_default();
        let Some(property) = element.properties.iter().find(|property| *property.id == *id) else {
            let message = format!("{} has no attribute with the id {}", excerpt(&element.name), excerpt(id));
            return Err(problem(name.span, message, "the variant may be for another version of the model"));
        };
        let Some(field) = property.field else {
            let message = format!("the attribute {} of {} is fixed", excerpt(&property.name), excerpt(&element.name));
            return Err(problem(name.span, message, "remove it from the variant"));
        };
        let kind = &self.model[field].kind;
        match tag.only("constant")?.map(|constant| constant.text(&["type"])).transpose()? {
            Some(code) if *kind == Type::Text || !code.text.is_empty() => {
                self.set(field, field_value(kind, &code)?, code.span)
            }
            _ => Ok(()),
        }
    }

    /// In the order of the tree. `whole` is the place of what the variant leaves unsaid.
    fn requests(&mut self, whole: Span) -> Vec<Request> {
        for rule in self.model.rules.iter().filter(|rule| rule.conditions.is_empty()) {
            if let Statement::Default { target, value: Formula::Constant(value), .. } = &rule.statement
                && let Some(field) = target.feature()
            {
                self.values.entry(field).or_insert((value.clone(), whole));
            }
        }
        let mut requests = Vec::new();
        for element in self.tree.elements.iter().filter(|element| self.models.contains(&element.model)) {
            self.values.entry(element.selection).or_insert((Value::Boolean(false), whole));
            for feature in [element.selection].into_iter().chain(element.properties.iter().filter_map(|one| one.field))
            {
                let address = Address([AddressStep { feature, index: 0 }].into_iter().collect());
                requests.extend(self.values.remove(&feature).map(|(value, span)| Request {
                    address,
                    value: Some(value),
                    span,
                }));
            }
        }
        requests
    }
}

/// Whether an entry selects its element, and the reference to that.
fn selection(tag: Tag<'_>) -> Result<(bool, Code)> {
    let class = tag.with(&["type", "class"], &["relations", "properties", "desc"])?.required("class")?;
    if class.text != "ps:selection" {
        return Err(class.unsupported("element class"));
    }
    let state = tag.required("type")?;
    if !["ps:selected", "ps:unselected", "ps:nonselectable", "ps:excluded"].contains(&state.text) {
        return Err(state.unsupported("selection state"));
    }
    let relation = tag.one("relations")?.with(&["class"], &["relation"])?.one("relation")?;
    let kind = relation.with(&["type"], &["target"])?.required("type")?;
    if kind.text != "ps:references" {
        return Err(kind.unsupported("relation type"));
    }
    Ok((state.text == "ps:selected", relation.one("target")?.text(&[])?))
}
