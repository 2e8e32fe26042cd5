//! Declarations with no bound, and the bounded twins that brute force takes in their place.

use coomkit_checker::Evaluation;
use coomkit_model::{Dialect, InstanceId, Number, Statement};

use super::shape::{Field, Grid, Kind, Shape};
use super::{Special, Writer};
use crate::{Random, Sample, UNRANGED, for_each_candidate, read};

/// The most steps that a number may span for brute force to take it on.
const MAX_STEPS: i64 = 40;

/// Adds the special feature to the shape. `None` if this shape does not lend itself to it.
pub(super) fn declare(special: Special, shape: &mut Shape, dialect: Dialect, random: &mut Random) -> Option<Sample> {
    let (digits, mut growth) = (random.pick(&[0, 0, 1]), 0);
    let (grid, rules) = match special {
        Special::None
        | Special::Process
        | Special::Links
        | Special::LinkSets
        | Special::Forms
        | Special::Articles
        | Special::PriceList
        | Special::DerivedPrice => (None, String::new()),
        Special::Growing => {
            let structure = random.below(shape.structures.len());
            let field = shape.structures[structure].iter_mut().rfind(|field| field.min < field.max)?;
            (field.is_growing, growth) = (true, field.max);
            let rule = format!("require count({}) <= {growth}", field.name);
            (None, Writer::new(shape, dialect, random).behavior_of(structure, |_| rule))
        }
        Special::Open => {
            let value = random.between(-4, 12);
            (Some(Grid { digits, low: value, high: value }), String::new())
        }
        Special::Derived => {
            let formula = Writer::new(shape, dialect, random).term(2).text;
            let grid = span(shape, dialect, &formula, digits)?;
            (Some(grid), format!("behavior {{ imply {UNRANGED} = {formula} }}\n"))
        }
        Special::Bounded => {
            let formula = Writer::new(shape, dialect, random).term(1).text;
            let grid = span(shape, dialect, &formula, digits)?;
            let low = grid.low + random.between(-1, 2);
            let rules =
                format!("behavior {{ require {UNRANGED} >= {}; require {UNRANGED} <= {formula} }}\n", grid.value(low));
            // Compared with a whole number, a decimal may exceed it by up to a half.
            (Some(Grid { low: low - 1, high: grid.high.max(low) + 4, ..grid }), rules)
        }
    };
    if let Some(grid) = grid {
        let field = Field::single(UNRANGED.into(), Kind::Number(grid));
        shape.structures[0].push(Field { is_target: false, ..field });
    }
    let ranged_declarations = shape.text() + &rules;
    let declarations = grid.map_or_else(
        || ranged_declarations.clone(),
        |grid| {
            ranged_declarations
                .replace(&format!("{} {UNRANGED}", grid.ranged()), &format!("{} {UNRANGED}", grid.unranged()))
        },
    );
    Some(Sample { dialect, declarations, ranged_declarations, behaviors: Vec::new(), growth })
}

/// A range with room to spare for all values of a formula, if it always has one and they are few.
fn span(shape: &Shape, dialect: Dialect, formula: &str, digits: u32) -> Option<Grid> {
    let model = read(&format!("{}behavior {{ minimize {formula} }}", shape.text()), dialect);
    let Statement::Optimize { value, .. } = &model.rules[0].statement else { return None };
    let (scale, mut all) = (Number::power_of_ten(digits as i32), Vec::new());
    for_each_candidate(&model, 0, &mut |candidate| {
        let outcome = Evaluation::new(&model, candidate).value(InstanceId::ROOT, value);
        all.push(outcome.number().and_then(|number| (number * &scale).round(0).to_i64()));
    });
    let all: Vec<_> = all.into_iter().collect::<Option<_>>()?;
    let (low, high) = (*all.iter().min()?, *all.iter().max()?);
    (low.abs() < 1_000_000 && (1..=MAX_STEPS).contains(&high.checked_sub(low)?)).then(|| Grid {
        digits,
        low: low - 2,
        high: high + 2,
    })
}
