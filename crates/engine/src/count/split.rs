//! Splits what is left of a component into independent ones, and writes the key of each.
//!
//! A key lists the open variables with their domains, and all that the fixed ones mean to them: the nogoods that have
//! lost a literal, the fixed columns of tables, and the fixed operands of computed ranges. A rule that reads open
//! variables only needs no entry, since it binds every component that has them all.

use std::ops::Range;

use coomkit_ground::VariableId;

use super::arithmetic::Node;
use super::problem::{Kind, Rule};
use super::state::State;

#[derive(Clone, Default)]
pub(super) struct Component {
    /// Those that are branched on, in that order.
    pub(super) variables: Vec<VariableId>,
    pub(super) rules: Vec<u32>,
    pub(super) key: Vec<u8>,
}

#[derive(Default)]
pub(super) struct Split {
    pub(super) components: Vec<Component>,
    /// The open variables that no rule restricts.
    pub(super) free: Vec<VariableId>,
}

/// An active rule, in a union-find forest whose roots are the first rules of their components.
struct Link {
    rule: u32,
    parent: u32,
    component: u32,
    /// What it adds to the key.
    entry: Range<usize>,
}

pub(super) struct Splitter {
    /// For each variable: the last split that reached it, and the link that did so first.
    owners: Vec<(u64, u32)>,
    stamp: u64,
    links: Vec<Link>,
    entries: Vec<u8>,
    pending: Vec<VariableId>,
}

/// What an entry of a key is about.
#[derive(Clone, Copy)]
enum Tag {
    WholeDomain,
    Variable,
    Rule,
}

fn write(key: &mut Vec<u8>, mut number: u64) {
    while number >= 0x80 {
        key.push(number as u8 | 0x80);
        number >>= 7;
    }
    key.push(number as u8);
}

fn write_head(key: &mut Vec<u8>, tag: Tag, id: u32) {
    write(key, 3 * u64::from(id) + tag as u64);
}

/// Numbers near 0 are short, and `None` is 0.
fn write_value(key: &mut Vec<u8>, value: Option<i64>) {
    write(key, value.map_or(0, |value| 2 * value.unsigned_abs() + u64::from(value >= 0)));
}

impl Component {
    pub(super) fn bytes(&self) -> usize {
        size_of::<Self>() + 4 * (self.variables.capacity() + self.rules.capacity()) + self.key.capacity()
    }
}

impl Splitter {
    pub(super) fn new(variables: usize) -> Self {
        Self { owners: vec![(0, 0); variables], stamp: 0, links: Vec::new(), entries: Vec::new(), pending: Vec::new() }
    }

    pub(super) fn split(&mut self, state: &State, whole: &Component) -> Split {
        self.stamp += 1;
        self.links.clear();
        self.entries.clear();
        for &rule in whole.rules.iter().filter(|&&rule| state.is_active(rule)) {
            self.link(state, rule);
        }
        let mut split = Split::default();
        for at in 0..self.links.len() {
            let root = self.root(at as u32) as usize;
            if root == at {
                self.links[at].component = split.components.len() as u32;
                split.components.push(Component::default());
            }
            self.links[at].component = self.links[root].component;
            let link = &self.links[at];
            let component = &mut split.components[link.component as usize];
            component.rules.push(link.rule);
            component.key.extend_from_slice(&self.entries[link.entry.clone()]);
        }
        for &variable in &whole.variables {
            let ((stamp, link), size) = (self.owners[variable.index()], state.size(variable));
            if stamp != self.stamp {
                split.free.extend((size > 1).then_some(variable));
                continue;
            }
            let component = &mut split.components[self.links[link as usize].component as usize];
            component.variables.push(variable);
            let (low, high) = state.problem.variables[variable.index()].bounds;
            if size > high.abs_diff(low) {
                write_head(&mut component.key, Tag::WholeDomain, variable.0);
            } else {
                write_head(&mut component.key, Tag::Variable, variable.0);
                state.words(variable).iter().for_each(|&word| write(&mut component.key, word));
            }
        }
        split
    }

    fn root(&mut self, mut link: u32) -> u32 {
        loop {
            let parent = self.links[link as usize].parent;
            if parent == link {
                return link;
            }
            self.links[link as usize].parent = self.links[parent as usize].parent;
            link = parent;
        }
    }

    /// Joins a rule with those that reach the same open variables.
    fn link(&mut self, state: &State, rule: u32) {
        let (link, start) = (self.links.len() as u32, self.entries.len());
        self.links.push(Link { rule, parent: link, component: 0, entry: 0..0 });
        write_head(&mut self.entries, Tag::Rule, rule);
        let width = match &state.problem.rules[rule as usize] {
            Rule::Nogood(literals) => {
                self.pending.extend(literals.iter().filter(|at| state.truth(at).is_none()).map(|at| at.variable));
                literals.len()
            }
            Rule::Table(scope, _) => {
                for &variable in scope {
                    self.operand(variable, (state.size(variable) == 1).then(|| state.least(variable)));
                }
                scope.len()
            }
        };
        if self.pending.len() == width {
            self.entries.truncate(start);
        }
        let mut root = link;
        while let Some(variable) = self.pending.pop() {
            let (stamp, owner) = self.owners[variable.index()];
            if stamp == self.stamp {
                let other = self.root(owner);
                self.links[root.max(other) as usize].parent = root.min(other);
                root = root.min(other);
                continue;
            }
            self.owners[variable.index()] = (self.stamp, link);
            if let Kind::Computed(node) = state.problem.kind(variable) {
                self.follow(state, variable, node);
            }
        }
        self.links[link as usize].entry = start..self.entries.len();
    }

    fn operand(&mut self, variable: VariableId, value: Option<i64>) {
        write_value(&mut self.entries, value);
        self.pending.extend(value.is_none().then_some(variable));
    }

    /// Writes what is fixed of an open computed range, and queues the operands that it still depends on.
    fn follow(&mut self, state: &State, variable: VariableId, node: &Node) {
        if !matches!(node, Node::Lookup(..)) {
            write_head(&mut self.entries, Tag::Variable, variable.0);
        }
        match node {
            Node::Lookup(source, _) => self.pending.push(*source),
            Node::Count(literals) => {
                let mut holding = 0;
                for literal in literals {
                    match state.truth(literal) {
                        Some(truth) => holding += u64::from(truth),
                        None => self.pending.push(literal.variable),
                    }
                }
                write(&mut self.entries, holding);
            }
            Node::Sum { terms, .. } => {
                let mut total = 0;
                for &(weight, term) in terms {
                    match state.fixed(term) {
                        Some(value) => total += weight * value,
                        None => self.pending.push(term),
                    }
                }
                write_value(&mut self.entries, Some(total));
            }
            Node::Select(condition, cases) => {
                let truth = state.truth(condition);
                self.operand(condition.variable, truth.map(i64::from));
                match truth {
                    Some(truth) => self.pending.push(cases[usize::from(truth)]),
                    None => cases.iter().for_each(|&case| self.operand(case, state.fixed(case))),
                }
            }
            Node::Product(_) | Node::Max(_) | Node::Formula(..) => {
                node.for_each_operand(&mut |operand| self.operand(operand, state.fixed(operand)));
            }
        }
    }
}
