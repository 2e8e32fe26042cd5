//! `test` blocks. An unknown name in one is an error in both dialects, since a skipped step would pass.

use coomkit_syntax::ast::{Declaration, Expression, TestLine, Verb};

use super::reader::Reader;
use super::report::{Result, problem};
use crate::names::slot;
use crate::process::time;
use crate::{
    Address, Formula, Function, Index, Number, Path, Position, Sign, Span, Start, Step, StructureId, Test, TestStep,
    Type, Value,
};

impl<'a> Reader<'a, '_> {
    pub(super) fn tests(&mut self, declarations: &'a [Declaration]) -> Vec<Test> {
        (self.context, self.names_slots) = (StructureId::PRODUCT, true);
        let test = |declaration: &'a Declaration| {
            let Declaration::Test { name, lines, span } = declaration else { return None };
            Some(Test { name: name.map(|name| self.report.name(name).into()), steps: self.steps(lines), span: *span })
        };
        declarations.iter().filter_map(test).collect()
    }

    fn steps(&mut self, lines: &'a [TestLine]) -> Vec<TestStep> {
        let outer =
            self.enter(lines.iter().filter_map(|line| if let TestLine::Define(one) = line { Some(one) } else { None }));
        let mut steps = Vec::new();
        for line in lines {
            if let TestLine::Step { verb, path, value, span } = line
                && self.goes_on()
            {
                match self.step(*verb, path, value.as_ref(), *span) {
                    Ok(step) => steps.push(step),
                    Err(problem) => self.report.error(self.model, problem),
                }
            }
        }
        self.leave(outer);
        steps
    }

    fn step(&mut self, verb: Verb, written: &Expression, value: Option<&Expression>, span: Span) -> Result<TestStep> {
        if self.names.is_deadline(self.model, self.report.sources.text(written.span)) {
            return self.deadline_step(verb, value, span);
        }
        let (path, _) = self.slots(written)?;
        let address = self.address(&path, written.span)?;
        let value = match value {
            Some(value) if matches!(verb, Verb::Withdraw | Verb::IsEmpty | Verb::IsReadonly) => {
                return Err(problem(value.span, "this step takes no value", "remove the `=` and what follows it"));
            }
            Some(value) => Some(self.stated_value(path, written.span, value)?),
            None => None,
        };
        Ok(TestStep { verb, address, value, span })
    }

    fn deadline_step(&self, verb: Verb, value: Option<&Expression>, span: Span) -> Result<TestStep> {
        let value = match (verb, value) {
            (Verb::Withdraw, None) => None,
            (Verb::Set | Verb::IsAvailable | Verb::IsBlocked, Some(written)) => Some(Value::Number(
                time(self.report.sources.text(written.span)).map_err(|flaw| flaw.at(written.span))?.floor(),
            )),
            _ => return Err(problem(span, "a deadline is no field", "it can be set, reset, available or blocked")),
        };
        Ok(TestStep { verb, address: Address::default(), value, span })
    }

    fn address(&self, path: &Path, span: Span) -> Result<Address> {
        let is_reference = |step: &Step| matches!(self.model[step.feature].kind, Type::Reference(_));
        if matches!(path.start, Start::Selection(_)) || path.steps.iter().rev().skip(1).any(is_reference) {
            return Err(problem(span, "a test step names one fixed slot", "write its path from the product down"));
        }
        let steps = path.steps.iter().map(|step| match step.index {
            Index::All => slot(self.model, step.feature, 0).map_err(|flaw| flaw.at(span)),
            Index::At(Position::FromFirst(index)) => {
                slot(self.model, step.feature, index).map_err(|flaw| flaw.at(span))
            }
            _ => Err(problem(span, "a test step names one fixed slot", "write an index such as `[0]`")),
        });
        steps.collect::<Result<_>>().map(Address)
    }

    fn stated_value(&mut self, path: Path, span: Span, written: &Expression) -> Result<Value> {
        let digits = path.digits(self.model);
        let is_part = matches!(path.kind(self.model), Some(Type::Part(_)));
        let slot = self.term_of(path, span);
        if is_part {
            let message = format!("{} is a part, which holds no value", self.report.show(span));
            return Err(problem(written.span, message, "remove the `=` and what follows it"));
        }
        let term = self.term(written, Some(slot.kind))?;
        let value = match self.fitted(&slot, term)? {
            Formula::Constant(Value::Number(number)) => Some(Value::Number(number.on_grid(digits))),
            Formula::Constant(value) => Some(value),
            Formula::Path(target) if matches!(target.kind(self.model), Some(Type::Part(_))) => {
                Some(Value::Instance(self.address(&target, written.span)?.into()))
            }
            formula => evaluate(&formula).map(|number| Value::Number(number.on_grid(digits))),
        };
        let hint = "write an option, a Boolean, a text or a formula of numbers";
        value.ok_or_else(|| problem(written.span, "a test step needs a constant value", hint))
    }
}

/// The value of arithmetic on constants.
pub(super) fn evaluate(formula: &Formula) -> Option<Number> {
    match formula {
        Formula::Constant(Value::Number(number)) => Some(number.clone()),
        Formula::Sum(terms) => terms.iter().try_fold(Number::ZERO, |sum, (sign, term)| {
            let term = evaluate(term)?;
            // Multiplying holds the sum to the size limit of all results.
            let sum = if *sign == Sign::Plus { &sum + &term } else { &sum - &term };
            Function::Multiply.apply(&[sum, Number::ONE]).ok()
        }),
        Formula::Product(first, factors) => (factors.iter())
            .try_fold(evaluate(first)?, |product, (function, factor)| {
                function.apply(&[product, evaluate(factor)?]).ok()
            }),
        Formula::Call(function, arguments) => {
            function.apply(&arguments.iter().map(evaluate).collect::<Option<Vec<_>>>()?).ok()
        }
        _ => None,
    }
}
