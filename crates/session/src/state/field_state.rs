//! What is known of one slot under some decisions.

use coomkit_ground::Interval;
use coomkit_model::Value;
use smallvec::SmallVec;

use crate::data::{Origin, Presence};

/// The valid domain of a slot, in the model's terms. The engine gives one for each of the slot's variables, and this
/// puts them together: "`bag[1].size` may be absent, and can be `Small` or `Medium`".
#[derive(Clone, Debug, PartialEq)]
pub struct SlotDomain {
    pub presence: Presence,
    /// Of a choice or a Boolean: the places of the options that are available.
    pub options: SmallVec<[i64; 2]>,
    /// Of a number.
    pub bounds: Interval,
    /// What it holds in every configuration.
    pub fixed: Option<Value>,
    /// False where all of it may be too wide.
    pub is_exact: bool,
    /// Of a number: whether the search for each of its bounds came to an end.
    pub is_proven: [bool; 2],
    /// Whether it is inexact in a way that more slots may settle.
    pub awaits_growth: bool,
}

impl SlotDomain {
    pub fn of(presence: Presence, is_exact: bool) -> Self {
        Self {
            presence,
            options: SmallVec::new(),
            bounds: Interval::ALL,
            fixed: None,
            is_exact,
            is_proven: [true; 2],
            awaits_growth: false,
        }
    }

    /// Whether the least and the greatest value of a number are exact. Of anything else, both say whether it is.
    pub fn exactness(&self) -> [bool; 2] {
        self.is_proven.map(|is_proven| is_proven && self.is_exact)
    }
}

/// The part of a [`Field`](crate::data::Field) that can change with a click: its valid domain, its value, and how it is
/// shown. It holds no names, so it is cheap to compare.
#[derive(Clone, Debug, PartialEq)]
pub struct FieldState {
    pub domain: SlotDomain,
    pub value: Option<(Value, Origin)>,
    pub decided: bool,
    pub hidden: bool,
    pub readonly: bool,
    pub hidden_options: Vec<u32>,
}

impl FieldState {
    pub fn of(domain: SlotDomain) -> Self {
        let value = domain.fixed.clone().map(|value| (value, Origin::Forced));
        Self { domain, value, decided: false, hidden: false, readonly: false, hidden_options: Vec::new() }
    }

    /// Whether the slot is part of the product as it stands: it must exist, or a decision or a default fills it.
    pub fn is_filled(&self) -> bool {
        let has_value = self.value.as_ref().is_some_and(|(value, _)| *value != Value::Boolean(false));
        self.domain.presence == Presence::Required || (self.domain.presence == Presence::Optional && has_value)
    }
}
