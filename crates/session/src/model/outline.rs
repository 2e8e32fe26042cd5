//! Reads a model's outline from its declarations.

use coomkit_model::{Feature, Model as Typed, Type};

use super::loaded::Model;
use super::tree_outline::tree_nodes;
use crate::data::{AttributeOutline, EnumerationOutline, FeatureOutline, Kind, Outline, Scalar, StructureOutline};

pub fn kind_of(kind: &Type) -> Kind {
    match kind {
        Type::Part(_) => Kind::Part,
        Type::Reference(_) => Kind::Reference,
        Type::Choice(_) => Kind::Choice,
        Type::Boolean => Kind::Boolean,
        Type::Number(_) => Kind::Number,
        Type::Text => Kind::Text,
    }
}

pub fn type_name(model: &Typed, kind: &Type) -> Option<String> {
    match kind {
        Type::Part(structure) | Type::Reference(structure) => Some(model[*structure].name.to_string()),
        Type::Choice(enumeration) => Some(model[*enumeration].name.to_string()),
        Type::Boolean | Type::Number(_) | Type::Text => None,
    }
}

pub fn unit_of(kind: &Type) -> Option<String> {
    if let Type::Number(number) = kind { number.unit.as_deref().map(String::from) } else { None }
}

impl Model {
    pub fn outline(&self) -> Outline {
        let model = self.typed();
        let feature = |Feature { name, kind, cardinality, span, .. }: &Feature| {
            let ((file, line, _), type_name) = (model.sources.locate(*span), type_name(model, kind));
            FeatureOutline {
                name: name.to_string(),
                kind: kind_of(kind),
                type_name,
                min: cardinality.min,
                max: cardinality.max,
                file,
                line,
            }
        };
        let structures = model.structures.iter().map(|structure| StructureOutline {
            name: structure.name.to_string(),
            features: structure
                .features
                .iter()
                .filter(|&&id| !self.is_auxiliary(id))
                .map(|&id| feature(&model[id]))
                .collect(),
        });
        let enumerations = model.enumerations.iter().map(|enumeration| {
            let attributes = enumeration.attributes.iter().map(|attribute| AttributeOutline {
                name: attribute.name.to_string(),
                unit: unit_of(&attribute.kind),
                values: attribute.values.iter().map(|value| Scalar::of(model, &attribute.kind, value)).collect(),
            });
            let options = enumeration.options.iter().map(ToString::to_string).collect();
            EnumerationOutline { name: enumeration.name.to_string(), options, attributes: attributes.collect() }
        });
        let tree = model.feature_tree().map(|tree| tree_nodes(model, tree));
        Outline { structures: structures.collect(), enumerations: enumerations.collect(), tree }
    }
}
