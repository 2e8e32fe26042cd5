//! The values of formulas.

use coomkit_model::{Aggregate, Comprehension, Condition, Formula, Function, Number, Sign, Value};

use crate::evaluation::Scope;
use crate::valuation::{Valuations, split};
use crate::{Evaluation, Truth, Valuation};

impl Evaluation<'_> {
    /// Of a formula with no plural path outside an aggregate.
    pub(crate) fn valuation(&self, scope: Scope, formula: &Formula) -> Valuation {
        self.valuations(scope, formula).first().cloned().unwrap_or(Valuation::Absent)
    }

    pub(crate) fn valuations(&self, scope: Scope, formula: &Formula) -> Valuations {
        match formula {
            Formula::Constant(value) => Valuations::One(Valuation::Value(value.clone())),
            Formula::Path(path) => self.path(scope, path),
            Formula::Name(enumeration, option) => self.valuations(scope, option).map(|valuation| match valuation {
                Valuation::Value(Value::Option(option)) => {
                    Valuation::Value(Value::Text(self.model[*enumeration].options[*option as usize].clone()))
                }
                other => other.clone(),
            }),
            Formula::Sum(terms) => {
                let nothing = if self.is_suite() { Valuation::Absent } else { Number::ZERO.into() };
                terms.iter().fold(Valuations::One(nothing), |sums, (sign, term)| {
                    sums.combine(&self.valuations(scope, term), |sum, term| self.add(sum, *sign, term))
                })
            }
            Formula::Product(first, rest) => {
                rest.iter().fold(self.valuations(scope, first), |left, (function, right)| {
                    left.combine(&self.valuations(scope, right), |left, right| binary(*function, left, right))
                })
            }
            Formula::Call(function, arguments) => {
                let first = self.valuations(scope, &arguments[0]);
                match arguments.get(1) {
                    Some(second) => first.combine(&self.valuations(scope, second), |x, y| binary(*function, x, y)),
                    None => first.map(|x| x.number().map_or_else(|| x.clone(), |x| apply(*function, &[x]))),
                }
            }
            Formula::Aggregate(aggregate, arguments) => Valuations::One(self.aggregate(scope, *aggregate, arguments)),
            Formula::If(choice) => Valuations::One(match self.branch(scope, &choice.0) {
                Ok(is_true) => self.valuation(scope, &choice.1[usize::from(!is_true)]),
                Err(lacking) => lacking,
            }),
            Formula::Comprehension(each) => Valuations::One(self.comprehension(scope, each)),
            Formula::Grid(grid, places) => Valuations::One(self.of_values(scope, &places[..], |places| {
                grid.at([places[0], places[1]]).cloned().map_or(Valuation::Fault, Valuation::from)
            })),
            Formula::Text(pieces) => Valuations::One(self.of_values(scope, pieces, |pieces| {
                let spelled = pieces.iter().map(|piece| match piece {
                    Value::Text(text) => text.to_string(),
                    Value::Number(number) => number.to_string(),
                    _ => String::new(),
                });
                Valuation::Value(Value::Text(spelled.collect::<String>().into()))
            })),
        }
    }

    /// Applies a function to the values of some formulas, if all have one.
    fn of_values(&self, scope: Scope, formulas: &[Formula], function: impl Fn(&[&Value]) -> Valuation) -> Valuation {
        let valuations = Vec::from_iter(formulas.iter().map(|formula| self.valuation(scope, formula)));
        match valuations.iter().map(Valuation::value).collect::<Option<Vec<_>>>() {
            Some(values) => function(&values),
            None => valuations.iter().min().cloned().unwrap_or(Valuation::Absent),
        }
    }

    /// Whether the condition of an `if` is true. One that is undefined for want of a slot is not, while one that reads an
    /// open value may still become so.
    fn branch(&self, scope: Scope, condition: &Condition) -> Result<bool, Valuation> {
        let before = self.open_readings.get();
        let truths = self.condition(scope, condition);
        let has = |wanted: Truth| truths.iter().any(|truth| truth == wanted);
        match (has(Truth::True), has(Truth::Fault)) {
            (true, _) => Ok(true),
            (_, true) => Err(Valuation::Fault),
            _ if has(Truth::Undefined) && self.open_readings.get() > before => Err(Valuation::Open),
            _ => Ok(false),
        }
    }

    fn comprehension(&self, scope: Scope, each: &Comprehension) -> Valuation {
        let (mut valuations, mut is_open) = (Vec::new(), false);
        self.any_binding(scope, &each.path, &mut |scope| {
            match self.branch(scope, &each.filter) {
                Ok(passes) => valuations.extend(passes.then(|| self.valuation(scope, &each.value))),
                Err(Valuation::Open) => is_open = true,
                Err(fault) => valuations.push(fault),
            }
            false
        });
        valuations.retain(|valuation| *valuation != Valuation::Absent);
        let count = Number::from(valuations.len() as i64);
        let sum = valuations.iter().filter_map(Valuation::number).fold(Number::ZERO, |sum, term| &sum + term);
        match each.aggregate {
            _ if valuations.contains(&Valuation::Fault) => Valuation::Fault,
            _ if is_open => Valuation::Open,
            Aggregate::Count | Aggregate::Selected | Aggregate::Length => count.into(),
            _ if valuations.contains(&Valuation::Open) => Valuation::Open,
            Aggregate::Sum => sum.into(),
            Aggregate::Avg => sum.divide(&count).map_or(Valuation::Absent, Valuation::from),
            Aggregate::Min => valuations.into_iter().min().unwrap_or(Valuation::Absent),
            Aggregate::Max => valuations.into_iter().max().unwrap_or(Valuation::Absent),
        }
    }

    fn add(&self, sum: &Valuation, sign: Sign, term: &Valuation) -> Valuation {
        let zero = Valuation::from(Number::ZERO);
        let (sum, term) = match (sum, term) {
            (Valuation::Absent, Valuation::Absent) => return Valuation::Absent,
            (Valuation::Absent, _) if self.is_suite() => (&zero, term),
            (_, Valuation::Absent) if self.is_suite() => (sum, &zero),
            both => both,
        };
        match (sum.number(), term.number(), sign) {
            (Some(sum), Some(term), Sign::Plus) => (sum + term).into(),
            (Some(sum), Some(term), Sign::Minus) => (sum - term).into(),
            _ => sum.min(term).clone(),
        }
    }

    fn aggregate(&self, scope: Scope, aggregate: Aggregate, arguments: &[Formula]) -> Valuation {
        if aggregate == Aggregate::Selected {
            let holds =
                |argument: &&Formula| matches!(argument, Formula::Path(path) if self.holds(scope, path) == Truth::True);
            return Number::from(arguments.iter().filter(holds).count() as i64).into();
        }
        let (mut count, mut sum, mut is_open) = (0, Number::ZERO, false);
        let mut extremes = Vec::new();
        for argument in arguments {
            let distinct = if let Formula::Path(path) = argument {
                let reading = self.read(scope, path);
                count += reading.count();
                if matches!(aggregate, Aggregate::Sum | Aggregate::Avg) {
                    sum = &sum + reading.sum();
                }
                reading.distinct.clone()
            } else {
                let valuation = self.valuation(scope, argument);
                if valuation == Valuation::Fault {
                    return valuation;
                }
                count += usize::from(valuation != Valuation::Absent);
                sum = &sum + valuation.number().unwrap_or(&Number::ZERO);
                Valuations::One(valuation)
            };
            let (lacking, values) = split(&distinct);
            is_open |= lacking.contains(&Valuation::Open);
            match aggregate {
                Aggregate::Min | Aggregate::Length => extremes.extend(values.first().cloned()),
                Aggregate::Max => extremes.extend(values.last().cloned()),
                Aggregate::Count | Aggregate::Selected | Aggregate::Sum | Aggregate::Avg => {}
            }
        }
        match aggregate {
            Aggregate::Count | Aggregate::Selected => Number::from(count as i64).into(),
            _ if is_open => Valuation::Open,
            Aggregate::Length => match extremes.first() {
                Some(Valuation::Value(Value::Text(text))) => Number::from(text.chars().count() as i64).into(),
                _ => Valuation::Absent,
            },
            Aggregate::Sum => sum.into(),
            Aggregate::Avg => sum.divide(&(count as i64).into()).map_or(Valuation::Absent, Valuation::from),
            Aggregate::Min => extremes.into_iter().min().unwrap_or(Valuation::Absent),
            Aggregate::Max => extremes.into_iter().max().unwrap_or(Valuation::Absent),
        }
    }
}

fn binary(function: Function, left: &Valuation, right: &Valuation) -> Valuation {
    let divides = matches!(function, Function::Divide | Function::Mod);
    match (left.number(), right.number()) {
        (Some(left), Some(right)) => apply(function, &[left, right]),
        (None, Some(divisor)) if divides && divisor.is_zero() && *left == Valuation::Open => Valuation::Fault,
        _ => left.min(right).clone(),
    }
}

fn apply<const N: usize>(function: Function, arguments: &[&Number; N]) -> Valuation {
    function.apply(&arguments.map(Number::clone)).map_or(Valuation::Fault, Valuation::from)
}
