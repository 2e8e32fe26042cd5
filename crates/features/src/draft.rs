//! A feature tree and its typed model, as a reader builds them. Elements are added in preorder.

use std::rc::Rc;

use coomkit_model::{
    Cardinality, ChildGroup, Condition, Element, ElementId, Feature, FeatureId, FeatureTree, Formula, Model, Rule,
    Sources, Span, Statement, Structure, StructureId, Type, Value,
};
use coomkit_syntax::excerpt;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::logic::{at_least, at_most, equivalent, holds, implies, path};
use crate::problem::{Problem, Result, problem};

/// Features and attributes. Imports can multiply those that are written.
const MAX_SIZE: usize = 1_000_000;

#[derive(Default)]
pub(crate) struct Draft {
    pub(crate) tree: FeatureTree,
    pub(crate) errors: Vec<Problem>,
    features: Vec<Feature>,
    rules: Vec<Rule>,
    size: usize,
}

impl Draft {
    /// Accounts for features and attributes that are about to be added.
    pub(crate) fn grow(&mut self, size: usize, span: Span) -> Result<()> {
        self.size += size;
        if self.size > MAX_SIZE {
            return Err(problem(span, format!("the model has over {MAX_SIZE} features and attributes"), "split it"));
        }
        Ok(())
    }

    pub(crate) fn next_element(&self) -> ElementId {
        ElementId::new(self.tree.elements.len())
    }

    pub(crate) fn element(&mut self, name: &str, span: Span, model: usize, parent: Option<ElementId>) -> &mut Element {
        let (name, at): (Rc<str>, _) = (name.into(), self.tree.elements.len());
        let selection = self.feature(name.clone(), Type::Boolean, span);
        self.tree.elements.push(Element {
            id: name.clone(),
            name,
            kind: "ps:feature".into(),
            label: None,
            description: None,
            model,
            parent,
            groups: Vec::new(),
            properties: Vec::new(),
            selection,
        });
        &mut self.tree.elements[at]
    }

    /// The feature for an attribute that a user may set. It is named later, after its element.
    pub(crate) fn field(&mut self, kind: Type, default: Option<Value>, span: Span) -> FeatureId {
        let field = self.feature("".into(), kind, span);
        if let Some(value) = default {
            self.rule(
                Statement::Default { target: path(field), value: Formula::Constant(value), priority: None },
                span,
            );
        }
        field
    }

    fn feature(&mut self, name: Rc<str>, kind: Type, span: Span) -> FeatureId {
        let (owner, position, cardinality) = (StructureId::PRODUCT, self.features.len() as u32, Cardinality::ONE);
        self.features.push(Feature { name, owner, position, cardinality, kind, is_static: false, span });
        FeatureId(position)
    }

    pub(crate) fn kind(&self, field: FeatureId) -> &Type {
        &self.features[field.index()].kind
    }

    pub(crate) fn span(&self, element: ElementId) -> Span {
        self.features[self.tree[element].selection.index()].span
    }

    /// What an explanation calls an element.
    pub(crate) fn label(&self, element: ElementId) -> &str {
        self.tree[element].label.as_deref().unwrap_or(&self.tree[element].name)
    }

    /// The first few labels, as in "A, B or 7 others".
    pub(crate) fn listing(&self, elements: &[ElementId], conjunction: &str) -> String {
        let shown = if elements.len() > 5 { 4 } else { elements.len() };
        let mut labels: Vec<String> = elements[..shown].iter().map(|&element| self.label(element).into()).collect();
        labels.extend((shown < elements.len()).then(|| format!("{} others", elements.len() - shown)));
        let last = labels.pop().unwrap_or_default();
        if labels.is_empty() { last } else { format!("{} {conjunction} {last}", labels.join(", ")) }
    }

    pub(crate) fn is_selected(&self, element: ElementId) -> Condition {
        holds(self.tree[element].selection)
    }

    pub(crate) fn selections(&self, elements: &[ElementId]) -> Vec<FeatureId> {
        elements.iter().map(|&element| self.tree[element].selection).collect()
    }

    pub(crate) fn rule(&mut self, statement: Statement, span: Span) -> &mut Rule {
        let at = self.rules.len();
        self.rules.push(Rule::new(StructureId::PRODUCT, statement, span));
        &mut self.rules[at]
    }

    /// The condition is not written anywhere, so its span is empty.
    pub(crate) fn rule_if(&mut self, condition: Condition, statement: Statement, span: Span) -> &mut Rule {
        let rule = self.rule(statement, span);
        rule.conditions.push(condition.into());
        rule.condition_spans.push(Span { end: span.start, ..span });
        rule
    }

