//! Completing gives a valid configuration that extends the decisions.

use coomkit::Status;
use coomkit_model::Configuration;
use coomkit_testing::{Defaults, Recipe, for_all};

use crate::trial::{Trial, complaint};

/// The completed configuration, if brute force has any, once it is known to be one of those.
pub(crate) fn completed(trial: &mut Trial) -> Result<Option<(Configuration, Option<bool>)>, String> {
    let completion = trial.configurator.complete().map_err(complaint)?;
    let remaining = trial.remaining();
    agree!(completion.status, if remaining.is_empty() { Status::Impossible } else { Status::Possible }, "status");
    agree!(completion.solution.is_some(), !remaining.is_empty(), "whether there is a solution");
    let Some(solution) = completion.solution else { return Ok(None) };
    agree!(completion.needs, Vec::<String>::new(), "the inputs that it needs");
    let contents = trial.oracle.contents(solution.configuration());
    if !remaining.iter().any(|(_, held)| *held == contents) {
        return Err(format!("invalid, or against the decisions: {}", trial.spell(&contents)));
    }
    Ok(Some((solution.configuration().clone(), completion.optimal)))
}

#[test]
fn completions_are_valid_and_extend_the_decisions() {
    for defaults in [Defaults::None, Defaults::Any] {
        for_all(&Recipe { defaults, ..Recipe::default() }, 120, |sample, random| {
            Trial::run(sample, |trial| trial.walk(5, random, |trial| completed(trial).map(drop)))
        });
    }
}
