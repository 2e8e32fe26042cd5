//! Structures, features and enumerations. Their order in the files does not matter.

use std::collections::hash_map::Entry;
use std::rc::Rc;

use coomkit_syntax::ast::{self, Declaration, Member};
use rustc_hash::FxHashMap;

use super::catalogue::Catalogue;
use super::report::{Report, Result, problem};
use super::{attribute, containment, field};
use crate::mistake::{Among, Flaw};
use crate::{
    Attribute, Cardinality, Enumeration, EnumerationId, Feature, FeatureId, Model, Names, Number, NumberRole,
    NumberType, Span, Structure, StructureId, Type,
};

const TIMES: [&str; 3] = ["start", "end", "duration"];

/// Structures and enumerations, which share one space of names.
pub(super) type Types = FxHashMap<Rc<str>, Type>;

struct Declarer<'a, 's> {
    model: &'a mut Model,
    report: &'a mut Report<'s>,
    types: Types,
}

pub(super) fn declare(declarations: &[Declaration], model: &mut Model, report: &mut Report<'_>) -> (Names, Types) {
    let mut declarer = Declarer { model, report, types: Types::default() };
    let mut bodies = vec![(false, declarer.product(declarations))];
    let mut member_lists = Vec::new();
    for declaration in declarations {
        match declaration {
            Declaration::Structure { name, is_activity, features } => {
                declarer.structure(*name);
                bodies.push((*is_activity, features));
            }
            Declaration::Enumeration { name, file, members } => {
                let listed = members.as_deref().filter(|_| file.is_none());
                declarer.enumeration(*name, listed);
                member_lists.push((listed, file.and_then(|file| declarer.catalogue(file, members.as_deref()))));
            }
            _ => {}
        }
    }
    for (owner, (is_activity, features)) in bodies.into_iter().enumerate() {
        if is_activity && let Err(problem) = declarer.times(StructureId::new(owner)) {
            declarer.report.error(declarer.model, problem);
        }
        for feature in features {
            if let Err(problem) = declarer.feature(StructureId::new(owner), feature) {
                declarer.report.error(declarer.model, problem);
            }
        }
    }
    let types = declarer.types;
    let names = Names::new(model);
    report_duplicates(model, &names, report);
    for (owner, (members, catalogue)) in (0..).map(EnumerationId).zip(member_lists) {
        members.into_iter().for_each(|members| attribute::fill(model, &names, &types, owner, members, report));
        catalogue.into_iter().for_each(|catalogue| catalogue.fill(owner, model, (&names, &types), report));
    }
    containment::check(model, report);
    (names, types)
}

impl<'s> Declarer<'_, 's> {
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

    /// Attributes get their types and values later, since those may name other enumerations. One that is read from a
    /// file has no members here.
    fn enumeration(&mut self, span: Span, members: Option<&[Member]>) {
        let name = self.name_type(span, Type::Choice(EnumerationId::new(self.model.enumerations.len())));
        let (mut options, mut option_spans, mut attributes) = (Vec::new(), Vec::new(), Vec::new());
        for member in members.unwrap_or_default() {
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
        if options.is_empty() && members.is_some() {
            let message = format!("the enumeration {} has no options", self.report.show(span));
            self.report.error(self.model, problem(span, message, "list them, as in `enumeration Size { S; M; L }`"));
        }
        self.model.enumerations.push(Enumeration { name, options, option_spans, attributes, span });
    }

    /// Fills the latest enumeration from a file.
    fn catalogue<'d>(&mut self, file: ast::DataFile, members: Option<&'d [Member]>) -> Option<Catalogue<'d, 's>> {
        let opened = Catalogue::open((file, members), self.model.enumerations.last_mut()?, self.report);
        opened.map_err(|problem| self.report.error(self.model, problem)).ok()
    }

    fn times(&mut self, owner: StructureId) -> Result<()> {
        self.report.admit_extension(self.model[owner].span)?;
        let time =
            NumberType { digits: Some(0), min: Some(Number::ZERO), role: NumberRole::Time, ..NumberType::default() };
        for name in TIMES {
            let (kind, span) = (Type::Number(time.clone()), self.model[owner].span);
            self.add(Feature {
                name: name.into(),
                owner,
                position: 0,
                cardinality: Cardinality::ONE,
                kind,
                is_static: false,
                span,
            });
        }
        Ok(())
    }

    fn add(&mut self, feature: Feature) {
        let siblings = &mut self.model.structures[feature.owner.index()].features;
        self.model.features.push(Feature { position: siblings.len() as u32, ..feature });
        siblings.push(FeatureId::new(self.model.features.len() - 1));
    }

    fn feature(&mut self, owner: StructureId, feature: &ast::Feature) -> Result<()> {
        if feature.reference.is_some() || feature.resource.is_some() {
            self.report.admit_extension(feature.span)?;
        }
        let name = self.report.name(feature.field.name);
        if TIMES.contains(&&*name) && self.model.times(owner).is_some() {
            let message = format!("every activity has `{name}` already");
            return Err(problem(feature.field.name, message, "remove it, and restrict it in the activity's behavior"));
        }
        if let Some(priority) = feature.priority {
            let hint = "remove it; `default/2` gives a priority to a default";
            return Err(problem(priority.span, "feature priorities are not supported", hint));
        }
        let written = feature.cardinality.map(|written| field::cardinality(written, self.report));
        let cardinality = written.transpose()?.unwrap_or(Cardinality::ONE);
        let kind = match field::kind(&feature.field.kind, self.model, &self.types, self.report)? {
            Ok(kind) => kind,
            Err(undeclared) => self.empty_part(undeclared, feature.reference.is_none())?,
        };
        let kind = match (kind, feature.reference) {
            (Type::Part(target), Some(_)) => Type::Reference(target),
            (_, Some(span)) => {
                return Err(problem(span, "a `reference` refers to parts", "name a structure, or remove the word"));
            }
            (Type::Number(number), None) if feature.resource.is_some() => field::resource(number, feature)?,
            (kind, None) => kind,
        };
        if feature.is_static && matches!(kind, Type::Reference(_)) && cardinality.is_collection() {
            return Err(problem(feature.span, "a set of references cannot be `static`", "put it into the product"));
        }
        if feature.is_static && matches!(kind, Type::Part(_)) {
            return Err(problem(feature.span, "a part cannot be `static`", "make the features inside it `static`"));
        }
        let (is_static, span) = (feature.is_static, feature.span);
        self.add(Feature { name: name.into(), owner, position: 0, cardinality, kind, is_static, span });
        Ok(())
    }

    /// What the suite makes of a type that is not declared.
    fn empty_part(&mut self, span: Span, is_part: bool) -> Result<Type> {
        if self.report.sources.text(span) == "resource" {
            return Err(problem(
                span,
                "a resource needs a range or an initial level",
                "write `resource 0-10 workers = 10`",
            ));
        }
        let problem = Flaw::unknown(self.model, &self.report.name(span), &[Among::Types]).at(span);
        if !self.report.is_lenient || !is_part {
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
