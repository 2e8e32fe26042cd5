//! Functions of listed variables, evaluated for each combination of their values.
//!
//! The instances of a structure do the same arithmetic on the same lists of numbers, only with other variables. So a
//! result is remembered by its operands' lists, and its own list is shared in turn: a formula over a catalogue is
//! evaluated once, however many parts it is ground for.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use coomkit_model::{Function, MergeSort, Number};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::linear::fits;
use super::{Bit, Builder, Shape};
use crate::{Computation, Domain, ValueSet, VariableId};

/// A formula over listed variables is evaluated into a table if that has at most so many rows.
const MAX_TABULATED: usize = 4_096;

/// A larger product stays one of two numbers, which a solver can see to rise with each of them.
const MAX_TABULATED_PRODUCT: usize = 256;

/// Lists up to this length are compared by their numbers.
const SHORT: usize = 4;

/// A list of numbers as a key. A long one equals only itself, which spares reading it.
#[derive(Clone)]
pub(crate) struct List(pub(crate) Rc<[Number]>);

impl PartialEq for List {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0) || (self.0.len() <= SHORT && self.0 == other.0)
    }
}

impl Eq for List {}

impl Hash for List {
    fn hash<H: Hasher>(&self, state: &mut H) {
        if self.0.len() <= SHORT { self.0.hash(state) } else { self.0.as_ptr().hash(state) }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Operation {
    Apply(Function),
    Sum,
    Max,
    /// The second operand where the first is 1, and the third where it is 0.
    Select,
}

/// A change to a list that leaves its variable as it is.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Edit {
    Scale(Number),
    /// Ends the list at this place, with this number.
    End(usize, Number),
}

/// An operand, apart from its variable.
#[derive(PartialEq, Eq, Hash)]
enum Operand {
    Constant(Number),
    Listed { source: usize, size: usize, numbers: List },
}

type Operands = SmallVec<[Operand; 3]>;
type Sources = SmallVec<[VariableId; 4]>;

/// A function's results, apart from the variables of its operands.
#[derive(Clone)]
enum Results {
    /// `None` if the function never has a value.
    Constant(Option<Number>),
    Listed {
        /// Of several sources: the place of each combination's result.
        places: Option<Rc<[u32]>>,
        numbers: Rc<[Number]>,
        /// The places at which the function has no value.
        missing: ValueSet,
    },
}

/// Some first numbers of a list, as whole multiples of a grain.
#[derive(Clone)]
pub(super) struct Multiples {
    pub(super) values: Rc<[i64]>,
    pub(super) bounds: (i64, i64),
    pub(super) grain: Number,
}

#[derive(Default)]
pub(super) struct Memory {
    results: FxHashMap<(Operation, Operands), Results>,
    edits: FxHashMap<(List, Edit), Rc<[Number]>>,
    multiples: FxHashMap<(List, usize), Option<Multiples>>,
}

impl Operation {
    fn apply(self, numbers: &[Number]) -> Option<Number> {
        match self {
            Self::Apply(function) => function.apply(numbers).ok(),
            Self::Sum => Some(numbers.iter().fold(Number::ZERO, |sum, number| &sum + number)),
            Self::Max => numbers.iter().max().cloned(),
            Self::Select => Some(numbers[if numbers[0].is_zero() { 2 } else { 1 }].clone()),
        }
    }
}

/// For each item its place among the distinct ones, and those in ascending order.
pub(crate) fn ranks<T: Clone + Ord>(items: &[T]) -> (Vec<u32>, Vec<T>) {
    let mut order = Vec::from_iter(0..items.len());
    order.merge_sort_by_key(|&at| &items[at]);
    let (mut places, mut distinct) = (vec![0; items.len()], Vec::<T>::new());
    for at in order {
        if distinct.last() != Some(&items[at]) {
            distinct.push(items[at].clone());
        }
        places[at] = distinct.len() as u32 - 1;
    }
    (places, distinct)
}

/// Calls a function for each combination of the sources' values; the last source changes fastest.
fn evaluate(operands: &[Operand], sizes: &[usize], function: &dyn Fn(&[Number]) -> Option<Number>) -> Results {
    let rows = sizes.iter().product();
    let (mut values, mut results) = (SmallVec::<[usize; 4]>::from_elem(0, sizes.len()), Vec::with_capacity(rows));
    let mut arguments = SmallVec::<[Number; 3]>::new();
    for _ in 0..rows {
        arguments.clear();
        for operand in operands {
            arguments.push(match operand {
                Operand::Constant(number) => number.clone(),
                Operand::Listed { source, numbers, .. } => numbers.0[values[*source]].clone(),
            });
        }
        results.push(function(&arguments));
        for (value, &size) in values.iter_mut().zip(sizes).rev() {
            *value = if *value + 1 < size { *value + 1 } else { 0 };
            if *value > 0 {
                break;
            }
        }
    }
    if results.iter().all(|result| *result == results[0]) {
        return Results::Constant(results.swap_remove(0));
    }
    let (places, results) = match sizes {
        [_] => (None, results),
        _ => {
            let (places, distinct) = ranks(&results);
            (Some(places.into()), distinct)
        }
    };
    let missing = ValueSet::of((0..).zip(&results).filter(|(_, result)| result.is_none()).map(|(value, _)| value));
    // A result that is missing borrows another one, which leaves the bounds and the grid as they are.
    let filler = results.iter().flatten().next().cloned().unwrap_or(Number::ZERO);
    let numbers = results.into_iter().map(|result| result.unwrap_or_else(|| filler.clone())).collect();
    Results::Listed { places, numbers, missing }
}

impl Builder {
    /// Evaluates an operation on constant and mapped shapes into a table, if that is small. Gives the result, and
    /// where the operation has none.
    pub(super) fn operate(&mut self, operation: Operation, shapes: &[Shape]) -> Option<(Shape, Bit)> {
        let is_product = operation == Operation::Apply(Function::Multiply);
        let most_rows = if is_product { MAX_TABULATED_PRODUCT } else { MAX_TABULATED };
        let (operands, sources, sizes) = self.operands(most_rows, shapes)?;
        let function = |numbers: &[Number]| operation.apply(numbers);
        let results = if sources.is_empty() {
            evaluate(&operands, &sizes, &function)
        } else {
            let known = self.memory.results.entry((operation, operands));
            known.or_insert_with_key(|(_, operands)| evaluate(operands, &sizes, &function)).clone()
        };
        Some(self.attach(results, sources))
    }

