//! `check` names exactly the dead options, and whatever it calls redundant can be deleted.

use std::collections::BTreeSet;

use coomkit::FindingKind;
use coomkit_model::Statement;
use coomkit_testing::{BruteForce, Held, Recipe, for_all, values_of};

use crate::explanations::place;
use crate::trial::{Trial, complaint};

#[test]
fn findings_agree_with_brute_force() {
    let mut kinds = BTreeSet::new();
    for_all(&Recipe { budget: 300, wide: 0, ..Recipe::default() }, 120, |sample, _| {
        Trial::run(sample, |trial| {
            let findings = trial.configurator.model().check(None, None).map_err(complaint)?.findings;
            kinds.extend(findings.iter().map(|finding| format!("{:?}", finding.kind)));
            let of = |kinds: &'static [FindingKind]| findings.iter().filter(|finding| kinds.contains(&finding.kind));
            let (model, remaining) = (&trial.oracle.model, trial.remaining());
            agree!(of(&[FindingKind::ImpossibleModel]).count(), usize::from(remaining.is_empty()), "impossible models");

            let mut dead = Vec::new();
            for (at, slot) in trial.oracle.slots.iter().enumerate() {
                let held: BTreeSet<_> =
                    remaining.iter().map(|(_, held)| &held[at]).filter(|held| **held != Held::Absent).collect();
                let options = values_of(model, &slot.kind)
                    .into_iter()
                    .filter(|value| !matches!(value, coomkit_model::Value::Number(_)));
                dead.extend(
                    options
                        .filter(|value| !held.is_empty() && !held.contains(&Held::Value(value.clone())))
                        .map(|_| &slot.path),
                );
            }
            let mut named = Vec::from_iter(
                of(&[FindingKind::DeadOption, FindingKind::AlwaysTrue, FindingKind::NeverTrue])
                    .flat_map(|finding| &finding.paths),
            );
            dead.sort();
            named.sort();
            agree!(named, dead, "the slots with dead options");

            let [rules, rows] = [of(&[FindingKind::RedundantRule]), of(&[FindingKind::RedundantRow])]
                .map(|findings| Vec::from_iter(findings.map(|finding| (finding.line, finding.column))));
            let mut pruned = model.clone();
            let is_alone = |at| model.rules.iter().filter(|rule| place(model, rule.span) == at).count() == 1;
            pruned
                .rules
                .retain(|rule| !(rules.contains(&place(model, rule.span)) && is_alone(place(model, rule.span))));
            for rule in &mut pruned.rules {
                if let Statement::Table(table) = &mut rule.statement {
                    let kept = Vec::from_iter(
                        (0..table.rows.len()).filter(|&row| !rows.contains(&place(model, table.rows[row].span))),
                    );
                    table.cells = kept.iter().flat_map(|&row| table.cells_of(row).to_vec()).collect();
                    table.rows = kept.iter().map(|&row| table.rows[row]).collect();
                }
            }
            agree!(
                BruteForce::new(pruned, 0).valid == trial.oracle.valid,
                true,
                "the same solutions without {rules:?} and {rows:?}"
            );
            Ok(())
        })
    });
    assert!(kinds.len() >= 8, "{kinds:?}");
}
