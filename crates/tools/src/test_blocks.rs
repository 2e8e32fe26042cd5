//! Runs `test` blocks.

use std::time::Duration;

use coomkit_model::{Span, TestStep, TestVerb, Value};
use coomkit_session::configurator::Configurator;
use coomkit_session::data::{Error, Kind, Origin, Presence, Status};
use coomkit_session::decision::{ResolvedDecision, with, without};
use coomkit_session::halt::Halt;
use coomkit_session::model::Model;
use serde::Serialize;

/// How a `test` block has ended.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields))]
pub struct TestReport {
    /// Its name, if it has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The name of its file.
    pub file: String,
    /// The line on which it starts.
    pub line: u32,
    /// Whether all its steps passed.
    pub passed: bool,
    /// The first step that did not pass.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub failure: Option<TestFailure>,
}

/// A step of a `test` block that did not pass.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct TestFailure {
    /// The line of the step.
    pub line: u32,
    /// The column at which it starts.
    pub column: u32,
    /// As it is written.
    pub step: String,
    /// What was found instead.
    pub message: String,
    /// Whether a limit kept the step from being decided.
    pub unknown: bool,
}

/// Runs each block on a configuration of its own. The time limit is for all of them.
pub fn run_tests(model: &Model, time_limit: Option<Duration>) -> Result<Vec<TestReport>, Error> {
    let sources = &model.typed().sources;
    let place = |span: Span| sources.get(span.file).place(span.start);
    let clock = coomkit_ground::Clock::new(time_limit, None);
    let mut reports = Vec::new();
    for test in &model.typed().tests {
        let mut configurator = Configurator::new(model.clone());
        let mut failure = None;
        for step in &test.steps {
            configurator.set_time_limit(clock.remaining());
            let (message, unknown) = match objection(&mut configurator, step) {
                Ok(None) => continue,
                Ok(Some(objection)) => (objection, false),
                Err(halt) => (halt.into_limit()?, true),
            };
            let (line, column) = (place(step.span).line, place(step.span).column);
            failure = Some(TestFailure { line, column, step: sources.text(step.span).into(), message, unknown });
            break;
        }
        let (file, line) = (sources.get(test.span.file).name.clone(), place(test.span).line);
        reports.push(TestReport { name: test.name.clone(), file, line, passed: failure.is_none(), failure });
    }
    Ok(reports)
}

/// Carries out a step. Says what is wrong, if it does not pass.
fn objection(configurator: &mut Configurator, step: &TestStep) -> Result<Option<String>, Halt> {
    let unless = |passes: bool, objection: &str| Ok((!passes).then(|| objection.to_string()));
    let decisions = with(
        configurator.resolved_decisions(),
        ResolvedDecision::of(configurator.model().typed(), step.address.clone(), step.value.clone()),
    );
    match step.verb {
        TestVerb::Set => {
            let is_possible = configurator.admits(&decisions)?.is_some();
            configurator.advance(decisions);
            unless(is_possible, "the decision was refused")
        }
        TestVerb::Withdraw => {
            configurator.advance(without(configurator.resolved_decisions(), &step.address));
            Ok(None)
        }
        TestVerb::IsAvailable => unless(configurator.admits(&decisions)?.is_some(), "no valid configuration has it"),
        TestVerb::IsBlocked => unless(configurator.admits(&decisions)?.is_none(), "a valid configuration has it"),
        _ => field_objection(configurator, step),
    }
}

fn field_objection(configurator: &mut Configurator, step: &TestStep) -> Result<Option<String>, Halt> {
    let (view_state, slot) = configurator.look_at(&step.address)?;
    if view_state.status == Status::Unknown {
        return Err(Halt::Limit(view_state.limit.clone().unwrap_or_default()));
    }
    let (state, field) = (&view_state.states[slot], view_state.field(configurator.model().typed(), slot));
    let is_absent_part = field.kind == Kind::Part && field.presence != Presence::Required;
    let origin = field.origin.filter(|_| !is_absent_part);
    let matches = step.value.is_none() || step.value.as_ref() == state.value.as_ref().map(|(value, _)| value);
    let passes = match step.verb {
        TestVerb::IsFixed => matches && matches!(origin, Some(Origin::User | Origin::Forced)),
        TestVerb::IsShown => matches && !state.hidden && origin.is_some_and(|origin| origin != Origin::Completed),
        TestVerb::IsEmpty => origin.is_none_or(|origin| origin == Origin::Completed),
        TestVerb::IsHidden => {
            state.hidden || matches!(step.value, Some(Value::Option(option)) if state.hidden_options.contains(&option))
        }
        _ => state.readonly,
    };
    let value = match (&field.value, origin) {
        (Some(value), Some(origin)) => format!("is {value} ({})", format!("{origin:?}").to_lowercase()),
        _ => "has no value".into(),
    };
    let display = match (state.hidden, state.readonly) {
        (true, _) => "hidden",
        (_, true) => "read-only",
        _ => "editable",
    };
    Ok((!passes).then(|| format!("`{}` {value}, and is {display}", field.path)))
}
