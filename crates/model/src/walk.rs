//! The paths that a rule reads or writes.

use crate::{Cell, Condition, Formula, Item, Model, Path, Rule, Statement, Type};

type Visit<'v, 'm> = &'v mut dyn FnMut(&'m Path);

impl Statement {
    /// Whether it can make a configuration invalid.
    pub fn restricts(&self) -> bool {
        match self {
            Self::Require(_) | Self::Imply { .. } | Self::Table(_) | Self::Exists { .. } => true,
            Self::Use(_) | Self::Level(_) => true,
            Self::Script(script) => !script.is_compiled,
            _ => false,
        }
    }
}

impl Rule {
    pub fn for_each_path<'m>(&'m self, visit: Visit<'_, 'm>) {
        self.bindings.iter().for_each(&mut *visit);
        self.conditions.iter().for_each(|condition| condition.for_each_path(visit));
        match &self.statement {
            Statement::Require(condition) | Statement::Prefer { condition, .. } => condition.for_each_path(visit),
            Statement::Imply { target, value } | Statement::Default { target, value, .. } => {
                visit(target);
                value.for_each_path(visit);
            }
            Statement::Table(table) => {
                let entries = table
                    .cells
                    .iter()
                    .flat_map(|cell| if let Cell::Entries(entries) = cell { &**entries } else { &[] });
                table
                    .columns
                    .iter()
                    .chain(entries.map(|(_, entry)| entry))
                    .for_each(|formula| formula.for_each_path(visit));
            }
            Statement::Exists { path, rules } => {
                visit(path);
                rules.iter().for_each(|rule| rule.for_each_path(visit));
            }
            Statement::Optimize { value, .. } => value.for_each_path(visit),
            Statement::Item(item) => item.formulas().for_each(|formula| formula.for_each_path(visit)),
            Statement::Use(usage) => {
                visit(&usage.resource);
                usage.amount.for_each_path(visit);
            }
            Statement::Present { path, .. } | Statement::Level(path) => visit(path),
            Statement::Script(_) | Statement::Message { .. } => {}
        }
    }

    /// Visits each of its formulas, at any depth.
    pub fn for_each_formula<'m>(&'m self, visit: &mut dyn FnMut(&'m Formula)) {
        let mut pending = Vec::new();
        self.conditions.iter().for_each(|condition| condition.for_each_formula(&mut |formula| pending.push(formula)));
        match &self.statement {
            Statement::Require(condition) | Statement::Prefer { condition, .. } => {
                condition.for_each_formula(&mut |formula| pending.push(formula));
            }
            Statement::Imply { value, .. } | Statement::Default { value, .. } | Statement::Optimize { value, .. } => {
                pending.push(value);
            }
            Statement::Table(table) => {
                let entries =
                    table.cells.iter().flat_map(|cell| if let Cell::Entries(all) = cell { &**all } else { &[] });
                pending.extend(table.columns.iter().chain(entries.map(|(_, entry)| entry)));
            }
            Statement::Exists { rules, .. } => rules.iter().for_each(|inner| inner.for_each_formula(visit)),
            Statement::Item(item) => pending.extend(item.formulas()),
            Statement::Use(usage) => pending.push(&usage.amount),
            Statement::Present { .. } | Statement::Level(_) | Statement::Script(_) | Statement::Message { .. } => {}
        }
        while let Some(formula) = pending.pop() {
            visit(formula);
            pending.extend(formula.operands());
            formula
                .condition()
                .into_iter()
                .for_each(|inner| inner.for_each_formula(&mut |formula| pending.push(formula)));
        }
    }

    /// Whether it reads or writes a text, or a number without a range.
    pub fn touches_open_type(&self, model: &Model) -> bool {
        let mut touches = false;
        self.for_each_path(&mut |path| {
            touches |= path.attribute.is_none() && path.kind(model).is_some_and(Type::may_be_open)
        });
        touches
    }
}

impl Item {
    fn formulas(&self) -> impl Iterator<Item = &Formula> {
        [&self.number, &self.quantity].into_iter().chain(&self.price)
    }
}

impl Condition {
    pub fn for_each_path<'m>(&'m self, visit: Visit<'_, 'm>) {
        match self {
            Self::Constant(_) => {}
            Self::Compare(_, left, right) => [left, right].into_iter().for_each(|side| side.for_each_path(visit)),
            Self::Holds(path) => visit(path),
            Self::AllDifferent(arguments) => arguments.iter().for_each(|argument| argument.for_each_path(visit)),
            Self::Graph(_, links) => links.iter().for_each(visit),
            Self::Temporal(_, activities) => activities.iter().for_each(visit),
            Self::Contains(path, value) => {
                visit(path);
                value.for_each_path(visit);
            }
            Self::Not(inner) => inner.for_each_path(visit),
            Self::And(operands) | Self::Or(operands) => {
                operands.iter().for_each(|operand| operand.for_each_path(visit))
            }
        }
    }
}

impl Formula {
    pub fn for_each_path<'m>(&'m self, visit: Visit<'_, 'm>) {
        match self {
            Self::Path(path) => return visit(path),
            Self::Comprehension(each) => visit(&each.path),
            _ => {}
        }
        self.condition().into_iter().for_each(|condition| condition.for_each_path(visit));
        self.operands().for_each(|operand| operand.for_each_path(visit));
    }
}
