//! Reads the schedule from a solution.

use coomkit_checker::Evaluation;
use coomkit_model::{AddressStep, Entry, InstanceId, Number, NumberRole, Type, Value};

use super::checked::Solution;
use crate::data::{ResourceLevel, ResourceProfile, Schedule, ScheduledActivity};
use crate::model::unit_of;

impl Solution {
    /// `None` for a model without activities.
    pub fn schedule(&self) -> Option<Schedule> {
        let (model, configuration) = (self.model.typed(), self.configuration());
        let mut schedule =
            model.has_process().then(|| Schedule { end: 0.0, activities: Vec::new(), resources: Vec::new() })?;
        let evaluation = Evaluation::new(model, configuration);
        self.for_each_slot(&mut |address, kind, entry| {
            let Some((&AddressStep { feature, .. }, above)) = address.0.split_last() else { return };
            let name = || model[feature].name.to_string();
            match (entry, kind) {
                (&Entry::Part(part), _) => {
                    let Some((start, end)) = evaluation.interval(part) else { return };
                    let parent = evaluation
                        .enclosing_activity(part)
                        .map(|whole| configuration.address(model, whole).spell(model));
                    if let Some(whole) =
                        schedule.activities.last_mut().filter(|last| Some(&last.path) == parent.as_ref())
                    {
                        whole.composite = true;
                    }
                    let (path, start, end) = (address.spell(model), start.to_f64(), end.to_f64());
                    schedule.end = schedule.end.max(end);
                    schedule.activities.push(ScheduledActivity {
                        path,
                        name: name(),
                        parent,
                        start,
                        end,
                        composite: false,
                    });
                }
                (Entry::Value(Value::Number(initial)), Type::Number(range)) if range.role == NumberRole::Resource => {
                    let owner =
                        configuration.find(model, &coomkit_model::Address(above.into())).unwrap_or(InstanceId::ROOT);
                    let levels = evaluation.levels(owner, feature).unwrap_or_default().into_iter();
                    schedule.resources.push(ResourceProfile {
                        path: address.spell(model),
                        name: name(),
                        unit: unit_of(kind),
                        min: range.min.as_ref().map(Number::to_f64),
                        max: range.max.as_ref().map(Number::to_f64),
                        initial: initial.to_f64(),
                        levels: levels
                            .map(|(time, level)| ResourceLevel { time: time.to_f64(), level: level.to_f64() })
                            .collect(),
                    });
                }
                _ => {}
            }
        });
        Some(schedule)
    }
}
