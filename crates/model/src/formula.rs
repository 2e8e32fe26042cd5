//! Formulas, which have values, and conditions, which have truth. `docs/semantics.md` defines both.
//!
//! Chains of one operator are lists, so the depth of a tree is bounded by the nesting limit of its reader.

use std::rc::Rc;

use smallvec::SmallVec;

use crate::{EnumerationId, FeatureId, Function, Model, Number, Relation, Selection, Selector, Type, Value};

#[derive(Clone, Debug, PartialEq)]
pub struct Path {
    pub start: Start,
    pub steps: SmallVec<[Step; 1]>,
    /// A last step from a choice to one of its enumeration's attributes.
    pub attribute: Option<(EnumerationId, u32)>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Start {
    /// The instance that the rule is applied to.
    This,
    Root,
    /// The slot of this feature that an enclosing `exists`, `forall` or `for` has bound. The outermost binding has depth 0.
    Bound {
        depth: u32,
        feature: FeatureId,
        /// -1 for the slot before it in its collection, 1 for the one after it, and else 0.
        offset: i8,
    },
    Selection(Rc<Selection>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    pub feature: FeatureId,
    pub index: Index,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Index {
    /// No index was written.
    All,
    At(Position),
    /// Both ends are included.
    Range(Position, Position),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    FromFirst(u32),
    /// `last - n`, counted among the slots that exist.
    FromLast(u32),
}

impl Path {
    /// To all slots of a feature of the instance that the rule is applied to.
    #[inline]
    pub(crate) fn to(feature: FeatureId) -> Self {
        Self { start: Start::This, steps: SmallVec::from_buf([Step { feature, index: Index::All }]), attribute: None }
    }

    /// Whether it can lead to more than one slot.
    pub fn is_plural(&self, model: &Model) -> bool {
        matches!(&self.start, Start::Selection(of) if !matches!(of.selector, Selector::Ancestor(_)))
            || self
                .steps
                .iter()
                .any(|step| !matches!(step.index, Index::At(_)) && model[step.feature].cardinality.is_collection())
    }

    /// Whether it leads to a slot wherever its start exists.
    pub fn always_exists(&self, model: &Model) -> bool {
        let is_required = |step: &Step| match step.index {
            Index::All => model[step.feature].cardinality.min > 0,
            Index::At(Position::FromFirst(index) | Position::FromLast(index)) => {
                index < model[step.feature].cardinality.min
            }
            Index::Range(..) => false,
        };
        matches!(self.start, Start::This | Start::Root | Start::Bound { offset: 0, .. })
            && self.steps.iter().all(is_required)
    }

    /// The feature of the slots that it leads to; `None` for a start alone, other than a bound slot.
    pub fn feature(&self) -> Option<FeatureId> {
        match (self.steps.last(), &self.start) {
            (Some(step), _) => Some(step.feature),
            (None, Start::Bound { feature, .. }) => Some(*feature),
            (None, _) => None,
        }
    }

    /// The digits of the grid, if it reads a number that has one.
    pub fn digits(&self, model: &Model) -> Option<u32> {
        if let Some(Type::Number(number)) = self.kind(model) { number.digits } else { None }
    }

    /// The type of what it reads; `None` for a start alone, other than a bound slot.
    pub fn kind<'m>(&self, model: &'m Model) -> Option<&'m Type> {
        match self.attribute {
            Some((enumeration, attribute)) => Some(&model[enumeration].attributes[attribute as usize].kind),
            None => self.feature().map(|feature| &model[feature].kind),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Formula {
    Constant(Value),
    /// A part, and a reference to it, read as the identity of the instance.
    Path(Path),
    /// The name of an option as a text, where a choice meets a symbol, a text or another enumeration.
    Name(EnumerationId, Box<Formula>),
    /// A chain of `+` and `-`. A negation is a chain of one term.
    Sum(Vec<(Sign, Formula)>),
    /// A chain of `*` and `/`, from the left: the first factor, then each `Multiply` or `Divide` with its operand.
    Product(Box<Formula>, Vec<(Function, Formula)>),
    /// Has as many arguments as the function's arity, and is never `Multiply` or `Divide`.
    Call(Function, Vec<Formula>),
    /// An argument is a path or, with no plural path outside an aggregate in it, any formula.
    /// `Sum` and `Avg` take numbers; `Min` and `Max` take numbers, or options of one enumeration.
    Aggregate(Aggregate, Vec<Formula>),
    /// The first formula where the condition is true, and else the second. They have one type. In this and the
    /// following kinds, no formula has a plural path outside an aggregate.
    If(Box<(Condition, [Formula; 2])>),
    Comprehension(Box<Comprehension>),
    /// The number in a grid, at a row and a column. It is a fault where there is none.
    Grid(Rc<Grid>, Box<[Formula; 2]>),
    /// Texts and numbers, joined to one text.
    Text(Vec<Formula>),
}

/// An aggregate of a formula over the slots of a path that exist and pass a filter.
#[derive(Clone, Debug, PartialEq)]
pub struct Comprehension {
    pub aggregate: Aggregate,
    pub path: Path,
    /// This and the filter have each slot bound, after those that are bound already.
    pub value: Formula,
    pub filter: Condition,
}

/// A printed price matrix.
#[derive(Clone, Debug, PartialEq)]
pub struct Grid {
    pub name: Rc<str>,
    /// Of the rows, and of the columns. Numbers ascend, and each stands for all above the one before, up to itself.
    pub headings: [Vec<Value>; 2],
    /// Row after row.
    pub cells: Vec<Option<Number>>,
}

impl Grid {
    pub fn at(&self, places: [&Value; 2]) -> Option<&Number> {
        let [row, column] = [0, 1].map(|axis| {
            self.headings[axis].iter().position(|heading| match heading {
                Value::Number(_) => places[axis] <= heading,
                _ => places[axis] == heading,
            })
        });
        self.cells[row? * self.headings[1].len() + column?].as_ref()
    }
}

impl Formula {
    /// The formulas directly inside it.
    pub fn operands(&self) -> impl Iterator<Item = &Self> {
        let (first, signed, factors, arguments): (Option<&Self>, &[_], &[_], &[_]) = match self {
            Self::Constant(_) | Self::Path(_) => (None, &[], &[], &[]),
            Self::Name(_, option) => (Some(option), &[], &[], &[]),
            Self::Sum(terms) => (None, terms, &[], &[]),
            Self::Product(first, rest) => (Some(first), &[], rest, &[]),
            Self::Call(_, arguments) | Self::Aggregate(_, arguments) | Self::Text(arguments) => {
                (None, &[], &[], arguments)
            }
            Self::If(choice) => (None, &[], &[], &choice.1),
            Self::Comprehension(each) => (Some(&each.value), &[], &[], &[]),
            Self::Grid(_, places) => (None, &[], &[], &places[..]),
        };
        let listed = signed.iter().map(|(_, term)| term).chain(factors.iter().map(|(_, factor)| factor));
        first.into_iter().chain(listed).chain(arguments)
    }

    /// The condition directly inside it.
    pub fn condition(&self) -> Option<&Condition> {
        match self {
            Self::If(choice) => Some(&choice.0),
            Self::Comprehension(each) => Some(&each.filter),
            _ => None,
        }
    }

    /// How many plural paths stand outside its aggregates.
    pub fn plural_paths(&self, model: &Model) -> usize {
        match self {
            Self::Path(path) => path.is_plural(model).into(),
            Self::Aggregate(..) | Self::Comprehension(_) => 0,
            _ => self.operands().map(|operand| operand.plural_paths(model)).sum(),
        }
    }

    /// The digits that it brings to a comparison. Only a bare path and `round` have any.
    pub fn digits(&self, model: &Model) -> Option<u32> {
        match self {
            Self::Path(path) => path.digits(model),
            Self::Call(Function::Round(digits), _) => Some(*digits),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    Plus,
    Minus,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aggregate {
    Count,
    /// How many of some single paths hold a part or true. Only other languages than COOM have it.
    Selected,
    /// The characters of one text.
    Length,
    Sum,
    Avg,
    Min,
    Max,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Comparison {
    pub fn accepts(self, ordering: std::cmp::Ordering) -> bool {
        match self {
            Self::Equal => ordering.is_eq(),
            Self::NotEqual => ordering.is_ne(),
            Self::Less => ordering.is_lt(),
            Self::LessOrEqual => ordering.is_le(),
            Self::Greater => ordering.is_gt(),
            Self::GreaterOrEqual => ordering.is_ge(),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Condition {
    Constant(bool),
    /// Both sides have one type; texts and parts have no order. In the standard dialect, at most one plural
    /// path stands outside the aggregates of the two sides.
    Compare(Comparison, Formula, Formula),
    /// A path alone: some slot of it exists and holds anything but false or a blank text.
    Holds(Path),
    /// Some slot of the path that exists equals the formula, which has no plural path outside an aggregate.
    Contains(Path, Formula),
    Not(Box<Condition>),
    And(Vec<Condition>),
    Or(Vec<Condition>),
    /// No two of the values are equal. The arguments are those of an aggregate, and have one type.
    AllDifferent(Vec<Formula>),
    /// The links lead from the rule's structure to itself.
    Graph(Graph, Vec<Path>),
    /// It holds for each pair of activities that exist.
    Temporal(Relation, Box<[Path; 2]>),
}

/// What is asked of all that some links lead to from an instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Graph {
    /// The instance is not among it.
    Acyclic,
    /// Nor is any other reached in two ways.
    Tree,
}

impl Condition {
    /// Visits the formulas that it compares.
    pub fn for_each_formula<'c>(&'c self, visit: &mut impl FnMut(&'c Formula)) {
        match self {
            Self::Constant(_) | Self::Holds(_) | Self::Graph(..) | Self::Temporal(..) => {}
            Self::AllDifferent(arguments) => arguments.iter().for_each(visit),
            Self::Compare(_, left, right) => [left, right].into_iter().for_each(visit),
            Self::Contains(_, value) => visit(value),
            Self::Not(inner) => inner.for_each_formula(visit),
            Self::And(operands) | Self::Or(operands) => {
                operands.iter().for_each(|operand| operand.for_each_formula(visit))
            }
        }
    }
}

/// The opposite of a condition, without a `Not` where none is needed.
pub fn not(condition: Condition) -> Condition {
    match condition {
        Condition::Constant(truth) => Condition::Constant(!truth),
        Condition::Not(inner) => *inner,
        other => Condition::Not(Box::new(other)),
    }
}
