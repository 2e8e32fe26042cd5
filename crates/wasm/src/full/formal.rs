//! Bindings of a formal model. A name is a string, and a value a string or a 32-bit integer.

use coomkit_formal::facts::write;
use coomkit_formal::{Definition, Draft, Instantiation, ROOT, Term};
use coomkit_session::data::{Error, Search};
use serde::{Deserialize, Serialize};
use serde_wasm_bindgen::from_value;
use wasm_bindgen::prelude::*;

use crate::convert::{Reply, data, reply, thrown, time_limit};

#[wasm_bindgen]
pub struct FormalModel(coomkit_formats::FormalModel);

#[wasm_bindgen]
impl FormalModel {
    pub fn define(definition: JsValue) -> Reply<FormalModel> {
        let definition = from_value::<DefinitionData>(definition)?.draft().build().map_err(Error::from);
        definition.and_then(coomkit_formats::FormalModel::new).map(Self).map_err(thrown)
    }

    pub fn check(&self, instantiation: JsValue) -> Reply {
        let definition = self.0.definition();
        let violations = definition.violations(&self.resolve(instantiation)?);
        let described = violations.iter().map(|violation| ViolationData {
            kind: match violation {
                coomkit_formal::Violation::Table(_) => "table",
                coomkit_formal::Violation::Cardinality(_) => "cardinality",
                _ => "structure",
            },
            name: violation.name(definition).into(),
            message: violation.message(definition),
        });
        let well_formed = !violations.iter().any(|violation| violation.is_structural());
        data(&Verdict { well_formed, valid: violations.is_empty(), violations: described.collect() })
    }

    #[wasm_bindgen(js_name = isExtension)]
    pub fn is_extension(&self, larger: JsValue, smaller: JsValue) -> Reply<bool> {
        Ok(self.resolve(larger)?.extends(&self.resolve(smaller)?))
    }

    pub fn solutions(&self, partial: JsValue, limit: f64, seconds: Option<f64>) -> Reply {
        let mut solutions = Vec::new();
        let search = self.0.solutions(&self.resolve(partial)?, time_limit(seconds), &mut |solution| {
            solutions.push(InstantiationData::new(self.0.definition(), &solution));
            (solutions.len() as f64) < limit
        });
        reply(search.map(|search| SearchData { search, solutions }))
    }

    #[wasm_bindgen(js_name = toFacts)]
    pub fn to_facts(&self, partial: JsValue) -> Reply<String> {
        Ok(write(self.0.definition(), &self.resolve(partial)?))
    }

    fn resolve(&self, instantiation: JsValue) -> Reply<Instantiation> {
        let InstantiationData { included, values } = from_value(instantiation)?;
        self.0.definition().instantiation(included, values).map_err(|defect| thrown(defect.into()))
    }
}

#[derive(Deserialize, Serialize)]
#[serde(untagged, expecting = "a name is a string, and a value a string or a 32-bit integer")]
enum TermData {
    Number(i32),
    Text(String),
}

impl From<TermData> for Term {
    fn from(term: TermData) -> Self {
        match term {
            TermData::Number(number) => number.into(),
            TermData::Text(text) => Self::string(&text),
        }
    }
}

impl From<&Term> for TermData {
    fn from(term: &Term) -> Self {
        match term {
            Term::String(text) => Self::Text(text.to_string()),
            other => other.to_string().parse().map_or_else(|_| Self::Text(other.to_string()), Self::Number),
        }
    }
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct DefinitionData {
    parts: Vec<PartData>,
    attributes: Vec<AttributeData>,
    tables: Vec<TableData>,
    cardinalities: Vec<CardinalityData>,
}

#[derive(Deserialize)]
struct PartData {
    name: String,
    parent: Option<String>,
}

#[derive(Deserialize)]
struct AttributeData {
    name: String,
    parent: Option<String>,
    domain: Vec<TermData>,
}

#[derive(Deserialize)]
struct TableData {
    name: String,
    scope: Vec<String>,
    tuples: Vec<Vec<Option<TermData>>>,
}

#[derive(Deserialize)]
struct CardinalityData {
    name: String,
    reference: Option<String>,
    group: Vec<String>,
    sizes: Vec<u32>,
}

impl DefinitionData {
    fn draft(self) -> Draft {
        let mut draft = Draft::default();
        let or_root = |name: Option<String>| Term::string(name.as_deref().unwrap_or(ROOT));
        for AttributeData { name, parent, domain } in self.attributes {
            draft.attribute(&*name, or_root(parent), domain);
        }
        for PartData { name, parent } in self.parts {
            draft.part(&*name, or_root(parent));
        }
        for TableData { name, scope, tuples } in self.tables {
            let tuples = tuples.into_iter().map(|tuple| tuple.into_iter().map(|cell| cell.map(Term::from)));
            draft.table(&*name, scope.iter().map(String::as_str), tuples);
        }
        for CardinalityData { name, reference, group, sizes } in self.cardinalities {
            draft.cardinality(&*name, or_root(reference), group.iter().map(String::as_str), sizes);
        }
        draft
    }
}

#[derive(Deserialize, Serialize)]
struct InstantiationData {
    included: Vec<TermData>,
    values: Vec<(TermData, TermData)>,
}

impl InstantiationData {
    fn new(definition: &Definition, instantiation: &Instantiation) -> Self {
        let name = |id| TermData::from(&definition.object(id).name);
        Self {
            included: instantiation.included.iter().copied().map(name).collect(),
            values: instantiation.values.iter().map(|(&id, value)| (name(id), value.into())).collect(),
        }
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Verdict {
    well_formed: bool,
    valid: bool,
    violations: Vec<ViolationData>,
}

#[derive(Serialize)]
struct ViolationData {
    kind: &'static str,
    name: TermData,
    message: String,
}

#[derive(Serialize)]
struct SearchData {
    search: Search,
    solutions: Vec<InstantiationData>,
}
