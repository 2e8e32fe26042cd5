//! One component of a network as clauses and integer propagators.
//!
//! A listed variable has a literal for each value. A range is an integer with literals only for the thresholds that
//! some table mentions.

mod arithmetic;
mod covering;
mod diagram;
mod schedule;
mod table;

use coomkit_ground::{Atom, Clock, Computation, Domain, Network, ValueSet, VariableId};
pub(crate) use diagram::{Diagram, Diagrams};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::Subject;
use crate::component::Scope;
use crate::partition::Place;
use crate::search::{Integer, Literal, Problem, Purpose};

/// Up to so many values exclude each other pair by pair.
const MOST_PAIRWISE: usize = 6;

#[derive(Clone, Debug)]
pub(crate) enum Code {
    /// A literal for each value, *undefined* included.
    Listed(SmallVec<[Literal; 4]>),
    Range(Integer),
}

/// How the variables and the atoms of a component are spelled in its solver.
#[derive(Default)]
pub(crate) struct Dictionary {
    /// In the order of the share's variables.
    pub(crate) codes: Vec<Code>,
    pub(crate) atoms: FxHashMap<Atom, Literal>,
}

struct Encoder<'n> {
    network: &'n Network,
    places: &'n [Place],
    diagrams: &'n mut Diagrams,
    problem: &'n mut Problem,
    dictionary: &'n mut Dictionary,
}

/// An encoding as far as it has got, so that a later call can go on where the time ran out.
pub(crate) struct Encoding {
    pub(crate) problem: Problem,
    pub(crate) dictionary: Dictionary,
    /// Once the variables are encoded: the constraints that are left, the next one last.
    constraints: Option<Vec<u32>>,
}

impl Encoding {
    pub(crate) fn new() -> Self {
        Self { problem: Problem::new(), dictionary: Dictionary::default(), constraints: None }
    }

    /// Returns whether it is finished, after which it must not be called again. Each call gets further.
    pub(crate) fn go_on(&mut self, scope: Scope<'_>, diagrams: &mut Diagrams, clock: &Clock) -> bool {
        let Scope { network, share, places, subjects, .. } = scope;
        let Self { problem, dictionary, constraints } = self;
        let mut encoder = Encoder { network, places, diagrams, problem, dictionary };
        while let Some(&variable) = share.variables.get(encoder.dictionary.codes.len()) {
            let code = encoder.variable(variable);
            encoder.dictionary.codes.push(code);
            if clock.step() {
                return false;
            }
        }
        let constraints = constraints.get_or_insert_with(|| {
            let encoded = encoder.covers(&share.constraints);
            share.constraints.iter().rev().copied().filter(|constraint| !encoded.contains(constraint)).collect()
        });
        while let Some(&constraint) = constraints.last() {
            if !encoder.constraint(&network.constraints[constraint as usize], clock) {
                return false;
            }
            constraints.pop();
            if clock.step() {
                return false;
            }
        }
        encoder.schedule(share);
        for &subject in &share.subjects {
            if let Subject::Truth(atom) | Subject::Bounds(_, atom) = subjects[subject as usize] {
                encoder.named(atom);
            }
        }
        true
    }
}

