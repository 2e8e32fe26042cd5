//! Values as a reason shows them.

use super::{Machine, Result, fail};
use crate::language::Name;
use crate::value::Value;

const MEMBERS_SHOWN: usize = 6;
const CHARACTERS_SHOWN: usize = 80;

impl Machine<'_> {
    pub(crate) fn show(&self, value: &Value) -> String {
        let cut = |text: &str| match text.char_indices().nth(CHARACTERS_SHOWN) {
            Some((end, _)) => format!("{}…", &text[..end]),
            None => text.to_owned(),
        };
        match value {
            Value::Absent => "?".into(),
            Value::Logical(logical) => ["FALSE", "UNKNOWN", "TRUE"][*logical as usize].into(),
            Value::Integer(integer) => integer.to_string(),
            Value::Real(real) => format!("{real:?}"),
            Value::Text(text) => format!("'{}'", cut(text)),
            Value::Binary(bits) => format!("%{}", cut(bits)),
            Value::Item(item) => format!(".{}.", self.schema.text(*item).to_ascii_uppercase()),
            Value::Instance(instance) => format!("#{}", self.population.instances[*instance as usize].id),
            Value::Built(built) => format!("{}(…)", built.shape.name(self.schema)),
            Value::Aggregate(aggregate) if aggregate.extent.depth > 2 => "[…]".into(),
            Value::Aggregate(aggregate) => format!("[{}]", self.show_all(&aggregate.members)),
            Value::Typed(_, plain) => self.show(plain),
        }
    }

    pub(crate) fn show_all(&self, values: &[Value]) -> String {
        let shown: Vec<_> = values.iter().take(MEMBERS_SHOWN).map(|value| self.show(value)).collect();
        shown.join(", ") + if values.len() > MEMBERS_SHOWN { ", …" } else { "" }
    }

    #[cold]
    pub(super) fn expected<T>(&self, what: &str, found: &Value) -> Result<T> {
        fail(format!("expected {what}, not {}", self.show(found)))
    }

    #[cold]
    pub(super) fn misnamed<T>(&self, name: Name, what: &str) -> Result<T> {
        fail(format!("`{}` {what}", self.schema.text(name)))
    }
}
