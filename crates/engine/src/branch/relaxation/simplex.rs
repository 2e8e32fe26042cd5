//! The dual simplex method on a dense tableau, with bound flipping, for small programs whose variables are all bounded.
//!
//! It computes in floating point and is trusted with nothing. What it returns are multipliers for the rows, from which
//! [`super::integer`] derives its conclusions in integers.
//!
//! The variables are the columns, and then the activity of each row. A row enters the tableau when it is first violated.

use super::Program;

const FEASIBILITY: f64 = 1e-8;
const LEAST_PIVOT: f64 = 1e-9;

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Basic(usize),
    Nonbasic(usize),
    /// A row that is not in the tableau.
    Inactive,
}

pub(super) enum Status {
    Optimal,
    /// With a multiplier for each row of a combination that has no solution.
    Infeasible(Vec<(usize, f64)>),
    Unknown,
}

pub(super) struct Simplex<'p> {
    program: &'p Program,
    /// Each basic variable in terms of the nonbasic ones, row by row.
    tableau: Vec<f64>,
    basic: Vec<usize>,
    nonbasic: Vec<usize>,
    places: Vec<Place>,
    reduced_costs: Vec<f64>,
    /// For each variable. A row is scaled so that its largest coefficient is 1.
    scales: Vec<f64>,
    values: Vec<f64>,
    bounds: Vec<(f64, f64)>,
    pub(super) pivots: u64,
    pub(super) work: u64,
}

impl<'p> Simplex<'p> {
    /// It minimises the first row.
    pub(super) fn new(program: &'p Program) -> Self {
        let width = program.columns.len();
        let row_scales =
            program.rows.iter().map(|row| 1.0 / row.terms.iter().fold(1, |most, term| term.1.abs().max(most)) as f64);
        let scales: Vec<f64> = std::iter::repeat_n(1.0, width).chain(row_scales).collect();
        // Slightly different costs keep the method from cycling among ties.
        let mut reduced_costs: Vec<f64> = (program.columns.iter().enumerate())
            .map(|(at, column)| {
                1e-11 * (1.0 + (at * 7919 % 101) as f64 / 101.0) / (column.bounds.1 - column.bounds.0 + 1) as f64
            })
            .collect();
        program.rows[0].terms.iter().for_each(|term| reduced_costs[term.0 as usize] += term.1 as f64 * scales[width]);
        Self {
            program,
            tableau: Vec::new(),
            basic: Vec::new(),
            nonbasic: (0..width).collect(),
            places: (0..width).map(Place::Nonbasic).chain(program.rows.iter().map(|_| Place::Inactive)).collect(),
            reduced_costs,
            values: vec![0.0; scales.len()],
            bounds: Vec::new(),
            scales,
            pivots: 0,
            work: 0,
        }
    }

    /// The value of a column, or the activity of a row.
    pub(super) fn value(&self, variable: usize) -> f64 {
        self.values[variable] / self.scales[variable]
    }

    pub(super) fn objective(&mut self) -> f64 {
        self.activity(0) / self.scales[self.nonbasic.len()]
    }

