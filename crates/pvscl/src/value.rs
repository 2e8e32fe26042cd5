//! Values, their types, and their order.

use std::cmp::Ordering;
use std::rc::Rc;

use coomkit_model::{Formula, Number, Path};

use crate::failure::{Result, invalid, limit, wrong};
use crate::object::Object;

/// The most bytes of a string, and the most values in a collection, at any depth.
const MAX_SIZE: usize = 1_000_000;
const MAX_DEPTH: usize = 100;

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Boolean(bool),
    Integer(i64),
    /// Finite.
    Float(f64),
    Text(Rc<str>),
    Version(Rc<str>),
    Collection(Rc<Collection>),
    Object(Object),
    /// Of this type, where that is known.
    Open(Option<Kind>),
    /// Only in a probe: a value that it has not had to ask for yet.
    Symbol(Rc<Symbol>),
}

#[derive(Debug)]
pub(crate) enum Symbol {
    /// An integer if it has no digits after the point, and else a float.
    Number {
        formula: Formula,
        digits: Option<u32>,
        range: Option<(Number, Number)>,
    },
    Text(Path),
    /// A list that has each of the values where its path holds.
    Selection(Vec<(Path, Value)>),
}

#[derive(Debug)]
pub(crate) struct Collection {
    pub(crate) items: Vec<Value>,
    pub(crate) is_set: bool,
    size: usize,
    depth: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Boolean,
    Integer,
    Float,
    Text,
    Version,
    List,
    Set,
    Space,
    Model,
    Element,
    Relation,
    Attribute,
    Constant,
}

impl Kind {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Boolean => "ps:boolean",
            Self::Integer => "ps:integer",
            Self::Float => "ps:float",
            Self::Text => "ps:string",
            Self::Version => "ps:version",
            Self::List => "ps:list",
            Self::Set => "ps:set",
            Self::Space => "ps:configspace",
            Self::Model => "ps:model",
            Self::Element => "ps:element",
            Self::Relation => "ps:relation",
            Self::Attribute => "ps:attribute",
            Self::Constant => "ps:constant",
        }
    }

    pub(crate) fn is_number(self) -> bool {
        matches!(self, Self::Integer | Self::Float)
    }

    pub(crate) fn is_collection(self) -> bool {
        matches!(self, Self::List | Self::Set)
    }

    /// Fails unless values of the two types can be compared: for equality, or for their order.
    pub(crate) fn compares_with(self, other: Self, is_order: bool) -> Result<()> {
        let are_both = |test: fn(Self) -> bool| test(self) && test(other);
        let is_textual = |kind| matches!(kind, Self::Text | Self::Version);
        if are_both(Self::is_number)
            || are_both(is_textual)
            || are_both(Self::is_collection)
            || (self == other && !is_order)
        {
            return Ok(());
        }
        Err(wrong(match self == other {
            true => format!("values of the type {} have no order", self.name()),
            false => format!("a {} cannot be compared with a {}", self.name(), other.name()),
        })
        .hint(
            are_both(|kind| matches!(kind, Self::Element | Self::Boolean))
                .then(|| "to ask whether `x` is selected, write `x` or `NOT x`".into()),
        ))
    }
}

impl Value {
    /// `None` for an open value of unknown type.
    pub(crate) fn kind(&self) -> Option<Kind> {
        Some(match self {
            Self::Boolean(_) => Kind::Boolean,
            Self::Integer(_) => Kind::Integer,
            Self::Float(_) => Kind::Float,
            Self::Text(_) => Kind::Text,
            Self::Version(_) => Kind::Version,
            Self::Collection(collection) if collection.is_set => Kind::Set,
            Self::Collection(_) => Kind::List,
            Self::Object(object) => object.kind(),
            Self::Open(kind) => return *kind,
            Self::Symbol(symbol) => match **symbol {
                Symbol::Number { digits: Some(0), .. } => Kind::Integer,
                Symbol::Number { .. } => Kind::Float,
                Symbol::Text(_) => Kind::Text,
                Symbol::Selection(_) => Kind::List,
            },
        })
    }

    pub(crate) fn type_name(&self) -> String {
        match self {
            Self::Collection(collection) if !collection.items.is_empty() => {
                collection.items[0].type_name() + if collection.is_set { "{}" } else { "[]" }
            }
            _ => self.kind().map_or("open", Kind::name).into(),
        }
    }

    pub(crate) fn is_open(&self) -> bool {
        matches!(self, Self::Open(_))
    }

    pub(crate) fn size(&self) -> usize {
        match self {
            Self::Text(text) => 1 + text.len() / 16,
            Self::Collection(collection) => collection.size,
            _ => 1,
        }
    }

    pub(crate) fn truth(truth: Option<bool>) -> Self {
        truth.map_or(Self::Open(Some(Kind::Boolean)), Self::Boolean)
    }

    pub(crate) fn float(float: f64) -> Result<Self> {
        if float.is_finite() { Ok(Self::Float(float)) } else { Err(invalid("the result is no finite number")) }
    }

    pub(crate) fn integer(integer: Option<i64>) -> Result<Self> {
        integer.map(Self::Integer).ok_or_else(|| invalid("the result does not fit into 64 bits"))
    }

