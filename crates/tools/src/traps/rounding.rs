//! Comparisons that rounding decides. COOM compares two numbers at the fewest digits that either side declares.

use std::rc::Rc;

use coomkit_model::{
    Aggregate, Comparison, Condition, Dialect, Formula, Function, Model, Sign, Span, Statement, Value, not,
};
use coomkit_session::halt::Halt;
use rustc_hash::FxHashSet;

use super::finder::{Finder, Probe};
use super::report::TrapKind;

/// Whether a formula never has more digits than some.
fn fits(model: &Model, formula: &Formula, digits: u32) -> bool {
    let all_fit = |digits| formula.operands().all(|operand| fits(model, operand, digits));
    match formula {
        Formula::Constant(Value::Number(number)) => number.round(digits) == *number,
        Formula::Path(_) | Formula::Call(Function::Round(_), _) => {
            formula.digits(model).is_some_and(|own| own <= digits)
        }
        Formula::Call(Function::Floor | Function::Ceil, _) => true,
        Formula::Aggregate(Aggregate::Count | Aggregate::Selected | Aggregate::Length, _) => true,
        Formula::Aggregate(Aggregate::Avg, _) | Formula::Grid(..) => false,
        Formula::Comprehension(each) => {
            each.aggregate == Aggregate::Count || (each.aggregate != Aggregate::Avg && all_fit(digits))
        }
        Formula::Product(_, factors) => {
            factors.iter().all(|(function, _)| *function == Function::Multiply) && all_fit(0)
        }
        Formula::Call(function, _) => matches!(function, Function::Abs | Function::Mod) && all_fit(digits),
        _ => all_fit(digits),
    }
}

/// The comparisons of order in a condition. An equality is how a result gets rounded on purpose.
fn orderings<'c>(condition: &'c Condition, found: &mut Vec<&'c Condition>) {
    match condition {
        Condition::Compare(Comparison::Equal | Comparison::NotEqual, ..) => {}
        Condition::Compare(..) => found.push(condition),
        Condition::Not(inner) => orderings(inner, found),
        Condition::And(operands) | Condition::Or(operands) => operands.iter().for_each(|at| orderings(at, found)),
        _ => {}
    }
}

/// The exact spelling of a text that holds one comparison and nothing else.
fn as_difference(text: &str) -> Option<String> {
    let text = ["require", "condition"].iter().find_map(|keyword| text.strip_prefix(keyword)).unwrap_or(text);
    let sign = ["<=", ">=", "≤", "≥", "<", ">"].into_iter().find(|sign| text.contains(sign))?;
    let (left, right) = text.split_once(sign).map(|(left, right)| (left.trim(), right.trim()))?;
    let is_plain = |side: &str| !side.is_empty() && !side.contains(['<', '>', '=', '&', '|', '!', '≤', '≥', '\n']);
    let right = if right.contains(['+', '-']) { format!("({right})") } else { right.into() };
    (is_plain(left) && is_plain(&right)).then(|| format!("{left} - {right} {sign} 0"))
}

impl Finder<'_> {
    pub(super) fn rounding(&mut self) -> Result<(), Halt> {
        let (model, mut seen) = (self.reasoner.typed(), FxHashSet::default());
        let (mut probes, mut places) = (Vec::new(), Vec::<(Span, u32)>::new());
        for rule in &model.rules {
            // Each condition is asked about under those before it.
            let mut conditions =
                Vec::from_iter(rule.conditions.iter().map(|at| &**at).zip(rule.condition_spans.iter().copied()));
            let own = conditions.len();
            if let Statement::Require(condition) = &rule.statement {
                conditions.push((condition, rule.span));
            }
            rule.for_each_formula(&mut |formula| {
                // The filter of a `for` reads a slot that is bound inside the formula alone.
                if let Formula::If(choice) = formula {
                    let mut is_in_scope = true;
                    choice.0.for_each_path(&mut |path| is_in_scope &= !matches!(path.start, coomkit_model::Start::Bound { depth, .. } if depth as usize >= rule.bindings.len()));
                    conditions.extend(is_in_scope.then_some((&choice.0, rule.span)));
                }
            });
            for (place, (condition, span)) in conditions.into_iter().enumerate() {
                let mut found = Vec::new();
                orderings(condition, &mut found);
                for rounded in found {
                    let Condition::Compare(comparison, left, right) = rounded else { continue };
                    let Some(digits) = left.digits(model).into_iter().chain(right.digits(model)).min() else {
                        continue;
                    };
                    let is_plural = left.plural_paths(model) + right.plural_paths(model) > 0;
                    if (fits(model, left, digits) && fits(model, right, digits))
                        || (is_plural && model.dialect == Dialect::Suite)
                        || !seen.insert(rounded as *const Condition)
                    {
                        continue;
                    }
                    // A sum brings no digits to a comparison.
                    let [left, right] = [left, right].map(|side| Formula::Sum(vec![(Sign::Plus, side.clone())]));
                    let exact = Condition::Compare(*comparison, left, right);
                    let outer =
                        coomkit_model::Rule { conditions: rule.conditions[..place.min(own)].into(), ..rule.clone() };
                    let subject = probes.len();
                    for (holds, fails) in [(rounded, &exact), (&exact, rounded)] {
                        probes.push(Probe::new(
                            &outer,
                            vec![Rc::new(holds.clone()), Rc::new(not(fails.clone()))],
                            subject,
                        ));
                        places.push((span, digits));
                    }
                }
            }
        }
        for (place, case) in self.answer(self.searchable(), &probes)? {
            let (span, digits) = places[place];
            let grid = if digits == 0 { "whole numbers".into() } else { format!("{digits} decimal(s)") };
            let outcome = if place % 2 == 0 { "holds, although it is false" } else { "fails, although it is true" };
            let remedy = as_difference(model.sources.text(span)).unwrap_or_else(|| "a - b >= 0` for `a >= b".into());
            let message = format!(
                "both sides are rounded to {grid}, so with {} the comparison {outcome}; write `{remedy}`",
                case.text
            );
            self.add(TrapKind::RoundedComparison, span, message, case.paths);
        }
        Ok(())
    }
}