    pub(crate) fn require(&mut self, condition: Condition, span: Span, explanation: String) {
        self.rule(Statement::Require(condition), span).explanation = Some(explanation.into());
    }

    pub(crate) fn require_root(&mut self, root: ElementId) {
        self.require(self.is_selected(root), self.span(root), format!("{} is always selected.", self.label(root)));
    }

    /// Adds a group whose members have been added, and its rules.
    pub(crate) fn group(
        &mut self,
        parent: ElementId,
        members: Vec<ElementId>,
        range: Bounds,
        span: Span,
    ) -> Result<()> {
        let size = members.len() as u32;
        let (min, max) = (range.min, range.max.min(size));
        if min > max {
            let message = if min > size {
                format!("this group asks for {min} features, but has only {size}")
            } else {
                format!("this group asks for at least {min} features, but at most {max}")
            };
            return Err(problem(span, message, "correct its range"));
        }
        let owner = self.label(parent).to_owned();
        for &member in &members {
            let span = self.span(member);
            let (inner, outer, label) = (self.is_selected(member), self.is_selected(parent), self.label(member));
            if min == size {
                self.require(equivalent(inner, outer), span, format!("{label} is a mandatory part of {owner}."));
            } else {
                self.require(implies(inner, outer), span, format!("{label} is a part of {owner}."));
            }
        }
        let (features, mut demands) = (self.selections(&members), Vec::new());
        if 0 < min && min < size {
            demands.push(implies(self.is_selected(parent), at_least(min, &features)));
        }
        if max < size {
            demands.push(at_most(max, &features));
        }
        if !demands.is_empty() {
            let word = |count| if count == 1 { "one".into() } else { format!("{count}") };
            let amount = match (min, max) {
                _ if min == max => format!("needs exactly {}", word(min)),
                (0, _) => format!("allows at most {}", word(max)),
                _ if max == size => format!("needs at least {}", word(min)),
                _ => format!("needs {min} to {max}"),
            };
            let explanation = format!("{owner} {amount} of {}.", self.listing(&members, "and"));
            self.require(Condition::And(demands), span, explanation);
        }
        self.tree.elements[parent.index()].groups.push(ChildGroup { members, min, max });
        Ok(())
    }

    /// Puts its model's name before each name that several models have, and names the fields of attributes.
    pub(crate) fn name_features(&mut self) -> Result<()> {
        let mut uses = FxHashMap::<&str, u32>::default();
        self.tree.elements.iter().for_each(|element| *uses.entry(&element.name).or_default() += 1);
        for element in &self.tree.elements {
            let mut name = element.name.clone();
            if uses[&*name] > 1 {
                name = format!("{}.{name}", self.tree.models[element.model].name).into();
            }
            for property in &element.properties {
                if let Some(field) = property.field {
                    self.features[field.index()].name = format!("{name}.{}", property.name).into();
                }
            }
            self.features[element.selection.index()].name = name;
        }
        let mut names = FxHashSet::default();
        match self.features.iter().find(|feature| !names.insert(&feature.name)) {
            Some(twin) => {
                Err(problem(twin.span, format!("two fields would have the path {}", excerpt(&twin.name)), "rename one"))
            }
            None => Ok(()),
        }
    }

    pub(crate) fn into_model(self, sources: Sources) -> Model {
        let product = Structure {
            name: "product".into(),
            features: (0..self.features.len()).map(FeatureId::new).collect(),
            span: self.features.first().map_or_else(Span::default, |root| root.span),
        };
        Model {
            sources,
            structures: vec![product],
            features: self.features,
            rules: self.rules,
            subtractions: Vec::new(),
            first_tables: Vec::new(),
            extracts: Vec::new(),
            is_extended: true,
            tree: Some(self.tree.into()),
            ..Model::default()
        }
    }
}

/// How many members of a group a selected parent needs. `max` may be more than there are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Bounds {
    pub(crate) min: u32,
    pub(crate) max: u32,
}

impl Bounds {
    /// Both formats have these four kinds.
    pub(crate) fn named(kind: &str, size: usize) -> Option<Self> {
        let size = size as u32;
        let (min, max) = match kind {
            "mandatory" => (size, size),
            "optional" => (0, size),
            "alternative" => (1, 1),
            "or" => (1, size),
            _ => return None,
        };
        Some(Self { min, max })
    }
}
