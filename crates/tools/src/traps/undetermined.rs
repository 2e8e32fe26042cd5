//! Numbers that rules derive, but not in every configuration. Where they are left free, completing makes them 0.

use std::collections::BTreeMap;

use coomkit_engine::Assumption;
use coomkit_ground::Atom;
use coomkit_model::{FeatureId, Formula, Model, Number, NumberRole, Rule, Statement, Type};
use coomkit_session::halt::Halt;

use super::finder::{Finder, Search, Undecided, written_by};
use super::overlap::is_row;
use super::report::TrapKind;

/// The rules that write each number that is meant to be derived. One that a rule only fixes in a special case is a
/// buyer's choice, and so is one with a default. A `combinations` table may determine its columns.
fn derived_numbers(model: &Model) -> BTreeMap<FeatureId, Vec<&Rule>> {
    let mut writers = BTreeMap::<_, Vec<_>>::new();
    for rule in &model.rules {
        written_by(rule)
            .and_then(|(target, _)| target.feature())
            .into_iter()
            .for_each(|feature| writers.entry(feature).or_default().push(rule));
    }
    for rule in &model.rules {
        match &rule.statement {
            Statement::Default { target, .. } => _ = target.feature().map(|feature| writers.remove(&feature)),
            Statement::Table(table) if table.rows.iter().any(|row| row.allows) => {
                let paths = table
                    .columns
                    .iter()
                    .filter_map(|column| if let Formula::Path(path) = column { path.feature() } else { None });
                paths.for_each(|feature| _ = writers.remove(&feature));
            }
            _ => {}
        }
    }
    writers.retain(|&feature, rules| {
        let Type::Number(number) = &model[feature].kind else { return false };
        let is_whole = |rule: &Rule| {
            written_by(rule)
                .is_some_and(|(target, _)| target.steps.iter().all(|step| step.index == coomkit_model::Index::All))
        };
        let implies = Vec::from_iter(
            rules.iter().filter(|rule| matches!(rule.statement, Statement::Imply { .. }) && is_whole(rule)),
        );
        let is_computed =
            implies.iter().any(|rule| rule.conditions.is_empty()) || (implies.len() > 1 && number.spans(&Number::ZERO));
        let is_listed = rules.iter().filter(|rule| is_row(model, rule)).count() > 1;
        number.role == NumberRole::Plain
            && !model[feature].is_static
            && (is_computed || is_listed || !number.is_ranged())
    });
    writers
}

impl Finder<'_> {
    /// Without its range, such a number is open exactly where no rule gives it a value.
    pub(super) fn undetermined_numbers(&mut self) -> Result<(), Halt> {
        let derived = derived_numbers(self.reasoner.typed());
        if derived.is_empty() {
            return Ok(());
        }
        let mut variant = self.searchable();
        for feature in derived.keys() {
            if let Type::Number(number) = &mut variant.features[feature.index()].kind {
                (number.min, number.max, number.step) = (None, None, None);
            }
        }
        self.search(variant, |finder, search| {
            derived.iter().try_for_each(|(&feature, rules)| finder.find_gap(search, feature, rules))
        })
    }

    fn find_gap(&mut self, search: &Search<'_>, feature: FeatureId, rules: &[&Rule]) -> Result<(), Halt> {
        let (model, ground, mut read) = (self.reasoner.typed(), search.ground(), Vec::new());
        for rule in rules {
            rule.for_each_path(&mut |path| {
                let is_optional = |feature: &FeatureId| model[*feature].cardinality.min == 0;
                read.extend(path.steps.iter().map(|step| step.feature).filter(is_optional).chain(path.feature()));
            });
        }
        read.retain(|&other| other != feature);
        read.sort_unstable();
        read.dedup();
        let open_slots = |is_wanted: &dyn Fn(FeatureId) -> bool| {
            let slots = ground
                .groups
                .iter()
                .filter(|group| is_wanted(group.feature))
                .flat_map(|group| group.members().map(|slot| (group.owner, slot)));
            Vec::from_iter(
                slots
                    .filter_map(|(owner, slot)| Some((owner, slot, ground.reading(slot)?.is_open)))
                    .filter(|at| at.2 != Atom::FALSE),
            )
        };
        // A number that is open only because one that it reads is so follows from that one's gap.
        let inputs =
            Vec::from_iter(open_slots(&|other| read.contains(&other)).into_iter().map(|at| Assumption::Fails(at.2)));
        for (owner, slot, is_open) in open_slots(&|other| other == feature) {
            let case = match search.case(&[&inputs[..], &[Assumption::Holds(is_open)]].concat(), owner, &read)? {
                Ok(Some(case)) => case,
                Ok(None) => continue,
                Err(Undecided) => {
                    self.pass_over(model[feature].span, Undecided::REASON);
                    break;
                }
            };
            let mut optional = None;
            for rule in rules {
                rule.for_each_path(&mut |path| {
                    let absent =
                        path.steps.iter().find(|step| case.text.contains(&format!("{}`", model[step.feature].name)));
                    optional =
                        optional.or(absent.filter(|_| !path.is_plural(model)).map(|step| &model[step.feature].name));
                });
            }
            let remedy = match optional {
                Some(name) => format!("read what may be absent as `if({name}, …, 0)` or in `sum(…)`"),
                None if is_row(model, rules[0]) => {
                    "add a row for it, or write `require first`, which refuses what no row matches".into()
                }
                None => "give it a value there too, with `else` or `if(…)`".into(),
            };
            let path = ground.address(slot).spell(model);
            let message = format!(
                "with {} no rule gives `{path}` a value, so it is free and may be completed as 0; {remedy}",
                case.text
            );
            self.add(TrapKind::UndeterminedNumber, rules[0].span, message, [vec![path], case.paths].concat());
            break;
        }
        Ok(())
    }
}
