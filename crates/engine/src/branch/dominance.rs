//! Which option of a choice is at least as good as which other, in every attribute that a constraint reads.
//!
//! Wherever a dominated option is part of a solution, the option that dominates it is too. So a search needs only the
//! options on the Pareto front, and the refutation of one option refutes all that it dominates.

use coomkit_model::MergeSort;

use super::circuit::{Circuit, Gate, Node, Sense, Test};
use super::monotonicity::{Harm, Monotonicity};

/// An option is compared with at most so many members of the front, which keeps the work linear.
const MOST_COMPARISONS: usize = 256;

/// For each reader of a choice, and then for each reader of its mappings, the harm of a change in it. It is all that the dominance of the choice depends on.
pub(super) type Signature = Vec<Harm>;

pub(super) struct Dominance {
    /// For each option: the attributes that must stay equal, and then those that must not rise.
    scores: Vec<i64>,
    width: usize,
    equal: usize,
    /// For each option, one on the front that dominates it, or itself.
    pub(super) dominators: Vec<u32>,
}

pub(super) fn signature(circuit: &Circuit, monotonicity: &Monotonicity, choice: Node) -> Signature {
    let readers = |node: Node| circuit.readers[node.index()].gates.iter().map(|reader| reader.0);
    let is_mapping = |node: &Node| matches!(circuit.gate(*node), Gate::Mapping { .. });
    readers(choice)
        .chain(readers(choice).filter(is_mapping).flat_map(readers))
        .map(|reader| monotonicity.of(reader))
        .collect()
}

/// The attributes of a choice that constraints read: those that must stay equal, and those that must not rise.
#[derive(Default)]
struct Columns {
    equal: Vec<Vec<i64>>,
    falling: Vec<Vec<i64>>,
}

impl Columns {
    fn add(&mut self, column: impl Iterator<Item = i64>, harm: Harm) {
        let (columns, sign) = match harm {
            Harm::NONE => return,
            Harm::BOTH => (&mut self.equal, 1),
            _ => (&mut self.falling, if harm == Harm::RISE { 1 } else { -1 }),
        };
        let column: Vec<i64> = column.map(|number| sign * number).collect();
        // The slots of a collection each read a shared choice in the same way.
        if !columns.iter().rev().take(MOST_COMPARISONS).any(|known| *known == column) {
            columns.push(column);
        }
    }

    /// Of a mapping of the choice and another one, such as a price by unit and front, each attribute of the result is
    /// a column for each value of the other. `None` unless attributes are all that reads the result.
    fn add_mapping(&mut self, circuit: &Circuit, [choice, mapping]: [Node; 2], harms: &[Harm]) -> Option<()> {
        let (Gate::Mapping { sources, table }, readers) = (circuit.gate(mapping), &circuit.readers[mapping.index()])
        else {
            return None;
        };
        let other = *sources.iter().find(|&&source| source != choice).filter(|_| sources.len() == 2)?;
        let is_direct = circuit.is_input(other) && readers.nogoods.is_empty() && readers.tables.is_empty();
        (is_direct && circuit.size_of(other) <= MOST_COMPARISONS).then_some(())?;
        for (&(reader, _), &harm) in readers.gates.iter().zip(harms) {
            let Gate::Attribute { table: numbers, .. } = circuit.gate(reader) else { return None };
            for given in 0..circuit.size_of(other) as i64 {
                let entry = |option| circuit.entry(sources, |source| if source == choice { option } else { given });
                self.add(
                    (0..circuit.size_of(choice) as i64).map(|option| numbers[table[entry(option)] as usize]),
                    harm,
                );
            }
        }
        Some(())
    }
}

impl Dominance {
    /// `None` where a table reads the choice as a whole, so that no two options can be compared.
    pub(super) fn new(circuit: &Circuit, choice: Node, signature: &[Harm]) -> Option<Self> {
        let (readers, size) = (&circuit.readers[choice.index()], circuit.size_of(choice));
        if !readers.tables.is_empty() {
            return None;
        }
        // An option that a rule names is like no other.
        let mut names = vec![-1; size];
        let mut name = |test: &Test| {
            if test.node == choice && matches!(test.sense, Sense::Is | Sense::IsNot) {
                names[test.value as usize] = test.value;
            }
        };
        circuit.undefined(choice).into_iter().for_each(|undefined| name(&circuit.is(choice, undefined)));
        readers.nogoods.iter().for_each(|(_, test)| name(test));
        let (mut columns, (own, mut further)) = (Columns::default(), signature.split_at(readers.gates.len()));
        for (&(reader, _), &harm) in readers.gates.iter().zip(own) {
            match circuit.gate(reader) {
                Gate::Mapping { sources, table } => {
                    let harms = further.split_off(..circuit.readers[reader.index()].gates.len())?;
                    match sources.len() {
                        1 => columns.add(table.iter().map(|&value| value.into()), harm),
                        _ if harm == Harm::NONE => {}
                        _ => columns.add_mapping(circuit, [choice, reader], harms)?,
                    }
                }
                Gate::Attribute { table, .. } => columns.add(table.iter().copied(), harm),
                Gate::All(tests) => tests.iter().for_each(&mut name),
                Gate::Choice { presence: test }
                | Gate::Number { presence: test, .. }
                | Gate::Select { condition: test, .. } => name(test),
                _ => return None,
            }
        }
        let Columns { mut equal, falling } = columns;
        equal.push(names);
        let columns = || equal.iter().chain(&falling);
        let scores = (0..size).flat_map(|option| columns().map(move |column| column[option])).collect();
        let mut dominance = Self { scores, width: columns().count(), equal: equal.len(), dominators: vec![0; size] };
        dominance.find_front();
        Some(dominance)
    }

    fn scores(&self, option: u32) -> &[i64] {
        &self.scores[option as usize * self.width..][..self.width]
    }

    pub(super) fn dominates(&self, better: u32, worse: u32) -> bool {
        let pairs = self.scores(better).iter().zip(self.scores(worse)).enumerate();
        pairs.into_iter().all(|(at, (ours, theirs))| if at < self.equal { ours == theirs } else { ours <= theirs })
    }

    /// In lexicographic order, an option comes after all that dominate it.
    fn find_front(&mut self) {
        let mut order: Vec<u32> = (0..self.dominators.len() as u32).collect();
        order.merge_sort_by_key(|&option| self.scores(option));
        let mut front: Vec<u32> = Vec::new();
        for option in order {
            if front.last().is_some_and(|&last| self.scores(last)[..self.equal] != self.scores(option)[..self.equal]) {
                front.clear();
            }
            let dominator =
                front.iter().rev().take(MOST_COMPARISONS).copied().find(|&other| self.dominates(other, option));
            front.extend(dominator.is_none().then_some(option));
            self.dominators[option as usize] = dominator.unwrap_or(option);
        }
    }
}
