//! What a network says about time. No variable stands for an instant.

use super::VariableId;

/// At no time do the amounts of the tasks that are under way add up to more than the capacity.
#[derive(Clone, Debug)]
pub struct Cumulative {
    pub tasks: Vec<Task>,
    pub capacity: VariableId,
}

/// Under way from one time up to, but not at, another. All its variables are ranges without negative values.
#[derive(Clone, Copy, Debug)]
pub struct Task {
    /// `None` for time 0.
    pub from: Option<VariableId>,
    /// `None` for ever.
    pub until: Option<VariableId>,
    /// The difference of the two, where both are variables.
    pub length: Option<VariableId>,
    pub amount: VariableId,
}

/// The times of an activity. It restricts nothing, and tells a solver what to schedule.
#[derive(Clone, Copy, Debug)]
pub struct Job {
    pub start: VariableId,
    pub end: VariableId,
    pub duration: VariableId,
    /// Whether its times follow from those of its parts.
    pub is_composite: bool,
}
