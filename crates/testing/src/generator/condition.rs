//! Random conditions.

use super::Writer;
use super::path::Route;
use super::shape::Kind;

impl Writer<'_> {
    pub(super) fn condition(&mut self, depth: usize) -> String {
        if depth == 0 || self.random.percent(55) {
            return self.atom();
        }
        let operator = self.random.pick(&["!", " && ", " || ", " || ", " || "]);
        if operator == "!" {
            return format!("!({})", self.condition(depth - 1));
        }
        self.several(2, 3, |writer| format!("({})", writer.condition(depth - 1))).join(operator)
    }

    pub(super) fn operator(&mut self, kind: Kind) -> &'static str {
        match kind {
            Kind::Choice(_) if self.random.percent(35) => self.ordering(),
            Kind::Number(_) => self.ordering(),
            _ => self.random.pick(&["=", "!="]),
        }
    }

    pub(super) fn ordering(&mut self) -> &'static str {
        self.random.pick(&["=", "!=", "<", "<=", "<=", ">", ">=", ">="])
    }

    fn atom(&mut self) -> String {
        let written = match self.random.below(20) {
            ..5 if self.has_forms && self.random.percent(60) => self.membership(),
            0..3 => self.bare_path(),
            3 | 4 => self.containment(),
            5..11 => self.with_plurals(Self::plain_comparison),
            _ => None,
        };
        written.unwrap_or_else(|| self.with_plurals(Self::numeric_comparison))
    }

    fn bare_path(&mut self) -> Option<String> {
        let can_vary =
            |route: &Route| route.kind == Kind::Boolean || route.fields.iter().any(|field| field.min < field.max);
        let path = self.allowing(1, |writer| writer.path(can_vary))?;
        Some(format!("{}{}", self.random.pick(&["", "", "!"]), path.text))
    }

    fn containment(&mut self) -> Option<String> {
        let path = self.plural_path(|route| route.is_value())?;
        Some(format!("{} contains {}", path.text, self.allowing(0, |writer| writer.formula(path.kind))))
    }

    fn plain_comparison(&mut self) -> Option<String> {
        let left = self.path(|route| route.is_value())?;
        if left.kind == Kind::Symbol
            && self.random.percent(40)
            && let Some(choice) = self.path(|route| matches!(route.kind, Kind::Choice(_)))
        {
            return Some(format!("{} {} {}", left.text, self.operator(left.kind), choice.text));
        }
        let right = if self.random.percent(40) { self.constant(left.kind) } else { self.formula(left.kind) };
        Some(format!("{} {} {right}", left.text, self.operator(left.kind)))
    }

    fn numeric_comparison(&mut self) -> String {
        let depth = self.random.pick(&[0, 1, 1, 1, 2]);
        let (left, operator) = (self.term(depth), self.ordering());
        match self.random.below(10) {
            0..3 => format!("{} {operator} {}", left.text, self.term(1).text),
            3 => format!("{} <= {} < {}", self.near(left.typical - 1.0), left.text, self.near(left.typical + 2.0)),
            _ => format!("{} {operator} {}", left.text, self.near(left.typical)),
        }
    }
}
