//! A rule that is to blame.

use coomkit_model::{Address, RuleId};

use super::rules::RuleGroup;

/// A rule, and those of its instances that are to blame, where that is known.
#[derive(Clone, PartialEq)]
pub struct Blame {
    pub rule: RuleId,
    pub instances: Vec<Address>,
    /// Where the rule is a row of a long table: the later rows that are blamed with it.
    pub further_rows: Vec<RuleId>,
}

impl Blame {
    pub(super) fn of(mut group: RuleGroup) -> Self {
        Self { rule: group.remove(0), instances: Vec::new(), further_rows: group }
    }

    pub(super) fn rules(blames: &[Self]) -> Vec<RuleId> {
        blames.iter().flat_map(|blame| [&blame.rule].into_iter().chain(&blame.further_rows)).copied().collect()
    }
}
