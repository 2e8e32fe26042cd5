//! `text(…)` in a rule. A text is the number of its place in a list, so each one that can come out is listed.

use std::rc::Rc;

use coomkit_model::{Aggregate, Formula, Number, Type, Value};

use super::formula::Term;
use super::{Grounder, Result, Scope};
use crate::build::{Bit, Shape};
use crate::{Computation, VariableId};

/// The most texts that one `text(…)` may stand for. An item has no such limit, since it is not ground.
const MOST_TEXTS: usize = 50_000;

/// A piece of a text: a listed variable, and how each of its values is spelled.
type Piece = (VariableId, Vec<Rc<str>>);

impl Grounder<'_> {
    pub(super) fn text(&mut self, pieces: &[Formula], scope: &Scope) -> Result<Term> {
        let terms = pieces.iter().map(|piece| self.term(piece, scope)).collect::<Result<Vec<_>>>()?;
        let lacking = self.needing(&terms);
        if lacking.needs().contains(&Bit::FALSE) {
            return Ok(lacking);
        }
        let mut joined: Piece = (VariableId::UNIT, vec!["".into()]);
        for (formula, term) in pieces.iter().zip(&terms) {
            let piece = self.piece(&term.shape, self.is_text(formula));
            let Some((variable, spellings)) = piece.filter(|piece| piece.1.len() * joined.1.len() <= MOST_TEXTS) else {
                let message = format!("this `text` can come out in more than {MOST_TEXTS} ways");
                return Err(self.too_large(
                    &message,
                    "Write it in an `item`, which has no such limit, or give its numbers a `step`.",
                ));
            };
            let texts =
                joined.1.iter().flat_map(|start| spellings.iter().map(move |end| format!("{start}{end}").into()));
            let texts: Vec<Rc<str>> = texts.collect();
            let variable = match (joined.0, variable) {
                (only, VariableId::UNIT) | (VariableId::UNIT, only) => only,
                (first, second) => {
                    self.builder.mapped(&[first, second], (0..texts.len() as u32).collect(), texts.len())
                }
            };
            joined = (variable, texts);
        }
        let numbers: Rc<[Number]> = joined.1.into_iter().map(|text| self.encode(&Value::Text(text))).collect();
        let shape = if joined.0 == VariableId::UNIT {
            Shape::Constant(numbers[0].clone())
        } else {
            Shape::Mapped(joined.0, numbers)
        };
        Ok(Term { shape, ..lacking })
    }

    /// Whether a piece is a text, and not a number.
    fn is_text(&self, formula: &Formula) -> bool {
        match formula {
            Formula::Constant(value) => matches!(value, Value::Text(_)),
            Formula::Path(path) => path.kind(self.model) == Some(&Type::Text),
            Formula::If(choice) => self.is_text(&choice.1[0]),
            Formula::Aggregate(Aggregate::Length, _) => false,
            _ => matches!(formula, Formula::Name(..) | Formula::Text(_)),
        }
    }

    /// `None` if it has too many values.
    fn piece(&mut self, shape: &Shape, is_text: bool) -> Option<Piece> {
        let (variable, numbers) = match shape {
            Shape::Constant(number) => (VariableId::UNIT, vec![number.clone()]),
            Shape::Mapped(variable, numbers) => (*variable, self.builder.reached(*variable, numbers).to_vec()),
            Shape::Linear(form) => {
                let (variable, step) = self.builder.primitive(form)?;
                let (low, high) =
                    Some(self.builder.bounds(variable)).filter(|(low, high)| high - low < MOST_TEXTS as i64)?;
                let numbers = (low..=high).map(|value| &form.constant + &(&step * &value.into())).collect();
                (self.builder.bucket(variable, (low + 1..=high).collect()), numbers)
            }
            Shape::Expression(_) => return None,
        };
        let spelled = |number: &Number| match is_text {
            true => {
                self.ground.texts.get(Computation::clamp(number, (0, i64::MAX)) as usize).cloned().unwrap_or_default()
            }
            false => number.to_string().into(),
        };
        Some((variable, numbers.iter().map(spelled).collect()))
    }
}
