//! A component as a circuit: free inputs, gates that compute every other value from them, and constraints.
//!
//! Nodes are in topological order, so a gate reads only nodes before it.

use std::rc::Rc;

use coomkit_ground::{Atom, Cause, ValueSet, VariableId, bounds};
use coomkit_model::id;
use num_integer::Integer as _;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::formula::Formula;

id!(pub(crate) Node);

impl Node {
    /// The first node of every circuit, which is always 0.
    pub(super) const ZERO: Self = Self(0);
}

/// `Is` and `IsNot` are for nodes whose domain is a set, and the bounds for all others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Sense {
    AtLeast,
    AtMost,
    Is,
    IsNot,
}

/// A comparison of one node with a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Test {
    pub(super) node: Node,
    pub(super) sense: Sense,
    pub(super) value: i64,
}

impl Test {
    pub(super) const TRUE: Self = Self::at_least(Node::ZERO, 0);
    pub(super) const FALSE: Self = Self::at_most(Node::ZERO, -1);

    pub(super) const fn at_least(node: Node, value: i64) -> Self {
        Self { node, sense: Sense::AtLeast, value }
    }

    pub(super) const fn at_most(node: Node, value: i64) -> Self {
        Self { node, sense: Sense::AtMost, value }
    }

    pub(super) fn constant(truth: bool) -> Self {
        if truth { Self::TRUE } else { Self::FALSE }
    }

    pub(super) fn accepts(self, value: i64) -> bool {
        match self.sense {
            Sense::AtLeast => value >= self.value,
            Sense::AtMost => value <= self.value,
            Sense::Is => value == self.value,
            Sense::IsNot => value != self.value,
        }
    }

    /// Whether a bound holds throughout an interval, nowhere in it, or neither.
    pub(super) fn truth_within(self, (low, high): (i64, i64)) -> Option<bool> {
        let truth = self.accepts(low);
        (truth == self.accepts(high)).then_some(truth)
    }
}

impl std::ops::Not for Test {
    type Output = Self;

    fn not(self) -> Self {
        match self.sense {
            Sense::AtLeast => Self::at_most(self.node, self.value - 1),
            Sense::AtMost => Self::at_least(self.node, self.value + 1),
            Sense::Is => Self { sense: Sense::IsNot, ..self },
            Sense::IsNot => Self { sense: Sense::Is, ..self },
        }
    }
}

/// A variable of the network as `scale * node + offset`. The price of a yes/no option thus needs no node of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct View {
    pub(super) node: Node,
    /// Never 0.
    pub(super) scale: i64,
    pub(super) offset: i64,
}

impl View {
    pub(super) fn of(node: Node) -> Self {
        Self { node, scale: 1, offset: 0 }
    }

    pub(super) fn constant(offset: i64) -> Self {
        Self { offset, ..Self::of(Node::ZERO) }
    }

    pub(super) fn apply(self, value: i64) -> i64 {
        self.scale * value + self.offset
    }

    pub(super) fn negated(self) -> Self {
        Self { node: self.node, scale: -self.scale, offset: -self.offset }
    }
}

pub(super) enum Gate {
    /// A listed input. Where `presence` fails it is undefined, which is its last value.
    Choice {
        presence: Test,
    },
    /// An integer input. Where `presence` fails it is 0.
    Number {
        range: (i64, i64),
        presence: Test,
    },
    /// A number for each value of a set.
    Attribute {
        source: Node,
        table: Rc<[i64]>,
    },
    /// A listed value for each combination of listed sources, of which the last changes fastest.
    Mapping {
        sources: SmallVec<[Node; 4]>,
        table: Rc<[u32]>,
    },
    /// How many of the ascending cuts the source has reached.
    Bucket {
        source: Node,
        cuts: Rc<[i64]>,
    },
    All(Box<[Test]>),
    /// Divided by the divisor, and rounded down.
    Sum {
        terms: Box<[(i64, Node)]>,
        constant: i64,
        divisor: i64,
    },
    Product(Node, Node),
    Quotient(Node, Node),
    Max(Node, Node),
    Select {
        condition: Test,
        then: Node,
        otherwise: Node,
    },
    Formula(Box<Formula>),
}

impl Gate {
    pub(super) fn for_each_operand(&self, visit: &mut dyn FnMut(Node)) {
        match self {
            Self::Choice { presence } | Self::Number { presence, .. } => visit(presence.node),
            Self::Attribute { source, .. } | Self::Bucket { source, .. } => visit(*source),
            Self::Mapping { sources, .. } => sources.iter().for_each(|&source| visit(source)),
            Self::All(tests) => tests.iter().for_each(|test| visit(test.node)),
            Self::Sum { terms, .. } => terms.iter().for_each(|term| visit(term.1)),
            Self::Product(a, b) | Self::Quotient(a, b) | Self::Max(a, b) => [*a, *b].into_iter().for_each(visit),
            Self::Select { condition, then, otherwise } => {
                [condition.node, *then, *otherwise].into_iter().for_each(visit);
            }
            Self::Formula(formula) => formula.leaves.iter().for_each(|leaf| visit(leaf.1)),
        }
    }

    /// Of an input.
    pub(super) fn presence(&self) -> Option<Test> {
        match self {
            Self::Choice { presence } | Self::Number { presence, .. } => Some(*presence),
            _ => None,
        }
    }

