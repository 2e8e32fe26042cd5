//! Finds the rules that read as the rows of one table, as those of a derivation table do.
//!
//! Such a rule gives a number or a text a constant, under conditions that compare a few formulas with constants. Ground
//! one by one, a price list costs a formula for each row in each instance. Ground together, it is one function.

use std::rc::Rc;

use coomkit_model::{
    Cardinality, Cell, Comparison, Condition, Formula, Model, Path, Row, Rule, RuleId, Statement, Table, Type, Value,
};

/// Fewer rules are ground one by one.
const LEAST_ROWS: usize = 8;

/// Rules that compare more formulas than this have too little in common.
const MOST_COLUMNS: usize = 24;

/// How many tables may be written row by row in turn, as the targets of one derivation table are.
const MOST_INTERLEAVED: usize = 64;

/// Rules that give one target constants.
pub struct RuleTable {
    /// One for each row, ascending.
    pub rules: Vec<RuleId>,
    /// The conditions of all its rules that are no cells.
    pub(crate) conditions: Vec<Rc<Condition>>,
    /// The last column is the target.
    pub(crate) table: Table,
}

/// A table whose rows are still being collected.
struct Draft<'m> {
    first: &'m Rule,
    target: &'m Path,
    conditions: Vec<Rc<Condition>>,
    columns: Vec<&'m Formula>,
    rules: Vec<RuleId>,
    /// Each with its row and its column.
    cells: Vec<(usize, usize, Cell)>,
    values: Vec<&'m Formula>,
}

/// The tables among a model's rules. No rule is in two of them.
pub fn rule_tables(model: &Model) -> Vec<RuleTable> {
    let (mut tables, mut drafts) = (Vec::new(), Vec::<Draft<'_>>::new());
    for (id, rule) in model.rules.iter().enumerate() {
        let Some((target, value)) = assignment(model, rule) else { continue };
        let (mut cells, mut conditions) = (Vec::new(), Vec::new());
        for condition in &rule.conditions {
            let before = cells.len();
            if !add_cells(model, condition, &mut cells) {
                cells.truncate(before);
                conditions.push(condition.clone());
            }
        }
        if cells.is_empty() {
            continue;
        }
        let known = drafts.iter().rposition(|draft| draft.takes(rule, target, &conditions));
        if known.is_none() {
            if drafts.len() == MOST_INTERLEAVED {
                tables.extend(drafts.remove(0).finish(model));
            }
            let (columns, rules, cells, values) = Default::default();
            drafts.push(Draft { first: rule, target, conditions, columns, rules, cells, values });
        }
        let place = known.unwrap_or(drafts.len() - 1);
        drafts[place].add(RuleId::new(id), cells, value);
    }
    tables.extend(drafts.into_iter().filter_map(|draft| draft.finish(model)));
    tables
}

/// The single number or text that a rule gives a constant, and that constant.
pub(crate) fn assignment<'m>(model: &Model, rule: &'m Rule) -> Option<(&'m Path, &'m Formula)> {
    let (target, value) = match &rule.statement {
        _ if !rule.bindings.is_empty() => return None,
        Statement::Require(Condition::Compare(Comparison::Equal, Formula::Path(target), value)) => (target, value),
        // Where its target is optional, an `imply` also brings that into being.
        Statement::Imply { target, value }
            if target.steps.iter().all(|step| model[step.feature].cardinality == Cardinality::ONE) =>
        {
            (target, value)
        }
        _ => return None,
    };
    let is_value = target.attribute.is_none() && matches!(target.kind(model), Some(Type::Number(_) | Type::Text));
    (is_value && matches!(value, Formula::Constant(_)) && !target.is_plural(model)).then_some((target, value))
}

