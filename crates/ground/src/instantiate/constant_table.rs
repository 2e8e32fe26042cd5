//! A `combinations` table of constants, as constraints whose size is that of the table.
//!
//! Each column becomes a listed variable, so the rows stay one relation. Where they give a range one number for each
//! combination of the other columns, they become an equation with a [`Matrix`] instead.

use std::rc::Rc;

use coomkit_model::{Cell, Comparison, MergeSort, Number, RuleId, Table};
use smallvec::SmallVec;

use super::Grounder;
use super::axis::{Axis, Column, Source};
use super::formula::{Cases, Term};
use super::matrix::{Matrix, Rows};
use crate::build::Bit;
use crate::{RelationId, SetId, SlotId, ValueSet, VariableId};

/// How many layouts of one table are kept for its further instances.
const KEPT_LAYOUTS: usize = 8;

/// What was made of a table for some instances, by the sources of their columns.
pub(super) struct Layouts<T>(Vec<(Vec<Source>, Rc<T>)>);

impl<T> Default for Layouts<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Layouts<T> {
    pub(super) fn get(&self, columns: &[Column]) -> Option<Rc<T>> {
        let sources = || columns.iter().map(|column| &column.source);
        self.0.iter().rev().find(|(known, _)| known.iter().eq(sources())).map(|(_, layout)| layout.clone())
    }

    pub(super) fn insert(&mut self, columns: &[Column], layout: T) -> Rc<T> {
        let layout = Rc::new(layout);
        self.0.truncate(KEPT_LAYOUTS - 1);
        self.0.push((columns.iter().map(|column| column.source.clone()).collect(), layout.clone()));
        layout
    }
}

pub(super) struct Layout {
    /// The `allow` rows as a function, where they are one.
    function: Option<Function>,
    /// For the other rows: the axes, and a relation for each kind of row. Empty if there are no such rows.
    axes: Vec<Axis>,
    relations: Vec<RelationId>,
}

struct Function {
    /// The column that the others determine.
    result: usize,
    /// Of the others.
    axes: Vec<Axis>,
    matrix: Matrix,
}

