//! Hands a hard problem of clauses alone to splr's own search, with the assumptions as unit clauses.

use std::time::Duration;

use splr::cdb::ClauseDBIF;
use splr::solver::{Certificate, SatSolverIF, SolveIF};
use splr::types::{CNFDescription, ClauseIF, Config, Instantiate, Lit};

use super::{Literal, Sat, from_splr, to_splr};
use crate::search::{LiteralSet, Verdict, Witness};

/// splr's time limit, in seconds, where the caller has none.
const NO_LIMIT: f64 = 1e9;

impl Sat {
    /// Solves a copy of the clauses, from level 0. `None` if the time ran out, of which splr counts whole seconds only.
    pub(in crate::search) fn hand_over(&self, assumptions: &[Literal], time: Option<Duration>) -> Option<Verdict> {
        let seconds = time.map_or(NO_LIMIT, |time| time.as_secs() as f64);
        if seconds < 1.0 {
            return None;
        }
        let description = CNFDescription { num_of_variables: self.variables(), ..CNFDescription::default() };
        let mut copy = splr::Solver::instantiate(&Config { c_timeout: seconds, ..Config::default() }, &description);
        let clauses =
            self.0.cdb.iter().filter(|clause| !clause.is_dead()).map(|clause| clause.iter().copied().collect());
        let units = self.trail(0).chain(assumptions.iter().copied()).map(|unit| vec![to_splr(unit)]);
        for clause in clauses.chain(units) {
            if copy.add_clause(clause.into_iter().map(i32::from).collect::<Vec<_>>()).is_err() {
                return Some(Verdict::Refuted);
            }
        }
        match copy.solve().ok()? {
            Certificate::UNSAT => Some(Verdict::Refuted),
            Certificate::SAT(values) => {
                let mut literals = LiteralSet::new(self.variables() + 1);
                values.into_iter().for_each(|value| literals.insert(from_splr(Lit::from(value))));
                Some(Verdict::Solved(Witness { literals, integers: Vec::new() }))
            }
        }
    }
}
