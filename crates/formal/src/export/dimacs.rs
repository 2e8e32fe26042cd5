//! Clauses in the DIMACS format. Every variable is a function of the slots, so a model counter gives the right count.

use std::fmt::Write;

use coomkit_ground::{Atom, Computation, Constraint, Ground, Network, SlotId, Spelling, VariableId};
use coomkit_model::{Diagnostic, Model, Value};
use rustc_hash::FxHashMap;

use super::{MAX_CELLS, Request, Source};

/// Up to so many values exclude each other pair by pair.
const MOST_PAIRWISE: usize = 8;

/// The first variable, which always holds.
const TRUE: i32 = 1;

struct Clauses<'n> {
    network: &'n Network,
    text: String,
    variables: i32,
    clauses: usize,
    literals: usize,
    /// For each variable of the network, a literal for each value.
    values: Vec<Vec<i32>>,
    atoms: FxHashMap<Atom, i32>,
}

/// A comment `c LITERAL NAME` names each part, each value, and each binary digit of a wide number.
pub fn dimacs(model: &Model, ground: &Ground, requests: &[Request]) -> Result<String, Diagnostic> {
    let source = Source::new(model, ground, true)?;
    let network = &source.listing.network;
    let mut clauses = Clauses {
        network,
        text: format!("{TRUE} 0\n"),
        variables: TRUE,
        clauses: 1,
        literals: 1,
        values: Vec::new(),
        atoms: FxHashMap::default(),
    };
    let within_limit = |clauses: &Clauses<'_>, origin| {
        if clauses.literals > MAX_CELLS { Err(source.too_large(origin)) } else { Ok(()) }
    };
    for (id, variable) in (0..).map(VariableId).zip(&network.variables) {
        clauses.variable(id);
        within_limit(&clauses, variable.origin)?;
    }
    for constraint in &network.constraints {
        clauses.constraint(constraint);
        within_limit(&clauses, constraint.origin)?;
    }
    for (slot, value) in source.requested(requests) {
        clauses.request(&source, slot, value);
    }
    let mut names = String::new();
    for (slot, (presence, spelling)) in (0..).map(SlotId).zip(&source.listing.slots).skip(1) {
        let path = ground.address(slot).spell(model).replace(char::is_control, " ");
        let mut name = |literal: i32, suffix: String| _ = writeln!(names, "c {literal} {path}{suffix}");
        if spelling.is_none() || *presence != Atom::TRUE {
            name(clauses.literal(*presence), String::new());
        }
        match spelling {
            Some(Spelling::Listed(variable, numbers)) => {
                for (&literal, number) in clauses.values[variable.index()].iter().zip(numbers) {
                    let value =
                        number.as_ref().map(|number| source.term(slot, &source.value(slot, number)).to_string());
                    name(literal, format!(" = {}", value.as_deref().unwrap_or("open").replace(char::is_control, " ")));
                }
            }
            Some(Spelling::Binary { digits, offset, step }) => {
                for (place, &digit) in digits.iter().enumerate() {
                    name(clauses.literal(digit), format!(" adds {} to {offset}", step * &(1_i64 << place).into()));
                }
            }
            None => {}
        }
    }
    Ok(format!("{names}p cnf {} {}\n{}", clauses.variables, clauses.clauses, clauses.text))
}

