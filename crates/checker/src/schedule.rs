//! The times of activities, and the levels of resources, by a sweep over the instants at which they change.

use coomkit_model::{
    Entry, FeatureId, InstanceId, MergeSort, Number, Path, Relation, Sign, Statement, TimeExtent, Type, Use, Value,
    extension,
};
use rustc_hash::FxHashMap;

use crate::evaluation::Scope;
use crate::{Evaluation, Valuation};

/// For each resource, by its instance and position: when its level changes, and by how much. `None` if that is open.
pub(crate) type Changes = FxHashMap<(InstanceId, usize), Vec<(Number, Option<Number>)>>;

impl Evaluation<'_> {
    fn number(&self, instance: InstanceId, feature: FeatureId) -> Option<&Number> {
        match self.configuration.entries(self.model, instance, feature) {
            [Entry::Value(Value::Number(number))] => Some(number),
            _ => None,
        }
    }

    /// The start and the end of an activity.
    pub fn interval(&self, instance: InstanceId) -> Option<(&Number, &Number)> {
        let times = self.model.times(self.configuration.instances[instance.index()].structure)?;
        self.number(instance, times.start).zip(self.number(instance, times.end))
    }

    /// The nearest activity above an instance.
    pub fn enclosing_activity(&self, instance: InstanceId) -> Option<InstanceId> {
        self.lineage(instance).skip(1).find(|&above| self.interval(above).is_some())
    }

    /// The activities whose duration is not their length, or that do not span just their parts.
    pub(crate) fn mistimed(&self) -> impl Iterator<Item = InstanceId> {
        let all = || (0..self.configuration.instances.len()).map(InstanceId::new);
        let mut spans = FxHashMap::default();
        for (part, (start, end)) in all().filter_map(|part| Some((part, self.interval(part)?))) {
            let span = spans.entry(self.enclosing_activity(part)).or_insert((start, end));
            *span = (span.0.min(start), span.1.max(end));
        }
        all().filter(move |&activity| {
            let times = self.model.times(self.configuration.instances[activity.index()].structure);
            times.zip(self.interval(activity)).is_some_and(|(times, (start, end))| {
                self.number(activity, times.duration) != Some(&(end - start))
                    || spans.get(&Some(activity)).is_some_and(|span| *span != (start, end))
            })
        })
    }

    pub(crate) fn are_related(&self, scope: Scope, relation: Relation, pair: &[Path; 2]) -> bool {
        extension();
        let [firsts, seconds] = pair.each_ref().map(|path| self.instances(scope, path));
        firsts.iter().filter_map(|&first| self.interval(first)).all(|(start, end)| {
            seconds.iter().filter_map(|&second| self.interval(second)).all(|(other_start, other_end)| match relation {
                Relation::Before => start < other_start && end < other_start,
                Relation::Meets => start < other_start && end == other_start,
                Relation::Overlaps => start < other_start && other_start < end && end < other_end,
                Relation::During => other_start < start && start < other_end && end < other_end,
                Relation::Starts => start == other_start && end < other_end,
                Relation::Finishes => other_start < start && start < other_end && end == other_end,
                Relation::Equals => start == other_start && end == other_end,
                Relation::Precedes => end <= other_start,
            })
        })
    }

    fn all_changes(&self) -> Changes {
        let mut changes = Changes::default();
        for rule in &self.model.rules {
            let Statement::Use(usage) = &rule.statement else { continue };
            for (at, _) in
                self.configuration.instances.iter().enumerate().filter(|(_, at)| at.structure == rule.context)
            {
                self.any_scope(InstanceId::new(at), rule, &mut |scope| {
                    if self.activates(scope, rule) {
                        self.record(scope, usage, &mut changes);
                    }
                    false
                });
            }
        }
        changes
    }

    fn record(&self, scope: Scope, Use { sign, amount, resource, extent }: &Use, changes: &mut Changes) {
        let (Some((start, end)), Some((last, way))) = (self.interval(scope.this), resource.steps.split_last()) else {
            return;
        };
        let change = match self.valuation(scope, amount).on_grid(resource.digits(self.model)) {
            Valuation::Value(Value::Number(amount)) => Some(if *sign == Sign::Plus { amount } else { -&amount }),
            Valuation::Open => None,
            _ => return,
        };
        let (from, until) = match extent {
            TimeExtent::FromStartToEnd => (start, Some(end)),
            TimeExtent::AfterStart => (start, None),
            TimeExtent::AfterEnd => (end, None),
            TimeExtent::BeforeStart => (&Number::ZERO, Some(start)),
            TimeExtent::BeforeEnd => (&Number::ZERO, Some(end)),
            TimeExtent::Always => (&Number::ZERO, None),
        };
        for owner in self.reach(scope, &resource.start, way).entries {
            let Entry::Part(owner) = owner else { continue };
            let position = self.model.position_in(self.configuration.instances[owner.index()].structure, last.feature);
            let list = changes.entry((owner, position)).or_default();
            list.push((from.clone(), change.clone()));
            list.extend(until.map(|until| (until.clone(), change.as_ref().map(|change| -change))));
        }
    }

    /// The level at time 0, and then at each time at which it becomes another. `None` while an amount is open.
    pub fn levels(&self, instance: InstanceId, resource: FeatureId) -> Option<Vec<(Number, Number)>> {
        extension();
        let changes = self.changes.get_or_init(|| self.all_changes());
        let mut changes = changes.get(&(instance, self.model[resource].position as usize)).cloned().unwrap_or_default();
        changes.push((Number::ZERO, self.number(instance, resource).cloned()));
        changes.merge_sort();
        let (mut levels, mut level) = (Vec::new(), Number::ZERO);
        for same_time in changes.chunk_by(|a, b| a.0 == b.0) {
            level = same_time.iter().try_fold(level, |level, (_, change)| Some(&level + change.as_ref()?))?;
            levels.push((same_time[0].0.clone(), level.clone()));
        }
        levels.dedup_by(|later, earlier| later.1 == earlier.1);
        Some(levels)
    }

    pub(crate) fn keeps_level(&self, instance: InstanceId, resource: &Path) -> bool {
        let (Some(feature), Some(Type::Number(range))) = (resource.feature(), resource.kind(self.model)) else {
            return true;
        };
        self.levels(instance, feature).is_none_or(|levels| levels.iter().all(|(_, level)| range.spans(level)))
    }
}
