//! Goes through a script and all the functions that it calls, whether or not a value would lead there. It finds the
//! unknown names, and whether there are messages.

use rustc_hash::FxHashSet;

use crate::ast::{Call, Definition, Expression, Form, Operator};
use crate::evaluate::{Evaluator, Frame};
use crate::failure::{Result, Stop};
use crate::library::{built_in, check_iteration};

pub(super) struct NameCheck<'a> {
    evaluator: Evaluator<'a>,
    variables: Vec<&'a str>,
    pending: Vec<(Frame<'a>, &'a Definition)>,
    seen: FxHashSet<*const Definition>,
    pub(super) has_messages: bool,
}

impl<'a> NameCheck<'a> {
    pub(super) fn new(evaluator: Evaluator<'a>) -> Self {
        Self { evaluator, variables: Vec::new(), pending: Vec::new(), seen: FxHashSet::default(), has_messages: false }
    }

    pub(super) fn script(&mut self, frame: Frame<'a>) -> Result<()> {
        self.variables.clear();
        self.expression(frame, &frame.program.body)?;
        while let Some((frame, definition)) = self.pending.pop() {
            self.variables = definition.parameters.iter().map(|name| &**name).collect();
            self.expression(frame, &definition.body)?;
        }
        Ok(())
    }

    fn expression(&mut self, frame: Frame<'a>, expression: &'a Expression) -> Result<()> {
        let outer = self.variables.len();
        let outcome = self.form(frame, &expression.form);
        self.variables.truncate(outer);
        outcome.map_err(|stop| stop.placed(frame.code, expression.at))
    }

    fn form(&mut self, frame: Frame<'a>, form: &'a Form) -> Result<()> {
        match form {
            Form::Constant(_) | Form::This | Form::Context => Ok(()),
            Form::Name(name) if self.variables.contains(&&**name) || self.is_function(frame, name, 0)? => Ok(()),
            Form::Name(name) => match self.evaluator.named(name) {
                Err(error @ Stop::Error(_)) => Err(error),
                _ => Ok(()),
            },
            Form::Id(id) => self.evaluator.identified(id).map(drop),
            Form::List(items) => items.iter().try_for_each(|item| self.expression(frame, item)),
            Form::If(operands) => operands.iter().try_for_each(|operand| self.expression(frame, operand)),
            Form::Not(_, operand) | Form::Negated(_, operand) => self.expression(frame, operand),
            Form::Call(call) => self.call(frame, call, false),
            Form::Calls(first, calls) => {
                self.expression(frame, first)?;
                calls
                    .iter()
                    .try_for_each(|call| self.call(frame, call, true).map_err(|stop| stop.placed(frame.code, call.at)))
            }
            Form::Chain(first, rest) => {
                self.has_messages |=
                    rest.iter().any(|(operator, _)| matches!(operator, Operator::Recommends | Operator::Discourages));
                rest.iter()
                    .map(|(_, operand)| operand)
                    .chain([&**first])
                    .try_for_each(|operand| self.expression(frame, operand))
            }
            Form::Let(bindings, body) => {
                bindings
                    .iter()
                    .try_for_each(|(name, start)| self.expression(frame, start).map(|()| self.variables.push(name)))?;
                self.expression(frame, body)
            }
        }
    }

    fn is_function(&mut self, frame: Frame<'a>, name: &str, arity: usize) -> Result<bool> {
        if let Some(function) = built_in(name) {
            self.has_messages |= matches!(name, "pv:Warn" | "pv:Inform");
            return function.check_arity(arity).map(|()| true);
        }
        let found = self.evaluator.scripts.definition(self.evaluator.model, frame, name, arity);
        self.pending.extend(found.filter(|&(_, definition)| self.seen.insert(definition)));
        Ok(found.is_some())
    }

    fn call(&mut self, frame: Frame<'a>, call: &'a Call, has_context: bool) -> Result<()> {
        call.arguments.iter().try_for_each(|argument| self.expression(frame, argument))?;
        let Some(iteration) = &call.iteration else {
            let arity = call.arguments.len() + usize::from(has_context);
            let may_be_attribute = has_context && arity <= 2 && !call.name.starts_with("pv:");
            let is_known = self.is_function(frame, &call.name, arity)? || may_be_attribute;
            return if is_known { Ok(()) } else { Err(self.evaluator.unknown_function(frame, &call.name, arity)) };
        };
        check_iteration(&call.name, has_context, iteration.accumulator.is_some())?;
        iteration.accumulator.iter().try_for_each(|(_, start)| self.expression(frame, start))?;
        let outer = self.variables.len();
        self.variables.extend(iteration.accumulator.iter().map(|(name, _)| &**name).chain([&*iteration.item]));
        let outcome = self.expression(frame, &iteration.body);
        self.variables.truncate(outer);
        outcome
    }
}
