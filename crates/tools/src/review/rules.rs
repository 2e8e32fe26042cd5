//! Conditions that never hold, and defaults that never apply.

use std::rc::Rc;

use coomkit_engine::{Answer, Assumption, limits};
use coomkit_ground::{Atom, Audit, DefaultValue, Guard, MAX_AUDITED_ROWS, SlotId};
use coomkit_model::{FeatureId, MergeSort, Span, Statement};
use coomkit_session::data::Conflict;
use coomkit_session::explain::{Effort, describe_conflict};
use coomkit_session::halt::Halt;
use coomkit_session::solve::SpaceSolution;
use coomkit_session::space::Guarded;
use rustc_hash::FxHashSet;

use super::finding::FindingKind;
use super::reviewer::Reviewer;
use crate::traps::is_row;

/// Lists of assumptions that are all impossible, if a finding is to be made.
pub(super) type Cases = Vec<Vec<Assumption>>;

pub(super) struct Auditor<'a, 'r> {
    pub(super) reviewer: &'a mut Reviewer<'r>,
    pub(super) any: SpaceSolution,
    pub(super) guarded: Rc<Guarded>,
    /// Those of which some slot may be left without a value.
    pub(super) open_features: FxHashSet<FeatureId>,
}

impl Auditor<'_, '_> {
    fn is_impossible(&self, cases: &[Vec<Assumption>]) -> Result<bool, Halt> {
        let reasoner = self.reviewer.reasoner;
        let mut engine = self.any.space.engine(reasoner.clock)?;
        let budget = reasoner.budget().at_most(limits::REVIEW);
        let is_so = cases
            .iter()
            .all(|case| matches!(engine.extend(&self.any.solution, case, case.len(), budget), Answer::Refuted(_)));
        if reasoner.clock.step() { Err(Halt::time()) } else { Ok(is_so) }
    }

    pub(super) fn report(
        &mut self,
        (kind, span, message): (FindingKind, Span, &str),
        cases: &[Vec<Assumption>],
        mut guards: Vec<Guard>,
    ) {
        let reasoner = self.reviewer.reasoner;
        guards.merge_sort();
        // Past the time limit, what has been found is still reported.
        let blames = if reasoner.clock.is_expired() {
            None
        } else {
            self.guarded.blame(reasoner, cases, guards, Effort::FULL).ok().flatten()
        };
        let blames = blames.unwrap_or_default();
        self.reviewer.report(kind, span, message.into(), describe_conflict(reasoner.typed(), &blames, &[], &[]));
    }

    /// Whether the ground model shows all that a rule does. Notes it if not.
    pub(super) fn is_auditable(&mut self, audits: &[Audit]) -> Result<bool, Halt> {
        let (model, ground) = (self.reviewer.reasoner.typed(), &self.any.space.ground);
        let rule = &model[audits[0].rule];
        let above = |slot: SlotId| std::iter::successors(ground.place(slot), |(group, _)| ground.place(group.owner));
        let overflows = audits.iter().flat_map(|audit| {
            above(audit.instance).map(|(group, _)| group.overflow).chain(audit.overflows.iter().copied())
        });
        let overflows: FxHashSet<_> = overflows.filter(|&overflow| overflow != Atom::FALSE).collect();
        // The search for traps compares the rows of a price table, so here it is only asked whether each can match.
        let is_row = is_row(model, rule);
        let mut has_open_cell = false;
        for condition in &rule.conditions {
            condition.for_each_path(&mut |path| {
                has_open_cell |= path.feature().is_some_and(|at| self.open_features.contains(&at))
            });
        }
        let may_wait = !ground.waits.is_empty() && rule.touches_open_type(model) && (!is_row || has_open_cell);
        let (reason, is_auditable) =
            if !self.is_impossible(&Vec::from_iter(overflows.into_iter().map(|at| vec![Assumption::Holds(at)])))? {
                ("it ranges over a collection without a bound".into(), false)
            } else if rule.statement.restricts() && matches!(rule.statement, Statement::Script(_)) {
                ("whether it is redundant, since it is a pvSCL rule that is not compiled".into(), true)
            } else if may_wait {
                ("it reads a value that may be open".into(), false)
            } else if rule.statement.restricts() && rule.touches_open_type(model) && !is_row {
                ("whether it is redundant, since it may bound or derive a number without a range".into(), true)
            } else if rule.statement.restricts() && audits[0].violated.is_none() {
                (format!("the table has more than {MAX_AUDITED_ROWS} rows"), true)
            } else {
                return Ok(true);
            };
        if rule.statement.restricts() || !rule.conditions.is_empty() {
            let (file, line, _) = model.sources.locate(rule.span);
            self.reviewer.review.unchecked.push(format!("{file}:{line}: {reason}"));
        }
        Ok(is_auditable)
    }