impl Encoder<'_> {
    fn code(&self, variable: VariableId) -> &Code {
        &self.dictionary.codes[self.places[variable.index()].index as usize]
    }

    fn values(&self, variable: VariableId) -> SmallVec<[Literal; 4]> {
        match (variable != VariableId::UNIT).then(|| self.code(variable)) {
            Some(Code::Listed(values)) => values.clone(),
            _ => SmallVec::from_slice(&[Problem::truth()]),
        }
    }

    fn variable(&mut self, id: VariableId) -> Code {
        let variable = self.network.variable(id);
        let presence = self.named(variable.presence);
        match (variable.domain, &variable.definition) {
            (Domain::Listed(_), Some(Computation::All(atoms))) => {
                let members: Vec<_> = atoms.iter().map(|&atom| self.literal(atom)).collect();
                let all = self.problem.conjunction(&members);
                Code::Listed(SmallVec::from_slice(&[!all, all]))
            }
            (_, Some(Computation::Bucket { source, cuts })) => Code::Listed(self.buckets(*source, cuts)),
            (Domain::Listed(size), definition) => {
                let values = self.one_of(size as usize, presence, variable.presence != Atom::TRUE);
                if let Some(Computation::Mapping { sources, values: results }) = definition {
                    self.mapping(sources, results, &values);
                }
                Code::Listed(values)
            }
            (Domain::Range(low, high), definition) => {
                let integer = self.problem.integer(variable.bounds());
                match definition {
                    Some(computation) => self.computation(integer, computation),
                    None => self.optional_range(integer, (low, high), presence),
                }
                Code::Range(integer)
            }
        }
    }

    /// Literals of which exactly one holds: one of the values where `presence` does, and else the last.
    fn one_of(&mut self, size: usize, presence: Literal, is_optional: bool) -> SmallVec<[Literal; 4]> {
        let mut values: SmallVec<[Literal; 4]> = match size {
            1 => SmallVec::from_slice(&[presence]),
            2 if !is_optional => {
                let second = self.problem.literal(false);
                return SmallVec::from_slice(&[!second, second]);
            }
            _ => (0..size).map(|_| self.problem.literal(true)).collect(),
        };
        self.problem.clause(values.iter().copied().chain([!presence]));
        values.iter().for_each(|&value| self.problem.clause([!value, presence]));
        let start = self.problem.clause_count();
        self.at_most_one(&values);
        if values.len() > MOST_PAIRWISE {
            self.problem.describe(start, Purpose::AtMostOne(values[..].into()));
        }
        values.extend(is_optional.then_some(!presence));
        values
    }

    /// The product encoding (Chen, 2010): a value implies its row and its column of a square.
    fn at_most_one(&mut self, values: &[Literal]) {
        if values.len() <= MOST_PAIRWISE {
            for (at, &value) in values.iter().enumerate() {
                values[..at].iter().for_each(|&other| self.problem.clause([!value, !other]));
            }
            return;
        }
        let width = values.len().isqrt();
        let [rows, columns] = [values.len().div_ceil(width), width]
            .map(|count| (0..count).map(|_| self.problem.literal(false)).collect::<Vec<_>>());
        for (at, &value) in values.iter().enumerate() {
            self.problem.clause([!value, rows[at / width]]);
            self.problem.clause([!value, columns[at % width]]);
        }
        self.at_most_one(&rows);
        self.at_most_one(&columns);
    }

    /// An atom's literal, entered in the dictionary for assumptions to use.
    fn named(&mut self, atom: Atom) -> Literal {
        let literal = self.literal(atom);
        self.dictionary.atoms.insert(atom, literal);
        literal
    }

    fn literal(&mut self, atom: Atom) -> Literal {
        let set = self.network.set(atom.values);
        if atom.variable == VariableId::UNIT {
            return Problem::constant(set.contains(0));
        }
        if let (Code::Listed(values), &[(low, high)]) = (self.code(atom.variable), set.runs())
            && low == high
        {
            return values.get(low as usize).copied().unwrap_or(Problem::constant(false));
        }
        if let Some(&known) = self.dictionary.atoms.get(&atom) {
            return known;
        }
        let literal = match *self.code(atom.variable) {
            Code::Listed(_) => self.subset(&self.values(atom.variable), set),
            Code::Range(integer) => {
                let outside = set.runs().iter().map(|&run| {
                    let ends = self.problem.within(integer, run);
                    !self.problem.conjunction(&ends)
                });
                let outside: Vec<_> = outside.collect();
                !self.problem.conjunction(&outside)
            }
        };
        self.dictionary.atoms.insert(atom, literal);
        literal
    }

    /// A literal for some of a listed variable's values.
    fn subset(&mut self, values: &[Literal], set: &ValueSet) -> Literal {
        let (inside, outside) = split(values, set);
        match (&inside[..], &outside[..]) {
            ([], _) | (_, []) => Problem::constant(outside.is_empty()),
            (&[only], _) => only,
            (_, &[only]) => !only,
            _ => {
                let (start, subset) = (self.problem.clause_count(), self.problem.literal(true));
                for (side, literal) in [(inside, subset), (outside, !subset)] {
                    side.iter().for_each(|&value| self.problem.clause([!value, literal]));
                    self.problem.clause(side.into_iter().chain([!literal]));
                }
                self.problem.describe(start, Purpose::Definition(subset));
                subset
            }
        }
    }
}

/// The literals of the values in a set, and those of the others.
fn split(values: &[Literal], set: &ValueSet) -> (Vec<Literal>, Vec<Literal>) {
    let side =
        |inside| (0..).zip(values).filter(|(value, _)| set.contains(*value) == inside).map(|(_, &lit)| lit).collect();
    (side(true), side(false))
}
