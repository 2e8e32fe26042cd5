//! Tables as clauses. Allowed rows get supports in both directions, so that unit propagation alone removes every
//! value that no row supports (Abío et al., "On CNF encodings of decision diagrams").

use std::rc::Rc;

use coomkit_ground::{Atom, Clock, Constraint, ValueSet, VariableId};
use coomkit_model::MergeSort;
use smallvec::SmallVec;

use super::diagram::Diagram;
use super::{Code, Encoder, split};
use crate::search::{Literal, Problem};

type Column = SmallVec<[Literal; 4]>;

impl Encoder<'_> {
    /// Adds nothing, and returns false, if the time runs out.
    pub(super) fn constraint(&mut self, constraint: &Constraint, clock: &Clock) -> bool {
        let network = self.network;
        let relation = network.relation(constraint.relation);
        if !relation.allows {
            for row in relation.rows() {
                self.forbid(constraint.scope.iter().zip(row).map(|(&variable, &values)| Atom { variable, values }));
            }
            return true;
        }
        let columns: Vec<Column> = constraint.scope.iter().map(|&variable| self.values(variable)).collect();
        let sizes: Vec<usize> = columns.iter().map(SmallVec::len).collect();
        let key = (constraint.relation, sizes);
        let cell = |row: usize, column: usize| network.set(relation.cells[row * key.1.len() + column]);
        let diagram = self.diagrams.finished.get(&key).cloned().or_else(|| {
            Diagram::go_on(&mut self.diagrams.unfinished, (&key.1, relation.rows().len()), &cell, clock).map(Rc::new)
        });
        let Some(diagram) = diagram else { return false };
        self.allow(&columns, &diagram);
        self.diagrams.finished.insert(key, diagram);
        true
    }

    pub(super) fn mapping(&mut self, sources: &[VariableId], results: &[u32], target: &Column) {
        let columns: Vec<Column> = sources.iter().map(|&source| self.values(source)).chain([target.clone()]).collect();
        let sizes: Vec<usize> = columns.iter().map(SmallVec::len).collect();
        let singles: Vec<_> =
            (0..sizes.iter().fold(0, |most, &size| most.max(size as i64))).map(|at| ValueSet::range(at, at)).collect();
        let cell = |row: usize, column: usize| match sizes[..sources.len()].get(column + 1..) {
            Some(later) => &singles[row / later.iter().product::<usize>() % sizes[column]],
            None => &singles[results[row] as usize],
        };
        self.allow(&columns, &Diagram::new(&sizes, results.len(), &cell));
    }

    fn forbid(&mut self, cells: impl Iterator<Item = Atom>) {
        let mut clause: SmallVec<[Literal; 16]> = SmallVec::new();
        for atom in cells {
            let code = (atom.variable != VariableId::UNIT).then(|| self.code(atom.variable));
            match (code, self.network.set(atom.values).runs()) {
                (Some(&Code::Range(integer)), &[run]) => {
                    clause.extend(self.problem.within(integer, run).map(|end| !end))
                }
                (Some(Code::Listed(values)), &[(low, high)]) if low == high && (low as usize) < values.len() => {
                    clause.push(!values[low as usize])
                }
                _ => clause.push(!self.literal(atom)),
            }
        }
        self.problem.clause(clause);
    }

    /// `antecedent` implies that a column has one of some values.
    fn demand(&mut self, antecedent: Literal, column: &[Literal], values: &ValueSet) {
        let inside = values.values((0, column.len() as i64 - 1));
        match column.len() - inside.clone().count() {
            0 => {}
            1 => self.problem.clause([!antecedent, !split(column, values).1[0]]),
            _ => self.problem.clause(inside.map(|value| column[value as usize]).chain([!antecedent])),
        }
    }

    fn allow(&mut self, columns: &[Column], diagram: &Diagram) {
        match (columns, diagram.layers[0].first()) {
            (_, None) => self.problem.clause([]),
            ([first, second], Some(root)) => {
                let mut partners = [first, second].map(|column| vec![Vec::new(); column.len()]);
                for edge in root {
                    for onward in &diagram.layers[1][edge.to as usize] {
                        for x in edge.values.values((0, i64::MAX)) {
                            for y in onward.values.values((0, i64::MAX)) {
                                partners[0][x as usize].push(y);
                                partners[1][y as usize].push(x);
                            }
                        }
                    }
                }
                for (partners, (ours, theirs)) in partners.into_iter().zip([(first, second), (second, first)]) {
                    for (mut partners, &value) in partners.into_iter().zip(ours) {
                        partners.merge_sort();
                        self.demand(value, theirs, &ValueSet::of(partners));
                    }
                }
            }
            _ => self.follow(columns, diagram),
        }
    }

    /// A literal for each node and each edge, which holds if the tuple's path runs through it.
    fn follow(&mut self, columns: &[Column], diagram: &Diagram) {
        let mut nodes = vec![Problem::truth()];
        for (at, (layer, column)) in diagram.layers.iter().zip(columns).enumerate() {
            let mut entries = vec![Vec::new(); diagram.layers.get(at + 1).map_or(0, Vec::len)];
            let mut supports = vec![Vec::new(); column.len()];
            for (edges, &node) in layer.iter().zip(&nodes) {
                let exits: Vec<Literal> =
                    edges.iter().map(|_| if edges.len() == 1 { node } else { self.problem.literal(false) }).collect();
                self.problem.clause(exits.iter().copied().chain([!node]));
                for (edge, &exit) in edges.iter().zip(&exits) {
                    self.problem.clause([!exit, node]);
                    self.demand(exit, column, &edge.values);
                    edge.values.values((0, i64::MAX)).for_each(|value| supports[value as usize].push(exit));
                    entries.get_mut(edge.to as usize).into_iter().for_each(|entries| entries.push(!exit));
                }
            }
            for (supports, &value) in supports.into_iter().zip(column) {
                self.problem.clause(supports.into_iter().chain([!value]));
            }
            nodes = entries.iter().map(|untaken| !self.problem.conjunction(untaken)).collect();
        }
    }
}
