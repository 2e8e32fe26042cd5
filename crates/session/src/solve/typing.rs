//! Keeps the typing of a text, or of a number without a range, from grounding the model again for each value.
//!
//! Such an input is a constant of its space. For decisions and views, a space that many values share does as well:
//!
//! - An input that no rule reads is left out of the setting.
//! - A text that the rules cannot tell from others is replaced by a representative.
//! - A number that few rules of a large model read becomes a *parameter*: a variable whose value is assumed.
//!
//! The same values remain possible for all other slots. A solution in such a space may lack the input itself, so
//! configurations and explanations do not come from it.

use std::rc::Rc;

use coomkit_ground::{Atom, Cause, Computation, Extent, Form, Ground, Setting, Window};
use coomkit_model::{Number, Type, Value};

use super::reasoner::{Reasoner, SpaceSolution};
use crate::decision::ResolvedDecision;
use crate::halt::Halt;
use crate::model::Family;
use crate::space::Space;

/// A smaller model is ground again quickly, and is easier to solve with constants.
const LEAST_SIZE: usize = 1_000;

/// How far a parameter reaches from 0, in steps of its grid. It takes the first that holds its value.
const REACHES: [i64; 2] = [1 << 24, 1 << 40];

/// The grid of a parameter that has none.
const DIGITS: u32 = 3;

impl Reasoner<'_> {
    /// As [`Self::find`], in a space that is shared with other values of the inputs where that is possible.
    pub fn find_in_shared_space(
        self,
        decisions: &[Rc<ResolvedDecision>],
        extent: &Extent,
    ) -> Result<Option<SpaceSolution>, Halt> {
        self.find_in(self.shared_space(self.setting(decisions, extent))?, decisions, self.budget())
    }

    fn shared_space(self, mut setting: Setting) -> Result<Rc<Space>, Halt> {
        let model = self.typed();
        let (mut replaced, mut numbers) = (Vec::new(), Vec::new());
        for (address, value) in std::mem::take(&mut setting.inputs) {
            let family = address.feature().and_then(|feature| self.model.dependents().family(model, feature));
            let value = match (family, value) {
                (Some(family), _) if family.rules.is_empty() => continue,
                (Some(family), Value::Text(text)) => Value::Text(self.representative(&family, text, &mut replaced)),
                (Some(family), Value::Number(number)) => {
                    let window = self.window(&model[family.features[0]].kind, &number);
                    numbers.extend(window.map(|window| (address.clone(), window, family)));
                    Value::Number(number)
                }
                (_, value) => value,
            };
            setting.inputs.insert(address, value);
        }
        if !numbers.is_empty() {
            let mut shared = setting.clone();
            for (address, window, _) in &numbers {
                shared.inputs.remove(address);
                shared.parameters.insert(address.clone(), *window);
            }
            match self.model.space(&shared, self.clock) {
                Ok(space) if numbers.iter().all(|(.., family)| is_plain(&space.ground, family)) => return Ok(space),
                Ok(_) | Err(Halt::Error(_)) => {}
                Err(halt) => return Err(halt),
            }
        }
        self.model.space(&setting, self.clock)
    }

    /// Equal texts get one representative, and others different ones. `replaced` are the texts that have one.
    fn representative(self, family: &Family, text: Rc<str>, replaced: &mut Vec<Rc<str>>) -> Rc<str> {
        // Unicode keeps this character out of all interchange, so a model is unlikely to have it.
        const MARK: char = '\u{FFFF}';
        let place = replaced.iter().position(|known| *known == text).unwrap_or(replaced.len());
        let representative = format!("{MARK}{place}");
        if [&*text, &representative].iter().any(|text| family.recognises(self.typed(), text)) {
            return text;
        }
        replaced.extend((place == replaced.len()).then_some(text));
        representative.into()
    }

    /// The window in which a number is a parameter, if it should be one.
    fn window(self, kind: &Type, number: &Number) -> Option<Window> {
        let Type::Number(kind) = kind else { return None };
        let digits = kind.digits.unwrap_or(DIGITS);
        let steps = (number * &Number::power_of_ten(digits as i32)).abs().to_i64()?;
        let steps = REACHES.into_iter().find(|&reach| steps <= reach)?;
        // The constants in a process decide on its horizon.
        (self.model.size() >= LEAST_SIZE && !self.typed().has_process()).then_some(Window { steps, digits })
    }
}

/// Whether a parameter serves its family as well as a constant. The bounds that are shown for an open number are
/// inferred from the constants, and a non-linear expression is exact only over few values.
fn is_plain(ground: &Ground, family: &Family) -> bool {
    let groups = ground.groups.iter().filter(|group| family.features.contains(&group.feature));
    let mut readings = groups.flat_map(|group| group.members()).filter_map(|slot| ground.reading(slot));
    readings.all(|reading| reading.is_open == Atom::FALSE && !matches!(reading.form, Form::Expression(_)))
        && !ground.network.variables.iter().any(|variable| {
            matches!(variable.definition, Some(Computation::Formula(_)))
                && matches!(variable.origin.cause, Cause::Rule(rule) if family.rules.contains(&rule))
        })
}
