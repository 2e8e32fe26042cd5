//! Random statements that restrict what is valid.

use super::{Writer, block};

impl Writer<'_> {
    pub(super) fn statement(&mut self, depth: usize) -> String {
        let written = match self.random.below(20) {
            ..10 if self.has_forms && depth > 0 && self.random.percent(70) => self.statement_form(depth),
            0..5 if depth > 0 => Some(format!("condition {}\n{}", self.condition(1), self.statement(depth - 1))),
            5 if depth > 0 => {
                let condition = self.condition(1);
                let body = self.several(1, 2, |writer| writer.statement(depth - 1)).join("\n");
                Some(format!("condition {condition} {}", block(&body)))
            }
            6..9 => self.table(),
            9 | 10 if depth > 0 => self.exists(depth),
            11..14 if self.bound.is_empty() => self.assignment("imply"),
            14 if self.bound.is_empty() => self.derivation_table("require"),
            // A condition binds to the next statement, so a macro stands only at the top of a behavior.
            15 if depth == 2 => Some(self.with_macro()),
            _ => None,
        };
        written.unwrap_or_else(|| format!("require {}", self.condition(2)))
    }

    pub(super) fn assignment(&mut self, keyword: &str) -> Option<String> {
        let target = self.allowing(1, |writer| writer.path(|route| route.is_target()))?;
        Some(format!("{keyword} {} = {}", target.text, self.formula(target.kind)))
    }

    fn exists(&mut self, depth: usize) -> Option<String> {
        let path = self.plural_path(|route| route.is_feature())?;
        let variable = self.fresh_name("x");
        self.bound.push((variable.clone(), path.kind));
        let body = self.several(1, 2, |writer| writer.statement(depth - 1)).join("\n");
        self.bound.pop();
        Some(format!("exists {variable} in {} {}", path.text, block(&body)))
    }

    fn with_macro(&mut self) -> String {
        let (name, term) = (self.fresh_name("m"), self.with_plurals(|writer| writer.term(1)));
        let (first, second) = (self.near(term.typical * 2.0), self.near(term.typical));
        format!("define {name} = {}\nrequire {name} * 2 {} {first} || {name} = {second}", term.text, self.ordering())
    }
}
