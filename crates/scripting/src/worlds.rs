//! What a script sees: of one solution, and of all that the decisions leave possible.

use std::cell::RefCell;

use coomkit_engine::{Assumption, Engine, Solution};
use coomkit_ground::{Atom, Ground, SlotId};
use coomkit_model::{Address, Model, Value};
use coomkit_pvscl::{Held, World};
use coomkit_session::data::{Origin, Presence};
use coomkit_session::state::FieldStates;
use rustc_hash::FxHashSet;

/// The slot at an address or, past the instantiated ones, an atom without which it does not exist.
fn locate(model: &Model, ground: &Ground, address: &Address) -> Result<SlotId, Atom> {
    address.0.iter().try_fold(SlotId::ROOT, |part, step| {
        let group = ground
            .groups_of(part)
            .get(model[step.feature].position as usize)
            .filter(|group| group.feature == step.feature);
        let group = group.ok_or(ground.slot(part).presence)?;
        group.member(step.index).ok_or(group.overflow)
    })
}

/// Something that a script has looked at.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Look {
    Presence(SlotId),
    Value(SlotId),
    Overflow(Atom),
}

/// A solution, of which some things can be withheld. Without one, all is open. It notes what it is asked.
pub(crate) struct Solved<'s> {
    model: &'s Model,
    ground: &'s Ground,
    solution: Option<(&'s Engine, &'s Solution)>,
    /// If there is a set, all else is open.
    pub(crate) shown: Option<FxHashSet<Look>>,
    looks: RefCell<Vec<Look>>,
}

impl<'s> Solved<'s> {
    pub(crate) fn new(model: &'s Model, ground: &'s Ground, solution: Option<(&'s Engine, &'s Solution)>) -> Self {
        Self { model, ground, solution, shown: None, looks: RefCell::default() }
    }

    /// Since the last call, each once.
    pub(crate) fn take_looks(&self) -> Vec<Look> {
        let (mut looks, mut seen) = (self.looks.take(), FxHashSet::default());
        looks.retain(|&look| seen.insert(look));
        looks
    }

    fn look(&self, look: Look) -> Option<(&Engine, &Solution)> {
        self.looks.borrow_mut().push(look);
        self.solution.filter(|_| self.shown.as_ref().is_none_or(|shown| shown.contains(&look)))
    }

    /// What holds in the solution, and settles what a look finds.
    pub(crate) fn assumptions(&self, look: Look) -> Vec<Assumption> {
        let Some((engine, solution)) = self.solution else { return Vec::new() };
        let (atom, variables) = match look {
            Look::Presence(slot) => (self.ground.slot(slot).presence, Vec::new()),
            Look::Overflow(atom) => (atom, Vec::new()),
            Look::Value(slot) => {
                self.ground.reading(slot).map_or((Atom::TRUE, Vec::new()), |at| (at.is_open, at.form.variables()))
            }
        };
        let truth = if engine.satisfies(solution, Assumption::Holds(atom)) {
            Assumption::Holds(atom)
        } else {
            Assumption::Fails(atom)
        };
        let mut assumptions = Vec::from_iter((atom != Atom::TRUE && atom != Atom::FALSE).then_some(truth));
        // The upper bound first, so that a search round a rejected number goes upwards.
        assumptions.extend(variables.into_iter().flat_map(|variable| engine.pin(solution, variable).rev()));
        assumptions
    }
}

impl World for Solved<'_> {
    fn exists(&self, slot: &Address) -> Option<bool> {
        let holds =
            |look, atom| self.look(look).map(|(engine, solution)| engine.satisfies(solution, Assumption::Holds(atom)));
        match locate(self.model, self.ground, slot) {
            Ok(slot) => holds(Look::Presence(slot), self.ground.slot(slot).presence),
            Err(atom) => holds(Look::Overflow(atom), atom).filter(|may_exist| !may_exist),
        }
    }

    fn held(&self, address: &Address) -> Held {
        let held = || {
            let slot = locate(self.model, self.ground, address).ok()?;
            let (reading, (engine, solution)) = (self.ground.reading(slot)?, self.look(Look::Value(slot))?);
            let has_value = self.exists(address)? && !engine.satisfies(solution, Assumption::Holds(reading.is_open));
            let number = has_value.then(|| reading.form.evaluate(&|variable| engine.value(solution, variable)))?;
            decoded(self.model, self.ground, address, number)
        };
        held().map_or(Held::Open, Held::Value)
    }
}

/// `None` for a reference to an instance past the instantiated slots.
fn decoded(model: &Model, ground: &Ground, address: &Address, number: coomkit_model::Number) -> Option<Value> {
    let kind = &model[address.feature()?].kind;
    let is_beyond = matches!(kind, coomkit_model::Type::Reference(target) if number >= (ground.instances[target.index()].len() as i64).into());
    (!is_beyond).then(|| ground.decode(kind, number))
}

/// What a view shows.
pub(crate) struct Viewed<'v> {
    pub(crate) model: &'v Model,
    pub(crate) ground: &'v Ground,
    pub(crate) states: &'v FieldStates,
    /// If not, the states say nothing but what was decided.
    pub(crate) is_possible: bool,
    pub(crate) has_defaults: bool,
    /// Whether what is undecided counts as left out, in place of open.
    pub(crate) is_final: bool,
}

impl Viewed<'_> {
    fn value(&self, slot: SlotId) -> Option<&Value> {
        let (value, origin) = self.states[slot].value.as_ref()?;
        (self.has_defaults || matches!(origin, Origin::User | Origin::Forced)).then_some(value)
    }
}

impl World for Viewed<'_> {
    fn exists(&self, slot: &Address) -> Option<bool> {
        let exists = match locate(self.model, self.ground, slot) {
            Err(atom) => (atom == Atom::FALSE).then_some(false),
            Ok(slot) => match (self.states[slot].domain.presence, self.value(slot), self.ground.reading(slot)) {
                (Presence::Required, ..) | (_, Some(_), Some(_)) => Some(true),
                (Presence::Excluded, ..) if self.is_possible => Some(false),
                (_, Some(&Value::Boolean(exists)), None) => Some(exists),
                _ => (self.ground.slot(slot).presence == Atom::TRUE).then_some(true),
            },
        };
        exists.or(self.is_final.then_some(false))
    }

    fn held(&self, slot: &Address) -> Held {
        match locate(self.model, self.ground, slot).ok().and_then(|slot| self.value(slot)) {
            Some(value) => Held::Value(value.clone()),
            None if self.is_final => Held::Nothing,
            None => Held::Open,
        }
    }

    fn may_hold(&self, slot: &Address, value: &Value) -> bool {
        let place = match *value {
            Value::Boolean(truth) => truth.into(),
            Value::Option(option) => option.into(),
            _ => return true,
        };
        let slot = locate(self.model, self.ground, slot).ok().filter(|_| self.is_possible);
        slot.is_none_or(|slot| self.states[slot].domain.options.contains(&place))
    }
}
