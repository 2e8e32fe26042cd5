//! A network as the counter reads it: nogoods and tables over variables, some of which are computed.

use std::rc::Rc;

use coomkit_ground::{Clock, Computation, Constraint, Domain, Expression, Network, RelationId, ValueSet, VariableId};
use coomkit_model::Function;
use rustc_hash::FxHashMap;

use super::Interruption;
use super::arithmetic::Node;
use super::literal::{Literal, Values};
use super::substitution::{Substitution, Substitutions};
use super::table::Table;
use crate::Assumption;

/// Holds every value of the right side of a substitution.
const UNCLAMPED: (i64, i64) = (-(1 << 61), 1 << 61);

pub(super) enum Kind {
    Listed,
    Range,
    /// Its value is clamped to the variable's bounds.
    Computed(Node),
    /// A definition that nothing reads.
    Unused,
}

pub(super) struct Variable {
    pub(super) kind: Kind,
    pub(super) bounds: (i64, i64),
    /// The rules and the computed ranges that read it.
    pub(super) rules: Vec<u32>,
    pub(super) nodes: Vec<VariableId>,
}

pub(super) enum Rule {
    /// The literals do not all hold.
    Nogood(Box<[Literal]>),
    Table(Box<[VariableId]>, Rc<Table>),
}

/// Its solutions correspond one to one to those of the network, whose variables keep their ids.
pub(super) struct Problem {
    pub(super) variables: Vec<Variable>,
    pub(super) rules: Vec<Rule>,
}

impl Variable {
    fn new(kind: Kind, bounds: (i64, i64)) -> Self {
        Self { kind, bounds, rules: Vec::new(), nodes: Vec::new() }
    }
}

impl Rule {
    pub(super) fn for_each_variable(&self, visit: &mut dyn FnMut(VariableId)) {
        match self {
            Self::Nogood(literals) => literals.iter().for_each(|literal| visit(literal.variable)),
            Self::Table(scope, _) => scope.iter().copied().for_each(visit),
        }
    }
}

type Tables = FxHashMap<(RelationId, Vec<usize>), Rc<Table>>;

struct Compiler<'n> {
    network: &'n Network,
    problem: &'n mut Problem,
    tables: &'n mut Tables,
    /// Variables that are read, and may be yet to define.
    read: &'n mut Vec<VariableId>,
}

/// A problem as far as it is compiled, so that a later call can go on where the time ran out.
pub(super) struct Compilation {
    pub(super) problem: Problem,
    tables: Tables,
    read: Vec<VariableId>,
    /// The constraints that are done, and then one more once the presences and the assumptions are.
    done: usize,
}

impl Compilation {
    pub(super) fn new(network: &Network) -> Self {
        let variables = network.variables.iter().map(|variable| {
            let kind = match (&variable.definition, variable.domain) {
                (Some(_), _) => Kind::Unused,
                (None, Domain::Listed(_)) => Kind::Listed,
                (None, Domain::Range(..)) => Kind::Range,
            };
            Variable::new(kind, variable.bounds())
        });
        let problem = Problem { variables: variables.collect(), rules: Vec::new() };
        Self { problem, tables: Tables::default(), read: Vec::new(), done: 0 }
    }

    /// Each call must have the same arguments, apart from the clock.
    pub(super) fn go_on(
        &mut self,
        network: &Network,
        substitutions: &Substitutions,
        assumptions: &[Assumption],
        clock: &Clock,
    ) -> Result<(), Interruption> {
        let Self { problem, tables, read, done } = self;
        let mut compiler = Compiler { network, problem, tables, read };
        let first = substitutions.list.partition_point(|substitution| substitution.constraint < *done);
        let mut substitutions = substitutions.list[first..].iter().peekable();
        while let Some(constraint) = network.constraints.get(*done) {
            match substitutions.next_if(|next| next.constraint == *done) {
                Some(substitution) => compiler.substitute(substitution),
                None => compiler.constrain(constraint),
            }
            *done += 1;
            if clock.step() {
                return Err(Interruption::Time);
            }
        }
        if *done == network.constraints.len() {
            *done += 1;
            (0..network.variables.len()).for_each(|at| compiler.tie_to_presence(VariableId::new(at)));
            assumptions.iter().for_each(|&assumption| compiler.forbid([Literal::assumed(network, !assumption)].into()));
        }
        while let Some(variable) = compiler.read.pop() {
            compiler.define(variable);
            if clock.step() {
                return Err(Interruption::Time);
            }
        }
        Ok(())
    }
}

impl Problem {
    pub(super) fn kind(&self, variable: VariableId) -> &Kind {
        &self.variables[variable.index()].kind
    }
}