    /// As [`Self::operate`], for any function.
    pub(crate) fn tabulate(
        &mut self,
        shapes: &[Shape],
        function: impl Fn(&[Number]) -> Option<Number>,
    ) -> Option<(Shape, Bit)> {
        self.tabulate_up_to(MAX_TABULATED, shapes, function)
    }

    pub(crate) fn tabulate_up_to(
        &mut self,
        most_rows: usize,
        shapes: &[Shape],
        function: impl Fn(&[Number]) -> Option<Number>,
    ) -> Option<(Shape, Bit)> {
        let (operands, sources, sizes) = self.operands(most_rows, shapes)?;
        Some(self.attach(evaluate(&operands, &sizes, &function), sources))
    }

    /// A function of a constant or mapped shape, on a variable of its own with a value for each result.
    pub(crate) fn project(&mut self, shape: &Shape, function: impl Fn(&Number) -> Number) -> Shape {
        match shape {
            Shape::Mapped(variable, numbers) => {
                let results: Vec<_> = self.reached(*variable, numbers).iter().map(function).collect();
                let (places, distinct) = ranks(&results);
                let mapping = Computation::Mapping { sources: [*variable][..].into(), values: places.into() };
                Shape::Mapped(self.define(Domain::Listed(distinct.len() as u32), mapping), distinct.into())
            }
            Shape::Constant(number) => Shape::Constant(function(number)),
            Shape::Linear(_) | Shape::Expression(_) => unreachable!("only a listed shape is projected"),
        }
    }

    /// With their distinct variables, and the sizes of those. `None` if they are not listed, or combine in too many ways.
    fn operands(&self, most_rows: usize, shapes: &[Shape]) -> Option<(Operands, Sources, SmallVec<[usize; 4]>)> {
        let (mut operands, mut sources, mut sizes) = (Operands::new(), Sources::new(), SmallVec::new());
        let mut rows = 1_usize;
        for shape in shapes {
            operands.push(match shape {
                Shape::Constant(number) => Operand::Constant(number.clone()),
                Shape::Mapped(variable, numbers) => {
                    let size = self.bounds(*variable).1 as usize + 1;
                    let source = sources.iter().position(|source| source == variable).unwrap_or(sources.len());
                    if source == sources.len() {
                        rows = rows.checked_mul(size).filter(|&rows| source == 0 || rows <= most_rows)?;
                        sources.push(*variable);
                        sizes.push(size);
                    }
                    Operand::Listed { source, size, numbers: List(numbers.clone()) }
                }
                Shape::Linear(_) | Shape::Expression(_) => return None,
            });
        }
        Some((operands, sources, sizes))
    }

    /// The shape that some results take over the variables of their operands, and where there is no result.
    fn attach(&mut self, results: Results, sources: Sources) -> (Shape, Bit) {
        match results {
            Results::Constant(None) => (Shape::ZERO, Bit::TRUE),
            Results::Constant(Some(number)) => (Shape::Constant(number), Bit::FALSE),
            Results::Listed { places, numbers, missing } => {
                let variable = match places {
                    Some(values) => {
                        self.define(Domain::Listed(numbers.len() as u32), Computation::Mapping { sources, values })
                    }
                    None => sources[0],
                };
                (Shape::Mapped(variable, numbers), self.among(variable, &missing))
            }
        }
    }

    pub(super) fn edited(&mut self, numbers: &Rc<[Number]>, edit: Edit) -> Rc<[Number]> {
        let known = self.memory.edits.entry((List(numbers.clone()), edit));
        let edited = known.or_insert_with_key(|(_, edit)| match edit {
            Edit::Scale(factor) => numbers.iter().map(|number| number * factor).collect(),
            Edit::End(place, last) => numbers[..*place].iter().chain([last]).cloned().collect(),
        });
        edited.clone()
    }

    /// Of the numbers that a variable reaches, which are not all 0. `None` if they are too fine or too large for the
    /// solver's integers.
    pub(super) fn multiples(&mut self, variable: VariableId, numbers: &Rc<[Number]>) -> Option<Multiples> {
        let reached = self.reached(variable, numbers);
        let known = self.memory.multiples.entry((List(numbers.clone()), reached.len()));
        let multiples = known.or_insert_with(|| {
            let grain = reached.iter().fold(Number::ZERO, |grain, number| grain.gcd(number));
            let values: Rc<[i64]> =
                reached.iter().map(|number| fits(&number.divide(&grain)?)).collect::<Option<_>>()?;
            Some(Multiples { bounds: (*values.iter().min()?, *values.iter().max()?), values, grain })
        });
        multiples.clone()
    }
}