    /// Goes on from the last basis, under other bounds for the variables. With `cuts_off`, it stops as soon as the
    /// objective has passed its bound.
    pub(super) fn solve(&mut self, bounds: &[(i64, i64)], cuts_off: bool, limit: u64) -> Status {
        let width = self.nonbasic.len();
        self.bounds.clear();
        self.bounds
            .extend(bounds.iter().zip(&self.scales).map(|(at, scale)| (at.0 as f64 * scale, at.1 as f64 * scale)));
        for (place, &variable) in self.nonbasic.iter().enumerate() {
            let (low, high) = self.bounds[variable];
            self.values[variable] = if self.reduced_costs[place] < 0.0 { high } else { low };
        }
        let nonbasic: Vec<f64> = self.nonbasic.iter().map(|&variable| self.values[variable]).collect();
        for (row, &variable) in self.tableau.chunks(width.max(1)).zip(&self.basic) {
            self.values[variable] = row.iter().zip(&nonbasic).map(|(a, b)| a * b).sum();
        }
        self.work += (bounds.len() + self.tableau.len() / 4) as u64;
        while self.work < limit {
            // The objective only rises from here, so its bound is enough for the caller to refute the program.
            if cuts_off && self.activity(0) > self.bounds[width].1 + FEASIBILITY {
                return Status::Infeasible(self.duals());
            }
            let worst = (0..self.basic.len()).map(|row| (row, self.violation(self.basic[row])));
            match worst.reduce(|a, b| if b.1 > a.1 { b } else { a }).filter(|worst| worst.1 > FEASIBILITY) {
                Some((row, violation)) => {
                    if let Some(ray) = self.step(row, violation) {
                        return Status::Infeasible(ray);
                    }
                }
                None if self.activate_violated_rows() => {}
                None => return Status::Optimal,
            }
        }
        Status::Unknown
    }

    fn violation(&self, variable: usize) -> f64 {
        (self.bounds[variable].0 - self.values[variable]).max(self.values[variable] - self.bounds[variable].1)
    }

    fn activity(&mut self, row: usize) -> f64 {
        let terms = &self.program.rows[row].terms;
        self.work += 1 + terms.len() as u64 / 2;
        terms.iter().map(|term| term.1 as f64 * self.values[term.0 as usize]).sum::<f64>()
            * self.scales[self.nonbasic.len() + row]
    }

    /// A variable in terms of the nonbasic ones.
    fn express(&mut self, variable: usize) -> Vec<f64> {
        let width = self.nonbasic.len();
        let mut entries = vec![0.0; width];
        let own = [(variable as u32, 1)];
        let (terms, scale) = match self.places[variable] {
            Place::Inactive => (&self.program.rows[variable - width].terms[..], self.scales[variable]),
            _ => (&own[..], 1.0),
        };
        for &(term, weight) in terms {
            match self.places[term as usize] {
                Place::Nonbasic(place) => entries[place] += weight as f64 * scale,
                Place::Basic(row) => {
                    self.work += width as u64 / 6;
                    add_multiple(&mut entries, weight as f64 * scale, &self.tableau[row * width..][..width]);
                }
                Place::Inactive => {}
            }
        }
        entries
    }

    /// The least that the objective rises by for each unit that a variable falls, and for each that it rises
    /// (Driebeek, 1966).
    pub(super) fn penalties(&mut self, variable: usize) -> [f64; 2] {
        let mut rates = [f64::INFINITY; 2];
        self.work += self.nonbasic.len() as u64 / 2;
        for (place, entry) in self.express(variable).into_iter().enumerate().filter(|at| at.1.abs() > LEAST_PIVOT) {
            let ((low, high), value) = (self.bounds[self.nonbasic[place]], self.values[self.nonbasic[place]]);
            if low < high {
                let rate = &mut rates[usize::from((entry > 0.0) == (value == low))];
                *rate = rate.min((self.reduced_costs[place] / entry).abs());
            }
        }
        rates.map(|rate| rate * self.scales[variable])
    }

    fn activate_violated_rows(&mut self) -> bool {
        let (width, before) = (self.nonbasic.len(), self.basic.len());
        for row in 1..self.program.rows.len() {
            let variable = width + row;
            if self.places[variable] != Place::Inactive {
                continue;
            }
            self.values[variable] = self.activity(row);
            if self.violation(variable) <= FEASIBILITY {
                continue;
            }
            let entries = self.express(variable);
            self.tableau.extend(entries);
            self.places[variable] = Place::Basic(self.basic.len());
            self.basic.push(variable);
        }
        self.basic.len() > before
    }

