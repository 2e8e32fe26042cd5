//! Translates one component of a network into a circuit.

mod constraints;
mod equations;
mod given;
mod mapping;
mod tautology;

use std::rc::Rc;

use coomkit_ground::{Atom, Cause, Computation, Domain, Network, ValueSet, VariableId};
use coomkit_model::MergeSort;
use num_integer::Integer as _;
use rustc_hash::{FxHashMap, FxHashSet};

use self::equations::{Equation, find_equations, ordered};
use self::given::Given;
use super::circuit::{Circuit, Gate, Node, Readers, Sense, Test, View};
use super::formula::Formula;
use crate::Subject;
use crate::partition::{Place, Share};

/// How far back along a collection one presence is traced to another.
const MOST_PREDECESSORS: usize = 64;

/// The slots of a feature are counted if there are more than so many.
const LARGE_FAMILY: usize = 16;

struct Compiler<'n> {
    network: &'n Network,
    places: &'n [Place],
    circuit: Circuit,
    /// The presences of the optional inputs, where those are flags.
    presences: FxHashSet<Test>,
    /// What is being translated.
    cause: Cause,
    /// The nodes that were made for views.
    nodes: FxHashMap<View, Node>,
}

pub(crate) fn compile(network: &Network, (share, places): (&Share, &[Place]), subjects: &[Subject]) -> Circuit {
    let circuit = Circuit { views: vec![None; share.variables.len()], ..Circuit::default() };
    let mut compiler = Compiler {
        network,
        places,
        circuit,
        presences: FxHashSet::default(),
        cause: Cause::Tree,
        nodes: FxHashMap::default(),
    };
    compiler.push(Gate::Number { range: (0, 0), presence: Test::TRUE }, (0, 0), false);
    let mut equations = find_equations(network, share);
    let order = ordered(network, (share, places), &mut equations);
    let differences: FxHashSet<_> = equations
        .iter()
        .map(|(&id, own)| (id, own[0].difference))
        .filter(|(id, other)| id != other)
        .map(|pair| pair.1)
        .collect();
    let is_flag = |&&id: &&VariableId| {
        let variable = network.variable(id);
        variable.domain == Domain::Listed(2) && variable.presence == Atom::TRUE && variable.definition.is_none()
    };
    order.iter().filter(is_flag).for_each(|&flag| _ = compiler.view(flag));
    compiler.note_predecessors(share);
    for &id in order.iter().filter(|id| !differences.contains(id)) {
        match equations.get(&id) {
            Some(own) => compiler.solve(id, own),
            None => _ = compiler.view(id),
        }
        compiler.test(network.variable(id).presence);
    }
    let solved: FxHashSet<_> = equations.values().map(|own| own[0].constraint).collect();
    for &at in share.constraints.iter().filter(|at| !solved.contains(at)) {
        compiler.constraint(&network.constraints[at as usize]);
    }
    for &subject in &share.subjects {
        let subject = subjects[subject as usize];
        compiler.view(subject.variable());
        if let Subject::Truth(atom) | Subject::Bounds(_, atom) = subject {
            compiler.test(atom);
        }
    }
    compiler.count_slots();
    compiler.finish()
}

