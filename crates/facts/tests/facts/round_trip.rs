//! A model that is written and read again has the same solutions, by brute force.

use coomkit_facts::{Format, write};
use coomkit_model::{Dialect, Model, Number, Type, Value};
use coomkit_testing::{BruteForce, Recipe, for_all};

use crate::{read, shown};

/// Whether the model could be written.
pub(crate) fn survives(model: &Model, format: Format) -> Result<bool, String> {
    let Ok(facts) = write(model, format, &[]) else { return Ok(false) };
    let (again, _) = read(&facts).map_err(|errors| format!("{:?}\n{facts}", shown(&errors)))?;
    if again.rules.len() != model.rules.len() {
        return Err(format!("rules were skipped\n{facts}"));
    }
    let (before, after) = (BruteForce::new(model.clone(), 2).valid, BruteForce::new(again, 2).valid);
    if before == after { Ok(true) } else { Err(format!("{} solutions became {}\n{facts}", before.len(), after.len())) }
}

/// Most random models declare something that facts cannot hold, which would leave their rules untested.
fn coarsened(mut model: Model) -> Model {
    for feature in &mut model.features {
        if let Type::Number(number) = &mut feature.kind {
            let scale = Number::power_of_ten(number.digits.replace(0).unwrap_or(0) as i32);
            [&mut number.min, &mut number.max].into_iter().flatten().for_each(|bound| *bound = &*bound * &scale);
        }
    }
    let attributes = model.enumerations.iter_mut().flat_map(|enumeration| &mut enumeration.attributes);
    for value in attributes.flat_map(|attribute| &mut attribute.values) {
        if let Value::Number(number) = value {
            *number = number.floor();
        }
    }
    model.features.iter_mut().for_each(|feature| feature.is_static = false);
    model
}

#[test]
fn random_models_keep_their_solutions() {
    for format in [Format::Current, Format::Legacy] {
        let (mut whole, mut rules) = (0, [0, 0]);
        for_all(&Recipe { budget: 400, ..Recipe::default() }, 600, |sample, _| {
            let mut model = coarsened(sample.ranged_model());
            whole += usize::from(survives(&model, format)?);
            // One rule that has no facts need not keep the others from being tested, and none hides behind another.
            for rule in std::mem::take(&mut model.rules) {
                model.rules = vec![rule];
                rules[usize::from(sample.dialect == Dialect::Suite)] += usize::from(survives(&model, format)?);
            }
            Ok(())
        });
        println!("{format:?}: {whole} whole models, and {rules:?} standard and suite rules");
        assert!(std::env::var_os("COOMKIT_CASES").is_some() || (whole >= 60 && rules[0] >= 150 && rules[1] >= 150));
    }
}
