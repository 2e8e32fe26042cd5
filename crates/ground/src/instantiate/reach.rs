//! The slots that a path leads to.

use coomkit_model::{FeatureId, Index, Path, Position, Start, Step, Type};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::{Grounder, Scope};
use crate::build::Bit;
use crate::{Content, SlotId};

#[derive(Clone)]
pub(super) struct Reach {
    /// Each with where it exists and the path takes it.
    pub(super) slots: SmallVec<[(SlotId, Bit); 1]>,
    /// Any of these says that the path leads to an absent slot too.
    pub(super) gaps: SmallVec<[Bit; 2]>,
    /// Where it may go on past the instantiated slots, and at which step.
    pub(super) overflows: Vec<(Bit, usize)>,
}

/// What paths through references lead to, by their start and their last feature.
pub(super) type Reaches = FxHashMap<(SlotId, FeatureId), Vec<(Vec<Step>, Reach)>>;

/// In place of a step, for an overflow that lies on no step of the path.
pub(super) const ELSEWHERE: usize = usize::MAX;

impl Reach {
    pub(super) fn of(slots: SmallVec<[(SlotId, Bit); 1]>) -> Self {
        Self { slots, gaps: SmallVec::new(), overflows: Vec::new() }
    }
}

impl Grounder<'_> {
    /// Of a path to parts or references: the parts.
    pub(super) fn reach_parts(&mut self, path: &Path, scope: &Scope) -> Reach {
        let mut reach = self.reach(path, scope);
        self.dereference(&mut reach, false);
        self.trace.overflows.extend(reach.overflows.iter().map(|&(overflow, _)| overflow));
        reach
    }

    pub(super) fn reach(&mut self, path: &Path, scope: &Scope) -> Reach {
        // A reference leads to every instance of its structure, which is costly to work out at each mention.
        let is_reference = |step: &Step| matches!(self.model[step.feature].kind, Type::Reference(_));
        let (Start::This, Some((last, way))) = (&path.start, path.steps.split_last()) else {
            return self.reach_by(&path.start, &path.steps, scope);
        };
        if !way.iter().any(is_reference) {
            return self.reach_by(&path.start, &path.steps, scope);
        }
        let key = (scope.this, last.feature);
        if let Some((_, known)) = self.reaches.get(&key).into_iter().flatten().find(|(steps, _)| *steps == *path.steps)
        {
            self.trace.overflows.extend(known.overflows.iter().map(|&(overflow, _)| overflow));
            return known.clone();
        }
        let reach = self.reach_by(&path.start, &path.steps, scope);
        self.reaches.entry(key).or_default().push((path.steps.to_vec(), reach.clone()));
        reach
    }

    pub(super) fn reach_by(&mut self, start: &Start, steps: &[Step], scope: &Scope) -> Reach {
        let only = |slot| (slot, Reach::of(smallvec![(slot, Bit::TRUE)]));
        let (start, mut reach) = match start {
            Start::This => only(scope.this),
            Start::Root => only(SlotId::ROOT),
            Start::Bound { depth, offset: 0, .. } => only(scope.bound[*depth as usize]),
            Start::Bound { depth, offset, .. } => {
                (scope.bound[*depth as usize], self.neighbour(scope.bound[*depth as usize], *offset))
            }
            Start::Selection(selection) => (scope.this, self.selected(selection, scope)),
        };
        // Whether no two of the slots so far can refer to one instance at once, and whether just one can be taken.
        let [mut are_apart, mut is_single] = [reach.slots.len() == 1; 2];
        for (depth, step) in steps.iter().enumerate() {
            self.dereference(&mut reach, are_apart);
            are_apart = is_single;
            is_single &= matches!(step.index, Index::At(_)) || !self.model[step.feature].cardinality.is_collection();
            for (owner, taken) in std::mem::take(&mut reach.slots) {
                // The start exists wherever the result is asked for, so a slot that shares its presence does too.
                let taken = (taken != self.presence(owner)).then_some(taken);
                self.step(owner, taken, self.presence(start), (depth, *step), &mut reach);
            }
        }
        self.trace.overflows.extend(reach.overflows.iter().map(|&(overflow, _)| overflow));
        reach
    }

    /// The slot before or after one that exists.
    fn neighbour(&self, slot: SlotId, offset: i8) -> Reach {
        let (Some((group, index)), Some(id)) = (self.ground.place(slot), self.ground.slot(slot).group) else {
            return Reach::of(SmallVec::new());
        };
        let neighbour = index.checked_add_signed(offset.into()).and_then(|index| group.member(index));
        let is_sure = |other: SlotId| offset < 0 || self.presence(other) == self.presence(slot);
        let mut reach = Reach::of(
            neighbour.map(|at| (at, if is_sure(at) { Bit::TRUE } else { self.presence(at) })).into_iter().collect(),
        );
        let overflow = if neighbour.is_none() && offset > 0 { self.overflows[id.index()] } else { Bit::FALSE };
        reach.overflows.extend((overflow != Bit::FALSE).then_some((overflow, ELSEWHERE)));
        reach.gaps.push(!reach.slots.first().map_or(overflow, |&(_, exists)| exists));
        reach
    }

    /// A scope for each slot of a path, with that slot bound.
    pub(super) fn bind(&mut self, path: &Path, scope: &Scope) -> (Vec<Scope>, Reach) {
        let (reach, outer) = (self.reach(path, scope), self.existence(scope));
        let scopes = reach.slots.iter().map(|&(slot, exists)| {
            let is_within = exists == self.presence(slot) && self.is_implied(outer, slot);
            let existence = Some(if is_within { exists } else { self.builder.and(outer, exists) });
            Scope { bound: scope.bound.iter().copied().chain([slot]).collect(), existence, ..scope.clone() }
        });
        (scopes.collect(), reach)
    }

    /// `taken` is where the path takes the owner, if that says more than its presence. `given` is known to hold.
    fn step(&mut self, owner: SlotId, taken: Option<Bit>, given: Bit, (depth, step): (usize, Step), reach: &mut Reach) {
        let Content::Part(first) = self.ground.slot(owner).content else { return };
        let group = first.index() + self.model.position_in(self.structure_of(owner), step.feature);
        let feature = &self.model[self.ground.groups[group].feature];
        let (slots, overflow) = (self.ground.groups[group].slots.clone(), self.overflows[group]);
        let size = slots.len() as u64;
        let nodes = &self.nodes;
        let exists = |index: u64| match nodes.get(slots.start as usize + index.min(size) as usize) {
            Some(node) if index < size && node.presence == given => Bit::TRUE,
            Some(node) if index < size => node.presence,
            _ => Bit::FALSE,
        };
        let within = taken.unwrap_or(Bit::TRUE);
        let owner_exists = taken.unwrap_or(nodes[owner.index()].presence);
        let greatest = feature.cardinality.max.map_or(u64::MAX, |max| u64::from(max).saturating_sub(1));
        let (from, to) = match step.index {
            Index::All => (Position::FromFirst(0), None),
            Index::At(position) => (position, Some(position)),
            Index::Range(from, to) => (from, Some(to)),
        };
        let last = match to {
            None => Some(greatest),
            Some(Position::FromFirst(index)) => Some(greatest.min(index.into())),
            Some(Position::FromLast(_)) => None,
        };
        let is_relative = last.is_none() || matches!(from, Position::FromLast(_));
        let lowest = if let Position::FromFirst(index) = from { u64::from(index) } else { 0 };

        let before = reach.slots.len();
        for index in lowest..last.map_or(size, |last| last.saturating_add(1).min(size)) {
            let mut bit = self.builder.and(within, exists(index));
            if is_relative {
                let behind = |back: u32| index + u64::from(back);
                let after_start =
                    if let Position::FromLast(back) = from { !exists(behind(back) + 1) } else { Bit::TRUE };
                let before_end = if let Some(Position::FromLast(back)) = to { exists(behind(back)) } else { Bit::TRUE };
                bit = self.builder.all([bit, after_start, before_end, !overflow]);
            }
            reach.slots.push((SlotId::new(slots.start as usize + index as usize), bit));
        }
        let may_overflow = is_relative || last.is_some_and(|last| last >= size.max(lowest));
        let overflow = if may_overflow { self.builder.and(within, overflow) } else { Bit::FALSE };
        if overflow != Bit::FALSE {
            reach.overflows.push((overflow, depth));
        }
        let is_full = match last {
            Some(last) if last < lowest => Bit::FALSE,
            Some(last) => exists(last),
            None => Bit::TRUE,
        };
        let taken = reach.slots[before..].iter().map(|&(_, bit)| bit);
        let is_taken = if is_relative { self.builder.any(taken) } else { Bit::TRUE };
        let is_whole = self.builder.and(is_full, is_taken);
        if is_whole != Bit::TRUE && is_whole != owner_exists {
            // An unbounded collection has an absent slot however far it goes on.
            let unknown = if last == Some(u64::MAX) { Bit::FALSE } else { overflow };
            reach.gaps.push(self.builder.all([owner_exists, !is_whole, !unknown]));
        }
    }
}
