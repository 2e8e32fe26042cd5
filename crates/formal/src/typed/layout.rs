//! The tree of a definition as structures and features.
//!
//! It undoes what an export does to a product, so that the paths of the source work again: a name loses that of its
//! parent, a wrapped attribute is an optional one, and siblings `bag[0]`, `bag[1]` of one shape are a collection if the
//! constraints leave no gaps between them.

use std::rc::Rc;

use coomkit_model::{
    Address, AddressStep, Cardinality, Enumeration, EnumerationId, Feature, FeatureId, Model, Span, Structure,
    StructureId, Type,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::boolean;
use super::evidence::Evidence;
use crate::{Definition, ObjectId, ROOT, Spans, Term};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Kind {
    Part(StructureId),
    Choice(EnumerationId),
    Boolean,
}

/// A child of a part, which becomes a slot.
struct Member {
    /// The child itself: a part, an attribute or a wrapper.
    object: ObjectId,
    /// The part that it is included with.
    carrier: ObjectId,
    /// Its name without that of its parent.
    label: Rc<str>,
    kind: Kind,
}

/// A feature, apart from its owner.
#[derive(PartialEq, Eq, Hash)]
struct Declaration {
    name: Rc<str>,
    kind: Kind,
    min: u32,
    max: u32,
}

struct Layout<'d> {
    definition: &'d Definition,
    spans: &'d Spans,
    model: &'d mut Model,
    evidence: Evidence,
    children: Vec<Vec<ObjectId>>,
    /// Of the objects that have been laid out, other than wrappers.
    kinds: Vec<Kind>,
    steps: Vec<Option<AddressStep>>,
    structures: FxHashMap<Vec<Declaration>, StructureId>,
    enumerations: FxHashMap<&'d [Term], EnumerationId>,
}

/// Declares the features in an empty model, and gives the address of each object.
pub(super) fn lay_out(definition: &Definition, spans: &Spans, model: &mut Model) -> Vec<Address> {
    let count = definition.objects.len();
    let mut children = vec![Vec::new(); count];
    definition.numbered().skip(1).for_each(|(id, object)| children[object.parent.index()].push(id));
    model.structures.push(Structure { name: "product".into(), features: Vec::new(), span: Span::default() });
    let mut layout = Layout {
        definition,
        spans,
        model,
        evidence: Evidence::gather(definition),
        children,
        kinds: vec![Kind::Boolean; count],
        steps: vec![None; count],
        structures: FxHashMap::default(),
        enumerations: FxHashMap::default(),
    };
    for id in (0..count).rev().map(ObjectId::new) {
        layout.kinds[id.index()] = match &definition.object(id).domain {
            Some(domain) => layout.attribute(id, domain),
            None if layout.wrapped(id).is_some() => continue,
            None => Kind::Part(layout.structure(id)),
        };
    }
    let mut addresses: Vec<Address> = Vec::with_capacity(count);
    for (object, step) in definition.objects.iter().zip(layout.steps) {
        let mut address = addresses.get(object.parent.index()).cloned().unwrap_or_default();
        address.0.extend(step);
        addresses.push(address);
    }
    addresses
}

impl<'d> Layout<'d> {
    fn span(&self, id: ObjectId) -> Span {
        self.spans.objects.get(id.index()).copied().unwrap_or_default()
    }

    /// The attribute `a` of a part `slot(a)` that holds nothing else.
    fn wrapped(&self, part: ObjectId) -> Option<ObjectId> {
        let (Term::Function(name, arguments), &[child]) =
            (&self.definition.object(part).name, &self.children[part.index()][..])
        else {
            return None;
        };
        let inner = self.definition.object(child);
        (&**name == "slot" && inner.domain.is_some() && **arguments == *std::slice::from_ref(&inner.name))
            .then_some(child)
    }

    fn attribute(&mut self, id: ObjectId, domain: &'d [Term]) -> Kind {
        if domain.len() == 2 && [false, true].into_iter().all(|truth| domain.contains(&boolean(truth))) {
            return Kind::Boolean;
        }
        let (span, next) = (self.span(id), EnumerationId::new(self.model.enumerations.len()));
        let enumeration = *self.enumerations.entry(domain).or_insert(next);
        if enumeration == next {
            let mut options: Vec<_> = domain.iter().map(bare).collect();
            if FxHashSet::from_iter(&options).len() < options.len() {
                options = domain.iter().map(|value| value.to_string().into()).collect();
            }
            // An enumeration needs an option. A rule keeps an attribute without values from being included.
            if options.is_empty() {
                options.push("none".into());
            }
            let (name, option_spans) = (format!("Domain{}", next.0).into(), vec![span; options.len()]);
            self.model.enumerations.push(Enumeration { name, options, option_spans, attributes: Vec::new(), span });
        }
        Kind::Choice(enumeration)
    }

