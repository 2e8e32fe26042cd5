//! Finds literals that are interchangeable, so that a witness or a refutation of one settles them all.
//!
//! A symmetry is a permutation of the literals that maps the constraints onto themselves, and so solutions to solutions.
//! Interchangeable parts give one, also where references to them must be renamed. Colour refinement proposes it, keeping
//! in place whatever it can (Darga, Sakallah and Markov, "Faster symmetry discovery using sparsity of symmetries"). Each
//! is then checked against the constraints, so a collision of colours can lose a symmetry but never invent one.

use coomkit_ground::Clock;
use coomkit_model::MergeSort;
use rustc_hash::FxHashSet;

use super::skeleton::Constraint;
use super::{Literal, LiteralSet, Predicate, Solver};
use crate::Random;
use crate::partition::Clusters;

/// Looking for symmetries in vain takes about a tenth of the time of one conflict for so many literals in clauses.
const LITERALS_PER_CONFLICT: usize = 100;

/// The search ends after so many rounds of refinement, or so many proposals that were no symmetry.
const MOST_ROUNDS: usize = 1_500;
const MOST_FAILURES: usize = 4;

/// For each literal: a hash of what distinguishes it from the others.
type Colours = Vec<u64>;

fn mix(number: u64) -> u64 {
    Random(number).draw()
}

struct Finder<'f> {
    constraints: FxHashSet<Constraint>,
    /// Both literals of each variable that the constraints mention.
    literals: Vec<Literal>,
    rounds_left: usize,
    clock: &'f Clock,
}

impl Finder<'_> {
    /// Tells literals apart by the colours of their constraints until no class splits. `None` if the work is used up.
    fn refined(&mut self, mut colours: Colours) -> Option<Colours> {
        let mut classes = 0;
        loop {
            self.rounds_left = self.rounds_left.checked_sub(1).filter(|_| !self.clock.is_expired())?;
            let mut sums = vec![0_u64; colours.len()];
            for Constraint { is_clause, literals } in &self.constraints {
                let own =
                    mix(literals.iter().fold(u64::from(*is_clause), |sum, at| sum.wrapping_add(colours[at.index()])));
                literals.iter().for_each(|at| sums[at.index()] = sums[at.index()].wrapping_add(own));
            }
            let signature = |literal: Literal| mix(colours[literal.index()]).wrapping_add(sums[literal.index()]);
            let next = self.literals.iter().map(|&literal| mix(mix(signature(literal)) ^ signature(!literal)));
            let next: Vec<_> = next.collect();
            self.literals.iter().zip(&next).for_each(|(literal, &colour)| colours[literal.index()] = colour);
            let count = FxHashSet::from_iter(next).len();
            if std::mem::replace(&mut classes, count) >= count {
                return Some(colours);
            }
        }
    }

    fn by_colour(&self, colours: &Colours) -> Vec<(u64, Literal)> {
        let mut list: Vec<_> = self.literals.iter().map(|&literal| (colours[literal.index()], literal)).collect();
        list.merge_sort();
        list
    }

    /// The literals that a symmetry moves, each with its image, if one is found that maps the first of a pair to the
    /// second. Two colourings are refined side by side, until their classes show it.
    fn symmetry(&mut self, base: &Colours, mut pair: [Literal; 2]) -> Option<Vec<[Literal; 2]>> {
        let mut sides = [base.clone(), base.clone()];
        loop {
            for (colours, literal) in sides.iter_mut().zip(pair) {
                colours[literal.index()] = mix(colours[literal.index()]);
                *colours = self.refined(std::mem::take(colours))?;
            }
            let (left, right) = (self.by_colour(&sides[0]), self.by_colour(&sides[1]));
            if left.iter().zip(&right).any(|(a, b)| a.0 != b.0) {
                return None;
            }
            let classes = left.chunk_by(|a, b| a.0 == b.0).zip(right.chunk_by(|a, b| a.0 == b.0));
            let missing = |from: &[(u64, Literal)], other: &[_]| {
                Vec::from_iter(from.iter().filter(|&at| other.binary_search(at).is_err()).map(|&(_, literal)| literal))
            };
            // Like parts are numbered alike, so pairing the literals of a class in their order is mostly right.
            let (mut moves, mut doubtful) = (Vec::new(), None::<(usize, [Literal; 2])>);
            for (a, b) in classes.filter(|(a, b)| a != b) {
                let start = moves.len();
                moves.extend(missing(a, b).into_iter().zip(missing(b, a)).map(|(from, to)| [from, to]));
                if a.len() > 1 && doubtful.is_none_or(|(size, _)| a.len() < size) {
                    doubtful = Some((a.len(), moves[start]));
                }
            }
            if self.is_symmetry(&moves, base.len()) {
                return Some(moves);
            }
            pair = doubtful?.1;
        }
    }

    /// Whether a permutation commutes with negation, and maps each constraint to one.
    fn is_symmetry(&self, moves: &[[Literal; 2]], count: usize) -> bool {
        let mut images = vec![None; count];
        moves.iter().for_each(|&[from, to]| images[from.index()] = Some(to));
        let image = |literal: &Literal| images[literal.index()].unwrap_or(*literal);
        let mut touched = self.constraints.iter().filter(|at| at.literals.iter().any(|at| image(at) != *at));
        let mapped = |at: &Constraint| Constraint::new(at.is_clause, at.literals.iter().map(image).collect());
        moves.iter().all(|&[from, to]| image(&!from) == !to) && touched.all(|at| self.constraints.contains(&mapped(at)))
    }
}

