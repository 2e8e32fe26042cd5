//! `acyclic`, `tree` and `reachable`, on the transitive closure of some links (Warshall, 1962).
//!
//! Each entry of the closure is a function of the links, so it adds no solutions.

use std::rc::Rc;

use coomkit_model::{Comparison, Graph, Path, RuleId, extension};

use super::activity::shape_of;
use super::condition::Truth;
use super::reach::{ELSEWHERE, Reach};
use super::{Grounder, MAX_SIZE, Result, Scope};
use crate::build::Bit;
use crate::{Domain, SlotId};

/// Over the instances of one structure, by their places.
pub(super) struct Closure {
    links: Vec<Path>,
    instances: Vec<SlotId>,
    /// For each instance, the links that may lead to it: from where, and where they do.
    incoming: Vec<Vec<(usize, Bit)>>,
    /// For each instance, where one of its links may lead past the instantiated slots.
    overflows: Vec<Bit>,
    /// Where one or more links lead from the first instance to the second.
    leads: Vec<Vec<Bit>>,
}

impl Closure {
    fn place(&self, slot: SlotId) -> usize {
        self.instances.iter().position(|&other| other == slot).unwrap_or(0)
    }

    /// That the second instance is the first, or is reached from it.
    fn includes(&self, start: usize, other: usize) -> Bit {
        if other == start { Bit::TRUE } else { self.leads[start][other] }
    }
}

impl Grounder<'_> {
    /// `None` if it is too large.
    fn closure(&mut self, links: &[Path], member: SlotId) -> Option<Rc<Closure>> {
        extension();
        if let Some(known) = self.closures.iter().find(|known| known.links == links) {
            return Some(known.clone());
        }
        let instances = self.ground.instances[self.structure_of(member).index()].clone();
        let count = instances.len();
        self.builder.is_full |= count.saturating_mul(count) > MAX_SIZE;
        if self.builder.is_full {
            return None;
        }
        let (incoming, leads) = (vec![Vec::new(); count], vec![vec![Bit::FALSE; count]; count]);
        let mut closure = Closure { links: links.to_vec(), instances, incoming, overflows: Vec::new(), leads };
        let read_so_far = self.trace.overflows.len();
        for source in 0..count {
            let (slot, mut overflows) = (closure.instances[source], Vec::new());
            for link in links {
                let reach = self.reach_parts(link, &Scope::of(slot));
                overflows.extend(reach.overflows.iter().map(|&(overflow, _)| overflow));
                for (target, leads) in reach.slots {
                    let target = closure.place(target);
                    closure.incoming[target].push((source, leads));
                    closure.leads[source][target] = self.builder.or(closure.leads[source][target], leads);
                }
            }
            closure.overflows.push(self.builder.any(overflows));
        }
        self.trace.overflows.truncate(read_so_far);
        let leads = &mut closure.leads;
        let linked = leads.iter().flatten().filter(|&&bit| bit != Bit::FALSE).count();
        self.builder.is_full |= linked > count && linked.saturating_mul(linked / count) > MAX_SIZE / 4;
        for (middle, source) in (0..count).flat_map(|middle| (0..count).map(move |source| (middle, source))) {
            if self.builder.is_full || self.builder.size() > MAX_SIZE {
                return None;
            } else if source != middle && leads[source][middle] != Bit::FALSE {
                for target in (0..count).filter(|&target| target != middle) {
                    let through = self.builder.and(leads[source][middle], leads[middle][target]);
                    leads[source][target] = self.builder.or(leads[source][target], through);
                }
            }
        }
        self.closures.push(Rc::new(closure));
        self.closures.last().cloned()
    }

    /// Where the links from an instance go on past the instantiated slots.
    fn escapes(&mut self, closure: &Closure, start: usize) -> Bit {
        let ways = closure.overflows.iter().enumerate();
        let ways: Vec<_> =
            ways.map(|(at, &overflow)| self.builder.and(closure.includes(start, at), overflow)).collect();
        self.builder.any(ways)
    }

    /// Where all instances must be acyclic, it is enough that each link leads to a higher rank. That takes a table for
    /// each pair of instances, where the closure takes one for each three.
    pub(super) fn rank_links(&mut self, rule: RuleId, links: &[Path], scope: &Scope) -> Result<()> {
        extension();
        let count = self.ground.instances[self.model[rule].context.index()].len() as i64;
        for link in links {
            for (target, leads) in self.reach_parts(link, scope).slots {
                let [own, other] = [scope.this, target].map(|slot| {
                    let rank = self.ranks.entry((rule, slot));
                    shape_of(*rank.or_insert_with(|| self.builder.variable(Domain::Range(0, count), Bit::TRUE)))
                });
                let rises = self.builder.test(Comparison::Less, &own, &other);
                self.builder.forbid(&[self.existence(scope), leads, !rises]);
                self.check_limits()?;
            }
        }
        Ok(())
    }

    pub(super) fn reachable(&mut self, links: &[Path], this: SlotId) -> Reach {
        let Some(closure) = self.closure(links, this) else { return Reach::of(Default::default()) };
        let start = closure.place(this);
        let slots = closure.instances.iter().copied().zip(closure.leads[start].iter().copied());
        let escapes = Some(self.escapes(&closure, start)).filter(|&escapes| escapes != Bit::FALSE);
        Reach {
            overflows: escapes.into_iter().map(|escapes| (escapes, ELSEWHERE)).collect(),
            ..Reach::of(slots.filter(|&(_, leads)| leads != Bit::FALSE).collect())
        }
    }

    pub(super) fn has_shape(&mut self, graph: Graph, links: &[Path], scope: &Scope) -> Result<Truth> {
        let closure = self.closure(links, scope.this);
        self.check_limits()?;
        let Some(closure) = closure else { unreachable!("a closure is missing only past a limit") };
        let start = closure.place(scope.this);
        // Stated by its last link, a cycle is ruled out as soon as only that link is missing.
        let closing = closure.incoming[start].iter();
        let mut flaws: Vec<_> =
            closing.map(|&(source, leads)| self.builder.and(closure.includes(start, source), leads)).collect();
        for incoming in closure.incoming.iter().filter(|_| graph == Graph::Tree) {
            let mut is_entered = Bit::FALSE;
            for &(source, leads) in incoming {
                let enters = self.builder.and(closure.includes(start, source), leads);
                flaws.push(self.builder.and(is_entered, enters));
                is_entered = self.builder.or(is_entered, enters);
            }
        }
        let (is_flawed, escapes) = (self.builder.any(flaws), self.escapes(&closure, start));
        self.trace.overflows.extend(Some(escapes).filter(|&escapes| escapes != Bit::FALSE));
        Ok(self.unless(is_flawed, escapes))
    }
}
