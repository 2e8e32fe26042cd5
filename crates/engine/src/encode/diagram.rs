//! Compresses the rows of a table into a reduced decision diagram, one layer a column.

use std::rc::Rc;

use coomkit_ground::{RelationId, ValueSet};
use coomkit_model::MergeSort;
use rustc_hash::FxHashMap;

/// Wildcards can make a diagram grow exponentially. Building one may take this much work a cell, and so much more.
const WORK_PER_CELL: usize = 40;
const BASE_WORK: usize = 200_000;

/// The builder recurses once a column.
const MOST_COLUMNS: usize = 1_000;

/// The diagrams of relations, by the sizes of the domains that they were built for.
pub(crate) type Diagrams = FxHashMap<(RelationId, Vec<usize>), Rc<Diagram>>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Edge {
    /// A node of the next layer.
    pub(crate) to: u32,
    pub(crate) values: ValueSet,
}

/// For each column, the nodes and their edges. The first layer has one node, or none if no row matches anything.
/// All edges of the last lead to node 0, the end.
pub(crate) struct Diagram {
    pub(crate) layers: Vec<Vec<Vec<Edge>>>,
}

struct Builder<'t> {
    sizes: &'t [usize],
    cell: &'t dyn Fn(usize, usize) -> &'t ValueSet,
    nodes: Vec<FxHashMap<Vec<Edge>, u32>>,
    /// For each column, the node for some rows. Needed only once a row has taken two edges.
    known: Vec<FxHashMap<Vec<u32>, u32>>,
    has_branched: bool,
    work_left: usize,
}

impl Diagram {
    /// `cell` takes a row and a column.
    pub(crate) fn new<'t>(sizes: &'t [usize], rows: usize, cell: &'t dyn Fn(usize, usize) -> &'t ValueSet) -> Self {
        let values = |row, column: usize| cell(row, column).values((0, sizes[column] as i64 - 1));
        let has_value = |row, column: usize| {
            cell(row, column).runs().iter().any(|&(low, high)| high >= 0 && low < sizes[column] as i64)
        };
        let live = |&row: &usize| (0..sizes.len()).all(|column| has_value(row, column));
        let rows: Vec<u32> = (0..rows).filter(live).map(|row| row as u32).collect();
        let mut builder = Builder {
            sizes,
            cell,
            nodes: vec![FxHashMap::default(); sizes.len()],
            known: vec![FxHashMap::default(); sizes.len()],
            has_branched: false,
            work_left: BASE_WORK + WORK_PER_CELL * rows.len() * sizes.len(),
        };
        if rows.is_empty() || (sizes.len() <= MOST_COLUMNS && builder.node(0, &rows).is_some()) {
            let layer = |nodes: FxHashMap<Vec<Edge>, u32>| {
                let mut nodes = Vec::from_iter(nodes);
                nodes.merge_sort_by_key(|&(_, id)| id);
                nodes.into_iter().map(|(edges, _)| edges).collect()
            };
            return Self { layers: builder.nodes.into_iter().map(layer).collect() };
        }
        // A path of its own for each row: as large as the table, and propagating as well.
        let layers = (0..sizes.len()).map(|column| {
            let edges = (0..).zip(&rows).map(|(path, &row)| Edge {
                to: if column + 1 == sizes.len() { 0 } else { path },
                values: ValueSet::of(values(row as usize, column)),
            });
            if column == 0 { vec![edges.collect()] } else { edges.map(|edge| vec![edge]).collect() }
        });
        Self { layers: layers.collect() }
    }
}

impl Builder<'_> {
    /// The node for what some rows allow from a column on. `None` if the work is used up.
    fn node(&mut self, column: usize, rows: &[u32]) -> Option<u32> {
        if column == self.sizes.len() {
            return Some(0);
        }
        if self.has_branched
            && let Some(&node) = self.known[column].get(rows)
        {
            return Some(node);
        }
        let edges = self.edges(column, rows)?;
        let next = self.nodes[column].len() as u32;
        let node = *self.nodes[column].entry(edges).or_insert(next);
        if self.has_branched {
            self.known[column].insert(rows.to_vec(), node);
        }
        Some(node)
    }

    fn edges(&mut self, column: usize, rows: &[u32]) -> Option<Vec<Edge>> {
        let (cell, last) = (self.cell, self.sizes[column] as i64 - 1);
        let values = |row: u32| cell(row as usize, column).values((0, last));
        if let [only] = *rows {
            self.work_left = self.work_left.checked_sub(1)?;
            return Some(vec![Edge { to: self.node(column + 1, rows)?, values: ValueSet::of(values(only)) }]);
        }
        let mut taken: Vec<(u32, u32)> = Vec::with_capacity(rows.len());
        for &row in rows {
            values(row).for_each(|value| taken.push((value as u32, row)));
            self.work_left.checked_sub(taken.len())?;
        }
        self.work_left -= taken.len();
        self.has_branched |= taken.len() > rows.len();
        // Tables are mostly written in order.
        if !taken.is_sorted() {
            taken.merge_sort();
        }
        let (mut targets, mut below) = (Vec::new(), Vec::new());
        for same in taken.chunk_by(|a, b| a.0 == b.0) {
            below.clear();
            below.extend(same.iter().map(|&(_, row)| row));
            targets.push((self.node(column + 1, &below)?, same[0].0));
        }
        targets.merge_sort();
        let edge = |same: &[(u32, u32)]| Edge {
            to: same[0].0,
            values: ValueSet::of(same.iter().map(|&(_, value)| value.into())),
        };
        Some(targets.chunk_by(|a, b| a.0 == b.0).map(edge).collect())
    }
}
