//! Rules and table rows that change nothing. Each is tested against those that still stand, the last one first, so
//! all that are reported can be deleted together.

use coomkit_engine::{Answer, Assumption, Engine, Solution, Stack, limits};
use coomkit_ground::{Audit, Guard, TableReading};
use coomkit_model::{MergeSort, RuleId, Span, Statement, Table};
use coomkit_session::halt::Halt;
use coomkit_session::solve::Reasoner;
use coomkit_session::space::Guarded;
use rustc_hash::FxHashSet;

use super::finding::FindingKind;
use super::rules::{Auditor, Cases};
use crate::traps::is_in_first_table;

/// A `forbid` row is compared with the `allow` rows of its table if there are at most so many.
const MOST_ALLOWING_ROWS: usize = 64;

/// A finding, the cases that are impossible, and the guards that make them so.
type Redundancy = ((FindingKind, Span, &'static str), Cases, Vec<Guard>);

struct Pruner<'p> {
    reasoner: Reasoner<'p>,
    guarded: &'p Guarded,
    engine: &'p mut Engine,
    /// With every rule switched on.
    valid: Solution,
    /// The switches of the rules that a test is made against.
    stack: Stack,
    idle: FxHashSet<RuleId>,
    found: Vec<Redundancy>,
}

impl Auditor<'_, '_> {
    /// Idle rules have been reported. They are dropped first, so that no other is called redundant on their account.
    pub(super) fn drop_redundant_rules(&mut self, live: Vec<&[Audit]>, idle: Vec<&[Audit]>) -> Result<(), Halt> {
        let (reasoner, guarded) = (self.reviewer.reasoner, self.guarded.clone());
        let has_switch = |audit: &Audit| {
            let (model, rule) = (reasoner.typed(), &reasoner.typed()[audit.rule]);
            audit.violated.is_some() && !rule.touches_open_type(model) && !is_in_first_table(model, rule)
        };
        let rules = Vec::from_iter(live.iter().chain(&idle).copied().filter(|audits| has_switch(&audits[0])));
        let mut engine = guarded.space.engine(reasoner.clock)?;
        let all_on = Vec::from_iter(guarded.guards.iter().map(|guard| Assumption::Is(guard.variable, 1)));
        let Answer::Solved(valid) = engine.solve(&all_on, reasoner.budget()) else { return Err(reasoner.gave_up()) };
        let idle = idle.iter().map(|audits| audits[0].rule).collect();
        let mut pruner = Pruner {
            reasoner,
            guarded: &guarded,
            engine: &mut engine,
            valid,
            stack: Stack::default(),
            idle,
            found: Vec::new(),
        };
        let examined = FxHashSet::from_iter(rules.iter().map(|audits| audits[0].rule));
        pruner.switch_on(guarded.guards.iter().filter(|guard| !examined.contains(&guard.rule)));
        let outcome = pruner.prune(&rules);
        let found = pruner.found;
        drop(engine);
        // Explaining in between would undo the assumptions that successive tests share.
        found.into_iter().for_each(|(finding, cases, core)| self.report(finding, &cases, core));
        if reasoner.clock.is_expired() { Err(Halt::time()) } else { outcome.map(drop) }
    }
}

impl Pruner<'_> {
    fn switch_on<'g>(&mut self, guards: impl Iterator<Item = &'g Guard>) {
        guards.for_each(|guard| self.stack.push(self.engine, Assumption::Is(guard.variable, 1)));
    }

    /// Gives the rules that stay. Halving the list lets successive tests share most of their assumptions.
    fn prune(&mut self, rules: &[&[Audit]]) -> Result<Vec<RuleId>, Halt> {
        let (earlier, later) = match rules {
            [] => return Ok(Vec::new()),
            [audits] => return Ok(Vec::from_iter(self.stays(audits)?.then_some(audits[0].rule))),
            _ => rules.split_at(rules.len() / 2),
        };
        let (guarded, height) = (self.guarded, self.stack.height());
        self.switch_on(earlier.iter().flat_map(|audits| guarded.guards_of(audits[0].rule)));
        let mut kept = self.prune(later)?;
        self.stack.truncate(height);
        self.switch_on(kept.iter().flat_map(|&rule| guarded.guards_of(rule)));
        kept.extend(self.prune(earlier)?);
        self.stack.truncate(height);
        Ok(kept)
    }

    /// The guards that refute every case; or else a solution of one, unless the budget ran out.
    fn refute(&mut self, cases: &[Vec<Assumption>]) -> Result<Result<Vec<Guard>, Option<Solution>>, Halt> {
        let mut blamed = Vec::new();
        for case in cases {
            match self.engine.extend_stack(
                &self.valid,
                &mut self.stack,
                case,
                self.reasoner.budget().at_most(limits::REVIEW),
            ) {
                _ if self.reasoner.clock.step() => return Err(Halt::time()),
                Answer::Refuted(core) => blamed.extend(core.into_iter().map(Assumption::variable)),
                Answer::Solved(solution) => return Ok(Err(Some(solution))),
                Answer::Unknown => return Ok(Err(None)),
            }
        }
        blamed.merge_sort();
        blamed.dedup();
        let guards = &self.guarded.guards;
        let places =
            blamed.iter().filter_map(|variable| guards.binary_search_by_key(variable, |guard| guard.variable).ok());
        Ok(Ok(places.map(|place| guards[place]).collect()))
    }

    fn stays(&mut self, audits: &[Audit]) -> Result<bool, Halt> {
        let (rule, is_idle) = (&self.reasoner.typed()[audits[0].rule], self.idle.contains(&audits[0].rule));
        let cases = Cases::from_iter(audits.iter().filter_map(|audit| Some(vec![Assumption::Holds(audit.violated?)])));
        match (self.refute(&cases)?, &rule.statement) {
            (Ok(core), _) => {
                let message = if core.is_empty() { "this rule always holds" } else { "this rule follows from others" };
                self.found.extend((!is_idle).then_some((
                    (FindingKind::RedundantRule, rule.span, message),
                    cases,
                    core,
                )));
                return Ok(false);
            }
            (Err(_), Statement::Table(table)) if table.is_constant() && !is_idle => {
                self.prune_rows(table, &Vec::from_iter(audits.iter().flat_map(|audit| &audit.readings)))?;
            }
            _ => {}
        }
        Ok(true)
    }

    /// A row matters only in a configuration that the other rules allow, and that no other row decides as it does.
    fn prune_rows(&mut self, table: &Table, readings: &[&TableReading]) -> Result<(), Halt> {
        let mut stands = vec![true; table.rows.len()];
        for (at, row) in table.rows.iter().enumerate().rev() {
            let standing = |allows| {
                Vec::from_iter(
                    (0..stands.len())
                        .filter(|&other| other != at && stands[other] && table.rows[other].allows == allows),
                )
            };
            let rivals = standing(row.allows);
            if row.allows && rivals.is_empty() {
                continue;
            }
            let matches = Cases::from_iter(
                readings
                    .iter()
                    .map(|reading| vec![Assumption::Holds(reading.applies), Assumption::Holds(reading.rows[at])]),
            );
            let mut alone = matches.clone();
            for (case, reading) in alone.iter_mut().zip(readings) {
                case.extend(rivals.iter().map(|&other| Assumption::Fails(reading.rows[other])));
            }
            let allowing = if row.allows { Vec::new() } else { standing(true) };
            if (1..=MOST_ALLOWING_ROWS).contains(&allowing.len()) {
                let allowed = readings.iter().zip(&alone).flat_map(|(reading, case)| {
                    allowing.iter().map(|&other| [case, &[Assumption::Holds(reading.rows[other])][..]].concat())
                });
                alone = allowed.collect();
            }
            let (message, cases, core) = match self.refute(&matches)? {
                Ok(core) => ("no configuration matches this row", matches, core),
                Err(Some(example))
                    if alone
                        .iter()
                        .any(|case| case.iter().all(|&assumption| self.engine.satisfies(&example, assumption))) =>
                {
                    continue;
                }
                Err(_) => match self.refute(&alone)? {
                    Ok(core) => ("the other rows make this one needless", alone, core),
                    Err(_) => continue,
                },
            };
            stands[at] = false;
            self.found.push(((FindingKind::RedundantRow, row.span, message), cases, core));
        }
        Ok(())
    }
}
