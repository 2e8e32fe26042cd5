//! What a probe does in place of reading: it asks, or goes on with a symbol for as long as a formula can follow it.

use std::rc::Rc;

use coomkit_model::{Aggregate, Comparison, Condition, Formula, Function, Number, Path, Sign};

use super::{Evaluator, Mode};
use crate::ast::Operator;
use crate::failure::{Result, Stop};
use crate::value::{Symbol, Value};

/// The most values that a number is tried with, one by one.
const MAX_TRIED: i64 = 4_096;

/// The most terms of a symbol's formula.
const MAX_TERMS: usize = 5_000;
const MAX_FORMULA_DEPTH: usize = 50;

fn constant(number: Number) -> Formula {
    Formula::Constant(coomkit_model::Value::Number(number))
}

/// A float counts as the shortest decimal that reads as it, which is how a model's decimals become floats.
fn formula(value: &Value) -> Option<Formula> {
    match value {
        Value::Integer(integer) => Some(constant((*integer).into())),
        Value::Float(float) => Number::parse(&float.to_string()).map(constant),
        Value::Symbol(symbol) => match &**symbol {
            Symbol::Number { formula, .. } => Some(formula.clone()),
            _ => None,
        },
        _ => None,
    }
}

/// Of an integer, or a symbol for one.
fn integer_range(value: &Value) -> Option<[i64; 2]> {
    match value {
        Value::Integer(integer) => Some([*integer; 2]),
        Value::Symbol(symbol) => match &**symbol {
            Symbol::Number { digits: Some(0), range: Some((low, high)), .. } => Some([low.to_i64()?, high.to_i64()?]),
            _ => None,
        },
        _ => None,
    }
}

fn integer_symbol(formula: Formula, [low, high]: [i64; 2]) -> Value {
    Value::Symbol(Rc::new(Symbol::Number { formula, digits: Some(0), range: Some((low.into(), high.into())) }))
}

/// Its terms, and its depth.
fn measure(formula: &Formula) -> (usize, usize) {
    formula.operands().map(measure).fold((1, 1), |(terms, depth), inner| (terms + inner.0, depth.max(inner.1 + 1)))
}

pub(super) fn number(number: &Number, digits: Option<u32>) -> Result<Value> {
    if digits == Some(0) { Value::integer(number.to_i64()) } else { Value::float(number.to_f64()) }
}

