//! Rows that give a number to combinations of listed values, as one function: a price matrix.
//!
//! The function is a listed variable with a value for each distinct number, and one more for "no row matches".

use std::rc::Rc;

use coomkit_model::{MergeSort, Number};

use super::Grounder;
use super::axis::Axis;
use crate::build::{Bit, Shape, ranks};
use crate::{RelationId, ValueSet, VariableId};

/// A matrix may list so many combinations a row, and so many more.
const COMBINATIONS_PER_ROW: usize = 16;
const SPARE_COMBINATIONS: usize = 256;

pub(super) struct Matrix {
    /// For each value of the function. Where no row matches, it borrows a number, which leaves the bounds as they are.
    numbers: Rc<[Number]>,
    is_total: bool,
    storage: Storage,
}

enum Storage {
    /// The function's value for each combination.
    Dense(Rc<[u32]>),
    /// The rows with their values, or no row at all; and that where a row matches, the value is not "no row".
    Sparse([RelationId; 2]),
}

/// Rows of cells, one for each axis.
pub(super) struct Rows<'r> {
    pub(super) axes: &'r [Axis],
    pub(super) cells: &'r [ValueSet],
    pub(super) numbers: &'r [Number],
}

/// The combinations that some rows match, each with its row, in ascending order.
pub(super) struct Coverage {
    matches: Vec<(u64, u32)>,
    /// For each row, that it is left out: it matches too many combinations, or contradicts an earlier row.
    pub(super) is_left_out: Vec<bool>,
}

impl Rows<'_> {
    fn row(&self, at: usize) -> &[ValueSet] {
        &self.cells[at * self.axes.len()..][..self.axes.len()]
    }

    fn allowance(&self) -> usize {
        COMBINATIONS_PER_ROW * self.numbers.len() + SPARE_COMBINATIONS
    }

    fn combinations(&self) -> Option<u64> {
        self.axes.iter().try_fold(1_u64, |product, axis| product.checked_mul(axis.size() as u64))
    }

    pub(super) fn is_dense(&self) -> bool {
        self.combinations().is_some_and(|combinations| combinations <= self.allowance() as u64)
    }

    /// `None` if the combinations are too many to number.
    pub(super) fn coverage(&self) -> Option<Coverage> {
        self.combinations()?;
        let (mut matches, mut is_left_out) = (Vec::new(), vec![false; self.numbers.len()]);
        for (at, is_left_out) in is_left_out.iter_mut().enumerate() {
            let count = self.row(at).iter().fold(1_u64, |count, cell| count.saturating_mul(cell.len()));
            *is_left_out = count > (2 * self.allowance() - matches.len()) as u64;
            if !*is_left_out && count > 0 {
                self.expand(self.row(at), 0, &mut |place| matches.push((place, at as u32)));
            }
        }
        matches.merge_sort();
        for same in matches.chunk_by(|a, b| a.0 == b.0) {
            for &(_, row) in &same[1..] {
                is_left_out[row as usize] |= self.numbers[row as usize] != self.numbers[same[0].1 as usize];
            }
        }
        matches.retain(|&(_, row)| !is_left_out[row as usize]);
        Some(Coverage { matches, is_left_out })
    }

    /// Visits the places of the combinations that the last cells of a row match, after a start.
    fn expand(&self, cells: &[ValueSet], start: u64, visit: &mut dyn FnMut(u64)) {
        let Some((cell, rest)) = cells.split_first() else { return visit(start) };
        let size = self.axes[self.axes.len() - cells.len()].size() as u64;
        cell.values((0, i64::MAX)).for_each(|value| self.expand(rest, start * size + value as u64, visit));
    }
}

impl Grounder<'_> {
    /// Of the rows that are not left out.
    pub(super) fn matrix(&mut self, rows: &Rows<'_>, coverage: &Coverage) -> Matrix {
        let (places, mut numbers) = ranks(rows.numbers);
        let unmatched = numbers.len() as u32;
        let covered = coverage.matches.chunk_by(|a, b| a.0 == b.0).count() as u64;
        let is_total = rows.is_dense() && covered == rows.axes.iter().map(|axis| axis.relevant() as u64).product();
        if !is_total {
            numbers.push(numbers.first().cloned().unwrap_or(Number::ZERO));
        }
        let storage = if rows.is_dense() {
            // What no row of a total matrix matches occurs only where the instance is absent, so any value will do.
            let mut values = vec![if is_total { 0 } else { unmatched }; rows.combinations().unwrap_or(0) as usize];
            coverage.matches.iter().for_each(|&(place, row)| values[place as usize] = places[row as usize]);
            Storage::Dense(values.into())
        } else {
            let none = self.builder.set(ValueSet::range(unmatched.into(), unmatched.into()));
            let (mut allowed, mut forbidden) = (vec![none], Vec::new());
            allowed.extend(rows.axes.iter().map(|_| crate::SetId::ANY));
            for at in (0..places.len()).filter(|&at| !coverage.is_left_out[at]) {
                allowed.push(self.builder.set(ValueSet::range(places[at].into(), places[at].into())));
                forbidden.push(none);
                for cell in rows.row(at) {
                    let cell = self.builder.set(cell.clone());
                    allowed.push(cell);
                    forbidden.push(cell);
                }
            }
            let width = rows.axes.len() + 1;
            Storage::Sparse([
                self.builder.relation(true, width, allowed),
                self.builder.relation(false, width, forbidden),
            ])
        };
        Matrix { numbers: numbers.into(), is_total, storage }
    }

    /// The number that a matrix gives to the values of some variables, and where it gives one.
    pub(super) fn read_matrix(&mut self, matrix: &Matrix, sources: &[VariableId]) -> (Shape, Bit) {
        let size = matrix.numbers.len();
        let variable = match &matrix.storage {
            Storage::Dense(values) if values.iter().all(|&value| value == values[0]) => {
                let place = values[0] as usize;
                return (Shape::Constant(matrix.numbers[place].clone()), (matrix.is_total || place + 1 < size).into());
            }
            Storage::Dense(values) => self.builder.mapped(sources, values.clone(), size),
            Storage::Sparse(relations) => self.builder.determined(sources, *relations, size),
        };
        let matched = if matrix.is_total { Bit::TRUE } else { !self.builder.is(variable, size as i64 - 1) };
        (Shape::Mapped(variable, matrix.numbers.clone()), matched)
    }
}