impl Clauses<'_> {
    fn fresh(&mut self) -> i32 {
        self.variables += 1;
        self.variables
    }

    fn add(&mut self, literals: impl IntoIterator<Item = i32>) {
        let mut literals: Vec<_> = literals.into_iter().filter(|&literal| literal != -TRUE).collect();
        if literals.contains(&TRUE) || self.literals > MAX_CELLS {
            return;
        }
        literals.extend(literals.is_empty().then_some(-TRUE));
        literals.iter().for_each(|literal| _ = write!(self.text, "{literal} "));
        self.text.push_str("0\n");
        (self.clauses, self.literals) = (self.clauses + 1, self.literals + literals.len());
    }

    fn all(&mut self, members: impl IntoIterator<Item = i32>) -> i32 {
        let members: Vec<_> = members.into_iter().filter(|&member| member != TRUE).collect();
        if members.len() <= 1 {
            return members.first().copied().unwrap_or(TRUE);
        }
        let all = self.fresh();
        members.iter().for_each(|&member| self.add([-all, member]));
        self.add(members.iter().map(|member| -member).chain([all]));
        all
    }

    fn literal(&mut self, atom: Atom) -> i32 {
        if let Some(&known) = self.atoms.get(&atom) {
            return known;
        }
        let (set, values) =
            (self.network.set(atom.values), self.values.get(atom.variable.index()).map_or(&[TRUE][..], Vec::as_slice));
        let bounds = (0, values.len() as i64 - 1);
        let [inside, outside] =
            [set, &set.complement(bounds)].map(|set| Vec::from_iter(set.values(bounds).map(|at| -values[at as usize])));
        let literal = if inside.len() <= outside.len() { -self.all(inside) } else { self.all(outside) };
        self.atoms.insert(atom, literal);
        literal
    }

    fn variable(&mut self, id: VariableId) {
        let variable = self.network.variable(id);
        let (presence, size) = (self.literal(variable.presence), variable.bounds().1 as usize + 1);
        let values = match &variable.definition {
            Some(Computation::All(atoms)) => {
                let members: Vec<_> = atoms.iter().map(|&atom| self.literal(atom)).collect();
                let all = self.all(members);
                vec![-all, all]
            }
            _ if size == 1 => vec![TRUE],
            _ if size == 2 => {
                let second = if presence == TRUE { self.fresh() } else { -presence };
                vec![-second, second]
            }
            _ => {
                let mut values: Vec<_> = (1..size).map(|_| self.fresh()).collect();
                values.push(if presence == TRUE { self.fresh() } else { -presence });
                self.exactly_one(&values);
                values
            }
        };
        if let Some(Computation::Mapping { sources, values: results }) = &variable.definition {
            for (mut row, &result) in results.iter().enumerate() {
                let mut clause = vec![values[result as usize]];
                for column in sources.iter().rev().map(|source| &self.values[source.index()]) {
                    clause.push(-column[row % column.len()]);
                    row /= column.len();
                }
                self.add(clause);
            }
        }
        self.values.push(values);
    }

    fn exactly_one(&mut self, values: &[i32]) {
        self.add(values.iter().copied());
        let mut earlier = Vec::new();
        for &value in values {
            earlier.iter().for_each(|&other: &i32| self.add([-value, -other]));
            earlier.push(value);
            if earlier.len() > MOST_PAIRWISE {
                earlier = vec![-self.all(earlier.iter().map(|other| -other))];
            }
        }
    }

    fn constraint(&mut self, constraint: &Constraint) {
        let relation = self.network.relation(constraint.relation);
        let mut matches = Vec::new();
        for row in relation.rows() {
            let cells =
                constraint.scope.iter().zip(row).map(|(&variable, &values)| self.literal(Atom { variable, values }));
            let cells: Vec<_> = cells.collect();
            if relation.allows { matches.push(self.all(cells)) } else { self.add(cells.into_iter().map(|cell| -cell)) }
        }
        if relation.allows {
            self.add(matches);
        }
    }

    fn request(&mut self, source: &Source<'_>, slot: SlotId, value: Option<&Value>) {
        let (presence, spelling) = &source.listing.slots[slot.index()];
        let presence = self.literal(*presence);
        self.add([presence]);
        match (spelling, value) {
            (Some(Spelling::Listed(variable, numbers)), Some(value)) => {
                let place =
                    numbers.iter().position(|at| at.as_ref().is_some_and(|at| source.value(slot, at) == *value));
                self.add(place.map(|place| self.values[variable.index()][place]));
            }
            (Some(Spelling::Binary { digits, offset, step }), Some(Value::Number(number))) => {
                let steps = (number - offset).divide(step).and_then(|steps| steps.to_i64());
                let Some(steps) = steps.filter(|steps| steps >> digits.len() == 0) else { return self.add([]) };
                for (place, &digit) in digits.iter().enumerate() {
                    let digit = self.literal(digit);
                    self.add([if steps >> place & 1 == 1 { digit } else { -digit }]);
                }
            }
            _ => {}
        }
    }
}
