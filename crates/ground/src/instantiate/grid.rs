//! `grid`: a printed price matrix, as a function of its row and its column.

use std::rc::Rc;

use coomkit_model::{Cell, Comparison, Formula, Grid, Number, Row, Span, Table, Value};

use super::axis::{Axis, Column};
use super::formula::Term;
use super::matrix::{Matrix, Rows};
use super::{Grounder, Result, Scope};
use crate::ValueSet;
use crate::build::Bit;

pub(super) struct Layout {
    axes: Vec<Axis>,
    matrix: Matrix,
}

impl Grounder<'_> {
    pub(super) fn grid(&mut self, grid: &Rc<Grid>, places: &[Formula; 2], scope: &Scope) -> Result<Term> {
        let terms = [self.term(&places[0], scope)?, self.term(&places[1], scope)?];
        let columns = terms.iter().map(|term| {
            let valued = Term { fault: Bit::FALSE, absent: self.builder.or(term.fault, term.absent), ..term.clone() };
            self.table_column(&valued, scope.this)
        });
        let columns: Option<Vec<_>> = columns.collect();
        let known = columns.as_ref().and_then(|columns| self.grids.get(&Rc::as_ptr(grid))?.get(columns));
        let layout = known.or_else(|| {
            let layout = self.lay_out_grid(grid, columns.as_ref()?)?;
            Some(self.grids.entry(Rc::as_ptr(grid)).or_default().insert(columns.as_ref()?, layout))
        });
        let Some((layout, columns)) = layout.zip(columns) else {
            return Err(
                self.too_large("this `grid` is read at a number that has no grid", "Round it, as in `ceil(x)`.")
            );
        };
        let sources =
            Vec::from_iter(layout.axes.iter().zip(&columns).map(|(axis, column)| self.place_on(axis, column)));
        let ((shape, is_made), lacking) = (self.read_matrix(&layout.matrix, &sources), self.needing(&terms));
        let is_gap = self.builder.all(lacking.needs().into_iter().chain([!is_made]));
        Ok(Term { shape, fault: self.builder.or(lacking.fault, is_gap), ..lacking })
    }

    fn lay_out_grid(&mut self, grid: &Grid, columns: &[Column]) -> Option<Layout> {
        let (axes, sets): (Vec<_>, Vec<_>) =
            grid.headings.iter().zip(columns).map(|(headings, column)| self.grid_axis(headings, column)).unzip();
        let (mut cells, mut numbers) = (Vec::new(), Vec::new());
        for (at, number) in grid.cells.iter().enumerate() {
            let (row, column) = (at / sets[1].len(), at % sets[1].len());
            cells.extend(number.iter().flat_map(|_| [sets[0][row].clone(), sets[1][column].clone()]));
            numbers.extend(number.clone());
        }
        let rows = Rows { axes: &axes, cells: &cells, numbers: &numbers };
        // No two cells overlap, so one that stands for many combinations is left out only by a sparse listing.
        let mut coverage = rows.coverage()?;
        let is_dense = rows.is_dense();
        coverage.is_left_out.iter_mut().for_each(|is_left_out| *is_left_out &= is_dense);
        let matrix = self.matrix(&rows, &coverage);
        Some(Layout { axes, matrix })
    }

    /// An axis, and for each heading its values on that axis.
    fn grid_axis(&mut self, headings: &[Value], column: &Column) -> (Axis, Vec<ValueSet>) {
        let cell = |heading: &Value| {
            let comparison =
                if matches!(heading, Value::Number(_)) { Comparison::LessOrEqual } else { Comparison::Equal };
            Cell::Entries([(comparison, Formula::Constant(heading.clone()))].into())
        };
        // A constant as the column brings no digits, so the headings are not rounded.
        let table = Table {
            columns: vec![Formula::Constant(Value::Number(Number::ZERO))],
            rows: vec![Row { allows: true, span: Span::default() }; headings.len()],
            cells: headings.iter().map(cell).collect(),
        };
        let axis = self.axis(&column.source, &table, 0, &Vec::from_iter(0..headings.len()));
        let mut sets = Vec::from_iter(table.cells.iter().map(|cell| self.cell_values(cell, &axis)));
        for at in (1..sets.len()).rev() {
            sets[at] = sets[at].intersect(&sets[at - 1].complement((0, axis.size() as i64)));
        }
        (axis, sets)
    }
}
