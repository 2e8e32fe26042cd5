//! Calls: of a built-in function, else of a defined one with as many parameters, else of an attribute.

use std::rc::Rc;

use coomkit_syntax::{excerpt, nearest};

use super::{Evaluator, Frame};
use crate::ast::{Call, Iteration};
use crate::failure::{Result, Stop, wrong};
use crate::library::{self, ITERATORS, built_in};
use crate::value::{Kind, Symbol, Value};

impl<'a> Evaluator<'a> {
    pub(crate) fn unknown_function(&self, frame: Frame<'a>, name: &str, arity: usize) -> Stop {
        let frames = std::iter::once(frame).chain(self.scripts.libraries(self.model));
        let defined: Vec<_> = frames.flat_map(|frame| &frame.program.definitions).map(|at| &*at.name).collect();
        if defined.contains(&name) {
            return wrong(format!("{} does not take {arity} argument(s)", excerpt(name)));
        }
        let near = nearest(name, library::names().chain(defined));
        wrong(format!("there is no function {}", excerpt(name)))
            .hint(near.map(|near| format!("did you mean {}?", excerpt(near))))
    }

    /// `None` if there is no such function.
    pub(super) fn apply(&mut self, name: &str, arguments: Vec<Value>) -> Result<Option<Value>> {
        if let Some(function) = built_in(name) {
            return function.call(self, arguments).map(Some);
        }
        let Some((frame, definition)) = self.scripts.definition(self.model, self.frame, name, arguments.len()) else {
            return Ok(None);
        };
        let variables = definition.parameters.iter().map(|name| &**name).zip(arguments).collect();
        self.within(frame, variables, |evaluator| evaluator.evaluate(&definition.body)).map(Some)
    }

    #[inline(never)]
    pub(super) fn call(&mut self, context: Option<Value>, call: &'a Call) -> Result<Value> {
        if let Some(iteration) = &call.iteration {
            return self.iterate(context, &call.name, iteration);
        }
        let has_context = context.is_some();
        let mut arguments = Vec::from_iter(context);
        for argument in &call.arguments {
            arguments.push(self.evaluate(argument)?);
        }
        match self.apply(&call.name, arguments.clone())? {
            Some(result) => Ok(result),
            None if has_context && arguments.len() <= 2 && !call.name.starts_with("pv:") => {
                self.access(&call.name, arguments)
            }
            None => Err(self.unknown_function(self.frame, &call.name, arguments.len())),
        }
    }

    /// `context->name`, or `context->name(index)`.
    #[inline(never)]
    fn access(&mut self, name: &str, mut arguments: Vec<Value>) -> Result<Value> {
        let mut lookup = vec![arguments.remove(0), Value::Text(name.into())];
        if !matches!(self.valued(lookup[0].clone())?, Value::Object(_) | Value::Open(None | Some(Kind::Element))) {
            return Err(self.unknown_function(self.frame, name, arguments.len() + 1));
        }
        lookup = vec![self.apply("pv:Attribute", lookup)?.unwrap_or(Value::Open(None))];
        if arguments.is_empty() {
            return Ok(lookup.remove(0));
        }
        lookup.append(&mut arguments);
        Ok(self.apply("pv:Get", lookup)?.unwrap_or(Value::Open(None)))
    }

