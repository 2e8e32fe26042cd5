//! Hands a hard problem of clauses alone to splr's own search, with the assumptions as unit clauses.

use splr::assign::AssignIF;
use splr::cdb::ClauseDBIF;
use splr::solver::{Certificate, SatSolverIF, SolveIF};
use splr::types::{CNFDescription, ClauseIF, Config, Instantiate, Lit};

use super::{Fact, LiteralSet, Query, Solver, Verdict, Witness};

/// splr's time limit, in seconds, where the caller has none.
const NO_LIMIT: f64 = 1e9;

impl Solver {
    /// The trail is at its root. `None` if splr ran out of time, of which it counts whole seconds only.
    pub(super) fn hand_over(&self, query: Query<'_>) -> Option<Verdict> {
        let seconds = query.clock.remaining().map_or(NO_LIMIT, |remaining| remaining.as_secs() as f64);
        if seconds < 1.0 {
            return None;
        }
        let description = CNFDescription { num_of_variables: self.sat.asg.num_vars, ..CNFDescription::default() };
        let mut sat = splr::Solver::instantiate(&Config { c_timeout: seconds, ..Config::default() }, &description);
        let clauses =
            self.sat.cdb.iter().filter(|clause| !clause.is_dead()).map(|clause| clause.iter().copied().collect());
        let assumed =
            query.assumptions.iter().filter_map(|fact| if let Fact::Literal(unit) = fact { Some(unit) } else { None });
        let units = self.sat.asg.stack_iter().chain(assumed).map(|&unit| vec![unit]);
        for clause in clauses.chain(units) {
            if sat.add_clause(clause.into_iter().map(i32::from).collect::<Vec<_>>()).is_err() {
                return Some(Verdict::Refuted);
            }
        }
        match sat.solve().ok()? {
            Certificate::UNSAT => Some(Verdict::Refuted),
            Certificate::SAT(values) => {
                let mut literals = LiteralSet::new(self.variables());
                values.into_iter().for_each(|value| literals.insert(Lit::from(value)));
                Some(Verdict::Solved(Witness { literals, integers: Vec::new() }))
            }
        }
    }
}
