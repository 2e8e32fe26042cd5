//! The levels of resources. Each end of a resource's range is one cumulative constraint over tasks with positive amounts.

use coomkit_model::{
    Comparison, FeatureId, Formula, Number, Path, Sign, Statement, TimeExtent, Type, Use, Value, extension,
};

use super::activity::shape_of;
use super::{Grounder, Limit, Result, Scope};
use crate::build::{Bit, MAX_MAGNITUDE, Shape};
use crate::{Computation, Cumulative, Domain, Job, Task, VariableId};

#[derive(Default)]
pub(super) struct Uses {
    /// What each adds to the level, in steps of the resource's grid; 0 where it does not apply.
    changes: Vec<(Shape, Job, TimeExtent)>,
    /// Where some use is not known yet that may raise the level, and the same for lowering it.
    unknowns: [Vec<Bit>; 2],
}

/// The start, the end and the length of a task.
type Times = [Option<VariableId>; 3];

/// When a use has its effect, and when it has none.
fn spans(Job { start, end, duration, .. }: Job, extent: TimeExtent) -> (Times, Vec<Times>) {
    let (before, after) = (|time| [None, Some(time), None], |time| [Some(time), None, None]);
    match extent {
        TimeExtent::FromStartToEnd => ([start, end, duration].map(Some), vec![before(start), after(end)]),
        TimeExtent::AfterStart => (after(start), vec![before(start)]),
        TimeExtent::AfterEnd => (after(end), vec![before(end)]),
        TimeExtent::BeforeStart => (before(start), vec![after(start)]),
        TimeExtent::BeforeEnd => (before(end), vec![after(end)]),
        TimeExtent::Always => ([None; 3], Vec::new()),
    }
}