/// Adds the cells that a condition is the conjunction of, each for a new column. Returns whether it is one.
fn add_cells<'m>(model: &Model, condition: &'m Condition, cells: &mut Vec<(&'m Formula, Cell)>) -> bool {
    let alternatives = match condition {
        Condition::And(ends) if as_range(ends).is_some_and(|(column, _)| is_new_column(model, column, cells)) => {
            cells.extend(as_range(ends));
            return true;
        }
        Condition::And(conjuncts) => return conjuncts.iter().all(|conjunct| add_cells(model, conjunct, cells)),
        Condition::Or(alternatives) => alternatives,
        _ => std::slice::from_ref(condition),
    };
    let Some(Condition::Compare(_, column, _)) = alternatives.first() else { return false };
    if !is_new_column(model, column, cells) {
        return false;
    }
    let entry = |alternative: &Condition| match alternative {
        Condition::Compare(comparison, left, constant @ Formula::Constant(_)) if left == column => {
            Some((*comparison, constant.clone()))
        }
        _ => None,
    };
    let entries: Option<_> = alternatives.iter().map(entry).collect();
    entries.map(|entries| cells.push((column, Cell::Entries(entries)))).is_some()
}

fn is_new_column(model: &Model, column: &Formula, cells: &[(&Formula, Cell)]) -> bool {
    column.plural_paths(model) == 0 && cells.len() <= MOST_COLUMNS && cells.iter().all(|cell| cell.0 != column)
}

/// The column and the cell that `x >= 5 && x <= 9` stands for.
fn as_range(conjuncts: &[Condition]) -> Option<(&Formula, Cell)> {
    match conjuncts {
        [
            Condition::Compare(Comparison::GreaterOrEqual, column, Formula::Constant(Value::Number(low))),
            Condition::Compare(Comparison::LessOrEqual, same, Formula::Constant(Value::Number(high))),
        ] if column == same => Some((column, Cell::Range(Box::new([low.clone(), high.clone()])))),
        _ => None,
    }
}

impl<'m> Draft<'m> {
    fn takes(&self, rule: &Rule, target: &Path, conditions: &[Rc<Condition>]) -> bool {
        self.target == target
            && self.first.context == rule.context
            && std::mem::discriminant(&self.first.statement) == std::mem::discriminant(&rule.statement)
            && self.conditions == conditions
    }

    /// Leaves a rule out if it would make the table too wide.
    fn add(&mut self, rule: RuleId, cells: Vec<(&'m Formula, Cell)>, value: &'m Formula) {
        let (columns, before) = (self.columns.len(), self.cells.len());
        for (column, cell) in cells {
            let place = self.columns.iter().position(|&known| known == column).unwrap_or_else(|| {
                self.columns.push(column);
                self.columns.len() - 1
            });
            self.cells.push((self.rules.len(), place, cell));
        }
        if self.columns.len() > MOST_COLUMNS {
            self.columns.truncate(columns);
            return self.cells.truncate(before);
        }
        self.rules.push(rule);
        self.values.push(value);
    }

    fn finish(self, model: &Model) -> Option<RuleTable> {
        // With mostly wildcards, the rules are no table but separate cases.
        let is_table = self.rules.len() >= LEAST_ROWS && 2 * self.cells.len() >= self.rules.len() * self.columns.len();
        if !is_table || (model.is_extended && self.rules.iter().any(|&rule| !model[rule].ancestors().is_empty())) {
            return None;
        }
        let width = self.columns.len() + 1;
        let mut cells = vec![Cell::Any; self.rules.len() * width];
        self.cells.into_iter().for_each(|(row, column, cell)| cells[row * width + column] = cell);
        for (row, value) in cells.chunks_mut(width).zip(self.values) {
            row[width - 1] = Cell::Entries([(Comparison::Equal, value.clone())].into());
        }
        let columns = self.columns.into_iter().cloned().chain([Formula::Path(self.target.clone())]).collect();
        let rows = self.rules.iter().map(|&rule| Row { allows: true, span: model[rule].span }).collect();
        Some(RuleTable { rules: self.rules, conditions: self.conditions, table: Table { columns, rows, cells } })
    }
}
