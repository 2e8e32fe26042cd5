//! Recognises a nogood that the gates can never violate.
//!
//! A number without a range is defined as the formula of the first rule that applies, and each of those rules is then
//! stated again as a constraint on it. Left in, such an equation would make every input of the formula look harmful in
//! both directions.

use super::Compiler;
use crate::branch::circuit::{Gate, Node, Test};

/// Longer sums are no difference of two numbers.
const MOST_TERMS: usize = 2;

/// How deep conjunctions and cases are followed.
const MOST_DEPTH: usize = 8;

impl Compiler<'_> {
    pub(super) fn is_tautology(&self, tests: &[Test]) -> bool {
        tests.iter().any(|&test| {
            let Gate::Sum { terms, constant, divisor: 1 } = self.circuit.gate(test.node) else { return false };
            if terms.len() > MOST_TERMS
                || !terms.iter().any(|term| matches!(self.circuit.gate(term.1), Gate::Select { .. }))
            {
                return false;
            }
            let antecedents = self.consequences(tests);
            let (mut sum, mut constant) = (Vec::<(i128, Node)>::new(), i128::from(*constant));
            terms
                .iter()
                .for_each(|term| self.add_term((term.0.into(), term.1), &antecedents, (&mut sum, &mut constant), 0));
            sum.iter().all(|term| term.0 == 0) && i64::try_from(constant).is_ok_and(|value| !test.accepts(value))
        })
    }

    /// Some tests, and the members of the conjunctions among them.
    fn consequences(&self, tests: &[Test]) -> Vec<Test> {
        let (mut all, mut next) = (tests.to_vec(), 0);
        while let Some(&test) = all.get(next).filter(|_| next < 8 * MOST_DEPTH) {
            if let (Gate::All(members), true) = (self.circuit.gate(test.node), test == Test::at_least(test.node, 1)) {
                all.extend(members);
            }
            next += 1;
        }
        all
    }

    fn truth_given(&self, test: Test, antecedents: &[Test], depth: usize) -> Option<bool> {
        let follows = |conclusion| antecedents.iter().any(|&antecedent| self.implies(antecedent, conclusion));
        match self.circuit.gate(test.node) {
            _ if follows(test) || follows(!test) => Some(follows(test)),
            Gate::All(members) if depth < MOST_DEPTH / 2 && members.len() <= MOST_DEPTH => {
                let truths: Vec<_> =
                    members.iter().map(|&member| self.truth_given(member, antecedents, depth + 1)).collect();
                let holds = if truths.contains(&Some(false)) {
                    false
                } else {
                    truths.iter().all(Option::is_some).then_some(true)?
                };
                Some(test.accepts(holds.into()))
            }
            _ => None,
        }
    }

    /// Adds a term to a sum, with each case that the antecedents select in place of its `Select`.
    fn add_term(
        &self,
        (weight, node): (i128, Node),
        antecedents: &[Test],
        (sum, constant): (&mut Vec<(i128, Node)>, &mut i128),
        depth: usize,
    ) {
        let is_shallow = depth < MOST_DEPTH && weight.abs() < 1 << 60;
        match self.circuit.gate(node) {
            _ if node == Node::ZERO => {}
            Gate::Select { condition, then, otherwise }
                if is_shallow && self.truth_given(*condition, antecedents, 0).is_some() =>
            {
                let case = if self.truth_given(*condition, antecedents, 0) == Some(true) { *then } else { *otherwise };
                self.add_term((weight, case), antecedents, (sum, constant), depth + 1);
            }
            Gate::Sum { terms, constant: own, divisor: 1 } if is_shallow && terms.len() == 1 => {
                *constant += weight * i128::from(*own);
                self.add_term((weight * i128::from(terms[0].0), terms[0].1), antecedents, (sum, constant), depth + 1);
            }
            _ => match sum.iter_mut().find(|term| term.1 == node) {
                Some(term) => term.0 += weight,
                None => sum.push((weight, node)),
            },
        }
    }
}
