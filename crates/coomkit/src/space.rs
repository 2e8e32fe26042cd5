//! A model, ground for one setting, with its engine.

use std::cell::{Cell, OnceCell, RefCell, RefMut};
use std::rc::Rc;

use coomkit_engine::{Assumption, Counter, Engine, Inspector, Meter, Premise, Solution, Subject, SubjectId, limits};
use coomkit_ground::{
    Atom, Clock, Computation, Extent, Form, Ground, Group, Reading, Setting, SlotId, VariableId, ground,
};
use coomkit_model::{AddressStep, Model, Number, Type, Value};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::decision::{Contrast, Demand, Want};
use crate::error::Halt;
use crate::explain::Guarded;
use crate::outlook::{Listing, Symmetries};

pub(crate) struct Space {
    pub(crate) setting: Setting,
    pub(crate) ground: Rc<Ground>,
    subjects: Subjects,
    /// For each slot: the subjects of its presence, of its being open, and of its value.
    pub(crate) slots: Vec<SlotSubjects>,
    /// That no collection goes on past its instantiated slots. Empty in a bounded model.
    pub(crate) closure: Vec<Assumption>,
    pub(crate) inspector: Option<Inspector>,
    pub(crate) meter: Meter,
    /// Built when first needed.
    engine: RefCell<Option<Engine>>,
    pub(crate) counter: RefCell<Option<Counter>>,
    /// The best solution of a search for an optimum that was cut short, for the next one to go on from.
    pub(crate) unproven: Cell<Option<Solution>>,
    guarded: OnceCell<Rc<Guarded>>,
    /// Kept where decisions cannot change it.
    pub(crate) listing: OnceCell<Rc<Listing>>,
    pub(crate) symmetries: OnceCell<Symmetries>,
    /// For each subject: the slots whose state is read from it.
    readers: OnceCell<Vec<SmallVec<[SlotId; 2]>>>,
}

#[derive(Clone, Copy)]
pub(crate) struct SlotSubjects {
    pub(crate) presence: SubjectId,
    pub(crate) is_open: SubjectId,
    pub(crate) value: Option<SubjectId>,
}

#[derive(Default)]
struct Subjects {
    list: Vec<Subject>,
    ids: FxHashMap<Subject, SubjectId>,
}

impl Subjects {
    fn add(&mut self, subject: Subject) -> SubjectId {
        *self.ids.entry(subject).or_insert_with(|| {
            self.list.push(subject);
            SubjectId::new(self.list.len() - 1)
        })
    }
}

impl Space {
    pub(crate) fn new(model: &Model, setting: Setting, meter: &Meter, clock: &Clock) -> Result<Self, Halt> {
        let space = Self::of(ground(model, &setting, clock)?, setting, meter.clone());
        meter.record(|counts| {
            counts.groundings += 1;
            counts.steps += limits::WORK_PER_GROUND_ITEM * (model.rules.len() + space.size()) as u64;
        });
        log::debug!("ground {} rules to {} slots, variables and constraints", model.rules.len(), space.size());
        Ok(space)
    }

    pub(crate) fn of(ground: Ground, setting: Setting, meter: Meter) -> Self {
        let mut subjects = Subjects::default();
        let slots = (0..ground.slots.len()).map(SlotId::new).map(|slot| {
            let reading = ground.reading(slot);
            let value = reading.and_then(|reading| match &reading.form {
                Form::Constant(_) => None,
                Form::Listed(variable) => Some(subjects.add(Subject::Values(*variable))),
                Form::Scaled { variable, .. } => Some(subjects.add(Subject::Bounds(*variable, reading.has_value))),
                Form::Expression(expression) => {
                    expression
                        .variables()
                        .into_iter()
                        .for_each(|leaf| _ = subjects.add(Subject::Bounds(leaf, reading.has_value)));
                    None
                }
            });
            let presence = subjects.add(Subject::Truth(ground.slot(slot).presence));
            let is_open = subjects.add(Subject::Truth(reading.map_or(Atom::FALSE, |reading| reading.is_open)));
            SlotSubjects { presence, is_open, value }
        });
        let slots = slots.collect();
        let overflows = ground.groups.iter().map(|group| group.overflow).filter(|&overflow| overflow != Atom::FALSE);
        let atoms = (ground
            .defaults
            .iter()
            .flat_map(|default| [default.active, default.holds].into_iter().chain(default.honoured)))
        .chain(ground.presentations.iter().map(|presentation| presentation.active))
        .chain(ground.notices.iter().map(|notice| notice.active))
        .chain(ground.audits.iter().flat_map(|audit| {
            let rows = audit.readings.iter().flat_map(|reading| reading.rows.iter().copied().chain([reading.applies]));
            rows.chain(audit.violated).chain([audit.active]).chain(audit.overflows.iter().copied())
        }))
        .chain(overflows.clone());
        atoms.for_each(|atom| _ = subjects.add(Subject::Truth(atom)));
        let closure = overflows.map(Assumption::Fails).collect();
        Self {
            setting,
            ground: Rc::new(ground),
            subjects,
            slots,
            closure,
            inspector: None,
            meter,
            engine: RefCell::new(None),
            counter: RefCell::new(None),
            unproven: Cell::new(None),
            guarded: OnceCell::new(),
            listing: OnceCell::new(),
            symmetries: OnceCell::new(),
            readers: OnceCell::new(),
        }
    }