impl Solver {
    /// Whether some searches have taken so many conflicts that it pays to look for [`Self::orbits`].
    pub(crate) fn is_worth_orbits(&self, conflicts: u64) -> bool {
        let effort =
            self.thresholds.symmetry.saturating_add((self.clauses.literals.len() / LITERALS_PER_CONFLICT) as u64);
        self.is_clausal() && conflicts >= effort
    }

    /// Lists of two or more of some literals, in each of which all can hold under the assumptions, or none.
    pub(crate) fn orbits(&self, assumptions: &[Predicate], among: &LiteralSet, clock: &Clock) -> Vec<Vec<Literal>> {
        let (units, count): (Vec<_>, _) =
            (assumptions.iter().filter_map(Predicate::literal).collect(), 2 * self.variables());
        let constraints = FxHashSet::from_iter(self.clauses.skeleton(self.variables(), &units));
        let mut mentioned = LiteralSet::new(self.variables());
        constraints.iter().flat_map(|at| &at.literals).flat_map(|&at| [at, !at]).for_each(|at| mentioned.insert(at));
        let mut finder = Finder { constraints, literals: mentioned.iter().collect(), rounds_left: MOST_ROUNDS, clock };
        let Some(base) = finder.refined(vec![1; count]) else { return Vec::new() };
        let mut candidates = finder.by_colour(&base);
        candidates.retain(|&(_, literal)| among.contains(literal));
        // The symmetries of a small class mostly unite the large ones too.
        let mut classes: Vec<_> = candidates.chunk_by(|a, b| a.0 == b.0).collect();
        classes.merge_sort_by_key(|class| class.len());
        let (mut orbits, mut failures) = (Clusters::new(count), 0);
        for pair in classes.iter().flat_map(|class| class.windows(2)).map(|pair| [pair[0].1, pair[1].1]) {
            if failures < MOST_FAILURES && orbits.find(pair[0].index() as u32) != orbits.find(pair[1].index() as u32) {
                let moves = finder.symmetry(&base, pair);
                failures += usize::from(moves.is_none());
                self.meter.record(|counts| counts.symmetries += u64::from(moves.is_some()));
                moves.into_iter().flatten().for_each(|[from, to]| orbits.unite(from.index() as u32, to.index() as u32));
            }
        }
        candidates.iter_mut().for_each(|(key, literal)| *key = orbits.find(literal.index() as u32).into());
        candidates.merge_sort();
        let shared = candidates.chunk_by(|a, b| a.0 == b.0).filter(|orbit| orbit.len() > 1);
        shared.map(|orbit| orbit.iter().map(|&(_, literal)| literal).collect()).collect()
    }
}
