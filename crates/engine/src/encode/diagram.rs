//! Compresses the rows of a table into a reduced decision diagram, one layer a column.

use std::rc::Rc;

use coomkit_ground::{Clock, RelationId, ValueSet};
use coomkit_model::MergeSort;
use rustc_hash::FxHashMap;

/// Wildcards can make a diagram grow exponentially. Building one may take this much work a cell, and so much more.
const WORK_PER_CELL: usize = 40;
const BASE_WORK: usize = 200_000;

/// The builder recurses once a column.
const MOST_COLUMNS: usize = 1_000;

/// Under a time limit, the clock is read after each node for at least so many rows, and such nodes are remembered.
const MANY_ROWS: usize = 200;

#[derive(Default)]
pub(crate) struct Diagrams {
    /// Those of relations, by the sizes of the domains that they were built for.
    pub(super) finished: FxHashMap<(RelationId, Vec<usize>), Rc<Diagram>>,
    /// Of the one that the time ran out in, which is the next to be asked for.
    pub(super) unfinished: Nodes,
}

/// The nodes of a diagram that is being built.
#[derive(Default)]
pub(super) struct Nodes {
    ids: Vec<FxHashMap<Vec<Edge>, u32>>,
    /// For each column, the node for some rows. Needed only once a row has taken two edges, or the time has run out.
    known: Vec<FxHashMap<Vec<u32>, u32>>,
}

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
    nodes: &'t mut Nodes,
    clock: &'t Clock,
    is_out_of_time: bool,
    has_branched: bool,
    work_left: usize,
}

impl Diagram {
    /// `cell` takes a row and a column.
    pub(crate) fn new<'t>(sizes: &'t [usize], rows: usize, cell: &'t dyn Fn(usize, usize) -> &'t ValueSet) -> Self {
        let whole = Self::go_on(&mut Nodes::default(), (sizes, rows), cell, &Clock::default());
        whole.unwrap_or_else(|| unreachable!("a clock without a limit never runs out"))
    }

    /// As [`Self::new`], from the nodes that earlier calls have found. `None` if the time runs out again.
    pub(super) fn go_on<'t>(
        nodes: &mut Nodes,
        (sizes, rows): (&[usize], usize),
        cell: &dyn Fn(usize, usize) -> &'t ValueSet,
        clock: &Clock,
    ) -> Option<Self> {
        nodes.ids.resize_with(sizes.len(), FxHashMap::default);
        nodes.known.resize_with(sizes.len(), FxHashMap::default);
        let values = |row, column: usize| cell(row, column).values((0, sizes[column] as i64 - 1));
        let has_value = |row, column: usize| {
            cell(row, column).runs().iter().any(|&(low, high)| high >= 0 && low < sizes[column] as i64)
        };
        let live = |&row: &usize| (0..sizes.len()).all(|column| has_value(row, column));
        let rows: Vec<u32> = (0..rows).filter(live).map(|row| row as u32).collect();
        let mut builder = Builder {
            sizes,
            cell: &|row, column| cell(row, column),
            nodes,
            clock,
            is_out_of_time: false,
            has_branched: false,
            work_left: BASE_WORK + WORK_PER_CELL * rows.len() * sizes.len(),
        };
        let is_reduced = rows.is_empty() || (sizes.len() <= MOST_COLUMNS && builder.node(0, &rows).is_some());
        if builder.is_out_of_time {
            return None;
        }
        let Nodes { ids, .. } = std::mem::take(nodes);
        if is_reduced {
            let layer = |nodes: FxHashMap<Vec<Edge>, u32>| {
                let mut nodes = Vec::from_iter(nodes);
                nodes.merge_sort_by_key(|&(_, id)| id);
                nodes.into_iter().map(|(edges, _)| edges).collect()
            };
            return Some(Self { layers: ids.into_iter().map(layer).collect() });
        }
        // A path of its own for each row: as large as the table, and propagating as well.
        let layers = (0..sizes.len()).map(|column| {
            let edges = (0..).zip(&rows).map(|(path, &row)| Edge {
                to: if column + 1 == sizes.len() { 0 } else { path },
                values: ValueSet::of(values(row as usize, column)),
            });
            if column == 0 { vec![edges.collect()] } else { edges.map(|edge| vec![edge]).collect() }
        });
        Some(Self { layers: layers.collect() })
    }
}

impl Builder<'_> {
    /// The node for what some rows allow from a column on. `None` if the work or the time is used up.
    fn node(&mut self, column: usize, rows: &[u32]) -> Option<u32> {
        if column == self.sizes.len() {
            return Some(0);
        }
        let is_milestone = rows.len() >= MANY_ROWS && self.clock.is_limited();
        if (self.has_branched || is_milestone)
            && let Some(&node) = self.nodes.known[column].get(rows)
        {
            return Some(node);
        }
        let edges = self.edges(column, rows)?;
        let next = self.nodes.ids[column].len() as u32;
        let node = *self.nodes.ids[column].entry(edges).or_insert(next);
        if self.has_branched || is_milestone {
            self.nodes.known[column].insert(rows.to_vec(), node);
        }
        self.is_out_of_time = is_milestone && self.clock.is_expired();
        (!self.is_out_of_time).then_some(node)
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
