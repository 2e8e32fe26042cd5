//! Decides which defaults apply.
//!
//! In the order of priority, a default is taken if its conditions hold in every configuration that is left, and its
//! value is still possible. One whose conditions come to hold only later displaces those of lower priority, except
//! the ones that its conditions rest on.

use std::rc::Rc;

use coomkit_engine::{Answer, Assumption, Solution, limits};
use coomkit_ground::{Atom, DefaultValue, Extent, Form, Ground, Role, Setting};
use coomkit_model::{MergeSort, Type, Value};
use rustc_hash::FxHashMap;

use super::reasoner::{Reasoner, SpaceSolution};
use crate::decision::ResolvedDecision;
use crate::halt::Halt;

/// How often unbounded collections may grow to make room for defaults.
const MOST_GROWTHS: usize = 8;

/// The defaults that apply, and a solution with them. Those for open slots are inputs of its space.
pub struct Defaulted {
    pub found: SpaceSolution,
    /// Places in the ground model's list, which are the same in all spaces of one extent.
    pub taken: Vec<usize>,
}

#[derive(Clone, PartialEq)]
enum Standing {
    Waiting,
    /// With the defaults that its conditions rest on.
    Taken(Vec<usize>),
    Rejected,
}

/// What is known of some conditions, which many defaults may share.
enum Entailment {
    /// They hold in every configuration that is left, given these defaults.
    Entailed(Vec<usize>),
    /// They fail in a solution that satisfies so many of the first assumptions.
    Countered(Solution, usize),
}

struct Round<'r> {
    reasoner: Reasoner<'r>,
    decisions: &'r [Rc<ResolvedDecision>],
    found: SpaceSolution,
    standings: Vec<Standing>,
    has_displaced: Vec<bool>,
    /// The assumptions against overflows, then those of the decisions, and then those of the defaults taken.
    assumptions: Vec<Assumption>,
    /// The defaults taken, in the order of their assumptions.
    assumed: Vec<usize>,
    entailments: FxHashMap<Atom, Entailment>,
    /// The extent that a rejected default would need.
    wanted: Option<Extent>,
}

impl Reasoner<'_> {
    pub fn apply_defaults(
        self,
        decisions: &[Rc<ResolvedDecision>],
        mut found: SpaceSolution,
    ) -> Result<Defaulted, Halt> {
        for growths in 0.. {
            let count = found.space.ground.defaults.len();
            let mut round = Round {
                reasoner: self,
                decisions,
                found: found.clone(),
                standings: vec![Standing::Waiting; count],
                has_displaced: vec![false; count],
                assumptions: Vec::new(),
                assumed: Vec::new(),
                entailments: FxHashMap::default(),
                wanted: None,
            };
            round.assumptions = round.assumptions_in(&found, &round.standings);
            while round.pass()? {}
            let larger = round.wanted.take().filter(|_| growths < MOST_GROWTHS);
            match larger.and_then(|extent| self.find(decisions, &extent).ok().flatten()) {
                Some(larger) => found = larger,
                None => return Ok(Defaulted { taken: taken(&round.standings).collect(), found: round.found }),
            }
        }
        unreachable!("the growths are limited")
    }
}

fn taken(standings: &[Standing]) -> impl Iterator<Item = usize> {
    (0..standings.len()).filter(|&at| matches!(standings[at], Standing::Taken(_)))
}

