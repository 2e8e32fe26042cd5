//! Random uses of `if`, `else`, `in`, ranges, `for`, `forall` and `first` tables.

use super::formula::Term;
use super::shape::Kind;
use super::{Writer, block};

/// The lean edition has no `avg`.
const AVERAGE: &str = if coomkit_model::HAS_EXTENSIONS { "avg" } else { "sum" };

impl Writer<'_> {
    pub(super) fn statement_form(&mut self, depth: usize) -> Option<String> {
        match self.random.below(4) {
            0 => {
                let condition = self.condition(1);
                let [then, otherwise] = [(); 2].map(|()| block(&self.statement(depth - 1)));
                Some(format!("condition {condition} {then}\nelse {otherwise}"))
            }
            1 if self.bound.is_empty() => self.derivation_table("require first"),
            _ if self.bound.is_empty() => self.binding(|writer, name, path| {
                let body = writer.statement(depth - 1);
                // Each use of the slot becomes one of a neighbour now and then.
                let uses =
                    body.split(name).fold(None, |text: Option<String>, rest| {
                        let slot = writer.random.pick(&["#", "#", "next(#)", "previous(#)"]).replace('#', name);
                        let is_longer_name = rest.starts_with(|next: char| next.is_ascii_digit());
                        Some(text.map_or_else(
                            || rest.into(),
                            |text| text + if is_longer_name { name } else { &slot } + rest,
                        ))
                    });
                format!("forall {name} in {path} {}", block(&uses.unwrap_or_default()))
            }),
            _ => None,
        }
    }

    pub(super) fn formula_form(&mut self) -> Term {
        let each = self.random.percent(50).then(|| {
            self.binding(|writer, name, path| {
                let (aggregate, value) =
                    (writer.random.pick(&["count", "sum", "sum", "min", "max", AVERAGE]), writer.term(0));
                let filter =
                    if writer.random.percent(60) { format!(" if {}", writer.condition(0)) } else { String::new() };
                Term::atom(format!("{aggregate}({} for {name} in {path}{filter})", value.text), value.typical)
            })
        });
        each.flatten().unwrap_or_else(|| {
            let (condition, then, otherwise) = (self.condition(0), self.term(0), self.term(0));
            Term::atom(format!("if({condition}, {}, {})", then.text, otherwise.text), then.typical)
        })
    }

    pub(super) fn membership(&mut self) -> Option<String> {
        let path = self.allowing(0, |writer| writer.path(|route| route.is_value()))?;
        let is_range = matches!(path.kind, Kind::Number(_)) && self.random.percent(50);
        let set = if is_range {
            self.number_range(path.kind)
        } else {
            format!("({})", self.several(1, 3, |writer| writer.constant(path.kind)).join(", "))
        };
        Some(format!("{} in {set}", path.text))
    }

    pub(super) fn number_range(&mut self, kind: Kind) -> String {
        let [a, b] = [(); 2].map(|()| self.constant(kind).parse::<f64>().unwrap());
        format!("{}..{}", a.min(b), a.max(b))
    }

    /// Writes something with a new name bound to the slots of a path.
    fn binding<T>(&mut self, write: impl FnOnce(&mut Self, &str, &str) -> T) -> Option<T> {
        let (path, name) = (self.plural_path(|route| route.is_feature())?, self.fresh_name("each"));
        self.bound.push((name.clone(), path.kind));
        let written = write(self, &name, &path.text);
        self.bound.pop();
        Some(written)
    }
}
