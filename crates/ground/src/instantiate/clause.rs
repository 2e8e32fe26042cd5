//! Conditions on options and Booleans that always have a value, of which a large model mostly consists.
//!
//! Such a condition is never undefined and never a fault, in either dialect. So one bit says all about it, and it
//! needs none of the terms and truths that a condition has in general.

use coomkit_model::{Cardinality, Comparison, Condition, Formula, Index, Path, Start, Type, Value};
use smallvec::SmallVec;

use super::{Grounder, Scope, State};
use crate::build::{Bit, Shape};
use crate::{Content, SlotId};

impl Grounder<'_> {
    /// Adds a clause of such literals as a forbidden row. Returns whether the condition is one.
    pub(super) fn require_clause(&mut self, condition: &Condition, scope: &Scope, active: Bit) -> bool {
        let Condition::Or(operands) = condition else { return false };
        let mut nogood: SmallVec<[Bit; 8]> = SmallVec::new();
        nogood.push(active);
        for operand in operands {
            let Some(literal) = self.literal(operand, scope) else { return false };
            nogood.push(!literal);
        }
        self.builder.forbid(&nogood);
        true
    }

    /// Where a condition holds, if it tests one such slot for one value.
    pub(super) fn literal(&mut self, condition: &Condition, scope: &Scope) -> Option<Bit> {
        let (path, value, is_equal) = match condition {
            Condition::Compare(comparison @ (Comparison::Equal | Comparison::NotEqual), Formula::Path(path), value) => {
                let value = match *value {
                    Formula::Constant(Value::Option(option)) => option.into(),
                    Formula::Constant(Value::Boolean(truth)) => truth.into(),
                    _ => return None,
                };
                (path, value, *comparison == Comparison::Equal)
            }
            Condition::Holds(path) if path.kind(self.model) == Some(&Type::Boolean) => (path, 0, false),
            Condition::Not(inner) => return self.literal(inner, scope).map(|bit| !bit),
            _ => return None,
        };
        let slot = self.mandatory_slot(path, scope)?;
        let State::Valued(Shape::Mapped(variable, _), _) = self.nodes[slot.index()].state else { return None };
        self.note_read(slot, Bit::FALSE);
        let bit = self.builder.is(variable, value);
        Some(if is_equal { bit } else { !bit })
    }

    /// The slot of a choice or a Boolean that a path leads to wherever its start exists.
    fn mandatory_slot(&self, path: &Path, scope: &Scope) -> Option<SlotId> {
        let mut slot = match path.start {
            Start::This => scope.this,
            Start::Root => SlotId::ROOT,
            Start::Bound { .. } | Start::Selection(_) => return None,
        };
        let mut kind = None;
        for step in &path.steps {
            let Content::Part(first) = self.ground.slot(slot).content else { return None };
            let group =
                &self.ground.groups[first.index() + self.model.position_in(self.structure_of(slot), step.feature)];
            let feature = &self.model[group.feature];
            if step.index != Index::All || feature.cardinality != Cardinality::ONE {
                return None;
            }
            (slot, kind) = (group.member(0)?, Some(&feature.kind));
        }
        (path.attribute.is_none() && matches!(kind, Some(Type::Choice(_) | Type::Boolean))).then_some(slot)
    }
}
