//! What single constraints say about inclusion. The typed model may declare only what is known to hold.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Definition, ObjectId};

/// Wider tables are not searched for implications.
const MOST_COLUMNS: usize = 4;

#[derive(Default)]
pub(super) struct Evidence {
    /// Where the first part is included, so is the second.
    implications: FxHashSet<(ObjectId, ObjectId)>,
    /// How many of some parts are included at least, where the reference object is. The parts ascend.
    minima: FxHashMap<(ObjectId, Vec<ObjectId>), u32>,
}

impl Evidence {
    pub(super) fn gather(definition: &Definition) -> Self {
        let mut evidence = Self::default();
        let part_of = |id| Some(definition.object(id)).filter(|one| one.domain.is_some()).map_or(id, |one| one.parent);
        for table in definition.tables.iter().filter(|table| table.scope.len() <= MOST_COLUMNS) {
            let columns = || table.scope.iter().map(|&id| part_of(id)).enumerate();
            let always = columns().filter(|&(column, _)| table.tuples().all(|tuple| tuple[column].is_some()));
            evidence.implications.extend(always.map(|(_, part)| (ObjectId::ROOT, part)));
            for ((one, premise), (other, consequence)) in
                columns().flat_map(|one| columns().map(move |other| (one, other)))
            {
                if premise != consequence && table.tuples().all(|tuple| tuple[one].is_none() || tuple[other].is_some())
                {
                    evidence.implications.insert((premise, consequence));
                }
            }
        }
        for cardinality in &definition.cardinalities {
            let Some(&least) = cardinality.sizes.first() else { continue };
            if least as usize >= cardinality.group.len() {
                evidence.implications.extend(cardinality.group.iter().map(|&part| (cardinality.reference, part)));
            }
            let mut group = cardinality.group.clone();
            group.sort_unstable();
            evidence.minima.insert((cardinality.reference, group), least);
        }
        evidence
    }

    pub(super) fn implies(&self, premise: ObjectId, consequence: ObjectId) -> bool {
        premise == consequence
            || [premise, ObjectId::ROOT].iter().any(|&one| self.implications.contains(&(one, consequence)))
    }

    /// If the parts are included from the first on without gaps: how many are at least, where their owner is.
    pub(super) fn least_without_gaps(&self, owner: ObjectId, parts: &[ObjectId]) -> Option<u32> {
        let required = parts.iter().take_while(|&&part| self.implies(owner, part)).count();
        let has_no_gaps = parts[required..].windows(2).all(|pair| self.implies(pair[1], pair[0]));
        let mut group = parts.to_vec();
        group.sort_unstable();
        let least = self.minima.get(&(owner, group)).map_or(0, |&least| least.min(parts.len() as u32));
        has_no_gaps.then_some(least.max(required as u32))
    }
}
