//! References: a listed variable for each slot, over the instances of its structure.

use std::rc::Rc;

use coomkit_model::{Comparison, HAS_EXTENSIONS, Number, StructureId, Type, extension};
use rustc_hash::FxHashMap;

use super::reach::{ELSEWHERE, Reach};
use super::{Grounder, MAX_SIZE, Result, State};
use crate::build::{Bit, Shape};
use crate::{Cause, Domain, Origin, SlotId, VariableId};

#[derive(Clone, Copy)]
pub(super) struct Link {
    variable: VariableId,
    structure: StructureId,
    /// That it refers to an instance past the instantiated slots.
    pub(super) beyond: Bit,
}

/// What the references to one structure share.
#[derive(Clone)]
struct Targets {
    /// The slots of the instances, and then numbers that are no slot.
    numbers: Rc<[Number]>,
    /// That there may be further instances.
    overflow: Bit,
}

impl Grounder<'_> {
    pub(super) fn link_references(&mut self) -> Result<()> {
        let mut known = FxHashMap::default();
        for at in 0..self.ground.groups.len() {
            if let Type::Reference(structure) = self.model[self.ground.groups[at].feature].kind {
                let targets = known.entry(structure).or_insert_with(|| self.targets(structure));
                self.link_group(at, structure, targets)?;
            }
        }
        Ok(())
    }

    fn targets(&mut self, structure: StructureId) -> Targets {
        extension();
        let slots = self.ground.instances[structure.index()].iter().map(|slot| i64::from(slot.0));
        let numbers = slots.chain([-1, -1]).map(Number::from).collect();
        let overflows = self.overflows_with(&|other| other == structure);
        Targets { numbers, overflow: self.builder.any(overflows.into_iter().map(|(_, overflow)| overflow)) }
    }

    fn link_group(&mut self, at: usize, structure: StructureId, targets: &Targets) -> Result<()> {
        extension();
        let (group, count) = (self.ground.groups[at].clone(), self.ground.instances[structure.index()].len());
        let size = (count + usize::from(targets.overflow != Bit::FALSE)).max(1);
        let places: Rc<[Number]> = (0..=size as i64).map(Number::from).collect();
        let mut earlier: Vec<(SlotId, VariableId)> = Vec::new();
        for slot in group.members() {
            self.builder.origin = Origin { cause: Cause::Range(group.feature), slot };
            let presence = self.presence(slot);
            let variable = self.builder.variable(Domain::Listed(size as u32), presence);
            let beyond = if size > count { self.builder.is(variable, count as i64) } else { Bit::FALSE };
            self.builder.forbid(&[beyond, !targets.overflow]);
            // No search should have to find out that there are more slots than instances.
            self.builder.forbid(&[presence, (earlier.len() >= count).into(), !targets.overflow]);
            for place in 0..count {
                let is = self.builder.is(variable, place as i64);
                self.builder.forbid(&[is, !self.presence(self.ground.instances[structure.index()][place])]);
                for &(_, other) in &earlier {
                    let is_too = self.builder.is(other, place as i64);
                    self.builder.forbid(&[is, is_too]);
                }
                self.check_limits()?;
            }
            for &(first, other) in &earlier {
                // *Undefined* is the greatest value, so a slot that is absent is in order.
                let [a, b] = [other, variable].map(|variable| Shape::Mapped(variable, places.clone()));
                let is_ordered = self.builder.test(Comparison::LessOrEqual, &a, &b);
                self.ground.orders.push(([first, slot], self.builder.flag(is_ordered)));
            }
            if !self.model[group.feature].cardinality.is_collection() {
                self.single_references.insert(variable);
            }
            earlier.push((slot, variable));
            self.references.insert(slot, Link { variable, structure, beyond });
            self.nodes[slot.index()].state =
                State::Valued(Shape::Mapped(variable, targets.numbers.clone()), Bit::FALSE);
        }
        self.builder.forbid(&[self.overflows[at], (earlier.len() >= count).into(), !targets.overflow]);
        Ok(())
    }

    /// Forbids some bits together, for one target after another of the single references that they read.
    pub(super) fn forbid_through_references(&mut self, bits: &[Bit]) {
        if !HAS_EXTENSIONS || self.references.is_empty() {
            return self.builder.forbid(bits);
        }
        self.builder.forbid_by_cases(bits, &|variable| self.single_references.contains(&variable));
    }

    /// Replaces references by the instances that they may refer to. Where no two of them can refer to one instance
    /// at once, each instance is entered once.
    pub(super) fn dereference(&mut self, reach: &mut Reach, are_apart: bool) {
        let Some(structure) = reach.slots.first().and_then(|(slot, _)| Some(self.references.get(slot)?.structure))
        else {
            return;
        };
        extension();
        let slots = std::mem::take(&mut reach.slots);
        let group = |slot: SlotId| self.ground.slot(slot).group;
        let sets: Vec<_> = slots.chunk_by(|a, b| are_apart || (a.0 < b.0 && group(a.0) == group(b.0))).collect();
        for set in sets {
            if self.builder.size() + reach.slots.len() > MAX_SIZE {
                self.builder.is_full = true;
                return;
            }
            for place in 0..=self.ground.instances[structure.index()].len() {
                let target = self.ground.instances[structure.index()].get(place).copied();
                let ways = set.iter().map(|&(slot, taken)| {
                    let Link { variable, beyond, .. } = self.references[&slot];
                    let refers = if target.is_some() { self.builder.is(variable, place as i64) } else { beyond };
                    // A reference holds an instance only where it exists.
                    self.builder.and(if taken == self.nodes[slot.index()].presence { Bit::TRUE } else { taken }, refers)
                });
                let ways: Vec<_> = ways.collect();
                match (self.builder.any(ways), target) {
                    (Bit::FALSE, _) => {}
                    (refers, Some(target)) => reach.slots.push((target, refers)),
                    (beyond, None) => reach.overflows.push((beyond, ELSEWHERE)),
                }
            }
        }
    }
}
