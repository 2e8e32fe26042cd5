//! The slots that a path leads to, and what they hold.

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

use coomkit_model::{Entry, FeatureId, Index, InstanceId, Number, Path, Position, Start, Step, Type, Value};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::evaluation::{Binding, Scope};
use crate::valuation::Valuations;
use crate::{Evaluation, Valuation};

/// How many paths to one feature are remembered, which keeps the search among them short.
const REMEMBERED: usize = 16;

/// Readings of plural paths from the root, which the rules of every instance may repeat.
pub(crate) type Readings = FxHashMap<FeatureId, Vec<(Path, Rc<Reading>)>>;

/// The slots that a path leads to. Absent ones are all alike, so one flag stands for any number of them.
pub(crate) struct Reach {
    pub(crate) entries: SmallVec<[Entry; 2]>,
    pub(crate) has_absent: bool,
}

/// What the slots of a path hold. A part, or a reference to it, reads as the option of its number.
pub(crate) struct Reading {
    /// One for each slot that exists.
    pub(crate) slots: SmallVec<[Valuation; 2]>,
    /// Of the slots that exist.
    pub(crate) distinct: Valuations,
    has_absent: bool,
    with_absent: OnceCell<Valuations>,
    sum: OnceCell<Number>,
}

impl Reading {
    pub(crate) fn count(&self) -> usize {
        self.slots.len()
    }

    pub(crate) fn sum(&self) -> &Number {
        self.sum
            .get_or_init(|| self.slots.iter().filter_map(Valuation::number).fold(Number::ZERO, |sum, term| &sum + term))
    }

    /// The distinct valuations of all slots, whether they exist or not.
    fn of_all_slots(&self) -> &Valuations {
        if !self.has_absent {
            return &self.distinct;
        }
        self.with_absent.get_or_init(|| self.distinct.iter().cloned().chain([Valuation::Absent]).collect())
    }
}

