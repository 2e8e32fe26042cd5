//! Which entities one instance may be of at once.

use std::collections::BTreeSet;

use super::{Checker, Judgement, quoted};
use crate::evaluation::{Machine, Result};
use crate::language::ast::{Mention, Subtypes};
use crate::language::{EntityId, Name};
use crate::limits;
use crate::shape::Shape;

type Combination = BTreeSet<EntityId>;

impl Checker<'_, '_> {
    /// The entities of a complex instance must hang together by inheritance.
    pub(super) fn combination(&mut self, shape: &Shape) {
        let schema = self.schema;
        let Some(&first) = shape.entities.first() else { return };
        let (mut joined, mut apart) = (schema.lineages[first].clone(), shape.entities.clone());
        while let Some(at) = apart.iter().position(|&entity| schema.lineages[entity].iter().any(|e| joined.contains(e)))
        {
            joined.extend(&schema.lineages[apart.swap_remove(at)]);
        }
        for other in apart.into_iter().filter(|&entity| schema.entities[entity].supertypes.is_empty()) {
            let rule = (schema.entities[other].name.name, Name::SUPERTYPE);
            if self.selection.includes(rule) {
                let (first, other) = (schema.entity_name(first), schema.entity_name(other));
                self.tally.note(rule, Ok(Some(format!("no subtype in this instance joins `{other}` to `{first}`"))));
            }
        }
    }

    pub(super) fn subtypes(&mut self, shape: &Shape, id: EntityId) {
        let (schema, entity) = (self.schema, &self.schema.entities[id]);
        let rule = (entity.name.name, Name::ABSTRACT);
        if entity.is_abstract && self.selection.includes(rule) {
            let reason =
                || format!("`{}` is abstract, and the instance is of none of its subtypes", schema.entity_name(id));
            self.tally.note(rule, Ok(shape.leaves(schema).contains(&id).then(reason)));
        }
        let rule = (entity.name.name, Name::SUPERTYPE);
        for clause in entity.subtypes.iter().filter(|_| self.selection.includes(rule)).collect::<Vec<_>>() {
            let judgement: Judgement = is_allowed(self.machine, shape, &clause.body).map(|is_allowed| {
                (!is_allowed)
                    .then(|| format!("{} does not allow {}", quoted(self.schema_text, clause.at), shape.name(schema)))
            });
            self.tally.note(rule, judgement);
        }
    }
}

fn is_allowed(machine: &mut Machine, shape: &Shape, subtypes: &Subtypes) -> Result<bool> {
    machine.allow(limits::INSTANCE_STEPS)?;
    let mut present = Combination::new();
    let allowed = combinations(machine, shape, subtypes, &mut present)?;
    Ok(match subtypes {
        Subtypes::TotalOver(_) => !present.is_empty(),
        _ => present.is_empty() || allowed.contains(&present),
    })
}

/// The combinations that an expression allows among the entities of an instance. It also collects those that it names.
fn combinations(
    machine: &mut Machine,
    shape: &Shape,
    subtypes: &Subtypes,
    present: &mut Combination,
) -> Result<Vec<Combination>> {
    let schema = machine.schema;
    let own = |named: &Mention| schema.entity(named.name).filter(|&entity| shape.is(entity));
    let mut all = Vec::new();
    match subtypes {
        Subtypes::Entity(named) => {
            present.extend(own(named));
            all.extend(own(named).map(|entity| Combination::from([entity])));
        }
        Subtypes::TotalOver(named) => present.extend(named.iter().filter_map(own)),
        Subtypes::OneOf(operands) => {
            for operand in operands {
                all.extend(combinations(machine, shape, operand, present)?);
            }
        }
        Subtypes::And(operands) | Subtypes::AndOr(operands) => {
            all.push(Combination::new());
            for operand in operands {
                let mut next = combinations(machine, shape, operand, present)?;
                next.extend(matches!(subtypes, Subtypes::AndOr(_)).then(Combination::new));
                machine.spend(all.len().saturating_mul(next.len()).min(1 << 20) * 100)?;
                all = all.iter().flat_map(|a| next.iter().map(move |b| a | b)).collect();
            }
            all.retain(|combination| !combination.is_empty());
        }
    }
    Ok(all)
}
