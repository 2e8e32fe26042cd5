//! Derivation tables: each row is one conditional statement a target, with one condition for each cell that is no
//! wildcard.

use std::rc::Rc;

use coomkit_syntax::ast::{self, Derivation, DerivationRow, Entry, Expression, Operator};

use super::behavior::Rules;
use super::formula::Term;
use super::membership::any_of;
use super::reader::Reader;
use super::report::{Result, problem};
use super::table::{Column, check_width, entries};
use crate::{Comparison, Condition, Formula, Number, Path, Span, Statement, Value, not};

/// The targets and columns, each with the number of terms that a copy of it takes.
struct Header {
    targets: Vec<((Path, Term), usize)>,
    columns: Vec<(Column, usize)>,
    is_default: bool,
    priority: Option<i32>,
}

/// A row of a `first` table that the later ones give way to.
struct EarlierRow {
    cells: Vec<Rc<Condition>>,
    /// That it does not match.
    misses: Rc<Condition>,
    span: Span,
}

fn all_of(cells: &[Rc<Condition>]) -> Condition {
    match cells {
        [] => Condition::Constant(true),
        [only] => Condition::clone(only),
        _ => Condition::And(cells.iter().map(|cell| Condition::clone(cell)).collect()),
    }
}

/// Whether two cells ask for different options in one column.
fn exclude(ours: &Condition, theirs: &Condition) -> bool {
    use Condition::Compare;
    matches!((ours, theirs), (Compare(Comparison::Equal, a, Formula::Constant(x)), Compare(Comparison::Equal, b, Formula::Constant(y)))
        if a == b && x != y && !matches!(x, Value::Number(_)))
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
        if table.is_first {
            self.first_tables.push(table.rows.last().map_or(span, |last| span.to(last.span)));
            header.columns.iter().try_for_each(|(column, _)| self.single(&column.term.formula, column.term.span))?;
        }
        if table.rows.is_empty() {
            return Err(problem(span, "this table has no rows", "a row is `(values) (cells)`, on a line of its own"));
        }
        let (inherited, mut earlier) = (rules.conditions.len(), Vec::new());
        for row in &table.rows {
            if self.goes_on()
                && let Err(problem) = self.derive(&header, row, rules, table.is_first.then_some(&mut earlier))
            {
                self.skip(problem);
            }
            rules.conditions.truncate(inherited);
        }
        if table.is_first && !table.is_default && earlier.iter().all(|row| !row.cells.is_empty()) {
            let some_row = any_of(earlier.iter().map(|row| all_of(&row.cells)).collect());
            self.add(Statement::Require(some_row), span, rules)?;
        }
        Ok(())
    }

    /// Adds the conditions that no earlier row of a `first` table matches. One that cannot do so needs none.
    fn give_way(&mut self, header: &Header, earlier: &mut Vec<EarlierRow>, own: (usize, Span), rules: &mut Rules) {
        let cells = Vec::from_iter(rules.conditions[own.0..].iter().filter_map(|(cell, _)| cell.clone()));
        let rivals =
            earlier.iter().filter(|row| !row.cells.iter().any(|theirs| cells.iter().any(|ours| exclude(ours, theirs))));
        rules.conditions.splice(own.0..own.0, rivals.map(|row| (Some(row.misses.clone()), row.span)));
        let mut may_be_absent = false;
        for (column, _) in &header.columns {
            column.term.formula.for_each_path(&mut |path| may_be_absent |= !path.always_exists(self.model));
        }
        // A row that reads an absent slot is neither true nor false, and must still give way to the next.
        let misses = if may_be_absent {
            let [one, zero] = [Number::ONE, Number::ZERO].map(|number| Formula::Constant(Value::Number(number)));
            Condition::Compare(Comparison::Equal, Formula::If(Box::new((all_of(&cells), [one, zero.clone()]))), zero)
        } else {
            not(all_of(&cells))
        };
        earlier.push(EarlierRow { cells, misses: Rc::new(misses), span: own.1 });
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

    fn derive(
        &mut self,
        header: &Header,
        row: &DerivationRow,
        rules: &mut Rules,
        earlier: Option<&mut Vec<EarlierRow>>,
    ) -> Result<()> {
        let inherited = rules.conditions.len();
        check_width(row.values.len(), header.targets.len(), "target(s)", row.span)?;
        check_width(row.cells.len(), header.columns.len(), "condition(s)", row.span)?;
        for ((column, weight), cell) in header.columns.iter().zip(&row.cells) {
            let written = entries(cell);
            let (Some(first), Some(last)) = (written.first(), written.last()) else { continue };
            self.spend(weight.saturating_mul(written.len()), row.span)?;
            let mut alternatives = Vec::new();
            for entry in &*written {
                if entry.to.is_some() {
                    alternatives.push(self.matches(&column.term, entry)?);
                } else if let Some((comparison, term)) = self.entry(column, entry)? {
                    alternatives.push(self.compare(comparison, column.term.clone(), term)?);
                }
            }
            rules.conditions.push((Some(Rc::new(any_of(alternatives))), first.value.span.to(last.value.span)));
        }
        earlier.into_iter().for_each(|earlier| self.give_way(header, earlier, (inherited, row.span), rules));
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
            let [Entry { operator: Operator::Equal, value, to: None }] = cell else { return Err(refusal()) };
            return self.default(target, value, header.priority);
        }
        self.matches_any(&target.1, cell).map(Statement::Require)
    }
}
