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

    /// The edges that eliminating a variable would add, and its degree.
    fn cost(&self, variable: u32) -> (u64, usize) {
        let neighbours = &self.0[variable as usize];
        if neighbours.len() > MOST_COMPARED {
            return ((neighbours.len() as u64).pow(2) / 2, neighbours.len());
        }
        let missing = neighbours.iter().enumerate().map(|(at, &a)| {
            neighbours[..at].iter().filter(|b| self.0[a as usize].binary_search(b).is_err()).count() as u64
        });
        (missing.sum(), neighbours.len())
    }

    /// The variables as they are eliminated, least fill first. Each is left with the neighbours that it had then.
    fn eliminate(&mut self, variables: &[u32], clock: &Clock) -> Result<Vec<u32>, Interruption> {
        let (mut costs, mut heap) = (vec![None; self.0.len()], BinaryHeap::new());
        let (mut sequence, mut touched) = (Vec::new(), variables.to_vec());
        loop {
            for &variable in &touched {
                let cost = self.cost(variable);
                if costs[variable as usize].replace(cost) != Some(cost) {
                    heap.push((Reverse(cost), variable));
                }
                if clock.step() {
                    return Err(Interruption::Time);
                }
            }
            let is_current = |&(Reverse(cost), variable): &(_, u32)| costs[variable as usize] == Some(cost);
            let Some((_, variable)) = std::iter::from_fn(|| heap.pop()).find(is_current) else { return Ok(sequence) };
            costs[variable as usize] = None;
            sequence.push(variable);
            touched.clone_from(&self.0[variable as usize]);
            for &neighbour in &touched {
                if let Ok(place) = self.0[neighbour as usize].binary_search(&variable) {
                    self.0[neighbour as usize].remove(place);
                }
            }
            self.join(&touched);
        }
    }
}

/// The open variables that are not computed.
pub(super) fn order(state: &State, clock: &Clock) -> Result<Vec<VariableId>, Interruption> {
    let problem = &state.problem;
    let is_open = |id: VariableId| matches!(problem.kind(id), Kind::Listed | Kind::Range) && state.size(id) > 1;
    let is_early = |id: VariableId| is_open(id) && (state.is_listed(id) || state.size(id) <= MOST_NARROW);
    let all = 0..problem.variables.len() as u32;
    let (mut graph, mut members) = (Graph(vec![Vec::new(); all.len()]), Vec::new());
    for (_, rule) in (0..).zip(&problem.rules).filter(|&(id, _)| state.is_active(id)) {
        members.clear();
        rule.for_each_variable(&mut |variable| members.extend(is_early(variable).then_some(variable.0)));
        members.merge_sort();
        members.dedup();
        graph.join(&members);
        if clock.step() {
            return Err(Interruption::Time);
        }
    }
    let sequence = graph.eliminate(&Vec::from_iter(all.clone().filter(|&id| is_early(VariableId(id)))), clock)?;
    let wide = all.map(VariableId).filter(|&id| is_open(id) && !is_early(id));
    let mut wide: Vec<_> = wide.map(|id| (state.size(id), id.0)).collect();
    wide.merge_sort();
    Ok(preorder(&graph, &sequence).into_iter().chain(wide.into_iter().map(|(_, id)| id)).map(VariableId).collect())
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
