//! The built-in functions. Each is called as `pv:F(x, y)` or as `x->pv:F(y)`.

mod collection;
mod format;
mod model;
mod number;
mod text;

use coomkit_syntax::excerpt;

pub(crate) use self::collection::total;
pub(crate) use self::number::integer_in;
use crate::evaluate::Evaluator;
use crate::failure::{Result, wrong};
use crate::value::{Kind, Value};

/// Each with the type of its result, where that is always the same.
pub(crate) const ITERATORS: [(&str, Option<Kind>); 5] = [
    ("pv:Collect", Some(Kind::List)),
    ("pv:Select", None),
    ("pv:ForAll", Some(Kind::Boolean)),
    ("pv:Exists", Some(Kind::Boolean)),
    ("pv:Iterate", None),
];

type Body = fn(&mut Evaluator<'_>, &[Value]) -> Result<Value>;

/// What a function gives where an argument is open.
#[derive(Clone, Copy)]
enum IfOpen {
    /// An open value of this type.
    Gives(Kind),
    /// An open value of its first argument's type.
    Keeps,
    /// An open value, or an error.
    MayFail(Option<Kind>),
    /// Its body deals with that.
    Runs,
}

pub(crate) struct Function {
    name: &'static str,
    /// A letter a parameter; those after a `?` may be left out. `n` is a number, `i` an integer, `s` a string, `c` a
    /// collection, `z` a string or a collection, `e` an element, `o` any object, `v` any value, and `a` anything, as it is.
    parameters: &'static str,
    if_open: IfOpen,
    body: Body,
}

const fn function(name: &'static str, parameters: &'static str, if_open: IfOpen, body: Body) -> Function {
    Function { name, parameters, if_open, body }
}

const ITERATION: [Function; 5] = {
    const fn iterator(at: usize) -> Function {
        function(ITERATORS[at].0, "?aa", IfOpen::Runs, |_, _| {
            Err(wrong("an iterator is written `items->pv:Collect(item | …)`"))
        })
    }
    [iterator(0), iterator(1), iterator(2), iterator(3), iterator(4)]
};

fn functions() -> impl Iterator<Item = &'static Function> {
    [model::FUNCTIONS, collection::FUNCTIONS, text::FUNCTIONS, number::FUNCTIONS, &ITERATION].into_iter().flatten()
}

pub(crate) fn names<'n>() -> impl Iterator<Item = &'n str> {
    functions().map(|function| function.name)
}

pub(crate) fn built_in(name: &str) -> Option<&'static Function> {
    name.starts_with("pv:").then(|| functions().find(|function| function.name == name))?
}

pub(crate) fn check_iteration(name: &str, has_context: bool, has_accumulator: bool) -> Result<()> {
    if !ITERATORS.iter().any(|(known, _)| *known == name) {
        let known: Vec<_> = ITERATORS.iter().map(|(name, _)| *name).collect();
        return Err(
            wrong(format!("{} is no iterator", excerpt(name))).hint(Some(format!("they are {}", known.join(", "))))
        );
    } else if !has_context || has_accumulator != (name == "pv:Iterate") {
        let inside = if name == "pv:Iterate" { "item; total = start | …" } else { "item | …" };
        return Err(wrong(format!("write `items->{name}({inside})`")));
    }
    Ok(())
}

/// What a parameter takes, in words, unless it takes the type.
fn refusal(parameter: char, kind: Kind) -> Option<&'static str> {
    let is_object =
        matches!(kind, Kind::Space | Kind::Model | Kind::Element | Kind::Relation | Kind::Attribute | Kind::Constant);
    let (fits, wanted) = match parameter {
        'n' => (kind.is_number(), "a number"),
        'i' => (kind == Kind::Integer, "an integer"),
        's' => (kind == Kind::Text, "a string"),
        'c' => (kind.is_collection(), "a collection"),
        'z' => (kind.is_collection() || kind == Kind::Text, "a string or a collection"),
        'e' => (kind == Kind::Element, "an element"),
        'o' => (is_object, "an element, a model or an attribute"),
        _ => return None,
    };
    (!fits).then_some(wanted)
}

impl Function {
    pub(crate) fn check_arity(&self, count: usize) -> Result<()> {
        let most = self.parameters.replace('?', "").len();
        if (self.parameters.find('?').unwrap_or(most)..=most).contains(&count) {
            return Ok(());
        }
        Err(wrong(format!("{} does not take {count} argument(s), its context included", excerpt(self.name))))
    }

    #[inline(never)]
    pub(crate) fn call(&self, evaluator: &mut Evaluator<'_>, mut arguments: Vec<Value>) -> Result<Value> {
        self.check_arity(arguments.len())?;
        let parameters = || self.parameters.chars().filter(|&letter| letter != '?');
        for (argument, parameter) in arguments.iter_mut().zip(parameters()) {
            if !matches!(parameter, 'a' | 'o') {
                *argument = evaluator.valued(argument.clone())?;
            }
            if let Some(wanted) = argument.kind().and_then(|kind| refusal(parameter, kind)) {
                return Err(wrong(format!("{} needs {wanted}, not a {}", excerpt(self.name), argument.type_name())));
            }
            evaluator.may_fail |= argument.kind().is_none() && !matches!(parameter, 'a' | 'v');
        }
        if let Some(result) = collection::on_selection(evaluator, self.name, &arguments)? {
            return Ok(result);
        }
        let arguments = arguments.into_iter().map(|argument| evaluator.forced(argument)).collect::<Result<Vec<_>>>()?;
        let if_open = if arguments.iter().any(Value::is_open) { self.if_open } else { IfOpen::Runs };
        let result = match if_open {
            IfOpen::Runs => (self.body)(evaluator, &arguments)?,
            IfOpen::Gives(kind) => Value::Open(Some(kind)),
            IfOpen::Keeps => Value::Open(arguments[0].kind()),
            IfOpen::MayFail(kind) => {
                evaluator.may_fail = true;
                Value::Open(kind)
            }
        };
        let may_be_object =
            |kind: Option<Kind>| kind.is_none_or(|kind| kind.is_collection() || refusal('o', kind).is_none());
        evaluator.is_blind |= !matches!(if_open, IfOpen::Runs) && may_be_object(result.kind());
        // Picking one item out does not go through them all.
        let passed =
            if matches!(self.name, "pv:Size" | "pv:Item") { 0 } else { arguments.iter().map(Value::size).sum() };
        evaluator.spend(passed / 4 + result.size() / 4)?;
        Ok(result)
    }
}

// The arguments have been checked against the parameters.

fn text(value: &Value) -> &str {
    if let Value::Text(text) = value { text } else { "" }
}

fn integer(value: &Value) -> i64 {
    if let Value::Integer(integer) = value { *integer } else { 0 }
}

fn items(value: &Value) -> &[Value] {
    if let Value::Collection(collection) = value { &collection.items } else { &[] }
}

/// An index from 0 up to, but not at, an end.
fn index(value: &Value, end: usize) -> Result<usize> {
    let index = usize::try_from(integer(value)).ok().filter(|&index| index < end);
    index.ok_or_else(|| crate::failure::invalid(format!("the index {} is out of range", integer(value))))
}

/// From a first index up to a second one, or else the end.
fn range(bounds: &[Value], length: usize) -> Result<std::ops::Range<usize>> {
    let end = bounds.get(1).map_or(Ok(length), |end| index(end, length + 1))?;
    Ok(index(&bounds[0], end + 1)?..end)
}