    fn with_item<T>(&mut self, bound: &[(&'a Rc<str>, &Value)], work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.variables.len();
        self.variables.extend(bound.iter().map(|&(name, value)| (&**name, value.clone())));
        let outcome = work(self);
        self.variables.truncate(outer);
        outcome
    }

    #[inline(never)]
    fn iterate(&mut self, context: Option<Value>, name: &str, iteration: &'a Iteration) -> Result<Value> {
        library::check_iteration(name, context.is_some(), iteration.accumulator.is_some())?;
        let context = self.valued(context.unwrap_or(Value::Open(None)))?;
        if let Some(result) = self.iterate_symbol(&context, name, iteration)? {
            return Ok(result);
        }
        let (Iteration { item, accumulator, body }, context) = (iteration, self.forced(context)?);
        let collection = match &context {
            Value::Collection(collection) => collection,
            Value::Open(kind) if kind.is_none_or(Kind::is_collection) => {
                (self.may_fail, self.is_blind) = (true, true);
                return Ok(Value::Open(ITERATORS.iter().find(|(known, _)| *known == name).and_then(|at| at.1)));
            }
            other => return Err(wrong(format!("{} needs a collection, not a {}", excerpt(name), other.type_name()))),
        };
        let mut items = collection.items.iter();
        if let Some((total, start)) = accumulator {
            let start = self.value(start)?;
            return items.try_fold(start, |so_far, next| {
                self.with_item(&[(item, next), (total, &so_far)], |at| at.value(body))
            });
        } else if name == "pv:Collect" {
            let results = items.map(|next| self.with_item(&[(item, next)], |at| at.evaluate_to(body, Self::known)));
            let results = results.collect::<Result<_>>()?;
            return self.gathered(results);
        }
        // No item is skipped, so that an open one hides no error in a later one.
        let truths = items
            .clone()
            .map(|next| self.with_item(&[(item, next)], |at| at.truth(body)))
            .collect::<Result<Vec<_>>>()?;
        let decisive = name == "pv:Exists";
        match (name, truths.contains(&None)) {
            ("pv:Select", true) => {
                self.is_blind = true;
                Ok(Value::Open(context.kind()))
            }
            ("pv:Select", false) => Value::collection(
                items.zip(truths).filter(|at| at.1 == Some(true)).map(|at| at.0.clone()).collect(),
                collection.is_set,
            ),
            _ if truths.contains(&Some(decisive)) => Ok(Value::Boolean(decisive)),
            (_, is_open) => Ok(Value::truth((!is_open).then_some(!decisive))),
        }
    }

    /// In a probe, a selection stays one if the body gives each candidate a plain result without any question.
    fn iterate_symbol(&mut self, context: &Value, name: &str, iteration: &'a Iteration) -> Result<Option<Value>> {
        let Value::Symbol(symbol) = context else { return Ok(None) };
        let (Symbol::Selection(candidates), Iteration { item, accumulator, body }) = (&**symbol, iteration) else {
            return Ok(None);
        };
        // An accumulator that only adds stands for a sum; a symbol in its place shows whether it does.
        let start = accumulator.as_ref().map(|(total, start)| Ok((total, self.value(start)?))).transpose()?;
        let (markers, mut results) = (self.markers.len(), Vec::new());
        for (path, candidate) in candidates {
            let result = match &start {
                Some((total, _)) => self
                    .with_item(&[(item, candidate), (total, &Self::placeholder())], |at| at.value(body))
                    .map(|sum| Self::addend(&sum)),
                None if name == "pv:Collect" => {
                    self.with_item(&[(item, candidate)], |at| at.evaluate_to(body, Self::known)).map(Some)
                }
                None => {
                    self.with_item(&[(item, candidate)], |at| at.truth(body)).map(|truth| truth.map(Value::Boolean))
                }
            };
            let is_silent = self.markers.drain(markers..).next().is_none();
            let (Ok(Some(result)), true) = (result, is_silent) else { return Ok(None) };
            results.push((path.clone(), result));
        }
        let selection = |items| Value::Symbol(Rc::new(Symbol::Selection(items)));
        let having = |truth| {
            candidates
                .iter()
                .zip(&results)
                .filter(move |(_, at)| matches!(at.1, Value::Boolean(is) if is == truth))
                .map(|at| at.0)
        };
        Ok(match (name, start) {
            (_, Some((_, start))) => match library::total(self, &results) {
                Some(total) if start.kind() == Some(Kind::Integer) => {
                    Some(self.calculate(crate::ast::Operator::Plus, start, total)?)
                }
                _ => None,
            },
            ("pv:Collect", _) => Value::collection(results.iter().map(|at| at.1.clone()).collect(), false)
                .ok()
                .map(|_| selection(results)),
            ("pv:Select", _) => Some(selection(having(true).cloned().collect())),
            _ => {
                let decisive = name == "pv:Exists";
                Some(Value::Boolean(self.is_among(&results, &Value::Boolean(decisive))? == decisive))
            }
        })
    }
}