    fn structure(&mut self, part: ObjectId) -> StructureId {
        let (declarations, slots): (Vec<_>, Vec<_>) = self.features(part).into_iter().unzip();
        let structure = match self.structures.get(&declarations).filter(|_| part != ObjectId::ROOT) {
            Some(&known) => known,
            None => {
                let structure = self.declare(part, &declarations, &slots);
                self.structures.insert(declarations, structure);
                structure
            }
        };
        for (&feature, objects) in self.model[structure].features.iter().zip(slots) {
            for (index, object) in (0..).zip(objects) {
                self.steps[object.index()] = Some(AddressStep { feature, index });
            }
        }
        structure
    }

    fn declare(&mut self, part: ObjectId, declarations: &[Declaration], slots: &[Vec<ObjectId>]) -> StructureId {
        let mut owner = StructureId::PRODUCT;
        if part != ObjectId::ROOT {
            owner = StructureId::new(self.model.structures.len());
            let (name, span) = (format!("Part{}", owner.0).into(), self.span(part));
            self.model.structures.push(Structure { name, features: Vec::new(), span });
        }
        for (position, (declaration, objects)) in (0..).zip(declarations.iter().zip(slots)) {
            let kind = match declaration.kind {
                Kind::Part(structure) => Type::Part(structure),
                Kind::Choice(enumeration) => Type::Choice(enumeration),
                Kind::Boolean => Type::Boolean,
            };
            let cardinality = Cardinality { min: declaration.min, max: Some(declaration.max) };
            let (name, span) = (declaration.name.clone(), self.span(objects[0]));
            self.model.structures[owner.index()].features.push(FeatureId::new(self.model.features.len()));
            self.model.features.push(Feature { name, owner, position, cardinality, kind, is_static: false, span });
        }
        owner
    }

    /// With distinct names, each with the children that are its slots.
    fn features(&self, part: ObjectId) -> Vec<(Declaration, Vec<ObjectId>)> {
        let members: Vec<_> = self.children[part.index()].iter().map(|&child| self.member(part, child)).collect();
        let (mut features, mut taken) = (Vec::new(), FxHashSet::default());
        let mut add = |name: &str, run: &[Member], min| {
            let mut name: Rc<str> = name.into();
            if taken.contains(&name) {
                name = self.definition.object(run[0].object).name.to_string().into();
            }
            while !taken.insert(name.clone()) {
                name = format!("{name}'").into();
            }
            let declaration = Declaration { name, kind: run[0].kind, min, max: run.len() as u32 };
            features.push((declaration, run.iter().map(|member| member.object).collect()));
        };
        let stem = |member: &'_ Member| indexed(&member.label).map(|(stem, _)| stem.to_owned());
        for run in members.chunk_by(|one, other| stem(one).is_some() && stem(one) == stem(other)) {
            let fits = |(at, member): (usize, &Member)| {
                member.kind == run[0].kind && indexed(&member.label).is_some_and(|(_, index)| index == at)
            };
            let carriers: Vec<_> = run.iter().map(|member| member.carrier).collect();
            let least = self.evidence.least_without_gaps(part, &carriers).filter(|_| run.iter().enumerate().all(fits));
            match stem(&run[0]).zip(least) {
                Some((stem, least)) => add(&stem, run, least),
                None => run
                    .chunks(1)
                    .for_each(|one| add(&one[0].label, one, self.evidence.implies(part, one[0].carrier).into())),
            }
        }
        features
    }

    fn member(&self, part: ObjectId, object: ObjectId) -> Member {
        let content = self.wrapped(object).unwrap_or(object);
        let name = bare(&self.definition.object(content).name);
        let within = |outer: &str| name.strip_prefix(outer)?.strip_prefix('.').filter(|rest| !rest.is_empty());
        let label = within(&bare(&self.definition.object(part).name)).or_else(|| within(ROOT)).unwrap_or(&name).into();
        let carrier = if self.definition.object(object).domain.is_some() { part } else { object };
        Member { object, carrier, label, kind: self.kinds[content.index()] }
    }
}

/// A string without its quotes, and any other term as it is written.
fn bare(term: &Term) -> Rc<str> {
    match term {
        Term::String(text) => text.clone(),
        other => other.to_string().into(),
    }
}

fn indexed(label: &str) -> Option<(&str, usize)> {
    let (stem, index) = label.strip_suffix(']')?.rsplit_once('[')?;
    Some((stem, index.parse().ok()?))
}
