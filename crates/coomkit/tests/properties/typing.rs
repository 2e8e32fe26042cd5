//! In a large model, a typed number is a variable whose value is assumed. It must still act as a constant does.

use coomkit::Scalar;
use coomkit_testing::{Recipe, Special, UNRANGED, for_all, values_of};

use crate::completion::completed;
use crate::expectation::view_is_exact;
use crate::trial::{Decision, Trial, complaint};

#[test]
fn a_number_typed_into_a_large_model_acts_as_a_constant() {
    let ballast = format!("behavior {{ combinations (1)\n{} }}\n", "allow (1)\n".repeat(1_000));
    let (mut shared, mut ground_again) = (0, 0);
    for_all(&Recipe { special: Special::Open, budget: 150, ..Recipe::default() }, 80, |sample, random| {
        let mut sample = sample.clone();
        sample.behaviors.push(ballast.clone());
        Trial::run(&sample, |trial| {
            let slot = trial.oracle.slots.iter().position(|slot| slot.path == UNRANGED).unwrap();
            let only = values_of(&trial.oracle.model, &trial.oracle.slots[slot].kind).remove(0);
            let is_typed = trial.configurator.set(UNRANGED, Scalar::Text("13".into())).map_err(complaint)?.ok;
            if is_typed {
                trial.configurator.view().map_err(complaint)?;
                trial.configurator.undo();
            }
            let before = trial.configurator.statistics().groundings;
            trial.decide(slot, Decision::Set(only))?;
            if trial.oracle.valid.is_empty() {
                return Ok(());
            }
            if is_typed && before > 1 {
                *if trial.configurator.statistics().groundings == before { &mut shared } else { &mut ground_again } +=
                    1;
            }
            trial.premise = Some(slot);
            trial.walk(5, random, view_is_exact)?;
            completed(trial).map(drop)
        })
    });
    assert!(shared >= 5 && ground_again >= 1, "{shared} shared a ground model, and {ground_again} did not");
}