impl Compiler<'_> {
    fn add(&mut self, rule: Rule) {
        rule.for_each_variable(&mut |variable| {
            self.problem.variables[variable.index()].rules.push(self.problem.rules.len() as u32);
            self.read.push(variable);
        });
        self.problem.rules.push(rule);
    }

    fn forbid(&mut self, literals: Box<[Literal]>) {
        self.add(Rule::Nogood(literals));
    }

    fn compute(&mut self, target: VariableId, node: Node) {
        node.for_each_operand(&mut |operand| {
            self.problem.variables[operand.index()].nodes.push(target);
            self.read.push(operand);
        });
        self.problem.variables[target.index()].kind = Kind::Computed(node);
    }

    fn sizes(&self, scope: &[VariableId]) -> Vec<usize> {
        scope.iter().map(|&variable| self.network.variable(variable).bounds().1 as usize + 1).collect()
    }

    fn constrain(&mut self, constraint: &Constraint) {
        let (network, scope) = (self.network, &constraint.scope[..]);
        let relation = network.relation(constraint.relation);
        if !relation.allows {
            for row in relation.rows() {
                let literal = |(&variable, &cell)| Literal::new(network, variable, network.set(cell), true);
                self.forbid(scope.iter().zip(row).map(literal).collect());
            }
            return;
        }
        let key = (constraint.relation, self.sizes(scope));
        let table = self.tables.entry(key).or_insert_with_key(|(_, sizes)| {
            let cell = |row: usize, column: usize| network.set(relation.cells[row * sizes.len() + column]);
            Rc::new(Table::new(sizes, relation.rows().len(), &cell))
        });
        let table = table.clone();
        self.add(Rule::Table(scope.into(), table));
    }

    /// The variable reads a new one, which a rule keeps within its bounds. What is computed from the variable so
    /// stays within its own bounds, even where that rule is broken.
    fn substitute(&mut self, Substitution { variable, terms, constant, .. }: &Substitution) {
        let unclamped = VariableId::new(self.problem.variables.len());
        self.problem.variables.push(Variable::new(Kind::Unused, UNCLAMPED));
        self.compute(unclamped, Node::Sum { terms: terms.clone(), constant: *constant, divisor: 1 });
        self.compute(*variable, Node::Sum { terms: [(1, unclamped)].into(), constant: 0, divisor: 1 });
        let (low, high) = self.network.variable(*variable).bounds();
        let outside = ValueSet::range(low, high).complement(UNCLAMPED);
        self.forbid([Literal { variable: unclamped, values: Values::Range(outside) }].into());
    }

    fn tie_to_presence(&mut self, id: VariableId) {
        let (network, variable) = (self.network, self.network.variable(id));
        if variable.presence == coomkit_ground::Atom::TRUE {
            return;
        }
        let (defined, undefined) = match variable.domain {
            Domain::Listed(size) => ((0, i64::from(size) - 1), size.into()),
            Domain::Range(low, high) => ((low, high), 0),
        };
        for (is_present, (low, high)) in [(true, defined), (false, (undefined, undefined))] {
            let outside = Literal::new(network, id, &ValueSet::range(low, high), false);
            self.forbid([Literal::of(network, variable.presence, is_present), outside].into());
        }
    }

    fn define(&mut self, target: VariableId) {
        let network = self.network;
        let Kind::Unused = self.problem.kind(target) else { return };
        let Some(computation) = &network.variable(target).definition else { return };
        let node = match computation {
            Computation::All(atoms) => {
                self.problem.variables[target.index()].kind = Kind::Listed;
                let is = |value| Literal::assumed(network, Assumption::Is(target, value));
                atoms.iter().for_each(|&atom| self.forbid([is(1), Literal::of(network, atom, false)].into()));
                return self
                    .forbid(atoms.iter().map(|&atom| Literal::of(network, atom, true)).chain([is(0)]).collect());
            }
            Computation::Mapping { sources, values } => {
                self.problem.variables[target.index()].kind = Kind::Listed;
                let scope: Box<[_]> = sources.iter().copied().chain([target]).collect();
                let table = Table::of_function(&self.sizes(&scope), values);
                return self.add(Rule::Table(scope, Rc::new(table)));
            }
            Computation::Bucket { source, cuts } => {
                self.problem.variables[target.index()].kind = Kind::Listed;
                let bounds = network.variable(*source).bounds();
                for (value, (low, high)) in (0..).zip(Computation::buckets(cuts, bounds)) {
                    for is_inside in [true, false] {
                        let says = Literal::new(network, target, &ValueSet::range(value, value), !is_inside);
                        let lies = Literal::new(network, *source, &ValueSet::range(low, high), is_inside);
                        self.forbid([says, lies].into());
                    }
                }
                return;
            }
            Computation::Lookup { source, values } => Node::Lookup(*source, values.clone()),
            Computation::Count(atoms) => Node::Count(atoms.iter().map(|&at| Literal::of(network, at, true)).collect()),
            Computation::Sum { terms, constant, divisor } => {
                Node::Sum { terms: terms.clone(), constant: *constant, divisor: *divisor }
            }
            Computation::Product(a, b) => Node::Product([*a, *b]),
            Computation::Quotient(a, b) => {
                let quotient =
                    Expression::Call(Function::Divide, [*a, *b].map(Expression::Variable).map(Rc::new).into());
                let operands = quotient.variables().into();
                Node::Formula(Rc::new(quotient), operands)
            }
            Computation::Max(a, b) => Node::Max([*a, *b]),
            Computation::Select { condition, then, otherwise } => {
                Node::Select(Literal::of(network, *condition, true), [*otherwise, *then])
            }
            Computation::Formula(expression) => Node::Formula(expression.clone(), expression.variables().into()),
        };
        self.compute(target, node);
    }
}
