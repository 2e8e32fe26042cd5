//! Random paths.

use super::Writer;
use super::shape::{Field, Kind};

pub(super) struct Path {
    pub(super) text: String,
    pub(super) kind: Kind,
}

/// A path before its indices are chosen.
#[derive(Clone)]
pub(super) struct Route<'a> {
    /// `root` or a variable.
    start: Option<String>,
    pub(super) fields: Vec<&'a Field>,
    pub(super) attribute: Option<&'static str>,
    pub(super) kind: Kind,
}

impl Route<'_> {
    pub(super) fn is_value(&self) -> bool {
        !matches!(self.kind, Kind::Part(_))
    }

    pub(super) fn is_number(&self) -> bool {
        matches!(self.kind, Kind::Number(_))
    }

    /// Whether it ends in a feature, rather than an attribute or a variable.
    pub(super) fn is_feature(&self) -> bool {
        self.attribute.is_none() && !self.fields.is_empty()
    }

    pub(super) fn is_target(&self) -> bool {
        self.is_value() && self.is_feature() && self.fields.iter().all(|field| field.is_target)
    }
}

impl<'a> Writer<'a> {
    /// A path that is plural only if the allowance of plural paths has room, which it then takes up.
    pub(super) fn path(&mut self, accepts: impl Fn(&Route) -> bool) -> Option<Path> {
        let mut starts = vec![(None, Kind::Part(self.context))];
        if self.random.percent(if self.context == 0 { 5 } else { 35 }) {
            starts.push((Some("root".to_owned()), Kind::Part(0)));
        }
        let mut routes = self.routes(starts, &accepts);
        let variables = self.bound.iter().map(|(name, kind)| (Some(name.clone()), *kind)).collect();
        let from_variables = self.routes(variables, &accepts);
        if !from_variables.is_empty() && self.random.percent(70) {
            routes = from_variables;
        }
        // Attributes would otherwise crowd out the features.
        if routes.iter().any(Route::is_feature) && self.random.percent(40) {
            routes.retain(|route| route.attribute.is_none());
        }
        let route = (!routes.is_empty()).then(|| self.random.pick(&routes))?;
        Some(self.spell(&route))
    }

    /// A path for a place that takes any number of slots.
    pub(super) fn plural_path(&mut self, accepts: impl Fn(&Route) -> bool) -> Option<Path> {
        let is_choosy = self.random.percent(75);
        let is_wide = |route: &Route| !is_choosy || route.fields.iter().any(|field| field.is_collection());
        self.allowing(1, |writer| {
            writer.path(|route| accepts(route) && is_wide(route)).or_else(|| writer.path(&accepts))
        })
    }

    fn routes(&self, starts: Vec<(Option<String>, Kind)>, accepts: impl Fn(&Route) -> bool) -> Vec<Route<'a>> {
        let at_start = |(start, kind)| Route { start, fields: Vec::new(), attribute: None, kind };
        let mut pending: Vec<_> = starts.into_iter().map(at_start).collect();
        let mut routes = Vec::new();
        while let Some(route) = pending.pop() {
            match route.kind {
                Kind::Part(structure) => pending.extend(self.shape.structures[structure].iter().map(|field| Route {
                    fields: [route.fields.as_slice(), &[field]].concat(),
                    kind: field.kind,
                    ..route.clone()
                })),
                Kind::Choice(enumeration) => {
                    let attributes = self.shape.enumerations[enumeration].attributes.iter();
                    pending.extend(attributes.map(|&(name, kind)| Route {
                        attribute: Some(name),
                        kind,
                        ..route.clone()
                    }));
                }
                Kind::Boolean | Kind::Number(_) | Kind::Symbol => {}
            }
            if (route.is_value() || !route.fields.is_empty()) && accepts(&route) {
                routes.push(route);
            }
        }
        routes
    }

    fn spell(&mut self, route: &Route) -> Path {
        let mut steps: Vec<_> = route.start.iter().cloned().collect();
        let mut is_plural = false;
        for field in &route.fields {
            let index = if !field.is_collection() {
                if self.random.percent(5) { "[0]".into() } else { String::new() }
            } else if self.plurals > 0 && self.random.percent(75) {
                is_plural = true;
                self.range(field)
            } else {
                format!("[{}]", self.position(field))
            };
            steps.push(format!("{}{index}", field.name));
        }
        self.plurals -= usize::from(is_plural);
        steps.extend(route.attribute.map(str::to_owned));
        Path { text: steps.join("."), kind: route.kind }
    }

    fn range(&mut self, field: &Field) -> String {
        let first = self.random.below(field.max as usize) as i64;
        match self.random.below(16) {
            0 | 1 => format!("[{first}..{}]", self.random.between(first, i64::from(field.max) - 1)),
            2 => format!("[{first}..last]"),
            3 => "[0..last-1]".into(),
            4 => "[last-1..last]".into(),
            _ => String::new(),
        }
    }

    fn position(&mut self, field: &Field) -> String {
        match self.random.below(10) {
            0 | 1 => "last".into(),
            2 => "last-1".into(),
            _ => self.random.below(field.max as usize).to_string(),
        }
    }
}
