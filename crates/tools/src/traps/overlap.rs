//! Rows of a derivation table that contradict each other. Every row that matches applies, so their common input vanishes.

use std::rc::Rc;

use coomkit_model::{Comparison, Condition, Formula, Model, Rule, Value};
use coomkit_session::halt::Halt;
use rustc_hash::FxHashSet;

use super::finder::{Finder, Probe, written_by};
use super::report::TrapKind;

/// The rows of a longer table are not compared in pairs.
const MOST_ROWS: usize = 20_000;

/// The solver is asked about so many pairs of one table.
const MOST_PAIRS: usize = 200;

/// Whether a rule is written as a row of a derivation table. Every other statement starts with a keyword.
pub(crate) fn is_row(model: &Model, rule: &Rule) -> bool {
    model.sources.get(rule.span.file).sheet.is_none() && model.sources.text(rule.span).starts_with('(')
}

pub(crate) fn is_in_first_table(model: &Model, rule: &Rule) -> bool {
    model
        .first_tables
        .iter()
        .any(|table| table.file == rule.span.file && (table.start..table.end).contains(&rule.span.start))
}

/// Whether two cells plainly cannot both match.
fn exclude(model: &Model, ours: &Condition, theirs: &Condition) -> bool {
    use Comparison::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual};
    match (ours, theirs) {
        (Condition::Or(all), other) | (other, Condition::Or(all)) => all.iter().all(|one| exclude(model, one, other)),
        (Condition::And(all), other) | (other, Condition::And(all)) => all.iter().any(|one| exclude(model, one, other)),
        (Condition::Compare(a, column, Formula::Constant(x)), Condition::Compare(b, same, Formula::Constant(y)))
            if x != y || a != b =>
        {
            let [x, y] = [x, y].map(|value| match (value, column.digits(model)) {
                (Value::Number(number), Some(digits)) => Value::Number(number.round(digits)),
                _ => value.clone(),
            });
            let is_below = |a, x: &Value, b, y: &Value| {
                matches!(a, Equal | Less | LessOrEqual)
                    && matches!(b, Equal | Greater | GreaterOrEqual)
                    && (x < y || (x == y && (a == Less || b == Greater)))
            };
            (is_below(*a, &x, *b, &y) || is_below(*b, &y, *a, &x)) && column == same
        }
        _ => false,
    }
}

/// Whether two rows may apply together and differ.
fn may_clash(model: &Model, earlier: &Rule, later: &Rule) -> bool {
    !earlier.conditions.iter().any(|ours| later.conditions.iter().rev().any(|theirs| exclude(model, ours, theirs)))
        && written_by(earlier) != written_by(later)
}

impl Finder<'_> {
    pub(super) fn overlaps(&mut self) -> Result<(), Halt> {
        let model = self.reasoner.typed();
        let mut tables = Vec::<Vec<&Rule>>::new();
        for run in model
            .rules
            .chunk_by(|a, b| is_row(model, a) && is_row(model, b) && a.context == b.context && a.bindings == b.bindings)
        {
            let first = tables.len();
            for rule in run.iter().filter(|rule| is_row(model, rule)) {
                let Some((target, _)) = written_by(rule) else { continue };
                match tables[first..]
                    .iter_mut()
                    .find(|rows| written_by(rows[0]).is_some_and(|(known, _)| known == target))
                {
                    Some(rows) => rows.push(rule),
                    None => tables.push(vec![rule]),
                }
            }
        }
        let (mut probes, mut pairs, mut doubted) = (Vec::new(), Vec::new(), FxHashSet::default());
        for (subject, rows) in tables.iter().enumerate() {
            let is_first = is_in_first_table(model, rows[0]);
            let before = probes.len();
            for (at, &later) in rows.iter().enumerate().take_while(|_| !is_first) {
                if self.reasoner.clock.step() {
                    return Err(Halt::time());
                } else if at > MOST_ROWS || probes.len() - before > MOST_PAIRS {
                    self.pass_over(
                        later.span,
                        "whether this row and the later ones overlap others, since they are too many",
                    );
                    break;
                }
                for &earlier in
                    rows[..at].iter().rev().filter(|earlier| may_clash(model, earlier, later)).take(MOST_PAIRS)
                {
                    let Some(((_, ours), (_, theirs))) = written_by(earlier).zip(written_by(later)) else { continue };
                    let is_constant = matches!((ours, theirs), (Formula::Constant(_), Formula::Constant(_)));
                    let differ = (!is_constant)
                        .then(|| Rc::new(Condition::Compare(Comparison::NotEqual, ours.clone(), theirs.clone())));
                    probes.push(Probe::new(earlier, later.conditions.iter().cloned().chain(differ).collect(), subject));
                    pairs.push((earlier, later));
                    doubted.extend([earlier.span, later.span]);
                }
            }
        }
        let mut variant = self.searchable();
        variant.rules.retain(|rule| !doubted.contains(&rule.span));
        for (place, case) in self.answer(variant, &probes)? {
            let ((earlier, later), sources) = (pairs[place], &model.sources);
            let message = format!(
                "with {} this row and the one in line {} both apply and differ, so that input is not offered; write `require first` to let the first row win",
                case.text,
                sources.locate(earlier.span).1
            );
            self.add(TrapKind::OverlappingRows, later.span, message, case.paths);
        }
        Ok(())
    }
}
