//! Evaluates expressions.
//!
//! An open value stands for any value of its type. Where that could be one that ends in an error, the flag `may_fail`
//! is set. So a result that is not open, without that flag, is the result however the open values are decided.

mod attribute;
mod call;
mod element;
mod logic;
mod name;
mod operator;
mod probe;
mod reading;

use std::rc::Rc;

use coomkit_model::{Code, Condition, Model, StructureId};

use crate::ast::{Expression, Form, Program};
use crate::failure::{Result, Stop, limit};
use crate::object::{Object, Place};
use crate::value::Value;
use crate::{Marker, Scripts, World};

pub const MAX_STEPS: usize = 5_000_000;

/// Expressions within each other, through all calls.
const MAX_DEPTH: usize = 1_000;

/// The script that is being evaluated.
#[derive(Clone, Copy)]
pub(crate) struct Frame<'a> {
    pub(crate) code: &'a Code,
    pub(crate) program: &'a Program,
}

#[derive(Clone, Copy)]
pub(crate) enum Mode<'a> {
    /// An attribute without a value is an error.
    Full,
    Partial,
    /// The world knows nothing; these are the answers to the questions so far.
    Probe(&'a [(Condition, bool)]),
}

/// Where names are looked up from.
#[derive(Clone)]
pub(crate) struct Standpoint {
    pub(crate) this: Object,
    pub(crate) context: Object,
    /// Over COOM: the instance, and its structure.
    pub(crate) instance: (Place, StructureId),
}

pub(crate) struct Evaluator<'a> {
    pub(crate) scripts: &'a Scripts,
    pub(crate) model: &'a Model,
    world: &'a dyn World,
    mode: Mode<'a>,
    standpoint: Standpoint,
    frame: Frame<'a>,
    /// Those of the innermost function, the innermost last.
    variables: Vec<(&'a str, Value)>,
    /// Set in an operand that is evaluated only because another is open.
    is_muted: bool,
    depth: usize,
    pub(crate) steps: usize,
    pub(crate) may_fail: bool,
    /// Whether an open value kept it from reading all that it might.
    pub(crate) is_blind: bool,
    pub(crate) markers: Vec<Marker>,
}

impl<'a> Evaluator<'a> {
    pub(crate) fn new(
        (scripts, model): (&'a Scripts, &'a Model),
        (world, mode): (&'a dyn World, Mode<'a>),
        standpoint: Standpoint,
        frame: Frame<'a>,
    ) -> Self {
        let (variables, markers) = (Vec::new(), Vec::new());
        let [is_muted, may_fail, is_blind] = [false; 3];
        Self {
            scripts,
            model,
            world,
            mode,
            standpoint,
            frame,
            variables,
            is_muted,
            depth: 0,
            steps: 0,
            may_fail,
            is_blind,
            markers,
        }
    }

    pub(crate) fn spend(&mut self, steps: usize) -> Result<()> {
        self.steps += steps;
        if self.steps > MAX_STEPS {
            Err(limit(format!("the evaluation takes more than {MAX_STEPS} steps")))
        } else {
            Ok(())
        }
    }

    /// Takes an expression's result a step further, and gives an error in either the place of the expression.
    pub(crate) fn evaluate_to<T>(
        &mut self,
        expression: &'a Expression,
        finish: fn(&mut Self, Value) -> Result<T>,
    ) -> Result<T> {
        self.depth += 1;
        let outcome = match self.spend(1) {
            Ok(()) if self.depth > MAX_DEPTH => Err(too_deep()),
            Ok(()) => self.form(expression).and_then(|value| finish(self, value)),
            Err(stop) => Err(stop),
        };
        self.depth -= 1;
        outcome.map_err(|stop| stop.placed(self.frame.code, expression.at))
    }

    /// An attribute stays one.
    fn evaluate(&mut self, expression: &'a Expression) -> Result<Value> {
        self.evaluate_to(expression, |_, value| Ok(value))
    }

    /// An attribute gives its value.
    pub(crate) fn value(&mut self, expression: &'a Expression) -> Result<Value> {
        self.evaluate_to(expression, Self::valued)
    }

    /// No symbol either.
    pub(crate) fn known(&mut self, value: Value) -> Result<Value> {
        let value = self.valued(value)?;
        self.forced(value)
    }

    fn form(&mut self, expression: &'a Expression) -> Result<Value> {
        match &expression.form {
            Form::Constant(value) => Ok(value.clone()),
            Form::List(items) => self.list(items),
            Form::This => Ok(Value::Object(self.standpoint.this.clone())),
            Form::Context => Ok(Value::Object(self.standpoint.context.clone())),
            Form::Name(name) => self.name(name),
            Form::Id(id) => self.identified(id).map(Value::Object),
            Form::Call(call) => self.call(None, call),
            Form::Calls(first, calls) => calls.iter().try_fold(self.evaluate(first)?, |context, call| {
                self.call(Some(context), call).map_err(|stop| stop.placed(self.frame.code, call.at))
            }),
            Form::Not(count, operand) => Ok(Value::truth(self.truth(operand)?.map(|truth| truth == (count % 2 == 0)))),
            Form::Negated(count, operand) => self.negated(*count, operand),
            Form::Chain(first, rest) if rest[0].0.is_logical() => self.logic(first, rest).map(Value::truth),
            Form::Chain(first, rest) => self.operations(first, rest),
            Form::If(operands) => self.conditional(operands),
            Form::Let(bindings, body) => self.declare(bindings, body),
        }
    }

    #[inline(never)]
    fn list(&mut self, items: &'a [Expression]) -> Result<Value> {
        let items = items.iter().map(|item| self.evaluate_to(item, Self::known)).collect::<Result<_>>()?;
        self.gathered(items)
    }

    fn gathered(&mut self, items: Vec<Value>) -> Result<Value> {
        let is_unsure =
            |item: &Value| matches!(item, Value::Open(kind) if kind.is_none_or(|kind| kind.is_collection()));
        self.may_fail |= items.len() > 1 && items.iter().any(is_unsure);
        Value::collection(items, false)
    }

    #[inline(never)]
    fn declare(&mut self, bindings: &'a [(Rc<str>, Expression)], body: &'a Expression) -> Result<Value> {
        let outer = self.variables.len();
        let bound = bindings
            .iter()
            .try_for_each(|(name, start)| self.evaluate(start).map(|value| self.variables.push((name, value))));
        let outcome = bound.and_then(|()| self.evaluate(body));
        self.variables.truncate(outer);
        outcome
    }

    /// Evaluates in another script, which sees none of the present variables.
    fn within<T>(
        &mut self,
        frame: Frame<'a>,
        variables: Vec<(&'a str, Value)>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = (std::mem::replace(&mut self.frame, frame), std::mem::replace(&mut self.variables, variables));
        let outcome = work(self);
        (self.frame, self.variables) = outer;
        outcome
    }

    /// Evaluates what a decision on an open value may skip. It leaves no markers, and an error in it is only possible.
    fn muted<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<Option<T>> {
        let was_muted = std::mem::replace(&mut self.is_muted, true);
        let outcome = work(self);
        self.is_muted = was_muted;
        match outcome {
            // A recursion may be endless only because what ends it is open.
            Err(Stop::Error(_) | Stop::Limit(_)) if self.steps <= MAX_STEPS => {
                (self.may_fail, self.is_blind) = (true, true);
                Ok(None)
            }
            other => other.map(Some),
        }
    }
}

#[cold]
fn too_deep() -> Stop {
    limit(format!("calls and expressions are nested more than {MAX_DEPTH} deep; the recursion may have no end"))
}
