//! Marks the fields as inexact that a rule which is only checked may have a say in.

use rustc_hash::FxHashSet;

use crate::data::Presence;
use crate::halt::Halt;
use crate::solve::Reasoner;
use crate::space::Space;
use crate::state::FieldStates;

impl Reasoner<'_> {
    /// A rule that is only checked may rule out what is offered, in any slot that is connected with one that it reads.
    pub(super) fn doubt_checked(self, space: &Space, states: &mut FieldStates) -> Result<(), Halt> {
        let Some(scripts) = self.model.scripts().filter(|_| space.inspector.is_some()) else { return Ok(()) };
        let (reads, engine) = (scripts.reads(self.typed(), &space.ground), space.engine(self.clock)?);
        let conditions = reads.conditions.iter().map(|condition| engine.cluster(condition.variable));
        let clusters: FxHashSet<_> =
            reads.slots.iter().flat_map(|&slot| space.clusters(&engine, slot)).chain(conditions).collect();
        let slots = FxHashSet::from_iter(reads.slots.iter().copied());
        for (slot, state) in states.iter_mut() {
            let domain = &mut state.domain;
            let is_settled = !state.decided && (domain.fixed.is_some() || domain.presence == Presence::Excluded);
            let is_read = reads.is_incomplete
                || slots.contains(&slot)
                || space.clusters(&engine, slot).any(|cluster| clusters.contains(&cluster));
            domain.is_exact &= is_settled || !is_read;
        }
        Ok(())
    }
}