    /// The bounds of an arithmetic gate's result, given those of its operands. They saturate at the ends of `i64`.
    pub(super) fn image(&self, bounds_of: &dyn Fn(Node) -> (i64, i64)) -> Option<(i64, i64)> {
        Some(match self {
            Self::Sum { terms, constant, divisor } => {
                let terms = terms.iter().map(|&(weight, node)| bounds::times((weight, weight), bounds_of(node)));
                bounds::divided(terms.fold((*constant, *constant), bounds::plus), *divisor)
            }
            Self::Product(x, y) => bounds::times(bounds_of(*x), bounds_of(*y)),
            Self::Quotient(x, y) => bounds::over(bounds_of(*x), bounds_of(*y)),
            Self::Max(x, y) => bounds::greater(bounds_of(*x), bounds_of(*y)),
            Self::Formula(formula) => formula.image(bounds_of),
            _ => return None,
        })
    }
}

/// Allowed rows over listed nodes.
pub(super) struct Table {
    /// It binds only where this holds.
    pub(super) condition: Test,
    pub(super) columns: Box<[Node]>,
    /// Row by row.
    pub(super) cells: Box<[ValueSet]>,
    /// The column with the most values, and for each of them the rows that allow it.
    pub(super) key: usize,
    pub(super) rows_by_key: Vec<SmallVec<[u32; 2]>>,
}

impl Table {
    pub(super) fn row(&self, row: u32) -> &[ValueSet] {
        &self.cells[row as usize * self.columns.len()..][..self.columns.len()]
    }
}

/// What reads a node.
#[derive(Default)]
pub(super) struct Readers {
    /// Gates, each with the node's weight in it if it is a sum.
    pub(super) gates: Vec<(Node, i64)>,
    pub(super) nogoods: Vec<(u32, Test)>,
    pub(super) tables: Vec<u32>,
}

#[derive(Default)]
pub(crate) struct Circuit {
    pub(super) gates: Vec<Gate>,
    /// For each node, bounds that hold in every solution. The values of a listed node are numbered from 0.
    pub(super) bounds: Vec<(i64, i64)>,
    /// For each node, whether its domain is a set of values and not an interval. Two values need no set.
    pub(super) is_set: Vec<bool>,
    pub(super) readers: Vec<Readers>,
    /// Tests that must not all hold.
    pub(super) nogoods: Vec<Box<[Test]>>,
    /// For each nogood, the rule or the declaration that it comes from.
    pub(super) causes: Vec<Cause>,
    pub(super) tables: Vec<Table>,
    /// The inputs, each with the variable that gives its value.
    pub(super) inputs: Vec<(Node, VariableId)>,
    /// Choices that fill the same feature in different slots have the same number here.
    pub(super) families: FxHashMap<Node, u32>,
    /// The choices of each family, ascending.
    pub(super) members: FxHashMap<u32, Vec<Node>>,
    /// For each large family, the number of its optional slots that exist. No constraint reads it.
    pub(super) slot_counts: Vec<Node>,
    /// For the presence of an optional slot, the presence that the tree demands before it.
    pub(super) predecessors: FxHashMap<Test, Test>,
    /// The inputs that are integers.
    pub(super) numbers: Vec<Node>,
    /// For each variable of the component. The difference of the two sides of a solved equation has none.
    pub(super) views: Vec<Option<View>>,
    pub(super) atoms: FxHashMap<Atom, Test>,
    /// The work of reading all of it once.
    pub(super) size: u64,
}

impl Circuit {
    pub(super) fn gate(&self, node: Node) -> &Gate {
        &self.gates[node.index()]
    }

    pub(super) fn nodes(&self) -> impl DoubleEndedIterator<Item = Node> + use<> {
        (0..self.gates.len() as u32).map(Node)
    }

    pub(super) fn is_input(&self, node: Node) -> bool {
        self.gate(node).presence().is_some()
    }

    /// The number of values of a listed node, *undefined* included.
    pub(super) fn size_of(&self, node: Node) -> usize {
        self.bounds[node.index()].1 as usize + 1
    }

    /// The value of a choice where it is absent, if it can be.
    pub(super) fn undefined(&self, node: Node) -> Option<i64> {
        matches!(self.gate(node), Gate::Choice { presence } if *presence != Test::TRUE)
            .then(|| self.bounds[node.index()].1)
    }

    /// The place in a mapping's table.
    pub(super) fn entry(&self, sources: &[Node], value: impl Fn(Node) -> i64) -> usize {
        sources.iter().fold(0, |place, &source| place * self.size_of(source) + value(source) as usize)
    }

    /// That a listed node has a value.
    pub(super) fn is(&self, node: Node, value: i64) -> Test {
        match self.bounds[node.index()] {
            (low, high) if value < low || high < value => Test::FALSE,
            (low, high) if low == high => Test::TRUE,
            _ if self.is_set[node.index()] => Test { node, sense: Sense::Is, value },
            _ if value == 0 => Test::at_most(node, 0),
            _ => Test::at_least(node, 1),
        }
    }

    /// That a view reaches a value. It is a constant only if that follows from the node's bounds.
    pub(super) fn at_least(&self, view: View, value: i64) -> Test {
        let rest = value.clamp(-1 << 61, 1 << 61) - view.offset;
        let test = if view.scale > 0 {
            Test::at_least(view.node, num_integer::Integer::div_ceil(&rest, &view.scale))
        } else {
            Test::at_most(view.node, rest.div_mod_floor(&view.scale).0)
        };
        test.truth_within(self.bounds[view.node.index()]).map_or(test, Test::constant)
    }
}
