//! A problem's constraints without the scaffolding of their encoding, which would hide its symmetries.

use std::ops::Range;

use coomkit_model::MergeSort;

use super::Literal;

/// What some consecutive clauses are for.
pub(crate) enum Purpose {
    /// They say this and no more, with variables of their own.
    AtMostOne(Box<[Literal]>),
    /// They follow from the other clauses, with variables of their own.
    Redundant,
    /// They give a new variable a value that follows from earlier ones, and rule nothing out.
    Definition(Literal),
}

/// A clause, or the literals of which at most one holds. The literals ascend.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Constraint {
    pub(super) is_clause: bool,
    pub(super) literals: Vec<Literal>,
}

impl Constraint {
    pub(super) fn new(is_clause: bool, mut literals: Vec<Literal>) -> Self {
        literals.merge_sort();
        Self { is_clause, literals }
    }
}

#[derive(Default)]
pub(super) struct Clauses {
    /// The clauses, one after another.
    pub(super) literals: Vec<Literal>,
    pub(super) ends: Vec<u32>,
    /// Ascending, for places in `ends`.
    pub(super) purposes: Vec<(Range<u32>, Purpose)>,
}

impl Clauses {
    pub(super) fn iter(&self) -> impl Iterator<Item = &[Literal]> {
        self.starting_at(0)
    }

    pub(super) fn starting_at(&self, first: u32) -> impl Iterator<Item = &[Literal]> {
        (first..self.ends.len() as u32).map(|at| self.run(&(at..at + 1)))
    }

    /// The literals of some consecutive clauses.
    fn run(&self, clauses: &Range<u32>) -> &[Literal] {
        let start = |clause: u32| clause.checked_sub(1).map_or(0, |before| self.ends[before as usize] as usize);
        &self.literals[start(clauses.start)..start(clauses.end)]
    }

    /// Constraints whose solutions are, on the variables that they mention, those of the clauses under some assumptions.
    pub(super) fn skeleton(&self, variables: usize, assumptions: &[Literal]) -> Vec<Constraint> {
        let mut uses = vec![0_u32; variables];
        self.literals.iter().chain(assumptions).for_each(|literal| uses[literal.variable()] += 1);
        let mut is_kept = vec![true; self.ends.len()];
        let mut constraints: Vec<_> = assumptions.iter().map(|&unit| Constraint::new(true, vec![unit])).collect();
        // A definition is read only by later clauses, so going backwards drops all that nothing depends on.
        for (clauses, purpose) in self.purposes.iter().rev() {
            let literals = self.run(clauses);
            match purpose {
                Purpose::AtMostOne(members) => constraints.push(Constraint::new(false, members.to_vec())),
                Purpose::Redundant => {}
                Purpose::Definition(defined) => {
                    let own = literals.iter().filter(|literal| literal.variable() == defined.variable()).count();
                    if uses[defined.variable()] as usize > own {
                        continue;
                    }
                }
            }
            if !matches!(purpose, Purpose::AtMostOne(_)) {
                literals.iter().for_each(|literal| uses[literal.variable()] -= 1);
            }
            is_kept[clauses.start as usize..clauses.end as usize].fill(false);
        }
        let kept = self.iter().zip(is_kept).filter(|&(_, is_kept)| is_kept);
        constraints.extend(kept.map(|(clause, _)| Constraint::new(true, clause.to_vec())));
        constraints
    }
}
