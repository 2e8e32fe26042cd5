//! Calls of functions and procedures, and constants.

use super::memory::Callee;
use super::statements::Flow;
use super::{Machine, Result, Scope, fail};
use crate::language::ast::{Algorithm, Expression};
use crate::language::{Meaning, Name};
use crate::value::{Kind, UNBOUNDED, Value};

impl<'a> Machine<'a> {
    pub(super) fn constant(&mut self, constant: usize) -> Result<Value> {
        let constant = &self.schema.constants[constant];
        let Some(initial) = &constant.initial else { return self.misnamed(constant.name.name, "has no value") };
        self.remembered(Callee::Constant(constant.name.name), &[], |machine| {
            machine.within(Scope::default(), |machine| {
                let value = machine.evaluate(initial)?;
                machine.coerce(value, &constant.declared)
            })
        })
    }

    /// With the frame of the algorithm that it is nested in.
    pub(super) fn algorithm(&self, name: Name) -> Option<(&'a Algorithm, Option<usize>)> {
        let mut frames = std::iter::successors(self.frames.len().checked_sub(1), |&at| self.frames[at].scope.outer);
        let nested = |at: usize| self.frames[at].scope.algorithm?.nested.iter().find(|nested| nested.name.name == name);
        frames.find_map(|at| Some((nested(at)?, Some(at)))).or_else(|| match self.schema.meaning(name) {
            Meaning::Algorithm(algorithm) => Some((&self.schema.algorithms[algorithm], None)),
            _ => None,
        })
    }

    pub(super) fn call_function(&mut self, name: Name, arguments: &[Value]) -> Result<Value> {
        match (self.algorithm(name), self.schema.entity(name)) {
            (Some((function, outer)), _) if function.result.is_some() => self.call(function, outer, arguments),
            (None, Some(entity)) => self.construct(entity, arguments.to_vec()),
            _ => self.misnamed(name, "is not a function or an entity of the schema"),
        }
    }

    #[inline(never)]
    pub(super) fn call_procedure(&mut self, name: Name, targets: &'a [Expression]) -> Result<()> {
        let arguments = self.evaluate_all(targets)?;
        if let Some(built_in) = name.built_in() {
            let list = self.built_in_procedure(built_in, &arguments)?;
            return self.assign(&targets[0], list);
        }
        let Some((procedure, outer)) = self.algorithm(name).filter(|(found, _)| found.result.is_none()) else {
            return self.misnamed(name, "is not a procedure of the schema");
        };
        if let Value::Aggregate(after) = self.call(procedure, outer, &arguments)? {
            let parameters = procedure.parameters.iter().zip(targets).zip(&after.members);
            for ((_, target), value) in parameters.filter(|((parameter, _), _)| parameter.by_reference) {
                self.assign(target, value.clone())?;
            }
        }
        Ok(())
    }

    /// A nested algorithm also depends on the variables around it, so it is never remembered.
    #[inline(always)]
    fn call(&mut self, algorithm: &'a Algorithm, outer: Option<usize>, arguments: &[Value]) -> Result<Value> {
        if arguments.len() != algorithm.parameters.len() {
            self.wrong_count(algorithm.name.name, algorithm.parameters.len(), arguments.len())
        } else if outer.is_some() {
            self.run(algorithm, outer, arguments)
        } else {
            let callee = Callee::Algorithm(algorithm.name.name);
            self.remembered(callee, arguments, |machine| machine.run(algorithm, None, arguments))
        }
    }

    #[cold]
    pub(super) fn wrong_count(&self, name: Name, wanted: usize, given: usize) -> Result<Value> {
        self.misnamed(name, &format!("takes {wanted} argument(s), not {given}"))
    }

    /// The result of a procedure is the list of its parameters.
    #[inline(never)]
    fn run(&mut self, algorithm: &'a Algorithm, outer: Option<usize>, arguments: &[Value]) -> Result<Value> {
        self.within(Scope { algorithm: Some(algorithm), outer, ..Scope::default() }, |machine| {
            let base = machine.variables.len();
            machine.enter(algorithm, arguments)?;
            match (machine.execute_all(&algorithm.body)?, &algorithm.result) {
                (Flow::Return(Some(result)), Some(declared)) => machine.coerce(result, declared),
                (Flow::Return(None) | Flow::Next, None) => {
                    let parameters = machine.variables[base..].iter().take(arguments.len());
                    Ok(Value::aggregate(Kind::List, UNBOUNDED, parameters.map(|p| p.value.clone()).collect()))
                }
                (Flow::Skip | Flow::Escape, _) => fail("SKIP or ESCAPE stands outside a REPEAT"),
                (_, Some(_)) => fail("the function ends without returning a value"),
                (_, None) => fail("a procedure cannot return a value"),
            }
        })
    }

    #[inline(never)]
    fn enter(&mut self, algorithm: &'a Algorithm, arguments: &[Value]) -> Result<()> {
        let base = self.variables.len();
        self.spend(algorithm.locals.len())?;
        for (parameter, argument) in algorithm.parameters.iter().zip(arguments) {
            self.declare(parameter.name.name, argument.clone(), Some(&parameter.declared));
        }
        for (position, (parameter, argument)) in (base..).zip(algorithm.parameters.iter().zip(arguments)) {
            self.variables[position].value = self.coerce(argument.clone(), &parameter.declared)?;
        }
        for local in &algorithm.locals {
            let value = local.initial.as_ref().map_or(Ok(Value::Absent), |initial| self.evaluate(initial))?;
            let value = self.coerce(value, &local.declared)?;
            self.declare(local.name.name, value, Some(&local.declared));
        }
        Ok(())
    }

    /// Runs the statements of a global rule, and leaves its variables for its clauses.
    pub(crate) fn prepare_rule(&mut self, algorithm: &'a Algorithm) -> Result<()> {
        self.enter(algorithm, &[])?;
        match self.execute_all(&algorithm.body)? {
            Flow::Next => Ok(()),
            _ => fail("RETURN, SKIP or ESCAPE has nothing to leave in this rule"),
        }
    }
}