    /// Whether a rule is never active. The rules of a block share their conditions, which are reported once.
    pub(super) fn is_idle(&mut self, audits: &[Audit], reported: &mut FxHashSet<Span>) -> Result<bool, Halt> {
        let rule = &self.reviewer.reasoner.typed()[audits[0].rule];
        let cases = |atom: &dyn Fn(&Audit) -> Atom| {
            Cases::from_iter(audits.iter().map(|audit| vec![Assumption::Holds(atom(audit))]))
        };
        let active = cases(&|audit| audit.active);
        if !self.is_impossible(&active)? {
            return Ok(false);
        }
        let is_in_dead_part =
            self.is_impossible(&cases(&|audit| self.any.space.ground.slot(audit.instance).presence))?;
        if let Some(&span) = rule.condition_spans.last().filter(|&&span| !is_in_dead_part && reported.insert(span)) {
            let message = if rule.conditions.len() > 1 {
                "these conditions never hold together"
            } else {
                "this condition never holds"
            };
            self.report((FindingKind::DeadCondition, span, message), &active, self.guarded.guards.clone());
        }
        Ok(true)
    }

    pub(super) fn defaults(&mut self, live: &[&[Audit]]) -> Result<(), Halt> {
        let (model, ground) = (self.reviewer.reasoner.typed(), self.any.space.ground.clone());
        let mut restricted = FxHashSet::default();
        for rule in model.rules.iter().filter(|rule| rule.statement.restricts()) {
            rule.for_each_path(&mut |path| restricted.extend(path.feature()));
        }
        // Nothing but a decision on the slot itself can displace such a default, and that displaces all others too.
        let is_firm = |default: &DefaultValue| {
            let rule = &model[default.rule];
            let is_constant =
                matches!(&rule.statement, Statement::Default { value: coomkit_model::Formula::Constant(_), .. });
            let is_free = ground
                .place(default.target)
                .is_some_and(|(group, _)| !restricted.contains(&group.feature) && !model[group.feature].is_static);
            is_constant && is_free && default.active == ground.slot(default.target).presence
        };
        let mut firm = rustc_hash::FxHashMap::<SlotId, &DefaultValue>::default();
        let live = FxHashSet::from_iter(live.iter().map(|audits| audits[0].rule));
        for defaults in ground.defaults.chunk_by(|a, b| a.rule == b.rule) {
            let rule = &model[defaults[0].rule];
            let cases = Cases::from_iter(
                defaults
                    .iter()
                    .map(|default| vec![Assumption::Holds(default.active), Assumption::Holds(default.holds)]),
            );
            if !live.contains(&defaults[0].rule) || defaults.iter().any(|default| default.input.is_some()) {
                continue;
            } else if self.is_impossible(&cases)? {
                let finding = (
                    FindingKind::DeadDefault,
                    rule.span,
                    "the value of this default is never possible where it applies",
                );
                self.report(finding, &cases, self.guarded.guards.clone());
            } else if defaults.iter().all(|default| firm.contains_key(&default.target)) {
                let (_, line, _) = model.sources.locate(model[firm[&defaults[0].target].rule].span);
                let message = format!("this default never applies, since the one in line {line} always comes first");
                self.reviewer.report(FindingKind::DeadDefault, rule.span, message, Conflict::default());
            } else {
                defaults
                    .iter()
                    .filter(|default| is_firm(default))
                    .for_each(|default| _ = firm.entry(default.target).or_insert(default));
            }
        }
        Ok(())
    }
}
