//! Statements.

use super::{Equality, Machine, Result, fail};
use crate::language::ast::{Expression, Operator, Repeat, Statement};
use crate::value::{Logical, Value};

/// Where to go on after a statement.
pub(super) enum Flow {
    Next,
    Skip,
    Escape,
    Return(Option<Value>),
}

impl<'a> Machine<'a> {
    pub(super) fn execute_all(&mut self, statements: &'a [Statement]) -> Result<Flow> {
        for statement in statements {
            match self.deeper(|machine| machine.execute(statement))? {
                Flow::Next => {}
                jump => return Ok(jump),
            }
        }
        Ok(Flow::Next)
    }

    fn execute(&mut self, statement: &'a Statement) -> Result<Flow> {
        match statement {
            Statement::Alias(name, target, body) => self.binding(*name, |machine, position| {
                machine.variables[position].alias = Some(target);
                machine.execute_all(body)
            }),
            Statement::Assign(target, value) => {
                let value = self.evaluate(value)?;
                self.assign(target, value).map(|()| Flow::Next)
            }
            Statement::Block(body) => self.execute_all(body),
            Statement::Call(procedure, arguments) => self.call_procedure(*procedure, arguments).map(|()| Flow::Next),
            Statement::Case(selector, actions, otherwise) => {
                let action = self.select(selector, actions)?.or(otherwise.as_deref());
                self.execute_all(action.map_or(&[], std::slice::from_ref))
            }
            Statement::Escape => Ok(Flow::Escape),
            Statement::If(condition, then, otherwise) => {
                let holds = self.truth(condition)? == Logical::True;
                self.execute_all(if holds { then } else { otherwise })
            }
            Statement::Repeat(repeat) => self.repeat(repeat),
            Statement::Return(None) => Ok(Flow::Return(None)),
            Statement::Return(Some(result)) => Ok(Flow::Return(Some(self.evaluate(result)?))),
            Statement::Skip => Ok(Flow::Skip),
        }
    }

    #[inline(never)]
    fn select(
        &mut self,
        selector: &'a Expression,
        actions: &'a [(Vec<Expression>, Statement)],
    ) -> Result<Option<&'a Statement>> {
        let selector = self.evaluate(selector)?;
        for (labels, action) in actions {
            for label in labels {
                let label = self.evaluate(label)?;
                if self.equal(&selector, &label, Equality::Value)? == Logical::True {
                    return Ok(Some(action));
                }
            }
        }
        Ok(None)
    }

    #[inline(never)]
    fn repeat(&mut self, repeat: &'a Repeat) -> Result<Flow> {
        let Some((variable, control)) = &repeat.counter else {
            loop {
                if let Some(flow) = self.iterate(repeat)? {
                    return Ok(flow);
                }
            }
        };
        let control = [self.evaluate(&control[0])?, self.evaluate(&control[1])?, self.evaluate(&control[2])?];
        let [first, last, increment] = &control;
        let within = match increment.real() {
            _ if control.iter().any(Value::is_absent) => return Ok(Flow::Next),
            Some(0.0) => return fail("the increment of a REPEAT is zero"),
            Some(by) if by > 0.0 => Operator::AtMost,
            Some(_) => Operator::AtLeast,
            None => return self.expected("a number", increment),
        };
        self.binding(*variable, |machine, position| {
            let mut counter = first.plain().clone();
            while machine.ordered(within, &counter, last)? == Logical::True {
                machine.variables[position].value = counter.clone();
                if let Some(flow) = machine.iterate(repeat)? {
                    return Ok(flow);
                }
                counter = machine.arithmetic(Operator::Plus, &counter, increment)?;
            }
            Ok(Flow::Next)
        })
    }

    /// One round. It says where to go on if it is the last.
    fn iterate(&mut self, repeat: &'a Repeat) -> Result<Option<Flow>> {
        self.spend(1)?;
        if let Some(condition) = &repeat.before
            && self.truth(condition)? != Logical::True
        {
            return Ok(Some(Flow::Next));
        }
        Ok(match (self.execute_all(&repeat.body)?, &repeat.until) {
            (Flow::Escape, _) => Some(Flow::Next),
            (flow @ Flow::Return(_), _) => Some(flow),
            (_, Some(condition)) => (self.truth(condition)? == Logical::True).then_some(Flow::Next),
            (_, None) => None,
        })
    }
}
