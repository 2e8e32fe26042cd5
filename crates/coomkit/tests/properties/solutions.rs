//! Listing solutions gives each valid configuration once.

use std::collections::BTreeSet;

use coomkit::Status;
use coomkit_testing::{Defaults, Recipe, Verdict, for_all};

use crate::trial::{Trial, complaint};

/// Longer lists are cut off here, to keep the run quick. They are still checked for wrong and repeated solutions.
const MAX_LISTED: usize = 400;

pub(crate) fn solutions_are_exact(trial: &mut Trial) -> Verdict {
    let mut found = Vec::new();
    let search = trial.configurator.solutions(&mut |solution| {
        found.push(trial.oracle.contents(solution.configuration()));
        found.len() <= MAX_LISTED
    });
    let search = search.map_err(complaint)?;
    let mut missing: BTreeSet<_> = trial.remaining().into_iter().map(|(_, held)| held).collect();
    agree!(search.status, if missing.is_empty() { Status::Impossible } else { Status::Possible }, "status");
    if let Some(wrong) = found.iter().find(|held| !missing.remove(held.as_slice())) {
        return Err(format!("wrong or repeated solution: {}", trial.spell(wrong)));
    }
    if found.len() <= MAX_LISTED {
        agree!(missing.first().map(|held| trial.spell(held)), None::<String>, "a solution that is missing");
        agree!(search.exhausted, true, "whether the search is exhausted");
    }
    Ok(())
}

#[test]
fn solutions_equal_brute_force() {
    let recipe = Recipe { budget: 500, ..Recipe::default() };
    for_all(&recipe, 150, |sample, random| Trial::run(sample, |trial| trial.walk(2, random, solutions_are_exact)));
}

#[test]
fn soft_statements_take_no_solution_away() {
    let recipe = Recipe { budget: 300, defaults: Defaults::Any, has_objectives: true, ..Recipe::default() };
    for_all(&recipe, 80, |sample, _| Trial::run(sample, solutions_are_exact));
}
