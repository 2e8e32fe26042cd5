//! Random statements that choose among the valid configurations.

use super::shape::Kind;
use super::{Defaults, Writer};

impl Writer<'_> {
    pub(super) fn defaults(&mut self, defaults: Defaults) -> Vec<String> {
        match defaults {
            Defaults::None => Vec::new(),
            Defaults::Plain => self.several(1, 4, |writer| writer.constant_default(0)),
            Defaults::Conditional => self.several(2, 5, |writer| writer.constant_default(60)),
            Defaults::Any => self.several(1, 4, |writer| writer.behavior(Self::any_default)),
        }
    }

    pub(super) fn objectives(&mut self) -> Vec<String> {
        self.several(1, 3, |writer| writer.behavior(Self::objective))
    }

    /// Empty where the product has no mandatory slot.
    fn constant_default(&mut self, conditional: usize) -> String {
        let fields = self.shape.structures[0].iter();
        let mandatory: Vec<_> = fields.filter(|field| field.min > 0 && !matches!(field.kind, Kind::Part(_))).collect();
        if mandatory.is_empty() {
            return String::new();
        }
        let field = self.random.pick(&mandatory);
        let index =
            if field.is_collection() { format!("[{}]", self.random.below(field.min as usize)) } else { String::new() };
        self.behavior_of(0, |writer| {
            let (guard, priority) = (writer.guard(conditional), writer.priority());
            format!("{guard}default{priority} {}{index} = {}", field.name, writer.constant(field.kind))
        })
    }

    fn any_default(&mut self) -> String {
        let (guard, keyword) = (self.guard(40), format!("default{}", self.priority()));
        let written =
            if self.random.percent(15) { self.derivation_table("default") } else { self.assignment(&keyword) };
        written.map_or_else(String::new, |statement| guard + &statement)
    }

    fn objective(&mut self) -> String {
        let (guard, priority) = (self.guard(20), self.priority());
        match self.random.pick(&["prefer", "minimize", "maximize"]) {
            "prefer" => format!("{guard}prefer{priority} {}", self.condition(1)),
            goal => {
                let depth = self.random.pick(&[0, 1, 1, 2]);
                format!("{guard}{goal}{priority} {}", self.term(depth).text)
            }
        }
    }

    fn guard(&mut self, chance: usize) -> String {
        if self.random.percent(chance) { format!("condition {}\n", self.condition(0)) } else { String::new() }
    }

    fn priority(&mut self) -> String {
        if self.random.percent(45) { format!("/{}", self.random.between(1, 3)) } else { String::new() }
    }
}
