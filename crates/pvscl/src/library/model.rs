//! Functions on elements, attributes and models, and those that leave markers.

use coomkit_model::Level;
use coomkit_syntax::excerpt;

use super::IfOpen::{Gives, MayFail, Runs};
use super::{Function, function, index, items, text};
use crate::evaluate::Evaluator;
use crate::failure::{Result, Stop, invalid, wrong};
use crate::object::{Node, Object, Place};
use crate::value::{Kind, Value};

const TEXT: Option<Kind> = Some(Kind::Text);

pub(super) const FUNCTIONS: &[Function] = &[
    function("pv:Selected", "e", Gives(Kind::Boolean), |evaluator, x| {
        evaluator.as_truth(x[0].clone()).map(Value::truth)
    }),
    function("pv:SelectedChildren", "e?s", Gives(Kind::List), |evaluator, x| {
        evaluator.selected_below(node(&x[0]), x.get(1).map(text))
    }),
    function("pv:Children", "e?s", Gives(Kind::List), |evaluator, x| {
        let Some(mut children) = evaluator.children(node(&x[0]))? else { return Ok(Value::Open(Some(Kind::List))) };
        children.retain(|child| x.get(1).is_none_or(|kind| *evaluator.type_of(child) == *text(kind)));
        list(children.into_iter().map(Object::Element))
    }),
    function("pv:Parent", "o", MayFail(None), |evaluator, x| {
        evaluator
            .parent(object(&x[0]))?
            .map(Value::Object)
            .ok_or_else(|| wrong("the configuration space has no parent"))
    }),
    function("pv:Name", "o", MayFail(TEXT), |evaluator, x| evaluator.name_of(object(&x[0])).map(Value::Text)),
    function("pv:VName", "o", MayFail(TEXT), |evaluator, x| match object(&x[0]) {
        &Object::Element(Node::Tree(id)) if evaluator.tree()[id].label.is_some() => {
            Ok(Value::Text(evaluator.tree()[id].label.clone().unwrap_or_default()))
        }
        other => evaluator.name_of(other).map(Value::Text),
    }),
    function("pv:ID", "o", MayFail(TEXT), |evaluator, x| {
        Value::text(
            evaluator.id_of(object(&x[0]))?.ok_or_else(|| wrong(format!("this {} has no id", x[0].type_name())))?,
        )
    }),
    function("pv:Type", "a", MayFail(TEXT), |evaluator, x| match &x[0] {
        Value::Object(Object::Element(node)) => Ok(Value::Text(evaluator.type_of(node))),
        Value::Object(Object::Relation(_, kind, _)) => Ok(Value::Text(kind.clone())),
        Value::Object(Object::Model(model)) => Ok(Value::Text(model_kind(evaluator, *model).into())),
        other => Value::text(other.type_name()),
    }),
    function("pv:Attribute", "os", MayFail(None), |evaluator, x| {
        let owner = owner(evaluator, &x[0])?;
        owner.map_or(Ok(Value::Open(None)), |owner| evaluator.attribute(&owner, text(&x[1])))
    }),
    function("pv:HasAttribute", "os", Gives(Kind::Boolean), |evaluator, x| {
        let found = evaluator.find_attribute(object(&x[0]), text(&x[1]))?;
        Ok(Value::truth(found.map_or(Some(false), |found| (!found.is_open()).then_some(true))))
    }),
    function("pv:Get", "v?i", MayFail(None), |_, x| match x {
        [Value::Collection(_), at] => Ok(items(&x[0])[index(at, items(&x[0]).len())?].clone()),
        [single, at] => index(at, 1).map(|_| single.clone()),
        _ => Ok(x[0].clone()),
    }),
    function("pv:Element", "v?s", MayFail(Some(Kind::Element)), |evaluator, x| {
        let name = text(&x[x.len() - 1]);
        find_element(evaluator, x)?
            .map(Value::Object)
            .ok_or_else(|| invalid(format!("there is no element {}", excerpt(name))))
    }),
    function("pv:HasElement", "v?s", MayFail(Some(Kind::Boolean)), |evaluator, x| {
        Ok(Value::Boolean(find_element(evaluator, x)?.is_some()))
    }),
    function("pv:Model", "v", MayFail(Some(Kind::Model)), |evaluator, x| {
        let model = match &x[0] {
            Value::Object(Object::Element(Node::Tree(id))) => Some(evaluator.tree()[*id].model),
            Value::Object(Object::Element(_)) => Some(0),
            Value::Text(name) => evaluator.model_named(name),
            other => return Err(wrong(format!("`pv:Model` needs an element or a name, not a {}", other.type_name()))),
        };
        model
            .map(|model| Value::Object(Object::Model(model)))
            .ok_or_else(|| invalid(format!("there is no model {}", excerpt(text(&x[0])))))
    }),
    function("pv:Models", "?vs", MayFail(Some(Kind::List)), |evaluator, x| {
        let kind = match x {
            [] | [Value::Object(Object::Space)] => None,
            [Value::Text(kind)] | [Value::Object(Object::Space), Value::Text(kind)] => Some(&**kind),
            _ => return Err(wrong(format!("`pv:Models` needs the configuration space, not a {}", x[0].type_name()))),
        };
        let count =
            evaluator.model.tree.as_ref().map_or(evaluator.model.features.len().min(1), |tree| tree.models.len());
        list(
            (0..count).filter(|&model| kind.is_none_or(|kind| kind == model_kind(evaluator, model))).map(Object::Model),
        )
    }),
    function("pv:RootElement", "o", MayFail(Some(Kind::Element)), |evaluator, x| {
        match (object(&x[0]), &evaluator.model.tree) {
            (&Object::Model(model), Some(tree)) => {
                Ok(Value::Object(Object::Element(Node::Tree(tree.models[model].root))))
            }
            (Object::Model(_), None) => Ok(Value::Object(Object::Element(Node::Slot(Place::default().into())))),
            _ => Err(wrong(format!("`pv:RootElement` needs a model, not a {}", x[0].type_name()))),
        }
    }),
    function("pv:Targets", "o", MayFail(Some(Kind::List)), |_, x| match object(&x[0]) {
        Object::Relation(_, _, targets) => list(targets.iter().map(|&id| Object::Element(Node::Tree(id)))),
        _ => Err(wrong(format!("`pv:Targets` needs a relation, not a {}", x[0].type_name()))),
    }),
    function("pv:Fail", "s", Runs, |evaluator, x| mark(evaluator, Level::Error, &x[0])),
    function("pv:Warn", "s", Runs, |evaluator, x| mark(evaluator, Level::Warn, &x[0])),
    function("pv:Inform", "s", Runs, |evaluator, x| mark(evaluator, Level::Info, &x[0])),
];

