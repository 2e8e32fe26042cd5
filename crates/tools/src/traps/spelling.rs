//! The traps that show in the text alone.

use coomkit_model::{Aggregate, Condition, Formula, Index, Number, Type};
use rustc_hash::FxHashSet;

use super::finder::Finder;
use super::report::TrapKind;

impl Finder<'_> {
    pub(super) fn spellings(&mut self) {
        let (model, mut seen) = (self.reasoner.typed(), FxHashSet::default());
        for &span in model.subtractions.iter().filter(|&&span| seen.insert(span)) {
            let text = model.sources.text(span);
            let Some((low, high)) = text.split_once('-').map(|(low, high)| (low.trim(), high.trim())) else { continue };
            let Some(difference) = Number::parse(low).zip(Number::parse(high)).map(|(low, high)| &low - &high) else {
                continue;
            };
            let message =
                format!("`{text}` is the number {difference}, so {low} does not match it; write `{low}..{high}`");
            self.add(TrapKind::SubtractedRange, span, message, Vec::new());
        }
        let mut seen = FxHashSet::default();
        for rule in &model.rules {
            rule.for_each_formula(&mut |formula| {
                let arguments = match formula {
                    Formula::Aggregate(Aggregate::Count, arguments) => &arguments[..],
                    Formula::Comprehension(each)
                        if each.aggregate == Aggregate::Count && each.filter == Condition::Constant(true) =>
                    {
                        std::slice::from_ref(&each.value)
                    }
                    _ => return,
                };
                for argument in arguments {
                    let Formula::Path(path) = argument else { continue };
                    let Some(last) = path.steps.last().filter(|_| path.attribute.is_none()) else { continue };
                    let feature = &model[last.feature];
                    // Counting an optional Boolean asks whether it is there, which makes sense.
                    let is_fixed = feature.cardinality.max == Some(feature.cardinality.min);
                    if feature.kind != Type::Boolean
                        || !is_fixed
                        || last.index != Index::All
                        || !seen.insert((rule.span, last.feature))
                    {
                        continue;
                    }
                    let name = Vec::from_iter(path.steps.iter().map(|step| &*model[step.feature].name)).join(".");
                    let remedy = if matches!(formula, Formula::Comprehension(_)) {
                        format!("count(x for x in … if x.{name})")
                    } else if path.is_plural(model) {
                        format!("count(x for x in {name} if x)")
                    } else {
                        format!("if({name}, 1, 0)")
                    };
                    let message = format!("`count` counts `{}` also where it is false; write `{remedy}`", feature.name);
                    self.add(TrapKind::CountedBoolean, rule.span, message, vec![name]);
                }
            });
        }
    }
}
