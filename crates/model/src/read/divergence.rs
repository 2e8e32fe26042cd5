//! Warnings for a model of no stated dialect, at each rule that the suite would read differently.
//!
//! Only one truth value of a condition has an effect: true where it guards a rule, false where it is required. The
//! dialects can disagree on that value in three ways. A plural path makes a comparison true if *all* slots pass, or if
//! *any* does. One absent operand leaves `||` true and `&&` false, or else undefined. And an absent term makes a sum
//! absent, or counts as 0.

use super::report::{Report, problem};
use crate::{
    Aggregate, Cell, Condition, Formula, Function, Index, Model, Path, Position, Rule, Start, Statement, Table, Value,
};

const PLURAL: &str = "a path in it has several slots";
const LOGIC: &str = "an operand of `&&` or `||` in it may be absent";
const SUM: &str = "a term of a sum in it may be absent";
const COLUMN: &str = "a column of it may be absent";
const ENTRY: &str = "an entry of it may be absent";

type Reason = Option<&'static str>;

pub(super) fn warn(model: &Model, report: &mut Report<'_>) {
    for rule in &model.rules {
        if let Some(reason) = in_rule(model, rule) {
            let message =
                format!("this rule is read as standard COOM, and coomsuite would read it differently: {reason}");
            let hint = "state the dialect, or end the file's name in `.model` (standard) or `.coom` (suite)";
            report.warn(model, problem(rule.span, message, hint));
        }
    }
}

/// Why the suite would read a rule differently from the standard, if it would.
pub fn divergence(model: &Model, rule: &Rule) -> Option<&'static str> {
    in_rule(model, rule)
}

fn in_rule(model: &Model, rule: &Rule) -> Reason {
    let in_guards = rule.conditions.iter().find_map(|condition| in_condition(model, condition, true));
    in_guards.or_else(|| match &rule.statement {
        Statement::Require(condition) | Statement::Prefer { condition, .. } => in_condition(model, condition, false),
        Statement::Imply { value, .. } | Statement::Default { value, .. } | Statement::Optimize { value, .. } => {
            in_formula(model, value)
        }
        Statement::Table(table) => in_table(model, table),
        Statement::Exists { rules, .. } => rules.iter().find_map(|rule| in_rule(model, rule)),
        Statement::Use(usage) => in_formula(model, &usage.amount),
        Statement::Item(_)
        | Statement::Script(_)
        | Statement::Level(_)
        | Statement::Present { .. }
        | Statement::Message { .. } => None,
    })
}

fn in_table(model: &Model, table: &Table) -> Reason {
    let entries =
        table.cells.iter().flat_map(|cell| if let Cell::Entries(entries) = cell { &entries[..] } else { &[] });
    let columns = table.columns.iter().map(|column| (column, false));
    columns.chain(entries.map(|(_, entry)| (entry, true))).find_map(|(formula, is_entry)| {
        (formula.plural_paths(model) > 0)
            .then_some(PLURAL)
            .or_else(|| in_formula(model, formula))
            .or_else(|| (is_entry && may_be_absent(model, formula)).then_some(ENTRY))
            .or_else(|| (table.columns.len() > 1 && may_be_absent(model, formula)).then_some(COLUMN))
    })
}

fn in_condition(model: &Model, condition: &Condition, effective: bool) -> Reason {
    match condition {
        Condition::Constant(_) | Condition::Holds(_) | Condition::Graph(..) | Condition::Temporal(..) => None,
        Condition::AllDifferent(arguments) => arguments.iter().find_map(|argument| in_formula(model, argument)),
        Condition::Contains(_, element) => in_formula(model, element),
        Condition::Not(inner) => in_condition(model, inner, !effective),
        Condition::Compare(_, left, right) => [left, right].into_iter().find_map(|side| {
            (effective && side.plural_paths(model) > 0).then_some(PLURAL).or_else(|| in_formula(model, side))
        }),
        Condition::And(operands) | Condition::Or(operands) => {
            operands.iter().find_map(|operand| in_condition(model, operand, effective)).or_else(|| {
                // A fault outranks an absent operand in the standard, and not in the suite.
                let (mut has_gap, mut has_fault) = (false, false);
                condition.for_each_formula(&mut |formula| has_fault |= may_be_fault(formula));
                if has_fault || matches!(condition, Condition::Or(_)) == effective {
                    condition.for_each_formula(&mut |formula| has_gap |= may_be_absent(model, formula));
                }
                has_gap.then_some(LOGIC)
            })
        }
    }
}

fn in_formula(model: &Model, formula: &Formula) -> Reason {
    match formula {
        Formula::Sum(terms) if terms.len() > 1 && may_be_absent(model, formula) => Some(SUM),
        _ => formula.operands().find_map(|operand| in_formula(model, operand)),
    }
}

fn may_be_fault(formula: &Formula) -> bool {
    use Function::{Abs, Ceil, Divide, Floor, Round};
    let may_be_zero = |divisor: &Formula| !matches!(divisor, Formula::Constant(Value::Number(n)) if !n.is_zero());
    let is_partial = match formula {
        Formula::Product(_, factors) => {
            factors.iter().any(|(function, factor)| *function == Divide && may_be_zero(factor))
        }
        Formula::Call(function, _) => !matches!(function, Round(_) | Floor | Ceil | Abs),
        _ => false,
    };
    is_partial || formula.operands().any(may_be_fault)
}

fn may_be_absent(model: &Model, formula: &Formula) -> bool {
    match formula {
        Formula::Path(path) => !exists(model, path, true),
        Formula::Aggregate(Aggregate::Count | Aggregate::Selected | Aggregate::Sum, _) => false,
        Formula::Aggregate(_, arguments) => arguments.iter().all(|argument| match argument {
            Formula::Path(path) => !exists(model, path, false),
            _ => may_be_absent(model, argument),
        }),
        _ => formula.operands().any(|operand| may_be_absent(model, operand)),
    }
}

/// Whether the cardinalities alone make all slots of the path exist, or else at least one.
fn exists(model: &Model, path: &Path, all: bool) -> bool {
    (all || !path.is_plural(model) || !matches!(path.start, Start::Selection(_)))
        && path.steps.iter().all(|step| {
            let cardinality = model[step.feature].cardinality;
            let has = |(Position::FromFirst(index) | Position::FromLast(index)): Position| index < cardinality.min;
            match step.index {
                Index::All => cardinality.min > 0 && (!all || cardinality.max == Some(cardinality.min)),
                Index::At(position) => has(position),
                Index::Range(from, to) => has(from) && (!all || has(to)),
            }
        })
}
