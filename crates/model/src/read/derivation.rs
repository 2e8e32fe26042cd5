//! Derivation tables: each row is one conditional statement a target, with one condition for each cell that is no
//! wildcard.

use std::rc::Rc;

use coomkit_syntax::ast::{self, Derivation, DerivationRow, Entry, Expression, Operator};

use super::behavior::Rules;
use super::condition::comparison;
use super::formula::Term;
use super::reader::Reader;
use super::report::{Result, problem};
use super::table::{Column, check_width, entries};
use crate::{Condition, Path, Span, Statement};

/// The targets and columns, each with the number of terms that a copy of it takes.
struct Header {
    targets: Vec<((Path, Term), usize)>,
    columns: Vec<(Column, usize)>,
    is_default: bool,
    priority: Option<i32>,
}

impl Reader<'_, '_> {
    #[inline(never)]
    pub(super) fn derivation(&mut self, table: &Derivation, span: Span, rules: &mut Rules) -> Result<()> {
        let header = Header {
            targets: self.weighed(&table.targets, Self::target)?,
            columns: self.weighed(&table.columns, Self::column)?,
            is_default: table.is_default,
            priority: self.report.priority(table.priority)?,
        };
        if table.rows.is_empty() {
            return Err(problem(span, "this table has no rows", "a row is `(values) (cells)`, on a line of its own"));
        }
        let inherited = rules.conditions.len();
        for row in &table.rows {
            if self.goes_on()
                && let Err(problem) = self.derive(&header, row, rules)
            {
                self.skip(problem);
            }
            rules.conditions.truncate(inherited);
        }
        Ok(())
    }

    fn weighed<T>(
        &mut self,
        written: &[Expression],
        read: fn(&mut Self, &Expression) -> Result<T>,
    ) -> Result<Vec<(T, usize)>> {
        let weigh = |expression| {
            let before = self.budget;
            read(self, expression).map(|item| (item, before - self.budget))
        };
        written.iter().map(weigh).collect()
    }

    fn derive(&mut self, header: &Header, row: &DerivationRow, rules: &mut Rules) -> Result<()> {
        check_width(row.values.len(), header.targets.len(), "target(s)", row.span)?;
        check_width(row.cells.len(), header.columns.len(), "condition(s)", row.span)?;
        for ((column, weight), cell) in header.columns.iter().zip(&row.cells) {
            let written = entries(cell);
            let (Some(first), Some(last)) = (written.first(), written.last()) else { continue };
            self.spend(weight.saturating_mul(written.len()), row.span)?;
            let mut alternatives = Vec::new();
            for entry in &*written {
                if let Some((comparison, term)) = self.entry(column, entry)? {
                    alternatives.push(self.compare(comparison, column.term.clone(), term)?);
                }
            }
            rules.conditions.push((Some(Rc::new(any_of(alternatives))), first.value.span.to(last.value.span)));
        }
        for ((target, weight), cell) in header.targets.iter().zip(&row.values) {
            if !matches!(cell, ast::Cell::Any) {
                let written = entries(cell);
                self.spend(weight.saturating_mul(written.len()), row.span)?;
                match self.conclusion(header, target, &written, row.span) {
                    Ok(statement) => self.add(statement, row.span, rules)?,
                    Err(problem) => self.skip(problem),
                }
            }
        }
        Ok(())
    }

    fn conclusion(&mut self, header: &Header, target: &(Path, Term), cell: &[Entry], span: Span) -> Result<Statement> {
        let refusal =
            || problem(span, "this row does not give its target a value", "write one value, or `-*-` for none");
        if header.is_default {
            let [Entry { operator: Operator::Equal, value }] = cell else { return Err(refusal()) };
            return self.default(target, value, header.priority);
        }
        let mut alternatives = Vec::new();
        for entry in cell {
            let value = self.term(&entry.value, Some(target.1.kind))?;
            alternatives.push(self.compare(
                comparison(entry.operator).ok_or_else(refusal)?,
                target.1.clone(),
                value,
            )?);
        }
        Ok(Statement::Require(any_of(alternatives)))
    }
}

fn any_of(mut alternatives: Vec<Condition>) -> Condition {
    if alternatives.len() > 1 {
        Condition::Or(alternatives)
    } else {
        alternatives.pop().unwrap_or(Condition::Constant(false))
    }
}
