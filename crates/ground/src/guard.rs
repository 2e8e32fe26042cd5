//! A ground model in which each rule can be switched off, for finding out which rules are to blame.

use std::ops::Range;
use std::rc::Rc;

use coomkit_model::{MergeSort, Number, RuleId};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::{
    Atom, Cause, Constraint, Domain, Form, Ground, Network, Origin, Relation, RelationId, SetId, SlotId, ValueSet,
    Variable, VariableId,
};

/// One instance of a rule binds only where its variable is 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Guard {
    pub rule: RuleId,
    pub instance: SlotId,
    pub variable: VariableId,
}

/// Constraints that stand for all the rules of a [`RuleTable`](crate::RuleTable) in one instance.
#[derive(Clone, Debug)]
pub(crate) struct Equation {
    pub(crate) constraints: Range<usize>,
    pub(crate) instance: SlotId,
    /// Where a row that matches binds the target.
    pub(crate) active: Atom,
    pub(crate) sources: SmallVec<[VariableId; 4]>,
    /// A constant, or a scaled range.
    pub(crate) target: Form,
    pub(crate) rows: Rc<RuleRows>,
}

/// For each row: its rule, unless that has constraints of its own; a cell for each source; and the target's number.
#[derive(Debug)]
pub(crate) struct RuleRows {
    pub(crate) rules: Vec<Option<RuleId>>,
    pub(crate) cells: Vec<ValueSet>,
    pub(crate) numbers: Vec<Number>,
}

impl Equation {
    /// Adds a constraint for each rule, so that each can be switched off alone.
    fn split(&self, network: &mut Network, sets: &mut FxHashMap<ValueSet, SetId>) {
        let target = self.target.variables().first().copied().unwrap_or(VariableId::UNIT);
        let bounds = network.variable(target).bounds();
        let scope: SmallVec<_> = self.sources.iter().copied().chain([target, self.active.variable]).collect();
        let rows = self.rows.cells.chunks(self.sources.len()).zip(&self.rows.numbers).zip(&self.rows.rules);
        for ((cells, number), rule) in rows {
            let Some(rule) = *rule else { continue };
            let value = match &self.target {
                Form::Scaled { step, offset, .. } => (number - offset).divide(step).and_then(|value| value.to_i64()),
                form => (form.evaluate(&|_| 0) == *number).then_some(0),
            };
            let others = ValueSet::of(value).complement(bounds);
            let cells = cells.iter().cloned().chain([others]).map(|cell| {
                *sets.entry(cell).or_insert_with_key(|cell| {
                    network.sets.push(cell.clone());
                    SetId::new(network.sets.len() - 1)
                })
            });
            let cells = cells.chain([self.active.values]).collect();
            let (relation, origin) =
                (RelationId::new(network.relations.len()), Origin { cause: Cause::Rule(rule), slot: self.instance });
            network.relations.push(Relation { allows: false, width: scope.len() as u32, cells });
            network.constraints.push(Constraint { scope: scope.clone(), relation, origin });
        }
    }
}

impl Ground {
    /// The guards are in the order of the rules. What a rule implies for a number without a range, its bounds or its
    /// formula, is built into that number and stays.
    pub fn guarded(&self) -> (Self, Vec<Guard>) {
        let mut ground = self.clone();
        let (network, mut sets) = (&mut ground.network, FxHashMap::default());
        for equation in self.equations.iter().rev() {
            network.constraints.drain(equation.constraints.clone());
        }
        std::mem::take(&mut ground.equations).iter().for_each(|equation| equation.split(network, &mut sets));
        let [off, on] = [0, 1].map(|value| {
            network.sets.push(ValueSet::range(value, value));
            SetId::new(network.sets.len() - 1)
        });
        let (mut guards, mut switches, mut relations) = (Vec::new(), FxHashMap::default(), FxHashMap::default());
        for constraint in &mut network.constraints {
            let (Cause::Rule(rule), instance) = (constraint.origin.cause, constraint.origin.slot) else { continue };
            let switch = *switches.entry(constraint.origin).or_insert_with(|| {
                let (variable, domain) = (VariableId::new(network.variables.len()), Domain::Listed(2));
                guards.push(Guard { rule, instance, variable });
                let origin = constraint.origin;
                network.variables.push(Variable { domain, presence: Atom::TRUE, definition: None, origin });
                variable
            });
            constraint.scope.insert(0, switch);
            constraint.relation = *relations.entry(constraint.relation).or_insert_with_key(|&plain: &RelationId| {
                let plain = &network.relations[plain.index()];
                let mut cells: Vec<_> =
                    plain.rows().flat_map(|row| std::iter::once(on).chain(row.iter().copied())).collect();
                if plain.allows {
                    cells.extend(std::iter::once(off).chain((0..plain.width).map(|_| SetId::ANY)));
                }
                network.relations.push(Relation { allows: plain.allows, width: plain.width + 1, cells });
                RelationId::new(network.relations.len() - 1)
            });
        }
        guards.merge_sort_by_key(|guard| guard.rule);
        (ground, guards)
    }
}
