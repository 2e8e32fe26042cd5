//! A model that is ground for one setting, with the engine that solves it.

use std::cell::{Cell, OnceCell, RefCell, RefMut};
use std::rc::Rc;

use coomkit_engine::{
    Answer, Assumption, Counter, Engine, Inspector, Interchangeable, Meter, Solution, Subject, SubjectId, limits,
};
use coomkit_ground::{Atom, Clock, Form, Ground, Guard, Reading, Setting, SlotId, VariableId, ground};
use coomkit_model::{Model, RuleId};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::halt::Halt;
use crate::state::Listing;

/// The configurations of a model under one [`Setting`], as a network that an engine can solve.
///
/// Most models have a single space. One with `0..* Bag bags` has a space with two bags, and gets another with four when
/// a user adds a third. A typed text or open number can make a further one.
pub struct Space {
    pub setting: Setting,
    pub ground: Rc<Ground>,
    subjects: Subjects,
    /// For each slot: the subjects of its presence, of its being open, and of its value.
    pub slots: Vec<SlotSubjects>,
    /// The assumptions that no collection goes on past its instantiated slots. Empty in a bounded model.
    pub no_overflow: Vec<Assumption>,
    /// The assumptions that no rule waits for an open value which could violate it.
    pub no_waiting: Vec<Assumption>,
    pub inspector: Option<Inspector>,
    pub meter: Meter,
    /// Built when first needed.
    engine: RefCell<Option<Engine>>,
    pub counter: RefCell<Option<Counter>>,
    /// The best solution of a search for an optimum that was cut short, for the next one to go on from.
    pub unproven: Cell<Option<Solution>>,
    guarded: OnceCell<Rc<Guarded>>,
    /// The slots that a view shows. They are kept here only if no decision can change them.
    pub listing: OnceCell<Rc<Listing>>,
    /// The collections whose slots are interchangeable while nothing in them is decided, inner ones first.
    pub symmetries: OnceCell<Vec<(Vec<SlotId>, Interchangeable)>>,
    /// For each subject: the slots whose state is read from it.
    readers: OnceCell<Vec<SmallVec<[SlotId; 2]>>>,
}

#[derive(Clone, Copy)]
pub struct SlotSubjects {
    pub presence: SubjectId,
    pub is_open: SubjectId,
    pub value: Option<SubjectId>,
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
    pub fn new(model: &Model, setting: Setting, meter: &Meter, clock: &Clock) -> Result<Self, Halt> {
        let space = Self::of(ground(model, &setting, clock)?, setting, meter.clone());
        meter.record(|counts| {
            counts.groundings += 1;
            counts.steps += limits::WORK_PER_GROUND_ITEM * (model.rules.len() + space.size()) as u64;
        });
        log::debug!("ground {} rules to {} slots, variables and constraints", model.rules.len(), space.size());
        Ok(space)
    }

    pub fn of(ground: Ground, setting: Setting, meter: Meter) -> Self {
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
        .chain(ground.placeholders.iter().map(|&(_, atom)| atom))
        .chain(ground.objectives.iter().flat_map(|objective| [objective.is_unknown, objective.is_open]))
        .chain(overflows.clone());
        atoms.for_each(|atom| _ = subjects.add(Subject::Truth(atom)));
        let no_overflow = overflows.map(Assumption::Fails).collect();
        let no_waiting = ground.waits.iter().filter_map(|wait| Some(Assumption::Is(wait.flag?, 0))).collect();
        Self {
            no_waiting,
            setting,
            ground: Rc::new(ground),
            subjects,
            slots,
            no_overflow,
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

    pub fn size(&self) -> usize {
        self.ground.slots.len() + self.ground.network.variables.len() + self.ground.network.constraints.len()
    }

    pub fn engine(&self, clock: &Clock) -> Result<RefMut<'_, Engine>, Halt> {
        let mut engine = RefMut::map(self.engine.borrow_mut(), |engine| {
            engine.get_or_insert_with(|| {
                let mut engine = Engine::new(self.ground.clone(), self.subjects.list.clone(), self.meter.clone());
                engine.inspect_by(self.inspector.clone());
                engine
            })
        });
        if engine.prepare(clock) { Ok(engine) } else { Err(Halt::time()) }
    }

    /// The same space with a switch on each rule.
    pub fn guarded(&self, clock: &Clock) -> Result<Rc<Guarded>, Halt> {
        if let Some(known) = self.guarded.get() {
            return Ok(known.clone());
        }
        let guarded = Rc::new(Guarded::new(self, clock)?);
        Ok(self.guarded.get_or_init(|| guarded).clone())
    }

    /// The id of a subject that [`Self::of`] has listed.
    pub fn subject(&self, subject: Subject) -> SubjectId {
        self.subjects.ids[&subject]
    }

    pub fn subject_of(&self, id: SubjectId) -> Subject {
        self.subjects.list[id.index()]
    }

    /// The slots whose state is read from one of these subjects. Some may come more than once.
    pub fn slots_reading<'s>(&'s self, subjects: &'s [SubjectId]) -> impl Iterator<Item = SlotId> + 's {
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

    /// The clusters of the variables that a slot's state is read from. Constraints connect only those of one cluster.
    pub fn clusters<'s>(&'s self, engine: &'s Engine, slot: SlotId) -> impl Iterator<Item = u32> + 's {
        let variables = self.ground.reading(slot).into_iter().flat_map(|reading| reading.form.variables());
        let variables = variables.chain([self.ground.slot(slot).presence.variable]);
        variables.filter(|&variable| variable != VariableId::UNIT).map(|variable| engine.cluster(variable))
    }
}

/// A space in which each instance of a rule has a switch, its *guard*, so that a rule can be assumed like a decision.
pub struct Guarded {
    pub space: Space,
    pub guards: Vec<Guard>,
    /// With every switch off, so that a search from it mends only the rules that it turns on.
    pub unruled: Option<Solution>,
}

impl Guarded {
    pub fn new(plain: &Space, clock: &Clock) -> Result<Self, Halt> {
        let (ground, guards) = plain.ground.guarded();
        let space = Space::of(ground, plain.setting.clone(), plain.meter.clone());
        let all_off: Vec<_> = guards.iter().map(|guard| Assumption::Is(guard.variable, 0)).collect();
        let unruled = match space.engine(clock)?.solve_plainly(&[], &all_off, coomkit_engine::Budget::of(clock)) {
            Answer::Solved(solution) => Some(solution),
            Answer::Refuted(_) => None,
            Answer::Unknown => return Err(Halt::time()),
        };
        Ok(Self { space, guards, unruled })
    }

    /// The guards of a rule's instances.
    pub fn guards_of(&self, rule: RuleId) -> &[Guard] {
        &self.guards
            [self.guards.partition_point(|at| at.rule < rule)..self.guards.partition_point(|at| at.rule <= rule)]
    }
}
