//! The states of all slots. Copies share what they have in common, so a click costs what it changes.

use std::ops::{Index, IndexMut};
use std::rc::Rc;

use coomkit_ground::SlotId;

use super::field_state::FieldState;

const CHUNK: usize = 32;

#[derive(Clone)]
pub struct FieldStates(Vec<Rc<Vec<FieldState>>>);

impl FieldStates {
    pub fn new(count: usize, state: &dyn Fn(SlotId) -> FieldState) -> Self {
        let chunk = |start: usize| (start..count.min(start + CHUNK)).map(SlotId::new).map(state).collect();
        Self((0..count).step_by(CHUNK).map(chunk).map(Rc::new).collect())
    }

    /// Leaves nothing shared.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = (SlotId, &mut FieldState)> {
        (0..).map(SlotId).zip(self.0.iter_mut().flat_map(|chunk| Rc::make_mut(chunk).iter_mut()))
    }

    /// The slots whose state is another in a list of the same slots.
    pub fn differences<'s>(&'s self, other: &'s Self) -> impl Iterator<Item = SlotId> + 's {
        let unshared = (0..self.0.len()).filter(|&chunk| !Rc::ptr_eq(&self.0[chunk], &other.0[chunk]));
        let slots = unshared.flat_map(|chunk| chunk * CHUNK..chunk * CHUNK + self.0[chunk].len());
        slots.map(SlotId::new).filter(|&slot| self[slot] != other[slot])
    }
}

impl Index<SlotId> for FieldStates {
    type Output = FieldState;

    fn index(&self, slot: SlotId) -> &FieldState {
        &self.0[slot.index() / CHUNK][slot.index() % CHUNK]
    }
}

impl IndexMut<SlotId> for FieldStates {
    fn index_mut(&mut self, slot: SlotId) -> &mut FieldState {
        &mut Rc::make_mut(&mut self.0[slot.index() / CHUNK])[slot.index() % CHUNK]
    }
}
