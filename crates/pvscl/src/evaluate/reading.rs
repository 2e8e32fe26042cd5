//! Reads the slots of the product: from the world, or in a probe by asking.

use std::rc::Rc;

use coomkit_model::{Aggregate, Comparison, Condition, Formula, Number, Path, Type};
use coomkit_syntax::excerpt;

use super::probe::number;
use super::{Evaluator, Mode};
use crate::Held;
use crate::failure::{Result, Stop, invalid};
use crate::object::{Node, Object, Place};
use crate::value::{Kind, Symbol, Value};

type Stored = coomkit_model::Value;

pub(super) fn kind_of(kind: &Type) -> Kind {
    match kind {
        Type::Boolean => Kind::Boolean,
        Type::Number(number) if number.digits == Some(0) => Kind::Integer,
        Type::Number(_) => Kind::Float,
        Type::Choice(_) | Type::Text => Kind::Text,
        Type::Part(_) | Type::Reference(_) => Kind::Element,
    }
}

/// A sum of one path has no digits to round a comparison to, and is 0 where the slot is absent.
fn number_symbol(path: Path, digits: Option<u32>, range: Option<(Number, Number)>) -> Value {
    let formula = Formula::Aggregate(Aggregate::Sum, vec![Formula::Path(path)]);
    Value::Symbol(Rc::new(Symbol::Number { formula, digits, range }))
}

impl<'a> Evaluator<'a> {
    /// `None` for where an address starts.
    pub(super) fn type_at(&self, place: &Place) -> Option<&'a Type> {
        place.address.feature().map(|feature| &self.model[feature].kind)
    }

    pub(super) fn exists(&mut self, place: &Place) -> Result<Option<bool>> {
        let (steps, model) = (&place.address.0, self.model);
        if steps.iter().all(|step| step.index < model[step.feature].cardinality.min) {
            Ok(Some(true))
        } else if steps.iter().any(|step| model[step.feature].cardinality.max.is_some_and(|max| step.index >= max)) {
            Ok(Some(false))
        } else if self.is_probe() {
            let count = Formula::Aggregate(Aggregate::Count, vec![Formula::Path(place.path(model))]);
            self.ask(Condition::Compare(Comparison::Greater, count, Formula::Constant(Stored::Number(Number::ZERO))))
                .map(Some)
        } else {
            Ok(self.world.exists(&place.address))
        }
    }

    /// Whether a slot exists and holds a Boolean or an option.
    pub(super) fn holds(&mut self, place: &Place, value: Stored) -> Result<Option<bool>> {
        if self.is_probe() {
            let path = place.path(self.model);
            let question = if value == Stored::Boolean(true) {
                Condition::Holds(path)
            } else {
                Condition::Contains(path, Formula::Constant(value))
            };
            return self.ask(question).map(Some);
        }
        Ok(match (self.exists(place)?, self.world.held(&place.address)) {
            (Some(false), _) | (_, Held::Nothing) => Some(false),
            (exists, Held::Value(held)) => {
                if held == value {
                    exists
                } else {
                    Some(false)
                }
            }
            (_, Held::Open) => (!self.world.may_hold(&place.address, &value)).then_some(false),
        })
    }

    /// In place of a value that is not there.
    pub(super) fn missing(&mut self, name: &str, kind: Option<Kind>) -> Result<Value> {
        match self.mode {
            Mode::Partial => Ok(Value::Open(kind)),
            _ => Err(invalid(format!("the attribute {} has no value", excerpt(name)))),
        }
    }

    /// What a slot holds or, for a choice, an attribute of that.
    pub(super) fn read(&mut self, place: &Place, column: Option<u32>) -> Result<Value> {
        let Some(feature) = place.address.feature().map(|feature| &self.model[feature]) else {
            unreachable!("a value lies in a slot")
        };
        let column = match feature.kind {
            Type::Choice(enumeration) => column.map(|column| (enumeration, column)),
            _ => None,
        };
        let values = column.map(|(enumeration, column)| &self.model[enumeration].attributes[column as usize]);
        let kind = values.map_or(&feature.kind, |values| &values.kind);
        let exists = self.exists(place)?;
        self.may_fail |= exists != Some(true);
        let held = match exists {
            Some(false) => Held::Nothing,
            _ if !self.is_probe() => self.world.held(&place.address),
            _ => match (kind, &feature.kind) {
                (Type::Number(number), _) => {
                    let numbers = values
                        .iter()
                        .flat_map(|at| &at.values)
                        .filter_map(|at| if let Stored::Number(at) = at { Some(at) } else { None });
                    let (low, high) =
                        (numbers.clone().min().or(number.min.as_ref()), numbers.max().or(number.max.as_ref()));
                    let path = Path { attribute: column, ..place.path(self.model) };
                    return Ok(number_symbol(path, number.digits, low.cloned().zip(high.cloned())));
                }
                (_, Type::Text) => return Ok(Value::Symbol(Rc::new(Symbol::Text(place.path(self.model))))),
                (_, Type::Boolean) => return self.holds(place, Stored::Boolean(true)).map(Value::truth),
                (_, &Type::Choice(enumeration)) => {
                    Held::Value(Stored::Option(self.ask_option(place, self.model[enumeration].options.len())?))
                }
                _ => return Err(Stop::Endless),
            },
        };
        match (held, values) {
            (Held::Nothing, _) => self.missing(&feature.name, Some(kind_of(kind))),
            (Held::Value(Stored::Option(option)), Some(values)) if exists.is_some() => {
                self.stored(&values.values[option as usize], kind)
            }
            (Held::Value(value), _) if exists.is_some() => self.stored(&value, kind),
            _ => {
                self.is_blind |= kind_of(kind) == Kind::Element;
                Ok(Value::Open(Some(kind_of(kind))))
            }
        }
    }

    fn ask_option(&mut self, place: &Place, count: usize) -> Result<u32> {
        let last = count as u32 - 1;
        for option in 0..last {
            if self.holds(place, Stored::Option(option))? == Some(true) {
                return Ok(option);
            }
        }
        Ok(last)
    }

    /// An option is its name.
    pub(super) fn stored(&self, value: &Stored, kind: &Type) -> Result<Value> {
        Ok(match (value, kind) {
            (Stored::Boolean(truth), _) => Value::Boolean(*truth),
            (Stored::Number(value), Type::Number(kind)) => number(value, kind.digits)?,
            (Stored::Option(option), &Type::Choice(enumeration)) => {
                Value::Text(self.model[enumeration].options[*option as usize].clone())
            }
            (Stored::Text(text), _) => Value::Text(text.clone()),
            (Stored::Instance(address), _) => Value::Object(Object::Element(Node::Slot(
                Place { is_relative: false, address: (**address).clone() }.into(),
            ))),
            _ => unreachable!("a value has the type of its slot"),
        })
    }

    /// The slots of a collection that exist, given its first. `None` while that is open.
    pub(super) fn existing(&mut self, first: &Place) -> Result<Option<Vec<Place>>> {
        let is_bounded = first.address.feature().is_some_and(|feature| self.model[feature].cardinality.max.is_some());
        if self.is_probe() && !is_bounded {
            return Err(Stop::Endless);
        }
        let mut slots = Vec::new();
        loop {
            self.spend(1)?;
            let slot = first.beside(slots.len() as u32);
            match self.exists(&slot)? {
                Some(true) => slots.push(slot),
                Some(false) => return Ok(Some(slots)),
                None => {
                    self.is_blind = true;
                    return Ok(None);
                }
            }
        }
    }
}