fn object(value: &Value) -> &Object {
    if let Value::Object(object) = value { object } else { &Object::Space }
}

fn node(value: &Value) -> &Node {
    if let Object::Element(node) = object(value) { node } else { unreachable!("the argument has been checked") }
}

fn list(objects: impl Iterator<Item = Object>) -> Result<Value> {
    Value::collection(objects.map(Value::Object).collect(), false)
}

fn model_kind<'a>(evaluator: &Evaluator<'a>, model: usize) -> &'a str {
    evaluator.model.tree.as_ref().map_or("coom", |tree| &tree.models[model].kind)
}

/// An attribute that holds an element stands for that. `None` if it is open.
fn owner(evaluator: &mut Evaluator<'_>, context: &Value) -> Result<Option<Object>> {
    match evaluator.valued(context.clone())? {
        Value::Object(object) => Ok(Some(object)),
        Value::Open(None | Some(Kind::Element)) => {
            (evaluator.may_fail, evaluator.is_blind) = (true, true);
            Ok(None)
        }
        other => Err(wrong(format!("a {} has no attributes", other.type_name()))),
    }
}

/// By name or by id, in one model or in any.
fn find_element(evaluator: &mut Evaluator<'_>, arguments: &[Value]) -> Result<Option<Object>> {
    let name = match arguments {
        [Value::Text(name)] => name.to_string(),
        [Value::Object(model @ Object::Model(_)), Value::Text(name)] => format!("{}.{name}", evaluator.name_of(model)?),
        _ => return Err(wrong("this needs the name of an element, alone or on a model")),
    };
    match evaluator.identified(text(&arguments[arguments.len() - 1])).or_else(|_| evaluator.named(&name)) {
        Err(Stop::Error(_)) => Ok(None),
        found => Ok(Some(found?).filter(|found| found.kind() == Kind::Element)),
    }
}

/// `pv:Fail` is false, and the other two are true.
fn mark(evaluator: &mut Evaluator<'_>, level: Level, message: &Value) -> Result<Value> {
    evaluator.mark(level, if message.is_open() { "(the text is open)" } else { text(message) }.into());
    Ok(Value::Boolean(level != Level::Error))
}
