//! Paths and constants, spelt so that the reader resolves each to what it is.

use coomkit_model::{Aggregate, EnumerationId, Formula, Index, Model, NumberType, Path, Position, Start, Type, Value};
use coomkit_syntax::excerpt;
use rustc_hash::FxHashSet;

use super::formula::{Level, Written};
use super::{Result, Writer, index, integer, is_boolean};
use crate::Term;
use crate::spelling::{quoted, spell};

pub(super) fn value_names(model: &Model) -> FxHashSet<&str> {
    let mut names = FxHashSet::from_iter(["True", "False", "true", "false"]);
    for enumeration in &model.enumerations {
        names.extend(enumeration.options.iter().map(|option| &**option));
        let values = enumeration.attributes.iter().flat_map(|attribute| &attribute.values);
        names.extend(values.filter_map(|value| if let Value::Text(text) = value { Some(&**text) } else { None }));
    }
    names
}

impl Writer<'_> {
    pub(super) fn path(&mut self, path: &Path) -> Result<Written> {
        let position = |position| match position {
            Position::FromFirst(index) => index.to_string(),
            Position::FromLast(0) => "last".into(),
            Position::FromLast(offset) => format!("last-{offset}"),
        };
        let mut steps = Vec::new();
        match path.start {
            Start::Bound { .. } => return Err("`exists`".into()),
            Start::Selection(_) => return Err("`parent`, `ancestor`, `all` or `reachable`".into()),
            Start::Root => steps.push("root".to_owned()),
            Start::This if path.steps.is_empty() => steps.push("this".to_owned()),
            Start::This => {}
        }
        for step in &path.steps {
            let name = spell(&self.model[step.feature].name);
            steps.push(match step.index {
                Index::All if self.is_hidden(path) && self.model[step.feature].cardinality.is_collection() => {
                    format!("this.{name}")
                }
                Index::All if self.is_hidden(path) => format!("{name}[0]"),
                Index::All => name.into(),
                Index::At(at) => format!("{name}[{}]", position(at)),
                Index::Range(from, to) => format!("{name}[{}..{}]", position(from), position(to)),
            });
        }
        steps.extend(path.attribute.map(|(owner, at)| spell(&self.model[owner].attributes[at as usize].name).into()));
        let written = Written { text: steps.join("."), level: Level::Atom };
        for (at, step) in steps.iter().enumerate() {
            self.state("path", false, vec![written.term(), index(at), Term::string(step)])?;
        }
        Ok(written)
    }

    /// Whether the path is a name alone that could be taken for a value.
    fn is_hidden(&self, path: &Path) -> bool {
        let (Start::This, [step], None) = (&path.start, &path.steps[..], path.attribute) else { return false };
        let feature = &self.model[step.feature];
        is_boolean(&feature.name) || (matches!(feature.kind, Type::Choice(_)) && self.values.contains(&*feature.name))
    }

    /// `other` is what the constant is compared with or stored in.
    pub(super) fn constant(&mut self, value: &Value, other: Option<&Formula>) -> Result<Written> {
        let text = match (value, other.and_then(|other| self.kind_of(other))) {
            (Value::Number(number), _) => {
                // Only `^` binds tighter than a sign, and coomsuite's solver loses a number in brackets.
                let level = if number.is_negative() { Level::Power } else { Level::Atom };
                let written = Written { text: number.to_string(), level };
                self.state("number", false, vec![written.term(), integer(number)?])?;
                return Ok(written);
            }
            (Value::Boolean(truth), _) => (if *truth { "True" } else { "False" }).into(),
            (&Value::Option(at), Some(Type::Choice(owner))) => spell(&self.model[owner].options[at as usize]).into(),
            (Value::Instance(_), _) => return Err("a `reference`".into()),
            (Value::Option(_), _) => return Err("an option that is compared with no feature".into()),
            (Value::Text(text), Some(Type::Choice(owner))) if self.names.option(owner, text).is_some() => {
                spell(text).into()
            }
            (Value::Text(text), Some(Type::Text)) if self.names.feature(self.context, text).is_none() => {
                if is_boolean(text) || matches!(&**text, "this" | "root") { quoted(text) } else { spell(text).into() }
            }
            (Value::Text(text), _) => return Err(format!("the text {} in this place", excerpt(text))),
        };
        self.named(text)
    }

    /// An option that no neighbour gives a type.
    pub(super) fn qualified(&mut self, owner: EnumerationId, option: u32) -> Result<Written> {
        let enumeration = &self.model[owner];
        self.named(format!("{}.{}", spell(&enumeration.name), spell(&enumeration.options[option as usize])))
    }

    fn named(&mut self, text: String) -> Result<Written> {
        let written = Written { text, level: Level::Atom };
        self.state("constant", false, vec![written.term()])?;
        Ok(written)
    }

    /// The type that the formula has as it is written, unless it consists of options alone.
    pub(super) fn kind_of(&self, formula: &Formula) -> Option<Type> {
        match formula {
            Formula::Constant(Value::Option(_) | Value::Text(_)) => None,
            Formula::Constant(Value::Boolean(_)) => Some(Type::Boolean),
            Formula::Path(path) => path.kind(self.model).cloned(),
            Formula::Name(owner, _) => Some(Type::Choice(*owner)),
            Formula::Aggregate(Aggregate::Min | Aggregate::Max, arguments) => {
                arguments.iter().find_map(|argument| self.kind_of(argument))
            }
            _ => Some(Type::Number(NumberType::default())),
        }
    }
}
