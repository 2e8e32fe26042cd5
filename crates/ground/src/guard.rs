//! A ground model in which each rule can be switched off, for finding out which rules are to blame.

use coomkit_model::RuleId;
use rustc_hash::FxHashMap;

use crate::{Atom, Cause, Domain, Ground, Relation, RelationId, SetId, SlotId, ValueSet, Variable, VariableId};

/// One instance of a rule binds only where its variable is 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Guard {
    pub rule: RuleId,
    pub instance: SlotId,
    pub variable: VariableId,
}

impl Ground {
    /// The guards are in the order of the rules. What a rule implies for a number without a range, its bounds or its
    /// formula, is built into that number and stays.
    pub fn guarded(&self) -> (Self, Vec<Guard>) {
        let mut ground = self.clone();
        let network = &mut ground.network;
        let [off, on] = [0, 1].map(|value| {
            network.sets.push(ValueSet::range(value, value));
            SetId::new(network.sets.len() - 1)
        });
        let (mut guards, mut relations) = (Vec::<Guard>::new(), FxHashMap::default());
        for constraint in &mut network.constraints {
            let (Cause::Rule(rule), instance) = (constraint.origin.cause, constraint.origin.slot) else { continue };
            if guards.last().is_none_or(|last| (last.rule, last.instance) != (rule, instance)) {
                guards.push(Guard { rule, instance, variable: VariableId::new(network.variables.len()) });
                let (domain, origin) = (Domain::Listed(2), constraint.origin);
                network.variables.push(Variable { domain, presence: Atom::TRUE, definition: None, origin });
            }
            constraint.scope.insert(0, VariableId::new(network.variables.len() - 1));
            constraint.relation = *relations.entry(constraint.relation).or_insert_with_key(|&plain: &RelationId| {
                let plain = &self.network.relations[plain.index()];
                let mut cells: Vec<_> =
                    plain.rows().flat_map(|row| std::iter::once(on).chain(row.iter().copied())).collect();
                if plain.allows {
                    cells.extend(std::iter::once(off).chain((0..plain.width).map(|_| SetId::ANY)));
                }
                network.relations.push(Relation { allows: plain.allows, width: plain.width + 1, cells });
                RelationId::new(network.relations.len() - 1)
            });
        }
        (ground, guards)
    }
}