    pub(crate) fn text(text: String) -> Result<Self> {
        if text.len() > MAX_SIZE {
            Err(limit(format!("a string has more than {MAX_SIZE} bytes")))
        } else {
            Ok(Self::Text(text.into()))
        }
    }

    pub(crate) fn version(text: &str) -> Result<Self> {
        version_parts(text).map(|_| Self::Version(text.into()))
    }

    /// Open if one of the items is. A set keeps the first of equal items.
    pub(crate) fn collection(mut items: Vec<Self>, is_set: bool) -> Result<Self> {
        let mut typed = items.iter().filter(|item| item.kind().is_some());
        if let Some(first) = typed.next()
            && let Some(other) = typed.find(|other| !first.is_alike(other))
        {
            return Err(wrong(format!(
                "a collection cannot hold both a {} and a {}",
                first.type_name(),
                other.type_name()
            )));
        } else if items.iter().any(Self::is_open) {
            return Ok(Self::Open(Some(if is_set { Kind::Set } else { Kind::List })));
        }
        if is_set {
            let mut seen = rustc_hash::FxHashSet::default();
            items.retain(|item| seen.insert(format!("{item:?}")));
        }
        let depth = |item: &Self| if let Self::Collection(inner) = item { inner.depth } else { 0 };
        let (size, depth) =
            (1 + items.iter().map(Self::size).sum::<usize>(), 1 + items.iter().map(depth).max().unwrap_or(0));
        if size > MAX_SIZE || depth > MAX_DEPTH {
            return Err(limit(format!("a collection has more than {MAX_SIZE} values, or {MAX_DEPTH} levels")));
        }
        Ok(Self::Collection(Rc::new(Collection { items, is_set, size, depth })))
    }

    fn is_alike(&self, other: &Self) -> bool {
        self.kind() == other.kind()
            && match (self, other) {
                (Self::Collection(a), Self::Collection(b)) => {
                    a.items.first().zip(b.items.first()).is_none_or(|(a, b)| a.is_alike(b))
                }
                _ => true,
            }
    }

    pub(crate) fn as_float(&self) -> Option<f64> {
        match *self {
            Self::Integer(integer) => Some(integer as f64),
            Self::Float(float) => Some(float),
            _ => None,
        }
    }

    /// Of two values that are known. Where the type has no order, unequal values are `Less`.
    pub(crate) fn order(&self, other: &Self, is_order: bool) -> Result<Ordering> {
        self.kind().zip(other.kind()).map_or(Ok(()), |(kind, other)| kind.compares_with(other, is_order))?;
        Ok(match (self, other) {
            (Self::Boolean(a), Self::Boolean(b)) => a.cmp(b),
            (Self::Integer(a), Self::Integer(b)) => a.cmp(b),
            (Self::Text(a), Self::Text(b)) => a.cmp(b),
            (Self::Text(a) | Self::Version(a), Self::Text(b) | Self::Version(b)) => {
                version_parts(a)?.cmp(&version_parts(b)?)
            }
            (Self::Object(a), Self::Object(b)) if a == b => Ordering::Equal,
            (Self::Collection(a), Self::Collection(b)) if a.is_set && b.is_set && !is_order => {
                let items = |set: &Collection| {
                    set.items.iter().map(|item| format!("{item:?}")).collect::<rustc_hash::FxHashSet<_>>()
                };
                a.items.first().zip(b.items.first()).map(|(a, b)| a.order(b, false)).transpose()?;
                if items(a) == items(b) { Ordering::Equal } else { Ordering::Less }
            }
            (Self::Collection(a), Self::Collection(b)) => {
                let mut orders = a.items.iter().zip(&b.items).map(|(a, b)| a.order(b, is_order));
                orders
                    .find(|order| !matches!(order, Ok(Ordering::Equal)))
                    .unwrap_or(Ok(a.items.len().cmp(&b.items.len())))?
            }
            _ => self.as_float().zip(other.as_float()).and_then(|(a, b)| a.partial_cmp(&b)).unwrap_or(Ordering::Less),
        })
    }

    /// False for values that cannot be compared.
    pub(crate) fn equals(&self, other: &Self) -> bool {
        matches!(self.order(other, false), Ok(Ordering::Equal))
    }

    /// As it is joined to a string.
    pub(crate) fn plain(&self) -> Option<String> {
        Some(match self {
            Self::Boolean(truth) => truth.to_string(),
            Self::Integer(integer) => integer.to_string(),
            Self::Float(float) => format!("{float:?}"),
            Self::Text(text) | Self::Version(text) => text.to_string(),
            _ => return None,
        })
    }
}

/// The numbers of `1.2.3-beta` without trailing zeros, and what follows them.
fn version_parts(text: &str) -> Result<(Vec<u64>, &str)> {
    let digits = text[..text.find(|sign: char| !sign.is_ascii_digit() && sign != '.').unwrap_or(text.len())]
        .trim_end_matches('.');
    let numbers: Result<Vec<u64>, _> = digits.split('.').map(str::parse).collect();
    let mut numbers = numbers.map_err(|_| invalid(format!("{} is no version", coomkit_syntax::excerpt(text))))?;
    while numbers.pop_if(|last| *last == 0).is_some() {}
    Ok((numbers, &text[digits.len()..]))
}
