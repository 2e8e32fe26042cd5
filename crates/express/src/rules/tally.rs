//! Judgements to a report.

use rustc_hash::FxHashMap;

use super::RuleName;
use crate::evaluation::{Failure, Result};
use crate::language::Schema;
use crate::report::{Finding, Report, Rule, Verdict};

/// The reason, if a rule is violated.
pub(super) type Judgement = Result<Option<String>>;

#[derive(Default)]
pub(super) struct Tally {
    /// The checks of the present instance.
    open: Vec<(RuleName, Judgement)>,
    rules: FxHashMap<RuleName, Rule>,
    findings: Vec<Finding>,
    limit: Option<String>,
}

fn spelt(schema: &Schema, (owner, label): RuleName) -> String {
    format!("{}.{}", schema.text(owner), schema.text(label))
}

impl Tally {
    /// The rule of a type may apply to many values of one instance. That is one check, with the worst judgement.
    pub(super) fn note(&mut self, rule: RuleName, judgement: Judgement) {
        match self.open.iter_mut().find(|(other, _)| *other == rule) {
            None => self.open.push((rule, judgement)),
            Some((_, earlier)) => {
                if matches!((&*earlier, &judgement), (Ok(None), _) | (Err(_), Ok(Some(_)))) {
                    *earlier = judgement;
                }
            }
        }
    }

    /// Takes the id and the line of the instance.
    pub(super) fn close(&mut self, schema: &Schema, instance: Option<(u64, u32)>) {
        for (rule, judgement) in self.open.drain(..) {
            let counts = self.rules.entry(rule).or_default();
            let (verdict, reason, cycle) = match judgement.map_err(|failure| *failure) {
                Ok(None) => {
                    counts.passed += 1;
                    continue;
                }
                Ok(Some(reason)) => {
                    counts.violated += 1;
                    (Verdict::Violated, reason, None)
                }
                Err(Failure { reason, is_limit, cycle, within }) => {
                    counts.not_evaluated += 1;
                    if is_limit {
                        self.limit.get_or_insert_with(|| reason.clone());
                    }
                    (Verdict::NotEvaluated, within.map_or(reason.clone(), |call| format!("{reason}, in {call}")), cycle)
                }
            };
            let (instance, line) = instance.map(|(id, line)| (format!("#{id}"), line)).unzip();
            self.findings.push(Finding { verdict, rule: spelt(schema, rule), instance, line, reason, cycle });
        }
    }

    pub(super) fn report(self, schema: &Schema, is_late: bool) -> Report {
        let mut rules: Vec<_> =
            self.rules.into_iter().map(|(name, rule)| Rule { rule: spelt(schema, name), ..rule }).collect();
        rules.sort_unstable_by(|a, b| a.rule.cmp(&b.rule));
        let total = |count: fn(&Rule) -> u32| rules.iter().map(count).sum();
        Report {
            passed: total(|rule| rule.passed),
            violated: total(|rule| rule.violated),
            not_evaluated: total(|rule| rule.not_evaluated),
            rules,
            findings: self.findings,
            limit: if is_late { Some("the time limit was reached".into()) } else { self.limit },
            ..Report::default()
        }
    }
}
