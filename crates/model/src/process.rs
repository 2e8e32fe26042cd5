//! Activities and resources, after ProdProc (Campagna and Formisano, 2011).
//!
//! An activity is a structure whose first three features are its times. A resource is a number, which holds its
//! initial level.

use coomkit_syntax::excerpt;

use crate::mistake::Flaw;
use crate::{
    FeatureId, Formula, HAS_EXTENSIONS, Mistake, Model, Number, NumberRole, Path, Sign, StructureId, Type, Value,
    extension,
};

/// The path of the decision by when all activities end. Its address is the root's.
pub const DEADLINE: &str = "$deadline";

/// No horizon, deadline or time that a user gives is later. Sums of times then stay far within the solver's integers.
pub(crate) const LATEST_TIME: i64 = 1_000_000_000_000;

/// Reads a time that a user gives.
pub(crate) fn time(text: &str) -> Result<Number, Flaw> {
    extension();
    let problem = match Number::parse(text.trim()) {
        Some(time) if time.is_negative() => "an amount of time cannot be negative".into(),
        Some(time) if time <= LATEST_TIME.into() => return Ok(time),
        _ => format!("{} is no time", excerpt(text)),
    };
    Err(Flaw::new(problem, format!("write a number from 0 to {LATEST_TIME}")))
}

/// Reads a deadline. A fraction of a unit is of no use to any activity.
pub fn deadline(text: &str) -> Result<Value, Mistake> {
    time(text).map(|time| Value::Number(time.floor())).map_err(|flaw| flaw.mistake)
}

#[derive(Clone, Copy, Debug)]
pub struct Times {
    pub start: FeatureId,
    pub end: FeatureId,
    pub duration: FeatureId,
}

/// Allen's relations without their inverses, and the order that `succeeded_by` asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Before,
    Meets,
    Overlaps,
    During,
    Starts,
    Finishes,
    Equals,
    /// The first ends when the second starts, or earlier.
    Precedes,
}

/// When a use changes the level. Each span includes its first instant, and not its last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TimeExtent {
    FromStartToEnd,
    AfterStart,
    AfterEnd,
    BeforeStart,
    BeforeEnd,
    Always,
}

/// A `consume` or a `produce`, in the behavior of an activity.
#[derive(Clone, Debug)]
pub struct Use {
    /// `Plus` produces.
    pub sign: Sign,
    /// Counts rounded to the resource's grid.
    pub amount: Formula,
    pub resource: Path,
    pub extent: TimeExtent,
}

impl Type {
    #[inline]
    pub fn role(&self) -> NumberRole {
        match self {
            Self::Number(number) if HAS_EXTENSIONS => number.role,
            _ => NumberRole::Plain,
        }
    }
}

impl Model {
    /// `None` for a structure that is no activity.
    #[inline]
    pub fn times(&self, structure: StructureId) -> Option<Times> {
        let &[start, end, duration, ..] = &self[structure].features[..] else { return None };
        (self[start].kind.role() == NumberRole::Time).then_some(Times { start, end, duration })
    }

    #[inline]
    pub fn has_process(&self) -> bool {
        HAS_EXTENSIONS && (0..self.structures.len()).any(|structure| self.times(StructureId::new(structure)).is_some())
    }
}
