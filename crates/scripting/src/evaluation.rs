//! Evaluates an expression that a user asks about, against what a view shows.

use std::rc::Rc;

use coomkit_model::Value;
use coomkit_pvscl::{Refusal, Scripts};
use coomkit_session::configurator::Configurator;
use coomkit_session::data::{Error, ErrorKind, File, LoadOptions, Message, Scalar, Status};
use coomkit_session::model::{Model, Readers};
use serde::Serialize;

use crate::lowering::{message, programs_of};
use crate::worlds::Viewed;

/// The result of a pvSCL expression.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields))]
#[serde(rename_all = "camelCase")]
pub struct Evaluation {
    /// As pvSCL writes the value, or `open`.
    pub text: String,
    /// Such as `ps:integer`, or `ps:string[]` for a list.
    #[serde(rename = "type")]
    pub type_name: String,
    /// Whether the result depends on something undecided.
    pub open: bool,
    /// Whether an open value may hide an error.
    pub potential_error: bool,
    /// Of a Boolean, a number or a string.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<Scalar>,
    /// The messages that the expression has made.
    pub messages: Vec<Message>,
}

/// Evaluates a pvSCL expression that names nothing of a model.
pub fn evaluate(expression: &str, partial: bool) -> Result<Evaluation, Error> {
    let empty = File { name: "product.coom", bytes: b"product {}" };
    evaluate_in(
        &mut Configurator::new(Model::load(&[empty], &LoadOptions::default(), Readers::LEAN)?),
        expression,
        partial,
    )
}

/// Evaluates a pvSCL expression. In part, all is *open* that is neither decided nor forced. In full, defaults
/// count too, and what is left is not selected and has no value.
pub fn evaluate_in(configurator: &mut Configurator, expression: &str, partial: bool) -> Result<Evaluation, Error> {
    let view_state = configurator.present_view_state()?;
    if let Some(limit) = &view_state.limit {
        return Err(Error::new(ErrorKind::Limit, limit));
    }
    let typed = configurator.model().typed();
    let scripts = programs_of(configurator.model()).map_or_else(|| Scripts::new(typed).map(Rc::new), Ok);
    let scripts = scripts.map_err(|errors| Error::diagnosed(ErrorKind::Input, errors))?;
    let (ground, states, is_possible) =
        (&view_state.space.ground, &view_state.states, view_state.status == Status::Possible);
    let world = Viewed { model: typed, ground, states, is_possible, has_defaults: !partial, is_final: !partial };
    let result = scripts.evaluate(typed, expression, &world, partial).map_err(|Refusal { diagnostic, is_limit }| {
        Error::diagnosed(if is_limit { ErrorKind::Limit } else { ErrorKind::Input }, vec![diagnostic])
    })?;
    let value = result.value.and_then(|value| match value {
        Value::Boolean(truth) => Some(truth.into()),
        Value::Number(number) => Some((&number).into()),
        Value::Text(text) => Some(Scalar::Text(text)),
        Value::Option(_) | Value::Instance(_) => None,
    });
    Ok(Evaluation {
        text: result.text,
        type_name: result.type_name,
        open: result.is_open,
        potential_error: result.may_fail,
        value,
        messages: result.markers.into_iter().map(|marker| message(marker, "")).collect(),
    })
}
