//! Reads what is possible for a slot from the valid domains of the engine's subjects.

use coomkit_engine::{Subject, SubjectId, ValidDomain, ValidDomains};
use coomkit_ground::{Atom, Form, Interval, Reading, Role, SlotId, VariableId};
use coomkit_model::{Model, Number, NumberRole, Type, Value};

use crate::data::{Presence, Status};
use crate::space::Space;
use crate::state::SlotDomain;

/// A bound so many steps beyond the best one witnessed comes from an unbounded collection, and is none.
const ENDLESS: u64 = 1 << 30;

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

/// The domain of a slot where no solution is known: nothing is possible, or for all that is known everything is.
pub(super) fn blind_domain(model: &Model, space: &Space, slot: SlotId, status: Status) -> SlotDomain {
    if status == Status::Impossible {
        return SlotDomain::of(Presence::Excluded, true);
    }
    let is_certain = space.ground.slot(slot).presence == Atom::TRUE;
    let mut domain = SlotDomain::of(if is_certain { Presence::Required } else { Presence::Optional }, false);
    match kind(model, space, slot) {
        Type::Number(number) => domain.bounds = Interval { low: number.min.clone(), high: number.max.clone() },
        other => domain.options = (0..option_count(model, space, other)).collect(),
    }
    domain
}

/// Reads the domains of slots from the valid domains of the engine's subjects.
pub(super) struct DomainReader<'a> {
    pub(super) model: &'a Model,
    pub(super) space: &'a Space,
    /// Those of the relaxation, which are never too narrow.
    pub(super) domains: &'a ValidDomains,
    /// Where collections may overflow: those of the restriction, which are never too wide. What both find is exact.
    pub(super) restriction: Option<&'a ValidDomains>,
}

impl DomainReader<'_> {
    pub(super) fn always_holds(&self, atom: Atom) -> bool {
        self.domains.valid_domain(self.space.subject(Subject::Truth(atom))).values[..] == [1]
    }

    /// A subject's valid domain, or what it can be switched to. Notes in the domain if that is in doubt.
    fn consult(&self, subject: SubjectId, domain: &mut SlotDomain) -> &ValidDomain {
        let valid_domain = self.domains.alternatives(subject);
        let restriction = self.restriction.map_or(valid_domain, |restriction| restriction.alternatives(subject));
        let differs = restriction.values != valid_domain.values;
        // The relaxation gives the limits, and the restriction the configurations that reach them.
        let is_proven = restriction.is_exact;
        domain.is_exact &= !differs;
        if matches!(self.space.subject_of(subject), Subject::Bounds(..)) {
            domain.is_proven = is_proven;
        } else {
            domain.is_exact &= is_proven == [true; 2];
        }
        // More slots often make a witness easier to find.
        domain.awaits_growth |= differs || (0..2).any(|side| valid_domain.is_exact[side] && !is_proven[side]);
        valid_domain
    }

    pub(super) fn domain(&self, slot: SlotId) -> SlotDomain {
        let subjects = self.space.slots[slot.index()];
        let mut domain = SlotDomain::of(Presence::Optional, true);
        domain.presence = match self.consult(subjects.presence, &mut domain).values[..] {
            [1] => Presence::Required,
            [0] => Presence::Excluded,
            _ => Presence::Optional,
        };
        let kind = kind(self.model, self.space, slot);
        match self.space.ground.reading(slot) {
            None if domain.presence != Presence::Optional => {
                domain.fixed = Some(Value::Boolean(domain.presence == Presence::Required));
            }
            Some(reading) if domain.presence != Presence::Excluded => {
                let only = match &reading.role {
                    Role::Derived(bounds) if self.domains.valid_domain(subjects.is_open).values.contains(&1) => {
                        domain.bounds = on_grid(bounds, kind);
                        None
                    }
                    _ => self.values(reading, subjects.value, kind, &mut domain),
                };
                let only = only.filter(|_| domain.presence == Presence::Required);
                // A case that stands for many texts is no value.
                domain.fixed = only.map(|number| self.space.ground.decode(kind, number)).filter(|value| {
                    !matches!((&reading.role, value), (Role::Cased(cases), Value::Text(text)) if cases.place_of(text).is_none())
                });
            }
            _ => {}
        }
        if !matches!(kind, Type::Number(_)) {
            domain.bounds = Interval::ALL;
        } else if self.space.ground.horizon().is_some_and(|horizon| horizon.outputs.contains(&slot))
            && domain.fixed.is_none()
        {
            (domain.bounds, domain.is_exact) = (Interval::ALL, false);
        }
        // More instances to refer to would not settle it.
        domain.awaits_growth &= !matches!(kind, Type::Reference(_));
        domain
    }

    /// Enters the options or the bounds. Gives the value, if only one is left.
    fn values(
        &self,
        reading: &Reading,
        subject: Option<SubjectId>,
        kind: &Type,
        domain: &mut SlotDomain,
    ) -> Option<Number> {
        match (&reading.form, subject) {
            (Form::Listed(_), Some(subject)) => {
                domain.options = self.consult(subject, domain).values.clone();
                let &[only] = &self.domains.valid_domain(subject).values[..] else { return None };
                // A reference may also hold an instance past the instantiated slots.
                (only < option_count(self.model, self.space, kind)).then(|| only.into())
            }
            (form @ Form::Scaled { .. }, Some(subject)) => {
                let awaited = domain.awaits_growth;
                let &[low, high] = &self.consult(subject, domain).values[..] else { return None };
                let witnessed = self.restriction.map(|restriction| &restriction.alternatives(subject).values[..]);
                let gaps = if let Some(&[least, most]) = witnessed {
                    [low.abs_diff(least), high.abs_diff(most)]
                } else {
                    [0; 2]
                };
                if gaps.iter().any(|&gap| gap >= ENDLESS) && gaps.iter().all(|&gap| gap == 0 || gap >= ENDLESS) {
                    domain.awaits_growth = awaited;
                }
                let is_declared = matches!(kind, Type::Number(number) if number.is_ranged());
                let end = |steps: i64, gap| (is_declared || gap < ENDLESS).then(|| form.evaluate(&|_| steps));
                domain.bounds = Interval { low: end(low, gaps[0]), high: end(high, gaps[1]) };
                let is_late = self.space.ground.horizon().is_some_and(|horizon| high > horizon.time);
                domain.bounds.high.take_if(|_| is_late && kind.role() == NumberRole::Time);
                let &[low, high] = &self.domains.valid_domain(subject).values[..] else { return None };
                (low == high).then(|| form.evaluate(&|_| low))
            }
            (Form::Expression(expression), _) => {
                let interval: Interval = expression.interval(&|leaf| self.range_of(leaf, reading.has_value));
                domain.is_exact &= interval.as_point().is_some();
                domain.bounds = interval.clone();
                interval.as_point().cloned()
            }
            (form, _) => {
                let only = form.evaluate(&|_| 0);
                domain.options = (0..option_count(self.model, self.space, kind)).collect();
                domain.bounds = Interval::point(only.clone());
                Some(only)
            }
        }
    }

    fn range_of(&self, variable: VariableId, condition: Atom) -> (i64, i64) {
        match self.domains.valid_domain(self.space.subject(Subject::Bounds(variable, condition))).values[..] {
            [low, high] => (low, high),
            _ => self.space.ground.network.variable(variable).bounds(),
        }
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
