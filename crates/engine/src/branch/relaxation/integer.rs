//! Branch and bound on a small integer program.
//!
//! Every conclusion comes from a combination of rows that is worked out in integers, so a rounding error of the
//! simplex method can only lose a conclusion (Neumaier and Shcherbina, "Safe bounds in linear and mixed-integer
//! programming").

use super::Program;
use super::simplex::{Simplex, Status};

/// The multipliers of a combination are scaled as far as these allow: each to 62 bits, and all sums to 124.
const MAX_MULTIPLIER: f64 = (1_u64 << 62) as f64;
const MAX_SUM: f64 = MAX_MULTIPLIER * MAX_MULTIPLIER;

/// A value this close to a whole number counts as one.
const INTEGRALITY: f64 = 1e-5;

pub(super) enum Verdict {
    Infeasible,
    /// A value for each column, which is no more than a hint, since rounding errors may have let it through. With it
    /// comes the least value of the objective, if that is proven.
    Feasible(Vec<i64>, Option<i64>),
    Unknown,
}

/// A branch that is yet to be tried: the length of the trail, a variable, and its bounds.
type Untried = (usize, usize, (i64, i64));

pub(super) struct IntegerSearch<'p> {
    program: &'p Program,
    pub(super) simplex: Simplex<'p>,
    /// For each column, and then for each row.
    pub(super) bounds: Vec<(i64, i64)>,
    trail: Vec<(usize, (i64, i64))>,
    /// The work of the first linear program.
    pub(super) first_work: u64,
    coefficients: Vec<i128>,
    /// For each row, more than any sum of its terms and its bounds.
    magnitudes: Vec<f64>,
}

impl<'p> IntegerSearch<'p> {
    pub(super) fn new(program: &'p Program) -> Self {
        let bounds =
            program.columns.iter().map(|column| column.bounds).chain(program.rows.iter().map(|row| row.bounds));
        let size = |(low, high): (i64, i64)| 1.0 + low.unsigned_abs().max(high.unsigned_abs()) as f64;
        let magnitudes = program.rows.iter().map(|row| {
            let terms =
                row.terms.iter().map(|term| term.1.abs() as f64 * size(program.columns[term.0 as usize].bounds));
            size(row.bounds) + terms.sum::<f64>()
        });
        Self {
            program,
            first_work: 0,
            magnitudes: magnitudes.collect(),
            simplex: Simplex::new(program),
            bounds: bounds.collect(),
            trail: Vec::new(),
            coefficients: Vec::new(),
        }
    }

    fn confine(&mut self, variable: usize, bounds: (i64, i64)) {
        self.trail.push((variable, std::mem::replace(&mut self.bounds[variable], bounds)));
    }

    /// Adds up multiples of rows, and narrows the columns by the inequality that results. Returns whether that has a
    /// solution within the bounds.
    fn admits(&mut self, multipliers: &[(usize, f64)]) -> bool {
        let width = self.program.columns.len();
        let largest = multipliers.iter().fold(0.0, |most, row| row.1.abs().max(most));
        let magnitude: f64 = multipliers.iter().map(|row| row.1.abs() * self.magnitudes[row.0]).sum();
        let scale = (MAX_MULTIPLIER / largest).min(MAX_SUM / magnitude);
        if !scale.is_normal() || !magnitude.is_finite() {
            return true;
        }
        self.coefficients.clear();
        self.coefficients.resize(width, 0);
        let mut slack = 0_i128;
        for &(row, multiplier) in multipliers {
            let (multiplier, (low, high)) = ((multiplier * scale) as i64, self.bounds[width + row]);
            slack += i128::from(multiplier) * i128::from(if multiplier > 0 { high } else { low });
            let terms = &self.program.rows[row].terms;
            self.simplex.work += terms.len() as u64;
            terms
                .iter()
                .for_each(|term| self.coefficients[term.0 as usize] += i128::from(multiplier) * i128::from(term.1));
        }
        for (&coefficient, &(low, high)) in self.coefficients.iter().zip(&self.bounds) {
            let end = if coefficient > 0 { low } else { high };
            slack -= if end == 0 { 0 } else { coefficient * i128::from(end) };
        }
        self.simplex.work += 2 * width as u64;
        for column in (0..width).filter(|_| slack >= 0) {
            let (coefficient, (low, high)) = (self.coefficients[column], self.bounds[column]);
            if low < high && coefficient.abs() * i128::from(high - low) > slack {
                let steps = if coefficient.abs() > slack { 0 } else { (slack / coefficient.abs()) as i64 };
                self.confine(column, if coefficient > 0 { (low, low + steps) } else { (high - steps, high) });
            }
        }
        slack >= 0
    }

