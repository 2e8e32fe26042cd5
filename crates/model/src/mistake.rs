//! What is wrong with a name or a value, wherever it was written.

use coomkit_syntax::{excerpt, nearest};

use crate::{EnumerationId, Model, StructureId};

/// The names that a hint lists where none is near.
const LISTED_NAMES: usize = 12;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mistake {
    pub message: String,
    pub hints: Vec<String>,
}

impl std::fmt::Display for Mistake {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(&self.message)
    }
}

impl std::error::Error for Mistake {}

/// A mistake that may never be shown. The search for a similar name waits until it is.
#[derive(Debug)]
pub(crate) struct Flaw {
    pub(crate) mistake: Mistake,
    pub(crate) unknown: Option<(String, Vec<Among>)>,
}

/// Where a name was looked for.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Among {
    Types,
    Structures,
    Features(StructureId),
    Options(EnumerationId),
    Attributes(EnumerationId),
    Words(&'static [&'static str]),
}

impl Flaw {
    pub(crate) fn new(message: impl Into<String>, hint: impl Into<String>) -> Self {
        Self { mistake: Mistake { message: message.into(), hints: vec![hint.into()] }, unknown: None }
    }

    /// The message names the first place that was searched.
    pub(crate) fn unknown(model: &Model, name: &str, places: &[Among]) -> Self {
        let shown = excerpt(name);
        let message = match places.first() {
            Some(Among::Types) => format!("the type {shown} is not declared"),
            Some(Among::Structures) => format!("there is no structure {shown}"),
            Some(&Among::Features(StructureId::PRODUCT)) => format!("the product has no feature {shown}"),
            Some(&Among::Features(owner)) => format!("{} has no feature {shown}", excerpt(&model[owner].name)),
            Some(&Among::Options(owner)) => format!("{} has no option {shown}", excerpt(&model[owner].name)),
            Some(&Among::Attributes(owner)) => format!("{} has no attribute {shown}", excerpt(&model[owner].name)),
            Some(Among::Words(_)) | None => format!("{shown} is not known here"),
        };
        Self { mistake: Mistake { message, hints: Vec::new() }, unknown: Some((name.to_owned(), places.to_vec())) }
    }

    pub(crate) fn explain(self, model: &Model) -> Mistake {
        let Self { mut mistake, unknown } = self;
        let Some((name, places)) = unknown else { return mistake };
        if let Some(near) = nearest(&name, places.iter().flat_map(|place| place.names(model))) {
            mistake.hints.insert(0, format!("did you mean {}?", excerpt(near)));
        } else if mistake.hints.is_empty() {
            let mut known = places.iter().take(1).flat_map(|place| place.names(model));
            let listed: Vec<_> = known.by_ref().take(LISTED_NAMES).map(excerpt).collect();
            let more = if known.next().is_some() { ", …" } else { "" };
            let hint = format!("the known names are {}{more}", listed.join(", "));
            mistake.hints.push(if listed.is_empty() { "declare it, or remove the name".into() } else { hint });
        }
        mistake
    }
}

impl Among {
    fn names(self, model: &Model) -> Box<dyn Iterator<Item = &str> + '_> {
        let structures = model.structures.iter().skip(1).map(|structure| &*structure.name);
        match self {
            Self::Types => {
                let enumerations = model.enumerations.iter().map(|enumeration| &*enumeration.name);
                Box::new(["bool", "num", "string"].into_iter().chain(structures).chain(enumerations))
            }
            Self::Structures => Box::new(structures),
            Self::Features(owner) => Box::new(model[owner].features.iter().map(|&feature| &*model[feature].name)),
            Self::Options(owner) => Box::new(model[owner].options.iter().map(|option| &**option)),
            Self::Attributes(owner) => Box::new(model[owner].attributes.iter().map(|attribute| &*attribute.name)),
            Self::Words(words) => Box::new(words.iter().copied()),
        }
    }
}