    pub(crate) fn size(&self) -> usize {
        self.ground.slots.len() + self.ground.network.variables.len() + self.ground.network.constraints.len()
    }

    pub(crate) fn engine(&self, clock: &Clock) -> Result<RefMut<'_, Engine>, Halt> {
        let mut engine = self.engine.borrow_mut();
        if engine.is_none() {
            *engine = Engine::new(self.ground.clone(), self.subjects.list.clone(), self.meter.clone(), clock);
            engine.iter_mut().for_each(|engine| engine.inspect_by(self.inspector.clone()));
        }
        RefMut::filter_map(engine, Option::as_mut).map_err(|_| Halt::time())
    }

    /// The same space with a switch on each rule.
    pub(crate) fn guarded(&self, clock: &Clock) -> Result<Rc<Guarded>, Halt> {
        if let Some(known) = self.guarded.get() {
            return Ok(known.clone());
        }
        let guarded = Rc::new(Guarded::new(self, clock)?);
        Ok(self.guarded.get_or_init(|| guarded).clone())
    }

    /// Of a subject that [`Self::of`] has listed.
    pub(crate) fn subject(&self, subject: Subject) -> SubjectId {
        self.subjects.ids[&subject]
    }

    pub(crate) fn subject_of(&self, id: SubjectId) -> Subject {
        self.subjects.list[id.index()]
    }

    /// The slots whose state is read from one of these subjects. Some may come more than once.
    pub(crate) fn slots_reading<'s>(&'s self, subjects: &'s [SubjectId]) -> impl Iterator<Item = SlotId> + 's {
        let readers = self.readers.get_or_init(|| {
            let mut readers = vec![SmallVec::new(); self.subjects.list.len()];
            for (slot, own) in (0..).map(SlotId).zip(&self.slots) {
                let mut note = |subject: SubjectId| readers[subject.index()].push(slot);
                [own.presence, own.is_open].into_iter().chain(own.value).for_each(&mut note);
                if let Some(Reading { form: Form::Expression(expression), has_value, .. }) = self.ground.reading(slot) {
                    for leaf in expression.variables() {
                        note(self.subject(Subject::Bounds(leaf, *has_value)));
                    }
                }
            }
            readers
        });
        subjects.iter().flat_map(|subject| readers[subject.index()].iter().copied())
    }

    /// Those of the variables that a slot's state is read from.
    pub(crate) fn clusters<'s>(&'s self, engine: &'s Engine, slot: SlotId) -> impl Iterator<Item = u32> + 's {
        let variables = self.ground.reading(slot).into_iter().flat_map(|reading| reading.form.variables());
        let variables = variables.chain([self.ground.slot(slot).presence.variable]);
        variables.filter(|&variable| variable != VariableId::UNIT).map(|variable| engine.cluster(variable))
    }

    /// What a demand asks of this space, whose setting covers its address and holds its input.
    pub(crate) fn premise(&self, model: &Model, demand: &Demand) -> Premise {
        let only = |assumption| Premise { assumptions: smallvec![assumption], decides: None };
        if let (Some(deadline), Some(process)) = (demand.deadline(), &self.ground.process) {
            return only(Assumption::AtMost(process.makespan, Computation::clamp(deadline, (0, i64::MAX / 2))));
        }
        let Some(slot) = self.ground.find(model, &demand.address) else { return only(Assumption::FALSE) };
        let exists = Assumption::Holds(self.ground.slot(slot).presence);
        let (value, reading) = match (&demand.want, self.ground.reading(slot)) {
            (Want::Absent, _) => return only(!exists),
            (Want::Unlike(contrast), Some(reading)) => {
                return match self.contrast(model, contrast, reading, demand.kind(model)) {
                    Assumption::FALSE => only(Assumption::FALSE),
                    assumption if *contrast == Contrast::Open => only(assumption),
                    assumption => Premise {
                        assumptions: smallvec![exists, Assumption::Fails(reading.is_open), assumption],
                        decides: None,
                    },
                };
            }
            (Want::Value(value), Some(reading)) => (value, reading),
            _ => return only(exists),
        };
        // What an input can be switched to is found in the space without it.
        let decides = self.slots[slot.index()].value.filter(|_| demand.input(model).is_none());
        match (value, demand.kind(model), &reading.form) {
            (Value::Number(number), Type::Number(kind), _) if !kind.spans(number) => only(Assumption::FALSE),
            (Value::Boolean(truth), _, Form::Listed(variable)) => {
                Premise { decides, ..only(Assumption::Is(*variable, (*truth).into())) }
            }
            (Value::Option(option), _, Form::Listed(variable)) => {
                Premise { decides, ..only(Assumption::Is(*variable, (*option).into())) }
            }
            (Value::Instance(target), _, Form::Listed(variable)) => match self.ground.target(model, target) {
                Some(target) => Premise { decides, ..only(Assumption::Is(*variable, target)) },
                None => only(Assumption::FALSE),
            },
            (Value::Number(number), _, Form::Scaled { variable, step, offset }) => {
                let Some(steps) = (number - offset).divide(step).and_then(|steps| steps.to_i64()) else {
                    return only(Assumption::FALSE);
                };
                Premise {
                    assumptions: smallvec![
                        exists,
                        Assumption::AtLeast(*variable, steps),
                        Assumption::AtMost(*variable, steps)
                    ],
                    decides,
                }
            }
            _ => only(exists),
        }
    }

    /// Where no assumption can state the contrast, it is taken to be possible.
    fn contrast(&self, model: &Model, contrast: &Contrast, reading: &Reading, kind: &Type) -> Assumption {
        let given = |is_so: bool| if is_so { Assumption::Holds(Atom::TRUE) } else { Assumption::FALSE };
        let far = (i64::MIN / 2, i64::MAX / 2);
        match (contrast, &reading.form) {
            (Contrast::Open, _) => Assumption::Holds(reading.is_open),
            (Contrast::Not(value), Form::Constant(held)) => given(self.ground.decode(kind, held.clone()) != *value),
            (Contrast::Below(number), Form::Constant(held)) => given(held < number),
            (Contrast::Above(number), Form::Constant(held)) => given(held > number),
            (Contrast::Not(Value::Boolean(truth)), Form::Listed(variable)) => {
                Assumption::IsNot(*variable, (*truth).into())
            }
            (Contrast::Not(Value::Option(option)), Form::Listed(variable)) => {
                Assumption::IsNot(*variable, (*option).into())
            }
            (Contrast::Not(Value::Instance(target)), Form::Listed(variable)) => {
                self.ground.target(model, target).map_or(given(true), |target| Assumption::IsNot(*variable, target))
            }
            (Contrast::Below(number) | Contrast::Above(number), Form::Scaled { variable, step, offset }) => {
                let steps = (number - offset).divide(step).unwrap_or(Number::ZERO);
                match contrast {
                    Contrast::Below(_) => Assumption::AtMost(*variable, Computation::clamp(&steps.ceil(), far) - 1),
                    _ => Assumption::AtLeast(*variable, Computation::clamp(&steps, far) + 1),
                }
            }
            _ => given(true),
        }
    }

    /// Of the orders in which the slots of a set of references can hold it, they leave one: that in which the slots
    /// without a decision on their value ascend.
    pub(crate) fn assumptions(&self, model: &Model, demands: &[Rc<Demand>]) -> Vec<Assumption> {
        let on_values = demands.iter().filter(|demand| matches!(demand.want, Want::Value(_) | Want::Unlike(_)));
        let on_references = on_values.filter(|demand| matches!(demand.kind(model), Type::Reference(_)));
        let decided: Vec<_> = on_references.filter_map(|demand| self.ground.find(model, &demand.address)).collect();
        let orders = self.ground.orders.iter().filter(|(slots, _)| !slots.iter().any(|slot| decided.contains(slot)));
        let assumptions = demands.iter().flat_map(|demand| self.premise(model, demand).assumptions);
        assumptions.chain(orders.map(|&(_, order)| Assumption::Is(order, 1))).collect()
    }

    /// That a schedule ends past a derived horizon.
    pub(crate) fn lateness(&self) -> Option<Assumption> {
        Some(Assumption::AtLeast(self.ground.process.as_ref()?.makespan, self.ground.horizon()?.time + 1))
    }

    /// The assumptions, in a configuration that lies within the instantiated slots.
    pub(crate) fn closed(&self, assumptions: &[Assumption]) -> Vec<Assumption> {
        [&self.closure, assumptions].concat()
    }

    /// The extent with twice the slots in the collections whose overflow passes a test. `None` if there are none.
    pub(crate) fn grown(&self, model: &Model, mut is_chosen: impl FnMut(Atom) -> bool) -> Option<Extent> {
        let mut extent = self.setting.extent.clone();
        for group in
            self.ground.groups.iter().filter(|group| group.overflow != Atom::FALSE && is_chosen(group.overflow))
        {
            self.cover(model, &mut extent, group, (2 * group.slots.len() as u32).saturating_sub(2));
        }
        (extent != self.setting.extent).then_some(extent)
    }

    /// Makes the slots of a group firm up to an index.
    pub(crate) fn cover(&self, model: &Model, extent: &mut Extent, group: &Group, index: u32) {
        let cardinality = model[group.feature].cardinality;
        let mut address = self.ground.address(group.owner);
        let index = index.max(cardinality.min).min(cardinality.max.map_or(u32::MAX, |max| max - 1));
        address.0.push(AddressStep { feature: group.feature, index });
        extent.cover(model, &address);
    }
}
