//! Cutting planes: sums of linear inequalities, rounded to the integers' lattices (Chvátal and Gomory).

use num_integer::Integer as _;

use super::{Bound, Bounds, Predicate, Solver, View};

/// Past these, a cut is given up, so that no product with another cut or with a bound overflows.
const MOST_WEIGHT: i128 = 1 << 46;
const MOST_LIMIT: i128 = 1 << 78;
const MOST_TERMS: usize = 1 << 12;

/// `sum(weight * view) <= limit` holds in every solution in which the conditions do, and those hold now.
pub(super) struct Cut {
    /// By ascending integer, with positive weights.
    terms: Vec<(i128, View)>,
    limit: i128,
    conditions: Vec<Predicate>,
}

impl Cut {
    pub(super) fn new(terms: &[(i64, View)], limit: i64, conditions: &[Predicate]) -> Option<Self> {
        let mut cut = Self { terms: Vec::new(), limit: limit.into(), conditions: conditions.to_vec() };
        terms.iter().for_each(|&(weight, view)| cut.add(weight.into(), view));
        cut.checked()
    }

    fn checked(self) -> Option<Self> {
        let is_small = self.terms.len() <= MOST_TERMS && self.terms.iter().all(|&(weight, _)| weight <= MOST_WEIGHT);
        (is_small && self.limit.abs() <= MOST_LIMIT).then_some(self)
    }

    pub(super) fn views(&self) -> impl Iterator<Item = View> {
        self.terms.iter().map(|&(_, view)| view)
    }

    fn place(&self, view: View) -> Result<usize, usize> {
        self.terms.binary_search_by_key(&view.integer(), |(_, other)| other.integer())
    }

    fn weight(&self, view: View) -> Option<i128> {
        self.place(view).ok().map(|at| self.terms[at]).filter(|term| term.1 == view).map(|term| term.0)
    }

    pub(super) fn has(&self, view: View) -> bool {
        self.weight(view).is_some()
    }

    fn add(&mut self, weight: i128, view: View) {
        match self.place(view) {
            Err(at) => self.terms.insert(at, (weight, view)),
            Ok(at) => {
                match if self.terms[at].1 == view { weight + self.terms[at].0 } else { weight - self.terms[at].0 } {
                    0 => drop(self.terms.remove(at)),
                    sum => self.terms[at] = (sum.abs(), if sum > 0 { view } else { -view }),
                }
            }
        }
    }

    /// The sum of multiples of this cut, which has a view, and of one that has its negation, that has neither.
    pub(super) fn cancelling(mut self, view: View, other: &Self) -> Option<Self> {
        let (ours, theirs) = (self.weight(view)?, other.weight(-view)?);
        self.terms.iter_mut().for_each(|term| term.0 *= theirs);
        other.terms.iter().for_each(|&(weight, view)| self.add(weight * ours, view));
        self.limit = self.limit * theirs + other.limit * ours;
        self.conditions.extend_from_slice(&other.conditions);
        self.divided().checked()
    }

    fn divided(mut self) -> Self {
        let divisor = self.terms.iter().fold(0, |divisor, (weight, _)| weight.gcd(&divisor)).max(1);
        self.terms.iter_mut().for_each(|term| term.0 /= divisor);
        Self { limit: self.limit.div_euclid(divisor), ..self }
    }

    /// Replaces constants, and the views that are not to be kept, by their lower bounds. Then lowers the limit to the
    /// greatest value that the other terms can add up to on their lattices.
    pub(super) fn fixing(mut self, solver: &Solver, is_kept: &dyn Fn(View) -> bool) -> Option<Self> {
        let (bounds, mut step, mut residue) = (&solver.bounds, 0, 0);
        self.terms.retain(|&(weight, view)| {
            let is_kept = is_kept(view) && bounds.root_low(view) < -bounds.root_low(-view);
            if is_kept {
                let lattice = solver.lattices[view.integer().index()];
                step = (weight * i128::from(lattice.step)).gcd(&step);
                residue += weight * i128::from(view.signed(lattice.residue));
            } else {
                self.limit -= weight * i128::from(bounds.low(view));
                self.conditions.push(bounds.current(view).into());
            }
            is_kept
        });
        self.limit -= (self.limit - residue).rem_euclid(step.max(1));
        self.divided().checked()
    }

    /// What the cut adds to the present bounds, with the causes: a conflict, which has no bound, or a bound on the
    /// only one of its integers that creeps.
    pub(super) fn consequence(
        &self,
        bounds: &Bounds,
        creeps: &dyn Fn(View) -> bool,
    ) -> Option<(Option<Bound>, Vec<Predicate>)> {
        let least = |&(weight, view): &(i128, View)| weight * i128::from(bounds.low(view));
        let slack = self.limit - self.terms.iter().map(least).sum::<i128>();
        if slack < 0 {
            return Some((None, self.causes(bounds, None, -slack - 1)));
        }
        let mut creeping = self.terms.iter().filter(|&&(_, view)| creeps(view) || creeps(-view));
        let (Some(&(weight, view)), None) = (creeping.next(), creeping.next()) else { return None };
        let high = i64::try_from(slack / weight + i128::from(bounds.low(view))).ok()?;
        (high < bounds.high(view)).then(|| (Some(view.at_most(high)), self.causes(bounds, Some(view), 0)))
    }

    /// The conditions, and the lower bounds of all terms but one, weakened by a surplus in all.
    fn causes(&self, bounds: &Bounds, except: Option<View>, mut surplus: i128) -> Vec<Predicate> {
        let others = self.terms.iter().filter(|&&(_, view)| Some(view) != except);
        let weakened = others.map(|&(weight, view)| {
            let spared = (surplus / weight).min((bounds.low(view) - bounds.root_low(view)).into());
            surplus -= spared * weight;
            view.at_least(bounds.low(view) - spared as i64).into()
        });
        weakened.chain(self.conditions.iter().copied()).collect()
    }
}