impl Evaluation<'_> {
    pub(crate) fn reach(&self, scope: Scope, start: &Start, steps: &[Step]) -> Reach {
        let entries: SmallVec<_> = match start {
            Start::This => smallvec![Entry::Part(scope.this)],
            Start::Root => smallvec![Entry::Part(InstanceId::ROOT)],
            Start::Bound { depth, offset, .. } => {
                scope.bound[*depth as usize][(1 + offset) as usize].iter().cloned().collect()
            }
            Start::Selection(selection) => self.selected(scope, selection).into_iter().map(Entry::Part).collect(),
        };
        let mut reach = Reach { has_absent: entries.is_empty() && matches!(start, Start::Bound { .. }), entries };
        for step in steps {
            for owner in std::mem::take(&mut reach.entries) {
                let Entry::Part(owner) = owner else { continue };
                let owner = &self.configuration.instances[owner.index()];
                let position = self.model.position_in(owner.structure, step.feature);
                let (feature, entries) = (self.model[owner.structure].features[position], &owner.entries[position]);
                let taken = taken(step.index, entries.len(), self.model[feature].cardinality.max);
                reach.has_absent |= taken.is_empty() || taken.end > entries.len() as i64;
                let existing = taken.start as usize..taken.end.clamp(0, entries.len() as i64) as usize;
                reach.entries.extend(entries.get(existing).unwrap_or_default().iter().map(|entry| match entry {
                    Entry::Value(Value::Instance(address)) => {
                        self.configuration.find(self.model, address).map_or(Entry::Open, Entry::Part)
                    }
                    _ => entry.clone(),
                }));
            }
        }
        reach
    }

    /// Whether a test passes with some slot of a path bound.
    pub(crate) fn any_binding(&self, scope: Scope, path: &Path, test: &mut dyn FnMut(Scope) -> bool) -> bool {
        let mut bindings: Vec<Binding> = Vec::new();
        match path.steps.split_last().filter(|(last, _)| !matches!(self.model[last.feature].kind, Type::Reference(_))) {
            Some((last, way)) => {
                for owner in self.reach(scope, &path.start, way).entries {
                    let Entry::Part(owner) = owner else { continue };
                    let owner = &self.configuration.instances[owner.index()];
                    let slots = &owner.entries[self.model.position_in(owner.structure, last.feature)];
                    let slot = |index: i64| usize::try_from(index).ok().and_then(|index| slots.get(index)).cloned();
                    let taken = taken(last.index, slots.len(), Some(slots.len() as u32));
                    bindings.extend(taken.map(|index| [index - 1, index, index + 1].map(slot)));
                }
            }
            None => bindings.extend(
                self.reach(scope, &path.start, &path.steps).entries.into_iter().map(|at| [None, Some(at), None]),
            ),
        }
        bindings.into_iter().any(|binding| test(Scope { bound: &[scope.bound, &[binding]].concat(), ..scope }))
    }

    /// The instances that a path to parts or references leads to, each as often as it does.
    pub(crate) fn instances(&self, scope: Scope, path: &Path) -> Vec<InstanceId> {
        let entries = self.reach(scope, &path.start, &path.steps).entries.into_iter();
        entries.filter_map(|entry| if let Entry::Part(part) = entry { Some(part) } else { None }).collect()
    }

    pub(crate) fn read(&self, scope: Scope, path: &Path) -> Rc<Reading> {
        let is_from_root = path.start == Start::Root || (path.start == Start::This && scope.this == InstanceId::ROOT);
        let key = path.feature().filter(|_| is_from_root && path.is_plural(self.model));
        if let Some(feature) = key
            && let Some(known) = self.readings.borrow().get(&feature)
            && let Some((_, reading)) = known.iter().find(|(other, _)| other == path)
        {
            self.open_readings.update(|count| count + usize::from(reading.distinct.contains(&Valuation::Open)));
            return reading.clone();
        }
        let Reach { entries, has_absent } = self.reach(scope, &path.start, &path.steps);
        let slots: SmallVec<_> = entries.iter().map(|entry| self.content(path, entry)).collect();
        let distinct = slots.iter().cloned().collect();
        let reading =
            Rc::new(Reading { slots, distinct, has_absent, with_absent: OnceCell::new(), sum: OnceCell::new() });
        if let Some(feature) = key {
            let mut readings = self.readings.borrow_mut();
            let known = readings.entry(feature).or_default();
            if known.len() == REMEMBERED {
                known.remove(0);
            }
            known.push((path.clone(), reading.clone()));
        }
        reading
    }

    /// The valuations of a path outside an aggregate. In the standard dialect a plural one has none for absent slots.
    pub(crate) fn path(&self, scope: Scope, path: &Path) -> Valuations {
        if !path.is_plural(self.model) {
            let reach = self.reach(scope, &path.start, &path.steps);
            return Valuations::One(reach.entries.first().map_or(Valuation::Absent, |entry| self.content(path, entry)));
        }
        let reading = self.read(scope, path);
        if self.is_suite() { reading.of_all_slots().clone() } else { reading.distinct.clone() }
    }

    fn content(&self, path: &Path, entry: &Entry) -> Valuation {
        match (entry, path.attribute) {
            (Entry::Value(Value::Option(option)), Some((enumeration, attribute))) => Valuation::Value(
                self.model[enumeration].attributes[attribute as usize].values[*option as usize].clone(),
            ),
            (Entry::Value(value), _) => Valuation::Value(value.clone()),
            (Entry::Part(part), _) => Valuation::Value(Value::Option(part.0)),
            (Entry::Open, _) => {
                self.open_readings.update(|count| count + 1);
                Valuation::Open
            }
        }
    }
}

/// The indices that a step takes of those that the cardinality allows. The start is never negative.
fn taken(index: Index, existing: usize, max: Option<u32>) -> Range<i64> {
    let place = |position| match position {
        Position::FromFirst(offset) => i64::from(offset),
        Position::FromLast(offset) => existing as i64 - 1 - i64::from(offset),
    };
    let (start, end) = match index {
        Index::All => (0, i64::MAX),
        Index::At(position) => (place(position), place(position) + 1),
        Index::Range(first, last) => (place(first), place(last) + 1),
    };
    start.max(0)..end.min(max.map_or(i64::MAX, i64::from))
}