    /// Solves the linear relaxation, and narrows the columns by its reduced costs. Gives whether it is feasible.
    pub(super) fn bound(&mut self, limit: u64) -> Option<bool> {
        let mut cuts_off = true;
        loop {
            let status = self.simplex.solve(&self.bounds, cuts_off, limit);
            self.first_work = if self.first_work == 0 { self.simplex.work } else { self.first_work };
            match status {
                Status::Optimal => return Some(self.admits(&self.simplex.duals())),
                Status::Infeasible(multipliers) if !self.admits(&multipliers) => return Some(false),
                // The objective is within a rounding error of its bound, so the optimum has to decide.
                Status::Infeasible(_) if cuts_off => cuts_off = false,
                Status::Infeasible(_) | Status::Unknown => return None,
            }
        }
    }

    /// The fractional variable to branch on, its value, and whether to round it up first. Of those with the highest
    /// rank, it is the one whose rounding costs most on both sides.
    fn fractional(&mut self) -> Option<(usize, f64, bool)> {
        let columns = self.program.columns.iter().map(|column| column.priority);
        let priorities = columns.chain(self.program.rows.iter().map(|row| row.priority));
        self.simplex.work += self.bounds.len() as u64 / 2;
        let fractional = priorities.enumerate().filter_map(|(variable, priority)| {
            let (priority, value, (low, high)) = (priority?, self.simplex.value(variable), self.bounds[variable]);
            let is_inside = (low as f64) < value && value < high as f64;
            (is_inside && (INTEGRALITY..1.0 - INTEGRALITY).contains(&(value - value.floor())))
                .then_some((priority, variable, value))
        });
        let fractional: Vec<_> = fractional.collect();
        let top = fractional.iter().map(|at| at.0.rank).max()?;
        let scored = fractional.into_iter().filter(|at| at.0.rank == top).map(|(priority, variable, value)| {
            let (fraction, [down, up]) = (value - value.floor(), self.simplex.penalties(variable));
            let [down, up] = [down * fraction, up * (1.0 - fraction)].map(|cost| cost.clamp(1e-6, 1e3));
            // Rounding up meets a need, and so leads to a solution sooner.
            (down * up * priority.weight * fraction.min(1.0 - fraction).sqrt(), (variable, value, fraction >= 0.3))
        });
        scored.reduce(|a, b| if b.0 > a.0 { b } else { a }).map(|best| best.1)
    }

    /// The least value of the first row that the linear relaxation proves.
    pub(super) fn least(&mut self, limit: u64) -> Option<i64> {
        let objective = self.program.columns.len();
        self.bound(limit).filter(|&is_feasible| is_feasible)?;
        let least = (self.simplex.objective() - INTEGRALITY).ceil() as i64;
        self.bounds[objective].1 = least - 1;
        (!self.admits(&self.simplex.duals())).then_some(least)
    }

    /// With `optimises`, it goes on from each solution to a better one.
    pub(super) fn solve(&mut self, optimises: bool, limit: u64) -> Verdict {
        let (width, mut untried) = (self.program.columns.len(), Vec::<Untried>::new());
        let mut best = None;
        loop {
            let Some(is_feasible) = self.bound(limit) else {
                return best.map_or(Verdict::Unknown, |counts| Verdict::Feasible(counts, None));
            };
            if let Some((variable, value, is_up)) = is_feasible.then(|| self.fractional()).flatten() {
                let ((low, high), floor) = (self.bounds[variable], value.floor() as i64);
                let (down, up) = ((low, floor), (floor + 1, high));
                let (first, second) = if is_up { (up, down) } else { (down, up) };
                untried.push((self.trail.len(), variable, second));
                self.confine(variable, first);
            } else if is_feasible {
                let counts: Vec<i64> = (0..width).map(|at| (self.simplex.value(at) + 0.5).floor() as i64).collect();
                let terms = self.program.rows[0].terms.iter();
                let cost =
                    terms.fold(0_i64, |sum, term| sum.saturating_add(term.1.saturating_mul(counts[term.0 as usize])));
                if !optimises || cost > self.bounds[width].1 {
                    return Verdict::Feasible(best.unwrap_or(counts), None);
                }
                if cost <= self.bounds[width].0 {
                    return Verdict::Feasible(counts, Some(self.bounds[width].0));
                }
                // This is never taken back, and the node is solved again under it.
                self.bounds[width].1 = cost - 1;
                best = Some(counts);
            } else if let Some((length, variable, bounds)) = untried.pop() {
                self.trail.drain(length..).rev().for_each(|(variable, bounds)| self.bounds[variable] = bounds);
                self.confine(variable, bounds);
            } else {
                return best
                    .map_or(Verdict::Infeasible, |counts| Verdict::Feasible(counts, Some(self.bounds[width].1 + 1)));
            }
        }
    }
}
