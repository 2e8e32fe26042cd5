//! Turns decisions into the assumptions that the engine is asked under.

use std::rc::Rc;

use coomkit_engine::{Assumption, AssumptionGroup};
use coomkit_ground::{Atom, Computation, Form, Reading, Role};
use coomkit_model::{Model, Number, Type, Value};
use smallvec::smallvec;

use super::ground_space::Space;
use crate::decision::{Contrast, ResolvedAction, ResolvedDecision};

impl Space {
    /// The assumptions for one decision. The setting must cover the decision's address, and hold its input if it has one.
    pub fn assumption_group(&self, model: &Model, decision: &ResolvedDecision) -> AssumptionGroup {
        let only = |assumption| AssumptionGroup { assumptions: smallvec![assumption], decides: None };
        if let (Some(deadline), Some(process)) = (decision.deadline(), &self.ground.process) {
            return only(Assumption::AtMost(process.makespan, Computation::clamp(deadline, (0, i64::MAX / 2))));
        }
        let Some(slot) = self.ground.find(model, &decision.address) else { return only(Assumption::FALSE) };
        let exists = Assumption::Holds(self.ground.slot(slot).presence);
        let (value, reading) = match (&decision.action, self.ground.reading(slot)) {
            (ResolvedAction::Exclude, _) => return only(!exists),
            (ResolvedAction::Differ(contrast), Some(reading)) => {
                return match self.contrast(model, contrast, reading, decision.kind(model)) {
                    Assumption::FALSE => only(Assumption::FALSE),
                    assumption if *contrast == Contrast::Open => only(assumption),
                    assumption => AssumptionGroup {
                        assumptions: smallvec![exists, Assumption::Fails(reading.is_open), assumption],
                        decides: None,
                    },
                };
            }
            (ResolvedAction::Set(value), Some(reading)) => (value, reading),
            _ => return only(exists),
        };
        // What an input can be switched to is found in the space without it.
        let decides = self.slots[slot.index()].value.filter(|_| decision.input(model).is_none());
        match (value, decision.kind(model), &reading.form) {
            (Value::Number(number), Type::Number(kind), _) if !kind.spans(number) => only(Assumption::FALSE),
            (Value::Boolean(truth), _, Form::Listed(variable)) => {
                AssumptionGroup { decides, ..only(Assumption::Is(*variable, (*truth).into())) }
            }
            (Value::Option(option), _, Form::Listed(variable)) => {
                AssumptionGroup { decides, ..only(Assumption::Is(*variable, (*option).into())) }
            }
            (Value::Instance(target), _, Form::Listed(variable)) => match self.ground.target(model, target) {
                Some(target) => AssumptionGroup { decides, ..only(Assumption::Is(*variable, target)) },
                None => only(Assumption::FALSE),
            },
            (Value::Number(number), _, Form::Scaled { variable, step, offset }) => {
                let Some(steps) = (number - offset).divide(step).and_then(|steps| steps.to_i64()) else {
                    return only(Assumption::FALSE);
                };
                AssumptionGroup {
                    assumptions: smallvec![
                        exists,
                        Assumption::AtLeast(*variable, steps),
                        Assumption::AtMost(*variable, steps)
                    ],
                    decides,
                }
            }
            _ => only(exists),
        }
    }

    /// The assumption that a slot differs from a value. Where none can state that, it is taken to be possible.
    fn contrast(&self, model: &Model, contrast: &Contrast, reading: &Reading, kind: &Type) -> Assumption {
        let given = |is_so: bool| if is_so { Assumption::Holds(Atom::TRUE) } else { Assumption::FALSE };
        let far = (i64::MIN / 2, i64::MAX / 2);
        if let (Contrast::Not(Value::Text(text)), Role::Cased(cases)) = (contrast, &reading.role) {
            return cases.place_of(text).map_or(given(true), |place| Assumption::IsNot(cases.variable, place as i64));
        }
        match (contrast, &reading.form) {
            (Contrast::Open, _) => Assumption::Holds(reading.is_open),
            (Contrast::Not(value), Form::Constant(held)) => given(self.ground.decode(kind, held.clone()) != *value),
            (Contrast::Below(number), Form::Constant(held)) => given(held < number),
            (Contrast::Above(number), Form::Constant(held)) => given(held > number),
            (Contrast::Not(Value::Boolean(truth)), Form::Listed(variable)) => {
                Assumption::IsNot(*variable, (*truth).into())
            }
            (Contrast::Not(Value::Option(option)), Form::Listed(variable)) => {
                Assumption::IsNot(*variable, (*option).into())
            }
            (Contrast::Not(Value::Instance(target)), Form::Listed(variable)) => {
                self.ground.target(model, target).map_or(given(true), |target| Assumption::IsNot(*variable, target))
            }
            (Contrast::Below(number) | Contrast::Above(number), Form::Scaled { variable, step, offset }) => {
                let steps = (number - offset).divide(step).unwrap_or(Number::ZERO);
                match contrast {
                    Contrast::Below(_) => Assumption::AtMost(*variable, Computation::clamp(&steps.ceil(), far) - 1),
                    _ => Assumption::AtLeast(*variable, Computation::clamp(&steps, far) + 1),
                }
            }
            _ => given(true),
        }
    }

    /// The assumptions for some decisions. Every click passes through here on its way to the engine.
    ///
    /// They end in those that break a symmetry. A set of references such as `{a, b}` could fill its slots in either order,
    /// and would then count as two configurations. So the slots without a decision are assumed to hold their targets in
    /// ascending order. A space with windows serves to finish a product, so there they also end in [`Self::finishing`].
    pub fn assumptions(&self, model: &Model, decisions: &[Rc<ResolvedDecision>]) -> Vec<Assumption> {
        let mut assumptions = self.decided(model, decisions);
        if self.setting.window.is_some() {
            assumptions.extend(self.finishing());
        }
        assumptions
    }

    /// The assumptions that no rule waits, and that no text stands in for one that a user has yet to type.
    pub fn finishing(&self) -> impl Iterator<Item = Assumption> {
        self.no_waiting.iter().copied().chain(self.ground.placeholders.iter().map(|&(_, atom)| Assumption::Fails(atom)))
    }

    /// As [`Self::assumptions`], without those that finish a product.
    pub fn decided(&self, model: &Model, decisions: &[Rc<ResolvedDecision>]) -> Vec<Assumption> {
        let on_values = decisions
            .iter()
            .filter(|decision| matches!(decision.action, ResolvedAction::Set(_) | ResolvedAction::Differ(_)));
        let on_references = on_values.filter(|decision| matches!(decision.kind(model), Type::Reference(_)));
        let decided: Vec<_> = on_references.filter_map(|decision| self.ground.find(model, &decision.address)).collect();
        let orders = self.ground.orders.iter().filter(|(slots, _)| !slots.iter().any(|slot| decided.contains(slot)));
        let assumptions = decisions.iter().flat_map(|decision| self.assumption_group(model, decision).assumptions);
        assumptions.chain(orders.map(|&(_, order)| Assumption::Is(order, 1))).collect()
    }

    /// The assumption that a schedule ends past the horizon, where that was derived and not stated.
    pub fn lateness(&self) -> Option<Assumption> {
        Some(Assumption::AtLeast(self.ground.process.as_ref()?.makespan, self.ground.horizon()?.time + 1))
    }

    /// Adds that no collection overflows, so that a solution of the result is a configuration.
    pub fn restricted(&self, assumptions: &[Assumption]) -> Vec<Assumption> {
        [&self.no_overflow, assumptions].concat()
    }
}
