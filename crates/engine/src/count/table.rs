//! Allowed rows, propagated by a pass down their decision diagram and one back up.

use coomkit_ground::{ValueSet, VariableId};

use super::literal::mask;
use super::state::{State, Wipeout};
use crate::encode::Diagram;

/// The values of an edge that lie in one word of a domain.
#[derive(Clone, Copy)]
struct Arc {
    from: u32,
    to: u32,
    word: u32,
    bits: u64,
}

/// Its nodes are numbered layer by layer, from the root to the end.
pub(super) struct Table {
    arcs: Vec<Arc>,
    /// Where each node's arcs start. The last entry is the end's.
    starts: Vec<u32>,
    /// That no two edges of a node share a value.
    is_deterministic: bool,
}

/// Room for a pass.
#[derive(Default)]
pub(super) struct Paths {
    /// For each node: `stamp - 1` once it is reached from the root, and `stamp` once it reaches the end too.
    marks: Vec<u64>,
    stamp: u64,
    nodes: Vec<u32>,
    /// The arcs that are reached, and where each column's start.
    arcs: Vec<Arc>,
    columns: Vec<usize>,
    support: Vec<u64>,
}

impl Table {
    /// `cell` takes a row and a column.
    pub(super) fn new<'t>(sizes: &'t [usize], rows: usize, cell: &'t dyn Fn(usize, usize) -> &'t ValueSet) -> Self {
        let mut table = Self { arcs: Vec::new(), starts: vec![0], is_deterministic: true };
        for (layer, &size) in Diagram::new(sizes, rows, cell).layers.iter().zip(sizes) {
            let next_layer = (table.starts.len() - 1 + layer.len()) as u32;
            for edges in layer {
                let (from, mut taken) = (table.starts.len() as u32 - 1, mask(&ValueSet::default(), size));
                for edge in edges {
                    for (word, bits) in (0..).zip(mask(&edge.values, size)).filter(|&(_, bits)| bits != 0) {
                        table.is_deterministic &= taken[word as usize] & bits == 0;
                        taken[word as usize] |= bits;
                        table.arcs.push(Arc { from, to: next_layer + edge.to, word, bits });
                    }
                }
                table.starts.push(table.arcs.len() as u32);
            }
        }
        table
    }

    /// The last column is a function of the others, of which the last changes fastest.
    pub(super) fn of_function(sizes: &[usize], results: &[u32]) -> Self {
        let widest = sizes.iter().fold(0, |most, &size| most.max(size as i64));
        let singles: Vec<_> = (0..widest).map(|value| ValueSet::range(value, value)).collect();
        let cell = |row: usize, column: usize| match sizes[..sizes.len() - 1].get(column + 1..) {
            Some(later) => &singles[row / later.iter().product::<usize>() % sizes[column]],
            None => &singles[results[row] as usize],
        };
        Self::new(sizes, results.len(), &cell)
    }
}

impl State {
    /// Returns whether it has to be revised again.
    pub(super) fn revise_table(&mut self, rule: u32, scope: &[VariableId], table: &Table) -> Result<bool, Wipeout> {
        if table.arcs.is_empty() {
            return Err(Wipeout);
        }
        let mut paths = std::mem::take(&mut self.paths);
        self.walk_down(scope, table, &mut paths);
        let outcome = self.walk_up(rule, scope, table, &mut paths);
        self.paths = paths;
        outcome
    }

    fn walk_down(&self, scope: &[VariableId], table: &Table, paths: &mut Paths) {
        let Paths { marks, stamp, nodes, arcs, columns, .. } = paths;
        marks.resize(marks.len().max(table.starts.len()), 0);
        *stamp += 2;
        nodes.clear();
        arcs.clear();
        columns.clear();
        nodes.push(0);
        let mut first = 0;
        for &variable in scope {
            let (domain, end) = (self.words(variable), nodes.len());
            columns.push(arcs.len());
            for at in first..end {
                let node = nodes[at] as usize;
                for arc in &table.arcs[table.starts[node] as usize..table.starts[node + 1] as usize] {
                    let bits = arc.bits & domain[arc.word as usize];
                    if bits != 0 {
                        arcs.push(Arc { bits, ..*arc });
                        if std::mem::replace(&mut marks[arc.to as usize], *stamp - 1) != *stamp - 1 {
                            nodes.push(arc.to);
                        }
                    }
                }
            }
            first = end;
        }
        columns.push(arcs.len());
        marks[table.starts.len() - 1] = *stamp;
    }

    fn walk_up(&mut self, rule: u32, scope: &[VariableId], table: &Table, paths: &mut Paths) -> Result<bool, Wipeout> {
        let Paths { marks, stamp, arcs, columns, support, .. } = paths;
        let (mut is_full, mut open_columns, mut is_stale) = (table.is_deterministic, 0, false);
        for (column, &variable) in scope.iter().enumerate().rev() {
            support.clear();
            support.resize(self.words(variable).len(), 0);
            let (mut nodes, mut exits) = (0, 0);
            for arc in &arcs[columns[column]..columns[column + 1]] {
                if marks[arc.to as usize] == *stamp {
                    nodes += u64::from(std::mem::replace(&mut marks[arc.from as usize], *stamp) != *stamp);
                    exits += u64::from(arc.bits.count_ones());
                    support[arc.word as usize] |= arc.bits;
                }
            }
            let size: u64 = support.iter().map(|word| u64::from(word.count_ones())).sum();
            is_full &= exits == nodes * size;
            open_columns += usize::from(size > 1);
            let before = self.mark();
            self.keep(variable, &|word| support[word])?;
            // A variable in two columns loses values that the other column has counted on.
            is_stale |= self.mark() != before && scope.iter().filter(|&&other| other == variable).count() > 1;
        }
        if !is_stale && (is_full || open_columns <= 1) {
            self.set_openings(rule, 0);
        }
        Ok(is_stale)
    }
}
