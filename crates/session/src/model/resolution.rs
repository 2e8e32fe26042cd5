//! Resolves the paths and values that a user writes.

use coomkit_model::{Address, Mistake, Type, deadline};

use super::loaded::Model;
use crate::data::{Action, Decision, Error, ErrorKind, Scalar};
use crate::decision::{ResolvedAction, ResolvedDecision};

impl Model {
    /// The distance between the values of a number that is declared with `step`.
    pub fn step_of(&self, field: &crate::data::Field) -> Option<Scalar> {
        let address = (field.kind == crate::data::Kind::Number).then(|| self.slot(&field.path).ok())??;
        let Type::Number(number) = &self.typed()[address.feature()?].kind else { return None };
        number.step.as_ref().map(Scalar::from)
    }

    /// Of a slot, or of the deadline.
    pub fn address(&self, path: &str) -> Result<Address, Error> {
        if self.names().is_deadline(self.typed(), path) { Ok(Address::default()) } else { self.slot(path) }
    }

    pub fn slot(&self, path: &str) -> Result<Address, Error> {
        if self.names().is_deadline(self.typed(), path) {
            return Err(Error::new(ErrorKind::Path, "the deadline is no field; it can be set, unset and explained"));
        }
        let address = self.names().address(self.typed(), path).map_err(|mistake| mistaken(ErrorKind::Path, mistake))?;
        if address.feature().is_none() {
            return Err(Error::new(ErrorKind::Path, "the path must name a feature of the product"));
        }
        Ok(address)
    }

    /// The decision to give a slot a value. A part is set to whether it exists.
    pub fn resolve_value(&self, path: &str, value: &Scalar) -> Result<ResolvedDecision, Error> {
        let (model, address, text) = (self.typed(), self.address(path)?, value.to_string());
        let Some(feature) = address.feature() else {
            let time = deadline(&text).map_err(|mistake| mistaken(ErrorKind::Value, mistake))?;
            return Ok(ResolvedDecision::of(model, address, Some(time)));
        };
        let action = match (&model[feature].kind, text.as_str()) {
            (Type::Part(_), "true" | "True") => ResolvedAction::Add,
            (Type::Part(_), "false" | "False") => ResolvedAction::Exclude,
            (Type::Part(_), _) => {
                let message = format!("`{path}` is a part and has no value; add or exclude it");
                return Err(Error::new(ErrorKind::Value, message));
            }
            _ => ResolvedAction::Set(
                self.names().value(model, feature, &text).map_err(|mistake| mistaken(ErrorKind::Value, mistake))?,
            ),
        };
        Ok(ResolvedDecision { address, action })
    }

    /// The decision that a slot is filled, or that it stays empty.
    pub fn resolve_presence(&self, path: &str, is_present: bool) -> Result<ResolvedDecision, Error> {
        Ok(ResolvedDecision::presence(self.typed(), self.slot(path)?, is_present))
    }

    pub fn resolve(&self, decision: &Decision) -> Result<ResolvedDecision, Error> {
        match decision.action {
            Action::Set => self.resolve_value(&decision.path, &decision.value),
            action => self.resolve_presence(&decision.path, action == Action::Add),
        }
    }
}

fn mistaken(kind: ErrorKind, mistake: Mistake) -> Error {
    Error::new(kind, [vec![mistake.message], mistake.hints].concat().join("; "))
}
