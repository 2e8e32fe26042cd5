//! Builds small networks, and lists their solutions by brute force.

use std::rc::Rc;

use coomkit_engine::limits::Thresholds;
use coomkit_engine::{Engine, Meter, Solution, Subject, check_explanations};
use coomkit_ground::{
    Atom, Cause, Clock, Computation, Constraint, Domain, Ground, Network, Origin, Relation, RelationId, SetId, SlotId,
    ValueSet, Variable, VariableId,
};

const ORIGIN: Origin = Origin { cause: Cause::Tree, slot: SlotId::ROOT };

/// Low enough for every stage of the search to run within a few dozen conflicts.
pub(crate) const LOW: Thresholds = Thresholds {
    branching: Some(false),
    method: None,
    catalogue: 2,
    stall: 2,
    restart_unit: 1,
    most_learned: 4,
    handover: 40,
    longest_learned: 4,
    probing: 5,
    symmetry: 0,
    creep: 4,
    idle_literals: 0,
    busy_literals: 5,
};

pub(crate) struct Draft(pub(crate) Network);

impl Draft {
    pub(crate) fn new() -> Self {
        let sets = vec![ValueSet::default(), ValueSet::range(i64::MIN, i64::MAX)];
        let mut draft = Self(Network { sets, ..Network::default() });
        draft.free(Domain::Listed(1));
        draft
    }

    pub(crate) fn variable(&mut self, domain: Domain, definition: Option<Computation>) -> VariableId {
        self.0.variables.push(Variable { domain, presence: Atom::TRUE, definition, origin: ORIGIN });
        VariableId::new(self.0.variables.len() - 1)
    }

    pub(crate) fn free(&mut self, domain: Domain) -> VariableId {
        self.variable(domain, None)
    }

    /// A range that holds every result of the computation, none of which is larger than `size`.
    pub(crate) fn computed(&mut self, size: i64, computation: Computation) -> VariableId {
        self.variable(Domain::Range(-size, size), Some(computation))
    }

    pub(crate) fn lookup(&mut self, source: VariableId, values: &[i64]) -> VariableId {
        let domain = Domain::Range(*values.iter().min().unwrap(), *values.iter().max().unwrap());
        self.variable(domain, Some(Computation::Lookup { source, values: values.into() }))
    }

    pub(crate) fn size(&self, variable: VariableId) -> i64 {
        let (low, high) = self.0.variable(variable).bounds();
        high.max(-low)
    }

    pub(crate) fn sum(&mut self, terms: &[(i64, VariableId)], divisor: i64) -> VariableId {
        let size = terms.iter().map(|&(weight, term)| weight.abs() * self.size(term)).sum();
        self.computed(size, Computation::Sum { terms: terms.into(), constant: 0, divisor })
    }

    pub(crate) fn within(&mut self, variable: VariableId, low: i64, high: i64) -> Atom {
        self.0.sets.push(ValueSet::range(low, high));
        Atom { variable, values: SetId::new(self.0.sets.len() - 1) }
    }

    pub(crate) fn forbid(&mut self, atoms: &[Atom]) {
        let cells = atoms.iter().map(|atom| atom.values).collect();
        self.0.relations.push(Relation { allows: false, width: atoms.len() as u32, cells });
        let (scope, relation) = (atoms.iter().map(|atom| atom.variable).collect(), self.0.relations.len() - 1);
        self.0.constraints.push(Constraint { scope, relation: RelationId::new(relation), origin: ORIGIN });
    }

    pub(crate) fn engine(&self, subjects: Vec<Subject>, thresholds: Thresholds, meter: &Meter) -> Engine {
        check_explanations();
        let mut ground = Ground::default();
        ground.network = self.0.clone();
        let mut engine = Engine::with_thresholds(Rc::new(ground), subjects, (thresholds, meter.clone()));
        assert!(engine.prepare(&Clock::default()));
        engine
    }

    fn is_allowed(&self, values: &[i64]) -> bool {
        self.0.constraints.iter().all(|constraint| {
            let cells = constraint.scope.iter().zip(&self.0.relation(constraint.relation).cells);
            !cells.into_iter().all(|(variable, &cell)| self.0.set(cell).contains(values[variable.index()]))
        })
    }

    /// The values that a variable can take after those of the earlier ones.
    fn options(&self, earlier: &[i64]) -> std::ops::RangeInclusive<i64> {
        let id = VariableId::new(earlier.len());
        let variable = self.0.variable(id);
        let result = variable.definition.as_ref().map(|at| at.evaluate(&self.0, id, &|at| earlier[at.index()]));
        let (low, high) = result.map_or(variable.bounds(), |result| (result, result));
        low..=high
    }

    /// The values of a solution, once they are seen to keep every definition and constraint.
    pub(crate) fn verified(&self, engine: &Engine, solution: &Solution) -> Vec<i64> {
        let values: Vec<_> =
            (0..self.0.variables.len()).map(|at| engine.value(solution, VariableId::new(at))).collect();
        let is_defined = (0..values.len()).all(|at| self.options(&values[..at]).contains(&values[at]));
        assert!(is_defined && self.is_allowed(&values), "{values:?} is no solution");
        values
    }

    pub(crate) fn solutions(&self) -> Vec<Vec<i64>> {
        let mut all = vec![Vec::new()];
        for _ in &self.0.variables {
            all =
                all.iter().flat_map(|known| self.options(known).map(move |at| [&known[..], &[at]].concat())).collect();
        }
        all.retain(|values| self.is_allowed(values));
        all
    }
}
