//! Structures and enumerations as facts.

use coomkit_model::{Attribute, Enumeration, Feature, Number, NumberRole, StructureId, Type};
use coomkit_syntax::excerpt;

use super::{Result, Writer, integer, name, type_name};
use crate::Term;

impl Writer<'_> {
    pub(super) fn declarations(&mut self) {
        let model = self.model;
        for (at, structure) in model.structures.iter().enumerate() {
            let outcome = self.fact("structure", &[self.structure(StructureId::new(at))]);
            self.settle(outcome, structure.span);
            for &feature in &structure.features {
                let outcome = self.feature(&model[feature]);
                self.settle(outcome, model[feature].span);
            }
            self.out.push('\n');
        }
        for enumeration in &model.enumerations {
            let outcome = self.enumeration(enumeration);
            self.settle(outcome, enumeration.span);
            for attribute in &enumeration.attributes {
                let outcome = self.attribute(enumeration, attribute);
                self.settle(outcome, attribute.span);
            }
            self.out.push('\n');
        }
    }

    fn feature(&mut self, feature: &Feature) -> Result<()> {
        let shown = excerpt(&feature.name);
        match &feature.kind {
            _ if feature.is_static => return Err(format!("the `static` feature {shown}")),
            Type::Reference(_) => return Err(format!("the `reference` {shown}")),
            Type::Number(number) if number.role == NumberRole::Time => return Err("an `activity`".into()),
            Type::Number(number) if number.step.is_some() => return Err(format!("the `step` of {shown}")),
            Type::Text => return Err(format!("the `string` feature {shown}")),
            Type::Number(number) if number.digits != Some(0) => return Err(format!("the decimal grid of {shown}")),
            _ => {}
        }
        let (owner, count) = (self.structure(feature.owner), |count: u32| Number::from(i64::from(count)));
        let (min, max) =
            (integer(&count(feature.cardinality.min))?, bound(feature.cardinality.max.map(count).as_ref(), "#sup")?);
        self.fact("feature", &[owner.clone(), name(&feature.name), self.kind(&feature.kind), min, max])?;
        match &feature.kind {
            Type::Number(number) if self.is_legacy || number.min.is_some() || number.max.is_some() => {
                let (min, max) = (bound(number.min.as_ref(), "#inf")?, bound(number.max.as_ref(), "#sup")?);
                self.fact("range", &[owner, name(&feature.name), min, max])
            }
            _ => Ok(()),
        }
    }

    fn enumeration(&mut self, enumeration: &Enumeration) -> Result<()> {
        let owner = type_name(&enumeration.name);
        self.fact("enumeration", std::slice::from_ref(&owner))?;
        enumeration.options.iter().try_for_each(|option| self.fact("option", &[owner.clone(), name(option)]))
    }

    fn attribute(&mut self, enumeration: &Enumeration, attribute: &Attribute) -> Result<()> {
        let (owner, column) = (type_name(&enumeration.name), name(&attribute.name));
        self.fact("attribute", &[owner.clone(), column.clone(), self.kind(&attribute.kind)])?;
        for (option, value) in enumeration.options.iter().zip(&attribute.values) {
            let value = self.value(&attribute.kind, value)?;
            self.fact("attribute_value", &[owner.clone(), name(option), column.clone(), value])?;
        }
        Ok(())
    }

    fn kind(&self, kind: &Type) -> Term {
        let structures = self.model.structures.iter().map(|structure| &structure.name);
        let mut declared = structures.chain(self.model.enumerations.iter().map(|enumeration| &enumeration.name));
        match *kind {
            Type::Part(structure) | Type::Reference(structure) => self.structure(structure),
            Type::Choice(enumeration) => type_name(&self.model[enumeration].name),
            Type::Boolean => Term::string(if declared.any(|name| &**name == "Bool") { "bool" } else { "Bool" }),
            Type::Number(_) => Term::string("num"),
            Type::Text => Term::string("str"),
        }
    }
}

fn bound(number: Option<&Number>, otherwise: &str) -> Result<Term> {
    number.map_or_else(|| Ok(Term::Function(otherwise.into(), [].into())), integer)
}
