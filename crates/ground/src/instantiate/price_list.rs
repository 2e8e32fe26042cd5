//! The rules of a [`RuleTable`] in one instance, as one equation between their target and a [`Matrix`].

use std::rc::Rc;

use coomkit_model::{Comparison, Formula, RuleId};
use smallvec::SmallVec;

use super::axis::Axis;
use super::matrix::{Matrix, Rows};
use super::{Grounder, Result, Scope};
use crate::build::{Bit, Shape};
use crate::guard::{Equation, RuleRows};
use crate::{Cause, Form, RuleTable, VariableId};

pub(super) struct Layout {
    axes: Vec<Axis>,
    matrix: Matrix,
    rows: Rc<RuleRows>,
    /// The rules that the matrix leaves out, to be ground one by one.
    others: Vec<RuleId>,
}

/// What a table's rules give their target in one instance.
pub(super) struct Entry {
    pub(super) shape: Shape,
    /// Where the conditions that are no cells hold, given that the instance exists.
    conditions: Bit,
    /// Where a row matches too.
    pub(super) applies: Bit,
    sources: SmallVec<[VariableId; 4]>,
    layout: Rc<Layout>,
}

impl Entry {
    /// The rules of a table that an entry, or the lack of one, leaves to be ground one by one.
    pub(super) fn others(entry: Option<&Self>, table: &RuleTable) -> Vec<RuleId> {
        entry.map_or(&table.rules, |entry| &entry.layout.others).clone()
    }
}

impl Grounder<'_> {
    /// `None` if a column cannot be listed.
    pub(super) fn entry(&mut self, rules: &RuleTable, scope: &Scope) -> Result<Option<Entry>> {
        let mut columns = Vec::new();
        for formula in &rules.table.columns[..rules.table.columns.len() - 1] {
            let term = self.term(formula, scope)?;
            let Some(column) = self.table_column(&term, scope.this) else { return Ok(None) };
            columns.push(column);
        }
        let known = self.price_lists.get(&rules.rules[0]).and_then(|known| known.get(&columns));
        let layout = known.or_else(|| {
            let layout = self.lay_out_rules(rules, &columns)?;
            Some(self.price_lists.entry(rules.rules[0]).or_default().insert(&columns, layout))
        });
        let Some(layout) = layout else { return Ok(None) };
        let sources: SmallVec<_> =
            layout.axes.iter().zip(&columns).map(|(axis, column)| self.place_on(axis, column)).collect();
        let (shape, matched) = self.read_matrix(&layout.matrix, &sources);
        let conditions = self.conjunction(&rules.conditions, scope)?;
        Ok(Some(Entry { shape, conditions, applies: self.builder.and(conditions, matched), sources, layout }))
    }

    fn lay_out_rules(&mut self, rules: &RuleTable, columns: &[super::axis::Column]) -> Option<Layout> {
        let (table, all) = (&rules.table, Vec::from_iter(0..rules.rules.len()));
        let axes: Vec<_> = (0..columns.len()).map(|at| self.axis(&columns[at].source, table, at, &all)).collect();
        let numbers = self.single_numbers(table, columns.len(), &all)?;
        let mut cells = Vec::with_capacity(all.len() * axes.len());
        for &row in &all {
            cells.extend(table.cells_of(row).iter().zip(&axes).map(|(cell, axis)| self.cell_values(cell, axis)));
        }
        let rows = Rows { axes: &axes, cells: &cells, numbers: &numbers };
        let coverage = rows.coverage()?;
        let matrix = self.matrix(&rows, &coverage);
        let marked = || rules.rules.iter().copied().zip(&coverage.is_left_out);
        let others = marked().filter(|(_, is_left_out)| **is_left_out).map(|(rule, _)| rule).collect();
        let rules = marked().map(|(rule, is_left_out)| (!is_left_out).then_some(rule)).collect();
        Some(Layout { axes, matrix, rows: Rc::new(RuleRows { rules, cells, numbers }), others })
    }

    pub(super) fn apply_rule_table(&mut self, rules: &RuleTable, scope: &Scope) -> Result<()> {
        self.start_trace();
        let held = self.term(&rules.table.columns[rules.table.columns.len() - 1], scope)?;
        // The rules do not wait for the slot that they write.
        self.trace.opens.clear();
        let mut entry = self.entry(rules, scope)?;
        if let Formula::Path(target) = &rules.table.columns[rules.table.columns.len() - 1] {
            for (slot, exists) in self.reach(target, scope).slots {
                self.note_write(slot, exists, held.open);
            }
        }
        if let Some(Entry { shape, conditions, applies, sources, layout }) = &entry
            && held.shape != *shape
        {
            match self.builder.form(&held.shape) {
                Form::Expression(_) => entry = None,
                target => {
                    let binds = self.builder.all(held.needs().into_iter().chain([self.existence(scope)]));
                    let (_, differs) = self.builder.compare(Comparison::Equal, &held.shape, shape);
                    let start = self.builder.network.constraints.len();
                    self.builder.forbid(&[binds, *applies, differs]);
                    let active = self.builder.and(binds, *conditions);
                    self.ground.equations.push(Equation {
                        constraints: start..self.builder.network.constraints.len(),
                        instance: scope.this,
                        active: self.builder.atom(active),
                        sources: sources.clone(),
                        target,
                        rows: layout.rows.clone(),
                    });
                }
            }
        }
        self.finish_rule([self.existence(scope)]);
        for rule in Entry::others(entry.as_ref(), rules) {
            self.builder.origin.cause = Cause::Rule(rule);
            self.apply(rule, self.rule(rule), scope)?;
            self.check_limits()?;
        }
        Ok(())
    }
}
