//! The instances that `ancestor`, `all` and `reachable` stand for.

use std::rc::Rc;

use coomkit_model::{FeatureId, Selection, Selector, extension};
use smallvec::{SmallVec, smallvec};

use super::reach::{ELSEWHERE, Reach};
use super::{Grounder, Result, Scope};
use crate::SlotId;
use crate::build::Bit;

/// The most combinations of ancestors that a rule is applied for in one instance.
const MAX_MATCHES: usize = 100_000;

impl Grounder<'_> {
    fn way_to(&self, slot: SlotId) -> Vec<FeatureId> {
        self.ground.address(slot).0.iter().map(|step| step.feature).collect()
    }

    /// One for each combination of matches of some ancestors.
    pub(super) fn scopes(&self, this: SlotId, ancestors: &[Rc<Selection>]) -> Result<SmallVec<[Scope; 1]>> {
        let mut scopes: SmallVec<[Scope; 1]> = smallvec![Scope::of(this)];
        for selection in ancestors {
            extension();
            let (Selector::Ancestor(via), way) = (&selection.selector, self.way_to(this)) else { continue };
            let earlier = std::mem::take(&mut scopes);
            for (height, above) in self.lineage(this).enumerate().skip(1) {
                if selection.structures.contains(&self.structure_of(above))
                    && via.matches(self.model, &way[way.len() - height..])
                {
                    for mut scope in earlier.iter().cloned() {
                        scope.ancestors.push((selection.clone(), above));
                        scopes.push(scope);
                    }
                }
                if scopes.len() > MAX_MATCHES {
                    let message = format!("this rule has more than {MAX_MATCHES} combinations of ancestors");
                    return Err(self.too_large(&message, "Name the way to each with `via`."));
                }
            }
        }
        Ok(scopes)
    }

    pub(super) fn selected(&mut self, selection: &Selection, scope: &Scope) -> Reach {
        extension();
        let structure = selection.structures[0];
        match &selection.selector {
            Selector::Ancestor(_) => Reach::of(
                scope.ancestors.iter().filter(|(of, _)| **of == *selection).map(|at| (at.1, Bit::TRUE)).collect(),
            ),
            Selector::All(via) => {
                let instances = self.ground.instances[structure.index()].iter().copied();
                let matching = instances.filter(|&slot| via.matches(self.model, &self.way_to(slot)));
                let overflows = self.overflows_with(&|other| other == structure).into_iter();
                Reach {
                    overflows: overflows.map(|(_, overflow)| (overflow, ELSEWHERE)).collect(),
                    ..Reach::of(matching.map(|slot| (slot, self.presence(slot))).collect())
                }
            }
            Selector::Reachable(links) => self.reachable(links, scope.this),
        }
    }
}