impl Evaluator<'_> {
    pub(crate) fn is_probe(&self) -> bool {
        matches!(self.mode, Mode::Probe(_))
    }

    pub(crate) fn ask(&mut self, question: Condition) -> Result<bool> {
        let Mode::Probe(answers) = self.mode else { unreachable!("only a probe has symbols") };
        self.spend(answers.len() / 4)?;
        answers
            .iter()
            .find(|(asked, _)| *asked == question)
            .map(|(_, answer)| *answer)
            .ok_or_else(|| Stop::Question(Box::new(question)))
    }

    /// Asks until a symbol has one value.
    pub(crate) fn forced(&mut self, value: Value) -> Result<Value> {
        let Value::Symbol(symbol) = &value else { return Ok(value) };
        match &**symbol {
            Symbol::Number { formula, digits: Some(digits), range: Some((low, high)) } => {
                let step = Number::power_of_ten(-(*digits as i32));
                let count =
                    (high - low).divide(&step).and_then(|steps| steps.to_i64()).filter(|&steps| steps < MAX_TRIED);
                let (at, mut range) = (|steps: i64| low + &(&step * &steps.into()), (0, count.ok_or(Stop::Endless)?));
                while range.0 < range.1 {
                    let middle = range.0.midpoint(range.1);
                    let is_low =
                        self.ask(Condition::Compare(Comparison::LessOrEqual, formula.clone(), constant(at(middle))))?;
                    range = if is_low { (range.0, middle) } else { (middle + 1, range.1) };
                }
                number(&at(range.0), Some(*digits))
            }
            Symbol::Selection(candidates) => {
                let mut items = Vec::new();
                for (path, item) in candidates {
                    items.extend(self.ask(Condition::Holds(path.clone()))?.then(|| item.clone()));
                }
                Value::collection(items, false)
            }
            Symbol::Number { .. } | Symbol::Text(_) => Err(Stop::Endless),
        }
    }

    /// `None` if neither side is a symbol, or no condition says it.
    pub(super) fn symbolic_comparison(&self, comparison: Comparison, left: &Value, right: &Value) -> Option<Condition> {
        let (symbol, other) = match (left, right) {
            (Value::Symbol(symbol), other) | (other, Value::Symbol(symbol)) => (symbol, other),
            _ => return None,
        };
        match (&**symbol, other, comparison) {
            (Symbol::Text(path), Value::Text(text), Comparison::Equal | Comparison::NotEqual) => {
                // Unlike `=`, this is false where the slot is absent, in both dialects.
                let is = Condition::Contains(path.clone(), Formula::Constant(coomkit_model::Value::Text(text.clone())));
                Some(if comparison == Comparison::Equal { is } else { Condition::Not(Box::new(is)) })
            }
            _ => formula(left).zip(formula(right)).map(|(left, right)| Condition::Compare(comparison, left, right)),
        }
    }

    /// Of integers that are sure not to overflow, one of them a symbol.
    pub(super) fn symbolic_arithmetic(&self, operator: Operator, left: &Value, right: &Value) -> Option<Value> {
        [left, right].iter().any(|operand| matches!(operand, Value::Symbol(_))).then_some(())?;
        let ([a, b], [c, d], left, right) =
            (integer_range(left)?, integer_range(right)?, formula(left)?, formula(right)?);
        let summed = |sign| match left.clone() {
            Formula::Sum(terms) => Formula::Sum([terms, vec![(sign, right.clone())]].concat()),
            left => Formula::Sum(vec![(Sign::Plus, left), (sign, right.clone())]),
        };
        let (formula, range) = match operator {
            Operator::Plus => (summed(Sign::Plus), [a.checked_add(c)?, b.checked_add(d)?]),
            Operator::Minus => (summed(Sign::Minus), [a.checked_sub(d)?, b.checked_sub(c)?]),
            Operator::Times => {
                let corners = [a.checked_mul(c)?, a.checked_mul(d)?, b.checked_mul(c)?, b.checked_mul(d)?];
                let range = [*corners.iter().min()?, *corners.iter().max()?];
                (Formula::Product(Box::new(left), vec![(Function::Multiply, right)]), range)
            }
            // Without a negative operand, cutting off is rounding down.
            Operator::Over if a >= 0 && c > 0 && c == d => {
                let quotient = Formula::Product(Box::new(left), vec![(Function::Divide, right)]);
                (Formula::Call(Function::Floor, vec![quotient]), [a / d, b / c])
            }
            _ => return None,
        };
        let (terms, depth) = measure(&formula);
        (terms <= MAX_TERMS && depth <= MAX_FORMULA_DEPTH).then(|| integer_symbol(formula, range))
    }

    /// A symbol for any total that an accumulator may have reached. No question about it gets an answer.
    pub(super) fn placeholder() -> Value {
        integer_symbol(Formula::Aggregate(Aggregate::Count, Vec::new()), [-(1 << 62), 1 << 62])
    }

    /// What a value adds to the placeholder, if it does nothing else.
    pub(super) fn addend(sum: &Value) -> Option<Value> {
        let Some(Formula::Sum(terms)) = formula(sum) else { return None };
        let (placeholder, mut addend, mut count) = (formula(&Self::placeholder())?, Number::ZERO, 0);
        for (sign, term) in terms {
            match (sign, term) {
                (Sign::Plus, term) if term == placeholder => count += 1,
                (Sign::Plus, Formula::Constant(coomkit_model::Value::Number(number))) => addend = &addend + &number,
                _ => return None,
            }
        }
        addend.to_i64().filter(|_| count == 1).map(Value::Integer)
    }

    /// The sum of the weights of the paths that hold.
    pub(crate) fn weighed<'p>(&self, weights: impl Iterator<Item = (&'p Path, i64)>) -> Option<Value> {
        let (mut terms, mut range) = (vec![(Sign::Plus, constant(Number::ZERO))], [0_i64; 2]);
        for (path, weight) in weights {
            range = [range[0].checked_add(weight.min(0))?, range[1].checked_add(weight.max(0))?];
            let holds = Formula::Aggregate(Aggregate::Selected, vec![Formula::Path(path.clone())]);
            terms.push((
                Sign::Plus,
                Formula::Product(Box::new(holds), vec![(Function::Multiply, constant(weight.into()))]),
            ));
        }
        Some(integer_symbol(Formula::Sum(terms), range))
    }
}
