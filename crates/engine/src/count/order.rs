//! The order of branching: down an elimination tree of the rules, so that components come apart early.
//!
//! Arithmetic is left out of the graph. A sum joins everything, but passes on only one number. No hash decides
//! anything here, since the numbering of solutions must be the same on every platform.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use coomkit_ground::{Clock, VariableId};
use coomkit_model::MergeSort;

use super::Interruption;
use super::problem::Kind;
use super::state::State;

/// A range with more values comes last, when propagation has often left nothing to branch on.
const MOST_NARROW: u64 = 32;

/// With more neighbours, a variable's fill is taken to be the worst.
const MOST_COMPARED: usize = 64;

/// More variables than this are joined through one of them, and not each with each.
const MOST_JOINED: usize = 200;

/// The edges that eliminating a variable would add, and its degree.
type Cost = (u64, usize);

/// The neighbours of each variable, ascending.
struct Graph(Vec<Vec<u32>>);

impl Graph {
    /// Takes variables in ascending order.
    fn join(&mut self, members: &[u32]) {
        let hubs = if members.len() > MOST_JOINED { &members[..1] } else { members };
        for (at, &a) in hubs.iter().enumerate() {
            for &b in &members[at + 1..] {
                for (from, to) in [(a, b), (b, a)] {
                    let neighbours = &mut self.0[from as usize];
                    let Err(place) = neighbours.binary_search(&to) else { break };
                    neighbours.insert(place, to);
                }
            }
        }
    }

    fn cost(&self, variable: u32) -> Cost {
        let neighbours = &self.0[variable as usize];
        if neighbours.len() > MOST_COMPARED {
            return ((neighbours.len() as u64).pow(2) / 2, neighbours.len());
        }
        let missing = neighbours.iter().enumerate().map(|(at, &a)| {
            neighbours[..at].iter().filter(|b| self.0[a as usize].binary_search(b).is_err()).count() as u64
        });
        (missing.sum(), neighbours.len())
    }
}

/// The search for an order as far as it has got, so that a later call can go on where the time ran out.
pub(super) struct Elimination {
    graph: Graph,
    /// The rules that are in the graph.
    joined: u32,
    /// The variables whose cost is yet to be worked out, or may have changed.
    touched: Vec<u32>,
    costs: Vec<Option<Cost>>,
    heap: BinaryHeap<(Reverse<Cost>, u32)>,
    /// The variables as they are eliminated, least fill first. Each is left with the neighbours that it had then.
    sequence: Vec<u32>,
}

fn is_open(state: &State, id: VariableId) -> bool {
    matches!(state.problem.kind(id), Kind::Listed | Kind::Range) && state.size(id) > 1
}

fn is_early(state: &State, id: VariableId) -> bool {
    is_open(state, id) && (state.is_listed(id) || state.size(id) <= MOST_NARROW)
}

impl Elimination {
    pub(super) fn new(state: &State) -> Self {
        let count = state.problem.variables.len();
        Self {
            graph: Graph(vec![Vec::new(); count]),
            joined: 0,
            touched: (0..count as u32).filter(|&id| is_early(state, VariableId(id))).collect(),
            costs: vec![None; count],
            heap: BinaryHeap::new(),
            sequence: Vec::new(),
        }
    }

    /// Gives the open variables that are not computed, in order. Each call must have the same state.
    pub(super) fn go_on(&mut self, state: &State, clock: &Clock) -> Result<Vec<VariableId>, Interruption> {
        let mut members = Vec::new();
        while let Some(rule) = state.problem.rules.get(self.joined as usize) {
            if state.is_active(self.joined) {
                members.clear();
                rule.for_each_variable(&mut |variable| members.extend(is_early(state, variable).then_some(variable.0)));
                members.merge_sort();
                members.dedup();
                self.graph.join(&members);
            }
            self.joined += 1;
            if clock.step() {
                return Err(Interruption::Time);
            }
        }
        self.eliminate(clock)?;
        let all = (0..state.problem.variables.len()).map(VariableId::new);
        let wide = all.filter(|&id| is_open(state, id) && !is_early(state, id));
        let mut wide: Vec<_> = wide.map(|id| (state.size(id), id.0)).collect();
        wide.merge_sort();
        let early = preorder(&self.graph, &self.sequence);
        Ok(early.into_iter().chain(wide.into_iter().map(|(_, id)| id)).map(VariableId).collect())
    }

    fn eliminate(&mut self, clock: &Clock) -> Result<(), Interruption> {
        let Self { graph, touched, costs, heap, sequence, .. } = self;
        loop {
            while let Some(variable) = touched.pop() {
                let cost = graph.cost(variable);
                if costs[variable as usize].replace(cost) != Some(cost) {
                    heap.push((Reverse(cost), variable));
                }
                if clock.step() {
                    return Err(Interruption::Time);
                }
            }
            let is_current = |&(Reverse(cost), variable): &(_, u32)| costs[variable as usize] == Some(cost);
            let Some((_, variable)) = std::iter::from_fn(|| heap.pop()).find(is_current) else { return Ok(()) };
            costs[variable as usize] = None;
            sequence.push(variable);
            touched.clone_from(&graph.0[variable as usize]);
            for &neighbour in &*touched {
                if let Ok(place) = graph.0[neighbour as usize].binary_search(&variable) {
                    graph.0[neighbour as usize].remove(place);
                }
            }
            graph.join(touched);
        }
    }
}

/// Subtrees go by their first variable, which keeps the attributes of a part together.
fn preorder(graph: &Graph, sequence: &[u32]) -> Vec<u32> {
    let top = graph.0.len();
    let mut times = vec![0; top];
    sequence.iter().enumerate().for_each(|(time, &variable)| times[variable as usize] = time);
    let mut children: Vec<Vec<(u64, u32)>> = vec![Vec::new(); top + 1];
    for &variable in sequence {
        let first = children[variable as usize].iter().fold(variable.into(), |first: u64, child| first.min(child.0));
        let parent = graph.0[variable as usize].iter().map(|&at| at as usize).min_by_key(|&at| times[at]);
        children[parent.unwrap_or(top)].push((first, variable));
    }
    let (mut order, mut pending, mut parent) = (Vec::new(), Vec::new(), top);
    loop {
        children[parent].merge_sort();
        pending.extend(children[parent].iter().rev().map(|child| child.1));
        let Some(next) = pending.pop() else { return order };
        order.push(next);
        parent = next as usize;
    }
}
