//! Shrinks a set of rules that are to blame, of which hundreds may be the rows of one price table.

use std::collections::BTreeSet;

use coomkit_ground::rule_tables;
use coomkit_model::{Comparison, Condition, Formula, MergeSort, Model, Path, RuleId, Statement};

use super::minimal::minimal;
use crate::halt::Halt;

/// More rows of one table than this are blamed together. A least price depends on nearly every row of its price table,
/// and showing that would take a search for each.
const MOST_SINGLE_ROWS: usize = 64;

/// One rule, or many rows of one table, ascending.
pub(super) type RuleGroup = Vec<RuleId>;

/// As [`minimal`], for ascending rules. Every group of the result is needed, though not every row within a group.
pub(super) fn minimal_rules(
    model: &Model,
    rules: Vec<RuleId>,
    chunk: usize,
    mut suffices: impl FnMut(&[RuleId]) -> Result<Option<Vec<RuleId>>, Halt>,
) -> Result<Vec<RuleGroup>, Halt> {
    let groups = grouped(model, &rules);
    if groups.len() == rules.len() {
        return Ok(minimal(rules, chunk, suffices)?.into_iter().map(|rule| vec![rule]).collect());
    }
    let mut suffice = |groups: &[RuleGroup]| Ok(suffices(&ungrouped(groups))?.map(|_| groups.to_vec()));
    let mut groups = minimal(groups, chunk, &mut suffice)?;
    // A table is halved for as long as its first, last or middle half is enough, which finds the rows that decided
    // values select.
    for at in 0..groups.len() {
        'halving: while groups[at].len() > MOST_SINGLE_ROWS {
            let whole = groups[at].clone();
            let half = whole.len().div_ceil(2);
            for start in [0, whole.len() - half, half / 2] {
                groups[at] = whole[start..start + half].to_vec();
                if suffice(&groups)?.is_some() {
                    continue 'halving;
                }
            }
            groups[at] = whole;
            break;
        }
    }
    let finer = grouped(model, &ungrouped(&groups));
    if finer.len() == groups.len() { Ok(groups) } else { minimal(finer, usize::MAX, suffice) }
}

fn grouped(model: &Model, rules: &[RuleId]) -> Vec<RuleGroup> {
    let tables = if rules.len() > MOST_SINGLE_ROWS { rule_tables(model) } else { Vec::new() };
    let mut groups: Vec<RuleGroup> = tables.into_iter().map(|table| table.rules).collect();
    groups.iter_mut().for_each(|rows| rows.retain(|row| rules.binary_search(row).is_ok()));
    groups.retain(|rows| rows.len() > MOST_SINGLE_ROWS);
    let rows = ungrouped(&groups);
    groups.extend(rules.iter().filter(|rule| rows.binary_search(rule).is_err()).map(|&rule| vec![rule]));
    groups.merge_sort_by_key(|group| group[0]);
    groups
}

fn ungrouped(groups: &[RuleGroup]) -> Vec<RuleId> {
    let mut rules = groups.concat();
    rules.merge_sort();
    rules
}

/// Some rules, and all that derive the texts and the numbers without a range that those read, directly or in turn.
pub(super) fn with_derivations(model: &Model, rules: &[RuleId]) -> Vec<RuleId> {
    let open = |path: &Path| path.feature().filter(|&feature| model[feature].kind.may_be_open());
    let (mut found, mut read) = (BTreeSet::new(), BTreeSet::new());
    let mut next = rules.to_vec();
    while !next.is_empty() {
        next.iter().for_each(|&rule| model[rule].for_each_path(&mut |path| read.extend(open(path))));
        found.extend(next);
        let derives = |rule: &RuleId| match &model[*rule].statement {
            Statement::Imply { target, .. }
            | Statement::Require(Condition::Compare(Comparison::Equal, Formula::Path(target), _)) => {
                open(target).is_some_and(|feature| read.contains(&feature))
            }
            _ => false,
        };
        next = (0..model.rules.len()).map(RuleId::new).filter(|rule| derives(rule) && !found.contains(rule)).collect();
    }
    found.into_iter().collect()
}