impl Compiler<'_> {
    fn push(&mut self, gate: Gate, bounds: (i64, i64), is_listed: bool) -> Node {
        self.circuit.gates.push(gate);
        self.circuit.bounds.push(bounds);
        self.circuit.is_set.push(is_listed && bounds.1 > 1);
        Node::new(self.circuit.gates.len() - 1)
    }

    /// Whether one test follows from another by the shape of the tree.
    fn implies(&self, antecedent: Test, conclusion: Test) -> bool {
        let leads_to = |from: Test, to: Test| {
            let chain = std::iter::successors(Some(from), |test| self.circuit.predecessors.get(test).copied());
            chain.take(MOST_PREDECESSORS).any(|test| test == to)
        };
        conclusion == Test::TRUE || leads_to(antecedent, conclusion) || leads_to(!conclusion, !antecedent)
    }

    /// The operands of a variable have their views before it does.
    fn view(&mut self, id: VariableId) -> View {
        if id == VariableId::UNIT {
            return View::constant(0);
        }
        let index = self.places[id.index()].index as usize;
        if let Some(known) = self.circuit.views[index] {
            return known;
        }
        let view = match &self.network.variable(id).definition {
            None => View::of(self.input(id)),
            Some(computation) => self.computation(id, computation),
        };
        self.circuit.views[index] = Some(view);
        view
    }

    fn node(&mut self, id: VariableId) -> Node {
        let view = self.view(id);
        self.node_of(view)
    }

    fn node_of(&mut self, view: View) -> Node {
        if view == View::of(view.node) {
            return view.node;
        }
        if let Some(&known) = self.nodes.get(&view) {
            return known;
        }
        let node =
            self.arithmetic(Gate::Sum { terms: [(view.scale, view.node)].into(), constant: view.offset, divisor: 1 });
        self.nodes.insert(view, node);
        node
    }

    fn arithmetic(&mut self, gate: Gate) -> Node {
        let bounds = gate.image(&|operand| self.circuit.bounds[operand.index()]).unwrap_or((0, 1));
        self.push(gate, bounds, false)
    }

    fn input(&mut self, id: VariableId) -> Node {
        let variable = self.network.variable(id);
        let presence = self.test(variable.presence);
        self.presences.extend(
            (self.circuit.is_input(presence.node) && presence == Test::at_least(presence.node, 1)).then_some(presence),
        );
        let node = match variable.domain {
            Domain::Listed(_) => self.push(Gate::Choice { presence }, variable.bounds(), true),
            Domain::Range(low, high) => {
                self.push(Gate::Number { range: (low, high), presence }, variable.bounds(), false)
            }
        };
        match (variable.origin.cause, variable.domain) {
            (_, Domain::Range(..)) => self.circuit.numbers.push(node),
            (Cause::Range(feature), _) => {
                self.circuit.families.insert(node, feature.0);
                self.circuit.members.entry(feature.0).or_default().push(node);
            }
            _ => {}
        }
        self.circuit.inputs.push((node, id));
        node
    }

    fn computation(&mut self, id: VariableId, computation: &Computation) -> View {
        let variable = self.network.variable(id);
        let gate = match computation {
            Computation::All(atoms) => Gate::All(atoms.iter().map(|&atom| self.test(atom)).collect()),
            Computation::Mapping { sources, values } => {
                let sources = sources.iter().map(|&source| self.node(source)).collect();
                self.mapping(sources, values.clone())
            }
            Computation::Bucket { source, cuts } => match self.view(*source) {
                // Buckets between two steps of the view become empty, and so drop out.
                View { node, scale: scale @ 2.., offset } => Gate::Bucket {
                    source: node,
                    cuts: cuts.iter().map(|cut| (cut - offset + scale - 1).div_euclid(scale)).collect(),
                },
                view => Gate::Bucket { source: self.node_of(view), cuts: cuts.clone() },
            },
            Computation::Lookup { source, values } => {
                let source = self.node(*source);
                match values[..self.circuit.size_of(source)] {
                    [only] => return View::constant(only),
                    [no, yes] if no == yes => return View::constant(no),
                    [no, yes] => return View { node: source, scale: yes - no, offset: no },
                    _ => Gate::Attribute { source, table: values.clone() },
                }
            }
            Computation::Count(atoms) => {
                let terms = atoms.iter().map(|&atom| {
                    let test = self.test(atom);
                    (1, self.indicator(test))
                });
                let terms: Vec<_> = terms.collect();
                return self.sum(&terms, 0, 1);
            }
            Computation::Sum { terms, constant, divisor } => {
                let terms: Vec<_> = terms.iter().map(|&(weight, term)| (weight, self.view(term))).collect();
                return self.sum(&terms, *constant, *divisor);
            }
            Computation::Product(a, b) => Gate::Product(self.node(*a), self.node(*b)),
            Computation::Quotient(a, b) => Gate::Quotient(self.node(*a), self.node(*b)),
            Computation::Max(a, b) => Gate::Max(self.node(*a), self.node(*b)),
            Computation::Select { condition, then, otherwise } => {
                let (condition, cases) = (self.test(*condition), [self.view(*then), self.view(*otherwise)]);
                return self.select(condition, cases);
            }
            Computation::Formula(expression) => {
                let leaves = expression.variables().into_iter().map(|leaf| (leaf, self.node(leaf))).collect();
                Gate::Formula(Box::new(Formula::new(expression.clone(), leaves, variable.bounds())))
            }
        };
        View::of(self.push(gate, variable.bounds(), matches!(variable.domain, Domain::Listed(_))))
    }

    fn sum(&mut self, views: &[(i64, View)], mut constant: i64, divisor: i64) -> View {
        let mut terms = Vec::with_capacity(views.len());
        for &(weight, view) in views {
            constant += weight * view.offset;
            terms.push((weight * view.scale, view.node));
        }
        terms.merge_sort_by_key(|term| term.1);
        let merged = terms.chunk_by(|a, b| a.1 == b.1).map(|same| (same.iter().map(|term| term.0).sum(), same[0].1));
        let terms: Box<[(i64, Node)]> = merged.filter(|&(weight, node)| weight != 0 && node != Node::ZERO).collect();
        match (&terms[..], divisor) {
            ([], _) => View::constant(constant.div_euclid(divisor)),
            (&[(scale, node)], 1) => View { node, scale, offset: constant },
            _ => View::of(self.arithmetic(Gate::Sum { terms, constant, divisor })),
        }
    }

    fn select(&mut self, condition: Test, [then, otherwise]: [View; 2]) -> View {
        if condition.node == Node::ZERO {
            return if condition == Test::TRUE { then } else { otherwise };
        }
        if otherwise.node == Node::ZERO {
            let (low, high) = Given::new(self, !condition).image(then.node);
            if low == high && then.apply(low) == otherwise.offset {
                return then;
            }
        }
        // The step that both cases have in common stays visible, as the scale of the result.
        let step = |case: View| if case.node == Node::ZERO { case.offset } else { case.scale.gcd(&case.offset) };
        let scale = step(then).gcd(&step(otherwise)).max(1);
        let [then, otherwise] = [then, otherwise].map(|case| {
            let (own, offset) = (if case.node == Node::ZERO { 1 } else { case.scale / scale }, case.offset / scale);
            self.node_of(View { node: case.node, scale: own, offset })
        });
        let (a, b) = (self.circuit.bounds[then.index()], self.circuit.bounds[otherwise.index()]);
        let node = self.push(Gate::Select { condition, then, otherwise }, (a.0.min(b.0), a.1.max(b.1)), false);
        View { node, scale, offset: 0 }
    }

    /// Defines a free range by its equations. Where none of them applies, it is an input as before.
    fn solve(&mut self, id: VariableId, equations: &[Equation]) {
        let variable = self.network.variable(id);
        let (Domain::Range(low, high), presence) = (variable.domain, self.test(variable.presence)) else { return };
        self.cause = variable.origin.cause;
        let mut cases = Vec::new();
        for equation in equations {
            let conditions = equation.conditions.iter().map(|&atom| self.test(atom)).collect();
            let terms: Vec<_> = equation.terms.iter().map(|&(weight, term)| (weight, self.view(term))).collect();
            cases.push((self.conjunction(conditions), self.sum(&terms, equation.constant, 1)));
        }
        let is_covered = cases.iter().any(|case| self.implies(presence, case.0));
        let mut view = if is_covered { View::constant(0) } else { View::of(self.input(id)) };
        for (condition, value) in cases.into_iter().rev() {
            view = self.select(condition, [value, view]);
        }
        // The declared range becomes a constraint, as far as the equations do not keep it by themselves.
        let mut is_restricted = false;
        for (antecedent, (low, high)) in [(presence, (low, high)), (!presence, (0, 0))] {
            let image = Given::new(self, antecedent).image(view.node);
            for inside in [self.circuit.at_least(view, low), self.circuit.at_least(view.negated(), -high)] {
                let is_kept =
                    inside == Test::TRUE || (inside != Test::FALSE && inside.truth_within(image) == Some(true));
                if antecedent != Test::FALSE && !is_kept {
                    self.nogood(vec![antecedent, !inside]);
                    is_restricted = true;
                }
            }
        }
        // The gates that read it were built for the declared bounds. Within those, their arithmetic cannot overflow.
        if is_restricted {
            let ((low, high), own) = (variable.bounds(), self.circuit.bounds[view.node.index()]);
            let mut bounds = own;
            for inside in [self.circuit.at_least(view, low), self.circuit.at_least(view.negated(), -high)] {
                match inside.sense {
                    _ if inside.node == Node::ZERO => {}
                    Sense::AtLeast => bounds.0 = inside.value,
                    _ => bounds.1 = inside.value,
                }
            }
            let copy = Gate::Sum { terms: [(1, view.node)].into(), constant: 0, divisor: 1 };
            let is_within = |value: i64| (low..=high).contains(&view.apply(value));
            view = match bounds.0 <= bounds.1 && is_within(bounds.0) {
                true if bounds == own => view,
                true => View { node: self.push(copy, bounds, false), ..view },
                // No value is in range, so the nogoods leave no solution.
                false => View::constant(low),
            };
        }
        self.circuit.views[self.places[id.index()].index as usize] = Some(view);
    }

    /// 1 where a test holds, and 0 elsewhere.
    fn indicator(&mut self, test: Test) -> View {
        match test {
            _ if test.node == Node::ZERO => View::constant((test == Test::TRUE).into()),
            _ if self.circuit.bounds[test.node.index()] != (0, 1) => {
                View::of(self.push(Gate::All([test].into()), (0, 1), false))
            }
            _ if test.accepts(1) => View::of(test.node),
            _ => View { node: test.node, scale: -1, offset: 1 },
        }
    }

    fn conjunction(&mut self, tests: Vec<Test>) -> Test {
        match self.simplified(tests).as_deref() {
            None => Test::FALSE,
            Some([]) => Test::TRUE,
            Some(&[only]) => only,
            Some(tests) => Test::at_least(self.push(Gate::All(tests.into()), (0, 1), false), 1),
        }
    }

    /// The members of a conjunction that no other implies. `None` if one of them is false.
    fn simplified(&self, mut tests: Vec<Test>) -> Option<Vec<Test>> {
        tests.merge_sort();
        tests.dedup();
        let all = if tests.len() <= 8 { tests.clone() } else { Vec::new() };
        tests
            .retain(|&test| test != Test::TRUE && !all.iter().any(|&other| other != test && self.implies(other, test)));
        (!tests.contains(&Test::FALSE)).then_some(tests)
    }

    /// The two ends of a run of a range's values.
    fn ends(&mut self, variable: VariableId, (low, high): (i64, i64)) -> [Test; 2] {
        let (least, greatest) = self.network.variable(variable).bounds();
        [low, high.saturating_add(1)].map(|value| match &self.network.variable(variable).definition {
            _ if value <= least || greatest < value => Test::constant(value <= least),
            // So many slots are filled exactly if the last of them is.
            Some(Computation::Count(atoms)) => self.test(atoms[value as usize - 1]),
            _ => {
                let view = self.view(variable);
                self.circuit.at_least(view, value)
            }
        })
    }

    fn test(&mut self, atom: Atom) -> Test {
        if let Some(&known) = self.circuit.atoms.get(&atom) {
            return known;
        }
        let set = self.network.set(atom.values);
        let test = if let Domain::Listed(_) = self.network.variable(atom.variable).domain {
            let node = self.node(atom.variable);
            self.among(node, set)
        } else {
            let outside = set.runs().iter().map(|&run| {
                let [reaches, passes] = self.ends(atom.variable, run);
                !self.conjunction(vec![reaches, !passes])
            });
            let outside = outside.collect();
            !self.conjunction(outside)
        };
        self.circuit.atoms.insert(atom, test);
        test
    }

    /// That a listed node has one of some values.
    fn among(&mut self, node: Node, set: &ValueSet) -> Test {
        let bounds = self.circuit.bounds[node.index()];
        let inside = set.intersect(&ValueSet::range(bounds.0, bounds.1));
        match (inside.runs(), inside.complement(bounds).runs()) {
            ([], _) | (_, []) => Test::constant(!inside.is_empty()),
            (&[(low, high)], _) if low == high => self.circuit.is(node, low),
            (_, &[(low, high)]) if low == high => !self.circuit.is(node, low),
            _ => {
                let mut table = vec![0; self.circuit.size_of(node)];
                inside.values(bounds).for_each(|value| table[value as usize] = 1);
                Test::at_least(self.push(Gate::Attribute { source: node, table: Rc::from(table) }, (0, 1), false), 1)
            }
        }
    }

    fn count_slots(&mut self) {
        let mut families: Vec<Vec<Node>> =
            self.circuit.members.values().filter(|all| all.len() > LARGE_FAMILY).cloned().collect();
        families.merge_sort();
        for members in families {
            let presences = members.iter().filter_map(|&member| self.circuit.gate(member).presence());
            let flags: Vec<_> =
                presences.filter(|at| self.presences.contains(at)).map(|at| (1, View::of(at.node))).collect();
            let count = self.sum(&flags, 0, 1).node;
            self.circuit.slot_counts.extend((!self.circuit.is_input(count)).then_some(count));
        }
    }

    fn finish(self) -> Circuit {
        let mut circuit = self.circuit;
        let mut readers: Vec<Readers> = circuit.gates.iter().map(|_| Readers::default()).collect();
        for (node, gate) in circuit.nodes().zip(&circuit.gates) {
            match gate {
                Gate::Sum { terms, .. } => {
                    terms.iter().for_each(|term| readers[term.1.index()].gates.push((node, term.0)))
                }
                _ => gate.for_each_operand(&mut |operand| readers[operand.index()].gates.push((node, 0))),
            }
        }
        for (at, nogood) in (0..).zip(&circuit.nogoods) {
            nogood.iter().for_each(|&test| readers[test.node.index()].nogoods.push((at, test)));
        }
        for (at, table) in (0..).zip(&circuit.tables) {
            table.columns.iter().chain([&table.condition.node]).for_each(|node| readers[node.index()].tables.push(at));
        }
        readers[Node::ZERO.index()] = Readers::default();
        circuit.size = readers.iter().map(|of| (1 + of.gates.len() + of.nogoods.len()) as u64).sum();
        circuit.readers = readers;
        circuit
    }
}
