//! Builds a network from truth values and numbers, and knows nothing of COOM.
//!
//! Equal things are built once. Nothing gets a variable until a constraint needs one.

mod arithmetic;
mod cases;
mod comparison;
mod function;
mod linear;
mod logic;
mod quotient;
mod shape;
mod tabulation;
mod vanishing;

use coomkit_model::MergeSort;
pub(crate) use linear::{Linear, MAX_MAGNITUDE};
pub(crate) use logic::Bit;
use rustc_hash::FxHashMap;
pub(crate) use shape::Shape;
use smallvec::SmallVec;
pub(crate) use tabulation::{List, ranks};

use crate::{
    Atom, Cause, Computation, Constraint, Domain, Network, Origin, Relation, RelationId, SetId, SlotId, ValueSet,
    Variable, VariableId,
};

pub(crate) struct Builder {
    pub(crate) network: Network,
    /// What is being ground: the origin of all that is built.
    pub(crate) origin: Origin,
    /// Set when a formula has grown too large to evaluate. What is built after that is meaningless.
    pub(crate) is_overgrown: bool,
    /// Set when work was cut short for its size, with the same consequence.
    pub(crate) is_full: bool,
    logic: logic::Logic,
    memory: tabulation::Memory,
    /// For the presence of an optional slot, that of the slot before it, or of its owner.
    predecessors: FxHashMap<Atom, Atom>,
    sets: FxHashMap<ValueSet, SetId>,
    relations: FxHashMap<Relation, RelationId>,
    computations: FxHashMap<(Computation, (i64, i64)), VariableId>,
    determined: FxHashMap<(RelationId, SmallVec<[VariableId; 4]>), VariableId>,
}

impl Builder {
    pub(crate) fn new() -> Self {
        let mut builder = Self {
            network: Network::default(),
            origin: Origin { cause: Cause::Tree, slot: SlotId::ROOT },
            is_overgrown: false,
            is_full: false,
            logic: logic::Logic::new(),
            memory: tabulation::Memory::default(),
            predecessors: FxHashMap::default(),
            sets: FxHashMap::default(),
            relations: FxHashMap::default(),
            computations: FxHashMap::default(),
            determined: FxHashMap::default(),
        };
        builder.set(ValueSet::default());
        builder.set(ValueSet::range(i64::MIN, i64::MAX));
        builder.variable(Domain::Listed(1), Bit::TRUE);
        builder
    }

    pub(crate) fn finish(mut self) -> Network {
        let mut relations: Vec<_> = self.relations.into_iter().collect();
        relations.merge_sort_by_key(|&(_, id)| id);
        self.network.relations = relations.into_iter().map(|(relation, _)| relation).collect();
        self.network
    }

    /// A measure of the memory in use.
    pub(crate) fn size(&self) -> usize {
        self.network.variables.len() + self.network.constraints.len() + self.logic.len()
    }

    pub(crate) fn bounds(&self, variable: VariableId) -> (i64, i64) {
        self.network.variable(variable).bounds()
    }

    pub(crate) fn set(&mut self, values: ValueSet) -> SetId {
        *self.sets.entry(values).or_insert_with_key(|values| {
            self.network.sets.push(values.clone());
            SetId::new(self.network.sets.len() - 1)
        })
    }

    /// A variable that is free within its domain where `presence` holds, and undefined elsewhere.
    pub(crate) fn variable(&mut self, domain: Domain, presence: Bit) -> VariableId {
        let atom = self.atom(presence);
        self.logic.presences.push(presence);
        self.network.variables.push(Variable { domain, presence: atom, definition: None, origin: self.origin });
        VariableId::new(self.network.variables.len() - 1)
    }

    /// Where a variable is not undefined.
    pub(crate) fn presence(&self, variable: VariableId) -> Bit {
        self.logic.presences[variable.index()]
    }

    /// The domain must hold every result of the computation.
    fn define(&mut self, domain: Domain, computation: Computation) -> VariableId {
        let bounds = match domain {
            Domain::Listed(size) => (0, size.into()),
            Domain::Range(low, high) => (low, high),
        };
        let next = VariableId::new(self.network.variables.len());
        let entry = self.computations.entry((computation, bounds));
        *entry.or_insert_with_key(|(computation, _)| {
            let definition = Some(computation.clone());
            self.logic.presences.push(Bit::TRUE);
            self.network.variables.push(Variable { domain, presence: Atom::TRUE, definition, origin: self.origin });
            next
        })
    }

    /// Adds a table constraint.
    pub(crate) fn constrain(&mut self, scope: SmallVec<[VariableId; 4]>, allows: bool, cells: Vec<SetId>) {
        let relation = self.relation(allows, scope.len(), cells);
        self.post(scope, relation);
    }

    pub(crate) fn relation(&mut self, allows: bool, width: usize, cells: Vec<SetId>) -> RelationId {
        let next = RelationId::new(self.relations.len());
        *self.relations.entry(Relation { allows, width: width as u32, cells }).or_insert(next)
    }

    /// Adds a table constraint whose relation is known.
    pub(crate) fn post(&mut self, scope: SmallVec<[VariableId; 4]>, relation: RelationId) {
        self.network.constraints.push(Constraint { scope, relation, origin: self.origin });
    }
}
