//! Functions on lists and sets. Some take a string as its characters.

use std::cmp::Ordering;

use coomkit_model::Path;

use super::IfOpen::{Gives, Keeps, MayFail};
use super::{Function, function, index, integer, items, range, text};
use crate::ast::Operator;
use crate::evaluate::Evaluator;
use crate::failure::{Result, invalid, wrong};
use crate::value::{Kind, Symbol, Value};

const LIST: Option<Kind> = Some(Kind::List);

pub(super) const FUNCTIONS: &[Function] = &[
    function("pv:Size", "z", Gives(Kind::Integer), size),
    function("pv:Length", "z", Gives(Kind::Integer), size),
    function("pv:Item", "ci", MayFail(None), |_, x| Ok(items(&x[0])[index(&x[1], items(&x[0]).len())?].clone())),
    function("pv:Contains", "zv", Gives(Kind::Boolean), |_, x| Ok(Value::Boolean(position(&x[0], &x[1]).is_some()))),
    function("pv:IndexOf", "zv", Gives(Kind::Integer), |_, x| {
        Ok(Value::Integer(position(&x[0], &x[1]).map_or(-1, |at| at as i64)))
    }),
    function("pv:Append", "cv", MayFail(None), |_, x| like(&x[0], [items(&x[0]), &x[1..]].concat())),
    function("pv:Prepend", "cv", MayFail(None), |_, x| like(&x[0], [&x[1..], items(&x[0])].concat())),
    function("pv:AppendAll", "cc", MayFail(None), |_, x| like(&x[0], [items(&x[0]), items(&x[1])].concat())),
    function("pv:SubList", "ci?i", MayFail(None), |_, x| {
        like(&x[0], items(&x[0])[range(&x[1..], items(&x[0]).len())?].to_vec())
    }),
    function("pv:Reverse", "c", Keeps, |_, x| like(&x[0], items(&x[0]).iter().rev().cloned().collect())),
    function("pv:AsList", "c", Gives(Kind::List), |_, x| Value::collection(items(&x[0]).to_vec(), false)),
    function("pv:AsSet", "c", Gives(Kind::Set), |_, x| Value::collection(items(&x[0]).to_vec(), true)),
    function("pv:Flatten", "c", MayFail(None), |_, x| like(&x[0], leaves(&x[0]))),
    function("pv:Sort", "c", MayFail(LIST), |_, x| Value::collection(sorted(items(&x[0]))?, false)),
    function("pv:Min", "v?v", MayFail(None), |_, x| extreme(x, Ordering::Less)),
    function("pv:Max", "v?v", MayFail(None), |_, x| extreme(x, Ordering::Greater)),
    function("pv:Sum", "c", MayFail(None), |evaluator, x| {
        items(&x[0]).iter().try_fold(Value::Integer(0), |sum, item| match item.as_float() {
            Some(_) => evaluator.calculate(Operator::Plus, sum, item.clone()),
            None => Err(wrong(format!("`pv:Sum` needs numbers, not a {}", item.type_name()))),
        })
    }),
    function("pv:Sequence", "i?i", Gives(Kind::List), |evaluator, x| {
        let (first, last) = if let [first, last] = x { (integer(first), integer(last)) } else { (1, integer(&x[0])) };
        evaluator.spend(last.saturating_sub(first).clamp(0, i32::MAX.into()) as usize)?;
        Value::collection((first..=last).map(Value::Integer).collect(), false)
    }),
];

fn size(_: &mut Evaluator<'_>, arguments: &[Value]) -> Result<Value> {
    Ok(Value::Integer((items(&arguments[0]).len() + text(&arguments[0]).chars().count()) as i64))
}

/// A list or a set, as another one is.
fn like(other: &Value, items: Vec<Value>) -> Result<Value> {
    Value::collection(items, other.kind() == Some(Kind::Set))
}

fn position(within: &Value, sought: &Value) -> Option<usize> {
    match (within, sought) {
        (Value::Text(text), Value::Text(part)) => text.find(&**part).map(|at| text[..at].chars().count()),
        _ => items(within).iter().position(|item| item.equals(sought)),
    }
}

fn leaves(value: &Value) -> Vec<Value> {
    if let Value::Collection(collection) = value {
        collection.items.iter().flat_map(leaves).collect()
    } else {
        vec![value.clone()]
    }
}

/// A merge sort, since a comparison can fail.
fn sorted(items: &[Value]) -> Result<Vec<Value>> {
    if items.len() < 2 {
        return Ok(items.to_vec());
    }
    let (left, right) = items.split_at(items.len() / 2);
    let (mut merged, mut right) = (Vec::new(), sorted(right)?.into_iter().peekable());
    for item in sorted(left)? {
        while right.peek().map(|next| next.order(&item, true)).transpose()? == Some(Ordering::Less) {
            merged.extend(right.next());
        }
        merged.push(item);
    }
    merged.extend(right);
    Ok(merged)
}

/// Of a collection, or of two values.
fn extreme(arguments: &[Value], wanted: Ordering) -> Result<Value> {
    let candidates = if let [Value::Collection(collection)] = arguments { &collection.items } else { arguments };
    let first = candidates.first().ok_or_else(|| invalid("the collection is empty"))?;
    candidates
        .iter()
        .try_fold(first, |best, item| Ok(if item.order(best, true)? == wanted { item } else { best }))
        .cloned()
}

/// The sum of a selection of integers, as a symbol.
pub(crate) fn total(evaluator: &Evaluator<'_>, candidates: &[(Path, Value)]) -> Option<Value> {
    let are_integers = candidates.iter().all(|(_, item)| matches!(item, Value::Integer(_)));
    are_integers.then(|| evaluator.weighed(candidates.iter().map(|(path, item)| (path, integer(item)))))?
}

/// What a probe can tell of a selection without asking for each candidate.
pub(super) fn on_selection(evaluator: &mut Evaluator<'_>, name: &str, arguments: &[Value]) -> Result<Option<Value>> {
    let Some(Value::Symbol(symbol)) = arguments.first() else { return Ok(None) };
    let Symbol::Selection(candidates) = &**symbol else { return Ok(None) };
    Ok(match name {
        "pv:Size" | "pv:Length" => evaluator.weighed(candidates.iter().map(|(path, _)| (path, 1))),
        "pv:Sum" => total(evaluator, candidates),
        "pv:Contains" => Some(Value::Boolean(evaluator.is_among(candidates, &arguments[1])?)),
        _ => None,
    })
}
