//! The statements that restrict, each for one instance.

use std::rc::Rc;

use coomkit_model::{Comparison, Condition, Formula, Graph, Index, Path, Position, Rule, RuleId, Statement};

use super::formula::Term;
use super::{Grounder, Result, Scope};
use crate::SlotId;
use crate::build::Bit;

impl Grounder<'_> {
    pub(super) fn apply(&mut self, id: RuleId, rule: &Rule, scope: &Scope) -> Result<()> {
        self.start_trace();
        let [conditions, may_hold] = self.traced_conjunction(&rule.conditions, scope)?;
        let active = self.builder.and(self.existence(scope), conditions);
        let mut settled = Bit::FALSE;
        match &rule.statement {
            Statement::Table(table) => self.enforce_table(id, table, scope, active)?,
            Statement::Imply { target, value } => {
                self.implication(target, value, scope, active)?.iter().for_each(|nogood| self.builder.forbid(nogood));
            }
            Statement::Require(Condition::Graph(Graph::Acyclic, links))
                if rule.conditions.is_empty() && !self.setting.is_spelled_out =>
            {
                self.rank_links(id, links, scope)?;
            }
            Statement::Require(condition) if self.require_clause(condition, scope, active) => {}
            Statement::Require(_) | Statement::Exists { .. } => {
                let violated = self.statement_violated(&rule.statement, scope)?;
                self.forbid_through_references(&[active, violated]);
                if matches!(rule.statement, Statement::Require(_)) {
                    let is_decided = self.take_settled();
                    settled = self.builder.and(is_decided, !violated);
                }
            }
            Statement::Use(usage) => self.use_resource(usage, scope, active)?,
            Statement::Level(resource) => self.keep_level(resource, scope)?,
            _ => self.note_soft_rule(id, scope, conditions)?,
        }
        if rule.statement.restricts() {
            self.finish_rule([self.existence(scope), may_hold, !settled]);
        }
        if self.setting.audit {
            self.audit(id, scope, active)?;
        }
        Ok(())
    }

    /// Ends the trace of a rule that restricts. It may be violated only where all the bits hold.
    pub(super) fn finish_rule(&mut self, unsettled: impl IntoIterator<Item = Bit>) {
        self.is_growth_limited |= !self.trace.overflows.is_empty();
        if !self.trace.opens.is_empty() {
            let unsettled = self.builder.all(unsettled);
            self.finish_trace(unsettled);
        }
    }

    /// Where all of a rule's conditions hold, given that its instance exists.
    pub(super) fn conjunction(&mut self, conditions: &[Rc<Condition>], scope: &Scope) -> Result<Bit> {
        let mut all = Bit::TRUE;
        for condition in conditions {
            let satisfied = self.satisfied(condition, scope)?;
            all = self.builder.and(all, satisfied);
        }
        Ok(all)
    }

    pub(super) fn statement_violated(&mut self, statement: &Statement, scope: &Scope) -> Result<Bit> {
        match statement {
            Statement::Require(condition) => self.violated(condition, scope),
            Statement::Table(table) => self.table_violated(table, scope),
            Statement::Exists { path, rules } => {
                let (scopes, reach) = self.bind(path, scope);
                let mut witnesses = Vec::from_iter(reach.overflows.iter().map(|&(overflow, _)| overflow));
                for (scope, &(_, exists)) in scopes.iter().zip(&reach.slots) {
                    let mut demands = vec![exists];
                    for rule in rules {
                        let active = self.conjunction(&rule.conditions, scope)?;
                        let violated = self.statement_violated(&rule.statement, scope)?;
                        demands.push(!self.builder.and(active, violated));
                    }
                    witnesses.push(self.builder.all(demands));
                    self.check_limits()?;
                }
                Ok(!self.builder.any(witnesses))
            }
            _ => Ok(Bit::FALSE),
        }
    }

    /// The conjunctions that violate an `imply`.
    pub(super) fn implication(
        &mut self,
        target: &Path,
        value: &Formula,
        scope: &Scope,
        active: Bit,
    ) -> Result<Vec<[Bit; 4]>> {
        let value = self.stored(target, value, scope)?;
        let mut nogoods = vec![[active, value.fault, Bit::TRUE, Bit::TRUE]];
        let writes = self.builder.all(value.needs().into_iter().chain([active]));
        self.note_clash(Bit::FALSE);
        for (slot, exists) in self.reach(target, scope).slots {
            // The rule does not wait for the slot that it writes.
            let opens = self.trace.opens.len();
            let held = self.read(slot)?;
            self.trace.opens.truncate(opens);
            self.note_write(slot, exists, held.open);
            let (_, differs) = self.compare_shapes(Comparison::Equal, &held.shape, &value.shape);
            nogoods.push([writes, exists, !held.open, differs]);
        }
        for (owned, slot, overflow) in self.created(target, scope) {
            let is_missing = !slot.map_or(overflow, |slot| self.presence(slot));
            nogoods.push([writes, owned, is_missing, Bit::TRUE]);
            let clash = self.builder.and(owned, is_missing);
            self.note_clash(clash);
        }
        Ok(nogoods)
    }

    /// A formula's value, rounded to the grid of the slots that it is stored in.
    pub(super) fn stored(&mut self, target: &Path, value: &Formula, scope: &Scope) -> Result<Term> {
        let term = self.term(value, scope)?;
        Ok(Term { shape: self.builder.round(&term.shape, target.digits(self.model)), ..term })
    }

    /// The slot that writing to a path brings into being, for each part that may own it: where that part is taken,
    /// the slot if it is instantiated, and else where it may lie beyond.
    pub(super) fn created(&mut self, target: &Path, scope: &Scope) -> Vec<(Bit, Option<SlotId>, Bit)> {
        let Some((last, way)) = target.steps.split_last().filter(|_| !target.is_plural(self.model)) else {
            return Vec::new();
        };
        let index = match last.index {
            Index::All => 0,
            Index::At(Position::FromFirst(index))
            | Index::Range(Position::FromFirst(index), Position::FromFirst(_)) => index,
            _ => return Vec::new(),
        };
        let mut owners = self.reach_by(&target.start, way, scope);
        self.dereference(&mut owners, true);
        let slots = owners.slots.into_iter().filter_map(|(owner, taken)| {
            let crate::Content::Part(first) = self.ground.slot(owner).content else { return None };
            let group = first.index() + self.model.position_in(self.structure_of(owner), last.feature);
            let may_exist = self.model[self.ground.groups[group].feature].cardinality.max.is_none_or(|max| index < max);
            Some((
                taken,
                self.ground.groups[group].member(index),
                if may_exist { self.overflows[group] } else { Bit::FALSE },
            ))
        });
        slots.collect()
    }
}
