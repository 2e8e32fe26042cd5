//! Structures, features and enumerations. Their order in the files does not matter.

use std::collections::hash_map::Entry;
use std::rc::Rc;

use coomkit_syntax::ast::{self, Declaration, Member};
use rustc_hash::FxHashMap;

use super::report::{Outcome, Report, problem};
use super::{attribute, containment, field};
use crate::mistake::{Among, Flaw};
use crate::{
    Attribute, Cardinality, Enumeration, EnumerationId, Feature, FeatureId, Model, Names, Span, Structure, StructureId,
    Type,
};

/// Structures and enumerations, which share one space of names.
pub(super) type Types = FxHashMap<Rc<str>, Type>;

struct Declarer<'a, 's> {
    model: &'a mut Model,
    report: &'a mut Report<'s>,
    types: Types,
}

pub(super) fn declare(declarations: &[Declaration], model: &mut Model, report: &mut Report<'_>) -> (Names, Types) {
    let mut declarer = Declarer { model, report, types: Types::default() };
    let mut bodies = vec![declarer.product(declarations)];
    let mut member_lists = Vec::new();
    for declaration in declarations {
        match declaration {
            Declaration::Structure { name, features } => {
                declarer.structure(*name);
                bodies.push(features);
            }
            Declaration::Enumeration { name, members } => {
                declarer.enumeration(*name, members);
                member_lists.push(members);
            }
            _ => {}
        }
    }
    for (owner, features) in bodies.into_iter().enumerate() {
        for feature in features {
            if let Err(problem) = declarer.feature(StructureId::new(owner), feature) {
                declarer.report.error(declarer.model, problem);
            }
        }
    }
    let types = declarer.types;
    let names = Names::new(model);
    report_duplicates(model, &names, report);
    for (owner, members) in member_lists.into_iter().enumerate() {
        attribute::fill(model, &names, &types, EnumerationId::new(owner), members, report);
    }
    containment::check(model, report);
    (names, types)
}

impl Declarer<'_, '_> {
    fn product<'d>(&mut self, declarations: &'d [Declaration]) -> &'d [ast::Feature] {
        let mut products = declarations.iter().filter_map(|declaration| match declaration {
            Declaration::Product { keyword, features } => Some((*keyword, features.as_slice())),
            _ => None,
        });
        let (span, features) = products.next().unwrap_or_else(|| {
            let hint = "declare one, as in `product { bool bell }`, or read this file together with its model";
            self.report.error(self.model, problem(Span::default(), "there is no `product`", hint));
            (Span::default(), &[])
        });
        for (again, _) in products {
            self.report.error(self.model, self.report.duplicate("block", "product", again, span));
        }
        self.model.structures.push(Structure { name: "product".into(), features: Vec::new(), span });
        features
    }

    fn name_type(&mut self, span: Span, kind: Type) -> Rc<str> {
        let name: Rc<str> = self.report.name(span).into();
        match self.types.entry(name.clone()) {
            Entry::Vacant(entry) => _ = entry.insert(kind),
            Entry::Occupied(entry) => {
                let first = match *entry.get() {
                    Type::Part(structure) => self.model[structure].span,
                    Type::Choice(enumeration) => self.model[enumeration].span,
                    _ => span,
                };
                self.report.error(self.model, self.report.duplicate("type", &name, span, first));
            }
        }
        name
    }

    fn structure(&mut self, span: Span) -> StructureId {
        let id = StructureId::new(self.model.structures.len());
        let name = self.name_type(span, Type::Part(id));
        self.model.structures.push(Structure { name, features: Vec::new(), span });
        id
    }

    /// Attributes get their types and values later, since those may name other enumerations.
    fn enumeration(&mut self, span: Span, members: &[Member]) {
        let name = self.name_type(span, Type::Choice(EnumerationId::new(self.model.enumerations.len())));
        let (mut options, mut option_spans, mut attributes) = (Vec::new(), Vec::new(), Vec::new());
        for member in members {
            match *member {
                Member::Option { name, .. } => {
                    options.push(self.report.name(name).into());
                    option_spans.push(name);
                }
                Member::Attribute(ast::Field { name: span, .. }) => {
                    let name = self.report.name(span).into();
                    attributes.push(Attribute { name, kind: Type::Text, values: Vec::new(), span });
                }
            }
        }
        if options.is_empty() {
            let message = format!("the enumeration {} has no options", self.report.show(span));
            self.report.error(self.model, problem(span, message, "list them, as in `enumeration Size { S; M; L }`"));
        }
        self.model.enumerations.push(Enumeration { name, options, option_spans, attributes, span });
    }

    fn feature(&mut self, owner: StructureId, feature: &ast::Feature) -> Outcome<()> {
        if let Some(span) = feature.reference {
            return Err(problem(span, "`reference` is not supported", "make it a part, or a choice that names one"));
        }
        if let Some(priority) = feature.priority {
            let hint = "remove it; `default/2` gives a priority to a default";
            return Err(problem(priority.span, "feature priorities are not supported", hint));
        }
        let written = feature.cardinality.map(|written| field::cardinality(written, self.report));
        let cardinality = written.transpose()?.unwrap_or(Cardinality::ONE);
        let kind = match field::kind(&feature.field.kind, self.model, &self.types, self.report)? {
            Ok(kind) => kind,
            Err(undeclared) => self.empty_part(undeclared)?,
        };
        if feature.is_static && matches!(kind, Type::Part(_)) {
            return Err(problem(feature.span, "a part cannot be `static`", "make the features inside it `static`"));
        }
        let siblings = &mut self.model.structures[owner.index()].features;
        self.model.features.push(Feature {
            name: self.report.name(feature.field.name).into(),
            owner,
            position: siblings.len() as u32,
            cardinality,
            kind,
            is_static: feature.is_static,
            span: feature.span,
        });
        siblings.push(FeatureId::new(self.model.features.len() - 1));
        Ok(())
    }

    /// What the suite makes of a type that is not declared.
    fn empty_part(&mut self, span: Span) -> Outcome<Type> {
        let problem = Flaw::unknown(self.model, &self.report.name(span), &[Among::Types]).at(span);
        if !self.report.is_lenient {
            return Err(problem);
        }
        self.report.warn_that(self.model, problem, "its features are empty parts");
        Ok(Type::Part(self.structure(span)))
    }
}

fn report_duplicates(model: &Model, names: &Names, report: &mut Report<'_>) {
    let mut check = |what, name: &str, span: Span, first: Option<Span>| {
        if let Some(first) = first.filter(|&first| first != span) {
            report.error(model, report.duplicate(what, name, span, first));
        }
    };
    for feature in &model.features {
        let first = names.feature(feature.owner, &feature.name).map(|first| model[first].span);
        check("feature", &feature.name, feature.span, first);
    }
    for (index, owner) in model.enumerations.iter().enumerate() {
        let id = EnumerationId::new(index);
        for (name, &span) in owner.options.iter().zip(&owner.option_spans) {
            check("option", name, span, names.option(id, name).map(|first| owner.option_spans[first as usize]));
        }
        for Attribute { name, span, .. } in &owner.attributes {
            check(
                "attribute",
                name,
                *span,
                names.attribute(id, name).map(|first| owner.attributes[first as usize].span),
            );
        }
    }
}