impl Round<'_> {
    fn assumptions_in(&self, found: &SpaceSolution, standings: &[Standing]) -> Vec<Assumption> {
        let mut assumptions = found.space.restricted(&found.space.assumptions(self.reasoner.typed(), self.decisions));
        assumptions.extend(taken(standings).map(|at| Assumption::Holds(found.space.ground.defaults[at].holds)));
        assumptions
    }

    /// Adds an assumption to those that stand. Only a solution of the restriction is a configuration, and only a
    /// refutation of the relaxation holds at every size.
    fn ask(&mut self, assumption: Assumption, is_restricted: bool) -> Result<Answer, Halt> {
        let SpaceSolution { space, solution } = &self.found;
        self.assumptions.push(assumption);
        let assumptions = &self.assumptions[if is_restricted { 0 } else { space.no_overflow.len() }..];
        let answer = space.engine(self.reasoner.clock)?.extend(
            solution,
            assumptions,
            1,
            self.reasoner.budget().at_most(limits::DEFAULT),
        );
        self.assumptions.pop();
        if self.reasoner.clock.step() { Err(Halt::time()) } else { Ok(answer) }
    }

    /// The defaults taken that are among some assumptions.
    fn among(&self, core: &[Assumption]) -> Vec<usize> {
        let defaults = &self.found.space.ground.defaults;
        let core: Vec<_> = core
            .iter()
            .filter_map(|assumption| if let Assumption::Holds(atom) = assumption { Some(*atom) } else { None })
            .collect();
        let mut among = Vec::from_iter(self.assumed.iter().copied().filter(|&at| core.contains(&defaults[at].holds)));
        among.merge_sort();
        among
    }

    /// The defaults that some conditions rest on, if those hold in every configuration that is left.
    fn support(&mut self, active: Atom) -> Result<Option<Vec<usize>>, Halt> {
        let engine = self.found.space.engine(self.reasoner.clock)?;
        match self.entailments.get_mut(&active) {
            Some(Entailment::Entailed(support)) => return Ok(Some(support.clone())),
            Some(Entailment::Countered(_, known)) if *known == self.assumptions.len() => return Ok(None),
            _ if engine.satisfies(&self.found.solution, Assumption::Fails(active)) => return Ok(None),
            Some(Entailment::Countered(solution, known))
                if self.assumptions[*known..].iter().all(|&assumption| engine.satisfies(solution, assumption)) =>
            {
                *known = self.assumptions.len();
                return Ok(None);
            }
            _ => drop(engine),
        }
        let (entailment, support) = match self.ask(Assumption::Fails(active), false)? {
            Answer::Refuted(core) => {
                let support = if core.len() > 1 { self.among(&core) } else { Vec::new() };
                (Entailment::Entailed(support.clone()), Some(support))
            }
            Answer::Solved(solution) => (Entailment::Countered(solution, self.assumptions.len()), None),
            Answer::Unknown => return Ok(None),
        };
        self.entailments.insert(active, entailment);
        Ok(support)
    }

    /// Tries each default that is waiting. Returns whether one was taken.
    fn pass(&mut self) -> Result<bool, Halt> {
        let mut has_taken = false;
        for at in 0..self.standings.len() {
            if self.standings[at] != Standing::Waiting {
                continue;
            }
            let Some(support) = self.support(self.found.space.ground.defaults[at].active)? else { continue };
            let default = self.found.space.ground.defaults[at].clone();
            // The cases of a text need not hold its default, so it takes that as an input too.
            let is_open = (self.found.space.ground.reading(default.target))
                .map(|reading| if matches!(reading.role, Role::Cased(_)) { Atom::TRUE } else { reading.is_open });
            match (&default.input, is_open) {
                (Some(form), Some(is_open))
                    if matches!(self.ask(Assumption::Holds(is_open), true)?, Answer::Solved(_)) =>
                {
                    if self.is_fixed(form)? {
                        self.take_as_input(at, &default, form, support)?;
                    }
                }
                _ if self.is_outranked(at) => self.standings[at] = Standing::Rejected,
                _ => self.take(at, Assumption::Holds(default.holds), support)?,
            }
            has_taken |= matches!(self.standings[at], Standing::Taken(_));
        }
        Ok(has_taken)
    }

    /// Whether a default of higher priority has given the same variable another value, which takes no search to see.
    fn is_outranked(&self, at: usize) -> bool {
        let Ground { defaults, network, .. } = &*self.found.space.ground;
        let holds = defaults[at].holds;
        self.assumed.iter().filter(|&&other| other < at).map(|&other| defaults[other].holds).any(|other| {
            other.variable == holds.variable
                && network.set(other.values).intersect(network.set(holds.values)).is_empty()
        })
    }

    fn take(&mut self, at: usize, holds: Assumption, support: Vec<usize>) -> Result<(), Halt> {
        self.standings[at] = Standing::Rejected;
        match self.ask(holds, true)? {
            Answer::Solved(solution) => {
                self.found.solution = solution;
                self.assumptions.push(holds);
                self.assumed.push(at);
                self.standings[at] = Standing::Taken(support);
            }
            Answer::Refuted(core) if self.among(&core).last() > Some(&at) && !self.has_displaced[at] => {
                self.has_displaced[at] = true;
                self.displace(at, support)?;
            }
            Answer::Refuted(core) if self.wanted.is_none() && !self.found.space.no_overflow.is_empty() => {
                if !matches!(self.ask(holds, false)?, Answer::Refuted(_)) {
                    self.wanted = self
                        .found
                        .space
                        .grown(self.reasoner.typed(), |overflow| core.contains(&Assumption::Fails(overflow)));
                }
            }
            Answer::Refuted(_) | Answer::Unknown => {}
        }
        Ok(())
    }

    /// Takes a default in place of the later ones that nothing earlier rests on, if that makes it possible.
    fn displace(&mut self, at: usize, support: Vec<usize>) -> Result<(), Halt> {
        let space = self.found.space.clone();
        let mut standings = self.standings.clone();
        standings[at] = Standing::Taken(support);
        let is_input = |other: usize| {
            space.setting.inputs.contains_key(&space.ground.address(space.ground.defaults[other].target))
        };
        let mut pending: Vec<usize> = taken(&standings).filter(|&other| other <= at || is_input(other)).collect();
        let mut is_kept = vec![false; standings.len()];
        while let Some(kept) = pending.pop() {
            if let (false, Standing::Taken(support)) = (std::mem::replace(&mut is_kept[kept], true), &standings[kept]) {
                pending.extend(support);
            }
        }
        (at + 1..standings.len())
            .filter(|&other| !is_kept[other])
            .for_each(|other| standings[other] = Standing::Waiting);
        self.adopt(self.found.clone(), standings)
    }

    /// Goes over to a space and a set of defaults, if they have a solution.
    fn adopt(&mut self, found: SpaceSolution, standings: Vec<Standing>) -> Result<(), Halt> {
        let assumptions = self.assumptions_in(&found, &standings);
        let answer = found
            .space
            .engine(self.reasoner.clock)?
            .solve(&assumptions, self.reasoner.budget().at_most(limits::DEFAULT));
        if let Answer::Solved(solution) = answer {
            (self.found, self.standings, self.assumptions) =
                (SpaceSolution { solution, ..found }, standings, assumptions);
            self.assumed = taken(&self.standings).collect();
            self.entailments.clear();
        }
        Ok(())
    }

    fn value(&self, solution: &Solution, form: &Form) -> Result<coomkit_model::Number, Halt> {
        let engine = self.found.space.engine(self.reasoner.clock)?;
        Ok(form.evaluate(&|variable| engine.value(solution, variable)))
    }

    /// Whether a formula has one value in all configurations that are left.
    fn is_fixed(&mut self, form: &Form) -> Result<bool, Halt> {
        for variable in form.variables() {
            let value = self.found.space.engine(self.reasoner.clock)?.value(&self.found.solution, variable);
            for other in [Assumption::AtMost(variable, value - 1), Assumption::AtLeast(variable, value + 1)] {
                if !matches!(self.ask(other, false)?, Answer::Refuted(_)) {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    fn take_as_input(
        &mut self,
        at: usize,
        default: &DefaultValue,
        form: &Form,
        support: Vec<usize>,
    ) -> Result<(), Halt> {
        self.standings[at] = Standing::Rejected;
        let space = self.found.space.clone();
        let address = space.ground.address(default.target);
        let Some(feature) = address.feature() else { return Ok(()) };
        let kind = &self.reasoner.typed()[feature].kind;
        let value = space.ground.decode(kind, self.value(&self.found.solution, form)?);
        if matches!((kind, &value), (Type::Number(kind), Value::Number(number)) if !kind.spans(number)) {
            return Ok(());
        }
        let mut setting = Setting::clone(&space.setting);
        setting.inputs.insert(address, value);
        let mut standings = self.standings.clone();
        standings[at] = Standing::Taken(support);
        let space = self.reasoner.model.space(&setting, self.reasoner.clock)?;
        self.adopt(SpaceSolution { space, ..self.found.clone() }, standings)
    }
}