impl Grounder<'_> {
    /// Enforces a table of constants wherever `active` holds, if each column can be listed. Returns whether it did.
    pub(super) fn enforce_constants(
        &mut self,
        (rule, table): (RuleId, &Table),
        cases: &[Cases],
        this: SlotId,
        active: Bit,
    ) -> bool {
        let terms = cases.iter().map(|cases| if let [(Bit::TRUE, term)] = &cases[..] { Some(term) } else { None });
        let Some(terms) = terms.collect::<Option<Vec<&Term>>>() else { return false };
        let columns = terms.iter().map(|term| self.table_column(term, this));
        let Some(columns) = columns.collect::<Option<Vec<_>>>() else { return false };
        let is_guarded = active != Bit::TRUE || columns.is_empty();
        let layout = self.layouts.get(&(rule, is_guarded)).and_then(|known| known.get(&columns));
        let layout = layout.unwrap_or_else(|| {
            let layout = self.lay_out(table, &columns, is_guarded);
            self.layouts.entry((rule, is_guarded)).or_default().insert(&columns, layout)
        });
        if let Some(Function { result, axes, matrix }) = &layout.function {
            let others = columns.iter().enumerate().filter(|(at, _)| at != result).map(|(_, column)| column);
            let sources: Vec<_> = axes.iter().zip(others).map(|(axis, column)| self.place_on(axis, column)).collect();
            let (number, matched) = self.read_matrix(matrix, &sources);
            let (_, differs) = self.builder.compare(Comparison::Equal, &terms[*result].shape, &number);
            let valued = self.builder.all(terms[*result].needs());
            self.builder.forbid(&[active, !matched]);
            self.builder.forbid(&[active, valued, differs]);
        }
        if !layout.relations.is_empty() {
            let mut scope: SmallVec<[VariableId; 4]> =
                is_guarded.then(|| self.builder.flag(active)).into_iter().collect();
            scope.extend(layout.axes.iter().zip(&columns).map(|(axis, column)| self.place_on(axis, column)));
            layout.relations.iter().for_each(|&relation| self.builder.post(scope.clone(), relation));
        }
        true
    }

    fn lay_out(&mut self, table: &Table, columns: &[Column], is_guarded: bool) -> Layout {
        let (mut allowing, forbidding): (Vec<_>, Vec<_>) = (0..table.rows.len()).partition(|&at| table.rows[at].allows);
        let function = self.function(table, columns, &allowing);
        if function.is_some() {
            allowing.clear();
        }
        let rows = [&allowing[..], &forbidding[..]].concat();
        let listed = columns.iter().enumerate().filter(|_| !rows.is_empty());
        let axes: Vec<_> = listed.map(|(at, column)| self.axis(&column.source, table, at, &rows)).collect();
        let kinds = [(true, allowing), (false, forbidding)].into_iter().filter(|(_, rows)| !rows.is_empty());
        let relations = kinds.map(|(allows, rows)| self.relation(table, &axes, (allows, &rows), is_guarded)).collect();
        Layout { function, axes, relations }
    }

    /// Some rows of one kind. A guard is a first column, and the rows bind only where it is 1.
    fn relation(
        &mut self,
        table: &Table,
        axes: &[Axis],
        (allows, rows): (bool, &[usize]),
        is_guarded: bool,
    ) -> RelationId {
        let guard = is_guarded.then(|| [0, 1].map(|value| self.builder.set(ValueSet::range(value, value))));
        let width = axes.len() + usize::from(is_guarded);
        let mut options = vec![Vec::<Option<SetId>>::new(); axes.len()];
        let mut cells = Vec::with_capacity((rows.len() + 1) * width);
        for &row in rows {
            cells.extend(guard.map(|[_, on]| on));
            for ((cell, axis), options) in table.cells_of(row).iter().zip(axes).zip(&mut options) {
                cells.push(match *cell {
                    Cell::Any => SetId::ANY,
                    Cell::Option(option) => {
                        if options.len() <= option as usize {
                            options.resize(option as usize + 1, None);
                        }
                        *options[option as usize].get_or_insert_with(|| self.cell_set(cell, axis, allows))
                    }
                    Cell::Entries(_) | Cell::Range(_) => self.cell_set(cell, axis, allows),
                });
            }
        }
        if let Some([off, _]) = guard.filter(|_| allows) {
            cells.extend(std::iter::once(off).chain(axes.iter().map(|_| SetId::ANY)));
        }
        self.builder.relation(allows, width, cells)
    }

    fn cell_set(&mut self, cell: &Cell, axis: &Axis, allows: bool) -> SetId {
        let values = if allows { self.unrefuted(cell, axis) } else { self.cell_values(cell, axis) };
        self.builder.set(values)
    }

    /// The values at which a cell is not false. *Undefined* leaves an entry undecided, so it fails no `allow` row.
    fn unrefuted(&mut self, cell: &Cell, axis: &Axis) -> ValueSet {
        let values = self.cell_values(cell, axis);
        match (axis.undefined(), cell) {
            (None, _) => values,
            (_, Cell::Entries(entries)) if entries.is_empty() => values,
            (Some(undefined), _) => ValueSet::union(&mut [values.runs(), &[(undefined, undefined)]].concat()),
        }
    }

    /// Tries the range with the most distinct numbers as the result, among those that have one number in each row.
    fn function(&mut self, table: &Table, columns: &[Column], rows: &[usize]) -> Option<Function> {
        let ranges = (0..columns.len()).filter(|&at| columns[at].source.is_range() && columns.len() > 1);
        let candidates = ranges.filter_map(|at| Some((at, self.single_numbers(table, at, rows)?)));
        let (result, numbers) = candidates.max_by_key(|(_, numbers)| {
            let mut distinct = numbers.clone();
            distinct.merge_sort();
            distinct.dedup();
            distinct.len()
        })?;
        let others = Vec::from_iter((0..columns.len()).filter(|&at| at != result));
        let axes: Vec<_> = others.iter().map(|&at| self.axis(&columns[at].source, table, at, rows)).collect();
        let mut cells = Vec::with_capacity(rows.len() * axes.len());
        for &row in rows {
            cells.extend(others.iter().zip(&axes).map(|(&at, axis)| self.unrefuted(&table.cells_of(row)[at], axis)));
        }
        let rows = Rows { axes: &axes, cells: &cells, numbers: &numbers };
        let coverage = (rows.is_dense() && !numbers.is_empty()).then(|| rows.coverage())??;
        let matrix = (!coverage.is_left_out.contains(&true)).then(|| self.matrix(&rows, &coverage))?;
        Some(Function { result, axes, matrix })
    }

    /// The number that each of some rows asks a column to equal.
    pub(super) fn single_numbers(&mut self, table: &Table, column: usize, rows: &[usize]) -> Option<Vec<Number>> {
        let digits = table.columns[column].digits(self.model);
        let single = |&row: &usize| match &self.entries(&table.cells_of(row)[column], digits)[..] {
            [(Comparison::Equal, number)] => Some(number.clone()),
            _ => None,
        };
        rows.iter().map(single).collect()
    }
}