    /// Takes a basic variable to the bound that it violates. Gives the multipliers of a refutation if nothing can.
    fn step(&mut self, row: usize, mut violation: f64) -> Option<Vec<(usize, f64)>> {
        let (width, leaving) = (self.nonbasic.len(), self.basic[row]);
        let direction = if self.values[leaving] < self.bounds[leaving].0 { 1.0 } else { -1.0 };
        let mut helpers: Vec<(f64, usize, f64)> = Vec::new();
        for (place, &entry) in
            self.tableau[row * width..][..width].iter().enumerate().filter(|at| at.1.abs() > LEAST_PIVOT)
        {
            let variable = self.nonbasic[place];
            let end = if entry * direction > 0.0 { self.bounds[variable].1 } else { self.bounds[variable].0 };
            if end != self.values[variable] {
                helpers.push(((self.reduced_costs[place] / entry).abs() + 1e-14 / entry.abs(), place, end));
            }
        }
        self.work += width as u64;
        while let Some(cheapest) = (0..helpers.len()).reduce(|a, b| if helpers[b].0 < helpers[a].0 { b } else { a }) {
            self.work += (helpers.len() + self.basic.len()) as u64 / 2;
            let (_, place, end) = helpers.swap_remove(cheapest);
            let (entry, room) = (self.tableau[row * width + place], end - self.values[self.nonbasic[place]]);
            if (entry * room).abs() >= violation - FEASIBILITY / 2.0 {
                self.shift(place, direction * violation / entry);
                self.pivot(row, place);
                self.values[leaving] = if direction > 0.0 { self.bounds[leaving].0 } else { self.bounds[leaving].1 };
                return None;
            }
            violation -= (entry * room).abs();
            self.shift(place, room);
            self.values[self.nonbasic[place]] = end;
        }
        let others =
            self.tableau[row * width..][..width].iter().zip(&self.nonbasic).map(|(entry, &at)| (at, direction * entry));
        Some(self.multipliers(others.chain([(leaving, -direction)])))
    }

    fn shift(&mut self, place: usize, step: f64) {
        self.values[self.nonbasic[place]] += step;
        for (row, &variable) in self.tableau.chunks(self.nonbasic.len()).zip(&self.basic) {
            self.values[variable] += row[place] * step;
        }
    }

    fn pivot(&mut self, row: usize, place: usize) {
        let width = self.nonbasic.len();
        let mut entering = self.tableau[row * width..][..width].to_vec();
        let pivot = std::mem::replace(&mut entering[place], -1.0);
        entering.iter_mut().for_each(|entry| *entry /= -pivot);
        for other in self.tableau.chunks_mut(width).chain([&mut self.reduced_costs[..]]) {
            let factor = std::mem::take(&mut other[place]);
            if factor.abs() > 1e-14 {
                self.work += width as u64 / 6;
                add_multiple(other, factor, &entering);
            }
        }
        self.tableau[row * width..][..width].copy_from_slice(&entering);
        std::mem::swap(&mut self.basic[row], &mut self.nonbasic[place]);
        self.places[self.basic[row]] = Place::Basic(row);
        self.places[self.nonbasic[place]] = Place::Nonbasic(place);
        self.pivots += 1;
    }

    /// The multipliers of the rows by which the objective is as great as it is.
    pub(super) fn duals(&self) -> Vec<(usize, f64)> {
        let duals = self.nonbasic.iter().zip(&self.reduced_costs).map(|(&variable, cost)| (variable, -cost));
        self.multipliers(duals.chain([(self.nonbasic.len(), 1.0)]))
    }

    fn multipliers(&self, variables: impl Iterator<Item = (usize, f64)>) -> Vec<(usize, f64)> {
        let rows =
            variables.filter_map(|(at, factor)| Some((at.checked_sub(self.nonbasic.len())?, factor * self.scales[at])));
        rows.filter(|row| row.1 != 0.0).collect()
    }
}

fn add_multiple(sums: &mut [f64], factor: f64, entries: &[f64]) {
    sums.iter_mut().zip(entries).for_each(|(sum, entry)| *sum += factor * entry);
}
