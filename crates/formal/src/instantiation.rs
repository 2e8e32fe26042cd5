//! Well-formedness, validity and extension, evaluated directly on a definition.

use coomkit_model::Span;
use rustc_hash::FxHashMap;

use crate::draft::shown;
use crate::{Defect, Definition, GroupCardinality, Instantiation, Object, ObjectId, TableConstraint, Term};

/// A condition that an instantiation breaks. Constraints go by their place in the definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Violation {
    MissingRoot,
    /// The object is included, and its parent is not.
    MissingParent(ObjectId),
    /// The attribute is not included, and its parent is.
    MissingAttribute(ObjectId),
    MissingValue(ObjectId),
    OutsideDomain(ObjectId),
    /// The object has a value, but is no included attribute.
    StrayValue(ObjectId),
    Table(usize),
    Cardinality(usize),
}

impl Instantiation {
    /// Whether it includes all that the other does, and keeps its values.
    pub fn extends(&self, other: &Self) -> bool {
        self.included.is_superset(&other.included)
            && other.values.iter().all(|(attribute, value)| self.values.get(attribute) == Some(value))
    }
}

impl TableConstraint {
    /// Whether *undefined* occurs in no tuple.
    pub fn is_strict(&self) -> bool {
        self.cells.iter().all(Option::is_some)
    }
}

impl Definition {
    pub fn object(&self, id: ObjectId) -> &Object {
        &self.objects[id.index()]
    }

    pub(crate) fn numbered(&self) -> impl Iterator<Item = (ObjectId, &Object)> {
        (0..).map(ObjectId).zip(&self.objects)
    }

    pub(crate) fn ids(&self) -> FxHashMap<&Term, ObjectId> {
        self.numbered().map(|(id, object)| (&object.name, id)).collect()
    }

    /// An instantiation with just these objects and values. Only the names are checked.
    pub fn instantiation(
        &self,
        included: impl IntoIterator<Item: Into<Term>>,
        values: impl IntoIterator<Item = (impl Into<Term>, impl Into<Term>)>,
    ) -> Result<Instantiation, Defect> {
        let ids = self.ids();
        let id = |name: Term| {
            let unknown = || Defect::new(Span::default(), format!("the model has no object {}", shown(&name)));
            ids.get(&name).copied().ok_or_else(unknown)
        };
        let values = values.into_iter().map(|(name, value)| Ok((id(name.into())?, value.into())));
        Ok(Instantiation {
            included: included.into_iter().map(|name| id(name.into())).collect::<Result<_, _>>()?,
            values: values.collect::<Result<_, _>>()?,
        })
    }

    pub fn is_well_formed(&self, instantiation: &Instantiation) -> bool {
        self.structural_violations(instantiation).is_empty()
    }

    pub fn is_valid(&self, instantiation: &Instantiation) -> bool {
        self.violations(instantiation).is_empty()
    }

    /// Those of well-formedness first, then the tables and the cardinalities that it does not satisfy.
    pub fn violations(&self, instantiation: &Instantiation) -> Vec<Violation> {
        let mut violations = self.structural_violations(instantiation);
        let tables = (0..self.tables.len()).filter(|&at| !self.satisfies(instantiation, &self.tables[at]));
        violations.extend(tables.map(Violation::Table));
        let groups = (0..self.cardinalities.len()).filter(|&at| !self.cardinalities[at].holds_in(instantiation));
        violations.extend(groups.map(Violation::Cardinality));
        violations
    }

    fn structural_violations(&self, Instantiation { included, values }: &Instantiation) -> Vec<Violation> {
        let mut violations = Vec::from_iter((!included.contains(&ObjectId::ROOT)).then_some(Violation::MissingRoot));
        for (id, object) in self.numbered() {
            let is_included = included.contains(&id);
            violations.extend(match (is_included, included.contains(&object.parent)) {
                (true, false) => Some(Violation::MissingParent(id)),
                (false, true) if object.domain.is_some() => Some(Violation::MissingAttribute(id)),
                _ => None,
            });
            violations.extend(match (object.domain.as_ref().filter(|_| is_included), values.get(&id)) {
                (Some(_), None) => Some(Violation::MissingValue(id)),
                (Some(domain), Some(value)) if !domain.contains(value) => Some(Violation::OutsideDomain(id)),
                (None, Some(_)) => Some(Violation::StrayValue(id)),
                _ => None,
            });
        }
        violations
    }

    fn satisfies(&self, instantiation: &Instantiation, table: &TableConstraint) -> bool {
        let matches = |(cell, id): (&Option<u32>, &ObjectId)| match &self.object(*id).domain {
            Some(domain) => cell.map(|place| &domain[place as usize]) == instantiation.values.get(id),
            None => cell.is_some() == instantiation.included.contains(id),
        };
        table.tuples().any(|tuple| tuple.iter().zip(&table.scope).all(matches))
    }
}

impl GroupCardinality {
    fn holds_in(&self, Instantiation { included, .. }: &Instantiation) -> bool {
        let size = self.group.iter().filter(|part| included.contains(part)).count();
        !included.contains(&self.reference) || self.sizes.contains(&(size as u32))
    }
}

impl Violation {
    /// Whether it is one of well-formedness, and not of a constraint.
    pub fn is_structural(self) -> bool {
        !matches!(self, Self::Table(_) | Self::Cardinality(_))
    }

    /// The name of the object or constraint.
    pub fn name(self, definition: &Definition) -> &Term {
        match self {
            Self::MissingRoot => &definition.object(ObjectId::ROOT).name,
            Self::MissingParent(id)
            | Self::MissingAttribute(id)
            | Self::MissingValue(id)
            | Self::OutsideDomain(id)
            | Self::StrayValue(id) => &definition.object(id).name,
            Self::Table(at) => &definition.tables[at].name,
            Self::Cardinality(at) => &definition.cardinalities[at].name,
        }
    }

    pub fn message(self, definition: &Definition) -> String {
        let name = shown(self.name(definition));
        match self {
            Self::MissingRoot => "the root is not included".into(),
            Self::MissingParent(_) => format!("{name} is included, but its parent is not"),
            Self::MissingAttribute(_) => format!("the attribute {name} is not included, but its parent is"),
            Self::MissingValue(_) => format!("the attribute {name} is included, but has no value"),
            Self::OutsideDomain(_) => format!("the value of {name} is not in its domain"),
            Self::StrayValue(_) => format!("{name} has a value, but is no included attribute"),
            Self::Table(_) => format!("no tuple of the table {name} matches"),
            Self::Cardinality(_) => format!("the cardinality {name} does not allow this number of parts"),
        }
    }
}
