//! Reads what is possible for a slot from the valid domains of surveys.

use coomkit_engine::{Engine, Subject, SubjectId, Survey, ValidDomain};
use coomkit_ground::{Atom, Form, Interval, Reading, Role, SlotId, VariableId};
use coomkit_model::{Model, Number, NumberRole, Type, Value};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::States;
use crate::space::Space;
use crate::{Presence, Status};

/// A bound so many steps beyond the best one witnessed comes from an unbounded collection, and is none.
const ENDLESS: u64 = 1 << 30;

/// What is possible for a slot.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Prospect {
    pub(crate) presence: Presence,
    /// Of a choice or a Boolean: the places of the options that are available.
    pub(crate) options: SmallVec<[i64; 2]>,
    /// Of a number.
    pub(crate) bounds: Interval,
    /// What it holds in every configuration.
    pub(crate) fixed: Option<Value>,
    /// False where all of it may be too wide.
    pub(crate) is_exact: bool,
    /// Of a number: whether the search for each of its bounds came to an end.
    pub(crate) is_proven: [bool; 2],
    /// Whether it is inexact in a way that more slots may settle.
    pub(crate) awaits_growth: bool,
}

fn kind<'m>(model: &'m Model, space: &Space, slot: SlotId) -> &'m Type {
    space.ground.place(slot).map_or(&Type::Boolean, |(group, _)| &model[group.feature].kind)
}

fn option_count(model: &Model, space: &Space, kind: &Type) -> i64 {
    match kind {
        Type::Choice(enumeration) => model[*enumeration].options.len() as i64,
        Type::Reference(structure) => space.ground.instances[structure.index()].len() as i64,
        Type::Boolean => 2,
        Type::Part(_) | Type::Number(_) | Type::Text => 0,
    }
}

impl Prospect {
    fn of(presence: Presence, is_exact: bool) -> Self {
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
    pub(crate) fn exactness(&self) -> [bool; 2] {
        self.is_proven.map(|is_proven| is_proven && self.is_exact)
    }

    /// Without a solution to start from: nothing is possible, or for all that is known everything is.
    pub(super) fn blind(model: &Model, space: &Space, slot: SlotId, status: Status) -> Self {
        if status == Status::Impossible {
            return Self::of(Presence::Excluded, true);
        }
        let is_certain = space.ground.slot(slot).presence == Atom::TRUE;
        let mut prospect = Self::of(if is_certain { Presence::Required } else { Presence::Optional }, false);
        match kind(model, space, slot) {
            Type::Number(number) => prospect.bounds = Interval { low: number.min.clone(), high: number.max.clone() },
            other => prospect.options = (0..option_count(model, space, other)).collect(),
        }
        prospect
    }
}

pub(super) struct Appraiser<'a> {
    pub(super) model: &'a Model,
    pub(super) space: &'a Space,
    /// Never too narrow.
    pub(super) survey: &'a Survey,
    /// Where collections are unbounded: never too wide. What both find is exact.
    pub(super) closed: Option<&'a Survey>,
}

