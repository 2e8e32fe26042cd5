//! A model, ground for one setting, with its engine.

use std::cell::{RefCell, RefMut};
use std::rc::Rc;

use coomkit_engine::{Claim, Engine, Premise, Subject, SubjectId};
use coomkit_ground::{Atom, Clock, Extent, Form, Ground, Group, Setting, SlotId, ground};
use coomkit_model::{AddressStep, Model, Type, Value};
use rustc_hash::FxHashMap;
use smallvec::smallvec;

use crate::decision::{Demand, Want};
use crate::error::Halt;

pub(crate) struct Space {
    pub(crate) setting: Setting,
    pub(crate) ground: Rc<Ground>,
    subjects: Subjects,
    /// For each slot: the subjects of its presence, of its being open, and of its value.
    pub(crate) slots: Vec<SlotSubjects>,
    /// That no collection goes on past its instantiated slots. Empty in a bounded model.
    pub(crate) closure: Vec<Claim>,
    /// Built when first needed.
    engine: RefCell<Option<Engine>>,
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
    pub(crate) fn new(model: &Model, setting: Setting, clock: &Clock) -> Result<Self, Halt> {
        let ground = ground(model, &setting, clock)?;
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
        let atoms = (ground.defaults.iter().flat_map(|default| [default.active, default.holds, default.honoured]))
            .chain(ground.presentations.iter().map(|presentation| presentation.active))
            .chain(ground.notices.iter().map(|notice| notice.active))
            .chain(overflows.clone());
        atoms.for_each(|atom| _ = subjects.add(Subject::Truth(atom)));
        let closure = overflows.map(Claim::Fails).collect();
        Ok(Self { setting, ground: Rc::new(ground), subjects, slots, closure, engine: RefCell::new(None) })
    }

    pub(crate) fn size(&self) -> usize {
        self.ground.slots.len() + self.ground.network.variables.len() + self.ground.network.constraints.len()
    }

    pub(crate) fn engine(&self, clock: &Clock) -> Result<RefMut<'_, Engine>, Halt> {
        let mut engine = self.engine.borrow_mut();
        if engine.is_none() {
            *engine = Engine::new(self.ground.clone(), self.subjects.list.clone(), clock);
        }
        RefMut::filter_map(engine, Option::as_mut).map_err(|_| Halt::time())
    }

    /// Of a subject that [`Self::new`] has listed.
    pub(crate) fn subject(&self, subject: Subject) -> SubjectId {
        self.subjects.ids[&subject]
    }

    /// What a demand asks of this space, whose setting covers its address and holds its input.
    pub(crate) fn premise(&self, model: &Model, demand: &Demand) -> Premise {
        let only = |claim| Premise { claims: smallvec![claim], decides: None };
        let Some(slot) = self.ground.find(model, &demand.address) else { return only(Claim::FALSE) };
        let exists = Claim::Holds(self.ground.slot(slot).presence);
        let (value, reading) = match (&demand.want, self.ground.reading(slot)) {
            (Want::Absent, _) => return only(!exists),
            (Want::Value(value), Some(reading)) => (value, reading),
            _ => return only(exists),
        };
        let decides = self.slots[slot.index()].value;
        match (value, demand.kind(model), &reading.form) {
            (Value::Number(number), Type::Number(kind), _) if !kind.spans(number) => only(Claim::FALSE),
            (Value::Boolean(truth), _, Form::Listed(variable)) => {
                Premise { decides, ..only(Claim::Is(*variable, (*truth).into())) }
            }
            (Value::Option(option), _, Form::Listed(variable)) => {
                Premise { decides, ..only(Claim::Is(*variable, (*option).into())) }
            }
            (Value::Number(number), _, Form::Scaled { variable, step, offset }) => {
                let Some(steps) = (number - offset).divide(step).and_then(|steps| steps.to_i64()) else {
                    return only(Claim::FALSE);
                };
                Premise {
                    claims: smallvec![exists, Claim::AtLeast(*variable, steps), Claim::AtMost(*variable, steps)],
                    decides,
                }
            }
            _ => only(exists),
        }
    }

    pub(crate) fn claims(&self, model: &Model, demands: &[Rc<Demand>]) -> Vec<Claim> {
        demands.iter().flat_map(|demand| self.premise(model, demand).claims).collect()
    }

    /// The claims, in a configuration that lies within the instantiated slots.
    pub(crate) fn closed(&self, claims: &[Claim]) -> Vec<Claim> {
        [&self.closure, claims].concat()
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