impl Grounder<'_> {
    fn integer_bounds(&self, shape: &Shape) -> (i64, i64) {
        let (interval, far) = (self.builder.interval(shape), (-MAX_MAGNITUDE, MAX_MAGNITUDE));
        let end = |end: Option<Number>, otherwise| end.map_or(otherwise, |end| Computation::clamp(&end, far));
        (end(interval.low, far.0), end(interval.high, far.1))
    }

    /// For a shape whose values are whole.
    pub(super) fn variable_for(&mut self, shape: &Shape) -> Result<VariableId> {
        let variable = self.builder.linear(shape).and_then(|form| self.builder.whole(&form));
        variable.ok_or_else(|| self.too_much())
    }

    fn too_much(&self) -> Limit {
        self.too_large("the amounts of this resource are too large", "Use a larger unit.")
    }

    /// Whether a use may raise the level, and whether it may lower it, whatever its instance.
    fn effects(&self, usage: &Use) -> [bool; 2] {
        let least = match &usage.amount {
            Formula::Constant(Value::Number(amount)) => Some(amount),
            Formula::Path(path) => match path.kind(self.model) {
                Some(Type::Number(number)) => number.min.as_ref(),
                _ => None,
            },
            _ => None,
        };
        [Sign::Plus, Sign::Minus].map(|sign| usage.sign == sign || least.is_none_or(Number::is_negative))
    }

    fn in_steps(&mut self, shape: &Shape, resource: &Path) -> Shape {
        self.builder.scale(shape, &Number::power_of_ten(resource.digits(self.model).unwrap_or(0) as i32))
    }

    pub(super) fn use_resource(&mut self, usage: &Use, scope: &Scope, active: Bit) -> Result<()> {
        extension();
        let amount = self.stored(&usage.resource, &usage.amount, scope)?;
        self.builder.forbid(&[active, amount.fault]);
        let steps = self.in_steps(&amount.shape, &usage.resource);
        let steps = if usage.sign == Sign::Minus { self.builder.negate(&steps) } else { steps };
        let resources = self.reach(&usage.resource, scope).slots;
        let is_unsure = self.builder.any(self.trace.overflows.iter().copied());
        for (resource, taken) in resources {
            let counts = self.builder.all(amount.needs().into_iter().chain([active, taken]));
            let mut change = self.builder.or_else(&steps, counts, &Number::ZERO);
            if !self.setting.is_spelled_out {
                // A variable of its own, which is free to be 0 where an explanation switches the rule off.
                let (low, high) = self.integer_bounds(&change);
                let own = shape_of(self.builder.variable(Domain::Range(low.min(0), high.max(0)), Bit::TRUE));
                let differs = self.builder.test(Comparison::NotEqual, &own, &change);
                self.builder.forbid(&[differs]);
                change = own;
            }
            let is_open = self.builder.all([active, taken, !amount.absent, amount.open]);
            let (job, effects) = (self.job(scope.this), self.effects(usage));
            let uses = self.uses.entry(resource).or_default();
            uses.changes.push((change, job, usage.extent));
            for (unknowns, has_effect) in uses.unknowns.iter_mut().zip(effects) {
                unknowns.extend([is_open, if has_effect { is_unsure } else { Bit::FALSE }]);
            }
        }
        Ok(())
    }

    /// The overflows that may hide a use of a resource that raises its level (0), or lowers it (1).
    fn unseen_uses(&self, resource: FeatureId, effect: usize) -> Vec<Bit> {
        let is_meant =
            |usage: &Use| usage.resource.feature().is_some_and(|at| self.model[at].name == self.model[resource].name);
        let users: Vec<_> = (self.model.rules.iter())
            .filter(|rule| matches!(&rule.statement, Statement::Use(usage) if is_meant(usage) && self.effects(usage)[effect]))
            .map(|rule| rule.context)
            .collect();
        self.overflows_with(&|structure| users.contains(&structure)).into_iter().map(|(_, overflow)| overflow).collect()
    }

    pub(super) fn keep_level(&mut self, path: &Path, scope: &Scope) -> Result<()> {
        extension();
        let (Some(feature), Some(Type::Number(range))) = (path.feature(), path.kind(self.model)) else { return Ok(()) };
        let resource = self.reach(path, scope).slots[0].0;
        let (initial, uses) = (self.read(resource)?, self.uses.remove(&resource).unwrap_or_default());
        for (side, end) in [&range.min, &range.max].into_iter().enumerate() {
            let Some(end) = end else { continue };
            // The room between the initial level and this end, and the changes towards it.
            let towards = Number::from(2 * side as i64 - 1);
            let negated = self.builder.negate(&initial.shape);
            let room = self.builder.sum(vec![Shape::Constant(end.clone()), negated]);
            let (room, mut tasks) = (self.builder.scale(&room, &towards), Vec::new());
            let mut room = vec![self.in_steps(&room, path)];
            let changes =
                uses.changes.iter().map(|(change, job, extent)| (self.builder.scale(change, &towards), *job, *extent));
            let changes: Vec<_> = changes.collect();
            if changes.iter().all(|(change, ..)| self.integer_bounds(change).1 <= 0) {
                continue;
            }
            for (change, job, extent) in changes {
                let (during, outside) = spans(job, extent);
                // A relief for a time is one for ever, and a burden at all other times.
                let negated = self.builder.negate(&change);
                let [burden, relief] = [change, negated].map(|shape| self.positive_part(shape));
                for (amount, times) in outside.into_iter().map(|times| (&relief, times)).chain([(&burden, during)]) {
                    if *amount != Shape::ZERO {
                        let [from, until, length] = times;
                        tasks.push(Task { from, until, length, amount: self.variable_for(amount)? });
                    }
                }
                room.push(relief);
            }
            let unknowns = [self.unseen_uses(feature, side), uses.unknowns[side].clone()].concat();
            let is_known = !self.builder.any(unknowns);
            let (room, applies) =
                (self.builder.sum(room), self.builder.all([self.presence(resource), !initial.open, is_known]));
            self.add_cumulative(tasks, &room, applies)?;
        }
        Ok(())
    }

    fn positive_part(&mut self, shape: Shape) -> Shape {
        match self.integer_bounds(&shape) {
            (_, ..=0) => Shape::ZERO,
            (0.., _) => shape,
            _ => self.builder.max(&[shape, Shape::ZERO]),
        }
    }

    fn add_cumulative(&mut self, tasks: Vec<Task>, room: &Shape, applies: Bit) -> Result<()> {
        let total = self.builder.sum(tasks.iter().map(|task| shape_of(task.amount)).collect());
        let most =
            Some(self.integer_bounds(&total).1).filter(|&most| most < MAX_MAGNITUDE).ok_or_else(|| self.too_much())?;
        let mut peaks = Vec::new();
        if self.setting.is_spelled_out {
            for task in &tasks {
                peaks.push(self.load_at(&tasks, &task.from.map_or(Shape::ZERO, shape_of)));
                self.check_limits()?;
            }
        } else {
            let capacity = self.builder.variable(Domain::Range(0, most), Bit::TRUE);
            self.builder.network.cumulatives.push(Cumulative { tasks, capacity });
            peaks.push(shape_of(capacity));
        }
        for peak in &peaks {
            let exceeds = self.builder.test(Comparison::Greater, peak, room);
            self.builder.forbid(&[applies, exceeds]);
        }
        Ok(())
    }

    fn load_at(&mut self, tasks: &[Task], time: &Shape) -> Shape {
        let shares = tasks.iter().map(|task| {
            let mut is_past = |moment: Option<VariableId>| {
                moment.map(|at| self.builder.test(Comparison::LessOrEqual, &shape_of(at), time))
            };
            let (has_begun, is_over) =
                (is_past(task.from).unwrap_or(Bit::TRUE), is_past(task.until).unwrap_or(Bit::FALSE));
            let is_under_way = self.builder.and(has_begun, !is_over);
            self.builder.or_else(&shape_of(task.amount), is_under_way, &Number::ZERO)
        });
        let shares = shares.collect();
        self.builder.sum(shares)
    }
}