impl Appraiser<'_> {
    pub(super) fn always_holds(&self, atom: Atom) -> bool {
        self.survey.valid_domain(self.space.subject(Subject::Truth(atom))).values[..] == [1]
    }

    /// A subject's valid domain, or what it can be switched to. Notes in the prospect if that is in doubt.
    fn consult(&self, subject: SubjectId, prospect: &mut Prospect) -> &ValidDomain {
        let valid_domain = self.survey.alternatives(subject);
        let closed = self.closed.map_or(valid_domain, |closed| closed.alternatives(subject));
        let differs = closed.values != valid_domain.values;
        // The open survey gives the limits, and the closed one the configurations that reach them.
        let is_proven = closed.is_exact;
        prospect.is_exact &= !differs;
        if matches!(self.space.subject_of(subject), Subject::Bounds(..)) {
            prospect.is_proven = is_proven;
        } else {
            prospect.is_exact &= is_proven == [true; 2];
        }
        // More slots often make a witness easier to find.
        prospect.awaits_growth |= differs || (0..2).any(|side| valid_domain.is_exact[side] && !is_proven[side]);
        valid_domain
    }

    pub(super) fn prospect(&self, slot: SlotId) -> Prospect {
        let subjects = self.space.slots[slot.index()];
        let mut prospect = Prospect::of(Presence::Optional, true);
        prospect.presence = match self.consult(subjects.presence, &mut prospect).values[..] {
            [1] => Presence::Required,
            [0] => Presence::Excluded,
            _ => Presence::Optional,
        };
        let kind = kind(self.model, self.space, slot);
        match self.space.ground.reading(slot) {
            None if prospect.presence != Presence::Optional => {
                prospect.fixed = Some(Value::Boolean(prospect.presence == Presence::Required));
            }
            Some(reading) if prospect.presence != Presence::Excluded => {
                let only = match &reading.role {
                    Role::Derived(bounds) if self.survey.valid_domain(subjects.is_open).values.contains(&1) => {
                        prospect.bounds = on_grid(bounds, kind);
                        None
                    }
                    _ => self.values(reading, subjects.value, kind, &mut prospect),
                };
                let only = only.filter(|_| prospect.presence == Presence::Required);
                prospect.fixed = only.map(|number| self.space.ground.decode(kind, number));
            }
            _ => {}
        }
        if !matches!(kind, Type::Number(_)) {
            prospect.bounds = Interval::ALL;
        } else if self.space.ground.horizon().is_some_and(|horizon| horizon.outputs.contains(&slot))
            && prospect.fixed.is_none()
        {
            (prospect.bounds, prospect.is_exact) = (Interval::ALL, false);
        }
        // More instances to refer to would not settle it.
        prospect.awaits_growth &= !matches!(kind, Type::Reference(_));
        prospect
    }

    /// Enters the options or the bounds. Gives the value, if only one is left.
    fn values(
        &self,
        reading: &Reading,
        subject: Option<SubjectId>,
        kind: &Type,
        prospect: &mut Prospect,
    ) -> Option<Number> {
        match (&reading.form, subject) {
            (Form::Listed(_), Some(subject)) => {
                prospect.options = self.consult(subject, prospect).values.clone();
                let &[only] = &self.survey.valid_domain(subject).values[..] else { return None };
                // A reference may also hold an instance past the instantiated slots.
                (only < option_count(self.model, self.space, kind)).then(|| only.into())
            }
            (form @ Form::Scaled { .. }, Some(subject)) => {
                let awaited = prospect.awaits_growth;
                let &[low, high] = &self.consult(subject, prospect).values[..] else { return None };
                let witnessed = self.closed.map(|closed| &closed.alternatives(subject).values[..]);
                let gaps = if let Some(&[least, most]) = witnessed {
                    [low.abs_diff(least), high.abs_diff(most)]
                } else {
                    [0; 2]
                };
                if gaps.iter().any(|&gap| gap >= ENDLESS) && gaps.iter().all(|&gap| gap == 0 || gap >= ENDLESS) {
                    prospect.awaits_growth = awaited;
                }
                let is_declared = matches!(kind, Type::Number(number) if number.is_ranged());
                let end = |steps: i64, gap| (is_declared || gap < ENDLESS).then(|| form.evaluate(&|_| steps));
                prospect.bounds = Interval { low: end(low, gaps[0]), high: end(high, gaps[1]) };
                let is_late = self.space.ground.horizon().is_some_and(|horizon| high > horizon.time);
                prospect.bounds.high.take_if(|_| is_late && kind.role() == NumberRole::Time);
                let &[low, high] = &self.survey.valid_domain(subject).values[..] else { return None };
                (low == high).then(|| form.evaluate(&|_| low))
            }
            (Form::Expression(expression), _) => {
                let interval: Interval = expression.interval(&|leaf| self.range_of(leaf, reading.has_value));
                prospect.is_exact &= interval.as_point().is_some();
                prospect.bounds = interval.clone();
                interval.as_point().cloned()
            }
            (form, _) => {
                let only = form.evaluate(&|_| 0);
                prospect.options = (0..option_count(self.model, self.space, kind)).collect();
                prospect.bounds = Interval::point(only.clone());
                Some(only)
            }
        }
    }

    fn range_of(&self, variable: VariableId, condition: Atom) -> (i64, i64) {
        match self.survey.valid_domain(self.space.subject(Subject::Bounds(variable, condition))).values[..] {
            [low, high] => (low, high),
            _ => self.space.ground.network.variable(variable).bounds(),
        }
    }

    /// A rule that waits for an open value may yet rule out what is offered, in any slot that it is connected with.
    pub(super) fn doubt_waiting(&self, engine: &Engine, states: &mut States) {
        let ground = &self.space.ground;
        let may_be_open =
            |slot: &SlotId| self.survey.valid_domain(self.space.slots[slot.index()].is_open).values.contains(&1);
        if !ground.waiting.iter().any(may_be_open) {
            return;
        }
        let clusters = |slot| self.space.clusters(engine, slot);
        let doubted: FxHashSet<u32> = ground.waiting.iter().flat_map(|&slot| clusters(slot)).collect();
        for (slot, state) in states.iter_mut() {
            let is_settled = state.prospect.fixed.is_some() || state.prospect.presence == Presence::Excluded;
            state.prospect.is_exact &= is_settled || !clusters(slot).any(|cluster| doubted.contains(&cluster));
        }
        ground.waiting.iter().filter(|slot| may_be_open(slot)).for_each(|&slot| states[slot].prospect.is_exact = false);
    }
}

fn on_grid(bounds: &Interval, kind: &Type) -> Interval {
    let Type::Number(coomkit_model::NumberType { digits: Some(digits), .. }) = kind else { return bounds.clone() };
    let (step, steps) = (Number::power_of_ten(-(*digits as i32)), Number::power_of_ten(*digits as i32));
    Interval {
        low: bounds.low.as_ref().map(|low| &(low * &steps).ceil() * &step),
        high: bounds.high.as_ref().map(|high| &(high * &steps).floor() * &step),
    }
}
