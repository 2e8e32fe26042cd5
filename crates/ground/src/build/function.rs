//! Listed variables that stand for a class of a number, or for the result of a table.

use std::rc::Rc;

use smallvec::SmallVec;

use super::{Bit, Builder};
use crate::{Cause, Computation, Domain, RelationId, VariableId};

impl Builder {
    /// How many of some ascending cuts a range has reached.
    pub(crate) fn bucket(&mut self, source: VariableId, cuts: Rc<[i64]>) -> VariableId {
        if cuts.is_empty() {
            return VariableId::UNIT;
        }
        self.define(Domain::Listed(cuts.len() as u32 + 1), Computation::Bucket { source, cuts })
    }

    /// A variable of so many values, one of which is given for each combination of the sources.
    pub(crate) fn mapped(&mut self, sources: &[VariableId], values: Rc<[u32]>, size: usize) -> VariableId {
        if size == 1 {
            return VariableId::UNIT;
        }
        // A source of one value does not move the place of any combination.
        let sources = sources.iter().copied().filter(|&source| self.bounds(source).1 > 0).collect();
        self.define(Domain::Listed(size as u32), Computation::Mapping { sources, values })
    }

    /// A variable of so many values that two relations over itself and the sources determine. They hold whatever
    /// rules are switched off, as a definition does.
    pub(crate) fn determined(&mut self, sources: &[VariableId], relations: [RelationId; 2], size: usize) -> VariableId {
        let mut scope: SmallVec<[VariableId; 4]> = sources.into();
        let key = (relations[0], scope.clone());
        if let Some(&known) = self.determined.get(&key) {
            return known;
        }
        let cause = std::mem::replace(&mut self.origin.cause, Cause::Tree);
        let variable = self.variable(Domain::Listed(size as u32), Bit::TRUE);
        scope.insert(0, variable);
        relations.into_iter().for_each(|relation| self.post(scope.clone(), relation));
        self.origin.cause = cause;
        self.determined.insert(key, variable);
        variable
    }
}
