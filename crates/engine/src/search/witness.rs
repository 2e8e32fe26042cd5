//! A solution of one component.

use super::integer::View;
use super::{Literal, Predicate};

#[derive(Clone, Debug)]
pub(crate) struct Witness {
    /// A bit for each literal of the problem, set if it holds.
    pub(crate) literals: LiteralSet,
    pub(crate) integers: Vec<i64>,
}

impl Witness {
    pub(crate) fn value(&self, view: View) -> i64 {
        view.signed(self.integers[view.integer().index()])
    }

    pub(crate) fn satisfies(&self, predicate: Predicate) -> bool {
        match predicate {
            Predicate::Literal(literal) => self.literals.contains(literal),
            Predicate::Bound(bound) => self.value(bound.view) >= bound.value,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct LiteralSet(Vec<u64>);

impl LiteralSet {
    /// With room for the literals of variables below `count`.
    pub(crate) fn new(count: usize) -> Self {
        Self(vec![0; count.div_ceil(32)])
    }

    /// An empty set with the same room.
    pub(crate) fn emptied(&self) -> Self {
        Self(vec![0; self.0.len()])
    }

    pub(crate) fn contains(&self, literal: Literal) -> bool {
        self.0[literal.variable() / 32] >> (literal.index() % 64) & 1 == 1
    }

    pub(crate) fn insert(&mut self, literal: Literal) {
        self.0[literal.variable() / 32] |= 1 << (literal.index() % 64);
    }

    pub(crate) fn remove(&mut self, literal: Literal) {
        self.0[literal.variable() / 32] &= !(1 << (literal.index() % 64));
    }

    /// Inserts a literal, and removes its negation.
    pub(crate) fn assign(&mut self, literal: Literal) {
        self.remove(!literal);
        self.insert(literal);
    }

    /// Removes the members of another set, and tells whether there were any.
    pub(crate) fn remove_all(&mut self, other: &Self) -> bool {
        let mut removed = 0;
        for (word, other) in self.0.iter_mut().zip(&other.0) {
            removed |= *word & other;
            *word &= !other;
        }
        removed != 0
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = Literal> {
        self.0.iter().enumerate().flat_map(|(at, &word)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rests
                .take_while(|&rest| rest != 0)
                .map(move |rest| Literal::from_index(at * 64 + rest.trailing_zeros() as usize))
        })
    }
}
