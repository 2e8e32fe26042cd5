//! Counts the solutions of a network, and numbers them.
//!
//! The search splits what is left into independent components, and caches the count of each (Bacchus, Dalmao and
//! Pitassi, 2003). A key describes its component exactly and nothing is learned, so a cached count is right under any
//! assumptions. Computed ranges are never branched on. They enter a key by what their fixed operands amount to, which makes
//! the search over a sum a dynamic programme.

mod arithmetic;
mod cache;
mod literal;
mod order;
mod problem;
mod propagation;
mod search;
mod split;
mod state;
mod substitution;
mod table;

use std::rc::Rc;

use coomkit_ground::{Clock, Domain, Ground, VariableId};
use num_bigint::BigUint;
use problem::Compilation;
use search::Search;
use substitution::Substitutions;

use crate::Assumption;

/// Why there is no count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interruption {
    Time,
    /// The components that are being counted, one inside the other, take too much memory.
    Memory,
}

pub struct Counter {
    ground: Rc<Ground>,
    substitutions: Substitutions,
    /// The assumptions that are compiled into the problem, as rules.
    rules: Vec<Assumption>,
    /// Until it is done, and becomes the search.
    compilation: Option<Compilation>,
    search: Option<Search>,
    /// All the assumptions that the search was last started with.
    started: Vec<Assumption>,
}

impl Counter {
    pub fn new(ground: Rc<Ground>) -> Self {
        Self {
            substitutions: Substitutions::of(&ground.network),
            ground,
            rules: Vec::new(),
            compilation: None,
            search: None,
            started: Vec::new(),
        }
    }

    /// The number of solutions in which the assumptions hold. Where the time runs out, the same call goes on later.
    pub fn count(&mut self, assumptions: &[Assumption], clock: &Clock) -> Result<BigUint, Interruption> {
        if let Some(search) = self.search.as_mut().filter(|search| search.is_paused() && self.started == assumptions) {
            return search.count(clock);
        }
        self.start(assumptions, clock)?.map_or(Ok(BigUint::ZERO), |search| search.count(clock))
    }

    /// The value of each variable in the solution with a number, from 0. `None` if there are not so many. The
    /// numbering depends on the network and the assumptions alone.
    pub fn solution(
        &mut self,
        assumptions: &[Assumption],
        number: BigUint,
        clock: &Clock,
    ) -> Result<Option<Vec<i64>>, Interruption> {
        let ground = self.ground.clone();
        let Some(search) = self.start(assumptions, clock)? else { return Ok(None) };
        if !search.descend(number, clock)? {
            return Ok(None);
        }
        let mut values: Vec<i64> = Vec::new();
        for (at, variable) in ground.network.variables.iter().enumerate() {
            values.push(match &variable.definition {
                Some(computation) => {
                    computation.evaluate(&ground.network, VariableId::new(at), &|id| values[id.index()])
                }
                None => search.state.least(VariableId::new(at)),
            });
        }
        Ok(Some(values))
    }

    /// Whether an assumption only narrows a variable that is branched on. Any other is a rule, and so needs a new cache.
    fn narrows(&self, assumption: Assumption) -> bool {
        let variable = self.ground.network.variable(assumption.variable());
        let is_bound = matches!(assumption, Assumption::AtLeast(..) | Assumption::AtMost(..));
        variable.definition.is_none()
            && !self.substitutions.replaces(assumption.variable())
            && (is_bound || matches!(variable.domain, Domain::Listed(_)))
    }

    /// The search, with the assumptions propagated. `None` if that refutes them.
    fn start(&mut self, assumptions: &[Assumption], clock: &Clock) -> Result<Option<&mut Search>, Interruption> {
        let (narrowing, rules): (Vec<Assumption>, Vec<Assumption>) =
            assumptions.iter().partition(|&&assumption| self.narrows(assumption));
        let network = &self.ground.network;
        if self.rules != rules {
            (self.rules, self.compilation, self.search) = (rules, None, None);
        }
        if self.search.is_none() {
            let compilation = self.compilation.get_or_insert_with(|| Compilation::new(network));
            compilation.go_on(network, &self.substitutions, &self.rules, clock)?;
            self.search = self.compilation.take().map(|compiled| Search::new(compiled.problem));
        }
        let Some(search) = &mut self.search else { unreachable!("the problem is compiled") };
        search.prepare(clock)?;
        self.started = assumptions.to_vec();
        let forbidden = narrowing.into_iter().map(|assumption| literal::Literal::assumed(network, !assumption));
        Ok(search.restart(forbidden).then_some(search))
    }
}
